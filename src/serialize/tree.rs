//! The JSON shape of the tree. `Action` and `NotAction` have separate fields, so that neither is read as the other.

use serde::{Serialize, Serializer};

use super::{Range, range};
use crate::ast::{Clause, Policy, Principal, Scope, Statement, Text};
use crate::text::LineIndex;

#[derive(Serialize)]
struct SpannedText<'p> {
    text: &'p str,
    span: Range,
}

#[derive(Serialize)]
struct PolicyItem<'p> {
    kind: &'static str,
    span: Range,
    version: Option<SpannedText<'p>>,
    id: Option<SpannedText<'p>>,
    statements: Vec<StatementItem<'p>>,
    depends: Option<Vec<DependencyItem<'p>>>,
}

#[derive(Serialize)]
struct DependencyItem<'p> {
    catalog: SpannedText<'p>,
    display_name: SpannedText<'p>,
}

#[derive(Serialize)]
struct StatementItem<'p> {
    span: Range,
    sid: Option<SpannedText<'p>>,
    effect: SpannedText<'p>,
    actions: Option<Vec<SpannedText<'p>>>,
    not_actions: Option<Vec<SpannedText<'p>>>,
    resources: Option<Vec<SpannedText<'p>>>,
    not_resources: Option<Vec<SpannedText<'p>>>,
    principals: Option<Vec<PrincipalItem<'p>>>,
    not_principals: Option<Vec<PrincipalItem<'p>>>,
    condition: Option<Vec<ClauseItem<'p>>>,
}

/// The string `"*"` is one item without a type.
#[derive(Serialize)]
struct PrincipalItem<'p> {
    #[serde(rename = "type")]
    principal_type: Option<SpannedText<'p>>,
    names: Vec<SpannedText<'p>>,
}

#[derive(Serialize)]
struct ClauseItem<'p> {
    operator: SpannedText<'p>,
    tests: Vec<TestItem<'p>>,
}

#[derive(Serialize)]
struct TestItem<'p> {
    key: SpannedText<'p>,
    values: Vec<SpannedText<'p>>,
}

struct TreeWriter<'p>(LineIndex<'p>);

/// The items of the plain form and those of the `Not` form.
fn both_forms<T, U>(scope: Option<Scope<T>>, convert: impl FnOnce(T) -> U) -> (Option<U>, Option<U>) {
    match scope {
        Some(Scope::Only(listed)) => (Some(convert(listed)), None),
        Some(Scope::AllExcept(listed)) => (None, Some(convert(listed))),
        None => (None, None),
    }
}

impl<'p> TreeWriter<'p> {
    fn word(&self, text: Text<'p>) -> SpannedText<'p> {
        SpannedText { text: text.as_str(), span: range(&self.0, text.span()) }
    }

    fn words(&self, texts: impl Iterator<Item = Text<'p>>) -> Vec<SpannedText<'p>> {
        texts.map(|text| self.word(text)).collect()
    }

    fn statement(&self, statement: Statement<'p>) -> StatementItem<'p> {
        let (actions, not_actions) =
            both_forms(Some(statement.actions()), |list| self.words(list.iter().map(|action| action.text())));
        let (resources, not_resources) =
            both_forms(statement.resources(), |list| self.words(list.iter().map(|resource| resource.text())));
        let (principals, not_principals) =
            both_forms(statement.principal(), |principal| self.principal(principal));
        StatementItem {
            span: range(&self.0, statement.span()),
            sid: statement.sid().map(|sid| self.word(sid)),
            effect: SpannedText {
                text: statement.effect().name(),
                span: range(&self.0, statement.effect_span()),
            },
            actions,
            not_actions,
            resources,
            not_resources,
            principals,
            not_principals,
            condition: statement
                .condition()
                .map(|clauses| clauses.iter().map(|clause| self.clause(clause)).collect()),
        }
    }

    fn principal(&self, principal: Principal<'p>) -> Vec<PrincipalItem<'p>> {
        let Some(groups) = principal.groups() else {
            return vec![PrincipalItem {
                principal_type: None,
                names: vec![SpannedText { text: "*", span: range(&self.0, principal.span()) }],
            }];
        };
        groups
            .iter()
            .map(|group| PrincipalItem {
                principal_type: Some(SpannedText {
                    text: group.principal_type().name(),
                    span: range(&self.0, group.names().key_span()),
                }),
                names: self.words(group.names().iter()),
            })
            .collect()
    }

    fn clause(&self, clause: Clause<'p>) -> ClauseItem<'p> {
        let tests = clause.tests().iter().map(|test| TestItem {
            key: self.word(test.key().text()),
            values: self.words(test.values().iter().map(|value| value.text())),
        });
        ClauseItem { operator: self.word(clause.name()), tests: tests.collect() }
    }
}

/// Writes each string as `{"text", "span"}`. The span includes the string's quotes.
impl Serialize for Policy<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let writer = TreeWriter(LineIndex::new(self.source()));
        let depends = self.depends().map(|roles| {
            roles
                .iter()
                .map(|role| DependencyItem {
                    catalog: writer.word(role.catalog()),
                    display_name: writer.word(role.display_name()),
                })
                .collect()
        });
        PolicyItem {
            kind: self.kind().name(),
            span: range(&writer.0, self.span()),
            version: self.version().map(|version| writer.word(version)),
            id: self.id().map(|id| writer.word(id)),
            statements: self.statements().map(|statement| writer.statement(statement)).collect(),
            depends,
        }
        .serialize(serializer)
    }
}
