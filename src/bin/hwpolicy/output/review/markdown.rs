//! A pull request's comment. Whatever comes from a policy or a file's name stands in a code span, where it is
//! neither markup nor a mention.

use hwpolicy::printable;

use super::outline::{self, Dress, Line};
use super::scene::Scene;
use crate::output::github::without_commands;
use crate::output::words;

/// GitHub takes 65,536 characters. A byte is never more than one, and the rest is for the closing lines.
const MOST_BYTES: usize = 64_000;
const OPEN_LINES: usize = 25;
const LONGEST_SPAN: usize = 400;

pub(super) fn comment(scene: &Scene<'_, '_>) -> String {
    let mut lines =
        outline::lines(scene, &Dress { code, prose, file: |it| it.in_repository, most_gains: 100 });
    lines.extend(scene.review.notes.first().map(|_| Line::Heading(words::section_notes())));
    lines.extend(scene.review.notes.iter().map(|note| Line::Name(prose(note))));
    let (mut text, mut is_folded) = (format!("### {}\n", outline::verdict(scene.review)), false);
    for (index, line) in lines.iter().enumerate() {
        if !is_folded && index >= OPEN_LINES && !matches!(line, Line::Detail(_)) {
            text += &format!("\n<details><summary>{}</summary>\n\n", words::more_lines(lines.len() - index));
            is_folded = true;
        }
        let line = match line {
            Line::Heading(words) => format!("\n**{words}**\n\n"),
            Line::Name(words) => format!("- {words}\n"),
            Line::Point(_, words) => format!("  - {words}\n"),
            Line::Detail(words) => format!("    - {words}\n"),
        };
        if text.len() + line.len() > MOST_BYTES {
            text += &format!("\n{}\n", words::lines_left_out(lines.len() - index));
            break;
        }
        text += &line;
    }
    text + if is_folded { "\n</details>\n" } else { "" }
}

fn code(text: &str) -> String {
    let text = without_commands(&printable(text)).replace(['\n', '\r'], " ");
    let text =
        text.char_indices().nth(LONGEST_SPAN).map_or(text.clone(), |(end, _)| format!("{}…", &text[..end]));
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0) + 1);
    let pad = if fence.len() > 1 || text.is_empty() { " " } else { "" };
    format!("{fence}{pad}{text}{pad}{fence}")
}

/// What the sentence quotes, and each word that is not plainly a word, becomes a code span.
fn prose(text: &str) -> String {
    let is_plain = |c: char| c.is_alphabetic() || "-'，。；：（）、".contains(c);
    let word = |word: &str| {
        let inner = word.trim_start_matches('(').trim_end_matches([',', ';', ':', '.', ')']);
        let is_safe = inner.chars().all(is_plain) && !inner.starts_with('-') && !word.starts_with(':');
        if is_safe || inner.is_empty() { word.into() } else { word.replacen(inner, &code(inner), 1) }
    };
    let mut all = String::new();
    for (index, part) in text.split('`').enumerate() {
        let part = if index % 2 == 1 {
            code(part)
        } else {
            part.split(' ').map(word).collect::<Vec<String>>().join(" ")
        };
        // Two spans that touch would be read as one longer fence.
        all.extend((all.ends_with('`') && part.starts_with('`')).then_some(' '));
        all += &part;
    }
    all
}
