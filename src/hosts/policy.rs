//! One policy of a host: a name, a text with the way back to the file, a kind, and how much of it was read.

use std::borrow::Cow;
use std::sync::Arc;

use super::{holes, outward};
use crate::diagnostic::{Cause, Code, Diagnostic, Finding, Level};
use crate::pipeline::{Options, Parsed, check, diagnostics_of, kind_and_language};
use crate::symbolic::{Assumption, Identity, Text};
use crate::text::Span;
use crate::vocabulary::bucket::Format;
use crate::vocabulary::{Kind, Language};

/// What a policy's place says about how to read it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Implied {
    pub(crate) kind: Option<Kind>,
    /// The kind holds only if the policy is in its language.
    pub(super) is_guess: bool,
    pub(super) format: Option<Format>,
    /// It limits what other policies grant, whatever its kind.
    pub(crate) is_ceiling: bool,
}

impl Implied {
    pub(super) const fn kind(kind: Kind) -> Self {
        Self { kind: Some(kind), is_guess: false, format: None, is_ceiling: false }
    }

    pub(super) const fn bucket(format: Option<Format>) -> Self {
        Self { format, ..Self::kind(Kind::Bucket) }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Standing {
    #[default]
    InForce,
    /// A comment asks that it is not checked.
    Skipped,
    /// Its block has no instance.
    SwitchedOff,
}

/// What a policy is if its unknown conditions go one way.
#[derive(Clone, Debug, Default)]
pub(crate) struct Form {
    /// As the service gets it. `None` if it is the whole source.
    pub(crate) text: Option<Arc<Text>>,
    pub(crate) assumed: Vec<Assumption>,
    pub(crate) implied: Implied,
    /// About the way that it is written.
    pub(super) findings: Vec<Finding>,
    /// If not, it is a hole as a whole.
    pub(crate) is_read: bool,
    /// An element that it must have is missing from it, and one of `findings` says why.
    pub(super) lacks_an_element: bool,
}

/// A policy that was found in a [`Document`](super::Document).
#[derive(Clone, Debug, Default)]
pub struct HostedPolicy<'a> {
    pub(super) source: &'a str,
    pub(super) span: Span,
    pub(super) origin: Option<Arc<str>>,
    /// Its address, if it is Terraform's.
    pub(crate) address: Option<Arc<str>>,
    /// Never empty.
    pub(crate) forms: Vec<Form>,
    /// If it has too many forms to list: the one that has holes in place of their differences.
    pub(crate) general_form: Option<Form>,
    /// As Terraform hands it over.
    pub(super) document: Option<Arc<Text>>,
    /// That of the bucket or other thing that it stands on.
    pub(crate) target: Option<Identity>,
    pub(crate) standing: Standing,
    pub(super) is_sensitive: bool,
    /// Its place is Huawei's alone, so another cloud's policy there is a mistake.
    pub(super) is_surely_huawei: bool,
    /// The codes that its place or a comment accepts.
    pub(super) allowed: Vec<Code>,
}

impl Form {
    pub(super) fn of(text: &Text) -> Self {
        let is_read = text.is_known() || text.as_str().contains('{');
        let (text, findings) = holes::as_json(text);
        Self { text: Some(text.into()), findings, is_read, ..Self::default() }
    }

    pub(crate) fn has_holes(&self) -> bool {
        self.text.as_ref().is_some_and(|text| !text.is_known())
    }

    fn seen_from(self, outer: &Text) -> Self {
        Self {
            text: Some(self.text.map_or_else(|| outer.clone(), |text| text.through(outer)).into()),
            findings: self.findings.into_iter().map(|finding| outward::finding(finding, outer)).collect(),
            ..self
        }
    }
}

impl<'a> HostedPolicy<'a> {
    pub(super) fn whole(source: &'a str) -> Self {
        let forms = vec![Form { is_read: true, ..Form::default() }];
        Self { source, span: Span::new(0, source.len()), forms, ..Self::default() }
    }

    /// The policy whose `text` was taken out of `source` at `span`.
    pub(super) fn inside(source: &'a str, span: Span, text: Text) -> Self {
        Self { source, span, forms: vec![Form::of(&text)], document: Some(text.into()), ..Self::default() }
    }

    /// The same policy, seen from the `source` that its own was taken out of as `outer`.
    pub(super) fn seen_from<'o>(self, source: &'o str, outer: &Text) -> HostedPolicy<'o> {
        let mut policy = self.in_source(source);
        policy.span = outer.outward(policy.span);
        policy.forms = policy.forms.into_iter().map(|form| form.seen_from(outer)).collect();
        policy.general_form = policy.general_form.map(|form| form.seen_from(outer));
        policy
    }

    pub(super) fn in_source<'o>(self, source: &'o str) -> HostedPolicy<'o> {
        let Self { span, origin, address, forms, general_form, document, target, standing, allowed, .. } =
            self;
        let (is_sensitive, is_surely_huawei) = (self.is_sensitive, self.is_surely_huawei);
        HostedPolicy {
            source,
            span,
            origin,
            address,
            forms,
            general_form,
            document,
            target,
            standing,
            is_sensitive,
            is_surely_huawei,
            allowed,
        }
    }

    pub(crate) fn text_of<'s>(&'s self, form: &'s Form) -> &'s str {
        form.text.as_ref().map_or(self.source, |text| text.as_str())
    }

    pub(super) fn text(&self) -> &str {
        self.text_of(&self.forms[0])
    }

    /// The stretches of the source that its text is written in.
    pub(super) fn origins(&self) -> impl Iterator<Item = Span> {
        let texts = self.forms.iter().flat_map(|form| &form.text);
        texts.flat_map(|text| text.origins()).filter(|it| !it.is_made()).map(|it| it.span)
    }

    /// The field or attribute that holds it, after its resource's address if it is Terraform's.
    pub fn origin(&self) -> Option<&str> {
        self.origin.as_deref()
    }

    /// Where it stands in the file.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The place in the file of a span of its tree.
    pub fn locate(&self, span: Span) -> Span {
        self.forms[0].text.as_ref().map_or(span, |text| text.outward(span))
    }

    /// Whether parts of it are unknown until apply.
    pub fn has_holes(&self) -> bool {
        self.forms.iter().any(Form::has_holes) || self.document.as_ref().is_some_and(|it| !it.is_known())
    }

    /// Whether a hole could be a whole statement, action or document.
    pub(super) fn is_read_in_part(&self) -> bool {
        let is_in_part = |form: &Form| form.has_holes() && holes::may_hide_a_statement(self.text_of(form));
        self.general_form.is_some() || self.forms.iter().any(is_in_part)
    }

    /// The reason for each hole, once.
    pub(crate) fn causes(&self) -> Vec<Cause> {
        let texts = self.document.iter().chain(self.forms.iter().flat_map(|form| &form.text));
        let mut causes = Vec::new();
        for (_, hole) in texts.flat_map(|text| text.holes()) {
            if causes.len() < 20 && !causes.contains(&hole.cause) {
                causes.push(hole.cause.clone());
            }
        }
        causes
    }

    /// Whether Terraform marks it as sensitive, so that none of its text may be shown.
    pub fn is_sensitive(&self) -> bool {
        self.is_sensitive
    }

    /// Checks it, as the kind that its place implies if there is one. The diagnostics and their fixes point
    /// into the file; the tree's spans refer to [`Policy::source`](crate::ast::Policy::source). A policy with
    /// [holes](Self::has_holes) has no tree.
    pub fn check(&self, options: &Options) -> Parsed<'a> {
        if self.forms[0].text.is_none() {
            return check(self.source, options);
        }
        let mut whole = Parsed {
            source: Cow::Borrowed(self.source),
            tree: None,
            diagnostics: Vec::new(),
            truncated: false,
        };
        for form in self.forms.iter().filter(|form| form.is_read || !form.findings.is_empty()) {
            let Parsed { tree, mut diagnostics, truncated, .. } = self.check_form(form, options);
            let is_new = |it: &Diagnostic| !whole.diagnostics.iter().any(|known| known.is_same_mistake(it));
            diagnostics.retain(is_new);
            whole.diagnostics.append(&mut diagnostics);
            whole.truncated |= truncated;
            whole.tree = tree.filter(|_| !self.has_holes()).map(|tree| tree.into_owned());
        }
        // A local may stand before the policy that uses it.
        whole.diagnostics.sort_by_key(|diagnostic| diagnostic.span().start());
        whole
    }

    /// The tree of one form, holes and all, and its diagnostics in the file.
    pub(crate) fn check_form<'s>(&'s self, form: &'s Form, options: &Options) -> Parsed<'s> {
        let (options, text) = (self.options(form, options), self.text_of(form));
        let mut parsed = check(text, &options);
        let lacks_version = parsed
            .tree
            .as_ref()
            .is_some_and(|tree| tree.version().is_none() && tree.language == Language::V5);
        if form.has_holes() && lacks_version && options.wanted.any_language {
            // A hole may say 1.1, so only what is wrong in both languages is.
            let classic = check(text, &options.clone().kind(Kind::Classic));
            let is_shared = |it: &Diagnostic| {
                classic.diagnostics.iter().any(|other| (other.code(), other.span()) == (it.code(), it.span()))
            };
            parsed.diagnostics.retain(is_shared);
        }
        let Some(text) = &form.text else { return parsed };
        parsed
            .diagnostics
            .retain(|it| form.is_read && !(form.lacks_an_element && it.code() == Code::MissingElement));
        outward::diagnostics(&mut parsed.diagnostics, text, self.source);
        parsed.diagnostics.extend(diagnostics_of(&form.findings, &options));
        for diagnostic in &mut parsed.diagnostics {
            if self.is_sensitive {
                diagnostic.conceal();
            }
            self.origin.iter().for_each(|origin| diagnostic.name_origin(origin));
        }
        parsed
    }

    /// What it is read as, however broken.
    pub(crate) fn reading(&self, options: &Options) -> Option<(Kind, Language)> {
        let form = self.forms.iter().find(|form| form.is_read).unwrap_or(&self.forms[0]);
        let options = self.options(form, options);
        let told = options.wanted.kind.map(|kind| (kind, kind.language()));
        kind_and_language(self.text_of(form), &options).or(told)
    }

    /// `options` as its place and the comments above it change them.
    fn options(&self, form: &Form, options: &Options) -> Options {
        let mut options =
            self.allowed.iter().fold(options.clone(), |options, &code| options.level(code, Level::Allow));
        options.wanted.has_holes = form.has_holes();
        match form.implied {
            Implied { kind: None, .. } if form.text.is_none() => options,
            Implied { kind: None, .. } => options.any_language(true),
            Implied { kind, is_guess, format, .. } => {
                Options { bucket_format: format, ..options.kind(kind).any_language(is_guess) }
            }
        }
    }
}
