//! Builds a [`Model`] from the resources that source, state or a plan declares.

mod acl;
mod declared;
mod findings;
mod links;
mod other_resources;
mod references;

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
    for resource in declared {
        let how = providers::row(&resource.resource_type).and_then(|row| row.modelled);
        match how.filter(|_| resource.role == Role::Managed) {
            Some(how) if links::can_model(resource, how) => modelled.push((resource, how)),
            _ => builder.model.resources.extend(other(resource, false)),
        }
        builder.note_id(resource);
    }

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
    let mut model = builder.model;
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
