//! Proves a team's own rules for every principal and policy.

use std::collections::{BTreeMap, BTreeSet};

use super::combination::meant_action;
use super::search::{AccountSearch, Hit, distinct, unread_modules};
use super::translation::{Question, unknown_bucket_action};
use crate::access::{Answer, Refusal, Request};
use crate::ast::Effect;
use crate::diagnostic::{Code, Diagnostic, Worded};
use crate::hosts::Snapshot;
use crate::messages::say;
use crate::model::{Location, Terms};
use crate::pipeline::Options;
use crate::text::{Lang, Span, matches_wildcards, printable};

const MOST_NAMES: usize = 5;

/// Requests that nobody may be allowed to make.
#[derive(Clone, Debug)]
pub struct Rule {
    name: String,
    requests: Vec<Request>,
    except: Vec<String>,
}

/// Something that [`check_rules`] reports.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RuleFinding {
    /// The index of the rule.
    pub rule: usize,
    /// What the finding points at.
    pub part: RulePart,
    /// For a violation or a rule that is not proven, keys that identify it even if lines move.
    pub subjects: Vec<String>,
    /// For a violation, what the policy allows of the forbidden actions.
    reach: Vec<Terms>,
    diagnostic: Diagnostic,
}

/// What a [`RuleFinding`] points at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RulePart {
    /// The statement or link that breaks the rule.
    Violation(Location),
    /// The rule as a whole.
    Name,
    /// The request at this index.
    Request(usize),
    /// The exception at this index.
    Exception(usize),
}

impl Rule {
    /// Makes a rule that forbids `requests`, whose actions and resources may have wildcards.
    ///
    /// `except` has globs for principals and for the names of policies. An exception for a group also covers what its
    /// members hold through that group. The error has the index of a malformed request.
    pub fn new(
        name: impl Into<String>,
        requests: Vec<Request>,
        except: Vec<String>,
    ) -> Result<Self, (usize, Refusal)> {
        for (index, request) in requests.iter().enumerate() {
            Question::new(request).map_err(|refusal| (index, refusal))?;
        }
        Ok(Self { name: name.into(), requests, except })
    }

    /// Returns the rule's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns whether this rule has every request of `other`, and no exception that `other` lacks.
    pub fn is_as_strict_as(&self, other: &Self) -> bool {
        other.requests.iter().all(|request| self.requests.contains(request))
            && self.except.iter().all(|glob| other.except.contains(glob))
    }

    fn excuses(&self, search: &AccountSearch<'_>, hit: &Hit<'_>) -> bool {
        let policy = search.policy_of(hit);
        let via = search.routes[hit.route].holder.iter().flat_map(|(_, holding)| search.graph.via(holding));
        let mut names =
            via.chain(search.holder_of(hit)).chain([policy.name().into(), policy.shown_name().into()]);
        !self.except.is_empty()
            && names.any(|name| {
                self.except.iter().any(|glob| matches_wildcards(glob, &name) || policy.is_called(glob))
            })
    }
}

impl RuleFinding {
    /// Returns whether `earlier` findings already say all that this one does, for each principal and action.
    pub fn is_covered_by(&self, earlier: &[Self]) -> bool {
        let is_known = |subject: &String| {
            let same: Vec<&Self> = earlier.iter().filter(|other| other.subjects.contains(subject)).collect();
            let is_reached =
                |atom: &Terms| same.iter().flat_map(|other| &other.reach).any(|old| old.covers(atom));
            !same.is_empty() && self.reach.iter().all(is_reached)
        };
        if self.subjects.is_empty() {
            return earlier.iter().any(|other| other.diagnostic == self.diagnostic);
        }
        self.subjects.iter().all(is_known)
    }

    /// Returns the diagnostic, pointing at `span` of the file that [`part`](Self::part) is in.
    pub fn diagnostic(&self, span: Span) -> Diagnostic {
        let mut diagnostic = self.diagnostic.clone();
        diagnostic.worded.span = span;
        diagnostic
    }
}

/// One statement or link that breaks a rule.
#[derive(Default)]
struct Violation {
    policy: String,
    holders: Vec<String>,
    example: Option<Request>,
    reach: Vec<Terms>,
}

/// Proves each of `rules` in every account of `snapshot`. `options` give the language and the level of each code.
pub fn check_rules(snapshot: &Snapshot, rules: &[Rule], options: &Options) -> Vec<RuleFinding> {
    let lang = options.lang;
    let searches: Vec<AccountSearch<'_>> =
        snapshot.models().map(|model| AccountSearch::new(snapshot, model, &[])).collect();
    let mut findings = Vec::new();
    for (index, rule) in rules.iter().enumerate() {
        let mut report = |code: Code, part, (subjects, reach), [message, help]: [String; 2]| {
            let worded = Worded {
                span: Span::default(),
                message: printable(&message).into(),
                help: printable(&help).into(),
                related: Vec::new(),
                fix: None,
            };
            if let Some(severity) = options.levels.severity(code) {
                findings.push(RuleFinding {
                    rule: index,
                    part,
                    subjects,
                    reach,
                    diagnostic: Diagnostic::new(code, severity, lang, worded),
                });
            }
        };
        let name = &rule.name;
        let Proof { violations, unknown, doubted } = prove(rule, &searches, lang);
        for (location, violation) in violations {
            let subjects = violation
                .holders
                .iter()
                .map(|holder| format!("{name} {} {holder}", violation.policy))
                .collect();
            report(
                Code::RuleViolated,
                RulePart::Violation(location),
                (subjects, violation.reach.clone()),
                violation.in_words(name, lang),
            );
        }
        let unknown = distinct([unread_modules(snapshot, lang), unknown].concat());
        if !unknown.is_empty() {
            let message = say!(lang, "the rule `{name}` could not be proven", "无法证明规则 `{name}` 成立");
            report(
                Code::RuleUnproven,
                RulePart::Name,
                (
                    doubted.iter().chain(&unknown).map(|subject| format!("{name}? {subject}")).collect(),
                    Vec::new(),
                ),
                [message, listed(&unknown, lang.pick(". ", "。"), lang)],
            );
        }
        for (position, request) in rule.requests.iter().enumerate() {
            let action = request.action();
            if let Some(help) = unknown_bucket_action(action, lang) {
                let message =
                    say!(lang, "the rule `{name}` may forbid nothing", "规则 `{name}` 可能没有禁止任何操作");
                report(Code::UnknownAction, RulePart::Request(position), Default::default(), [message, help]);
            }
            if let Some(meant) = meant_action(action, &[], false)
                .or_else(|| crate::vocabulary::actions::with_meant_service(action))
            {
                let message = say!(
                    lang,
                    "`{action}` in the rule `{name}` probably matches no action",
                    "规则 `{name}` 中的 `{action}` 很可能不匹配任何操作"
                );
                report(
                    Code::UnknownAction,
                    RulePart::Request(position),
                    Default::default(),
                    [message, say!(lang, "write `{meant}`", "请写成 `{meant}`")],
                );
            }
        }
        for (position, glob) in
            rule.except.iter().enumerate().filter(|(_, glob)| !names_something(glob, snapshot))
        {
            let message = say!(
                lang,
                "the exception `{glob}` of the rule `{name}` matches no principal or policy",
                "规则 `{name}` 的例外 `{glob}` 不匹配任何主体或策略"
            );
            let help = say!(
                lang,
                "write a name that `hwpolicy who` or `hwpolicy list` shows",
                "请填写 `hwpolicy who` 或 `hwpolicy list` 列出的名称"
            );
            report(Code::RuleUnproven, RulePart::Exception(position), Default::default(), [message, help]);
        }
    }
    findings
}

fn names_something(glob: &str, snapshot: &Snapshot) -> bool {
    let mut policies = snapshot.models().flat_map(|model| &model.policies);
    let mut principals = snapshot.models().flat_map(|model| &model.principals);
    glob == "anyone"
        || policies.any(|policy| {
            policy.is_called(glob)
                || matches_wildcards(glob, policy.name())
                || matches_wildcards(glob, policy.shown_name())
        })
        || principals.any(|principal| matches_wildcards(glob, &principal.to_string()))
}

struct Proof {
    violations: BTreeMap<Location, Violation>,
    /// The reasons why there may be more violations.
    unknown: Vec<String>,
    /// Each principal that may break the rule, with the policy through which it may.
    doubted: BTreeSet<String>,
}

fn prove(rule: &Rule, searches: &[AccountSearch<'_>], lang: Lang) -> Proof {
    let mut violations: BTreeMap<Location, Violation> = BTreeMap::new();
    let mut unknown = Vec::new();
    let mut doubted = BTreeSet::new();
    let forbidden = Terms {
        actions: rule.requests.iter().map(|request| request.action().into()).collect(),
        ..Terms::default()
    };
    let questions: Vec<Question> =
        rule.requests.iter().filter_map(|request| Question::new(request).ok()).collect();
    for search in searches {
        let mut explained = BTreeSet::new();
        for hit in questions.iter().flat_map(|question| search.run(question)) {
            let route = &search.routes[hit.route];
            let policy = search.policy_of(&hit);
            if rule.excuses(search, &hit) {
                continue;
            }
            let Answer::Yes(example) = &*hit.answer else {
                doubted.insert(format!(
                    "{} {}",
                    policy.shown_name(),
                    search.holder_of(&hit).unwrap_or_default()
                ));
                if explained.insert(route.policy) {
                    unknown.push(search.why_unknown(&hit, lang));
                }
                continue;
            };
            let link = route.holder.as_ref().and_then(|(_, holding)| {
                holding
                    .route
                    .iter()
                    .rev()
                    .map(|&link| search.model.link(link))
                    .find(|link| link.declaration.is_some())
            });
            let statement = example
                .allowed_by
                .first()
                .map(|citation| hit.cited[citation.policy].statement(citation).location);
            let location = match link {
                Some(link) if !policy.is_written() => link.location,
                _ => statement.unwrap_or(policy.location()),
            };
            let violation = violations.entry(location).or_insert_with(|| Violation {
                policy: policy.shown_name().into(),
                holders: Vec::new(),
                reach: (policy.all_terms(Effect::Allow).iter().flat_map(Terms::atoms))
                    .filter(|atom| atom.may_share_an_action(&forbidden))
                    .collect(),
                example: (!policy.is_sensitive).then(|| example.request.clone()),
            });
            violation.holders.push(search.holder_of(&hit).unwrap_or_default());
        }
    }
    for violation in violations.values_mut() {
        violation.holders = distinct(std::mem::take(&mut violation.holders));
    }
    Proof { violations, unknown, doubted }
}

impl Violation {
    fn in_words(&self, rule: &str, lang: Lang) -> [String; 2] {
        let policy = &self.policy;
        let holders: Vec<String> = self.holders.iter().filter(|holder| !holder.is_empty()).cloned().collect();
        let request = match &self.example {
            Some(example) => match example.resource() {
                Some(resource) => format!("`{}` ({resource})", example.action()),
                None => format!("`{}`", example.action()),
            },
            None => say!(lang, "a forbidden request", "被禁止的请求"),
        };
        let message = if holders.is_empty() {
            say!(
                lang,
                "the rule `{rule}` is broken: {policy} allows {request}",
                "违反了规则 `{rule}`：{policy} 允许 {request}"
            )
        } else {
            let holders = listed(&holders, lang.pick(", ", "、"), lang);
            say!(
                lang,
                "the rule `{rule}` is broken: {policy} allows {request} to {holders}",
                "违反了规则 `{rule}`：{policy} 允许 {holders} 执行 {request}"
            )
        };
        [
            message,
            say!(
                lang,
                "remove this access, or name the principal or policy in the rule's `except`",
                "请收回这项权限，或把该主体或策略写入规则的 `except`"
            ),
        ]
    }
}

fn listed(items: &[String], separator: &str, lang: Lang) -> String {
    let shown = items[..items.len().min(MOST_NAMES)].join(separator);
    match items.len().saturating_sub(MOST_NAMES) {
        0 => shown,
        more => say!(lang, "{shown}, and {more} more", "{shown}，另有 {more} 项"),
    }
}
