//! `--format json`: one document, with a line for each result.

use std::collections::BTreeSet;

use hwpolicy::access::{Answer, Citation, Doubt};
use hwpolicy::questions::{Reply, Ruling};
use serde::Serialize;

use super::{Compared, Direction, Statement};
use crate::output::json::{Range, list};
use crate::output::places::Places;
use crate::output::request::{Asked, asked};

pub(super) fn document(results: impl Iterator<Item = impl Serialize>) -> Vec<u8> {
    [b"{", &list("results", results)[..], b"}\n"].concat()
}

#[derive(Serialize)]
struct StatementItem {
    file: String,
    index: usize,
    sid: Option<String>,
    span: Range,
    origin: Option<String>,
}

#[derive(Serialize)]
struct Nearest {
    statement: StatementItem,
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
    statements: Vec<StatementItem>,
    nearest: Option<Nearest>,
    missing_keys: &'a [String],
    expect: Option<&'static str>,
    met: Option<bool>,
    assumes_full_access: bool,
    other_doubts: Vec<&'static str>,
    lacks_resource: bool,
    meant: Option<&'a str>,
    example: Option<Asked<'a>>,
    holders: &'a [String],
    unknown: &'a [String],
}

#[derive(Serialize)]
struct ExampleJson<'a> {
    request: Asked<'a>,
    statements: Vec<StatementItem>,
    denied_by: Vec<StatementItem>,
}

#[derive(Serialize)]
pub(super) struct Difference<'a> {
    origin: Option<&'a str>,
    grants_more: &'static str,
    grants_less: &'static str,
    open_rules: Vec<&'static str>,
    more: Option<ExampleJson<'a>>,
    less: Option<ExampleJson<'a>>,
    other_doubts: Vec<&'static str>,
    assumes_full_access: bool,
}

fn statement<'a>(Statement { cited, place }: &Statement<'a>, places: &Places<'a>) -> StatementItem {
    StatementItem {
        span: places.range(place),
        file: place.file.clone(),
        index: cited.index,
        sid: cited.sid.clone(),
        origin: cited.origin.clone(),
    }
}

fn statements<'a>(all: &[Statement<'a>], places: &Places<'a>) -> Vec<StatementItem> {
    all.iter().map(|one| statement(one, places)).collect()
}

/// The names of the doubts that are open rules, and the names of the other doubts.
fn names<'d>(doubts: impl IntoIterator<Item = &'d Doubt>) -> [Vec<&'static str>; 2] {
    let doubts = BTreeSet::from_iter(doubts);
    [true, false].map(|is_open| {
        doubts.iter().filter(|doubt| doubt.is_open_rule() == is_open).map(|doubt| doubt.name()).collect()
    })
}

pub(super) fn ruling<'a>(ruling: &'a Ruling<'a>, places: &Places<'a>) -> Decided<'a> {
    let result = &ruling.answered;
    let (decision, doubts, citations, verdict, example): (_, &[Doubt], &[Citation], _, _) =
        match &result.reply {
            Reply::Decided(verdict) => {
                (verdict.decision.name(), &verdict.open_rules, &verdict.statements, Some(verdict), None)
            }
            Reply::Searched(Answer::Yes(example)) => {
                ("allow", &[], &example.allowed_by, None, Some(&example.request))
            }
            Reply::Searched(Answer::No) => ("never", &[], &[], None, None),
            Reply::Searched(Answer::Unknown(doubts)) => ("unknown", doubts, &[], None, None),
        };
    let nearest = verdict.and_then(|verdict| verdict.nearest.as_ref()).map(|(citation, failed)| {
        let failed = failed.iter().map(|&(aspect, span)| Failed {
            part: aspect.name(),
            span: places.range(&ruling.policies[citation.policy].locate(span)),
        });
        Nearest {
            statement: statement(&Statement::cited(citation, &ruling.policies), places),
            failed: failed.collect(),
        }
    });
    let [open_rules, other_doubts] = names(doubts);
    Decided {
        request: asked(&result.request),
        decision,
        open_rules,
        statements: statements(&Statement::all(citations, ruling), places),
        nearest,
        missing_keys: verdict.map_or(&[], |verdict| &verdict.missing_keys),
        expect: result.expectation.map(|expectation| expectation.name()),
        met: result.is_met(),
        assumes_full_access: ruling.assumes_full_access,
        other_doubts,
        lacks_resource: verdict.is_some_and(|verdict| verdict.lacks_resource),
        meant: result.meant.as_deref(),
        example: example.filter(|_| !ruling.is_sensitive).map(asked),
        holders: &ruling.holders,
        unknown: &ruling.unknown,
    }
}

pub(super) fn compared<'a>(result: &'a Compared, places: &Places<'a>) -> Difference<'a> {
    let Compared { more, less, .. } = result;
    let example = |direction: &'a Direction| {
        direction.example.as_ref().map(|example| ExampleJson {
            request: asked(&example.request),
            statements: statements(&example.allowed_by, places),
            denied_by: statements(&example.denied_by, places),
        })
    };
    let [open_rules, other_doubts] = names(more.doubts.iter().chain(&less.doubts));
    Difference {
        origin: result.origin.as_deref(),
        grants_more: more.answer.name(),
        grants_less: less.answer.name(),
        open_rules,
        more: example(more),
        less: example(less),
        other_doubts,
        assumes_full_access: result.assumes_full_access,
    }
}
