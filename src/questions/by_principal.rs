//! Answers a request for each principal separately, so that one principal's Deny cannot excuse another's Allow.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use super::answered::{Answered, Expectation, Reply};
use super::ruling::Ruling;
use super::search::{AccountSearch, distinct, unread_modules};
use super::topic::Topic;
use super::translation::Question;
use crate::access::{Answer, Decision, Doubt, Refusal, Request};
use crate::model::{Graph, LinkId, Model, Policy, PolicyId, PrincipalId};
use crate::text::Lang;
use crate::vocabulary::Kind;

/// Searches every account for a principal, or a policy that nobody holds, that allows a request like `request`.
pub(super) fn prove<'s>(
    topic: &Topic<'s>,
    searches: &[AccountSearch<'s>],
    request: Request,
    meant: Option<String>,
    lang: Lang,
) -> Result<Ruling<'s>, Refusal> {
    let question = Question::new(&request)?;
    let mut unknown = unread_modules(topic.deployments, lang);
    let mut doubts = BTreeSet::new();
    if !unknown.is_empty() {
        doubts.insert(Doubt::RemoteModule);
    }
    let mut first_example = None;
    let mut holders = Vec::new();
    for search in searches {
        for hit in search.run(&question) {
            let holder = search.holder_of(&hit);
            // A policy whose principals are unknown may admit anyone.
            let may_be_public = holder.is_none() && search.policy_of(&hit).names_callers();
            if topic.holder.is_some()
                && holder != topic.holder
                && !(may_be_public && topic.asks_about_an_outsider())
            {
                continue;
            }
            if let Answer::Unknown(own) = &*hit.answer {
                doubts.extend(own);
                unknown.push(search.why_unknown(&hit, lang));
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
    let answered =
        Answered { request, expectation: Some(Expectation::Never), reply: Reply::Searched(answer), meant };
    let ruling = Ruling {
        holders: distinct(holders),
        unknown: distinct(unknown),
        names_principals: true,
        ..Ruling::new(answered, cited)
    };
    match &topic.holder {
        Some(_) => Ok(ruling),
        None => with_loose_files(topic, &question, ruling, lang),
    }
}

/// Replaces `worst` with the ruling of the files that are not Terraform's, if those allow more.
fn with_loose_files<'s>(
    topic: &Topic<'s>,
    question: &Question,
    mut worst: Ruling<'s>,
    lang: Lang,
) -> Result<Ruling<'s>, Refusal> {
    let stands_alone = |policy: &&Policy| matches!(policy.kind(), Some(Kind::Bucket | Kind::Trust));
    let (separate, added_up): (Vec<_>, Vec<_>) =
        topic.deployments.loose.written_policies().partition(stands_alone);
    for policies in separate.into_iter().map(|policy| vec![policy]).chain([added_up]) {
        let granting = policies.iter().find(|policy| !policy.is_ceiling());
        let Some(translated) = granting.and_then(|policy| question.for_kind(policy.kind())) else { continue };
        let mut own = topic.rule_on(policies, translated, Some(Expectation::Never), lang)?;
        if own.grants() > worst.grants() {
            own.answered.request = worst.answered.request;
            worst = own;
        }
    }
    Ok(worst)
}

/// Decides one request of `holder`, which is allowed if the policies of some scope and session allow it.
pub(super) fn decide<'s>(
    topic: &Topic<'s>,
    holder: &str,
    request: &Request,
    expectation: Option<Expectation>,
    lang: Lang,
) -> Result<Ruling<'s>, Refusal> {
    let mut best: Option<Ruling<'s>> = None;
    if topic.asks_about_an_outsider() {
        let question = Question::new(request)?;
        let account = holder.strip_prefix("account:").or(holder.strip_prefix("service:"));
        let buckets = topic.deployments.models().flat_map(|model| &model.policies);
        for policy in buckets.filter(|policy| policy.kind() == Some(Kind::Bucket) && policy.is_effective()) {
            let Some(asked) = question.for_kind(Some(Kind::Bucket)) else { continue };
            if account.is_none() && policy.blocks_the_public {
                continue;
            }
            let principal = asked.principal().or(account).unwrap_or("anonymous");
            let Ok(ruling) = topic.rule_on(vec![policy], &asked.clone().by(principal), expectation, lang)
            else {
                continue;
            };
            if best.as_ref().is_none_or(|best| ruling.grants() > best.grants()) {
                best = Some(ruling);
            }
        }
    }
    for model in &topic.deployments.accounts {
        let principals = model.principal_ids().filter(|&id| model.principal(id).to_string() == holder);
        for set in principals.flat_map(|principal| policy_sets(model, principal)) {
            let policies = set.policies.into_iter().map(|id| model.policy(id)).collect();
            let mut ruling = topic.rule_on(policies, request, expectation, lang)?;
            match &mut ruling.answered.reply {
                Reply::Decided(verdict) if set.is_conditional && !verdict.is_denied => {
                    verdict.decision = Decision::Unknown;
                    verdict.open_rules.push(Doubt::Holes);
                }
                _ => {}
            }
            if best.as_ref().is_none_or(|best| ruling.grants() > best.grants()) {
                best = Some(ruling);
            }
        }
    }
    let ruling = match best {
        Some(ruling) => ruling,
        None => topic.rule_on(Vec::new(), request, expectation, lang)?,
    };
    Ok(Ruling { adds_up: false, ..ruling })
}

/// Policies that a principal holds together, in one scope and session.
#[derive(Clone, PartialEq, Eq, Hash)]
struct PolicySet {
    policies: BTreeSet<PolicyId>,
    /// Whether the principal holds them only if an unknown condition holds.
    is_conditional: bool,
}

fn policy_sets(model: &Model, principal: PrincipalId) -> Vec<PolicySet> {
    let holdings = Graph::new(model).holdings(principal);
    let has_proviso = |link: &LinkId| {
        model
            .link(*link)
            .proviso
            .as_ref()
            .is_some_and(|proviso| proviso.is_doubtful || !proviso.conditions.is_empty())
    };
    let mut seen = HashSet::new();
    let mut sets = Vec::new();
    for context in &holdings {
        let together = holdings
            .iter()
            .filter(|other| other.session == context.session && other.applies_throughout(context));
        let set = PolicySet {
            policies: together.map(|holding| holding.policy).collect(),
            is_conditional: !context.conditions.is_empty() || context.route.iter().any(has_proviso),
        };
        if seen.insert(set.clone()) {
            sets.push(set);
        }
    }
    sets
}
