//! The actions and condition keys of the services whose schemas the user has loaded.

mod schema;

use std::collections::{BTreeMap, BTreeSet};

pub use schema::SchemaError;

use crate::text::Lang;
use crate::vocabulary::KeyFacts;

/// The actions and condition keys of services, from responses of Huawei's `GetAuthorizationSchemaV5`. No schema is
/// built in.
///
/// ```
/// use hwpolicy::{Catalog, Options};
///
/// let mut catalog = Catalog::new();
/// catalog.add_schema(r#"{"actions": [{"name": "demo:widgets:list"}]}"#)?;
/// let source = r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["demo:widget:list"]}]}"#;
/// let parsed = hwpolicy::check(source, &Options::new().catalog(catalog));
/// assert_eq!(parsed.diagnostics()[0].help(), "write `demo:widgets:list`");
/// # Ok::<(), hwpolicy::SchemaError>(())
/// ```
// Every map is keyed in lower case, and ordered so that suggestions are the same in every run.
#[derive(Clone, Debug, Default)]
pub struct Catalog {
    services: BTreeSet<String>,
    /// Includes aliases.
    actions: BTreeMap<String, ActionEntry>,
    keys: BTreeMap<String, (String, KeyFacts)>,
    /// The descriptions of actions and keys, in English and in Chinese.
    descriptions: BTreeMap<String, [String; 2]>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ActionEntry {
    pub(crate) name: String,
    /// Empty for an action that works only with `*`.
    pub(crate) resource_types: Vec<ResourceType>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ResourceType {
    pub(crate) service: String,
    pub(crate) name: String,
}

impl Catalog {
    /// Makes a catalog with no services.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn has_service(&self, service: &str) -> bool {
        self.services.contains(&service.to_ascii_lowercase())
    }

    pub(crate) fn action(&self, name: &str) -> Option<&ActionEntry> {
        self.actions.get(&name.to_ascii_lowercase())
    }

    pub(crate) fn actions(&self) -> impl Iterator<Item = &ActionEntry> {
        self.actions.values()
    }

    /// Falls back to the other language if the schema has only that one.
    pub(crate) fn description(&self, name: &str, lang: Lang) -> Option<&str> {
        let [english, chinese] = self.descriptions.get(&name.to_ascii_lowercase())?;
        lang.pick([english, chinese], [chinese, english])
            .into_iter()
            .map(String::as_str)
            .find(|text| !text.is_empty())
    }

    pub(crate) fn actions_of(&self, service: &str) -> impl Iterator<Item = &ActionEntry> {
        let service = service.to_ascii_lowercase();
        // `;` is the character after `:`.
        self.actions.range(format!("{service}:")..format!("{service};")).map(|(_, entry)| entry)
    }

    pub(crate) fn key(&self, name: &str) -> Option<KeyFacts> {
        self.keys.get(&name.to_ascii_lowercase()).map(|(_, facts)| *facts)
    }

    pub(crate) fn key_names(&self) -> impl Iterator<Item = &str> {
        self.keys.values().map(|(name, _)| name.as_str())
    }
}
