//! A list of principals, with what each one holds.

use super::search::{AccountSearch, Hit};
use crate::access::{Answer, Request};
use crate::messages::say;
use crate::model::{Holding, Location, PrincipalId, PrincipalKind, Provenance, Status, Terms, summary_of};
use crate::review::Grants;
use crate::text::Lang;
use std::collections::HashMap;
use std::sync::Arc;

/// The answer of [`who`](super::who()).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Roster {
    /// Those who certainly can, followed by those who may, with the likeliest first.
    pub principals: Vec<Holder>,
    /// What was not read, and could therefore change the answer.
    pub unread: Vec<String>,
    /// Reasons to doubt that the question asks what its author meant.
    pub warnings: Vec<String>,
    /// What the answer rests on, such as the date of an export.
    pub notes: Vec<String>,
    /// Whether the files describe more than one account.
    pub has_many_accounts: bool,
}

/// A principal in one account.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Holder {
    /// The principal, such as `user:alice` or `anyone`.
    pub name: String,
    /// The names of the deployments that make up the account.
    pub deployment: String,
    /// The deployments, followed by the provider's alias if it has one.
    pub account: String,
    /// Whether the principal is disabled or has expired.
    pub is_disabled: bool,
    /// `Yes`, or `Unknown` if the answer depends on something that is not known.
    pub can: Grants,
    /// The policies that matter to the question.
    pub holds: Vec<HeldPolicy>,
    /// How the principal can come to control IAM. Empty if it already does.
    pub steps: Vec<Step>,
}

/// One route from a principal to a policy.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HeldPolicy {
    /// The policy's name in the cloud, or else its address.
    pub policy: String,
    /// Whether the policy is one of Huawei's system policies.
    pub is_system: bool,
    /// The scope, such as `account` or `project:cn-north-4`. It is empty if the grant has none.
    pub scope: String,
    /// The groups and agencies on the route.
    pub via: Vec<String>,
    /// For a bucket policy or a trust policy, the actions of the statement that names the principal.
    pub actions: Vec<String>,
    /// The resources that the deciding statement is limited to.
    pub resources: Vec<String>,
    /// The conditions of that statement, and of each agency on the route.
    pub conditions: Vec<String>,
    /// The line to edit: where the policy is attached or chosen, or the statement that names the principal.
    pub location: Location,
    /// The scope, and whatever else qualifies the grant, in words.
    pub remarks: Vec<String>,
    /// An allowed request, if it needs a resource or a condition that the question did not name.
    pub example: Option<Request>,
}

/// One step towards control of IAM.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Step {
    /// The action that the step uses, if the step needs one.
    pub action: Option<String>,
    /// What the principal does, in words.
    pub text: String,
    /// Whether the step is reasoned from what the action does, and is not stated by Huawei or used by a known tool.
    #[cfg_attr(feature = "serde", serde(rename = "inferred"))]
    pub is_inferred: bool,
}

/// The holders of one account, while they are collected.
pub(super) struct HolderList<'a, 's> {
    pub(super) search: &'a AccountSearch<'s>,
    pub(super) lang: Lang,
    pub(super) holders: Vec<Holder>,
    positions: HashMap<(String, Arc<str>), usize>,
}

impl<'a, 's> HolderList<'a, 's> {
    pub(super) fn new(search: &'a AccountSearch<'s>, lang: Lang) -> Self {
        Self { search, lang, holders: Vec::new(), positions: HashMap::new() }
    }

    pub(super) fn entry(&mut self, id: PrincipalId, can: Grants) -> &mut Holder {
        let principal = self.search.model.principal(id);
        let holder = self.entry_named(principal.to_string(), principal.account.clone(), can);
        holder.is_disabled = principal.details.status == Status::Disabled;
        holder
    }

    fn entry_named(&mut self, name: String, provider: Arc<str>, can: Grants) -> &mut Holder {
        let position = *self.positions.entry((name.clone(), provider.clone())).or_insert(self.holders.len());
        if position == self.holders.len() {
            self.holders.push(Holder {
                name,
                deployment: self.search.model.deployments.join(", "),
                account: self.search.model.name_of_account(&provider),
                is_disabled: false,
                can,
                holds: Vec::new(),
                steps: Vec::new(),
            });
        }
        &mut self.holders[position]
    }

    pub(super) fn add_everyone(&mut self) {
        let search = self.search;
        for id in search.model.principal_ids() {
            let principal = search.model.principal(id);
            if !principal.kind.is_in_organization() && !search.model.is_the_account_itself(principal) {
                self.entry(id, Grants::Yes);
            }
        }
        for (index, route) in search.routes.iter().enumerate() {
            // A route through an agency that may trust another account would bury what is certain.
            let is_guess = |holding: &Holding<'_>| {
                holding
                    .route
                    .iter()
                    .map(|&link| search.model.link(link))
                    .any(|link| link.is_derived() && link.is_doubtful())
            };
            if let Some((principal, _)) = route.holder.as_ref().filter(|(_, holding)| !is_guess(holding)) {
                let held = self.held(index);
                let is_federated = search.model.principal(*principal).kind == PrincipalKind::Federated;
                let holds = &mut self.entry(*principal, Grants::Yes).holds;
                // Several rules of an identity provider may lead to one group.
                let is_same = |known: &HeldPolicy| {
                    (known.location, &known.policy, &known.via) == (held.location, &held.policy, &held.via)
                };
                if !(is_federated && holds.iter().any(is_same)) {
                    holds.push(held);
                }
            }
        }
    }

    /// A principal that certainly can is listed without the policies through which it only may.
    pub(super) fn add_hit(&mut self, hit: &Hit<'_>, question: &Request) {
        let search = self.search;
        let Some(name) = search.holder_of(hit) else { return };
        let held = self.held_for(hit, question);
        let is_certain = matches!(*hit.answer, Answer::Yes(_)) && !search.is_conditional(hit.route);
        let can = if is_certain { Grants::Yes } else { Grants::Unknown };
        let holder = match &search.routes[hit.route].holder {
            Some((principal, _)) => self.entry(*principal, can),
            None => {
                let declaration = search.policy_of(hit).declaration.as_ref();
                self.entry_named(
                    name,
                    declaration.map(|declaration| declaration.provider.clone()).unwrap_or_default(),
                    can,
                )
            }
        };
        if can > holder.can {
            holder.can = can;
            holder.holds.clear();
        }
        let is_same = |known: &HeldPolicy| {
            (&known.policy, known.location, &known.via, &known.scope, &known.resources)
                == (&held.policy, held.location, &held.via, &held.scope, &held.resources)
        };
        let is_wanted = can == holder.can || question.action() == "*";
        if is_wanted && !holder.holds.iter().any(is_same) {
            holder.holds.push(held);
        }
    }

    /// The route of `hit`, with the terms of the statement that decides it.
    pub(super) fn held_for(&self, hit: &Hit<'_>, question: &Request) -> HeldPolicy {
        let mut held = self.held(hit.route);
        let Answer::Yes(example) = &*hit.answer else {
            if self.search.policy_of(hit).is_written() && !hit.is_granted {
                held.remarks.push(self.search.why_unknown(hit, self.lang));
            }
            return held;
        };
        if hit.cited.iter().any(|cited| cited.policy.is_sensitive) {
            return held;
        }
        let request = &example.request;
        let says_more = request.context().count() > question.context().count()
            || (request.resource().is_some() && question.resource().is_none());
        held.example = says_more.then(|| request.clone());
        let deciding = example.allowed_by.first().map(|citation| (&hit.cited[citation.policy], citation));
        if let Some((cited, citation)) = deciding.filter(|(cited, _)| !cited.policy.provenance.is_system()) {
            let terms = cited.variant.terms(citation.span);
            held.resources
                .extend(terms.resources.iter().filter(|name| *name != "*").map(|name| Terms::unmarked(name)));
            held.conditions.extend(terms.conditions.iter().map(|test| Terms::unmarked(test)));
            if self.search.routes[hit.route].holder.is_none() {
                held.location = cited.statement(citation).location;
                held.actions.extend(terms.actions.iter().map(|action| Terms::unmarked(action)));
            }
        }
        held
    }

    pub(super) fn held(&self, route: usize) -> HeldPolicy {
        let Self { search, lang, .. } = *self;
        let route = &search.routes[route];
        let policy = search.model.policy(route.policy);
        let name = policy.shown_name();
        let mut held = HeldPolicy {
            policy: name.into(),
            is_system: policy.provenance.is_system(),
            scope: String::new(),
            via: Vec::new(),
            actions: Vec::new(),
            resources: Vec::new(),
            conditions: Vec::new(),
            location: policy.location(),
            remarks: Vec::new(),
            example: None,
        };
        held.remarks.extend(match policy.provenance {
            Provenance::KnownSystem => summary_of(name, lang),
            Provenance::NamedSystem | Provenance::Unidentified => {
                Some(say!(lang, "contents not known", "内容未知"))
            }
            Provenance::LookedUp => {
                Some(say!(lang, "not declared here, so it may hold anything", "未在此声明，可能拥有任何权限"))
            }
            Provenance::Acl => Some("ACL".into()),
            Provenance::Written | Provenance::Exported => None,
        });
        if let Some((_, holding)) = &route.holder {
            let session_scope =
                holding.session.map(|(_, scope)| scope).filter(|scope| scope.in_words(lang).is_some());
            held.scope = match session_scope.unwrap_or(holding.scope) {
                crate::model::GrantScope::Everywhere => String::new(),
                scope => scope.code(),
            };
            held.via = search.graph.via(holding);
            if let Some(link) = holding.route.last().map(|&link| search.model.link(link)) {
                let is_elsewhere = |chosen: &Location| !search.snapshot.is_one_file(*chosen, link.location);
                held.location = link.chosen_at.filter(is_elsewhere).unwrap_or(link.location);
            }
            let provisos = holding.route.iter().filter_map(|&link| search.model.link(link).proviso.as_ref());
            held.conditions
                .extend(provisos.flat_map(|proviso| &proviso.conditions).map(|test| Terms::unmarked(test)));
            if search.graph.is_doubtful(&holding.route) {
                held.remarks.push(say!(
                    lang,
                    "if the agency trusts this principal's account",
                    "前提是委托信任该主体所在的账号"
                ));
            }
            held.remarks.extend(session_scope.unwrap_or(holding.scope).in_words(lang));
            if !holding.conditions.is_empty() {
                held.remarks.push(say!(lang, "if a condition holds", "取决于某个条件"));
            }
        }
        held
    }
}
