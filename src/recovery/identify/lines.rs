//! Identifies an input by how its lines start.

use super::Identified;
use crate::diagnostic::NotAPolicy;
use crate::text::{Span, content_start};

/// Each line that is not blank, without its indentation, with its offset.
fn lines(source: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let start = content_start(source);
    let placed = source[start..].split_inclusive(['\n', '\r']).scan(start, |end, line| {
        *end += line.len();
        Some((*end - line.trim_start().len(), line.trim()))
    });
    placed.filter(|(_, line)| !line.is_empty())
}

pub(super) fn merge_conflict(source: &str) -> Option<Identified> {
    const MARKERS: [&str; 3] = ["<<<<<<<", "=======", ">>>>>>>"];
    let is_marker = |line: &str| MARKERS.contains(&line.split(' ').next().unwrap_or_default());
    let (at, _) = lines(source).find(|(_, line)| is_marker(line))?;
    Some(Identified::at(NotAPolicy::MergeConflict, at, MARKERS[0].len()))
}

/// Lines that start with one number after another, without the commas that a list would have.
pub(super) fn numbers(source: &str) -> Option<Identified> {
    let numbered = lines(source).filter_map(|(at, line)| {
        let rest = line.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &line[..line.len() - rest.len()];
        Some((at, digits.len(), digits.parse::<u32>().ok().filter(|_| !rest.starts_with(','))?))
    });
    let first: Vec<_> = numbered.take(3).collect();
    let counts_up = first
        .windows(2)
        .all(|pair| pair[1].2.checked_sub(pair[0].2).is_some_and(|step| matches!(step, 1 | 2)));
    let is_enough = first.len() == 3 || (first.len() == 2 && lines(source).count() == 2);
    (counts_up && is_enough).then(|| Identified::at(NotAPolicy::LineNumbers, first[0].0, first[0].1))
}

pub(super) fn prefix(source: &str) -> Option<Identified> {
    let (at, first) = lines(source).next()?;
    let prefix = [">", "|", "//", "#", "*", "--"].into_iter().find(|prefix| first.starts_with(prefix))?;
    // A file of nothing but comments is empty, unless a policy was commented out.
    let is_all = lines(source).all(|(_, line)| line.starts_with(prefix)) && source.contains("Statement");
    is_all.then(|| Identified::at(NotAPolicy::Prefixed(prefix), at, prefix.len()))
}

pub(super) fn diff(source: &str) -> Option<Identified> {
    let is_header = |line: &str| ["diff --git ", "+++ ", "@@ -"].iter().any(|start| line.starts_with(start));
    let is_changed = |line: &str| {
        line.strip_prefix(['+', '-'])
            .is_some_and(|rest| rest.trim_start().starts_with(['"', '{', '}', '[', ']']))
    };
    // A single `-` is an ordinary typo, and a YAML list has only `-` lines.
    let added = lines(source).any(|(_, line)| is_header(line) || (line.starts_with('+') && is_changed(line)));
    let mut marked =
        lines(source).filter(|(_, line)| is_header(line) || is_changed(line) || line.starts_with("--- "));
    let (at, _) = marked.next()?;
    let is_yaml = first_yaml_key(source).is_some();
    (!is_yaml && (added || marked.next().is_some())).then(|| Identified::at(NotAPolicy::Diff, at, 1))
}

/// YAML is reported as one mistake, and not once for each missing quote and bracket.
pub(crate) fn first_yaml_key(source: &str) -> Option<Span> {
    let mut at = content_start(source);
    let mut lines = source[at..].split_inclusive(['\n', '\r']).peekable();
    let is_preamble =
        |line: &&str| line.trim().is_empty() || line.starts_with('#') || line.starts_with("---");
    while let Some(line) = lines.next_if(is_preamble) {
        at += line.len();
    }
    let (key, _) = lines.next()?.split_once(':')?;
    let is_yaml =
        matches!(key, "Version" | "Statement") && lines.any(|line| line.trim_start().starts_with("- "));
    is_yaml.then(|| Span::new(at, at + key.len()))
}
