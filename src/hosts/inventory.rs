//! The policies of many files, each under a name that lasts.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use super::configuration::{Modules, own};
use super::document::Document;
use super::found::Found;
use super::policy::{Form, HostedPolicy, Standing};
use super::providers::Grant;
use crate::diagnostic::{Cause, Code, Diagnostic, Finding, Input, Severity};
use crate::messages::say;
use crate::pipeline::Options;
use crate::sources::with_slashes;
use crate::symbolic::{Hole, Identity, Text};
use crate::text::{Lang, Span};
use crate::vocabulary::Kind;

/// Policies from any number of files. What looks like a policy and could not be read is among them.
#[derive(Clone, Debug, Default)]
pub struct Inventory<'a> {
    pub(crate) policies: Vec<NamedPolicy<'a>>,
    pub(crate) grants: Vec<(Grant, Home<'a>)>,
    strangers: usize,
}

/// A policy of an [`Inventory`].
#[derive(Clone, Debug)]
pub struct NamedPolicy<'a> {
    name: String,
    pub(crate) hosted: HostedPolicy<'a>,
    pub(crate) home: Home<'a>,
    pub(crate) options: Options,
}

/// What the spans of a policy refer to.
#[derive(Clone, Debug)]
pub(crate) enum Home<'a> {
    File(Arc<str>, &'a str),
    Modules(&'a Modules),
}

/// A stretch of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place<'a> {
    /// The file's name.
    pub file: String,
    /// All of its text.
    pub text: &'a str,
    /// The stretch, in that text.
    pub span: Span,
}

/// How much of a policy was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// It has no hole at all.
    Whole,
    /// It has some.
    Partly,
    /// It is one.
    Nothing,
}

impl<'a> Home<'a> {
    pub(crate) fn place(&self, span: Span) -> Place<'a> {
        match *self {
            Self::File(ref name, text) => Place { file: name.to_string(), text, span },
            Self::Modules(modules) => {
                let file = modules.file_at(span);
                Place {
                    file: with_slashes(&file.path),
                    text: &modules.sources.text[file.span.range()],
                    span: file.own(span),
                }
            }
        }
    }
}

impl<'a> Inventory<'a> {
    /// An empty one.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the policies of `document`, which is the file called `file`.
    pub fn add_document(&mut self, file: &str, document: &Document<'a>) {
        let (mut found, home) = (document.found.clone(), Home::File(file.into(), document.source()));
        // Policies may be missing from JSON that is broken, and from code that builds them.
        found.findings.extend(document.first_error().map(|span| Input::BrokenSource.at(span)));
        let is_said = |span: &Span| document.found.findings.iter().any(|it| it.span == *span);
        found
            .findings
            .extend(found.unparsed.iter().filter(|it| !is_said(it)).map(|&span| Input::NotJson.at(span)));
        self.add(found, home, &|_| document.options().clone(), !document.is_terraform_output());
    }

    /// Adds the policies of `modules`, each with the `options` of its file.
    pub fn add_modules(&mut self, modules: &'a Modules, options: &dyn Fn(&Path) -> Options) {
        let found = modules.found.clone().in_source(&modules.sources.text);
        self.add(found, Home::Modules(modules), &|policy| modules.options_for(policy, options), false);
    }

    pub(crate) fn add(
        &mut self,
        found: Found<'a>,
        home: Home<'a>,
        options: &dyn Fn(&HostedPolicy<'_>) -> Options,
        is_named_by_file: bool,
    ) {
        let is_obstacle = |it: &Finding| {
            it.problem.code() == Code::NotChecked || it.problem.code().default_severity() == Severity::Error
        };
        let unread =
            found.findings.into_iter().filter(is_obstacle).map(|it| unread(it, &home, found.has_secrets));
        let mut all: Vec<_> = found.policies.into_iter().chain(found.set_aside).chain(unread).collect();
        all.sort_by_key(|policy| policy.span);
        let mut counts: HashMap<String, usize> = HashMap::new();
        for hosted in all {
            let file = home.place(hosted.span).file;
            let name = match hosted.address.as_deref().or(hosted.origin()) {
                Some(address) if !is_named_by_file => address.into(),
                Some(place) => format!("{file}:{place}"),
                None => file,
            };
            let count = *counts.entry(name.clone()).and_modify(|count| *count += 1).or_default();
            let name = if count == 0 { name } else { format!("{name}[{count}]") };
            self.policies.push(NamedPolicy { name, options: options(&hosted), hosted, home: home.clone() });
        }
        self.strangers += found.strangers;
        self.grants.extend(found.grants.into_iter().map(|grant| (grant, home.clone())));
    }

    /// Those whose blocks have no instance.
    pub(crate) fn switched_off(&self) -> impl Iterator<Item = &NamedPolicy<'a>> {
        self.policies.iter().filter(|it| it.hosted.standing == Standing::SwitchedOff)
    }

    /// How many policies of another cloud or language stood beside its own, and are not among them.
    pub fn strangers(&self) -> usize {
        self.strangers
    }

    /// Those that are there once the configuration is applied, in the order in which they were added.
    pub fn policies(&self) -> impl Iterator<Item = &NamedPolicy<'a>> {
        self.policies.iter().filter(|it| it.hosted.standing != Standing::SwitchedOff)
    }
}

/// A policy that stands for whatever `finding` has kept from being read.
fn unread<'a>(finding: Finding, home: &Home<'a>, is_sensitive: bool) -> HostedPolicy<'a> {
    let text = home.place(finding.span).text.replace("\r\n", "\n");
    let hole = Hole::new(Identity::of(text), "", Cause::Broken, finding.span);
    let mut policy = HostedPolicy::inside("", finding.span, Text::of_hole(hole.into(), finding.span));
    policy.forms[0].findings.push(finding);
    HostedPolicy { is_sensitive, ..policy }
}

impl<'a> NamedPolicy<'a> {
    /// Terraform's address, after the folder of its root if that is not the one that was asked about; or else
    /// the file, and a place in it if it holds more than the policy.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether `name` is its own, or the start of that up to a `.` or `[`.
    pub fn is_called(&self, name: &str) -> bool {
        let rest = self.name.strip_prefix(name);
        rest.is_some_and(|rest| {
            rest.is_empty() || rest.starts_with(['.', '[', ':']) || name.ends_with(['.', '[', ':'])
        })
    }

    /// The field or attribute that holds it, if it is not a file by itself.
    pub fn origin(&self) -> Option<&str> {
        self.hosted.origin()
    }

    /// Where it is declared.
    pub fn place(&self) -> Place<'a> {
        self.home.place(self.hosted.span)
    }

    /// `None` if neither its place nor its text tells.
    pub fn kind(&self) -> Option<Kind> {
        match self.extent() {
            Extent::Nothing => self.hosted.forms[0].implied.kind,
            _ => self.hosted.reading(&self.options).map(|(kind, _)| kind),
        }
    }

    /// How much of it was read.
    pub fn extent(&self) -> Extent {
        let hosted = &self.hosted;
        let is_one_text =
            hosted.forms.windows(2).all(|pair| hosted.text_of(&pair[0]) == hosted.text_of(&pair[1]));
        match hosted.forms.iter().any(|form| form.is_read) {
            false => Extent::Nothing,
            true if hosted.has_holes() || !is_one_text => Extent::Partly,
            true => Extent::Whole,
        }
    }

    /// Why it was not read whole.
    pub fn why(&self, lang: Lang) -> Vec<String> {
        let obstacles =
            self.hosted.forms.iter().filter(|form| !form.is_read).flat_map(|form| self.errors(form, lang));
        let said: Vec<String> = obstacles.map(|(_, it)| it.message().into()).collect();
        let causes = self.hosted.causes();
        match self.extent() {
            Extent::Whole => Vec::new(),
            _ if !said.is_empty() => said,
            _ if self.is_sensitive() && !causes.iter().all(Cause::names_no_value) => {
                vec![say!(lang, "a sensitive part of it is not known", "其中有敏感的部分无法确定")]
            }
            _ if causes.is_empty() => {
                vec![say!(lang, "it depends on a condition that is not known", "它取决于一个无法确定的条件")]
            }
            _ => causes.iter().map(|cause| cause.in_lang(lang)).collect(),
        }
    }

    /// The text that is handed to the provider, with each hole as `${expression}`. `None` if it is sensitive
    /// or was not read.
    pub fn document(&self) -> Option<String> {
        let shown = || self.hosted.document.as_ref().map_or(self.hosted.text().into(), |text| text.shown());
        (!self.is_sensitive() && self.extent() != Extent::Nothing).then(shown)
    }

    /// Whether Terraform marks it as sensitive, so that none of its text may be shown.
    pub fn is_sensitive(&self) -> bool {
        self.hosted.is_sensitive
    }

    /// What keeps the meaning of `form` from being certain, each at its place.
    fn errors(&self, form: &Form, lang: Lang) -> Vec<(Place<'a>, Diagnostic)> {
        let options = self.options.clone().lang(lang).level(Code::NotChecked, crate::diagnostic::Level::Warn);
        self.obstacles(self.hosted.check_form(form, &options).diagnostics)
    }

    pub(super) fn obstacles(&self, diagnostics: Vec<Diagnostic>) -> Vec<(Place<'a>, Diagnostic)> {
        // What a provider drops is gone from the text, and what a team has made an error still has a meaning.
        let is_obstacle = |it: &Diagnostic| match it.code() {
            Code::NotChecked => true,
            Code::DroppedElement => false,
            code => it.severity() == Severity::Error && code.default_severity() == Severity::Error,
        };
        let placed = |it: Diagnostic| match self.home {
            Home::Modules(modules) => {
                (self.home.place(it.span()), own(it.clone(), modules.file_at(it.span())))
            }
            Home::File(..) => (self.home.place(it.span()), it),
        };
        diagnostics.into_iter().filter(is_obstacle).map(placed).collect()
    }
}
