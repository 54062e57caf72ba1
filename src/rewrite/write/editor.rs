//! Changes to the text of an existing policy.

use std::collections::{BTreeMap, BTreeSet};

use super::WriteError;
use super::statement::StatementBuilder;
use super::style::StatementStyle;
use super::template::{Template, Usage};
use crate::ast::{List, Policy, Scope, Statement};
use crate::diagnostic::{Applicability, Edit, Fix, apply_edits};
use crate::json::WrittenList;
use crate::pipeline::{Options, Parsed, check};
use crate::text::Span;

/// Adds and removes statements and list items, and keeps the policy's layout and commas right.
///
/// The editor collects changes. Indices and nodes always refer to the policy as it was given.
///
/// ```
/// use hwpolicy::ast::{Policy, Scope};
/// use hwpolicy::write::{Editor, literal};
///
/// let policy: Policy = r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["a:b:c", "d:e:f"]}]}"#.parse()?;
/// let Scope::Only(actions) = policy.statements().next().unwrap().actions() else { unreachable!() };
/// let mut editor = Editor::new(&policy)?;
/// editor.remove_item(actions, 0)?;
/// editor.add_item(actions, &literal("g:h:i"))?;
/// assert!(editor.apply()?.source().contains(r#"["d:e:f", "g:h:i"]"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Editor<'p> {
    policy: &'p Policy<'p>,
    statements: ListChange,
    /// The changes to lists of strings, by the span of each list.
    lists: BTreeMap<Span, ListChange>,
}

#[derive(Clone, Debug, Default)]
struct ListChange {
    removed: BTreeSet<usize>,
    added: Vec<String>,
}

impl<'p> Editor<'p> {
    /// Starts to edit `policy`, which must not be the [best-effort tree](Parsed::best_effort_policy) of a text with
    /// errors.
    pub fn new(policy: &'p Policy<'p>) -> Result<Self, WriteError> {
        if !policy.is_whole || policy.has_holes {
            return Err(WriteError::Incomplete);
        }
        Ok(Self { policy, statements: ListChange::default(), lists: BTreeMap::new() })
    }

    /// Appends a statement, which is laid out like the policy's last one.
    pub fn add_statement<L>(&mut self, statement: &StatementBuilder<L>) -> Result<(), WriteError> {
        let json = statement.to_json(self.policy.language)?;
        let last = self.policy.statements().last().map(|last| &self.policy.source()[last.span().range()]);
        self.statements.added.push(last.map(|last| StatementStyle::of(last).lay_out(&json)).unwrap_or(json));
        Ok(())
    }

    /// Removes a statement of the policy.
    pub fn remove_statement(&mut self, statement: Statement<'p>) -> Result<(), WriteError> {
        let index =
            self.policy.statements().position(|own| own.span() == statement.span() && own == statement);
        self.statements.removed.insert(index.ok_or(WriteError::NotInPolicy)?);
        Ok(())
    }

    /// Appends an item to a list of actions, resources, principal names or condition values.
    pub fn add_item<T>(&mut self, list: List<'p, T>, item: &Template) -> Result<(), WriteError> {
        let json = item.to_json(self.usage_of(list)?, self.policy.language)?;
        self.lists.entry(list.span()).or_default().added.push(json);
        Ok(())
    }

    /// Removes the item at `index` from a list of actions, resources, principal names or condition values.
    pub fn remove_item<T>(&mut self, list: List<'p, T>, index: usize) -> Result<(), WriteError> {
        self.usage_of(list)?;
        if index >= list.len() {
            return Err(WriteError::NotInPolicy);
        }
        self.lists.entry(list.span()).or_default().removed.insert(index);
        Ok(())
    }

    /// Returns the changes as the fix for [a diagnostic](crate::Diagnostic::with_fix). No list may be left empty.
    pub fn to_fix(&self, applicability: Applicability) -> Result<Fix, WriteError> {
        let source = self.policy.source();
        let statements = self.policy.written_statements();
        let mut edits = self.statements.edits(&statements)?;
        for (&span, change) in &self.lists {
            if !self.statements.removed.iter().any(|&index| statements.items[index].contains(span)) {
                edits.extend(change.edits(&WrittenList::strings_of(source, span))?);
            }
        }
        edits.sort_by_key(Edit::span);
        Ok(Fix { applicability, edits })
    }

    /// Applies the changes, and [checks](crate::check) the new text. The result has the [text](Parsed::source), the
    /// tree and the diagnostics. No list may be left empty.
    pub fn apply(&self) -> Result<Parsed<'static>, WriteError> {
        let text = apply_edits(self.policy.source(), self.to_fix(Applicability::Unsafe)?.edits());
        Ok(check(&text, &Options::new().kind(self.policy.kind())).into_owned())
    }

    /// What the strings of `list` are.
    fn usage_of<T>(&self, list: List<'p, T>) -> Result<Usage, WriteError> {
        let owner = self.policy.statements().find(|statement| statement.span().contains(list.span()));
        let statement = owner.filter(|_| list.is_in(self.policy)).ok_or(WriteError::NotInPolicy)?;
        let groups = statement.principal().and_then(|scope| scope.listed().groups()).into_iter().flatten();
        let mut lists = vec![(statement.actions().listed().span(), Usage::Action)];
        lists.extend(
            statement.resources().map(Scope::listed).map(|resources| (resources.span(), Usage::Resource)),
        );
        lists.extend(groups.map(|group| (group.names().span(), Usage::Principal)));
        for (clause, test) in statement.tests() {
            lists.push((test.values().span(), Usage::Value(clause.operator().base())));
        }
        let found = lists.into_iter().find(|(span, _)| *span == list.span());
        found.map(|(_, usage)| usage).ok_or(WriteError::NotInPolicy)
    }
}

impl ListChange {
    fn edits(&self, list: &WrittenList<'_>) -> Result<Vec<Edit>, WriteError> {
        if self.removed.len() == list.items.len() && self.added.is_empty() {
            return Err(WriteError::EmptyList);
        }
        Ok(list.edits(&self.removed, &self.added))
    }
}
