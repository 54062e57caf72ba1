//! The deprecated `embedded` module still works.
#![allow(deprecated)]

use hwpolicy::embedded::{Container, Contents, classify};
use hwpolicy::{Code, Kind, Options};
use serde_json::json;

use crate::statement;

fn container(text: &str) -> Container<'_> {
    let Contents::Container(container) = classify(text) else { panic!("{text}") };
    container
}

fn found(container: &Container) -> Vec<(String, Kind)> {
    container.policies().iter().map(|policy| (policy.origin().into(), policy.kind())).collect()
}

#[test]
fn each_api_field_implies_its_kind() {
    let policy = statement("");
    let cases = [
        (json!({"policy_version": {"document": policy}}), "policy_version.document", Kind::Identity),
        (json!({"versions": [{}, {"document": policy}]}), "versions[1].document", Kind::Identity),
        (json!({"custom_policy": policy}), "custom_policy", Kind::Identity),
        (json!({"agency": {"trust_policy": policy}}), "agency.trust_policy", Kind::Trust),
        (json!({"trust_policy": "not JSON"}), "trust_policy", Kind::Trust),
        (json!({"policy": policy}), "policy", Kind::Session),
        (json!({"content": policy}), "content", Kind::Scp),
        (
            json!({"policy": {"content": "{", "policy_summary": {"type": "service_control_policy"}}}),
            "policy.content",
            Kind::Scp,
        ),
        (
            json!({"new_policy_document": policy, "policy_type": "resource_control_policy"}),
            "new_policy_document",
            Kind::Resource,
        ),
        (
            json!({"policy_document": policy, "policy_type": "resource_policy", "validate_policy_resource_type": "iam:agency"}),
            "policy_document",
            Kind::Trust,
        ),
    ];
    for (body, origin, kind) in cases {
        assert_eq!(found(&container(&body.to_string())), [(origin.into(), kind)]);
    }
    for body in [
        json!({"content": "{}", "type": "tag_policy"}),
        json!({"policy_document": policy, "validate_policy_resource_type": "obs:bucket"}),
    ] {
        let text = body.to_string();
        assert_eq!((container(&text).policies().len(), container(&text).skipped()), (0, 1));
    }
}

#[test]
fn a_plan_gives_each_policy_once_and_spans_go_through_both_layers_of_escapes() {
    let text = include_str!("../fixtures/containers/plan.json");
    let plan = container(text);
    let expected = [
        ("huaweicloud_identityv5_policy.read.policy_document", Kind::Identity),
        ("huaweicloud_organizations_policy.all.content", Kind::Scp),
        (r#"module.ci.huaweicloud_identity_trust_agency.this["a"].trust_policy"#, Kind::Trust),
    ];
    assert_eq!(found(&plan), expected.map(|(origin, kind)| (origin.into(), kind)));
    assert_eq!(plan.skipped(), 3);
    let parsed = plan.policies()[0].check(&Options::new());
    assert_eq!(&text[parsed.diagnostics()[0].span().range()], r"\\u003cbucket\\u003e");
}

#[test]
fn state_is_read_as_shown_and_as_stored() {
    let values = json!({"policy_document": statement("")});
    let resource =
        json!({"address": "module.a.module.b.x", "type": "huaweicloud_identity_policy", "values": values});
    let shown = json!({"format_version": "1.0", "values": {"root_module": {"child_modules": [{"child_modules": [{"resources": [resource]}]}]}}});
    assert_eq!(found(&container(&shown.to_string()))[0].0, "module.a.module.b.x.policy_document");
    let stored = json!({"terraform_version": "1.9.0", "resources": [
        {"module": "module.a", "mode": "managed", "type": "huaweicloud_identity_policy", "name": "x", "instances": [{"index_key": 0, "attributes": values}]}
    ]});
    assert_eq!(
        found(&container(&stored.to_string()))[0].0,
        "module.a.huaweicloud_identity_policy.x[0].policy_document"
    );
}

#[test]
fn a_fix_is_escaped_for_the_outer_text() {
    let text = json!({"policy_document": statement(r#""Effect":'Deny',"Action":["*"]"#)}).to_string();
    let parsed = container(&text).policies()[0].check(&Options::new());
    let edit = &parsed.diagnostics()[0].fix().unwrap().edits()[0];
    assert_eq!((&text[edit.span().range()], edit.text()), ("'Deny'", r#"\"Deny\""#));
}

#[test]
fn faults_of_the_outer_json_are_reported() {
    let code = |text: &str| container(text).error().unwrap().diagnostics()[0].code();
    assert_eq!(code(r#"{"trust_policy": "{}", "trust_policy": "[]"}"#), Code::DuplicateKey);
    assert_eq!(code(r#"{"terraform_version": "1.9.0", "planned_values": {"#), Code::UnclosedDelimiter);
}

#[test]
fn a_broken_policy_is_a_policy_and_other_json_is_not() {
    let policies = [
        "",
        "{",
        r#"{"Version": "5.0"}"#,
        r#"{"statements": [{"effect": 1}]}"#,
        r#"{"Effect": 1, "Action": 1}"#,
        "{'Statement': [",
        r#"[{"Statement": []}]"#,
        "```\n{\"Version\": \"5.0\"}",
    ];
    policies.iter().for_each(|text| assert!(matches!(classify(text), Contents::Policy), "{text}"));
    let others = [
        "{}",
        "[1]",
        r#"{"name": "a", "version": "5.0"}"#,
        "{\"compilerOptions\": {}, // why\n}",
        r#"{"statement": "a", "policy": "strict", "content": "b"}"#,
        r#"{"a": {"Statement": []}}"#,
    ];
    others.iter().for_each(|text| assert!(matches!(classify(text), Contents::Other), "{text}"));
}
