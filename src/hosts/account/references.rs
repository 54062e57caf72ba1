//! Finds the principal, policy or project that a value refers to, by reference, ID or name.

use std::collections::HashMap;
use std::sync::Arc;

use super::declared::{Declared, Role, items, members, name_of};
use crate::hosts::providers::Modelled;
use crate::model::{
    Declaration, Details, GrantScope, Link, Model, Name, Policy, PolicyId, Presence, Principal, PrincipalId,
    PrincipalKind, Provenance, Status, SystemPolicies, Target,
};
use crate::sources::Location;
use crate::symbolic::{Identity, Reference};
use crate::terraform::Value;
use crate::text::Address;
use crate::vocabulary::Kind;

const NAME_ARGUMENTS: [&str; 4] = ["user_name", "group_name", "display_name", "name"];

/// The arguments of a data source that have only one possible value in an account.
const LOOKUP_SETTINGS: [&str; 3] = ["region", "identity_store_id", "instance_id"];

/// A deployment, and an address in it.
type ObjectKey = (usize, Address);

pub(super) struct Builder {
    pub(super) model: Model,
    /// From the name of a mapping to the identity provider that a protocol binds it to.
    pub(super) providers_of_mappings: HashMap<Arc<str>, Arc<str>>,
    system: SystemPolicies,
    principals_by_key: HashMap<Identity, PrincipalId>,
    principals_by_address: HashMap<ObjectKey, PrincipalId>,
    policies_by_key: HashMap<Identity, PolicyId>,
    policies_by_address: HashMap<ObjectKey, PolicyId>,
    /// The names of declared projects and other objects.
    names: HashMap<ObjectKey, Name>,
    /// What each ID of a plan or state belongs to.
    ids: HashMap<String, Arc<Reference>>,
    /// The first ID that each type of data source has found for each name.
    first_ids: HashMap<(String, Vec<(String, String)>), String>,
}

/// What a value says about the object that it refers to.
enum Referent {
    Declared(ObjectKey, Name),
    LookedUp(Lookup),
    /// A bare ID, or an unknown value.
    Opaque(Name),
}

/// A data source that finds an object by its name.
struct Lookup {
    data_source: String,
    name: Name,
    /// Covers the other arguments, if there are any. With those, the name alone does not say which object is found.
    filters: Option<Identity>,
    /// The provider configuration, unless it is that of the resource which uses the result.
    other_provider: Option<String>,
}

impl Lookup {
    /// A name that equals a declared one only if the lookup must find that object.
    fn exact_name(&self) -> Name {
        if self.filters.is_none() && self.other_provider.is_none() {
            return self.name.clone();
        }
        Name {
            identity: Identity::of((self.name.identity, self.filters, &self.other_provider)),
            ..self.name.clone()
        }
    }
}

impl Builder {
    pub(super) fn new(policies: Vec<Policy>, system: SystemPolicies) -> Self {
        let mut policies_by_address = HashMap::new();
        for (index, policy) in policies.iter().enumerate().filter(|(_, policy)| policy.is_effective()) {
            if let Some(declaration) = &policy.declaration {
                policies_by_address.insert(key_of(declaration), PolicyId(index));
            }
        }
        Self {
            model: Model { policies, ..Model::default() },
            providers_of_mappings: HashMap::new(),
            system,
            principals_by_key: HashMap::new(),
            principals_by_address: HashMap::new(),
            policies_by_key: HashMap::new(),
            policies_by_address,
            names: HashMap::new(),
            ids: HashMap::new(),
            first_ids: HashMap::new(),
        }
    }

    pub(super) fn note_id(&mut self, resource: &Declared) {
        let is_mapping = resource.resource_type.contains("_identity_mapping");
        let name = resource.first_of(if is_mapping { &["mapping_id"] } else { &NAME_ARGUMENTS });
        if let Some(name) = name {
            self.names.insert(key_of(&resource.declaration), name_of(name));
        }
        let known = |argument: &str| resource.first_of(&[argument])?.string().ok();
        let Some(id) = known("root_id").or_else(|| known("id")) else { return };
        let name = name.filter(|name| !name.has_secret()).and_then(|name| name.string().ok());
        if let Some(name) = name
            .as_ref()
            .filter(|_| resource.role == Role::Data && finds_system_policies(&resource.resource_type))
        {
            self.system.add_looked_up(&id, name, &known("policy").unwrap_or_default());
        }
        // A link often has the ID of one of its ends.
        if name.is_some() || known("root_id").is_some() {
            let filters = name.into_iter().map(|name| ("name".into(), name)).collect();
            let mut reference =
                Reference { address: resource.declaration.address.clone(), filters, ..Reference::default() };
            // Two lookups of one name that find different IDs have found different objects.
            let key = (resource.resource_type.clone(), reference.filters.clone());
            if resource.role == Role::Data && *self.first_ids.entry(key).or_insert_with(|| id.clone()) != id {
                reference.arguments.push(("id".into(), Identity::of(&id)));
            }
            if resource.role == Role::Managed || !self.ids.contains_key(&id) {
                self.ids.insert(id, reference.into());
            }
        }
    }

    /// Records what a provider block says about its account, or what a protocol binds.
    pub(super) fn note_settings(&mut self, resource: &Declared) {
        if resource.role == Role::Provider {
            let assumed =
                resource.first_of(&["assume_role"]).map(items).and_then(|blocks| members(blocks.last()?));
            let settings = if resource.first_of(&["assume_role"]).is_some() {
                assumed.as_ref()
            } else {
                Some(&resource.arguments)
            };
            let known = |name: &&str| settings?.get(*name).filter(|value| !value.has_secret())?.string().ok();
            let names = ["domain_name", "domain_id"].iter().filter_map(known).collect();
            self.model.own_accounts.insert(resource.declaration.provider.clone(), names);
        } else if resource.resource_type.contains("_identity_protocol") {
            let name = |argument| Some(self.place_name(resource.first_of(&[argument])?, resource).shown);
            let binding = name("mapping_id").zip(name("provider_id"));
            self.providers_of_mappings.extend(binding);
        }
    }

    /// Adds the principal that `resource` declares, or names the policy that it declares.
    pub(super) fn declare(&mut self, resource: &Declared, how: Modelled) {
        let kind = match how {
            Modelled::Principal(kind) | Modelled::OrganizationNode(kind) => kind,
            Modelled::Agency | Modelled::TrustAgency => PrincipalKind::Agency,
            Modelled::Organization => PrincipalKind::Root,
            Modelled::NamedPolicy => return self.name_policy(resource),
            _ => return,
        };
        let name = match resource.first_of(&["user_name", "group_name", "name"]) {
            _ if kind == PrincipalKind::Root => Name::known("root"),
            Some(name) => name_of(name),
            None => Name::known(&resource.declaration.to_string()),
        };
        // Units with different parents may have the same name.
        let mut name = name;
        if kind == PrincipalKind::Unit && self.has_principal(kind, &name, resource) {
            name.identity = Identity::of((name.identity, &resource.declaration.address));
        }
        let presence = Presence::Declared(resource.declaration.clone());
        let id = self.add_principal(kind, name, presence, resource);
        let known = |argument: &str| resource.first_of(&[argument])?.string().ok();
        let is_disabled = resource.first_of(&["enabled"]).is_some_and(|flag| flag.boolean() == Ok(false));
        self.model.principals[id.0].details = Details {
            id: known("id"),
            path: known("path").unwrap_or_default(),
            status: if is_disabled { Status::Disabled } else { Status::Active },
            trust_policy: None,
        };
        self.principals_by_address.insert(key_of(&resource.declaration), id);
    }

    fn name_policy(&mut self, resource: &Declared) {
        let (Some(id), Some(name)) =
            (self.own_policy(resource), resource.first_of(&["display_name", "name"]))
        else {
            return;
        };
        let name = name_of(name);
        let policy = &mut self.model.policies[id.0];
        let key = policy_key(resource, policy.variants[0].implied.kind, &name);
        policy.cloud_key = Some(key);
        policy.cloud_id = resource.first_of(&["id"]).and_then(|id| id.string().ok());
        policy.display_name = Some(name.shown.to_string());
        self.policies_by_key.insert(key, id);
    }

    pub(super) fn own_policy(&self, resource: &Declared) -> Option<PolicyId> {
        self.policies_by_address.get(&key_of(&resource.declaration)).copied()
    }

    pub(super) fn own_principal(&self, resource: &Declared) -> Option<PrincipalId> {
        self.principals_by_address.get(&key_of(&resource.declaration)).copied()
    }

    fn add_principal(
        &mut self,
        kind: PrincipalKind,
        name: Name,
        presence: Presence,
        resource: &Declared,
    ) -> PrincipalId {
        let key = Identity::of((&resource.declaration.provider, kind as usize, name.identity));
        if let Some(&id) = self.principals_by_key.get(&key) {
            return id;
        }
        let id = PrincipalId(self.model.principals.len());
        let is_looked_up = presence == Presence::Referenced && kind.holds_policies();
        self.principals_by_key.insert(key, id);
        self.model.principals.push(Principal {
            kind,
            name,
            key,
            presence,
            location: Location(resource.span),
            account: resource.declaration.provider.clone(),
            details: Details::default(),
        });
        if is_looked_up {
            self.add_unknown_holdings(id);
        }
        id
    }

    /// A looked-up principal may hold anything, except that the built-in group `admin` holds everything.
    pub(super) fn add_unknown_holdings(&mut self, holder: PrincipalId) {
        let principal = self.model.principal(holder);
        let location = principal.location;
        let policy = if principal.kind == PrincipalKind::Group && &*principal.name.shown == "admin" {
            Policy::full_access(location.0)
        } else {
            Policy::of_unknown_contents(
                &principal.to_string(),
                principal.key,
                Provenance::LookedUp,
                location.0,
            )
        };
        let target = Target::Policy(self.add_policy(policy), GrantScope::Everywhere);
        self.model.links.push(Link::implied(holder, target, location));
    }

    fn add_policy(&mut self, policy: Policy) -> PolicyId {
        let next = PolicyId(self.model.policies.len());
        let id = *self.policies_by_key.entry(policy.cloud_key.unwrap_or_default()).or_insert(next);
        if id == next {
            self.model.policies.push(policy);
        }
        id
    }

    fn referent(&self, value: &Value, from: &Declared) -> Referent {
        let by_id = || self.ids.get(&value.string().ok()?);
        let by_hole = || value.hole().filter(|_| value.is_only_a_hole())?.reference.as_ref();
        let Some(reference) = by_hole().or_else(by_id) else { return Referent::Opaque(name_of(value)) };
        let Some(data_source) = reference.address.block().strip_prefix("data.") else {
            return Referent::Declared(
                (from.declaration.deployment, reference.address.clone()),
                name_of(value),
            );
        };
        let filter = |wanted: &&str| reference.filters.iter().find(|(name, _)| name == wanted);
        let is_first_match = reference.path.iter().all(|step| step.parse::<usize>().is_err() || step == "0");
        let Some((by, name)) = NAME_ARGUMENTS.iter().find_map(filter).filter(|_| is_first_match) else {
            return Referent::Opaque(name_of(value));
        };
        let data_source: String = data_source.split('.').next().unwrap_or_default().into();
        // A policy is known by its display name, and a user is not.
        let is_the_name =
            |argument: &str| argument == by && (by != "display_name" || !data_source.contains("user"));
        let others = (reference.arguments.iter())
            .filter(|(argument, _)| !is_the_name(argument) && !LOOKUP_SETTINGS.contains(&&**argument));
        let others: Vec<_> = others.collect();
        Referent::LookedUp(Lookup {
            name: Name::known(name),
            filters: (!others.is_empty()).then(|| Identity::of(others)),
            other_provider: reference
                .provider
                .clone()
                .filter(|provider| **provider != *from.declaration.provider),
            data_source,
        })
    }

    /// The principal whose ID is `value`.
    pub(super) fn principal(&mut self, kind: PrincipalKind, value: &Value, from: &Declared) -> PrincipalId {
        let name = match self.referent(value, from) {
            Referent::Declared(key, name) => match self.principals_by_address.get(&key) {
                Some(&id) => return id,
                None => name,
            },
            Referent::LookedUp(lookup) => lookup.exact_name(),
            Referent::Opaque(name) => name,
        };
        self.principal_named(kind, name, from)
    }

    pub(super) fn has_principal(&self, kind: PrincipalKind, name: &Name, from: &Declared) -> bool {
        self.principals_by_key.contains_key(&Identity::of((
            &from.declaration.provider,
            kind as usize,
            name.identity,
        )))
    }

    pub(super) fn principal_named(
        &mut self,
        kind: PrincipalKind,
        name: Name,
        from: &Declared,
    ) -> PrincipalId {
        self.add_principal(kind, name, Presence::Referenced, from)
    }

    /// The policy whose ID or name is `value`. `None` for a declared policy that has no effect on access.
    pub(super) fn policy(&mut self, kind: Kind, value: &Value, from: &Declared) -> Option<PolicyId> {
        let name = match self.referent(value, from) {
            Referent::Declared(key, name) => match self.policies_by_address.get(&key) {
                Some(&id) => return Some(id),
                None if kind == Kind::Scp && self.names.contains_key(&key) => return None,
                None => name,
            },
            Referent::LookedUp(lookup) => return Some(self.looked_up_policy(kind, &lookup, from)),
            Referent::Opaque(name) => name,
        };
        if let Some(&id) = self.policies_by_key.get(&policy_key(from, Some(kind), &name)) {
            return Some(id);
        }
        let may_be_system = kind != Kind::Scp && name.is_known();
        let system = may_be_system.then(|| self.system.find(&name.shown, false, from.span)).flatten();
        let is_unnamed_system =
            value.hole().and_then(|hole| hole.reference.as_ref()).is_some_and(|reference| {
                reference
                    .address
                    .block()
                    .strip_prefix("data.")
                    .and_then(|block| block.split('.').next())
                    .is_some_and(finds_system_policies)
            });
        let provenance = if is_unnamed_system { Provenance::NamedSystem } else { Provenance::Unidentified };
        Some(self.add_policy(system.unwrap_or_else(|| {
            Policy::of_unknown_contents(&name.shown, name.identity, provenance, from.span)
        })))
    }

    fn looked_up_policy(&mut self, kind: Kind, lookup: &Lookup, from: &Declared) -> PolicyId {
        let name = lookup.exact_name();
        let is_system = finds_system_policies(&lookup.data_source);
        // This data source finds every policy whose name contains the text.
        let is_search = lookup.data_source.ends_with("_permissions");
        if let Some(&id) = self
            .policies_by_key
            .get(&policy_key(from, Some(kind), &name))
            .filter(|_| !is_system && !is_search)
        {
            return id;
        }
        // System policies are the same in every account.
        let may_be_system = !lookup.data_source.contains("custom") && kind != Kind::Scp;
        let provenance =
            match may_be_system.then(|| self.system.find(&name.shown, is_system, from.span)).flatten() {
                Some(policy) if lookup.filters.is_none() || policy.provenance == Provenance::KnownSystem => {
                    return self.add_policy(policy);
                }
                Some(_) => Provenance::NamedSystem,
                None => Provenance::Unidentified,
            };
        self.add_policy(Policy::of_unknown_contents(&name.shown, name.identity, provenance, from.span))
    }

    /// The name of the project or account whose ID or name is `value`.
    pub(super) fn place_name(&self, value: &Value, from: &Declared) -> Name {
        match self.referent(value, from) {
            Referent::Declared(key, name) => self.names.get(&key).cloned().unwrap_or(name),
            Referent::LookedUp(lookup) => lookup.exact_name(),
            Referent::Opaque(name) => name,
        }
    }
}

fn key_of(declaration: &Declaration) -> ObjectKey {
    (declaration.deployment, declaration.address.clone())
}

fn policy_key(resource: &Declared, kind: Option<Kind>, name: &Name) -> Identity {
    Identity::of((&resource.declaration.provider, kind.map(Kind::name), name.identity))
}

fn finds_system_policies(data_source: &str) -> bool {
    data_source.trim_end_matches("_v3").ends_with("_identity_role")
}
