//! A question, with its answer.

use crate::access::{Answer, Decision, Request, Verdict};

/// What a test wants of a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expectation {
    /// This very decision.
    Exactly(Decision),
    /// Either denial, of the request just as it is.
    Deny,
    /// No request that fits is allowed, whatever the values of all that was left out.
    Never,
}

/// What [`InForce::answer`](super::InForce::answer) found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answered {
    /// What was asked.
    pub request: Request,
    /// What was wanted.
    pub expectation: Option<Expectation>,
    /// What holds.
    pub reply: Reply,
    /// The known action that the request's is one typo away from.
    pub meant: Option<String>,
}

/// The verdict's citations index the [readings](super::InForce::readings).
#[derive(Clone, Debug)]
pub enum Reply {
    /// About the one request.
    Decided(Verdict),
    /// Whether any request that fits is allowed.
    Searched(Answer),
}

impl Expectation {
    /// All of them.
    pub const ALL: &[Self] = &[
        Self::Exactly(Decision::Allow),
        Self::Exactly(Decision::ExplicitDeny),
        Self::Exactly(Decision::ImplicitDeny),
        Self::Exactly(Decision::Unknown),
        Self::Deny,
        Self::Never,
    ];

    /// As a requests file has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exactly(decision) => decision.name(),
            Self::Deny => "deny",
            Self::Never => "never",
        }
    }
}

impl Answered {
    /// `None` if nothing is expected. What is unknown is not met.
    pub fn is_met(&self) -> Option<bool> {
        Some(match (self.expectation?, &self.reply) {
            (_, Reply::Searched(answer)) => *answer == Answer::No,
            (Expectation::Exactly(decision), Reply::Decided(verdict)) => verdict.decision == decision,
            (_, Reply::Decided(verdict)) => verdict.is_denied,
        })
    }

    /// Whether the reply is that it is not known.
    pub fn is_unknown(&self) -> bool {
        match &self.reply {
            Reply::Decided(verdict) => verdict.decision == Decision::Unknown,
            Reply::Searched(answer) => matches!(answer, Answer::Unknown(_)),
        }
    }
}
