//! The pattern engine. It decides whether a sequence of units matches a text, or everything that another sequence
//! matches.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

/// What a wildcard can stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::access) enum Reach {
    /// Any character but a colon, so that a name is matched part by part.
    Part,
    Whole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::access) enum Unit {
    Exact(char),
    /// A letter in either case.
    Either([char; 2]),
    One(Reach),
    Any(Reach),
    /// A variable or a hole, identified by a hash of its name. It is any text, but the same text wherever it occurs.
    Opaque([u32; 2]),
}

impl Unit {
    pub(super) fn opaque(name: &str) -> Self {
        let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(name);
        Self::Opaque([hash as u32, (hash >> 32) as u32])
    }

    /// The unit for a character of a pattern in which `*` and `?` match any character.
    #[inline]
    pub(super) fn written(c: char) -> Self {
        match c {
            '?' => Self::One(Reach::Whole),
            '*' => Self::Any(Reach::Whole),
            _ => Self::Exact(c),
        }
    }

    #[inline]
    pub(in crate::access) fn takes(self, c: char) -> bool {
        match self {
            Self::Exact(own) => own == c,
            Self::Either([own, other]) => own == c || other == c,
            Self::One(reach) | Self::Any(reach) => reach == Reach::Whole || c != ':',
            Self::Opaque(_) => false,
        }
    }

    /// The characters that the unit matches, unless it is a wildcard.
    #[inline]
    pub(in crate::access) fn characters(self) -> Option<[char; 2]> {
        match self {
            Self::Exact(c) => Some([c, c]),
            Self::Either(both) => Some(both),
            Self::One(_) | Self::Any(_) | Self::Opaque(_) => None,
        }
    }
}

/// What a pattern is matched against: the characters of a text, or the units of another pattern.
pub(super) trait Subject: Copy {
    const IS_PATTERN: bool;

    fn is_taken_by(self, unit: Unit) -> bool;
}

impl Subject for char {
    const IS_PATTERN: bool = false;

    #[inline]
    fn is_taken_by(self, unit: Unit) -> bool {
        unit.takes(self)
    }
}

impl Subject for Unit {
    const IS_PATTERN: bool = true;

    #[inline]
    fn is_taken_by(self, unit: Unit) -> bool {
        match (unit, self) {
            (_, Self::Exact(c)) => unit.takes(c),
            (_, Self::Either([c, other])) => unit.takes(c) && unit.takes(other),
            (Self::Any(reach), Self::Any(narrower) | Self::One(narrower))
            | (Self::One(reach), Self::One(narrower)) => reach == Reach::Whole || narrower == Reach::Part,
            (_, Self::Opaque(_)) => unit == self || unit == Self::Any(Reach::Whole),
            _ => false,
        }
    }
}

/// Whether the units that `wide` returns by index match all of `subject`. The time is at most the product of the two
/// lengths. Returns false as soon as `may_go_on` does.
///
/// Between two stars the leftmost match is always the best, so only the latest star is tried again.
#[inline]
pub(super) fn fits<T: Subject>(
    wide: impl Fn(usize) -> Option<Unit>,
    mut subject: impl Iterator<Item = T> + Clone,
    may_go_on: impl Fn() -> bool,
) -> bool {
    let mut at = 0;
    let mut retry = None;
    while may_go_on() {
        let mut unit = wide(at);
        // A run of wildcards with a `*` means "at least as many characters as it has `?`", in any order.
        if let Some(Unit::One(reach) | Unit::Any(reach)) = unit.filter(|_| T::IS_PATTERN) {
            let one = Unit::One(reach);
            let star = Unit::Any(reach);
            let run =
                (at..).map_while(|index| wide(index).filter(|&wildcard| wildcard == one || wildcard == star));
            let (length, ones) = run
                .fold((0, 0), |(length, ones), wildcard| (length + 1, ones + usize::from(wildcard == one)));
            if ones > 0 && ones < length {
                let mut characters = subject
                    .by_ref()
                    .take_while(|item| item.is_taken_by(star))
                    .filter(|item| item.is_taken_by(one));
                if characters.nth(ones - 1).is_none() {
                    return false;
                }
                at = at + length - 1;
                unit = Some(star);
            }
        }
        match unit {
            Some(Unit::Any(Reach::Whole)) if wide(at + 1).is_none() => return true,
            Some(star @ Unit::Any(_)) => retry = Some((star, at, subject.clone())),
            unit => match (unit, subject.next()) {
                (unit, None) => return unit.is_none(),
                (Some(unit), Some(item)) if item.is_taken_by(unit) => {}
                _ => {
                    let Some((star, place, rest)) = &mut retry else { return false };
                    if !rest.next().is_some_and(|item| item.is_taken_by(*star)) {
                        return false;
                    }
                    at = *place;
                    subject = rest.clone();
                }
            },
        }
        at += 1;
    }
    false
}
