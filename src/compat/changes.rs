//! Replaced by [`assess_plan`](crate::review::assess_plan).

use std::collections::HashMap;

use crate::hosts::{Document, HostedPolicy};
use crate::model::{Both, SystemPolicies};

/// One policy attribute that a plan creates, changes or destroys.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[deprecated(note = "use `hwpolicy::review::assess_plan`")]
pub struct Change<'a> {
    /// The resource's address and the attribute.
    pub origin: String,
    /// The old policy, or `None` if the policy is created.
    pub before: Option<HostedPolicy<'a>>,
    /// The new policy, or `None` if the policy is destroyed or unknown.
    pub after: Option<HostedPolicy<'a>>,
    /// Whether the new policy is unknown until apply.
    pub is_unknown: bool,
}

impl<'a> Document<'a> {
    /// Returns the policies that a plan changes, or `None` if the file is not a plan that succeeded.
    #[doc(hidden)]
    #[deprecated(note = "use `hwpolicy::review::assess_plan`")]
    pub fn changes(&self) -> Option<Vec<Change<'a>>> {
        let Both { old, new } = self.planned_models("", &SystemPolicies::default())?;
        let before = old.written_policies().filter(|policy| policy.is_read()).map(|policy| (policy, false));
        let mut all: Vec<_> = before.chain(new.written_policies().map(|policy| (policy, true))).collect();
        all.sort_by_key(|(policy, _)| policy.span);
        let mut changes: Vec<Change<'a>> = Vec::new();
        let mut positions = HashMap::new();
        for (policy, is_after) in all {
            let origin = policy.origin().unwrap_or_default();
            let position = *positions.entry(origin).or_insert(changes.len());
            if position == changes.len() {
                changes.push(Change { origin: origin.into(), before: None, after: None, is_unknown: false });
            }
            let hosted = Some(HostedPolicy { source: self.source(), policy: policy.clone() });
            match is_after {
                true if policy.has_holes() => changes[position].is_unknown = true,
                true => changes[position].after = hosted,
                false => changes[position].before = hosted,
            }
        }
        changes.retain(|change| {
            let [before, after] =
                [&change.before, &change.after].map(|side| side.as_ref().map(|hosted| hosted.policy.text()));
            change.is_unknown || before != after
        });
        Some(changes)
    }
}
