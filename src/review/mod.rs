//! Decides whether a change grants more access.
//!
//! A review fails closed. Each changed file gets an entry in the [ledger](Assessment::ledger), and the
//! [verdict](Assessment::verdict) is [`Grants::No`] only if each entry has a reason to pass.
//!
//! ```
//! use std::collections::BTreeMap;
//!
//! use hwpolicy::Lang;
//! use hwpolicy::hosts::{Config, Project};
//! use hwpolicy::review::{Grants, assess};
//!
//! let policy = |action| format!(r#"{{"Version": "5.0", "Statement": [{{"Effect": "Allow", "Action": ["{action}"]}}]}}"#);
//! let old = BTreeMap::from([("intern.json".into(), policy("ecs:*:get*"))]);
//! let new = BTreeMap::from([("intern.json".into(), policy("ecs:*:*"))]);
//! let assessment = assess(&Project::new(&old, Config::default()), &Project::new(&new, Config::default()), Lang::English);
//! assert_eq!(assessment.grants_more(), Grants::Yes);
//! assert_eq!(assessment.results[0].gains[0].actions, ["ecs:*:*"]);
//! ```

mod account;
mod approval;
mod assessment;
mod facts;
mod grant;
mod holdings;
mod ledger;
mod links;
mod merging;
mod organization;
mod outside;
mod pairing;
mod policies;
mod principals;
mod resources;
mod severity;
mod wording;
mod workloads;

use std::collections::BTreeSet;

use account::Account;
pub use assessment::{
    Assessment, Change, Consequence, Grants, Judgment, LinkChange, NewAccess, Site, Uncertainty,
};
use facts::Note;
pub use grant::Grant;
use merging::Merger;
use pairing::Pairing;

#[doc(hidden)]
#[allow(deprecated)]
pub use crate::compat::{Gain, Outcome, Plan, Reason, Review, review};
use crate::hosts::{Config, Document, FileReason, Project, load_change};

pub use crate::model::Terms;
pub use crate::model::both::{Both, Side};
use crate::model::{Model, Resource};
use crate::sources::{SourceMap, with_slashes};
use crate::text::Lang;

/// Reviews the change from `old` to `new` in every deployment. Reasons and notes are written in `lang`.
///
/// A setting that weakens the review counts only if the configuration of `old` has it.
pub fn assess<'f>(old: &Project<'f>, new: &Project<'f>, lang: Lang) -> Assessment {
    let mut merger = Merger::default();
    let mut notes = Vec::new();
    let (sources, files) =
        load_change(old, new, &mut |pair| merger.add(judge(pair.models.as_ref(), &mut notes), &pair));
    let mut results = merger.finish();
    outside::doubt_if_denied_elsewhere(&mut results, new);
    let files = files.into_iter().map(|(path, reason)| (with_slashes(&path), reason)).collect();
    Assessment { sources, files, ..in_words(results, &notes, lang) }
}

/// Reviews a Terraform plan, which holds both sides. `name` is the name of the plan's file.
///
/// Returns `None` unless `plan` is the JSON of a plan that succeeded.
pub fn assess_plan(name: &str, plan: &Document<'_>, config: &Config<'_>, lang: Lang) -> Option<Assessment> {
    let models = plan.planned_models(name, config.system_policies())?;
    let mut sources = SourceMap::default();
    sources.add(name.as_ref(), plan.source());
    Some(Assessment {
        sources: Both::from_fn(|_| sources.clone()),
        files: [(with_slashes(name.as_ref()), FileReason::Compared)].into(),
        ..compare(models.as_ref(), lang)
    })
}

/// Compares one account before and after a change. The result has no sources.
pub(crate) fn compare(models: Both<&Model>, lang: Lang) -> Assessment {
    let mut notes = Vec::new();
    let results = judge(models, &mut notes);
    in_words(results, &notes, lang)
}

fn judge(models: Both<&Model>, notes: &mut Vec<Note>) -> Vec<Judgment> {
    let pairing = Pairing::new(models, &|old, new| policies::have_one_meaning(old, new));
    let accounts = Account::both(models, &pairing);
    let mut results = policies::review(&accounts, &pairing);
    results.extend(principals::review(&accounts));
    for mut result in resources::review(models, &pairing, notes) {
        workloads::add_gains(&mut result, &accounts);
        results.push(result);
    }
    notes.extend(models.iter().flat_map(|model| &model.export).cloned().map(Note::Export));
    let unread_modules: Vec<&Resource> = models.old.unread_modules().collect();
    for result in &mut results {
        doubt_if_unread_before(result, &unread_modules);
        doubt_if_exported_in_part(result, models);
        let occurrence = result.take_occurrence(models[result.change.side()]);
        result.occurrences.push(occurrence);
    }
    assessment::sort(&mut results);
    results
}

fn in_words(mut results: Vec<Judgment>, notes: &[Note], lang: Lang) -> Assessment {
    assessment::sort(&mut results);
    for result in &mut results {
        result.word(lang);
    }
    let mut seen = std::collections::HashSet::new();
    let notes = notes.iter().filter(|note| seen.insert(*note)).flat_map(|note| note.in_words(lang)).collect();
    Assessment { results, notes, ..Assessment::default() }
}

/// Whatever one export has in a part that the other lacks seems added or removed.
fn doubt_if_exported_in_part(result: &mut Judgment, models: Both<&Model>) {
    if result.grants_more != Grants::Yes || !models.iter().any(|model| model.is_exported()) {
        return;
    }
    let gaps = models
        .map(|model| model.unread_modules().map(|gap| gap.declaration.to_string()).collect::<BTreeSet<_>>());
    if let Some(part) = gaps.old.symmetric_difference(&gaps.new).next() {
        result.make_unknown(facts::Reason::UnreadBefore(part.clone()));
    }
}

/// Everything in a module seems new if the old side could not read that module.
fn doubt_if_unread_before(result: &mut Judgment, unread_modules: &[&Resource]) {
    let Some(declaration) = result.declaration.as_ref().filter(|_| result.grants_more == Grants::Yes) else {
        return;
    };
    if let Some(module) = unread_modules.iter().find(|module| declaration.is_within(&module.declaration)) {
        result.make_unknown(facts::Reason::UnreadBefore(module.declaration.to_string()));
    }
}
