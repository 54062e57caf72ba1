//! The literal text of a template: its escapes, and the white space that `~` and `<<-` take away. As in
//! Terraform, both work line by line.

use super::cursor::Parser;
use super::tree::{Expression, Loop};
use crate::symbolic::{Note, Text};
use crate::text::{Notation, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LiteralEnd<'t> {
    Quote,
    Marker {
        marker: &'t str,
        is_indented: bool,
    },
    /// The template is the whole text.
    End,
}

/// A part of a template, before its directives are nested.
pub(super) enum FlatPart {
    Literal(Text),
    Interpolation(Expression, Span),
    If(Expression),
    Else,
    EndIf,
    For(Loop),
    EndFor,
}

pub(super) struct Lines<'t> {
    ending: LiteralEnd<'t>,
    pieces: Vec<FlatPart>,
    trims_next: bool,
}

/// The length of a `${g:UserName}`, `${*}` or `${null}` at the start of `text`: another language's variable,
/// which Terraform refuses.
pub(crate) fn foreign_variable(text: &str) -> Option<usize> {
    let inside = text.strip_prefix("${")?.trim_start_matches(' ');
    let name = inside.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
    let is_key = name.len() < inside.len()
        && name.strip_prefix(':').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    let is_foreign = is_key || ["*}", "?}", "$}", "null}"].iter().any(|own| inside.starts_with(own));
    let mut bytes =
        text.bytes().take(if is_foreign { 256 } else { 0 }).take_while(|byte| !b"\"\n".contains(byte));
    bytes.position(|byte| byte == b'}').map(|close| close + 1)
}

fn backslash_escape(text: &str) -> Option<(char, usize)> {
    let hex = |count: usize| {
        let digits =
            text.get(2..2 + count).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?).map(|c| (c, 2 + count))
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

impl<'t> Lines<'t> {
    pub(super) fn new(ending: LiteralEnd<'t>) -> Self {
        Self { ending, pieces: Vec::new(), trims_next: false }
    }

    pub(super) fn push(&mut self, piece: FlatPart, trims_next: bool) {
        let piece = match piece {
            FlatPart::Literal(text) if text.len() == 0 => return,
            FlatPart::Literal(text) if self.trims_next => {
                FlatPart::Literal(text.slice(text.len() - text.as_str().trim_start().len()..text.len()))
            }
            piece => piece,
        };
        self.pieces.push(piece);
        self.trims_next = trims_next;
    }

    pub(super) fn finish(self) -> Vec<FlatPart> {
        self.pieces
    }

    /// Reads past the next `${` or `%{` and returns its offset, or else reads past the template's end. `None` if the
    /// template is broken.
    pub(super) fn read_literals(&mut self, p: &mut Parser) -> Option<Option<usize>> {
        let is_quoted = self.ending == LiteralEnd::Quote;
        let notation = if is_quoted { Notation::QuotedTemplate } else { Notation::Template };
        let mut line = Text::default();
        let copy = |p: &mut Parser, line: &mut Text, length: usize| {
            line.append_as(p.text, p.offset..p.offset + length, |origin| origin.read_as(notation));
            p.offset += length;
        };
        let escape = |p: &mut Parser, line: &mut Text, (c, length): (char, usize)| {
            line.push(c.encode_utf8(&mut [0; 4]), p.text.origin_of(p.offset..p.offset + length, notation));
            p.offset += length;
        };
        let opener = loop {
            if self.takes_its_marker(p) {
                break None;
            }
            let is_special =
                |byte: u8| matches!(byte, b'$' | b'%' | b'\n') || (is_quoted && b"\"\\".contains(&byte));
            copy(p, &mut line, p.rest().bytes().position(is_special).unwrap_or(p.rest().len()));
            match (p.rest().as_bytes(), foreign_variable(p.rest())) {
                ([], _) if self.ending == LiteralEnd::End => break None,
                ([], _) => return None,
                ([b'\n', ..], _) if is_quoted => return None,
                ([b'\n', ..], _) => {
                    copy(p, &mut line, 1);
                    self.push(FlatPart::Literal(std::mem::take(&mut line)), false);
                }
                ([b'"', ..], _) => {
                    p.offset += 1;
                    break None;
                }
                ([b'\\', ..], _) => escape(p, &mut line, backslash_escape(p.rest())?),
                (&[first, second, b'{', ..], _) if first == second => escape(p, &mut line, (first.into(), 2)),
                (_, Some(length)) => {
                    let start = p.offset;
                    let in_line = line.len();
                    copy(p, &mut line, length);
                    line.note(in_line, Note::Unescaped(p.span_from(start)));
                }
                ([_, b'{', ..], _) => break Some(p.offset),
                _ => copy(p, &mut line, 1),
            }
        };
        self.push(FlatPart::Literal(line), false);
        if opener.is_some() {
            let trims = p.rest()[2..].starts_with('~');
            p.offset += 2 + usize::from(trims);
            if let Some(FlatPart::Literal(before)) = self.pieces.last_mut().filter(|_| trims) {
                *before = before.slice(0..before.as_str().trim_end().len());
            }
        }
        Some(opener)
    }

    fn takes_its_marker(&self, p: &mut Parser) -> bool {
        let LiteralEnd::Marker { marker, .. } = self.ending else { return false };
        if !p.text.as_str()[..p.offset].ends_with('\n') {
            return false;
        }
        let line = p.rest().split('\n').next().unwrap_or_default();
        let is_last = line.trim() == marker;
        p.offset += if is_last { line.trim_end().len() } else { 0 };
        is_last
    }
}

/// `<<-` takes away the indentation that all lines share. Blank lines neither count nor change.
pub(super) fn without_indentation(pieces: &mut [FlatPart]) {
    let mut starts_line = true;
    let mut shared = usize::MAX;
    let mut indented = Vec::new();
    for piece in pieces {
        let FlatPart::Literal(line) = piece else {
            shared = if starts_line { 0 } else { shared };
            starts_line = false;
            continue;
        };
        let ends_line = line.as_str().ends_with('\n');
        if starts_line && !(ends_line && line.as_str().trim().is_empty()) {
            shared = shared.min(line.as_str().chars().take_while(|c| c.is_whitespace()).count());
            indented.push(line);
        }
        starts_line = ends_line;
    }
    for line in indented {
        *line = line.slice(line.as_str().chars().take(shared).map(char::len_utf8).sum()..line.len());
    }
}
