//! The `configuration` of a plan, which says which arguments are set and what an unknown ID refers to.

use std::collections::{BTreeSet, HashMap};

use super::resources::text;
use crate::hosts::account::Declared;
use crate::json::Json;
use crate::symbolic::{Hole, Reference};
use crate::terraform::{Data, List, Sequence, Value};
use crate::text::{Address, InstanceKey};

/// Keyed by address, without instance keys.
#[derive(Default)]
pub(super) struct Configuration<'a> {
    resources: HashMap<Address, Json<'a>>,
    calls: HashMap<Address, Json<'a>>,
}

impl<'a> Configuration<'a> {
    pub(super) fn of(configuration: Option<Json<'a>>) -> Self {
        let mut all = Self::default();
        let mut modules: Vec<_> = configuration
            .and_then(|configuration| configuration.get("root_module"))
            .map(|root| (Address::default(), root))
            .into_iter()
            .collect();
        while let Some((address, module)) = modules.pop() {
            let [resources, calls] = module.fields(["resources", "module_calls"]);
            for resource in resources.into_iter().flat_map(Json::items) {
                all.resources.insert(address.join(&Address::parse(&text(resource.get("address")))), resource);
            }
            for (name, call) in calls.into_iter().flat_map(Json::members) {
                let inner = address.child(&format!("module.{name}"), InstanceKey::None);
                all.calls.insert(inner.clone(), call);
                modules.extend(call.get("module").map(|module| (inner, module)));
            }
        }
        all
    }

    /// Whether the configuration is known not to set the argument.
    pub(super) fn leaves_out(&self, address: &Address, argument: &str) -> bool {
        let expressions =
            self.resources.get(&address.without_keys()).and_then(|resource| resource.get("expressions"));
        expressions.is_some_and(|expressions| expressions.get(argument).is_none())
    }

    /// The resource's provisioners, if one of them runs where Terraform does.
    pub(super) fn local_programs(&self, address: &Address) -> Option<Json<'a>> {
        let provisioners = self.resources.get(&address.without_keys())?.get("provisioners")?;
        provisioners
            .items()
            .any(|provisioner| text(provisioner.get("type")) == "local-exec")
            .then_some(provisioners)
    }

    /// The alias of the provider configuration, or nothing for the default one.
    pub(super) fn provider_of(&self, address: &Address) -> String {
        let key = text(
            self.resources
                .get(&address.without_keys())
                .and_then(|resource| resource.get("provider_config_key")),
        );
        key.rsplit(':').next().and_then(|name| name.split_once('.')).map_or("", |(_, alias)| alias).into()
    }

    /// Makes each unknown ID of `declared` refer to its object, where the configuration leaves only one choice.
    /// `instances` has the instances of each block.
    pub(super) fn resolve_references(
        &self,
        declared: &mut Declared,
        instances: &HashMap<Address, Vec<Address>>,
    ) {
        let own = &declared.declaration.address;
        let Some(expressions) =
            self.resources.get(&own.without_keys()).and_then(|resource| resource.get("expressions"))
        else {
            return;
        };
        for (name, value) in declared.arguments.iter_mut().filter(|(_, value)| value.hole().is_some()) {
            let mut objects = BTreeSet::new();
            if expressions
                .get(name)
                .and_then(|expression| {
                    self.add_objects(expression, &own.parent(), instances, &mut objects, 0)
                })
                .is_none()
            {
                continue;
            }
            let is_list = ["users", "groups", "user_id_list", "policy_ids"].contains(&&**name);
            let objects: Vec<Address> = objects.into_iter().collect();
            match (&value.data, &objects[..]) {
                (Data::Hole(_), [only]) if !is_list => *value = referring(value, only),
                // A list's references lose their positions, but a list of distinct IDs has one for each object.
                (Data::List(list), _) if list.items.len() == objects.len() => {
                    let unknown =
                        value.items().unwrap_or_default().into_iter().find(|item| item.hole().is_some());
                    let items = unknown
                        .iter()
                        .flat_map(|item| objects.iter().map(|object| referring(item, object)))
                        .collect();
                    if list.items.iter().filter(|item| item.hole().is_none()).count() < objects.len() {
                        *value = List::of(Sequence::Tuple, items, None).at(value.place);
                    }
                }
                _ => {}
            }
        }
    }

    /// Adds the objects whose IDs `expression` names. `None` if it also depends on anything else.
    fn add_objects(
        &self,
        expression: Json<'_>,
        module: &Address,
        instances: &HashMap<Address, Vec<Address>>,
        objects: &mut BTreeSet<Address>,
        depth: usize,
    ) -> Option<()> {
        const DEEPEST: usize = 32;
        let references: Vec<String> = expression
            .get("references")
            .filter(|_| depth < DEEPEST)?
            .items()
            .map(|item| text(Some(item)))
            .collect();
        // Each reference is followed by its own prefixes.
        let is_prefix = |index: usize| {
            index > 0
                && references[index - 1]
                    .strip_prefix(&references[index])
                    .is_some_and(|rest| rest.starts_with(['.', '[']))
        };
        for reference in
            (0..references.len()).filter(|&index| !is_prefix(index)).map(|index| &references[index])
        {
            if let Some(variable) = reference.strip_prefix("var.") {
                let argument = self.calls.get(&module.without_keys())?.get("expressions")?.get(variable)?;
                self.add_objects(argument, &module.parent(), instances, objects, depth + 1)?;
            } else if reference.starts_with("module.") {
                let (call, output) = reference.rsplit_once('.')?;
                let callee = module.join(&Address::parse(call));
                let value = self
                    .calls
                    .get(&callee.without_keys())?
                    .get("module")?
                    .get("outputs")?
                    .get(output)?
                    .get("expression")?;
                self.add_objects(value, &callee, instances, objects, depth + 1)?;
            } else {
                let object = module.join(&Address::parse(
                    reference.strip_suffix(".id").or(reference.strip_suffix(".root_id"))?,
                ));
                instances.get(&object.without_keys()).filter(|all| all.contains(&object))?;
                objects.insert(object);
            }
        }
        Some(())
    }
}

/// What a plan says about its account: the providers' settings, and the account IDs of the objects that exist.
pub(in crate::hosts) fn account_of(plan: Json<'_>) -> String {
    const SETTINGS: [&str; 7] =
        ["domain_name", "domain_id", "profile", "cloud", "tenant_name", "agency_domain_name", "assume_role"];
    let [configuration, variables, changes] = plan.fields(["configuration", "variables", "resource_changes"]);
    let mut parts = BTreeSet::new();
    let providers = configuration.and_then(|configuration| configuration.get("provider_config"));
    for (_, provider) in providers.into_iter().flat_map(Json::members) {
        let mut pending: Vec<_> = provider.get("expressions").into_iter().flat_map(Json::members).collect();
        while let Some((name, expression)) = pending.pop() {
            if !SETTINGS.contains(&&*name) {
                continue;
            }
            pending.extend(expression.items().flat_map(Json::members));
            let variable = |reference: Json<'_>| {
                let name = reference.string()?;
                Some(text(variables?.get(name.strip_prefix("var.")?)?.get("value")))
            };
            let references =
                expression.get("references").into_iter().flat_map(Json::items).filter_map(variable);
            let values =
                expression.get("constant_value").map(|value| text(Some(value))).into_iter().chain(references);
            let alias = provider.get("alias").map(|alias| text(Some(alias)) + ".").unwrap_or_default();
            parts.extend(values.map(|value| format!("{alias}{name} = {value}")));
        }
    }
    let existing =
        changes.into_iter().flat_map(Json::items).filter_map(|entry| entry.get("change")?.get("before"));
    for urn in existing.filter_map(|values| values.get("urn")?.string()) {
        parts.extend(urn.split(':').nth(2).filter(|id| id.len() == 32).map(|id| format!("id = {id}")));
    }
    parts.into_iter().chain(["in a plan".into()]).collect::<Vec<_>>().join(", ")
}

fn referring(value: &Value, object: &Address) -> Value {
    let Some(hole) = value.hole() else { return value.clone() };
    let reference = Reference { address: object.clone(), path: vec!["id".into()], ..Reference::default() };
    Data::from(Hole { reference: Some(reference.into()), ..Hole::clone(hole) }).at(value.place)
}
