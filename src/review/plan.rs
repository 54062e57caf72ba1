//! A Terraform plan, which holds both sides.

use std::collections::HashMap;

use super::outcome::{Change, Outcome, Reason, Review};
use crate::access::Doubt;
use crate::hosts::{Document, Home, Inventory, Place};
use crate::text::Lang;

/// What a Terraform plan has before, and what it will have after.
#[derive(Clone, Debug)]
pub struct Plan<'a> {
    sides: [Inventory<'a>; 2],
    deferred: Vec<(String, Place<'a>)>,
    known_as: HashMap<String, String>,
}

impl<'a> Plan<'a> {
    /// `None` unless `document`, which is the file called `file`, is the JSON of a plan that succeeded.
    pub fn of(file: &str, document: &Document<'a>) -> Option<Self> {
        let (found, home) = (document.sides()?, Home::File(file.into(), document.source()));
        let sides = [found.before, found.after].map(|found| {
            let mut side = Inventory::new();
            side.add(found, home.clone(), &|_| document.options().clone(), false);
            side
        });
        let deferred =
            found.deferred.into_iter().map(|(address, span)| (address, home.place(span))).collect();
        Some(Self { sides, deferred, known_as: found.known_as })
    }

    /// As [`review`](super::review()) does.
    pub fn review(&self, lang: Lang) -> Review<'_> {
        let mut review = super::with_names(&self.sides[0], &self.sides[1], &self.known_as, lang);
        review.results.extend(self.deferred.iter().map(|(address, place)| Outcome {
            why: vec![Reason::new(Doubt::Deferred, Doubt::Deferred.in_lang(lang))],
            ..Outcome::new(address, place.clone(), Change::Changed)
        }));
        review.sort();
        review
    }
}
