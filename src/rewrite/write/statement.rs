//! One statement, built from typed parts.

use std::marker::PhantomData;

use super::WriteError;
use super::template::{Template, Usage, json_string, pattern};
use crate::ast::Scope;
use crate::vocabulary::classic::AGENCY_PREFIX;
use crate::vocabulary::{Effect, Element, Language, Operator, PrincipalType};

/// The language of Version 5.0 policies, as the parameter of a builder.
#[derive(Clone, Copy, Debug)]
pub enum Version5 {}

/// The language of Version 1.1 policies, as the parameter of a builder.
#[derive(Clone, Copy, Debug)]
pub enum Classic {}

/// The language of OBS bucket policies, as the parameter of a builder.
#[derive(Clone, Copy, Debug)]
pub enum Bucket {}

/// A language whose statements have a `Sid`, principals and the `Not` elements. Version 1.1 has none of them.
pub trait FullSyntax {}

impl FullSyntax for Version5 {}
impl FullSyntax for Bucket {}

/// A statement in the language `L`, for a [`PolicyBuilder`](super::PolicyBuilder) or an
/// [`Editor`](super::Editor).
#[derive(Clone, Debug)]
#[must_use]
pub struct StatementBuilder<L> {
    sid: Option<String>,
    effect: Effect,
    actions: Scope<Vec<Template>>,
    resources: Option<Scope<Vec<Template>>>,
    /// Whether the resources are the agencies of Version 1.1, which are written inside an object.
    has_agencies: bool,
    principals: Option<Scope<PrincipalsToWrite>>,
    /// The keys under each operator, with their values.
    clauses: Vec<(Operator, Groups<String>)>,
    language: PhantomData<L>,
}

/// Lists of templates, each under its key.
type Groups<K> = Vec<(K, Vec<Template>)>;

#[derive(Clone, Debug)]
enum PrincipalsToWrite {
    Everyone,
    Named(Groups<PrincipalType>),
}

impl<L> StatementBuilder<L> {
    /// Starts a statement that allows `actions`. Without a call to [`on`](Self::on), it covers every resource.
    pub fn allow(actions: impl IntoIterator<Item = Template>) -> Self {
        Self::new(Effect::Allow, Scope::Only(Vec::from_iter(actions)))
    }

    /// Starts a statement that denies `actions`. Without a call to [`on`](Self::on), it covers every resource.
    pub fn deny(actions: impl IntoIterator<Item = Template>) -> Self {
        Self::new(Effect::Deny, Scope::Only(Vec::from_iter(actions)))
    }

    fn new(effect: Effect, actions: Scope<Vec<Template>>) -> Self {
        Self {
            sid: None,
            effect,
            actions,
            resources: None,
            has_agencies: false,
            principals: None,
            clauses: Vec::new(),
            language: PhantomData,
        }
    }

    /// Sets the statement's `Resource`. An empty list is an error, and never stands for every resource.
    pub fn on(self, resources: impl IntoIterator<Item = Template>) -> Self {
        Self { resources: Some(Scope::Only(Vec::from_iter(resources))), has_agencies: false, ..self }
    }

    /// Adds a test of the condition key `key`. The statement applies only if all of its tests hold.
    ///
    /// The operator is written under the name that it has in the policy's language.
    pub fn when(
        mut self,
        operator: impl Into<Operator>,
        key: &str,
        values: impl IntoIterator<Item = Template>,
    ) -> Self {
        group_of(&mut self.clauses, operator.into()).push((key.into(), Vec::from_iter(values)));
        self
    }

    /// The statement as JSON without white space.
    pub(super) fn to_json(&self, language: Language) -> Result<String, WriteError> {
        let mut members =
            Vec::from_iter(self.sid.iter().map(|sid| member(Element::Sid.name(), &json_string(sid))));
        members.push(member(Element::Effect.name(), &json_string(self.effect.name())));
        if let Some(scope) = &self.principals {
            members.push(scoped(Element::Principal, scope, |principals| principals.to_json(language))?);
        }
        members
            .push(scoped(Element::Action, &self.actions, |actions| array(actions, Usage::Action, language))?);
        if let Some(scope) = &self.resources {
            members.push(scoped(Element::Resource, scope, |resources| {
                let list = array(resources, Usage::Resource, language)?;
                Ok(if self.has_agencies { object(&[member(Element::Uri.name(), &list)]) } else { list })
            })?);
        }
        if !self.clauses.is_empty() {
            members.push(member(Element::Condition.name(), &self.condition_json(language)?));
        }
        Ok(object(&members))
    }

    fn condition_json(&self, language: Language) -> Result<String, WriteError> {
        let mut clauses = Vec::new();
        for (operator, tests) in &self.clauses {
            let base = operator.base();
            base.name_in(language).ok_or(WriteError::UnsupportedOperator(base))?;
            let mut members = Vec::new();
            for (key, values) in tests {
                members.push(member(key, &array(values, Usage::Value(base), language)?));
            }
            clauses.push(member(&operator.name_in(language), &object(&members)));
        }
        Ok(object(&clauses))
    }
}

impl<L: FullSyntax> StatementBuilder<L> {
    /// Starts a statement with a `NotAction`, which applies to every action except `actions`.
    pub fn all_except(effect: Effect, actions: impl IntoIterator<Item = Template>) -> Self {
        Self::new(effect, Scope::AllExcept(Vec::from_iter(actions)))
    }

    /// Sets the statement's `Sid`.
    pub fn sid(self, sid: impl Into<String>) -> Self {
        Self { sid: Some(sid.into()), ..self }
    }

    /// Sets the statement's `NotResource`, in place of any `Resource`.
    pub fn on_all_except(self, resources: impl IntoIterator<Item = Template>) -> Self {
        Self { resources: Some(Scope::AllExcept(Vec::from_iter(resources))), ..self }
    }

    /// Sets the statement's `Principal` to everyone, including anonymous callers.
    pub fn by_anyone(self) -> Self {
        Self { principals: Some(Scope::Only(PrincipalsToWrite::Everyone)), ..self }
    }

    /// Adds `names` to the statement's `Principal`, in place of any `NotPrincipal`.
    pub fn by(mut self, principal_type: PrincipalType, names: impl IntoIterator<Item = Template>) -> Self {
        let earlier = self.principals.take().filter(|scope| matches!(scope, Scope::Only(_)));
        Self {
            principals: Some(Scope::Only(PrincipalsToWrite::extended(earlier, principal_type, names))),
            ..self
        }
    }

    /// Adds `names` to the statement's `NotPrincipal`, in place of any `Principal`.
    pub fn by_all_except(
        mut self,
        principal_type: PrincipalType,
        names: impl IntoIterator<Item = Template>,
    ) -> Self {
        let earlier = self.principals.take().filter(|scope| matches!(scope, Scope::AllExcept(_)));
        Self {
            principals: Some(Scope::AllExcept(PrincipalsToWrite::extended(earlier, principal_type, names))),
            ..self
        }
    }
}

impl StatementBuilder<Classic> {
    /// Sets the statement's `Resource` to the agencies with these IDs, for `iam:agencies:assume`.
    pub fn on_agencies(self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let uris = ids.into_iter().map(|id| pattern(AGENCY_PREFIX).then_segment(id));
        Self { has_agencies: true, ..self.on(uris) }
    }
}

impl PrincipalsToWrite {
    fn extended(
        earlier: Option<Scope<Self>>,
        principal_type: PrincipalType,
        names: impl IntoIterator<Item = Template>,
    ) -> Self {
        let mut groups = match earlier.map(Scope::listed) {
            Some(Self::Named(groups)) => groups,
            _ => Vec::new(),
        };
        group_of(&mut groups, principal_type).extend(names);
        Self::Named(groups)
    }

    fn to_json(&self, language: Language) -> Result<String, WriteError> {
        let Self::Named(groups) = self else { return Ok(json_string("*")) };
        let mut members = Vec::new();
        for (principal_type, names) in groups {
            members.push(member(principal_type.name(), &array(names, Usage::Principal, language)?));
        }
        Ok(object(&members))
    }
}

/// The items under `key`, which is added if it is new.
fn group_of<K: PartialEq, T>(groups: &mut Vec<(K, Vec<T>)>, key: K) -> &mut Vec<T> {
    let index = groups.iter().position(|(known, _)| *known == key).unwrap_or(groups.len());
    if index == groups.len() {
        groups.push((key, Vec::new()));
    }
    &mut groups[index].1
}

fn scoped<T>(
    element: Element,
    scope: &Scope<T>,
    value: impl FnOnce(&T) -> Result<String, WriteError>,
) -> Result<String, WriteError> {
    Ok(match scope {
        Scope::Only(listed) => member(element.name(), &value(listed)?),
        Scope::AllExcept(listed) => member(element.opposite().name(), &value(listed)?),
    })
}

fn array(templates: &[Template], usage: Usage, language: Language) -> Result<String, WriteError> {
    if templates.is_empty() {
        return Err(WriteError::EmptyList);
    }
    let items: Vec<String> =
        templates.iter().map(|item| item.to_json(usage, language)).collect::<Result<_, _>>()?;
    Ok(format!("[{}]", items.join(",")))
}

pub(super) fn member(key: &str, value: &str) -> String {
    format!("{}:{value}", json_string(key))
}

pub(super) fn object(members: &[String]) -> String {
    format!("{{{}}}", members.join(","))
}
