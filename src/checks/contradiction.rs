//! Reports tests of one key that no request can pass together.

use super::CheckContext;
use crate::access::conflict;
use crate::ast::{Clause, KeyTest, SetQualifier, Statement};
use crate::diagnostic::{Check, Label};
use crate::text::quoted;
use crate::vocabulary::Language;
use crate::vocabulary::bucket::{Format, bare_key};

type Test<'p> = (Clause<'p>, KeyTest<'p>);

pub(super) fn check(cx: &mut CheckContext, statement: Statement<'_>) {
    // Any other test can hold by itself.
    let may_fail_alone = |clause: Clause<'_>| {
        clause.operator().qualifier() == Some(SetQualifier::ForAnyValue)
            && clause.operator().base().is_negated()
    };
    if statement
        .condition()
        .is_none_or(|condition| condition.len() < 2 && !condition.iter().any(may_fail_alone))
    {
        return;
    }
    let format = (cx.language == Language::Bucket).then(|| cx.format.unwrap_or(Format::Obs));
    let has_same_key = |(_, one): Test<'_>, (_, other): Test<'_>| match format {
        Some(_) => {
            bare_key(one.key().text().as_str()).eq_ignore_ascii_case(bare_key(other.key().text().as_str()))
        }
        None => one.key() == other.key(),
    };
    let is_known =
        |(_, test): &Test<'_>| statement.holes_in(test.key().text().span().to(test.values().span())) == 0;
    let tests: Vec<_> = statement.tests().filter(is_known).collect();
    let CheckContext { sink, budget, .. } = cx;
    for (index, &first) in tests.iter().enumerate().take_while(|_| budget.spend(4 * tests.len())) {
        let mut same_key =
            tests.iter().enumerate().filter(|&(at, &test)| at == index || has_same_key(first, test));
        if same_key.next().is_some_and(|(at, _)| at < index)
            || (same_key.clone().next().is_none() && !may_fail_alone(first.0))
        {
            continue;
        }
        let group: Vec<_> = [first].into_iter().chain(same_key.map(|(_, &test)| test)).collect();
        let culprits: Vec<_> =
            conflict(&group, format, budget).into_iter().flatten().map(|at| group[at]).collect();
        let Some(((_, last), others)) = culprits.split_last() else { continue };
        let operators = culprits.iter().map(|(clause, _)| quoted(clause.name().as_str())).collect();
        let finding = Check::Contradiction { key: quoted(last.key().text().as_str()), operators }
            .at(last.values().span());
        sink.raise(
            others.iter().fold(finding, |finding, (_, test)| {
                finding.related(test.values().span(), Label::Contradicts)
            }),
        );
    }
}
