//! `Serialize` for diagnostics and the tree, in the shape of the command's JSON.

mod tree;
mod verdict;

use serde::{Serialize, Serializer};

use crate::diagnostic::{Applicability, Diagnostic};
use crate::pipeline::Parsed;
use crate::text::{LineIndex, Position, Span};

#[derive(Serialize)]
struct Range {
    start: Position,
    end: Position,
}

#[derive(Serialize)]
struct DiagnosticItem<'a> {
    code: &'a str,
    severity: &'static str,
    message: &'a str,
    pointer: &'a str,
    origin: Option<&'a str>,
    span: Range,
    related: Vec<RelatedItem<'a>>,
    help: Option<&'a str>,
    fix: Option<FixItem<'a>>,
}

#[derive(Serialize)]
struct RelatedItem<'a> {
    message: &'a str,
    span: Range,
}

#[derive(Serialize)]
struct FixItem<'a> {
    safe: bool,
    edits: Vec<EditItem<'a>>,
}

#[derive(Serialize)]
struct EditItem<'a> {
    span: Range,
    text: &'a str,
}

#[derive(Serialize)]
struct ParsedItem<'a, D> {
    policy: Option<&'a crate::ast::Policy<'a>>,
    diagnostics: Vec<D>,
    truncated: bool,
}

fn range(lines: &LineIndex<'_>, span: Span) -> Range {
    Range { start: lines.position(span.start()), end: lines.position(span.end()) }
}

impl Diagnostic {
    /// Returns the diagnostic in the shape of `hwpolicy check --format json`. `lines` must index its source.
    pub fn serializable<'a>(&'a self, lines: &LineIndex<'_>) -> impl Serialize + use<'a> {
        let related = self
            .related()
            .iter()
            .map(|related| RelatedItem { message: related.message(), span: range(lines, related.span()) });
        let fix = self.fix().map(|fix| FixItem {
            safe: fix.applicability() == Applicability::Safe,
            edits: fix
                .edits()
                .iter()
                .map(|edit| EditItem { span: range(lines, edit.span()), text: edit.text() })
                .collect(),
        });
        DiagnosticItem {
            code: self.code_name(),
            severity: self.severity().name(),
            message: self.message(),
            pointer: self.pointer(),
            origin: self.origin(),
            span: range(lines, self.span()),
            related: related.collect(),
            help: Some(self.help()).filter(|help| !help.is_empty()),
            fix,
        }
    }
}

/// Writes `{"policy": …, "diagnostics": […], "truncated": …}`. The policy is `null` if there is an error.
impl Serialize for Parsed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let lines = LineIndex::new(self.source());
        let diagnostics =
            self.diagnostics().iter().map(|diagnostic| diagnostic.serializable(&lines)).collect();
        ParsedItem { policy: self.policy(), diagnostics, truncated: self.is_truncated() }
            .serialize(serializer)
    }
}
