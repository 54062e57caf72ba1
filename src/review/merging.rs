//! Joins the results of many deployments, so that each result is shown once.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::assessment::{Assessment, Grants, Judgment, Uncertainty};
use crate::access::Doubt;
use crate::hosts::Pair;
use crate::messages::say;
use crate::symbolic::Identity;
use crate::text::Lang;

pub(super) struct Merger {
    assessment: Assessment,
    /// For each result, its meaning in each deployment.
    meanings: Vec<BTreeSet<Identity>>,
    by_outline: HashMap<Identity, usize>,
    by_name: HashMap<String, Vec<usize>>,
    notes: HashSet<String>,
    lang: Lang,
}

impl Merger {
    pub(super) fn new(lang: Lang) -> Self {
        Self {
            assessment: Assessment::default(),
            meanings: Vec::new(),
            by_outline: HashMap::new(),
            by_name: HashMap::new(),
            notes: HashSet::new(),
            lang,
        }
    }

    /// Adds the review of `pair`.
    pub(super) fn add(&mut self, review: Assessment, pair: &Pair) {
        let deployments = &pair.models[1].deployments;
        for mut result in review.results {
            let meaning = Identity::of((deployments, result.meaning));
            result.var_file.clone_from(&pair.var_file);
            let index = if pair.overridden.is_empty() {
                Some(self.index_for(result))
            } else {
                self.add_hypothetical(result, &pair.overridden)
            };
            let Some(index) = index else { continue };
            self.meanings[index].insert(meaning);
            let merged = &mut self.assessment.results[index];
            merged.deployments.extend(deployments.iter().cloned());
            if pair.var_file.is_none() && pair.overridden.is_empty() {
                merged.var_file = None;
            }
        }
        self.assessment.notes.extend(review.notes.into_iter().filter(|note| self.notes.insert(note.clone())));
    }

    /// Adds `result` unless a reviewer could not tell it from an earlier one.
    fn index_for(&mut self, result: Judgment) -> usize {
        let reasons: Vec<&str> = result.why.iter().map(|reason| &*reason.text).collect();
        let outline = Identity::of((
            &result.name,
            result.grants_more.name(),
            gains_of(&result),
            reasons,
            &result.holders,
        ));
        let next = self.assessment.results.len();
        let index = *self.by_outline.entry(outline).or_insert(next);
        if index == next {
            self.by_name.entry(result.name.clone()).or_default().push(index);
            self.assessment.results.push(result);
            self.meanings.push(BTreeSet::new());
        }
        index
    }

    /// Adds a result that occurs only if a pipeline overrides the defaults of `variables`.
    fn add_hypothetical(&mut self, mut result: Judgment, variables: &[String]) -> Option<usize> {
        if result.grants_more == Grants::No {
            return None;
        }
        let gains = gains_of(&result);
        let mut same_name = self.by_name.get(&result.name).into_iter().flatten().copied();
        let covers = |index: &usize| {
            let known = &self.assessment.results[*index];
            known.grants_more != Grants::No && gains.is_subset(&gains_of(known))
        };
        if let Some(index) = same_name.find(covers) {
            return Some(index);
        }
        let lang = self.lang;
        let variables =
            variables.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(lang.pick(", ", "、"));
        let mut text = say!(
            lang,
            "no deployment uses this edit, but it may grant more if a pipeline overrides the default value of {variables}",
            "没有任何部署用到这处改动，但如果流水线覆盖了 {variables} 的默认值，它可能扩大权限"
        );
        if !gains.is_empty() {
            let gains = gains.into_iter().take(5).collect::<Vec<_>>().join(lang.pick("; ", "；"));
            text = say!(lang, "{text}: {gains}", "{text}：{gains}");
        }
        result.why.clear();
        result.make_unknown(Uncertainty::new(Doubt::Overridable, text, lang));
        Some(self.index_for(result))
    }

    pub(super) fn finish(mut self) -> Assessment {
        for (result, meanings) in self.assessment.results.iter_mut().zip(self.meanings) {
            result.meaning = Identity::of(meanings);
            let mut seen = HashSet::new();
            result.deployments.retain(|name| seen.insert(name.clone()));
        }
        self.assessment.sort();
        self.assessment
    }
}

fn gains_of(result: &Judgment) -> BTreeSet<String> {
    if result.consequences.is_empty() {
        result.gains.iter().map(|gain| gain.actions.join(", ")).collect()
    } else {
        result.consequences.iter().map(|consequence| consequence.gain.clone()).collect()
    }
}
