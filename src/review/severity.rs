//! Ranks new access, so that a reviewer sees the most severe gain first.

use crate::access::Gain;
use crate::model::{Policy, is_high_risk};
use crate::vocabulary::Kind;

/// Ordered from most to least severe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Impact {
    Public,
    Everything,
    /// Access to identities or keys, from which any other access can be taken.
    Control,
    AnyOperation,
    Write,
    Read,
    Nothing,
}

const CONTROLLING_SERVICES: [&str; 7] =
    ["iam", "sts", "organizations", "identitycenter", "kms", "csms", "ram"];
const READING_VERBS: [&str; 7] = ["get", "list", "show", "query", "head", "describe", "check"];

impl Impact {
    pub(super) fn of_gain(gain: &Gain, policy: &Policy) -> Self {
        let action = gain.actions.first().map(|action| action.to_ascii_lowercase()).unwrap_or_default();
        let service = action.split(':').next().unwrap_or_default();
        let operation = action.rsplit(':').next().unwrap_or_default();
        let is_anonymous = gain.example.request.principal().is_none_or(|principal| principal == "anonymous");
        if policy.kind() == Some(Kind::Bucket) && is_anonymous && !gain.is_lifted {
            Self::Public
        } else if gain.is_negated || (service == "*" && operation == "*") {
            Self::Everything
        } else if READING_VERBS.iter().any(|verb| operation.starts_with(verb)) {
            Self::Read
        } else if CONTROLLING_SERVICES.contains(&service) {
            Self::Control
        } else if operation == "*" {
            Self::AnyOperation
        } else {
            Self::Write
        }
    }

    /// A guess for a policy that is known only by name. It affects nothing but the order of results.
    pub(super) fn of_name(name: &str) -> Self {
        if is_high_risk(name) {
            Self::Control
        } else if ["ReadOnly", "Viewer", "Guest"].iter().any(|word| name.contains(word)) {
            Self::Read
        } else {
            Self::AnyOperation
        }
    }
}
