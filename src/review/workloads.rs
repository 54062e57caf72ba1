//! Says what a workload gains when it is given an agency.

use super::account::Account;
use super::assessment::{Change, Consequence, Grants, Judgment, LinkChange};
use super::facts::{Reason, ShownValue};
use super::grant::Grant;
use super::holdings::{self, KeyedHolding};
use crate::model::{Both, Presence, PrincipalId, PrincipalKind};

/// Adds the gains that the files show to the result for a resource. The result keeps its doubt, since the agency may
/// hold more.
pub(super) fn add_gains(result: &mut Judgment, accounts: &Both<Account<'_>>) {
    let Some(Reason::Resource { changes, is_removed: false, .. }) = result.reasons.first().cloned() else {
        return;
    };
    let workload = format!("workload:{}", result.name);
    for change in changes.iter().filter(|change| change.name.contains("agency")) {
        let agencies = Both::from_fn(|side| agency_in(&change.values[side], &accounts[side]));
        let Some(agency) = agencies.new else { continue };
        let held = Both::from_fn(|side| {
            agencies[side].map(|id| KeyedHolding::all(&accounts[side], id)).unwrap_or_default()
        });
        for finding in
            holdings::compare(&held.old, &held.new).into_iter().filter(|finding| !finding.is_lifted)
        {
            let Some(gain) = finding.gain else { continue };
            let access = if finding.is_self_explanatory { Vec::new() } else { finding.access };
            result.consequences.push(Consequence {
                holders: vec![workload.clone()],
                ..Consequence::new(gain, access, finding.impact)
            });
            result.described.extend(
                finding
                    .grants
                    .iter()
                    .map(|grant| Grant { holders: [workload.clone()].into(), ..grant.clone() }),
            );
            result.impact = result.impact.min(finding.impact);
            result.grants_more = Grants::Yes;
            result.is_workload = true;
        }
        result.holders = vec![workload.clone()];
        result.links.push(LinkChange {
            change: Change::Added,
            holder: workload.clone(),
            policy: None,
            group: Some(accounts.new.name_of(agency)),
            scope: String::new(),
        });
    }
    result.consequences.sort_by_key(|consequence| consequence.impact);
}

/// The declared agency whose name or ID the value is.
fn agency_in(value: &ShownValue, account: &Account<'_>) -> Option<PrincipalId> {
    let ShownValue::Text(text) = value else { return None };
    let text = text.trim_matches('"');
    account.model.principal_ids().find(|&id| {
        let agency = account.model.principal(id);
        let Presence::Declared(declaration) = &agency.presence else { return false };
        agency.kind == PrincipalKind::Agency
            && (*agency.name.shown == *text || text == format!("${{{}.id}}", declaration.address))
    })
}
