//! `try` and `can`, which catch the errors of their arguments.

use super::Evaluator;
use super::scope::Scope;
use crate::terraform::syntax::Expression;
use crate::terraform::value::{Data, Stop, Value};
use crate::text::Span;

/// Counts of the errors that an evaluation has met. An error counts even if its value is then discarded.
#[derive(Clone, Copy, Default)]
pub(super) struct Errors {
    pub(super) certain: usize,
    /// Operations on unknown values, which may fail once those are known.
    pub(super) possible: usize,
}

#[derive(PartialEq, Eq)]
enum Attempt {
    Succeeds,
    MayFail,
    Fails,
}

impl Evaluator<'_> {
    /// Runs `evaluate` without adding its errors to the count of the enclosing expression.
    pub(super) fn ignoring_errors<T>(&mut self, evaluate: impl FnOnce(&mut Self) -> T) -> (T, Errors) {
        let outer = self.errors.take();
        let result = evaluate(self);
        (result, self.errors.replace(outer))
    }

    fn attempt(&mut self, expression: &Expression, scope: &Scope) -> (Value, Attempt) {
        let (value, errors) = self
            .ignoring_errors(|evaluator| evaluator.selecting(|evaluator| evaluator.value(expression, scope)));
        let attempt = if errors.certain > 0 || value.is_refused() {
            Attempt::Fails
        } else if errors.possible > 0 {
            Attempt::MayFail
        } else {
            Attempt::Succeeds
        };
        (value, attempt)
    }

    pub(super) fn can(&mut self, expression: &Expression, span: Span, scope: &Scope) -> Value {
        let (value, attempt) = self.attempt(expression, scope);
        let outcome = match attempt {
            Attempt::MayFail => Err(Stop::Unknown),
            _ => Ok(Data::Bool(attempt == Attempt::Succeeds).at(span).marked_as(&value)),
        };
        self.ignoring_errors(|evaluator| evaluator.settle(outcome, "can", &[&value], span)).0
    }

    pub(super) fn first_success(&mut self, arguments: &[Expression], span: Span, scope: &Scope) -> Value {
        let attempts: Vec<_> = arguments.iter().map(|argument| self.attempt(argument, scope)).collect();
        let values: Vec<&Value> = attempts.iter().map(|(value, _)| value).collect();
        let mut outcome = Err(Stop::Refused);
        for (value, attempt) in &attempts {
            let succeeds = match attempt {
                Attempt::MayFail if value.is_only_a_hole() => Err(Stop::Unknown),
                Attempt::MayFail => self.choose(&value.derived("succeeds", "")),
                _ => Ok(*attempt == Attempt::Succeeds),
            };
            if succeeds != Ok(false) {
                let is_sensitive = values.iter().any(|value| value.is_sensitive);
                outcome = succeeds.map(|_| Value { is_sensitive, ..value.clone().frozen() });
                break;
            }
        }
        self.settle(outcome, "try", &values, span)
    }
}
