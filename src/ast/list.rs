use std::fmt;
use std::ops::Range;

use super::Policy;
use super::nodes::{ListNode, ScopeNode};
use crate::text::Span;

type ItemReader<'p, T> = fn(&'p Policy<'p>, usize) -> T;

/// The items of one member, in the order written. A lone value is a list of one.
pub struct List<'p, T> {
    policy: &'p Policy<'p>,
    node: &'p ListNode,
    item: ItemReader<'p, T>,
}

impl<'p, T> List<'p, T> {
    #[inline]
    pub(super) fn new(policy: &'p Policy<'p>, node: &'p ListNode, item: ItemReader<'p, T>) -> Self {
        Self { policy, node, item }
    }

    /// Returns the range of the member's key, such as `"Action"`.
    pub fn key_span(self) -> Span {
        self.node.key
    }

    /// Returns the range of the member's value, with its brackets.
    pub fn span(self) -> Span {
        self.node.value
    }

    /// Returns the number of items.
    #[inline]
    pub fn len(self) -> usize {
        self.node.items().len()
    }

    /// Returns whether the list has no items.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// Returns the item at `index`.
    #[inline]
    pub fn get(self, index: usize) -> Option<T> {
        (index < self.len()).then(|| self.at(index))
    }

    #[inline]
    pub(crate) fn at(self, index: usize) -> T {
        (self.item)(self.policy, self.node.items().start + index)
    }

    pub(crate) fn is_in(self, policy: &Policy<'_>) -> bool {
        self.policy.source() == policy.source()
    }

    /// Returns an iterator over the items.
    #[inline]
    pub fn iter(self) -> ListIter<'p, T> {
        ListIter { list: self, indices: self.node.items() }
    }
}

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<'_, T> {}

impl<T: PartialEq> PartialEq for List<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<T: Eq> Eq for List<'_, T> {}

impl<T: fmt::Debug> fmt::Debug for List<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {:?} ", self.key_span(), self.span())?;
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<'p, T> IntoIterator for List<'p, T> {
    type Item = T;
    type IntoIter = ListIter<'p, T>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// The iterator over a [`List`].
#[derive(Clone, Debug)]
pub struct ListIter<'p, T> {
    list: List<'p, T>,
    indices: Range<usize>,
}

impl<T> Iterator for ListIter<'_, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.indices.next().map(|index| (self.list.item)(self.list.policy, index))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<T> ExactSizeIterator for ListIter<'_, T> {}

/// An element or its `Not` form. It is an enum so that no caller can read `NotAction` as `Action`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope<T> {
    /// `Action`, `Resource` or `Principal`, which covers the listed items.
    Only(T),
    /// `NotAction`, `NotResource` or `NotPrincipal`, which covers everything but the listed items.
    AllExcept(T),
}

impl<T> Scope<T> {
    #[inline]
    pub(super) fn new(node: &ScopeNode, listed: T) -> Self {
        if node.negated { Self::AllExcept(listed) } else { Self::Only(listed) }
    }

    #[inline]
    pub(crate) fn map<U>(self, convert: impl FnOnce(T) -> U) -> Scope<U> {
        match self {
            Self::Only(listed) => Scope::Only(convert(listed)),
            Self::AllExcept(listed) => Scope::AllExcept(convert(listed)),
        }
    }

    #[inline]
    pub(crate) fn listed(self) -> T {
        let (Self::Only(listed) | Self::AllExcept(listed)) = self;
        listed
    }
}
