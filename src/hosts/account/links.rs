//! Reads the links that each type of resource makes.

use super::declared::{Arguments, Declared, items, members, name_of, set, with_item};
use super::references::Builder;
use super::trust::{Admitted, admitted_by};
use crate::hosts::providers::{FEDERATION_NAMES, FEDERATION_RULES, Modelled};
use crate::model::{GrantScope, Link, Name, PolicyId, PrincipalId, PrincipalKind, Target};
use crate::sources::Location;
use crate::symbolic::{Assumption, Identity};
use crate::terraform::{Data, Value, call_function};
use crate::vocabulary::Kind;

/// Reads one set of arguments of one resource.
struct ArgumentReader<'r> {
    builder: &'r mut Builder,
    resource: &'r Declared,
}

/// A value at one end of a link, with the conditions under which it is there.
type End = (Value, Vec<Assumption>);

/// False if the resource lacks an end of its link or has nested blocks of unknown shape. Any change to such a
/// resource is unknown.
pub(super) fn can_model(resource: &Declared, how: Modelled) -> bool {
    resource.cases().into_iter().all(|(_, arguments)| {
        let has = |names: &[&str]| names.iter().all(|name| arguments.contains_key(*name));
        let has_known_blocks = |name: &str| {
            set(arguments, name)
                .is_none_or(|blocks| items(blocks).iter().all(|block| members(block).is_some()))
        };
        match how {
            Modelled::Membership { group, users, .. } => has(&[group, users]),
            Modelled::Assignment(holder, _) => {
                has(&[holder])
                    && (has(&["role_id"]) || has(&["role_assignment"]))
                    && has_known_blocks("role_assignment")
            }
            Modelled::Attachment(..) | Modelled::AccountParent | Modelled::ScpAttachment => {
                has(&how.arguments())
            }
            Modelled::Agency => {
                has_known_blocks("project_role") && has_known_blocks("enterprise_project_roles")
            }
            Modelled::PermissionSetPolicies { .. } => has(&["permission_set_id"]),
            Modelled::AccountAssignment => {
                has(&["principal_id", "permission_set_id", "target_id"])
                    && arguments.get("principal_type").is_some_and(|value| value.string().is_ok())
            }
            Modelled::Federation => {
                FEDERATION_NAMES.iter().any(|name| has(&[name])) && federation_rules(arguments).is_some()
            }
            Modelled::Organization => {
                arguments.values().all(|value| value.hole().is_none())
                    || arguments.get("enabled_policy_types").is_none_or(|types| types.hole().is_none())
            }
            _ => true,
        }
    })
}

pub(super) fn add(builder: &mut Builder, resource: &Declared, how: Modelled) {
    let mut reader = ArgumentReader { builder, resource };
    for (conditions, arguments) in resource.cases() {
        reader.read(how, arguments, conditions);
    }
}

/// The users of the identity provider that a resource has rules for.
pub(super) fn identity_provider(builder: &mut Builder, resource: &Declared) -> Option<PrincipalId> {
    let mut name = builder.place_name(resource.first_of(&FEDERATION_NAMES)?, resource);
    if let Some(provider) = builder.providers_of_mappings.get(&name.shown) {
        name.shown = provider.clone();
    }
    Some(builder.principal_named(PrincipalKind::Federated, name, resource))
}

/// The single value of an argument.
fn one(arguments: &Arguments, name: &str, conditions: &[Assumption]) -> Vec<End> {
    set(arguments, name).map(|value| (value.clone(), conditions.into())).into_iter().collect()
}

/// Each item of a list argument.
fn each(arguments: &Arguments, name: &str, conditions: &[Assumption]) -> Vec<End> {
    let listed = set(arguments, name)
        .map(|list| list.items().unwrap_or_else(|_| vec![list.clone()]))
        .unwrap_or_default();
    listed
        .into_iter()
        .filter(|item| !item.is_empty())
        .map(|item| (item.clone(), with_item(conditions, &item)))
        .collect()
}

fn blocks(arguments: &Arguments, name: &str, conditions: &[Assumption]) -> Vec<(Arguments, Vec<Assumption>)> {
    let all = set(arguments, name).map(items).unwrap_or_default();
    all.iter().filter_map(|block| Some((members(block)?, with_item(conditions, block)))).collect()
}

impl ArgumentReader<'_> {
    fn read(&mut self, how: Modelled, arguments: &Arguments, conditions: &[Assumption]) {
        match how {
            Modelled::Membership { group, users, is_in_center } => {
                self.membership([group, users], is_in_center, arguments, conditions)
            }
            Modelled::Assignment(holder, kind) => self.assignment((holder, kind), arguments, conditions),
            Modelled::Attachment(holder, kind) => {
                if let Some(holder) = self.principal(arguments, holder, kind) {
                    self.grant(
                        holder,
                        one(arguments, "policy_id", conditions),
                        &GrantScope::Version5,
                        "policy_id",
                    );
                }
            }
            Modelled::Agency | Modelled::TrustAgency => self.agency(arguments, conditions),
            Modelled::PermissionSetPolicies { is_classic } => {
                self.permission_set(is_classic, arguments, conditions)
            }
            Modelled::AccountAssignment => _ = self.account_assignment(arguments, conditions),
            Modelled::Federation => self.federation(arguments, conditions),
            Modelled::Organization
            | Modelled::OrganizationNode(_)
            | Modelled::AccountParent
            | Modelled::ScpAttachment => _ = self.organization(how, arguments, conditions),
            Modelled::Principal(_) | Modelled::NamedPolicy | Modelled::BucketAcl | Modelled::ObjectAcl => {}
        }
    }

    fn principal(&mut self, arguments: &Arguments, name: &str, kind: PrincipalKind) -> Option<PrincipalId> {
        Some(self.builder.principal(kind, set(arguments, name)?, self.resource))
    }

    /// `argument` is the one that a reviewer should be pointed at.
    fn link(
        &mut self,
        holder: PrincipalId,
        target: Target,
        conditions: &[Assumption],
        argument: &str,
    ) -> &mut Link {
        let model = &mut self.builder.model;
        let is_unknown = |name: &str| self.resource.is_planned && name.contains("${");
        let other_end = match &target {
            Target::Policy(policy, _) | Target::Limit(policy) => model.policy(*policy).name(),
            Target::Group(other) | Target::Role(other, _) | Target::Parent(other) => {
                &model.principal(*other).name.shown
            }
            Target::NoLimits => "",
        };
        let is_resolved = !is_unknown(other_end) && !is_unknown(&model.principal(holder).name.shown);
        let mut conditions = conditions.to_vec();
        conditions.sort();
        conditions.dedup();
        let declaration = Some(self.resource.declaration.clone());
        let index = model.links.len();
        model.links.push(Link {
            conditions,
            declaration,
            is_resolved,
            is_default: argument == "parent_id" && self.resource.first_of(&[argument]).is_none(),
            ..Link::implied(holder, target, self.resource.location_of(argument))
        });
        &mut model.links[index]
    }

    fn grant(&mut self, holder: PrincipalId, policies: Vec<End>, scope: &GrantScope, argument: &str) {
        let kind = if *scope == GrantScope::Version5 { Kind::Identity } else { Kind::Classic };
        for (value, conditions) in policies {
            if let Some(policy) = self.builder.policy(kind, &value, self.resource) {
                let is_named = value.hole().is_none() && !self.builder.model.policy(policy).is_written();
                self.link(holder, Target::Policy(policy, scope.clone()), &conditions, argument).chosen_at =
                    is_named.then_some(Location(value.place));
            }
        }
    }

    fn membership(
        &mut self,
        [groups, users]: [&str; 2],
        is_in_center: bool,
        arguments: &Arguments,
        conditions: &[Assumption],
    ) {
        let [group_kind, user_kind] = if is_in_center {
            [PrincipalKind::CenterGroup, PrincipalKind::CenterUser]
        } else {
            [PrincipalKind::Group, PrincipalKind::User]
        };
        let ends = |name: &str, conditions: &[Assumption]| match name {
            "groups" | "users" | "user_id_list" => each(arguments, name, conditions),
            _ => one(arguments, name, conditions),
        };
        for (group, conditions) in ends(groups, conditions) {
            let group = self.builder.principal(group_kind, &group, self.resource);
            for (user, conditions) in ends(users, &conditions) {
                let user = self.builder.principal(user_kind, &user, self.resource);
                self.link(user, Target::Group(group), &conditions, users);
            }
        }
    }

    fn assignment(
        &mut self,
        (holder, kind): (&str, PrincipalKind),
        arguments: &Arguments,
        conditions: &[Assumption],
    ) {
        let Some(holder) = self.principal(arguments, holder, kind) else { return };
        self.grant(holder, one(arguments, "role_id", conditions), &self.scope(arguments), "role_id");
        for (block, conditions) in blocks(arguments, "role_assignment", conditions) {
            self.grant(holder, one(&block, "role_id", &conditions), &self.scope(&block), "role_assignment");
        }
    }

    fn scope(&self, arguments: &Arguments) -> GrantScope {
        let project = set(arguments, "project_id").or(set(arguments, "project"));
        let enterprise_project =
            set(arguments, "enterprise_project_id").or(set(arguments, "enterprise_project"));
        let name = |value| self.builder.place_name(value, self.resource);
        match (set(arguments, "all_projects").map(|flag| (flag, flag.boolean())), project, enterprise_project)
        {
            (Some((_, Ok(true))), ..) => GrantScope::AllProjects,
            // The scope is unknown, so it contains only itself.
            (Some((flag, Err(_))), ..) => {
                let mut unknown = name_of(flag);
                unknown.identity = Identity::of((unknown.identity, project.map(Value::identity)));
                GrantScope::Project(unknown)
            }
            (_, Some(project), _) if project.string().as_deref() == Ok("all") => GrantScope::AllProjects,
            (_, Some(project), _) => GrantScope::Project(name(project)),
            (_, _, Some(project)) => GrantScope::EnterpriseProject(name(project)),
            _ => GrantScope::Account,
        }
    }

    fn agency(&mut self, arguments: &Arguments, conditions: &[Assumption]) {
        let Some(agency) = self.builder.own_principal(self.resource) else { return };
        for (argument, scope) in [
            ("domain_roles", GrantScope::Account),
            ("all_resources_roles", GrantScope::AllResources),
            ("policy_names", GrantScope::Version5),
        ] {
            self.grant(agency, each(arguments, argument, conditions), &scope, argument);
        }
        for argument in ["project_role", "enterprise_project_roles"] {
            for (block, conditions) in blocks(arguments, argument, conditions) {
                self.grant(agency, each(&block, "roles", &conditions), &self.scope(&block), argument);
            }
        }
        for argument in ["delegated_domain_name", "delegated_service_name"] {
            let Some(name) = set(arguments, argument).map(name_of) else { continue };
            let is_service = argument == "delegated_service_name" || name.shown.starts_with("op_svc_");
            let kind = if is_service { PrincipalKind::Service } else { PrincipalKind::Account };
            let trusted = self.builder.principal_named(kind, name, self.resource);
            self.link(trusted, Target::Role(agency, GrantScope::Everywhere), conditions, argument);
        }
        if let Some(trust_policy) = self.builder.own_policy(self.resource) {
            self.trust(agency, trust_policy);
        }
    }

    /// Links each principal that the trust policy admits.
    fn trust(&mut self, agency: PrincipalId, trust_policy: PolicyId) {
        self.builder.model.principals[agency.0].details.trust_policy = Some(trust_policy);
        for Admitted { caller, assumed, proviso } in admitted_by(self.builder.model.policy(trust_policy)) {
            let name = name_of(&Data::from(caller.name).at(self.resource.span));
            let trusted = self.builder.principal_named(caller.kind, name, self.resource);
            self.link(trusted, Target::Role(agency, GrantScope::Everywhere), &assumed, "trust_policy")
                .proviso = proviso.map(Into::into);
        }
    }

    fn permission_set(&mut self, is_classic: bool, arguments: &Arguments, conditions: &[Assumption]) {
        let Some(holder) = self.principal(arguments, "permission_set_id", PrincipalKind::PermissionSet)
        else {
            return;
        };
        let scope = if is_classic { GrantScope::AllResources } else { GrantScope::Version5 };
        self.grant(holder, each(arguments, "policy_ids", conditions), &scope, "policy_ids");
        if let Some(inline) = self.builder.own_policy(self.resource) {
            self.link(holder, Target::Policy(inline, scope), conditions, "permission_set_id");
        }
    }

    fn account_assignment(&mut self, arguments: &Arguments, conditions: &[Assumption]) -> Option<()> {
        let is_user = set(arguments, "principal_type")?.string().ok()?.eq_ignore_ascii_case("USER");
        let holder = self.principal(
            arguments,
            "principal_id",
            if is_user { PrincipalKind::CenterUser } else { PrincipalKind::CenterGroup },
        )?;
        let permission_set = self.principal(arguments, "permission_set_id", PrincipalKind::PermissionSet)?;
        let account = self.builder.place_name(set(arguments, "target_id")?, self.resource);
        self.link(
            holder,
            Target::Role(permission_set, GrantScope::MemberAccount(account)),
            conditions,
            "permission_set_id",
        );
        Some(())
    }

    fn federation(&mut self, arguments: &Arguments, conditions: &[Assumption]) {
        let Some(holder) = identity_provider(self.builder, self.resource) else { return };
        let argument =
            FEDERATION_RULES.into_iter().find(|name| set(arguments, name).is_some()).unwrap_or_default();
        for (group, matching) in federation_rules(arguments).unwrap_or_default() {
            // A placeholder such as `{0}` lets the identity provider choose any group.
            let is_any = group.string().is_ok_and(|name| name.starts_with('{') && name.ends_with('}'));
            let name = if is_any { Name::known("admin") } else { name_of(&group) };
            let group = self.builder.principal_named(PrincipalKind::Group, name, self.resource);
            self.link(holder, Target::Group(group), &[conditions, &[matching]].concat(), argument);
        }
    }

    fn organization(
        &mut self,
        how: Modelled,
        arguments: &Arguments,
        conditions: &[Assumption],
    ) -> Option<()> {
        let own = self.builder.own_principal(self.resource);
        match how {
            Modelled::Organization => {
                let types = each(arguments, "enabled_policy_types", conditions);
                if !types.iter().any(|(name, _)| name.string().as_deref() == Ok("service_control_policy")) {
                    self.link(own?, Target::NoLimits, conditions, "enabled_policy_types");
                }
            }
            Modelled::ScpAttachment => {
                let holder = self.principal(arguments, "entity_id", PrincipalKind::Unit)?;
                let policy = self.builder.policy(Kind::Scp, set(arguments, "policy_id")?, self.resource)?;
                self.link(holder, Target::Limit(policy), conditions, "policy_id");
            }
            _ => {
                let child = own.or_else(|| self.principal(arguments, "account_id", PrincipalKind::Member))?;
                let parent = match self.principal(arguments, "parent_id", PrincipalKind::Unit) {
                    Some(parent) => parent,
                    None => {
                        self.builder.principal_named(PrincipalKind::Root, Name::known("root"), self.resource)
                    }
                };
                self.link(child, Target::Parent(parent), conditions, "parent_id");
            }
        }
        Some(())
    }
}

/// The name of each group that a federation rule maps to, with the condition that the rule matches. `None` if
/// some rule maps to no group or cannot be read.
fn federation_rules(arguments: &Arguments) -> Option<Vec<(Value, Assumption)>> {
    let decoded = |text: &Value| call_function("jsondecode", std::slice::from_ref(text), text.place).ok();
    // A provider that has rules as JSON also reports them as blocks.
    let rules = match FEDERATION_RULES.iter().find_map(|name| set(arguments, name)) {
        Some(blocks) if blocks.depth() > 0 => blocks.clone(),
        Some(text) => decoded(text)?,
        None => return Some(Vec::new()),
    };
    let mut mappings = Vec::new();
    for rule in items(&rules) {
        let parts = members(&rule)?;
        let matching = Assumption::that(Identity::of((parts.get("remote")?.identity(), rule.repeats)));
        let before = mappings.len();
        for local in items(parts.get("local")?) {
            let local = members(&local)?;
            let Some(group) = set(&local, "group").or(set(&local, "groups")) else { continue };
            // A group is a name, an object with a name, or a JSON list of names.
            let group =
                members(group).and_then(|mut object| object.remove("name")).unwrap_or_else(|| group.clone());
            let groups = decoded(&group).filter(|list| list.depth() > 0).unwrap_or(group);
            mappings.extend(items(&groups).into_iter().map(|group| (group, matching)));
        }
        if mappings.len() == before {
            return None;
        }
    }
    Some(mappings)
}
