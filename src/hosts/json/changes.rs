//! The policies that a Terraform plan changes, before and after.

use std::collections::HashSet;

use super::plan::{has_true, is_sensitive, policies_of, text};
use crate::hosts::attributes;
use crate::hosts::finds::Finds;
use crate::hosts::policy::HostedPolicy;
use crate::json::Json;

/// One policy attribute that a plan creates, changes or destroys.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change<'a> {
    /// The resource's address and the attribute.
    pub origin: String,
    /// `None` if it is created.
    pub before: Option<HostedPolicy<'a>>,
    /// `None` if it is destroyed, or unknown.
    pub after: Option<HostedPolicy<'a>>,
    /// Whether the new policy is unknown until apply.
    pub is_unknown: bool,
}

/// `None` if `root` is no plan, or one that failed.
pub(in crate::hosts) fn of<'a>(source: &'a str, root: Json<'a>) -> Option<Vec<Change<'a>>> {
    let [changes, planned, errored, configuration] =
        root.fields(["resource_changes", "planned_values", "errored", "configuration"]);
    changes.or(planned).filter(|_| !errored.is_some_and(Json::is_true))?;
    let mut unset = HashSet::new();
    if let Some(module) = configuration.and_then(|it| it.get("root_module")) {
        note_unset(module, "", &mut unset);
    }
    Some(
        changes
            .into_iter()
            .flat_map(Json::items)
            .flat_map(|change| of_resource(source, change, &unset))
            .collect(),
    )
}

/// Collects the policy attributes that the source does not set. A provider calls some of those unknown too.
fn note_unset(module: Json<'_>, path: &str, unset: &mut HashSet<String>) {
    let [resources, calls] = module.fields(["resources", "module_calls"]);
    for resource in resources.into_iter().flat_map(Json::items) {
        let [address, resource_type, expressions] = resource.fields(["address", "type", "expressions"]);
        let names = attributes::of(&text(resource_type)).map(|(name, _)| name).collect::<Vec<_>>();
        let is_unset = |name: &&str| expressions.is_some_and(|it| it.get(name).is_none());
        unset
            .extend(names.into_iter().filter(is_unset).map(|name| format!("{path}{}.{name}", text(address))));
    }
    for (name, call) in calls.into_iter().flat_map(Json::members) {
        call.get("module").inspect(|&module| note_unset(module, &format!("{path}module.{name}."), unset));
    }
}

fn without_instance_keys(address: &str) -> String {
    address.split('[').map(|part| part.rsplit(']').next().unwrap_or(part)).collect()
}

fn of_resource<'a>(source: &'a str, resource: Json<'a>, unset: &HashSet<String>) -> Vec<Change<'a>> {
    let [address, mode, resource_type, deposed, change] =
        resource.fields(["address", "mode", "type", "deposed", "change"]);
    let (address, resource_type) = (text(address), text(resource_type));
    let is_wanted =
        text(mode) != "data" && deposed.is_none() && attributes::of(&resource_type).next().is_some();
    let Some(change) = change.filter(|_| is_wanted) else { return Vec::new() };
    let [before, after, unknown, before_marks, after_marks] =
        change.fields(["before", "after", "after_unknown", "before_sensitive", "after_sensitive"]);
    let [before, after] = [before, after].map(|values| {
        let mut finds = Finds::default();
        for (_, policy, implied) in
            values.into_iter().flat_map(|it| policies_of(source, &address, &resource_type, it))
        {
            finds.add(policy, implied);
        }
        finds.policies
    });
    let change = |(name, is_read): (&str, bool)| {
        let origin = format!("{address}.{name}");
        let [before, after] =
            [&before, &after].map(|side| side.iter().find(|it| it.origin() == Some(&origin)).cloned());
        let is_unknown = is_read
            && unknown.and_then(|it| it.get(name)).is_some_and(has_true)
            && !unset.contains(&without_instance_keys(&origin));
        let is_changed =
            is_unknown || before.as_ref().map(HostedPolicy::text) != after.as_ref().map(HostedPolicy::text);
        // What a provider will compute for an attribute that is not set is what it was before.
        let is_kept =
            after.is_none() && !is_unknown && unknown.and_then(|it| it.get(name)).is_some_and(Json::is_true);
        let is_sensitive = [before_marks, after_marks].into_iter().any(|marks| is_sensitive(marks, name));
        let [before, after] =
            [before, after].map(|side| side.map(|policy| HostedPolicy { is_sensitive, ..policy }));
        (is_changed && !is_kept).then(|| Change {
            origin,
            before,
            after: after.filter(|_| !is_unknown),
            is_unknown,
        })
    };
    let names = attributes::of(&resource_type)
        .map(|(name, holds)| (name, !matches!(holds, attributes::Holds::OtherLanguage)));
    names
        .chain(attributes::has_blocks(&resource_type).then_some((attributes::BLOCKS, true)))
        .filter_map(change)
        .collect()
}
