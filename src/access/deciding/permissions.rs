//! Policies that are in force together, and the decision that they give.

use std::collections::HashMap;

use super::condition::Test;
use super::holes::Holes;
use super::names::{Family, Part};
use super::open_policy::{PlacedRule, rules_of_anything};
use super::open_rules::{Judge, Outcomes};
use super::reality;
use super::request::Request;
use super::rule::{Facts, Rule};
use crate::ast::{Effect, Policy, Statement};
use crate::diagnostic::{Doubt, Refusal, Refused};
use crate::symbolic::Identity;
use crate::text::{Span, is_hole};
use crate::vocabulary::{Kind, Language};

/// The decision for a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    /// An Allow applies on every level, and no Deny does.
    Allow,
    /// A Deny applies.
    ExplicitDeny,
    /// On some level, no Allow applies.
    ImplicitDeny,
    /// The decision depends on an open rule, an unknown value, or the time or transport that the request leaves out.
    Unknown,
}

impl Decision {
    /// Returns `allow`, `explicit-deny`, `implicit-deny` or `unknown`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Allow => "allow",
            Self::ExplicitDeny => "explicit-deny",
            Self::ImplicitDeny => "implicit-deny",
            Self::Unknown => "unknown",
        }
    }
}

/// A reference to one statement of one policy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Citation {
    /// The index of the statement's policy, from 0, in the order in which policies and limits were given.
    pub policy: usize,
    /// The index of the statement in its policy, from 0.
    pub index: usize,
    /// The statement's `Sid`.
    pub sid: Option<String>,
    /// The statement's `Effect`.
    pub effect: Effect,
    /// The statement's range in the [source](Policy::source) of its policy.
    pub span: Span,
}

/// Policies whose Allows add up. A request must be allowed on every level.
#[derive(Clone, Debug, Default)]
pub(in crate::access) struct PolicyLevel {
    pub(in crate::access) rules: Vec<Rule>,
    /// One for each of `rules`.
    pub(in crate::access) citations: Vec<Citation>,
    pub(in crate::access) is_beside_full_access: bool,
    /// Whether this is a limit whose every Allow is a hole.
    pub(in crate::access) may_have_no_allow: bool,
}

impl PolicyLevel {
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

/// One policy as rules, ready to be combined with other policies.
#[derive(Clone, Debug)]
pub(crate) struct Prepared {
    pub(crate) kind: Kind,
    pub(crate) language: Language,
    /// The roles that the policy depends on, whose contents are not read.
    pub(crate) depends: Vec<String>,
    rules: Vec<(Rule, Citation)>,
}

impl Prepared {
    /// `number` is the policy's index in citations.
    pub(crate) fn new(policy: &Policy<'_>, holes: &Holes, number: usize) -> Result<Self, Refusal> {
        if !policy.is_whole || (policy.has_holes && holes.is_empty()) {
            return Err(Refusal { reason: Refused::HasErrors, aspect: None });
        }
        let format = policy.bucket_format();
        let rules = if holes.is_empty() {
            let placed = |(index, statement): (usize, Statement<'_>)| PlacedRule {
                index,
                span: statement.span(),
                rule: Rule::new(statement, format),
            };
            policy.statements().enumerate().map(placed).collect()
        } else {
            holes.rules(policy)
        };
        let sids: HashMap<Span, &str> = policy
            .statements()
            .filter_map(|statement| Some((statement.span(), statement.sid()?.as_str())))
            .collect();
        let cited = |PlacedRule { index, span, rule }| {
            let sid = sids.get(&span).map(|sid| sid.replace(is_hole, "…"));
            let citation = Citation { policy: number, index, sid, effect: rule.effect, span };
            (rule, citation)
        };
        Ok(Self {
            kind: policy.kind(),
            language: policy.language,
            depends: policy
                .depends()
                .into_iter()
                .flatten()
                .map(|role| policy.source()[role.span().range()].split_whitespace().collect())
                .collect(),
            rules: rules.into_iter().map(cited).collect(),
        })
    }

    /// A policy that may allow or deny anything. `identity` tells it from other such policies.
    pub(crate) fn unknown(kind: Kind, identity: Identity) -> Self {
        let cited = |rule: Rule| {
            let citation =
                Citation { policy: 0, index: 0, sid: None, effect: rule.effect, span: Span::default() };
            (rule, citation)
        };
        Self {
            kind,
            language: kind.language(),
            depends: Vec::new(),
            rules: rules_of_anything(identity).map(cited).into(),
        }
    }

    /// Sets the policy's index in citations.
    pub(crate) fn numbered(mut self, number: usize) -> Self {
        for (_, citation) in &mut self.rules {
            citation.policy = number;
        }
        self
    }

    pub(crate) fn only(self, effect: Effect) -> Self {
        self.retain(|cited| cited.effect == effect)
    }

    pub(crate) fn retain(mut self, is_kept: impl Fn(&Citation) -> bool) -> Self {
        self.rules.retain(|(_, cited)| is_kept(cited));
        self
    }

    /// Makes every statement depend on the unknown condition `identity`.
    pub(crate) fn perhaps(self, identity: Identity) -> Self {
        let doubted =
            |(rule, citation): (Rule, Citation)| (rule.only_if(Test::of_hole(identity, true)), citation);
        Self { rules: self.rules.into_iter().map(doubted).collect(), ..self }
    }

    /// A quick test that is false only if no Allow can match an action that `pattern` matches.
    pub(crate) fn may_allow_service_of(&self, pattern: &str) -> bool {
        let service_of = |action: &'_ str| {
            action
                .split_once(':')
                .map(|(service, _)| service.len())
                .filter(|&end| action[..end].bytes().all(|byte| byte.is_ascii_alphanumeric()))
        };
        let asked = service_of(pattern).map(|end| &pattern[..end]);
        let may_match = |rule: &Rule| {
            let Some(asked) = asked.filter(|_| {
                !rule.has_holes
                    && !rule.written_actions.is_empty()
                    && !rule.names[Part::Action as usize].is_negated
            }) else {
                return true;
            };
            rule.written_actions.iter().any(|(action, _)| {
                service_of(action).is_none_or(|end| action[..end].eq_ignore_ascii_case(asked))
            })
        };
        self.rules.iter().any(|(rule, _)| rule.effect == Effect::Allow && may_match(rule))
    }

    pub(crate) fn citations(&self) -> impl Iterator<Item = &Citation> {
        self.rules.iter().map(|(_, citation)| citation)
    }

    pub(crate) fn has(&self, effect: Effect) -> bool {
        self.rules.iter().any(|(rule, _)| rule.effect == effect)
    }
}

/// Policies that are prepared for evaluating many requests.
#[derive(Clone, Debug)]
pub struct Permissions {
    /// The policies that grant, and then each limit.
    pub(in crate::access) levels: Vec<PolicyLevel>,
    /// The kind of each policy.
    pub(in crate::access) kinds: Vec<Kind>,
    pub(in crate::access) family: Family,
    has_role: bool,
    /// The keys that every request has and some statement tests.
    pub(super) ambient_keys: Vec<String>,
}

impl Permissions {
    /// Prepares `policies` that are in force together.
    ///
    /// SCPs, session policies and policies of [`Kind::Resource`] grant nothing, and each of those kinds forms one
    /// level of limits. If there are only limits, they are evaluated as if full access were also granted. A trust
    /// policy or bucket policy must be the only policy, and no policy may be the
    /// [best-effort tree](crate::Parsed::best_effort_policy) of a text with errors.
    pub fn new<'a>(policies: impl IntoIterator<Item = &'a Policy<'a>>) -> Result<Self, Refusal> {
        Self::of(prepared(policies, 0)?)
    }

    /// Adds one level of SCPs or a session policy, which must also allow a request. A level with no Allow is
    /// evaluated as if the default full access were also granted.
    pub fn limited_by<'a>(self, policies: impl IntoIterator<Item = &'a Policy<'a>>) -> Result<Self, Refusal> {
        let limit = prepared(policies, self.kinds.len())?;
        self.with_level(limit)
    }

    fn without_levels() -> Self {
        Self {
            levels: Vec::new(),
            kinds: Vec::new(),
            family: Family::Iam,
            has_role: false,
            ambient_keys: Vec::new(),
        }
    }

    /// No policy at all.
    pub(crate) fn none() -> Self {
        Self { levels: vec![PolicyLevel::default()], ..Self::without_levels() }
    }

    /// The statements of `policies` on one level, whatever their kind.
    pub(crate) fn union(policies: impl IntoIterator<Item = Prepared>) -> Self {
        let merged = policies.into_iter().reduce(|mut all, next| {
            all.rules.extend(next.rules);
            all
        });
        Self::without_levels().with_level(merged.into_iter().collect()).unwrap_or_else(|_| Self::none())
    }

    pub(crate) fn of(policies: Vec<Prepared>) -> Result<Self, Refusal> {
        let (grants, mut limits): (Vec<_>, Vec<_>) =
            policies.into_iter().partition(|policy| policy.kind.rules().grants);
        let is_beside_full_access = grants.is_empty() && !limits.is_empty();
        let mut permissions = Self::without_levels().with_level(grants)?;
        permissions.levels[0].is_beside_full_access = is_beside_full_access;
        for &kind in Kind::ALL {
            let level;
            (level, limits) = limits.into_iter().partition(|policy| policy.kind == kind);
            if !level.is_empty() {
                permissions = permissions.with_level(level)?;
            }
        }
        Ok(permissions)
    }

    pub(crate) fn with_level(mut self, policies: Vec<Prepared>) -> Result<Self, Refusal> {
        let mut level = PolicyLevel::default();
        for Prepared { kind, language, rules, .. } in policies {
            for (rule, citation) in rules {
                level.rules.push(rule);
                level.citations.push(citation);
            }
            self.kinds.push(kind);
            self.family = Family::of(kind);
            self.has_role |= language == Language::Role;
        }
        for test in level.rules.iter().flat_map(|rule| &rule.tests) {
            if reality::always_there(&test.key).is_some() && !self.ambient_keys.contains(&test.key) {
                self.ambient_keys.push(test.key.clone());
            }
        }
        level.is_beside_full_access = !self.levels.is_empty() && !level.has_allow();
        let mut allows = level.rules.iter().filter(|rule| rule.effect == Effect::Allow);
        level.may_have_no_allow =
            !self.levels.is_empty() && level.has_allow() && allows.all(Rule::may_be_absent);
        self.levels.push(level);
        match self.kinds.iter().find(|kind| matches!(kind, Kind::Trust | Kind::Bucket)) {
            Some(&kind) if self.kinds.len() > 1 || self.levels.len() > 1 => {
                Err(Refusal { reason: Refused::StandsAlone(kind), aspect: None })
            }
            _ => Ok(self),
        }
    }

    pub(crate) fn has_allow(&self) -> bool {
        self.levels.iter().any(PolicyLevel::has_allow)
    }

    /// Whether some level is evaluated as if full access were also granted.
    pub(crate) fn assumes_full_access(&self) -> bool {
        self.levels.iter().any(|level| level.is_beside_full_access)
    }

    pub(in crate::access) fn cited(&self) -> impl Iterator<Item = (&Rule, &Citation)> + Clone {
        self.levels.iter().flat_map(|level| level.rules.iter().zip(&level.citations))
    }

    pub(in crate::access) fn rules(&self, effect: Effect) -> impl Iterator<Item = (&Rule, &Citation)> {
        self.cited().filter(move |(rule, _)| rule.effect == effect)
    }

    /// The action patterns, as they are written.
    pub(crate) fn written_actions(&self) -> impl Iterator<Item = &str> {
        self.cited().flat_map(|(rule, _)| &rule.written_actions).map(|(text, _)| &**text)
    }

    /// Whether any statement names a principal.
    pub(crate) fn names_principals(&self) -> bool {
        self.cited().any(|(rule, _)| !rule.name_spans[Part::Principal as usize].range().is_empty())
    }

    /// Returns the decision for `request`, or an error if the request is malformed.
    pub fn evaluate(&self, request: &Request) -> Result<Decision, Refusal> {
        let facts = self.facts(request)?;
        if self.ambient_keys.iter().any(|key| facts.context.get(key).is_none()) {
            return Ok(self.explain(request)?.decision);
        }
        Ok(Outcomes::of(|judge| self.decide(&facts, judge)).certain().unwrap_or(Decision::Unknown))
    }

    /// The requests that fit `question`.
    pub(in crate::access) fn rule_of(&self, question: &Request) -> Result<Rule, Refusal> {
        question.as_rule(self.family, self.has_role)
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
                // Holes may hold no Allow at all, and then a limit is evaluated as if full access were also granted.
                _ if level.may_have_no_allow && !facts.fills_holes && judge.says_yes(Doubt::Holes) => {}
                other => decision = other,
            }
        }
        decision
    }
}

fn prepared<'a>(
    policies: impl IntoIterator<Item = &'a Policy<'a>>,
    first: usize,
) -> Result<Vec<Prepared>, Refusal> {
    policies
        .into_iter()
        .zip(first..)
        .map(|(policy, number)| Prepared::new(policy, &Holes::default(), number))
        .collect()
}
