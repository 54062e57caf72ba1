//! What a Terraform plan has before, and what it will have after.

use std::collections::{HashMap, HashSet};

use super::resources::{Resource, text};
use crate::hosts::found::Found;
use crate::hosts::policy::HostedPolicy;
use crate::hosts::providers;
use crate::json::Json;
use crate::lexer::Symbol;
use crate::text::Span;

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

#[derive(Default)]
pub(crate) struct Sides<'a> {
    pub(crate) before: Found<'a>,
    pub(crate) after: Found<'a>,
    /// The address and place of each change to access that is put off to a later plan.
    pub(crate) deferred: Vec<(String, Span)>,
    /// For each policy that has a name or an ID, its address.
    pub(crate) known_as: HashMap<String, String>,
}

/// For each resource of the configuration, the arguments that it sets.
type Configured = HashMap<String, HashSet<String>>;

/// `None` if `root` is no plan, or one that failed.
pub(in crate::hosts) fn sides<'a>(source: &'a str, root: Json<'a>) -> Option<Sides<'a>> {
    let [changes, planned, errored, configuration, deferred] =
        root.fields(["resource_changes", "planned_values", "errored", "configuration", "deferred_changes"]);
    changes.or(planned).or(deferred).filter(|_| !errored.is_some_and(Json::is_true))?;
    let (mut sides, mut configured) = (Sides::default(), Configured::new());
    if let Some(module) = configuration.and_then(|it| it.get("root_module")) {
        note_configured(module, "", &mut configured);
    }
    changes.into_iter().flat_map(Json::items).for_each(|change| sides.add(source, change, &configured));
    for change in deferred.into_iter().flat_map(Json::items).filter_map(|it| it.get("resource_change")) {
        let mut later = Sides::default();
        later.add(source, change, &configured);
        let resource_type = text(change.get("type"));
        let is_only_for_access = providers::arguments(&resource_type).iter().any(|it| {
            it.name() != "policy" || resource_type.contains("_role") || resource_type.contains("_policy")
        }) || providers::grant(&resource_type)
            .is_some_and(|(counted, _)| counted.is_empty());
        let touches = |it: &Found<'_>| it.policies.len() + it.set_aside.len() + it.grants.len() > 0;
        if is_only_for_access || touches(&later.before) || touches(&later.after) {
            sides.deferred.push((text(change.get("address")), change.token.span));
        }
    }
    Some(sides)
}

fn note_configured(module: Json<'_>, path: &str, configured: &mut Configured) {
    let [resources, calls] = module.fields(["resources", "module_calls"]);
    for resource in resources.into_iter().flat_map(Json::items) {
        if let [address, Some(expressions)] = resource.fields(["address", "expressions"]) {
            configured.insert(
                format!("{path}{}", text(address)),
                expressions.members().map(|it| it.0.into()).collect(),
            );
        }
    }
    for (name, call) in calls.into_iter().flat_map(Json::members) {
        call.get("module")
            .inspect(|&module| note_configured(module, &format!("{path}module.{name}."), configured));
    }
}

fn without_instance_keys(address: &str) -> String {
    address.split('[').map(|part| part.rsplit(']').next().unwrap_or(part)).collect()
}

impl<'a> Sides<'a> {
    fn add(&mut self, source: &'a str, entry: Json<'a>, configured: &Configured) {
        let [address, mode, resource_type, deposed, change] =
            entry.fields(["address", "mode", "type", "deposed", "change"]);
        let (address, resource_type) = (&text(address), &text(resource_type));
        let arguments = providers::arguments(resource_type);
        let matters = !arguments.is_empty() || providers::grant(resource_type).is_some();
        let Some(change) = change.filter(|_| matters && text(mode) != "data" && deposed.is_none()) else {
            return;
        };
        let [actions, before, after, unknown, before_marks, after_marks] = change.fields([
            "actions",
            "before",
            "after",
            "after_unknown",
            "before_sensitive",
            "after_sensitive",
        ]);
        let side = |values: Option<Json<'a>>, unknown, marks| {
            let values = values.filter(|it| it.is(Symbol::OpenBrace))?;
            Some(Resource { source, address, resource_type, values, unknown, marks })
        };
        let (before, mut after) = (side(before, None, before_marks), side(after, unknown, after_marks));
        // What is forgotten stays as it is.
        if after.is_none() && actions.into_iter().flat_map(Json::items).any(|it| it.written() == "\"forget\"")
        {
            after = before;
        }
        // What a provider will compute for an argument that is not set is what it was before.
        let set = configured.get(&without_instance_keys(address));
        let is_computed = |name: &str| {
            after.is_some_and(|it| it.is_unknown(name))
                && name != "statement"
                && set.is_some_and(|set| !set.contains(name))
        };
        for argument in arguments.iter().filter(|it| !is_computed(it.name())) {
            let is_sensitive = before.iter().chain(&after).any(|it| it.is_sensitive(argument.name()));
            for (resource, found) in [(before, &mut self.before), (after, &mut self.after)] {
                let mut own = Found::default();
                resource.iter().for_each(|it| it.add_policies(argument, &mut own));
                own.policies
                    .into_iter()
                    .chain(own.set_aside)
                    .for_each(|it| found.push(HostedPolicy { is_sensitive, ..it }));
            }
        }
        for (resource, found) in [(before, &mut self.before), (after, &mut self.after)] {
            found.grants.extend(resource.and_then(|it| it.grant(&|name| !is_computed(name))));
        }
        let names =
            before.iter().filter(|_| !arguments.is_empty()).flat_map(|it| it.values.fields(["id", "name"]));
        self.known_as.extend(names.flatten().map(|name| (text(Some(name)), address.clone())));
    }

    pub(in crate::hosts) fn changes(self) -> Vec<Change<'a>> {
        let mut changes: Vec<Change<'a>> = Vec::new();
        let mut places = HashMap::new();
        let before = self.before.policies.into_iter().map(|it| (it, false));
        let mut all: Vec<_> = before
            .chain(self.after.policies.into_iter().chain(self.after.set_aside).map(|it| (it, true)))
            .collect();
        all.sort_by_key(|(policy, _)| policy.span);
        for (policy, is_after) in all {
            let origin = policy.origin().unwrap_or_default().to_owned();
            let place = *places.entry(origin.clone()).or_insert(changes.len());
            if place == changes.len() {
                changes.push(Change { origin, before: None, after: None, is_unknown: false });
            }
            match is_after {
                true if policy.has_holes() => changes[place].is_unknown = true,
                true => changes[place].after = Some(policy),
                false => changes[place].before = Some(policy),
            }
        }
        changes.retain(|it| {
            it.is_unknown
                || it.before.as_ref().map(HostedPolicy::text) != it.after.as_ref().map(HostedPolicy::text)
        });
        changes
    }
}
