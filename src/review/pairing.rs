//! Decides which object of the old side is which object of the new side.
//!
//! Policies are paired by `moved` blocks, then by address, then by their name in the cloud, and last by content.

use std::collections::{HashMap, VecDeque};
use std::hash::Hash;

use crate::model::{Both, Declaration, Model, Policy, PolicyId, Provenance, Side};
use crate::symbolic::Identity;
use crate::text::{Address, InstanceKey};

/// How many removed and added policies are compared with each other, to find one that was rewritten as it moved.
const MOST_TRIALS: usize = 256;

pub(super) struct Pairing<'m> {
    /// The old and new version of every policy that is in effect on some side.
    pub(super) policies: Vec<Both<Option<PolicyId>>>,
    /// The `moved` blocks of the new side, by their source without instance keys.
    moves: HashMap<Address, Vec<&'m (Declaration, Declaration)>>,
    abandoned: &'m [Declaration],
}

/// The objects of both sides that have no partner yet, and the pairs that were found.
pub(super) struct Matcher<T> {
    unpaired: Both<Vec<T>>,
    pairs: Vec<Both<Option<T>>>,
}

impl<T: Copy> Matcher<T> {
    pub(super) fn new(unpaired: Both<Vec<T>>) -> Self {
        Self { unpaired, pairs: Vec::new() }
    }

    /// Pairs objects that have the same key, in their order.
    pub(super) fn pair_by<K: Hash + Eq>(&mut self, key: impl Fn(Side, T) -> Option<K>) {
        if self.unpaired.iter().any(Vec::is_empty) {
            return;
        }
        let Both { old: olds, new: news } = std::mem::take(&mut self.unpaired);
        let mut waiting: HashMap<K, VecDeque<usize>> = HashMap::new();
        for (index, &old) in olds.iter().enumerate() {
            if let Some(key) = key(Side::Old, old) {
                waiting.entry(key).or_default().push_back(index);
            }
        }
        let mut olds: Vec<Option<T>> = olds.into_iter().map(Some).collect();
        for new in news {
            match key(Side::New, new).and_then(|key| waiting.get_mut(&key)?.pop_front()) {
                Some(index) => self.pairs.push(Both { old: olds[index].take(), new: Some(new) }),
                None => self.unpaired.new.push(new),
            }
        }
        self.unpaired.old = olds.into_iter().flatten().collect();
    }

    fn pair_by_trial(&mut self, is_same: impl Fn(T, T) -> bool) {
        let Both { old: olds, new: news } = &mut self.unpaired;
        if olds.len() * news.len() > MOST_TRIALS {
            return;
        }
        olds.retain(|&old| {
            let Some(index) = news.iter().position(|&new| is_same(old, new)) else { return true };
            self.pairs.push(Both { old: Some(old), new: Some(news.remove(index)) });
            false
        });
    }

    pub(super) fn finish(mut self) -> Vec<Both<Option<T>>> {
        let Both { old: olds, new: news } = self.unpaired;
        self.pairs.extend(olds.into_iter().map(|old| Both { old: Some(old), new: None }));
        self.pairs.extend(news.into_iter().map(|new| Both { old: None, new: Some(new) }));
        self.pairs
    }
}

impl<'m> Pairing<'m> {
    pub(super) fn new(models: Both<&'m Model>, have_one_meaning: &dyn Fn(&Policy, &Policy) -> bool) -> Self {
        let mut pairing =
            Self { policies: Vec::new(), moves: HashMap::new(), abandoned: &models.new.abandoned };
        for moved in &models.new.moves {
            pairing.moves.entry(moved.0.address.without_keys()).or_default().push(moved);
        }
        pairing.policies = pairing.pair_policies(models, have_one_meaning);
        pairing
    }

    fn pair_policies(
        &self,
        models: Both<&Model>,
        have_one_meaning: &dyn Fn(&Policy, &Policy) -> bool,
    ) -> Vec<Both<Option<PolicyId>>> {
        let is_reviewed = |policy: &Policy| {
            matches!(policy.provenance, Provenance::Written | Provenance::Acl)
                && policy.is_effective()
                && policy.is_selected
        };
        let mut matcher = Matcher::new(
            models.map(|model| model.policy_ids().filter(|&id| is_reviewed(model.policy(id))).collect()),
        );
        let policy = |side: Side, id: PolicyId| models[side].policy(id);
        let owner = |policy: &Policy| {
            let provider = policy.declaration.as_ref().map(|declaration| declaration.provider.clone());
            (provider.unwrap_or_default(), policy.saved_id)
        };
        let place = |side: Side, policy: &Policy| match &policy.declaration {
            Some(declaration) => Identity::of((self.key_of(side, declaration), policy.argument)),
            None if policy.saved_id.is_some() => {
                Identity::of((policy.name.rsplit_once(':').map(|(file, _)| file), policy.saved_id))
            }
            None => Identity::of(without_number(&policy.name)),
        };

        // Several policies in one place are numbered, and inserting one shifts the numbers of the rest.
        matcher.pair_by(|side, id| Some((place(side, policy(side, id)), policy(side, id).fingerprint())));
        matcher.pair_by(|side, id| Some(place(side, policy(side, id))));
        matcher.pair_by(|side, id| policy(side, id).cloud_key);
        matcher.pair_by(|side, id| Some((owner(policy(side, id)), policy(side, id).fingerprint())));
        matcher.pair_by_trial(|old, new| {
            let old = policy(Side::Old, old);
            let new = policy(Side::New, new);
            owner(old) == owner(new) && have_one_meaning(old, new)
        });
        matcher.finish()
    }

    /// Equal for the old and new declaration of one Terraform object.
    pub(super) fn key_of(&self, side: Side, declaration: &Declaration) -> Declaration {
        let mut key = declaration.clone();
        // Each move applies at most once, even if the blocks form a cycle.
        let mut applied = Vec::new();
        while let Some((moved, address)) = self.next_move(&key, &applied).filter(|_| side == Side::Old) {
            applied.push(moved);
            key.address = address;
        }
        // Terraform keeps the object when `count` is added to its block.
        if *key.address.key() == InstanceKey::Index(0) {
            key.address = key.address.with_key(InstanceKey::None);
        }
        key
    }

    fn next_move(
        &self,
        object: &Declaration,
        applied: &[&(Declaration, Declaration)],
    ) -> Option<(&'m (Declaration, Declaration), Address)> {
        let mut outer = object.address.without_keys();
        while !self.moves.is_empty() && outer != Address::default() {
            for &moved in self
                .moves
                .get(&outer)
                .into_iter()
                .flatten()
                .filter(|moved| !applied.contains(moved) && object.is_within(&moved.0))
            {
                if let Some(address) = object.address.moved(&moved.0.address, &moved.1.address) {
                    return Some((moved, address));
                }
            }
            outer = outer.parent();
        }
        None
    }

    /// Whether the new side no longer declares the object but leaves it as it is.
    pub(super) fn is_abandoned(&self, declaration: Option<&Declaration>) -> bool {
        declaration.is_some_and(|declaration| self.abandoned.iter().any(|outer| declaration.is_within(outer)))
    }
}

fn without_number(name: &str) -> &str {
    let numbered = name.strip_suffix(']').and_then(|name| name.rsplit_once('['));
    numbered.filter(|(_, number)| number.parse::<usize>().is_ok()).map_or(name, |(stem, _)| stem)
}
