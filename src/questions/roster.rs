//! A list of principals, with what each one holds.

use super::search::{AccountSearch, Hit};
use crate::access::{Answer, Request};
use crate::messages::say;
use crate::model::{Location, Provenance, summary_of};
use crate::review::Grants;
use crate::text::Lang;
use std::collections::HashMap;

/// The answer of [`who`](super::who()).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Roster {
    /// Those who certainly can, followed by those who may, with the likeliest first.
    pub principals: Vec<Holder>,
    /// What was not read, and could therefore change the answer.
    pub unread: Vec<String>,
}

/// A principal in one account.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Holder {
    /// The principal, such as `user:alice` or `anyone`.
    pub name: String,
    /// The names of the deployments that make up the account.
    pub deployment: String,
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
    /// Where the policy is attached.
    pub location: Location,
    /// The scope, and whatever else qualifies the grant, in words.
    pub remarks: Vec<String>,
    /// An allowed request, if it needs a resource or a condition that the question did not name.
    pub example: Option<Request>,
}

/// One step towards control of IAM.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The action that the step uses, if the step needs one.
    pub action: Option<String>,
    /// What the principal does, in words.
    pub text: String,
    /// Whether the step is reasoned from what the action does, and is not stated by Huawei or used by a known tool.
    pub is_inferred: bool,
}

/// The holders of one account, while they are collected.
pub(super) struct HolderList<'a, 's> {
    pub(super) search: &'a AccountSearch<'s>,
    pub(super) lang: Lang,
    pub(super) holders: Vec<Holder>,
    positions: HashMap<String, usize>,
}

impl<'a, 's> HolderList<'a, 's> {
    pub(super) fn new(search: &'a AccountSearch<'s>, lang: Lang) -> Self {
        Self { search, lang, holders: Vec::new(), positions: HashMap::new() }
    }

    pub(super) fn entry(&mut self, name: String, can: Grants) -> &mut Holder {
        let position = *self.positions.entry(name.clone()).or_insert(self.holders.len());
        if position == self.holders.len() {
            self.holders.push(Holder {
                name,
                deployment: self.search.model.deployments.join(", "),
                can,
                holds: Vec::new(),
                steps: Vec::new(),
            });
        }
        &mut self.holders[position]
    }

    pub(super) fn add_everyone(&mut self) {
        let search = self.search;
        for principal in
            search.model.principals.iter().filter(|principal| !principal.kind.is_in_organization())
        {
            self.entry(principal.to_string(), Grants::Yes);
        }
        for (index, route) in search.routes.iter().enumerate() {
            if let Some((principal, _)) = &route.holder {
                let held = self.held(index);
                self.entry(search.model.principal(*principal).to_string(), Grants::Yes).holds.push(held);
            }
        }
    }

    /// A principal that certainly can is listed without the policies through which it only may.
    pub(super) fn add_hit(&mut self, hit: &Hit<'_>, question: &Request) {
        let Some(name) = self.search.holder_of(hit) else { return };
        let mut held = self.held(hit.route);
        let is_conditional = self.search.routes[hit.route]
            .holder
            .as_ref()
            .is_some_and(|(_, holding)| !holding.conditions.is_empty());
        let can = match &*hit.answer {
            Answer::Yes(example) => {
                let request = &example.request;
                let says_more = request.context().count() > question.context().count()
                    || (request.resource().is_some() && question.resource().is_none());
                held.example = (says_more && !hit.cited.iter().any(|cited| cited.policy.is_sensitive))
                    .then(|| request.clone());
                if is_conditional && !name.starts_with("federated:") { Grants::Unknown } else { Grants::Yes }
            }
            _ => {
                if self.search.policy_of(hit).is_written() {
                    held.remarks.push(self.search.why_unknown(hit, self.lang));
                }
                Grants::Unknown
            }
        };
        let holder = self.entry(name, can);
        if can > holder.can {
            holder.can = can;
            holder.holds.clear();
        }
        if can == holder.can
            && !holder.holds.iter().any(|known| {
                (&known.policy, known.location, &known.via) == (&held.policy, held.location, &held.via)
                    && known.scope == held.scope
            })
        {
            holder.holds.push(held);
        }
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
            Provenance::Written => None,
        });
        if let Some((_, holding)) = &route.holder {
            let session_scope =
                holding.session.map(|(_, scope)| scope).filter(|scope| scope.in_words(lang).is_some());
            held.scope = match session_scope.unwrap_or(holding.scope) {
                crate::model::GrantScope::Everywhere => String::new(),
                scope => scope.code(),
            };
            held.via = search.graph.via(holding);
            held.location =
                holding.route.last().map_or(held.location, |&link| search.model.link(link).location);
            held.remarks.extend(session_scope.unwrap_or(holding.scope).in_words(lang));
            if !holding.conditions.is_empty() {
                held.remarks.push(say!(lang, "if a condition holds", "取决于某个条件"));
            }
        }
        held
    }
}
