//! The findings of all policies of a host, with each mistake reported once.

use std::collections::{HashMap, HashSet};

use super::found::Found;
use crate::diagnostic::{Code, Diagnostic, Excerpt, Finding};
use crate::model::{Policy, Standing};
use crate::pipeline::{Options, diagnostics_of};
use crate::text::Span;

/// The result of [`Document::check`](super::Document::check).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The diagnostics in source order, with spans in [`Document::source`](super::Document::source).
    pub diagnostics: Vec<Diagnostic>,
    /// How many policies were checked.
    pub policies: usize,
    /// How many policies were skipped because they are in another language or unknown. A skipped file counts as 1.
    pub skipped: usize,
    /// How many policies have more mistakes than are shown.
    pub truncated: usize,
    /// How many policies have an unknown value that could be a whole statement, action or document.
    pub read_in_part: usize,
    /// How many calls of Terraform modules were not read.
    pub unread: usize,
}

impl Report {
    pub(super) fn count(&mut self, other: Self) {
        self.policies += other.policies;
        self.skipped += other.skipped;
        self.truncated += other.truncated;
        self.read_in_part += other.read_in_part;
        self.unread += other.unread;
    }
}

/// A report whose counts are not yet assigned to files.
pub(super) struct Checked {
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) counts: Vec<(Span, Report)>,
}

/// Gives the options for a place, or for the policy at that place.
type OptionsAt<'o> = dyn Fn(Span, Option<&Policy>) -> Options + 'o;

fn without_repeats(diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut positions = HashMap::new();
    let mut distinct: Vec<Diagnostic> = Vec::new();
    for diagnostic in diagnostics {
        let key = (diagnostic.code(), diagnostic.span(), diagnostic.help().to_owned());
        let position = *positions.entry(key).or_insert(distinct.len());
        match distinct.get_mut(position) {
            Some(first) => first.occurrences.extend(diagnostic.occurrences),
            None => distinct.push(diagnostic),
        }
    }
    distinct
}

impl Found {
    pub(super) fn check(&self, source: &str, options: &OptionsAt<'_>) -> Checked {
        let worded =
            |finding: &Finding| diagnostics_of(std::slice::from_ref(finding), &options(finding.span, None));
        let mut used_words = HashSet::new();
        let mut diagnostics = Vec::new();
        let named = self.findings.iter().map(|finding| (finding, None));
        for (finding, name) in
            named.chain(self.account_findings.iter().map(|(finding, name)| (finding, Some(&**name))))
        {
            if !self.suppresses(finding.problem.code(), [finding.span; 2], name, &mut used_words) {
                diagnostics.extend(worded(finding));
            }
        }
        if self.has_secrets {
            for diagnostic in &mut diagnostics {
                diagnostic.excerpt = Excerpt::Nothing;
            }
        }

        let mut counts: Vec<_> = self
            .unread_modules
            .iter()
            .map(|&call| (call, Report { unread: 1, ..Report::default() }))
            .collect();
        if self.skipped() > 0 {
            counts.push((Span::default(), Report { skipped: self.skipped(), ..Report::default() }));
        }
        let checked: Vec<_> = self
            .policies
            .iter()
            .chain(&self.set_aside)
            .filter(|policy| policy.standing != Standing::Skipped)
            .collect();
        for policy in &checked {
            let mut parsed = policy.check(source, &options(policy.span, Some(policy)));
            parsed.diagnostics.retain(|diagnostic| {
                !self.suppresses(
                    diagnostic.code(),
                    [diagnostic.span(), policy.span],
                    policy.title.as_deref(),
                    &mut used_words,
                )
            });
            for diagnostic in &mut parsed.diagnostics {
                diagnostic.occurrences = vec![policy.key_of_statement(diagnostic)];
            }
            let is_other_text = policy.is_whole_file
                && parsed.diagnostics.iter().any(|diagnostic| diagnostic.code() == Code::NotAPolicy);
            let is_in_force = policy.standing == Standing::InForce;
            let is_counted =
                policy.is_read() && if is_in_force { !is_other_text } else { !parsed.diagnostics.is_empty() };
            let report = Report {
                policies: usize::from(is_counted),
                truncated: usize::from(parsed.truncated),
                read_in_part: usize::from(is_in_force && policy.is_read_in_part()),
                ..Report::default()
            };
            counts.push((
                policy.span,
                if policy.is_repeat {
                    Report { truncated: report.truncated, ..Report::default() }
                } else {
                    report
                },
            ));
            diagnostics.extend(parsed.diagnostics);
        }
        self.keep_fixes_that_suit_all(&mut diagnostics, &checked);
        diagnostics.extend(self.unused_suppressions(&used_words, options).iter().flat_map(worded));

        // A mistake in a local is reported once, however many policies use the local.
        if !matches!(checked[..], [only] if only.is_whole_file) {
            diagnostics = without_repeats(diagnostics);
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.span().start());
        Checked { diagnostics, counts }
    }

    /// Whether a comment on one of `places`, or on the module that `name` is in, suppresses `code`.
    fn suppresses(
        &self,
        code: Code,
        places: [Span; 2],
        name: Option<&str>,
        used_words: &mut HashSet<Span>,
    ) -> bool {
        let applying = self
            .suppressions
            .iter()
            .filter(|suppression| places.iter().any(|&place| suppression.applies_to(place, name)));
        let words: Vec<Span> = applying.filter_map(|suppression| suppression.word_for(code)).collect();
        used_words.extend(&words);
        !words.is_empty()
    }

    fn unused_suppressions(&self, used_words: &HashSet<Span>, options: &OptionsAt<'_>) -> Vec<Finding> {
        let mut findings = Vec::new();
        for suppression in self.suppressions.iter().filter(|suppression| suppression.is_selected) {
            // With other variables, an unknown value or a missing instance may give the finding.
            let is_uncertain = |policy: &Policy| {
                (policy.has_holes() || policy.standing != Standing::InForce)
                    && suppression.applies_to(policy.span, policy.title.as_deref())
            };
            let may_be_used = self.policies.iter().chain(&self.set_aside).any(is_uncertain)
                || self.unread_modules.iter().any(|&call| suppression.span.contains(call));
            let is_switched_off = |code| options(suppression.span, None).levels.severity(code).is_none();
            findings.extend(
                suppression
                    .unused(|code, word| may_be_used || used_words.contains(&word) || is_switched_off(code)),
            );
        }
        findings
    }

    /// Text that reaches several policies is edited only if each of them needs the same edit.
    fn keep_fixes_that_suit_all(&self, diagnostics: &mut [Diagnostic], policies: &[&Policy]) {
        let mut wanted: HashMap<(Span, String), usize> = HashMap::new();
        for edit in diagnostics.iter().filter_map(|diagnostic| diagnostic.fix()?.edits().first()) {
            *wanted.entry((edit.span, edit.text.clone())).or_default() += 1;
        }
        let mut origins: Vec<(Span, usize)> = Vec::new();
        if policies.len() > 1 && !wanted.is_empty() {
            for (index, policy) in policies.iter().enumerate() {
                origins.extend(policy.origins().map(|span| (span, index)));
            }
        }
        origins.sort();
        let longest = origins.iter().map(|(span, _)| span.range().len()).max().unwrap_or(0);
        let users = |edited: Span| {
            let before = &origins[..origins.partition_point(|(span, _)| span.start() <= edited.start())];
            let near = before.iter().rev().take_while(|(span, _)| span.start() + longest >= edited.start());
            near.filter(|(span, _)| edited.start() < span.end())
                .map(|(_, index)| index)
                .collect::<HashSet<_>>()
                .len()
        };
        for diagnostic in diagnostics {
            diagnostic.worded.fix.take_if(|fix| {
                fix.edits.first().is_some_and(|edit| {
                    wanted[&(edit.span, edit.text.clone())] < users(edit.span)
                        || self.frozen.iter().any(|file| file.contains(edit.span))
                })
            });
        }
    }

    /// The counts that no fix may change.
    pub(super) fn outline(&self) -> [usize; 3] {
        let unchecked = self.findings.iter().filter(|finding| finding.problem.code() == Code::NotChecked);
        [self.policies.len(), self.set_aside.len(), unchecked.count()]
    }
}
