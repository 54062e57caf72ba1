//! A compiled pattern for an action, a URN, a principal, or a value under a string operator.

use std::borrow::Cow;

use super::context::{Context, Variables};
use super::unit::{Reach, Unit, fits};
use crate::ast::{Piece, Text, pieces};
use crate::symbolic::Identity;
use crate::text::is_hole;

/// The same letter in the other case, if converting it back gives the original.
fn other_case(c: char) -> Option<char> {
    let flip = |c: char| {
        let flipped: String =
            if c.is_lowercase() { c.to_uppercase().collect() } else { c.to_lowercase().collect() };
        flipped.parse().ok().filter(|&other: &char| other != c)
    };
    if c.is_ascii() {
        return c.is_ascii_alphabetic().then_some((c as u8 ^ 0x20).into());
    }
    flip(c).filter(|&other| flip(other) == Some(c))
}

/// Says how a piece of text is compiled to units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::access) struct Style {
    pub(in crate::access) ignores_case: bool,
    /// `None` if `*` and `?` stand for themselves.
    pub(in crate::access) wildcards: Option<Reach>,
}

impl Style {
    pub(in crate::access) const PLAIN: Self = Self { ignores_case: false, wildcards: None };
    pub(in crate::access) const PART: Self = Self { wildcards: Some(Reach::Part), ..Self::PLAIN };
    pub(in crate::access) const WHOLE: Self = Self { wildcards: Some(Reach::Whole), ..Self::PLAIN };

    pub(in crate::access) const fn in_any_case(self) -> Self {
        Self { ignores_case: true, ..self }
    }

    fn literal(self, c: char) -> Unit {
        self.ignores_case
            .then(|| other_case(c))
            .flatten()
            .map_or(Unit::Exact(c), |other| Unit::Either([c, other]))
    }
}

/// A variable or a hole, which comes before the unit at index `at`. No request has a value for a hole, so a hole's
/// default is its example text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::access) struct Slot {
    at: usize,
    pub(in crate::access) key: String,
    pub(in crate::access) written_key: String,
    default: Option<String>,
    style: Style,
}

impl Slot {
    fn of_hole(at: usize, identity: Identity, default: Option<String>) -> Self {
        Self {
            at,
            key: Context::hole_key(identity),
            written_key: String::new(),
            default,
            style: Style::WHOLE,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::access) struct Glob {
    pub(in crate::access) units: Vec<Unit>,
    /// A glob can be matched only after its slots are filled.
    pub(in crate::access) slots: Vec<Slot>,
}

impl Glob {
    pub(in crate::access) fn of(text: &str, style: Style) -> Self {
        Self::default().then(text, style)
    }

    /// A name in which only the wildcards of the last part can match a colon.
    pub(in crate::access) fn in_parts(text: &str, ignores_case: bool) -> Self {
        let (head, last) = text.split_at(text.rfind(':').unwrap_or(0));
        Self::of(head, Style { ignores_case, ..Style::PART })
            .then(last, Style { ignores_case, ..Style::WHOLE })
    }

    pub(in crate::access) fn then(mut self, text: &str, style: Style) -> Self {
        self.units.extend(text.chars().map(|c| match (c, style.wildcards) {
            ('*', Some(reach)) => Unit::Any(reach),
            ('?', Some(reach)) => Unit::One(reach),
            _ => style.literal(c),
        }));
        self
    }

    pub(in crate::access) fn then_with_variables(self, text: Text<'_>, style: Style) -> Self {
        pieces(text).fold(self, |mut glob, piece| match piece {
            Piece::Literal(text) | Piece::Malformed(text) => glob.then(text.as_str(), style),
            Piece::Escaped(text) => glob.then(text.as_str(), Style::PLAIN),
            Piece::Variable(variable) => {
                let written_key = variable.key().text().as_str();
                let default = variable.default().map(Cow::into_owned);
                let at = glob.units.len();
                let key = Context::key(written_key);
                glob.slots.push(Slot { at, key, written_key: written_key.into(), default, style });
                glob
            }
        })
    }

    /// Replaces each hole's character with a slot. If `last` is given, adds one more slot at the end.
    pub(in crate::access) fn with_holes(
        self,
        mut holes: impl Iterator<Item = (Identity, Option<String>)>,
        last: Option<Identity>,
    ) -> Self {
        let mut glob = Self::default();
        let mut variables = self.slots.into_iter().peekable();
        for (index, unit) in self.units.into_iter().map(Some).chain([None]).enumerate() {
            while let Some(slot) = variables.next_if(|slot| slot.at == index) {
                glob.slots.push(Slot { at: glob.units.len(), ..slot });
            }
            match matches!(unit, Some(Unit::Exact(c)) if is_hole(c)).then(|| holes.next()).flatten() {
                Some((identity, filling)) => {
                    glob.slots.push(Slot::of_hole(glob.units.len(), identity, filling))
                }
                None => glob.units.extend(unit),
            }
        }
        glob.slots
            .extend(last.map(|identity| Slot::of_hole(glob.units.len(), identity, Some(String::new()))));
        glob
    }

    pub(in crate::access) fn has_holes(&self) -> bool {
        self.slots.iter().any(|slot| Context::is_hole(&slot.key))
    }

    pub(in crate::access) fn may_be_a_lone_star(&self) -> bool {
        self.has_holes() && self.units.iter().all(|unit| matches!(unit, Unit::Any(_)))
    }

    /// A quick test of whether this glob matches all that `narrow` matches, for all values of their holes. It may
    /// wrongly say no.
    pub(in crate::access) fn covers_with_holes(&self, narrow: &Self) -> bool {
        let opaque = |glob: &Self| {
            glob.with_slots(|slot, units| {
                Context::is_hole(&slot.key).then(|| units.push(Unit::opaque(&slot.key)))
            })
        };
        narrow.has_holes()
            && opaque(self).zip(opaque(narrow)).is_some_and(|(wide, narrow)| wide.covers(&narrow))
    }

    /// Turns a pattern for lowercase service names into a pattern for the actions of those services.
    pub(in crate::access) fn as_service(&self) -> Self {
        let in_part = |&unit: &Unit| match unit {
            Unit::Exact(c) if c.is_lowercase() => Style::PLAIN.in_any_case().literal(c),
            Unit::One(_) => Unit::One(Reach::Part),
            Unit::Any(_) => Unit::Any(Reach::Part),
            other => other,
        };
        Self { units: self.widened().units.iter().map(in_part).collect(), slots: Vec::new() }
            .then(":*", Style::WHOLE)
    }

    /// Replaces each variable with its value, or returns `None` if one has no value. A value never acts as a
    /// wildcard.
    #[inline]
    pub(in crate::access) fn filled(&self, variables: &Variables) -> Option<Cow<'_, Self>> {
        if self.slots.is_empty() {
            return Some(Cow::Borrowed(self));
        }
        let filled = self.with_slots(|slot, units| {
            let value = variables.single(&slot.key).or(slot.default.as_deref())?;
            units.extend(value.chars().map(|c| slot.style.literal(c)));
            (slot.style.wildcards != Some(Reach::Part) || !value.contains(':')).then_some(())
        });
        filled.map(Cow::Owned)
    }

    /// A pattern that matches everything this one could match, whatever values its variables take.
    pub(in crate::access) fn widened(&self) -> Self {
        let any = |slot: &Slot| Unit::Any(slot.style.wildcards.unwrap_or(Reach::Whole));
        self.with_slots(|slot, units| Some(()).inspect(|()| units.push(any(slot)))).unwrap_or_default()
    }

    fn with_slots(&self, fill: impl Fn(&Slot, &mut Vec<Unit>) -> Option<()>) -> Option<Self> {
        let mut units = Vec::with_capacity(self.units.len() + 32);
        let mut done = 0;
        for slot in &self.slots {
            units.extend(&self.units[done..slot.at]);
            fill(slot, &mut units)?;
            done = slot.at;
        }
        units.extend(&self.units[done..]);
        Some(Self { units, slots: Vec::new() })
    }

    #[inline]
    pub(in crate::access) fn matches(&self, text: &str) -> bool {
        fits(|at| self.units.get(at).copied(), text.chars(), || true)
    }

    /// A quick test of whether this glob matches all that `narrow` matches. It may wrongly say no.
    pub(in crate::access) fn covers(&self, narrow: &Self) -> bool {
        fits(|at| self.units.get(at).copied(), narrow.units.iter().copied(), || true)
    }

    /// False only if the two begin or end differently.
    pub(in crate::access) fn may_overlap(&self, other: &Self) -> bool {
        let agrees = |(ours, theirs): (&Unit, &Unit)| {
            let both = ours.characters().filter(|_| theirs.characters().is_some())?;
            Some(both.into_iter().any(|c| theirs.takes(c)))
        };
        self.units.iter().zip(&other.units).map_while(agrees).all(|agrees| agrees)
            && self.units.iter().rev().zip(other.units.iter().rev()).map_while(agrees).all(|agrees| agrees)
    }

    /// A text that the glob matches. `star` gives the text for each `*`, from the number of colons before it and
    /// whether it is a whole part.
    pub(in crate::access) fn example<'f>(&self, star: impl Fn(usize, bool) -> &'f str) -> String {
        let mut text = String::new();
        let mut colons = 0;
        for (index, unit) in self.units.iter().enumerate() {
            let ends_its_part = self.units.get(index + 1).is_none_or(|&next| next == Unit::Exact(':'));
            match unit.characters() {
                Some([c, _]) => text.push(c),
                None if matches!(unit, Unit::One(_)) => text.push('1'),
                None => text += star(colons, ends_its_part && (text.is_empty() || text.ends_with(':'))),
            }
            colons += usize::from(*unit == Unit::Exact(':'));
        }
        text
    }
}
