//! What a Terraform plan has before it is applied, and what it will have afterwards.

use std::collections::HashMap;

use super::configured::Configuration;
use super::resources::{StoredResource, text};
use crate::hosts::account::{Declared, Role};
use crate::hosts::configuration::Loaded;
use crate::hosts::found::Found;
use crate::hosts::providers::{self, Watched};
use crate::json::Json;
use crate::lexer::Symbol;
use crate::model::{Both, Policy};
use crate::terraform::Value;
use crate::text::Address;

/// The old and the new side. `None` if `root` is not a plan, or is a plan that failed.
pub(in crate::hosts) fn sides<'a>(source: &'a str, root: Json<'a>) -> Option<Both<Loaded>> {
    let [changes, planned, errored, configuration, deferred, prior] = root.fields([
        "resource_changes",
        "planned_values",
        "errored",
        "configuration",
        "deferred_changes",
        "prior_state",
    ]);
    changes.or(planned).or(deferred).filter(|_| !errored.is_some_and(Json::is_true))?;
    let configuration = Configuration::of(configuration);
    let mut watched = Watched::enterprise_projects();
    watched.add_tags_tested_in(source);
    let mut sides: Both<Loaded> = Default::default();
    let mut instances: HashMap<Address, Vec<Address>> = HashMap::new();
    for entry in changes.into_iter().flat_map(Json::items) {
        let address = Address::parse(&text(entry.get("address")));
        instances.entry(address.without_keys()).or_default().push(address);
    }
    for entry in changes.into_iter().flat_map(Json::items) {
        add_change(&mut sides, source, entry, &configuration, &watched);
        let address = text(entry.get("address"));
        let actions = entry.get("change").and_then(|change| change.get("actions"));
        let is_created =
            actions.into_iter().flat_map(Json::items).any(|action| action.written() == "\"create\"");
        if let Some(provisioners) =
            configuration.local_programs(&Address::parse(&address)).filter(|_| is_created)
        {
            let mut program = Declared::new(
                StoredResource::declaration_of(&address, ""),
                "",
                Role::Program,
                entry.token.span,
            );
            program.arguments.extend(
                Value::from_json(source, provisioners, None).map(|value| ("provisioner".into(), value)),
            );
            sides.new.declared.push(program);
        }
    }
    for declared in &mut sides.new.declared {
        configuration.resolve_references(declared, &instances);
    }
    // The data sources that were read while planning give names to IDs.
    if let Some(module) = prior.and_then(|prior| prior.get("values")?.get("root_module")) {
        let data_sources = super::plan::data_sources(source, module);
        for side in sides.as_mut() {
            side.declared.extend(data_sources.iter().cloned());
        }
    }

    for entry in
        deferred.into_iter().flat_map(Json::items).filter_map(|deferred| deferred.get("resource_change"))
    {
        let mut later: Both<Loaded> = Default::default();
        add_change(&mut later, source, entry, &configuration, &Watched::default());
        let resource_type = text(entry.get("type"));
        let is_only_for_access = providers::row(&resource_type).is_some()
            && !matches!(
                providers::short_type(&resource_type),
                "obs_bucket" | "s3_bucket" | "obs_bucket_object"
            );
        let has_access = |side: &Loaded| {
            let has_acl = |declared: &Declared| {
                declared
                    .arguments
                    .get("acl")
                    .is_some_and(|acl| !acl.is_empty() && acl.string().as_deref() != Ok("private"))
            };
            side.found.policies.len() + side.found.set_aside.len() > 0
                || side.declared.iter().any(|declared| {
                    has_acl(declared)
                        || declared.arguments.keys().any(|name| providers::gives_an_agency(name))
                })
        };
        if is_only_for_access || later.iter().any(has_access) {
            sides.new.declared.push(Declared::new(
                StoredResource::declaration_of(&text(entry.get("address")), ""),
                &resource_type,
                Role::Deferred,
                entry.token.span,
            ));
        }
    }
    Some(sides)
}

fn add_change<'a>(
    sides: &mut Both<Loaded>,
    source: &'a str,
    entry: Json<'a>,
    configuration: &Configuration<'_>,
    watched: &Watched,
) {
    let [address, mode, resource_type, deposed, change] =
        entry.fields(["address", "mode", "type", "deposed", "change"]);
    let address = &text(address);
    let resource_type = &text(resource_type);
    let is_relevant = providers::split(resource_type).is_some() && text(mode) != "data" && deposed.is_none();
    let Some(change) = change.filter(|_| is_relevant) else { return };
    let [actions, before, after, unknown, before_marks, after_marks, importing] = change.fields([
        "actions",
        "before",
        "after",
        "after_unknown",
        "before_sensitive",
        "after_sensitive",
        "importing",
    ]);
    let parsed_address = Address::parse(address);
    let provider = configuration.provider_of(&parsed_address);
    let side = |values: Option<Json<'a>>, unknown, marks| {
        let values = values.filter(|values| values.is(Symbol::OpenBrace))?;
        Some(StoredResource { source, address, provider: &provider, resource_type, values, unknown, marks })
    };
    let before = side(before, None, before_marks);
    let mut after = side(after, unknown, after_marks);
    // A forgotten object stays as it is.
    if after.is_none()
        && actions.into_iter().flat_map(Json::items).any(|action| action.written() == "\"forget\"")
    {
        after = before;
    }
    // If an argument is not set, the provider keeps its previous value. The configuration leaves out `dynamic`
    // blocks, so an unknown block may have been set by the author.
    let is_computed = |name: &str| {
        after.is_some_and(|after| after.is_unknown(name))
            && !providers::is_block(name)
            && configuration.leaves_out(&parsed_address, name)
    };
    for argument in
        providers::arguments(resource_type).iter().filter(|argument| !is_computed(argument.name()))
    {
        let is_sensitive = before.iter().chain(&after).any(|resource| resource.is_sensitive(argument.name()));
        for (resource, side) in [before, after].iter().zip(sides.as_mut()) {
            let mut own = Found::default();
            if let Some(resource) = resource {
                resource.add_policies(argument, &mut own);
            }
            for policy in own.policies.into_iter().chain(own.set_aside) {
                side.found.push(Policy { is_sensitive, ..policy });
            }
        }
    }

    let Both { mut old, mut new } =
        Both { old: before, new: after }.map(|resource| resource?.declared(Role::Managed, watched));
    if let Some(new) = &mut new {
        for name in new
            .arguments
            .keys()
            .filter(|name| is_computed(name) && *name != "id")
            .cloned()
            .collect::<Vec<_>>()
        {
            match old.as_ref().and_then(|old| old.arguments.get(&name)) {
                Some(value) => new.arguments.insert(name, value.clone()),
                None => new.arguments.remove(&name),
            };
        }
        if importing.is_some() && providers::row(resource_type).is_some() {
            let declaration = StoredResource::declaration_of(&format!("module.import.{address}"), "");
            sides.new.declared.push(Declared::new(declaration, resource_type, Role::Import, new.span));
        }
    }
    for declared in old.iter_mut().chain(&mut new) {
        declared.watch(watched);
    }
    sides.old.declared.extend(old);
    sides.new.declared.extend(new);
}
