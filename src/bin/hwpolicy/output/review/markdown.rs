//! A comment for a pull request. Text from a policy or a file name goes in a code span, so that it cannot become
//! markup or a mention.

use hwpolicy::printable;

use super::outline::{self, Line, Markup};
use super::view::View;
use crate::output::github::without_commands;
use crate::output::mermaid::Flowchart;
use crate::output::readable::{described, pieces, shortened, wrapped};
use crate::output::words;
use hwpolicy::review::Change;

/// GitHub accepts 65,536 characters. This limit in bytes leaves space for the closing lines.
const MOST_BYTES: usize = 64_000;
const OPEN_LINES: usize = 25;
const LONGEST_TEXT: usize = 400;
const LONGEST_SPAN: usize = 130;

const MOST_DRAWN_LINKS: usize = 30;

pub(super) fn comment(view: &View<'_>) -> String {
    let mut lines = outline::lines(view, &Markup { code, prose, file: |name| name.in_repository });
    if !view.assessment.notes.is_empty() {
        lines.push(Line::Heading(words::section_notes()));
        lines.extend(view.assessment.notes.iter().map(|note| Line::Name(prose(note))));
    }
    let ending = picture(view)
        + &view.advice.as_ref().map(|advice| format!("\n{}", item("", &prose(advice)))).unwrap_or_default();
    let mut text = format!("### {}\n", outline::verdict(view.assessment));
    let mut is_folded = false;
    for (index, line) in lines.iter().enumerate() {
        if !is_folded && index >= OPEN_LINES && !matches!(line, Line::Detail(_) | Line::Place(_)) {
            text += &format!("\n<details><summary>{}</summary>\n\n", words::more_lines(lines.len() - index));
            is_folded = true;
        }
        let line = match line {
            Line::Heading(words) => format!("\n**{words}**\n\n"),
            Line::Name(words) => item("- ", words),
            Line::Place(words) | Line::Point(_, words) => item("  - ", words),
            Line::Detail(words) => item("    - ", words),
        };
        if text.len() + line.len() + ending.len() > MOST_BYTES {
            text += &format!("\n{}\n", words::lines_left_out(lines.len() - index));
            break;
        }
        text += &line;
    }
    text + if is_folded { "\n</details>\n" } else { "" } + &ending
}

/// A folded flowchart of the changed links, or nothing if there are none.
fn picture(view: &View<'_>) -> String {
    let mut links = view.assessment.results.iter().flat_map(|result| &result.links).peekable();
    if links.peek().is_none() {
        return String::new();
    }
    let mut chart = Flowchart::default();
    for link in links.by_ref().take(MOST_DRAWN_LINKS) {
        let Some(target) = link.policy.as_ref().or(link.group.as_ref()) else { continue };
        let ends =
            [&link.holder, target].map(|name| chart.node("", &shortened(&described(name), LONGEST_SPAN)));
        let is_removed = link.change == Change::Removed;
        let change = if is_removed { words::removed() } else { words::added() };
        chart.edge(ends, format!("{change} {}", described(&link.scope)).trim_end(), is_removed);
    }
    let title = match links.count() {
        0 => words::changed_links(),
        more => words::with_remarks(words::changed_links(), words::links_not_drawn(more)),
    };
    format!("\n<details><summary>{title}</summary>\n\n```mermaid\n{}```\n\n</details>\n", chart.finish())
}

/// Wraps `text` after `marker`. A line never breaks inside a code span, where the next line could start a block.
fn item(marker: &str, text: &str) -> String {
    let mut unbroken = Vec::new();
    let mut start = 0;
    let mut open_fence = 0;
    let mut offset = 0;
    for piece in text.split_inclusive([' ', '，', '；', '、']) {
        for fence in piece.split(|character| character != '`').map(str::len).filter(|&length| length > 0) {
            open_fence = match open_fence {
                0 => fence,
                open if open == fence => 0,
                open => open,
            };
        }
        offset += piece.len();
        if open_fence == 0 && text[offset..].starts_with(|next: char| next == '`' || next.is_alphabetic()) {
            unbroken.push(&text[start..offset]);
            start = offset;
        }
    }
    unbroken.push(&text[start..]);
    wrapped(marker, &" ".repeat(marker.len()), unbroken)
}

/// Long text becomes several spans.
fn code(text: &str) -> String {
    let text = without_commands(&printable(&described(text))).replace(['\n', '\r'], " ");
    let mut spans = vec![String::new()];
    for piece in pieces(&shortened(&text, LONGEST_TEXT), LONGEST_SPAN) {
        match spans.last_mut().filter(|last| last.chars().count() + piece.chars().count() <= LONGEST_SPAN) {
            Some(last) => *last += piece,
            None => spans.push(piece.into()),
        }
    }
    spans.iter().map(|text| span(text)).collect::<Vec<_>>().join(" ")
}

fn span(text: &str) -> String {
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0) + 1);
    let pad = if fence.len() > 1 || text.is_empty() { " " } else { "" };
    format!("{fence}{pad}{text}{pad}{fence}")
}

/// Puts each quotation, and each word with special characters, in a code span.
fn prose(text: &str) -> String {
    let is_plain = |c: char| c.is_alphabetic() || "-'，。；：（）、".contains(c);
    let word = |word: &str| {
        let inner = word.trim_start_matches('(').trim_end_matches([',', ';', ':', '.', ')']);
        let is_safe = inner.chars().all(is_plain) && !inner.starts_with('-') && !word.starts_with(':');
        if is_safe || inner.is_empty() { word.into() } else { word.replacen(inner, &code(inner), 1) }
    };
    let mut all = String::new();
    for (index, part) in described(text).split('`').enumerate() {
        let part = if index % 2 == 1 {
            code(part)
        } else {
            part.split(' ').map(word).collect::<Vec<String>>().join(" ")
        };
        // Two spans that touch would be read as one longer fence.
        if all.ends_with('`') && part.starts_with('`') {
            all.push(' ');
        }
        all += &part;
    }
    all
}
