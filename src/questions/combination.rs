//! Policies that are in force together, under each outcome of their unknown conditions.

use super::answered::{Answered, Expectation, Reply};
use crate::access::{Answer, Comparison, Doubt, Permissions, Prepared, Refusal, Request, compare};
use crate::ast::Effect;
use crate::model::{Mistake, Policy, Scenario, Variant};
use crate::symbolic::Identity;
use crate::text::Lang;
use crate::vocabulary::actions::{typo_among, typo_of};

#[derive(Clone, Debug)]
pub(crate) struct Combination<'p> {
    /// One for each scenario. Never empty.
    scenarios: Vec<Permissions>,
    /// The variants that citations refer to by index.
    pub(crate) members: Vec<Member<'p>>,
    only_denies: Vec<bool>,
}

/// A variant of one of the combined policies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member<'p> {
    pub(crate) policy: &'p Policy,
    pub(crate) variant: &'p Variant,
    /// 0 for a policy that grants, and otherwise the number of the limit.
    pub(crate) level: usize,
    /// The policy's position on its level.
    pub(crate) position: usize,
}

pub(crate) enum Failure<'p> {
    Errors(Member<'p>, Vec<Mistake>),
    Refused(Refusal),
}

impl<'p> Combination<'p> {
    /// The policies of the first level add up, and each further level is a limit.
    pub(crate) fn new(levels: &[Vec<&'p Policy>], lang: Lang) -> Result<Self, Failure<'p>> {
        let mut members = Vec::new();
        let mut meanings: Vec<Prepared> = Vec::new();
        let mut scenarios = vec![Scenario::default()];
        // The members whose conditions the scenarios enumerate. Every other member is in every scenario.
        let mut enumerated = Vec::new();
        for (level, policies) in levels.iter().enumerate() {
            for (position, &policy) in policies.iter().enumerate() {
                let is_conditional = policy.distinct_variants().any(|variant| !variant.assumed.is_empty());
                let mut combined =
                    is_conditional.then(|| Scenario::combine(&scenarios, Some(policy))).flatten();
                // A question about one policy is about the case in which that policy exists.
                if let Some(combined) = combined.as_mut().filter(|_| policies.len() == 1) {
                    combined.retain(|scenario| scenario.variants.last().is_some_and(Option::is_some));
                }
                let combined = combined.filter(|combined| !combined.is_empty());
                for variant in policy.distinct_variants() {
                    let member = Member { policy, variant, level, position };
                    let meaning = policy
                        .meaning(variant)
                        .ok_or_else(|| Failure::Errors(member, policy.mistakes(variant, lang)))?;
                    let meaning = meaning.clone().numbered(members.len());
                    let is_doubtful = is_conditional && combined.is_none();
                    meanings.push(if is_doubtful {
                        meaning.perhaps(Identity::of(&variant.assumed))
                    } else {
                        meaning
                    });
                    enumerated.push(combined.is_some());
                    members.push(member);
                }
                scenarios = combined.unwrap_or(scenarios);
            }
        }

        let permissions = |scenario: &Scenario<'_>| {
            let is_present = |index: usize| {
                !enumerated[index]
                    || scenario
                        .variants
                        .iter()
                        .flatten()
                        .any(|variant| std::ptr::eq(*variant, members[index].variant))
            };
            let on_level = |level: usize| -> Vec<Prepared> {
                (0..members.len())
                    .filter(|&index| members[index].level == level && is_present(index))
                    .map(|index| meanings[index].clone())
                    .collect()
            };
            let mut limits = (1..levels.len()).map(on_level).filter(|limit| !limit.is_empty());
            limits.try_fold(Permissions::of(on_level(0))?, Permissions::with_level)
        };
        let mut scenarios =
            scenarios.iter().map(permissions).collect::<Result<Vec<_>, _>>().map_err(Failure::Refused)?;
        scenarios.sort_by_key(|permissions| !permissions.has_allow());
        let has_no_allow = |level| {
            members
                .iter()
                .zip(&meanings)
                .all(|(member, meaning)| member.level != level || !meaning.has(Effect::Allow))
        };
        let only_denies = (0..levels.len()).map(has_no_allow).collect();
        Ok(Self { scenarios, members, only_denies })
    }

    pub(crate) fn only_denies(&self, level: usize) -> bool {
        self.only_denies.get(level) == Some(&true)
    }

    pub(crate) fn assumes_full_access(&self) -> bool {
        self.scenarios.iter().any(Permissions::assumes_full_access)
    }

    pub(crate) fn names_principals(&self) -> bool {
        self.scenarios.iter().any(Permissions::names_principals)
    }

    pub(super) fn is_sensitive(&self) -> bool {
        self.members.iter().any(|member| member.policy.is_sensitive)
    }

    pub(crate) fn answer(
        &self,
        request: Request,
        expectation: Option<Expectation>,
    ) -> Result<Answered, Refusal> {
        let first = &self.scenarios[0];
        let others = &self.scenarios[1..];
        let reply = if expectation == Some(Expectation::Never) {
            let mut answer = first.ever_allows(&request)?;
            for scenario in others {
                answer = either(answer, scenario.ever_allows(&request)?);
            }
            Reply::Searched(answer)
        } else {
            let mut verdict = first.explain(&request)?;
            for scenario in others {
                verdict = verdict.or(scenario.explain(&request)?, Doubt::Holes);
            }
            Reply::Decided(verdict)
        };
        let written: Vec<&str> = first.written_actions().collect();
        let meant = meant_action(request.action(), &written, self.is_sensitive());
        Ok(Answered { meant, request, expectation, reply })
    }

    /// The comparison is unknown if either side depends on an unknown condition.
    pub(crate) fn compare(&self, new: &Combination<'_>) -> Comparison {
        let mut comparison = compare(&self.scenarios[0], &new.scenarios[0]);
        if self.scenarios.len() > 1 || new.scenarios.len() > 1 {
            comparison.more = Answer::Unknown(vec![Doubt::Holes]);
            comparison.less = Answer::Unknown(vec![Doubt::Holes]);
        }
        comparison
    }
}

/// The action, among those that are `written` or known, of which `action` may be a typo.
pub(super) fn meant_action(action: &str, written: &[&str], is_sensitive: bool) -> Option<String> {
    let is_written = written.iter().any(|other| other.eq_ignore_ascii_case(action));
    let among_written = typo_among(action, written.iter().copied().filter(|_| !is_sensitive));
    among_written.or_else(|| typo_of(action).filter(|_| !is_written)).map(Into::into)
}

/// The answer if it is unknown which of two scenarios occurs.
fn either(one: Answer, other: Answer) -> Answer {
    match (one, other) {
        (Answer::No, Answer::No) => Answer::No,
        (yes @ Answer::Yes(_), Answer::Yes(_)) => yes,
        (unknown @ Answer::Unknown(_), _) | (_, unknown @ Answer::Unknown(_)) => unknown,
        _ => Answer::Unknown(vec![Doubt::Holes]),
    }
}
