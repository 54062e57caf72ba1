//! What `terraform show -json` prints, and a raw state file.

use std::collections::{HashMap, HashSet};

use super::resources::{StoredResource, text};
use crate::diagnostic::Input;
use crate::hosts::account::{Declared, Role};
use crate::hosts::configuration::Loaded;
use crate::hosts::found::Found;
use crate::hosts::providers;
use crate::json::Json;
use crate::text::Address;

/// Whether `source` has keys that identify Terraform's output even if it is not valid JSON.
pub(super) fn is_marked(source: &str) -> bool {
    let has = |key: &str| source.contains(&format!("\"{key}\""));
    has("planned_values")
        || has("root_module")
        || (has("terraform_version") && (has("format_version") || has("lineage")))
}

/// Whether any value may be sensitive, for a text that is too broken to tell which one.
pub(super) fn may_have_secrets(source: &str) -> bool {
    let is_marked = |(at, _)| {
        ["policy", "document", "content", "role"]
            .iter()
            .any(|end| source[..at].trim_end_matches([' ', ':', '"']).ends_with(end))
    };
    source.contains("sensitive")
        && (source.contains("get_attr") || source.match_indices("true").any(is_marked))
}

/// The data sources of a module of a state, and of its child modules.
pub(super) fn data_sources<'a>(source: &'a str, module: Json<'a>) -> Vec<Declared> {
    let mut walk = PlanWalk::new(source);
    walk.module(module, Modes::Data);
    walk.declared
}

/// The policies and resources as they are, or as they will be after apply. `None` if `root` is not Terraform's.
pub(in crate::hosts) fn collect<'a>(source: &'a str, root: Json<'a>) -> Option<Loaded> {
    let [format, version, lineage, planned, changes, prior, values, raw, errored] = root.fields([
        "format_version",
        "terraform_version",
        "lineage",
        "planned_values",
        "resource_changes",
        "prior_state",
        "values",
        "resources",
        "errored",
    ]);
    let is_empty_state = format.is_some() && root.members().count() == 1;
    // A variable file may have a `terraform_version` too.
    let state = version.and(format.or(lineage).or(values).or_else(|| raw?.items().next()?.get("instances")));
    if state.or(planned).or(changes).or(format.and(values.or(errored))).is_none() && !is_empty_state {
        return None;
    }
    // A plan describes each resource several times. Each address is read once, in its state after apply.
    let mut walk = PlanWalk::new(source);
    let unknown = |entry: Json<'a>| {
        let [address, resource_type, change] = entry.fields(["address", "type", "change"]);
        let matters = providers::row(&text(resource_type)).is_some();
        Some((text(address), change.filter(|_| matters)?.get("after_unknown")?))
    };
    walk.unknown = changes.into_iter().flat_map(Json::items).filter_map(unknown).collect();
    if let Some(module) = planned.or(values).and_then(|values| values.get("root_module")) {
        walk.module(module, Modes::All);
    }
    for change in changes.into_iter().flat_map(Json::items) {
        walk.change(change);
    }
    // Data sources that were read while planning appear only here.
    if let Some(module) = prior.and_then(|prior| prior.get("values")?.get("root_module")) {
        walk.module(module, Modes::Data);
    }
    for resource in raw.into_iter().flat_map(Json::items) {
        walk.raw_resource(resource);
    }
    let PlanWalk { mut found, secrets, declared, .. } = walk;
    for policy in found.policies.iter_mut().chain(&mut found.set_aside) {
        policy.is_sensitive =
            policy.origin().is_some_and(|origin| secrets.contains(origin)) || policy.is_sensitive;
    }
    found.has_secrets = !secrets.is_empty();
    found
        .findings
        .extend(errored.filter(|flag| flag.is_true()).map(|flag| Input::FailedPlan.at(flag.token.span)));
    Some(Loaded { found, declared, ..Loaded::default() })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Modes {
    All,
    Data,
}

struct PlanWalk<'a> {
    source: &'a str,
    found: Found,
    declared: Vec<Declared>,
    /// The address and name of each attribute that has been read.
    seen: HashSet<String>,
    /// The attributes that are marked as sensitive anywhere in the plan.
    secrets: HashSet<String>,
    /// The unknown attributes of each address. Only a change distinguishes an unknown value from an unset one.
    unknown: HashMap<String, Json<'a>>,
}

impl<'a> PlanWalk<'a> {
    fn new(source: &'a str) -> Self {
        Self {
            source,
            found: Found::default(),
            declared: Vec::new(),
            seen: HashSet::new(),
            secrets: HashSet::new(),
            unknown: HashMap::new(),
        }
    }
    fn module(&mut self, module: Json<'a>, modes: Modes) {
        let [module_address, resources, children] = module.fields(["address", "resources", "child_modules"]);
        let module_address = text(module_address);
        for resource in resources.into_iter().flat_map(Json::items) {
            let [address, mode, resource_type, values, marks, deposed] =
                resource.fields(["address", "mode", "type", "values", "sensitive_values", "deposed_key"]);
            let mut address = text(address);
            // Terraform 0.12 leaves the module out of the address.
            if !module_address.is_empty() && !address.starts_with("module.") {
                address = format!("{module_address}.{address}");
            }
            if let Some(values) =
                values.filter(|_| deposed.is_none() && (modes == Modes::All || text(mode) == "data"))
            {
                self.resource(&address, &text(resource_type), values, marks);
            }
        }
        for child in children.into_iter().flat_map(Json::items) {
            self.module(child, modes);
        }
    }

    fn change(&mut self, change: Json<'a>) {
        let [address, resource_type, change] = change.fields(["address", "type", "change"]);
        let address = text(address);
        let resource_type = text(resource_type);
        let Some(change) = change.filter(|_| !providers::arguments(&resource_type).is_empty()) else {
            return;
        };
        let [after, marks, unknown] = change.fields(["after", "after_sensitive", "after_unknown"]);
        if let Some(values) = after.or(unknown) {
            self.resource(&address, &resource_type, values, marks);
        }
    }

    fn raw_resource(&mut self, resource: Json<'a>) {
        let [module, mode, resource_type, name, instances] =
            resource.fields(["module", "mode", "type", "name", "instances"]);
        let data = if text(mode) == "data" { "data".into() } else { String::new() };
        let parts = [text(module), data, text(resource_type), text(name)];
        let address =
            parts.iter().filter(|part| !part.is_empty()).map(String::as_str).collect::<Vec<_>>().join(".");
        for instance in instances.into_iter().flat_map(Json::items) {
            if let [index, Some(attributes), marks, None] =
                instance.fields(["index_key", "attributes", "sensitive_attributes", "deposed"])
            {
                let index = index.map_or(String::new(), |index| format!("[{}]", index.written()));
                self.resource(&format!("{address}{index}"), &parts[2], attributes, marks);
            }
        }
    }

    fn resource(&mut self, address: &str, resource_type: &str, values: Json<'a>, marks: Option<Json<'a>>) {
        let unknown = self.unknown.get(address).copied();
        let resource = StoredResource {
            source: self.source,
            address,
            provider: "",
            resource_type,
            values,
            unknown,
            marks,
        };
        if providers::split(resource_type).is_some() && self.seen.insert(address.into()) {
            let is_data = Address::parse(address).block().starts_with("data.");
            self.declared.extend(
                resource.declared(if is_data { Role::Data } else { Role::Managed }, &Default::default()),
            );
        }
        for argument in providers::arguments(resource_type) {
            let origin = format!("{address}.{}", argument.name());
            if resource.is_sensitive(argument.name()) {
                self.secrets.insert(origin.clone());
            }
            let is_said = values.get(argument.name()).is_some() || resource.is_unknown(argument.name());
            if is_said && self.seen.insert(origin) {
                resource.add_policies(&argument, &mut self.found);
            }
        }
    }
}
