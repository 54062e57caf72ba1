//! Reads a `GetAuthorizationSchemaV5` response. Unknown fields and values are ignored, and a missing or null list is
//! empty.

use std::borrow::Cow;
use std::fmt;

use super::{Catalog, ResourceType};
use crate::diagnostic::SchemaFault;
use crate::json::{Json, first_misfit};
use crate::lexer::{Lexer, Symbol};
use crate::messages::table;
use crate::text::{Lang, LineIndex, MAX_INPUT_BYTES, Position};
use crate::vocabulary::{KeyFacts, ValueType};

/// The error for a text that is not an authorization schema. It displays as `line:column: reason`.
#[derive(Clone, Debug)]
pub struct SchemaError {
    position: Position,
    reason: SchemaFault,
}

impl SchemaError {
    /// Returns the position of the mistake.
    pub fn position(&self) -> Position {
        self.position
    }

    /// Returns the `Display` text in the language `lang`.
    pub fn in_lang(&self, lang: Lang) -> String {
        format!("{}: {}", self.position, (table(lang).schema_fault)(self.reason))
    }
}

impl fmt::Display for SchemaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_lang(Lang::English))
    }
}

impl std::error::Error for SchemaError {}

/// An offset and a reason.
type FaultAtOffset = (usize, SchemaFault);

impl Catalog {
    /// Adds the service that `json` describes. On an error the catalog stays as it was.
    pub fn add_schema(&mut self, json: &str) -> Result<(), SchemaError> {
        let added = read(json).map_err(|(offset, reason)| SchemaError {
            position: LineIndex::new(&json[..offset]).position(offset),
            reason,
        })?;
        self.services.extend(added.services);
        self.descriptions.extend(added.descriptions);
        for entry in added.actions.into_values() {
            self.add_action(&entry.name, &entry.resource_types);
        }
        for (name, facts) in added.keys.into_values() {
            self.add_key(&name, facts);
        }
        Ok(())
    }

    /// One alias can belong to several actions, and then has the resource types of all.
    fn add_action(&mut self, name: &str, resource_types: &[ResourceType]) {
        let entry = self.actions.entry(name.to_ascii_lowercase()).or_default();
        entry.name = name.into();
        entry.resource_types.extend_from_slice(resource_types);
        entry.resource_types.dedup();
    }

    fn describe(&mut self, name: &str, described: Json<'_>) {
        let Some(description) = described.get("description") else { return };
        let texts = description
            .fields(["en_US", "zh_CN"])
            .map(|text| text.and_then(Json::string).unwrap_or_default().into());
        self.descriptions.insert(name.split('/').next().unwrap_or(name).to_ascii_lowercase(), texts);
    }

    /// A key that is only mentioned never replaces one that is described.
    fn add_key(&mut self, template: &str, facts: KeyFacts) {
        let name = template.split('/').next().unwrap_or_default();
        let facts = KeyFacts { tagged: facts.tagged || name.len() < template.len(), ..facts };
        let entry = self.keys.entry(name.to_ascii_lowercase()).or_insert_with(|| (name.into(), facts));
        if entry.1.value_type.is_none() {
            entry.1 = KeyFacts { multi_valued: entry.1.multi_valued || facts.multi_valued, ..facts };
        }
    }
}

const MENTIONED: KeyFacts =
    KeyFacts { value_type: None, type_is_inferred: false, multi_valued: false, tagged: false };

fn read(json: &str) -> Result<Catalog, FaultAtOffset> {
    if json.len() > MAX_INPUT_BYTES {
        return Err((0, SchemaFault::TooLarge));
    }
    if let Some(token) = first_misfit(Lexer::new(json)) {
        return Err((token.span.start(), SchemaFault::NotJson));
    }
    let root = Json::root(json);
    let [actions, conditions, resources, operations] =
        root.fields(["actions", "conditions", "resources", "operations"]);
    let has_only_a_version =
        root.is(Symbol::OpenBrace) && root.members().map(|(name, _)| name).eq(["version"]);
    if actions.or(conditions).or(resources).or(operations).is_none() && !has_only_a_version {
        return Err((root.token.span.start(), SchemaFault::OtherJson));
    }
    let mut catalog = Catalog::new();
    for action in list(actions)? {
        read_action(&mut catalog, action)?;
    }
    for condition in list(conditions)? {
        let [key, value_type, multi_valued] = condition.fields(["key", "value_type", "multi_valued"]);
        let value_type = match value_type.and_then(Json::string).as_deref() {
            Some("string") => Some(ValueType::String),
            Some("numeric") => Some(ValueType::Number),
            Some("date") => Some(ValueType::Date),
            Some("boolean") => Some(ValueType::Boolean),
            Some("ip_address") => Some(ValueType::IpAddress),
            _ => None,
        };
        let facts =
            KeyFacts { value_type, multi_valued: multi_valued.is_some_and(Json::is_true), ..MENTIONED };
        let key = required(key, condition, SchemaFault::NoKeyName)?;
        catalog.add_key(&key, facts);
        catalog.describe(&key, condition);
    }
    Ok(catalog)
}

fn read_action(catalog: &mut Catalog, action: Json<'_>) -> Result<(), FaultAtOffset> {
    let [name, aliases, resources, keys] = action.fields(["name", "aliases", "resources", "condition_keys"]);
    let name = required(name, action, SchemaFault::NoActionName)?;
    let mut keys: Vec<_> = list(keys)?.collect();
    let mut resource_types = Vec::new();
    for resource in list(resources)? {
        let [template, its_keys] = resource.fields(["urn_template", "condition_keys"]);
        let template = required(template, resource, SchemaFault::NoTemplate)?;
        let part = |index| template.split(':').nth(index).unwrap_or("*").into();
        resource_types.push(ResourceType { service: part(0), name: part(3) });
        keys.extend(list(its_keys)?);
    }
    for key in keys.into_iter().filter_map(Json::string) {
        catalog.add_key(&key, MENTIONED);
    }
    // The response does not name its service. An alias may belong to another service, so only the action's own name
    // is used.
    catalog.services.extend(name.split_once(':').map(|(service, _)| service.to_ascii_lowercase()));
    for name in list(aliases)?.filter_map(Json::string).chain([name]) {
        catalog.add_action(&name, &resource_types);
        catalog.describe(&name, action);
    }
    Ok(())
}

fn list(value: Option<Json<'_>>) -> Result<impl Iterator<Item = Json<'_>>, FaultAtOffset> {
    match value {
        Some(value) if !value.is(Symbol::OpenBracket) && !value.is(Symbol::Null) => {
            Err((value.token.span.start(), SchemaFault::NotAList))
        }
        _ => Ok(value.into_iter().flat_map(Json::items)),
    }
}

fn required<'a>(
    value: Option<Json<'a>>,
    owner: Json<'a>,
    reason: SchemaFault,
) -> Result<Cow<'a, str>, FaultAtOffset> {
    value.and_then(Json::string).ok_or((owner.token.span.start(), reason))
}
