//! What a JSON file is taken for, and the policies in bodies, plans and state.

use hwpolicy::hosts::Naming::{self, Named, Walked};
use hwpolicy::hosts::{Document, Host, Report};
use hwpolicy::{Code, Options, Renderer, Source};
use serde_json::{Value, json};

use crate::statement;

fn report(text: &str, naming: Naming) -> Report {
    Document::new(&Source::from_bytes(text.as_bytes()), Host::Json, naming, &Options::new()).check()
}

/// The codes, the policies that were checked, and what was skipped.
fn outcome(text: &str, naming: Naming) -> (Vec<Code>, usize, usize) {
    let report = report(text, naming);
    (report.diagnostics.iter().map(|it| it.code()).collect(), report.policies, report.skipped)
}

fn faulty() -> String {
    statement(r#""Effect":"Alow","Action":["a:b:c"]"#)
}

fn plan(resource_type: &str, change: Value) -> String {
    json!({"format_version": "1.2", "resource_changes": [{"address": "a.b", "type": resource_type, "change": change}]}).to_string()
}

#[test]
fn a_walk_skips_other_clouds_and_unrelated_json() {
    let aws = r#"{"Version":"2012-10-17","Statement":[{"Effect":"Allow","Action":"s3:*","Resource":"*"}]}"#;
    let strangers = [
        aws,
        &aws.replace("}]", "},]"),
        &json!({"policy_document": aws}).to_string(),
        r#"{"trust_policy": "policies/trust.json"}"#,
        r#"{"Version":"1","Statement":[{"Effect":"Allow","Action":"*","Resource":"*"}]}"#,
        r#"{"Framework":"Baseline","Version":"5.0"}"#,
        "{\"Name\":\"a\",\"Version\":\"5.0\", // why\n\"Size\":1}",
        r#"{"Effect":"Blur","Action":"Click"}"#,
        r#"{"Statement":[{"Date":"2026-01-01","Amount":5}]}"#,
        r#"{"terraform_version":"1.9.0","region":"cn-north-4"}"#,
        r#"{"name": {{ name }}}"#,
    ];
    strangers.iter().for_each(|text| assert_eq!(outcome(text, Walked), (vec![], 0, 1), "{text}"));
    assert_eq!(outcome(aws, Named).0, [Code::OtherDialect]);
    assert_eq!(outcome(strangers[5], Named), (vec![Code::NotAPolicy], 0, 0));
}

#[test]
fn a_walk_never_skips_a_broken_huawei_policy() {
    let good = statement(r#""Effect":"Allow","Action":["ecs:*:list"]"#);
    let cases = [
        (good.replace("5.0", "2012-10-17"), Code::OtherDialect),
        (good.replace("5.0", "2.0"), Code::InvalidVersion),
        (good.replace("Statement", "Statements"), Code::UnknownElement),
        (good[..50].into(), Code::UnterminatedString),
        (good.replace("[\"ecs:*:list\"]", "{{ actions }}"), Code::NotChecked),
        (format!("[{good}]"), Code::NotChecked),
    ];
    cases.iter().for_each(|(text, code)| assert_eq!(outcome(text, Walked).0, [*code], "{text}"));
}

#[test]
fn bodies_of_every_known_shape_are_read() {
    let object: Value = serde_json::from_str(&faulty()).unwrap();
    let trust = faulty().replace("\"a:b:c\"]", r#""sts:agencies:assume"],"Principal":{"IAM":["1"]}"#);
    let control = faulty().replace("]}]", r#"],"Principal":"*"}]"#);
    for body in [
        json!({"policy_document": object}),
        json!({"configurations": {"iam_agency": {"trust_policy": trust}}}),
        json!({"name": "a", "content": control}),
        json!({"terraform_version": "1.9.0", "policy_document": faulty()}),
    ] {
        assert_eq!(outcome(&body.to_string(), Named), (vec![Code::InvalidEffect], 1, 0), "{body}");
    }
    assert_eq!(outcome(r#"{"agencies":[],"page_info":{"current_count":0}}"#, Named), (vec![], 0, 0));
}

#[test]
fn text_around_a_response_is_one_error_and_the_policy_is_still_checked() {
    let body = json!({"policy_document": faulty()});
    let both = format!("[command]terraform show {{}}\n{body}\n::debug::exitcode: 0\n");
    assert_eq!(outcome(&both, Named), (vec![Code::UnexpectedToken, Code::InvalidEffect], 1, 0));
    assert_eq!(outcome(&format!("{body}\nDone."), Named).0, [Code::InvalidEffect, Code::TrailingContent]);
}

#[test]
fn plans_agree_with_the_providers() {
    let outcome = |resource_type, after| outcome(&plan(resource_type, json!({"after": after})), Walked);
    let found = (vec![Code::InvalidEffect], 1, 0);
    assert_eq!(outcome("sbercloud_identityv5_policy", json!({"policy_document": faulty()})), found);
    assert_eq!(outcome("huaweicloud_organizations_policy", json!({"content": faulty()})), found);
    assert_eq!(
        outcome("huaweicloud_organizations_policy", json!({"content": r#"{"tags":{}}"#})),
        (vec![], 0, 1)
    );
    assert_eq!(outcome("huaweicloud_vpcep_endpoint", json!({"policy_document": "null"})), (vec![], 0, 0));
}

#[test]
fn a_plan_that_failed_is_an_error() {
    assert_eq!(
        outcome(r#"{"format_version":"1.2","planned_values":{},"errored":true}"#, Walked).0,
        [Code::NotAPolicy]
    );
}

#[test]
fn a_sensitive_policy_gives_its_code_and_place_and_none_of_its_text() {
    let values =
        json!({"policy_document": statement(r#""Effect":"Deny","Action":["*"],"Condition":{"hunter2":{}}"#)});
    let marked = plan(
        "huaweicloud_identityv5_policy",
        json!({"after": values, "after_sensitive": {"policy_document": true}}),
    );
    let state = json!({"terraform_version": "1.9.0", "resources": [{"type": "huaweicloud_identityv5_policy", "name": "a", "instances": [
        {"attributes": values, "sensitive_attributes": [[{"type": "get_attr", "value": "policy_document"}]]}]}]});
    for text in [format!("Notice\n{marked}"), state.to_string(), marked] {
        let diagnostics = report(&text, Named).diagnostics;
        let last = diagnostics.last().unwrap();
        assert_eq!((last.code(), &text[last.span().range()]), (Code::UnknownOperator, r#"\"hunter2\""#));
        let shown =
            Renderer::new("plan.json", &text).render(&diagnostics, false) + &format!("{diagnostics:?}");
        assert!(!shown.contains("hunter2"), "{shown}");
    }
}

#[test]
fn fields_of_the_other_languages_are_checked_as_those() {
    let (classic, s3) = (faulty().replace("5.0", "1.1"), include_str!("../fixtures/ok/s3.bucket.json"));
    let role = json!({"role": {"policy": serde_json::from_str::<Value>(&classic).unwrap()}});
    let after = |resource_type, values| plan(resource_type, json!({"after": values}));
    let cases = [
        (role.to_string(), vec![Code::InvalidEffect]),
        (json!({"custom_role": classic}).to_string(), vec![Code::InvalidEffect]),
        (json!({"policy": s3, "policy_format": "s3"}).to_string(), vec![]),
        (after("huaweicloud_identity_role", json!({"policy": faulty()})), vec![Code::OtherDialect]),
        (
            after("huaweicloud_identityv5_policy", json!({"policy_document": classic})),
            vec![Code::OtherDialect],
        ),
        (
            after("huaweicloud_obs_bucket_policy", json!({"policy": s3, "policy_format": "obs"})),
            vec![Code::OtherDialect],
        ),
        (after("flexibleengine_s3_bucket_policy", json!({"policy": s3})), vec![]),
    ];
    cases.into_iter().for_each(|(text, codes)| assert_eq!(outcome(&text, Walked), (codes, 1, 0), "{text}"));
}
