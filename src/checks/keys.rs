//! Operators and condition keys, and whether they suit each other.

use super::key_facts::facts;
use super::repeats::for_each_repeat;
use super::{CheckContext, strings, values};
use crate::ast::{BaseOperator, Clause, KeyTest, Statement};
use crate::diagnostic::{Check, Label};
use crate::text::quoted;
use crate::vocabulary::{KeyFacts, Language};

pub(super) fn check(cx: &mut CheckContext, statement: Statement<'_>) {
    let Some(condition) = statement.condition() else { return };
    if condition.is_empty() {
        cx.sink.raise(Check::EmptyCondition.at(condition.span()));
    }
    for clause in condition {
        operator(cx, clause);
        keys_differ_by_case(cx, clause);
        for test in clause.tests() {
            strings::inspect(cx, test.key().text(), strings::StringRole::Key);
            let suits = facts(cx, test.key()).is_none_or(|facts| operator_suits_key(cx, clause, test, facts));
            values::check(cx, clause.operator(), test, suits);
        }
    }
}

fn operator(cx: &mut CheckContext, clause: Clause<'_>) {
    let operator = clause.operator();
    let written = || quoted(clause.name().as_str());
    if clause.tests().is_empty() {
        cx.sink.raise(Check::NoKeys { operator: written() }.at(clause.tests().span()));
    }
    if operator.is_legacy() && cx.language == Language::V5 {
        let origin =
            if clause.name().as_str().contains("Numeric") { Language::Bucket } else { Language::Classic };
        let problem = Check::LegacyOperator { written: written(), origin, meant: operator };
        cx.sink.raise(problem.at(clause.name().span()).rename(Some(operator.to_string())));
    }
    if operator.base() == BaseOperator::Null
        && cx.language != Language::Bucket
        && (operator.if_exists() || operator.qualifier().is_some())
    {
        cx.sink.raise(Check::NullWithModifier.at(clause.name().span()).rename(Some("Null")));
    }
}

fn keys_differ_by_case(cx: &mut CheckContext, clause: Clause<'_>) {
    if clause.tests().len() < 2 {
        return;
    }
    let CheckContext { sink, budget, .. } = cx;
    let keys: Vec<_> = clause.tests().iter().map(KeyTest::key).collect();
    for_each_repeat(
        keys.len(),
        |index| keys[index].text().as_str(),
        |first, later| keys[first] == keys[later],
        budget,
        |later, first| {
            let later = keys[later].text();
            let first = keys[first].text();
            let problem = Check::SameKey { first: quoted(first.as_str()), later: quoted(later.as_str()) };
            sink.raise(problem.at(later.span()).related(first.span(), Label::First));
        },
    );
}

fn operator_suits_key(cx: &mut CheckContext, clause: Clause<'_>, test: KeyTest<'_>, facts: KeyFacts) -> bool {
    let operator = clause.operator();
    let written = || quoted(clause.name().as_str());
    let Some(compared) = operator.base().compares() else { return true };
    let key = test.key().text();
    if let Some(actual) = facts.value_type.filter(|&actual| actual != compared) {
        let problem = Check::TypeMismatch {
            key: quoted(key.as_str()),
            holds: actual,
            is_inferred: facts.type_is_inferred,
            operator: written(),
        };
        cx.sink.raise(problem.at(key.span()).related(clause.name().span(), Label::Compares(compared)));
        return false;
    }
    if facts.multi_valued && operator.qualifier().is_none() {
        let problem = Check::NoQualifier { key: quoted(key.as_str()), written: written(), operator };
        cx.sink.raise(problem.at(key.span()).related(clause.name().span(), Label::Operator));
    }
    true
}
