//! Converts between byte offsets and the protocol's positions.

use gen_lsp_types::{Position, Range, TextEdit};
use hwpolicy::{LineIndex, Span};

/// What a column counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PositionEncoding {
    Utf8,
    Utf16,
}

impl PositionEncoding {
    fn width(self, text: &str) -> usize {
        if self == Self::Utf8 || text.is_ascii() { text.len() } else { text.encode_utf16().count() }
    }

    /// A position past the end of its line or of the text is moved back to that end.
    pub(super) fn offset(self, text: &str, position: Position) -> usize {
        let bytes = text.as_bytes();
        let ends_line =
            |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        let mut starts = std::iter::once(0).chain((0..bytes.len()).filter(ends_line).map(|at| at + 1));
        let Some(start) = starts.nth(position.line as usize) else { return text.len() };
        let mut column = 0;
        let is_reached = |(_, c): &(usize, char)| {
            column += if self == Self::Utf8 { c.len_utf8() } else { c.len_utf16() };
            column > position.character as usize || matches!(c, '\n' | '\r')
        };
        text[start..].char_indices().find(is_reached).map_or(text.len(), |(at, _)| start + at)
    }
}

pub(super) struct Positions<'a> {
    text: &'a str,
    lines: LineIndex<'a>,
    unit: PositionEncoding,
    /// The last position and its offset. The next conversion on a very long line continues from there.
    last: (usize, Position),
}

impl<'a> Positions<'a> {
    pub(super) fn new(text: &'a str, unit: PositionEncoding) -> Self {
        Self { text, lines: LineIndex::new(text), unit, last: (0, Position::default()) }
    }

    fn position(&mut self, offset: usize) -> Position {
        // The protocol has no position inside a CRLF.
        let splits_line_end = self.text.as_bytes().get(offset.saturating_sub(1)..=offset) == Some(b"\r\n");
        let hwpolicy::Position { offset, line, .. } =
            self.lines.position(offset - usize::from(splits_line_end));
        let line = line as u32 - 1;
        let (last_offset, last) = self.last;
        let width = |start: usize, end: usize| self.unit.width(&self.text[start..end]) as u32;
        let character = match line == last.line {
            true if offset >= last_offset => last.character + width(last_offset, offset),
            true => last.character.saturating_sub(width(offset, last_offset)),
            false => width(self.text[..offset].rfind(['\n', '\r']).map_or(0, |end| end + 1), offset),
        };
        self.last = (offset, Position { line, character });
        self.last.1
    }

    pub(super) fn range(&mut self, span: Span) -> Range {
        Range { start: self.position(span.start()), end: self.position(span.end()) }
    }

    pub(super) fn edit(&mut self, span: Span, text: &str) -> TextEdit {
        TextEdit { range: self.range(span), new_text: text.into() }
    }

    pub(super) fn replace_all(&mut self, new_text: String) -> TextEdit {
        TextEdit {
            range: Range { start: Position::default(), end: self.position(self.text.len()) },
            new_text,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_in_any_order_lead_back_to_their_offsets() {
        let text = "\u{feff}a名\r\n😀b\rc\n\r\nd";
        let offsets: Vec<_> = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
        for unit in [PositionEncoding::Utf8, PositionEncoding::Utf16] {
            let mut positions = Positions::new(text, unit);
            for &offset in offsets.iter().chain(offsets.iter().rev()) {
                let is_in_crlf = text[..offset].ends_with('\r') && text[offset..].starts_with('\n');
                assert_eq!(unit.offset(text, positions.position(offset)), offset - usize::from(is_in_crlf));
            }
        }
    }
}
