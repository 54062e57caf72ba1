//! The words of every problem. A rule never holds a sentence; each table here matches exhaustively.

mod english;

use crate::diagnostic::{Diagnostic, Finding, Related, Severity, Worded};

/// What is wrong, and what to write instead.
struct Words {
    message: String,
    help: String,
}

/// [`Words`] from two format strings.
macro_rules! words {
    ($message:literal, $help:literal $(,)?) => {
        $crate::messages::Words { message: format!($message), help: format!($help) }
    };
}
use words;

pub(crate) fn diagnostic(severity: Severity, finding: Finding) -> Diagnostic {
    let Finding { span, problem, related, fix } = finding;
    let Words { message, help } = english::problem(&problem);
    let related = related.iter().map(|(span, label)| Related { span: *span, message: english::label(label) });
    Diagnostic::new(problem.code(), severity, Worded { span, message, help, related: related.collect(), fix })
}
