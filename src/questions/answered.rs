//! A question, with its answer.

use crate::access::{Answer, Decision, Request, Verdict};

/// The answer that a test expects for a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expectation {
    /// The request gets exactly this decision.
    Exactly(Decision),
    /// The request, exactly as it is given, is denied either explicitly or implicitly.
    Deny,
    /// No request that fits is allowed, for any values of what the request leaves out.
    Never,
}

/// A request with its answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answered {
    /// The request that was asked about.
    pub request: Request,
    /// The answer that was expected.
    pub expectation: Option<Expectation>,
    /// The actual answer.
    pub reply: Reply,
    /// A known action of which the request's action may be a typo.
    pub meant: Option<String>,
}

/// The answer to a request. Its citations are indices into [`Ruling::policies`](super::Ruling::policies).
#[derive(Clone, Debug)]
pub enum Reply {
    /// The decision for the one request.
    Decided(Verdict),
    /// The result of a search for any allowed request that fits.
    Searched(Answer),
}

impl Expectation {
    /// Every expectation.
    pub const ALL: &[Self] = &[
        Self::Exactly(Decision::Allow),
        Self::Exactly(Decision::ExplicitDeny),
        Self::Exactly(Decision::ImplicitDeny),
        Self::Exactly(Decision::Unknown),
        Self::Deny,
        Self::Never,
    ];

    /// Returns the name that a requests file uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exactly(decision) => decision.name(),
            Self::Deny => "deny",
            Self::Never => "never",
        }
    }
}

impl Answered {
    /// Returns whether the expectation is met, or `None` if there is none. An unknown answer meets only an
    /// expectation of `unknown`.
    pub fn is_met(&self) -> Option<bool> {
        Some(match (self.expectation?, &self.reply) {
            (_, Reply::Searched(answer)) => *answer == Answer::No,
            (Expectation::Exactly(decision), Reply::Decided(verdict)) => verdict.decision == decision,
            (_, Reply::Decided(verdict)) => verdict.is_denied,
        })
    }

    /// Returns whether the answer is unknown.
    pub fn is_unknown(&self) -> bool {
        match &self.reply {
            Reply::Decided(verdict) => verdict.decision == Decision::Unknown,
            Reply::Searched(answer) => matches!(answer, Answer::Unknown(_)),
        }
    }
}
