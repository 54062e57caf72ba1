use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::lints::{self, Lints};
use crate::ast::Policy;
use crate::diagnostic::{Diagnostic, MAX_DIAGNOSTICS, Severity};
use crate::messages::table;
use crate::parser::Tokens;
use crate::render::Renderer;
use crate::text::{LineIndex, Position};

/// The outcome of reading a policy: its diagnostics and, if it has no error, its tree.
///
/// ```
/// let source = r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Effect": "Allow", "Action": ["*"]}]}"#;
/// let parsed = hwpolicy::parse(source);
/// assert!(parsed.policy().is_none());
/// assert!(parsed.render("policy.json").contains("`Effect` appears twice"));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Parsed<'a> {
    pub(crate) source: Cow<'a, str>,
    /// Present whenever there is no error.
    pub(crate) tree: Option<Policy<'a>>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) truncated: bool,
    /// Has the levels for diagnostics that the caller adds later.
    pub(super) lints: Option<Arc<Lints>>,
}

impl<'a> Parsed<'a> {
    /// A result without a tree.
    pub(crate) fn of(source: Cow<'a, str>, diagnostics: Vec<Diagnostic>) -> Self {
        Self { source, tree: None, diagnostics, truncated: false, lints: None }
    }

    /// Returns the text that the diagnostics' spans refer to.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// Returns the diagnostics in source order. There are at most [`MAX_DIAGNOSTICS`].
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Adds [the caller's own diagnostics](Diagnostic::custom), and keeps all of them in source order. The
    /// [levels](crate::Options::custom_level) of the options and [`MAX_DIAGNOSTICS`] apply to them.
    #[doc(alias = "lint")]
    pub fn with_diagnostics(mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Self {
        self.add(diagnostics.into_iter().collect(), MAX_DIAGNOSTICS);
        self
    }

    pub(super) fn add(&mut self, mut added: Vec<Diagnostic>, limit: usize) {
        if let Some(lints) = &self.lints {
            added = added.into_iter().filter_map(|diagnostic| lints.at_its_level(diagnostic)).collect();
        }
        for diagnostic in &mut added {
            lints::confine(diagnostic, &self.source);
        }
        self.truncated |= lints::cap(&mut added, limit);
        if self.tree.as_ref().is_some_and(|tree| tree.is_whole) {
            Tokens::of(&self.source).assign_pointers(&mut added);
        }
        self.diagnostics.append(&mut added);
        self.truncated |= lints::cap(&mut self.diagnostics, limit);
    }

    /// Returns whether diagnostics were left out. None of those is more severe than one that was kept.
    pub fn is_truncated(&self) -> bool {
        self.truncated
    }

    /// Returns whether any diagnostic is an error.
    #[inline]
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(is_error)
    }

    /// Returns the tree if there is no error. Such a tree always represents the whole text.
    #[inline]
    pub fn policy(&self) -> Option<&Policy<'a>> {
        self.tree.as_ref().filter(|_| !self.has_errors())
    }

    /// Returns as much of the tree as could be read. This is meant for editors.
    ///
    /// **Never decide access with this tree.** It leaves out whatever is invalid, from one action to a whole
    /// statement, and leaving out a condition widens a permission.
    pub fn best_effort_policy(&self) -> Option<&Policy<'a>> {
        self.tree.as_ref()
    }

    /// Returns the tree, or an error that holds the diagnostics.
    pub fn into_result(self) -> Result<Policy<'a>, Error> {
        match self.tree {
            Some(policy) if !self.diagnostics.iter().any(is_error) => Ok(policy),
            _ => Err(self.into_error()),
        }
    }

    pub(crate) fn into_error(self) -> Error {
        let offset = self
            .diagnostics
            .iter()
            .find(|diagnostic| is_error(diagnostic))
            .map_or(0, |first| first.span().start());
        let position = LineIndex::new(&self.source[..offset]).position(offset);
        Error { diagnostics: self.diagnostics, truncated: self.truncated, position }
    }

    /// Returns the same result with its own copy of the source.
    pub fn into_owned(self) -> Parsed<'static> {
        let Parsed { source, tree, diagnostics, truncated, lints } = self;
        Parsed {
            source: Cow::Owned(source.into_owned()),
            tree: tree.map(Policy::into_owned),
            diagnostics,
            truncated,
            lints,
        }
    }

    /// Renders every diagnostic with its excerpt, without colour. `name` is the file name to show.
    pub fn render(&self, name: &str) -> String {
        Renderer::new(name, &self.source).render(&self.diagnostics, self.truncated)
    }
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() == Severity::Error
}

/// The error for a text that is not a valid policy. It displays the first mistake with its line and column.
///
/// ```
/// let error = hwpolicy::parse("{\n  \"Version\": 5.0\n}").into_result().unwrap_err();
/// assert_eq!(error.to_string(), "1:1: the policy has no `Statement` [missing-element] (and 1 more error)");
/// let _: Box<dyn std::error::Error + Send + Sync> = error.into();
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
    truncated: bool,
    position: Position,
}

impl Error {
    /// Returns every diagnostic, including warnings, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Returns whether diagnostics were left out.
    pub fn is_truncated(&self) -> bool {
        self.truncated
    }

    /// Returns the position of the first error.
    pub fn position(&self) -> Position {
        self.position
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut errors = self.diagnostics.iter().filter(|diagnostic| is_error(diagnostic));
        let Some(first) = errors.next() else {
            return f.write_str("parts of the policy are unknown until apply");
        };
        write!(f, "{}: {} [{}]", self.position, first.message(), first.code_name())?;
        match errors.count() {
            0 => Ok(()),
            more => f.write_str(&(table(first.lang).more_errors)(more)),
        }
    }
}

impl std::error::Error for Error {}
