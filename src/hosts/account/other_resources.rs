//! Records the arguments that matter to access but that the model does not read.

use std::collections::BTreeMap;

use super::declared::{Declared, Role, items};
use crate::hosts::providers::{self, IGNORED_CHANGES, NarrowingRule, WORKLOAD, gives_an_agency};
use crate::model::{Argument, Existence, Narrowing, Resource, ResourceClass};
use crate::sources::Location;
use crate::terraform::{Data, Value};

const LONGEST_SHOWN_VALUE: usize = 80;

/// `is_modelled` says that the model has read the arguments that it knows. `region` is the provider's.
pub(super) fn of(declared: &Declared, is_modelled: bool, region: Option<&Value>) -> Option<Resource> {
    let (class, existence) = match &declared.role {
        Role::Managed => return Some(of_managed(declared, is_modelled, region)),
        Role::Data => return None,
        Role::UnreadCall { source, cause } => {
            (ResourceClass::UnreadModule { source: source.clone(), cause: cause.clone() }, Existence::Either)
        }
        Role::Provider => (ResourceClass::Provider, Existence::Harmless),
        Role::Import => (ResourceClass::Import, Existence::Grants),
        Role::Program => (ResourceClass::Program, Existence::Grants),
        Role::Download => (ResourceClass::Download, Existence::Harmless),
        Role::Deferred => (ResourceClass::Deferred, Existence::Either),
    };
    let arguments = declared.arguments.iter().filter(|(name, value)| {
        !value.is_null() && (declared.role != Role::Provider || decides_the_account(declared, name))
    });
    let arguments = arguments.map(|(name, value)| (name.clone(), whole(declared, name, value))).collect();
    Some(resource(declared, class, existence, arguments))
}

/// Credentials do not, if the provider also names its account.
fn decides_the_account(provider: &Declared, argument: &str) -> bool {
    const CREDENTIALS: [&str; 5] = ["access_key", "secret_key", "security_token", "password", "token"];
    let names_its_account = || {
        provider
            .first_of(&["domain_name", "domain_id", "assume_role"])
            .is_some_and(|name| name.known().is_ok())
    };
    argument != "region" && !(CREDENTIALS.contains(&argument) && names_its_account())
}

fn resource(
    declared: &Declared,
    class: ResourceClass,
    existence: Existence,
    arguments: BTreeMap<String, Argument>,
) -> Resource {
    let conditions = declared.conditions.clone();
    // A resource that exists to tag others changes them when it is added.
    let narrowing =
        if declared.resource_type.contains("_tag") { Narrowing::None } else { Narrowing::OnlyWhenChanged };
    let watched = |(name, value): (&String, &Value)| {
        (
            name.clone(),
            Argument { narrowing, ..whole(declared, name.split('.').next().unwrap_or(name), value) },
        )
    };
    Resource {
        declaration: declared.declaration.clone(),
        class,
        location: Location(declared.span),
        existence,
        arguments,
        placement: declared.watched.iter().map(watched).collect(),
        conditions,
    }
}

fn of_managed(declared: &Declared, is_modelled: bool, region: Option<&Value>) -> Resource {
    let row = providers::row(&declared.resource_type).unwrap_or(WORKLOAD);
    let mut arguments = BTreeMap::new();
    for (name, value) in declared.arguments.iter().filter(|(_, value)| !value.is_empty()) {
        let direction = match row.direction(name) {
            _ if providers::holds_a_policy(&declared.resource_type, name) => None,
            _ if row.models(name) => (!is_modelled).then_some(NarrowingRule::Unknown),
            _ if name == IGNORED_CHANGES => {
                let ignored =
                    Argument { narrowing: Narrowing::OnlyWhenChanged, ..whole(declared, name, value) };
                arguments.insert(name.clone(), ignored);
                continue;
            }
            direction => direction,
        };
        match direction {
            Some(direction) => _ = arguments.insert(name.clone(), argument(declared, name, value, direction)),
            None if providers::may_hold_an_agency(name) && !has_known_keys(value) => {
                let unknown =
                    Argument { narrowing: Narrowing::OnlyWhenChanged, ..whole(declared, name, value) };
                arguments.insert(name.clone(), unknown);
            }
            None if !row.models(name) => add_nested_agencies(declared, name, value, name, &mut arguments),
            None => {}
        }
    }
    for &(name, direction) in row.directions {
        if let NarrowingRule::Flag { default, .. } = direction {
            arguments.entry(name.into()).or_insert_with(|| {
                argument(declared, name, &Data::Bool(default).at(declared.span), direction)
            });
        }
    }

    let name = providers::short_type(&declared.resource_type).to_owned();
    let class =
        if row.is_out_of_scope() { ResourceClass::ServiceOwn(name) } else { ResourceClass::Access(name) };
    let existence = if row.modelled.is_some() && !is_modelled { Existence::Either } else { row.existence };
    let mut resource = resource(declared, class, existence, arguments);
    if providers::row(&declared.resource_type).is_some() && !providers::is_global(&declared.resource_type) {
        for (name, default) in [("region", region), ("instance_id", None)] {
            if let Some(value) = declared.first_of(&[name]).or(default) {
                resource
                    .placement
                    .insert(name.into(), argument(declared, name, value, NarrowingRule::Identifies));
            }
        }
    }
    resource
}

fn has_known_keys(value: &Value) -> bool {
    match &value.data {
        Data::Map(map) => map.unknown.is_empty(),
        data => !matches!(data, Data::Hole(_)),
    }
}

/// Adds each agency that is named inside the nested block or object `value`.
fn add_nested_agencies(
    declared: &Declared,
    outermost: &str,
    value: &Value,
    path: &str,
    found: &mut BTreeMap<String, Argument>,
) {
    let Some(entries) = value.entries().ok().filter(|_| value.depth() > 0) else { return };
    for (index, (key, inner)) in entries.iter().enumerate().filter(|(_, (_, inner))| !inner.is_empty()) {
        let key = key.string().unwrap_or_default();
        let path = if key.is_empty() { format!("{path}[{index}]") } else { format!("{path}.{key}") };
        if gives_an_agency(&key) {
            found.insert(path, argument(declared, outermost, inner, NarrowingRule::FewerItems));
        } else {
            add_nested_agencies(declared, outermost, inner, &path, found);
        }
    }
}

/// An argument whose order matters too.
fn whole(declared: &Declared, name: &str, value: &Value) -> Argument {
    Argument { items: [value.identity()].into(), ..argument(declared, name, value, NarrowingRule::Unknown) }
}

fn argument(declared: &Declared, name: &str, value: &Value, direction: NarrowingRule) -> Argument {
    let boolean = |flag: bool| Data::Bool(flag).at(declared.span);
    let value = match (direction, value.boolean()) {
        (NarrowingRule::Flag { .. }, Ok(flag)) => boolean(flag).marked_as(value),
        _ => value.clone(),
    };
    let narrowing = match direction {
        NarrowingRule::FewerItems => Narrowing::FewerItems,
        NarrowingRule::Flag { narrow, .. } => Narrowing::To(boolean(narrow).identity()),
        NarrowingRule::Ranked(scale, default) => Narrowing::Ranked {
            rank: value.string().ok().and_then(|text| scale.rank(&text)),
            default: scale.rank(default),
        },
        NarrowingRule::Identifies => Narrowing::Identifies,
        NarrowingRule::Unknown | NarrowingRule::Irrelevant => Narrowing::None,
    };
    let identity = |item: &Value| {
        item.repeats
            .map_or(item.identity(), |repeats| crate::symbolic::Identity::of((item.identity(), repeats)))
    };
    // Providers mark credentials as sensitive even where the configuration does not.
    let is_secret = value.has_secret()
        || ["password", "secret", "token", "access_key", "private", "generate"]
            .iter()
            .any(|word| name.contains(word) && !matches!(direction, NarrowingRule::Ranked(..)));
    Argument {
        items: items(&value).iter().map(identity).collect(),
        shown: (!is_secret).then(|| shown(&value)),
        location: declared.location_of(name),
        narrowing,
    }
}

fn shown(value: &Value) -> String {
    let text = value.to_json().shown();
    match text.char_indices().nth(LONGEST_SHOWN_VALUE) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
