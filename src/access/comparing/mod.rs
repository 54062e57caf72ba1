//! Whether one set of policies grants a request that another does not: over all requests, with an example.

mod bindings;
mod conflict;
mod coverage;
mod examples;
#[cfg(test)]
mod proof;
mod query;
mod search;

pub(crate) use conflict::conflict;
pub(crate) use coverage::{Coverage, cover_of, includes, narrows, of_statements, patterns};
use query::Query;
use search::{Aim, Find, Space};

use crate::access::budget::Budget;
use crate::access::deciding::Request;
use crate::access::deciding::{ANONYMOUS, Family, Judge, Outcomes, Part, Rule};
use crate::access::deciding::{Citation, Decision, Level, Permissions};
use crate::access::matching::Context;
use crate::ast::Effect;
use crate::diagnostic::Doubt;
use crate::vocabulary::Kind;

/// For each direction: under a second of work. One query may take a share, so that it cannot starve the others.
const STEPS: usize = 60_000_000;
const STEPS_FOR_ONE: usize = STEPS / 4;

/// What [`compare`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether the new policies allow a request that the old ones do not.
    pub more: Answer,
    /// The reverse.
    pub less: Answer,
    /// Whether policies with no Allow were taken to stand beside full access, as they only take away.
    pub assumes_full_access: bool,
}

/// Whether there is such a request.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Here is one.
    Yes(Box<Example>),
    /// There is none, however the open rules are read.
    No,
    /// It depends on these.
    Unknown(Vec<Doubt>),
}

/// A request that one side allows and the other denies, however the open rules are read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The request.
    pub request: Request,
    /// The statements that let it through, on the side that allows it.
    pub allowed_by: Vec<Citation>,
    /// The statements that deny it, on the other side.
    pub denied_by: Vec<Citation>,
}

/// Compares what `old` and `new` allow. A key is taken to have one value at most, unless it is known to have
/// several or a policy tests it with a set qualifier.
pub fn compare(old: &Permissions, new: &Permissions) -> Comparison {
    let is_related = |ours: &Kind| {
        new.kinds.iter().any(|theirs| {
            ours.language() == theirs.language() && (*ours == Kind::Trust) == (*theirs == Kind::Trust)
        })
    };
    if !(old.kinds.is_empty() || new.kinds.is_empty() || old.kinds.iter().any(is_related)) {
        let unknown = Answer::Unknown(vec![Doubt::Languages]);
        return Comparison { more: unknown.clone(), less: unknown, assumes_full_access: false };
    }
    let mut kinds = old.kinds.iter().chain(&new.kinds);
    let only_takes_away =
        !(old.levels[0].has_allow() || new.levels[0].has_allow()) || kinds.all(|kind| *kind == Kind::Scp);
    let [old, new] = [old, new]
        .map(|it| Side { permissions: it, has_full_access: only_takes_away && !it.levels[0].has_allow() });
    Comparison {
        more: Direction::new(new, old).answer(),
        less: Direction::new(old, new).answer(),
        assumes_full_access: old.has_full_access || new.has_full_access,
    }
}

#[derive(Clone, Copy)]
struct Side<'r> {
    permissions: &'r Permissions,
    has_full_access: bool,
}

fn with_effect(level: &Level, effect: Effect) -> impl Iterator<Item = &Rule> {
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
        let facts = request.facts(family);
        self.permissions.levels.iter().enumerate().all(|(index, level)| match level.decide(&facts, judge) {
            Decision::ImplicitDeny => index == 0 && self.has_full_access,
            decision => decision == Decision::Allow,
        })
    }

    fn applying(self, effect: Effect, request: &Request, family: Family) -> Vec<Citation> {
        let facts = request.facts(family);
        let applies = |rule: &Rule| Outcomes::of(|judge| rule.applies(&facts, judge)).iter().any(|&it| it);
        let cited = self.permissions.levels.iter().flat_map(|level| level.rules.iter().zip(&level.citations));
        cited
            .filter(|(rule, _)| rule.effect == effect && applies(rule))
            .map(|(_, citation)| citation.clone())
            .collect()
    }
}

/// The search for a request that `wide` allows and `narrow` does not.
struct Direction<'r> {
    wide: Side<'r>,
    narrow: Side<'r>,
    space: Space<'r>,
    budget: Budget,
    doubts: Vec<Doubt>,
}

impl<'r> Direction<'r> {
    fn new(wide: Side<'r>, narrow: Side<'r>) -> Self {
        let family = if wide.permissions.kinds.is_empty() { narrow } else { wide }.permissions.family;
        let tests = Self::rules([wide, narrow]).flat_map(|rule| &rule.tests);
        let multi_valued =
            tests.filter(|test| test.qualifier.is_some() || Context::is_multi_valued(&test.key));
        let space = Space { family, multi_valued: multi_valued.map(|test| &*test.key).collect() };
        Self { wide, narrow, space, budget: Budget::of(STEPS), doubts: Vec::new() }
    }

    fn rules(sides: [Side<'r>; 2]) -> impl Iterator<Item = &'r Rule> + Clone {
        sides.into_iter().flat_map(|side| &side.permissions.levels).flat_map(|level| &level.rules)
    }

    /// Such a request meets an Allow of each level of `wide` and none of its Denies; and either no Allow of
    /// some level of `narrow`, or one of its Denies.
    fn answer(mut self) -> Answer {
        let levels: Vec<Vec<&Rule>> = self.wide.allows().collect();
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
                if let Some(request) = self.ask(&met, &unmet) {
                    let allowed_by = self.wide.applying(Effect::Allow, &request, self.space.family);
                    let denied_by = self.narrow.applying(Effect::Deny, &request, self.space.family);
                    return Answer::Yes(Example { request, allowed_by, denied_by }.into());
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

    /// A request that is certain to answer the query. If there is none but there may be one, the doubts are noted.
    fn ask(&mut self, met: &[&'r Rule], unmet: &[&'r Rule]) -> Option<Request> {
        let query = Query::new(met, unmet, &self.budget)?;
        let (has_variables, loose) = (query.has_variables(), query.loosened());
        let budget = self.budget.share(STEPS_FOR_ONE);
        let finds = Outcomes::of(|judge| search::find(&self.space, &loose, Aim::Possible(judge), &budget));
        let mut doubts: Vec<Doubt> = (!budget.spend(0)).then_some(Doubt::WorkBudget).into_iter().collect();
        self.budget.take_back(budget);
        for find in finds.iter().flatten() {
            match self.replay(find) {
                Ok(request) => return Some(request),
                Err(rules) => doubts.extend(rules),
            }
        }
        if finds.iter().any(Option::is_some) {
            let budget = self.budget.share(STEPS_FOR_ONE);
            let certain = Query::new(met, unmet, &budget).and_then(|query| {
                let fixed_keys = &bindings::keys(met.iter().chain(unmet).copied());
                bindings::of(fixed_keys, met, &budget).iter().find_map(|variables| {
                    self.replay(&search::find(
                        &self.space,
                        &query,
                        Aim::Certain { variables, fixed_keys },
                        &budget,
                    )?)
                    .ok()
                })
            });
            self.budget.take_back(budget);
            if certain.is_some() {
                return certain;
            }
            doubts.extend(has_variables.then_some(Doubt::Variables));
            doubts
                .extend((doubts.is_empty() || search::has_mixed_types(&loose)).then_some(Doubt::MixedTypes));
        }
        self.doubts.extend(doubts);
        None
    }

    /// Puts `find` to the evaluator. If it is no certain example, gives the open rules that decide whether it is one.
    fn replay(&self, find: &Find) -> Result<Request, Vec<Doubt>> {
        let (request, family) = (self.request(find), self.space.family);
        let is_example = Outcomes::of(|judge| {
            self.wide.grants(&request, family, judge) && !self.narrow.grants(&request, family, judge)
        });
        self.budget.spend(is_example.iter().count() * 16 * Self::rules([self.wide, self.narrow]).count());
        if is_example.certain() == Some(true) { Ok(request) } else { Err(is_example.deciding_rules()) }
    }

    /// With the keys as the policies write them.
    fn request(&self, Find { names: [action, resource, principal], context }: &Find) -> Request {
        let rules = Self::rules([self.wide, self.narrow]);
        let mut request = Request::new(action.clone().unwrap_or_default());
        if let Some(resource) = resource {
            request = request.on(resource);
        }
        if rules.clone().any(|rule| !rule.name_spans[Part::Principal as usize].range().is_empty()) {
            request = request.by(principal.as_deref().map_or(ANONYMOUS.into(), Family::written_principal));
        }
        context.0.iter().fold(request, |request, (key, values)| {
            let written = rules.clone().flat_map(Rule::keys).find(|(normal, _)| normal == key);
            request.with(written.map_or(key, |(_, written)| written), values)
        })
    }
}
