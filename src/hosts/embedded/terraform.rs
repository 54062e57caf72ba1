//! The attributes of the `huaweicloud` provider that hold a policy, in what `terraform show -json` prints
//! and in a raw state file.

use std::collections::HashSet;

use super::{Container, kind_of_type, values_at};
use crate::json::Json;
use crate::lexer::Symbol;
use crate::vocabulary::Kind;

/// Keys that give Terraform's output away even when it is not valid JSON.
pub(super) const MARKS: &[&str] = &["\"terraform_version\"", "\"planned_values\"", "\"root_module\""];

#[derive(Clone, Copy)]
enum Language {
    Is(Kind),
    /// The resource's `type` says.
    ByType,
    Other,
}

/// Resource types without their `huaweicloud_`.
const ATTRIBUTES: &[(&str, &str, Language)] = &[
    ("identityv5_policy", "policy_document", Language::Is(Kind::Identity)),
    ("identity_policy", "policy_document", Language::Is(Kind::Identity)),
    ("identitycenter_custom_policy_attachment", "custom_policy", Language::Is(Kind::Identity)),
    ("identityv5_policy_versions", "versions[].document", Language::Is(Kind::Identity)),
    ("identity_trust_agency", "trust_policy", Language::Is(Kind::Trust)),
    ("identity_service_agency", "trust_policy", Language::Is(Kind::Trust)),
    ("identityv5_service_linked_agency", "trust_policy", Language::Is(Kind::Trust)),
    ("identityv5_agencies", "agencies[].trust_policy", Language::Is(Kind::Trust)),
    ("organizations_policy", "content", Language::ByType),
    ("organizations_dry_run_policy", "content", Language::ByType),
    ("vpcep_endpoint", "policy_document", Language::Is(Kind::Resource)),
    ("vpcep_endpoint", "policy_statement", Language::Other),
    ("identity_role", "policy", Language::Other),
    ("identitycenter_custom_role_attachment", "custom_role", Language::Other),
    ("identity_temporary_access_key", "policy", Language::Other),
    ("obs_bucket", "policy", Language::Other),
    ("obs_bucket_policy", "policy", Language::Other),
    ("smn_topic_attributes", "value", Language::Other),
];

/// Returns whether `root` is Terraform's.
pub(super) fn collect<'a>(root: Json<'a>, container: &mut Container<'a>) -> bool {
    let [format, version, planned, changes, prior, values, raw] = root.fields([
        "format_version",
        "terraform_version",
        "planned_values",
        "resource_changes",
        "prior_state",
        "values",
        "resources",
    ]);
    let is_empty_state = format.is_some() && root.members().count() == 1;
    if version.or(planned).or(changes).or(format.and(values)).is_none() && !is_empty_state {
        return false;
    }
    // A plan says everything several times over, so each address counts once: as it will be after apply.
    let mut walk = Walk { container, seen: HashSet::new() };
    if let Some(module) = planned.or(values).and_then(|values| values.get("root_module")) {
        walk.module(module, Modes::All);
    }
    changes.into_iter().flat_map(Json::items).for_each(|change| walk.change(change));
    // Data sources that were read while planning stand only here.
    if let Some(module) = prior.and_then(|prior| prior.get("values")?.get("root_module")) {
        walk.module(module, Modes::Data);
    }
    raw.into_iter().flat_map(Json::items).for_each(|resource| walk.raw_resource(resource));
    true
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Modes {
    All,
    Data,
}

struct Walk<'c, 'a> {
    container: &'c mut Container<'a>,
    /// Each attribute that was dealt with, after its address.
    seen: HashSet<String>,
}

fn text(value: Option<Json<'_>>) -> String {
    value.and_then(Json::string).unwrap_or_default().into_owned()
}

fn attributes_of(resource_type: &str) -> impl Iterator<Item = (&'static str, Language)> {
    let name = resource_type.strip_prefix("huaweicloud_");
    ATTRIBUTES
        .iter()
        .filter(move |(its_type, ..)| Some(*its_type) == name)
        .map(|&(_, path, language)| (path, language))
}

impl<'a> Walk<'_, 'a> {
    fn module(&mut self, module: Json<'a>, modes: Modes) {
        let [module_address, resources, children] = module.fields(["address", "resources", "child_modules"]);
        let module_address = text(module_address);
        for resource in resources.into_iter().flat_map(Json::items) {
            let [address, mode, resource_type, values, deposed] =
                resource.fields(["address", "mode", "type", "values", "deposed_key"]);
            let mut address = text(address);
            // Terraform 0.12 leaves the module out of the address.
            if !module_address.is_empty() && !address.starts_with("module.") {
                address = format!("{module_address}.{address}");
            }
            if let Some(values) =
                values.filter(|_| deposed.is_none() && (modes == Modes::All || text(mode) == "data"))
            {
                self.resource(&address, &text(resource_type), values);
            }
        }
        children.into_iter().flat_map(Json::items).for_each(|child| self.module(child, modes));
    }

    fn change(&mut self, change: Json<'a>) {
        let [address, resource_type, change] = change.fields(["address", "type", "change"]);
        let (address, resource_type) = (text(address), text(resource_type));
        let Some(change) = change.filter(|_| attributes_of(&resource_type).next().is_some()) else { return };
        let [after, unknown] = change.fields(["after", "after_unknown"]);
        if let Some(after) = after {
            self.resource(&address, &resource_type, after);
        }
        for (path, _) in attributes_of(&resource_type) {
            let attribute = path.split('[').next().unwrap_or(path);
            if unknown.and_then(|unknown| unknown.get(attribute)).is_some_and(Json::is_true)
                && self.seen.insert(format!("{address}.{attribute}"))
            {
                self.container.skipped += 1;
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
            if let [index, Some(attributes), None] = instance.fields(["index_key", "attributes", "deposed"]) {
                let index = index.map_or(String::new(), |index| format!("[{}]", index.written()));
                self.resource(&format!("{address}{index}"), &parts[2], attributes);
            }
        }
    }

    fn resource(&mut self, address: &str, resource_type: &str, values: Json<'a>) {
        for (path, language) in attributes_of(resource_type) {
            let kind = match language {
                Language::Is(kind) => Some(kind),
                Language::ByType => {
                    values.get("type").and_then(Json::string).map_or(Some(Kind::Scp), |it| kind_of_type(&it))
                }
                Language::Other => None,
            };
            for (name, value) in values_at(values, path) {
                // The provider writes an empty string for an attribute that is not set.
                let is_set = value.is(Symbol::EncodedString)
                    || (value.is(Symbol::String) && value.written() != "\"\"");
                let origin = format!("{address}.{name}");
                if is_set && self.seen.insert(origin.clone()) {
                    self.container.add(origin, kind, value);
                }
            }
        }
    }
}
