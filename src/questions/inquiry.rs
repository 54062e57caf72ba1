//! Decides how a request is put to a project: to its policies added up, or to each of its principals.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use super::answered::{Expectation, Reply};
use super::combination::meant_action;
use super::ruling::{CitedPolicy, Ruling};
use super::search::{AccountSearch, unread_modules};
use super::topic::{Blocker, Sum, Topic};
use super::translation::{Question, unknown_bucket_action};
use super::{by_principal, requests_file};
use crate::access::{Comparison, Decision, Doubt, Refusal, Request};
use crate::diagnostic::Diagnostic;
use crate::messages::say;
use crate::model::{Model, Policy, Provenance};
use crate::review::Grants;
use crate::text::{Lang, Source};

/// A project that is prepared for many requests.
pub struct Inquiry<'s> {
    topic: Topic<'s>,
    sum: Result<Sum<'s>, Refusal>,
    searches: OnceLock<Vec<AccountSearch<'s>>>,
    lang: Lang,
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
            if !names.contains(holder) && holder != "anyone" {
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
            searches: OnceLock::new(),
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
            Some(holder) if !is_proof => {
                by_principal::decide(&self.topic, holder, &request, expectation, self.lang)
            }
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

    /// Returns the policies that add up. The citations of a [comparison](Self::compare) are indices into this list.
    pub fn policies(&self) -> Result<&[CitedPolicy<'s>], Refusal> {
        self.sum.as_ref().map(|sum| &*sum.cited).map_err(Clone::clone)
    }

    /// Compares the policies, added up, with those of `new`. An example may quote a sensitive policy.
    pub fn compare(&self, new: &Inquiry<'_>) -> Result<Comparison, Refusal> {
        let old = self.sum.as_ref().map_err(Clone::clone)?;
        Ok(old.combination.compare(&new.sum.as_ref().map_err(Clone::clone)?.combination))
    }

    /// Other things than the written policies can grant access, so an implicit deny by those policies is not certain.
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
            // A file that is read by itself names principals only if it is a bucket policy or a trust policy.
            let loose = self.topic.asks_about_an_outsider().then_some(&deployments.loose);
            deployments
                .accounts
                .iter()
                .chain(loose)
                .map(|model| AccountSearch::new(deployments, model, limits))
                .collect()
        })
    }

    fn prove_by_principal(&self, request: Request) -> Result<Ruling<'s>, Refusal> {
        let added_up =
            self.sum.as_ref().ok().and_then(|sum| sum.combination.answer(request.clone(), None).ok());
        let meant = match added_up {
            Some(answered) => answered.meant,
            None => meant_action(request.action(), &[], false),
        };
        by_principal::prove(&self.topic, self.searches(), request, meant, self.lang)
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
            if picked(account).next().is_none() || worst.grants() > Grants::No {
                continue;
            }
            worst = self.topic.rule_on(
                picked(account).chain(picked(&deployments.loose)).collect(),
                &request,
                never,
                self.lang,
            )?;
        }
        Ok(worst)
    }
}
