//! How the tree is stored: lists are ranges of shared vectors, so a policy costs a few allocations
//! however many nodes it has.

use std::ops::Range;

use super::{Text, UnknownNode};
use crate::text::{Scan, Span, Unescaped};
use crate::vocabulary::{Effect, Element, Operator, PrincipalType};

#[derive(Clone, Default)]
pub(crate) struct Nodes {
    pub(crate) statements: Vec<StatementNode>,
    /// Actions, resources, condition values and principals.
    pub(crate) strings: Vec<Literal>,
    pub(crate) clauses: Vec<ClauseNode>,
    pub(crate) tests: Vec<TestNode>,
    pub(crate) principals: Vec<PrincipalNode>,
    pub(crate) version: Option<Literal>,
    /// Boxed, so that Version 5.0 pays nothing for it.
    extras: Option<Box<Extras>>,
    decoded: Vec<Unescaped>,
}

/// What only a role, a bucket policy or a policy with holes has.
#[derive(Clone, Default)]
pub(crate) struct Extras {
    pub(crate) id: Option<Literal>,
    pub(crate) depends: Option<ListNode>,
    pub(crate) dependencies: Vec<DependencyNode>,
    /// In the order written. No node is inside another.
    pub(crate) unknown: Vec<UnknownNode>,
}

impl Node for DependencyNode {
    fn shelf(nodes: &mut Nodes) -> &mut Vec<Self> {
        &mut nodes.extras_mut().dependencies
    }
}

/// A node that has a vector of its own.
pub(crate) trait Node: Sized {
    fn shelf(nodes: &mut Nodes) -> &mut Vec<Self>;
}

macro_rules! shelves {
    ($($node:ty => $shelf:ident),*) => {$(
        impl Node for $node {
            #[inline]
            fn shelf(nodes: &mut Nodes) -> &mut Vec<Self> {
                &mut nodes.$shelf
            }
        }
    )*};
}

shelves!(StatementNode => statements, Literal => strings, ClauseNode => clauses, TestNode => tests, PrincipalNode => principals);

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
    /// Allocates enough for an ordinary policy of `bytes`, because growing a vector costs more than filling it. The
    /// nodes are boxed because a policy is moved several times before it is returned.
    #[inline]
    pub(crate) fn for_source_of(bytes: usize) -> Box<Self> {
        let bytes = bytes.min(8192);
        let statements = Vec::with_capacity(2 + bytes / 256);
        let strings = Vec::with_capacity(4 + bytes / 24);
        Box::new(Self { statements, strings, ..Self::default() })
    }

    pub(crate) fn extras(&self) -> Option<&Extras> {
        self.extras.as_deref()
    }

    pub(crate) fn extras_mut(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    pub(crate) fn decoded_literal(&mut self, span: Span, value: Unescaped) -> Literal {
        self.decoded.push(value);
        Literal { span, decoded: self.decoded.len() as u32 }
    }

    /// The bytes of a literal, which are quicker to get than its text.
    #[inline]
    pub(crate) fn scan<'p>(&'p self, source: &'p str, literal: Literal) -> Scan<'p> {
        match literal.decoded {
            0 => Scan::new(source, literal.span.start() + 1..literal.span.end() - 1),
            _ => Scan::of(self.text(source, literal).as_str()),
        }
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
    /// A range of indices into a vector of nodes, and not of offsets in the source.
    items: Span,
}

/// An empty range that no real list has.
const EVERYONE: Range<usize> = u32::MAX as usize..u32::MAX as usize;

impl ListNode {
    #[inline]
    pub(crate) fn new(key: Span, value: Span, items: Range<usize>) -> Self {
        Self { key, value, items: Span::new(items.start, items.end) }
    }

    #[inline]
    pub(crate) fn items(&self) -> Range<usize> {
        self.items.range()
    }

    /// The principal `"*"`, which has no items.
    pub(crate) fn everyone(key: Span, value: Span) -> Self {
        Self::new(key, value, EVERYONE)
    }

    pub(crate) fn is_everyone(&self) -> bool {
        self.items() == EVERYONE
    }

    /// The list as the value of `element`, which may be a `Not` form.
    #[inline]
    pub(crate) fn under(self, element: Element) -> Option<ScopeNode> {
        Some(ScopeNode { list: self, negated: element.is_negated() })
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
    pub(crate) principal: Option<ScopeNode>,
    pub(crate) condition: Option<ListNode>,
    pub(crate) complete: bool,
    /// Whether the statement's effect or one of its keys is a hole.
    pub(crate) is_open: bool,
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

#[derive(Clone)]
pub(crate) struct DependencyNode {
    pub(crate) span: Span,
    pub(crate) catalog: Literal,
    pub(crate) display_name: Literal,
}
