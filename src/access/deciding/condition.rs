//! Evaluates one condition key under one operator.

use std::cmp::Ordering;

use jiff::Timestamp;

use super::open_rules::Judge;
use crate::access::matching::{Context, Decimal, Glob, Network, Style, Variables, boolean, instant};
use crate::ast::{BaseOperator, Clause, KeyTest, SetQualifier, Text};
use crate::diagnostic::Doubt;
use crate::symbolic::Identity;
use crate::vocabulary::ValueType;
use crate::vocabulary::bucket::{Format, NULL, bare_key};

/// A value of a type that is not text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::access) enum Point {
    Number(Decimal),
    Date(Timestamp),
    Network(Network),
}

impl Point {
    pub(in crate::access) fn parse(value_type: ValueType, text: &str) -> Option<Self> {
        match value_type {
            ValueType::Number => Decimal::parse(text).map(Self::Number),
            ValueType::Date => instant(text).map(Self::Date),
            ValueType::IpAddress => Network::parse(text).map(Self::Network),
            ValueType::String | ValueType::Boolean => None,
        }
    }

    /// An address counts as equal to every range that contains it.
    fn compare(&self, listed: &Self, judge: &Judge) -> Option<Ordering> {
        match (self, listed) {
            (Self::Number(ours), Self::Number(listed)) => Some(ours.cmp(listed)),
            (Self::Date(ours), Self::Date(listed)) => Some(ours.cmp(listed)),
            (Self::Network(ours), Self::Network(listed)) => {
                let read = |network: Network| {
                    network.unmapped().filter(|_| judge.says_yes(Doubt::MappedAddress)).unwrap_or(network)
                };
                read(*listed).has_address(read(*ours)).then_some(Ordering::Equal)
            }
            _ => None,
        }
    }
}

/// A listed value, as its operator reads it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::access) enum Operand {
    Text(Glob),
    /// The S3 format's `StringLike`, as a case-sensitive pattern and as a case-insensitive one.
    TextInOpenCase([Glob; 2]),
    /// The meaning of `false` for a bucket's `SecureTransport`: any text but `true`.
    AnyTextBut(Glob),
    /// A bucket policy's `${null}`.
    MissingOrBlank,
    Point(Point),
    /// A value that can be read only after its variables are replaced.
    PointWithVariables(Glob),
    Unreadable,
}

/// What `Null` and the related operators accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::access) struct Presence {
    missing: bool,
    blank: bool,
    filled: bool,
    /// Whether the test is written with `false`, which may negate it or have no effect.
    may_be_reversed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::access) struct Test {
    /// The key, in its normal form.
    pub(in crate::access) key: String,
    pub(in crate::access) qualifier: Option<SetQualifier>,
    pub(in crate::access) if_exists: bool,
    pub(in crate::access) is_negated: bool,
    pub(in crate::access) value_type: ValueType,
    /// The results of comparing the request's value with a listed value that count as a match.
    pub(in crate::access) orderings: &'static [Ordering],
    pub(in crate::access) operands: Vec<Operand>,
    pub(in crate::access) presence: Option<Presence>,
    /// If the test has holes, its two bounds, indexed by [`Bound`](super::Bound).
    pub(in crate::access) bounds: Option<Box<[Test; 2]>>,
}

impl Test {
    /// `format` is the format of a bucket policy.
    pub(in crate::access) fn new(clause: Clause<'_>, test: KeyTest<'_>, format: Option<Format>) -> Self {
        use BaseOperator::*;
        let operator = clause.operator();
        let written_key = test.key().text().as_str();
        let base = operator.base();
        let key = Context::key(if format.is_some() { bare_key(written_key) } else { written_key });
        let values = test.values().iter().map(|value| value.text());
        let has = |wanted: bool| values.clone().any(|value| boolean(value.as_str()) == Some(wanted));
        let accepting =
            |missing, blank, filled| Presence { missing, blank, filled, may_be_reversed: has(false) };
        let presence = match base {
            Null if !operator.is_legacy() => {
                Some(Presence { may_be_reversed: false, ..accepting(has(true), has(false), has(false)) })
            }
            Null | IsNullOrEmpty => Some(accepting(true, true, false)),
            IsNull => Some(accepting(true, false, false)),
            IsNotNull => Some(accepting(false, true, true)),
            _ => None,
        };
        Self {
            operands: values
                .filter(|_| presence.is_none())
                .map(|value| Operand::new(base, &key, value, format))
                .collect(),
            key,
            qualifier: operator.qualifier().filter(|_| presence.is_none()),
            if_exists: operator.if_exists(),
            is_negated: base.is_negated(),
            value_type: base.compares().unwrap_or(ValueType::String),
            orderings: match base {
                NumberLessThan | DateLessThan => &[Ordering::Less],
                NumberLessThanEquals | DateLessThanEquals => &[Ordering::Less, Ordering::Equal],
                NumberGreaterThan | DateGreaterThan => &[Ordering::Greater],
                NumberGreaterThanEquals | DateGreaterThanEquals => &[Ordering::Greater, Ordering::Equal],
                _ => &[Ordering::Equal],
            },
            presence,
            bounds: None,
        }
    }

    /// A test of which nothing is known. `holds` is its outcome in examples.
    pub(super) fn of_hole(identity: Identity, holds: bool) -> Self {
        let constant = |holds: bool| Self {
            key: Context::hole_key(identity),
            qualifier: None,
            if_exists: false,
            is_negated: false,
            value_type: ValueType::String,
            orderings: &[],
            operands: Vec::new(),
            presence: Some(Presence { missing: holds, blank: holds, filled: holds, may_be_reversed: false }),
            bounds: None,
        };
        Self { bounds: Some([false, true].map(constant).into()), ..constant(holds) }
    }

    /// `values` are the request's values for the key, or `None` if the request lacks the key.
    pub(in crate::access) fn holds(
        &self,
        values: Option<&[String]>,
        variables: &Variables,
        judge: &Judge,
    ) -> bool {
        use SetQualifier::*;
        let Some(values) = values.filter(|values| !values.is_empty() || self.qualifier.is_some()) else {
            return self.holds_without_its_key(judge);
        };
        if let Some(presence) = self.presence {
            return presence.read(if values == [""] { presence.blank } else { presence.filled }, judge);
        }
        let passes = |value: &String| match self.lists(value, variables, judge) {
            Some(is_listed) => is_listed != self.is_negated,
            None => self.is_negated && !judge.says_yes(Doubt::FailedVariableUnderNegation),
        };
        // A list may be read as if it had either qualifier, or as one value that matches nothing.
        let unqualified = || match values {
            [_] => Some(ForAnyValue),
            _ => [Some(ForAnyValue), Some(ForAllValues), None][usize::from(judge.way(Doubt::SeveralValues))],
        };
        match self.qualifier.or_else(unqualified) {
            Some(ForAnyValue) => values.iter().any(passes),
            Some(ForAllValues) => values.iter().all(passes),
            None => self.is_negated,
        }
    }

    fn holds_without_its_key(&self, judge: &Judge) -> bool {
        match (self.qualifier, self.if_exists, self.presence) {
            (Some(_), true, _) => judge.says_yes(Doubt::QualifierWithIfExists),
            (Some(SetQualifier::ForAllValues), ..) => judge.says_yes(Doubt::ForAllValuesOnMissingKey),
            (Some(SetQualifier::ForAnyValue), ..) => false,
            (None, true, _) => true,
            (None, false, Some(presence)) => presence.read(presence.missing, judge),
            (None, false, None) => self.operands.contains(&Operand::MissingOrBlank) != self.is_negated,
        }
    }

    /// Whether `value` matches a listed value. `None` if it matches none and a variable could not be replaced.
    pub(in crate::access) fn lists(&self, value: &str, variables: &Variables, judge: &Judge) -> Option<bool> {
        let point = Point::parse(self.value_type, value);
        let is_at = |listed: &Point| {
            point
                .as_ref()
                .and_then(|point| point.compare(listed, judge))
                .is_some_and(|ordering| self.orderings.contains(&ordering))
        };
        let matches = |operand: &Operand| {
            Some(match operand {
                Operand::Text(glob) => glob.filled(variables)?.matches(value),
                Operand::TextInOpenCase([exact, folded]) => {
                    exact.matches(value) || (folded.matches(value) && judge.says_yes(Doubt::S3StringLikeCase))
                }
                Operand::AnyTextBut(glob) => !glob.matches(value),
                Operand::MissingOrBlank => value.is_empty(),
                Operand::Point(listed) => is_at(listed),
                Operand::PointWithVariables(glob) => {
                    Point::parse(self.value_type, &glob.filled(variables)?.example(|_, _| ""))
                        .is_some_and(|listed| is_at(&listed))
                }
                Operand::Unreadable => false,
            })
        };
        let mut outcome = Some(false);
        for operand in &self.operands {
            match matches(operand) {
                Some(true) => return Some(true),
                Some(false) => {}
                None => outcome = None,
            }
        }
        outcome
    }

    /// The values that contain variables.
    pub(in crate::access) fn templates(&self) -> impl Iterator<Item = &Glob> {
        self.operands.iter().filter_map(|operand| match operand {
            Operand::Text(glob) | Operand::PointWithVariables(glob) if !glob.slots.is_empty() => Some(glob),
            _ => None,
        })
    }

    pub(in crate::access) fn has_variables(&self) -> bool {
        self.templates().next().is_some()
    }
}

impl Presence {
    pub(in crate::access) fn accepts_anything(self) -> bool {
        self.missing || self.filled
    }

    fn read(self, is_accepted: bool, judge: &Judge) -> bool {
        is_accepted != (self.may_be_reversed && judge.says_yes(Doubt::NullTestValue))
    }
}

impl Operand {
    pub(super) fn new(base: BaseOperator, key: &str, value: Text<'_>, format: Option<Format>) -> Operand {
        use BaseOperator::*;
        // A bucket policy has no variables.
        let between = |before: &str, style: Style, after: &str| {
            let start = Glob::of(before, Style::WHOLE);
            let body = if format.is_some() {
                start.then(value.as_str(), style)
            } else {
                start.then_with_variables(value, style)
            };
            body.then(after, Style::WHOLE)
        };
        let whole = |style| between("", style, "");
        let folded = Style::PLAIN.in_any_case();
        let has_variables = || !whole(Style::PLAIN).slots.is_empty();
        Operand::Text(match base {
            _ if format.is_some() && value == NULL => return Operand::MissingOrBlank,
            StringMatch | StringNotMatch if format == Some(Format::S3) => {
                return Operand::TextInOpenCase([Style::WHOLE, Style::WHOLE.in_any_case()].map(whole));
            }
            StringMatch | StringNotMatch => whole(Style::WHOLE),
            StringEquals | StringNotEquals => whole(Style::PLAIN),
            StringEqualsIgnoreCase | StringNotEqualsIgnoreCase => whole(folded),
            StringLike | StringNotLike => between("*", folded, "*"),
            StringStartWith | StringNotStartWith => between("", folded, "*"),
            StringEndWith | StringNotEndWith => between("*", folded, ""),
            Bool if format.is_some() && key == "securetransport" && boolean(value.as_str()) != Some(true) => {
                return Operand::AnyTextBut(Glob::of("true", folded));
            }
            Bool if boolean(value.as_str()).is_some() || has_variables() => whole(folded),
            _ => {
                return match base.compares().and_then(|compared| Point::parse(compared, value.as_str())) {
                    Some(point) => Operand::Point(point),
                    None if has_variables() => Operand::PointWithVariables(whole(Style::PLAIN)),
                    None => Operand::Unreadable,
                };
            }
        })
    }
}
