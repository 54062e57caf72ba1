//! Whether a change grants more, policy by policy. Who holds which policy is not known, so one never excuses
//! another.
//!
//! ```
//! use hwpolicy::hosts::{Document, Host, Inventory, Naming};
//! use hwpolicy::review::{Grants, review};
//! use hwpolicy::{Lang, Options, Source};
//!
//! let text = |action| format!(r#"{{"Version": "5.0", "Statement": [{{"Effect": "Allow", "Action": ["{action}"]}}]}}"#);
//! let texts = [text("ecs:*:get*"), text("ecs:*:*")];
//! let sources = texts.each_ref().map(|text| Source::from_bytes(text.as_bytes()));
//! let [old, new] = sources.each_ref().map(|source| {
//!     let mut side = Inventory::new();
//!     side.add_document("intern.json", &Document::new(source, Host::Json, Naming::Named, &Options::new()));
//!     side
//! });
//! let review = review(&old, &new, Lang::English);
//! assert_eq!(review.grants_more(), Grants::Yes);
//! assert_eq!(review.results[0].gains[0].actions, ["ecs:*:*"]);
//! ```

mod gravity;
mod judging;
mod other_access;
mod outcome;
mod pairing;
mod plan;

use std::cmp::Reverse;
use std::collections::HashMap;

pub use outcome::{Change, Gain, Grants, Outcome, Reason, Review, Side};
pub use plan::Plan;

use crate::hosts::Inventory;
use crate::messages::say;
use crate::text::Lang;

/// Pairs the policies of two sides by name, and judges each that has changed. Reasons and notes are in `lang`.
pub fn review<'a>(old: &'a Inventory<'a>, new: &'a Inventory<'a>, lang: Lang) -> Review<'a> {
    with_names(old, new, &HashMap::new(), lang)
}

/// `known_as` gives the address of a policy that attachments call by another name.
fn with_names<'a>(
    old: &'a Inventory<'a>,
    new: &'a Inventory<'a>,
    known_as: &HashMap<String, String>,
    lang: Lang,
) -> Review<'a> {
    let is_same =
        |old, new| judging::judge(Some(old), Some(new), lang).is_some_and(|it| it.changes_nothing());
    let pairs = pairing::pairs(old, new, is_same).into_iter();
    let results = pairs.filter_map(|(old, new)| judging::judge(old, new, lang)).collect();
    let mut review = Review { results, notes: dormant(old, new, lang) };
    other_access::review([old, new], known_as, lang, &mut review);
    review.sort();
    review
}

/// A policy without an instance grants nothing, but other variables may give it one.
fn dormant<'a>(old: &'a Inventory<'a>, new: &'a Inventory<'a>, lang: Lang) -> Vec<String> {
    let before: HashMap<&str, _> =
        old.switched_off().chain(old.policies()).map(|it| (pairing::block_of(it.name()), it)).collect();
    let pairs = new.switched_off().map(|it| (before.get(pairing::block_of(it.name())).copied(), it));
    let changed = pairs.filter(|(old, new)| old.is_none_or(|old| old.fingerprint() != new.fingerprint()));
    let note = |Outcome { name, .. }| {
        say!(
            lang,
            "{name} has no instance with these variables, and may grant more with others; give those with `--var-file`",
            "{name} 在当前的变量取值下没有实例，换用其他取值则可能扩大权限；可以用 `--var-file` 提供这些取值"
        )
    };
    changed
        .filter_map(|(old, new)| judging::judge(old, Some(new), lang))
        .filter(|it| it.grants_more != Grants::No)
        .map(note)
        .collect()
}

impl Review<'_> {
    /// Takes in the results and notes of `other`, and keeps the order.
    pub fn add(&mut self, mut other: Self) {
        other.notes.retain(|note| !self.notes.contains(note));
        self.notes.append(&mut other.notes);
        self.results.append(&mut other.results);
        self.sort();
    }

    fn sort(&mut self) {
        self.results.sort_by_cached_key(|it| {
            (
                Reverse(it.grants_more),
                it.gains.first().map(gravity::of),
                Reverse(it.grants_less),
                it.name.clone(),
            )
        });
    }
}
