use std::fmt;
use std::ops::Range;

use super::content_start;

/// A place in a text. It displays as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Position {
    /// The number of bytes from the start of the text.
    pub offset: usize,
    /// The line, from 1. LF, CRLF and a lone CR each end a line.
    pub line: usize,
    /// The column, counted from 1 in Unicode scalar values. A leading byte-order mark is not counted.
    pub column: usize,
    /// The column, counted from 1 in UTF-16 code units, as JavaScript and many editors count it.
    pub utf16_column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Turns byte offsets into lines and columns.
///
/// ```
/// let lines = hwpolicy::LineIndex::new("{\r\n  \"名字\": 1}");
/// assert_eq!(lines.position(13).to_string(), "2:7");
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'a> {
    text: &'a str,
    /// A known position every `STRIDE` bytes: a look-up stays cheap on one huge line, and the index
    /// stays small on millions of short ones.
    checkpoints: Vec<Position>,
}

const STRIDE: usize = 1024;

impl<'a> LineIndex<'a> {
    /// Indexes `text` in one pass.
    pub fn new(text: &'a str) -> Self {
        let mut known = Position { offset: content_start(text), line: 1, column: 1, utf16_column: 1 };
        let mut checkpoints = vec![known];
        while known.offset + STRIDE < text.len() {
            known = advance(text, known, known.offset + STRIDE);
            checkpoints.push(known);
        }
        Self { text, checkpoints }
    }

    /// Returns the position of `offset`. An offset past the end, or inside a character, is moved back to the nearest
    /// boundary.
    pub fn position(&self, offset: usize) -> Position {
        let offset = floor_boundary(self.text, offset);
        let start = self.checkpoints[0];
        match offset.checked_sub(start.offset) {
            None => Position { offset, ..start },
            Some(distance) => {
                let nearest = (distance / STRIDE).min(self.checkpoints.len() - 1);
                advance(self.text, self.checkpoints[nearest], offset)
            }
        }
    }

    /// Returns the column of `offset` in UTF-16 code units, counted from 1, as JavaScript and many editors count it.
    pub fn utf16_column(&self, offset: usize) -> usize {
        self.position(offset).utf16_column
    }

    /// The part of the line at `offset` that lies within `reach` characters to either side.
    pub(crate) fn line_around(&self, offset: usize, reach: usize) -> Range<usize> {
        let in_line = |c: &char| !matches!(c, '\n' | '\r');
        let first = content_start(self.text);
        let offset = offset.max(first);
        let before = self.text[first..offset].chars().rev().take_while(in_line).take(reach);
        let after = self.text[offset..].chars().take_while(in_line).take(reach);
        offset - before.map(char::len_utf8).sum::<usize>()..offset + after.map(char::len_utf8).sum::<usize>()
    }

    pub(crate) fn text(&self) -> &'a str {
        self.text
    }
}

fn advance(text: &str, from: Position, offset: usize) -> Position {
    let bytes = text.as_bytes();
    let Position { mut line, mut column, mut utf16_column, .. } = from;
    for at in from.offset..offset {
        match bytes[at] {
            b'\n' if at > 0 && bytes[at - 1] == b'\r' => {}
            b'\n' | b'\r' => (line, column, utf16_column) = (line + 1, 1, 1),
            0x80..=0xBF => {}
            first_byte => {
                column += 1;
                // A character of four bytes is a surrogate pair.
                utf16_column += if first_byte >= 0xF0 { 2 } else { 1 };
            }
        }
    }
    Position { offset, line, column, utf16_column }
}

pub(crate) fn floor_boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_line_end_counts_once_and_the_mark_takes_no_column() {
        let text = "\u{feff}a\nb\r\nc\rd😀e";
        let lines = LineIndex::new(text);
        let place = |c| lines.position(text.find(c).unwrap()).to_string();
        assert_eq!(['a', 'b', 'c', 'd', 'e'].map(place), ["1:1", "2:1", "3:1", "4:1", "4:3"]);
        assert_eq!(lines.position(text.len() - 1).utf16_column, 4);
        assert_eq!(lines.position(0).to_string(), "1:1");
        assert_eq!(lines.position(usize::MAX).offset, text.len());
    }

    #[test]
    fn checkpoints_may_fall_inside_a_character_or_a_crlf() {
        let text = "名字x\r\n".repeat(2000);
        let lines = LineIndex::new(&text);
        for (index, (offset, _)) in text.match_indices('x').enumerate() {
            assert_eq!(
                lines.position(offset),
                Position { offset, line: index + 1, column: 3, utf16_column: 3 }
            );
        }
    }
}
