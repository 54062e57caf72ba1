//! Builds a [`Model`] from the resources that source, state or a plan declares.

mod acl;
mod declared;
mod findings;
mod links;
mod other_resources;
mod references;
mod trust;

use std::collections::HashMap;

pub(super) use declared::{Arguments, Declared, Role};
pub(super) use findings::findings;
use references::Builder;

use super::providers::{self, Modelled};
use crate::model::{Model, Policy, SystemPolicies};

pub(super) fn build(policies: Vec<Policy>, declared: &[Declared], system: &SystemPolicies) -> Model {
    let mut builder = Builder::new(policies, system.clone());
    let regions: HashMap<_, _> = (declared.iter().filter(|declared| declared.role == Role::Provider))
        .filter_map(|provider| Some((provider_of(provider), provider.arguments.get("region")?)))
        .collect();
    let other = |resource: &Declared, is_modelled| {
        other_resources::of(resource, is_modelled, regions.get(&provider_of(resource)).copied())
    };
    let mut modelled = Vec::new();
    let mut unread_mappings = Vec::new();
    for resource in declared {
        let how = providers::row(&resource.resource_type).and_then(|row| row.modelled);
        match how.filter(|_| resource.role == Role::Managed) {
            Some(how) if links::can_model(resource, how) => modelled.push((resource, how)),
            how => {
                unread_mappings.extend((how == Some(Modelled::Federation)).then_some(resource));
                builder.model.resources.extend(other(resource, false));
            }
        }
        builder.note_id(resource);
    }

    declared.iter().for_each(|resource| builder.note_settings(resource));
    // Links may refer to objects that are declared later.
    for &(resource, how) in &modelled {
        builder.declare(resource, how);
    }
    for &(resource, how) in &modelled {
        match how {
            Modelled::BucketAcl | Modelled::ObjectAcl => {
                builder.model.policies.extend(acl::policy(resource, how))
            }
            _ => links::add(&mut builder, resource, how),
        }
        builder.model.resources.extend(other(resource, true));
    }
    // Rules that cannot be read may map to any group.
    for resource in unread_mappings {
        if let Some(users) = links::identity_provider(&mut builder, resource) {
            builder.add_unknown_holdings(users);
        }
    }
    let mut model = builder.model;
    for export in &system.exports {
        model.explain_with(export, system.exports.len() == 1);
    }
    model.add_assuming();
    number_repeated_names(&mut model.policies);
    model
}

fn provider_of(declared: &Declared) -> (usize, std::sync::Arc<str>) {
    (declared.declaration.deployment, declared.declaration.provider.clone())
}

/// Adds `[1]`, `[2]` and so on to names that several policies of one deployment have.
fn number_repeated_names(policies: &mut [Policy]) {
    let mut counts: HashMap<(String, Option<usize>), usize> = HashMap::new();
    for policy in policies.iter_mut().filter(|policy| policy.provenance == crate::model::Provenance::Written)
    {
        let deployment = policy.declaration.as_ref().map(|declaration| declaration.deployment);
        let count = counts.entry((policy.name.clone(), deployment)).or_default();
        if *count > 0 {
            policy.name = format!("{}[{count}]", policy.name);
        }
        *count += 1;
    }
}
