//! A policy of a [`Document`](super::Document).

use crate::model::Policy;
use crate::pipeline::{Options, Parsed};
use crate::text::Span;

/// A policy that was found in a [`Document`](super::Document).
#[derive(Clone, Debug, Default)]
pub struct HostedPolicy<'a> {
    pub(crate) source: &'a str,
    pub(crate) policy: Policy,
}

impl<'a> HostedPolicy<'a> {
    /// Returns the field or attribute that holds the policy. In Terraform it starts with the resource's address.
    pub fn origin(&self) -> Option<&str> {
        self.policy.origin()
    }

    /// Returns where the policy is in the file.
    pub fn span(&self) -> Span {
        self.policy.span
    }

    /// Converts a span of the policy's tree to a span of the file.
    pub fn locate(&self, span: Span) -> Span {
        if self.policy.is_whole_file { span } else { self.policy.variants[0].text.outward(span) }
    }

    /// Returns whether parts of the policy are unknown until apply.
    pub fn has_holes(&self) -> bool {
        self.policy.has_holes()
    }

    /// Returns whether Terraform marks the policy as sensitive, in which case none of its text may be shown.
    pub fn is_sensitive(&self) -> bool {
        self.policy.is_sensitive
    }

    /// Checks the policy, as the kind that its place implies if there is one.
    ///
    /// The diagnostics and their fixes point into the file, and the tree's spans refer to
    /// [`Policy::source`](crate::ast::Policy::source). A policy with [unknown values](Self::has_holes) has no tree.
    pub fn check(&self, options: &Options) -> Parsed<'a> {
        self.policy.check(self.source, &self.policy.with_suppressions(options))
    }
}
