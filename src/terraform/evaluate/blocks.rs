//! Blocks as values: the instances of `count`, `for_each` and `dynamic`, resources, and calls of modules.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Evaluator;
use super::scope::{Call, Inputs, Scope};
use crate::diagnostic::Cause;
use crate::sources::normal;
use crate::symbolic::{Hole, Identity};
use crate::terraform::module::address_of;
use crate::terraform::syntax::{Block, Body, Form};
use crate::terraform::value::{Data, List, Map, Number, Sequence, Stop, Value};
use crate::text::{Notation, Span, escape};

const MOST_INSTANCES: usize = 10_000;
const MOST_CALLS: usize = 32;

/// Terraform's own arguments, and those that say nothing of which thing a resource is.
const META_ARGUMENTS: [&str; 6] = ["count", "for_each", "depends_on", "provider", "providers", "lifecycle"];
const INCIDENTAL: [&str; 2] = ["tags", "description"];

/// One of the things that a block stands for.
#[derive(Clone)]
pub(crate) struct Instance {
    /// What follows the block's address, such as `["reader"]`.
    pub(crate) suffix: String,
    pub(crate) scope: Scope,
    /// It stands for any number, one for each item of this hole.
    pub(crate) repeats: Option<Identity>,
    key: Option<Value>,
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
        let (count, each) = (block.body.attribute("count"), block.body.attribute("for_each"));
        let Some(attribute) = each.or(count) else {
            return vec![Instance { suffix: String::new(), scope: scope.clone(), repeats: None, key: None }];
        };
        let (value, span) = (self.attribute(attribute, scope), attribute.value.span);
        let entries = match each {
            Some(_) if matches!(&value.data, Data::List(list) if block.keyword != "dynamic" && list.sequence != Sequence::Set) => {
                value.items().map(|items| items.into_iter().map(|it| (it.clone(), it)).collect())
            }
            Some(_) => value.entries(),
            None => value.number().and_then(|it| it.as_integer().ok_or(Stop::Refused)).map(|count| {
                let indices = (0..count.clamp(0, MOST_INSTANCES as i128 + 1) as usize).map(Number::whole);
                indices.map(|index| Data::from(index).at(span)).map(|it| (it.clone(), it)).collect()
            }),
        };
        let entries = entries.and_then(|all: Vec<_>| {
            self.spend(8 * all.len())?;
            if all.len() > MOST_INSTANCES { Err(Stop::TooLarge) } else { Ok(all) }
        });
        let entries = entries.or_else(|stop| self.settle(Err(stop), "instances", &[&value], span).entries());
        entries.unwrap_or_default().into_iter().map(|entry| instance(block, entry, scope)).collect()
    }

    /// What a block that has no instance would be like if it had one.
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
        let mut blocks = body.blocks.iter().filter(|it| it.made_name() == name).peekable();
        let Some(span) = blocks.peek().map(|first| first.span) else { return written };
        // In JSON, blocks look like an argument.
        let mut items = written.map(|it| it.items().unwrap_or_else(|_| vec![it])).unwrap_or_default();
        let mut doubt = None;
        for block in blocks {
            let content = block.body.blocks.iter().find(|it| it.keyword == "content");
            let Some(content) = content.filter(|_| block.keyword == "dynamic") else {
                items.push(self.body(block, scope));
                continue;
            };
            for Instance { scope, repeats, key, .. } in self.instances(block, scope) {
                doubt = doubt.or(key.and_then(|it| it.hole().cloned()));
                items.push(Value { repeats, ..self.body(content, &scope) });
            }
        }
        Some(List::of(Sequence::Tuple, items, doubt.as_ref()).at(span))
    }

    /// The same, without counting it as used: it may still be a policy of its own.
    pub(crate) fn peek(&mut self, body: &Body, name: &str, scope: &Scope) -> Option<Value> {
        match body.attribute(name) {
            Some(attribute) => Some(self.value(&attribute.value, scope)),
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

    /// One value, or a list or map of them, as an expression sees the instances of `block`.
    fn gathered(
        &mut self,
        block: &Block,
        scope: &Scope,
        mut of: impl FnMut(&mut Self, &Instance) -> Value,
    ) -> Value {
        let (mut map, mut items, mut doubt) = (Map::default(), Vec::new(), None);
        for instance in self.instances(block, scope) {
            let value = Value { repeats: instance.repeats, ..of(self, &instance) };
            let Some(key) = instance.key else { return value };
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

    /// The arguments that the configuration sets. All else is a hole that depends on them.
    pub(super) fn resource(&mut self, block: &Block, scope: &Scope) -> Value {
        let (address, place) = (address_of(block), block.keyword_span);
        self.once(scope, place, &address, |it| {
            it.gathered(block, scope, |it, instance| {
                let set: Vec<(&str, Value)> = (block.body.attributes.iter())
                    .filter(|attribute| !META_ARGUMENTS.contains(&&*attribute.name))
                    .map(|attribute| (&*attribute.name, it.value(&attribute.value, &instance.scope)))
                    .filter(|(_, value)| !value.is_null())
                    .collect();
                let is_managed = block.keyword == "resource";
                let nested = (!is_managed)
                    .then(|| it.without_choosing(|it| it.body(block, &instance.scope).identity()));
                let computed = |suffix: &str, counts: &dyn Fn(&str) -> bool| {
                    let arguments =
                        set.iter().filter(|(name, _)| counts(name)).map(|(name, it)| (*name, it.identity()));
                    let name = format!("{address}{}", instance.suffix);
                    let parts = (scope.prefix(), &name, suffix, arguments.collect::<BTreeSet<_>>(), nested);
                    Data::from(Hole::new(
                        Identity::of(parts),
                        &(name.clone() + suffix),
                        Cause::Computed(name.into()),
                        place,
                    ))
                    .at(place)
                };
                let mut map = Map::open(computed("", &|name| !INCIDENTAL.contains(&name)));
                let names_it =
                    |name: &str| ["name", "bucket", "alias", "_id"].iter().any(|end| name.ends_with(end));
                let id = (is_managed && set.iter().any(|(name, _)| names_it(name)))
                    .then(|| ("id", computed(".id", &names_it)));
                for (name, value) in id.into_iter().chain(set.iter().cloned()) {
                    let _ = map.insert(Value::made(name, place), value);
                }
                map.finish().at(place)
            })
        })
    }

    /// The scope inside one instance of a `module` block, or why there is none.
    pub(crate) fn callee(&mut self, block: &Rc<Block>, instance: &Instance) -> Result<Scope, Cause> {
        let (caller, address) = (&instance.scope, address_of(block));
        let folder = caller.module().callee(block).ok_or_else(|| Cause::RemoteModule((*address).into()))?;
        if caller.callers().any(|it| it.module().folder == folder) {
            return Err(Cause::Circle(address.into()));
        }
        if caller.callers().count() > MOST_CALLS {
            return Err(Cause::TooDeep);
        }
        let source = block.body.constant("source").unwrap_or_default();
        let module = self.module(&folder).ok_or_else(|| Cause::Unreadable((*source).into()))?;
        self.spend(64 + module.body.blocks.len()).map_err(|_| Cause::TooLarge)?;
        Ok(Scope::of(Call {
            id: Identity::of((caller.call.id, block.span, caller.bound_identity())),
            identity: Identity::of((caller.call.identity, module.identity)),
            module,
            prefix: format!("{}{address}{}.", caller.prefix(), instance.suffix),
            root: caller.call.root.clone(),
            path: normal(&caller.call.path.join(source)),
            inputs: Inputs::Arguments(block.clone(), caller.clone()),
        }))
    }

    /// The outputs of a call. If only one is `wanted`, the others are left alone: they may depend on it.
    pub(super) fn outputs(
        &mut self,
        block: &Rc<Block>,
        wanted: Option<(&str, Span)>,
        scope: &Scope,
    ) -> Value {
        let (address, place) = (address_of(block), block.keyword_span);
        self.once(scope, wanted.map_or(place, |(_, span)| span), &address, |it| {
            it.gathered(block, scope, |it, instance| {
                let inside = match it.callee(block, instance) {
                    Ok(inside) => inside,
                    Err(cause) => {
                        let arguments = it.without_choosing(|it| it.body(block, &instance.scope));
                        let identity = Identity::of((scope.prefix(), &address, arguments.identity()));
                        return Data::from(Hole::new(identity, &address, cause, place)).at(place);
                    }
                };
                let (module, mut map) = (inside.module().clone(), Map::default());
                let only = wanted.and_then(|(name, _)| module.block(&format!("output.{name}")));
                let outputs = only.map_or(&module.body.blocks[..], std::slice::from_ref);
                for output in outputs.iter().filter(|it| it.keyword == "output") {
                    let Some(attribute) = output.body.attribute("value") else { continue };
                    let mut value = it
                        .once(&inside, attribute.name_span, &address, |it| it.attribute(attribute, &inside));
                    value.is_sensitive |= output.body.is_set("sensitive");
                    let _ = map.insert(Value::made(output.label(0), place), value);
                }
                map.finish().at(place)
            })
        })
    }
}

fn instance(block: &Block, (key, value): (Value, Value), scope: &Scope) -> Instance {
    let (repeats, place) = (value.repeats, block.keyword_span);
    let suffix = match (&key.data, key.text()) {
        _ if key.is_sensitive => "[*]".into(),
        (Data::Number(index), _) => format!("[{index}]"),
        (Data::Text(_), Ok(text)) => format!("[\"{}\"]", escape(&text.shown())),
        _ => "[*]".into(),
    };
    let scope = match block.body.attribute("for_each") {
        None => scope.with("count", record([("index", key.clone())], place)),
        Some(_) => {
            let name = match block.body.attribute("iterator").map(|it| &it.value.form) {
                _ if block.keyword != "dynamic" => "each".into(),
                Some(Form::Name(name)) => name.clone(),
                _ => block.body.constant("iterator").unwrap_or(block.label(0).into()),
            };
            scope.with(&name, record([("key", key.clone()), ("value", value)], place))
        }
    };
    Instance { suffix, scope, repeats, key: Some(key) }
}
