//! A statement that is ready to be asked about requests.

use std::borrow::Cow;

use super::condition::Test;
use super::names::{Family, Names, Part};
use super::reading::Judge;
use crate::access::matching::Context;
use crate::access::matching::Glob;
use crate::ast::{Effect, Scope, Statement};
use crate::text::Span;
use crate::vocabulary::bucket::Format;

/// A request, in the normal forms of one [`Family`].
pub(in crate::access) struct Facts<'r> {
    /// By [`Part`].
    pub(in crate::access) names: [Option<Cow<'r, str>>; 3],
    pub(in crate::access) context: &'r Context,
    services: u64,
}

impl<'r> Facts<'r> {
    #[inline]
    pub(in crate::access) fn new(names: [Option<Cow<'r, str>>; 3], context: &'r Context) -> Self {
        let action = names[Part::Action as usize].as_deref().unwrap_or_default();
        Self { services: service_bit(action.chars()), names, context }
    }
}

/// One bit for how an action starts, or all bits if that is not known.
#[inline]
fn service_bit(mut start: impl Iterator<Item = char>) -> u64 {
    let mut next = || Some(u64::from(start.next().filter(char::is_ascii)?.to_ascii_lowercase()));
    let mut hash = || Some((next()? << 16 | next()? << 8 | next()?).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    hash().map_or(u64::MAX, |hash| 1 << (hash >> 58))
}

#[derive(Clone, Debug)]
pub(in crate::access) struct Rule {
    pub(in crate::access) effect: Effect,
    /// By [`Part`].
    pub(in crate::access) names: [Names; 3],
    pub(in crate::access) tests: Vec<Test>,
    /// The bits of its actions, which rule out most requests at once.
    pub(in crate::access) services: u64,
    /// Where each of `names` is written.
    pub(in crate::access) name_spans: [Span; 3],
    /// The key of each of `tests` as written, and where the test is.
    pub(in crate::access) written_tests: Vec<(String, Span)>,
}

impl Rule {
    /// `format` is that of a bucket policy.
    pub(in crate::access) fn new(statement: Statement<'_>, format: Option<Format>) -> Self {
        let family = if format.is_some() { Family::Bucket } else { Family::Iam };
        let (actions, resources, principal) =
            (statement.actions(), statement.resources(), statement.principal());
        let names = [
            Names::actions(actions, family),
            resources.map_or(Names::EVERYTHING, Names::resources),
            principal.map_or(Names::EVERYTHING, |principal| Names::principals(principal, family)),
        ];
        let spans = [
            Some(actions.listed().span()),
            resources.map(|scope| scope.listed().span()),
            principal.map(|scope| scope.listed().span()),
        ];
        let bit = |glob: &Glob| service_bit(glob.units.iter().map_while(|unit| Some(unit.characters()?[0])));
        let services = match actions {
            Scope::Only(_) if !names[0].has_all => names[0].globs.iter().fold(0, |all, glob| all | bit(glob)),
            _ => u64::MAX,
        };
        let (tests, written_tests) = statement
            .tests()
            .map(|(clause, test)| {
                let key = test.key().text();
                (Test::new(clause, test, format), (key.as_str().into(), key.span().to(test.values().span())))
            })
            .unzip();
        Self {
            effect: statement.effect(),
            names,
            tests,
            services,
            name_spans: spans.map(Option::unwrap_or_default),
            written_tests,
        }
    }

    #[inline]
    pub(in crate::access) fn applies(&self, facts: &Facts<'_>, judge: &Judge) -> bool {
        self.services & facts.services != 0
            && Part::ALL.into_iter().all(|part| self.takes(part, facts, judge))
            && self.tests.iter().all(|test| test.holds(facts.context.get(&test.key), facts.context, judge))
    }

    #[inline]
    pub(in crate::access) fn takes(&self, part: Part, facts: &Facts<'_>, judge: &Judge) -> bool {
        self.names[part as usize].take(facts.names[part as usize].as_deref(), facts.context, judge)
    }

    /// Each key that it tests or has as a variable, in its normal form and as written.
    pub(in crate::access) fn keys(&self) -> impl Iterator<Item = (&str, &str)> {
        let tested =
            self.tests.iter().zip(&self.written_tests).map(|(test, (written, _))| (&*test.key, &**written));
        tested
            .chain(self.templates().flat_map(|glob| &glob.slots).map(|slot| (&*slot.key, &*slot.written_key)))
    }

    /// Its resources and values that have variables.
    pub(in crate::access) fn templates(&self) -> impl Iterator<Item = &Glob> {
        let resources =
            self.names[Part::Resource as usize].globs.iter().filter(|glob| !glob.slots.is_empty());
        resources.chain(self.tests.iter().flat_map(Test::templates))
    }
}
