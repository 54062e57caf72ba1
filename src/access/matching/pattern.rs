//! Actions and resources with summaries that rule out nearly every pair before the pattern engine runs.

use super::written::{covers_exactly, covers_ignoring_case};
use crate::access::budget::Budget;
use crate::ast::{Resource, Text};
use crate::text::Span;

/// An action or a resource, ready to be compared with many others.
pub(crate) struct Pattern<'p> {
    pub(crate) text: &'p str,
    pub(crate) span: Span,
    shape: Shape,
    /// The first bytes of the whole and of its last part, and which of them come before any wildcard.
    /// Comparing these rules out nearly every pair.
    heads: [u64; 2],
    literal_heads: [u64; 2],
    /// Whether the text has a wildcard or a variable.
    pub(crate) has_wildcard: bool,
    pub(crate) is_everything: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Action,
    /// A case-sensitive string: an agency, or a bucket and its objects.
    Name,
    /// A URN, with the offset of each part after the first.
    Urn([u32; 4]),
}

impl<'p> Pattern<'p> {
    #[inline(always)]
    pub(crate) fn action(text: Text<'p>) -> Self {
        let second_colon = text.scan().second(|bytes| bytes.is(b':'));
        let mut pattern = Self::new(text, second_colon.map_or(0, |colon| colon + 1), Shape::Action);
        // The service and the operation are never empty.
        let covers_all =
            |action| action == "*" || covers_ignoring_case(action, "?*:*:?*", &Budget::default());
        pattern.is_everything = pattern.literal_heads == [0, 0] && covers_all(pattern.text);
        pattern
    }

    #[inline(always)]
    pub(crate) fn resource(resource: Resource<'p>) -> Self {
        let text = resource.text();
        let Some([_, rest @ ..]) = resource.urn_parts() else {
            return Self {
                is_everything: text == "*"
                    || resource.bucket().is_some_and(|name| name == "*") && resource.object_key().is_none(),
                ..Self::new(text, 0, Shape::Name)
            };
        };
        let mut pattern = Self::new(text, rest[3].start, Shape::Urn(rest.map(|part| part.start as u32)));
        let is_stars = |part: &&str| !part.is_empty() && part.bytes().all(|byte| byte == b'*');
        pattern.is_everything = pattern.literal_heads == [0, 0]
            && pattern.parts().is_some_and(|parts| parts.iter().all(is_stars));
        pattern
    }

    #[inline(always)]
    fn new(text: Text<'p>, last_part: usize, shape: Shape) -> Self {
        let scan = text.scan();
        let length = text.as_str().len();
        let special_from = |start| {
            scan.find(start, |bytes| bytes.is(b'*') | bytes.is(b'?') | bytes.is(b'$')).unwrap_or(length)
        };
        let first_bytes = |count: usize| u64::MAX.checked_shr(64 - 8 * count.min(8) as u32).unwrap_or(0);
        let head = |start| scan.word(start) | u64::from_le_bytes([0x20; 8]);
        let first_special = special_from(0);
        let in_last_part = if first_special >= last_part { first_special } else { special_from(last_part) };
        Self {
            text: text.as_str(),
            span: text.span(),
            shape,
            heads: [head(0), head(last_part)],
            literal_heads: [first_bytes(first_special), first_bytes(in_last_part - last_part)],
            has_wildcard: first_special < length,
            is_everything: false,
        }
    }

    /// The first four bytes, without regard to case.
    #[inline]
    pub(crate) fn start(&self) -> u32 {
        self.heads[0] as u32
    }

    /// One bit for the service that an action starts with, or all bits if it could be several.
    #[inline]
    pub(crate) fn services(&self) -> u64 {
        self.bits_of_head(0)
    }

    /// Like `services`, but for the verb that starts the operation.
    #[inline]
    pub(crate) fn verbs(&self) -> u64 {
        self.bits_of_head(1)
    }

    #[inline]
    fn bits_of_head(&self, index: usize) -> u64 {
        const THREE_BYTES: u64 = 0xFF_FFFF;
        let bit = (self.heads[index] & THREE_BYTES).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 58;
        if self.literal_heads[index] >= THREE_BYTES { 1 << bit } else { u64::MAX }
    }

    /// The parts of a URN.
    pub(crate) fn parts(&self) -> Option<[&'p str; 5]> {
        let Shape::Urn(starts) = self.shape else { return None };
        let [region, account, resource_type, path] = starts.map(|start| start as usize);
        let text = self.text;
        Some([
            &text[..region - 1],
            &text[region..account - 1],
            &text[account..resource_type - 1],
            &text[resource_type..path - 1],
            &text[path..],
        ])
    }

    /// Whether both are the same string, ignoring case where case is known not to matter.
    #[inline]
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        (self.text.len() == other.text.len()) & self.has_heads_of(other) && self.is_same_in_full(other)
    }

    fn is_same_in_full(&self, other: &Self) -> bool {
        let case_counts_from = match self.shape {
            Shape::Action => self.text.len(),
            Shape::Name => 0,
            Shape::Urn([region, ..]) => region as usize,
        };
        self.text.eq_ignore_ascii_case(other.text)
            && self.text[case_counts_from..] == other.text[case_counts_from..]
    }

    /// Whether everything that `other` matches is matched by this.
    #[inline]
    pub(crate) fn covers(&self, other: &Self, budget: &Budget) -> bool {
        self.has_heads_of(other) && self.covers_in_full(other, budget)
    }

    #[inline]
    fn has_heads_of(&self, other: &Self) -> bool {
        let difference = |index: usize| (self.heads[index] ^ other.heads[index]) & self.literal_heads[index];
        difference(0) | difference(1) == 0
    }

    fn covers_in_full(&self, other: &Self, budget: &Budget) -> bool {
        if self.is_everything || other.is_everything {
            // Only a lone `*` includes a request without a resource.
            return self.is_everything && (self.parts().is_none() || other.text != "*");
        }
        if !self.has_wildcard {
            return self.text.len() == other.text.len()
                && budget.spend(self.text.len())
                && self.is_same(other);
        }
        // If both actions have two colons, no wildcard can match a colon. URNs are compared part by part, which is
        // valid whether or not a `*` can span a colon.
        match self.parts().zip(other.parts()) {
            None if self.shape == Shape::Action => covers_ignoring_case(self.text, other.text, budget),
            None => self.shape == other.shape && covers_exactly(self.text, other.text, budget),
            Some(([wide_service, wide @ ..], [service, narrow @ ..])) => {
                wide.iter().zip(narrow).rev().all(|(wide, narrow)| covers_exactly(wide, narrow, budget))
                    && (wide_service.eq_ignore_ascii_case(service)
                        || covers_exactly(wide_service, service, budget))
            }
        }
    }
}
