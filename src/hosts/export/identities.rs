//! The users, groups, agencies, policies and identity providers of an export.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::folder::{rows_in, string};
use super::layout::{GRANT_SCOPES, Part, USER_STATES};
use super::objects::{Objects, field, list, record};
use crate::json::Json;
use crate::terraform::{Data, Value};

/// The arguments through which each agency, by its ID, holds policies.
type AgencyGrants = HashMap<String, BTreeMap<&'static str, Vec<Value>>>;

fn id_in(row: Json<'_>, key: &str) -> Option<String> {
    Some(string(row.get(key)?, "id"))
}

impl<'t> Objects<'t> {
    /// `time` is when the export was made.
    pub(super) fn add_identities(&mut self, time: &str) {
        self.add_projects();
        self.add_users_and_groups();
        self.add_roles();
        let agency_grants = self.add_grants();
        self.add_agencies(agency_grants, time);
        self.add_version_5_policies();
        self.add_federation();
    }

    fn add_named(&mut self, of_type: &str, block: &str, row: Json<'_>, more: Vec<(&str, Value)>) {
        let name = string(row, "name");
        let arguments = [("id", field(row, "id")), ("name", field(row, "name"))];
        self.declare(of_type, (block, &name), row.token.span, arguments.into_iter().chain(more));
        self.names.insert(string(row, "id"), name);
    }

    fn add_projects(&mut self) {
        for row in self.responses.rows(Part::Projects, "") {
            self.add_named("identity_project", "project", row, Vec::new());
        }
        // These give only names, so nothing is unknown without them.
        let body = self.responses.optional(Part::EnterpriseProjects, "");
        for row in body.into_iter().flat_map(|body| rows_in(body, Part::EnterpriseProjects)) {
            self.add_named("identity_project", "enterprise-project", row, Vec::new());
        }
    }

    fn add_users_and_groups(&mut self) {
        for row in
            USER_STATES.iter().flat_map(|state| self.responses.rows(Part::Users, state)).collect::<Vec<_>>()
        {
            let is_enabled = row.get("enabled").is_none_or(Json::is_true);
            let more = vec![
                ("enabled", Data::Bool(is_enabled).at(row.token.span)),
                ("access_type", field(row, "access_mode")),
            ];
            self.add_named("identity_user", "user", row, more);
        }
        for group in self.responses.rows(Part::Groups, "") {
            self.add_named("identity_group", "group", group, Vec::new());
            let members = self.responses.rows(Part::Members, &string(group, "id"));
            let Some(place) = members.first().map(|first| first.token.span) else { continue };
            let users = list(members.iter().map(|&member| field(member, "id")).collect(), place);
            self.declare(
                "identity_group_membership",
                ("members", &string(group, "name")),
                place,
                [("group", field(group, "id")), ("users", users)],
            );
        }
    }

    fn add_roles(&mut self) {
        if self
            .responses
            .body(Part::SystemRoles, "")
            .is_some_and(|body| self.system.add(body.source()).is_none())
        {
            self.responses.add_gap(Part::SystemRoles, "");
        }
        for row in self.responses.rows(Part::CustomRoles, "") {
            let name = string(row, "display_name");
            if row
                .get("policy")
                .and_then(|text| self.add_policy("vdc_role", ("role", &name), text, &[]))
                .is_none()
            {
                self.responses.add_gap(Part::CustomRoles, &name);
            }
            self.declare(
                "vdc_role",
                ("role", &name),
                row.token.span,
                [("id", field(row, "id")), ("name", field(row, "display_name"))],
            );
        }
    }

    fn add_grants(&mut self) -> AgencyGrants {
        let mut of_agencies = AgencyGrants::new();
        let mut seen = BTreeSet::new();
        let rows: Vec<Json<'t>> =
            GRANT_SCOPES.iter().flat_map(|scope| self.responses.rows(Part::Grants, scope)).collect();
        for row in rows.into_iter().filter(|row| seen.insert(row.source())) {
            let place = row.token.span;
            let text = |text: &str| Value::made(text, place);
            let role = text(&id_in(row, "role").unwrap_or_default());
            let [project, enterprise_project] =
                ["project", "enterprise_project"].map(|key| id_in(row.get("scope")?, key));
            let is_inherited = row.get("is_inherited").is_some_and(Json::is_true);
            if let Some(agency) = id_in(row, "agency") {
                let scoped = |key, id: &str| {
                    record([(key, text(id)), ("roles", list(vec![role.clone()], place))], place)
                };
                let (argument, item) = match (project, enterprise_project) {
                    (Some(id), _) => ("project_role", scoped("project", &id)),
                    (_, Some(id)) => ("enterprise_project_roles", scoped("enterprise_project", &id)),
                    _ if is_inherited => ("project_role", scoped("project", "all")),
                    _ => ("domain_roles", role.clone()),
                };
                of_agencies.entry(agency).or_default().entry(argument).or_default().push(item);
                continue;
            }
            let (of_type, argument, holder) = match (id_in(row, "group"), id_in(row, "user")) {
                (Some(group), _) => ("identity_group_role_assignment", "group_id", group),
                (_, Some(user)) => ("identity_user_role_assignment", "user_id", user),
                _ => {
                    self.responses.add_gap(Part::Grants, "");
                    continue;
                }
            };
            let project = project.or(is_inherited.then(|| "all".into()));
            let scope = project
                .map(|id| ("project_id", text(&id)))
                .or(enterprise_project.map(|id| ("enterprise_project_id", text(&id))));
            let name = self.names.get(&holder).unwrap_or(&holder).clone();
            self.declare(
                of_type,
                ("grants", &name),
                place,
                [(argument, text(&holder)), ("role_id", role)].into_iter().chain(scope),
            );
        }
        of_agencies
    }

    fn add_agencies(&mut self, mut grants: AgencyGrants, time: &str) {
        let mut held_by = |id: String, place| -> Vec<(&str, Value)> {
            grants
                .remove(&id)
                .into_iter()
                .flatten()
                .map(|(argument, items)| (argument, list(items, place)))
                .collect()
        };
        let classic = self.responses.rows(Part::Agencies, "");
        for &row in &classic {
            let mut more = held_by(string(row, "id"), row.token.span);
            // Both are times in UTC in the same format, so their texts can be compared.
            let expiry = string(row, "expire_time");
            if !expiry.is_empty() && *expiry < *time {
                more.push(("enabled", Data::Bool(false).at(row.token.span)));
            } else {
                let key = if string(row, "trust_domain_name").is_empty() {
                    "trust_domain_id"
                } else {
                    "trust_domain_name"
                };
                more.push(("delegated_domain_name", field(row, key)));
            }
            self.add_named("identity_agency", "agency", row, more);
        }
        for row in self.responses.rows(Part::AgenciesV5, "") {
            let Some(trust) =
                row.get("trust_policy").filter(|text| text.string().is_some_and(|text| !text.is_empty()))
            else {
                continue;
            };
            let name = string(row, "agency_name");
            let own = [
                ("name", field(row, "agency_name")),
                ("id", field(row, "agency_id")),
                ("path", field(row, "path")),
            ];
            self.add_policy("identity_trust_agency", ("agency", &name), trust, &own);
            let more = held_by(string(row, "agency_id"), row.token.span);
            self.declare(
                "identity_trust_agency",
                ("agency", &name),
                row.token.span,
                own.into_iter().chain(more),
            );
            self.names.insert(string(row, "agency_id"), name);
        }
        // A grant to an agency that no list has.
        for id in grants.keys() {
            self.responses.add_gap(Part::Agencies, id);
        }
    }

    /// From the ID that Version 5.0 gives a principal to its classic ID. The two lists are joined by name.
    fn classic_ids(&self) -> HashMap<String, String> {
        let mut ids = HashMap::new();
        for (part, block) in
            [(Part::UsersV5, "user"), (Part::GroupsV5, "group"), (Part::AgenciesV5, "agency")]
        {
            let of_block =
                self.declared.iter().filter(|declared| declared.declaration.address.block() == block);
            let text = |declared: &crate::hosts::account::Declared, key: &str| {
                declared.arguments.get(key)?.string().ok()
            };
            let by_name: HashMap<String, String> =
                of_block.filter_map(|declared| text(declared, "name").zip(text(declared, "id"))).collect();
            for row in self.responses.rows(part, "") {
                let id = string(row, &format!("{block}_id"));
                let classic = by_name
                    .get(&string(row, &format!("{block}_name")))
                    .filter(|_| !self.names.contains_key(&id));
                ids.extend(classic.map(|classic| (id, classic.clone())));
            }
        }
        ids
    }

    fn add_version_5_policies(&mut self) {
        let classic_ids = self.classic_ids();
        for row in self.responses.rows(Part::Policies, "") {
            let (id, name) = (string(row, "policy_id"), string(row, "policy_name"));
            let is_attached = row.get("attachment_count").is_none_or(|count| count.written() != "0");
            let is_system = string(row, "policy_type") == "system";
            if is_system && !is_attached {
                continue;
            }
            let text = self
                .responses
                .rows(Part::PolicyText, &id)
                .first()
                .and_then(|version| version.get("document"));
            match text {
                _ if is_system => {
                    self.system.add_looked_up(&id, &name, &text.and_then(Json::string).unwrap_or_default())
                }
                Some(text)
                    if self.add_policy("identityv5_policy", ("policy", &name), text, &[]).is_some() =>
                {
                    let arguments = [("id", field(row, "policy_id")), ("name", field(row, "policy_name"))];
                    self.declare("identityv5_policy", ("policy", &name), row.token.span, arguments);
                }
                _ => self.responses.add_gap(Part::PolicyText, &id),
            }
            for holder in if is_attached { self.responses.rows(Part::PolicyHolders, &id) } else { Vec::new() }
            {
                let kinds = [("user", "user_id"), ("group", "group_id"), ("agency", "agency_id")];
                let Some((kind, argument)) = kinds.into_iter().find(|(_, key)| holder.get(key).is_some())
                else {
                    continue;
                };
                let own = string(holder, argument);
                let place = holder.token.span;
                let arguments = [
                    (argument, Value::made(classic_ids.get(&own).unwrap_or(&own), place)),
                    ("policy_id", Value::made(&id, place)),
                ];
                self.declare(
                    &format!("identityv5_policy_{kind}_attach"),
                    ("holders", &name),
                    place,
                    arguments,
                );
            }
        }
    }

    fn add_federation(&mut self) {
        let mappings = self.responses.rows(Part::Mappings, "");
        let providers = self.responses.rows(Part::IdentityProviders, "");
        for provider in providers.into_iter().filter(|row| row.get("enabled").is_none_or(Json::is_true)) {
            let name = string(provider, "id");
            // Such a provider signs people in as existing users, which its rules do not list.
            let maps_to_users = string(provider, "sso_type") == "iam_user_sso";
            for protocol in self.responses.rows(Part::Protocols, &name) {
                let Some(&mapping) =
                    mappings.iter().find(|row| string(**row, "id") == string(protocol, "mapping_id"))
                else {
                    self.responses.add_gap(Part::Mappings, &name);
                    continue;
                };
                let gives_a_group = |rule: &Json<'_>| {
                    let mut locals = rule.get("local").into_iter().flat_map(Json::items);
                    maps_to_users || locals.any(|local| local.get("group").or(local.get("groups")).is_some())
                };
                let rules = mapping.get("rules").into_iter().flat_map(Json::items).filter(gives_a_group);
                let rules =
                    rules.filter_map(|rule| Value::from_json(self.responses.text, rule, None).ok()).collect();
                let arguments =
                    [("provider_id", field(provider, "id")), ("rules", list(rules, mapping.token.span))];
                self.declare("identity_provider_mapping", ("mapping", &name), mapping.token.span, arguments);
            }
        }
    }
}
