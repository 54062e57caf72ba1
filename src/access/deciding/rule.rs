//! A statement in the form that the evaluator uses.

use std::borrow::Cow;

use super::bounds::Bound;
use super::condition::Test;
use super::names::{Family, Names, Part};
use super::open_rules::Judge;
use crate::access::matching::{Context, Glob};
use crate::ast::{Effect, Statement};
use crate::diagnostic::Doubt;
use crate::symbolic::Identity;
use crate::text::Span;
use crate::vocabulary::bucket::Format;

/// A request, in the normal forms of one [`Family`].
pub(in crate::access) struct Facts<'r> {
    /// Indexed by [`Part`].
    pub(in crate::access) names: [Option<Cow<'r, str>>; 3],
    pub(in crate::access) context: &'r Context,
    services: u64,
    /// Whether each hole is replaced by its example text. Otherwise a hole may have any value.
    pub(in crate::access) fills_holes: bool,
}

impl<'r> Facts<'r> {
    #[inline]
    pub(in crate::access) fn new(names: [Option<Cow<'r, str>>; 3], context: &'r Context) -> Self {
        let action = names[Part::Action as usize].as_deref().unwrap_or_default();
        Self { services: service_bit(action.chars()), names, context, fills_holes: false }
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
    /// Indexed by [`Part`].
    pub(in crate::access) names: [Names; 3],
    pub(in crate::access) tests: Vec<Test>,
    /// The service bits of the rule's actions, which rule out most requests quickly.
    pub(in crate::access) services: u64,
    /// Where each of `names` is written.
    pub(in crate::access) name_spans: [Span; 3],
    /// The key of each of `tests` as written, and where the test is.
    pub(in crate::access) written_tests: Vec<(String, Span)>,
    /// The actions as written: first one for each glob, and then each lone `*`.
    pub(in crate::access) written_actions: Vec<(String, Span)>,
    pub(in crate::access) has_holes: bool,
}

impl Rule {
    /// `format` is the format of a bucket policy.
    pub(in crate::access) fn new(statement: Statement<'_>, format: Option<Format>) -> Self {
        let family = if format.is_some() { Family::Bucket } else { Family::Iam };
        let actions = statement.actions();
        let resources = statement.resources();
        let principal = statement.principal();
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
        let services = Self::services_of(&names[Part::Action as usize]);
        let (tests, written_tests) = statement
            .tests()
            .map(|(clause, test)| {
                let key = test.key().text();
                (Test::new(clause, test, format), (key.as_str().into(), key.span().to(test.values().span())))
            })
            .unzip();
        let mut written_actions: Vec<(String, Span)> = actions
            .listed()
            .iter()
            .map(|action| (action.text().as_str().into(), action.text().span()))
            .collect();
        written_actions
            .sort_by_key(|(text, _)| family.normal(Part::Action, text).is_some_and(|name| name == "*"));
        Self {
            written_actions,
            has_holes: false,
            effect: statement.effect(),
            names,
            tests,
            services,
            name_spans: spans.map(Option::unwrap_or_default),
            written_tests,
        }
    }

    pub(super) fn services_of(actions: &Names) -> u64 {
        let bit = |glob: &Glob| service_bit(glob.units.iter().map_while(|unit| Some(unit.characters()?[0])));
        if actions.is_negated || actions.has_all {
            u64::MAX
        } else {
            actions.globs.iter().fold(0, |all, glob| all | bit(glob))
        }
    }

    pub(in crate::access) fn of_anything(effect: Effect) -> Self {
        let (tests, name_spans, written_tests, written_actions) = Default::default();
        let names = [Names::EVERYTHING; 3];
        Self {
            effect,
            names,
            tests,
            services: u64::MAX,
            name_spans,
            written_tests,
            written_actions,
            has_holes: false,
        }
    }

    /// Makes the rule depend on a test that is a hole.
    pub(super) fn only_if(mut self, test: Test) -> Self {
        self.add_unknown_test(test);
        self
    }

    pub(super) fn add_unknown_test(&mut self, test: Test) {
        self.tests.push(test);
        self.written_tests.push(Default::default());
        self.has_holes = true;
    }

    /// Makes the rule apply only if the hole `identity` turns out to give it this effect. In examples, it does not.
    pub(super) fn with_unknown_effect(self, identity: Identity) -> Self {
        let has_this_effect = Identity::of((identity, self.effect.name()));
        self.only_if(Test::of_hole(has_this_effect, false))
    }

    /// Replaces the listed names of one part with patterns that have holes.
    pub(super) fn set_open_names(&mut self, part: Part, has_all: bool, globs: Vec<Glob>) {
        let names = &mut self.names[part as usize];
        names.has_all = has_all;
        names.globs = globs;
        self.has_holes = true;
    }

    pub(in crate::access) fn may_be_absent(&self) -> bool {
        self.tests.iter().any(|test| Context::is_hole(&test.key))
    }

    /// Splits the rule into one rule for each action pattern, each with the pattern as written. A `NotAction` is not
    /// split.
    pub(in crate::access) fn by_action(&self) -> impl Iterator<Item = (&[(String, Span)], Self)> {
        let actions = &self.names[Part::Action as usize];
        let written = &self.written_actions[..];
        let is_whole = actions.is_negated || written.is_empty();
        let mut shell = self.clone();
        (shell.names[Part::Action as usize].globs, shell.written_actions) = Default::default();
        let parts = (0..if is_whole { 0 } else { written.len() }).map(move |index| {
            let globs = actions.globs.get(index..=index).unwrap_or_default();
            let mut part = shell.clone();
            part.names[Part::Action as usize] =
                Names { is_negated: false, has_all: globs.is_empty(), globs: globs.into() };
            if !self.has_holes {
                part.services = Self::services_of(&part.names[Part::Action as usize]);
            }
            (&written[index..=index], part)
        });
        is_whole.then(|| (written, self.clone())).into_iter().chain(parts)
    }

    #[inline]
    pub(in crate::access) fn applies(&self, facts: &Facts<'_>, judge: &Judge) -> bool {
        if self.has_holes && !facts.fills_holes {
            return self.applies_with_holes(facts, judge);
        }
        self.services & facts.services != 0
            && Part::ALL.into_iter().all(|part| self.takes(part, facts, judge))
            && self.tests.iter().all(|test| test.holds(facts.context.get(&test.key), facts.context, judge))
    }

    #[cold]
    fn applies_with_holes(&self, facts: &Facts<'_>, judge: &Judge) -> bool {
        let applies = |bound: Bound| {
            let takes = |(names, name): (&Names, &Option<Cow<'_, str>>)| {
                names.bound(bound).take(name.as_deref(), facts.context, judge)
            };
            self.names.iter().zip(&facts.names).all(takes)
                && self
                    .tests
                    .iter()
                    .all(|test| test.bound(bound).holds(facts.context.get(&test.key), facts.context, judge))
        };
        applies(Bound::Most)
            && (applies(Bound::Least) || judge.says_yes(Doubt::Holes) == (self.effect == Effect::Allow))
    }

    #[inline]
    pub(in crate::access) fn takes(&self, part: Part, facts: &Facts<'_>, judge: &Judge) -> bool {
        self.names[part as usize].take(facts.names[part as usize].as_deref(), facts.context, judge)
    }

    /// Each key that the rule tests or uses as a variable, in its normal form and as written.
    pub(in crate::access) fn keys(&self) -> impl Iterator<Item = (&str, &str)> {
        let tested =
            self.tests.iter().zip(&self.written_tests).map(|(test, (written, _))| (&*test.key, &**written));
        tested
            .chain(self.templates().flat_map(|glob| &glob.slots).map(|slot| (&*slot.key, &*slot.written_key)))
            .filter(|(key, _)| !Context::is_hole(key))
    }

    /// The resources and values that contain variables.
    pub(in crate::access) fn templates(&self) -> impl Iterator<Item = &Glob> {
        let resources =
            self.names[Part::Resource as usize].globs.iter().filter(|glob| !glob.slots.is_empty());
        resources.chain(self.tests.iter().flat_map(Test::templates))
    }
}
