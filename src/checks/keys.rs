//! Operators and condition keys, and whether they suit each other.

use super::repeats::for_each_repeat;
use super::{Context, strings, values};
use crate::ast::{BaseOperator, Clause, ConditionKey, KeyTest, Operator, Statement};
use crate::diagnostic::{Applicability, Code, Finding, Fix};
use crate::text::characters::is_invisible;
use crate::text::{escape, quoted};
use crate::vocabulary::{KNOWN_KEYS, KeyFacts, ValueType, known_key, nearest};

pub(super) fn check(cx: &mut Context, statement: Statement<'_>) {
    let Some(condition) = statement.condition() else { return };
    if condition.is_empty() {
        cx.sink.report(Code::EmptyCondition, || {
            Finding::new(
                condition.span(),
                "this `Condition` is empty, so it limits nothing",
                "add a test, or delete it",
            )
        });
    }
    for clause in condition {
        operator(cx, clause);
        keys_differ_by_case(cx, clause);
        for test in clause.tests() {
            strings::inspect(cx, test.key().text(), strings::Variables::Ignored);
            let suits = facts(cx, test.key()).is_none_or(|facts| operator_suits_key(cx, clause, test, facts));
            values::check(cx, clause.operator(), test, suits);
        }
    }
}

fn operator(cx: &mut Context, clause: Clause<'_>) {
    let operator = clause.operator();
    if clause.tests().is_empty() {
        cx.sink.report(Code::EmptyCondition, || {
            Finding::new(
                clause.tests().span(),
                format!("`{}` has no keys, so it limits nothing", clause.name()),
                "add a key, or delete it",
            )
        });
    }
    if operator.is_legacy() {
        cx.sink.report(Code::LegacyOperator, || {
            let origin =
                if clause.name().as_str().contains("Numeric") { "bucket policies" } else { "Version 1.1" };
            let message = format!(
                "`{}` is a name from {origin}, which Version 5.0 is not known to accept",
                clause.name()
            );
            Finding::new(clause.name().span(), message, format!("write `{operator}`"))
                .replace(Applicability::Unsafe, format!("\"{operator}\""))
        });
    }
    if operator.base() == BaseOperator::Null && (operator.if_exists() || operator.qualifier().is_some()) {
        cx.sink.report(Code::NullWithModifier, || {
            let message =
                "`Null` tests whether the key exists, and takes neither a set qualifier nor `IfExists`";
            Finding::new(clause.name().span(), message, "write `Null`")
                .replace(Applicability::Unsafe, "\"Null\"")
        });
    }
}

fn keys_differ_by_case(cx: &mut Context, clause: Clause<'_>) {
    if clause.tests().len() < 2 {
        return;
    }
    let Context { sink, budget, .. } = cx;
    let keys: Vec<_> = clause.tests().iter().map(KeyTest::key).collect();
    for_each_repeat(
        keys.len(),
        |index| keys[index].text().as_str(),
        |first, later| keys[first] == keys[later],
        budget,
        |later, first| {
            let (later, first) = (keys[later].text(), keys[first].text());
            sink.report(Code::KeysDifferByCase, || {
                let message = format!(
                    "{} and {} are the same key, since case is ignored",
                    quoted(first.as_str()),
                    quoted(later.as_str())
                );
                Finding::new(later.span(), message, "keep one, with all the values that are meant")
                    .related(first.span(), "first here")
            });
        },
    );
}

/// What is known about `key`. Reports it if it should be known and is not.
pub(super) fn facts(cx: &mut Context, key: ConditionKey<'_>) -> Option<KeyFacts> {
    let name = key.untagged().as_str();
    let is_global = matches!(name.as_bytes(), [b'g' | b'G', b':', ..]);
    let built_in = || known_key(name).map(|known| known.facts);
    let facts = if is_global {
        built_in().or_else(|| cx.catalog?.key(name))
    } else {
        cx.catalog.and_then(|it| it.key(name)).or_else(built_in)
    };
    let has_tag = name.len() + 1 < key.text().as_str().len();
    let fits =
        facts.filter(|facts| facts.tagged == has_tag && (has_tag || name.len() == key.text().as_str().len()));
    // An invisible character is the cause then, and has its own finding.
    if fits.is_none()
        && (is_global || cx.catalog.is_some_and(|it| it.has_service(key.prefix().as_str())))
        && !name.contains(is_invisible)
    {
        let catalog = cx.catalog;
        cx.sink.report(Code::UnknownConditionKey, || {
            let names = KNOWN_KEYS
                .iter()
                .map(|known| known.name)
                .chain(catalog.into_iter().flat_map(|it| it.key_names()));
            unknown_key(key, is_global, facts, names)
        });
    }
    fits
}

fn unknown_key<'n>(
    key: ConditionKey<'_>,
    is_global: bool,
    facts: Option<KeyFacts>,
    names: impl Iterator<Item = &'n str>,
) -> Finding {
    let (span, name) = (key.text().span(), key.untagged());
    let shown = quoted(name.as_str());
    match facts {
        Some(facts) if facts.tagged => {
            return Finding::new(
                span,
                format!("{shown} needs a tag key"),
                format!("add `/` and the tag key, as in {}", quoted(&format!("{name}/env"))),
            );
        }
        Some(_) => return Finding::new(span, format!("{shown} takes no tag key"), format!("write {shown}")),
        None => {}
    }
    let (message, help) = if is_global {
        (
            format!("{shown} is not a global condition key that is known here"),
            "check it against Huawei's list of global keys; an unknown key never matches",
        )
    } else {
        (
            format!("{shown} is not a condition key in the schema of its service"),
            "check the service's keys, and that its schema file is up to date",
        )
    };
    let with_same_prefix = names.filter_map(|known| {
        let (prefix, rest) = known.split_once(':')?;
        prefix.eq_ignore_ascii_case(key.prefix().as_str()).then_some((known, rest))
    });
    match nearest(key.name().as_str(), with_same_prefix) {
        Some(meant) => {
            let fix =
                Fix::new(Applicability::Unsafe).edit(name.part(0..name.as_str().len()).span(), escape(meant));
            Finding::new(span, message, format!("write {}", quoted(meant))).fix(fix)
        }
        None => Finding::new(span, message, help),
    }
}

fn operator_suits_key(cx: &mut Context, clause: Clause<'_>, test: KeyTest<'_>, facts: KeyFacts) -> bool {
    let operator = clause.operator();
    let Some(compared) = operator.base().compares() else { return true };
    let key = test.key().text();
    if let Some(actual) = facts.value_type.filter(|&actual| actual != compared) {
        cx.sink.report(Code::OperatorTypeMismatch, || {
            let verb = if facts.type_is_inferred { "appears to hold" } else { "holds" };
            let message = format!(
                "{} {verb} {}, which `{}` never matches",
                quoted(key.as_str()),
                words(actual).0,
                clause.name()
            );
            Finding::new(key.span(), message, format!("put it under {}", words(actual).1))
                .related(clause.name().span(), format!("this compares {}", words(compared).0))
        });
        return false;
    }
    if facts.multi_valued && operator.qualifier().is_none() {
        cx.sink.report(Code::MissingSetQualifier, || {
            let message = format!(
                "{} can have several values, but `{}` does not say how many must match",
                quoted(key.as_str()),
                clause.name()
            );
            let plain = Operator { legacy: false, ..operator };
            Finding::new(
                key.span(),
                message,
                format!("write `ForAnyValue:{plain}` for at least one, or `ForAllValues:{plain}` for all"),
            )
            .related(clause.name().span(), "the operator")
        });
    }
    true
}

/// The type in words, and the operators that suit it.
fn words(value_type: ValueType) -> (&'static str, &'static str) {
    match value_type {
        ValueType::String => ("text", "`StringEquals` or another `String` operator"),
        ValueType::Number => ("a number", "`NumberLessThan` or another `Number` operator"),
        ValueType::Date => ("a date", "`DateLessThan` or another `Date` operator"),
        ValueType::Boolean => ("true or false", "`Bool`"),
        ValueType::IpAddress => ("an IP address", "`IpAddress` or `NotIpAddress`"),
    }
}
