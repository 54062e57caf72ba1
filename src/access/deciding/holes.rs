//! The unknown values in the text of a policy, and the ranges of it that a loop repeats.

use crate::ast::Policy;
use crate::symbolic::Identity;
use crate::text::Span;

/// The unknown values in a policy's text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Holes {
    /// Sorted by offset.
    pub(crate) all: Vec<PlacedHole>,
    pub(crate) repeats: Vec<Repeat>,
}

#[derive(Clone, Debug)]
pub(crate) struct PlacedHole {
    pub(crate) offset: usize,
    pub(crate) identity: Identity,
    /// The expression that is shown for the hole.
    pub(crate) expression: String,
}

/// A range of text that occurs an unknown number of times, once for each item of an unknown collection.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Repeat {
    pub(crate) span: Span,
    pub(crate) identity: Identity,
}

impl Holes {
    pub(crate) fn is_empty(&self) -> bool {
        self.all.is_empty() && self.repeats.is_empty()
    }

    pub(super) fn within(&self, span: Span) -> &[PlacedHole] {
        let count_before = |end| self.all.partition_point(|hole| hole.offset < end);
        &self.all[count_before(span.start())..count_before(span.end())]
    }

    pub(super) fn repeats_over(&self, span: Span) -> impl Iterator<Item = Repeat> {
        let overlaps =
            move |repeat: &Repeat| repeat.span.start() < span.end() && span.start() < repeat.span.end();
        self.repeats.iter().copied().filter(overlaps)
    }

    /// Identifies a range of the policy's text together with its holes.
    pub(super) fn identity(&self, policy: &Policy<'_>, span: Span) -> Identity {
        let holes: Vec<Identity> = self.within(span).iter().map(|hole| hole.identity).collect();
        let repeats: Vec<Identity> = self.repeats_over(span).map(|repeat| repeat.identity).collect();
        Identity::of((&policy.source()[span.range()], holes, repeats))
    }
}
