//! Removes the items and statements that others already cover.

use super::drafts::{Axis, Content, Draft, ItemId, Parts, SlotId};
use crate::access::Budget;

/// One action or resource of a statement. `None` stands for all that a `Not` form or a missing list applies to.
type Element = Option<ItemId>;

/// Removes each item that a wider item of the same list covers. This also keeps the meaning of a `Not` form.
pub(super) fn trim_lists(parts: &Parts<'_>, draft: &mut Draft) {
    for list in draft.lists.values_mut() {
        // If two items cover each other, the earlier one stays.
        for item in list.clone().into_iter().rev() {
            if parts.has_wider(list, item) {
                list.remove(&item);
            }
        }
    }
}

/// Removes from `drafts` the statements, and then the items, that the other drafts or `fixed` cover.
pub(super) fn remove_covered(parts: &Parts<'_>, drafts: &mut Vec<Draft>, fixed: &[Draft], budget: &Budget) {
    for index in (0..drafts.len()).rev() {
        let coverage = CoverageOf::new(parts, index, drafts, fixed, budget);
        if elements(parts, &drafts[index], Axis::Action)
            .into_iter()
            .all(|action| coverage.has(Axis::Action, action))
        {
            drafts.remove(index);
        }
    }
    for index in (0..drafts.len()).rev() {
        for axis in Axis::BOTH {
            let coverage = CoverageOf::new(parts, index, drafts, fixed, budget);
            let items = elements(parts, &drafts[index], axis).into_iter().flatten();
            let covered: Vec<ItemId> = items.filter(|&item| coverage.has(axis, Some(item))).collect();
            let list =
                parts.slot_of(&drafts[index], axis).and_then(|slot| drafts[index].lists.get_mut(&slot));
            if let Some(list) = list.filter(|list| covered.len() < list.len()) {
                list.retain(|item| !covered.contains(item));
            }
        }
    }
}

fn elements(parts: &Parts<'_>, draft: &Draft, axis: Axis) -> Vec<Element> {
    match parts.slot_of(draft, axis).filter(|&slot| parts.slot(slot).is_additive) {
        Some(slot) => draft.lists[&slot].iter().copied().map(Some).collect(),
        None => vec![None],
    }
}

/// What the other statements cover of one statement.
struct CoverageOf<'c> {
    parts: &'c Parts<'c>,
    narrow: &'c Draft,
    /// The statements with the same effect whose principal and condition are at least as wide.
    others: Vec<&'c Draft>,
    budget: &'c Budget,
}

impl<'c> CoverageOf<'c> {
    fn new(
        parts: &'c Parts<'c>,
        index: usize,
        drafts: &'c [Draft],
        fixed: &'c [Draft],
        budget: &'c Budget,
    ) -> Self {
        let narrow = &drafts[index];
        let mut coverage = Self { parts, narrow, others: Vec::new(), budget };
        if budget.spend(4 * (drafts.len() + fixed.len())) {
            let others = drafts[..index].iter().chain(&drafts[index + 1..]).chain(fixed);
            coverage.others =
                others.filter(|wide| wide.effect == narrow.effect && coverage.reaches(wide)).collect();
        }
        coverage
    }

    /// Whether `element` is covered together with each element of the other axis.
    fn has(&self, axis: Axis, element: Element) -> bool {
        let across = if axis == Axis::Action { Axis::Resource } else { Axis::Action };
        if !self.budget.spend(4 * self.others.len()) {
            return false;
        }
        let takers: Vec<&Draft> =
            self.others.iter().copied().filter(|wide| self.takes(wide, axis, element)).collect();
        !takers.is_empty()
            && elements(self.parts, self.narrow, across).into_iter().all(|other| {
                self.budget.spend(4 * takers.len())
                    && takers.iter().any(|wide| self.takes(wide, across, other))
            })
    }

    fn takes(&self, wide: &Draft, axis: Axis, element: Element) -> bool {
        let Some(slot) = self.parts.slot_of(wide, axis) else { return true };
        let (listed, Some(own)) = (&wide.lists[&slot], self.narrow.lists.get(&slot)) else { return false };
        match element {
            Some(item) => self.parts.covers(listed, item),
            // A `Not` form is wider if it excludes less.
            None => listed.iter().all(|&excluded| self.parts.covers(own, excluded)),
        }
    }

    /// Whether the principal and the condition of `wide` hold whenever those of the narrow statement do.
    fn reaches(&self, wide: &Draft) -> bool {
        let content = |slot: SlotId| self.parts.slot(slot).content;
        let is_included = |slot: SlotId| match (self.narrow.lists.get(&slot), wide.lists.get(&slot)) {
            (Some(narrow), Some(wide)) if self.parts.slot(slot).is_additive => narrow.is_subset(wide),
            (narrow, wide) => narrow == wide,
        };
        let condition_holds = wide.lists.keys().all(|&slot| match content(slot) {
            Content::Values { .. } => is_included(slot),
            // A `NotPrincipal` must exclude nobody else.
            Content::Principals(_) => self.parts.slot(slot).is_additive || is_included(slot),
            _ => true,
        });
        let is_for_everyone =
            |&slot: &SlotId| content(slot) == Content::Principals(None) && self.parts.slot(slot).is_additive;
        let mut principals =
            self.narrow.lists.keys().filter(|&&slot| matches!(content(slot), Content::Principals(_)));
        condition_holds
            && (wide.lists.keys().any(is_for_everyone) || principals.all(|&slot| is_included(slot)))
    }
}
