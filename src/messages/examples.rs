//! The examples that help shows, spelled for each policy language. They are the same in English and in Chinese.

use crate::diagnostic::Expected;
use crate::vocabulary::{BaseOperator, Element, Kind, Language, Owner, PrincipalType, Principals, ValueType};

#[derive(Clone, Copy)]
pub(super) struct Examples {
    pub(super) kind: Kind,
    pub(super) language: Language,
}

impl Examples {
    pub(super) fn is_bucket(self) -> bool {
        self.language == Language::Bucket
    }

    /// One example or two, each in backticks, to be joined by "or".
    pub(super) fn of(self, expected: Expected) -> Vec<String> {
        self.values(expected).iter().map(|value| format!("`{value}`")).collect()
    }

    /// The whole member, for an element that is required.
    pub(super) fn member(self, element: Element) -> Vec<String> {
        let expected = match element {
            Element::Version => Expected::Version,
            Element::Statement => Expected::Statements,
            Element::Effect => Expected::Effect,
            Element::Principal if self.kind.rules().principals == Principals::Everyone => Expected::Everyone,
            Element::Principal => Expected::Principal,
            Element::Action => Expected::Actions,
            Element::Resource => Expected::Resources,
            Element::Uri => Expected::Agencies,
            _ => Expected::Name,
        };
        self.values(expected).iter().map(|value| format!("`\"{element}\": {value}`")).collect()
    }

    fn values(self, expected: Expected) -> Vec<String> {
        let one = |value: &str| vec![value.into()];
        let either = |in_iam, in_bucket| one(if self.is_bucket() { in_bucket } else { in_iam });
        let list_of = |item| vec![format!("[{}]", self.values(item)[0])];
        match expected {
            Expected::Policy if self.is_bucket() => one(r#"{"Statement": [...]}"#),
            Expected::Policy => {
                vec![format!(r#"{{"Version": "{}", "Statement": [...]}}"#, self.language.version())]
            }
            Expected::Version => vec![format!("\"{}\"", self.language.version())],
            Expected::Statements => list_of(Expected::Statement),
            Expected::Statement => either(
                r#"{"Effect": "Allow", "Action": [...]}"#,
                r#"{"Effect": "Allow", "Principal": ..., "Action": ..., "Resource": ...}"#,
            ),
            Expected::Sid => one(r#""ReadLogs""#),
            Expected::Name => one(r#""...""#),
            Expected::Effect => vec![r#""Allow""#.into(), r#""Deny""#.into()],
            Expected::Actions => list_of(Expected::Action),
            Expected::Action => either(r#""ecs:servers:list""#, r#""GetObject""#),
            Expected::Resources => list_of(Expected::Resource),
            Expected::Resource => either(r#""obs:*:*:bucket:logs""#, r#""logs/*""#),
            Expected::Agencies => list_of(Expected::Agency),
            Expected::Agency => one(r#""/iam/agencies/ID""#),
            Expected::Depends => list_of(Expected::Dependency),
            Expected::Dependency => one(r#"{"catalog": "BASE", "display_name": "Tenant Guest"}"#),
            Expected::Principal => {
                either(r#"{"Service": ["service.OBS"]}"#, r#"{"ID": ["domain/ACCOUNT:user/*"]}"#)
            }
            Expected::Everyone => one(r#""*""#),
            Expected::PrincipalNames => list_of(Expected::PrincipalName),
            Expected::PrincipalName => either(r#""service.OBS""#, r#""domain/ACCOUNT:user/*""#),
            Expected::Condition => match self.language {
                Language::V5 => one(r#"{"Bool": {"g:MFAPresent": "true"}}"#),
                _ => either(
                    r#"{"Bool": {"g:MFAPresent": ["true"]}}"#,
                    r#"{"Bool": {"SecureTransport": "true"}}"#,
                ),
            },
            Expected::Tests => either(r#"{"g:UserName": ["alice"]}"#, r#"{"SourceIp": ["192.0.2.0/24"]}"#),
            Expected::ConditionValue(compared) => {
                let values = match compared {
                    Some(ValueType::String) => &[r#""alice""#, r#"["alice", "bob"]"#][..],
                    Some(ValueType::Number) => &[r#""600""#],
                    Some(ValueType::Date) => &[r#""2030-01-31T08:00:00Z""#],
                    Some(ValueType::IpAddress) => &[r#""192.0.2.0/24""#],
                    Some(ValueType::Boolean) | None => &[r#""true""#, r#""false""#],
                };
                let needs_list = |value: &str| self.kind == Kind::Classic && !value.starts_with('[');
                values
                    .iter()
                    .map(|&value| if needs_list(value) { format!("[{value}]") } else { value.into() })
                    .collect()
            }
        }
    }

    pub(super) fn operator(self, base: BaseOperator) -> &'static str {
        base.name_in(self.language).unwrap_or(base.name())
    }

    /// The usual elements of `owner`, each in backticks.
    pub(super) fn elements(self, owner: Owner) -> Vec<String> {
        use Element::*;
        let elements = match (owner, self.language) {
            (Owner::Policy, Language::Role) => &[Version, Statement, Depends][..],
            (Owner::Policy, Language::Bucket) => &[Statement, Version, Id],
            (Owner::Policy, _) => &[Version, Statement],
            (Owner::Statement, Language::V5) => &[Sid, Effect, Action, Resource, Condition],
            (Owner::Statement, Language::Bucket) => &[Sid, Effect, Principal, Action, Resource, Condition],
            (Owner::Statement, _) => &[Effect, Action, Resource, Condition],
            (Owner::Dependency, _) => &[Catalog, DisplayName],
            (Owner::Agencies, _) => &[Uri],
        };
        elements.iter().map(|element| format!("`{element}`")).collect()
    }
}

/// The forms of a bucket policy's principal, each in backticks.
pub(super) fn principal_forms(principal_type: PrincipalType) -> [&'static str; 3] {
    match principal_type {
        PrincipalType::Aws => ["`arn:aws:iam::ACCOUNT:root`", "`arn:aws:iam::ACCOUNT:user/USER`", "`*`"],
        PrincipalType::Federated => {
            ["`domain/ACCOUNT:identity-provider/NAME`", "`domain/ACCOUNT:group/NAME`", "`*`"]
        }
        _ => ["`domain/ACCOUNT:user/USER`", "`domain/ACCOUNT:agency/NAME`", "`domain/ACCOUNT:root`"],
    }
}
