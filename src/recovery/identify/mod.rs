//! Identifies an input that is not a policy. That is reported as one mistake, and not once for each difference from a
//! policy.

mod lines;
mod lookalikes;
mod markup;

use crate::diagnostic::{Finding, Fix, Input, NotAPolicy};
use crate::text::Span;

/// An input that is not a policy, and the first token that shows it.
pub(crate) struct Identified {
    pub(crate) what: NotAPolicy,
    pub(crate) span: Span,
    fix: Option<Fix>,
}

impl Identified {
    fn at(what: NotAPolicy, start: usize, length: usize) -> Self {
        Self { what, span: Span::new(start, start + length), fix: None }
    }

    pub(crate) fn finding(self) -> Finding {
        Input::Is(self.what).at(self.span).fix(self.fix)
    }
}

/// Identifies a text that is not JSON.
#[cold]
pub(crate) fn identify_text(source: &str) -> Option<Identified> {
    // A wrapper around the whole text is tested before whatever may be inside it.
    let tests = [
        markup::colour_codes,
        lines::merge_conflict,
        lines::numbers,
        lines::prefix,
        markup::encoded,
        markup::html,
        identify_json,
        markup::hcl,
        lines::diff,
        markup::template,
        lookalikes::broken_statements,
    ];
    tests.into_iter().find_map(|test| test(source))
}

/// Identifies JSON, or a text that starts as JSON.
#[cold]
pub(crate) fn identify_json(source: &str) -> Option<Identified> {
    lookalikes::other_json(source).or_else(|| lookalikes::statements(source))
}

pub(crate) use lines::first_yaml_key;
