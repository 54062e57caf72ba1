//! Input variables: where each gets its value, and its type.

use std::rc::Rc;

use super::Evaluator;
use super::scope::{Call, Inputs, RootInputs, Scope};
use crate::diagnostic::Cause;
use crate::symbolic::{Hole, Identity};
use crate::terraform::module::Module;
use crate::terraform::syntax::{Block, Expression, Form, parse_expression};
use crate::terraform::value::{Data, Field, Type, Value};

impl Evaluator<'_> {
    /// The scope of `module` as a root.
    pub(crate) fn root(&mut self, module: Rc<Module>, mut inputs: RootInputs) -> Scope {
        let automatic = module.automatic.iter().map(|name| module.folder.join(name));
        for path in automatic.chain(inputs.var_files.clone()) {
            let (body, fault) = self.modules.values_file(&path);
            self.faults.extend(fault);
            inputs
                .from_files
                .extend(body.attributes.iter().map(|attribute| (attribute.name.clone(), attribute.clone())));
        }
        Scope::of(Call::root(Identity::of(&module.folder), module, inputs))
    }

    pub(crate) fn variable(&mut self, block: &Block, scope: &Scope) -> Value {
        let address = format!("var.{}", block.label(0));
        self.once(scope, block.keyword_span, &address, |evaluator| {
            evaluator.trace.evaluated.extend(block.body.names().into_values().chain([block.keyword_span]));
            let wanted =
                block.body.attribute("type").map_or(Type::Any, |of| evaluator.type_of(&of.value, scope));
            let (value, defaults) =
                evaluator.tracking_defaults(|evaluator| evaluator.input(block, &address, &wanted, scope));
            // The input decides whether these fallback values are used.
            if !wanted.optional_defaults().is_empty() || block.body.attribute("nullable").is_some() {
                evaluator.note_selectors(&defaults);
            }
            let converted = evaluator.spend(value.weight()).and_then(|()| wanted.convert(&value));
            let mut value = evaluator.settle(converted, "variable", &[&value], value.place);
            value.is_sensitive |= block.body.is_set("sensitive") || block.body.is_set("ephemeral");
            value
        })
    }

    fn input(&mut self, block: &Block, address: &str, wanted: &Type, scope: &Scope) -> Value {
        let name = block.label(0);
        let default = block.body.attribute("default").map(|default| self.attribute(default, &scope.sealed()));
        let given = match &scope.call.inputs {
            Inputs::Root(inputs) => match inputs.from_files.get(name) {
                Some(attribute) => Some(self.attribute(attribute, &scope.sealed())),
                None => inputs.unit_inputs.as_ref().and_then(|unit_inputs| member(unit_inputs, name)),
            },
            Inputs::Arguments(call, caller) => {
                call.body.attribute(name).map(|attribute| self.attribute(attribute, caller))
            }
        };
        if let Inputs::Root(inputs) = &scope.call.inputs {
            if let Some(setter) = inputs.set_elsewhere.get(name) {
                let identity = Identity::of((
                    address,
                    setter,
                    [&given, &default].map(|value| value.as_ref().map(Value::identity)),
                ));
                let hole =
                    Hole::new(identity, address, Cause::Unsupported(address.into()), block.keyword_span);
                return Data::from(hole).at(block.keyword_span);
            }
        }
        let takes_null = block.body.constant("nullable").is_none_or(|nullable| nullable == "true");
        if let Some(given) = given.filter(|given| takes_null || !given.is_null()) {
            return given;
        }
        match (&scope.call.inputs, &default) {
            (Inputs::Arguments(..), Some(default)) => return default.clone(),
            // In a root, an empty default means that the value is to be supplied.
            (Inputs::Root(inputs), Some(default))
                if !default.is_empty()
                    && !inputs.layered.contains(name)
                    && !inputs.overridden.contains_key(name) =>
            {
                self.defaults.add_read(&[name.into()].into());
                return default.clone();
            }
            _ => {}
        }
        // The default, and the defaults of optional attributes, are among the values that the variable may have.
        let overridden_name = match &scope.call.inputs {
            Inputs::Root(inputs) => inputs.overridden.get(name),
            Inputs::Arguments(..) => None,
        };
        let identity = match overridden_name {
            Some(name) => Identity::of(("overridden", name, wanted.optional_defaults())),
            None => {
                let default = default.map(|default| default.identity());
                Identity::of((scope.prefix(), address, default, wanted.optional_defaults()))
            }
        };
        let hole = Hole::new(identity, address, Cause::NoValue(address.into()), block.keyword_span);
        Data::from(Hole { is_bool: matches!(wanted, Type::Bool), ..hole }).at(block.keyword_span)
    }

    fn type_of(&mut self, expression: &Expression, scope: &Scope) -> Type {
        match &expression.form {
            Form::Name(name) => match &**name {
                "string" => Type::String,
                "number" => Type::Number,
                "bool" => Type::Bool,
                "list" => Type::List(Type::Any.into()),
                "map" => Type::Map(Type::Any.into()),
                _ => Type::Any,
            },
            Form::Literal(Value { data: Data::Text(text), .. }) => {
                parse_expression(text).map_or(Type::Any, |written| self.type_of(&written, scope))
            }
            Form::Call { name, arguments, .. } => {
                match (&**name, arguments.first().map(|first| (first, &first.form))) {
                    ("list", Some((item, _))) => Type::List(self.type_of(item, scope).into()),
                    ("set", Some((item, _))) => Type::Set(self.type_of(item, scope).into()),
                    ("map", Some((item, _))) => Type::Map(self.type_of(item, scope).into()),
                    ("optional", Some((inner, _))) => self.type_of(inner, scope),
                    ("tuple", Some((_, Form::Tuple(items)))) => {
                        Type::Tuple(items.iter().map(|item| self.type_of(item, scope)).collect())
                    }
                    ("object", Some((_, Form::Object(fields)))) => Type::Object(
                        fields.iter().filter_map(|(name, of)| self.field(name, of, scope)).collect(),
                    ),
                    _ => Type::Any,
                }
            }
            _ => Type::Any,
        }
    }

    fn field(&mut self, name: &Expression, of: &Expression, scope: &Scope) -> Option<(String, Field)> {
        let default = match &of.form {
            Form::Call { name, arguments, .. } if name == "optional" => Some(
                arguments
                    .get(1)
                    .map_or(Data::Null.at(of.span), |default| self.value(default, &scope.sealed())),
            ),
            _ => None,
        };
        Some((self.value(name, scope).string().ok()?, Field { of: self.type_of(of, scope), default }))
    }
}

/// The member `name` of a unit's inputs, which is a hole if the inputs may or may not have it.
fn member(inputs: &Value, name: &str) -> Option<Value> {
    match &inputs.data {
        Data::Map(map) if map.get(name).is_ok() => {
            map.get(name).ok().flatten().map(|value| value.clone().frozen())
        }
        Data::Map(map) if !map.members.contains_key(name) => Some(map.unknown_part(inputs).derived(name, "")),
        _ => Some(inputs.derived(name, "")),
    }
}
