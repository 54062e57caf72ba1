//! Spans, lines and columns, and the decoding of bytes to text.

mod address;
pub(crate) mod characters;
mod encoding;
mod holes;
mod lang;
mod lines;
mod notation;
mod offsets;
mod scan;
mod span;
mod traced;

pub(crate) use address::{Address, InstanceKey};
pub use characters::printable;
pub(crate) use characters::{Quoted, escape, quoted};
pub use encoding::Source;
pub(crate) use encoding::{BadEncoding, Unreadable};
pub(crate) use holes::{TEXT_HOLE, VALUE_HOLE, has_hole, is_hole};
pub use lang::Lang;
pub(crate) use lines::floor_boundary;
pub use lines::{LineIndex, Position};
pub(crate) use notation::Notation;
pub(crate) use offsets::Unescaped;
pub(crate) use scan::{Bytes, Scan, window_bits};
pub use span::Span;
pub(crate) use traced::{Origin, Traced};

/// The largest input that is read at all, in bytes.
pub const MAX_INPUT_BYTES: usize = 256 << 20;

/// Whether `text` matches `pattern`, in which `*` stands for any text.
pub(crate) fn matches_wildcards(pattern: &str, text: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == text };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inner = text.strip_prefix(start).and_then(|text| text.strip_suffix(end));
    inner
        .and_then(|inner| {
            middle.split('*').try_fold(inner, |left, part| Some(&left[left.find(part)? + part.len()..]))
        })
        .is_some()
}

pub(crate) const BOM: char = '\u{feff}';

/// Where the content starts: after the byte-order mark, if there is one.
#[inline]
pub(crate) fn content_start(text: &str) -> usize {
    if text.starts_with(BOM) { BOM.len_utf8() } else { 0 }
}
