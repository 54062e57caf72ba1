//! The counts of a run.

use hwpolicy::{Applicability, Diagnostic, Severity};
use serde::Serialize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fixing {
    Off,
    Shown,
    Applied,
}

/// Its serialised fields are promised to programs that read `--format json`.
#[derive(Default, Serialize)]
pub(crate) struct Summary {
    pub(crate) files: usize,
    pub(crate) policies: usize,
    pub(crate) skipped: usize,
    errors: usize,
    security_warnings: usize,
    warnings: usize,
    suggestions: usize,
    /// Policies with diagnostics that were left out.
    pub(crate) truncated: usize,
    pub(crate) fixes: usize,
    #[serde(rename = "failed_files")]
    pub(crate) troubles: usize,
    #[serde(skip)]
    safely_fixable: usize,
}

impl Summary {
    pub(super) fn count(&mut self, diagnostics: &[Diagnostic], truncated: bool) {
        self.truncated += usize::from(truncated);
        for diagnostic in diagnostics {
            *match diagnostic.severity() {
                Severity::Error => &mut self.errors,
                Severity::SecurityWarning => &mut self.security_warnings,
                Severity::Warning => &mut self.warnings,
                Severity::Suggestion => &mut self.suggestions,
            } += 1;
        }
    }

    pub(super) fn count_fixes(&mut self, diagnostics: &[Diagnostic]) {
        self.safely_fixable += diagnostics
            .iter()
            .filter_map(Diagnostic::fix)
            .filter(|fix| fix.applicability() == Applicability::Safe)
            .count();
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.files += other.files;
        self.policies += other.policies;
        self.skipped += other.skipped;
        self.errors += other.errors;
        self.security_warnings += other.security_warnings;
        self.warnings += other.warnings;
        self.suggestions += other.suggestions;
        self.truncated += other.truncated;
        self.fixes += other.fixes;
        self.troubles += other.troubles;
        self.safely_fixable += other.safely_fixable;
    }

    fn by_severity(&self) -> [(Severity, usize); 4] {
        [
            (Severity::Error, self.errors),
            (Severity::SecurityWarning, self.security_warnings),
            (Severity::Warning, self.warnings),
            (Severity::Suggestion, self.suggestions),
        ]
    }

    pub(crate) fn gravest(&self) -> Option<Severity> {
        self.by_severity().into_iter().find(|&(_, found)| found > 0).map(|(severity, _)| severity)
    }

    pub(crate) fn in_words(&self, fixing: Fixing) -> String {
        let findings = joined(self.by_severity().map(|(severity, found)| {
            let noun = severity.name().replace('-', " ");
            count(found, &noun, &format!("{noun}s"))
        }));
        let checked = match (count(self.policies, "policy", "policies"), findings.as_str()) {
            (None, "") => "No policy found".into(),
            (None, _) => format!("No policy found: {findings}"),
            (Some(policies), "") => format!("Checked {policies}: no findings"),
            (Some(policies), _) => format!("Checked {policies}: {findings}"),
        };
        let notes = [
            count(self.fixes, "fix", "fixes").map(|fixes| {
                format!("{fixes} {}", if fixing == Fixing::Shown { "shown, not applied" } else { "applied" })
            }),
            (self.safely_fixable > 0 && fixing == Fixing::Off)
                .then(|| format!("{} fixable with --fix", self.safely_fixable)),
            (self.skipped > 0).then(|| format!("{} skipped", self.skipped)),
            count(self.troubles, "file", "files")
                .map(|files| format!("{files} could not be read or written")),
        ];
        match joined(notes).as_str() {
            "" => checked,
            notes => format!("{checked} ({notes})"),
        }
    }
}

/// "1 file" or "2 files", or nothing for none.
pub(crate) fn count(number: usize, one: &str, many: &str) -> Option<String> {
    (number > 0).then(|| format!("{number} {}", if number == 1 { one } else { many }))
}

pub(crate) fn joined(parts: impl IntoIterator<Item = Option<String>>) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
