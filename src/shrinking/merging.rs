//! Joins statements that differ in only one list.

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, HashMap};

use super::drafts::{Draft, Parts, SlotId};

/// Merges until no two drafts differ in only one additive list. The earliest draft of a group takes in the others.
pub(super) fn merge(parts: &Parts<'_>, mut drafts: Vec<Draft>) -> Vec<Draft> {
    let slots = drafts.iter().flat_map(|draft| draft.lists.keys().copied());
    let additive: BTreeSet<SlotId> = slots.filter(|&slot| parts.slot(slot).is_additive).collect();
    loop {
        let count = drafts.len();
        for &slot in &additive {
            drafts = merge_in(slot, drafts);
        }
        if drafts.len() == count {
            return drafts;
        }
    }
}

fn merge_in(slot: SlotId, drafts: Vec<Draft>) -> Vec<Draft> {
    let mut merged: Vec<Draft> = Vec::new();
    let mut index_by_rest = HashMap::new();
    for draft in drafts {
        let Some(list) = draft.lists.get(&slot) else {
            merged.push(draft);
            continue;
        };
        let mut rest = draft.lists.clone();
        rest.remove(&slot);
        match index_by_rest.entry((draft.effect, rest)) {
            Entry::Vacant(entry) => {
                entry.insert(merged.len());
                merged.push(draft);
            }
            Entry::Occupied(first) => merged[*first.get()].lists.entry(slot).or_default().extend(list),
        }
    }
    merged
}
