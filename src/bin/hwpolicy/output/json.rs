//! `--format json`: one document, with a line for each diagnostic.

use std::io::{self, Write};

use hwpolicy::{Diagnostic, LineIndex, Position, Span, printable};
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::Summary;

pub(super) const START: &[u8] = br#"{"diagnostics":["#;

pub(super) fn end(summary: &Summary) -> Vec<u8> {
    [b"\n],\"summary\":", &to_bytes(summary)[..], b"}\n"].concat()
}

#[derive(Serialize)]
struct InFile<'a, D> {
    file: &'a str,
    #[serde(flatten)]
    diagnostic: D,
}

#[derive(Serialize)]
pub(super) struct Range {
    start: Position,
    end: Position,
}

pub(super) fn range(lines: &LineIndex<'_>, span: Span) -> Range {
    Range { start: lines.position(span.start()), end: lines.position(span.end()) }
}

pub(super) fn diagnostic<'a>(
    file: &'a str,
    lines: &LineIndex<'_>,
    diagnostic: &'a Diagnostic,
) -> impl Serialize + use<'a> {
    InFile { file, diagnostic: diagnostic.serializable(lines) }
}

/// Appends an item of an array, with a comma in front.
pub(super) fn push_item(out: &mut Vec<u8>, item: &impl Serialize) {
    out.extend(b",\n");
    out.extend(to_bytes(item));
}

/// A member whose value is a list, with a line for each item.
pub(super) fn list(name: &str, items: impl Iterator<Item = impl Serialize>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for item in items {
        push_item(&mut bytes, &item);
    }
    [format!("\"{name}\":[").as_bytes(), bytes.get(1..).unwrap_or_default(), b"\n]"].concat()
}

pub(crate) fn to_bytes(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    // Writing to a vector cannot fail, and every key is a string.
    let _ = value.serialize(&mut Serializer::with_formatter(&mut bytes, TerminalSafe));
    bytes
}

/// Also escapes the invisible characters that JSON permits, because JSON is printed on terminals too.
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
