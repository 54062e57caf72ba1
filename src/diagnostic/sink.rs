use std::cmp::Reverse;

use super::{Applicability, Code, Finding, Grammar, Levels, Problem, Severity, Size};

/// The most diagnostics that one policy gets. The most severe are kept.
pub const MAX_DIAGNOSTICS: usize = 100;

/// Collects findings. Only the findings that are kept get messages, so a very large number of them costs little.
pub(crate) struct Sink<'l> {
    levels: &'l Levels,
    limit: usize,
    findings: Vec<(Severity, Finding)>,
    /// The limit applies to each code, so that many findings of one code never displace a more severe finding.
    counts: Vec<usize>,
    /// Whether reading stopped early, in which case there may be more mistakes.
    pub(crate) cut_short: bool,
    /// Whether the safe fixes alone would leave the text broken. If so, they may rest on a misreading.
    stays_broken: bool,
}

impl<'l> Sink<'l> {
    #[inline]
    pub(crate) fn new(levels: &'l Levels, limit: usize) -> Self {
        Self {
            levels,
            limit,
            findings: Vec::new(),
            counts: Vec::new(),
            cut_short: false,
            stays_broken: false,
        }
    }

    /// Whether a finding of `code` would be kept. A rule asks before it does slow work, such as guessing a name.
    pub(crate) fn wants(&self, code: Code) -> bool {
        // One finding more than the limit is kept, to show that some were left out.
        self.levels.severity(code).is_some()
            && self.counts.get(code as usize).is_none_or(|&n| n <= self.limit)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn raise(&mut self, finding: Finding) {
        let code = finding.problem.code();
        let is_mended = finding.fix.as_ref().is_some_and(|fix| fix.applicability == Applicability::Safe);
        self.stays_broken |= code.is_syntax() && code != Code::Comment && !is_mended;
        if let Some(severity) = self.levels.severity_of(&finding.problem).filter(|_| self.wants(code)) {
            self.counts.resize(Code::COUNT, 0);
            self.counts[code as usize] += 1;
            self.findings.push((severity, finding));
        }
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(Code) -> bool) {
        self.findings.retain(|(_, finding)| keep(finding.problem.code()));
        for &code in Code::ALL.iter().take(self.counts.len()).filter(|&&code| !keep(code)) {
            self.counts[code as usize] = 0;
        }
    }

    pub(crate) fn retain_findings(&mut self, keep: impl Fn(&Finding) -> bool) {
        self.findings.retain(|(_, finding)| keep(finding));
    }

    /// The figures of the finding that the policy is over its size limit.
    pub(crate) fn excess_size(&mut self) -> Option<&mut Size> {
        self.findings.iter_mut().find_map(|(_, finding)| match &mut finding.problem {
            Problem::Grammar(Grammar::TooLarge(size)) => Some(size),
            _ => None,
        })
    }

    #[inline]
    pub(crate) fn is_clean(&self) -> bool {
        self.findings.is_empty() && !self.cut_short
    }

    /// The findings in source order, and whether any were left out.
    pub(crate) fn finish(self) -> (Vec<(Severity, Finding)>, bool) {
        let Self { mut findings, limit, cut_short, stays_broken, .. } = self;
        if stays_broken || cut_short {
            let fixes = findings.iter_mut().filter_map(|(_, finding)| finding.fix.as_mut());
            for fix in fixes {
                fix.applicability = Applicability::Unsafe;
            }
        }
        let too_many = findings.len() > limit;
        if too_many {
            findings.sort_by_key(|(severity, finding)| (Reverse(*severity), finding.span));
            findings.truncate(limit);
        }
        findings.sort_by_key(|(_, finding)| finding.span.start());
        (findings, too_many || cut_short)
    }
}
