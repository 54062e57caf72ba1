//! Two tests of one key that no request can pass together.

use std::cmp::Ordering;

use super::values::{boolean, instant, number};
use super::{Context, tests};
use crate::ast::{BaseOperator, Clause, KeyTest, Statement};
use crate::diagnostic::{Check, Label};
use crate::text::quoted;
use crate::vocabulary::ValueType;

type Test<'p> = (Clause<'p>, KeyTest<'p>);

pub(super) fn check(cx: &mut Context, statement: Statement<'_>) {
    if statement.condition().is_none_or(|condition| condition.len() < 2) {
        return;
    }
    // With a set qualifier, different values of the request can pass the two tests.
    let comparable = |&(clause, test): &Test<'_>| {
        clause.operator().qualifier().is_none()
            && !clause.name().as_str().starts_with("Is")
            && !test.values().is_empty()
    };
    let tests: Vec<_> = tests(statement).filter(comparable).map(|test| (test.1.key(), test)).collect();
    let Context { sink, budget, .. } = cx;
    for (index, &(key, later)) in tests.iter().enumerate().take_while(|(index, _)| budget.spend(4 * index)) {
        let cost = |first: Test<'_>| first.1.values().len() * later.1.values().span().range().len() * 4;
        let mut same_key = tests[..index].iter().filter(|(other, _)| *other == key).map(|&(_, first)| first);
        if let Some(first) = same_key
            .find(|&first| budget.spend(cost(first)) && (excludes(first, later) || excludes(later, first)))
        {
            let operators = [first, later].map(|(clause, _)| quoted(clause.name().as_str()));
            let problem = Check::Contradiction { key: quoted(key.text().as_str()), operators };
            sink.raise(
                problem.at(later.1.values().span()).related(first.1.values().span(), Label::Contradicts),
            );
        }
    }
}

fn values(test: KeyTest<'_>) -> impl Iterator<Item = &str> + Clone {
    test.values().iter().map(|value| value.text().as_str())
}

/// Whether whatever passes `a` fails `b`.
fn excludes(a: Test<'_>, b: Test<'_>) -> bool {
    use BaseOperator::*;
    let (operator, other) = (a.0.operator(), b.0.operator());
    let needs_the_key = |(clause, _): Test<'_>| {
        !clause.operator().if_exists()
            && !clause.operator().base().is_negated()
            && clause.operator().base() != Null
    };
    if other.base() == Null {
        return needs_the_key(a) && values(b.1).all(|value| boolean(value) == Some(true));
    }
    if !(needs_the_key(a) || needs_the_key(b)) || operator.base().compares() != other.base().compares() {
        return false;
    }
    let each_is_listed =
        |same: fn(&str, &str) -> bool| values(a.1).all(|value| values(b.1).any(|listed| same(value, listed)));
    let none_is_listed = |same: fn(&str, &str) -> bool| {
        values(a.1).chain(values(b.1)).all(|value| !value.contains("${"))
            && !values(a.1).any(|value| values(b.1).any(|listed| same(value, listed)))
    };
    match (operator.base(), other.base()) {
        (StringEquals | StringEqualsIgnoreCase, StringNotEqualsIgnoreCase) => {
            each_is_listed(str::eq_ignore_ascii_case)
        }
        (StringEquals, StringNotEquals)
        | (StringMatch, StringNotMatch)
        | (StringLike, StringNotLike)
        | (StringStartWith, StringNotStartWith)
        | (StringEndWith, StringNotEndWith)
        | (IpAddress, NotIpAddress) => each_is_listed(|a, b| a == b),
        (StringEquals, StringEquals) => none_is_listed(|a, b| a == b),
        (Bool, Bool) => none_is_listed(str::eq_ignore_ascii_case),
        // Longer numbers may differ by less than a float can tell.
        (base, _) if base.compares() == Some(ValueType::Number) => {
            range_excludes(a, b, |text| number(text).filter(|_| text.len() <= 15))
        }
        (base, _) if base.compares() == Some(ValueType::Date) => range_excludes(a, b, instant),
        _ => false,
    }
}

/// The outcomes of comparing the request with a listed value that pass the operator.
fn passing(base: BaseOperator) -> &'static [Ordering] {
    use BaseOperator::*;
    match base {
        NumberLessThan | DateLessThan => &[Ordering::Less],
        NumberLessThanEquals | DateLessThanEquals => &[Ordering::Less, Ordering::Equal],
        NumberGreaterThan | DateGreaterThan => &[Ordering::Greater],
        NumberGreaterThanEquals | DateGreaterThanEquals => &[Ordering::Greater, Ordering::Equal],
        _ => &[Ordering::Equal],
    }
}

fn range_excludes<T: PartialOrd>(a: Test<'_>, b: Test<'_>, parse: impl Fn(&str) -> Option<T>) -> bool {
    let points = |(_, test): Test<'_>| values(test).map(&parse).collect::<Option<Vec<T>>>();
    let Some((ours, theirs)) = points(a).zip(points(b)) else { return false };
    let (base, other) = (a.0.operator().base(), b.0.operator().base());
    let (we_pass, they_pass) = (passing(base), passing(other));
    if base.is_negated() || other.is_negated() {
        return !base.is_negated()
            && we_pass == [Ordering::Equal]
            && ours.iter().all(|value| theirs.contains(value));
    }
    let overlaps = |our: &T, their: &T| match our.partial_cmp(their) {
        Some(Ordering::Less) => we_pass.contains(&Ordering::Greater) || they_pass.contains(&Ordering::Less),
        Some(Ordering::Greater) => {
            we_pass.contains(&Ordering::Less) || they_pass.contains(&Ordering::Greater)
        }
        _ => we_pass.iter().any(|outcome| they_pass.contains(outcome)),
    };
    !ours.iter().any(|our| theirs.iter().any(|their| overlaps(our, their)))
}
