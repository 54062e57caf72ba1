//! The output formats. Each file's findings are rendered on its own thread, and then joined in order.

mod github;
mod json;
mod sarif;
mod summary;
mod terminal;
mod trouble;

use std::path::Path;

use hwpolicy::embedded::Container;
use hwpolicy::{Diagnostic, LineIndex, Options, Parsed, Renderer};

pub(crate) use summary::{Fixing, Summary, count, joined};
pub(crate) use terminal::{Progress, Stream, Terminal};
pub(crate) use trouble::Trouble;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Human,
    Short,
    Json,
    Sarif,
    Github,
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

/// The diagnostics of one policy, and whether some were left out.
type Group<'d> = (&'d [Diagnostic], bool);

/// The findings of one file.
pub(crate) struct FileReport<'a> {
    path: Option<&'a Path>,
    style: Style,
    bytes: Vec<u8>,
    pub(crate) summary: Summary,
}

impl<'a> FileReport<'a> {
    pub(crate) fn new(path: Option<&'a Path>, style: Style) -> Self {
        Self { path, style, bytes: Vec::new(), summary: Summary::default() }
    }

    pub(crate) fn policy(&mut self, parsed: &Parsed<'_>) {
        self.summary.policies += 1;
        self.summary.count_fixes(parsed.diagnostics());
        self.render(parsed.source(), &[(parsed.diagnostics(), parsed.is_truncated())]);
    }

    pub(crate) fn container(&mut self, text: &str, container: &Container<'_>, options: &Options) {
        self.summary.policies += container.policies().len();
        self.summary.skipped += container.skipped();
        let checked = container.policies().iter().map(|policy| policy.check(options));
        let faulty: Vec<_> = checked.filter(|parsed| !parsed.diagnostics().is_empty()).collect();
        let outer = container.error().map(|error| (error.diagnostics(), error.is_truncated()));
        let groups: Vec<_> =
            outer.into_iter().chain(faulty.iter().map(|it| (it.diagnostics(), it.is_truncated()))).collect();
        self.render(text, &groups);
    }

    pub(crate) fn finish(self) -> (Vec<u8>, Summary) {
        (self.bytes, self.summary)
    }

    fn render(&mut self, text: &str, groups: &[Group<'_>]) {
        self.summary.files += 1;
        groups.iter().for_each(|&(diagnostics, truncated)| self.summary.count(diagnostics, truncated));
        if groups.iter().all(|(diagnostics, _)| diagnostics.is_empty()) {
            return;
        }
        let (name, out) = (name_of(self.path), &mut self.bytes);
        let diagnostics = groups.iter().flat_map(|(diagnostics, _)| *diagnostics);
        match self.style.format {
            format @ (Format::Human | Format::Short) => {
                let renderer =
                    Renderer::new(&name, text).color(self.style.color).short(format == Format::Short);
                groups.iter().for_each(|&(diagnostics, truncated)| {
                    out.extend(renderer.render(diagnostics, truncated).bytes())
                });
            }
            Format::Json => {
                let lines = LineIndex::new(text);
                diagnostics.for_each(|diagnostic| {
                    json::push_item(out, &json::diagnostic(&name, &lines, diagnostic))
                });
            }
            Format::Sarif => {
                let (lines, uri) = (LineIndex::new(text), sarif::uri(self.path));
                diagnostics
                    .for_each(|diagnostic| json::push_item(out, &sarif::result(&uri, &lines, diagnostic)));
            }
            Format::Github => {
                let lines = LineIndex::new(text);
                diagnostics
                    .for_each(|diagnostic| out.extend(github::annotation(&name, &lines, diagnostic).bytes()));
                if self.summary.truncated > 0 {
                    out.extend(github::notice(&name, &left_out()).bytes());
                }
            }
        }
    }
}

fn left_out() -> String {
    "there are more mistakes than are shown; mend these, and check again".into()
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
            Format::Sarif => terminal.write(stream, &sarif::start()),
            _ => {}
        }
        Self { format, stream, is_empty: true, summary: Summary::default(), troubles: Vec::new() }
    }

    pub(crate) fn file(&mut self, terminal: &mut Terminal, findings: &[u8], summary: &Summary) {
        self.summary.add(summary);
        // In JSON each item comes with a comma in front, which the very first must lose.
        let is_first_item = self.is_empty && matches!(self.format, Format::Json | Format::Sarif);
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
            Format::Sarif => terminal.write(self.stream, &sarif::end(&self.summary, &self.troubles)),
            _ => {}
        }
        self.summary
    }
}
