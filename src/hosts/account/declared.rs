//! One instance of a resource, with the values of its arguments. Source, state and plans all yield these.

use std::collections::BTreeMap;

use crate::diagnostic::Cause;
use crate::hosts::providers::{self, WORKLOAD, Watched};
use crate::model::{Declaration, Name};
use crate::sources::Location;
use crate::symbolic::Assumption;
use crate::terraform::{Data, Value};
use crate::text::Span;

pub(in crate::hosts) type Arguments = BTreeMap<String, Value>;

#[derive(Clone)]
pub(in crate::hosts) struct Declared {
    pub(in crate::hosts) declaration: Declaration,
    pub(in crate::hosts) resource_type: String,
    pub(in crate::hosts) role: Role,
    pub(in crate::hosts) span: Span,
    /// The arguments, with a hole wherever a value depends on an unknown condition.
    pub(in crate::hosts) arguments: Arguments,
    /// The arguments under each outcome of those conditions. Empty if they were not enumerated.
    pub(in crate::hosts) alternatives: Vec<(Vec<Assumption>, Arguments)>,
    /// The enterprise project, and the tags that a policy tests.
    pub(in crate::hosts) watched: Arguments,
    /// Where each argument is written.
    pub(in crate::hosts) places: BTreeMap<String, Span>,
    pub(in crate::hosts) conditions: Vec<Assumption>,
    /// In a plan, an unknown ID does not say which object it belongs to.
    pub(in crate::hosts) is_planned: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::hosts) enum Role {
    Managed,
    /// A data source of a plan or state, which gives a name to an ID.
    Data,
    UnreadCall {
        source: String,
        cause: Cause,
    },
    Provider,
    Import,
    Program,
    Download,
    Deferred,
}

impl Declared {
    pub(in crate::hosts) fn new(
        declaration: Declaration,
        resource_type: &str,
        role: Role,
        span: Span,
    ) -> Self {
        Self {
            declaration,
            resource_type: resource_type.into(),
            role,
            span,
            arguments: Arguments::new(),
            alternatives: Vec::new(),
            watched: Arguments::new(),
            places: BTreeMap::new(),
            conditions: Vec::new(),
            is_planned: false,
        }
    }

    /// Takes the `watched` arguments aside, unless they matter to this type for another reason.
    pub(in crate::hosts) fn watch(&mut self, watched: &Watched) {
        let row = providers::row(&self.resource_type).unwrap_or(WORKLOAD);
        self.arguments.retain(|name, value| {
            let is_watched = watched.has(name) && !row.models(name) && row.direction(name).is_none();
            if is_watched {
                self.watched.extend(watched.parts(name, value));
            }
            !is_watched
        });
    }

    pub(in crate::hosts) fn runs_unread_code(&self) -> bool {
        matches!(self.role, Role::UnreadCall { .. } | Role::Program)
            || providers::is_stack(&self.resource_type)
    }

    pub(super) fn location_of(&self, argument: &str) -> Location {
        Location(self.places.get(argument).copied().unwrap_or(self.span))
    }

    /// Each set of arguments, with the conditions under which it applies.
    pub(super) fn cases(&self) -> Vec<(&[Assumption], &Arguments)> {
        if self.alternatives.is_empty() {
            return vec![(&self.conditions, &self.arguments)];
        }
        self.alternatives.iter().map(|(conditions, arguments)| (&conditions[..], arguments)).collect()
    }

    /// The value of the first of `names` that is set.
    pub(super) fn first_of(&self, names: &[&str]) -> Option<&Value> {
        names.iter().find_map(|name| set(&self.arguments, name))
    }
}

/// An argument that is neither null nor empty.
pub(super) fn set<'a>(arguments: &'a Arguments, name: &str) -> Option<&'a Value> {
    arguments.get(name).filter(|value| !value.is_empty())
}

/// The items of a list, or a single value as one item.
pub(super) fn items(value: &Value) -> Vec<Value> {
    match &value.data {
        Data::List(_) => value.items().unwrap_or_default(),
        _ => vec![value.clone()],
    }
}

/// The members of a nested block or object, or `None` if it is unknown which members there are.
pub(super) fn members(value: &Value) -> Option<Arguments> {
    let Data::Map(map) = &value.data else { return None };
    let known =
        map.members.iter().map(|(name, member)| (name.clone(), member.value.clone().marked_as(value)));
    map.unknown.is_empty().then(|| known.collect())
}

/// `conditions`, and the condition that `item` exists if it stands for an unknown number of items.
pub(super) fn with_item(conditions: &[Assumption], item: &Value) -> Vec<Assumption> {
    conditions.iter().copied().chain(item.repeats.map(Assumption::of_repetition)).collect()
}

pub(super) fn name_of(value: &Value) -> Name {
    let shown = match value.text() {
        _ if value.has_secret() => "(sensitive)".into(),
        Ok(text) => text.shown(),
        Err(_) => value.to_json().shown(),
    };
    // Away from its block, `each` says nothing.
    let shown = match value.hole().map(|hole| &hole.cause) {
        Some(Cause::NoValue(collection)) if collection.starts_with("var.") => {
            shown.replace("${each.value", &format!("${{{collection}[*]"))
        }
        _ => shown,
    };
    Name { shown: shown.into(), identity: value.identity() }
}
