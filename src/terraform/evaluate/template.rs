//! The text of a template.

use super::Evaluator;
use super::scope::Scope;
use crate::diagnostic::Cause;
use crate::symbolic::{Hole, Note, Text};
use crate::terraform::syntax::{Expression, Form, Loop, Part};
use crate::terraform::value::{Computed, Data, Stop, Value};
use crate::text::Span;

#[derive(Default)]
struct Draft {
    text: Text,
    is_sensitive: bool,
    has_directives: bool,
}

impl Draft {
    fn finish(mut self, span: Span) -> Value {
        if self.has_directives {
            self.text.note(0, Note::Directive);
        }
        Value { is_sensitive: self.is_sensitive, ..Data::from(self.text).at(span) }
    }

    fn write(&mut self, value: &Value) -> Computed<()> {
        self.is_sensitive |= value.is_sensitive;
        value.write_to(&mut self.text)
    }
}

impl Evaluator<'_> {
    pub(super) fn template(&mut self, parts: &[Part], whole: &Expression, scope: &Scope) -> Value {
        // `"${x}"` is `x`, whatever its type.
        if let [Part::Interpolation(only, _)] = parts {
            return self.value(only, scope);
        }
        match self.rendered(parts, whole.span, scope) {
            Ok(value) => Value { notation: whole.notation, ..value },
            Err(_) => self.cut_short(Cause::TooLarge, whole.span, scope),
        }
    }

    fn rendered(&mut self, parts: &[Part], span: Span, scope: &Scope) -> Computed {
        let mut draft = Draft::default();
        self.write(parts, scope, &mut draft).map(|()| draft.finish(span))
    }

    fn write(&mut self, parts: &[Part], scope: &Scope, draft: &mut Draft) -> Computed<()> {
        for part in parts {
            let before = draft.text.origins().len() + draft.text.len() / 32;
            draft.has_directives |= matches!(part, Part::If(..) | Part::For(..));
            match part {
                Part::Literal(text) => draft.text.append(text, 0..text.len()),
                Part::Interpolation(inner, span) => self.interpolate(inner, *span, scope, draft)?,
                Part::If(condition, branches) => self.branch(condition, branches, scope, draft)?,
                Part::For(over, body) => self.repeat(over, body, scope, draft)?,
            }
            self.spend(1 + draft.text.origins().len() + draft.text.len() / 32 - before)?;
        }
        Ok(())
    }

    fn interpolate(
        &mut self,
        inner: &Expression,
        span: Span,
        scope: &Scope,
        draft: &mut Draft,
    ) -> Computed<()> {
        let mut value = self.value(inner, scope);
        let start = draft.text.len();
        if value.text().is_err() {
            let mut hole = Hole::new(value.identity(), self.written(inner.span), Cause::Broken, span);
            let cause = if value.is_null() { Cause::Refused } else { Cause::NotText };
            hole.cause = cause(hole.expression.clone());
            value.data = hole.into();
        }
        if !matches!(value.data, Data::Text(_)) {
            value.place = span;
        }
        draft.write(&value)?;
        if matches!(&inner.form, Form::Call { name, .. } if name == "jsonencode") {
            draft.text.note(start, Note::Encoded(span));
        } else {
            // With other variables this text may be empty or more JSON, and then it needs the punctuation around it.
            let written = &draft.text.as_str()[start..];
            draft.has_directives |=
                written.trim().is_empty() || written.contains(['"', ',', '[', ']', '{', '}']);
        }
        Ok(())
    }

    fn branch(
        &mut self,
        test: &Expression,
        branches: &[Vec<Part>; 2],
        scope: &Scope,
        draft: &mut Draft,
    ) -> Computed<()> {
        let condition = self.selecting(|evaluator| evaluator.value(test, scope));
        draft.is_sensitive |= condition.is_sensitive;
        match self.choose(&condition) {
            Ok(holds) => {
                self.trace_unused(|evaluator| {
                    evaluator.rendered(&branches[usize::from(holds)], test.span, scope)
                });
                self.nested(&branches[usize::from(!holds)], scope, draft)
            }
            Err(stop) => {
                let yes = self.rendered(&branches[0], test.span, scope)?;
                let no = self.rendered(&branches[1], test.span, scope)?;
                draft.is_sensitive |= yes.is_sensitive || no.is_sensitive;
                draft.write(&self.settle(
                    Err(stop),
                    (yes.identity(), no.identity()),
                    &[&condition],
                    test.span,
                ))
            }
        }
    }

    /// An iteration that occurs an unknown number of times is written once, with a note.
    fn repeat(&mut self, over: &Loop, body: &[Part], scope: &Scope, draft: &mut Draft) -> Computed<()> {
        let (collection, defaults) =
            self.tracking_defaults(|evaluator| evaluator.value(&over.collection, scope));
        let scope = &scope.with_defaults(&defaults);
        if collection.is_empty() {
            let inside = self.supposed_iteration(over, scope);
            self.trace_unused(|evaluator| evaluator.rendered(body, over.collection.span, &inside));
        }
        draft.is_sensitive |= collection.is_sensitive;
        let rounds = match self.rounds(over, &collection, scope) {
            Ok(rounds) => rounds,
            Err(stop) => {
                return draft.write(&self.settle(Err(stop), "for", &[&collection], over.collection.span));
            }
        };
        for (scope, repeats) in rounds {
            let start = draft.text.len();
            self.nested(body, &scope, draft)?;
            if let Some(identity) = repeats.filter(|_| draft.text.len() > start) {
                draft.text.note(start, Note::Repeated(identity));
            }
        }
        Ok(())
    }

    fn nested(&mut self, parts: &[Part], scope: &Scope, draft: &mut Draft) -> Computed<()> {
        self.depth += 1;
        let outcome = if self.depth > super::MOST_NESTED {
            Err(Stop::TooLarge)
        } else {
            self.write(parts, scope, draft)
        };
        self.depth -= 1;
        outcome
    }
}
