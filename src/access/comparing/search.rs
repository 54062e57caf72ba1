//! Answers a query one dimension at a time: the action, the resource, the principal, and then each key.
//!
//! In each dimension, the search tries one value from every class. It continues with the *survivors*, which are the
//! unmet statements that the value has not ruled out.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow::{self, Break, Continue};

use super::examples;
use super::overlap::Overlap;
use super::query::{Demands, Query};
use super::space::{Space, universe};
use crate::access::budget::Budget;
use crate::access::deciding::reality::{is_on_a_bare_bucket, real_states};
use crate::access::deciding::states::sort_of;
use crate::access::deciding::{Family, Judge, Names, Outcomes, Part, Test};
use crate::access::matching::{Context, Glob, Style, Variables, classes};
use crate::vocabulary::ValueType;

/// Keeps the recursion shallow.
const MOST_DIMENSIONS: usize = 400;

#[derive(Clone, Copy)]
pub(super) enum Aim<'s> {
    /// Finds every answer under this interpretation. If a key is compared as several types, an answer may be
    /// impossible in practice.
    Possible(&'s Judge),
    /// Finds only answers that hold under every interpretation, with fixed values for the keys of variables.
    Certain { variables: &'s Variables, fixed_keys: &'s BTreeSet<&'s str> },
}

/// A request whose names and keys are in their normal forms.
#[derive(Clone, Default)]
pub(super) struct Candidate {
    pub(super) names: [Option<String>; 3],
    pub(super) context: Context,
}

type KeyDimension<'r> = (&'r str, Option<ValueType>);

/// Indices into [`Query::unmet`], in order.
type Survivors = [usize];

struct QuerySearch<'s, 'r> {
    space: &'s Space<'s>,
    query: &'s Query<'r>,
    aim: Aim<'s>,
    variables: &'s Variables,
    budget: &'s Budget,
    /// The dimensions that follow the three names. Each has its tests, with the index of their statement in
    /// [`Query::all`].
    keys: &'s [(&'r str, Vec<(usize, &'r Test)>)],
    /// For each unmet statement, the first depth at which it has no further requirement.
    ends: Vec<usize>,
    /// For each depth, the sets of survivors that could not all be ruled out from there. No superset can be ruled out
    /// either.
    hopeless: Vec<Vec<Vec<usize>>>,
    /// Whether the search skips object actions on a bare bucket, which ties the resource to the action.
    skips_bare_buckets: bool,
    candidate: Candidate,
}

/// Whether some key is compared as several types.
pub(super) fn has_mixed_types(query: &Query<'_>) -> bool {
    dimensions(query, true).len() > dimensions(query, false).len()
}

fn dimensions<'r>(query: &Query<'r>, by_sort: bool) -> Vec<(&'r str, Vec<(usize, &'r Test)>)> {
    let tests = || {
        query
            .all()
            .enumerate()
            .flat_map(|(owner, demands)| demands.tests.iter().map(move |&test| (owner, test)))
    };
    let sorts: BTreeMap<&str, ValueType> =
        tests().filter_map(|(_, test)| Some((&*test.key, sort_of(test)?))).collect();
    let mut dimensions: BTreeMap<KeyDimension<'r>, Vec<_>> = BTreeMap::new();
    for (owner, test) in tests() {
        let sort = sort_of(test).or(sorts.get(&*test.key).copied()).filter(|_| by_sort);
        dimensions.entry((&test.key, sort)).or_default().push((owner, test));
    }
    // Keys are sorted by their first statement, so that each statement is decided early.
    let mut dimensions: Vec<_> = dimensions.into_iter().map(|((key, _), tests)| (key, tests)).collect();
    dimensions.sort_by_key(|(_, tests)| tests[0].0);
    dimensions
}

/// `None` proves that there is no answer only if `budget` has not run out.
pub(super) fn find<'r>(
    space: &Space<'_>,
    query: &Query<'r>,
    aim: Aim<'_>,
    budget: &Budget,
) -> Option<Candidate> {
    let first = find_among(space, query, aim, budget, false)?;
    let [Some(action), Some(resource), _] = &first.names else { return Some(first) };
    if !is_on_a_bare_bucket(space.family, action, resource) {
        return Some(first);
    }
    // One of Huawei's own examples pairs an object action with a bare bucket in an IAM policy, so such a pair may be
    // valid there.
    find_among(space, query, aim, budget, true).or(Some(first).filter(|_| space.family == Family::Iam))
}

fn find_among<'r>(
    space: &Space<'_>,
    query: &Query<'r>,
    aim: Aim<'_>,
    budget: &Budget,
    skips_bare_buckets: bool,
) -> Option<Candidate> {
    let mut keys = dimensions(query, matches!(aim, Aim::Possible(_)));
    keys.retain(|(key, _)| !space.follows_from_the_action(key));
    let keys = &keys;
    let depths = Part::ALL.len() + keys.len();
    budget.spend(if depths > MOST_DIMENSIONS {
        usize::MAX
    } else {
        query.all().map(|demands| 32 * demands.tests.len()).sum()
    });
    let end_of_names = |demands: &Demands<'_>| {
        demands
            .names
            .iter()
            .rposition(Option::is_some)
            .map_or(space.service_tests(demands).count().min(1), |last| last + 1)
    };
    let mut ends: Vec<usize> = query.all().map(end_of_names).collect();
    for (depth, (_, tests)) in (Part::ALL.len()..).zip(keys) {
        for &(owner, _) in tests {
            ends[owner] = depth + 1;
        }
    }
    let none = Variables::default();
    let variables = if let Aim::Certain { variables, .. } = aim { variables } else { &none };
    let ends = ends.split_off(query.met.len());
    let candidate = Candidate { context: variables.clone(), ..Candidate::default() };
    let mut search = QuerySearch {
        space,
        query,
        aim,
        variables,
        budget,
        keys,
        ends,
        hopeless: vec![Vec::new(); depths + 1],
        skips_bare_buckets,
        candidate,
    };
    search.descend(0, &(0..query.unmet.len()).collect::<Vec<_>>()).is_break().then_some(search.candidate)
}

fn is_subset(few: &Survivors, all: &Survivors) -> bool {
    let mut all = all.iter();
    few.iter().all(|one| all.any(|other| other == one))
}

impl<'s, 'r> QuerySearch<'s, 'r> {
    /// Fills in `candidate` from `depth` on. Breaks once it satisfies every met statement and rules out every
    /// survivor.
    fn descend(&mut self, depth: usize, survivors: &Survivors) -> ControlFlow<()> {
        let is_hopeless =
            |known: &Vec<usize>| !self.budget.spend(1 + survivors.len() / 8) || is_subset(known, survivors);
        if !self.budget.spend(survivors.len() + 4)
            || survivors.iter().any(|&survivor| self.ends[survivor] <= depth)
            || self.hopeless[depth].iter().any(is_hopeless)
        {
            return Continue(());
        }
        match (
            Part::ALL.get(depth),
            depth.checked_sub(Part::ALL.len()).and_then(|index| self.keys.get(index)),
        ) {
            (Some(&part), _) => self.try_names(part, survivors)?,
            (_, Some((key, tests))) => self.try_key(depth, key, tests, survivors)?,
            _ => return Break(()),
        }
        if !self.skips_bare_buckets || depth > Part::Resource as usize {
            self.hopeless[depth].push(survivors.into());
        }
        Continue(())
    }

    /// A statement that must be met has to hold under every interpretation in use. Any other statement counts as met
    /// if it holds under one.
    fn counts_as_met(&self, must_be_met: bool, holds: impl Fn(&Judge) -> bool) -> bool {
        match self.aim {
            Aim::Possible(judge) => holds(judge),
            Aim::Certain { .. } => Outcomes::of(holds).certain().unwrap_or(!must_be_met),
        }
    }

    fn try_key(
        &mut self,
        depth: usize,
        key: &str,
        tests: &[(usize, &Test)],
        survivors: &Survivors,
    ) -> ControlFlow<()> {
        let first_unmet = self.query.met.len();
        let survives =
            |owner: usize| owner < first_unmet || survivors.binary_search(&(owner - first_unmet)).is_ok();
        let (owners, tests): (Vec<usize>, Vec<&Test>) =
            tests.iter().copied().filter(|&(owner, _)| survives(owner)).unzip();
        let states = match self.aim {
            _ if self.space.given.get(key).is_some() => vec![self.space.given.get(key).map(Into::into)],
            _ if Context::is_hole(key) => vec![None],
            Aim::Certain { fixed_keys, .. } if fixed_keys.contains(key) => {
                vec![self.variables.get(key).map(Into::into)]
            }
            _ if tests.is_empty() => vec![None],
            _ => real_states(&tests, self.space.multi_valued.contains(key), self.variables, self.budget),
        };
        let cost = tests.iter().map(|test| 8 * test.operands.len() + 8).sum::<usize>();
        for state in states
            .into_iter()
            .take_while(|values| self.budget.spend(cost * values.as_ref().map_or(1, Vec::len)))
        {
            let fails = |&(&owner, test): &(&usize, &&Test)| {
                !self.counts_as_met(owner < first_unmet, |judge| {
                    test.holds(state.as_deref(), self.variables, judge)
                })
            };
            let failed: Vec<usize> =
                owners.iter().zip(&tests).filter(fails).map(|(&owner, _)| owner).collect();
            if failed.first().is_none_or(|&owner| owner >= first_unmet) {
                let left: Vec<usize> = survivors
                    .iter()
                    .copied()
                    .filter(|survivor| failed.binary_search(&(survivor + first_unmet)).is_err())
                    .collect();
                match state {
                    Some(values) => self.candidate.context.0.insert(key.into(), values),
                    None => self.candidate.context.0.remove(key),
                };
                self.descend(depth + 1, &left)?;
            }
        }
        Continue(())
    }

    /// Tries every class of action, resource or principal.
    fn try_names(&mut self, part: Part, survivors: &Survivors) -> ControlFlow<()> {
        let is_best_left_out = examples::is_best_left_out(self.space.family, part);
        if is_best_left_out {
            self.try_name(part, None, survivors)?;
        }
        // Every answer is in each list that must be met, so the list with the fewest wildcards is enough.
        let lists = self.query.met.iter().filter_map(|demands| demands.names[part as usize].as_deref());
        let wildcards = |names: &&Names| {
            names.globs.iter().flat_map(|glob| &glob.units).filter(|unit| unit.characters().is_none()).count()
        };
        match lists.filter(|names| !names.is_negated).min_by_key(wildcards) {
            Some(list) => {
                for glob in list.globs.iter().filter_map(|glob| glob.filled(self.variables)) {
                    self.try_names_matching(part, Some(&glob), survivors)?;
                }
            }
            None => self.try_names_matching(part, None, survivors)?,
        }
        if !is_best_left_out && part != Part::Action {
            self.try_name(part, None, survivors)?;
        }
        Continue(())
    }

    /// Tries the names that `glob` matches, or all names.
    fn try_names_matching(
        &mut self,
        part: Part,
        glob: Option<&Glob>,
        survivors: &Survivors,
    ) -> ControlFlow<()> {
        if let Some(literal) = glob.filter(|glob| glob.units.iter().all(|unit| unit.characters().is_some())) {
            return self.try_name(part, Some(&literal.example(|_, _| "")), survivors);
        }
        let family = self.space.family;
        let universe = universe(family, part);
        let within: Vec<&Glob> = glob.map_or_else(|| universe.iter().collect(), |glob| vec![glob]);
        let Overlap { mut groups, certain, possible } =
            Overlap::of(self.space, self.query, part, &within, survivors, self.variables, self.budget);
        if part == Part::Action {
            self.candidate.names[part as usize] = None;
        }
        if part == Part::Resource && self.skips_bare_buckets {
            groups.push(vec![Cow::Owned(Glob::of("*/*", Style::WHOLE))]);
        }
        // Most globs are settled by the statements that plainly cover them, without any classes.
        if self.descend(part as usize + 1, &certain).is_continue() {
            return Continue(());
        }

        // The preferred names only make the answer easier to read. The classes are what makes the search complete.
        let action = self.candidate.names[Part::Action as usize].clone().unwrap_or_default();
        let others: Vec<&Glob> = groups.iter().flatten().map(|glob| &**glob).collect();
        for name in examples::preferred(family, part, glob, &others, &action) {
            self.try_name(part, Some(&name), &possible)?;
        }
        let mut class_groups = vec![within.clone(), universe.iter().collect()];
        for group in groups.iter().filter(|group| !group.is_empty()) {
            class_groups.push(group.iter().map(|glob| &**glob).collect());
        }
        classes::for_each(&class_groups, 2, self.budget, |name| self.try_name(part, Some(name), &possible))
    }

    fn try_name(&mut self, part: Part, name: Option<&str>, survivors: &Survivors) -> ControlFlow<()> {
        if part == Part::Resource && self.skips_bare_buckets {
            let action = self.candidate.names[Part::Action as usize].as_deref();
            if action
                .zip(name)
                .is_some_and(|(action, name)| is_on_a_bare_bucket(self.space.family, action, name))
            {
                return Continue(());
            }
        }
        if !self.query.met.iter().all(|demands| self.accepts(demands, part, name, true)) {
            return Continue(());
        }
        let survives = |&index: &usize| self.accepts(&self.query.unmet[index], part, name, false);
        let left: Vec<usize> = survivors.iter().copied().filter(survives).collect();
        self.candidate.names[part as usize] = name.map(Into::into);
        self.descend(part as usize + 1, &left)
    }

    /// Whether `demands` accept `name` for this part of a request.
    fn accepts(&self, demands: &Demands<'_>, part: Part, name: Option<&str>, must_be_met: bool) -> bool {
        let passes = |test: &Test| {
            let service =
                [name.unwrap_or_default().split(':').next().unwrap_or_default().to_ascii_lowercase()];
            self.counts_as_met(must_be_met, |judge| test.holds(Some(&service), self.variables, judge))
        };
        if part == Part::Action && !self.space.service_tests(demands).all(passes) {
            return false;
        }
        let Some(names) = demands.names[part as usize].as_deref() else { return true };
        let cost = |glob: &Glob| 1 + name.map_or(0, str::len) * glob.units.len() / 256;
        self.budget.spend(names.globs.iter().map(cost).sum())
            && self.counts_as_met(must_be_met, |judge| names.take(name, self.variables, judge))
    }
}
