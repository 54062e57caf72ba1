//! The place of an exported account in its organization, and the SCPs on the way to it.

use super::folder::{rows_in, string};
use super::layout::{Outcome, Part};
use super::objects::{Objects, field, list};
use crate::json::Json;
use crate::model::Membership;
use crate::terraform::Value;

const SCP: &str = "service_control_policy";
/// An organization has at most five levels of units.
const DEEPEST: usize = 8;

impl<'t> Objects<'t> {
    pub(super) fn add_organization(&mut self) -> Membership {
        let organization = match self.responses.optional(Part::Organization, "") {
            Ok(body) => rows_in(body, Part::Organization)[0],
            Err(Outcome::None) => return Membership::None,
            Err(_) => return Membership::ScpsUnread,
        };
        // SCPs do not bind the management account.
        if string(organization, "management_account_id") == self.account_id {
            return Membership::ScpsApplied;
        }
        let before = (self.declared.len(), self.policies.len());
        self.add_scps().map_or_else(
            || {
                self.declared.truncate(before.0);
                self.policies.truncate(before.1);
                Membership::ScpsUnread
            },
            |()| Membership::ScpsApplied,
        )
    }

    fn listed(&self, part: Part, of: &str) -> Option<Vec<Json<'t>>> {
        Some(rows_in(self.responses.optional(part, of).ok()?, part))
    }

    /// The units below `parent` that lead to the account, followed by the account.
    fn path_from(&self, parent: &str, depth: usize) -> Option<Vec<Json<'t>>> {
        self.listed(Part::Entities, parent).filter(|_| depth < DEEPEST)?.into_iter().find_map(|entity| {
            let id = string(entity, "id");
            let rest = if id == self.account_id { Vec::new() } else { self.path_from(&id, depth + 1)? };
            Some([vec![entity], rest].concat())
        })
    }

    /// `None` if something is missing, in which case no SCP is applied.
    fn add_scps(&mut self) -> Option<()> {
        let root = *self.listed(Part::Roots, "")?.first()?;
        let place = root.token.span;
        let is_on = |kind: &Json<'_>| string(*kind, "type") == SCP && string(*kind, "status") == "enabled";
        let types =
            root.get("policy_types")?.items().filter(is_on).map(|_| Value::made(SCP, place)).collect();
        let arguments = [("root_id", field(root, "id")), ("enabled_policy_types", list(types, place))];
        self.declare("organizations_organization", ("organization", "root"), place, arguments);

        let mut nodes = vec![string(root, "id")];
        for node in self.path_from(&nodes[0], 0)? {
            let id = string(node, "id");
            let of_type = if id == self.account_id {
                "organizations_account"
            } else {
                "organizations_organizational_unit"
            };
            let parent = Value::made(nodes.last()?, node.token.span);
            let arguments = [("id", field(node, "id")), ("name", field(node, "name")), ("parent_id", parent)];
            self.declare(of_type, ("node", &id), node.token.span, arguments);
            nodes.push(id);
        }
        for row in self.listed(Part::Scps, "")?.into_iter().filter(|row| string(*row, "type") == SCP) {
            let (id, name) = (string(row, "id"), string(row, "name"));
            let mut targets = self.listed(Part::ScpTargets, &id)?;
            targets.retain(|target| nodes.contains(&string(*target, "id")));
            if targets.is_empty() {
                continue;
            }
            let text = self.listed(Part::ScpText, &id)?.first()?.get("content")?;
            self.add_policy("organizations_policy", ("scp", &name), text, &[("type", field(row, "type"))])?;
            self.declare(
                "organizations_policy",
                ("scp", &name),
                row.token.span,
                [("id", field(row, "id")), ("name", field(row, "name"))],
            );
            for target in targets {
                let arguments = [("policy_id", field(row, "id")), ("entity_id", field(target, "id"))];
                self.declare(
                    "organizations_policy_attach",
                    ("scp-targets", &name),
                    target.token.span,
                    arguments,
                );
            }
        }
        Some(())
    }
}
