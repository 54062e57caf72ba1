//! One question for the search: is there a request that some statements all apply to, and others do not?

use std::borrow::Cow;

use crate::access::budget::Budget;
use crate::access::deciding::{Bound, Names, Part, Rule, Test};
use crate::access::matching::Glob;

/// What a statement requires of a request. Every request meets a part that is left out.
pub(super) struct Demands<'r> {
    /// Indexed by [`Part`].
    pub(super) names: [Option<Cow<'r, Names>>; 3],
    pub(super) tests: Vec<&'r Test>,
}

pub(super) struct Query<'r> {
    pub(super) met: Vec<Demands<'r>>,
    pub(super) unmet: Vec<Demands<'r>>,
}

/// A quick test of whether `wide` matches every name that `narrow` matches, for all values of their variables. It may
/// wrongly say no.
fn includes(wide: &Names, narrow: &Names, budget: &Budget) -> bool {
    let lists_all = |wide: &Names, narrow: &Names| {
        let is_listed = |glob: &Glob| {
            budget.spend(wide.globs.len())
                && wide.globs.iter().any(|wider| wider == glob || wider.covers_with_holes(glob))
        };
        wide.has_all || (!narrow.has_all && narrow.globs.iter().all(is_listed))
    };
    match (wide.is_negated, narrow.is_negated) {
        (false, false) => lists_all(wide, narrow),
        (true, true) => lists_all(narrow, wide),
        (false, true) => wide.has_all,
        (true, false) => !wide.has_all && wide.globs.is_empty(),
    }
}

impl<'r> Demands<'r> {
    /// What `rule` requires in addition to what the `given` rules require.
    fn of(rule: &'r Rule, given: &[&Rule], budget: &Budget) -> Self {
        let names = Part::ALL.map(|part| {
            let names = &rule.names[part as usize];
            let mut implying =
                given.iter().map(|other| &other.names[part as usize]).chain([const { &Names::EVERYTHING }]);
            (!implying.any(|narrow| includes(names, narrow, budget))).then_some(Cow::Borrowed(names))
        });
        let is_given = |test: &Test| {
            given.iter().any(|other| {
                budget.spend(other.tests.len()) && other.tests.iter().any(|given| given.implies(test))
            })
        };
        Self { names, tests: rule.tests.iter().filter(|test| !is_given(test)).collect() }
    }

    fn has_holes(&self) -> bool {
        self.names.iter().flatten().any(|names| names.has_holes())
            || self.tests.iter().any(|test| test.bounds.is_some())
    }

    fn bound(mut self, bound: Bound) -> Self {
        for names in self.names.iter_mut().flatten().filter(|names| names.has_holes()) {
            *names = Cow::Owned(names.bound(bound));
        }
        for test in &mut self.tests {
            *test = test.bound(bound);
        }
        self
    }

    fn has_variables(&self) -> bool {
        self.names.iter().flatten().any(|names| names.has_variables())
            || self.tests.iter().any(|test| test.has_variables())
    }

    /// Demands without variables. A request that meets the original demands for some values of the variables also
    /// meets these.
    fn widened(mut self) -> Self {
        self.tests.retain(|test| !test.has_variables());
        for names in self.names.iter_mut().flatten().filter(|names| names.has_variables()) {
            let kept = names.globs.iter().filter(|glob| !names.is_negated || glob.slots.is_empty());
            names.to_mut().globs = kept.map(Glob::widened).collect();
        }
        self
    }

    /// Demands without variables. A request that meets these also meets the original demands for all values of the
    /// variables.
    fn narrowed(mut self) -> Option<Self> {
        for names in
            self.names.iter_mut().flatten().filter(|names| names.has_variables() && !names.is_negated)
        {
            names.to_mut().globs.retain(|glob| glob.slots.is_empty());
        }
        (!self.has_variables()).then_some(self)
    }
}

impl<'r> Query<'r> {
    /// `None` if there is obviously no such request.
    pub(super) fn new(met: &[&'r Rule], unmet: &[&'r Rule], budget: &Budget) -> Option<Self> {
        let services = met.iter().fold(u64::MAX, |services, rule| services & rule.services);
        if services == 0 {
            return None;
        }
        budget.spend(unmet.len() / 4);
        let relevant = unmet.iter().filter(|rule| rule.services & services != 0).map(|rule| {
            budget.spend(16);
            let demands = Demands::of(rule, met, budget);
            (demands.names.iter().any(Option::is_some) || !demands.tests.is_empty()).then_some(demands)
        });
        let unmet = relevant.collect::<Option<_>>()?;
        Some(Self { met: met.iter().map(|rule| Demands::of(rule, &[], budget)).collect(), unmet })
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Demands<'r>> {
        self.met.iter().chain(&self.unmet)
    }

    pub(super) fn has_variables(&self) -> bool {
        self.all().any(Demands::has_variables)
    }

    pub(super) fn has_holes(&self) -> bool {
        self.all().any(Demands::has_holes)
    }

    /// A query without holes that has an answer whenever this query has one for some values of its holes.
    pub(super) fn bounded(self) -> Self {
        let bound =
            |all: Vec<Demands<'r>>, bound| all.into_iter().map(|demands| demands.bound(bound)).collect();
        Self { met: bound(self.met, Bound::Most), unmet: bound(self.unmet, Bound::Least) }
    }

    /// A query without variables that has an answer whenever this query has one.
    pub(super) fn loosened(self) -> Self {
        Self {
            met: self.met.into_iter().map(Demands::widened).collect(),
            unmet: self.unmet.into_iter().filter_map(Demands::narrowed).collect(),
        }
    }
}
