//! How the tree is stored: lists are ranges of shared vectors, so a policy costs a few allocations
//! however many nodes it has.

use std::ops::Range;

use super::Text;
use crate::text::{Span, Unescaped};
use crate::vocabulary::{Effect, Operator, PrincipalType};

#[derive(Clone, Default)]
pub(crate) struct Nodes {
    pub(crate) statements: Vec<StatementNode>,
    /// Actions, resources, condition values and principals.
    pub(crate) strings: Vec<Literal>,
    pub(crate) clauses: Vec<ClauseNode>,
    pub(crate) tests: Vec<TestNode>,
    pub(crate) principals: Vec<PrincipalNode>,
    decoded: Vec<Unescaped>,
}

/// A string of the source. Its value is the text between its quotes, unless it had to be decoded.
#[derive(Clone, Copy, Default)]
pub(crate) struct Literal {
    pub(crate) span: Span,
    /// One more than an index into `Nodes::decoded`, or zero.
    decoded: u32,
}

impl Literal {
    #[inline]
    pub(crate) fn plain(span: Span) -> Self {
        Self { span, decoded: 0 }
    }
}

impl Nodes {
    pub(crate) fn decoded_literal(&mut self, span: Span, value: Unescaped) -> Literal {
        self.decoded.push(value);
        Literal { span, decoded: self.decoded.len() as u32 }
    }

    #[inline]
    pub(crate) fn text<'p>(&'p self, source: &'p str, literal: Literal) -> Text<'p> {
        match literal.decoded.checked_sub(1) {
            None => Text::plain(source, literal.span),
            Some(index) => Text::decoded(&self.decoded[index as usize], literal.span),
        }
    }
}

/// A member whose value is a list.
#[derive(Clone, Copy)]
pub(crate) struct ListNode {
    pub(crate) key: Span,
    pub(crate) value: Span,
    first: u32,
    end: u32,
}

impl ListNode {
    #[inline]
    pub(crate) fn new(key: Span, value: Span, items: Range<usize>) -> Self {
        Self { key, value, first: items.start as u32, end: items.end as u32 }
    }

    #[inline]
    pub(crate) fn items(&self) -> Range<usize> {
        self.first as usize..self.end as usize
    }
}

/// An element that has a `Not` form.
#[derive(Clone, Copy)]
pub(crate) struct ScopeNode {
    pub(crate) list: ListNode,
    pub(crate) negated: bool,
}

#[derive(Clone)]
pub(crate) struct StatementNode {
    pub(crate) span: Span,
    pub(crate) sid: Option<Literal>,
    pub(crate) effect: (Effect, Span),
    pub(crate) actions: ScopeNode,
    pub(crate) resources: Option<ScopeNode>,
    /// With no items for `"*"`.
    pub(crate) principal: Option<ScopeNode>,
    pub(crate) principal_is_everyone: bool,
    pub(crate) condition: Option<ListNode>,
    pub(crate) complete: bool,
}

#[derive(Clone)]
pub(crate) struct ClauseNode {
    pub(crate) name: Literal,
    pub(crate) operator: Operator,
    pub(crate) tests: ListNode,
}

#[derive(Clone)]
pub(crate) struct TestNode {
    pub(crate) key: Literal,
    pub(crate) values: ListNode,
}

#[derive(Clone)]
pub(crate) struct PrincipalNode {
    pub(crate) principal_type: PrincipalType,
    pub(crate) names: ListNode,
}
