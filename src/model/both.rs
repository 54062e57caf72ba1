//! The old and the new version of something.

use std::ops::{Index, IndexMut};

use crate::symbolic::Encode;

/// The state before a change or the state after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    /// The state before the change.
    Old,
    /// The state after the change.
    New,
}

/// One value for each [`Side`] of a change.
///
/// ```
/// use hwpolicy::review::{Both, Side};
///
/// let lengths = Both { old: "get", new: "delete" }.map(str::len);
/// assert_eq!(lengths[Side::New], 6);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Both<T> {
    /// The value before the change.
    pub old: T,
    /// The value after the change.
    pub new: T,
}

impl Side {
    /// Both sides, in the order in which the citations of a changed policy number them.
    pub const BOTH: [Self; 2] = [Self::Old, Self::New];

    pub(crate) fn other(self) -> Self {
        if self == Self::Old { Self::New } else { Self::Old }
    }
}

impl<T> Both<T> {
    /// Makes the old value, and then the new value.
    pub fn from_fn(mut make: impl FnMut(Side) -> T) -> Self {
        Self { old: make(Side::Old), new: make(Side::New) }
    }

    /// Converts the old value, and then the new value.
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Both<U> {
        Both { old: convert(self.old), new: convert(self.new) }
    }

    /// Borrows both values.
    pub fn as_ref(&self) -> Both<&T> {
        Both { old: &self.old, new: &self.new }
    }

    /// Returns the old value, and then the new value.
    pub fn iter(&self) -> std::array::IntoIter<&T, 2> {
        self.as_ref().into_iter()
    }

    pub(crate) fn as_mut(&mut self) -> Both<&mut T> {
        Both { old: &mut self.old, new: &mut self.new }
    }

    pub(crate) fn by_side(&self) -> impl Iterator<Item = (Side, &T)> {
        Side::BOTH.into_iter().zip(self.iter())
    }

    pub(crate) fn differ(&self) -> bool
    where
        T: PartialEq,
    {
        self.old != self.new
    }
}

impl<T> Both<Option<T>> {
    /// The new version, or the old version if the change removes it.
    pub(crate) fn latest(&self) -> Option<&T> {
        self.new.as_ref().or(self.old.as_ref())
    }
}

impl<T> IntoIterator for Both<T> {
    type Item = T;
    type IntoIter = std::array::IntoIter<T, 2>;

    fn into_iter(self) -> Self::IntoIter {
        [self.old, self.new].into_iter()
    }
}

impl<T> Index<Side> for Both<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        if side == Side::Old { &self.old } else { &self.new }
    }
}

impl<T> IndexMut<Side> for Both<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        if side == Side::Old { &mut self.old } else { &mut self.new }
    }
}

impl<T: Encode> Encode for Both<T> {
    fn encode(&self, bytes: &mut Vec<u8>) {
        [&self.old, &self.new].encode(bytes);
    }
}
