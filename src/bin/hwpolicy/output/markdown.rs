//! Puts text from the user's files into Markdown, where it cannot become markup or a mention.

use hwpolicy::printable;

use super::github::without_commands;
use super::readable::{described, pieces, shortened, wrapped};

const LONGEST_TEXT: usize = 400;
pub(super) const LONGEST_SPAN: usize = 130;

/// Wraps `text` after `marker`. A line never breaks inside a code span, where the next line could start a block.
pub(super) fn item(marker: &str, text: &str) -> String {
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
pub(super) fn code(text: &str) -> String {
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
pub(super) fn prose(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-'→，。；：（）、".contains(c);
    let word = |word: &str| {
        let inner = word.trim_start_matches('(').trim_end_matches([',', ';', ':', '.', ')']);
        // Many digits could be taken for a commit.
        let is_short = inner.chars().filter(char::is_ascii_digit).count()
            < if inner.parse::<u32>().is_ok() { 7 } else { 1 };
        let is_safe =
            is_short && inner.chars().all(is_plain) && !inner.starts_with('-') && !word.starts_with(':');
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
