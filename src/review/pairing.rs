//! Which policy of the old side is which of the new.

use std::collections::BTreeMap;

use crate::hosts::{Inventory, NamedPolicy};
use crate::symbolic::Identity;

type Policy<'a> = &'a NamedPolicy<'a>;

/// A policy with its fingerprint.
type Marked<'a> = (Identity, Policy<'a>);

/// How many removed and added policies are tried against each other, for one that was rewritten as it moved.
const MOST_TRIALS: usize = 256;

/// Those that differ. `is_same` says whether two texts have one meaning.
pub(super) fn pairs<'a>(
    old: &'a Inventory<'a>,
    new: &'a Inventory<'a>,
    is_same: impl Fn(Policy<'a>, Policy<'a>) -> bool,
) -> Vec<(Option<Policy<'a>>, Option<Policy<'a>>)> {
    let mut groups: BTreeMap<&str, [Vec<Marked<'a>>; 2]> = BTreeMap::new();
    for (side, inventory) in [old, new].into_iter().enumerate() {
        for policy in inventory.policies() {
            groups.entry(without_number(policy.name())).or_default()[side]
                .push((policy.fingerprint(), policy));
        }
    }
    let (mut pairs, mut removed, mut added) = (Vec::new(), Vec::new(), Vec::new());
    for [mut olds, mut news] in groups.into_values() {
        // Without an address a number is no name: one that is put in or taken out shifts the rest. Terraform
        // updates its instances in place, so there the number says who holds the policy.
        if olds.iter().all(|(_, it)| it.hosted.address.is_none()) {
            cancel(&mut olds, &mut news, |old, new| old.0 == new.0);
        }
        let both = olds.len().min(news.len());
        removed.extend(olds.split_off(both));
        added.extend(news.split_off(both));
        let differing = olds.into_iter().zip(news).filter(|(old, new)| old.0 != new.0);
        pairs.extend(differing.map(|(old, new)| (Some(old.1), Some(new.1))));
    }
    cancel(&mut removed, &mut added, |old, new| old.0 == new.0);
    if removed.len() * added.len() <= MOST_TRIALS {
        cancel(&mut removed, &mut added, |old, new| is_same(old.1, new.1));
    }
    pairs.extend(removed.into_iter().map(|(_, it)| (Some(it), None)));
    pairs.extend(added.into_iter().map(|(_, it)| (None, Some(it))));
    pairs
}

/// An address without its instance's key.
pub(super) fn block_of(address: &str) -> &str {
    address.strip_suffix(']').and_then(|it| it.rsplit_once('[')).map_or(address, |it| it.0)
}

fn without_number(name: &str) -> &str {
    let numbered = name.strip_suffix(']').and_then(|it| it.rsplit_once('['));
    numbered.filter(|(_, number)| number.parse::<usize>().is_ok()).map_or(name, |(stem, _)| stem)
}

/// Takes each of `olds` that has its like among `news` out of both.
pub(super) fn cancel<T>(olds: &mut Vec<T>, news: &mut Vec<T>, is_like: impl Fn(&T, &T) -> bool) {
    olds.retain(|old| {
        news.iter().position(|new| is_like(old, new)).map(|index| news.remove(index)).is_none()
    });
}
