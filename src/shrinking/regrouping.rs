//! Regroups statements that differ only in their actions and resources.
//!
//! Such statements are rectangles in a table of actions by resources, and any other rectangles that fill the same
//! cells mean the same. Finding the smallest set is NP-hard, so this is a local search.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::drafts::{Axis, Draft, ItemId, Items, Parts, SlotId};
use crate::access::Budget;

const MOST_CANDIDATES: usize = 1000;

/// An action and a resource.
type Cell = [ItemId; 2];

/// The actions and the resources of one statement.
type Rectangle = [Items; 2];

/// Regroups each family of `drafts`, if that makes it smaller.
pub(super) fn regroup(parts: &Parts<'_>, drafts: Vec<Draft>, budget: &Budget) -> Vec<Draft> {
    let mut regrouped = Vec::new();
    let mut families: Vec<([SlotId; 2], Vec<Draft>)> = Vec::new();
    let mut index_by_rest = HashMap::new();
    for draft in drafts {
        let additive = |axis| parts.slot_of(&draft, axis).filter(|&slot| parts.slot(slot).is_additive);
        let [Some(actions), Some(resources)] = Axis::BOTH.map(additive) else {
            regrouped.push(draft);
            continue;
        };
        let slots = [actions, resources];
        let mut rest = draft.lists.clone();
        rest.retain(|slot, _| !slots.contains(slot));
        let index = *index_by_rest.entry((draft.effect, slots, rest)).or_insert(families.len());
        if index == families.len() {
            families.push((slots, Vec::new()));
        }
        families[index].1.push(draft);
    }
    for (slots, family) in families {
        regrouped.extend(regroup_family(parts, slots, &family, budget).unwrap_or(family));
    }
    regrouped.sort_by_key(|draft| draft.origin);
    regrouped
}

fn regroup_family(
    parts: &Parts<'_>,
    slots: [SlotId; 2],
    family: &[Draft],
    budget: &Budget,
) -> Option<Vec<Draft>> {
    let written: Vec<Rectangle> =
        family.iter().map(|draft| slots.map(|slot| draft.lists[&slot].clone())).collect();
    if written.len() < 2 || !budget.spend(written.iter().map(|rectangle| 64 * area(rectangle)).sum()) {
        return None;
    }
    let overhead = parts.size_of(&family[0]) - parts.size_of_items(written[0].iter().flatten());
    let table = Table::new(parts, overhead, &written, budget);
    let starts = [Pick::HardestCell, Pick::BestRatio].map(|pick| table.completed(Vec::new(), pick));
    let best = starts
        .into_iter()
        .flatten()
        .map(|cover| table.improved(cover))
        .min_by_key(|cover| table.size(cover))?;
    if table.size(&best) >= table.size(&written) || best.len() > family.len() {
        return None;
    }

    // Each rectangle takes the place of the first statement that it shares a cell with.
    let mut unused: Vec<usize> = (0..family.len()).collect();
    let mut drafts = Vec::new();
    for rectangle in best {
        let overlaps =
            |index: &usize| (0..2).all(|axis| !written[*index][axis].is_disjoint(&rectangle[axis]));
        let mut draft = family[unused.remove(unused.iter().position(overlaps).unwrap_or(0))].clone();
        draft.lists.extend(slots.into_iter().zip(rectangle));
        drafts.push(draft);
    }
    Some(drafts)
}

fn area([actions, resources]: &Rectangle) -> usize {
    actions.len() * resources.len()
}

fn cells([actions, resources]: &Rectangle) -> impl Iterator<Item = Cell> {
    actions.iter().flat_map(move |&action| resources.iter().map(move |&resource| [action, resource]))
}

/// How to choose the next rectangle.
#[derive(Clone, Copy)]
enum Pick {
    /// Take the cell that the fewest candidates have, and the best candidate for it.
    HardestCell,
    /// Take the candidate with the most new cells for its size.
    BestRatio,
}

struct Table<'t> {
    parts: &'t Parts<'t>,
    /// The size of a statement without its actions and resources.
    overhead: usize,
    /// Rectangles that cannot grow.
    candidates: Vec<Rectangle>,
    /// For each cell to fill, the indices of the candidates that have it.
    candidates_at: BTreeMap<Cell, Vec<usize>>,
    budget: &'t Budget,
}

impl<'t> Table<'t> {
    fn new(parts: &'t Parts<'t>, overhead: usize, written: &[Rectangle], budget: &'t Budget) -> Self {
        let mut resources_of: BTreeMap<ItemId, Items> = BTreeMap::new();
        for [actions, resources] in written {
            for &action in actions {
                resources_of.entry(action).or_default().extend(resources);
            }
        }
        // The resources of a rectangle that cannot grow are those that some actions have in common.
        let rows: BTreeSet<&Items> = resources_of.values().collect();
        let mut shared: BTreeSet<Items> = rows.iter().map(|&row| row.clone()).collect();
        for row in rows {
            if shared.len() > MOST_CANDIDATES || !budget.spend(4 * shared.len() * row.len()) {
                break;
            }
            let common: Vec<Items> =
                shared.iter().map(|known| known & row).filter(|common| !common.is_empty()).collect();
            shared.extend(common);
        }
        let mut table =
            Self { parts, overhead, candidates: Vec::new(), candidates_at: BTreeMap::new(), budget };
        for resources in shared {
            let actions =
                resources_of.iter().filter(|(_, own)| resources.is_subset(own)).map(|(&action, _)| action);
            let candidate = [actions.collect(), resources];
            if !budget.spend(resources_of.len() + 4 * area(&candidate)) {
                break;
            }
            for cell in cells(&candidate) {
                table.candidates_at.entry(cell).or_default().push(table.candidates.len());
            }
            table.candidates.push(candidate);
        }
        table
    }

    fn size(&self, cover: &[Rectangle]) -> usize {
        cover.len() * self.overhead + self.parts.size_of_items(cover.iter().flatten().flatten())
    }

    /// Adds candidates to `cover` until it fills every cell, and then trims it. `None` if the budget runs out.
    fn completed(&self, mut cover: Vec<Rectangle>, pick: Pick) -> Option<Vec<Rectangle>> {
        let mut open: BTreeSet<Cell> = self.candidates_at.keys().copied().collect();
        for cell in cover.iter().flat_map(cells) {
            open.remove(&cell);
        }
        while let Some(hardest) = open.iter().min_by_key(|cell| self.candidates_at[*cell].len()) {
            let choices: BTreeSet<usize> = match pick {
                Pick::HardestCell => self.candidates_at[hardest].iter().copied().collect(),
                Pick::BestRatio => open.iter().flat_map(|cell| &self.candidates_at[cell]).copied().collect(),
            };
            let work: usize = choices.iter().map(|&index| area(&self.candidates[index])).sum();
            if !self.budget.spend(4 * (open.len() + work)) {
                return None;
            }
            let best = choices.into_iter().max_by_key(|&index| self.worth(&self.candidates[index], &open))?;
            for cell in cells(&self.candidates[best]) {
                open.remove(&cell);
            }
            cover.push(self.candidates[best].clone());
        }
        self.budget.spend(16 * cover.iter().map(area).sum::<usize>()).then(|| self.trimmed(cover))
    }

    /// The number of open cells that `candidate` fills, for each million characters that are needed to fill them.
    fn worth(&self, candidate: &Rectangle, open: &BTreeSet<Cell>) -> u64 {
        let filled: Vec<Cell> = cells(candidate).filter(|cell| open.contains(cell)).collect();
        let needed: Items = filled.iter().flatten().copied().collect();
        filled.len() as u64 * 1_000_000 / (self.overhead + self.parts.size_of_items(&needed)) as u64
    }

    /// Removes each rectangle, and then each action and resource, whose cells are all filled twice.
    fn trimmed(&self, mut cover: Vec<Rectangle>) -> Vec<Rectangle> {
        let mut depth: HashMap<Cell, usize> = HashMap::new();
        for cell in cover.iter().flat_map(cells) {
            *depth.entry(cell).or_default() += 1;
        }
        let mut remove_if_spare = |part: &Rectangle| {
            let is_spare = cells(part).all(|cell| depth[&cell] > 1);
            for cell in cells(part).filter(|_| is_spare) {
                depth.entry(cell).and_modify(|depth| *depth -= 1);
            }
            is_spare
        };
        cover.sort_by_key(area);
        cover.retain(|rectangle| !remove_if_spare(rectangle));
        for rectangle in &mut cover {
            for axis in 0..2 {
                let mut line = rectangle.clone();
                rectangle[axis].retain(|&item| {
                    line[axis] = Items::from([item]);
                    !remove_if_spare(&line)
                });
            }
        }
        cover.sort();
        cover
    }

    /// Tries each candidate as an addition to `cover`, because it may make several other parts spare.
    fn improved(&self, mut cover: Vec<Rectangle>) -> Vec<Rectangle> {
        loop {
            let size_before = self.size(&cover);
            for candidate in &self.candidates {
                if !self.budget.spend(16 * cover.iter().map(area).sum::<usize>()) {
                    return cover;
                }
                let inside =
                    |rectangle: &Rectangle| (0..2).all(|axis| rectangle[axis].is_subset(&candidate[axis]));
                let mut trial: Vec<Rectangle> =
                    cover.iter().filter(|rectangle| !inside(rectangle)).cloned().collect();
                trial.push(candidate.clone());
                let trial = self.trimmed(trial);
                if self.size(&trial) < self.size(&cover) {
                    cover = trial;
                }
            }
            if self.size(&cover) == size_before {
                return cover;
            }
        }
    }
}
