//! Findings, fixes, hovers and completions.

use hwpolicy::hosts::{Coverage, Extent};
use hwpolicy::{Applicability, Diagnostic, Fix, Layout, LineIndex, assist};
use serde_json::{Value, json};

use crate::text::IndexedText;

/// A Terraform file may hold any number of policies.
const MOST_FINDINGS: usize = 200;

pub(crate) fn check(text: &IndexedText<'_>) -> Value {
    let document = text.document();
    let lines = LineIndex::new(text.text);
    let snapshot = text.project().load(Coverage::Defaults);
    let report = document.check();
    let fix = |fix: &Fix| {
        let edits =
            fix.edits().iter().map(|edit| json!({"range": text.range(edit.span()), "insert": edit.text()}));
        json!({"isSafe": fix.applicability() == Applicability::Safe, "edits": Vec::from_iter(edits)})
    };
    let finding = |diagnostic: &Diagnostic| {
        json!({
            "range": text.range(diagnostic.span()),
            "place": lines.position(diagnostic.span().start()).to_string(),
            "severity": diagnostic.severity().to_string(),
            "code": diagnostic.code().name(),
            "message": diagnostic.message(),
            "help": diagnostic.help(),
            "related": Vec::from_iter(diagnostic.related().iter().map(|related| json!({
                "range": text.range(related.span()),
                "place": lines.position(related.span().start()).to_string(),
                "message": related.message(),
            }))),
            "fix": diagnostic.fix().filter(|_| document.is_fixable()).map(fix),
        })
    };
    let partial =
        snapshot.policies().filter(|policy| !document.is_policy() && policy.extent() != Extent::Whole);
    let partial = partial.map(|policy| (policy.name().to_owned(), policy.why(text.lang)));
    let unread = snapshot.unread_modules(text.lang).into_iter().map(|(name, _, why)| (name, vec![why]));
    json!({
        "findings": Vec::from_iter(report.diagnostics.iter().take(MOST_FINDINGS).map(finding)),
        "hasMore": report.truncated > 0 || report.diagnostics.len() > MOST_FINDINGS,
        "policies": Vec::from_iter(snapshot.policies().map(|policy| policy.name()).take(MOST_FINDINGS)),
        "partial": Vec::from_iter(partial.chain(unread).map(|(name, why)| json!({"name": name, "why": why})).take(MOST_FINDINGS)),
    })
}

pub(crate) fn fixed(text: &IndexedText<'_>) -> Option<String> {
    let document = text.document();
    (document.source() == text.text).then(|| document.fix(Applicability::Safe).text().into())
}

pub(crate) fn formatted(text: &IndexedText<'_>) -> Option<String> {
    text.document().is_policy().then(|| hwpolicy::format(text.text, Layout::Pretty).ok()).flatten()
}

pub(crate) fn hover(text: &IndexedText<'_>, at: usize) -> Value {
    let hover = assist::hover(&text.document(), text.bytes_before(at));
    json!(hover.map(|hover| json!({"range": text.range(hover.span), "meaning": hover.meaning})))
}

pub(crate) fn complete(text: &IndexedText<'_>, at: usize) -> Value {
    let words = assist::complete(&text.document(), text.bytes_before(at)).into_iter();
    words.map(|word| json!({"range": text.range(word.span), "word": word.word, "insert": word.text, "meaning": word.meaning})).collect()
}
