//! `--format json`: one document, with a line for each result.

use hwpolicy::access::Citation;
use hwpolicy::ast::Effect;
use hwpolicy::hosts::Place;
use hwpolicy::review::{Gain, Outcome, Side};
use serde::Serialize;

use super::scene::Scene;
use crate::output::json::{Range, list, to_bytes};
use crate::output::request::{Asked, asked};

#[derive(Serialize)]
struct Located {
    file: String,
    side: &'static str,
    span: Range,
}

#[derive(Serialize)]
struct Result<'r> {
    name: &'r str,
    #[serde(flatten)]
    place: Located,
    change: &'static str,
    grants_more: &'static str,
    grants_less: &'static str,
    why: Vec<&'r str>,
    doubts: Vec<&'static str>,
    gains: Vec<Gained<'r>>,
    losses: Vec<Gained<'r>>,
}

#[derive(Serialize)]
struct Gained<'r> {
    action: String,
    lifted: bool,
    #[serde(flatten)]
    place: Located,
    request: Asked<'r>,
    statements: Vec<Statement<'r>>,
}

#[derive(Serialize)]
struct Statement<'r> {
    #[serde(flatten)]
    place: Located,
    index: usize,
    sid: Option<&'r str>,
    denies: bool,
}

pub(super) fn document(scene: &Scene<'_, '_>) -> Vec<u8> {
    let (review, results) = (scene.review, scene.review.results.iter().map(|it| result(it, scene)));
    let start = format!("{{\"grants_more\":\"{}\",", review.grants_more().name());
    [start.as_bytes(), &list("results", results), b",\"notes\":", &to_bytes(&review.notes), b"}\n"].concat()
}

fn located<'a>(side: Side, place: &Place<'a>, scene: &Scene<'_, 'a>) -> Located {
    let file = (scene.file_name)(side, &place.file).shown;
    Located { file, side: if side == Side::Old { "old" } else { "new" }, span: scene.places.range(place) }
}

fn result<'r, 'a>(result: &'r Outcome<'a>, scene: &Scene<'_, 'a>) -> Result<'r> {
    let mut doubts: Vec<_> = result.why.iter().map(|it| it.doubt.name()).collect();
    doubts.dedup();
    Result {
        name: &result.name,
        place: located(result.side(), &result.place, scene),
        change: result.change.name(),
        grants_more: result.grants_more.name(),
        grants_less: result.grants_less.name(),
        why: result.why.iter().map(|it| &*it.text).collect(),
        doubts,
        gains: result.gains.iter().map(|it| gained(it, scene)).collect(),
        losses: result.losses.iter().map(|it| gained(it, scene)).collect(),
    }
}

fn gained<'r, 'a>(gain: &'r Gain<'a>, scene: &Scene<'_, 'a>) -> Gained<'r> {
    let statement = |it: &'r Citation| Statement {
        place: located(Side::BOTH[it.policy], &gain.readings[it.policy].locate(it.span), scene),
        index: it.index,
        sid: it.sid.as_deref(),
        denies: it.effect == Effect::Deny,
    };
    let is_a_ceiling = gain.is_lifted && gain.example.denied_by.is_empty();
    Gained {
        action: match (is_a_ceiling, gain.is_negated) {
            (true, _) => "*".into(),
            (_, true) => format!("NotAction {}", gain.actions.join(", ")),
            _ => gain.actions.join(", "),
        },
        lifted: gain.is_lifted,
        place: located(gain.side, &gain.place, scene),
        request: asked(&gain.example.request),
        statements: gain.example.allowed_by.iter().chain(&gain.example.denied_by).map(statement).collect(),
    }
}
