//! Pure functions from a tree to findings, a file for each family. They see only complete statements.

mod breadth;
mod bucket;
mod classic;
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

use crate::access::{self, Budget, Coverage};
use crate::ast::{Clause, Effect, KeyTest, Policy, Statement};
use crate::catalog::Catalog;
use crate::diagnostic::Sink;
use crate::vocabulary::bucket::Format;
use crate::vocabulary::{Kind, Language};

struct Context<'c, 'l> {
    sink: &'c mut Sink<'l>,
    language: Language,
    /// That of a bucket policy.
    format: Format,
    catalog: Option<&'c Catalog>,
    budget: Budget,
}

/// `format` is the one that the field of a bucket policy asks for.
pub(crate) fn run(
    policy: &Policy<'_>,
    catalog: Option<&Catalog>,
    format: Option<Format>,
    sink: &mut Sink<'_>,
) {
    let language = policy.language;
    // Schemas describe Version 5.0, whose actions are another set than those of 1.1.
    let catalog = catalog.filter(|_| language == Language::V5);
    let cx = &mut Context { sink, language, format: Format::Obs, catalog, budget: Budget::default() };
    if language == Language::Bucket && !bucket::formats::settle(cx, policy, format) {
        return;
    }
    let patterns = access::patterns(policy);
    let statements = access::of_statements(policy, &patterns);
    for coverage in &statements {
        let statement = coverage.statement;
        match language {
            Language::Bucket => bucket::check(cx, coverage),
            _ => of_iam(cx, policy.kind(), coverage, &statements),
        }
        if statement.effect() == Effect::Deny && coverage.is_conditional {
            if_exists::in_deny(cx, statement);
        }
        strings::check(cx, statement);
        keys::check(cx, statement);
        contradiction::check(cx, statement);
        redundancy::within_statement(cx, coverage);
    }
    redundancy::across_statements(cx, &statements);
    if language == Language::Classic {
        classic::check(cx, policy, &statements);
    }
}

fn of_iam(cx: &mut Context, kind: Kind, coverage: &Coverage, statements: &[Coverage]) {
    if kind.rules().grants && coverage.statement.effect() == Effect::Allow {
        breadth::check(cx, coverage, statements);
        trust::check(cx, coverage);
    }
    if kind == Kind::Trust {
        trust::actions(cx, coverage);
    }
    schema::check(cx, coverage);
    obs::check(cx, coverage);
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
