//! Decides whether a change grants more access.
//!
//! A review fails closed. It answers [`Grants::No`] only if every edit either cannot affect access, or was compared
//! and grants nothing.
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
mod assessment;
mod holdings;
mod links;
mod merging;
mod organization;
mod pairing;
mod policies;
mod principals;
mod resources;
mod severity;

use account::Account;
pub use assessment::{
    Assessment, Change, Consequence, Grants, Judgment, LinkChange, NewAccess, Site, Uncertainty,
};
use merging::Merger;
use pairing::Pairing;

use crate::access::Doubt;
#[doc(hidden)]
pub use crate::compat::{Gain, Outcome, Plan, Reason, Review, review};
use crate::hosts::{ChangeNote, Config, Document, Project, load_change};
use crate::messages::say;
pub use crate::model::both::{Both, Side};
use crate::model::{Model, Resource};
use crate::sources::{SourceMap, with_slashes};
use crate::text::Lang;

/// Reviews the change from `old` to `new` in every deployment. Reasons and notes are written in `lang`.
///
/// A setting that weakens the review counts only if the configuration of `old` has it.
pub fn assess<'f>(old: &Project<'f>, new: &Project<'f>, lang: Lang) -> Assessment {
    let mut merger = Merger::new(lang);
    let (sources, notes) =
        load_change(old, new, &mut |pair| merger.add(compare(pair.models.as_ref(), lang), &pair));
    let mut assessment = Assessment { sources, ..merger.finish() };
    for ChangeNote::UnreadDocument(path) in notes {
        let file = with_slashes(&path);
        assessment.notes.push(say!(
        lang,
        "{file} has changed and holds a policy, but documents and programs are reviewed only if `--include` matches them",
        "{file} 有改动且包含策略，但文档和代码只有用 `--include` 指定后才会被审查"
    ));
    }
    assessment
}

/// Reviews a Terraform plan, which holds both sides. `name` is the name of the plan's file.
///
/// Returns `None` unless `plan` is the JSON of a plan that succeeded.
pub fn assess_plan(name: &str, plan: &Document<'_>, config: &Config<'_>, lang: Lang) -> Option<Assessment> {
    let models = plan.planned_models(name, config.system_policies())?;
    let mut sources = SourceMap::default();
    sources.add(name.as_ref(), plan.source());
    Some(Assessment { sources: Both::from_fn(|_| sources.clone()), ..compare(models.as_ref(), lang) })
}

/// Compares one account before and after a change. The result has no sources.
pub(crate) fn compare(models: Both<&Model>, lang: Lang) -> Assessment {
    let pairing = Pairing::new(models, &|old, new| policies::have_one_meaning(old, new));
    let accounts = Account::both(models, &pairing);
    let mut assessment =
        Assessment { results: policies::review(&accounts, &pairing, lang), ..Assessment::default() };
    assessment.results.extend(principals::review(&accounts, lang));
    resources::review(models, &pairing, lang, &mut assessment);
    for result in &mut assessment.results {
        doubt_if_unread_before(result, models.old, lang);
    }
    assessment.sort();
    assessment
}

/// Everything in a module seems new if the old side could not read that module.
fn doubt_if_unread_before(result: &mut Judgment, old: &Model, lang: Lang) {
    let Some(declaration) = result.declaration.as_ref().filter(|_| result.grants_more == Grants::Yes) else {
        return;
    };
    let is_around = |module: &&Resource| declaration.is_within(&module.declaration);
    let Some(module) = old.unread_modules().find(is_around).map(|module| &module.declaration) else { return };
    let text = say!(
        lang,
        "the old version of {module} was not read, so this access may not be new",
        "{module} 的旧版本未被读取，因此这项权限不一定是新增的"
    );
    result.make_unknown(Uncertainty::new(Doubt::RemoteModule, text, lang));
}
