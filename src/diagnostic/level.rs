use std::fmt;

use super::{Code, Problem};

/// The severity of a finding. These are the four categories of Huawei's IAM Access Analyzer, from least to most
/// severe.
///
/// ```
/// use hwpolicy::Severity;
///
/// assert!(Severity::SecurityWarning > Severity::Warning);
/// assert_eq!(Severity::SecurityWarning.to_string(), "security-warning");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Severity {
    /// The policy works, but could be simpler or may not do what was intended.
    Suggestion,
    /// Part of the policy probably does not work.
    Warning,
    /// The policy may grant too much.
    SecurityWarning,
    /// The policy is not valid.
    Error,
}

impl Severity {
    /// Returns the name that output and flags use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Suggestion => "suggestion",
            Self::Warning => "warning",
            Self::SecurityWarning => "security-warning",
            Self::Error => "error",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// How to report a code, in place of its default. See [`Options::level`](crate::Options::level).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Do not report the code.
    Allow,
    /// Report the code as a warning.
    Warn,
    /// Report the code as an error.
    Deny,
}

impl Level {
    /// `None` if nothing is reported.
    pub(crate) fn severity(self) -> Option<Severity> {
        match self {
            Self::Allow => None,
            Self::Warn => Some(Severity::Warning),
            Self::Deny => Some(Severity::Error),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Levels {
    pub(crate) strict: bool,
    chosen: [Option<Level>; Code::COUNT],
}

impl Levels {
    pub(crate) const DEFAULT: Self = Self { strict: false, chosen: [None; Code::COUNT] };

    pub(crate) fn set(&mut self, code: Code, level: Level) {
        if code.is_adjustable() {
            self.chosen[code as usize] = Some(level);
        }
    }

    pub(super) fn severity_of(&self, problem: &Problem) -> Option<Severity> {
        let code = problem.code();
        let is_default = self.chosen[code as usize].is_none();
        if is_default && problem.is_unconfirmed() { Some(Severity::Warning) } else { self.severity(code) }
    }

    /// `None` for a code that is not reported.
    pub(crate) fn severity(&self, code: Code) -> Option<Severity> {
        match self.chosen[code as usize] {
            Some(level) => level.severity(),
            None if self.strict && code.is_error_when_strict() => Some(Severity::Error),
            None => Some(code.default_severity()),
        }
    }
}
