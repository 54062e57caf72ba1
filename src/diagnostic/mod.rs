//! Codes, levels and fixes, and each problem as typed data. The words are in `messages`.

mod access;
mod cause;
mod code;
mod fix;
mod level;
mod problem;
mod sink;
mod splitting;

use std::sync::Arc;

pub(crate) use access::Refused;
pub use access::{Aspect, Doubt, Refusal};
pub(crate) use cause::Cause;
pub use code::Code;
pub(crate) use fix::apply_edits;
pub use fix::{Applicability, Edit, Fix};
pub(crate) use level::Levels;
pub use level::{Level, Severity};
pub(crate) use problem::*;
pub use sink::MAX_DIAGNOSTICS;
pub(crate) use sink::Sink;
pub use splitting::SplitError;

use crate::text::{Lang, Span, escape, printable};

/// One mistake: what it is, where it is, and what to write instead.
///
/// ```
/// let source = r#"{"Version": "5.0", "Statement": [{"Efect": "Deny", "Action": ["*"]}]}"#;
/// let parsed = hwpolicy::parse(source);
/// let [diagnostic] = parsed.diagnostics() else { panic!("one mistake gives one diagnostic") };
/// assert_eq!(diagnostic.code(), hwpolicy::Code::UnknownElement);
/// assert_eq!(diagnostic.pointer(), "/Statement/0/Efect");
/// assert_eq!(diagnostic.help(), "write `Effect`");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    code: Code,
    /// The name of a [`Code::Custom`].
    custom_name: Option<Arc<str>>,
    severity: Severity,
    pub(crate) lang: Lang,
    pub(crate) worded: Worded,
    pub(crate) pointer: String,
    pub(crate) origin: Option<Arc<str>>,
    pub(crate) excerpt: Excerpt,
    pub(crate) occurrences: Vec<String>,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, severity: Severity, lang: Lang, worded: Worded) -> Self {
        Self {
            code,
            custom_name: None,
            severity,
            lang,
            worded,
            pointer: String::new(),
            origin: None,
            excerpt: Excerpt::Source,
            occurrences: Vec::new(),
        }
    }

    /// Returns one key for each policy of a [report](crate::hosts::Report) that has this finding.
    ///
    /// For a security warning, the key is a hash of what the statement applies to. Any other key is empty.
    pub fn occurrences(&self) -> &[String] {
        &self.occurrences
    }

    /// Makes a diagnostic for the caller's own lint. Its [`code`](Self::code) is [`Code::Custom`].
    ///
    /// ```
    /// use hwpolicy::{Diagnostic, Severity};
    ///
    /// let parsed = hwpolicy::parse(r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["*"]}]}"#);
    /// let span = parsed.policy().unwrap().statements().next().unwrap().span();
    /// let lint = Diagnostic::custom("missing-sid", Severity::Warning, span, "this statement has no `Sid`");
    /// assert!(parsed.with_diagnostics([lint.with_help("add one")]).render("p.json").contains("warning[missing-sid]"));
    /// ```
    pub fn custom(code: &str, severity: Severity, span: Span, message: &str) -> Self {
        let worded = Worded {
            span,
            message: printable(message).into(),
            help: String::new(),
            related: Vec::new(),
            fix: None,
        };
        Self { custom_name: Some(code.into()), ..Self::new(Code::Custom, severity, Lang::English, worded) }
    }

    /// Sets what to write instead.
    #[must_use]
    pub fn with_help(mut self, help: &str) -> Self {
        self.worded.help = printable(help).into();
        self
    }

    /// Sets the edits that fix the mistake.
    #[must_use]
    pub fn with_fix(mut self, fix: Fix) -> Self {
        self.worded.fix = Some(fix);
        self
    }

    /// Adds another place that explains the mistake.
    #[must_use]
    pub fn with_related(mut self, span: Span, message: &str) -> Self {
        self.worded.related.push(Related { span, message: printable(message).into() });
        self
    }

    /// Returns the name of the code, which for a [custom](Self::custom) diagnostic is the caller's own.
    pub fn code_name(&self) -> &str {
        self.custom_name.as_deref().unwrap_or(self.code.name())
    }

    pub(crate) fn is_same_mistake(&self, other: &Self) -> bool {
        (self.code_name(), self.span(), self.help()) == (other.code_name(), other.span(), other.help())
    }

    pub(crate) fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// Returns the kind of mistake.
    pub fn code(&self) -> Code {
        self.code
    }

    /// Returns the severity, after the levels of the options are applied.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Returns one line that says what is wrong. The wording may change between releases, but the code does not.
    pub fn message(&self) -> &str {
        &self.worded.message
    }

    /// Returns the location of the mistake. The span is empty where something is missing.
    pub fn span(&self) -> Span {
        self.worded.span
    }

    /// Returns other places that explain the mistake, such as the first of two equal keys.
    pub fn related(&self) -> &[Related] {
        &self.worded.related
    }

    /// Returns the JSON Pointer (RFC 6901) of the affected member or item, within the policy.
    pub fn pointer(&self) -> &str {
        &self.pointer
    }

    /// Returns what to write instead. This is empty only for a [custom](Self::custom) diagnostic without help.
    pub fn help(&self) -> &str {
        &self.worded.help
    }

    /// Returns the edits that fix the mistake, if any are known.
    pub fn fix(&self) -> Option<&Fix> {
        self.worded.fix.as_ref()
    }

    /// For a policy inside another file, returns the field or Terraform address that holds the policy.
    pub fn origin(&self) -> Option<&str> {
        self.origin.as_deref()
    }
}

/// A second place that a [`Diagnostic`] points at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub(crate) span: Span,
    pub(crate) message: String,
}

impl Related {
    /// Returns the range of the related place.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Returns a label that says what is at that place.
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// The text that a rendered diagnostic shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Excerpt {
    Source,
    /// A policy that is a string of other JSON, without that string's escapes, and the diagnostic within it.
    Unescaped(Arc<str>, Box<Worded>),
    /// No text is shown, because it is sensitive.
    Nothing,
}

/// A [`Finding`] put into words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Worded {
    pub(crate) span: Span,
    pub(crate) message: String,
    pub(crate) help: String,
    pub(crate) related: Vec<Related>,
    pub(crate) fix: Option<Fix>,
}

impl Worded {
    pub(crate) fn map_spans(&mut self, convert: impl Fn(Span) -> Span) {
        let related = self.related.iter_mut().map(|related| &mut related.span);
        let edits = self.fix.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.span);
        for span in related.chain(edits).chain([&mut self.span]) {
            *span = convert(*span);
        }
    }
}

/// What a rule raises: a problem at its place.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) span: Span,
    pub(crate) problem: Problem,
    pub(crate) related: Vec<(Span, Label)>,
    pub(crate) fix: Option<Fix>,
}

impl Finding {
    fn of(problem: Problem, span: Span) -> Self {
        Self { span, problem, related: Vec::new(), fix: None }
    }

    pub(crate) fn related(mut self, span: Span, label: Label) -> Self {
        self.related.push((span, label));
        self
    }

    pub(crate) fn fix(self, fix: impl Into<Option<Fix>>) -> Self {
        Self { fix: fix.into(), ..self }
    }

    /// Adds a fix that replaces the primary span with the string that was probably meant, if there is one.
    pub(crate) fn rename(self, meant: Option<impl AsRef<str>>) -> Self {
        match meant {
            Some(name) => self.replace(Applicability::Unsafe, format!("\"{}\"", escape(name.as_ref()))),
            None => self,
        }
    }

    /// Adds a fix that replaces the primary span with `text`.
    pub(crate) fn replace(self, applicability: Applicability, text: impl Into<String>) -> Self {
        let fix = Fix::new(applicability).edit(self.span, text);
        self.fix(fix)
    }
}
