use std::ops::{Range, RangeInclusive};

use super::Span;

/// A text that was put together from pieces of another, with the way back from each of its offsets.
#[derive(Clone, Debug, Default)]
pub(crate) struct InnerText {
    pub(crate) text: String,
    pieces: Vec<Piece>,
    /// What is pushed now stands elsewhere and may have other uses, so it must not be edited.
    pub(crate) is_borrowing: bool,
}

#[derive(Clone, Copy, Debug)]
struct Piece {
    /// Where it ends in the inner text.
    end: u32,
    outer: Span,
    relation: Relation,
    is_borrowed: bool,
}

/// How a piece relates to its place in the outer text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// Byte for byte.
    Copied,
    /// As a whole, like an escape.
    StandsFor,
    /// It is not written there: a hole, or punctuation that the outer text does without.
    Made,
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
                    && (last.relation, last.is_borrowed) == (relation, self.is_borrowing)
                    && last.outer.end() == outer.start() =>
            {
                (last.end, last.outer) = (end, last.outer.to(outer));
            }
            Some(_) if text.is_empty() => {}
            _ => self.pieces.push(Piece { end, outer, relation, is_borrowed: self.is_borrowing }),
        }
    }

    /// The place in the outer text.
    pub(crate) fn outward(&self, span: Span) -> Span {
        let Some(pieces) = self.pieces_of(span) else { return span };
        let (first, last) = (*pieces.start(), *pieces.end());
        let (start, end) = (self.offset(first, span.start()).0, self.offset(last, span.end()).1);
        match self.pieces[first] {
            Piece { end: piece_end, .. } if span.range().is_empty() => {
                Span::at(if piece_end as usize == span.end() { end } else { start })
            }
            piece if start > end => piece.outer,
            _ => Span::new(start, end),
        }
    }

    /// The same, if the outer text there is nothing but this span, so that it can be replaced.
    pub(crate) fn editable(&self, span: Span) -> Option<Span> {
        let pieces = &self.pieces[self.pieces_of(span)?];
        let is_literal = pieces.iter().all(|piece| piece.relation != Relation::Made && !piece.is_borrowed);
        (is_literal && pieces.windows(2).all(|pair| pair[0].outer.end() == pair[1].outer.start()))
            .then(|| self.outward(span))
    }

    fn pieces_of(&self, span: Span) -> Option<RangeInclusive<usize>> {
        let last_index = self.pieces.len().checked_sub(1)?;
        let starting =
            self.pieces.partition_point(|piece| piece.end as usize <= span.start()).min(last_index);
        let ending = self.pieces.partition_point(|piece| (piece.end as usize) < span.end()).min(last_index);
        if !span.range().is_empty() {
            return Some(starting..=ending);
        }
        // Something missing belongs to what is written before it, unless that is on another line.
        let follows = span.start() > 0
            && !self.text[..span.start()].ends_with('\n')
            && self.pieces[ending].relation != Relation::Made;
        Some(if follows { ending..=ending } else { starting..=starting })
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
