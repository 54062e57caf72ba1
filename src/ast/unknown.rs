//! The parts of a policy that a hole keeps from being read. The rest of the tree leaves them out.

use super::nodes::Literal;
use super::{Policy, Text};
use crate::text::Span;

#[derive(Clone, Copy)]
pub(crate) enum UnknownNode {
    /// A hole in place of any number of statements.
    Statements(Span),
    /// A hole in place of a value, or a string whose format cannot be checked because of a hole.
    Value(Literal),
    /// A member whose key has a hole. The span runs from the key to the end of the value.
    Member(Span),
}

impl UnknownNode {
    pub(crate) fn span(self) -> Span {
        match self {
            Self::Statements(span) | Self::Member(span) => span,
            Self::Value(literal) => literal.span,
        }
    }
}

impl Policy<'_> {
    /// The unknown parts that start inside `span`, in the order written.
    pub(crate) fn unknown_parts(&self, span: Span) -> impl Iterator<Item = UnknownNode> {
        let all = self.nodes.extras().map_or(&[][..], |extras| &extras.unknown);
        let count_before = |offset| all.partition_point(|node| node.span().start() < offset);
        all[count_before(span.start())..count_before(span.end())].iter().copied()
    }

    pub(crate) fn unknown_values(&self, span: Span) -> impl Iterator<Item = Text<'_>> {
        self.unknown_parts(span).filter_map(|node| match node {
            UnknownNode::Value(literal) => Some(self.text(literal)),
            _ => None,
        })
    }

    pub(crate) fn unknown_members(&self, span: Span) -> impl Iterator<Item = Span> {
        self.unknown_parts(span).filter_map(|node| match node {
            UnknownNode::Member(member) => Some(member),
            _ => None,
        })
    }
}
