//! Values to try for the variables of a policy, when looking for an example.

use std::collections::BTreeSet;

use crate::access::budget::Budget;
use crate::access::deciding::{Judge, Rule, Test, states};
use crate::access::matching::{Context, Variables};

pub(super) fn keys<'r>(rules: impl Iterator<Item = &'r Rule>) -> BTreeSet<&'r str> {
    rules
        .flat_map(Rule::templates)
        .flat_map(|glob| &glob.slots)
        .map(|slot| &*slot.key)
        .filter(|key| !Context::is_hole(key))
        .collect()
}

/// Values for `keys`: first words, then numbers, then times, and last no values. Where possible, each value passes
/// the tests of `met`.
pub(super) fn of(keys: &BTreeSet<&str>, given: &Context, met: &[&Rule], budget: &Budget) -> Vec<Variables> {
    let none = Variables::default();
    let suiting = |key: &str, preferred: String| {
        let tests = met.iter().flat_map(|rule| &rule.tests);
        let tests: Vec<&Test> = tests.filter(|test| test.key == key && !test.has_variables()).collect();
        let passes = |values: &Vec<String>| {
            tests.iter().all(|test| test.holds(Some(values), &none, &Judge::default()))
        };
        let values = [vec![preferred]]
            .into_iter()
            .chain(states::of(&tests, false, &none, budget).into_iter().flatten())
            .find(passes);
        Some((key.to_owned(), values?))
    };
    let fillers: [fn(usize) -> String; 3] = [
        |number| if number == 1 { "example".into() } else { format!("example{number}") },
        |number| number.to_string(),
        |number| format!("{}-01-01T00:00:00Z", 2030 + number),
    ];
    let bound = |filler: fn(usize) -> String| {
        let mut variables = Variables::default();
        variables.0.extend((1..).zip(keys).filter_map(|(number, key)| suiting(key, filler(number))));
        variables.0.extend(given.0.clone());
        variables
    };
    fillers.into_iter().filter(|_| !keys.is_empty()).map(bound).chain([given.clone()]).collect()
}
