//! Picks one state of a condition key from each class of states that the key's tests can tell apart.

use std::borrow::Cow;
use std::collections::HashSet;
use std::net::{Ipv4Addr, Ipv6Addr};
use std::ops::ControlFlow;

use jiff::SignedDuration;

use super::condition::{Operand, Point, Test};
use super::open_rules::Outcomes;
use crate::access::budget::Budget;
use crate::access::matching::{Glob, Network, Variables, classes};
use crate::vocabulary::ValueType;

/// The values of a key, or `None` if the request lacks it.
pub(in crate::access) type KeyState = Option<Vec<String>>;

/// The type as which a test reads its value. `None` for a test of presence, which accepts any type.
pub(in crate::access) fn sort_of(test: &Test) -> Option<ValueType> {
    let is_text = test.value_type == ValueType::Boolean;
    test.presence.is_none().then_some(if is_text { ValueType::String } else { test.value_type })
}

/// The simplest states come first. Every class is covered if all `tests` read the [same type](sort_of) and `budget`
/// does not run out.
pub(in crate::access) fn of(
    tests: &[&Test],
    is_multi_valued: bool,
    variables: &Variables,
    budget: &Budget,
) -> Vec<KeyState> {
    let cost: usize = tests.iter().map(|test| 8 * test.operands.len() + 8).sum();
    let mut seen = HashSet::new();
    let mut values = Vec::new();
    for_each_value(tests, variables, budget, |value| {
        let of_test = |test: &&Test| {
            let is_listed = Outcomes::of(|judge| test.lists(value, variables, judge) == Some(true));
            [is_listed.iter().any(|&listed| listed), is_listed.iter().all(|&listed| listed)]
        };
        if budget.spend(cost + value.len() * tests.len()) {
            let marks: Vec<bool> = tests.iter().flat_map(of_test).collect();
            if seen.insert((marks.clone(), value.is_empty())) {
                values.push((value.to_owned(), marks));
            }
        }
    });
    let singles = values.iter().map(|(value, _)| Some(vec![value.clone()]));
    let mut states: Vec<KeyState> = [None].into_iter().chain(singles).collect();
    if is_multi_valued {
        states.extend(lists(&values, budget).into_iter().chain([Vec::new()]).map(Some));
    }
    states
}

/// A test can only tell whether some of a list's values match it, and whether all do.
fn lists(values: &[(String, Vec<bool>)], budget: &Budget) -> Vec<Vec<String>> {
    let alone = |(value, marks): &(String, Vec<bool>)| {
        (vec![value.clone()], marks.iter().map(|&mark| [mark; 2]).collect())
    };
    let mut lists: Vec<(Vec<String>, Vec<[bool; 2]>)> = values.iter().map(alone).collect();
    let mut seen = HashSet::new();
    let mut index = 0;
    while let Some((list, summary)) = lists.get(index).cloned() {
        for (value, marks) in values.iter().take_while(|(_, marks)| budget.spend(marks.len() + 24)) {
            let summary: Vec<_> =
                summary.iter().zip(marks).map(|([any, all], mark)| [any | mark, all & mark]).collect();
            if seen.insert(summary.clone()) && budget.spend(16 * list.len()) {
                lists.push((list.iter().chain([value]).cloned().collect(), summary));
            }
        }
        index += 1;
    }
    lists.into_iter().skip(values.len()).map(|(list, _)| list).collect()
}

fn for_each_value(tests: &[&Test], variables: &Variables, budget: &Budget, mut visit: impl FnMut(&str)) {
    let mut points = Vec::new();
    let mut groups = Vec::new();
    for test in tests {
        // A value's class depends on which of these three groups match it.
        let [mut listed, mut in_any_case, mut excepted] = [const { Vec::<Cow<'_, Glob>>::new() }; 3];
        for operand in &test.operands {
            match operand {
                Operand::Text(glob) => listed.extend(glob.filled(variables)),
                Operand::TextInOpenCase([exact, folded]) => {
                    listed.push(Cow::Borrowed(exact));
                    in_any_case.push(Cow::Borrowed(folded));
                }
                Operand::AnyTextBut(glob) => excepted.push(Cow::Borrowed(glob)),
                Operand::Point(point) => points.push(point.clone()),
                Operand::PointWithVariables(glob) => points.extend(
                    glob.filled(variables)
                        .and_then(|filled| Point::parse(test.value_type, &filled.example(|_, _| ""))),
                ),
                Operand::MissingOrBlank | Operand::Unreadable => {}
            }
        }
        groups.extend([listed, in_any_case, excepted].into_iter().filter(|group| !group.is_empty()));
    }
    let unmapped = |point: &Point| match point {
        Point::Network(network) => network.unmapped().map(Point::Network),
        _ => None,
    };
    points.extend(points.iter().filter_map(unmapped).collect::<Vec<_>>());
    for value in &round_points(&points, budget) {
        visit(value);
    }
    if tests.iter().any(|test| test.value_type == ValueType::Boolean) {
        ["true", "false"].into_iter().for_each(&mut visit);
    }
    for glob in groups.iter().flat_map(|group| group.first()) {
        visit(&glob.example(|_, _| "example"));
    }
    // These two values are not numbers, dates or addresses.
    ["example", ""].into_iter().for_each(&mut visit);
    if !groups.is_empty() {
        let blank = Glob::default();
        let groups =
            groups.iter().map(|group| group.iter().map(|glob| &**glob).collect()).chain([vec![&blank]]);
        let _ = classes::for_each(&groups.collect::<Vec<_>>(), 0, budget, |value| {
            visit(value);
            ControlFlow::<()>::Continue(())
        });
    }
}

/// Each point, a value in each gap between points, and a value beyond each end. Round values come first.
fn round_points(points: &[Point], budget: &Budget) -> Vec<String> {
    let places = |point: &Point| if let Point::Number(number) = point { number.places() } else { 0 };
    let finest = points.iter().map(places).max().unwrap_or(0);
    let mut round = Vec::new();
    let mut fine = Vec::new();
    for point in points.iter().take_while(|_| budget.spend(finest + 100)) {
        match point {
            Point::Number(number) => {
                let written = number.written(number.places());
                let neighbours =
                    written.parse::<i64>().map(|whole| [1, -1].map(|step| i128::from(whole) + step));
                round.extend(
                    [written]
                        .into_iter()
                        .chain(neighbours.into_iter().flatten().map(|number| number.to_string())),
                );
                // One more digit moves the number away from zero, by less than any gap.
                let further = format!("{}1", number.written(finest + 1));
                fine.extend(["0".into(), format!("-{}", further.trim_start_matches('-')), further]);
            }
            Point::Date(time) => {
                let shifted =
                    |step: SignedDuration| [step, -step].into_iter().flat_map(|step| time.checked_add(step));
                round.extend(
                    [*time]
                        .into_iter()
                        .chain(shifted(SignedDuration::from_secs(1)))
                        .map(|time| time.to_string()),
                );
                fine.extend(shifted(SignedDuration::from_nanos(1)).map(|time| time.to_string()));
            }
            &Point::Network(Network { is_v6, first, last }) => {
                let address = |bits: Option<u128>| {
                    if is_v6 {
                        Some(Ipv6Addr::from_bits(bits?).to_string())
                    } else {
                        Some(Ipv4Addr::from_bits(bits?.try_into().ok()?).to_string())
                    }
                };
                round.extend([first.checked_add(1), last.checked_add(2)].into_iter().filter_map(address));
                fine.extend(
                    [Some(first), last.checked_add(1), first.checked_sub(1)].into_iter().filter_map(address),
                );
                fine.extend(["203.0.113.1".into(), "2001:db8::1".into()]);
            }
        }
    }
    round.into_iter().chain(fine).collect()
}
