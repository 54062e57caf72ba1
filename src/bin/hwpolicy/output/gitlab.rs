//! `--format gitlab`: GitLab's Code Quality report.

use std::collections::HashMap;

use hwpolicy::Severity;
use serde::Serialize;
use sha2::{Digest, Sha256};

pub(super) const START: &[u8] = b"[";
pub(super) const END: &[u8] = b"\n]\n";

#[derive(Serialize)]
pub(super) struct Issue {
    description: String,
    check_name: &'static str,
    fingerprint: String,
    severity: &'static str,
    location: Location,
}

#[derive(Serialize)]
struct Location {
    path: String,
    lines: Lines,
}

#[derive(Serialize)]
struct Lines {
    begin: usize,
}

/// Makes issues whose fingerprints are unique, and stay the same when lines move.
#[derive(Default)]
pub(super) struct Issues {
    occurrences: HashMap<String, usize>,
}

impl Issues {
    /// `path` is relative to the top of the repository. `key` distinguishes the issue from others in that file.
    pub(super) fn issue(
        &mut self,
        check_name: &'static str,
        severity: Severity,
        description: String,
        (path, line): (&str, usize),
        key: &str,
    ) -> Issue {
        let path = path.trim_start_matches("./");
        let identity = format!("{path}\n{check_name}\n{key}");
        let occurrence = self.occurrences.entry(identity.clone()).or_default();
        *occurrence += 1;
        let hash = Sha256::digest(format!("{identity}\n{occurrence}"));
        Issue {
            description,
            check_name,
            fingerprint: hash.iter().take(16).map(|byte| format!("{byte:02x}")).collect(),
            severity: match severity {
                Severity::Error => "critical",
                Severity::SecurityWarning => "major",
                Severity::Warning => "minor",
                Severity::Suggestion => "info",
            },
            location: Location { path: path.into(), lines: Lines { begin: line } },
        }
    }
}
