//! The policies that a question is about, and the answer that they give when they are added up.

use std::fmt;
use std::sync::Arc;

use super::answered::{Answered, Expectation, Reply};
use super::combination::{Combination, Failure};
use super::ruling::{CitedPolicy, Ruling};
use crate::access::{Answer, Doubt, Refusal, Request};
use crate::hosts::Snapshot;
use crate::messages::say;
use crate::model::{Extent, Mistake, Model, Policy};
use crate::text::{Lang, quoted};

/// What an [`Inquiry`](super::Inquiry) is about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Topic<'s> {
    /// The policies that add up for a single request.
    pub snapshot: &'s Snapshot,
    /// The same project with [every deployment](crate::hosts::Coverage::EveryDeployment), for proofs and principals.
    pub deployments: &'s Snapshot,
    /// If not empty, only the policies that [have one of these names](Policy::is_called) count, and they add up.
    pub policies: Vec<String>,
    /// The one principal to ask about, such as `user:alice`.
    pub holder: Option<String>,
    /// Each limit is one level of SCPs or a session policy, which must allow a request too.
    pub limits: Vec<&'s Snapshot>,
}

/// Why an [`Inquiry`](super::Inquiry) cannot start.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Blocker<'s> {
    /// A policy of this snapshot has these mistakes.
    Errors(&'s Snapshot, &'s Policy, Vec<Mistake>),
    /// No policy or principal has this name. The list has the names that exist.
    NoSuchName(String, Vec<String>),
}

impl fmt::Display for Blocker<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Errors(_, policy, mistakes) => {
                write!(f, "the policy {} has errors", quoted(policy.name()))?;
                mistakes.first().map_or(Ok(()), |first| write!(f, ": {}", first.diagnostic.message()))
            }
            Self::NoSuchName(name, _) => write!(f, "no policy or principal is called {}", quoted(name)),
        }
    }
}

impl std::error::Error for Blocker<'_> {}

/// Policies that add up, under the limits of the topic.
pub(super) struct Sum<'s> {
    pub(super) combination: Combination<'s>,
    pub(super) cited: Arc<[CitedPolicy<'s>]>,
}

impl<'s> Topic<'s> {
    /// Makes a topic of everything in `snapshot`.
    pub fn new(snapshot: &'s Snapshot) -> Self {
        Self { snapshot, deployments: snapshot, policies: Vec::new(), holder: None, limits: Vec::new() }
    }

    pub(super) fn asks_about_an_outsider(&self) -> bool {
        let is_outsider =
            |name: &String| name == "anyone" || name.starts_with("account:") || name.starts_with("service:");
        self.holder.as_ref().is_some_and(is_outsider)
    }

    pub(super) fn picks(&self, policy: &Policy) -> bool {
        self.policies.is_empty() || self.policies.iter().any(|name| policy.is_called(name))
    }

    pub(super) fn sum(
        &self,
        snapshot: &'s Snapshot,
        policies: Vec<&'s Policy>,
        lang: Lang,
    ) -> Result<Result<Sum<'s>, Refusal>, Blocker<'s>> {
        // The SCPs of an account bind its principals, and not the callers of its buckets.
        let is_bound = |model: &&Model| {
            let mut own = policies
                .iter()
                .filter(|&&policy| model.policies.as_ptr_range().contains(&std::ptr::from_ref(policy)));
            own.next().is_some()
                && !policies.iter().any(|policy| policy.names_callers() || policy.is_ceiling())
        };
        let scps = snapshot.accounts.iter().filter(is_bound).flat_map(|model| {
            model
                .limits
                .iter()
                .map(move |level| (snapshot, level.iter().map(|&id| model.policy(id)).collect()))
        });
        let given = self.limits.iter().map(|&limit| (limit, limit.policies().collect()));
        let (snapshots, levels): (Vec<&Snapshot>, Vec<Vec<&Policy>>) =
            [(snapshot, policies.clone())].into_iter().chain(given).chain(scps).unzip();
        match Combination::new(&levels, lang) {
            Ok(combination) => {
                let cited = combination.members.iter().map(|member| CitedPolicy {
                    snapshot: snapshots[member.level],
                    policy: member.policy,
                    variant: member.variant,
                    is_limit: member.level > 0,
                });
                Ok(Ok(Sum { cited: cited.collect(), combination }))
            }
            Err(Failure::Refused(refusal)) => Ok(Err(refusal)),
            Err(Failure::Errors(member, mistakes)) => {
                Err(Blocker::Errors(snapshots[member.level], member.policy, mistakes))
            }
        }
    }

    /// The ruling of `policies` added up. A policy with errors makes it unknown.
    pub(super) fn rule_on(
        &self,
        policies: Vec<&'s Policy>,
        request: &Request,
        expectation: Option<Expectation>,
        lang: Lang,
    ) -> Result<Ruling<'s>, Refusal> {
        match self.sum(self.deployments, policies, lang) {
            Ok(sum) => sum?.rule(request.clone(), expectation, lang),
            Err(blocker) => {
                let answered = Answered {
                    request: request.clone(),
                    expectation,
                    reply: Reply::Searched(Answer::Unknown(vec![Doubt::Errors])),
                    meant: None,
                };
                let unknown = if let Blocker::Errors(_, policy, _) = blocker {
                    vec![policy.name().into()]
                } else {
                    Vec::new()
                };
                Ok(Ruling { unknown, ..Ruling::new(answered, Arc::new([])) })
            }
        }
    }
}

impl<'s> Sum<'s> {
    pub(super) fn rule(
        &self,
        request: Request,
        expectation: Option<Expectation>,
        lang: Lang,
    ) -> Result<Ruling<'s>, Refusal> {
        let mut ruling = Ruling::new(self.combination.answer(request, expectation)?, self.cited.clone());
        ruling.assumes_full_access = self.combination.assumes_full_access();
        ruling.names_principals = self.combination.names_principals();
        ruling.adds_up =
            self.combination.members.iter().any(|member| member.level == 0 && member.position > 0);
        let doubts: &[Doubt] = match &ruling.answered.reply {
            Reply::Decided(verdict) => &verdict.open_rules,
            Reply::Searched(Answer::Unknown(doubts)) => doubts,
            Reply::Searched(_) => &[],
        };
        for policy in self
            .cited
            .iter()
            .map(|cited| cited.policy)
            .filter(|policy| doubts.contains(&Doubt::Holes) && policy.extent() != Extent::Whole)
        {
            let name = policy.name();
            ruling
                .unknown
                .extend(policy.why(lang).into_iter().map(|why| say!(lang, "{name}: {why}", "{name}：{why}")));
        }
        ruling.unknown.sort();
        ruling.unknown.dedup();
        Ok(ruling)
    }
}
