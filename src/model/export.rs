//! What an export says about itself, and how it explains the objects that Terraform only refers to.

use std::collections::HashMap;

use super::holdings::Graph;
use super::policy::{Policy, Provenance};
use super::principal::{Link, Presence, Principal, PrincipalId, Target};
use super::{Model, PolicyId};
use crate::messages::say;
use crate::symbolic::Text;
use crate::text::{Lang, Span};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Export {
    pub(crate) account: String,
    pub(crate) time: String,
    pub(crate) membership: Membership,
    /// Whether the model was loaded from the export, and so has every link. Otherwise the export only explains it.
    pub(crate) is_the_source: bool,
}

/// How the account stands to an organization.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Membership {
    None,
    ScpsApplied,
    ScpsUnread,
}

impl Export {
    pub(crate) fn notes(&self, lang: Lang) -> Vec<String> {
        let Self { account, time, .. } = self;
        let date = say!(lang, "the account {account} was exported at {time}", "账号 {account} 导出于 {time}");
        let scps = (self.membership == Membership::ScpsUnread).then(|| {
            say!(
                lang,
                "the organization's SCPs were not read, so they may deny some of what is shown",
                "没有读取组织的 SCP，因此这里显示的权限可能有一部分会被拒绝"
            )
        });
        let center = (self.membership != Membership::None).then(|| {
            say!(
                lang,
                "Identity Center is not exported, so its users are not shown",
                "导出不包括 IAM 身份中心，因此不显示其中的用户"
            )
        });
        [Some(date), scps, center].into_iter().flatten().collect()
    }
}

/// A copy of an exported policy, which counts as written at `span`.
fn copied(policy: &Policy, span: Span) -> Policy {
    let mut copy = Policy { span, base: 0, declaration: None, ..policy.clone() };
    for variant in &mut copy.variants {
        if !variant.has_holes() {
            variant.text = Text::made(variant.text.as_str(), span).into();
        }
    }
    copy.name = policy.shown_name().into();
    copy.provenance = if policy.is_written() { Provenance::Exported } else { policy.provenance };
    copy
}

impl Model {
    /// Whether `provider` may manage the account of this export. `is_only` says that no other export is given.
    fn is_export_for(&self, model: &Self, provider: &str, is_only: bool) -> bool {
        let mut names = self.own_accounts.values().flatten().filter(|name| !name.is_empty());
        names
            .find_map(|name| model.is_own_account(provider, name))
            .unwrap_or(is_only && !provider.contains('.'))
    }

    fn find_principal(&self, wanted: &Principal) -> Option<PrincipalId> {
        self.principal_ids().find(|&id| {
            let own = self.principal(id);
            own.kind == wanted.kind
                && (own.name.shown == wanted.name.shown
                    || own.details.id.as_deref() == Some(&wanted.name.shown))
        })
    }

    /// Replaces what is unknown about looked-up principals and bare IDs with what an export of their account says.
    pub(crate) fn explain_with(&mut self, export: &Self, is_only: bool) {
        let providers: Vec<_> = self.principals.iter().map(|principal| principal.account.clone()).collect();
        let mut providers: Vec<_> =
            providers.into_iter().filter(|provider| export.is_export_for(self, provider, is_only)).collect();
        providers.dedup();
        if providers.is_empty() {
            return;
        }
        self.export = export.export.clone().map(|export| Export { is_the_source: false, ..export });
        let is_whole = export.unread_modules().next().is_none();
        let graph = Graph::new(export);
        let mut copies: HashMap<PolicyId, PolicyId> = HashMap::new();
        let mut links = Vec::new();
        for link in std::mem::take(&mut self.links) {
            let holder = self.principal(link.holder);
            let (Target::Policy(id, _), true) = (&link.target, providers.contains(&holder.account)) else {
                links.push(link);
                continue;
            };
            let unknown = self.policy(*id);
            let found = export.find_principal(holder).filter(|_| holder.name.is_known() && is_whole);
            match (unknown.provenance, found) {
                (Provenance::LookedUp, Some(found)) if holder.presence == Presence::Referenced => {
                    self.principals[link.holder.0].name.shown = export.principal(found).name.shown.clone();
                    for held in graph.holdings(found).into_iter().filter(|held| held.session.is_none()) {
                        let policy = *copies.entry(held.policy).or_insert_with(|| {
                            self.policies.push(copied(export.policy(held.policy), link.location.0));
                            PolicyId(self.policies.len() - 1)
                        });
                        links.push(Link::implied(
                            link.holder,
                            Target::Policy(policy, held.scope.clone()),
                            link.location,
                        ));
                    }
                    self.policies[id.0].is_superseded = true;
                    continue;
                }
                (Provenance::Unidentified, _) => {
                    let is_it = |policy: &&Policy| {
                        policy.is_written()
                            && (policy.shown_name() == unknown.name
                                || policy.cloud_id.as_ref() == Some(&unknown.name))
                    };
                    if let [only] = export.policies.iter().filter(is_it).collect::<Vec<_>>()[..] {
                        self.policies[id.0] =
                            Policy { cloud_key: unknown.cloud_key, ..copied(only, unknown.span) };
                    }
                }
                _ => {}
            }
            links.push(link);
        }
        self.links = links;
        for provider in providers {
            self.own_accounts
                .entry(provider)
                .or_default()
                .extend(export.own_accounts.values().flatten().cloned());
        }
    }
}
