//! Changes to access that are no policy: attachments, memberships, ACLs, and calls of remote modules.

use std::collections::{BTreeSet, HashMap};

use super::outcome::{Change, Grants, Outcome, Reason, Review};
use super::pairing::{block_of, cancel};
use crate::access::Doubt;
use crate::ast::Effect;
use crate::hosts::{Bearing, Grant, Home, Inventory, NamedPolicy};
use crate::messages::say;
use crate::text::Lang;

type Placed<'a> = &'a (Grant, Home<'a>);

pub(super) fn review<'a>(
    sides: [&'a Inventory<'a>; 2],
    known_as: &HashMap<String, String>,
    lang: Lang,
    review: &mut Review<'a>,
) {
    let [mut olds, mut news] = sides.map(|side| side.grants.iter().collect::<Vec<Placed<'a>>>());
    let is_like = |(old, _): Placed<'_>, (new, _): Placed<'_>| {
        (&old.resource_type, &old.arguments, &old.assumed)
            == (&new.resource_type, &new.arguments, &new.assumed)
    };
    cancel(&mut olds, &mut news, |old, new| old.0.name == new.0.name && is_like(old, new));
    cancel(&mut olds, &mut news, |old, new| is_like(old, new));
    let mut pairs: Vec<(Option<Placed<'a>>, Option<Placed<'a>>)> = Vec::new();
    for old in olds {
        pairs.push((
            Some(old),
            news.iter().position(|new| new.0.name == old.0.name).map(|index| news.remove(index)),
        ));
    }
    pairs.extend(news.into_iter().map(|new| (None, Some(new))));
    for (old, new) in pairs {
        let Some((grant, home)) = new.or(old) else { continue };
        let (old, new, name) = (old.map(|it| &it.0), new.map(|it| &it.0), &grant.name);
        let mut outcome = Outcome::new(name, home.place(grant.span), Change::of(old, new));
        outcome.is_attachment = ["attach", "assignment", "membership", "agency"]
            .iter()
            .any(|it| grant.resource_type.contains(it));
        let mut arguments = changed_arguments(old, new);
        if grant.bearing == Bearing::Call {
            arguments.retain(|name| old.into_iter().chain(new).any(|it| it.like_policies.contains(*name)));
            if arguments.is_empty() {
                review.notes.push(say!(
                    lang,
                    "{name} has changed, and calls a module that is not read; nothing that changed looks like a policy",
                    "{name} 有改动，而它调用的模块未被读取；改动的内容看起来不是策略"
                ));
                continue;
            }
        }
        if only_takes_away(old, new, &|grant| mentioned(grant, sides, known_as)) {
            outcome.grants_more = Grants::No;
        } else {
            let doubt = if grant.bearing == Bearing::Call { Doubt::RemoteModule } else { Doubt::NoPolicy };
            let (reason, arguments) = (doubt.in_lang(lang), Vec::from_iter(arguments).join("`, `"));
            let text = match &*arguments {
                "" => reason.into(),
                _ => say!(lang, "{reason} (`{arguments}`)", "{reason}（`{arguments}`）"),
            };
            outcome.why.push(Reason::new(doubt, text));
        }
        review.results.push(outcome);
    }
}

fn changed_arguments<'g>(old: Option<&'g Grant>, new: Option<&'g Grant>) -> BTreeSet<&'g str> {
    let names = old.into_iter().chain(new).flat_map(|it| it.arguments.keys());
    let differs = |name: &&String| {
        old.and_then(|it| it.arguments.get(*name)) != new.and_then(|it| it.arguments.get(*name))
    };
    names.filter(differs).map(String::as_str).collect()
}

fn only_takes_away<'a>(
    old: Option<&Grant>,
    new: Option<&Grant>,
    mentioned: &dyn Fn(&Grant) -> Vec<&'a NamedPolicy<'a>>,
) -> bool {
    let may_have = |policy: &'a NamedPolicy<'a>, effect| {
        let mut readings = policy.ways().into_iter().flat_map(|way| way.reading);
        readings.any(|it| it.meaning(0, Lang::English).map_or(true, |it| it.prepared.has(effect)))
    };
    match (old, new) {
        // To detach a policy lifts its Denies.
        (Some(old), new) if old.bearing == Bearing::Gives => {
            new.is_none_or(|new| is_within(new, old))
                && !mentioned(old).into_iter().any(|it| may_have(it, Effect::Deny))
        }
        // The Allows of SCPs on one level add up.
        (None, Some(new)) if new.bearing == Bearing::Limits => {
            let policies = mentioned(new);
            !new.resource_type.ends_with("_attach")
                || (!policies.is_empty() && !policies.into_iter().any(|it| may_have(it, Effect::Allow)))
        }
        _ => false,
    }
}

fn is_within(new: &Grant, old: &Grant) -> bool {
    // Without a project or a duration a grant may reach further. Without some roles or members it cannot.
    let is_a_list = |name: &str| name.ends_with('s') || name.contains("role") || name.contains("permission");
    old.assumed.iter().all(|it| new.assumed.contains(it))
        && new
            .arguments
            .iter()
            .all(|(name, items)| old.arguments.get(name).is_some_and(|it| items.is_subset(it)))
        && old.arguments.keys().all(|name| new.arguments.contains_key(name) || is_a_list(name))
}

/// The policies that `grant` may refer to.
fn mentioned<'a>(
    grant: &Grant,
    sides: [&'a Inventory<'a>; 2],
    known_as: &HashMap<String, String>,
) -> Vec<&'a NamedPolicy<'a>> {
    let is_mentioned = |policy: &&NamedPolicy<'_>| {
        let block = block_of(policy.hosted.address.as_deref().unwrap_or_default());
        let own = block.rmatch_indices('.').nth(1).map_or(block, |(at, _)| &block[at + 1..]);
        let is_in = |text: &String| {
            text.split(own).skip(1).any(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
        };
        !own.is_empty() && grant.mentions.iter().any(|it| is_in(known_as.get(it).unwrap_or(it)))
    };
    sides.into_iter().flat_map(Inventory::policies).filter(is_mentioned).collect()
}
