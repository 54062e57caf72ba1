use std::cmp::Reverse;

use super::{Code, Diagnostic, Finding, Levels};

/// The most diagnostics that one policy gets. The gravest are kept.
pub const MAX_DIAGNOSTICS: usize = 100;

/// Collects diagnostics. A finding is built only if it will be kept, so a flood costs next to nothing.
pub(crate) struct Sink<'l> {
    levels: &'l Levels,
    limit: usize,
    diagnostics: Vec<Diagnostic>,
    /// Room is counted for each code, so that many of one never crowd out a graver other.
    counts: Vec<usize>,
    /// Reading stopped early, so there may be mistakes that nobody saw.
    pub(crate) cut_short: bool,
}

impl<'l> Sink<'l> {
    #[inline]
    pub(crate) fn new(levels: &'l Levels, limit: usize) -> Self {
        Self { levels, limit, diagnostics: Vec::new(), counts: Vec::new(), cut_short: false }
    }

    pub(crate) fn wants(&self, code: Code) -> bool {
        // One more than the limit is let in, to learn that some were left out.
        self.levels.severity(code).is_some()
            && self.counts.get(code as usize).is_none_or(|&n| n <= self.limit)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn report(&mut self, code: Code, finding: impl FnOnce() -> Finding) {
        if let Some(severity) = self.levels.severity(code).filter(|_| self.wants(code)) {
            self.counts.resize(Code::ALL.len(), 0);
            self.counts[code as usize] += 1;
            let finding = finding();
            self.diagnostics.push(Diagnostic {
                code,
                severity,
                finding,
                pointer: String::new(),
                embedding: None,
            });
        }
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(Code) -> bool) {
        self.diagnostics.retain(|diagnostic| keep(diagnostic.code));
        for (count, _) in self.counts.iter_mut().zip(Code::ALL).filter(|(_, code)| !keep(**code)) {
            *count = 0;
        }
    }

    /// The diagnostics in source order, and whether any were left out.
    #[inline(always)]
    pub(crate) fn finish(self) -> (Vec<Diagnostic>, bool) {
        let Self { mut diagnostics, limit, cut_short, .. } = self;
        if diagnostics.is_empty() {
            return (diagnostics, cut_short);
        }
        let too_many = diagnostics.len() > limit;
        if too_many {
            diagnostics.sort_by_key(|diagnostic| (Reverse(diagnostic.severity), diagnostic.span()));
            diagnostics.truncate(limit);
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.span().start());
        (diagnostics, too_many || cut_short)
    }
}
