//! The caller's own lints, and the levels of their diagnostics.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::ast::Policy;
use crate::diagnostic::{Diagnostic, Level};
use crate::text::{Span, floor_boundary};

/// The bounds keep `Options` usable across threads and `catch_unwind`.
type Lint = dyn Fn(&Policy<'_>) -> Vec<Diagnostic> + Send + Sync + RefUnwindSafe;

#[derive(Clone, Default)]
pub(crate) struct Lints {
    pub(super) functions: Vec<Arc<Lint>>,
    pub(super) level_by_name: BTreeMap<String, Level>,
    /// The level of `Code::Custom`, for the codes that have none of their own.
    pub(super) general_level: Option<Level>,
}

impl Lints {
    pub(super) fn run(&self, policy: &Policy<'_>) -> Vec<Diagnostic> {
        self.functions.iter().flat_map(|lint| lint(policy)).collect()
    }

    /// The diagnostic at its level, or `None` if its code is allowed.
    pub(super) fn at_its_level(&self, diagnostic: Diagnostic) -> Option<Diagnostic> {
        match self.level_by_name.get(diagnostic.code_name()).copied().or(self.general_level) {
            Some(level) => Some(diagnostic.with_severity(level.severity()?)),
            None => Some(diagnostic),
        }
    }
}

impl fmt::Debug for Lints {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lints").field("count", &self.functions.len()).finish_non_exhaustive()
    }
}

/// Moves the spans of `diagnostic` into `source`. A fix that does not fit is dropped, because moving its edits could
/// damage the policy.
pub(super) fn confine(diagnostic: &mut Diagnostic, source: &str) {
    let inside = |offset: usize| floor_boundary(source, offset);
    diagnostic.worded.fix.take_if(|fix| !fix.fits(source));
    diagnostic.worded.map_spans(|span| Span::new(inside(span.start()), inside(span.end().max(span.start()))));
}

/// Keeps the `limit` most severe diagnostics, in source order. Returns whether any were left out.
pub(super) fn cap(diagnostics: &mut Vec<Diagnostic>, limit: usize) -> bool {
    let has_too_many = diagnostics.len() > limit;
    if has_too_many {
        diagnostics.sort_by_key(|diagnostic| (Reverse(diagnostic.severity()), diagnostic.span()));
        diagnostics.truncate(limit);
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span().start());
    has_too_many
}
