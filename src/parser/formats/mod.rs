//! The formats of strings. Each has a quick test and, off the hot path, a search for the narrowest fault.

mod action;
mod key;
mod operator;
mod resource;

use std::ops::Range;

pub(super) use action::action_string;
pub(super) use key::{condition_key_string, is_misplaced_operator};
pub(super) use operator::{condition_type_string, is_misplaced_key};
pub(super) use resource::resource_string;

use crate::ast::Text;
use crate::diagnostic::{Applicability, Finding, Fix};
use crate::text::characters::{describe, is_blank};
use crate::text::{escape, quoted};

/// The first run of one character in `text` for which `is_bad` holds.
fn first_run(text: &str, is_bad: impl Fn(char) -> bool) -> Option<Range<usize>> {
    let (start, first) = text.char_indices().find(|&(_, c)| is_bad(c))?;
    // A word in another script is one mistake, not one for each character.
    let belongs = |c: char| {
        c == first
            || (is_bad(c) && (c.is_alphabetic() && first.is_alphabetic() || is_blank(c) && is_blank(first)))
    };
    Some(start..text[start..].find(|c| !belongs(c)).map_or(text.len(), |length| start + length))
}

/// The finding for characters that have no place in `what`. If the string is valid once it is
/// `repaired`, that is the help and the fix; otherwise `rule` is the help.
fn bad_characters(
    text: Text<'_>,
    run: Range<usize>,
    what: &str,
    repaired: Option<String>,
    rule: &str,
) -> Finding {
    let part = text.part(run);
    let first = part.as_str().chars().next().unwrap_or(' ');
    let culprit = if first.is_alphabetic() && part.as_str().len() > first.len_utf8() {
        quoted(part.as_str()).to_string()
    } else {
        describe(first)
    };
    with_repair(
        Finding::new(part.span(), format!("{culprit} is not allowed in {what}"), rule),
        text,
        repaired,
    )
}

/// Offers `repaired` in place of the whole of `text`.
fn with_repair(finding: Finding, text: Text<'_>, repaired: Option<String>) -> Finding {
    let Some(repaired) = repaired else { return finding };
    let content = text.part(0..text.as_str().len()).span();
    let fix = Fix::new(Applicability::Unsafe).edit(content, escape(&repaired));
    finding.help(format!("write {}", quoted(&repaired))).fix(fix)
}
