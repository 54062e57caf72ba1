//! One side of an account, with keys that are equal for the same object on both sides.

use std::collections::{HashMap, HashSet};

use super::pairing::{Matcher, Pairing};
use crate::model::{Both, Graph, Link, LinkId, Model, Presence, PrincipalId, PrincipalKind, Side, Target};
use crate::symbolic::{Encode, Identity};
use crate::text::InstanceKey;

pub(super) struct Account<'m> {
    pub(super) side: Side,
    pub(super) model: &'m Model,
    pub(super) graph: Graph<'m>,
    pub(super) policy_keys: Vec<Identity>,
    pub(super) principal_keys: Vec<Identity>,
    /// The links that the other side does not have.
    pub(super) changed_links: HashSet<LinkId>,
    principals_by_key: HashMap<Identity, PrincipalId>,
}

impl<'m> Account<'m> {
    pub(super) fn both(models: Both<&'m Model>, pairing: &Pairing<'_>) -> Both<Self> {
        let mut accounts = Both::from_fn(|side| {
            let model = models[side];
            Self {
                side,
                model,
                graph: Graph::of_links(model, |link| !is_only_possible(link)),
                policy_keys: model
                    .policies
                    .iter()
                    .map(|policy| policy.cloud_key.unwrap_or_default())
                    .collect(),
                principal_keys: model.principals.iter().map(|principal| principal.key).collect(),
                changed_links: HashSet::new(),
                principals_by_key: HashMap::new(),
            }
        });
        for pair in pairing.policies.iter().filter(|_| models.iter().any(|model| !model.links.is_empty())) {
            let key = Identity::of(Both::from_fn(|side| {
                pair[side].map(|id| (&models[side].policy(id).name, &models[side].policy(id).declaration))
            }));
            for (account, id) in accounts.as_mut().into_iter().zip(pair.iter()) {
                if let Some(id) = id {
                    account.policy_keys[id.0] = key;
                }
            }
        }
        for (old, new) in renamed_principals(models, pairing) {
            accounts.old.principal_keys[old.0] = accounts.new.principal_keys[new.0];
        }
        let old_keys: HashSet<Identity> = accounts.old.principal_keys.iter().copied().collect();
        let without_parent = models.new.links.iter().filter(|link| link.is_default);
        let unmoved: HashSet<Identity> = without_parent
            .map(|link| accounts.new.principal_keys[link.holder.0])
            .filter(|key| old_keys.contains(key))
            .collect();
        let link_keys = accounts
            .as_ref()
            .map(|account| account.model.links.iter().map(|link| account.link_key(link)).collect::<Vec<_>>());
        for side in Side::BOTH {
            let account = &mut accounts[side];
            let others: HashSet<&Identity> = link_keys[side.other()].iter().collect();
            let keeps_its_parent = |link: &Link| {
                matches!(link.target, Target::Parent(_))
                    && unmoved.contains(&account.principal_keys[link.holder.0])
            };
            let stays = |link: &Link| {
                link.declaration.is_none()
                    || is_only_possible(link)
                    || (side == Side::Old && pairing.is_abandoned(link.declaration.as_ref()))
                    || (keeps_its_parent(link) && (side == Side::Old || link.is_default))
            };
            let is_changed = |index: &usize| {
                !others.contains(&link_keys[side][*index]) && !stays(&account.model.links[*index])
            };
            account.changed_links = (0..account.model.links.len()).filter(is_changed).map(LinkId).collect();
            account.principals_by_key =
                account.principal_keys.iter().copied().zip(account.model.principal_ids()).collect();
        }
        accounts
    }

    pub(super) fn find(&self, key: Identity) -> Option<PrincipalId> {
        self.principals_by_key.get(&key).copied()
    }

    pub(super) fn link_key(&self, link: &Link) -> Identity {
        Identity::of((self.ends_of(link), &link.conditions))
    }

    /// What a link connects, whatever its conditions are.
    pub(super) fn ends_of(&self, link: &Link) -> impl Encode + use<> {
        let principal = |id: &PrincipalId| Some(self.principal_keys[id.0]);
        let target = match &link.target {
            Target::Policy(policy, scope) => {
                ("policy", Some(self.policy_keys[policy.0]), Some(scope.identity()))
            }
            Target::Limit(policy) => ("limit", Some(self.policy_keys[policy.0]), None),
            Target::Group(group) => ("group", principal(group), None),
            Target::Role(role, scope) => ("role", principal(role), Some(scope.identity())),
            Target::Parent(parent) => ("parent", principal(parent), None),
            Target::NoLimits => ("no-limits", None, None),
        };
        (principal(&link.holder), target)
    }

    /// The changed links in the order of their declaration.
    pub(super) fn sorted_changed_links(&self) -> Vec<LinkId> {
        let mut links: Vec<LinkId> = self.changed_links.iter().copied().collect();
        links.sort();
        links
    }

    /// Everyone whose access a changed link may affect.
    pub(super) fn affected_principals(&self) -> Vec<PrincipalId> {
        self.graph
            .with_members(self.sorted_changed_links().into_iter().map(|link| self.model.link(link).holder))
    }

    /// The name of a principal in an approval, which tells it from any other principal that is shown alike.
    pub(super) fn label_of(&self, id: PrincipalId) -> String {
        let principal = self.model.principal(id);
        principal.name.label(principal.to_string())
    }

    pub(super) fn name_of(&self, principal: PrincipalId) -> String {
        self.model.principal(principal).to_string()
    }
}

/// Such a link neither shows a gain nor excuses one. The permission and the trust behind it are judged by themselves.
fn is_only_possible(link: &Link) -> bool {
    link.is_derived() && link.is_doubtful()
}

/// Groups, agencies and the like that keep their address and change their name. A renamed user may be another person,
/// and a numbered instance may be another object, so neither counts as renamed.
fn renamed_principals(models: Both<&Model>, pairing: &Pairing<'_>) -> Vec<(PrincipalId, PrincipalId)> {
    let mut matcher = Matcher::new(models.map(|model| model.principal_ids().collect()));
    matcher.pair_by(|side, id| Some(models[side].principal(id).key));
    matcher.pair_by(|side, id| {
        let principal = models[side].principal(id);
        let Presence::Declared(declaration) = &principal.presence else { return None };
        let is_user = matches!(principal.kind, PrincipalKind::User | PrincipalKind::CenterUser);
        let is_numbered = matches!(declaration.address.key(), InstanceKey::Index(_));
        (!is_user && !is_numbered).then(|| (principal.kind, pairing.key_of(side, declaration)))
    });
    matcher.finish().into_iter().filter_map(|Both { old, new }| old.zip(new)).collect()
}
