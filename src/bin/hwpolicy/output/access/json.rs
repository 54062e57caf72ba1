//! `--format json`: one document, with a line for each result.

use std::collections::BTreeSet;

use hwpolicy::Span;
use hwpolicy::access::{Answer, Aspect, Citation, Doubt};
use serde::Serialize;

use super::answers::{Compared, Evaluated, Home};
use crate::output::json::{Range, list, range};
use crate::output::request::{Asked, asked};

pub(super) fn document(results: impl Iterator<Item = impl Serialize>) -> Vec<u8> {
    [b"{", &list("results", results)[..], b"}\n"].concat()
}

#[derive(Serialize)]
struct Statement<'a> {
    file: &'a str,
    index: usize,
    sid: Option<&'a str>,
    span: Range,
    origin: Option<&'a str>,
}

#[derive(Serialize)]
struct Nearest<'a> {
    statement: Statement<'a>,
    failed: Vec<Failed>,
}

#[derive(Serialize)]
struct Failed {
    part: &'static str,
    span: Range,
}

#[derive(Serialize)]
pub(super) struct Decided<'a> {
    request: Asked<'a>,
    decision: &'static str,
    open_rules: Vec<&'static str>,
    statements: Vec<Statement<'a>>,
    nearest: Option<Nearest<'a>>,
    missing_keys: &'a [String],
    expect: Option<&'static str>,
    met: Option<bool>,
    assumes_full_access: bool,
}

#[derive(Serialize)]
struct Example<'a> {
    request: Asked<'a>,
    statements: Vec<Statement<'a>>,
    denied_by: Vec<Statement<'a>>,
}

#[derive(Serialize)]
pub(super) struct Difference<'a> {
    origin: Option<&'a str>,
    grants_more: &'static str,
    grants_less: &'static str,
    open_rules: Vec<&'static str>,
    more: Option<Example<'a>>,
    less: Option<Example<'a>>,
    other_doubts: Vec<&'static str>,
    assumes_full_access: bool,
}

fn place(home: &Home, span: Span) -> Range {
    range(&home.lines, home.policy.locate(span))
}

fn statement<'a>(citation: &'a Citation, homes: &'a [Home]) -> Statement<'a> {
    let home = &homes[citation.policy];
    let sid = citation.sid.as_deref().filter(|_| !home.policy.is_sensitive());
    Statement {
        file: &home.file,
        index: citation.index,
        sid,
        span: place(home, citation.span),
        origin: home.policy.origin(),
    }
}

fn statements<'a>(citations: &'a [Citation], homes: &'a [Home]) -> Vec<Statement<'a>> {
    citations.iter().map(|citation| statement(citation, homes)).collect()
}

pub(super) fn evaluated<'a>(
    result: &'a Evaluated,
    homes: &'a [Home],
    assumes_full_access: bool,
) -> Decided<'a> {
    let verdict = &result.verdict;
    let nearest = verdict.nearest.as_ref().map(|(citation, failed)| {
        let failed = failed.iter().map(|&(aspect, span)| {
            let part = match aspect {
                Aspect::Action => "action",
                Aspect::Resource => "resource",
                Aspect::Principal => "principal",
                _ => "condition",
            };
            Failed { part, span: place(&homes[citation.policy], span) }
        });
        Nearest { statement: statement(citation, homes), failed: failed.collect() }
    });
    Decided {
        request: asked(&result.request),
        decision: verdict.decision.name(),
        open_rules: verdict.open_rules.iter().map(|rule| rule.name()).collect(),
        statements: statements(&verdict.statements, homes),
        nearest,
        missing_keys: result.missing_keys(homes),
        expect: result.expectation.map(|it| it.name()),
        met: result.is_as_expected(),
        assumes_full_access,
    }
}

pub(super) fn compared<'a>(result: &'a Compared) -> Difference<'a> {
    let Compared { more, less, .. } = result;
    let word = |answer: &Answer| match answer {
        Answer::Yes(_) => "yes",
        Answer::No => "no",
        Answer::Unknown(_) => "unknown",
    };
    let example = |answer: &'a Answer, allowing, denying| match answer {
        Answer::Yes(example) if !result.is_sensitive() => Some(Example {
            request: asked(&example.request),
            statements: statements(&example.allowed_by, allowing),
            denied_by: statements(&example.denied_by, denying),
        }),
        _ => None,
    };
    let doubts = [more, less]
        .into_iter()
        .flat_map(|answer| if let Answer::Unknown(doubts) = answer { &doubts[..] } else { &[] });
    let doubts: BTreeSet<Doubt> = doubts.copied().collect();
    let named =
        |is_open| doubts.iter().filter(|it| it.is_open_rule() == is_open).map(|it| it.name()).collect();
    Difference {
        origin: result.origin.as_deref(),
        grants_more: word(more),
        grants_less: word(less),
        open_rules: named(true),
        more: example(more, &result.new, &result.old),
        less: example(less, &result.old, &result.new),
        other_doubts: named(false),
        assumes_full_access: result.assumes_full_access,
    }
}
