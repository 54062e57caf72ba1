//! Finds every principal and policy that may allow some kind of request.
//!
//! A Deny counts only for a principal that holds it, so one group's Deny cannot excuse another group's Allow.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use super::ruling::CitedPolicy;
use super::translation::Question;
use crate::access::{Answer, Doubt, Permissions, Prepared, Request};
use crate::ast::Effect;
use crate::diagnostic::Cause;
use crate::hosts::Snapshot;
use crate::messages::say;
use crate::model::{
    Caller, Graph, Holding, Model, Policy, PolicyId, PrincipalId, PrincipalKind, Provenance, Resource,
};
use crate::symbolic::{Assumption, Identity};
use crate::text::Lang;
use crate::vocabulary::Kind;

/// One account, prepared for many questions.
pub(super) struct AccountSearch<'s> {
    pub(super) model: &'s Model,
    pub(super) graph: Graph<'s>,
    pub(super) snapshot: &'s Snapshot,
    limits: Vec<&'s Snapshot>,
    pub(super) routes: Vec<Route<'s>>,
    grants: Vec<Grant<'s>>,
}

/// A way in which a policy takes effect.
pub(super) struct Route<'s> {
    pub(super) policy: PolicyId,
    /// `None` for a policy that nobody is known to hold.
    pub(super) holder: Option<(PrincipalId, Holding<'s>)>,
    /// For a bucket policy or a trust policy, one principal that it could admit.
    pub(super) caller: Option<Caller>,
    grant: usize,
}

/// The Allows of one policy, with the Denies that accompany it. All routes that have both are answered together.
struct Grant<'s> {
    policy: PolicyId,
    denies: Vec<PolicyId>,
    conditions: Vec<Assumption>,
    routes: Vec<usize>,
    prepared: OnceLock<(Permissions, Arc<[CitedPolicy<'s>]>)>,
}

/// A route that allows a request, or may allow one.
pub(super) struct Hit<'s> {
    pub(super) route: usize,
    /// Never `No`.
    pub(super) answer: Arc<Answer>,
    /// Whether the policy allows the request, even if the route to the policy is in doubt.
    pub(super) is_granted: bool,
    pub(super) cited: Arc<[CitedPolicy<'s>]>,
}

impl<'s> AccountSearch<'s> {
    pub(super) fn new(snapshot: &'s Snapshot, model: &'s Model, limits: &[&'s Snapshot]) -> Self {
        let mut search = Self {
            model,
            graph: Graph::new(model),
            snapshot,
            limits: limits.into(),
            routes: Vec::new(),
            grants: Vec::new(),
        };
        let has_deny: Vec<bool> = model
            .policies
            .iter()
            .map(|policy| !policy.provenance.has_unknown_contents() && policy.may_have(Effect::Deny))
            .collect();
        let mut known = HashMap::new();
        let mut is_held = vec![false; model.policies.len()];
        for principal in model.principal_ids().filter(|&id| !model.is_the_account_itself(model.principal(id)))
        {
            let holdings = search.graph.holdings(principal);
            let denying: Vec<&Holding<'_>> =
                holdings.iter().filter(|holding| has_deny[holding.policy.0]).collect();
            for holding in &holdings {
                is_held[holding.policy.0] = true;
                let accompanying = denying
                    .iter()
                    .filter(|deny| deny.session == holding.session && deny.applies_throughout(holding));
                let route = Route {
                    policy: holding.policy,
                    holder: Some((principal, holding.clone())),
                    caller: None,
                    grant: 0,
                };
                search.add(
                    route,
                    accompanying.map(|deny| deny.policy).collect(),
                    &holding.conditions,
                    &mut known,
                );
            }
        }

        let is_unheld = |id: &PolicyId| {
            let policy = model.policy(*id);
            !is_held[id.0]
                && matches!(policy.provenance, Provenance::Written | Provenance::Acl)
                && policy.is_effective()
                && policy.is_selected
                && !policy.is_ceiling()
        };
        let mut bucket_policies: BTreeMap<Identity, Vec<PolicyId>> = BTreeMap::new();
        for id in model.policy_ids().filter(is_unheld).filter(|&id| model.policy(id).is_written()) {
            if let Some(bucket) = model.policy(id).target {
                bucket_policies.entry(bucket).or_default().push(id);
            }
        }
        for id in model.policy_ids().filter(is_unheld) {
            // A bucket's policy can deny what its ACL grants. Of two competing policies, neither can be relied on.
            let denies = match model
                .policy(id)
                .acl_of
                .and_then(|bucket| bucket_policies.get(&bucket))
                .map(Vec::as_slice)
            {
                Some(&[only]) if has_deny[only.0] => vec![only],
                _ => Vec::new(),
            };
            for caller in model.policy(id).callers().into_iter().map(Some).chain([None]) {
                let route = Route { policy: id, holder: None, caller, grant: 0 };
                // Each caller is asked separately, so its grant is not shared.
                search.add(route, denies.clone(), &[], &mut HashMap::new());
            }
        }
        search
    }

    fn add(
        &mut self,
        route: Route<'s>,
        mut denies: Vec<PolicyId>,
        conditions: &[Assumption],
        known: &mut HashMap<(PolicyId, Vec<PolicyId>, Vec<Assumption>), usize>,
    ) {
        denies.retain(|&deny| deny != route.policy);
        denies.sort();
        denies.dedup();
        let index =
            *known.entry((route.policy, denies.clone(), conditions.into())).or_insert(self.grants.len());
        if index == self.grants.len() {
            self.grants.push(Grant {
                policy: route.policy,
                denies,
                conditions: conditions.into(),
                routes: Vec::new(),
                prepared: OnceLock::new(),
            });
        }
        self.grants[index].routes.push(self.routes.len());
        self.routes.push(Route { grant: index, ..route });
    }

    /// The hits in the order of their routes.
    pub(super) fn run(&self, question: &Question) -> Vec<Hit<'s>> {
        self.run_on(question, |_| true)
    }

    /// Like [`run`](Self::run), for the `wanted` policies only.
    pub(super) fn run_on(&self, question: &Question, wanted: impl Fn(&Policy) -> bool) -> Vec<Hit<'s>> {
        let mut hits = Vec::new();
        // Most policies have nothing to do with the question, whatever Denies accompany them.
        let mut is_relevant: Vec<Option<bool>> = vec![None; self.model.policies.len()];
        // The best answer that a caller of each policy has had.
        let mut answered: HashMap<PolicyId, bool> = HashMap::new();
        for grant in &self.grants {
            let policy = self.model.policy(grant.policy);
            let concerns = || {
                wanted(policy)
                    && requests_for(policy, question).iter().any(|request| may_concern(policy, request))
            };
            if !*is_relevant[grant.policy.0].get_or_insert_with(concerns) {
                continue;
            }
            let Some(answer) = self.answer(grant, question) else { continue };
            let is_yes = matches!(answer, Answer::Yes(_));
            if self.caller_of(grant).is_some() {
                *answered.entry(grant.policy).or_default() |= is_yes;
            } else if answered.get(&grant.policy).is_some_and(|&was_yes| was_yes || !is_yes) {
                // The policy as a whole is asked last, in case it admits somebody who is not among its callers.
                continue;
            }
            hits.extend(self.hits(grant, answer));
        }
        hits.sort_by_key(|hit| hit.route);
        hits.retain(|hit| {
            !self.policy_of(hit).blocks_the_public || self.holder_of(hit).is_none_or(|name| name != "anyone")
        });
        hits
    }

    /// Whether the policy of `route` certainly allows a request that fits `question`, if the route exists.
    pub(super) fn allows(&self, route: usize, question: &Question) -> bool {
        matches!(self.answer(&self.grants[self.routes[route].grant], question), Some(Answer::Yes(_)))
    }

    /// Equal for routes that have the same answer to every question.
    pub(super) fn grant_of(&self, route: usize) -> usize {
        self.routes[route].grant
    }

    fn caller_of(&self, grant: &Grant<'_>) -> Option<&Caller> {
        self.routes[grant.routes[0]].caller.as_ref()
    }

    /// `None` if nothing that fits is allowed.
    fn answer(&self, grant: &Grant<'s>, question: &Question) -> Option<Answer> {
        let policy = self.model.policy(grant.policy);
        let request = *requests_for(policy, question).first()?;
        let (permissions, _) = grant.prepared.get_or_init(|| self.prepare(grant));
        let answer = match self.caller_of(grant) {
            Some(_) if request.principal().is_some_and(|principal| principal != "*") => return None,
            Some(caller) => caller.ask(permissions, request),
            None => permissions.ever_allows(request),
        };
        Some(match answer {
            _ if !policy.is_read() => {
                Answer::Unknown(vec![if policy.is_written() { Doubt::Holes } else { Doubt::UnknownContents }])
            }
            Ok(Answer::No) if policy.depends_on_roles() => Answer::Unknown(vec![Doubt::Depends]),
            Ok(Answer::No) => return None,
            Ok(answer) => answer,
            // The question names a principal or key in another kind's notation.
            Err(_) => Answer::Unknown(vec![Doubt::Languages]),
        })
    }

    fn hits(&self, grant: &Grant<'s>, answer: Answer) -> Vec<Hit<'s>> {
        let (_, cited) = grant.prepared.get_or_init(|| self.prepare(grant));
        let is_granted = matches!(answer, Answer::Yes(_));
        let answer = Arc::new(answer);
        let hit = |&route: &usize| {
            let is_doubted = is_granted && self.is_doubtful(route);
            let answer = if is_doubted {
                Answer::Unknown(vec![Doubt::OutsideTheFiles]).into()
            } else {
                answer.clone()
            };
            Hit { route, answer, is_granted, cited: cited.clone() }
        };
        grant.routes.iter().map(hit).collect()
    }

    pub(super) fn is_doubtful(&self, route: usize) -> bool {
        self.routes[route].holder.as_ref().is_some_and(|(_, holding)| self.graph.is_doubtful(&holding.route))
    }

    /// Whether the route exists only under a condition that Terraform decides, or once its holder is enabled again. A
    /// federation rule is no such condition.
    pub(super) fn is_conditional(&self, route: usize) -> bool {
        self.routes[route].holder.as_ref().is_some_and(|(principal, holding)| {
            let principal = self.model.principal(*principal);
            principal.details.status == crate::model::Status::Disabled
                || (!holding.conditions.is_empty() && principal.kind != PrincipalKind::Federated)
        })
    }

    fn prepare(&self, grant: &Grant<'s>) -> (Permissions, Arc<[CitedPolicy<'s>]>) {
        let mut cited = Vec::new();
        let mut meanings = |snapshot: &'s Snapshot, policy: &'s Policy, is_limit: bool| {
            // The question is about the case in which the policy exists.
            let only_variant = policy
                .distinct_variants()
                .next()
                .filter(|_| policy.distinct_variants().count() == 1 && cited.is_empty());
            let conditions =
                [&grant.conditions[..], only_variant.map_or(&[], |variant| &variant.assumed)].concat();
            policy.meanings_under(&conditions, |variant| {
                cited.push(CitedPolicy { snapshot, policy, variant, is_limit });
                cited.len() - 1
            })
        };
        let mut statements = meanings(self.snapshot, self.model.policy(grant.policy), false);
        if let Some(caller) = self.caller_of(grant) {
            let has_one_variant = statements.len() == 1;
            let own = statements
                .into_iter()
                .enumerate()
                .filter(|(index, _)| has_one_variant || *index == caller.variant);
            statements = own.map(|(_, meaning)| caller.narrow(meaning)).collect();
        }
        for &deny in &grant.denies {
            statements.extend(
                meanings(self.snapshot, self.model.policy(deny), false)
                    .into_iter()
                    .map(|meaning| meaning.only(Effect::Deny)),
            );
        }
        let mut permissions = Permissions::union(statements);
        for level in self.model.limits.iter().filter(|_| !self.model.policy(grant.policy).names_callers()) {
            let level =
                level.iter().flat_map(|&scp| meanings(self.snapshot, self.model.policy(scp), true)).collect();
            permissions = permissions.clone().with_level(level).unwrap_or(permissions);
        }
        for &limit in &self.limits {
            let level: Vec<Prepared> =
                limit.policies().flat_map(|policy| meanings(limit, policy, true)).collect();
            // A limit does not apply to a bucket policy or a trust policy.
            permissions = permissions.clone().with_level(level).unwrap_or(permissions);
        }
        (permissions, cited.into())
    }

    pub(super) fn policy_of(&self, hit: &Hit<'_>) -> &'s Policy {
        self.model.policy(self.routes[hit.route].policy)
    }

    /// The principal that a hit is for. A policy that was asked as a whole is open to the principal of the example.
    pub(super) fn holder_of(&self, hit: &Hit<'_>) -> Option<String> {
        if let Some((principal, _)) = &self.routes[hit.route].holder {
            return Some(self.model.principal(*principal).to_string());
        }
        let policy = self.policy_of(hit);
        if let Some(caller) = &self.routes[hit.route].caller {
            return Some(self.name_of(caller, policy));
        }
        let Answer::Yes(example) = &*hit.answer else { return None };
        match example.request.principal().filter(|_| policy.kind() == Some(Kind::Bucket))? {
            "anonymous" => Some("anyone".into()),
            _ if policy.is_sensitive => Some("account:(sensitive)".into()),
            name => Some(match name.strip_prefix("domain/") {
                Some(account) => format!("account:{}", account.split(':').next().unwrap_or(account)),
                None => format!("service:{name}"),
            }),
        }
    }

    fn name_of(&self, caller: &Caller, policy: &Policy) -> String {
        let name = caller.name.shown();
        let provider = policy.declaration.as_ref().map_or("", |declaration| &declaration.provider);
        let member =
            caller.member.as_ref().filter(|_| self.model.is_own_account(provider, &name) == Some(true));
        let user = member.and_then(|member| {
            let mut users = self.model.principals.iter().filter(|user| user.kind == PrincipalKind::User);
            users.find(|user| *user.name.shown == **member || user.details.id.as_ref() == Some(member))
        });
        match user {
            _ if caller.is_anyone() => "anyone".into(),
            _ if policy.is_sensitive => "account:(sensitive)".into(),
            Some(user) => user.to_string(),
            None => format!("{}:{name}", caller.kind.prefix()),
        }
    }

    /// Why the answer of `hit` is unknown.
    pub(super) fn why_unknown(&self, hit: &Hit<'_>, lang: Lang) -> String {
        let policy = self.policy_of(hit);
        let name = if policy.is_written() { policy.name() } else { policy.shown_name() };
        let reasons = match (policy.provenance, &*hit.answer) {
            _ if hit.is_granted => say!(
                lang,
                "it is reached through an agency, and the files do not show that the agency trusts the holder's account",
                "它要通过委托获得，而文件没有表明该委托信任拥有者所在的账号"
            ),
            (Provenance::NamedSystem, _) => say!(
                lang,
                "the contents of this system policy are not known; supply them with `system-policies` in hwpolicy.toml",
                "这个系统策略的内容未知；可以用 hwpolicy.toml 的 `system-policies` 提供"
            ),
            (Provenance::Unidentified, _) => {
                say!(lang, "the files do not declare this policy", "文件中没有声明这个策略")
            }
            (Provenance::LookedUp, _) => say!(
                lang,
                "the files only refer to this principal, so it may hold anything",
                "文件只是引用了这个主体，它可能拥有任何权限"
            ),
            _ if policy.distinct_variants().any(|variant| policy.meaning(variant).is_none()) => {
                Doubt::Errors.in_lang(lang).into()
            }
            (_, Answer::Unknown(doubts))
                if !doubts.contains(&Doubt::Holes) || policy.why(lang).is_empty() =>
            {
                doubts.iter().map(|doubt| doubt.in_lang(lang)).collect::<Vec<_>>().join(lang.pick("; ", "；"))
            }
            _ => policy.why(lang).join(lang.pick("; ", "；")),
        };
        say!(lang, "{name}: {reasons}", "{name}：{reasons}")
    }
}

/// A policy whose kind is unknown may be asked in either notation.
fn requests_for<'q>(policy: &Policy, question: &'q Question) -> Vec<&'q Request> {
    let kinds = policy.kind().map_or(vec![None, Some(Kind::Bucket)], |kind| vec![Some(kind)]);
    kinds.into_iter().filter_map(|kind| question.for_kind(kind)).collect()
}

/// A quick test that is false only if no Allow of `policy` is for the service of `request`.
fn may_concern(policy: &Policy, request: &Request) -> bool {
    policy.distinct_variants().any(|variant| {
        policy.meaning(variant).is_none_or(|meaning| {
            !meaning.depends.is_empty() || meaning.may_allow_service_of(request.action())
        })
    })
}

/// A sentence for each module of `snapshot` that was not read.
pub(super) fn unread_modules(snapshot: &Snapshot, lang: Lang) -> Vec<String> {
    let sentence = |(module, cause): (&Resource, &Cause)| {
        let (name, remedy, cause) = (&module.declaration, cause.remedy(lang), cause.in_lang(lang));
        say!(lang, "{name} was not read ({cause}); {remedy}", "{name} 未被读取（{cause}）；{remedy}")
    };
    snapshot.unread_calls().into_iter().map(sentence).collect()
}

pub(super) fn distinct(mut names: Vec<String>) -> Vec<String> {
    let mut seen = HashSet::new();
    names.retain(|name| seen.insert(name.clone()));
    names
}
