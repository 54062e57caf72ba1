//! `--format json`: one document, with a line for each result.

use hwpolicy::ast::Effect;
use hwpolicy::review::{Judgment, LinkChange, NewAccess, Side, Site};
use serde::Serialize;

use super::view::{View, full_name};
use crate::output::json::{Range, list, to_bytes};
use crate::output::request::{Asked, asked};

#[derive(Serialize)]
struct Located {
    file: String,
    side: &'static str,
    span: Range,
}

#[derive(Serialize)]
struct ReviewResult<'r> {
    name: String,
    #[serde(flatten)]
    place: Located,
    change: &'static str,
    grants_more: &'static str,
    grants_less: &'static str,
    why: Vec<&'r str>,
    doubts: Vec<&'static str>,
    gains: Vec<Gained<'r>>,
    losses: Vec<Gained<'r>>,
    holders: &'r [String],
    links: Vec<Link<'r>>,
    deployments: &'r [String],
    next_steps: Vec<&'r str>,
    approved: Option<&'r str>,
}

#[derive(Serialize)]
struct ChangedFile {
    file: String,
    reason: &'static str,
}

#[derive(Serialize)]
struct Link<'r> {
    change: &'static str,
    holder: &'r str,
    #[serde(skip_serializing_if = "Option::is_none")]
    policy: Option<&'r str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<&'r str>,
    scope: &'r str,
}

#[derive(Serialize)]
struct Gained<'r> {
    action: String,
    lifted: bool,
    #[serde(flatten)]
    place: Located,
    request: Asked<'r>,
    statements: Vec<StatementJson<'r>>,
}

#[derive(Serialize)]
struct StatementJson<'r> {
    #[serde(flatten)]
    place: Located,
    index: usize,
    sid: Option<&'r str>,
    denies: bool,
}

pub(super) fn document(view: &View<'_>) -> Vec<u8> {
    let assessment = view.assessment;
    let results = assessment.results.iter().map(|judgment| result(judgment, view));
    let start = format!("{{\"grants_more\":\"{}\",", assessment.grants_more().name());
    let files = view
        .ledger()
        .into_iter()
        .map(|(name, reason)| ChangedFile { file: name.shown, reason: reason.name() });
    [
        start.as_bytes(),
        &list("results", results),
        b",",
        &list("files", files),
        b",\"notes\":",
        &to_bytes(&assessment.notes),
        b"}\n",
    ]
    .concat()
}

fn located(site: Site, view: &View<'_>) -> Located {
    Located {
        file: view.file(site).shown,
        side: if site.side == Side::Old { "old" } else { "new" },
        span: view.range(site),
    }
}

fn result<'r>(result: &'r Judgment, view: &View<'_>) -> ReviewResult<'r> {
    let mut doubts: Vec<_> = result.why.iter().map(|reason| reason.doubt.name()).collect();
    doubts.dedup();
    let mut next_steps: Vec<_> = result.why.iter().map(|reason| &*reason.next_step).collect();
    next_steps.dedup();
    ReviewResult {
        name: full_name(result),
        place: located(result.site, view),
        change: result.change.name(),
        grants_more: result.grants_more.name(),
        grants_less: result.grants_less.name(),
        why: result.why.iter().map(|reason| &*reason.text).collect(),
        doubts,
        gains: result.gains.iter().map(|gain| gained(gain, view)).collect(),
        losses: result.losses.iter().map(|loss| gained(loss, view)).collect(),
        holders: &result.holders,
        links: result.links.iter().map(link).collect(),
        deployments: &result.deployments,
        next_steps,
        approved: result.approved.as_deref(),
    }
}

fn link(link: &LinkChange) -> Link<'_> {
    Link {
        change: link.change.name(),
        holder: &link.holder,
        policy: link.policy.as_deref(),
        group: link.group.as_deref(),
        scope: &link.scope,
    }
}

fn gained<'r>(gain: &'r NewAccess, view: &View<'_>) -> Gained<'r> {
    let statements = gain.statements.iter().map(|(side, cited)| StatementJson {
        place: located(Site::new(*side, cited.location), view),
        index: cited.index,
        sid: cited.sid.as_deref(),
        denies: cited.effect == Effect::Deny,
    });
    let is_a_limit = gain.is_lifted && gain.example.denied_by.is_empty();
    Gained {
        action: match (is_a_limit, gain.is_negated) {
            (true, _) => "*".into(),
            (_, true) => format!("NotAction {}", gain.actions.join(", ")),
            _ => gain.actions.join(", "),
        },
        lifted: gain.is_lifted,
        place: located(gain.site, view),
        request: asked(&gain.example.request),
        statements: statements.collect(),
    }
}
