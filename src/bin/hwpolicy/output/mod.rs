//! The output formats. Each file's findings are rendered on its own thread, and then joined in order.

pub(crate) mod access;
pub(crate) mod audit;
mod github;
mod gitlab;
pub(crate) mod json;
pub(crate) mod lang;
pub(crate) mod list;
mod markdown;
mod mermaid;
mod places;
mod readable;
pub(crate) mod repository;
pub(crate) mod request;
pub(crate) mod review;
mod sarif;
#[path = "../../../messages/say.rs"]
pub(crate) mod say;
mod summary;
mod terminal;
mod trouble;
pub(crate) mod who;
pub(crate) mod words;

use std::path::{MAIN_SEPARATOR, Path};

use hwpolicy::hosts::Report;
use hwpolicy::{Diagnostic, LineIndex, Renderer, Severity};

pub(crate) use summary::{Fixing, Summary};
pub(crate) use terminal::{Progress, Stream, Terminal, width_of};
pub(crate) use trouble::Trouble;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Human,
    Short,
    Json,
    Sarif,
    Github,
    Gitlab,
}

/// What to call the file at `path`, or standard input.
pub(crate) fn name_of(path: Option<&Path>) -> String {
    path.map_or("<stdin>".into(), |path| path.to_string_lossy().into_owned())
}

#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub(crate) format: Format,
    pub(crate) color: bool,
}

/// A key that identifies a finding within its file, even if lines move.
pub(crate) fn finding_key(diagnostic: &Diagnostic, text: &str) -> String {
    let written: String =
        text.get(diagnostic.span().range()).unwrap_or_default().split_whitespace().collect();
    let pointer: String =
        diagnostic.pointer().chars().filter(|character| !character.is_ascii_digit()).collect();
    let subject = if written.is_empty() { diagnostic.message() } else { &written };
    format!("{} {} {pointer} {subject}", diagnostic.code(), diagnostic.origin().unwrap_or_default())
}

/// The findings of the file at `path`, or of standard input.
pub(crate) fn findings(path: Option<&Path>, text: &str, report: &Report, style: Style) -> Vec<u8> {
    let diagnostics = &report.diagnostics;
    let truncated = report.truncated > 0;
    if diagnostics.is_empty() {
        return Vec::new();
    }
    let name = name_of(path);
    let mut out = Vec::new();
    match style.format {
        format @ (Format::Human | Format::Short) => {
            let renderer = Renderer::new(&name, text).color(style.color).short(format == Format::Short);
            out = renderer.render(diagnostics, truncated).into_bytes();
        }
        Format::Json => {
            let lines = LineIndex::new(text);
            for diagnostic in diagnostics {
                json::push_item(&mut out, &json::diagnostic(&name, &lines, diagnostic));
            }
        }
        Format::Sarif => {
            let lines = LineIndex::new(text);
            let uri = sarif::uri(path.map(repository::path_from_root).as_deref());
            for diagnostic in diagnostics {
                json::push_item(&mut out, &sarif::result(&uri, &lines, diagnostic));
            }
        }
        Format::Gitlab => {
            let lines = LineIndex::new(text);
            let name = with_slashes(&name_of(path.map(repository::path_from_root).as_deref()));
            let mut issues = gitlab::Issues::default();
            for diagnostic in diagnostics {
                let description = words::clauses(diagnostic.message(), diagnostic.help());
                let place = (&*name, lines.position(diagnostic.span().start()).line);
                json::push_item(
                    &mut out,
                    &issues.issue(
                        diagnostic.code().name(),
                        diagnostic.severity(),
                        description,
                        place,
                        &finding_key(diagnostic, text),
                    ),
                );
            }
            if truncated {
                let notice =
                    issues.issue("truncated", Severity::Suggestion, words::left_out(), (&name, 1), "");
                json::push_item(&mut out, &notice);
            }
        }
        Format::Github => {
            let lines = LineIndex::new(text);
            let name = with_slashes(&name_of(path.map(repository::path_from_root).as_deref()));
            for diagnostic in diagnostics {
                out.extend(github::annotation(&name, &lines, diagnostic).bytes());
            }
            if truncated {
                out.extend(github::notice(&name, &words::left_out()).bytes());
            }
        }
    }
    out
}

/// Joins the files' findings into one output.
pub(crate) struct Printer {
    format: Format,
    stream: Stream,
    is_empty: bool,
    summary: Summary,
    troubles: Vec<Trouble>,
}

impl Printer {
    pub(crate) fn start(format: Format, stream: Stream, terminal: &mut Terminal) -> Self {
        match format {
            Format::Json => terminal.write(stream, json::START),
            Format::Gitlab => terminal.write(stream, gitlab::START),
            Format::Sarif => terminal.write(stream, &sarif::start()),
            _ => {}
        }
        Self { format, stream, is_empty: true, summary: Summary::default(), troubles: Vec::new() }
    }

    pub(crate) fn file(&mut self, terminal: &mut Terminal, findings: &[u8], summary: &Summary) {
        self.summary.add(summary);
        // In JSON each item starts with a comma, which must be removed from the first item.
        let is_first_item =
            self.is_empty && matches!(self.format, Format::Json | Format::Sarif | Format::Gitlab);
        terminal.write(self.stream, findings.get(usize::from(is_first_item)..).unwrap_or_default());
        self.is_empty &= findings.is_empty();
    }

    pub(crate) fn trouble(&mut self, terminal: &mut Terminal, trouble: Trouble) {
        terminal.trouble(&trouble);
        self.summary.troubles += 1;
        self.troubles.push(trouble);
    }

    pub(crate) fn finish(self, terminal: &mut Terminal) -> Summary {
        match self.format {
            Format::Json => terminal.write(self.stream, &json::end(&self.summary)),
            Format::Gitlab => terminal.write(self.stream, gitlab::END),
            Format::Sarif => terminal.write(self.stream, &sarif::end(&self.summary, &self.troubles)),
            _ => {}
        }
        self.summary
    }
}

/// Writes a path with `/` between its parts, so that output is the same on every system.
pub(crate) fn with_slashes(path: &str) -> String {
    path.replace(MAIN_SEPARATOR, "/")
}
