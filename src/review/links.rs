//! Collects what principals gain into one result for each resource whose links have changed.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::account::Account;
use super::assessment::{Change, Consequence, Grants, Judgment, LinkChange};
use super::facts::{Benefit, Event, LinkKind, Reason};
use super::grant::Grant;
use super::holdings::HoldingChange;
use super::outside;
use crate::access::Doubt;

use crate::model::{Both, Declaration, Link, LinkId, Side, Target, unknown_condition};
use crate::symbolic::Identity;

pub(super) struct LinkResults<'a> {
    accounts: &'a Both<Account<'a>>,
    entries: BTreeMap<String, PendingResult>,
    /// The new links on a route through which somebody gains, or may gain.
    explained: HashSet<LinkId>,
}

/// The result for one resource, while it is collected.
struct PendingResult {
    result: Judgment,
    /// The changed links that the result lists.
    links: BTreeSet<(Side, LinkId)>,
    /// From the meaning of each finding to the keys of the principals that it affects.
    affected: BTreeMap<Identity, BTreeSet<Identity>>,
    /// The index of each consequence.
    consequences: BTreeMap<Benefit, usize>,
    /// The labels of the principals that gain each list of grants.
    grants: BTreeMap<std::sync::Arc<[Grant]>, BTreeSet<String>>,
    /// Whether the result of another resource lists this one's links.
    is_listed_elsewhere: bool,
}

impl<'a> LinkResults<'a> {
    pub(super) fn new(accounts: &'a Both<Account<'a>>) -> Self {
        let mut results = Self { accounts, entries: BTreeMap::new(), explained: HashSet::new() };
        let declared = accounts.as_ref().map(|account| {
            account
                .model
                .links
                .iter()
                .filter_map(|link| link.declaration.as_ref())
                .collect::<HashSet<&Declaration>>()
        });
        for account in accounts.iter().rev() {
            for id in account.sorted_changed_links() {
                let link = account.model.link(id);
                let entry = results.entries.entry(name_of(link)).or_insert_with(|| {
                    let Both { old, new } = declared
                        .as_ref()
                        .map(|side| link.declaration.as_ref().filter(|own| side.contains(own)));
                    let result = Judgment {
                        is_attachment: true,
                        declaration: link.declaration.clone(),
                        ..Judgment::new(name_of(link), account.side.at(link.location), Change::of(old, new))
                    };
                    PendingResult {
                        result,
                        links: BTreeSet::new(),
                        affected: BTreeMap::new(),
                        consequences: BTreeMap::new(),
                        grants: BTreeMap::new(),
                        is_listed_elsewhere: false,
                    }
                });
                entry.links.insert((account.side, id));
                entry.result.left_groups.extend(outside::left_group(accounts, account.side, link));
                if account.side == Side::New && !link.is_resolved {
                    entry.result.add_doubt(Reason::Plain(Doubt::UnresolvedLink));
                }
            }
        }
        results
    }

    /// The entry of the changed link on `route` that is nearest to the policy. It also lists the other changed links.
    fn entry_for(&mut self, side: Side, route: &[LinkId]) -> Option<&mut PendingResult> {
        let account = &self.accounts[side];
        let changed: Vec<LinkId> =
            route.iter().copied().filter(|link| account.changed_links.contains(link)).collect();
        let (&nearest, others) = changed.split_last()?;
        for &other in others {
            self.entries.get_mut(&name_of(account.model.link(other)))?.is_listed_elsewhere = true;
        }
        let entry = self.entries.get_mut(&name_of(account.model.link(nearest)))?;
        entry.links.extend(others.iter().map(|&other| (side, other)));
        Some(entry)
    }

    /// Records that the principal with this key and name gains `finding`, because `route` on `side` has changed.
    pub(super) fn add_gain(
        &mut self,
        (key, name): (Identity, &str),
        finding: &HoldingChange,
        side: Side,
        route: &[LinkId],
    ) {
        let model = self.accounts[side].model;
        let is_resolved = route.iter().all(|&link| model.link(link).is_resolved);
        // What a group gains is also gained by its members, and that says nothing about their own links.
        self.explained.extend(route.first().filter(|_| side == Side::New));
        let label = self.accounts.iter().rev().find_map(|account| Some(account.label_of(account.find(key)?)));
        let Some(entry) = self.entry_for(side, route) else { return };
        entry.grants.entry(finding.grants.clone()).or_default().extend(label);
        let is_first = !entry.affected.contains_key(&finding.meaning);
        entry.affected.entry(finding.meaning).or_default().insert(key);
        let result = &mut entry.result;
        result.holders.push(name.into());
        for reason in &finding.why {
            result.add_doubt(reason.clone());
        }
        let Some(gain) = &finding.gain else { return };
        if !is_resolved {
            result.grants_more = result.grants_more.max(Grants::Unknown);
            return;
        }
        result.grants_more = Grants::Yes;
        result.impact = result.impact.min(finding.impact);
        let index = *entry.consequences.entry(gain.clone()).or_insert(result.consequences.len());
        if index == result.consequences.len() {
            let access = if finding.is_self_explanatory { Vec::new() } else { finding.access.clone() };
            result.consequences.push(Consequence::new(gain.clone(), access, finding.impact));
        }
        result.consequences[index].holders.push(name.into());
        if is_first {
            result.gains.extend(finding.access.iter().cloned());
        }
    }

    /// Records that the principal called `name` loses `finding`.
    pub(super) fn add_loss(&mut self, name: &str, finding: &HoldingChange, side: Side, route: &[LinkId]) {
        let Some(PendingResult { result, .. }) = self.entry_for(side, route) else { return };
        result.holders.push(name.into());
        result.grants_less =
            result.grants_less.max(if finding.gain.is_some() { Grants::Yes } else { Grants::Unknown });
        for loss in &finding.access {
            if !result.losses.iter().any(|known| known.actions == loss.actions) {
                result.losses.push(loss.clone());
            }
        }
    }

    /// Makes each new member, trust or place unknown, unless the files show what is gained through it.
    fn doubt_new_entries(&mut self) {
        let account = &self.accounts.new;
        for (id, kind) in outside::new_entries(self.accounts) {
            let link = account.model.link(id);
            let Some(PendingResult { result, .. }) = self.entries.get_mut(&name_of(link)) else { continue };
            // An account that moves gains what its old place denied, which is on a route of the old side.
            let is_explained = self.explained.contains(&id)
                || (kind == LinkKind::Placement && result.grants_more != Grants::No);
            if !is_explained {
                let LinkChange { holder, group, .. } = describe(account, link);
                result.holders.push(holder.clone());
                result.add_doubt(Reason::NewEntry { kind, holder, target: group.unwrap_or_default() });
            }
        }
    }

    pub(super) fn finish(mut self) -> Vec<Judgment> {
        self.doubt_new_entries();
        let mut results = Vec::new();
        for PendingResult { mut result, links, affected, grants, is_listed_elsewhere, .. } in
            self.entries.into_values()
        {
            let says_nothing = result.grants_more == Grants::No && result.grants_less == Grants::No;
            if is_listed_elsewhere && says_nothing && result.left_groups.is_empty() {
                continue;
            }
            let links: Vec<(&Account<'_>, &Link)> = links
                .iter()
                .rev()
                .map(|&(side, id)| (&self.accounts[side], self.accounts[side].model.link(id)))
                .collect();
            let own: Vec<_> =
                links.iter().copied().filter(|(_, link)| name_of(link) == result.name).collect();
            result.event = event(&own);
            for (grants, holders) in grants {
                result
                    .described
                    .extend(grants.iter().map(|grant| Grant { holders: holders.clone(), ..grant.clone() }));
            }
            result.described.extend(links.iter().filter_map(|(account, link)| entry_through(account, link)));
            // The digest of an unknown result covers all of its links.
            if result.grants_more == Grants::Unknown {
                result.described.retain(|grant| grant.joins.is_some());
            }
            result.meaning = Identity::of((
                affected,
                own.iter()
                    .map(|(account, link)| (account.side as u8, account.link_key(link)))
                    .collect::<BTreeSet<_>>(),
            ));
            result.links = links.iter().rev().map(|(account, link)| describe(account, link)).collect();
            for holders in result
                .consequences
                .iter_mut()
                .map(|consequence| &mut consequence.holders)
                .chain([&mut result.holders])
            {
                let mut seen = HashSet::new();
                holders.retain(|holder| seen.insert(holder.clone()));
            }
            result.consequences.sort_by_key(|consequence| consequence.impact);
            result.gains.sort_by_key(|gain| gain.impact);
            results.push(result);
        }
        results
    }
}

fn name_of(link: &Link) -> String {
    link.declaration.as_ref().map(ToString::to_string).unwrap_or_default()
}

/// What a new link to a group, an agency or a unit grants, whatever the files show behind it.
fn entry_through(account: &Account<'_>, link: &Link) -> Option<Grant> {
    let (target, scope) = match &link.target {
        _ if account.side == Side::Old => return None,
        Target::Group(target) | Target::Parent(target) => (target, None),
        Target::Role(target, scope) => (target, scope.label()),
        _ => return None,
    };
    let mut grant = Grant {
        holders: [account.label_of(link.holder)].into(),
        joins: Some(account.label_of(*target)),
        scope,
        ..Grant::default()
    };
    grant.terms.conditions.extend(link.conditions.iter().map(unknown_condition));
    Some(grant)
}

fn describe(account: &Account<'_>, link: &Link) -> LinkChange {
    let policy = |id| Some(account.model.policy(id).shown_name().to_owned());
    let (policy, group, scope) = match &link.target {
        Target::Policy(id, scope) => (policy(*id), None, scope.code()),
        Target::Limit(id) => (policy(*id), None, String::new()),
        Target::Group(id) | Target::Parent(id) => (None, Some(account.name_of(*id)), String::new()),
        Target::Role(id, crate::model::GrantScope::Everywhere) => {
            (None, Some(account.name_of(*id)), String::new())
        }
        Target::Role(id, scope) => (None, Some(account.name_of(*id)), scope.code()),
        Target::NoLimits => (None, None, String::new()),
    };
    let change = if account.side == Side::New { Change::Added } else { Change::Removed };
    LinkChange { change, holder: account.name_of(link.holder), policy, group, scope }
}

/// Says what the first of `links` does, and how many of the others do the same.
fn event(links: &[(&Account<'_>, &Link)]) -> Option<Event> {
    let &(account, link) = links.first()?;
    let is_alike = |(other_account, other): &&(&Account<'_>, &Link)| {
        other_account.side == account.side
            && match (&link.target, &other.target) {
                (Target::Group(group), Target::Group(other_group)) => group == other_group,
                (Target::Policy(..), Target::Policy(..)) => link.holder == other.holder,
                _ => false,
            }
    };
    let count = links.iter().filter(is_alike).count();
    let LinkChange { holder, policy, group, .. } = describe(account, link);
    let target = policy.or(group).unwrap_or_default();
    let kind = match link.target {
        Target::Group(_) => LinkKind::Membership,
        Target::Policy(..) => LinkKind::Attachment,
        Target::Role(..) => LinkKind::Trust,
        Target::Parent(_) => LinkKind::Placement,
        Target::Limit(_) => LinkKind::Limit,
        Target::NoLimits => LinkKind::NoLimits,
    };
    Some(Event::Links { kind, side: account.side, holder, target, count })
}
