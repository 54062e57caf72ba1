//! Names what an input really is. That is one mistake, not one for each place where it differs from a policy.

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

/// For text that is not JSON.
#[cold]
pub(crate) fn identify_text(source: &str) -> Option<Identified> {
    // What wraps a whole text goes before what may stand inside it.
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

/// For JSON, or text that starts as JSON.
#[cold]
pub(crate) fn identify_json(source: &str) -> Option<Identified> {
    lookalikes::other_json(source).or_else(|| lookalikes::statements(source))
}

pub(crate) use lines::first_yaml_key;
