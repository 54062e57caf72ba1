use std::ops::Range;

use super::Span;

/// A text that was put together from pieces of another, with the way back from each of its offsets.
#[derive(Clone, Debug, Default)]
pub(crate) struct InnerText {
    pub(crate) text: String,
    pieces: Vec<Piece>,
}

#[derive(Clone, Copy, Debug)]
struct Piece {
    /// Where it ends in the inner text.
    end: u32,
    outer: Span,
    relation: Relation,
}

/// How a piece relates to its place in the outer text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// Byte for byte.
    Copied,
    /// As a whole, like an escape.
    StandsFor,
}

impl InnerText {
    pub(crate) fn copy(&mut self, source: &str, range: Range<usize>) {
        self.push(&source[range.clone()], Span::new(range.start, range.end), Relation::Copied);
    }

    pub(crate) fn push(&mut self, text: &str, outer: Span, relation: Relation) {
        self.text.push_str(text);
        let end = self.text.len() as u32;
        match self.pieces.last_mut() {
            Some(last)
                if relation == Relation::Copied
                    && last.relation == relation
                    && last.outer.end() == outer.start() =>
            {
                (last.end, last.outer) = (end, last.outer.to(outer));
            }
            Some(_) if text.is_empty() => {}
            _ => self.pieces.push(Piece { end, outer, relation }),
        }
    }

    /// The place in the outer text.
    pub(crate) fn outward(&self, span: Span) -> Span {
        let Some(last_index) = self.pieces.len().checked_sub(1) else { return span };
        let first = self.pieces.partition_point(|piece| piece.end as usize <= span.start()).min(last_index);
        let last = self.pieces.partition_point(|piece| (piece.end as usize) < span.end()).min(last_index);
        if span.start() == span.end() {
            // Something missing belongs to what stands before it, unless that is on another line.
            let follows = span.start() > 0 && !self.text[..span.start()].ends_with('\n');
            return Span::at(if follows {
                self.offset(last, span.end()).1
            } else {
                self.offset(first, span.start()).0
            });
        }
        let (start, end) = (self.offset(first, span.start()).0, self.offset(last, span.end()).1);
        if start <= end { Span::new(start, end) } else { self.pieces[first].outer }
    }

    /// Where `inner` is in the outer text, as a start and as an end.
    fn offset(&self, index: usize, inner: usize) -> (usize, usize) {
        let piece = self.pieces[index];
        match piece.relation {
            Relation::Copied => {
                let at = piece.outer.end() - (piece.end as usize - inner);
                (at, at)
            }
            _ => (piece.outer.start(), piece.outer.end()),
        }
    }
}
