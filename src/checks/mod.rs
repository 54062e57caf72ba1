//! Pure functions from a tree to findings, a file for each family. They see only complete statements.

mod breadth;
mod contradiction;
mod if_exists;
mod key_facts;
mod keys;
mod obs;
mod redundancy;
mod repeats;
mod schema;
mod strings;
mod trust;
mod values;
mod variables;

use crate::access::{self, Budget};
use crate::ast::{Clause, Effect, KeyTest, Policy, Statement};
use crate::catalog::Catalog;
use crate::diagnostic::Sink;
use crate::vocabulary::Kind;

struct Context<'c, 'l> {
    sink: &'c mut Sink<'l>,
    catalog: Option<&'c Catalog>,
    budget: Budget,
}

pub(crate) fn run(policy: &Policy<'_>, catalog: Option<&Catalog>, sink: &mut Sink<'_>) {
    let cx = &mut Context { sink, catalog, budget: Budget::default() };
    let patterns = access::patterns(policy);
    let statements = access::of_statements(policy, &patterns);
    for coverage in &statements {
        let statement = coverage.statement;
        if policy.kind().rules().grants && statement.effect() == Effect::Allow {
            breadth::check(cx, coverage, &statements);
            trust::check(cx, coverage);
        }
        if policy.kind() == Kind::Trust {
            trust::actions(cx, coverage);
        }
        if statement.effect() == Effect::Deny && coverage.is_conditional {
            if_exists::in_deny(cx, statement);
        }
        strings::check(cx, statement);
        keys::check(cx, statement);
        contradiction::check(cx, statement);
        schema::check(cx, coverage);
        obs::check(cx, coverage);
        redundancy::within_statement(cx, coverage);
    }
    redundancy::across_statements(cx, &statements);
}

/// Every key of the statement's condition, with its operator.
#[inline]
fn tests(statement: Statement<'_>) -> impl Iterator<Item = (Clause<'_>, KeyTest<'_>)> + Clone {
    statement
        .condition()
        .into_iter()
        .flatten()
        .flat_map(|clause| clause.tests().iter().map(move |test| (clause, test)))
}
