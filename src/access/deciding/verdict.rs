//! A decision, with the statements and keys behind it.

use std::cmp::Reverse;
use std::fmt;

use super::names::Part;
use super::open_rules::Outcomes;
use super::permissions::{Citation, Decision, Permissions, PolicyLevel};
use super::reality::real_states;
use super::request::Request;
use super::rule::{Facts, Rule};
use crate::access::budget::Budget;
use crate::access::matching::{Context, Glob};
use crate::ast::Effect;
use crate::diagnostic::{Aspect, Doubt, Refusal};
use crate::text::{Span, quoted};

/// A decision with its reasons, as [`Permissions::explain`] returns it.
///
/// It displays as one line, such as `allow (Statement[0] of policy 1)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The decision, as [`Permissions::evaluate`] returns it.
    pub decision: Decision,
    /// Whether the request is denied under every interpretation of the open rules. The kind of denial may still be
    /// unknown.
    pub is_denied: bool,
    /// The open rules and other doubts that could change the decision.
    pub open_rules: Vec<Doubt>,
    /// The Allows or the Denies that apply. For an unknown decision, the statements that may apply.
    pub statements: Vec<Citation>,
    /// For an implicit deny, the Allow that comes nearest to the request, with each of its parts that the request
    /// fails.
    pub nearest: Option<(Citation, Vec<(Aspect, Span)>)>,
    /// The keys that the request lacks, if their absence decided whether a relevant statement applies.
    pub missing_keys: Vec<String>,
    /// Whether the request has no resource, and this affected the result.
    pub lacks_resource: bool,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cite =
            |citation: &Citation| format!("Statement[{}] of policy {}", citation.index, citation.policy);
        let mut reasons: Vec<String> = self.statements.iter().map(cite).collect();
        reasons.extend(self.nearest.iter().map(|(nearest, _)| format!("the nearest is {}", cite(nearest))));
        reasons.extend(self.open_rules.iter().map(Doubt::to_string));
        reasons.extend(self.missing_keys.iter().map(|key| format!("the request has no {}", quoted(key))));
        f.write_str(self.decision.name())?;
        if reasons.is_empty() { Ok(()) } else { write!(f, " ({})", reasons.join("; ")) }
    }
}

impl Permissions {
    /// Decides `request` and gives the reasons. This is slower than [`evaluate`](Self::evaluate).
    pub fn explain(&self, request: &Request) -> Result<Verdict, Refusal> {
        let facts = self.facts(request)?;
        let left_out: Vec<&str> = self
            .ambient_keys
            .iter()
            .map(|key| &**key)
            .filter(|key| facts.context.get(key).is_none())
            .collect();
        let Some(contexts) = self.real_contexts(facts.context, &left_out) else {
            return Ok(Verdict {
                decision: Decision::Unknown,
                is_denied: false,
                open_rules: vec![Doubt::WorkBudget],
                ..self.verdict(&facts)
            });
        };
        let verdicts = contexts.iter().map(|context| self.verdict(&Facts::new(facts.names.clone(), context)));
        let mut verdict = verdicts
            .reduce(|one, other| one.or(other, Doubt::LeftOut))
            .unwrap_or_else(|| self.verdict(&facts));
        if verdict.open_rules.contains(&Doubt::LeftOut) {
            let deciding = self.cited().filter(|(_, citation)| verdict.statements.contains(citation));
            let keys = deciding.flat_map(|(rule, _)| rule.keys()).filter(|(key, _)| left_out.contains(key));
            verdict.missing_keys.extend(keys.map(|(_, written)| written.into()));
            verdict.missing_keys.sort();
            verdict.missing_keys.dedup();
        }
        Ok(verdict)
    }

    /// `given` with each combination of values for the keys that are `left_out`. `None` if there are too many.
    fn real_contexts(&self, given: &Context, left_out: &[&str]) -> Option<Vec<Context>> {
        const MOST: usize = 4096;
        let budget = Budget::default();
        left_out.iter().try_fold(vec![given.clone()], |contexts, &key| {
            let tests = self.cited().flat_map(|(rule, _)| &rule.tests).filter(|test| test.key == key);
            let states = real_states(&tests.collect::<Vec<_>>(), false, given, &budget);
            let with = |context: &Context, values: &Vec<String>| {
                Context(context.0.clone().into_iter().chain([(key.into(), values.clone())]).collect())
            };
            let fits = contexts.len() * states.len() <= MOST && budget.spend(0);
            fits.then(|| {
                contexts
                    .iter()
                    .flat_map(|context| states.iter().flatten().map(|values| with(context, values)))
                    .collect()
            })
        })
    }

    fn verdict(&self, facts: &Facts<'_>) -> Verdict {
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
        let cited = || self.cited();
        let mut missing_keys = Vec::<String>::new();
        let mut lacks_resource = false;
        for (rule, _) in cited().filter(|(rule, _)| decides(rule) || could_change_it(rule)) {
            lacks_resource |= facts.names[Part::Resource as usize].is_none()
                && !rule.names[Part::Resource as usize].has_all;
            missing_keys.extend(
                rule.keys()
                    .filter(|(key, _)| facts.context.get(key).is_none())
                    .map(|(_, written)| written.into()),
            );
        }
        missing_keys.sort();
        missing_keys.dedup();
        let denies = |level: &&PolicyLevel| {
            Outcomes::of(|judge| level.decide(facts, judge)).iter().any(|outcome| *outcome != Decision::Allow)
        };
        Verdict {
            decision,
            is_denied: outcomes.iter().all(|outcome| *outcome != Decision::Allow),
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
            lacks_resource,
        }
    }
}

impl Verdict {
    /// Merges two verdicts, where `doubt` is the reason why it is unknown which one holds.
    pub(crate) fn or(mut self, other: Self, doubt: Doubt) -> Self {
        if self.decision != other.decision {
            self.decision = Decision::Unknown;
            self.nearest = None;
            self.open_rules.push(doubt);
        }
        self.is_denied &= other.is_denied;
        self.lacks_resource |= other.lacks_resource;
        self.open_rules.extend(other.open_rules);
        self.open_rules.sort();
        self.open_rules.dedup();
        self.missing_keys.extend(other.missing_keys);
        self.missing_keys.sort();
        self.missing_keys.dedup();
        self.statements.extend(other.statements);
        self.statements
            .sort_by_key(|citation| (citation.policy, citation.index, citation.effect == Effect::Deny));
        self.statements.dedup();
        self
    }
}

/// Each part of the rule that the request may fail, and whether the cause is a key that the request lacks.
fn misses(rule: &Rule, facts: &Facts<'_>) -> Vec<(Aspect, Span, bool)> {
    let lacks = |key: &str| facts.context.get(key).is_none();
    let lacks_a_variable =
        |glob: &Glob| glob.slots.iter().any(|slot| lacks(&slot.key) && !Context::is_hole(&slot.key));
    let names = Part::ALL.into_iter().zip([Aspect::Action, Aspect::Resource, Aspect::Principal]);
    let names = names
        .filter(|&(part, _)| Outcomes::of(|judge| rule.takes(part, facts, judge)).certain() != Some(true));
    let names = names.map(|(part, aspect)| {
        let name = facts.names[part as usize].as_deref().unwrap_or_default();
        let could_match = |glob: &Glob| lacks_a_variable(glob) && glob.widened().matches(name);
        let is_left_out = part == Part::Resource && facts.names[part as usize].is_none();
        (
            aspect,
            rule.name_spans[part as usize],
            is_left_out || rule.names[part as usize].globs.iter().any(could_match),
        )
    });
    let tests = rule.tests.iter().zip(&rule.written_tests).filter(|(test, _)| {
        !Context::is_hole(&test.key)
            && Outcomes::of(|judge| test.holds(facts.context.get(&test.key), facts.context, judge)).certain()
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

/// The Allow that comes nearest to the request. The action weighs most, then the other names, and then the tests.
fn nearest(level: &PolicyLevel, facts: &Facts<'_>) -> Option<(Citation, Vec<(Aspect, Span)>)> {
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
