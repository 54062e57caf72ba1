//! Joins the results of many deployments, so that each result is shown once.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::assessment::{Grants, Judgment};
use super::facts::{Benefit, Reason};
use crate::hosts::{Pair, Supposition};
use crate::sources::with_slashes;
use crate::symbolic::Identity;

/// All that a reviewer can see of a result.
#[derive(PartialEq, Eq, Hash)]
struct Outline {
    name: String,
    grants_more: Grants,
    gains: BTreeSet<Benefit>,
    reasons: Vec<Reason>,
    holders: Vec<String>,
}

#[derive(Default)]
pub(super) struct Merger {
    results: Vec<Judgment>,
    /// For each result, its meaning in each deployment.
    meanings: Vec<BTreeSet<Identity>>,
    by_outline: HashMap<Outline, usize>,
    /// The results of all instances of each block.
    by_block: HashMap<String, Vec<usize>>,
}

impl Merger {
    /// Adds the results of `pair`.
    pub(super) fn add(&mut self, results: Vec<Judgment>, pair: &Pair) {
        let deployments = &pair.models.new.deployments;
        for mut result in results {
            let meaning = Identity::of((deployments, result.meaning));
            result.var_file.clone_from(&pair.var_file);
            let occurrences = std::mem::take(&mut result.occurrences);
            let index = match &pair.supposition {
                None => Some(self.index_for(result)),
                Some(supposition) => self.add_hypothetical(result, supposition),
            };
            let Some(index) = index else { continue };
            self.meanings[index].insert(meaning);
            let merged = &mut self.results[index];
            merged.occurrences.extend(occurrences);
            // A file that is read by itself causes only its own results.
            if !deployments.is_empty() {
                merged.edited_files.extend(pair.edited_files.iter().map(|path| with_slashes(path)));
            }
            merged.deployments.extend(deployments.iter().cloned());
            if pair.var_file.is_none() && pair.supposition.is_none() {
                merged.var_file = None;
            }
        }
    }

    /// Adds `result` unless a reviewer could not tell it from an earlier one.
    fn index_for(&mut self, result: Judgment) -> usize {
        let outline = Outline {
            name: result.name.clone(),
            grants_more: result.grants_more,
            gains: gains_of(&result),
            reasons: result.reasons.clone(),
            holders: result.holders.clone(),
        };
        let next = self.results.len();
        let index = *self.by_outline.entry(outline).or_insert(next);
        if index == next {
            self.by_block.entry(block_of(&result)).or_default().push(index);
            self.results.push(result);
            self.meanings.push(BTreeSet::new());
        }
        index
    }

    /// Adds a result that occurs only if a pipeline does what is supposed.
    fn add_hypothetical(&mut self, mut result: Judgment, supposition: &Supposition) -> Option<usize> {
        let gains = gains_of(&result).into_iter().collect();
        let (reason, is_one_edit) = match supposition {
            _ if result.grants_more == Grants::No => return None,
            Supposition::Layered(file) => (Reason::Layered { file: file.clone(), gains }, false),
            Supposition::Overrides(overrides) => match overrides.that_affect(result.declaration.as_ref()) {
                [] => return None,
                variables => {
                    (Reason::Overridable { variables: variables.into(), gains }, overrides.is_one_edit)
                }
            },
        };
        if let Some(index) = self.result_that_covers(&result) {
            return Some(index);
        }
        let is_edit_used = is_one_edit && self.by_block.contains_key(&block_of(&result));
        if is_edit_used && result.grants_more == Grants::Unknown {
            return None;
        }
        result.reasons.clear();
        result.losses.clear();
        result.grants_less = Grants::No;
        result.make_unknown(reason);
        Some(self.index_for(result))
    }

    /// A failing result for the same block, unless `hypothetical` names some access that no such result shows.
    fn result_that_covers(&self, hypothetical: &Judgment) -> Option<usize> {
        let results = &self.results;
        let same_block = self.by_block.get(&block_of(hypothetical))?.iter().copied();
        let failing: Vec<usize> =
            same_block.filter(|&index| results[index].grants_more != Grants::No).collect();
        let is_shown =
            |name: &str| failing.iter().any(|&index| access_names(&results[index]).any(|own| own == name));
        let is_unknown = |name: &str| name.contains("${");
        if !access_names(hypothetical).all(|name| is_unknown(name) || is_shown(name)) {
            return None;
        }
        failing
            .iter()
            .copied()
            .find(|&index| results[index].name == hypothetical.name)
            .or(failing.first().copied())
    }

    pub(super) fn finish(mut self) -> Vec<Judgment> {
        for (result, meanings) in self.results.iter_mut().zip(self.meanings) {
            result.meaning = Identity::of(meanings);
            let mut seen = HashSet::new();
            result.deployments.retain(|name| seen.insert(name.clone()));
        }
        self.results
    }
}

fn gains_of(result: &Judgment) -> BTreeSet<Benefit> {
    if result.consequences.is_empty() {
        result.gains.iter().map(|gain| Benefit::Actions(gain.actions.clone())).collect()
    } else {
        result.consequences.iter().map(|consequence| consequence.benefit.clone()).collect()
    }
}

fn block_of(result: &Judgment) -> String {
    match &result.declaration {
        Some(declaration) => format!("{}{}", declaration.root, declaration.address.without_keys()),
        None => result.name.clone(),
    }
}

/// The actions that a result gains, and both ends of each link that it changes.
fn access_names(result: &Judgment) -> impl Iterator<Item = &str> {
    let actions = result.gains.iter().flat_map(|gain| &gain.actions);
    let link_ends =
        result.links.iter().flat_map(|link| link.policy.iter().chain(&link.group).chain([&link.holder]));
    actions.chain(link_ends).map(String::as_str)
}
