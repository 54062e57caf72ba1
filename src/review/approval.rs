//! What an approval must list to cover a result, and whether it does.

use std::collections::{BTreeMap, BTreeSet};

use super::assessment::{Assessment, Grants, Judgment, NewAccess};
use super::grant::{Grant, Occurrence};
use crate::model::{Declaration, Model, Resource, ResourceClass, Terms, marked};
use crate::symbolic::Identity;

impl Grant {
    /// Returns whether this grant is at least as wide as `other` for whoever holds both.
    fn is_as_wide_as(&self, other: &Self, terms: &Terms) -> bool {
        let has_wider_scope = match (self.scope.as_deref(), other.scope.as_deref()) {
            (Some("all-projects"), Some(scope)) if scope.starts_with("project:") => true,
            (own, other) => own == other,
        };
        (&self.account, &self.joins, &self.policy) == (&other.account, &other.joins, &other.policy)
            && (self.is_lifted, &self.digest) == (other.is_lifted, &other.digest)
            && has_wider_scope
            && self.deployments.is_superset(&other.deployments)
            && self.unknown.is_superset(&other.unknown)
            && self.still_denied.is_subset(&other.new_denies)
            && self.terms.covers(terms)
    }

    fn is_covered_by(&self, approved: &[&Self]) -> bool {
        self.terms.atoms().iter().all(|atom| {
            let wider: Vec<&&Self> =
                approved.iter().filter(|other| other.is_as_wide_as(self, atom)).collect();
            !wider.is_empty()
                && self.holders.iter().all(|holder| wider.iter().any(|other| other.holders.contains(holder)))
        })
    }
}

impl NewAccess {
    pub(super) fn grant(&self) -> Grant {
        Grant {
            is_lifted: self.is_lifted,
            terms: self.terms.clone(),
            still_denied: self
                .new_denies
                .iter()
                .filter(|deny| deny.may_share_an_action(&self.terms))
                .map(Terms::line)
                .collect(),
            new_denies: self.new_denies.iter().map(Terms::line).collect(),
            ..Grant::default()
        }
    }
}

impl Judgment {
    /// Moves the grants that were collected for the result into an occurrence in the account of `model`.
    pub(super) fn take_occurrence(&mut self, model: &Model) -> Occurrence {
        let grants = std::mem::take(&mut self.described);
        let is_described = self.reasons.is_empty() && self.grants_more == Grants::Yes && !grants.is_empty();
        let own =
            self.declaration.as_ref().and_then(|declaration| model.deployments.get(declaration.deployment));
        Occurrence {
            account: account_of(model, self.declaration.as_ref()),
            deployments: own
                .map_or_else(|| model.deployments.iter().cloned().collect(), |name| [name.clone()].into()),
            grants,
            digest: (!is_described).then(|| Identity::of((self.meaning, &self.details))),
        }
    }

    fn needed_grants(&self) -> BTreeSet<Grant> {
        let mut all = BTreeSet::new();
        for Occurrence { account, deployments, grants, digest } in &self.occurrences {
            let by_digest = digest.map(|digest| Grant {
                unknown: self.reasons.iter().map(|reason| reason.doubt().name().into()).collect(),
                digest: Some(digest.to_string()),
                ..Grant::default()
            });
            all.extend(grants.iter().cloned().chain(by_digest).map(|grant| Grant {
                name: self.name.clone(),
                account: account.clone(),
                deployments: deployments.clone(),
                ..grant
            }));
        }
        all
    }

    /// Returns what an approval of this result must list. Grants that differ in one list only are joined.
    pub fn grants(&self) -> Vec<Grant> {
        let by_holders = joined(self.needed_grants(), |grant| &mut grant.holders);
        let by_actions = joined(by_holders, |grant| &mut grant.terms.actions);
        joined(by_actions, |grant| &mut grant.deployments)
    }
}

fn joined(
    grants: impl IntoIterator<Item = Grant>,
    list: fn(&mut Grant) -> &mut BTreeSet<String>,
) -> Vec<Grant> {
    let mut lists: BTreeMap<Grant, BTreeSet<String>> = BTreeMap::new();
    for mut grant in grants {
        let items = std::mem::take(list(&mut grant));
        lists.entry(grant).or_default().extend(items);
    }
    let restored = |(mut grant, items)| {
        *list(&mut grant) = items;
        grant
    };
    lists.into_iter().map(restored).collect()
}

impl Assessment {
    /// Marks each result whose [grants](Judgment::grants) are all contained in `approved`.
    ///
    /// Returns the names in `approved` for which no result was marked.
    pub fn approve_grants(&mut self, approved: &[Grant], reason: &str) -> Vec<String> {
        let mut by_name: BTreeMap<&str, Vec<&Grant>> = BTreeMap::new();
        for grant in approved {
            by_name.entry(&grant.name).or_default().push(grant);
        }
        let mut unused: BTreeSet<&str> = by_name.keys().copied().collect();
        for result in self.results.iter_mut().filter(|result| result.grants_more != Grants::No) {
            let Some(listed) = by_name.get(&*result.name) else { continue };
            let needed = result.needed_grants();
            if !needed.is_empty() && needed.iter().all(|grant| grant.is_covered_by(listed)) {
                result.approved.get_or_insert_with(|| reason.into());
                unused.remove(&*result.name);
            }
        }
        unused.into_iter().map(Into::into).collect()
    }
}

/// The settings of the providers that create the object. `None` if they say nothing about the account.
fn account_of(model: &Model, object: Option<&Declaration>) -> Option<String> {
    let creates_it = |provider: &&Resource| {
        let own = &provider.declaration;
        provider.class == ResourceClass::Provider
            && object.is_none_or(|object| {
                own.deployment == object.deployment
                    && (own.provider == object.provider || own.provider.is_empty())
            })
    };
    let mut parts: BTreeSet<String> = model.account.iter().cloned().collect();
    for (name, argument) in model.resources.iter().filter(creates_it).flat_map(|provider| &provider.arguments)
    {
        parts.insert(match &argument.shown {
            Some(value) if !value.contains(['$', '…']) => format!("{name} = {}", value.trim_matches('"')),
            _ => marked(name, Identity::of(&argument.items)),
        });
    }
    let provider = object.map(|object| &*object.provider);
    let alias = provider.filter(|name| name.contains('.') || (model.account.is_some() && !name.is_empty()));
    let all: Vec<String> = alias.map(|name| format!("provider = {name}")).into_iter().chain(parts).collect();
    (!all.is_empty()).then(|| all.join(", "))
}
