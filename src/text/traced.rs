//! A text that is assembled from pieces of a source, with a map from each of its characters back to that source.

use std::ops::{Range, RangeInclusive};

use super::{Notation, Span};

/// `N` is the type of the notes about ranges of the text. A note is copied together with its range.
#[derive(Clone, Debug)]
pub(crate) struct Traced<N> {
    text: String,
    pieces: Vec<TracedRun>,
    /// Sorted by the end of their ranges.
    notes: Vec<(Span, N)>,
}

#[derive(Clone, Copy, Debug)]
struct TracedRun {
    /// Where the piece ends in the text.
    end: u32,
    origin: Origin,
}

/// Where a piece comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    pub(crate) span: Span,
    pub(crate) relation: Relation,
    pub(crate) notation: Notation,
    /// Whether the source has other uses or is transformed, so that it must not be edited.
    pub(crate) is_frozen: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Copied,
    StandsFor,
    Made,
}

impl Origin {
    /// A piece that is copied byte for byte.
    pub(crate) fn copied(span: Span, notation: Notation) -> Self {
        Self { span, relation: Relation::Copied, notation, is_frozen: false }
    }

    /// A piece that corresponds to its source only as a whole, like an escape.
    pub(crate) fn standing_for(span: Span, notation: Notation) -> Self {
        Self { relation: Relation::StandsFor, ..Self::copied(span, notation) }
    }

    /// Text that is not in the source: a hole, a computed result, or implied punctuation.
    pub(crate) fn made(span: Span, notation: Notation) -> Self {
        Self { span, relation: Relation::Made, notation, is_frozen: true }
    }

    pub(crate) fn frozen_if(self, is_frozen: bool) -> Self {
        Self { is_frozen: self.is_frozen || is_frozen, ..self }
    }

    /// The origin of text that is read from this piece in `notation`.
    pub(crate) fn read_as(self, notation: Notation) -> Self {
        notation.within(self.notation).map_or(self.frozen_if(true), |notation| Self { notation, ..self })
    }

    pub(crate) fn is_made(self) -> bool {
        self.relation == Relation::Made
    }
}

impl<N> Default for Traced<N> {
    fn default() -> Self {
        Self { text: String::new(), pieces: Vec::new(), notes: Vec::new() }
    }
}

impl<N: Clone> Traced<N> {
    pub(crate) fn of(text: &str, origin: Origin) -> Self {
        let mut traced = Self::default();
        traced.push(text, origin);
        traced
    }

    pub(crate) fn verbatim(source: &str, span: Span) -> Self {
        Self::of(&source[span.range()], Origin::copied(span, Notation::Verbatim))
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn len(&self) -> usize {
        self.text.len()
    }

    pub(crate) fn origins(&self) -> impl ExactSizeIterator<Item = Origin> {
        self.pieces.iter().map(|piece| piece.origin)
    }

    pub(crate) fn notes(&self) -> &[(Span, N)] {
        &self.notes
    }

    /// The notes that end in `range`.
    pub(crate) fn notes_in(&self, range: Range<usize>) -> &[(Span, N)] {
        let count_before = |offset| self.notes.partition_point(|(span, _)| span.end() <= offset);
        &self.notes[count_before(range.start)..count_before(range.end)]
    }

    /// Adds a note about the text from `start` to its current end.
    pub(crate) fn note(&mut self, start: usize, note: N) {
        self.notes.push((Span::new(start, self.len()), note));
    }

    pub(crate) fn push(&mut self, text: &str, origin: Origin) {
        self.text.push_str(text);
        let end = self.len() as u32;
        match self.pieces.last_mut() {
            Some(last)
                if origin.relation == Relation::Copied
                    && last.origin.span.end() == origin.span.start()
                    && last.origin == (Origin { span: last.origin.span, ..origin }) =>
            {
                last.end = end;
                last.origin.span = last.origin.span.to(origin.span);
            }
            Some(_) if text.is_empty() => {}
            _ => self.pieces.push(TracedRun { end, origin }),
        }
    }

    pub(crate) fn append(&mut self, other: &Self, range: Range<usize>) {
        self.append_as(other, range, |origin| origin);
    }

    /// Copies a stretch of `other` with its notes, each origin changed by `change`.
    pub(crate) fn append_as(&mut self, other: &Self, range: Range<usize>, change: impl Fn(Origin) -> Origin) {
        let base = self.len();
        let mut at = range.start;
        let mut index = other.pieces.partition_point(|piece| piece.end as usize <= at);
        while at < range.end {
            let TracedRun { end: piece_end, mut origin } = other.pieces[index];
            let piece_start = other.start_of(index);
            let end = range.end.min(piece_end as usize);
            if origin.relation == Relation::Copied {
                origin.span = Span::new(other.offset(index, at).0, other.offset(index, end).1);
            } else {
                origin.is_frozen |= at > piece_start || end < piece_end as usize;
            }
            self.push(&other.text[at..end], change(origin));
            at = end;
            index += 1;
        }
        let moved = |offset: usize| base + offset.saturating_sub(range.start);
        for (span, note) in other.notes_in(range.clone()) {
            self.notes.push((Span::new(moved(span.start()), moved(span.end())), note.clone()));
        }
    }

    /// Applies `edits`, which must be in ascending order. Notes on wider ranges are adjusted. A note inside an edited
    /// range is removed if `is_replaced` selects it.
    pub(crate) fn edited(&self, edits: &[(Range<usize>, Self)], is_replaced: impl Fn(&N) -> bool) -> Self {
        let mut text = Self::default();
        let mut done = 0;
        let mut notes = Vec::new();
        let mut ends = Vec::new();
        for (range, replacement) in edits {
            text.append(self, done..range.start);
            text.notes.clear();
            text.append(replacement, 0..replacement.len());
            notes.append(&mut text.notes);
            ends.push(text.len());
            done = range.end;
        }
        text.append(self, done..self.len());
        let moved =
            |offset: usize| match edits.partition_point(|(range, _)| range.start < offset).checked_sub(1) {
                Some(index) => ends[index] + offset.saturating_sub(edits[index].0.end),
                None => offset,
            };
        let is_edited = |span: &Span| {
            let after = edits.partition_point(|(range, _)| range.start <= span.start());
            after.checked_sub(1).is_some_and(|index| span.end() <= edits[index].0.end)
        };
        let kept = self.notes.iter().filter(|(span, note)| !(is_replaced(note) && is_edited(span)));
        notes.extend(
            kept.map(|(span, note)| (Span::new(moved(span.start()), moved(span.end())), note.clone())),
        );
        notes.sort_by_key(|(span, _)| span.end());
        Self { notes, ..text }
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        let mut slice = Self::default();
        slice.append(self, range);
        slice
    }

    /// The origin of a text that is written as `range` of this one, in `notation`.
    pub(crate) fn origin_of(&self, range: Range<usize>, notation: Notation) -> Origin {
        let span = Span::new(range.start, range.end);
        Origin::standing_for(self.outward(span), self.notation_at(span))
            .frozen_if(self.editable(span).is_none())
            .read_as(notation)
    }

    /// Maps the origins through `outer`, for a text whose source was itself extracted from another source.
    pub(crate) fn through(&self, outer: &Self) -> Self {
        let mut composed = Self::default();
        for (index, &TracedRun { end, origin }) in self.pieces.iter().enumerate() {
            let change = |inner: Origin| inner.read_as(origin.notation).frozen_if(origin.is_frozen);
            match origin.relation {
                Relation::Copied => composed.append_as(outer, origin.span.range(), change),
                relation => composed.push(
                    &self.text[self.start_of(index)..end as usize],
                    Origin { relation, ..change(outer.origin_of(origin.span.range(), Notation::Verbatim)) },
                ),
            }
        }
        composed.notes.clone_from(&self.notes);
        composed
    }

    /// Maps a span of the text to the source.
    pub(crate) fn outward(&self, span: Span) -> Span {
        let Some(pieces) = self.pieces_of(span) else { return span };
        let first = *pieces.start();
        let last = *pieces.end();
        let start = self.offset(first, span.start()).0;
        let end = self.offset(last, span.end()).1;
        match self.pieces[first] {
            TracedRun { end: piece_end, .. } if span.range().is_empty() => {
                Span::at(if piece_end as usize == span.end() { end } else { start })
            }
            piece if start > end => Span::new(start, piece.origin.span.end()),
            _ => Span::new(start, end),
        }
    }

    /// Like `outward`, but only if the source range corresponds exactly to `span`, so that a fix can replace it.
    pub(crate) fn editable(&self, span: Span) -> Option<Span> {
        let pieces = &self.pieces[self.pieces_of(span)?];
        let goes_on = |pair: &[TracedRun]| {
            let one = pair[0].origin;
            let next = pair[1].origin;
            one.span.end() == next.span.start() && one.notation == next.notation
        };
        (pieces.iter().all(|piece| !piece.origin.is_frozen) && pieces.windows(2).all(goes_on))
            .then(|| self.outward(span))
    }

    /// Whether `span` is the copy of one stretch of the source.
    pub(crate) fn is_copied(&self, span: Span) -> bool {
        self.pieces_of(span).is_some_and(|pieces| {
            pieces.start() == pieces.end() && self.pieces[*pieces.start()].origin.relation == Relation::Copied
        })
    }

    pub(crate) fn notation_at(&self, span: Span) -> Notation {
        self.pieces_of(span).map(|pieces| self.pieces[*pieces.start()].origin.notation).unwrap_or_default()
    }

    fn start_of(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.pieces[before].end as usize)
    }

    fn pieces_of(&self, span: Span) -> Option<RangeInclusive<usize>> {
        let last_index = self.pieces.len().checked_sub(1)?;
        let starting =
            self.pieces.partition_point(|piece| piece.end as usize <= span.start()).min(last_index);
        let ending = self.pieces.partition_point(|piece| (piece.end as usize) < span.end()).min(last_index);
        if !span.range().is_empty() {
            return Some(starting..=ending);
        }
        // An empty span is attached to the text before it, unless that text is on another line.
        let follows = span.start() > 0
            && self.text.as_bytes().get(span.start() - 1) != Some(&b'\n')
            && !self.pieces[ending].origin.is_made();
        Some(if follows { ending..=ending } else { starting..=starting })
    }

    /// Maps the offset `inner` to the source, both as the start of a span and as the end of one.
    fn offset(&self, index: usize, inner: usize) -> (usize, usize) {
        let TracedRun { end, origin } = self.pieces[index];
        match origin.relation {
            Relation::Copied => {
                let at = origin.span.end() - (end as usize).saturating_sub(inner);
                (at, at)
            }
            _ => (origin.span.start(), origin.span.end()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_inside_a_text_leads_back_to_the_file() {
        // The file has `a\"b$${c` at 10; the string's value is read as a template.
        let mut string = Traced::<()>::of("a", Origin::copied(Span::new(10, 11), Notation::JsonString));
        string.push("\"", Origin::standing_for(Span::new(11, 13), Notation::JsonString));
        string.push("b$${c", Origin::copied(Span::new(13, 18), Notation::JsonString));
        let mut inner = Traced::of("a\"b", Origin::copied(Span::new(0, 3), Notation::Template));
        inner.push("$", Origin::standing_for(Span::new(3, 5), Notation::Template));
        inner.push("?", Origin::made(Span::new(5, 7), Notation::Template));
        let text = inner.through(&string);
        assert_eq!(text.editable(Span::new(1, 4)), Some(Span::new(11, 16)));
        assert_eq!(text.notation_at(Span::new(1, 4)), Notation::QuotedTemplate);
        assert_eq!(
            (text.outward(Span::new(4, 5)), text.editable(Span::new(4, 5))),
            (Span::new(16, 18), None)
        );
    }
}
