//! Finds what each principal gains or loses through the links that have changed.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::account::Account;
use super::assessment::Judgment;
use super::holdings::{self, HoldingChange, KeyedHolding};
use super::links::LinkResults;
use super::organization;
use crate::model::{Both, Presence};
use crate::symbolic::Identity;

/// The keys of all that a principal holds on each side.
type Signature = Both<BTreeSet<Identity>>;

pub(super) fn review<'a>(accounts: &'a Both<Account<'a>>) -> Vec<Judgment> {
    if accounts.iter().all(|account| account.changed_links.is_empty()) {
        return Vec::new();
    }
    let mut results = LinkResults::new(accounts);
    // Principals that hold the same policies are compared once.
    let mut compared: HashMap<Signature, (Vec<HoldingChange>, Vec<HoldingChange>)> = HashMap::new();
    let mut seen = HashSet::new();
    for account in accounts.iter().rev() {
        for id in account.affected_principals() {
            let key = account.principal_keys[id.0];
            if !seen.insert(key) {
                continue;
            }
            let principal = account.model.principal(id);
            let name = principal.to_string();
            let ids = accounts.as_ref().map(|account| account.find(key));
            if principal.kind.is_in_organization() {
                organization::review(accounts, ids, (key, &name), &mut results);
                continue;
            }
            let Both { old, new } = Both::from_fn(|side| {
                ids[side].map(|id| KeyedHolding::all(&accounts[side], id)).unwrap_or_default()
            });
            let signature =
                Both { old: &old, new: &new }.map(|side| side.iter().map(|held| held.key).collect());
            let (gains, losses) = compared
                .entry(signature)
                .or_insert_with(|| (holdings::compare(&old, &new), holdings::compare(&new, &old)));
            // A declared principal that a side lacks does not exist there, so no Deny is lifted for it.
            let exists = ids.map(|id| id.is_some() || principal.presence == Presence::Referenced);
            for finding in gains.iter().filter(|_| exists.new) {
                for held in routes(if finding.is_lifted { &old } else { &new }, finding) {
                    results.add_gain((key, &name), finding, held.account.side, &held.holding.route);
                }
            }
            for finding in losses.iter().filter(|_| exists.old) {
                for held in routes(if finding.is_lifted { &new } else { &old }, finding) {
                    results.add_loss(&name, finding, held.account.side, &held.holding.route);
                }
            }
        }
    }
    results.finish()
}

fn routes<'h, 'a>(
    holdings: &'h [KeyedHolding<'a>],
    finding: &'h HoldingChange,
) -> impl Iterator<Item = &'h KeyedHolding<'a>> {
    holdings.iter().filter(|held| held.key == finding.holding)
}
