//! What an account allows, as plain data: policies, principals, and the links between them.
//!
//! The loaders in [`hosts`](crate::hosts) fill a model, and reviews and questions read it.

mod assuming;
pub(crate) mod both;
mod callers;
mod checking;
mod export;
mod holdings;
mod meaning;
pub(crate) mod outward;
mod policy;
mod principal;
mod resource;
mod scenarios;
mod shaping;
mod system;
mod terms;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

pub(crate) use both::{Both, Side};
pub(crate) use callers::{Caller, assuming};
pub(crate) use export::{Export, Membership};
pub(crate) use holdings::{Graph, Holding};
pub use meaning::{CitedStatement, Mistake};
pub use policy::{Extent, Policy};
pub(crate) use policy::{Implied, Provenance, Standing, Variant};
pub(crate) use principal::{
    Declaration, Details, GrantScope, Link, LinkId, Name, Presence, Principal, PrincipalId, PrincipalKind,
    Proviso, Status, Target,
};
pub(crate) use resource::{Argument, Existence, Narrowing, Resource, ResourceClass, Unread};
pub(crate) use scenarios::Scenario;
pub(crate) use system::{SystemPolicies, has_summary, is_high_risk, summary_of};
pub use terms::Terms;
pub(crate) use terms::{marked, unknown_condition};

pub use crate::sources::Location;
use crate::sources::SourceMap;

/// An index into the policies of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PolicyId(pub(crate) usize);

/// The policies and principals of one account.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    /// The names of the deployments that the model was loaded from.
    pub(crate) deployments: Vec<String>,
    /// What a plan or an export says about the account that it is for.
    pub(crate) account: Option<String>,
    /// For each provider configuration, the name and the ID of its account, as far as they are known.
    pub(crate) own_accounts: BTreeMap<std::sync::Arc<str>, Vec<String>>,
    /// Whether this is only a module that nobody calls, and so no account.
    pub(crate) is_uncalled_module: bool,
    /// The export that the model was loaded from, or was explained by.
    pub(crate) export: Option<Export>,
    /// The levels of SCPs that bind every principal of the account.
    pub(crate) limits: Vec<Vec<PolicyId>>,
    pub(crate) policies: Vec<Policy>,
    pub(crate) principals: Vec<Principal>,
    pub(crate) links: Vec<Link>,
    /// Whatever else affects access.
    pub(crate) resources: Vec<Resource>,
    /// Objects that now have another address, from old to new.
    pub(crate) moves: Vec<(Declaration, Declaration)>,
    /// Objects that are no longer declared but stay as they are.
    pub(crate) abandoned: Vec<Declaration>,
    /// How many policies of another cloud or language were left out.
    pub(crate) foreign_policies: usize,
}

impl Model {
    pub(crate) fn policy(&self, id: PolicyId) -> &Policy {
        &self.policies[id.0]
    }

    pub(crate) fn principal(&self, id: PrincipalId) -> &Principal {
        &self.principals[id.0]
    }

    pub(crate) fn link(&self, id: LinkId) -> &Link {
        &self.links[id.0]
    }

    pub(crate) fn policy_ids(&self) -> impl Iterator<Item = PolicyId> + use<> {
        (0..self.policies.len()).map(PolicyId)
    }

    pub(crate) fn principal_ids(&self) -> impl Iterator<Item = PrincipalId> + use<> {
        (0..self.principals.len()).map(PrincipalId)
    }

    /// The policies whose text the files contain, and that exist once the files are applied.
    pub(crate) fn written_policies(&self) -> impl Iterator<Item = &Policy> {
        self.policies.iter().filter(|policy| {
            policy.provenance == Provenance::Written
                && policy.is_selected
                && !policy.is_superseded
                && policy.standing != Standing::SwitchedOff
        })
    }

    /// The paths of the files that the written policies have text in.
    pub(crate) fn files_of_policies(&self, sources: &SourceMap) -> Vec<PathBuf> {
        let origins = self
            .policies
            .iter()
            .filter(|policy| policy.is_written())
            .flat_map(|policy| policy.origins().chain([policy.span]));
        let files: BTreeSet<_> = origins.map(|span| sources.file_at(span.start()).id).collect();
        files.into_iter().map(|id| sources.file(id).path.clone()).collect()
    }

    /// The deployments, and the alias of `provider` if it has one.
    pub(crate) fn name_of_account(&self, provider: &str) -> String {
        // A plan gives only the alias, and has no provider blocks.
        let alias = Some(provider)
            .filter(|name| name.contains('.') || (self.own_accounts.is_empty() && !name.is_empty()));
        let deployments =
            self.deployments.iter().map(String::as_str).filter(|name| *name != "." || alias.is_none());
        let deployments = Some(deployments.collect::<Vec<_>>().join(", ")).filter(|names| !names.is_empty());
        deployments.as_deref().into_iter().chain(alias).collect::<Vec<_>>().join(":")
    }

    pub(crate) fn is_exported(&self) -> bool {
        self.export.as_ref().is_some_and(|export| export.is_the_source)
    }

    pub(crate) fn unread_modules(&self) -> impl Iterator<Item = &Resource> {
        self.resources.iter().filter(|resource| matches!(resource.class, ResourceClass::UnreadModule { .. }))
    }

    /// Adds everything in `other`, whose locations are shifted by `base`. No principals are merged.
    pub(crate) fn append(&mut self, other: Self, base: usize) {
        let policy = |id: PolicyId| PolicyId(id.0 + self.policies.len());
        let principal = |id: PrincipalId| PrincipalId(id.0 + self.principals.len());
        for link in other.links {
            let target = match link.target {
                Target::Policy(id, scope) => Target::Policy(policy(id), scope),
                Target::Limit(id) => Target::Limit(policy(id)),
                Target::Group(id) => Target::Group(principal(id)),
                Target::Role(id, scope) => Target::Role(principal(id), scope),
                Target::Parent(id) => Target::Parent(principal(id)),
                Target::NoLimits => Target::NoLimits,
            };
            self.links.push(Link {
                holder: principal(link.holder),
                target,
                location: link.location.shifted(base),
                chosen_at: link.chosen_at.map(|location| location.shifted(base)),
                ..link
            });
        }
        let policies_before = self.policies.len();
        for mut policy in other.policies {
            policy.base += base;
            self.policies.push(policy);
        }
        for mut principal in other.principals {
            principal.details.trust_policy =
                principal.details.trust_policy.map(|id| PolicyId(id.0 + policies_before));
            self.principals.push(Principal { location: principal.location.shifted(base), ..principal });
        }
        for mut resource in other.resources {
            resource.location = resource.location.shifted(base);
            for argument in resource.arguments.values_mut().chain(resource.placement.values_mut()) {
                argument.location = argument.location.shifted(base);
            }
            self.resources.push(resource);
        }
        self.own_accounts.extend(other.own_accounts);
        self.moves.extend(other.moves);
        self.abandoned.extend(other.abandoned);
        self.foreign_policies += other.foreign_policies;
    }
}
