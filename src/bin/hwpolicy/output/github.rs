//! `--format github`: workflow commands that GitHub Actions shows as annotations.

use hwpolicy::{Diagnostic, LineIndex, Severity, printable};

use super::words;

pub(super) fn annotation(file: &str, lines: &LineIndex<'_>, diagnostic: &Diagnostic) -> String {
    let command = match diagnostic.severity() {
        Severity::Error => "error",
        Severity::SecurityWarning | Severity::Warning => "warning",
        Severity::Suggestion => "notice",
    };
    let start = lines.position(diagnostic.span().start());
    let end = lines.position(diagnostic.span().end());
    // GitHub takes columns only for an annotation on one line.
    let columns = if start.line == end.line {
        format!(",col={},endColumn={}", start.column, end.column)
    } else {
        String::new()
    };
    let title = property(&format!("hwpolicy {}[{}]", diagnostic.severity(), diagnostic.code()));
    let text = data(&format!("{}\n{}", diagnostic.message(), words::help(diagnostic.help())));
    format!(
        "::{command} file={},line={},endLine={}{columns},title={title}::{text}\n",
        property(file),
        start.line,
        end.line
    )
}

pub(super) fn notice(file: &str, text: &str) -> String {
    format!("::notice file={},title=hwpolicy::{}\n", property(file), data(text))
}

pub(super) fn data(text: &str) -> String {
    without_commands(&printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")))
}

pub(super) fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

/// The runner also obeys the older `##[command]`, anywhere in a line of either stream.
pub(crate) fn without_commands(line: &str) -> String {
    line.replace("##[", "## [")
}
