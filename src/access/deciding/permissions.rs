//! Policies that are in force together, and the decision that they give.

use super::names::Family;
use super::reading::{Judge, Outcomes};
use super::request::Request;
use super::rule::{Facts, Rule};
use crate::ast::{Effect, Policy};
use crate::diagnostic::{Refusal, Refused};
use crate::text::Span;
use crate::vocabulary::{Kind, Language};

/// What becomes of a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    /// An Allow applies on every level, and no Deny does.
    Allow,
    /// A Deny applies.
    ExplicitDeny,
    /// No Allow applies, on some level.
    ImplicitDeny,
    /// An open rule would change it.
    Unknown,
}

impl Decision {
    /// `allow`, `explicit-deny`, `implicit-deny` or `unknown`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Allow => "allow",
            Self::ExplicitDeny => "explicit-deny",
            Self::ImplicitDeny => "implicit-deny",
            Self::Unknown => "unknown",
        }
    }
}

/// Which statement is meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Citation {
    /// Its policy, counted from 0 in the order in which they were given, limits included.
    pub policy: usize,
    /// Its place in that policy, from 0.
    pub index: usize,
    /// Its `Sid`.
    pub sid: Option<String>,
    /// Its `Effect`.
    pub effect: Effect,
    /// In that policy's [source](Policy::source).
    pub span: Span,
}

/// Policies that add up.
#[derive(Clone, Debug, Default)]
pub(in crate::access) struct Level {
    pub(in crate::access) rules: Vec<Rule>,
    /// One for each of `rules`.
    pub(in crate::access) citations: Vec<Citation>,
    pub(in crate::access) is_beside_full_access: bool,
}

impl Level {
    pub(in crate::access) fn has_allow(&self) -> bool {
        self.rules.iter().any(|rule| rule.effect == Effect::Allow)
    }

    #[inline]
    pub(in crate::access) fn decide(&self, facts: &Facts<'_>, judge: &Judge) -> Decision {
        let mut is_allowed = self.is_beside_full_access;
        for rule in &self.rules {
            match rule.effect {
                Effect::Deny if rule.applies(facts, judge) => return Decision::ExplicitDeny,
                Effect::Deny => {}
                Effect::Allow => is_allowed = is_allowed || rule.applies(facts, judge),
            }
        }
        if is_allowed { Decision::Allow } else { Decision::ImplicitDeny }
    }
}

/// Policies, prepared to be asked about many requests.
#[derive(Clone, Debug)]
pub struct Permissions {
    /// The policies that grant, and then each limit.
    pub(in crate::access) levels: Vec<Level>,
    /// Of each policy.
    pub(in crate::access) kinds: Vec<Kind>,
    pub(in crate::access) family: Family,
    has_role: bool,
}

impl Permissions {
    /// What `policies` grant together. A trust or bucket policy must be the only one, and none may be a
    /// [best-effort tree](crate::Parsed::best_effort_policy) of a text with errors.
    pub fn new<'a>(policies: impl IntoIterator<Item = &'a Policy<'a>>) -> Result<Self, Refusal> {
        let empty = Self { levels: Vec::new(), kinds: Vec::new(), family: Family::Iam, has_role: false };
        empty.with_level(policies)
    }

    /// The same under one level of SCPs or a session policy, which must allow too. A level with no Allow is
    /// taken to stand beside the default full access.
    pub fn limited_by<'a>(self, policies: impl IntoIterator<Item = &'a Policy<'a>>) -> Result<Self, Refusal> {
        self.with_level(policies)
    }

    fn with_level<'a>(mut self, policies: impl IntoIterator<Item = &'a Policy<'a>>) -> Result<Self, Refusal> {
        let (mut level, refuse) = (Level::default(), |reason| Err(Refusal { reason, aspect: None }));
        for policy in policies {
            if !policy.is_whole || policy.has_holes {
                return refuse(Refused::HasErrors);
            }
            let format = policy.bucket_format();
            for (index, statement) in policy.statements().enumerate() {
                let (sid, effect) = (statement.sid().map(|sid| sid.as_str().into()), statement.effect());
                level.citations.push(Citation {
                    policy: self.kinds.len(),
                    index,
                    sid,
                    effect,
                    span: statement.span(),
                });
                level.rules.push(Rule::new(statement, format));
            }
            self.kinds.push(policy.kind());
            self.family = Family::of(policy.kind());
            self.has_role |= policy.language == Language::Role;
        }
        level.is_beside_full_access = !self.levels.is_empty() && !level.has_allow();
        self.levels.push(level);
        match self.kinds.iter().find(|kind| matches!(kind, Kind::Trust | Kind::Bucket)) {
            Some(&kind) if self.kinds.len() > 1 || self.levels.len() > 1 => {
                refuse(Refused::StandsAlone(kind))
            }
            _ => Ok(self),
        }
    }

    /// Decides `request`, unless it is malformed.
    pub fn evaluate(&self, request: &Request) -> Result<Decision, Refusal> {
        let facts = self.facts(request)?;
        Ok(Outcomes::of(|judge| self.decide(&facts, judge)).certain().unwrap_or(Decision::Unknown))
    }

    pub(in crate::access) fn facts<'r>(&self, request: &'r Request) -> Result<Facts<'r>, Refusal> {
        request.checked_facts(self.family, self.has_role)
    }

    #[inline]
    pub(in crate::access) fn decide(&self, facts: &Facts<'_>, judge: &Judge) -> Decision {
        let mut decision = Decision::Allow;
        for level in &self.levels {
            match level.decide(facts, judge) {
                Decision::ExplicitDeny => return Decision::ExplicitDeny,
                Decision::Allow => {}
                other => decision = other,
            }
        }
        decision
    }
}
