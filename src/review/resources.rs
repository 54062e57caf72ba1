//! Judges the objects that affect access and are not modelled. A change is unknown unless it plainly narrows.

use std::collections::BTreeSet;
use std::mem::discriminant;

use super::assessment::{Change, Grants, Judgment};
use super::facts::{ArgumentChange, Note, Reason, ShownValue};
use super::pairing::{Matcher, Pairing};

use crate::model::{Argument, Both, Existence, Model, Narrowing, Resource, ResourceClass};
use crate::symbolic::Identity;

pub(super) fn review(models: Both<&Model>, pairing: &Pairing<'_>, notes: &mut Vec<Note>) -> Vec<Judgment> {
    let mut results = Vec::new();
    let has_access = models.iter().any(|model| {
        let matters = |resource: &Resource| {
            !matches!(resource.class, ResourceClass::Provider | ResourceClass::ServiceOwn(_))
                && (resource.existence != Existence::Carries || !resource.arguments.is_empty())
        };
        !model.policies.is_empty() || !model.links.is_empty() || model.resources.iter().any(matters)
    });
    let is_reviewed = |resource: &&Resource| has_access || resource.class != ResourceClass::Provider;
    let mut matcher = Matcher::new(models.map(|model| model.resources.iter().filter(is_reviewed).collect()));
    matcher.pair_by(|side, resource| {
        Some((pairing.key_of(side, &resource.declaration), discriminant(&resource.class)))
    });
    matcher.pair_by(|_, resource| {
        Some(resource.identity())
            .filter(|_| !resource.class.is_an_edit() && resource.class != ResourceClass::Import)
    });

    for Both { old, new } in matcher.finish() {
        let Some(resource) = new.or(old) else { continue };
        let fingerprints = Both { old, new }.map(|side| side.map(Resource::fingerprint));
        let identities = Both { old, new }.map(|side| side.map(Resource::identity));
        if !identities.differ() || (new.is_none() && pairing.is_abandoned(Some(&resource.declaration))) {
            continue;
        }
        let name = resource.declaration.to_string();
        if let ResourceClass::ServiceOwn(_) = resource.class {
            notes.push(Note::ServiceOwn(name));
            continue;
        }
        let change = Change::of(old, new);
        let mut result = Judgment {
            declaration: Some(resource.declaration.clone()),
            meaning: Identity::of(fingerprints),
            details: [Identity::of(identities)].into(),
            ..Judgment::new(name, change.side().at(resource.location), change)
        };
        if may_widen(old, new) {
            result.add_doubt(reason(old, new, resource));
        }
        if may_widen(new, old) && resource.class != ResourceClass::Import {
            result.grants_less = Grants::Unknown;
        }
        if result.grants_more != Grants::No || result.grants_less != Grants::No {
            results.push(result);
        }
    }
    results
}

fn may_widen(from: Option<&Resource>, to: Option<&Resource>) -> bool {
    let grants_something =
        |resource: &Resource| !resource.all_arguments().all(|(_, argument)| argument.is_narrowest());
    match (from, to) {
        (None, None) => false,
        (None, Some(added)) => match added.existence {
            Existence::Grants | Existence::Either => true,
            Existence::Carries | Existence::Restricts => grants_something(added),
            Existence::Harmless => false,
        },
        (Some(removed), None) => matches!(removed.existence, Existence::Restricts | Existence::Either),
        (Some(old), Some(new)) => {
            let may_appear = !old.conditions.iter().all(|condition| new.conditions.contains(condition));
            let may_vanish = !new.conditions.iter().all(|condition| old.conditions.contains(condition));
            let has_other_source = matches!((&old.class, &new.class), (ResourceClass::UnreadModule { source: old, .. }, ResourceClass::UnreadModule { source: new, .. }) if old != new);
            has_other_source
                || !widened_arguments(old, new).is_empty()
                || (may_appear && may_widen(None, to))
                || (may_vanish && may_widen(from, None))
        }
    }
}

/// The names of the arguments whose change is not known to narrow access.
fn widened_arguments<'r>(old: &'r Resource, new: &'r Resource) -> Vec<&'r str> {
    let names: BTreeSet<&String> =
        old.all_arguments().chain(new.all_arguments()).map(|(name, _)| name).collect();
    let is_widened = |name: &&String| {
        let Both { old: before, new: after } = Both { old, new }.map(|resource| resource.argument(name));
        let nothing = BTreeSet::new();
        let Both { old: old_items, new: new_items } = Both { old: before, new: after }
            .map(|argument| argument.map_or(&nothing, |argument| &argument.items));
        old_items != new_items
            && match after.or(before).map_or(Narrowing::None, |argument| argument.narrowing) {
                Narrowing::FewerItems => !new_items.is_subset(old_items),
                Narrowing::To(_) => !after.is_some_and(Argument::is_narrowest),
                Narrowing::Ranked { default, .. } => {
                    let rank = |argument: Option<&Argument>| match argument.map(|argument| argument.narrowing)
                    {
                        Some(Narrowing::Ranked { rank, .. }) => rank,
                        _ => default,
                    };
                    rank(after).zip(rank(before)).is_none_or(|(after, before)| after > before)
                }
                Narrowing::Identifies => may_widen(None, Some(new)) || may_widen(Some(old), None),
                Narrowing::None | Narrowing::OnlyWhenChanged => true,
            }
    };
    names.into_iter().filter(is_widened).map(String::as_str).collect()
}

fn reason(old: Option<&Resource>, new: Option<&Resource>, resource: &Resource) -> Reason {
    let names = match (old, new) {
        _ if resource.class.is_an_edit() => Vec::new(),
        (Some(old), Some(new)) => widened_arguments(old, new),
        (None, Some(new)) => new
            .all_arguments()
            .filter(|(_, argument)| !argument.is_narrowest())
            .map(|(name, _)| &**name)
            .collect(),
        _ => Vec::new(),
    };
    let arguments = |name: &str| Both { old, new }.map(|resource| resource?.argument(name));
    let shown = |argument: Option<&Argument>| match argument {
        Some(argument) => argument.shown.clone().map_or(ShownValue::Secret, ShownValue::Text),
        None => ShownValue::Unset,
    };
    Reason::Resource {
        class: resource.class.clone(),
        is_removed: new.is_none(),
        location: old.and_then(|_| names.iter().find_map(|name| Some(arguments(name).new?.location))),
        changes: names
            .iter()
            .map(|&name| ArgumentChange { name: name.into(), values: arguments(name).map(shown) })
            .collect(),
    }
}
