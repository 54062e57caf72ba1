//! A template file: the whole of it is the policy, with `${…}` as holes.

use super::finds::Finds;
use super::layer::{Layer, Notation};
use super::parts::{self, Draft};
use super::{holes, likeness, verbatim};
use crate::diagnostic::{Finding, Impostor};
use crate::recovery::identify_text;
use crate::text::{Span, content_start};

/// `unreadable` makes the finding for a template that cannot be read without being run.
pub(super) fn find(source: &str, unreadable: impl Fn(Impostor, Span) -> Finding) -> Finds<'_> {
    let mut finds = Finds::default();
    if !likeness::has_policy_words(source) {
        return finds;
    }
    let (mut draft, whole) = (Draft::default(), Span::new(content_start(source), source.len()));
    parts::of(source, whole.range(), false).into_iter().for_each(|part| draft.push(source, part));
    let layer = |inner| Layer { inner, notation: Notation::TerraformText };
    let policy = holes::policy(source, whole, layer(draft.inner.clone()));
    let other_tool = || {
        let found = identify_text(policy.text())
            .filter(|it| matches!(it.impostor, Impostor::Template | Impostor::MergeConflict))?;
        Some((found.impostor, policy.locate(found.span)))
    };
    let is_json = policy.text().trim_start().starts_with('{');
    let obstacle = draft.directive.map(|span| (Impostor::TerraformTemplate, span)).or_else(other_tool);
    match obstacle {
        // A script or a manifest with a policy in it.
        _ if !is_json && finds.search(source, layer(draft.inner), verbatim::find) => {}
        Some((impostor, span)) if likeness::may_hold_a_policy(source) => {
            finds.findings.push(unreadable(impostor, span))
        }
        None if is_json => _ = finds.add_by_shape(policy),
        _ => {}
    }
    if !finds.policies.is_empty() {
        finds.findings.extend(draft.findings);
    }
    finds
}
