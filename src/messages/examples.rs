//! What help shows as right. It is policy text, and so the same in every human language.

use crate::diagnostic::Expected;
use crate::vocabulary::{Element, Kind, Principals};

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
        Expected::ConditionValue => &[r#""alice""#, r#"["alice", "bob"]"#],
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
