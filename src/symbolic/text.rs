//! A string that knows where its characters came from, and which of them are not known.

use std::ops::Range;
use std::sync::Arc;

use super::encoding::Encode;
use super::hole::Hole;
use super::identity::Identity;
use crate::lexer::{Token, read_escape};
use crate::text::{Notation, Origin, Span, TEXT_HOLE, Traced};

pub(crate) type Text = Traced<Note>;

/// A fact about a range of a text, recorded while the text was built. Spans in a note refer to the source.
#[derive(Clone, Debug)]
pub(crate) enum Note {
    /// The range is one [`TEXT_HOLE`].
    Hole(Arc<Hole>),
    /// An item or member that occurs any number of times, once for each item of a hole.
    Repeated(Identity),
    /// The result of this `${jsonencode(…)}`.
    Encoded(Span),
    /// An object that lost the first of two members with the same key.
    RepeatedKey { key: Arc<str>, first: Span, last: Span },
    /// A `${…}` that contains no expression, and is read as the text that was meant.
    Unescaped(Span),
    /// A template directive produced the text, so the punctuation around it may be needed for other values.
    Directive,
}

impl Text {
    /// The value of a well-formed JSON string in `source`.
    pub(crate) fn of_json_string(source: &str, string: Token) -> Self {
        let mut text = Self::default();
        let mut rest = string.content();
        let copy = |text: &mut Self, start: usize, end: usize| {
            text.push(&source[start..end], Origin::copied(Span::new(start, end), Notation::JsonString));
        };
        while let Some(at) = source[rest.clone()].find('\\').map(|length| rest.start + length) {
            copy(&mut text, rest.start, at);
            let (character, length) = read_escape(&source.as_bytes()[at..]).unwrap_or(('\\', 1));
            let origin = Origin::standing_for(Span::new(at, at + length), Notation::JsonString);
            text.push(character.encode_utf8(&mut [0; 4]), origin);
            rest.start = at + length;
        }
        copy(&mut text, rest.start, rest.end);
        text
    }

    pub(crate) fn made(text: &str, place: Span) -> Self {
        Self::of(text, Origin::made(place, Notation::Expression))
    }

    pub(crate) fn of_hole(hole: Arc<Hole>, place: Span) -> Self {
        let mut text = Self::default();
        text.push_hole(hole, Origin::made(place, Notation::Expression));
        text
    }

    pub(crate) fn push_hole(&mut self, hole: Arc<Hole>, origin: Origin) {
        let start = self.len();
        self.push(TEXT_HOLE.encode_utf8(&mut [0; 4]), origin);
        self.note(start, Note::Hole(hole));
    }

    /// Each hole, with its offset.
    pub(crate) fn holes(&self) -> impl Iterator<Item = (usize, &Arc<Hole>)> {
        self.notes().iter().filter_map(|(span, note)| match note {
            Note::Hole(hole) => Some((span.start(), hole)),
            _ => None,
        })
    }

    pub(crate) fn is_known(&self) -> bool {
        self.holes().next().is_none()
    }

    pub(crate) fn identity(&self) -> Identity {
        let of_note = |(span, note): &(Span, Note)| match note {
            Note::Hole(hole) => Some((span.start(), hole.identity)),
            Note::Repeated(identity) => Some((span.start(), *identity)),
            _ => None,
        };
        Identity::of((self.as_str(), self.notes().iter().filter_map(of_note).collect::<Vec<_>>()))
    }

    /// A copy with new holes, which stand for the old ones after the operation `how`.
    pub(crate) fn with_other_holes(&self, how: impl Encode) -> Self {
        let other = |(offset, hole): (usize, &Arc<Hole>)| {
            let range = offset..offset + TEXT_HOLE.len_utf8();
            let hole = Hole { identity: Identity::of((hole.identity, &how)), ..Hole::clone(hole) };
            (range.clone(), Self::of_hole(hole.into(), self.outward(Span::new(range.start, range.end))))
        };
        self.replaced(&self.holes().map(other).collect::<Vec<_>>())
    }

    pub(crate) fn replaced(&self, edits: &[(Range<usize>, Self)]) -> Self {
        self.edited(edits, |note| matches!(note, Note::Hole(_)))
    }

    /// The text with each hole written as `${expression}`.
    pub(crate) fn shown(&self) -> String {
        let mut shown = String::new();
        let mut done = 0;
        for (offset, hole) in self.holes() {
            shown.extend([&self.as_str()[done..offset], "${", &hole.expression, "}"]);
            done = offset + TEXT_HOLE.len_utf8();
        }
        shown + &self.as_str()[done..]
    }

    /// Terraform keeps every string in Unicode's composed form.
    #[cfg(feature = "hcl-and-markdown")]
    pub(crate) fn composed(self) -> Self {
        use unicode_normalization::{UnicodeNormalization, is_nfc};
        use unicode_segmentation::UnicodeSegmentation;

        if self.as_str().is_ascii() || is_nfc(self.as_str()) {
            return self;
        }
        let mut composed = Self::default();
        for (at, cluster) in self.as_str().grapheme_indices(true) {
            let range = at..at + cluster.len();
            if is_nfc(cluster) || cluster.contains(TEXT_HOLE) {
                composed.append(&self, range);
            } else {
                composed.push(&cluster.nfc().collect::<String>(), self.origin_of(range, Notation::Verbatim));
            }
        }
        composed
    }

    #[cfg(not(feature = "hcl-and-markdown"))]
    pub(crate) fn composed(self) -> Self {
        self
    }
}

/// The offset at which each character starts, as a reader would count them.
pub(crate) fn clusters(text: &str) -> Option<Vec<usize>> {
    #[cfg(feature = "hcl-and-markdown")]
    return Some(
        unicode_segmentation::UnicodeSegmentation::grapheme_indices(text, true)
            .map(|cluster| cluster.0)
            .collect(),
    );
    #[cfg(not(feature = "hcl-and-markdown"))]
    (text.is_ascii() && !text.contains("\r\n")).then(|| (0..text.len()).collect())
}
