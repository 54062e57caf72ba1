//! Gives each hole that stands outside a string the shape that JSON needs there.

use super::layer::{Layer, Notation};
use super::policy::HostedPolicy;
use crate::text::{InnerText, Relation, Span, TEXT_HOLE, VALUE_HOLE, has_hole};

/// The policy whose text `layer` has, holes and all.
pub(super) fn policy(source: &str, span: Span, layer: Layer) -> HostedPolicy<'_> {
    let has_holes = has_hole(&layer.inner.text);
    let shaped = has_holes.then(|| shaped(&layer.inner.text));
    let mut policy = HostedPolicy { has_holes, ..HostedPolicy::inside(source, span, layer) };
    policy.layers.splice(0..0, shaped.map(Into::into));
    policy
}

fn shaped(text: &str) -> Layer {
    let (mut inner, mut open) = (InnerText::default(), Vec::new());
    let (mut in_string, mut is_escaped, mut previous, mut done) = (false, false, ' ', 0);
    let is_word = |c: char| c.is_alphanumeric() || matches!(c, '.' | '-' | TEXT_HOLE);
    for (at, c) in text.char_indices() {
        match c {
            _ if at < done => continue,
            '"' if !is_escaped => in_string = !in_string,
            '\n' => in_string = false,
            _ if in_string => {}
            '{' | '[' => open.push(c),
            '}' | ']' => _ = open.pop(),
            TEXT_HOLE => {
                let after = text[at..].trim_start_matches(is_word);
                let next = after.trim_start().chars().next().unwrap_or(' ');
                inner.copy(text, done..at);
                done = text.len() - after.len();
                inner.push(
                    &filling(open.last().copied(), previous, next),
                    Span::new(at, done),
                    Relation::Made,
                );
                previous = if starts_a_value(next) { ',' } else { '"' };
                continue;
            }
            _ => {}
        }
        is_escaped = in_string && c == '\\' && !is_escaped;
        if !c.is_whitespace() {
            previous = c;
        }
    }
    inner.copy(text, done..text.len());
    Layer { inner, notation: Notation::Verbatim }
}

fn starts_a_value(c: char) -> bool {
    matches!(c, '"' | '{' | '[')
}

/// A hole may hold the commas beside it too.
fn filling(container: Option<char>, previous: char, next: char) -> String {
    let before = if matches!(previous, '{' | '[' | ',' | ':') { "" } else { "," };
    let after = if starts_a_value(next) { "," } else { "" };
    match container {
        None => String::new(),
        Some('{') if previous != ':' && next != ':' => format!("{before}{VALUE_HOLE}:{VALUE_HOLE}{after}"),
        Some(_) => format!("{before}{VALUE_HOLE}{after}"),
    }
}
