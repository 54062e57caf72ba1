//! A decision, with the statements and keys behind it.

use std::cmp::Reverse;

use super::names::Part;
use super::permissions::{Citation, Decision, Level, Permissions};
use super::reading::Outcomes;
use super::request::Request;
use super::rule::{Facts, Rule};
use crate::access::matching::Glob;
use crate::ast::Effect;
use crate::diagnostic::{Aspect, Doubt, Refusal};
use crate::text::Span;

/// What [`Permissions::explain`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The same as [`Permissions::evaluate`] gives.
    pub decision: Decision,
    /// Whether it is denied however the open rules are read, though it may be unknown in which way.
    pub is_denied: bool,
    /// The open rules that would change it.
    pub open_rules: Vec<Doubt>,
    /// The Allows or the Denies that apply; for an unknown decision, the statements that may.
    pub statements: Vec<Citation>,
    /// For an implicit deny: the Allow that comes nearest, and each of its parts that the request fails.
    pub nearest: Option<(Citation, Vec<(Aspect, Span)>)>,
    /// The keys that the request lacks, and whose absence decided whether a statement that matters applies.
    pub missing_keys: Vec<String>,
}

impl Permissions {
    /// Decides `request` and says why, which takes longer.
    pub fn explain(&self, request: &Request) -> Result<Verdict, Refusal> {
        let facts = &self.facts(request)?;
        let outcomes = Outcomes::of(|judge| self.decide(facts, judge));
        let decision = outcomes.certain().unwrap_or(Decision::Unknown);
        let applies = |rule: &Rule| Outcomes::of(|judge| rule.applies(facts, judge)).certain();
        let decides = |rule: &Rule| match (decision, rule.effect) {
            (Decision::Allow, Effect::Allow) | (Decision::ExplicitDeny, Effect::Deny) => {
                applies(rule) != Some(false)
            }
            (Decision::Unknown, _) => applies(rule).is_none(),
            _ => false,
        };
        let could_change_it = |rule: &Rule| match (decision, rule.effect) {
            (Decision::Allow, Effect::Deny) | (Decision::ImplicitDeny, Effect::Allow) => {
                fails_only_for_lack(rule, facts)
            }
            _ => false,
        };
        let cited = || self.levels.iter().flat_map(|level| level.rules.iter().zip(&level.citations));
        let mut missing_keys: Vec<String> = Vec::new();
        for (rule, _) in cited().filter(|(rule, _)| decides(rule) || could_change_it(rule)) {
            missing_keys.extend(
                rule.keys()
                    .filter(|(key, _)| facts.context.get(key).is_none())
                    .map(|(_, written)| written.into()),
            );
        }
        missing_keys.sort();
        missing_keys.dedup();
        let denies = |level: &&Level| {
            Outcomes::of(|judge| level.decide(facts, judge)).iter().any(|it| *it != Decision::Allow)
        };
        Ok(Verdict {
            decision,
            is_denied: outcomes.iter().all(|it| *it != Decision::Allow),
            open_rules: outcomes.deciding_rules(),
            statements: cited()
                .filter(|(rule, _)| decides(rule))
                .map(|(_, citation)| citation.clone())
                .collect(),
            nearest: self
                .levels
                .iter()
                .filter(|_| decision == Decision::ImplicitDeny)
                .find(denies)
                .and_then(|level| nearest(level, facts)),
            missing_keys,
        })
    }
}

/// Each part that the request may fail, and whether that part rests on a key that the request lacks.
fn misses(rule: &Rule, facts: &Facts<'_>) -> Vec<(Aspect, Span, bool)> {
    let lacks = |key: &str| facts.context.get(key).is_none();
    let lacks_a_variable = |glob: &Glob| glob.slots.iter().any(|slot| lacks(&slot.key));
    let names = Part::ALL.into_iter().zip([Aspect::Action, Aspect::Resource, Aspect::Principal]);
    let names = names
        .filter(|&(part, _)| Outcomes::of(|judge| rule.takes(part, facts, judge)).certain() != Some(true));
    let names = names.map(|(part, aspect)| {
        let name = facts.names[part as usize].as_deref().unwrap_or_default();
        let could_match = |glob: &Glob| lacks_a_variable(glob) && glob.widened().matches(name);
        (aspect, rule.name_spans[part as usize], rule.names[part as usize].globs.iter().any(could_match))
    });
    let tests = rule.tests.iter().zip(&rule.written_tests).filter(|(test, _)| {
        Outcomes::of(|judge| test.holds(facts.context.get(&test.key), facts.context, judge)).certain()
            != Some(true)
    });
    let tests = tests.map(|(test, (_, span))| {
        (Aspect::Context, *span, lacks(&test.key) || test.templates().any(lacks_a_variable))
    });
    names.chain(tests).collect()
}

fn fails_only_for_lack(rule: &Rule, facts: &Facts<'_>) -> bool {
    let misses = misses(rule, facts);
    !misses.is_empty() && misses.iter().all(|&(.., is_for_lack)| is_for_lack)
}

/// The action counts most, then the other names, then the tests.
fn nearest(level: &Level, facts: &Facts<'_>) -> Option<(Citation, Vec<(Aspect, Span)>)> {
    let action = facts.names[Part::Action as usize].as_deref().unwrap_or_default();
    let allows = level.rules.iter().zip(&level.citations).filter(|(rule, _)| rule.effect == Effect::Allow);
    let (_, citation, misses) = allows
        .map(|(rule, citation)| (rule, citation, misses(rule, facts)))
        .min_by_key(|(rule, _, misses)| {
            let shared = |glob: &Glob| {
                glob.units.iter().zip(action.chars()).take_while(|(unit, c)| unit.takes(*c)).count()
            };
            let likeness = match misses.first() {
                Some((Aspect::Action, ..)) => {
                    rule.names[Part::Action as usize].globs.iter().map(shared).max()
                }
                _ => Some(usize::MAX),
            };
            (
                Reverse(likeness),
                misses.iter().filter(|(aspect, ..)| *aspect != Aspect::Context).count(),
                misses.len(),
            )
        })?;
    Some((citation.clone(), misses.into_iter().map(|(aspect, span, _)| (aspect, span)).collect()))
}
