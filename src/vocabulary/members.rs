//! Which elements each object of a policy has.

use super::Element::{self, *};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Policy,
    Statement,
    /// An item of `Depends`.
    Dependency,
    /// The object in which Version 1.1 names agencies.
    Agencies,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct ElementSet(u16);

impl ElementSet {
    pub(crate) const NONE: Self = Self(0);

    pub(crate) const fn of(elements: &[Element]) -> Self {
        match elements {
            [] => Self::NONE,
            [first, rest @ ..] => Self::of(rest).with(*first),
        }
    }

    #[inline]
    pub(crate) const fn with(self, element: Element) -> Self {
        Self(self.0 | 1 << element as u16)
    }

    #[inline]
    pub(crate) fn has(self, element: Element) -> bool {
        self.with(element) == self
    }

    /// The elements that `other` lacks.
    #[inline]
    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(crate) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Element> {
        Element::ALL.into_iter().filter(move |&element| self.has(element))
    }
}

pub(crate) struct Members {
    pub(crate) owner: Owner,
    /// Every element that has a production here.
    pub(crate) known: ElementSet,
    /// The required elements. The `Not` form of an element satisfies the requirement too.
    pub(crate) required: ElementSet,
    /// The elements that are known, but not allowed in this kind of policy.
    pub(crate) refused: ElementSet,
    /// The elements that only some sources document for this kind.
    pub(crate) doubtful: ElementSet,
}

impl Members {
    const fn new(owner: Owner, known: &[Element], required: &[Element]) -> Self {
        let known = ElementSet::of(known);
        let required = ElementSet::of(required);
        Self { owner, known, required, refused: ElementSet::NONE, doubtful: ElementSet::NONE }
    }

    pub(super) const fn requiring(self, element: Element) -> Self {
        Self { required: self.required.with(element), ..self }
    }

    pub(super) const fn refusing(self, elements: &[Element]) -> Self {
        Self { refused: ElementSet::of(elements), ..self }
    }

    pub(super) const fn doubting(self, elements: &[Element]) -> Self {
        Self { doubtful: ElementSet::of(elements), ..self }
    }
}

pub(crate) const POLICY: Members = Members::new(Owner::Policy, &[Version, Statement], &[Version, Statement]);

pub(crate) const STATEMENT: Members = Members::new(
    Owner::Statement,
    &[Sid, Effect, Action, NotAction, Resource, NotResource, Principal, NotPrincipal, Condition],
    &[Effect, Action],
);

pub(crate) const CLASSIC_POLICY: Members =
    Members::new(Owner::Policy, &[Version, Statement, Depends], &[Version, Statement]);

pub(crate) const DEPENDENCY: Members =
    Members::new(Owner::Dependency, &[Catalog, DisplayName], &[Catalog, DisplayName]);

pub(crate) const AGENCIES: Members = Members::new(Owner::Agencies, &[Uri], &[Uri]);

pub(crate) const BUCKET_POLICY: Members =
    Members::new(Owner::Policy, &[Version, Id, Sid, Statement], &[Statement]).doubting(&[Sid]);
