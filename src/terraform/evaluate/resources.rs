//! A resource or data source as a value, and the provider configuration that it uses.

use std::collections::BTreeMap;

use super::Evaluator;
use super::blocks::Instance;
use super::scope::{Inputs, Scope};
use crate::diagnostic::Cause;
use crate::symbolic::{Hole, Identity, Reference};
use crate::terraform::module::{INCIDENTAL_ARGUMENTS, META_ARGUMENTS, address_of, is_naming_argument};
use crate::terraform::syntax::{Block, Expression, Form, Traversal};
use crate::terraform::value::{Data, Map, Value};

impl Evaluator<'_> {
    /// The arguments that the configuration sets. Every other attribute is a hole that depends on them.
    pub(super) fn resource(&mut self, block: &Block, scope: &Scope) -> Value {
        self.once(scope, block.keyword_span, &address_of(block), |evaluator| {
            evaluator
                .gathered(block, scope, |evaluator, instance| evaluator.resource_instance(block, instance))
        })
    }

    fn resource_instance(&mut self, block: &Block, instance: &Instance) -> Value {
        let place = block.keyword_span;
        let mut arguments = BTreeMap::new();
        let mut identities = BTreeMap::new();
        for name in block.body.names().into_keys().filter(|name| !META_ARGUMENTS.contains(name)) {
            // The provider may add to nested blocks, so only their identity is used.
            let is_block = block.body.attribute(name).is_none();
            let value = if is_block {
                self.without_choosing(|evaluator| evaluator.peek(&block.body, name, &instance.scope))
            } else {
                self.peek(&block.body, name, &instance.scope)
            };
            let Some(value) = value.filter(|value| !value.is_null()) else { continue };
            identities.insert(name, value.identity());
            if !is_block {
                arguments.insert(name, value);
            }
        }

        let address = instance.scope.address().child(&address_of(block), instance.key.clone());
        let is_managed = block.keyword == "resource";
        let is_named = is_managed && identities.keys().any(|name| is_naming_argument(name));
        // A lookup is the same wherever it is written, and so is an IAM object of a given name.
        let is_found_by_arguments =
            !is_managed || (block.label(0).contains("_identity") && arguments.contains_key("name"));
        let owner = if is_found_by_arguments {
            block.label(0).to_owned()
        } else {
            self.renames.address(address.clone()).to_string()
        };
        let provider = self.provider_of(block, &instance.scope);
        if !is_managed {
            self.trace.lookups.insert((block.label(0).into(), provider.clone(), place));
        }
        let all_arguments: Vec<_> = identities
            .iter()
            .filter(|_| !is_managed)
            .map(|(name, identity)| (name.to_string(), *identity))
            .collect();
        let public = arguments.iter().filter(|(_, value)| !value.has_secret());
        let filters: Vec<_> = public
            .filter(|_| !is_managed)
            .filter_map(|(name, value)| Some((name.to_string(), value.string().ok()?)))
            .collect();
        let computed = |attribute: Option<&str>, counts: &dyn Fn(&str) -> bool| {
            let inputs: Vec<_> = identities.iter().filter(|(name, _)| counts(name)).collect();
            let name = format!("{}{}", address.block(), instance.key);
            let expression = attribute.map_or(name.clone(), |attribute| format!("{name}.{attribute}"));
            let identity = Identity::of((&owner, &provider, attribute, inputs));
            let reference = Reference {
                address: address.clone(),
                filters: filters.clone(),
                arguments: all_arguments.clone(),
                provider: Some(provider.clone()),
                path: attribute.into_iter().map(Into::into).collect(),
            };
            let hole = Hole::new(identity, &expression, Cause::Computed(name.into()), place);
            Data::from(Hole { reference: Some(reference.into()), ..hole }).at(place)
        };

        let mut map = Map::open(computed(None, &|name| !INCIDENTAL_ARGUMENTS.contains(&name)));
        let is_bucket = ["_obs_bucket", "_s3_bucket"].iter().any(|end| block.label(0).ends_with(end));
        let id = match arguments.get("bucket") {
            Some(name) if is_bucket => Some(name.clone()),
            _ => is_named.then(|| computed(Some("id"), &is_naming_argument)),
        };
        for (name, value) in id.map(|id| ("id", id)).into_iter().chain(arguments) {
            // The key is a string, so this cannot fail.
            let _ = map.insert(Value::made(name, place), value);
        }
        map.finish().at(place)
    }

    /// The provider configuration that `block` uses, such as `huaweicloud` or `huaweicloud.prod`.
    pub(crate) fn provider_of(&mut self, block: &Block, scope: &Scope) -> String {
        let mut name = match block.body.attribute("provider") {
            Some(attribute) => {
                self.trace.evaluated.insert(attribute.name_span);
                self.provider_name(&attribute.value)
            }
            None => block.label(0).split('_').next().unwrap_or_default().into(),
        };
        for scope in scope.callers() {
            let Inputs::Arguments(call, _) = &scope.call.inputs else { break };
            if scope.module().configures_provider(&name) {
                return format!("{}{name}", scope.prefix());
            }
            if let Some(Form::Object(passed)) =
                call.body.attribute("providers").map(|attribute| &attribute.value.form)
            {
                if let Some((_, outer)) = passed.iter().find(|(inner, _)| self.provider_name(inner) == name) {
                    name = self.provider_name(outer);
                }
            }
        }
        self.renames.provider(name)
    }

    fn provider_name(&self, expression: &Expression) -> String {
        match &expression.form {
            Form::Literal(value) => value.string().unwrap_or_default(),
            Form::Steps(start, steps) if matches!(steps[..], [(Traversal::Attribute(_), _)]) => {
                format!("{}.{}", self.provider_name(start), steps[0].0.constant().unwrap_or_default())
            }
            _ => self.written(expression.span).split_whitespace().collect(),
        }
    }
}
