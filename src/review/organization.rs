//! Compares the SCPs that limit a node of the organization on the two sides.

use super::account::Account;
use super::facts::{Benefit, Reason};
use super::holdings::HoldingChange;
use super::links::LinkResults;
use super::policies::Sum;
use crate::access::Prepared;
use crate::ast::Effect;

use crate::model::{Both, LinkId, PolicyId, Presence, PrincipalId, PrincipalKind, Side, Target};
use crate::symbolic::{Assumption, Identity};

/// What lies above a node. Each item has the route of links that leads to it.
#[derive(Default)]
struct Ancestry {
    limits: Vec<Limit>,
    /// The key of each node on the way up, with its route and whether the files omit its own links.
    nodes: Vec<(Identity, Vec<LinkId>, bool)>,
    /// The route to the link that switches SCPs off.
    switched_off: Option<Vec<LinkId>>,
}

struct Limit {
    policy: PolicyId,
    /// The key of the node that the SCP is attached to.
    node: Identity,
    route: Vec<LinkId>,
    conditions: Vec<Assumption>,
}

impl Ancestry {
    fn of(account: &Account<'_>, start: Option<PrincipalId>) -> Self {
        let mut ancestry = Self::default();
        let mut pending: Vec<_> = start.map(|node| (node, Vec::new(), Vec::new())).into_iter().collect();
        while let Some((node, route, conditions)) = pending.pop() {
            let key = account.principal_keys[node.0];
            if ancestry.has_node(key) {
                continue;
            }
            for (id, link) in account.graph.links_from(node) {
                let route = [&route[..], &[id]].concat();
                let conditions = [&conditions[..], &link.conditions].concat();
                match link.target {
                    Target::Parent(parent) => pending.push((parent, route, conditions)),
                    Target::Limit(policy) => {
                        ancestry.limits.push(Limit { policy, node: key, route, conditions })
                    }
                    Target::NoLimits => ancestry.switched_off = Some(route),
                    _ => {}
                }
            }
            let principal = account.model.principal(node);
            ancestry.nodes.push((
                key,
                route,
                principal.presence == Presence::Referenced && principal.kind != PrincipalKind::Root,
            ));
        }
        ancestry
    }

    fn has_node(&self, key: Identity) -> bool {
        self.nodes.iter().any(|(node, ..)| *node == key)
    }

    fn limits_in_force(&self) -> &[Limit] {
        if self.switched_off.is_some() { &[] } else { &self.limits }
    }
}

/// `ids` are the node's on each side, and `node` is its key and name.
pub(super) fn review(
    accounts: &Both<Account<'_>>,
    ids: Both<Option<PrincipalId>>,
    node: (Identity, &str),
    results: &mut LinkResults<'_>,
) {
    let principal =
        Side::BOTH.into_iter().rev().find_map(|side| Some(accounts[side].model.principal(ids[side]?)));
    let Some(principal) = principal else { return };
    let is_declared = principal.presence != Presence::Referenced;
    // A new node had no limits, and a deleted unit needs none. A removed account may live on outside the organization.
    if is_declared && (ids.old.is_none() || (ids.new.is_none() && principal.kind == PrincipalKind::Unit)) {
        return;
    }
    let Both { old, new } = Both::from_fn(|side| Ancestry::of(&accounts[side], ids[side]));
    let name = node.1;
    let doubt = |reason: Reason, meaning: Identity| HoldingChange { why: vec![reason], ..finding(meaning) };
    let is_same = |old_limit: &Limit, new_limit: &Limit| {
        accounts.old.policy_keys[old_limit.policy.0] == accounts.new.policy_keys[new_limit.policy.0]
    };

    for limit in old.limits_in_force() {
        let stays = |other: &&Limit| {
            is_same(limit, other)
                && other.conditions.iter().all(|condition| limit.conditions.contains(condition))
        };
        let policy = accounts.old.model.policy(limit.policy);
        // An Allow limits only as a part of its own level, while a Deny has the same effect on any level.
        if new
            .limits_in_force()
            .iter()
            .filter(stays)
            .any(|other| other.node == limit.node || !policy.may_have(Effect::Allow))
        {
            continue;
        }
        let (side, route) = match &new.switched_off {
            Some(route) => (Side::New, route),
            None => (Side::Old, &limit.route),
        };
        let is_tree_known = is_declared && ids.new.is_some() || new.switched_off.is_some();
        if let Some(finding) = lifted(accounts, limit, new.limits_in_force(), is_tree_known) {
            results.add_gain(node, &finding, side, route);
        }
    }
    for limit in new.limits_in_force() {
        let policy = accounts.new.model.policy(limit.policy);
        if old.limits_in_force().iter().any(|other| is_same(other, limit) && other.node == limit.node) {
            continue;
        }
        let scp = policy.shown_name();
        results.add_loss(
            name,
            &HoldingChange { gain: Some(Benefit::LiftedScp(scp.into())), ..finding(limit.node) },
            Side::New,
            &limit.route,
        );
        if policy.may_have(Effect::Allow)
            && (old.has_node(limit.node) || !is_declared)
            && old.switched_off.is_none()
        {
            results.add_gain(
                node,
                &doubt(Reason::ScpMayAllow(scp.into()), policy.fingerprint()),
                Side::New,
                &limit.route,
            );
        }
    }

    let unknown_tree = || Reason::ScpsNotShown(name.into());
    if let Some(route) = new.switched_off.as_ref().filter(|_| {
        old.switched_off.is_none() && old.limits.is_empty() && principal.kind == PrincipalKind::Root
    }) {
        results.add_gain(node, &doubt(unknown_tree(), node.0), Side::New, route);
    }
    for (key, route, _) in old.nodes.iter().filter(|(key, _, is_unknown)| *is_unknown && !new.has_node(*key))
    {
        results.add_gain(node, &doubt(unknown_tree(), *key), Side::Old, route);
    }
    // An account that is only referred to is moved from a place that the files do not name.
    if !is_declared && old.nodes.len() <= 1 {
        for (key, route, _) in new.nodes.iter().filter(|(_, route, _)| route.len() == 1) {
            results.add_gain(node, &doubt(unknown_tree(), *key), Side::New, route);
        }
    }
}

/// What becomes allowed because `limit` no longer applies and only `remaining` do.
fn lifted(
    accounts: &Both<Account<'_>>,
    limit: &Limit,
    remaining: &[Limit],
    is_tree_known: bool,
) -> Option<HoldingChange> {
    let policy = accounts.old.model.policy(limit.policy);
    let name = policy.shown_name();
    let mut sum = Sum::default();
    let denies = |meanings: Vec<Prepared>| meanings.into_iter().map(|meaning| meaning.only(Effect::Deny));
    let before = denies(sum.meanings(Side::Old, policy, &limit.conditions)).collect();
    let mut after = Vec::new();
    for other in remaining
        .iter()
        .filter(|other| other.conditions.iter().all(|condition| limit.conditions.contains(condition)))
    {
        let other = accounts.new.model.policy(other.policy);
        if !other.provenance.has_unknown_contents() {
            after.extend(denies(sum.meanings(Side::New, other, &limit.conditions)));
        }
    }
    let excess = sum.excess(before, after);
    let mut result = HoldingChange {
        why: Reason::behind(&excess.doubts, &[(Side::Old, policy)]),
        ..finding(Identity::of((name, policy.fingerprint())))
    };
    match excess.gains.first() {
        Some(first) if is_tree_known => {
            result.impact = first.impact;
            result.gain = Some(Benefit::LiftedScp(name.into()));
            if sum.is_sensitive() {
                let policy = Some(crate::model::marked(name, result.meaning));
                result.grants =
                    [super::grant::Grant { policy, is_lifted: true, ..Default::default() }].into();
            } else {
                result.grants = excess.grants.into();
                result.access = excess.gains;
            }
        }
        None if !policy.may_have(Effect::Allow) => {}
        _ => result.why.insert(0, Reason::ScpLifted(name.into())),
    }
    Some(result).filter(|result| result.gain.is_some() || !result.why.is_empty())
}

fn finding(meaning: Identity) -> HoldingChange {
    HoldingChange::empty(meaning, true, meaning)
}
