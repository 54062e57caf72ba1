//! The requests that a search ranges over.

use std::collections::BTreeSet;

use super::query::Demands;
use crate::access::deciding::reality::SERVICE_NAME;
use crate::access::deciding::{Family, Part, Test};
use crate::access::matching::{Context, Glob, Style};
use crate::vocabulary::classic::AGENCY_PREFIX;

/// The properties of requests that are the same for both sides of a comparison.
pub(super) struct Space<'r> {
    pub(super) family: Family,
    /// The keys that can have several values. Every other key has one value at most.
    pub(super) multi_valued: BTreeSet<&'r str>,
    /// The keys whose values a question gives.
    pub(super) given: Context,
}

impl Space<'_> {
    pub(super) fn follows_from_the_action(&self, key: &str) -> bool {
        key == SERVICE_NAME && self.family == Family::Iam && self.given.get(key).is_none()
    }

    /// The tests whose outcome follows from the action alone.
    pub(super) fn service_tests<'d>(&'d self, demands: &'d Demands<'_>) -> impl Iterator<Item = &'d Test> {
        demands.tests.iter().copied().filter(|test| self.follows_from_the_action(&test.key))
    }
}

/// Every well-formed name matches one of these.
pub(super) fn universe(family: Family, part: Part) -> Vec<Glob> {
    match (family, part) {
        (Family::Iam, Part::Action) => vec![Glob::of("?*:*:?*", Style::PART)],
        (Family::Iam, Part::Resource) => {
            vec![Glob::in_parts("?*:*:*:?*:?*", false), Glob::of(&format!("{AGENCY_PREFIX}?*"), Style::WHOLE)]
        }
        (Family::Bucket, Part::Action) => vec![Glob::of("?*", Style::PART)],
        _ => vec![Glob::of("?*", Style::WHOLE)],
    }
}
