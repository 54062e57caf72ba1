use std::collections::HashSet;

use super::finds::Finds;
use super::host::Host;
use super::json::changes::Change;
use super::json::{self, Sort};
use super::policy::HostedPolicy;
use super::{likeness, template, verbatim};
use crate::diagnostic::{Applicability, Code, Diagnostic, Excerpt, Impostor, Input, Problem};
use crate::json::Json;
use crate::pipeline::{Options, diagnostics_of, json_errors, unreadable};
use crate::recovery::first_yaml_key;
use crate::rewrite::{Fixed, fix, fix_host};
use crate::text::{Source, Span, Unreadable};
use crate::vocabulary::Kind;

/// How a file came to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    /// Someone asked for this very file, so it is an error if it is something else.
    Named,
    /// It was met among others, and is skipped unless it is Huawei's.
    Walked,
}

/// A file, and the policies in it.
#[derive(Clone, Debug)]
pub struct Document<'a> {
    source: &'a str,
    finds: Finds<'a>,
    role: Role,
    host: Host,
    naming: Naming,
    options: Options,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    /// The whole file is a policy, or was named as one.
    Policy,
    Foreign,
    Holder,
    /// It is none of these, and was not named.
    Skipped,
}

/// What [`Document::check`] found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// In source order, with spans in [`Document::source`].
    pub diagnostics: Vec<Diagnostic>,
    /// How many policies were checked.
    pub policies: usize,
    /// How many were not, being in another language or unknown until apply; or 1 for a skipped file.
    pub skipped: usize,
    /// How many policies have more mistakes than are shown.
    pub truncated: usize,
}

impl<'a> Document<'a> {
    /// Looks for the policies in `source`. `options` say how to read and judge them.
    pub fn new(source: &'a Source<'_>, host: Host, naming: Naming, options: &Options) -> Self {
        let mut document = Self::empty(&source.lossy, host, naming, options);
        match source.fault {
            Some(fault) => document.refuse(source, fault),
            None => document.read(),
        }
        document
    }

    fn empty(source: &'a str, host: Host, naming: Naming, options: &Options) -> Self {
        Self { source, host, naming, options: options.clone(), finds: Finds::default(), role: Role::Holder }
    }

    fn read(&mut self) {
        let (source, naming) = (self.source, self.naming);
        let unreadable = |impostor, span| {
            if naming == Naming::Named {
                Input::Is(impostor).at(span)
            } else {
                Input::NotChecked(impostor).at(span)
            }
        };
        self.finds = match self.host {
            Host::Json => return self.read_json(),
            // A policy by itself may have any name, and one in YAML is a mistake.
            Host::Text
                if naming == Naming::Named
                    && (json::shape::is_policy(Json::root(source)) || first_yaml_key(source).is_some()) =>
            {
                return self.read_json();
            }
            Host::Text => verbatim::find(source),
            Host::TerraformJson => json::anywhere::find(source, true),
            Host::VariablesJson => json::anywhere::find(source, false),
            Host::Template => template::find(source, unreadable),
            #[cfg(feature = "hcl-and-markdown")]
            Host::Hcl => super::hcl::find(source),
            #[cfg(feature = "hcl-and-markdown")]
            Host::Markdown => super::markdown::find(source),
        };
        self.finds.grant_requests();
    }

    fn refuse(&mut self, source: &Source<'_>, fault: Unreadable) {
        let is_relevant =
            || matches!(json::sort(&source.ascii()), Sort::Policy | Sort::Container(_) | Sort::Impostor(_));
        let finding = match (fault, self.naming) {
            (Unreadable::Encoding(span, _), Naming::Walked) if self.host != Host::Json => {
                let is_relevant = likeness::may_hold_a_policy(&source.ascii());
                return self.finds.findings.extend(is_relevant.then(|| Input::BrokenSource.at(span)));
            }
            (Unreadable::TooLarge, Naming::Walked) if self.host != Host::Json => {
                return self.role = Role::Skipped;
            }
            (Unreadable::BinaryPlan, Naming::Walked) => {
                Input::NotChecked(Impostor::BinaryPlan).at(Span::at(0))
            }
            (Unreadable::Binary, Naming::Walked) => return self.role = Role::Skipped,
            (Unreadable::Encoding(..), Naming::Walked) if !is_relevant() => return self.role = Role::Skipped,
            _ => unreadable(fault),
        };
        self.role = if matches!(fault, Unreadable::BinaryPlan | Unreadable::Binary) {
            Role::Holder
        } else {
            Role::Policy
        };
        self.finds.findings.push(finding);
    }

    fn read_json(&mut self) {
        let sort = match json::sort(self.source) {
            // Only the kind tells a bucket policy in the S3 format from AWS's own.
            Sort::Foreign
                if self.options.wanted.kind == Some(Kind::Bucket) && self.source.contains("Principal") =>
            {
                Sort::Policy
            }
            sort => sort,
        };
        match (sort, self.naming) {
            (Sort::Container(finds), Naming::Named) => self.finds = finds,
            (Sort::Container(finds), Naming::Walked) => self.finds = json::without_strangers(finds),
            (Sort::Impostor(it), Naming::Walked) => {
                self.finds.findings.push(Input::NotChecked(it.impostor).at(it.span))
            }
            (Sort::Impostor(it), Naming::Named) => self.finds.findings.push(it.finding()),
            (Sort::Unrelated(open), Naming::Named) => {
                self.finds.findings.push(Input::Is(Impostor::OtherJson).at(open))
            }
            (Sort::Foreign | Sort::Unrelated(_) | Sort::Other, Naming::Walked) => self.role = Role::Skipped,
            (sort, _) => {
                self.role = if matches!(sort, Sort::Foreign) { Role::Foreign } else { Role::Policy };
                self.finds.policies.push(HostedPolicy::whole(self.source));
            }
        }
        self.finds.policies.sort_by_key(|policy| policy.span);
    }

    /// The text that spans refer to.
    pub fn source(&self) -> &'a str {
        self.source
    }

    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    /// Its policies, in source order.
    pub fn policies(&self) -> &[HostedPolicy<'a>] {
        &self.finds.policies
    }

    /// If it is a Terraform plan that succeeded: each policy that it changes.
    pub fn changes(&self) -> Option<Vec<Change<'a>>> {
        let is_sound = self.finds.is_generated && json_errors(self.source, self.options.lang).is_none();
        is_sound.then(|| json::changes::of(self.source, Json::root(self.source))).flatten()
    }

    /// Whether the whole file is one of Huawei's policies, however broken.
    pub fn is_policy(&self) -> bool {
        self.role == Role::Policy
    }

    /// Whether the whole file is a policy of another cloud or service.
    pub fn is_foreign(&self) -> bool {
        self.role == Role::Foreign
    }

    /// Whether it was [walked](Naming::Walked) and has nothing to do with Huawei's policies.
    pub fn is_skipped(&self) -> bool {
        self.role == Role::Skipped
    }

    /// Checks every policy in it, and the text round them.
    pub fn check(&self) -> Report {
        let (finds, options) = (&self.finds, &self.options);
        let mut report =
            Report { skipped: finds.skipped + usize::from(self.is_skipped()), ..Report::default() };
        report.diagnostics = diagnostics_of(&finds.findings, options);
        if finds.has_secrets {
            report.diagnostics.iter_mut().for_each(|diagnostic| diagnostic.excerpt = Excerpt::Nothing);
        }
        if let Some(error) = finds.is_generated.then(|| json_errors(self.source, self.options.lang)).flatten()
        {
            let mut errors = error.diagnostics().to_vec();
            errors.iter_mut().filter(|_| finds.has_secrets).for_each(Diagnostic::conceal);
            report.diagnostics.extend(errors);
            report.truncated += usize::from(error.is_truncated());
        }
        // A file in an encoding that is not read counts as the policy that it seems to be.
        report.policies = usize::from(self.is_policy() && finds.policies.is_empty());
        for policy in &finds.policies {
            let parsed = policy.check(options);
            report.policies += usize::from(
                !parsed.diagnostics.iter().any(|it| it.code() == Code::NotAPolicy)
                    || !policy.layers.is_empty(),
            );
            report.truncated += usize::from(parsed.truncated);
            report.diagnostics.extend(parsed.diagnostics);
        }
        report
            .diagnostics
            .retain(|it| !finds.requests.iter().any(|request| request.covers(it.code(), it.span())));
        // A local that several policies use has its mistakes once.
        let mut seen = HashSet::new();
        report
            .diagnostics
            .retain(|it| self.is_policy() || seen.insert((it.code(), it.span(), it.help().to_owned())));
        report.diagnostics.sort_by_key(|diagnostic| diagnostic.span().start());
        report
    }

    /// Whether [`fix`](Self::fix) may change it. What a tool wrote is mended in the source that it came from.
    pub fn is_fixable(&self) -> bool {
        (self.host != Host::Json && !self.is_broken())
            || matches!(self.role, Role::Policy | Role::Foreign)
            || (self.host == Host::Json && self.finds.findings.iter().any(|it| it.fix.is_some()))
    }

    /// Applies every fix up to `most_risk`. In a host that is where its text is literal, and only if the host
    /// can be read as before.
    pub fn fix(&self, most_risk: Applicability) -> Fixed<'a> {
        if !self.is_fixable()
            || self
                .finds
                .findings
                .iter()
                .any(|it| matches!(it.problem.code(), Code::InvalidEncoding | Code::LimitExceeded))
        {
            return Fixed::unchanged(self.source);
        }
        if self.host == Host::Json || self.is_policy() {
            return fix(self.source, &self.options, most_risk);
        }
        let shape = |it: &Document<'_>| {
            (
                it.finds.policies.len(),
                it.finds.findings.iter().filter(|it| it.problem.code() == Code::NotChecked).count(),
            )
        };
        let before = shape(self);
        fix_host(self.source, most_risk, |text| {
            let mut document = Document::empty(text, self.host, self.naming, &self.options);
            document.read();
            (shape(&document) == before).then(|| document.check().diagnostics)
        })
    }

    fn is_broken(&self) -> bool {
        self.finds.findings.iter().any(|it| matches!(it.problem, Problem::Input(Input::BrokenSource)))
    }
}
