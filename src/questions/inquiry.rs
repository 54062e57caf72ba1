//! Decides how a request is put to a project: to its policies added up, or to each of its principals.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use super::answered::{Answered, Expectation, Reply};
use super::combination::{Combination, Failure, meant_action};
use super::requests_file;
use super::ruling::{CitedPolicy, Ruling};
use super::search::{AccountSearch, unread_modules};
use super::translation::{Question, unknown_bucket_action};
use crate::access::{Answer, Comparison, Decision, Doubt, Refusal, Request};
use crate::diagnostic::Diagnostic;
use crate::hosts::Snapshot;
use crate::messages::say;
use crate::model::{Extent, Graph, Mistake, Model, Policy, Provenance};
use crate::text::{Lang, Source};
use crate::vocabulary::Kind;

/// What an [`Inquiry`] is about.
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

/// Why an [`Inquiry`] cannot start.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Blocker<'s> {
    /// A policy of this snapshot has these mistakes.
    Errors(&'s Snapshot, &'s Policy, Vec<Mistake>),
    /// No policy or principal has this name. The list has the names that exist.
    NoSuchName(String, Vec<String>),
}

/// A project that is prepared for many requests.
pub struct Inquiry<'s> {
    topic: Topic<'s>,
    sum: Result<Sum<'s>, Refusal>,
    searches: OnceCell<Vec<AccountSearch<'s>>>,
    lang: Lang,
}

/// Policies that add up, under the limits of the topic.
struct Sum<'s> {
    combination: Combination<'s>,
    cited: Arc<[CitedPolicy<'s>]>,
}

impl<'s> Topic<'s> {
    /// Makes a topic of everything in `snapshot`.
    pub fn new(snapshot: &'s Snapshot) -> Self {
        Self { snapshot, deployments: snapshot, policies: Vec::new(), holder: None, limits: Vec::new() }
    }

    fn picks(&self, policy: &Policy) -> bool {
        self.policies.is_empty() || self.policies.iter().any(|name| policy.is_called(name))
    }

    fn sum(
        &self,
        snapshot: &'s Snapshot,
        policies: Vec<&'s Policy>,
        lang: Lang,
    ) -> Result<Result<Sum<'s>, Refusal>, Blocker<'s>> {
        let snapshots: Vec<&Snapshot> = [snapshot].into_iter().chain(self.limits.iter().copied()).collect();
        let levels: Vec<Vec<&Policy>> = [policies]
            .into_iter()
            .chain(self.limits.iter().map(|limit| limit.policies().collect()))
            .collect();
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
}

impl<'s> Inquiry<'s> {
    /// Prepares the policies of `topic`. Messages are written in `lang`.
    pub fn new(topic: &Topic<'s>, lang: Lang) -> Result<Self, Blocker<'s>> {
        if let Some(name) =
            topic.policies.iter().find(|name| !topic.snapshot.policies().any(|policy| policy.is_called(name)))
        {
            return Err(Blocker::NoSuchName(
                name.clone(),
                topic.snapshot.policies().map(|policy| policy.name().into()).collect(),
            ));
        }
        if let Some(holder) = &topic.holder {
            let names = topic.deployments.principal_names();
            if !names.contains(holder) {
                return Err(Blocker::NoSuchName(holder.clone(), names));
            }
        }
        let mut policies: Vec<&Policy> =
            topic.snapshot.policies().filter(|policy| topic.picks(policy)).collect();
        if policies.is_empty() {
            policies.extend(
                topic
                    .snapshot
                    .models()
                    .flat_map(|model| &model.policies)
                    .filter(|policy| policy.provenance == Provenance::Acl),
            );
        }
        Ok(Self {
            topic: topic.clone(),
            sum: topic.sum(topic.snapshot, policies, lang)?,
            searches: OnceCell::new(),
            lang,
        })
    }

    /// Returns whether the limit at this index of [`Topic::limits`] has no Allow.
    pub fn limit_only_denies(&self, index: usize) -> bool {
        self.sum.as_ref().is_ok_and(|sum| sum.combination.only_denies(index + 1))
    }

    /// Answers one request. With [`Expectation::Never`], its action and resource may have wildcards.
    ///
    /// Over Terraform, `never` is met only if it is met for each principal, and for each policy that nobody holds.
    pub fn answer(&self, request: Request, expectation: Option<Expectation>) -> Result<Ruling<'s>, Refusal> {
        let warning = unknown_bucket_action(request.action(), self.lang);
        let mut ruling = self.dispatch(request, expectation)?;
        ruling.warnings.extend(warning);
        Ok(ruling)
    }

    fn dispatch(&self, request: Request, expectation: Option<Expectation>) -> Result<Ruling<'s>, Refusal> {
        let is_proof = expectation == Some(Expectation::Never);
        let grants_something = |model: &Model| {
            model.unread_modules().next().is_some()
                || model.policies.iter().any(|policy| !policy.is_ceiling())
        };
        let has_accounts = self.topic.deployments.accounts.iter().any(grants_something);
        match &self.topic.holder {
            Some(holder) if !is_proof => self.decide_for(holder, &request, expectation),
            Some(_) => self.prove_by_principal(request),
            None if is_proof && has_accounts && self.topic.policies.is_empty() => {
                self.prove_by_principal(request)
            }
            None if is_proof => self.prove_for_each_deployment(request),
            None => {
                let ruling =
                    self.sum.as_ref().map_err(Clone::clone)?.rule(request, expectation, self.lang)?;
                Ok(self.doubted_by_what_is_left_out(ruling))
            }
        }
    }

    /// Answers each request of a requests file, or else returns every mistake in that file.
    pub fn answer_all(&self, file: &Source<'_>) -> Result<Vec<Ruling<'s>>, Vec<Diagnostic>> {
        requests_file::read(file, self.lang, |request, expectation| self.answer(request, expectation))
    }

    /// Returns the policies that add up, which the citations of a [comparison](Self::compare) count.
    pub fn policies(&self) -> Result<&[CitedPolicy<'s>], Refusal> {
        self.sum.as_ref().map(|sum| &*sum.cited).map_err(Clone::clone)
    }

    /// Compares the policies, added up, with those of `new`. An example may quote a sensitive policy.
    pub fn compare(&self, new: &Inquiry<'_>) -> Result<Comparison, Refusal> {
        let old = self.sum.as_ref().map_err(Clone::clone)?;
        Ok(old.combination.compare(&new.sum.as_ref().map_err(Clone::clone)?.combination))
    }

    /// The written policies are not all that grants, so their implicit deny is not certain.
    fn doubted_by_what_is_left_out(&self, mut ruling: Ruling<'s>) -> Ruling<'s> {
        let Reply::Decided(verdict) = &mut ruling.answered.reply else { return ruling };
        if verdict.decision != Decision::ImplicitDeny || !self.topic.policies.is_empty() {
            return ruling;
        }
        let mut unknown = unread_modules(self.topic.snapshot, self.lang);
        let mut doubt = Doubt::RemoteModule;
        if let (Ok(question), true) = (Question::new(&ruling.answered.request), unknown.is_empty()) {
            let is_cited =
                |policy: &Policy| ruling.policies.iter().any(|cited| cited.policy.name == policy.name);
            for search in self.searches() {
                let others = search
                    .run(&question)
                    .into_iter()
                    .map(|hit| search.policy_of(&hit))
                    .filter(|policy| !policy.is_written() && !is_cited(policy));
                for name in others.map(Policy::shown_name).collect::<BTreeSet<_>>() {
                    unknown.push(say!(
                self.lang,
                "{name} may allow the request; ask about one principal with `--holder`, or about all with `--expect never`",
                "{name} 可能允许这个请求；可以用 `--holder` 查询单个主体，或用 `--expect never` 查询所有主体"
            ));
                }
            }
            doubt = Doubt::UnknownContents;
        }
        if !unknown.is_empty() {
            verdict.decision = Decision::Unknown;
            verdict.is_denied = false;
            verdict.nearest = None;
            verdict.open_rules.push(doubt);
            ruling.unknown = unknown;
        }
        ruling
    }

    fn searches(&self) -> &[AccountSearch<'s>] {
        let Topic { deployments, limits, .. } = &self.topic;
        self.searches.get_or_init(|| {
            deployments.accounts.iter().map(|model| AccountSearch::new(deployments, model, limits)).collect()
        })
    }

    /// The picked policies add up, first with the default variables and then in each deployment.
    fn prove_for_each_deployment(&self, request: Request) -> Result<Ruling<'s>, Refusal> {
        let never = Some(Expectation::Never);
        let mut worst = self.sum.as_ref().map_err(Clone::clone)?.rule(request.clone(), never, self.lang)?;
        let deployments = self.topic.deployments;
        for account in deployments.accounts.iter().filter(|_| !std::ptr::eq(deployments, self.topic.snapshot))
        {
            let picked =
                |model: &'s Model| model.written_policies().filter(|policy| self.topic.picks(policy));
            if picked(account).next().is_none() || rank(&worst) > 0 {
                continue;
            }
            worst =
                self.rule_on(picked(account).chain(picked(&deployments.loose)).collect(), &request, never)?;
        }
        Ok(worst)
    }

    /// The ruling of `policies` added up. A policy with errors makes it unknown.
    fn rule_on(
        &self,
        policies: Vec<&'s Policy>,
        request: &Request,
        expectation: Option<Expectation>,
    ) -> Result<Ruling<'s>, Refusal> {
        match self.topic.sum(self.topic.deployments, policies, self.lang) {
            Ok(sum) => sum?.rule(request.clone(), expectation, self.lang),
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

    fn prove_by_principal(&self, request: Request) -> Result<Ruling<'s>, Refusal> {
        let question = Question::new(&request)?;
        let mut unknown = unread_modules(self.topic.deployments, self.lang);
        let mut doubts = BTreeSet::from_iter(unknown.first().map(|_| Doubt::RemoteModule));
        let mut first_example = None;
        let mut holders = Vec::new();
        for search in self.searches() {
            for hit in search.run(&question) {
                let holder = search.holder_of(&hit);
                if self.topic.holder.is_some() && holder != self.topic.holder {
                    continue;
                }
                if let Answer::Unknown(own) = &*hit.answer {
                    doubts.extend(own);
                    unknown.push(search.why_unknown(&hit, self.lang));
                } else {
                    holders.extend(holder);
                    first_example.get_or_insert(hit);
                }
            }
        }
        let (answer, cited) = match first_example {
            Some(hit) => (Answer::clone(&hit.answer), hit.cited),
            None if doubts.is_empty() => (Answer::No, Arc::from([])),
            None => (Answer::Unknown(doubts.into_iter().collect()), Arc::from([])),
        };
        if !matches!(answer, Answer::Unknown(_)) {
            unknown.clear();
        }
        let meant =
            match self.sum.as_ref().ok().and_then(|sum| sum.combination.answer(request.clone(), None).ok()) {
                Some(answered) => answered.meant,
                None => meant_action(request.action(), &[], false),
            };
        let answered = Answered {
            request: request.clone(),
            expectation: Some(Expectation::Never),
            reply: Reply::Searched(answer),
            meant,
        };
        let ruling = Ruling {
            holders: distinct(holders),
            unknown: distinct(unknown),
            names_principals: true,
            ..Ruling::new(answered, cited)
        };

        let loose: Vec<&Policy> =
            self.topic.deployments.loose.written_policies().filter(|_| self.topic.holder.is_none()).collect();
        let (buckets, others): (Vec<_>, Vec<_>) =
            loose.into_iter().partition(|policy| matches!(policy.kind(), Some(Kind::Bucket | Kind::Trust)));
        let mut worst = ruling;
        for policies in buckets.into_iter().map(|policy| vec![policy]).chain([others]) {
            let Some(translated) = policies
                .iter()
                .find(|policy| !policy.is_ceiling())
                .and_then(|policy| question.for_kind(policy.kind()))
            else {
                continue;
            };
            let mut own = self.rule_on(policies, translated, Some(Expectation::Never))?;
            own.answered.request = request.clone();
            if rank(&own) > rank(&worst) {
                worst = own;
            }
        }
        Ok(worst)
    }

    /// The principal is allowed if the policies of some scope and session allow the request.
    fn decide_for(
        &self,
        holder: &str,
        request: &Request,
        expectation: Option<Expectation>,
    ) -> Result<Ruling<'s>, Refusal> {
        let mut best: Option<Ruling<'s>> = None;
        for model in &self.topic.deployments.accounts {
            let graph = Graph::new(model);
            for principal in model.principal_ids().filter(|&id| model.principal(id).to_string() == holder) {
                let holdings = graph.holdings(principal);
                let mut seen = HashSet::new();
                for context in &holdings {
                    let together = holdings.iter().filter(|other| {
                        other.session == context.session && other.applies_throughout(context)
                    });
                    let ids: BTreeSet<_> = together.map(|holding| holding.policy).collect();
                    if !seen.insert((ids.clone(), context.conditions.is_empty())) {
                        continue;
                    }
                    let mut ruling = self.rule_on(
                        ids.into_iter().map(|id| model.policy(id)).collect(),
                        request,
                        expectation,
                    )?;
                    if let (Reply::Decided(verdict), false) =
                        (&mut ruling.answered.reply, context.conditions.is_empty())
                    {
                        if !verdict.is_denied {
                            verdict.decision = Decision::Unknown;
                            verdict.open_rules.push(Doubt::Holes);
                        }
                    }
                    if best.as_ref().is_none_or(|best| rank(&ruling) > rank(best)) {
                        best = Some(ruling);
                    }
                }
            }
        }
        let ruling = best.map_or_else(|| self.rule_on(Vec::new(), request, expectation), Ok)?;
        Ok(Ruling { adds_up: false, ..ruling })
    }
}

impl<'s> Sum<'s> {
    fn rule(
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

/// How much a ruling allows: 0 for a denial, 1 if unknown, and 2 if the request is allowed.
fn rank(ruling: &Ruling<'_>) -> u8 {
    match &ruling.answered.reply {
        Reply::Searched(Answer::No) => 0,
        Reply::Decided(verdict) if verdict.is_denied => 0,
        _ if ruling.answered.is_unknown() => 1,
        _ => 2,
    }
}

pub(super) fn distinct(mut names: Vec<String>) -> Vec<String> {
    let mut seen = HashSet::new();
    names.retain(|name| seen.insert(name.clone()));
    names
}
