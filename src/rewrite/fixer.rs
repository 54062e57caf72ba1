//! Applies the fixes of diagnostics.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::diagnostic::{Applicability, Code, Diagnostic, Edit, Level, apply_edits};
use crate::pipeline::{Options, Parsed, check_up_to};
use crate::recovery::MAX_MISTAKES;

/// A pass fixes thousands of mistakes; this only guards against fixes that undo each other.
pub(crate) const MOST_PASSES: usize = 64;

/// The result of [`fix`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Fixed<'a> {
    text: Cow<'a, str>,
    count: usize,
}

impl<'a> Fixed<'a> {
    pub(crate) fn unchanged(source: &'a str) -> Self {
        Self { text: Cow::Borrowed(source), count: 0 }
    }

    /// Returns the fixed text. Pass it to [`check`](crate::check) to find the remaining mistakes.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Returns the number of fixes that were applied.
    pub fn count(&self) -> usize {
        self.count
    }
}

impl Parsed<'_> {
    /// Applies the fixes of these diagnostics once, up to `most_risk`. A fix that touches an earlier one is left out.
    /// [`fix`] repeats this until no fix is left.
    pub fn apply_fixes(&self, most_risk: Applicability) -> Fixed<'static> {
        let (text, count) = one_pass(self.source(), self.diagnostics(), most_risk);
        Fixed { text: Cow::Owned(text), count }
    }
}

/// Repeatedly applies every fix up to `most_risk`, until none is left. No fix ever chooses between two different
/// values of a duplicate key.
///
/// ```
/// use hwpolicy::{Applicability, Options};
///
/// let source = r#"{"Version": "5.0", "Statement": [{"Efect": "Deny"， "Action": '*',}]}"#;
/// let fixed = hwpolicy::fix(source, &Options::new(), Applicability::Safe);
/// assert_eq!(fixed.text(), r#"{"Version": "5.0", "Statement": [{"Efect": "Deny", "Action": ["*"]}]}"#);
///
/// let guessed = hwpolicy::fix(source, &Options::new(), Applicability::Unsafe);
/// assert!(guessed.text().contains(r#""Effect""#));
/// ```
pub fn fix<'a>(source: &'a str, options: &Options, most_risk: Applicability) -> Fixed<'a> {
    // The finding about the size has no fix, and is slow to compute.
    let options = &options.clone().level(Code::PolicyTooLarge, Level::Allow);
    in_stages(source, most_risk, |fixed, risk| {
        let diagnose = |text: &str| Some(check_up_to(text, options, 4 * MAX_MISTAKES).diagnostics);
        let (fixed, left) = settle(fixed, risk, diagnose)?;
        // Safe fixes that turn out to leave the text broken may have misread it.
        let is_broken = |diagnostic: &Diagnostic| {
            (diagnostic.code().is_syntax() && diagnostic.code() != Code::Comment)
                || diagnostic.code() == Code::NotAPolicy
        };
        (risk == Applicability::Unsafe || !left.iter().any(is_broken)).then_some(fixed)
    })
}

/// Applies fixes to a file that contains policies. `diagnose` returns `None` if the fixes broke the text.
pub(crate) fn fix_host<'a>(
    source: &'a str,
    most_risk: Applicability,
    diagnose: impl Fn(&str) -> Option<Vec<Diagnostic>>,
) -> Fixed<'a> {
    in_stages(source, most_risk, |fixed, risk| Some(settle(fixed, risk, &diagnose)?.0))
}

/// Applies the safe fixes, and then the others. If a stage fails, the result of the previous stage is kept.
fn in_stages<'a>(
    source: &'a str,
    most_risk: Applicability,
    stage: impl Fn(Fixed<'a>, Applicability) -> Option<Fixed<'a>>,
) -> Fixed<'a> {
    let risks = [Applicability::Safe, Applicability::Unsafe].into_iter().filter(|&risk| risk <= most_risk);
    risks.fold(Fixed::unchanged(source), |fixed, risk| stage(fixed.clone(), risk).unwrap_or(fixed))
}

/// Fixes until the text stops changing, and returns it with its remaining diagnostics. `None` if it never stops,
/// which can happen for text that is nothing like JSON.
fn settle<'a>(
    mut fixed: Fixed<'a>,
    most_risk: Applicability,
    diagnose: impl Fn(&str) -> Option<Vec<Diagnostic>>,
) -> Option<(Fixed<'a>, Vec<Diagnostic>)> {
    for _ in 0..MOST_PASSES {
        let diagnostics = diagnose(&fixed.text)?;
        let (text, count) = one_pass(&fixed.text, &diagnostics, most_risk);
        if text == fixed.text {
            return Some((fixed, diagnostics));
        }
        fixed = Fixed { text: Cow::Owned(text), count: fixed.count + count };
    }
    None
}

/// Applies the fixes that do not touch each other, and returns the new text with their number.
pub(crate) fn one_pass(
    source: &str,
    diagnostics: &[Diagnostic],
    most_risk: Applicability,
) -> (String, usize) {
    let (edits, count) = independent_edits(diagnostics, most_risk);
    (apply_edits(source, edits.into_values()), count)
}

/// The edits by their start, and how many fixes they make up. A fix that touches an earlier one waits
/// for the next pass, since their order would matter.
fn independent_edits(
    diagnostics: &[Diagnostic],
    most_risk: Applicability,
) -> (BTreeMap<(usize, usize), &Edit>, usize) {
    let mut chosen: BTreeMap<(usize, usize), &Edit> = BTreeMap::new();
    let mut count = 0;
    for fix in diagnostics.iter().filter_map(Diagnostic::fix).filter(|fix| fix.applicability() <= most_risk) {
        let touches_chosen = |edit: &Edit| {
            chosen
                .range(..=(edit.span.end(), usize::MAX))
                .next_back()
                .is_some_and(|(&(_, end), _)| end >= edit.span.start())
        };
        if !fix.edits().iter().any(touches_chosen) {
            chosen.extend(fix.edits().iter().map(|edit| ((edit.span.start(), edit.span.end()), edit)));
            count += 1;
        }
    }
    (chosen, count)
}
