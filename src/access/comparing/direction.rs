//! Searches for a request that one side allows and the other does not. Every example is replayed through the
//! evaluator.

use super::bindings;
use super::query::Query;
use super::search::{self, Aim, Candidate};
use super::space::Space;
use crate::access::budget::Budget;
use crate::access::deciding::{
    ANONYMOUS, Citation, Decision, Family, Judge, Names, Outcomes, Permissions, PolicyLevel, Request, Rule,
};
use crate::access::matching::Context;
use crate::ast::Effect;
use crate::diagnostic::Doubt;

/// The budget of one direction, which is less than a second of work. A query gets only a share, so that it cannot
/// starve the others.
const STEPS: usize = 60_000_000;
const STEPS_FOR_ONE: usize = STEPS / 4;

/// The result of a search for a request.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Such a request exists, and this is an example.
    Yes(Box<Example>),
    /// No such request exists, under any interpretation of the open rules.
    No,
    /// The answer depends on these doubts.
    Unknown(Vec<Doubt>),
}

/// A request that one side allows and the other denies, under every interpretation of the open rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The request that the two sides decide differently.
    pub request: Request,
    /// The statements that allow the request on one side.
    pub allowed_by: Vec<Citation>,
    /// The statements that deny the request on the other side.
    pub denied_by: Vec<Citation>,
}

#[derive(Clone, Copy)]
pub(super) struct Side<'r> {
    pub(super) permissions: &'r Permissions,
    pub(super) has_full_access: bool,
}

fn with_effect(level: &PolicyLevel, effect: Effect) -> impl Iterator<Item = &Rule> {
    level.rules.iter().filter(move |rule| rule.effect == effect)
}

impl<'r> Side<'r> {
    /// The Allows of each level that does not allow everything.
    fn allows(self) -> impl Iterator<Item = Vec<&'r Rule>> {
        let levels = self.permissions.levels.iter().skip(usize::from(self.has_full_access));
        levels
            .filter(|level| !level.is_beside_full_access)
            .map(|level| with_effect(level, Effect::Allow).collect())
    }

    fn denies(self) -> impl Iterator<Item = &'r Rule> {
        self.permissions.levels.iter().flat_map(|level| with_effect(level, Effect::Deny))
    }

    fn grants(self, request: &Request, family: Family, judge: &Judge) -> bool {
        let facts = request.filled_facts(family);
        self.permissions.levels.iter().enumerate().all(|(index, level)| match level.decide(&facts, judge) {
            Decision::ImplicitDeny => index == 0 && self.has_full_access,
            decision => decision == Decision::Allow,
        })
    }

    fn applying(self, effect: Effect, request: &Request, family: Family) -> Vec<Citation> {
        let facts = request.filled_facts(family);
        let applies =
            |rule: &Rule| Outcomes::of(|judge| rule.applies(&facts, judge)).iter().any(|&outcome| outcome);
        self.permissions
            .rules(effect)
            .filter(|(rule, _)| applies(rule))
            .map(|(_, citation)| citation.clone())
            .collect()
    }
}

/// The search for a request that `wide` allows and `narrow` does not.
pub(super) struct Direction<'r> {
    wide: Side<'r>,
    narrow: Side<'r>,
    pub(super) space: Space<'r>,
    /// A question that the request must also fit.
    pub(super) question: Option<(&'r Rule, &'r Request)>,
    budget: Budget,
    pub(super) doubts: Vec<Doubt>,
}

impl<'r> Direction<'r> {
    pub(super) fn new(wide: Side<'r>, narrow: Side<'r>) -> Self {
        let family = if wide.permissions.kinds.is_empty() { narrow } else { wide }.permissions.family;
        let tests = Self::rules([wide, narrow]).flat_map(|rule| &rule.tests);
        let multi_valued =
            tests.filter(|test| test.qualifier.is_some() || Context::is_multi_valued(&test.key));
        let space = Space {
            family,
            multi_valued: multi_valued.map(|test| &*test.key).collect(),
            given: Context::default(),
        };
        Self { wide, narrow, space, question: None, budget: Budget::of(STEPS), doubts: Vec::new() }
    }

    fn rules(sides: [Side<'r>; 2]) -> impl Iterator<Item = &'r Rule> + Clone {
        sides.into_iter().flat_map(|side| &side.permissions.levels).flat_map(|level| &level.rules)
    }

    /// An answer matches an Allow on each level of `wide`, and none of its Denies. It also either matches a Deny of
    /// `narrow`, or matches no Allow on some level of `narrow`.
    pub(super) fn answer(mut self) -> Answer {
        let levels: Vec<Vec<&Rule>> =
            self.question.iter().map(|question| vec![question.0]).chain(self.wide.allows()).collect();
        let may_be_open =
            |side: Side<'_>| side.permissions.levels.iter().any(|level| level.may_have_no_allow);
        if may_be_open(self.wide) {
            self.doubts.push(Doubt::Holes);
        }
        let denies: Vec<&Rule> = self.wide.denies().collect();
        let unallowed = self.narrow.allows().map(|allows| (None, [allows, denies.clone()].concat()));
        let is_new = |deny: &&Rule| Query::new(&[deny], &denies, &self.budget).is_some();
        let denied = self.narrow.denies().filter(is_new).map(|deny| (Some(deny), denies.clone()));
        let combinations = levels.iter().fold(1, |count: usize, allows| count.saturating_mul(allows.len()));
        for (deny, unmet) in unallowed.chain(denied).collect::<Vec<_>>() {
            for mut combination in 0..combinations {
                let allow_of = |allows: &Vec<&'r Rule>| {
                    let allow = allows[combination % allows.len()];
                    combination /= allows.len();
                    allow
                };
                let met: Vec<&Rule> = levels.iter().map(allow_of).chain(deny).collect();
                if let Some(example) = self.example(&met, &unmet) {
                    return Answer::Yes(example.into());
                }
                if !self.budget.spend(8) {
                    self.doubts.push(Doubt::WorkBudget);
                    return self.without_example();
                }
            }
        }
        self.without_example()
    }

    fn without_example(mut self) -> Answer {
        self.doubts.sort();
        self.doubts.dedup();
        if self.doubts.is_empty() { Answer::No } else { Answer::Unknown(self.doubts) }
    }

    /// A quick test of whether `others` together apply to every request that `rule` applies to. It may wrongly say
    /// no.
    pub(super) fn is_plainly_covered(&self, rule: &Rule, others: &[&Rule]) -> bool {
        Query::new(&[rule], others, &self.budget).is_none() && self.budget.spend(0)
    }

    /// Finds a request that every rule of `met` applies to, and no rule of `unmet`. If such a request may exist but
    /// none is found, records the doubts.
    pub(super) fn example(&mut self, met: &[&Rule], unmet: &[&Rule]) -> Option<Example> {
        // Different statements may cover different items that have holes or variables, so the items are tried one by
        // one.
        let is_mixed = |names: &Names| {
            !names.is_negated
                && names.globs.len() > 1
                && (names.has_holes() || (names.has_variables() && !names.has_all))
        };
        let mixed = met
            .iter()
            .enumerate()
            .find_map(|(index, rule)| Some((index, rule.names.iter().position(is_mixed)?)));
        if let Some((index, part)) = mixed.filter(|_| self.budget.spend(64)) {
            let names = &met[index].names[part];
            let mut single = met[index].clone();
            return names.globs.iter().find_map(|glob| {
                single.names[part].globs = vec![glob.clone()];
                self.example(&[&met[..index], &[&single], &met[index + 1..]].concat(), unmet)
            });
        }
        let request = self.ask(met, unmet);
        if request.is_none() && !self.budget.spend(0) {
            self.doubts.push(Doubt::WorkBudget);
        }
        let request = request?;
        let family = self.space.family;
        let allowed_by = self.wide.applying(Effect::Allow, &request, family);
        Some(Example { allowed_by, denied_by: self.narrow.applying(Effect::Deny, &request, family), request })
    }

    fn ask(&mut self, met: &[&Rule], unmet: &[&Rule]) -> Option<Request> {
        let query = Query::new(met, unmet, &self.budget)?;
        let has_holes = query.has_holes();
        let query = query.bounded();
        let has_variables = query.has_variables();
        let loose = query.loosened();
        let budget = self.budget.share(STEPS_FOR_ONE);
        let finds = Outcomes::of(|judge| search::find(&self.space, &loose, Aim::Possible(judge), &budget));
        let mut doubts: Vec<Doubt> = (!budget.spend(0)).then_some(Doubt::WorkBudget).into_iter().collect();
        self.budget.take_back(budget);
        for find in finds.iter().flatten() {
            match self.replay(find, met) {
                Ok(request) => return Some(request),
                Err(rules) => doubts.extend(rules),
            }
        }
        if finds.iter().any(Option::is_some) {
            let budget = self.budget.share(STEPS_FOR_ONE);
            let certain = Query::new(met, unmet, &budget).and_then(|query| {
                let fixed_keys = &bindings::keys(met.iter().chain(unmet).copied());
                bindings::of(fixed_keys, &self.space.given, met, &budget).iter().find_map(|variables| {
                    let find =
                        search::find(&self.space, &query, Aim::Certain { variables, fixed_keys }, &budget)?;
                    self.replay(&find, met).ok()
                })
            });
            self.budget.take_back(budget);
            if certain.is_some() {
                return certain;
            }
            if has_holes {
                doubts.push(Doubt::Holes);
            }
            if has_variables {
                doubts.push(Doubt::Variables);
            }
            if doubts.is_empty() || search::has_mixed_types(&loose) {
                doubts.push(Doubt::MixedTypes);
            }
        }
        self.doubts.extend(doubts);
        None
    }

    /// Evaluates the candidate. Unless it is an example under every interpretation, returns the open rules that
    /// decide it.
    fn replay(&self, find: &Candidate, met: &[&Rule]) -> Result<Request, Vec<Doubt>> {
        let request = self.request(find);
        let family = self.space.family;
        let facts = request.filled_facts(family);
        let is_example = Outcomes::of(|judge| {
            met.iter().all(|rule| rule.applies(&facts, judge))
                && self.wide.grants(&request, family, judge)
                && !self.narrow.grants(&request, family, judge)
        });
        self.budget.spend(is_example.iter().count() * 16 * Self::rules([self.wide, self.narrow]).count());
        if is_example.certain() == Some(true) { Ok(request) } else { Err(is_example.deciding_rules()) }
    }

    /// Builds the request, with each key spelled as the policies spell it.
    fn request(&self, Candidate { names: [action, resource, principal], context }: &Candidate) -> Request {
        let rules = Self::rules([self.wide, self.narrow]);
        let mut request = Request::new(action.clone().unwrap_or_default());
        if let Some(resource) = resource {
            request = request.on(resource);
        }
        if [self.wide, self.narrow].iter().any(|side| side.permissions.names_principals()) {
            request = request.by(principal.as_deref().map_or(ANONYMOUS.into(), Family::written_principal));
        }
        let given = self.question.iter().flat_map(|(_, question)| question.context());
        let request = given.fold(request, |request, (key, values)| request.with(key, values));
        let found =
            context.0.iter().filter(|(key, _)| !Context::is_hole(key) && self.space.given.get(key).is_none());
        found.fold(request, |request, (key, values)| {
            let written = rules.clone().flat_map(Rule::keys).find(|(normal, _)| normal == key);
            request.with(written.map_or(key, |(_, written)| written), values)
        })
    }
}
