//! Applies the fixes of diagnostics.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::diagnostic::{Applicability, Code, Diagnostic, Edit};
use crate::pipeline::{Options, check_up_to};
use crate::recovery::MAX_MISTAKES;

/// A pass mends thousands of mistakes; this only guards against fixes that undo each other.
const MOST_PASSES: usize = 64;

/// A text after [`fix`].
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

    /// The text. [`check`](crate::check) it to learn what is left.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// How many fixes were applied.
    pub fn count(&self) -> usize {
        self.count
    }
}

/// Applies every fix up to `most_risk`, again and again until none is left. Nothing ever chooses between
/// two duplicate keys.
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
    let risks = [Applicability::Safe, Applicability::Unsafe].into_iter().filter(|&risk| risk <= most_risk);
    risks.fold(Fixed::unchanged(source), |fixed, risk| settle(fixed.clone(), options, risk).unwrap_or(fixed))
}

/// `None` if the fixes never come to rest, as they may on text that is nothing like JSON, or if safe
/// ones turn out to leave it broken.
fn settle<'a>(mut fixed: Fixed<'a>, options: &Options, most_risk: Applicability) -> Option<Fixed<'a>> {
    for _ in 0..MOST_PASSES {
        let parsed = check_up_to(&fixed.text, options, 4 * MAX_MISTAKES);
        let (edits, count) = independent_edits(parsed.diagnostics(), most_risk);
        let text = apply(&fixed.text, edits.into_values());
        if text == fixed.text {
            let is_broken = |it: &Diagnostic| it.code().is_syntax() && it.code() != Code::Comment;
            let is_sound =
                !parsed.diagnostics().iter().any(|it| is_broken(it) || it.code() == Code::NotAPolicy);
            return (is_sound || most_risk == Applicability::Unsafe).then(|| fixed.clone());
        }
        fixed = Fixed { text: Cow::Owned(text), count: fixed.count + count };
    }
    None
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

fn apply<'e>(source: &str, edits: impl Iterator<Item = &'e Edit>) -> String {
    let mut text = String::with_capacity(source.len());
    let mut done = 0;
    for edit in edits {
        text.push_str(&source[done..edit.span.start()]);
        text.push_str(&edit.text);
        done = edit.span.end();
    }
    text + &source[done..]
}
