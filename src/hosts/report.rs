//! The findings of all policies of a host, each mistake once.

use std::collections::{HashMap, HashSet};

use super::found::Found;
use super::policy::{HostedPolicy, Standing};
use crate::diagnostic::{Code, Diagnostic, Excerpt};
use crate::pipeline::{Options, diagnostics_of};
use crate::text::Span;

/// What [`Document::check`](super::Document::check) found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// In source order, with spans in [`Document::source`](super::Document::source).
    pub diagnostics: Vec<Diagnostic>,
    /// How many policies were checked.
    pub policies: usize,
    /// How many were not, being in another language or unknown until apply; or 1 for a skipped file.
    pub skipped: usize,
    /// How many policies have more mistakes than are shown.
    pub truncated: usize,
    /// How many, checked or skipped, have a hole that could be a whole statement, action or document.
    pub read_in_part: usize,
}

impl Report {
    pub(super) fn count(&mut self, other: Self) {
        self.policies += other.policies;
        self.skipped += other.skipped;
        self.truncated += other.truncated;
        self.read_in_part += other.read_in_part;
    }
}

/// A report whose counts are still at their places.
pub(super) struct Checked {
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) counts: Vec<(Span, Report)>,
}

impl Found<'_> {
    /// `options` gives those for a place, or for the policy there.
    pub(super) fn check(&self, options: &dyn Fn(Span, Option<&HostedPolicy<'_>>) -> Options) -> Checked {
        let mut diagnostics = Vec::new();
        for finding in &self.findings {
            diagnostics.extend(diagnostics_of(std::slice::from_ref(finding), &options(finding.span, None)));
        }
        if self.has_secrets {
            diagnostics.iter_mut().for_each(|diagnostic| diagnostic.excerpt = Excerpt::Nothing);
        }
        let skipped = Report { skipped: self.skipped(), ..Report::default() };
        let mut counts = vec![(Span::default(), skipped); usize::from(self.skipped() > 0)];
        let checked: Vec<_> = self
            .policies
            .iter()
            .chain(&self.set_aside)
            .filter(|it| it.standing != Standing::Skipped)
            .collect();
        for policy in &checked {
            let parsed = policy.check(&options(policy.span, Some(policy)));
            let is_other_text = policy.forms[0].text.is_none()
                && parsed.diagnostics.iter().any(|it| it.code() == Code::NotAPolicy);
            let (is_on, is_read) =
                (policy.standing == Standing::InForce, policy.forms.iter().any(|it| it.is_read));
            let report = Report {
                policies: usize::from(if is_on && is_read {
                    !is_other_text
                } else {
                    is_read && !parsed.diagnostics.is_empty()
                }),
                truncated: usize::from(parsed.truncated),
                read_in_part: usize::from(is_on && policy.is_read_in_part()),
                ..Report::default()
            };
            counts.push((policy.span, report));
            diagnostics.extend(parsed.diagnostics);
        }
        self.keep_fixes_that_suit_all(&mut diagnostics, &checked);
        diagnostics.retain(|it| !self.requests.iter().any(|request| request.covers(it.code(), it.span())));
        // A local that several policies use has its mistakes once.
        let (mut seen, is_alone) =
            (HashSet::new(), matches!(checked[..], [only] if only.forms[0].text.is_none()));
        diagnostics.retain(|it| is_alone || seen.insert((it.code(), it.span(), it.help().to_owned())));
        diagnostics.sort_by_key(|diagnostic| diagnostic.span().start());
        Checked { diagnostics, counts }
    }

    /// A text that reaches several policies is edited only if each of them needs that very edit.
    fn keep_fixes_that_suit_all(&self, diagnostics: &mut [Diagnostic], policies: &[&HostedPolicy<'_>]) {
        let mut wanted: HashMap<(Span, String), usize> = HashMap::new();
        for edit in diagnostics.iter().flat_map(|it| it.fix().into_iter().flat_map(|fix| fix.edits().first()))
        {
            *wanted.entry((edit.span, edit.text.clone())).or_default() += 1;
        }
        let mut stretches: Vec<(Span, usize)> = Vec::new();
        for (index, policy) in
            policies.iter().enumerate().filter(|_| policies.len() > 1 && !wanted.is_empty())
        {
            stretches.extend(policy.origins().map(|span| (span, index)));
        }
        stretches.sort();
        let longest = stretches.iter().map(|(span, _)| span.range().len()).max().unwrap_or(0);
        let users = |edited: Span| {
            let near = &stretches[..stretches.partition_point(|(span, _)| span.start() <= edited.start())];
            let near = near.iter().rev().take_while(|(span, _)| span.start() + longest >= edited.start());
            near.filter(|(span, _)| edited.start() < span.end())
                .map(|(_, index)| index)
                .collect::<HashSet<_>>()
                .len()
        };
        for diagnostic in diagnostics {
            diagnostic.worded.fix.take_if(|fix| {
                fix.edits.first().is_some_and(|edit| {
                    wanted[&(edit.span, edit.text.clone())] < users(edit.span)
                        || self.frozen.iter().any(|it| it.contains(edit.span))
                })
            });
        }
    }

    /// What no fix may change.
    pub(super) fn outline(&self) -> [usize; 3] {
        let unchecked = self.findings.iter().filter(|it| it.problem.code() == Code::NotChecked);
        [self.policies.len(), self.set_aside.len(), unchecked.count()]
    }
}
