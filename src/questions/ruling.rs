//! An answer, with the policies that it cites.

use std::sync::Arc;

use super::answered::{Answered, Reply};
use crate::access::{Answer, Citation};
use crate::hosts::Snapshot;
use crate::model::{CitedStatement, Policy, Variant};
use crate::review::Grants;
use crate::sources::Place;
use crate::text::Span;

/// The answer to one request. It quotes nothing from a sensitive policy.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ruling<'s> {
    /// The request and its answer.
    pub answered: Answered,
    /// The policies that the answer's citations refer to by index.
    pub policies: Arc<[CitedPolicy<'s>]>,
    /// For a proof by principal, the principals that are allowed.
    pub holders: Vec<String>,
    /// What was not read or is not known, if that makes the answer unknown.
    pub unknown: Vec<String>,
    /// Reasons to doubt that the request asks what its author meant.
    pub warnings: Vec<String>,
    /// Whether a limit was evaluated as if full access were also granted.
    pub assumes_full_access: bool,
    /// Whether several policies were added up, so that a Deny of one can hide an Allow of another.
    pub adds_up: bool,
    /// Whether any statement names a principal. If none does, the request's principal has no effect.
    pub names_principals: bool,
    /// Whether a policy is sensitive, in which case the example is only a copy of the request.
    pub is_sensitive: bool,
}

/// A policy that a [`Citation`] can refer to.
#[derive(Clone, Copy, Debug)]
pub struct CitedPolicy<'s> {
    pub(super) snapshot: &'s Snapshot,
    pub(super) policy: &'s Policy,
    pub(super) variant: &'s Variant,
    pub(super) is_limit: bool,
}

impl<'s> CitedPolicy<'s> {
    /// Returns the statement that `citation` refers to.
    pub fn statement(&self, citation: &Citation) -> CitedStatement {
        CitedStatement { is_limit: self.is_limit, ..self.policy.cite(self.variant, citation) }
    }

    /// Returns where a span of a citation is written.
    pub fn locate(&self, span: Span) -> Place<'s> {
        self.snapshot.place(self.policy.locate(self.variant, span))
    }
}

impl<'s> Ruling<'s> {
    pub(super) fn grants(&self) -> Grants {
        match &self.answered.reply {
            Reply::Searched(Answer::No) => Grants::No,
            Reply::Decided(verdict) if verdict.is_denied => Grants::No,
            _ if self.answered.is_unknown() => Grants::Unknown,
            _ => Grants::Yes,
        }
    }
    pub(super) fn new(mut answered: Answered, policies: Arc<[CitedPolicy<'s>]>) -> Self {
        let is_sensitive = policies.iter().any(|cited| cited.policy.is_sensitive);
        let conceal = |citation: &mut Citation| {
            if policies[citation.policy].policy.is_sensitive {
                citation.sid = None;
            }
        };
        match &mut answered.reply {
            Reply::Decided(verdict) if is_sensitive => {
                verdict.missing_keys.clear();
                verdict
                    .statements
                    .iter_mut()
                    .chain(verdict.nearest.as_mut().map(|(citation, _)| citation))
                    .for_each(conceal);
            }
            Reply::Searched(Answer::Yes(example)) if is_sensitive => {
                example.request = answered.request.clone();
                example.allowed_by.iter_mut().for_each(conceal);
            }
            _ => {}
        }
        Self {
            answered,
            policies,
            holders: Vec::new(),
            unknown: Vec::new(),
            warnings: Vec::new(),
            assumes_full_access: false,
            adds_up: false,
            names_principals: false,
            is_sensitive,
        }
    }
}
