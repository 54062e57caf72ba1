//! The checks that apply only to bucket policies.

mod actions;
pub(super) mod formats;
mod public;

use super::CheckContext;
use crate::access::Coverage;
use crate::ast::{BaseOperator, Effect, Scope};
use crate::diagnostic::Check;
use crate::text::quoted;

pub(super) fn check(cx: &mut CheckContext, coverage: &Coverage) {
    let statement = coverage.statement;
    actions::check(cx, coverage);
    for (_, test) in statement.tests() {
        actions::supply_the_key(cx, coverage, test.key().text());
    }
    for clause in statement.condition().into_iter().flatten() {
        let operator = clause.operator();
        if operator.if_exists() || operator.qualifier().is_some() || operator.base() == BaseOperator::Null {
            cx.sink
                .raise(Check::UndocumentedOperator(quoted(clause.name().as_str())).at(clause.name().span()));
        }
    }
    match statement.principal().filter(|_| coverage.effect == Some(Effect::Allow)) {
        Some(Scope::AllExcept(principal)) => {
            cx.sink.raise(Check::AllowWithNotPrincipal.at(principal.key_span()))
        }
        Some(Scope::Only(principal)) if !public::check(cx, coverage, principal) => {
            actions::not_action(cx, coverage)
        }
        _ => {}
    }
}
