use super::found::Found;
use super::host::Host;
use super::{account, configuration, recognize, template, verbatim};
use std::path::Path;

use super::configuration::Loaded;
use super::hosted::HostedPolicy;
use super::json::{self, Sort};
use super::report::Report;
use crate::diagnostic::{Applicability, Code, Diagnostic, Input, NotAPolicy, Problem};
use crate::json::Json;
use crate::model::{Both, Model, Policy, SystemPolicies};
use crate::pipeline::{Options, json_errors, unreadable};
use crate::recovery::first_yaml_key;
use crate::rewrite::{Fixed, fix, fix_host};
use crate::terraform::{Syntax, foreign_variable};
use crate::text::{Source, Span, Unreadable};
use crate::vocabulary::Kind;

/// Says why a file is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    /// The user named this file, so it is an error if the file holds no policy.
    Named,
    /// The file was found by a folder walk, and is skipped unless it has a Huawei policy.
    Walked,
}

/// A file, and the policies in it.
#[derive(Clone, Debug)]
pub struct Document<'a> {
    source: &'a str,
    pub(crate) found: Found,
    policies: Vec<HostedPolicy<'a>>,
    role: DocumentRole,
    host: Host,
    naming: Naming,
    options: Options,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum DocumentRole {
    /// The whole file is a policy, or was named as one.
    Policy,
    Foreign,
    Holder,
    /// The file holds no policy, and the user did not name it.
    Skipped,
}

impl<'a> Document<'a> {
    /// Finds the policies in `source`. `options` say how to read and check them.
    pub fn new(source: &'a Source<'_>, host: Host, naming: Naming, options: &Options) -> Self {
        let mut document = Self::empty(&source.lossy, host, naming, options);
        match source.fault {
            Some(fault) => document.refuse(source, fault),
            None => document.read(),
        }
        let policies = document.found.policies.iter().cloned();
        document.policies = policies.map(|policy| HostedPolicy { source: document.source, policy }).collect();
        document
    }

    /// Like [`new`](Self::new), with the host that `path` suggests.
    ///
    /// A file of an unknown type is read as JSON if it was named or starts with `{`, and as plain text otherwise.
    pub fn of_file(source: &'a Source<'_>, path: Option<&Path>, naming: Naming, options: &Options) -> Self {
        let is_json = naming == Naming::Named
            || source
                .text()
                .is_some_and(|text| text.trim_start_matches('\u{feff}').trim_start().starts_with('{'));
        Self::new(
            source,
            path.and_then(Host::of_path).unwrap_or(if is_json { Host::Json } else { Host::Text }),
            naming,
            options,
        )
    }

    fn empty(source: &'a str, host: Host, naming: Naming, options: &Options) -> Self {
        Self {
            source,
            host,
            naming,
            options: options.clone(),
            found: Found::default(),
            policies: Vec::new(),
            role: DocumentRole::Holder,
        }
    }

    fn read(&mut self) {
        let source = self.source;
        let naming = self.naming;
        let unreadable = |what, span| {
            if naming == Naming::Named { Input::Is(what).at(span) } else { Input::NotChecked(what).at(span) }
        };
        self.found = match self.host {
            Host::Json => return self.read_json(),
            // A standalone policy may have any file name, and a policy in YAML is reported as a mistake.
            Host::Text
                if naming == Naming::Named
                    && (recognize::is_policy(Json::root(source)) || first_yaml_key(source).is_some()) =>
            {
                return self.read_json();
            }
            Host::Text => verbatim::find(source).saying_what_is_unparsed(source, naming),
            Host::TerraformJson => configuration::find(source, Syntax::Json),
            Host::VariablesJson => configuration::find(source, Syntax::JsonValues),
            Host::Template => template::find(source, unreadable),
            #[cfg(feature = "hcl-and-markdown")]
            Host::Hcl => configuration::find(source, Syntax::Native),
            #[cfg(feature = "hcl-and-markdown")]
            Host::Markdown => super::markdown::find(source),
        };
        self.found.apply_comments();
    }

    fn refuse(&mut self, source: &Source<'_>, fault: Unreadable) {
        let is_relevant =
            || matches!(json::sort(&source.ascii()), Sort::Policy | Sort::Container(_) | Sort::NotAPolicy(_));
        let is_skipped = match fault {
            Unreadable::TooLarge => self.host != Host::Json,
            Unreadable::Encoding(..) => self.host == Host::Json && !is_relevant(),
            Unreadable::Binary => true,
            Unreadable::BinaryPlan => false,
        };
        if is_skipped && self.naming == Naming::Walked {
            self.role = DocumentRole::Skipped;
            return;
        }
        let finding = match (fault, self.naming) {
            (Unreadable::Encoding(span, _), Naming::Walked) if self.host != Host::Json => {
                if recognize::may_hold_a_policy(&source.ascii()) {
                    self.found.findings.push(Input::BrokenSource.at(span));
                }
                return;
            }
            (Unreadable::BinaryPlan, Naming::Walked) => {
                Input::NotChecked(NotAPolicy::BinaryPlan).at(Span::at(0))
            }
            _ => unreadable(fault),
        };
        self.role = if matches!(fault, Unreadable::BinaryPlan | Unreadable::Binary) {
            DocumentRole::Holder
        } else {
            DocumentRole::Policy
        };
        self.found.findings.push(finding);
    }

    fn read_json(&mut self) {
        let sort = match json::sort(self.source) {
            // A bucket policy in the S3 format looks like an AWS policy, so only the kind can tell them apart.
            Sort::Foreign
                if self.options.wanted.kind == Some(Kind::Bucket) && self.source.contains("Principal") =>
            {
                Sort::Policy
            }
            sort => sort,
        };
        match (sort, self.naming) {
            (Sort::Container(found), Naming::Named) => self.found = found,
            (Sort::Container(found), Naming::Walked) => self.found = json::without_foreign_policies(found),
            (Sort::NotAPolicy(identified), Naming::Walked) => {
                self.found.findings.push(Input::NotChecked(identified.what).at(identified.span))
            }
            (Sort::NotAPolicy(identified), Naming::Named) => self.found.findings.push(identified.finding()),
            (Sort::Unrelated(open), Naming::Named) => {
                self.found.findings.push(Input::Is(NotAPolicy::OtherJson).at(open))
            }
            (Sort::Foreign | Sort::Unrelated(_) | Sort::Other, Naming::Walked) => {
                self.role = DocumentRole::Skipped
            }
            (sort, _) => {
                self.role =
                    if matches!(sort, Sort::Foreign) { DocumentRole::Foreign } else { DocumentRole::Policy };
                self.found.policies.push(Policy::of_file(self.source));
            }
        }
        self.found.policies.sort_by_key(|policy| policy.span);
    }

    /// Returns the text that spans refer to.
    pub fn source(&self) -> &'a str {
        self.source
    }

    pub(crate) fn is_named(&self) -> bool {
        self.naming == Naming::Named
    }

    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    /// Returns the document's policies, in source order.
    pub fn policies(&self) -> &[HostedPolicy<'a>] {
        &self.policies
    }

    /// Returns whether Terraform fills the file in as a template, so that reformatting it as JSON could break it.
    pub fn is_template(&self) -> bool {
        let is_terraform = |(start, opener): (usize, &str)| {
            let inside = self.source[start + opener.len()..].split(['}', '\n']).next().unwrap_or_default();
            opener == "%{"
                || self.source[..start].ends_with('$')
                || (foreign_variable(&self.source[start..]).is_none()
                    && inside
                        .trim_start_matches(['~', ' '])
                        .starts_with(|c: char| c.is_alphabetic() || c == '"'))
        };
        self.source.match_indices("${").chain(self.source.match_indices("%{")).any(is_terraform)
    }

    /// Whether the file is Terraform source, state or a plan, which say who holds each policy.
    pub(super) fn describes_an_account(&self) -> bool {
        !self.declared().is_empty()
    }

    fn declared(&self) -> Vec<account::Declared> {
        let loaded = match self.host {
            _ if self.role != DocumentRole::Holder => None,
            Host::Json if self.found.is_generated && self.first_error().is_none() => {
                json::plan::collect(self.source, Json::root(self.source))
            }
            Host::TerraformJson => Some(configuration::load_file(self.source, Syntax::Json)),
            #[cfg(feature = "hcl-and-markdown")]
            Host::Hcl => Some(configuration::load_file(self.source, Syntax::Native)),
            _ => None,
        };
        loaded.map(|loaded| loaded.declared).unwrap_or_default()
    }

    /// The file's policies under their names, with its principals and links. `name` is the file's name.
    pub(crate) fn model(&self, name: &str, system: &SystemPolicies) -> Model {
        let mut found = self.found.clone();
        // Policies may be missing from broken JSON, and from code that builds them.
        found.findings.extend(self.first_error().map(|span| Input::BrokenSource.at(span)));
        let is_reported = |span: &&Span| self.found.findings.iter().any(|finding| finding.span == **span);
        found.findings.extend(
            self.found.unparsed.iter().filter(|span| !is_reported(span)).map(|&span| Input::NotJson.at(span)),
        );
        let is_named_by_file = !self.is_terraform_output();
        let mut loaded = Loaded { found, declared: self.declared(), ..Loaded::default() };
        if is_named_by_file {
            let root: std::sync::Arc<str> = format!("{name}:").into();
            let policies = loaded.found.policies.iter_mut().chain(&mut loaded.found.set_aside);
            for declaration in policies
                .flat_map(|policy| &mut policy.declaration)
                .chain(loaded.declared.iter_mut().map(|declared| &mut declared.declaration))
            {
                declaration.root = root.clone();
            }
        }
        self.model_of(&loaded, name, is_named_by_file, system)
    }

    fn model_of(
        &self,
        loaded: &Loaded,
        name: &str,
        is_named_by_file: bool,
        system: &SystemPolicies,
    ) -> Model {
        let mut policies = loaded.found.named_policies(is_named_by_file, |_| (name.into(), self.source));
        for policy in &mut policies {
            policy.options = self.options.clone();
        }
        Model {
            foreign_policies: loaded.found.foreign_policies,
            ..account::build(policies, &loaded.declared, system)
        }
    }

    /// The account before and after a plan is applied. `None` unless the file is a plan that succeeded.
    pub(crate) fn planned_models(&self, name: &str, system: &SystemPolicies) -> Option<Both<Model>> {
        let is_sound = self.found.is_generated && self.first_error().is_none();
        let sides = json::sides::sides(self.source, Json::root(self.source)).filter(|_| is_sound)?;
        let account = Some(json::account_of(Json::root(self.source)));
        Some(
            sides.map(|side| Model { account: account.clone(), ..self.model_of(&side, name, false, system) }),
        )
    }

    /// The place of the first syntax error, if the file is JSON that a tool wrote.
    pub(super) fn first_error(&self) -> Option<Span> {
        let errors = self.found.is_generated.then(|| json_errors(self.source, self.options.lang))??;
        errors.diagnostics().first().map(Diagnostic::span)
    }

    /// Whether the file is a plan or a state, whose policies are named by their addresses.
    pub(super) fn is_terraform_output(&self) -> bool {
        self.found.is_generated
            && self.found.policies.iter().chain(&self.found.set_aside).all(|policy| policy.title.is_some())
    }

    /// Returns whether the whole file is a Huawei policy, even a broken one.
    pub fn is_policy(&self) -> bool {
        self.role == DocumentRole::Policy
    }

    /// Returns whether the whole file is a policy of another cloud or service.
    pub fn is_foreign(&self) -> bool {
        self.role == DocumentRole::Foreign
    }

    /// Returns whether the file was [found in a folder](Naming::Walked) and holds no Huawei policy.
    pub fn is_skipped(&self) -> bool {
        self.role == DocumentRole::Skipped
    }

    /// Checks every policy in the document, and the text around them.
    pub fn check(&self) -> Report {
        let checked = self.found.check(self.source, &|_, _| self.options.clone());
        let mut report = Report {
            diagnostics: checked.diagnostics,
            skipped: usize::from(self.is_skipped()),
            ..Report::default()
        };
        // A file in an unsupported encoding counts as one policy if it looks like one.
        report.policies = usize::from(self.is_policy() && self.found.policies.is_empty());
        for (_, counts) in checked.counts {
            report.count(counts);
        }
        if let Some(error) =
            self.found.is_generated.then(|| json_errors(self.source, self.options.lang)).flatten()
        {
            let mut errors = error.diagnostics().to_vec();
            errors.iter_mut().filter(|_| self.found.has_secrets).for_each(Diagnostic::conceal);
            report.diagnostics.extend(errors);
            report.diagnostics.sort_by_key(|diagnostic| diagnostic.span().start());
            report.truncated += usize::from(error.is_truncated());
        }
        report
    }

    /// Returns whether [`fix`](Self::fix) may change the document. A file that a tool wrote must be fixed in its
    /// source instead.
    pub fn is_fixable(&self) -> bool {
        (self.host != Host::Json && !self.is_broken())
            || matches!(self.role, DocumentRole::Policy | DocumentRole::Foreign)
            || (self.host == Host::Json && self.found.findings.iter().any(|finding| finding.fix.is_some()))
    }

    /// Applies every fix up to `most_risk`. In a file that contains policies, only literal text is fixed, and only if
    /// the file can then be read as before.
    pub fn fix(&self, most_risk: Applicability) -> Fixed<'a> {
        if !self.is_fixable()
            || self
                .found
                .findings
                .iter()
                .any(|finding| matches!(finding.problem.code(), Code::InvalidEncoding | Code::LimitExceeded))
        {
            return Fixed::unchanged(self.source);
        }
        if self.host == Host::Json || self.is_policy() {
            return fix(self.source, &self.options, most_risk);
        }
        fix_host(self.source, most_risk, |text| {
            let mut document = Document::empty(text, self.host, self.naming, &self.options);
            document.read();
            (document.found.outline() == self.found.outline()).then(|| document.check().diagnostics)
        })
    }

    fn is_broken(&self) -> bool {
        self.found
            .findings
            .iter()
            .any(|finding| matches!(finding.problem, Problem::Input(Input::BrokenSource)))
    }
}

impl Found {
    /// If the user names a script or a manifest, reports each policy in it that could not be read.
    fn saying_what_is_unparsed(mut self, source: &str, naming: Naming) -> Self {
        if self.policies.len() + self.skipped() == 0 && recognize::may_hold_a_policy(source) {
            self.unparsed.extend(source.find("Statement").map(|at| Span::new(at, at + "Statement".len())));
        }
        let unparsed = self.unparsed.iter().filter(|_| naming == Naming::Named);
        self.findings.extend(unparsed.map(|&span| Input::NotJson.at(span)));
        self
    }
}
