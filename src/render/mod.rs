//! Diagnostics as text for people, through codespan-reporting.

mod excerpt;

use std::io::{self, Write};

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::termcolor::{Ansi, NoColor, WriteColor};
use codespan_reporting::term::{self, Chars, Config, Styles};
use excerpt::Excerpt;

use crate::diagnostic::{self, Diagnostic, Severity};
use crate::messages::frame;
use crate::text::{LineIndex, printable};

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
    /// A renderer for the diagnostics of `source`, which it calls `name`: with excerpts, without colour.
    pub fn new(name: &str, source: &'a str) -> Self {
        Self { name: printable(name).into_owned(), lines: LineIndex::new(source), color: false, short: false }
    }

    /// Whether to colour the output with ANSI escapes.
    #[must_use]
    pub fn color(self, color: bool) -> Self {
        Self { color, ..self }
    }

    /// Whether to give each diagnostic one line, `name:line:column: severity[code]: message`, and no excerpt.
    #[must_use]
    pub fn short(self, short: bool) -> Self {
        Self { short, ..self }
    }

    /// What [`write`](Self::write) writes, as a string.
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
            writeln!(out, "{}: {}", self.name, frame().left_out)?;
        }
        Ok(())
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
        write!(out, "{}[{}]", diagnostic.severity(), diagnostic.code())?;
        out.set_color(styles.header_message())?;
        write!(out, ": {}", printable(diagnostic.message()))?;
        out.reset()?;
        let help = format!("{}{}", frame().help, printable(diagnostic.help()));
        if self.short {
            return writeln!(out, " ({help})");
        }

        let mut notes = vec![help];
        let (excerpt, labels) = match &diagnostic.excerpt {
            diagnostic::Excerpt::Source => {
                Excerpt::new(&self.name, position, &self.lines, &diagnostic.worded)
            }
            diagnostic::Excerpt::Unescaped(policy, worded) => {
                notes.push(frame().unescaped.into());
                Excerpt::new(&self.name, position, &LineIndex::new(policy), worded)
            }
            diagnostic::Excerpt::Nothing => {
                return writeln!(out, "\n  --> {}:{position}\n  = {}\n", self.name, notes[0]);
            }
        };
        // Box-drawing characters are twice as wide in Chinese consoles, which would shift the carets.
        let config = Config {
            chars: Chars::ascii(),
            start_context_lines: 0,
            end_context_lines: 0,
            ..Config::default()
        };
        let report = codespan::Diagnostic::new(severity).with_labels(labels).with_notes(notes);
        let mut body = Vec::new();
        let emitted = if self.color {
            term::emit_to_write_style(&mut Ansi::new(&mut body), &config, &excerpt, &report)
        } else {
            term::emit_to_io_write(&mut body, &config, &excerpt, &report)
        };
        emitted.map_err(io::Error::other)?;
        // Its header gives way to the one above, since codespan has no security warning or suggestion.
        let header_end = body.iter().position(|&byte| byte == b'\n').unwrap_or(0);
        out.write_all(&body[header_end..])
    }
}
