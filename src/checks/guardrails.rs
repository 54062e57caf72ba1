//! Denies and SCPs that stop less than their author is likely to mean.

use super::CheckContext;
use crate::access::Coverage;
use crate::ast::{BaseOperator, KeyTest, Statement};
use crate::diagnostic::Check;
use crate::text::quoted;

/// The keys of one operator must all hold, so such a Deny applies only if every one of the tags is missing.
pub(super) fn tags_under_one_null(cx: &mut CheckContext, deny: Statement<'_>) {
    let requires_a_tag = |test: &KeyTest<'_>| {
        test.key().tag().is_some() && test.values().iter().any(|value| value.as_boolean() == Some(true))
    };
    for clause in
        deny.condition().into_iter().flatten().filter(|clause| clause.operator().base() == BaseOperator::Null)
    {
        if let Some(second) = clause.tests().iter().filter(requires_a_tag).nth(1) {
            cx.sink.raise(Check::SeveralTagsUnderNull.at(second.key().span()));
        }
    }
}

pub(super) fn wildcard_services(cx: &mut CheckContext, coverage: &Coverage) {
    for action in coverage.actions.listed().iter().filter(|action| !action.is_everything) {
        if action.text.split(':').next().is_some_and(|service| service.contains(['*', '?'])) {
            cx.sink.raise(Check::WildcardServiceInScp(quoted(action.text)).at(action.span));
        }
    }
}
