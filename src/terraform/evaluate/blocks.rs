//! Blocks as values: the instances of `count`, `for_each` and `dynamic`, and calls of modules.

use std::rc::Rc;

use super::Evaluator;
use super::scope::{Call, Inputs, Scope};
use crate::diagnostic::Cause;
use crate::sources::normal;
use crate::symbolic::{Hole, Identity};
use crate::terraform::module::address_of;
use crate::terraform::syntax::{Block, Body, Form};
use crate::terraform::value::{Data, List, Map, Number, Sequence, Stop, Value};
use crate::text::{InstanceKey, Notation, Span};

const MOST_INSTANCES: usize = 10_000;
const MOST_CALLS: usize = 32;

/// One instance of a block.
#[derive(Clone)]
pub(crate) struct Instance {
    pub(crate) key: InstanceKey,
    pub(crate) scope: Scope,
    /// If set, the block is repeated once for each item of this hole.
    pub(crate) repeats: Option<Identity>,
    /// `each.key` or `count.index`.
    key_value: Option<Value>,
}

fn record<const N: usize>(members: [(&str, Value); N], place: Span) -> Value {
    let mut map = Map::default();
    for (name, value) in members {
        // The key is a string.
        let _ = map.insert(Value::made(name, place), Value { repeats: None, ..value });
    }
    map.finish().at(place)
}

impl Evaluator<'_> {
    pub(crate) fn instances(&mut self, block: &Block, scope: &Scope) -> Vec<Instance> {
        self.trace.evaluated.insert(block.keyword_span);
        let count = block.body.attribute("count");
        let each = block.body.attribute("for_each");
        let Some(attribute) = each.or(count) else {
            let mut repeats = None;
            if let Some((lifecycle, enabled)) = block.switch() {
                self.trace.evaluated.insert(lifecycle.keyword_span);
                let condition = self.selecting(|evaluator| evaluator.attribute(enabled, scope));
                match self.choose(&condition) {
                    Ok(true) => {}
                    Ok(false) => return Vec::new(),
                    Err(_) => repeats = Some(condition.identity()),
                }
            }
            return vec![Instance { key: InstanceKey::None, scope: scope.clone(), repeats, key_value: None }];
        };
        let span = attribute.value.span;
        let (value, defaults) = self.tracking_defaults(|evaluator| evaluator.attribute(attribute, scope));
        let scope = &scope.with_defaults(&defaults);
        let entries = match each {
            Some(_) if matches!(&value.data, Data::List(list) if block.keyword != "dynamic" && list.sequence != Sequence::Set) => {
                value.items().map(|items| items.into_iter().map(|item| (item.clone(), item)).collect())
            }
            Some(_) => value.entries(),
            None => value.number().and_then(|number| number.as_integer().ok_or(Stop::Refused)).map(|count| {
                let indices = (0..count.clamp(0, MOST_INSTANCES as i128 + 1) as usize).map(Number::whole);
                indices.map(|index| Data::from(index).at(span)).map(|index| (index.clone(), index)).collect()
            }),
        };
        let entries = entries.and_then(|all: Vec<_>| {
            self.spend(8 * all.len())?;
            if all.len() > MOST_INSTANCES { Err(Stop::TooLarge) } else { Ok(all) }
        });
        let entries = entries.or_else(|stop| self.settle(Err(stop), "instances", &[&value], span).entries());
        let entries = entries.unwrap_or_default();
        if entries.is_empty() || each.is_none() {
            self.note_selectors(&defaults);
        }
        entries.into_iter().map(|entry| instance(block, entry, scope)).collect()
    }

    /// The instance that a block without instances would have if it had one.
    pub(crate) fn supposed_instance(&mut self, block: &Block, scope: &Scope) -> Option<Instance> {
        let address = address_of(block);
        let name = if block.body.attribute("count").is_some() { "count" } else { "each" };
        let hole = Hole::new(Identity::of(&address), name, Cause::NoValue(name.into()), block.keyword_span);
        let entry = Data::from(hole).at(block.keyword_span).entries().ok()?.pop()?;
        Some(instance(block, entry, scope))
    }

    /// The argument `name` of `body`, or its blocks of that name as a list of objects.
    pub(crate) fn argument(&mut self, body: &Body, name: &str, scope: &Scope) -> Option<Value> {
        let written = body.attribute(name).map(|attribute| self.attribute(attribute, scope));
        let mut blocks = body.blocks.iter().filter(|block| block.made_name() == name).peekable();
        self.trace.evaluated.extend(blocks.peek().map(|first| first.keyword_span));
        let Some(span) = blocks.peek().map(|first| first.span) else { return written };
        // In JSON, blocks look like an argument.
        let mut items =
            written.map(|value| value.items().unwrap_or_else(|_| vec![value])).unwrap_or_default();
        let mut doubt = None;
        for block in blocks {
            let content = block.body.blocks.iter().find(|block| block.keyword == "content");
            let Some(content) = content.filter(|_| block.keyword == "dynamic") else {
                items.push(self.body(block, scope));
                continue;
            };
            let instances = self.instances(block, scope);
            if let Some(supposed) = self.supposed_instance(block, scope).filter(|_| instances.is_empty()) {
                self.trace_unused(|evaluator| evaluator.body(content, &supposed.scope));
            }
            for Instance { scope, repeats, key_value, .. } in instances {
                doubt = doubt.or(key_value.and_then(|key| key.hole().cloned()));
                items.push(Value { repeats, ..self.body(content, &scope) });
            }
        }
        Some(List::of(Sequence::Tuple, items, doubt.as_ref()).at(span))
    }

    /// Like `argument`, but the attribute does not count as used, so it may still be found as a policy of its own.
    pub(crate) fn peek(&mut self, body: &Body, name: &str, scope: &Scope) -> Option<Value> {
        match body.attribute(name) {
            Some(attribute) => {
                self.trace.evaluated.insert(attribute.name_span);
                Some(self.value(&attribute.value, scope))
            }
            None => self.argument(body, name, scope),
        }
    }

    fn body(&mut self, block: &Block, scope: &Scope) -> Value {
        let mut map = Map::default();
        for (name, place) in block.body.names() {
            if let Some(value) = self.peek(&block.body, name, scope) {
                let _ = map.insert(Value::made(name, place), value);
            }
        }
        Value { notation: Some(Notation::Blocks), ..map.finish().at(block.keyword_span) }
    }

    /// The value that an expression sees for the instances of `block`: one value, or a list or map of values.
    pub(super) fn gathered(
        &mut self,
        block: &Block,
        scope: &Scope,
        mut of: impl FnMut(&mut Self, &Instance) -> Value,
    ) -> Value {
        let mut map = Map::default();
        let mut items = Vec::new();
        let mut doubt = None;
        let instances = self.instances(block, scope);
        if let Some(supposed) = self.supposed_instance(block, scope).filter(|_| instances.is_empty()) {
            self.trace_unused(|evaluator| of(evaluator, &supposed));
        }
        for instance in instances {
            let value = Value { repeats: instance.repeats, ..of(self, &instance) };
            let Some(key) = instance.key_value else { return value };
            doubt = doubt.or(key.hole().cloned());
            items.push(value.clone());
            let _ = map.insert(key, value);
        }
        let is_counted = block.body.attribute("for_each").is_none();
        let data = if is_counted {
            List::of(Sequence::Tuple, items, doubt.as_ref())
        } else {
            map.finish_with(doubt.as_ref())
        };
        data.at(block.keyword_span)
    }

    /// The scope inside one instance of a `module` block, or why there is none.
    pub(crate) fn callee(&mut self, block: &Rc<Block>, instance: &Instance) -> Result<Scope, Cause> {
        let caller = &instance.scope;
        let address = address_of(block);
        let placing =
            ["source", "version", "providers"].into_iter().filter_map(|name| block.body.attribute(name));
        self.trace.evaluated.extend(placing.map(|attribute| attribute.name_span));
        let module = self.modules.callee(&caller.call.root, caller.address(), caller.module(), block)?;
        if caller.callers().any(|outer| outer.module().folder == module.folder) {
            return Err(Cause::Circle(address.into()));
        }
        if caller.callers().count() > MOST_CALLS {
            return Err(Cause::TooDeep);
        }
        let path = match caller.module().callee(block) {
            Some(_) => normal(&caller.call.path.join(block.body.constant("source").unwrap_or_default())),
            None => module.folder.strip_prefix(&caller.call.root).unwrap_or(&module.folder).into(),
        };
        // Everything in a module carries the module's address, which grows with each call.
        self.spend(64 * caller.callers().count() + module.body.blocks.len()).map_err(|_| Cause::TooLarge)?;
        Ok(Scope::of(Call {
            id: Identity::of((caller.call.id, block.span, caller.bound_identity())),
            module,
            address: caller.address().child(&address, instance.key.clone()),
            root: caller.call.root.clone(),
            path,
            terragrunt: None,
            inputs: Inputs::Arguments(block.clone(), caller.clone()),
        }))
    }

    /// The outputs of a call. If only one is `wanted`, the others are not evaluated, because they may depend on it.
    pub(super) fn outputs(
        &mut self,
        block: &Rc<Block>,
        wanted: Option<(&str, Span)>,
        scope: &Scope,
    ) -> Value {
        let address = address_of(block);
        let place = block.keyword_span;
        self.once(scope, wanted.map_or(place, |(_, span)| span), &address, |evaluator| {
            evaluator.gathered(block, scope, |evaluator, instance| {
                let inside = match evaluator.callee(block, instance) {
                    Ok(inside) => inside,
                    Err(cause) => {
                        let arguments =
                            evaluator.without_choosing(|evaluator| evaluator.body(block, &instance.scope));
                        let identity = Identity::of((scope.prefix(), &address, arguments.identity()));
                        return Data::from(Hole::new(identity, &address, cause, place)).at(place);
                    }
                };
                let module = inside.module().clone();
                let mut map = Map::default();
                let only = wanted.and_then(|(name, _)| module.block(&format!("output.{name}")));
                let outputs = only.map_or(&module.body.blocks[..], std::slice::from_ref);
                for output in outputs.iter().filter(|block| block.keyword == "output") {
                    let Some(attribute) = output.body.attribute("value") else { continue };
                    evaluator.trace.evaluated.insert(output.keyword_span);
                    let mut value = evaluator.once(&inside, attribute.name_span, &address, |evaluator| {
                        evaluator.attribute(attribute, &inside)
                    });
                    value.is_sensitive |= output.body.is_set("sensitive");
                    let _ = map.insert(Value::made(output.label(0), place), value);
                }
                map.finish().at(place)
            })
        })
    }
}

fn instance(block: &Block, (key, value): (Value, Value), scope: &Scope) -> Instance {
    let repeats = value.repeats;
    let place = block.keyword_span;
    let instance_key = match (&key.data, key.text()) {
        _ if key.is_sensitive => InstanceKey::Hidden,
        (Data::Number(index), _) => index.to_string().parse().map_or(InstanceKey::Hidden, InstanceKey::Index),
        (Data::Text(_), Ok(text)) => InstanceKey::Name(text.shown()),
        _ => InstanceKey::Hidden,
    };
    let scope = match block.body.attribute("for_each") {
        None => scope.with("count", record([("index", key.clone())], place)),
        Some(_) => {
            let name = match block.body.attribute("iterator").map(|iterator| &iterator.value.form) {
                _ if block.keyword != "dynamic" => "each".into(),
                Some(Form::Name(name)) => name.clone(),
                _ => block.body.constant("iterator").unwrap_or(block.label(0).into()),
            };
            scope.with(&name, record([("key", key.clone()), ("value", value)], place))
        }
    };
    Instance { key: instance_key, scope, repeats, key_value: Some(key) }
}
