//! Links each user and agency to the agencies that it may assume.
//!
//! Assuming needs both the caller's permission and the agency's trust. Every question follows these links, so they
//! chain like any others.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::callers::{ANYONE, STRANGER, account_in};
use super::holdings::Graph;
use super::policy::Policy;
use super::principal::{GrantScope, Link, Presence, Principal, PrincipalId, PrincipalKind, Proviso, Target};
use super::{Model, PolicyId};
use crate::access::{Answer, Permissions, Request};
use crate::ast::Effect;
use crate::symbolic::{Hole, Text};
use crate::text::{TEXT_HOLE, matches_wildcards};

const VERSION_5_ACTION: &str = "sts:agencies:assume";
const CLASSIC_ACTIONS: [&str; 2] = ["iam:agencies:assume", "iam:tokens:assume"];

/// The policies that a principal holds by itself, each with whether it certainly does.
type Held = BTreeSet<(PolicyId, bool)>;

/// The statements about assuming that several principals share.
struct Permission {
    policies: Vec<(Policy, bool)>,
    permissions: Permissions,
    /// The last part of each resource that an Allow names.
    targets: Vec<String>,
}

/// A permission that reaches an agency.
#[derive(Clone)]
struct Reach {
    trust: usize,
    proviso: Proviso,
}

impl Principal {
    /// The ID, or a stand-in for an ID that is not known yet.
    pub(crate) fn id(&self) -> String {
        self.details.id.clone().unwrap_or_else(|| self.key.to_string())
    }

    pub(crate) fn urn(&self, account: &str) -> String {
        format!("iam::{account}:{}:{}{}", self.kind.prefix(), self.details.path, self.name.shown)
    }
}

impl Model {
    /// Whether the account of this name or ID is the one that `provider` manages. `None` if the files do not say.
    pub(crate) fn is_own_account(&self, provider: &str, account: &str) -> Option<bool> {
        let is_id = |text: &str| text.len() == 32 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        let own = self.own_accounts.get(provider).filter(|_| !account.contains("${"))?;
        own.iter().find(|own| is_id(own) == is_id(account)).map(|own| own.eq_ignore_ascii_case(account))
    }

    /// Whether `principal` only stands for the users of the account itself, who need a permission too.
    pub(crate) fn is_the_account_itself(&self, principal: &Principal) -> bool {
        principal.kind == PrincipalKind::Account
            && self.is_own_account(&principal.account, account_in(&principal.name.shown)) == Some(true)
    }

    pub(crate) fn add_assuming(&mut self) {
        let is_trust = |link: &&Link| {
            matches!(link.target, Target::Role(..))
                && self.principal(link.holder).kind == PrincipalKind::Account
        };
        let trusts: Vec<&Link> = self.links.iter().filter(is_trust).collect();
        if trusts.is_empty() {
            return;
        }
        let is_relevant: Vec<bool> = self.policies.iter().map(concerns_assuming).collect();
        let graph = Graph::new(self);
        let mut known: HashMap<(Arc<str>, Held), Vec<Reach>> = HashMap::new();
        let mut links = Vec::new();
        for id in self.principal_ids() {
            let caller = self.principal(id);
            let own = graph
                .holdings(id)
                .into_iter()
                .filter(|held| held.session.is_none() && is_relevant[held.policy.0]);
            let held: Held = own
                .map(|held| {
                    (held.policy, held.conditions.is_empty() || caller.kind == PrincipalKind::Federated)
                })
                .collect();
            if held.is_empty() {
                continue;
            }
            let reaches =
                known.entry((caller.account.clone(), held)).or_insert_with_key(|(account, held)| {
                    let permission = Permission::new(self, held);
                    let reach = |(trust, link): (usize, &&Link)| {
                        Some(Reach { trust, proviso: permission.reach(self, account, link)? })
                    };
                    trusts.iter().enumerate().filter_map(reach).collect()
                });
            for Reach { trust, proviso } in
                reaches.iter().filter(|reach| self.admits(trusts[reach.trust], id))
            {
                links.push(Link {
                    holder: id,
                    proviso: Some(proviso.clone().into()),
                    ..trusts[*trust].clone()
                });
            }
        }
        self.links.extend(links);
    }

    /// Whether a trust of an account, or of one of its members, includes this principal.
    fn admits(&self, trust: &Link, caller: PrincipalId) -> bool {
        let Target::Role(agency, _) = trust.target else { return false };
        let trusted = &self.principal(trust.holder).name;
        let principal = self.principal(caller);
        let urn = principal.urn(account_in(&trusted.shown));
        let is_named = || {
            matches_wildcards(&trusted.shown, &urn)
                || trusted.shown.split_once(":assumed-agency:").is_some_and(|(_, session)| {
                    principal.kind == PrincipalKind::Agency
                        && session.split('/').next() == Some(&*principal.name.shown)
                })
        };
        let is_member = matches!(principal.kind, PrincipalKind::User | PrincipalKind::Agency);
        let trust_policy =
            self.principal(agency).details.trust_policy.filter(|_| is_member && &*trusted.shown != ANYONE);
        caller != agency
            && (!trusted.is_known()
                || ((!trusted.shown.contains(':') || is_named())
                    && trust_policy.is_none_or(|policy| self.policy(policy).may_admit(&urn))))
    }

    /// `policy`, with each reference to a declared agency's ID or URN replaced by a text that a request can name.
    fn with_agencies_named(&self, policy: &Policy) -> Policy {
        let value_of = |hole: &Hole| {
            let reference = hole.reference.as_ref()?;
            let agency = self.principals.iter().find(|principal| {
                matches!(&principal.presence, Presence::Declared(declaration) if declaration.address == reference.address)
            })?;
            Some(if reference.path == ["urn"] { agency.urn("*") } else { agency.id() })
        };
        let mut policy = policy.clone();
        for variant in policy.variants.iter_mut().filter(|variant| variant.has_holes()) {
            let edit = |(offset, hole): (usize, &Arc<Hole>)| {
                Some((offset..offset + TEXT_HOLE.len_utf8(), Text::made(&value_of(hole)?, hole.place)))
            };
            variant.text =
                variant.text.replaced(&variant.text.holes().filter_map(edit).collect::<Vec<_>>()).into();
            variant.prepared.take();
        }
        policy
    }
}

/// A policy whose contents are not known is left out, because every answer about its holder is unknown already.
fn concerns_assuming(policy: &Policy) -> bool {
    let concerns = |variant| {
        policy.meaning(variant).is_some_and(|meaning| {
            meaning.has(Effect::Deny)
                || [VERSION_5_ACTION, CLASSIC_ACTIONS[0]]
                    .iter()
                    .any(|action| meaning.may_allow_service_of(action))
        })
    };
    policy.is_read() && policy.distinct_variants().any(concerns)
}

impl Permission {
    fn new(model: &Model, held: &Held) -> Self {
        let policies: Vec<(Policy, bool)> = held
            .iter()
            .map(|&(id, is_certain)| (model.with_agencies_named(model.policy(id)), is_certain))
            .collect();
        let mut meanings = Vec::new();
        for (index, (policy, is_certain)) in policies.iter().enumerate() {
            let all = policy.meanings_under(&[], |_| index).into_iter();
            meanings.extend(
                all.map(|meaning| if *is_certain { meaning } else { meaning.perhaps(policy.fingerprint()) }),
            );
        }
        let last_part = |resource: String| match resource.contains(['$', ' ']) {
            true => "*".into(),
            false => resource.rsplit([':', '/']).next().unwrap_or_default().replace('?', "*"),
        };
        let allows = policies.iter().flat_map(|(policy, _)| policy.all_terms(Effect::Allow));
        let targets = allows.flat_map(|terms| terms.resources).map(last_part).collect();
        Self { permissions: Permissions::union(meanings), policies, targets }
    }

    /// On what terms a holder in the account of `provider` can use `trust`. `None` if it cannot.
    fn reach(&self, model: &Model, provider: &str, trust: &Link) -> Option<Proviso> {
        let Target::Role(agency, GrantScope::Everywhere) = trust.target else { return None };
        let agency = model.principal(agency);
        let trusted = model.principal(trust.holder);
        let account = account_in(&trusted.name.shown);
        let is_own = if account == ANYONE { Some(true) } else { model.is_own_account(provider, account) };
        let is_beside = *agency.account == *provider;
        let is_named = |target: &String| {
            [&agency.name.shown, &*agency.id()].iter().any(|name| matches_wildcards(target, name))
        };
        if is_own == Some(false) || (is_own.is_none() && !is_beside) || !self.targets.iter().any(is_named) {
            return None;
        }
        let home = if is_beside && trusted.name.is_known() && account.len() == STRANGER.len() {
            account
        } else {
            "*"
        };
        let ask =
            |action: &str, resource: String| self.permissions.ever_allows(&Request::new(action).on(resource));
        let by_id =
            CLASSIC_ACTIONS.iter().map(|action| ask(action, format!("/iam/agencies/{}", agency.id())));
        let answers = [ask(VERSION_5_ACTION, agency.urn(home))].into_iter().chain(by_id);
        let answers: Vec<Answer> = answers.flatten().filter(|answer| *answer != Answer::No).collect();
        let example = answers
            .iter()
            .find_map(|answer| if let Answer::Yes(example) = answer { Some(example) } else { None });
        answers.first()?;

        // A permission that gives the agency's account also tells which account this is.
        let names_the_account = || {
            home != "*"
                && matches!(ask(VERSION_5_ACTION, agency.urn(home)), Ok(Answer::Yes(_)))
                && matches!(ask(VERSION_5_ACTION, agency.urn(STRANGER)), Ok(Answer::No))
        };
        let mut proviso = trust.proviso.as_deref().cloned().unwrap_or_default();
        proviso.is_derived = true;
        proviso.is_doubtful |= example.is_none() || !(is_own.is_some() || names_the_account());
        if let Some(cited) = example.and_then(|example| example.allowed_by.first()) {
            let (policy, _) = &self.policies[cited.policy];
            if policy.is_written() && !policy.is_sensitive && policy.variants.len() == 1 {
                proviso.conditions.extend(policy.variants[0].terms(cited.span).conditions);
            }
        }
        Some(proviso)
    }
}
