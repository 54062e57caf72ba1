//! Input variables: where each gets its value, and its type.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Evaluator;
use super::scope::{Call, Inputs, Scope};
use crate::diagnostic::Cause;
use crate::sources::File;
use crate::symbolic::{Hole, Identity};
use crate::terraform::module::{Module, Syntax};
use crate::terraform::syntax::{Block, Body, Expression, Fault, Form, parse_expression};
use crate::terraform::value::{Data, Field, Type, Value};

impl Evaluator<'_> {
    /// `module` as a root, with its own files of variables and then `value_files`.
    pub(crate) fn root(&mut self, module: Rc<Module>, value_files: &[PathBuf]) -> Scope {
        let (mut given, mut identity) = (HashMap::new(), module.identity);
        for path in module.automatic.iter().map(|name| module.folder.join(name)).chain(value_files.to_vec()) {
            let Some(&File { span, .. }) = self.sources.load(&path, self.files) else { continue };
            identity = Identity::of((identity, self.written(span)));
            given.extend(self.values_file(&path).attributes.into_iter().map(|it| (it.name.clone(), it)));
        }
        Scope::of(Call {
            id: Identity::of((&module.folder, &module.files)),
            root: module.folder.clone(),
            module,
            prefix: String::new(),
            path: PathBuf::new(),
            inputs: Inputs::Given(given),
            identity,
        })
    }

    pub(crate) fn values_file(&mut self, path: &Path) -> Body {
        let Some(&File { span, fault, .. }) = self.sources.load(path, self.files) else {
            return Body::default();
        };
        let (body, broken) = Syntax::of_values_file(path).parse(&self.sources.traced(span));
        self.faults.extend(fault.map(|offset| Fault { offset, is_too_deep: false }).or(broken));
        body
    }

    pub(crate) fn variable(&mut self, block: &Block, scope: &Scope) -> Value {
        let address = format!("var.{}", block.label(0));
        self.once(scope, block.keyword_span, &address, |it| {
            let wanted = block.body.attribute("type").map_or(Type::Any, |of| it.type_of(&of.value, scope));
            let value = it.input(block, &address, scope);
            let converted = it.spend(value.weight()).and_then(|()| wanted.convert(&value));
            let mut value = it.settle(converted, "variable", &[&value], value.place);
            value.is_sensitive |= block.body.is_set("sensitive") || block.body.is_set("ephemeral");
            value
        })
    }

    fn input(&mut self, block: &Block, address: &str, scope: &Scope) -> Value {
        let (name, default) = (block.label(0), block.body.attribute("default"));
        self.used.extend(default.map(|it| it.name_span));
        let given = match &scope.call.inputs {
            Inputs::Given(given) => given.get(name).map(|it| self.attribute(it, &scope.sealed())),
            Inputs::Arguments(call, caller) => call.body.attribute(name).map(|it| self.attribute(it, caller)),
        };
        let takes_null = block.body.constant("nullable").is_none_or(|it| it == "true");
        let is_root = matches!(scope.call.inputs, Inputs::Given(_));
        let value = given.filter(|it| takes_null || !it.is_null()).or_else(|| {
            // In a root, an empty default means "to be supplied".
            Some(self.attribute(default?, &scope.sealed())).filter(|it| !(is_root && it.is_empty()))
        });
        value.unwrap_or_else(|| {
            let identity = Identity::of((scope.prefix(), address));
            Data::from(Hole::new(identity, address, Cause::NoValue(address.into()), block.keyword_span))
                .at(block.keyword_span)
        })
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
            Form::Call { name, arguments, .. } => match (&**name, arguments.first().map(|it| (it, &it.form)))
            {
                ("list", Some((item, _))) => Type::List(self.type_of(item, scope).into()),
                ("set", Some((item, _))) => Type::Set(self.type_of(item, scope).into()),
                ("map", Some((item, _))) => Type::Map(self.type_of(item, scope).into()),
                ("optional", Some((inner, _))) => self.type_of(inner, scope),
                ("tuple", Some((_, Form::Tuple(items)))) => {
                    Type::Tuple(items.iter().map(|it| self.type_of(it, scope)).collect())
                }
                ("object", Some((_, Form::Object(fields)))) => {
                    Type::Object(fields.iter().filter_map(|(name, of)| self.field(name, of, scope)).collect())
                }
                _ => Type::Any,
            },
            _ => Type::Any,
        }
    }

    fn field(&mut self, name: &Expression, of: &Expression, scope: &Scope) -> Option<(String, Field)> {
        let default = match &of.form {
            Form::Call { name, arguments, .. } if name == "optional" => {
                Some(arguments.get(1).map_or(Data::Null.at(of.span), |it| self.value(it, &scope.sealed())))
            }
            _ => None,
        };
        Some((self.value(name, scope).string().ok()?, Field { of: self.type_of(of, scope), default }))
    }
}
