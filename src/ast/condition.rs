use std::fmt;
use std::hash::{Hash, Hasher};

use super::nodes::{ClauseNode, TestNode};
use super::template::pieces;
use super::{List, Piece, Policy, Text};
use crate::text::Span;
use crate::vocabulary::{IF_EXISTS, Operator};

/// One operator of a `Condition`, with the keys under it.
#[derive(Clone, Copy)]
pub struct Clause<'p> {
    policy: &'p Policy<'p>,
    node: &'p ClauseNode,
}

impl<'p> Clause<'p> {
    #[inline]
    pub(super) fn at(policy: &'p Policy<'p>, index: usize) -> Self {
        Self { policy, node: &policy.nodes.clauses[index] }
    }

    /// Returns the clause's operator.
    #[inline]
    pub fn operator(self) -> Operator {
        self.node.operator
    }

    /// Returns the range from the operator to the end of its keys.
    pub fn span(self) -> Span {
        self.name().span().to(self.tests().span())
    }

    /// Returns the operator as it is written.
    pub fn name(self) -> Text<'p> {
        self.policy.text(self.node.name)
    }

    /// Returns the range of the operator's set qualifier, without its colon.
    pub fn qualifier_span(self) -> Option<Span> {
        Some(self.name().part(0..self.operator().qualifier()?.name().len()).span())
    }

    /// Returns the range of the operator's base name.
    pub fn base_span(self) -> Span {
        let start = self.operator().qualifier().map_or(0, |qualifier| qualifier.name().len() + 1);
        self.name().part(start..self.base_end()).span()
    }

    /// Returns the range of the operator's `IfExists` suffix.
    pub fn if_exists_span(self) -> Option<Span> {
        let start = self.base_end();
        self.operator().if_exists().then(|| self.name().part(start..start + IF_EXISTS.len()).span())
    }

    /// Returns the clause's keys, which must all match.
    #[inline]
    pub fn tests(self) -> List<'p, KeyTest<'p>> {
        List::new(self.policy, &self.node.tests, |policy, index| KeyTest {
            policy,
            node: &policy.nodes.tests[index],
        })
    }

    fn base_end(self) -> usize {
        self.name().as_str().len() - if self.operator().if_exists() { IF_EXISTS.len() } else { 0 }
    }
}

impl PartialEq for Clause<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.operator() == other.operator() && self.tests() == other.tests()
    }
}

impl Eq for Clause<'_> {}

impl fmt::Debug for Clause<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Clause")
            .field("operator", &format_args!("{:?}", self.operator()))
            .field("tests", &self.tests())
            .finish()
    }
}

/// One key under an operator, with the values that it is compared to.
#[derive(Clone, Copy)]
pub struct KeyTest<'p> {
    policy: &'p Policy<'p>,
    node: &'p TestNode,
}

impl<'p> KeyTest<'p> {
    /// Returns the condition key.
    #[inline]
    pub fn key(self) -> ConditionKey<'p> {
        ConditionKey(self.policy.text(self.node.key))
    }

    /// Returns the range from the key to the end of its values.
    pub fn span(self) -> Span {
        self.key().span().to(self.values().span())
    }

    /// Returns the values that the key is compared with.
    #[inline]
    pub fn values(self) -> List<'p, ConditionValue<'p>> {
        List::new(self.policy, &self.node.values, |policy, index| ConditionValue(policy.string(index)))
    }
}

impl PartialEq for KeyTest<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key() && self.values() == other.values()
    }
}

impl Eq for KeyTest<'_> {}

impl fmt::Debug for KeyTest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyTest").field("key", &self.key()).field("values", &self.values()).finish()
    }
}

/// A condition key: `prefix:name` or `prefix:name/tag`. The prefix and the name compare without regard to case. The
/// tag key compares exactly, because Huawei does not say that its case is ignored.
#[derive(Clone, Copy)]
pub struct ConditionKey<'p>(pub(super) Text<'p>);

impl<'p> ConditionKey<'p> {
    /// Returns the whole key.
    #[inline]
    pub fn text(self) -> Text<'p> {
        self.0
    }

    /// Returns the prefix, which is `g` for a global key and otherwise usually a service.
    pub fn prefix(self) -> Text<'p> {
        self.untagged().split_once(b':').map_or(self.0, |(prefix, _)| prefix)
    }

    /// Returns the name, without the prefix or the tag key.
    pub fn name(self) -> Text<'p> {
        self.untagged().split_once(b':').map_or(self.0, |(_, name)| name)
    }

    /// Returns the tag key, which follows the first `/`.
    #[inline]
    pub fn tag(self) -> Option<Text<'p>> {
        self.0.split_once(b'/').map(|(_, tag)| tag)
    }

    /// The key without its tag key.
    #[inline]
    pub(crate) fn untagged(self) -> Text<'p> {
        self.0.split_once(b'/').map_or(self.0, |(untagged, _)| untagged)
    }
}

impl PartialEq for ConditionKey<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.as_str().eq_ignore_ascii_case(other.0.as_str()) && self.tag() == other.tag()
    }
}

impl Eq for ConditionKey<'_> {}

impl Hash for ConditionKey<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_ascii_lowercase().hash(state);
    }
}

super::text::string_node!(ConditionKey);
super::text::string_node!(ConditionValue);

impl fmt::Debug for ConditionKey<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Key({:?}, {:?}, {:?})", self.prefix(), self.name(), self.tag())
    }
}

/// A value that a key is compared to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ConditionValue<'p>(Text<'p>);

impl<'p> ConditionValue<'p> {
    /// Returns the whole value.
    #[inline]
    pub fn text(self) -> Text<'p> {
        self.0
    }

    /// Splits the value into literal text and variables.
    pub fn pieces(self) -> impl Iterator<Item = Piece<'p>> {
        pieces(self.0)
    }
}

impl fmt::Debug for ConditionValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Value{:?}", self.pieces().collect::<Vec<_>>())
    }
}
