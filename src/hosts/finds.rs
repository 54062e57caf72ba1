use super::policy::{HostedPolicy, Implied};
use crate::diagnostic::Finding;

/// What a host found in its text.
#[derive(Clone, Debug, Default)]
pub(super) struct Finds<'a> {
    pub(super) policies: Vec<HostedPolicy<'a>>,
    /// Policies in a language that is not read, and those that are unknown until apply.
    pub(super) skipped: usize,
    /// About the text round the policies.
    pub(super) findings: Vec<Finding>,
    /// The text is JSON that a tool wrote. Its own syntax is checked, and it is never fixed.
    pub(super) is_generated: bool,
    /// Some of the text is marked sensitive, so no excerpt of it may be shown.
    pub(super) has_secrets: bool,
}

impl<'a> Finds<'a> {
    /// With nothing `implied`, it is in a language that is not read.
    pub(super) fn add(&mut self, policy: HostedPolicy<'a>, implied: Option<Implied>) {
        match implied {
            Some(implied) => self.policies.push(HostedPolicy { implied, ..policy }),
            None => self.skipped += 1,
        }
    }
}
