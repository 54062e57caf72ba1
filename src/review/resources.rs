//! Judges the objects that affect access and are not modelled. A change is unknown unless it plainly narrows.

use std::collections::BTreeSet;
use std::mem::discriminant;

use super::assessment::{Assessment, Change, Grants, Judgment, Uncertainty};
use super::pairing::{Matcher, Pairing};
use crate::access::Doubt;
use crate::messages::say;
use crate::model::{Argument, Both, Existence, Model, Narrowing, Resource, ResourceClass, Side};
use crate::symbolic::Identity;
use crate::text::Lang;

pub(super) fn review(models: Both<&Model>, pairing: &Pairing<'_>, lang: Lang, assessment: &mut Assessment) {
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
        Some(resource.fingerprint())
            .filter(|_| !matches!(resource.class, ResourceClass::Uncompared { .. } | ResourceClass::Import))
    });

    for Both { old, new } in matcher.finish() {
        let Some(resource) = new.or(old) else { continue };
        let fingerprints = Both { old, new }.map(|side| side.map(Resource::fingerprint));
        if fingerprints.old == fingerprints.new
            || (new.is_none() && pairing.is_abandoned(Some(&resource.declaration)))
        {
            continue;
        }
        let name = resource.declaration.to_string();
        if let ResourceClass::ServiceOwn(_) = resource.class {
            assessment.notes.push(say!(
                lang,
                "{name} has changed; accounts and permissions inside one service are not reviewed",
                "{name} 有改动；单个服务内部的账号和权限不在审查范围内"
            ));
            continue;
        }
        let change = Change::of(old, new);
        let mut result = Judgment {
            declaration: Some(resource.declaration.clone()),
            meaning: Identity::of(fingerprints),
            ..Judgment::new(name, change.side().at(resource.location), change)
        };
        if may_widen(old, new) {
            for reason in reasons(old, new, resource, lang) {
                result.add_doubt(reason);
            }
        }
        if may_widen(new, old) && resource.class != ResourceClass::Import {
            result.grants_less = Grants::Unknown;
        }
        if result.grants_more != Grants::No || result.grants_less != Grants::No {
            assessment.results.push(result);
        }
    }
}

fn may_widen(from: Option<&Resource>, to: Option<&Resource>) -> bool {
    let grants_something = |resource: &Resource| !resource.arguments.values().all(Argument::is_narrowest);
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
    let names: BTreeSet<&String> = old.arguments.keys().chain(new.arguments.keys()).collect();
    let is_widened = |name: &&String| {
        let Both { old: before, new: after } =
            Both { old, new }.map(|resource| resource.arguments.get(*name));
        let nothing = BTreeSet::new();
        let Both { old: old_items, new: new_items } = Both { old: before, new: after }
            .map(|argument| argument.map_or(&nothing, |argument| &argument.items));
        old_items != new_items
            && match after.or(before).map_or(Narrowing::None, |argument| argument.narrowing) {
                Narrowing::FewerItems => !new_items.is_subset(old_items),
                Narrowing::To(_) => !after.is_some_and(Argument::is_narrowest),
                Narrowing::Identifies => may_widen(None, Some(new)) || may_widen(Some(old), None),
                Narrowing::None | Narrowing::OnlyWhenChanged => true,
            }
    };
    names.into_iter().filter(is_widened).map(String::as_str).collect()
}

fn reasons(
    old: Option<&Resource>,
    new: Option<&Resource>,
    resource: &Resource,
    lang: Lang,
) -> Vec<Uncertainty> {
    let (doubt, text) = match &resource.class {
        ResourceClass::Access(kind) | ResourceClass::ServiceOwn(kind) if new.is_none() => (
            Doubt::NoPolicy,
            say!(lang, "removing this {kind} may lift a restriction", "删除这个 {kind} 可能会解除某项限制"),
        ),
        ResourceClass::Access(kind) | ResourceClass::ServiceOwn(kind) => (
            Doubt::NoPolicy,
            say!(
                lang,
                "this {kind} affects access in a way that is not compared",
                "这个 {kind} 会影响访问权限，而这种影响无法比较"
            ),
        ),
        ResourceClass::UnreadModule { source, .. } => (
            Doubt::RemoteModule,
            say!(lang, "the module `{source}` was not read", "模块 `{source}` 未被读取"),
        ),
        ResourceClass::Provider => (
            Doubt::NoPolicy,
            say!(
                lang,
                "the provider settings have changed, so everything may be created in another account",
                "provider 的设置有变化，所有资源可能会创建到另一个账号中"
            ),
        ),
        ResourceClass::Import => (
            Doubt::NoPolicy,
            say!(
                lang,
                "an existing object is imported, and it may have members or policies that the files do not show",
                "导入了一个已有对象，它可能带有文件中看不到的成员或策略"
            ),
        ),
        ResourceClass::Uncompared { target } => {
            let text = say!(
                lang,
                "this edit can affect {target}, and its effect could not be computed",
                "这处改动可能影响 {target}，但无法算出具体的影响"
            );
            return vec![Uncertainty::new(Doubt::NotCompared, text, lang)];
        }
        ResourceClass::Deferred => return vec![Uncertainty::plain(Doubt::Deferred, lang)],
    };
    let names = match (old, new) {
        (Some(old), Some(new)) => widened_arguments(old, new),
        (None, Some(new)) => new
            .arguments
            .iter()
            .filter(|(_, argument)| !argument.is_narrowest())
            .map(|(name, _)| &**name)
            .collect(),
        _ => Vec::new(),
    };
    let mut site = None;
    let mut changes = Vec::new();
    for name in names {
        let Both { old: before, new: after } =
            Both { old, new }.map(|side| side.and_then(|resource| resource.arguments.get(name)));
        site = site.or(after.filter(|_| old.is_some()).map(|argument| Side::New.at(argument.location)));
        changes.push(argument_change(name, before, after, lang));
    }
    const MOST_ARGUMENTS: usize = 5;
    if changes.len() > MOST_ARGUMENTS {
        changes.truncate(MOST_ARGUMENTS);
        changes.push("…".into());
    }
    let changes = changes.join(lang.pick("; ", "；"));
    let text = if changes.is_empty() { text } else { say!(lang, "{text}: {changes}", "{text}：{changes}") };
    vec![Uncertainty { site, ..Uncertainty::new(doubt, text, lang) }]
}

fn argument_change(name: &str, before: Option<&Argument>, after: Option<&Argument>, lang: Lang) -> String {
    match [before, after].map(|argument| argument.map(|argument| argument.shown.as_deref())) {
        [Some(Some(old)), Some(Some(new))] if old != new => {
            say!(lang, "`{name}` changes from `{old}` to `{new}`", "`{name}` 从 `{old}` 改为 `{new}`")
        }
        [None, Some(Some(new))] => say!(lang, "`{name}` is set to `{new}`", "`{name}` 设为 `{new}`"),
        [Some(Some(old)), None] => say!(lang, "`{name}` is no longer `{old}`", "`{name}` 不再是 `{old}`"),
        _ => say!(lang, "`{name}` changes", "`{name}` 有变化"),
    }
}
