//! The messages for every problem. Checks contain no sentences, and each table here matches exhaustively.

mod access;
mod account;
mod causes;
mod chinese;
mod english;
mod examples;
mod explanation;
pub(crate) mod glossary;
mod hosted;
mod samples;
mod say;
mod table;

use std::fmt::Display;

use examples::Examples;
pub use explanation::Explanation;
pub(crate) use hosted::respelled_value;
pub(crate) use say::say;
use table::{Table, Words};

use crate::diagnostic::{Diagnostic, Finding, Related, Severity, Worded};
use crate::text::Lang;
use crate::text::characters::is_blank;
use crate::vocabulary::{Kind, Language};

pub(crate) fn table(lang: Lang) -> &'static Table {
    lang.pick(&english::TABLE, &chinese::TABLE)
}

/// Makes [`Words`] from a format string for the message, and from a format string or an expression for the help.
macro_rules! words {
    ($message:literal, $help:literal $(,)?) => {
        $crate::messages::Words { message: format!($message), help: format!($help) }
    };
    ($message:literal, $help:expr $(,)?) => {
        $crate::messages::Words { message: format!($message), help: $help.into() }
    };
}
use words;

/// The help uses the spelling of the language that the policy was read in.
pub(crate) fn diagnostic(
    severity: Severity,
    finding: Finding,
    (kind, language): (Kind, Language),
    lang: Lang,
) -> Diagnostic {
    let Finding { span, problem, related, fix } = finding;
    let Words { message, help } = (table(lang).problem)(&problem, Examples { kind, language });
    let related =
        related.iter().map(|(span, label)| Related { span: *span, message: (table(lang).label)(label) });
    Diagnostic::new(
        problem.code(),
        severity,
        lang,
        Worded { span, message, help, related: related.collect(), fix },
    )
}

/// "write …" if the intended text is known, and otherwise the general rule.
fn write_or(verb: &str, meant: Option<impl Display>, rule: &str) -> String {
    meant.map_or(rule.into(), |meant| format!("{verb} {meant}"))
}

fn series(items: &[impl AsRef<str>], joint: &str, last_joint: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.as_ref().into(),
        [first, last] => format!("{} {last_joint} {}", first.as_ref(), last.as_ref()),
        [first, rest @ ..] => format!("{}{joint}{}", first.as_ref(), series(rest, joint, last_joint)),
    }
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
