//! Finds tests of one key that no request can pass together.

use crate::access::budget::Budget;
use crate::access::deciding::states::{self, sort_of};
use crate::access::deciding::{Operand, Outcomes, Test};
use crate::access::matching::{Context, Unit, Variables};
use crate::ast::{Clause, KeyTest, SetQualifier};
use crate::vocabulary::bucket::Format;

/// Returns the indices in `written` of a minimal set of tests that cannot hold together under any interpretation of
/// the open rules. `format` is the format of a bucket policy.
pub(crate) fn conflict(
    written: &[(Clause<'_>, KeyTest<'_>)],
    format: Option<Format>,
    budget: &Budget,
) -> Option<Vec<usize>> {
    let tests: Vec<Test> = written.iter().map(|&(clause, test)| Test::new(clause, test, format)).collect();
    let is_multi_valued =
        tests.iter().any(|test| test.qualifier.is_some() || Context::is_multi_valued(&test.key));
    let is_impossible = |chosen: &[usize]| {
        let chosen: Vec<&Test> = chosen.iter().map(|&index| &tests[index]).collect();
        !can_hold(&chosen, is_multi_valued, budget) && budget.spend(chosen.len().pow(2))
    };
    // An empty list or an unreadable value is a mistake by itself.
    let is_sound = |test: &Test| {
        test.presence.map_or(!test.operands.is_empty(), |presence| presence.accepts_anything())
            && !test.operands.contains(&Operand::Unreadable)
    };
    let mut chosen: Vec<usize> = (0..tests.len()).filter(|&index| is_sound(&tests[index])).collect();
    if !is_impossible(&chosen) {
        return None;
    }
    for index in (0..chosen.len()).rev() {
        let without = [&chosen[..index], &chosen[index + 1..]].concat();
        if is_impossible(&without) {
            chosen = without;
        }
    }
    Some(chosen)
}

fn can_hold(tests: &[&Test], is_multi_valued: bool, budget: &Budget) -> bool {
    let (with_variables, plain): (Vec<&Test>, Vec<&Test>) =
        tests.iter().partition(|test| test.has_variables());
    if !is_multi_valued
        && with_variables.iter().any(|one| with_variables.iter().any(|other| denies(other, one)))
    {
        return false;
    }
    let variables = &Variables::default();
    let passes = |tests: &[&Test], state: Option<&[String]>| {
        budget.spend(tests.len() * 16)
            && Outcomes::of(|judge| tests.iter().all(|test| test.holds(state, variables, judge)))
                .iter()
                .any(|&holds| holds)
    };
    if let Some(values) = plain.iter().filter(|_| !is_multi_valued).find_map(|test| only_values(test)) {
        return values.into_iter().any(|value| passes(&plain, Some(&[value]))) || passes(&plain, None);
    }
    // Tests that compare different types are checked separately.
    plain.iter().enumerate().all(|(index, test)| {
        let is_repeated = plain[..index].iter().any(|before| sort_of(before) == sort_of(test));
        let alike: Vec<&Test> = plain
            .iter()
            .copied()
            .filter(|other| sort_of(other).is_none() || sort_of(other) == sort_of(test))
            .collect();
        is_repeated
            || passes(&alike, None)
            || states::of(&alike, is_multi_valued, variables, budget)
                .iter()
                .any(|state| passes(&alike, state.as_deref()))
    })
}

/// Whether `negation` lists, word for word, each value that `test` asks for.
fn denies(negation: &Test, test: &Test) -> bool {
    (negation.is_negated && !test.is_negated && !test.if_exists && test.orderings == negation.orderings)
        && test.value_type == negation.value_type
        && test.operands.iter().all(|operand| negation.operands.contains(operand))
}

/// All the values that pass, if they are simply listed.
fn only_values(test: &Test) -> Option<Vec<String>> {
    let literal = |operand: &Operand| match operand {
        Operand::Text(glob) if glob.units.iter().all(|unit| matches!(unit, Unit::Exact(_))) => {
            Some(glob.example(|_, _| ""))
        }
        _ => None,
    };
    let is_plain =
        !test.is_negated && test.presence.is_none() && test.qualifier != Some(SetQualifier::ForAllValues);
    test.operands.iter().map(literal).collect::<Option<_>>().filter(|_| is_plain)
}
