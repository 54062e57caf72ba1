//! What `eval` and `compare` have found, and where its policies stand.

use std::rc::Rc;

use hwpolicy::LineIndex;
use hwpolicy::access::{Answer, Decision, Request, Verdict};
use hwpolicy::hosts::HostedPolicy;

/// Where a policy stands. A [citation](hwpolicy::access::Citation) counts these.
pub(crate) struct Home<'a> {
    pub(crate) file: String,
    pub(crate) text: &'a str,
    pub(crate) lines: Rc<LineIndex<'a>>,
    pub(crate) policy: HostedPolicy<'a>,
    pub(crate) is_limit: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Expectation {
    Exactly(Decision),
    EitherDenial,
}

impl Expectation {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Exactly(decision) => decision.name(),
            Self::EitherDenial => "deny",
        }
    }
}

pub(crate) struct Evaluated {
    pub(crate) request: Request,
    pub(crate) expectation: Option<Expectation>,
    pub(crate) verdict: Verdict,
}

impl Evaluated {
    /// None if they could give a sensitive text away.
    pub(super) fn missing_keys(&self, homes: &[Home]) -> &[String] {
        if homes.iter().any(|home| home.policy.is_sensitive()) { &[] } else { &self.verdict.missing_keys }
    }

    pub(crate) fn is_as_expected(&self) -> Option<bool> {
        Some(match self.expectation? {
            Expectation::Exactly(decision) => self.verdict.decision == decision,
            Expectation::EitherDenial => self.verdict.is_denied,
        })
    }
}

pub(crate) struct Compared<'a> {
    pub(crate) origin: Option<String>,
    pub(crate) more: Answer,
    pub(crate) less: Answer,
    pub(crate) assumes_full_access: bool,
    pub(crate) old: Vec<Home<'a>>,
    pub(crate) new: Vec<Home<'a>>,
}

impl Compared<'_> {
    /// An example would give its text away.
    pub(super) fn is_sensitive(&self) -> bool {
        self.old.iter().chain(&self.new).any(|home| home.policy.is_sensitive())
    }
}
