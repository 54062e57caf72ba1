//! Answers a query one dimension at a time: the action, the resource, the principal, then each key. In each it
//! tries one value from every class, and goes on with the statements that this value has not ruled out.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow::{self, Break, Continue};

use super::examples;
use super::query::{Demands, Query};
use crate::access::budget::Budget;
use crate::access::deciding::reality::{SERVICE_NAME, is_on_a_bare_bucket, real_states};
use crate::access::deciding::states::sort_of;
use crate::access::deciding::{Family, Judge, Names, Operand, Outcomes, Part, Test};
use crate::access::matching::{Context, Glob, Style, Variables, classes};
use crate::vocabulary::ValueType;

/// Keeps the recursion shallow.
const MOST_DIMENSIONS: usize = 400;

/// What the two sides have in common.
pub(super) struct Space<'r> {
    pub(super) family: Family,
    /// Other keys have one value at most.
    pub(super) multi_valued: BTreeSet<&'r str>,
    /// The keys whose values a question gives.
    pub(super) given: Context,
}

#[derive(Clone, Copy)]
pub(super) enum Aim<'s> {
    /// Misses nothing under this reading. Where a key is compared as several types, what it finds may be unreal.
    Possible(&'s Judge),
    /// Finds only what holds under every reading, with the keys of variables fixed.
    Certain { variables: &'s Variables, fixed_keys: &'s BTreeSet<&'s str> },
}

impl Space<'_> {
    fn follows_from_the_action(&self, key: &str) -> bool {
        key == SERVICE_NAME && self.family == Family::Iam && self.given.get(key).is_none()
    }

    /// The tests that the action alone settles.
    fn service_tests<'d>(&'d self, demands: &'d Demands<'_>) -> impl Iterator<Item = &'d Test> {
        demands.tests.iter().copied().filter(|test| self.follows_from_the_action(&test.key))
    }
}

/// A request in normal forms.
#[derive(Clone, Default)]
pub(super) struct Find {
    pub(super) names: [Option<String>; 3],
    pub(super) context: Context,
}

type KeyDimension<'r> = (&'r str, Option<ValueType>);

/// How many matches are spent on finding a documented action for an example.
const REAL_MATCHES: usize = 2000;

/// Indices into [`Query::unmet`], in order.
type Survivors = [usize];

struct QuerySearch<'s, 'r> {
    space: &'s Space<'s>,
    query: &'s Query<'r>,
    aim: Aim<'s>,
    variables: &'s Variables,
    budget: &'s Budget,
    /// The dimensions after the three names, each with its tests and whose they are in [`Query::all`].
    keys: &'s [(&'r str, Vec<(usize, &'r Test)>)],
    /// For each of the unmet, the depth from which on it asks for nothing more.
    ends: Vec<usize>,
    /// For each depth, the survivors that could not all be ruled out from there on. Nor can any that include them.
    hopeless: Vec<Vec<Vec<usize>>>,
    /// Whether the search skips object actions on a bare bucket, which ties the resource to the action.
    is_real: bool,
    find: Find,
}

/// Whether some key is compared as several types.
pub(super) fn has_mixed_types(query: &Query<'_>) -> bool {
    dimensions(query, true).len() > dimensions(query, false).len()
}

fn dimensions<'r>(query: &Query<'r>, by_sort: bool) -> Vec<(&'r str, Vec<(usize, &'r Test)>)> {
    let tests =
        || query.all().enumerate().flat_map(|(owner, it)| it.tests.iter().map(move |&test| (owner, test)));
    let sorts: BTreeMap<&str, ValueType> =
        tests().filter_map(|(_, test)| Some((&*test.key, sort_of(test)?))).collect();
    let mut dimensions: BTreeMap<KeyDimension<'r>, Vec<_>> = BTreeMap::new();
    for (owner, test) in tests() {
        let sort = sort_of(test).or(sorts.get(&*test.key).copied()).filter(|_| by_sort);
        dimensions.entry((&test.key, sort)).or_default().push((owner, test));
    }
    // In the order of their statements, so that each statement is soon settled.
    let mut dimensions: Vec<_> = dimensions.into_iter().map(|((key, _), tests)| (key, tests)).collect();
    dimensions.sort_by_key(|(_, tests)| tests[0].0);
    dimensions
}

/// `None` proves that there is no answer only if `budget` has lasted.
pub(super) fn find<'r>(space: &Space<'_>, query: &Query<'r>, aim: Aim<'_>, budget: &Budget) -> Option<Find> {
    let first = find_among(space, query, aim, budget, false)?;
    let [Some(action), Some(resource), _] = &first.names else { return Some(first) };
    if !is_on_a_bare_bucket(space.family, action, resource) {
        return Some(first);
    }
    // One of Huawei's own examples has such a pair in an IAM policy, so there it may count.
    find_among(space, query, aim, budget, true).or(Some(first).filter(|_| space.family == Family::Iam))
}

fn find_among<'r>(
    space: &Space<'_>,
    query: &Query<'r>,
    aim: Aim<'_>,
    budget: &Budget,
    is_real: bool,
) -> Option<Find> {
    let mut keys = dimensions(query, matches!(aim, Aim::Possible(_)));
    keys.retain(|(key, _)| !space.follows_from_the_action(key));
    let keys = &keys;
    let depths = Part::ALL.len() + keys.len();
    budget.spend(if depths > MOST_DIMENSIONS {
        usize::MAX
    } else {
        query.all().map(|it| 32 * it.tests.len()).sum()
    });
    let end_of_names = |it: &Demands<'_>| {
        it.names
            .iter()
            .rposition(Option::is_some)
            .map_or(space.service_tests(it).count().min(1), |last| last + 1)
    };
    let mut ends: Vec<usize> = query.all().map(end_of_names).collect();
    for (depth, (_, tests)) in (Part::ALL.len()..).zip(keys) {
        tests.iter().for_each(|&(owner, _)| ends[owner] = depth + 1);
    }
    let none = Variables::default();
    let variables = if let Aim::Certain { variables, .. } = aim { variables } else { &none };
    let (ends, find) =
        (ends.split_off(query.met.len()), Find { context: variables.clone(), ..Find::default() });
    let mut search = QuerySearch {
        space,
        query,
        aim,
        variables,
        budget,
        keys,
        ends,
        hopeless: vec![Vec::new(); depths + 1],
        is_real,
        find,
    };
    search.from(0, &(0..query.unmet.len()).collect::<Vec<_>>()).is_break().then_some(search.find)
}

fn is_subset(few: &Survivors, all: &Survivors) -> bool {
    let mut all = all.iter();
    few.iter().all(|one| all.any(|other| other == one))
}

impl<'s, 'r> QuerySearch<'s, 'r> {
    /// Breaks once `find` has values from `depth` on that meet what is to be met, and rule out every survivor.
    fn from(&mut self, depth: usize, survivors: &Survivors) -> ControlFlow<()> {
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
            (Some(&part), _) => self.names(part, survivors)?,
            (_, Some((key, tests))) => self.key(depth, key, tests, survivors)?,
            _ => return Break(()),
        }
        if !self.is_real || depth > Part::Resource as usize {
            self.hopeless[depth].push(survivors.into());
        }
        Continue(())
    }

    /// What is to be met must be so under every reading at hand, and what is not under none.
    fn counts(&self, is_met: bool, holds: impl Fn(&Judge) -> bool) -> bool {
        match self.aim {
            Aim::Possible(judge) => holds(judge),
            Aim::Certain { .. } => Outcomes::of(holds).certain().unwrap_or(!is_met),
        }
    }

    fn key(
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
        for state in
            states.into_iter().take_while(|it| self.budget.spend(cost * it.as_ref().map_or(1, Vec::len)))
        {
            let fails = |&(&owner, test): &(&usize, &&Test)| {
                !self.counts(owner < first_unmet, |judge| test.holds(state.as_deref(), self.variables, judge))
            };
            let failed: Vec<usize> =
                owners.iter().zip(&tests).filter(fails).map(|(&owner, _)| owner).collect();
            if failed.first().is_none_or(|&owner| owner >= first_unmet) {
                let left: Vec<usize> = survivors
                    .iter()
                    .copied()
                    .filter(|it| failed.binary_search(&(it + first_unmet)).is_err())
                    .collect();
                match state {
                    Some(values) => self.find.context.0.insert(key.into(), values),
                    None => self.find.context.0.remove(key),
                };
                self.from(depth + 1, &left)?;
            }
        }
        Continue(())
    }

    fn names(&mut self, part: Part, survivors: &Survivors) -> ControlFlow<()> {
        let family = self.space.family;
        let is_best_left_out = part == Part::Principal || (part, family) == (Part::Resource, Family::Iam);
        if is_best_left_out {
            self.name(part, None, survivors)?;
        }
        let lists = self
            .query
            .met
            .iter()
            .filter_map(|it| it.names[part as usize].as_deref())
            .filter(|it| !it.is_negated);
        let wildcards = |names: &&Names| {
            names.globs.iter().flat_map(|glob| &glob.units).filter(|it| it.characters().is_none()).count()
        };
        match lists.min_by_key(wildcards) {
            Some(list) => list
                .globs
                .iter()
                .filter_map(|glob| glob.filled(self.variables))
                .try_for_each(|glob| self.names_in(part, Some(&glob), survivors))?,
            None => self.names_in(part, None, survivors)?,
        }
        if is_best_left_out || part == Part::Action { Continue(()) } else { self.name(part, None, survivors) }
    }

    /// Tries the names that `glob` matches, or all names.
    fn names_in(&mut self, part: Part, glob: Option<&Glob>, survivors: &Survivors) -> ControlFlow<()> {
        if let Some(literal) = glob.filter(|glob| glob.units.iter().all(|unit| unit.characters().is_some())) {
            return self.name(part, Some(&literal.example(|_, _| "")), survivors);
        }
        let (query, budget, variables) = (self.query, self.budget, self.variables);
        let universe = examples::universe(self.space.family, part);
        let within: Vec<&Glob> = glob.map_or_else(|| universe.iter().collect(), |glob| vec![glob]);
        let overlapping = |names: &'s Names| -> Vec<Cow<'s, Glob>> {
            budget.spend(2 * names.globs.len());
            let filled = names.globs.iter().filter_map(|glob| glob.filled(variables));
            filled.filter(|it| within.iter().any(|glob| glob.may_overlap(it))).collect()
        };
        let mut groups: Vec<_> =
            query.met.iter().filter_map(|it| it.names[part as usize].as_deref()).map(overlapping).collect();
        let (mut certain, mut possible) = (Vec::new(), Vec::new());
        for &survivor in survivors {
            let names = query.unmet[survivor].names[part as usize].as_deref();
            let globs = names.map(overlapping).unwrap_or_default();
            let is_covered = |narrow: &&Glob| {
                globs.iter().any(|wide| {
                    budget.spend(wide.units.len() * narrow.units.len() / 16) && wide.covers(narrow)
                })
            };
            let tests_the_service =
                part == Part::Action && self.space.service_tests(&query.unmet[survivor]).next().is_some();
            let is_certain = !tests_the_service
                && names.is_none_or(|names| match names.is_negated {
                    true => !names.has_all && !names.has_variables() && globs.is_empty(),
                    false => within.iter().all(is_covered),
                });
            if is_certain
                || names.is_none()
                || !globs.is_empty()
                || names.is_some_and(|names| names.is_negated)
            {
                possible.push(survivor);
            }
            if is_certain { certain.push(survivor) } else { groups.push(globs) }
        }
        match part {
            Part::Action => {
                let operands =
                    query.all().flat_map(|it| self.space.service_tests(it)).flat_map(|test| &test.operands);
                let services = operands.filter_map(|it| {
                    if let Operand::Text(glob) = it { Some(glob.as_service()) } else { None }
                });
                groups.extend(services.map(|glob| vec![Cow::Owned(glob)]));
                self.find.names[part as usize] = None;
            }
            Part::Resource if self.is_real => groups.push(vec![Cow::Owned(Glob::of("*/*", Style::WHOLE))]),
            _ => {}
        }
        // Most globs are settled by the statements that plainly cover them, without any classes.
        if self.from(part as usize + 1, &certain).is_continue() {
            return Continue(());
        }
        let action = self.find.names[Part::Action as usize].clone().unwrap_or_default();
        let is_wanted = |name: &&String| {
            universe.iter().any(|it| it.matches(name)) && glob.is_none_or(|it| it.matches(name))
        };
        if (self.space.family, part) == (Family::Iam, Part::Action) {
            let (mut real, others) = (examples::real_actions(glob), || groups.iter().flatten());
            let is_untouched = |name: &&str| !others().any(|it| it.matches(name));
            let untouched = real.clone().take(REAL_MATCHES / (1 + others().count())).find(is_untouched);
            for name in untouched.into_iter().chain(real.next()) {
                self.name(part, Some(name), &possible)?;
            }
        }
        for name in examples::of(self.space.family, part, glob, &action).iter().filter(is_wanted) {
            self.name(part, Some(name), &possible)?;
        }
        let groups = groups.iter().map(|group| group.iter().map(|glob| &**glob).collect::<Vec<_>>());
        let groups: Vec<_> = [within.clone(), universe.iter().collect()]
            .into_iter()
            .chain(groups.filter(|it| !it.is_empty()))
            .collect();
        classes::for_each(&groups, 2, budget, |name| self.name(part, Some(name), &possible))
    }

    fn name(&mut self, part: Part, name: Option<&str>, survivors: &Survivors) -> ControlFlow<()> {
        let action = self.find.names[Part::Action as usize]
            .as_deref()
            .filter(|_| self.is_real && part == Part::Resource);
        if action.zip(name).is_some_and(|(action, name)| is_on_a_bare_bucket(self.space.family, action, name))
        {
            return Continue(());
        }
        let service =
            || [name.unwrap_or_default().split(':').next().unwrap_or_default().to_ascii_lowercase()];
        let takes = |demands: &Demands<'_>, is_met| {
            let passes = |test: &Test| {
                self.counts(is_met, |judge| test.holds(Some(&service()), self.variables, judge))
            };
            (part != Part::Action || self.space.service_tests(demands).all(passes))
                && demands.names[part as usize].as_deref().is_none_or(|names| {
                    let stars = |glob: &Glob| 1 + name.map_or(0, str::len) * glob.units.len() / 256;
                    self.budget.spend(names.globs.iter().map(stars).sum())
                        && self.counts(is_met, |judge| names.take(name, self.variables, judge))
                })
        };
        if !self.query.met.iter().all(|demands| takes(demands, true)) {
            return Continue(());
        }
        let left: Vec<usize> =
            survivors.iter().copied().filter(|&it| takes(&self.query.unmet[it], false)).collect();
        self.find.names[part as usize] = name.map(Into::into);
        self.from(part as usize + 1, &left)
    }
}
