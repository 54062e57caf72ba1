//! The words of every problem. A rule never holds a sentence; each table here matches exhaustively.

mod access;
mod english;
mod examples;
mod explanation;
pub(crate) mod glossary;
mod hosted;
mod samples;

use std::fmt::Display;

use examples::Examples;
pub use explanation::Explanation;

use crate::diagnostic::{Diagnostic, Finding, Related, Severity, Worded};
use crate::text::characters::is_blank;
use crate::vocabulary::{Kind, Language};

/// The words that the renderer puts round diagnostics.
pub(crate) struct Frame {
    pub(crate) help: &'static str,
    pub(crate) unescaped: &'static str,
    pub(crate) left_out: &'static str,
}

pub(crate) fn frame() -> &'static Frame {
    &english::FRAME
}

/// What is wrong, and what to write instead.
struct Words {
    message: String,
    help: String,
}

/// [`Words`] from a format string, and a second one or a ready help.
macro_rules! words {
    ($message:literal, $help:literal $(,)?) => {
        $crate::messages::Words { message: format!($message), help: format!($help) }
    };
    ($message:literal, $help:expr $(,)?) => {
        $crate::messages::Words { message: format!($message), help: $help.into() }
    };
}
use words;

/// The help follows the spelling of what the policy was read as.
pub(crate) fn diagnostic(
    severity: Severity,
    finding: Finding,
    (kind, language): (Kind, Language),
) -> Diagnostic {
    let Finding { span, problem, related, fix } = finding;
    let Words { message, help } = english::problem(&problem, Examples { kind, language });
    let related = related.iter().map(|(span, label)| Related { span: *span, message: english::label(label) });
    Diagnostic::new(problem.code(), severity, Worded { span, message, help, related: related.collect(), fix })
}

/// "write …" if what was meant is known, and else the rule.
fn write_or(verb: &str, meant: Option<impl Display>, rule: &str) -> String {
    meant.map_or(rule.into(), |meant| format!("{verb} {meant}"))
}

fn with_commas(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

fn with_code_point(name: &str, c: char) -> String {
    match c {
        _ if is_blank(c) => format!("{name} (U+{:04X})", c as u32),
        _ if c.is_ascii() => format!("{name} `{c}`"),
        _ => format!("{name} `{c}` (U+{:04X})", c as u32),
    }
}
