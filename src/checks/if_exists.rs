//! `IfExists` holds for a request without the key, which its author often does not expect.

use super::CheckContext;
use crate::ast::{BaseOperator, Clause, KeyTest, Operator, Statement};
use crate::diagnostic::{Applicability, Check, Fix};
use crate::text::{has_hole, quoted};
use crate::vocabulary::IF_EXISTS;

pub(super) fn in_deny(cx: &mut CheckContext, deny: Statement<'_>) {
    let is_positive_if_exists = |operator: Operator| {
        operator.if_exists() && !operator.base().is_negated() && operator.base().compares().is_some()
    };
    let is_idiom = |(clause, test): &(Clause<'_>, KeyTest<'_>)| {
        clause.operator().base() == BaseOperator::Bool
            && test.values().iter().all(|value| {
                value.text().as_str().eq_ignore_ascii_case("false") || has_hole(value.text().as_str())
            })
    };
    if !deny.tests().all(|(clause, _)| is_positive_if_exists(clause.operator())) {
        return;
    }
    if let Some((clause, test)) = deny.tests().find(|test| !is_idiom(test)) {
        let plain = quoted(clause.name().as_str().trim_end_matches(IF_EXISTS));
        cx.sink.raise(
            Check::DenyIfExists { key: quoted(test.key().text().as_str()), plain }.at(clause.name().span()),
        );
    }
}

pub(super) fn mfa_in_allow(cx: &mut CheckContext, statement: Statement<'_>) {
    let is = |test: KeyTest<'_>, key: &str| test.key().text().as_str().eq_ignore_ascii_case(key);
    let has_value = |test: KeyTest<'_>, value: &str| {
        test.values().iter().any(|listed| listed.text().as_str().eq_ignore_ascii_case(value))
    };
    let about_mfa = |&(_, test): &(Clause<'_>, KeyTest<'_>)| is(test, "g:MFAPresent") || is(test, "g:MFAAge");
    let requires_the_key = |(clause, test): (Clause<'_>, KeyTest<'_>)| match clause.operator().base() {
        BaseOperator::Null => !has_value(test, "true"),
        base => !clause.operator().if_exists() && !base.is_negated(),
    };
    let asks_for_mfa = |&(clause, test): &(Clause<'_>, KeyTest<'_>)| {
        clause.operator().if_exists() && (is(test, "g:MFAAge") || has_value(test, "true"))
    };
    let Some((clause, test)) = statement.tests().filter(about_mfa).find(asks_for_mfa) else { return };
    if clause.operator().base() != BaseOperator::Null
        && !statement.tests().filter(about_mfa).any(requires_the_key)
    {
        // With other keys under the operator, dropping the suffix would change them too.
        let suffix = clause.if_exists_span().filter(|_| clause.tests().len() == 1);
        let fix = suffix.map(|suffix| Fix::new(Applicability::Unsafe).edit(suffix, ""));
        let problem =
            Check::MfaIfExists { key: quoted(test.key().text().as_str()), base: clause.operator().base() };
        cx.sink.raise(problem.at(clause.name().span()).fix(fix));
    }
}
