//! Sorts the statements of a query by how they overlap the names that a search is about to try.

use std::borrow::Cow;

use super::query::Query;
use super::space::Space;
use crate::access::budget::Budget;
use crate::access::deciding::{Names, Operand, Part};
use crate::access::matching::{Glob, Variables};

pub(super) struct Overlap<'q> {
    /// The patterns that can tell the names apart, with one group for each statement.
    pub(super) groups: Vec<Vec<Cow<'q, Glob>>>,
    /// The unmet statements that accept every one of the names.
    pub(super) certain: Vec<usize>,
    /// The unmet statements that may accept some of the names.
    pub(super) possible: Vec<usize>,
}

impl<'q> Overlap<'q> {
    /// The names are those that one of `within` matches. `survivors` are the unmet statements that still matter.
    pub(super) fn of(
        space: &Space<'_>,
        query: &'q Query<'_>,
        part: Part,
        within: &[&Glob],
        survivors: &[usize],
        variables: &Variables,
        budget: &Budget,
    ) -> Self {
        let overlapping = |names: &'q Names| -> Vec<Cow<'q, Glob>> {
            budget.spend(2 * names.globs.len());
            let filled = names.globs.iter().filter_map(|glob| glob.filled(variables));
            filled.filter(|own| within.iter().any(|glob| glob.may_overlap(own))).collect()
        };
        let met = query.met.iter().filter_map(|demands| demands.names[part as usize].as_deref());
        let mut overlap =
            Self { groups: met.map(overlapping).collect(), certain: Vec::new(), possible: Vec::new() };

        for &survivor in survivors {
            let demands = &query.unmet[survivor];
            let names = demands.names[part as usize].as_deref();
            let globs = names.map(overlapping).unwrap_or_default();
            let is_covered = |narrow: &&Glob| {
                globs.iter().any(|wide| {
                    budget.spend(wide.units.len() * narrow.units.len() / 16) && wide.covers(narrow)
                })
            };
            let tests_the_service = part == Part::Action && space.service_tests(demands).next().is_some();
            let accepts_all = match names {
                _ if tests_the_service => false,
                None => true,
                Some(names) if names.is_negated => {
                    !names.has_all && !names.has_variables() && globs.is_empty()
                }
                Some(_) => within.iter().all(is_covered),
            };
            if accepts_all || !globs.is_empty() || names.is_none_or(|names| names.is_negated) {
                overlap.possible.push(survivor);
            }
            if accepts_all {
                overlap.certain.push(survivor);
            } else {
                overlap.groups.push(globs);
            }
        }

        if part == Part::Action {
            let tests = query.all().flat_map(|demands| space.service_tests(demands));
            for operand in tests.flat_map(|test| &test.operands) {
                if let Operand::Text(service) = operand {
                    overlap.groups.push(vec![Cow::Owned(service.as_service())]);
                }
            }
        }
        overlap
    }
}
