//! The formats of strings. Each format has a quick `read`, and a slower `fault` that finds the exact mistake.

pub(super) mod action;
pub(super) mod bucket;
pub(super) mod classic;
pub(super) mod effect;
pub(super) mod key;
pub(super) mod operator;
pub(super) mod principal;
pub(super) mod resource;

use std::ops::Range;

use crate::ast::Text;
use crate::diagnostic::{Applicability, Culprit, Finding, Fix, Grammar};
use crate::text::characters::is_blank;
use crate::text::{Quoted, Span, escape, quoted};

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

/// The finding for a `run` of characters that have no place in `text`.
fn bad_characters(
    text: Text<'_>,
    run: Range<usize>,
    repaired: Option<String>,
    problem: impl FnOnce(Culprit, Option<Quoted>) -> Grammar,
) -> Finding {
    let part = text.part(run);
    let first = part.as_str().chars().next().unwrap_or(' ');
    let is_word = first.is_alphabetic() && part.as_str().len() > first.len_utf8();
    let culprit = if is_word { Culprit::Text(quoted(part.as_str())) } else { Culprit::Character(first) };
    offering(repaired, text, part.span(), |meant| problem(culprit, meant))
}

/// The `problem` at `span`, with `repaired` offered in place of the whole of `text`.
fn offering(
    repaired: Option<String>,
    text: Text<'_>,
    span: Span,
    problem: impl FnOnce(Option<Quoted>) -> Grammar,
) -> Finding {
    let fix =
        repaired.as_ref().map(|meant| Fix::new(Applicability::Unsafe).edit(text.content(), escape(meant)));
    problem(repaired.as_deref().map(quoted)).at(span).fix(fix)
}
