//! What help shows as right. It is policy text, and so the same in every human language.

use crate::diagnostic::Expected;
use crate::vocabulary::{Element, Kind, Principals, ValueType};

/// One example or two, to be joined by "or".
pub(super) fn of(expected: Expected) -> &'static [&'static str] {
    match expected {
        Expected::Policy => &[r#"{"Version": "5.0", "Statement": [...]}"#],
        Expected::Statements => &[r#"[{"Effect": "Allow", "Action": [...]}]"#],
        Expected::Statement => &[r#"{"Effect": "Allow", "Action": [...]}"#],
        Expected::Sid => &[r#""ReadLogs""#],
        Expected::Effect => &[r#""Allow""#, r#""Deny""#],
        Expected::Actions => &[r#"["ecs:servers:list"]"#],
        Expected::Action => &[r#""ecs:servers:list""#],
        Expected::Resources => &[r#"["obs:*:*:bucket:logs"]"#],
        Expected::Resource => &[r#""obs:*:*:bucket:logs""#],
        Expected::Principal => &[r#"{"Service": ["service.OBS"]}"#],
        Expected::Everyone => &[r#""*""#],
        Expected::PrincipalNames => &[r#"["service.OBS"]"#],
        Expected::PrincipalName => &[r#""service.OBS""#],
        Expected::Condition => &[r#"{"Bool": {"g:MFAPresent": "true"}}"#],
        Expected::Tests => &[r#"{"g:UserName": ["alice"]}"#],
        Expected::ConditionValue(Some(ValueType::String)) => &[r#""alice""#, r#"["alice", "bob"]"#],
        Expected::ConditionValue(Some(ValueType::Number)) => &[r#""600""#],
        Expected::ConditionValue(Some(ValueType::Date)) => &[r#""2030-01-31T08:00:00Z""#],
        Expected::ConditionValue(Some(ValueType::IpAddress)) => &[r#""192.0.2.0/24""#],
        Expected::ConditionValue(Some(ValueType::Boolean) | None) => &[r#""true""#, r#""false""#],
    }
}

/// The whole member, for an element that is required.
pub(super) fn member(element: Element, kind: Kind) -> Vec<String> {
    let values = match element {
        Element::Version => &[r#""5.0""#],
        Element::Statement => of(Expected::Statements),
        Element::Effect => of(Expected::Effect),
        Element::Principal if kind.rules().principals == Principals::Everyone => of(Expected::Everyone),
        Element::Principal => of(Expected::Principal),
        _ => of(Expected::Actions),
    };
    values.iter().map(|value| format!("\"{element}\": {value}")).collect()
}
