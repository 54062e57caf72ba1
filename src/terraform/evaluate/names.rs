//! Evaluates references, and the attribute and index steps that follow them.

use super::Evaluator;
use super::scope::Scope;

use crate::diagnostic::Cause;
use crate::sources::with_slashes;
use crate::symbolic::{Hole, Reference};
use crate::terraform::syntax::Traversal;
use crate::terraform::value::{Computed, Data, List, Sequence, Stop, Value};
use crate::text::Span;

type Steps = [(Traversal, Span)];

impl Evaluator<'_> {
    pub(super) fn reference(&mut self, root: &str, mut span: Span, steps: &Steps, scope: &Scope) -> Value {
        if let Some(bound) = scope.bound(root) {
            self.defaults.add_read(&scope.defaults);
            return self.steps(bound.clone(), steps, scope);
        }
        let count = if scope.is_sealed { 0 } else { 1 + usize::from(matches!(root, "data" | "ephemeral")) };
        let names: Vec<String> = steps.iter().take(count).map_while(|(step, _)| step.constant()).collect();
        let (taken, rest) = steps.split_at(names.len());
        span = taken.last().map_or(span, |(_, span)| *span);
        let address = [&[root.into()], &names[..]].concat().join(".");
        let top = &scope.top();
        let module = scope.module().clone();
        let start = match (root, names.first().map(String::as_str), module.block(&address)) {
            ("path", Some("module"), _) => Some(Value::made(&with_slashes(&scope.call.path), span)),
            ("path", Some("root"), _) => Some(Value::made(".", span)),
            ("path", Some("cwd"), _) => Some(Self::absolute(&scope.call.root, span)),
            ("include", _, Some(block)) if scope.call.terragrunt.is_some() => {
                self.exposed_include(block, top)
            }
            ("path" | "terraform", Some(_), _) => {
                Some(self.hole(&address, Cause::NoValue((*address).into()), span))
            }
            ("local", Some(name), _) => module.local(name).map(|local| {
                let value =
                    self.once(top, local.name_span, &address, |evaluator| evaluator.attribute(local, top));
                if module.is_named_once(&address) { value } else { value.frozen() }
            }),
            ("var", _, Some(block)) => {
                let value = self.variable(block, top);
                Some(if module.is_named_once(&address) { value.with_fixed_type() } else { value.frozen() })
            }
            ("module", _, Some(block)) => {
                let output = rest.iter().find_map(|(step, span)| {
                    if let Traversal::Attribute(name) = step { Some((&**name, *span)) } else { None }
                });
                Some(self.outputs(block, output, top).frozen())
            }
            (_, Some(_), Some(block)) => Some(self.resource(block, top).frozen()),
            _ => None,
        };
        let start = start.unwrap_or_else(|| {
            let cause = match root {
                _ if scope.is_sealed => Cause::NoValue,
                "var" | "each" | "count" => Cause::NoValue,
                "local" | "module" => Cause::Undeclared,
                _ => Cause::Computed,
            };
            // The name may be declared in a part of the module that could not be read.
            let text = (!module.faults.is_empty()).then(|| module.identity());
            self.hole((scope.prefix(), &address, text), cause((*address).into()), span)
        });
        let value = self.steps(start, rest, scope);
        // A diagnostic about a hole points at where the hole is used.
        let place = steps.last().map_or(span, |(_, span)| *span);
        if matches!(value.data, Data::Hole(_)) { Value { place, ..value } } else { value }
    }

    pub(super) fn steps(&mut self, mut value: Value, mut steps: &Steps, scope: &Scope) -> Value {
        while let [(step, span), rest @ ..] = steps {
            let (key, span) = match step {
                Traversal::Attribute(name) => (Value::made(name, *span), *span),
                Traversal::Index(index) => (self.selecting(|evaluator| evaluator.value(index, scope)), *span),
                Traversal::Splat { takes_all } => {
                    let is_its = |(step, _): &&(Traversal, Span)| {
                        *takes_all || matches!(step, Traversal::Attribute(_))
                    };
                    let (each, later) = rest.split_at(rest.iter().take_while(is_its).count());
                    value = self.splat(&value, each, *span, scope);
                    steps = later;
                    continue;
                }
            };
            value = self.index(&value, &key, span);
            steps = rest;
        }
        value
    }

    pub(super) fn index(&mut self, collection: &Value, key: &Value, span: Span) -> Value {
        let found = match index(collection, key) {
            Err(Stop::Unknown) if key.hole().is_some() => self.index_by_unknown_key(collection, key),
            found => found,
        };
        if let Ok(found) = found {
            return Value { is_sensitive: found.is_sensitive || key.is_sensitive, ..found };
        }
        // An attribute that a collection certainly lacks does not depend on the collection's other members.
        let whole = match &collection.data {
            Data::Map(map) if key.string().is_ok_and(|key| !map.members.contains_key(&key)) => {
                map.unknown_part(collection)
            }
            _ => collection.clone(),
        };
        let errors = self.errors.get();
        let mut value = self.settle(found, "index", &[&whole, key], span);
        if let (Data::Hole(hole), Some(mut reference), Ok(name)) =
            (&value.data, reference_of(&whole), key.string())
        {
            reference.path.push(name);
            value.data = Hole { reference: Some(reference.into()), ..Hole::clone(hole) }.into();
        }
        if value.is_id() {
            self.errors.set(errors);
        }
        value
    }

    fn index_by_unknown_key(&mut self, collection: &Value, key: &Value) -> Computed {
        if let Some(entry) = self.choose_entry(collection, key)? {
            return Ok(entry);
        }
        // A key that selects nothing is an error. Unless `try` or `can` catches it, Terraform applies nothing, so
        // any entry will do.
        let mut errors = self.errors.get();
        errors.certain += 1;
        self.errors.set(errors);
        collection.entries()?.pop().map(|(_, last)| last).ok_or(Stop::Refused)
    }

    fn splat(&mut self, value: &Value, each: &Steps, span: Span, scope: &Scope) -> Value {
        let (items, sequence) = match &value.data {
            Data::Null => (Vec::new(), Sequence::Tuple),
            Data::List(list) if list.sequence != Sequence::Tuple => {
                (value.items().unwrap_or_default(), Sequence::List)
            }
            _ => (value.items().unwrap_or_else(|_| vec![value.clone()]), Sequence::Tuple),
        };
        if let Err(stop) = self.spend(items.len()) {
            return self.settle(Err(stop), self.written(span), &[value], span);
        }
        let taken = |item: Value| Value { repeats: item.repeats, ..self.steps(item.frozen(), each, scope) };
        List::of(sequence, items.into_iter().map(taken).collect(), value.hole()).at(span).marked_as(value)
    }
}

fn index(collection: &Value, key: &Value) -> Computed {
    let found = match &collection.data {
        Data::Map(map) => map.get(&key.string()?)?.ok_or(Stop::Refused)?,
        Data::List(list) if list.sequence != Sequence::Set => list
            .get(key.number()?.as_integer().and_then(|index| index.try_into().ok()).ok_or(Stop::Refused)?)?,
        _ => return Err(collection.misfit()),
    };
    Ok(found.clone().marked_as(collection))
}

/// The object that `value` is, or is an unknown attribute of.
fn reference_of(value: &Value) -> Option<Reference> {
    let hole = match &value.data {
        Data::Hole(hole) => hole,
        Data::Map(map) => match &map.unknown[..] {
            [(key, _)] => key
                .hole()
                .filter(|hole| hole.reference.as_ref().is_some_and(|reference| reference.path.is_empty()))?,
            _ => return None,
        },
        _ => return None,
    };
    hole.reference.as_deref().cloned()
}
