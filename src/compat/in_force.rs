//! Replaced by [`Inquiry`](crate::questions::Inquiry).

use super::inventory::{NamedPolicy, Reading};
use crate::access::{Comparison, Refusal, Request};
use crate::diagnostic::Diagnostic;
use crate::model::Policy;
use crate::questions::{Answered, Combination, Expectation, Failure, requests_file};
use crate::sources::Place;
use crate::text::{Lang, Source};

/// Policies and their limits, prepared for many questions.
#[derive(Clone, Debug)]
#[deprecated(note = "use `hwpolicy::questions::Inquiry`")]
pub struct InForce<'a> {
    combination: Combination<'a>,
    readings: Vec<(Reading<'a>, usize)>,
    lang: Lang,
}

/// Why policies cannot be asked about.
#[derive(Clone, Debug)]
#[deprecated(note = "use `hwpolicy::questions::Blocker`")]
pub enum Obstacle<'a> {
    /// The policy has these mistakes, or was not read.
    Errors(&'a NamedPolicy<'a>, Vec<(Place<'a>, Diagnostic)>),
    /// The policies cannot be in force together.
    Refused(Refusal),
}

impl<'a> InForce<'a> {
    /// The policies of the first level add up, and each further level is a limit. Mistakes are written in `lang`.
    pub fn new(levels: &[Vec<&'a NamedPolicy<'a>>], lang: Lang) -> Result<Self, Obstacle<'a>> {
        let policies: Vec<Vec<&Policy>> =
            levels.iter().map(|level| level.iter().map(|named| &named.policy).collect()).collect();
        let combination = Combination::new(&policies, lang).map_err(|failure| match failure {
            Failure::Errors(member, mistakes) => {
                let named = levels[member.level][member.position];
                Obstacle::Errors(named, mistakes.iter().map(|mistake| named.mistake(mistake)).collect())
            }
            Failure::Refused(refusal) => Obstacle::Refused(refusal),
        })?;
        let readings = combination.members.iter().map(|member| {
            (Reading { policy: levels[member.level][member.position], variant: member.variant }, member.level)
        });
        Ok(Self { readings: readings.collect(), combination, lang })
    }

    /// Returns what citations count, each with its level.
    pub fn readings(&self) -> &[(Reading<'a>, usize)] {
        &self.readings
    }

    /// Returns whether a level has no Allow.
    pub fn only_denies(&self, level: usize) -> bool {
        self.combination.only_denies(level)
    }

    /// Returns whether a limit is evaluated as if full access were also granted.
    pub fn assumes_full_access(&self) -> bool {
        self.combination.assumes_full_access()
    }

    /// Returns whether any statement names a principal.
    pub fn names_principals(&self) -> bool {
        self.combination.names_principals()
    }

    /// Answers one request.
    pub fn answer(&self, request: Request, expectation: Option<Expectation>) -> Result<Answered, Refusal> {
        self.combination.answer(request, expectation)
    }

    /// Answers each request of a requests file, or else returns every mistake in that file.
    pub fn answer_all(&self, file: &Source<'_>) -> Result<Vec<Answered>, Vec<Diagnostic>> {
        requests_file::read(file, self.lang, |request, expectation| self.answer(request, expectation))
    }

    /// Compares these policies with `new`.
    pub fn compare(&self, new: &InForce<'_>) -> Comparison {
        self.combination.compare(&new.combination)
    }
}
