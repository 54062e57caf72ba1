//! What every host yields: its policies, and what could not be read.

use super::comments::Suppression;
use super::recognize::{self, Owner};
use crate::diagnostic::{Cause, Code, Finding, Severity};
use crate::model::{Implied, Policy, Standing, outward};
use crate::symbolic::{Hole, Identity, Text};
use crate::text::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct Found {
    pub(crate) policies: Vec<Policy>,
    /// Policies that are not [in force](Standing::InForce), or of which nothing was read.
    pub(crate) set_aside: Vec<Policy>,
    /// How many policies are in a language that is not read.
    pub(crate) foreign_policies: usize,
    /// Text that starts like a policy but is not JSON. It may be code that builds a policy.
    pub(crate) unparsed: Vec<Span>,
    /// Mistakes in the text around the policies.
    pub(crate) findings: Vec<Finding>,
    /// Syntax errors in code that seems to have no policy. They matter to answers about access, and not to `check`.
    pub(super) unread_code: Vec<Finding>,
    /// Findings about who holds what, each with the name of the resource that it is about.
    pub(super) account_findings: Vec<(Finding, String)>,
    /// The calls of modules that were not read.
    pub(super) unread_modules: Vec<Span>,
    pub(super) suppressions: Vec<Suppression>,
    /// Files that something other than a policy also reads, so that no fix may change them.
    pub(super) frozen: Vec<Span>,
    /// The text is JSON that a tool wrote. Its own syntax is checked, and it is never fixed.
    pub(super) is_generated: bool,
    /// Some of the text is marked sensitive, so no excerpt of it may be shown.
    pub(super) has_secrets: bool,
}

impl Found {
    pub(super) fn append(&mut self, other: Self) {
        self.policies.extend(other.policies);
        self.set_aside.extend(other.set_aside);
        self.foreign_policies += other.foreign_policies;
        self.unparsed.extend(other.unparsed);
        self.findings.extend(other.findings);
        self.unread_code.extend(other.unread_code);
        self.account_findings.extend(other.account_findings);
        self.unread_modules.extend(other.unread_modules);
        self.suppressions.extend(other.suppressions);
    }

    /// Adds what `host` finds in `text`, which was taken out of the source. Returns whether it found a policy.
    pub(super) fn search(&mut self, text: &Text, host: impl FnOnce(&str) -> Found) -> bool {
        let mut inner = host(text.as_str());
        let has_policies = !inner.policies.is_empty();
        // An excerpt of code is often incomplete on purpose.
        inner.unread_code.clear();
        for policy in inner.policies.iter_mut().chain(&mut inner.set_aside) {
            *policy = std::mem::take(policy).seen_from(text);
        }
        for finding in
            inner.findings.iter_mut().chain(inner.account_findings.iter_mut().map(|(finding, _)| finding))
        {
            *finding = outward::finding(finding.clone(), text);
        }
        for span in inner.unparsed.iter_mut().chain(&mut inner.unread_modules) {
            *span = text.outward(*span);
        }
        for suppression in &mut inner.suppressions {
            suppression.span = text.outward(suppression.span);
            for (_, place) in suppression.allowed.iter_mut().flatten() {
                *place = text.outward(*place);
            }
        }
        self.append(inner);
        has_policies
    }

    /// `implied` is `None` for a policy in a language that is not read.
    pub(super) fn add(&mut self, mut policy: Policy, implied: Option<Implied>) {
        let Some(implied) = implied else {
            self.foreign_policies += 1;
            return;
        };
        for variant in &mut policy.variants {
            variant.implied = implied;
        }
        self.push(policy);
    }

    pub(super) fn push(&mut self, policy: Policy) {
        if policy.standing == Standing::InForce && policy.is_read() {
            self.policies.push(policy);
        } else {
            self.set_aside.push(policy);
        }
    }

    /// Adds `candidate` if it is Huawei's. Returns whether it is a policy of any cloud.
    pub(super) fn add_by_shape(&mut self, mut candidate: Policy) -> bool {
        let owners: Vec<Owner> =
            candidate.variants.iter().map(|variant| recognize::owner(variant.text.as_str())).collect();
        if owners.contains(&Owner::Huawei) {
            let mut each = owners.iter();
            candidate.variants.retain(|_| each.next() != Some(&Owner::NoPolicy));
            self.push(candidate);
        } else if owners.contains(&Owner::Other) {
            self.foreign_policies += 1;
        }
        owners.iter().any(|&owner| owner != Owner::NoPolicy)
    }

    /// Applies the suppression comments to whole policies, and sorts the policies by their place.
    pub(super) fn apply_comments(&mut self) {
        for mut policy in
            std::mem::take(&mut self.policies).into_iter().chain(std::mem::take(&mut self.set_aside))
        {
            for suppression in &self.suppressions {
                match &suppression.allowed {
                    _ if !suppression.applies_to(policy.span, policy.title.as_deref()) => {}
                    Some(words) => {
                        policy.suppressed.extend(words.iter().filter_map(|(word, _)| Code::from_name(word)))
                    }
                    None if policy.standing == Standing::InForce => policy.standing = Standing::Skipped,
                    None => {}
                }
            }
            self.push(policy);
        }
        self.policies.sort_by_key(|policy| policy.span);
    }

    /// How many policies are not checked.
    pub(crate) fn skipped(&self) -> usize {
        let set_aside = self
            .set_aside
            .iter()
            .filter(|policy| policy.standing != Standing::SwitchedOff && !policy.is_repeat);
        self.foreign_policies + self.unparsed.len() + set_aside.count()
    }

    /// Every policy under its name, in source order. Whatever may be a policy and could not be read is included as
    /// an unknown policy. `file_at` gives the name and text of the file at a span.
    pub(super) fn named_policies<'t>(
        &self,
        is_named_by_file: bool,
        file_at: impl Fn(Span) -> (String, &'t str),
    ) -> Vec<Policy> {
        let mut all: Vec<Policy> = self.policies.iter().chain(&self.set_aside).cloned().collect();
        for finding in self.findings.iter().chain(&self.unread_code) {
            let code = finding.problem.code();
            if code == Code::NotChecked || code.default_severity() == Severity::Error {
                let identity = Identity::of(file_at(finding.span).1.replace("\r\n", "\n"));
                let mut policy = Policy::of_hole(Hole::new(identity, "", Cause::Broken, finding.span));
                policy.variants[0].findings.push(finding.clone());
                all.push(Policy { is_sensitive: self.has_secrets, ..policy });
            }
        }
        all.sort_by_key(|policy| policy.span);
        for policy in &mut all {
            policy.name = match policy.title.as_deref().or(policy.origin()) {
                Some(title) if !is_named_by_file => title.into(),
                Some(title) => format!("{}:{title}", file_at(policy.span).0),
                None => file_at(policy.span).0,
            };
        }
        all
    }
}

impl Suppression {
    /// Whether the comment applies to the thing at `span` that is called `name`.
    pub(super) fn applies_to(&self, span: Span, name: Option<&str>) -> bool {
        let is_in_module = |(module, name): (&str, &str)| {
            name.strip_prefix(module).is_some_and(|rest| rest.starts_with(['.', '[']))
        };
        self.span.contains(span) || self.module.as_deref().zip(name).is_some_and(is_in_module)
    }
}
