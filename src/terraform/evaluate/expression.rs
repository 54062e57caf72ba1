//! The value of each form of expression.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::scope::Scope;
use super::trace::PathCertainty;
use super::{Evaluator, operators};
use crate::diagnostic::Cause;
use crate::symbolic::{Hole, Identity};
use crate::terraform::functions;
use crate::terraform::syntax::{Expression, For, Form, Loop, Operator};
use crate::terraform::value::{Computed, Data, List, Map, Sequence, Stop, Type, Value};
use crate::text::Span;

impl Evaluator<'_> {
    pub(super) fn form(&mut self, expression: &Expression, scope: &Scope) -> Value {
        let Expression { span, notation, .. } = *expression;
        match &expression.form {
            Form::Literal(value) => Value { notation, ..value.clone() },
            Form::Name(name) => self.reference(name, span, &[], scope),
            Form::Steps(start, steps) => match &start.form {
                Form::Name(name) => self.reference(name, start.span, steps, scope),
                _ => {
                    let start = self.value(start, scope);
                    self.steps(start, steps, scope)
                }
            },
            Form::Template(parts) => self.template(parts, expression, scope),
            Form::Tuple(items) => {
                Value { notation, ..List::of(Sequence::Tuple, self.values(items, scope), None).at(span) }
            }
            Form::Object(members) => self.object(members, expression, scope),
            Form::Call { name, arguments, spreads } => self.call(name, arguments, *spreads, span, scope),
            Form::Not(_) | Form::Negative(_) | Form::Binary(..) => self.operation(expression, scope),
            Form::Conditional(parts) => match value_or_null(parts) {
                Some(only) => self.value(only, scope).with_fixed_type(),
                None => self.conditional(parts, span, scope),
            },
            Form::For(each) => self.comprehension(each, span, scope),
            Form::Unsupported(_) => self.settle(Err(Stop::Unsupported), self.written(span), &[], span),
            Form::Broken => self.cut_short(Cause::Broken, span, scope),
        }
    }

    fn values(&mut self, expressions: &[Expression], scope: &Scope) -> Vec<Value> {
        expressions.iter().map(|expression| self.value(expression, scope)).collect()
    }

    fn object(&mut self, members: &[(Expression, Expression)], whole: &Expression, scope: &Scope) -> Value {
        let mut map = Map::default();
        for (key, value) in members {
            // A key can replace an earlier member.
            let key = self.selecting(|evaluator| evaluator.value(key, scope));
            let value = self.value(value, scope);
            if let Err(stop) = map.insert_written(key.clone(), value) {
                return self.settle(Err(stop), "key", &[&key], whole.span);
            }
        }
        Value { notation: whole.notation, ..map.finish().at(whole.span) }
    }

    fn call(
        &mut self,
        name: &str,
        arguments: &[Expression],
        spreads: bool,
        span: Span,
        scope: &Scope,
    ) -> Value {
        let name = name.strip_prefix("core::").unwrap_or(name);
        match (name, arguments) {
            ("try", [_, ..]) if !spreads => return self.first_success(arguments, span, scope),
            ("can", [only]) if !spreads => return self.can(only, span, scope),
            _ => {}
        }
        let (mut values, defaults) = self.tracking_defaults(|evaluator| evaluator.values(arguments, scope));
        if !functions::only_copies(name) {
            self.note_selectors(&defaults);
        }
        if let ("lookup", [map, key], false) = (name, &values[..], spreads) {
            if matches!(map.data, Data::Hole(_)) {
                return self.index(map, key, span);
            }
        }
        if let Some(last) = spreads.then(|| values.pop()).flatten() {
            match last.items() {
                Ok(items) => values.extend(items.into_iter().map(Value::frozen)),
                Err(stop) => return self.settle(Err(stop), name, &[&last], span),
            }
        }
        let work =
            values.iter().map(|value| if functions::takes_one_item(name) { 1 } else { value.weight() }).sum();
        let is_too_large =
            |value: &Value| matches!(&value.data, Data::Hole(hole) if hole.cause == Cause::TooLarge);
        let outcome = self.spend(work).and_then(|()| match name {
            _ if values.iter().any(is_too_large) => Err(Stop::TooLarge),
            "file" | "templatefile" | "fileset" | "fileexists" | "abspath" => {
                self.read_files(name, &values, span, &scope.with_defaults(&defaults))
            }
            "lookup" if values.len() == 3 && values[1].hole().is_some() => self
                .choose_entry(&values[0], &values[1])
                .map(|entry| entry.unwrap_or_else(|| values[2].clone())),
            "contains" if values.len() == 2 && values[0].hole().is_none() && values[1].hole().is_some() => {
                self.choose_membership(&values[0], &values[1]).map(|is_there| Value {
                    is_sensitive: values.iter().any(Value::has_secret),
                    ..Data::Bool(is_there).at(span)
                })
            }
            _ if scope.call.terragrunt.is_some() => self
                .terragrunt_function(name, &values, span, scope)
                .unwrap_or_else(|| functions::call(name, &values, span)),
            _ => functions::call(name, &values, span),
        });
        if name.contains("file") || name == "read_terragrunt_config" {
            let certainty = match arguments.first().zip(values.first()) {
                Some((_, path)) if Self::path(path, scope).is_err() => PathCertainty::Unknown,
                _ if name == "fileset" && outcome.is_err() => PathCertainty::Unknown,
                Some((path, _)) if !defaults.is_empty() => self.certainty_of_known_path(path, scope),
                _ => PathCertainty::Known,
            };
            self.trace.note_file_call(span, certainty);
        }
        // Such a function depends on the text of a file too.
        let file = (outcome.is_err() && name.contains("file")).then(|| self.file_identity(&values, scope));
        let repeats: Vec<_> = values.iter().map(|value| value.repeats).collect();
        self.settle(outcome, (name, file, repeats), &values.iter().collect::<Vec<_>>(), span)
    }

    fn certainty_of_known_path(&mut self, path: &Expression, scope: &Scope) -> PathCertainty {
        let (_, defaults) = self.tracking_defaults(|evaluator| evaluator.value(path, scope));
        if defaults.is_empty() {
            return PathCertainty::Known;
        }
        self.trace.path_defaults.extend(defaults);
        PathCertainty::FromDefaults
    }

    fn operation(&mut self, expression: &Expression, scope: &Scope) -> Value {
        let span = expression.span;
        let (operator, operands) = match &expression.form {
            Form::Binary(operator, both) => (operators::Operation::Binary(*operator), &both[..]),
            Form::Not(inner) => (operators::Operation::Not, std::slice::from_ref(&**inner)),
            Form::Negative(inner) => (operators::Operation::Negative, std::slice::from_ref(&**inner)),
            _ => return self.value(expression, scope),
        };
        let operands = self.selecting(|evaluator| evaluator.values(operands, scope));
        let is_sensitive = operands.iter().any(Value::has_secret);
        let outcome = operator.apply(&operands, |condition| self.choose(condition));
        let outcome = outcome.map(|data| Value { is_sensitive, ..data.at(span) });
        operator
            .with_claim(self.settle(outcome, operator, &operands.iter().collect::<Vec<_>>(), span), &operands)
    }

    fn conditional(&mut self, [condition, yes, no]: &[Expression; 3], span: Span, scope: &Scope) -> Value {
        let condition = self.selecting(|evaluator| evaluator.value(condition, scope));
        let (taken, other) = match self.choose(&condition) {
            Ok(true) => (self.value(yes, scope), no),
            Ok(false) => (self.value(no, scope), yes),
            Err(stop) => {
                // An error in one branch is not an error of the whole.
                let ([yes, no], _) =
                    self.ignoring_errors(|evaluator| [yes, no].map(|branch| evaluator.value(branch, scope)));
                let hole = self.settle(Err(stop), (yes.identity(), no.identity()), &[&condition], span);
                return Value {
                    is_sensitive: [&condition, &yes, &no].iter().any(|value| value.has_secret()),
                    ..hole
                };
            }
        };
        self.trace_unused(|evaluator| evaluator.value(other, scope));
        // Both branches are converted to one type.
        let converted = (!matches!(taken.data, Data::Text(_) | Data::Null | Data::Hole(_))).then(|| {
            // A call that fails has no type, even if a part of its result is known here.
            let is_call = matches!(other.form, Form::Call { .. });
            let (other, _) = self.ignoring_errors(|evaluator| {
                evaluator.without_choosing(|evaluator| evaluator.value(other, scope))
            });
            self.spend(taken.weight() + other.weight())?;
            match Type::common(&[&taken, &other]) {
                _ if other.is_refused() && (other.is_only_a_hole() || is_call) => Ok(taken.clone()),
                _ if taken.has_a_number_or_bool() && other.hides_its_type() => Err(Stop::Unsupported),
                Ok(common) => common.convert(&taken),
                // Terraform would refuse this, unless a hole hides a type that both branches share.
                Err(_) => Ok(taken.clone()),
            }
        });
        let value = converted
            .map_or(taken.clone(), |outcome| self.settle(outcome, "branch", &[&taken], span))
            .with_fixed_type();
        Value { is_sensitive: value.is_sensitive || condition.is_sensitive, ..value }
    }

    /// The scope of each iteration of a loop over `collection`, and the hole that it repeats for, if any.
    pub(super) fn rounds(
        &mut self,
        over: &Loop,
        collection: &Value,
        scope: &Scope,
    ) -> Computed<Vec<(Scope, Option<Identity>)>> {
        let entries = collection.entries().map_err(|_| Stop::Refused)?;
        self.spend(4 * entries.len())?;
        let iteration = |(key, value): (Value, Value)| {
            let repeats = value.repeats;
            let scope = scope.with(&over.value, value);
            (over.key.as_ref().map(|name| scope.with(name, key)).unwrap_or(scope), repeats)
        };
        Ok(entries.into_iter().map(iteration).collect())
    }

    fn comprehension(&mut self, each: &For, span: Span, scope: &Scope) -> Value {
        let (collection, defaults) =
            self.tracking_defaults(|evaluator| evaluator.value(&each.over.collection, scope));
        let scope = &scope.with_defaults(&defaults);
        if collection.is_empty() {
            let inside = self.supposed_iteration(&each.over, scope);
            for part in each.key.iter().chain([&each.value]).chain(&each.filter) {
                self.trace_unused(|evaluator| evaluator.value(part, &inside));
            }
        }
        let mut doubt = collection.hole().cloned();
        let mut is_sensitive = collection.is_sensitive;
        let outcome = self.rounds(&each.over, &collection, scope).and_then(|rounds| {
            let mut results = Vec::new();
            for (scope, mut repeats) in rounds {
                self.spend(0)?;
                if let Some(filter) = &each.filter {
                    let condition = self.selecting(|evaluator| evaluator.value(filter, &scope));
                    is_sensitive |= condition.is_sensitive;
                    match condition.boolean() {
                        Ok(true) => {}
                        Ok(false) => {
                            self.trace_unused(|evaluator| evaluator.value(&each.value, &scope));
                            continue;
                        }
                        // The item may be there or not.
                        Err(Stop::Unknown) => {
                            repeats = Some(Identity::of((repeats, condition.identity())));
                            doubt = doubt.take().or(condition.hole().cloned());
                        }
                        Err(stop) => return Err(stop),
                    }
                }
                let key = each.key.as_ref().map(|key| self.value(key, &scope));
                results.push((key, Value { repeats, ..self.value(&each.value, &scope) }));
            }
            collected(results, each, doubt.as_ref(), span)
        });
        let value = outcome.map(|data| Value { is_sensitive, ..data.at(span) });
        value.unwrap_or_else(|stop| {
            let code = (each.value.fingerprint(), scope.code_identity(), scope.bound_identity());
            self.settle(Err(stop), code, &[&collection], span)
        })
    }

    /// The scope that an iteration would have, for a loop that has none.
    pub(super) fn supposed_iteration(&mut self, over: &Loop, scope: &Scope) -> Scope {
        self.note_selectors(&scope.defaults);
        let item = self.hole("item", Cause::NoValue("item".into()), over.collection.span);
        let inside = scope.with(&over.value, item.clone());
        match &over.key {
            Some(key) => inside.with(key, item),
            None => inside,
        }
    }
}

/// The `x` of `x != null ? x : null` or `x == null ? null : x`.
fn value_or_null([condition, yes, no]: &[Expression; 3]) -> Option<&Expression> {
    let is_null =
        |expression: &Expression| matches!(&expression.form, Form::Literal(value) if value.is_null());
    let (operands, value, fallback) = match &condition.form {
        Form::Binary(Operator::NotEqual, operands) => (operands, yes, no),
        Form::Binary(Operator::Equal, operands) => (operands, no, yes),
        _ => return None,
    };
    let tested = operands.iter().find(|operand| !is_null(operand))?;
    (is_null(fallback) && operands.iter().any(is_null) && tested.fingerprint() == value.fingerprint())
        .then_some(value)
}

fn collected(
    results: Vec<(Option<Value>, Value)>,
    each: &For,
    doubt: Option<&Arc<Hole>>,
    span: Span,
) -> Computed<Data> {
    if each.key.is_none() {
        return Ok(List::of(Sequence::Tuple, results.into_iter().map(|(_, value)| value).collect(), doubt));
    }
    let mut map = Map::default();
    let mut groups = BTreeMap::<String, (Value, Vec<Value>)>::new();
    for (key, value) in results.into_iter().filter_map(|(key, value)| Some((key?, value))) {
        if each.groups {
            groups.entry(key.string()?).or_insert((key, Vec::new())).1.push(value);
        } else if map.insert(key, value)?.is_some() {
            return Err(Stop::Refused);
        }
    }
    for (key, items) in groups.into_values() {
        map.insert(key, List::of(Sequence::Tuple, items, doubt).at(span))?;
    }
    Ok(map.finish_with(doubt))
}
