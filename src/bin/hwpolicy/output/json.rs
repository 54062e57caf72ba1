//! `--format json`: one document, with a line for each diagnostic.

use std::io::{self, Write};

use hwpolicy::{Applicability, Diagnostic, LineIndex, Span, printable};
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::Summary;

pub(super) const START: &[u8] = br#"{"diagnostics":["#;

pub(super) fn end(summary: &Summary) -> Vec<u8> {
    [b"\n],\"summary\":", &to_bytes(summary)[..], b"}\n"].concat()
}

#[derive(Serialize)]
pub(super) struct Item<'a> {
    file: &'a str,
    code: &'static str,
    severity: &'static str,
    message: &'a str,
    pointer: &'a str,
    origin: Option<&'a str>,
    span: Range,
    related: Vec<Related<'a>>,
    help: &'a str,
    fix: Option<Fix<'a>>,
}

#[derive(Serialize)]
pub(super) struct Range {
    start: Place,
    end: Place,
}

#[derive(Serialize)]
struct Place {
    offset: usize,
    line: usize,
    column: usize,
}

#[derive(Serialize)]
struct Related<'a> {
    message: &'a str,
    span: Range,
}

#[derive(Serialize)]
struct Fix<'a> {
    safe: bool,
    edits: Vec<Edit<'a>>,
}

#[derive(Serialize)]
struct Edit<'a> {
    span: Range,
    text: &'a str,
}

pub(super) fn range(lines: &LineIndex<'_>, span: Span) -> Range {
    let place = |offset| {
        let position = lines.position(offset);
        Place { offset: position.offset, line: position.line, column: position.column }
    };
    Range { start: place(span.start()), end: place(span.end()) }
}

pub(super) fn diagnostic<'a>(file: &'a str, lines: &LineIndex<'_>, diagnostic: &'a Diagnostic) -> Item<'a> {
    let range = |span| range(lines, span);
    Item {
        file,
        code: diagnostic.code().name(),
        severity: diagnostic.severity().name(),
        message: diagnostic.message(),
        pointer: diagnostic.pointer(),
        origin: diagnostic.origin(),
        span: range(diagnostic.span()),
        related: diagnostic
            .related()
            .iter()
            .map(|it| Related { message: it.message(), span: range(it.span()) })
            .collect(),
        help: diagnostic.help(),
        fix: diagnostic.fix().map(|fix| Fix {
            safe: fix.applicability() == Applicability::Safe,
            edits: fix
                .edits()
                .iter()
                .map(|edit| Edit { span: range(edit.span()), text: edit.text() })
                .collect(),
        }),
    }
}

/// Appends an item of an array, with a comma in front.
pub(super) fn push_item(out: &mut Vec<u8>, item: &impl Serialize) {
    out.extend(b",\n");
    out.extend(to_bytes(item));
}

/// A member whose value is a list, with a line for each item.
pub(super) fn list(name: &str, items: impl Iterator<Item = impl Serialize>) -> Vec<u8> {
    let mut bytes = Vec::new();
    items.for_each(|item| push_item(&mut bytes, &item));
    [format!("\"{name}\":[").as_bytes(), bytes.get(1..).unwrap_or_default(), b"\n]"].concat()
}

pub(super) fn to_bytes(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    // Writing to a vector cannot fail, and every key is a string.
    let _ = value.serialize(&mut Serializer::with_formatter(&mut bytes, TerminalSafe));
    bytes
}

/// Also escapes the invisible characters that JSON lets through, since JSON gets printed on terminals too.
struct TerminalSafe;

impl Formatter for TerminalSafe {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, writer: &mut W, fragment: &str) -> io::Result<()> {
        if printable(fragment) == fragment {
            return writer.write_all(fragment.as_bytes());
        }
        fragment.split_inclusive(|_| true).try_for_each(|character| {
            if printable(character) == character {
                writer.write_all(character.as_bytes())
            } else {
                character.encode_utf16().try_for_each(|unit| write!(writer, "\\u{unit:04x}"))
            }
        })
    }
}
