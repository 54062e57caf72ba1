//! A policy as sets of numbered strings, which the steps of shrinking rearrange.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::access::{Budget, Pattern};
use crate::ast::{
    Clause, Effect, KeyTest, List, Policy, PrincipalType, Resource, Scope, SetQualifier, Statement, Text,
};
use crate::text::Span;
use crate::vocabulary::{BaseOperator, Language, bucket, known_key};

/// Whether [`shrink`](crate::shrink()) may give up the `Sid` of a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sids {
    /// A statement with a `Sid` is neither merged nor removed.
    Keep,
    /// Every `Sid` is removed, so that every statement can be merged.
    Drop,
}

/// Items are numbered in the order in which they first appear.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct ItemId(usize);

pub(super) type Items = BTreeSet<ItemId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct SlotId(usize);

/// A place for a list in a statement. The lists of two statements can be compared if they have the same slot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Slot<'p> {
    pub(super) content: Content<'p>,
    /// Whether a statement with the union of two lists applies exactly when one of the two statements does.
    pub(super) is_additive: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Content<'p> {
    Actions,
    Resources,
    /// The agencies of Version 1.1, which cannot share a list with other resources.
    Agencies,
    /// `None` stands for the principal `"*"`.
    Principals(Option<PrincipalType>),
    Values {
        operator: &'p str,
        key: &'p str,
    },
}

pub(super) struct Item<'p> {
    /// The first spelling, as JSON.
    pub(super) written: &'p str,
    /// The size with one comma.
    pub(super) size: usize,
    /// The other items that match everything that this one matches.
    wider: Vec<ItemId>,
}

/// A statement that is being rewritten.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Draft {
    /// The index of the statement whose place and layout this one takes.
    pub(super) origin: usize,
    pub(super) effect: Effect,
    /// A statement for every resource has no list of resources here.
    pub(super) lists: BTreeMap<SlotId, Items>,
}

/// A statement as it is written.
pub(super) struct Original<'p> {
    pub(super) statement: Statement<'p>,
    /// The slot, span and items of each list.
    pub(super) lists: Vec<(SlotId, Span, Vec<ItemId>)>,
    /// The size without the items of its lists, with one comma.
    overhead: usize,
    /// Whether the statement has a `Sid` that must stay.
    pub(super) is_labelled: bool,
    /// Huawei does not document what an empty list means, so such a statement is neither changed nor relied on.
    pub(super) has_empty_list: bool,
}

/// The statements, slots and items of one policy.
pub(super) struct Parts<'p> {
    pub(super) policy: &'p Policy<'p>,
    pub(super) sids: Sids,
    pub(super) originals: Vec<Original<'p>>,
    slots: Vec<Slot<'p>>,
    items: Vec<Item<'p>>,
}

/// Numbers the slots and items while the statements are read.
#[derive(Default)]
struct Numbering<'p> {
    slots: HashMap<Slot<'p>, SlotId>,
    items: HashMap<(Content<'p>, String), ItemId>,
    patterns: HashMap<Content<'p>, Vec<(ItemId, Pattern<'p>)>>,
}

/// One list of a statement: its slot, its span, and each string with its pattern, if it is one.
type ReadList<'p> = (Slot<'p>, Span, Vec<(Text<'p>, Option<Pattern<'p>>)>);

impl<'p> Parts<'p> {
    pub(super) fn of(policy: &'p Policy<'p>, sids: Sids) -> Self {
        let mut parts = Self { policy, sids, originals: Vec::new(), slots: Vec::new(), items: Vec::new() };
        let mut numbering = Numbering::default();
        for statement in policy.statements() {
            parts.read(statement, &mut numbering);
        }
        for patterns in numbering.patterns.values() {
            // Each list has its own budget, so that the order of the lists does not matter.
            let budget = Budget::default();
            for (wide_id, wide) in patterns.iter().filter(|(_, wide)| wide.has_wildcard) {
                if !budget.spend(patterns.len()) {
                    break;
                }
                for (id, _) in
                    patterns.iter().filter(|(id, narrow)| id != wide_id && wide.covers(narrow, &budget))
                {
                    parts.items[id.0].wider.push(*wide_id);
                }
            }
        }
        parts
    }

    fn read(&mut self, statement: Statement<'p>, numbering: &mut Numbering<'p>) {
        let mut lists = Vec::new();
        let mut overhead = self.policy.size_of(statement.span()) + 1;
        for (slot, span, strings) in lists_of(statement) {
            let slot_id = *numbering.slots.entry(slot).or_insert_with(|| {
                self.slots.push(slot);
                SlotId(self.slots.len() - 1)
            });
            let mut ids = Vec::new();
            for (text, pattern) in strings {
                let size = self.policy.size_of(text.span()) + 1;
                overhead -= size;
                let name = if slot.content == Content::Actions {
                    text.to_ascii_lowercase()
                } else {
                    text.to_string()
                };
                ids.push(*numbering.items.entry((slot.content, name)).or_insert_with(|| {
                    let id = ItemId(self.items.len());
                    self.items.push(Item {
                        written: &self.policy.source()[text.span().range()],
                        size,
                        wider: Vec::new(),
                    });
                    numbering
                        .patterns
                        .entry(slot.content)
                        .or_default()
                        .extend(pattern.map(|pattern| (id, pattern)));
                    id
                }));
            }
            lists.push((slot_id, span, ids));
        }
        let is_everyone = |slot: SlotId| self.slot(slot).content == Content::Principals(None);
        self.originals.push(Original {
            statement,
            has_empty_list: lists.iter().any(|(slot, _, ids)| ids.is_empty() && !is_everyone(*slot)),
            lists,
            overhead,
            is_labelled: self.sids == Sids::Keep && statement.sid().is_some(),
        });
    }

    /// The statements as they are written.
    pub(super) fn drafts(&self) -> Vec<Draft> {
        let draft = |(origin, original): (usize, &Original<'_>)| Draft {
            origin,
            effect: original.statement.effect(),
            lists: original
                .lists
                .iter()
                .map(|(slot, _, ids)| (*slot, ids.iter().copied().collect()))
                .collect(),
        };
        self.originals.iter().enumerate().map(draft).collect()
    }

    pub(super) fn slot(&self, id: SlotId) -> Slot<'p> {
        self.slots[id.0]
    }

    pub(super) fn item(&self, id: ItemId) -> &Item<'p> {
        &self.items[id.0]
    }

    /// Whether some other item of `list` matches everything that `item` matches.
    pub(super) fn has_wider(&self, list: &Items, item: ItemId) -> bool {
        self.item(item).wider.iter().any(|wider| list.contains(wider))
    }

    pub(super) fn covers(&self, list: &Items, item: ItemId) -> bool {
        list.contains(&item) || self.has_wider(list, item)
    }

    pub(super) fn size_of_items<'i>(&self, items: impl IntoIterator<Item = &'i ItemId>) -> usize {
        items.into_iter().map(|&id| self.item(id).size).sum()
    }

    /// The size of the statement, with one comma.
    pub(super) fn size_of(&self, draft: &Draft) -> usize {
        self.originals[draft.origin].overhead + self.size_of_items(draft.lists.values().flatten())
    }

    /// The slot of the draft's actions, or of its resources.
    pub(super) fn slot_of(&self, draft: &Draft, axis: Axis) -> Option<SlotId> {
        draft.lists.keys().copied().find(|&id| Axis::of(self.slot(id).content) == Some(axis))
    }
}

/// The two lists whose combinations a statement applies to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Axis {
    Action,
    Resource,
}

impl Axis {
    pub(super) const BOTH: [Self; 2] = [Self::Action, Self::Resource];

    pub(super) fn of(content: Content<'_>) -> Option<Self> {
        match content {
            Content::Actions => Some(Self::Action),
            Content::Resources | Content::Agencies => Some(Self::Resource),
            _ => None,
        }
    }
}

fn lists_of(statement: Statement<'_>) -> Vec<ReadList<'_>> {
    fn slot<'p, T>(content: Content<'p>, scope: Scope<T>) -> Slot<'p> {
        Slot { content, is_additive: matches!(scope, Scope::Only(_)) }
    }
    let actions = statement.actions().listed();
    let patterns = actions.iter().map(|action| (action.text(), Some(Pattern::action(action.text()))));
    let mut lists = vec![(slot(Content::Actions, statement.actions()), actions.span(), patterns.collect())];

    let is_everything = |scope: &Scope<List<'_, Resource<'_>>>| matches!(scope, Scope::Only(list) if list.len() == 1 && list.at(0).text() == "*");
    if let Some(scope) = statement.resources().filter(|scope| !is_everything(scope)) {
        let resources = scope.listed();
        let has_agencies = resources.iter().any(|resource| resource.agency().is_some());
        let content = if has_agencies { Content::Agencies } else { Content::Resources };
        let patterns = resources.iter().map(|resource| (resource.text(), Some(Pattern::resource(resource))));
        lists.push((slot(content, scope), resources.span(), patterns.collect()));
    }
    if let Some(scope) = statement.principal() {
        if scope.listed().groups().is_none() {
            lists.push((slot(Content::Principals(None), scope), scope.listed().span(), Vec::new()));
        }
        for group in scope.listed().groups().into_iter().flatten() {
            let names = group.names().iter().map(|name| (name, None)).collect();
            lists.push((
                slot(Content::Principals(Some(group.principal_type())), scope),
                group.names().span(),
                names,
            ));
        }
    }
    for (clause, test) in statement.tests() {
        let content = Content::Values { operator: clause.name().as_str(), key: test.key().text().as_str() };
        let is_additive = are_values_alternatives(clause, test, statement.language());
        let values = test.values().iter().map(|value| (value.text(), None)).collect();
        lists.push((Slot { content, is_additive }, test.values().span(), values));
    }
    lists
}

/// Whether the test holds exactly if it holds for one of its values. For a key that may have several values, that is
/// certain only under `ForAnyValue:`.
fn are_values_alternatives(clause: Clause<'_>, test: KeyTest<'_>, language: Language) -> bool {
    let operator = clause.operator();
    let facts = match language {
        Language::Bucket => bucket::find_key(test.key().text().as_str()).map(bucket::Key::facts),
        _ => known_key(test.key().untagged().as_str()).map(|known| known.facts),
    };
    let has_one_value = operator.qualifier().is_none() && facts.is_some_and(|facts| !facts.multi_valued);
    // Nobody expects both `true` and `false` in one list.
    let is_yes_or_no = operator.base() == BaseOperator::Bool || operator.base().compares().is_none();
    !operator.base().is_negated()
        && !is_yes_or_no
        && (has_one_value || operator.qualifier() == Some(SetQualifier::ForAnyValue))
}
