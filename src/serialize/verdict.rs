//! The JSON shape of a decision and its reasons.

use serde::{Serialize, Serializer};

use crate::access::{Citation, Verdict};
use crate::text::Span;

/// A verdict does not keep the texts of its policies, so it has no lines or columns.
#[derive(Serialize)]
struct Offsets {
    start: usize,
    end: usize,
}

#[derive(Serialize)]
struct CitationItem<'a> {
    policy: usize,
    index: usize,
    sid: Option<&'a str>,
    effect: &'static str,
    span: Offsets,
}

#[derive(Serialize)]
struct FailedItem {
    part: &'static str,
    span: Offsets,
}

#[derive(Serialize)]
struct NearestItem<'a> {
    statement: CitationItem<'a>,
    failed: Vec<FailedItem>,
}

#[derive(Serialize)]
struct VerdictItem<'a> {
    decision: &'static str,
    is_denied: bool,
    open_rules: Vec<&'static str>,
    statements: Vec<CitationItem<'a>>,
    nearest: Option<NearestItem<'a>>,
    missing_keys: &'a [String],
    lacks_resource: bool,
}

fn offsets(span: Span) -> Offsets {
    Offsets { start: span.start(), end: span.end() }
}

fn citation_item(citation: &Citation) -> CitationItem<'_> {
    CitationItem {
        policy: citation.policy,
        index: citation.index,
        sid: citation.sid.as_deref(),
        effect: citation.effect.name(),
        span: offsets(citation.span),
    }
}

/// Writes the verdict's fields under their own names. A decision or doubt is written as its name, and a span as
/// `{"start", "end"}` in bytes.
impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let nearest = self.nearest.as_ref().map(|(citation, failed)| NearestItem {
            statement: citation_item(citation),
            failed: failed
                .iter()
                .map(|&(aspect, span)| FailedItem { part: aspect.name(), span: offsets(span) })
                .collect(),
        });
        VerdictItem {
            decision: self.decision.name(),
            is_denied: self.is_denied,
            open_rules: self.open_rules.iter().map(|doubt| doubt.name()).collect(),
            statements: self.statements.iter().map(citation_item).collect(),
            nearest,
            missing_keys: &self.missing_keys,
            lacks_resource: self.lacks_resource,
        }
        .serialize(serializer)
    }
}
