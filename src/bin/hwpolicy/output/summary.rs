//! The counts of a run.

use hwpolicy::hosts::Report;
use hwpolicy::{Applicability, Severity};
use serde::Serialize;

use super::words;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fixing {
    Off,
    Shown,
    Applied,
}

/// The serialized fields are part of the stable `--format json` output.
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
    /// Policies with a hole that could be a whole statement, action or document.
    pub(crate) read_in_part: usize,
    /// Calls of modules that were not read.
    pub(crate) unread: usize,
    #[serde(skip)]
    safely_fixable: usize,
}

impl Summary {
    pub(crate) fn of(report: &Report, is_fixable: bool) -> Self {
        let Report { policies, skipped, truncated, read_in_part, unread, .. } = *report;
        let mut summary =
            Self { files: 1, policies, skipped, truncated, read_in_part, unread, ..Self::default() };
        for diagnostic in &report.diagnostics {
            *match diagnostic.severity() {
                Severity::Error => &mut summary.errors,
                Severity::SecurityWarning => &mut summary.security_warnings,
                Severity::Warning => &mut summary.warnings,
                Severity::Suggestion => &mut summary.suggestions,
            } += 1;
            let is_safe = diagnostic.fix().is_some_and(|fix| fix.applicability() == Applicability::Safe);
            summary.safely_fixable += usize::from(is_fixable && is_safe);
        }
        summary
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
        self.read_in_part += other.read_in_part;
        self.fixes += other.fixes;
        self.unread += other.unread;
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

    pub(crate) fn most_severe(&self) -> Option<Severity> {
        self.by_severity().into_iter().find(|&(_, found)| found > 0).map(|(severity, _)| severity)
    }

    pub(crate) fn in_words(&self, fixing: Fixing) -> String {
        let findings = words::joined([
            words::errors(self.errors),
            words::security_warnings(self.security_warnings),
            words::warnings(self.warnings),
            words::suggestions(self.suggestions),
        ]);
        let checked = match (words::policies(self.policies), findings.as_str()) {
            (None, "") if self.read_in_part + self.unread > 0 => words::none_read(),
            (None, "") => words::no_policy(),
            (Some(policies), "") if self.read_in_part + self.unread > 0 => {
                words::checked(policies, words::none_in_what_was_read())
            }
            (None, _) => words::no_policy_but(findings),
            (Some(policies), "") => words::checked(policies, words::no_findings()),
            (Some(policies), _) => words::checked(policies, findings),
        };
        let remarks = [
            words::fixes(self.fixes).map(if fixing == Fixing::Shown {
                words::only_shown
            } else {
                words::applied
            }),
            (self.safely_fixable > 0 && fixing == Fixing::Off).then(|| words::fixable(self.safely_fixable)),
            (self.read_in_part > 0).then(|| words::read_in_part(self.read_in_part)),
            words::modules(self.unread).map(words::modules_unread),
            (self.skipped > 0).then(|| words::skipped(self.skipped)),
            words::files(self.troubles).map(words::failed),
        ];
        match words::joined(remarks).as_str() {
            "" => checked,
            remarks => words::with_remarks(checked, remarks),
        }
    }
}
