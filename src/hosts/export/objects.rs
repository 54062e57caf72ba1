//! Collects the objects of an export as the resources that would declare them, so that one builder serves both.

use std::collections::HashMap;
use std::sync::Arc;

use super::folder::Responses;
use crate::hosts::account::{Declared, Role};
use crate::hosts::providers::{self, Sent};
use crate::json::Json;
use crate::model::{Declaration, Policy, SystemPolicies};
use crate::symbolic::Text;
use crate::terraform::{Data, List, Map, Sequence, Value};
use crate::text::{Address, InstanceKey, Span};

pub(super) struct Objects<'t> {
    pub(super) responses: Responses<'t>,
    pub(super) root: Arc<str>,
    pub(super) account_id: String,
    pub(super) declared: Vec<Declared>,
    pub(super) policies: Vec<Policy>,
    pub(super) system: SystemPolicies,
    /// The name of each user, group and agency, by its ID.
    pub(super) names: HashMap<String, String>,
}

pub(super) fn list(items: Vec<Value>, place: Span) -> Value {
    List::of(Sequence::Tuple, items, None).at(place)
}

pub(super) fn record<const N: usize>(members: [(&str, Value); N], place: Span) -> Value {
    let mut map = Map::default();
    for (name, value) in members {
        _ = map.insert(Value::made(name, place), value);
    }
    map.finish().at(place)
}

/// A string of `row`, or the empty string.
pub(super) fn field(row: Json<'_>, key: &str) -> Value {
    Value::made(&super::folder::string(row, key), row.token.span)
}

impl Objects<'_> {
    fn declaration(&self, (block, name): (&str, &str)) -> Declaration {
        let address = Address::default().child(block, InstanceKey::Name(name.into()));
        Declaration { root: self.root.clone(), address, ..Declaration::default() }
    }

    /// Declares a resource of the provider's type `of_type`, which results call `block["name"]`.
    pub(super) fn declare<'a>(
        &mut self,
        of_type: &str,
        called: (&str, &str),
        place: Span,
        arguments: impl IntoIterator<Item = (&'a str, Value)>,
    ) {
        let role = if of_type.is_empty() { Role::Provider } else { Role::Managed };
        let mut declared =
            Declared::new(self.declaration(called), &format!("huaweicloud_{of_type}"), role, place);
        declared.arguments.extend(arguments.into_iter().map(|(name, value)| (name.to_owned(), value)));
        self.declared.push(declared);
    }

    /// Adds the policy of the resource that is `called` so. `others` gives that resource's other arguments.
    pub(super) fn add_policy(
        &mut self,
        of_type: &str,
        called: (&str, &str),
        text: Json<'_>,
        others: &[(&str, Value)],
    ) -> Option<&mut Policy> {
        let source = self.responses.text;
        let value = match text.string() {
            Some(_) => Data::from(Text::of_json_string(source, text.token)).at(text.span()),
            None => Data::from(Text::verbatim(source, text.span())).at(text.span()),
        };
        let argument = *providers::arguments(&format!("huaweicloud_{of_type}")).first()?;
        let mut other =
            |name: &str| others.iter().find(|(own, _)| *own == name).map(|(_, value)| value.clone());
        let Sent::Policy(mut policy) = argument.sent(&value, value.place, &mut other) else { return None };
        let declaration = self.declaration(called);
        argument.declare(&mut policy, &declaration, argument.target(&mut other));
        policy.name = declaration.to_string();
        policy.title = Some(declaration.address.to_string().into());
        self.policies.push(*policy);
        self.policies.last_mut()
    }
}
