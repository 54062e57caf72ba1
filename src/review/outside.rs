//! What a change may do beyond the files, which are only a part of an account.
//!
//! Another root module, a remote module or the console may give a group or an agency more than the files show.

use std::collections::HashMap;

use super::account::Account;
use super::assessment::Judgment;
use super::facts::{LinkKind, Reason};
use crate::ast::Effect;
use crate::hosts::{Coverage, Project};
use crate::model::{Both, Graph, Link, LinkId, Model, Presence, PrincipalKind, Side, Target};
use crate::symbolic::Identity;

/// The new links that lead a principal to a group, an agency or another place in the organization.
pub(super) fn new_entries(accounts: &Both<Account<'_>>) -> Vec<(LinkId, LinkKind)> {
    let Both { old, new } = accounts;
    let mut old_links: HashMap<Identity, Vec<&Link>> = HashMap::new();
    for link in &old.model.links {
        old_links.entry(Identity::of(old.ends_of(link))).or_default().push(link);
    }
    let mut entries = Vec::new();
    for id in new.sorted_changed_links() {
        let link = new.model.link(id);
        let existed = || {
            old.find(new.principal_keys[link.holder.0]).is_some()
                || new.model.principal(link.holder).presence == Presence::Referenced
        };
        let kind = match link.target {
            // An export shows all that a group or an agency holds.
            Target::Group(_) | Target::Role(..) if new.model.is_exported() => continue,
            Target::Group(_) => LinkKind::Membership,
            Target::Role(..) => LinkKind::Trust,
            Target::Parent(_) if existed() => LinkKind::Placement,
            _ => continue,
        };
        let is_only_narrowed =
            |before: &&Link| before.conditions.iter().all(|one| link.conditions.contains(one));
        if !old_links
            .get(&Identity::of(new.ends_of(link)))
            .is_some_and(|all| all.iter().any(is_only_narrowed))
        {
            entries.push((id, kind));
        }
    }
    entries
}

/// Makes a result unknown if a member leaves a group to which another root module may give a Deny.
pub(super) fn doubt_if_denied_elsewhere(results: &mut [Judgment], project: &Project<'_>) {
    if results.iter().all(|result| result.left_groups.is_empty()) {
        return;
    }
    let snapshot = project.load(Coverage::EveryDeployment);
    let denied: Vec<DeniedGroup> = snapshot.accounts.iter().flat_map(denied_groups).collect();
    for result in results {
        let root =
            result.declaration.as_ref().map(|declaration| declaration.root.clone()).unwrap_or_default();
        for group in result.left_groups.clone() {
            let may_be_it = |other: &&DeniedGroup| match &other.name {
                Some(name) => **name == *group && *other.root != *root,
                None => true,
            };
            if let Some(other) = denied.iter().find(may_be_it) {
                result.add_doubt(Reason::DeniedElsewhere { group, attachment: other.attachment.clone() });
            }
        }
    }
}

/// A group that holds a policy with a Deny.
struct DeniedGroup {
    /// `None` if the group is known only by an ID or an unknown value, and so may be any group.
    name: Option<String>,
    root: String,
    attachment: String,
}

fn denied_groups(model: &Model) -> Vec<DeniedGroup> {
    let graph = Graph::new(model);
    let mut groups = Vec::new();
    for id in model.principal_ids() {
        let group = model.principal(id);
        if !matches!(group.kind, PrincipalKind::Group | PrincipalKind::CenterGroup) {
            continue;
        }
        let shown = &group.name.shown;
        let is_an_id = shown.len() >= 32 && shown.chars().all(|c| c.is_ascii_hexdigit() || c == '-');
        let is_named = group.presence != Presence::Referenced || (group.name.is_known() && !is_an_id);
        for holding in
            graph.holdings(id).iter().filter(|held| model.policy(held.policy).may_have(Effect::Deny))
        {
            groups.extend(model.link(holding.route[0]).declaration.as_ref().map(|attachment| DeniedGroup {
                name: is_named.then(|| group.to_string()),
                root: attachment.root.to_string(),
                attachment: attachment.to_string(),
            }));
        }
    }
    groups
}

/// The declared group that a user leaves, if `link` is the membership of a user who still exists.
pub(super) fn left_group(accounts: &Both<Account<'_>>, side: Side, link: &Link) -> Option<String> {
    let Target::Group(group) = link.target else { return None };
    let old = &accounts.old;
    (side == Side::Old).then_some(())?;
    let still_exists = accounts.new.find(old.principal_keys[link.holder.0]).is_some()
        || old.model.principal(link.holder).presence == Presence::Referenced;
    let stays_a_member = accounts.new.find(old.principal_keys[link.holder.0]).is_some_and(|holder| {
        accounts.new.graph.links_from(holder).any(|(_, other)| {
            Identity::of(accounts.new.ends_of(other)) == Identity::of(old.ends_of(link))
                && other.conditions.iter().all(|condition| link.conditions.contains(condition))
        })
    });
    (still_exists && !stays_a_member && old.model.principal(group).presence != Presence::Referenced)
        .then(|| old.name_of(group))
}
