//! One resource of a plan or a state, with its values converted to those of the evaluator.

use super::fields::values_at;
use crate::diagnostic::Cause;
use crate::hosts::account::{Declared, Role};
use crate::hosts::found::Found;
use crate::hosts::providers::{self, Argument, Sent, Watched};
use crate::json::Json;
use crate::lexer::Symbol;
use crate::model::{Declaration, Policy};
use crate::symbolic::{Hole, Identity};
use crate::terraform::{Data, List, Map, Sequence, Value};
use crate::text::{Address, Span};

#[derive(Clone, Copy)]
pub(super) struct StoredResource<'r, 'a> {
    pub(super) source: &'a str,
    pub(super) address: &'r str,
    pub(super) provider: &'r str,
    pub(super) resource_type: &'r str,
    pub(super) values: Json<'a>,
    /// This field and the next have the shape of the values, with `true` for each marked one. A raw state lists the
    /// paths of sensitive values instead.
    pub(super) unknown: Option<Json<'a>>,
    pub(super) marks: Option<Json<'a>>,
}

pub(super) fn text(value: Option<Json<'_>>) -> String {
    value.and_then(Json::string).unwrap_or_default().into_owned()
}

fn has_true(marks: Json<'_>) -> bool {
    marks.is_true() || marks.items().chain(marks.members().map(|(_, value)| value)).any(has_true)
}

impl StoredResource<'_, '_> {
    pub(super) fn declaration_of(address: &str, provider: &str) -> Declaration {
        Declaration { address: Address::parse(address), provider: provider.into(), ..Declaration::default() }
    }
    pub(super) fn is_sensitive(&self, name: &str) -> bool {
        let starts_there =
            |path: Json<'_>| text(path.items().next().and_then(|step| step.get("value"))) == name;
        self.marks.is_some_and(|marks| {
            marks.is_true() || marks.get(name).is_some_and(has_true) || marks.items().any(starts_there)
        })
    }

    pub(super) fn is_unknown(&self, name: &str) -> bool {
        self.unknown.is_some_and(|unknown| unknown.is_true() || unknown.get(name).is_some_and(Json::is_true))
    }

    pub(super) fn argument(&self, name: &str) -> Option<Value> {
        let unknown = self
            .unknown
            .and_then(|unknown| if unknown.is_true() { Some(unknown) } else { unknown.get(name) });
        self.value(self.values.get(name), unknown, &format!("{}.{name}", self.address))
    }

    fn value(&self, known: Option<Json<'_>>, unknown: Option<Json<'_>>, path: &str) -> Option<Value> {
        let place = known.or(unknown)?.span();
        let hole =
            || Data::from(Hole::new(Identity::of(path), path, Cause::Computed(path.into()), place)).at(place);
        let Some(unknown) = unknown.filter(|unknown| has_true(*unknown)) else {
            return Some(Value::from_json(self.source, known?, None).unwrap_or_else(|_| hole()));
        };
        let data = match known {
            Some(list) if list.is(Symbol::OpenBracket) && !unknown.is_true() => {
                let mut marks = unknown.items();
                let item = |(index, item)| self.value(Some(item), marks.next(), &format!("{path}[{index}]"));
                List::of(Sequence::Tuple, list.items().enumerate().filter_map(item).collect(), None)
            }
            Some(object) if object.is(Symbol::OpenBrace) && !unknown.is_true() => {
                let mut map = Map::default();
                for (name, value) in object.members().chain(unknown.members()) {
                    let member = self.value(object.get(&name), unknown.get(&name), &format!("{path}.{name}"));
                    if let Some(member) = member {
                        _ = map.insert(Value::made(&name, value.token.span), member);
                    }
                }
                map.finish()
            }
            _ => return Some(hole()),
        };
        Some(data.at(place))
    }

    /// Adds the policies of one argument.
    pub(super) fn add_policies(&self, argument: &Argument, found: &mut Found) {
        let values: Vec<(String, Value)> = if argument.path == argument.name() {
            self.argument(argument.path).map(|value| (argument.path.into(), value)).into_iter().collect()
        } else {
            let listed = values_at(self.values, argument.path).into_iter();
            listed
                .filter_map(|(path, json)| Some((path.clone(), self.value(Some(json), None, &path)?)))
                .collect()
        };
        // A plan leaves out what is unknown until apply, even where it does not say so.
        let unsaid =
            |name: &str| Hole::new(Identity::of(name), name, Cause::Computed(name.into()), Span::default());
        let mut others = |name: &str| {
            Some(self.argument(name).unwrap_or_else(|| Data::from(unsaid(name)).at(Span::default())))
        };
        for (path, value) in values {
            match argument.sent(&value, value.place, &mut others) {
                Sent::Nothing => {}
                Sent::OtherLanguage => found.foreign_policies += 1,
                Sent::Policy(mut policy) => {
                    let origin = format!("{}.{path}", self.address);
                    argument.declare(
                        &mut policy,
                        &Self::declaration_of(self.address, self.provider),
                        argument.target(&mut others),
                    );
                    found.push(Policy {
                        title: Some(if path == argument.path { self.address } else { &origin }.into()),
                        origin: Some(origin.into()),
                        is_sensitive: self.is_sensitive(argument.name()),
                        ..*policy
                    });
                }
            }
        }
    }

    /// `None` if the resource neither affects access nor gives a name to an ID.
    pub(super) fn declared(&self, role: Role, watched: &Watched) -> Option<Declared> {
        providers::split(self.resource_type)?;
        let row = providers::row(self.resource_type);
        let is_known =
            row.is_some() || self.resource_type.contains("_project") || role == Role::Data || watched.is_on();
        let mentions_an_agency =
            |json: Json<'_>| providers::gives_an_agency(json.source()) || json.source().contains("xrole");
        if !is_known && !mentions_an_agency(self.values) && !self.unknown.is_some_and(mentions_an_agency) {
            return None;
        }
        let mut declared = Declared::new(
            Self::declaration_of(self.address, self.provider),
            self.resource_type,
            role,
            self.values.token.span,
        );
        declared.is_planned = true;
        for (name, json) in self.values.members().chain(self.unknown.into_iter().flat_map(Json::members)) {
            let is_read =
                declared.role == Role::Data || !providers::holds_a_policy(self.resource_type, &name);
            if let Some(value) = self.argument(&name).filter(|_| is_read) {
                declared.places.entry(name.to_string()).or_insert(json.token.span);
                declared
                    .arguments
                    .insert(name.to_string(), Value { is_sensitive: self.is_sensitive(&name), ..value });
            }
        }
        Some(declared)
    }
}
