//! Replaced by [`assess`](crate::review::assess) and [`assess_plan`](crate::review::assess_plan).

#![allow(missing_docs, reason = "the fields are documented on the types that replace these")]

use std::cmp::Reverse;

use super::inventory::{Inventory, Reading};
use crate::access::{Doubt, Example};
use crate::diagnostic::Diagnostic;
use crate::hosts::Document;
use crate::messages::say;
use crate::model::{Both, SystemPolicies};
use crate::review::{Change, Grants, Judgment, NewAccess, Side, Uncertainty, compare};
use crate::sources::Place;
use crate::text::Lang;

/// See [`Assessment`](crate::review::Assessment).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[deprecated(note = "use `hwpolicy::review::Assessment`")]
pub struct Review<'a> {
    pub results: Vec<Outcome<'a>>,
    pub notes: Vec<String>,
}

/// See [`Judgment`].
#[derive(Clone, Debug)]
#[non_exhaustive]
#[deprecated(note = "use `hwpolicy::review::Judgment`")]
pub struct Outcome<'a> {
    pub name: String,
    pub origin: Option<String>,
    pub place: Place<'a>,
    pub change: Change,
    pub grants_more: Grants,
    pub grants_less: Grants,
    pub why: Vec<Reason<'a>>,
    pub gains: Vec<Gain<'a>>,
    pub losses: Vec<Gain<'a>>,
    pub is_sensitive: bool,
    pub is_attachment: bool,
}

/// See [`Uncertainty`].
#[derive(Clone, Debug)]
#[non_exhaustive]
#[deprecated(note = "use `hwpolicy::review::Uncertainty`")]
pub struct Reason<'a> {
    pub doubt: Doubt,
    pub text: String,
    pub mistake: Option<(Side, Place<'a>, Diagnostic)>,
}

/// See [`NewAccess`].
#[derive(Clone, Debug)]
#[non_exhaustive]
#[deprecated(note = "use `hwpolicy::review::NewAccess`")]
pub struct Gain<'a> {
    pub actions: Vec<String>,
    pub is_negated: bool,
    pub is_lifted: bool,
    pub side: Side,
    pub place: Place<'a>,
    pub example: Example,
    /// What the citations of `example` refer to.
    pub readings: [Reading<'a>; 2],
}

/// What a Terraform plan has before it is applied, and what it will have afterwards.
#[derive(Clone, Debug)]
#[deprecated(note = "use `hwpolicy::review::assess_plan`")]
pub struct Plan<'a> {
    sides: Both<Inventory<'a>>,
}

/// Reviews the change from `old` to `new`. Reasons and notes are written in `lang`.
#[deprecated(note = "use `hwpolicy::review::assess`")]
pub fn review<'a>(old: &'a Inventory<'a>, new: &'a Inventory<'a>, lang: Lang) -> Review<'a> {
    let assessment = compare(Both { old: &old.model, new: &new.model }, lang);
    let mut review = Review {
        results: assessment.results.into_iter().map(|result| outcome(result, Both { old, new })).collect(),
        notes: assessment.notes,
    };
    let before = old.switched_off();
    let mut changed: Vec<_> = new
        .switched_off()
        .into_iter()
        .filter(|(name, policy)| before.get(name).is_none_or(|old| old.fingerprint() != policy.fingerprint()))
        .collect();
    changed.sort_by_key(|(name, _)| *name);
    for (name, _) in changed {
        review.notes.push(say!(
            lang,
            "{name} has no instance with these variables, and may grant more with others",
            "{name} 在当前的变量取值下没有实例，换用其他取值则可能扩大权限"
        ));
    }
    review
}

fn outcome<'a>(result: Judgment, sides: Both<&'a Inventory<'a>>) -> Outcome<'a> {
    let gain = |gain: NewAccess| {
        let reading = |side: Side| {
            let policy = &sides[side].named[result.policies[side]?.0];
            Some(Reading { policy, variant: policy.policy.distinct_variants().nth(gain.variants[side])? })
        };
        let either = reading(Side::New).or(reading(Side::Old))?;
        Some(Gain {
            readings: Side::BOTH.map(|side| reading(side).unwrap_or(either)),
            place: sides[gain.site.side].place(gain.site.location),
            side: gain.site.side,
            actions: gain.actions,
            is_negated: gain.is_negated,
            is_lifted: gain.is_lifted,
            example: gain.example,
        })
    };
    let reason = |reason: Uncertainty| {
        let mistake = reason.site.zip(reason.mistake).map(|(site, mistake)| {
            let (place, diagnostic) = sides[site.side].mistake(&mistake);
            (site.side, place, diagnostic)
        });
        Reason { doubt: reason.doubt, text: reason.text, mistake }
    };
    Outcome {
        place: sides[result.site.side].place(result.site.location),
        name: result.name,
        origin: result.origin,
        change: result.change,
        grants_more: result.grants_more,
        grants_less: result.grants_less,
        why: result.why.into_iter().map(reason).collect(),
        gains: result.gains.into_iter().filter_map(gain).collect(),
        losses: result.losses.into_iter().filter_map(gain).collect(),
        is_sensitive: result.is_sensitive,
        is_attachment: result.is_attachment,
    }
}

impl Review<'_> {
    /// Returns the worst answer of any result.
    pub fn grants_more(&self) -> Grants {
        self.results.iter().map(|result| result.grants_more).max().unwrap_or(Grants::No)
    }

    /// Adds the results and notes of `other`, and keeps the worst results first.
    pub fn add(&mut self, mut other: Self) {
        other.notes.retain(|note| !self.notes.contains(note));
        self.notes.append(&mut other.notes);
        self.results.append(&mut other.results);
        self.results.sort_by_key(|result| Reverse(result.grants_more));
    }
}

impl Outcome<'_> {
    /// Returns the side that `place` is on.
    pub fn side(&self) -> Side {
        self.change.side()
    }
}

impl<'a> Plan<'a> {
    /// Returns `None` unless `document`, which is the file called `file`, is the JSON of a plan that succeeded.
    pub fn of(file: &str, document: &Document<'a>) -> Option<Self> {
        let sides = document.planned_models(file, &SystemPolicies::default())?.map(|model| {
            let mut side = Inventory::new();
            side.add_file(file, document.source(), model);
            side
        });
        Some(Self { sides })
    }

    /// Reviews the plan.
    pub fn review(&self, lang: Lang) -> Review<'_> {
        review(&self.sides.old, &self.sides.new, lang)
    }
}
