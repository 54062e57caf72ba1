//! Turns a policy that has holes into rules.
//!
//! A hole is unknown, but has the same value wherever it occurs. In a pattern, it becomes a slot. Where not even its
//! shape is known, it becomes a test whose outcome no request can decide.

use super::condition::Test;
use super::holes::Holes;
use super::open_statement::OpenStatement;
use super::rule::Rule;
use crate::ast::{Effect, Policy, Statement, UnknownNode};
use crate::symbolic::Identity;
use crate::text::Span;

/// A rule, with the index and span of the statement that it comes from.
pub(super) struct PlacedRule {
    pub(super) index: usize,
    pub(super) span: Span,
    pub(super) rule: Rule,
}

/// The rules of a statement that may be anything: it is both an Allow and a Deny.
pub(super) fn rules_of_anything(identity: Identity) -> [Rule; 2] {
    [Effect::Allow, Effect::Deny].map(|effect| Rule::of_anything(effect).with_unknown_effect(identity))
}

impl Holes {
    pub(super) fn rules(&self, policy: &Policy<'_>) -> Vec<PlacedRule> {
        let mut statements: Vec<(Span, Option<Statement<'_>>)> =
            policy.statements().map(|statement| (statement.span(), Some(statement))).collect();
        for node in policy.unknown_parts(policy.span()) {
            if let UnknownNode::Statements(span) = node {
                statements.push((span, None));
            }
        }
        statements.sort_by_key(|(span, _)| span.start());
        let replacements = self.replacements(policy, statements.last().map(|(span, _)| *span));

        let mut placed = Vec::new();
        for (index, (span, statement)) in statements.into_iter().enumerate() {
            let rules =
                statement.and_then(|statement| OpenStatement { holes: self, policy, statement }.rules());
            // The statement is absent if its loop has no iterations, or if something else replaces all statements.
            let loops = self.repeats_over(span).filter(|repeat| repeat.span.end() >= span.end());
            let doubts: Vec<Identity> =
                loops.map(|repeat| repeat.identity).chain(replacements.iter().copied()).collect();
            for mut rule in rules.unwrap_or_else(|| rules_of_anything(self.identity(policy, span)).into()) {
                for &doubt in &doubts {
                    rule = rule.only_if(Test::of_hole(doubt, true));
                }
                placed.push(PlacedRule { index, span, rule });
            }
        }
        if !replacements.is_empty() {
            let rules = rules_of_anything(Identity::of(replacements));
            placed.extend(rules.map(|rule| PlacedRule { index: 0, span: policy.span(), rule }));
        }
        placed
    }

    /// Whatever may replace the statements: a later member with an unknown key, or a hole outside the braces.
    fn replacements(&self, policy: &Policy<'_>, last_statement: Option<Span>) -> Vec<Identity> {
        let whole = policy.span();
        let rest = Span::new(last_statement.map_or(whole.start(), Span::end), whole.end());
        let later_members = policy.unknown_members(rest).map(|member| self.identity(policy, member));
        let outside = self.all.iter().filter(|hole| !whole.range().contains(&hole.offset));
        later_members.chain(outside.map(|hole| hole.identity)).collect()
    }
}
