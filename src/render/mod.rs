//! Diagnostics as text for people, through codespan-reporting.

mod excerpt;

use std::io::{self, Write};

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::termcolor::{Ansi, NoColor, WriteColor};
use codespan_reporting::term::{self, Chars, Config, Styles};
use excerpt::Excerpt;

use crate::diagnostic::{self, Diagnostic, Severity, Worded};
use crate::messages::table;
use crate::text::{LineIndex, Span, printable};

/// Prints the diagnostics of one text. Long lines are cut to a window, and no control or text-direction
/// character of the text or its name is passed on.
///
/// ```
/// use hwpolicy::Renderer;
///
/// let source = r#"{"Version": "5.0", "Statement": []}"#;
/// let parsed = hwpolicy::parse(source);
/// let renderer = Renderer::new("policy.json", source).short(true);
/// let text = renderer.render(parsed.diagnostics(), parsed.is_truncated());
/// assert!(text.starts_with("policy.json:1:33: error[no-statements]: "));
///
/// renderer.color(true).write(&mut std::io::stderr(), parsed.diagnostics(), parsed.is_truncated())?;
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Renderer<'a> {
    name: String,
    lines: LineIndex<'a>,
    color: bool,
    short: bool,
}

impl<'a> Renderer<'a> {
    /// Makes a renderer for the diagnostics of `source`, whose file name is `name`. By default it shows excerpts and
    /// uses no colour.
    pub fn new(name: &str, source: &'a str) -> Self {
        Self { name: printable(name).into_owned(), lines: LineIndex::new(source), color: false, short: false }
    }

    /// Sets whether to colour the output with ANSI escapes.
    #[must_use]
    pub fn color(self, color: bool) -> Self {
        Self { color, ..self }
    }

    /// Sets whether each diagnostic is one line, `name:line:column: severity[code]: message`, with no excerpt.
    #[must_use]
    pub fn short(self, short: bool) -> Self {
        Self { short, ..self }
    }

    /// Returns the output of [`write`](Self::write) as a string.
    pub fn render(&self, diagnostics: &[Diagnostic], truncated: bool) -> String {
        let mut bytes = Vec::new();
        // Writing to a vector cannot fail.
        let _ = self.write(&mut bytes, diagnostics, truncated);
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// Writes `diagnostics` and, if they are [`truncated`](crate::Parsed::is_truncated), a line that says so.
    pub fn write(&self, out: &mut impl Write, diagnostics: &[Diagnostic], truncated: bool) -> io::Result<()> {
        for diagnostic in diagnostics {
            if self.color {
                self.emit(&mut Ansi::new(&mut *out), diagnostic)?;
            } else {
                self.emit(&mut NoColor::new(&mut *out), diagnostic)?;
            }
        }
        if truncated {
            let lang = diagnostics.first().map(|first| first.lang).unwrap_or_default();
            writeln!(out, "{}: {}", self.name, table(lang).left_out)?;
        }
        Ok(())
    }

    /// Renders the location of `span` and its first lines. If there are `remarks`, renders the lines that they refer
    /// to.
    pub fn excerpt(&self, span: Span, remarks: &[(Span, String)]) -> String {
        const MOST_LINES: usize = 24;
        let remark = |(span, words): &(Span, String)| {
            codespan::Label::primary((), span.range()).with_message(printable(words))
        };
        let whole = remarks.is_empty().then(|| codespan::Label::secondary((), span.range()));
        let text = self.lines.text().get(span.range()).filter(|_| whole.is_some()).unwrap_or_default();
        let starts: Vec<_> =
            text.match_indices('\n').take(MOST_LINES).map(|(at, _)| span.start() + at + 1).collect();
        let labels = remarks.iter().map(remark).chain(whole).collect();
        let (excerpt, labels) =
            Excerpt::new(&self.name, self.lines.position(span.start()), &self.lines, labels, &starts);
        let body = self.body(&excerpt, &codespan::Diagnostic::note().with_labels(labels), starts.len());
        String::from_utf8_lossy(&body.unwrap_or_default()).trim_start_matches('\n').into()
    }

    fn emit(&self, out: &mut impl WriteColor, diagnostic: &Diagnostic) -> io::Result<()> {
        let position = self.lines.position(diagnostic.span().start());
        let severity = match diagnostic.severity() {
            Severity::Error => codespan::Severity::Error,
            Severity::SecurityWarning | Severity::Warning => codespan::Severity::Warning,
            Severity::Suggestion => codespan::Severity::Help,
        };
        if self.short {
            write!(out, "{}:{position}: ", self.name)?;
        }
        let styles = Styles::default();
        out.set_color(styles.header(severity))?;
        write!(out, "{}[{}]", diagnostic.severity(), printable(diagnostic.code_name()))?;
        out.set_color(styles.header_message())?;
        write!(out, ": {}", printable(diagnostic.message()))?;
        out.reset()?;
        let help = Some(diagnostic.help())
            .filter(|help| !help.is_empty())
            .map(|help| format!("{}{}", table(diagnostic.lang).help, printable(help)));
        if self.short {
            return writeln!(out, "{}", help.map(|help| format!(" ({help})")).unwrap_or_default());
        }

        let mut notes = Vec::from_iter(help);
        let (excerpt, labels) = match &diagnostic.excerpt {
            diagnostic::Excerpt::Source => {
                Excerpt::new(&self.name, position, &self.lines, labels_of(&diagnostic.worded), &[])
            }
            diagnostic::Excerpt::Unescaped(policy, worded) => {
                notes.push(table(diagnostic.lang).unescaped.into());
                Excerpt::new(&self.name, position, &LineIndex::new(policy), labels_of(worded), &[])
            }
            diagnostic::Excerpt::Nothing => {
                let help = notes.first().map(|help| format!("  = {help}\n")).unwrap_or_default();
                return writeln!(out, "\n  --> {}:{position}\n{help}", self.name);
            }
        };
        let report = codespan::Diagnostic::new(severity).with_labels(labels).with_notes(notes);
        // codespan's header is replaced by the one above, because codespan has no security warning or suggestion.
        out.write_all(&self.body(&excerpt, &report, 0)?)
    }

    /// codespan's output after its first line. A label of many lines shows `context` of them.
    fn body(
        &self,
        excerpt: &Excerpt<'_>,
        report: &codespan::Diagnostic<()>,
        context: usize,
    ) -> io::Result<Vec<u8>> {
        // Box-drawing characters are twice as wide in Chinese consoles, which would shift the carets.
        let config = Config {
            chars: Chars::ascii(),
            start_context_lines: context,
            end_context_lines: 0,
            ..Config::default()
        };
        let mut body = Vec::new();
        let emitted = if self.color {
            term::emit_to_write_style(&mut Ansi::new(&mut body), &config, excerpt, report)
        } else {
            term::emit_to_io_write(&mut body, &config, excerpt, report)
        };
        emitted.map_err(io::Error::other)?;
        let header_end = body.iter().position(|&byte| byte == b'\n').unwrap_or(0);
        Ok(body.split_off(header_end))
    }
}

fn labels_of(worded: &Worded) -> Vec<codespan::Label<()>> {
    let related = worded.related.iter().map(|related| {
        codespan::Label::secondary((), related.span().range()).with_message(printable(related.message()))
    });
    [codespan::Label::primary((), worded.span.range())].into_iter().chain(related).collect()
}
