//! What the library says about one document, in the protocol's terms.

use gen_lsp_types as lsp;
use gen_lsp_types::{CodeAction, CodeActionKind, Range, TextEdit, Uri, WorkspaceEdit};
use hwpolicy::hosts::{Document, Report};
use hwpolicy::{Applicability, Diagnostic, Layout, Severity, assist};

use super::modules::InModules;
use super::open::OpenFile;
use super::positions::{PositionEncoding, Positions};
use crate::output::words;

pub(super) const FIX_ALL: &str = "source.fixAll.hwpolicy";
const QUICK_FIX: &str = "quickfix";
/// Editors ask for fixes at each move of the cursor, and those of a larger text can take seconds.
const MOST_FIXED_BYTES: usize = 1 << 20;
/// A Terraform file or a plan may hold any number of policies.
const MOST_DIAGNOSTICS: usize = 1000;

pub(super) struct View<'a> {
    uri: &'a Uri,
    text: &'a str,
    document: Document<'a>,
    modules: Option<InModules<'a>>,
    is_editable: bool,
    unit: PositionEncoding,
    positions: Positions<'a>,
}

impl<'a> View<'a> {
    pub(super) fn new(
        uri: &'a Uri,
        file: &'a OpenFile,
        document: Document<'a>,
        modules: Option<InModules<'a>>,
        unit: PositionEncoding,
    ) -> Self {
        let text = &*file.text;
        // If the text is too large or looks like UTF-16, the spans refer to a different text.
        let is_editable = !file.is_out_of_step && document.source() == text;
        Self { uri, text, document, modules, is_editable, unit, positions: Positions::new(text, unit) }
    }

    fn check(&self) -> Report {
        self.modules.as_ref().map_or_else(|| self.document.check(), InModules::check)
    }

    pub(super) fn diagnostics(&mut self) -> Vec<lsp::Diagnostic> {
        // In a folder, such a file is a truncated policy. In an editor, it is any JSON file that the user has just
        // started.
        if self.modules.is_none() && !self.text.contains(':') && !self.text.contains("Statement") {
            return Vec::new();
        }
        let report = self.check();
        let mut all: Vec<_> = report
            .diagnostics
            .iter()
            .take(MOST_DIAGNOSTICS)
            .map(|diagnostic| self.diagnostic(diagnostic))
            .collect();
        let left_out = all
            .last()
            .filter(|_| report.truncated > 0 || report.diagnostics.len() > MOST_DIAGNOSTICS)
            .map(|last| lsp::Diagnostic {
                range: last.range,
                severity: Some(lsp::DiagnosticSeverity::Information),
                source: last.source.clone(),
                message: lsp::Message::String(words::left_out()),
                ..Default::default()
            });
        all.extend(left_out);
        all
    }

    fn diagnostic(&mut self, diagnostic: &Diagnostic) -> lsp::Diagnostic {
        let related = diagnostic.related().iter().map(|related| lsp::DiagnosticRelatedInformation {
            location: lsp::Location { uri: self.uri.clone(), range: self.positions.range(related.span()) },
            message: related.message().into(),
        });
        let related: Vec<_> = related.collect();
        lsp::Diagnostic {
            range: self.positions.range(diagnostic.span()),
            severity: Some(match diagnostic.severity() {
                Severity::Error => lsp::DiagnosticSeverity::Error,
                Severity::Suggestion => lsp::DiagnosticSeverity::Information,
                _ => lsp::DiagnosticSeverity::Warning,
            }),
            code: Some(lsp::Code::String(diagnostic.code().name().into())),
            source: Some("hwpolicy".into()),
            message: lsp::Message::String(format!(
                "{}\n{}",
                diagnostic.message(),
                words::help(diagnostic.help())
            )),
            related_information: (!related.is_empty()).then_some(related),
            ..Default::default()
        }
    }

    /// The safe fixes in `range` first, then the guesses, then fix-all.
    pub(super) fn actions(&mut self, range: Range, only: Option<&[CodeActionKind]>) -> Vec<CodeAction> {
        let is_wanted = |kind: &str| {
            let covers = |wanted: &CodeActionKind| {
                format!("{kind}.").starts_with(&format!("{}.", String::from(wanted.clone())))
            };
            self.is_editable
                && self.text.len() <= MOST_FIXED_BYTES
                && self.document.is_fixable()
                && only.is_none_or(|only| only.iter().any(covers))
        };
        let wants_quick_fixes = is_wanted(QUICK_FIX);
        let wants_fix_all = is_wanted(FIX_ALL);
        let [start, end] = [range.start, range.end].map(|position| self.unit.offset(self.text, position));
        let diagnostics = if wants_quick_fixes { self.check().diagnostics } else { Vec::new() };
        let touched = diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.span().start() <= end && start <= diagnostic.span().end());
        let mut actions: Vec<_> = touched.filter_map(|diagnostic| self.quick_fix(diagnostic)).collect();
        actions.sort_by_key(|action| action.is_preferred != Some(true));
        if wants_fix_all {
            actions.extend(self.fix_all());
        }
        actions
    }

    fn quick_fix(&mut self, diagnostic: &Diagnostic) -> Option<CodeAction> {
        let fix = diagnostic.fix()?;
        let is_safe = fix.applicability() == Applicability::Safe;
        let title = words::headline(diagnostic.message(), diagnostic.help());
        let title = if is_safe { title } else { words::guess(title) };
        let edits = fix.edits().iter().map(|edit| self.positions.edit(edit.span(), edit.text())).collect();
        let diagnostics = Some(vec![self.diagnostic(diagnostic)]);
        Some(CodeAction { diagnostics, is_preferred: Some(is_safe), ..self.action(title, QUICK_FIX, edits) })
    }

    fn fix_all(&mut self) -> Option<CodeAction> {
        let (text, count) = match &self.modules {
            Some(modules) => modules.fix()?,
            None => Some(self.document.fix(Applicability::Safe))
                .map(|fixed| (fixed.text().into(), fixed.count()))?,
        };
        let title = words::fix_all(words::fixes(count)?);
        let edit = self.positions.replace_all(text);
        Some(self.action(title, FIX_ALL, vec![edit]))
    }

    fn action(&self, title: String, kind: &'static str, edits: Vec<TextEdit>) -> CodeAction {
        let edit = WorkspaceEdit { changes: Some([(self.uri.clone(), edits)].into()), ..Default::default() };
        CodeAction {
            title,
            kind: Some(CodeActionKind::Custom(kind.into())),
            edit: Some(edit),
            ..Default::default()
        }
    }

    /// Returns `None` for broken text, and for a host such as Terraform source, which has its own formatter.
    pub(super) fn formatting(&mut self) -> Option<Vec<TextEdit>> {
        let formatted = (self.is_editable && self.document.is_policy())
            .then(|| hwpolicy::format(self.text, Layout::Pretty).ok())??;
        Some((formatted != self.text).then(|| self.positions.replace_all(formatted)).into_iter().collect())
    }

    pub(super) fn hover(&mut self, position: lsp::Position) -> Option<lsp::Hover> {
        let hover = assist::hover(&self.document, self.unit.offset(self.text, position))?;
        // A schema's descriptions are a user's text, and must not be taken for Markdown.
        let contents = lsp::Contents::MarkupContent(lsp::MarkupContent {
            kind: lsp::MarkupKind::PlainText,
            value: hover.meaning,
        });
        Some(lsp::Hover { contents, range: Some(self.positions.range(hover.span)) })
    }

    pub(super) fn completions(&mut self, position: lsp::Position) -> Vec<lsp::CompletionItem> {
        let words = assist::complete(&self.document, self.unit.offset(self.text, position));
        let item = |(rank, completion): (usize, assist::Completion)| lsp::CompletionItem {
            sort_text: Some(format!("{rank:05}")),
            text_edit: Some(lsp::CompletionItemTextEdit::TextEdit(
                self.positions.edit(completion.span, &completion.text),
            )),
            documentation: (!completion.meaning.is_empty())
                .then_some(lsp::Documentation::String(completion.meaning)),
            label: completion.word,
            ..Default::default()
        };
        words.into_iter().enumerate().map(item).collect()
    }
}
