//! Terraform's template syntax, which quoted strings, heredocs and template files share.

use std::ops::Range;

use crate::diagnostic::{Applicability, Finding, Fix, Input};
use crate::text::{InnerText, Relation, Span, TEXT_HOLE, quoted};

#[derive(Clone, Copy)]
pub(super) enum Part {
    Literal(Span),
    Escape(char, Span),
    /// `${…}`
    Interpolation(Span),
    /// `%{…}`
    Directive(Span),
    /// A policy's variable with one `$`. Terraform refuses it, and it is read as what was meant.
    Variable(Span),
}

/// The length of the `${g:UserName}`, `${*}` or `${null}` that `text` starts with.
pub(super) fn policy_variable(text: &str) -> Option<usize> {
    let inside = text.strip_prefix("${")?.trim_start_matches(' ');
    let name = inside.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
    let is_key = name.len() < inside.len()
        && name.strip_prefix(':').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    let is_own = is_key || ["*}", "?}", "$}", "null}"].iter().any(|own| inside.starts_with(own));
    let close = text
        .bytes()
        .take(if is_own { 256 } else { 0 })
        .take_while(|byte| !b"\"\n".contains(byte))
        .position(|byte| byte == b'}')?;
    Some(close + 1)
}

/// The length of the `${…}` or `%{…}` that `text` starts with, or of all of it if that never closes.
fn sequence_length(text: &str) -> usize {
    // `true` for an open string, and `false` for an open brace.
    let mut open = Vec::new();
    let mut bytes = text.bytes().enumerate().peekable();
    while let Some((at, byte)) = bytes.next() {
        let next = bytes.peek().map(|&(_, next)| next);
        match (open.last(), byte) {
            (Some(true), b'\\') => _ = bytes.next(),
            (Some(true), b'$' | b'%') if next == Some(byte) => _ = bytes.next(),
            (Some(true), b'$' | b'%') if next == Some(b'{') => open.extend(bytes.next().map(|_| false)),
            (Some(true), b'"') | (Some(false), b'}') => _ = open.pop(),
            (Some(false), b'"') => open.push(true),
            (None | Some(false), b'{') => open.push(false),
            _ => {}
        }
        if open.is_empty() && at > 0 {
            return at + 1;
        }
    }
    text.len()
}

fn backslash_escape(text: &str) -> Option<(char, usize)> {
    let hex = |digits: usize| {
        char::from_u32(u32::from_str_radix(text.get(2..2 + digits)?, 16).ok()?).map(|c| (c, 2 + digits))
    };
    match text.as_bytes().get(1)? {
        b'n' => Some(('\n', 2)),
        b'r' => Some(('\r', 2)),
        b't' => Some(('\t', 2)),
        &byte @ (b'"' | b'\\') => Some((byte.into(), 2)),
        b'u' => hex(4),
        b'U' => hex(8),
        _ => None,
    }
}

/// Only a string that `is_quoted` has backslash escapes.
pub(super) fn of(source: &str, range: Range<usize>, is_quoted: bool) -> Vec<Part> {
    let (mut parts, mut literal_start, mut at) = (Vec::new(), range.start, range.start);
    while let Some(found) = source[at..range.end].find(['$', '%', '\\']) {
        at += found;
        let rest = &source[at..range.end];
        let span = |length| Span::new(at, at + length);
        let part = match rest.as_bytes() {
            [b'\\', ..] => {
                backslash_escape(rest).filter(|_| is_quoted).map(|(c, length)| Part::Escape(c, span(length)))
            }
            &[first, second, b'{', ..] if first == second => Some(Part::Escape(first.into(), span(2))),
            [b'%', b'{', ..] => Some(Part::Directive(span(sequence_length(rest)))),
            [b'$', b'{', ..] => Some(policy_variable(rest).map_or_else(
                || Part::Interpolation(span(sequence_length(rest))),
                |length| Part::Variable(span(length)),
            )),
            _ => None,
        };
        let Some(part) = part else {
            at += 1;
            continue;
        };
        // A `~` takes away the white space on its side.
        let written = &source[part.span().range()];
        let before = &source[literal_start..at];
        let kept = if written[1..].starts_with("{~") { before.trim_end() } else { before };
        parts.extend([Part::Literal(Span::new(literal_start, literal_start + kept.len())), part]);
        at = part.span().end();
        literal_start =
            if written.ends_with("~}") { range.end - source[at..range.end].trim_start().len() } else { at };
        at = literal_start;
    }
    parts.push(Part::Literal(Span::new(literal_start, range.end)));
    parts.retain(|part| !part.span().range().is_empty());
    parts
}

impl Part {
    pub(super) fn span(self) -> Span {
        let (Self::Literal(span)
        | Self::Escape(_, span)
        | Self::Interpolation(span)
        | Self::Directive(span)
        | Self::Variable(span)) = self;
        span
    }
}

/// A text that is being put together from parts.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) inner: InnerText,
    /// What is wrong with the way it is written, such as a variable that lacks its second `$`.
    pub(super) findings: Vec<Finding>,
    /// The first, after which the text cannot be known.
    pub(super) directive: Option<Span>,
}

impl Draft {
    pub(super) fn push(&mut self, source: &str, part: Part) {
        match part {
            Part::Literal(span) => self.inner.copy(source, span.range()),
            Part::Escape(c, span) => self.inner.push(c.encode_utf8(&mut [0; 4]), span, Relation::StandsFor),
            Part::Interpolation(span) => self.push_hole(span),
            Part::Directive(span) => {
                self.directive.get_or_insert(span);
                self.push_hole(span);
            }
            Part::Variable(span) => {
                self.note_variable(source, span);
                self.inner.copy(source, span.range());
            }
        }
    }

    pub(super) fn push_hole(&mut self, span: Span) {
        self.inner.push(TEXT_HOLE.encode_utf8(&mut [0; 4]), span, Relation::Made);
    }

    pub(super) fn note_variable(&mut self, source: &str, span: Span) {
        let written = &source[span.range()];
        let problem =
            Input::UnescapedVariable { written: quoted(written), meant: quoted(&format!("${written}")) };
        self.findings
            .push(problem.at(span).fix(Fix::new(Applicability::Safe).edit(Span::at(span.start()), "$")));
    }
}
