//! Values that may be unknown in any part, may be sensitive, and know where they are written.

mod collection;
mod json;
mod number;
mod types;

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

pub(crate) use collection::{List, Map, Sequence};
pub(crate) use number::Number;
pub(crate) use types::{Field, Type};

use crate::symbolic::{Hole, Identity, Text};
use crate::text::{Notation, Span, TEXT_HOLE};

#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub(crate) data: Data,
    pub(crate) place: Span,
    /// If this is a literal that a fix can replace as a whole, the notation in which its file writes JSON.
    pub(crate) notation: Option<Notation>,
    /// This mark and the next pass to every value that is taken out of this one or computed from it.
    pub(crate) is_sensitive: bool,
    pub(crate) is_frozen: bool,
    /// If set, this item stands for one item for each item of that hole.
    pub(crate) repeats: Option<Identity>,
}

#[derive(Clone, Debug)]
pub(crate) enum Data {
    Null,
    Bool(bool),
    Number(Rc<Number>),
    Text(Rc<Text>),
    List(Rc<List>),
    Map(Rc<Map>),
    Hole(Arc<Hole>),
}

/// Why an operation has no result. The evaluator makes a hole of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// An operand is a hole.
    Unknown,
    /// Terraform would refuse it.
    Refused,
    /// Terraform has a result, but this evaluator cannot compute it with certainty.
    Unsupported,
    TooLarge,
    /// The name of a function that is not evaluated.
    Unlisted(Arc<str>),
    Unreadable(Arc<str>),
}

pub(crate) type Computed<T = Value> = Result<T, Stop>;

/// The limit for the size of a value, in items and pieces of text. The next constant limits its depth.
pub(crate) const HEAVIEST: usize = 1 << 18;
pub(crate) const DEEPEST: usize = 100;

impl Data {
    pub(crate) fn at(self, place: Span) -> Value {
        Value { data: self, place, notation: None, is_sensitive: false, is_frozen: false, repeats: None }
    }
}

impl From<Text> for Data {
    fn from(text: Text) -> Self {
        Self::Text(text.composed().into())
    }
}

impl From<Number> for Data {
    fn from(number: Number) -> Self {
        Self::Number(number.into())
    }
}

impl From<Hole> for Data {
    fn from(hole: Hole) -> Self {
        Self::Hole(hole.into())
    }
}

impl Value {
    /// A computed string, which is attributed to `place` but is not written there.
    pub(crate) fn made(text: &str, place: Span) -> Self {
        Data::from(Text::made(text, place)).at(place)
    }

    /// Adds the marks of `source`.
    pub(crate) fn marked_as(mut self, source: &Self) -> Self {
        self.is_sensitive |= source.is_sensitive;
        self.is_frozen |= source.is_frozen;
        self
    }

    pub(crate) fn frozen(self) -> Self {
        Self { is_frozen: true, ..self }
    }

    /// Marks a value whose type matters, so that a fix may edit only the inside of a string.
    pub(crate) fn with_fixed_type(self) -> Self {
        if matches!(self.data, Data::Text(_)) { Self { notation: None, ..self } } else { self.frozen() }
    }

    pub(crate) fn is_null(&self) -> bool {
        matches!(self.data, Data::Null)
    }

    /// Null, or without characters, items or members.
    pub(crate) fn is_empty(&self) -> bool {
        match &self.data {
            Data::Null => true,
            Data::Text(text) => text.len() == 0,
            Data::List(list) => list.items.is_empty(),
            Data::Map(map) => map.members.is_empty() && map.unknown.is_empty(),
            _ => false,
        }
    }

    pub(crate) fn weight(&self) -> usize {
        match &self.data {
            Data::Text(text) => 1 + text.len() / 32 + text.origins().len() + text.notes().len(),
            Data::List(list) => list.summary.weight,
            Data::Map(map) => map.summary.weight,
            _ => 1,
        }
    }

    pub(crate) fn depth(&self) -> usize {
        self.summary().map_or(0, |summary| summary.depth)
    }

    /// The most informative hole in the value: one that Terraform would refuse, or else the first.
    pub(crate) fn hole(&self) -> Option<&Arc<Hole>> {
        match &self.data {
            Data::Hole(hole) => Some(hole),
            Data::Text(text) => {
                text.holes().map(|(_, hole)| hole).min_by_key(|hole| !hole.cause.is_refusal())
            }
            _ => self.summary()?.hole.as_ref(),
        }
    }

    /// A hole, or a string that is nothing but one.
    pub(crate) fn is_only_a_hole(&self) -> bool {
        match &self.data {
            Data::Text(text) => !text.is_known() && text.as_str().chars().all(|c| c == TEXT_HOLE),
            data => matches!(data, Data::Hole(_)),
        }
    }

    /// Whether this is the ID of an object.
    pub(crate) fn is_id(&self) -> bool {
        self.is_only_a_hole() && self.hole().is_some_and(|hole| hole.is_id())
    }

    pub(crate) fn is_refused(&self) -> bool {
        self.hole().is_some_and(|hole| hole.cause.is_refusal())
    }

    pub(crate) fn has_secret(&self) -> bool {
        self.is_sensitive || self.summary().is_some_and(|summary| summary.has_secret)
    }

    pub(crate) fn identity(&self) -> Identity {
        match &self.data {
            Data::Null => Identity::of(()),
            Data::Bool(value) => Identity::of(("bool", value)),
            Data::Number(number) => Identity::of(("number", number)),
            Data::Text(text) => match text.holes().next() {
                Some((0, hole)) if text.as_str().chars().nth(1).is_none() => hole.identity,
                _ => text.identity(),
            },
            Data::List(list) => list.identity(),
            Data::Map(map) => map.identity(),
            Data::Hole(hole) => hole.identity,
        }
    }

    /// Compares as `==` does, without any conversion.
    pub(crate) fn equals(&self, other: &Self) -> Computed<bool> {
        // A collection, or a string with some text, is neither null nor empty whatever its holes are.
        let is_something = |value: &Self| match &value.data {
            _ if value.is_id() => true,
            Data::Text(text) => text.as_str().chars().any(|c| c != TEXT_HOLE),
            data => matches!(data, Data::List(_) | Data::Map(_)),
        };
        let is_nothing =
            |value: &Self| value.is_null() || matches!(&value.data, Data::Text(text) if text.len() == 0);
        let differ = |one: &Self, other: &Self| is_something(one) && !one.is_refused() && is_nothing(other);
        Ok(!differ(self, other)
            && !differ(other, self)
            && self.known()?.identity() == other.known()?.identity())
    }

    /// Returns the value if it contains no hole.
    pub(crate) fn known(&self) -> Computed<&Self> {
        if self.hole().is_some() { Err(Stop::Unknown) } else { Ok(self) }
    }

    /// The reason to give when a conversion of this value fails.
    pub(crate) fn misfit(&self) -> Stop {
        if matches!(self.data, Data::Hole(_)) { Stop::Unknown } else { Stop::Refused }
    }

    /// Converts the value to a string, which may have holes.
    pub(crate) fn text(&self) -> Computed<Cow<'_, Text>> {
        Ok(Cow::Owned(match &self.data {
            Data::Text(text) => return Ok(Cow::Borrowed(text)),
            Data::Bool(value) => Text::made(&value.to_string(), self.place),
            Data::Number(number) => Text::made(&number.to_string(), self.place),
            Data::Hole(hole) if !hole.is_collection => Text::of_hole(hole.clone(), self.place),
            _ => return Err(Stop::Refused),
        }))
    }

    pub(crate) fn string(&self) -> Computed<String> {
        Ok(self.known()?.text()?.as_str().into())
    }

    pub(crate) fn number(&self) -> Computed<Number> {
        match &self.known()?.data {
            Data::Number(number) => Ok(**number),
            Data::Text(text) => Number::parse(text.as_str()).ok_or_else(|| {
                let may_be_one = text.as_str().parse::<f64>().is_ok() || text.as_str().contains(['p', 'P']);
                if may_be_one { Stop::Unsupported } else { Stop::Refused }
            }),
            _ => Err(Stop::Refused),
        }
    }

    pub(crate) fn boolean(&self) -> Computed<bool> {
        match &self.known()?.data {
            Data::Bool(value) => Ok(*value),
            Data::Text(text) if matches!(text.as_str(), "true" | "1") => Ok(true),
            Data::Text(text) if matches!(text.as_str(), "false" | "0") => Ok(false),
            _ => Err(Stop::Refused),
        }
    }

    /// Appends the value to `text`, as a string.
    pub(crate) fn write_to(&self, text: &mut Text) -> Computed<()> {
        let own = self.text()?;
        text.append_as(&own, 0..own.len(), |origin| origin.frozen_if(self.is_frozen));
        let weight = text.len() / 32 + text.origins().len();
        if weight > HEAVIEST { Err(Stop::TooLarge) } else { Ok(()) }
    }
}
