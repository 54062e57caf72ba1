//! What `terraform show -json` prints, and a raw state file.

use std::collections::HashSet;

use super::blocks;
use super::fields::{policy_in, values_at};
use crate::diagnostic::Input;
use crate::hosts::attributes::{self, BLOCKS, Setting};
use crate::hosts::finds::Finds;
use crate::hosts::policy::{HostedPolicy, Implied};
use crate::json::Json;
use crate::vocabulary::Kind;

/// Whether `source` has keys that give Terraform's output away even when it is not valid JSON.
pub(super) fn is_marked(source: &str) -> bool {
    let has = |key: &str| source.contains(&format!("\"{key}\""));
    has("planned_values")
        || has("root_module")
        || (has("terraform_version") && (has("format_version") || has("lineage")))
}

/// For a text that is too broken to tell which policy is marked.
pub(super) fn may_have_secrets(source: &str) -> bool {
    let is_marked = |(at, _)| {
        ["policy", "document", "content", "role"]
            .iter()
            .any(|end| source[..at].trim_end_matches([' ', ':', '"']).ends_with(end))
    };
    source.contains("sensitive")
        && (source.contains("get_attr") || source.match_indices("true").any(is_marked))
}

/// `None` if `root` is not Terraform's.
pub(super) fn collect<'a>(source: &'a str, root: Json<'a>) -> Option<Finds<'a>> {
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
    // A file of variables may have a `terraform_version` too.
    let state = version.and(format.or(lineage).or(values).or_else(|| raw?.items().next()?.get("instances")));
    if state.or(planned).or(changes).or(format.and(values.or(errored))).is_none() && !is_empty_state {
        return None;
    }
    // A plan says everything several times over, so each address counts once: as it will be after apply.
    let mut walk = Walk { source, finds: Finds::default(), seen: HashSet::new(), secrets: HashSet::new() };
    if let Some(module) = planned.or(values).and_then(|values| values.get("root_module")) {
        walk.module(module, Modes::All);
    }
    changes.into_iter().flat_map(Json::items).for_each(|change| walk.change(change));
    // Data sources that were read while planning stand only here.
    if let Some(module) = prior.and_then(|prior| prior.get("values")?.get("root_module")) {
        walk.module(module, Modes::Data);
    }
    raw.into_iter().flat_map(Json::items).for_each(|resource| walk.raw_resource(resource));
    let Walk { mut finds, secrets, .. } = walk;
    finds
        .policies
        .iter_mut()
        .for_each(|policy| policy.is_sensitive = policy.origin().is_some_and(|it| secrets.contains(it)));
    finds.has_secrets = !secrets.is_empty();
    finds.findings.extend(errored.filter(|it| it.is_true()).map(|it| Input::FailedPlan.at(it.token.span)));
    Some(finds)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Modes {
    All,
    Data,
}

struct Walk<'a> {
    source: &'a str,
    finds: Finds<'a>,
    /// Each attribute that was dealt with, after its address.
    seen: HashSet<String>,
    /// Those that any of their mentions marks as sensitive.
    secrets: HashSet<String>,
}

pub(super) fn text(value: Option<Json<'_>>) -> String {
    value.and_then(Json::string).unwrap_or_default().into_owned()
}

pub(super) fn has_true(marks: Json<'_>) -> bool {
    marks.is_true() || marks.items().chain(marks.members().map(|(_, value)| value)).any(has_true)
}

/// Whether `marks` make `attribute` or anything in it sensitive. A plan mirrors the values with `true`; a
/// raw state lists paths.
pub(super) fn is_sensitive(marks: Option<Json<'_>>, attribute: &str) -> bool {
    let starts_there =
        |path: Json<'_>| text(path.items().next().and_then(|step| step.get("value"))) == attribute;
    marks.is_some_and(|marks| {
        marks.is_true() || marks.get(attribute).is_some_and(has_true) || marks.items().any(starts_there)
    })
}

fn first_step(path: &str) -> &str {
    path.split('[').next().unwrap_or(path)
}

impl<'a> Walk<'a> {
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
        children.into_iter().flat_map(Json::items).for_each(|child| self.module(child, modes));
    }

    fn change(&mut self, change: Json<'a>) {
        let [address, resource_type, change] = change.fields(["address", "type", "change"]);
        let (address, resource_type) = (text(address), text(resource_type));
        let Some(change) = change.filter(|_| attributes::of(&resource_type).next().is_some()) else { return };
        let [after, marks, unknown] = change.fields(["after", "after_sensitive", "after_unknown"]);
        if let Some(after) = after {
            self.resource(&address, &resource_type, after, marks);
        }
        for (path, _) in attributes::of(&resource_type) {
            let attribute = first_step(path);
            if unknown.and_then(|unknown| unknown.get(attribute)).is_some_and(Json::is_true)
                && self.seen.insert(format!("{address}.{attribute}"))
            {
                self.finds.skipped += 1;
            }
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
        for (attribute, policy, implied) in policies_of(self.source, address, resource_type, values) {
            let origin = policy.origin().unwrap_or_default();
            if is_sensitive(marks, attribute) {
                self.secrets.insert(origin.into());
            }
            if self.seen.insert(origin.into()) {
                self.finds.add(policy, implied);
            }
        }
    }
}

/// The policies among the `values` of one resource, each after the attribute that it is in.
pub(super) fn policies_of<'a>(
    source: &'a str,
    address: &str,
    resource_type: &str,
    values: Json<'a>,
) -> Vec<(&'static str, HostedPolicy<'a>, Option<Implied>)> {
    let setting = |name: &str| match values.get(name).map(Json::string) {
        Some(Some(value)) => Setting::Is(value.into()),
        Some(None) => Setting::Absent,
        // A plan leaves out what is unknown until apply.
        None => Setting::Unknown,
    };
    let mut found = Vec::new();
    for (path, holds) in attributes::of(resource_type) {
        let policies = values_at(values, path)
            .into_iter()
            .filter_map(|(name, value)| policy_in(source, value, &format!("{address}.{name}")));
        found.extend(policies.map(|policy| {
            let implied = holds.implied(setting, policy.text());
            (first_step(path), HostedPolicy { is_surely_huawei: true, ..policy }, implied)
        }));
    }
    let list = attributes::has_blocks(resource_type).then(|| values.get(BLOCKS)).flatten();
    let of_blocks = list.and_then(|list| blocks::policy(source, list, &format!("{address}.{BLOCKS}")));
    found.extend(of_blocks.map(|policy| (BLOCKS, policy, Some(Implied::Kind(Kind::Classic)))));
    found
}
