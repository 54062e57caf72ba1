//! Reads a template file by itself. The whole file is the policy, and its variables are holes.

use super::found::Found;
use super::{configuration, recognize, verbatim};
use crate::diagnostic::{Finding, NotAPolicy};
use crate::recovery::identify_text;
use crate::text::Span;

/// `unreadable` makes the finding for a template that cannot be read.
pub(super) fn find(source: &str, unreadable: impl Fn(NotAPolicy, Span) -> Finding) -> Found {
    let mut found = Found::default();
    if !recognize::has_policy_words(source) {
        return found;
    }
    let obstacle = match configuration::Loader::template(source) {
        Err(place) => Some((NotAPolicy::TerraformTemplate, place)),
        Ok(policy) => {
            let is_json = policy.text().trim_start().starts_with('{');
            let other_tool = identify_text(policy.text())
                .filter(|identified| {
                    matches!(identified.what, NotAPolicy::Template | NotAPolicy::MergeConflict)
                })
                .map(|identified| (identified.what, policy.variants[0].text.outward(identified.span)));
            match policy.document.clone() {
                // A script or a manifest with a policy in it.
                Some(text) if !is_json && found.search(&text, verbatim::find) => None,
                _ if other_tool.is_none() && is_json => {
                    found.add_by_shape(policy);
                    None
                }
                _ => other_tool,
            }
        }
    };
    let obstacle = obstacle.filter(|_| recognize::may_hold_a_policy(source));
    found.findings.extend(obstacle.map(|(what, span)| unreadable(what, span)));
    found
}
