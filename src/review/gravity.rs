//! Which gain a reviewer should see first.

use super::outcome::Gain;
use crate::vocabulary::Kind;

/// Gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gravity {
    Public,
    Everything,
    /// Whoever has these can take the rest.
    Keys,
    AnyOperation,
    Write,
    Read,
}

const KEY_SERVICES: [&str; 7] = ["iam", "sts", "organizations", "identitycenter", "kms", "csms", "ram"];
const READING_VERBS: [&str; 7] = ["get", "list", "show", "query", "head", "describe", "check"];

pub(super) fn of(gain: &Gain<'_>) -> Gravity {
    let action = gain.actions.first().map_or(String::new(), |it| it.to_ascii_lowercase());
    let (service, operation) =
        (action.split(':').next().unwrap_or(""), action.rsplit(':').next().unwrap_or(""));
    let is_anonymous = gain.example.request.principal().is_none_or(|it| it == "anonymous");
    let is_read = READING_VERBS.iter().any(|verb| operation.starts_with(verb));
    if gain.readings[1].policy().kind() == Some(Kind::Bucket) && is_anonymous && !gain.is_lifted {
        Gravity::Public
    } else if gain.is_negated || (service == "*" && operation == "*") {
        Gravity::Everything
    } else if is_read {
        Gravity::Read
    } else if KEY_SERVICES.contains(&service) {
        Gravity::Keys
    } else if operation == "*" {
        Gravity::AnyOperation
    } else {
        Gravity::Write
    }
}
