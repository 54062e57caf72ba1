//! `eval` and `compare`.

use serde_json::{Value, json};

use crate::{BROKEN, Folder};

const READ: &str = r#"{
  "Version": "5.0",
  "Statement": [
    {
      "Sid": "ReadLogs",
      "Effect": "Allow",
      "Action": ["obs:object:get*"],
      "Resource": ["obs:*:*:object:logs/*"],
      "Condition": {"Bool": {"g:MFAPresent": "true"}}
    },
    {"Effect": "Deny", "Action": ["obs:*:*"], "Resource": ["obs:*:*:object:logs/secret/*"]}
  ]
}"#;
const GET: &str = "--action obs:object:getObject --resource obs:::object:logs";

fn one(effect: &str, action: &str) -> String {
    json!({"Version": "5.0", "Statement": [{"Effect": effect, "Action": [action]}]}).to_string()
}

fn folder() -> Folder {
    let wider = READ.replace("\"Bool\"", "\"BoolIfExists\"");
    Folder::with(&[
        ("read.json", READ),
        ("wider.json", &wider),
        ("scp/a.json", &one("Deny", "iam:*:*")),
        ("broken.json", BROKEN),
    ])
}

#[test]
fn eval_shows_what_decided() {
    let folder = folder();
    folder
        .run(&format!("eval read.json {GET}/a --context g:MFAPresent=true --limit scp"))
        .assert_snapshot("eval-allow");
    folder.run(&format!("eval read.json {GET}/secret/a")).assert_snapshot("eval-explicit-deny");
    folder.run(&format!("eval read.json {GET}/a")).assert_snapshot("eval-implicit-deny");
    folder.run(&format!("eval read.json {GET}/a --format json")).assert_snapshot("eval-json");
    folder
        .run(&format!("eval read.json {GET}/a --context g:MFAPresent=true --context g:mfapresent=no"))
        .assert_snapshot("eval-unknown");
}

#[test]
fn a_requests_file_is_a_test_of_policies() {
    let folder = folder();
    let mut requests = json!([
        {"action": "obs:object:getObject", "resource": "obs:::object:logs/a", "context": {"g:MFAPresent": ["true"]}, "expect": "allow"},
        {"action": "obs:object:getObject", "resource": "obs:::object:logs/secret/a", "expect": "deny"},
        {"action": "ecs:servers:list", "resource": null},
    ]);
    assert_eq!(
        folder.pipe("eval read.json --requests -", format!("\u{feff}{requests}").as_bytes()).status,
        0
    );
    requests[2]["expect"] = "allow".into();
    folder
        .pipe("eval read.json --requests -", requests.to_string().as_bytes())
        .assert_snapshot("eval-requests");
}

#[test]
fn every_malformed_request_gets_its_position() {
    let requests = r#"[
{"action": "名:b"},
{"action": "a:b:c", "expect": "denied"},
{"action": "a:b:c", "resorce": "*"},
{"action": "a:b:c", "context": {"g:MFAAge": [5]}},
{"action": "a:b:c", "expect": "deny", "expect": "allow"},
{"expect": "deny"}]"#;
    folder().pipe("eval read.json --requests -", requests.as_bytes()).assert_snapshot("eval-malformed");
    for (text, place) in
        [("[\n{\"action\" 1}]", "<stdin>:2:10"), ("[]", "<stdin>:1:1"), ("", "not a list of requests")]
    {
        let run = folder().pipe("eval read.json --requests -", text.as_bytes());
        assert!(run.status == 2 && run.stderr.contains(place), "{}", run.stderr);
    }
}

#[test]
fn what_has_no_certain_meaning_is_refused() {
    let folder = folder();
    let resource = |value: &str| {
        format!("resource \"huaweicloud_identity_policy\" \"a\" {{\n  policy_document = {value}\n}}")
    };
    let encoded = |action: &str| resource(&format!("jsonencode({})", one("Allow", action)));
    folder.write("literal.tf", encoded("a:b:c").as_bytes());
    folder.write("hole.tf", encoded("a:b:${var.x}").as_bytes());
    folder.write("unread.tf", resource("var.policy").as_bytes());
    folder.write("empty/package.json", b"{\"name\": 1}");
    assert_eq!(folder.run("eval literal.tf --action a:b:c").status, 0);
    let refuses = |command: &str, path: &str| {
        let run = folder.run(&format!("{command} {path}"));
        assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains(path), "{}", run.stderr);
    };
    for path in ["broken.json", "empty", "missing.json"] {
        refuses("eval literal.tf --action a:b:c --limit", path);
        refuses("compare literal.tf", path);
    }
    for path in ["hole.tf", "unread.tf"] {
        assert_eq!(folder.run(&format!("eval literal.tf --action a:b:c --limit {path}")).status, 3);
        refuses("compare literal.tf", path);
    }
    assert_eq!(folder.run("compare - -").status, 2);
}

#[test]
fn compare_gives_an_example_that_eval_replays() {
    let folder = folder();
    folder.run("compare read.json wider.json").assert_snapshot("compare");
    let run = folder.run("compare read.json wider.json --format json");
    run.assert_snapshot("compare-json");
    let request = json!([run.json()["results"][0]["more"]["request"]]).to_string();
    let decision = |file: &str| {
        folder.pipe(&format!("eval {file} --requests - --format json"), request.as_bytes()).json()["results"]
            [0]["decision"]
            .clone()
    };
    assert_eq!(["read.json", "wider.json"].map(decision), ["implicit-deny", "allow"]);
    assert_eq!(folder.pipe("compare wider.json -", READ.as_bytes()).status, 0);
}

fn plan_results(changes: &[(&str, Value)], configuration: Value) -> (i32, Vec<String>, String) {
    let change = |(index, (resource_type, change)): (usize, &(&str, Value))| json!({"address": format!("{resource_type}.r{index}"), "mode": "managed", "type": resource_type, "change": change});
    let changes: Vec<_> = changes.iter().enumerate().map(change).collect();
    let plan = json!({"format_version": "1.2", "resource_changes": changes, "configuration": configuration});
    let run = folder().pipe("compare - --format json", plan.to_string().as_bytes());
    let line = |it: &Value| {
        ["origin", "grants_more", "grants_less"]
            .map(|field| {
                it[field].as_str().unwrap().split_once('.').map_or(it[field].as_str().unwrap(), |it| it.1)
            })
            .join(" ")
    };
    (run.status, run.json()["results"].as_array().unwrap().iter().map(line).collect(), run.stdout)
}

#[test]
fn a_plan_has_each_changed_policy_compared() {
    let (identity, scp) = ("huaweicloud_identity_policy", "huaweicloud_organizations_policy");
    let with = |action: &str| json!({"policy_document": one("Allow", action)});
    let role = |action: &str| json!({"statement": [{"effect": "Allow", "action": [action], "resource": null, "condition": ""}]});
    let changes = [
        (identity, json!({"before": with("a:b:*"), "after": with("a:b:c")})),
        (identity, json!({"before": with("a:b:c"), "after": with("a:b:c")})),
        (identity, json!({"before": with("a:b:c"), "after": {}, "after_unknown": {"policy_document": true}})),
        (identity, json!({"before": null, "after": with("a:b:c")})),
        (
            scp,
            json!({"before": {"type": "service_control_policy", "content": one("Deny", "a:b:c")}, "after": null}),
        ),
        ("opentelekomcloud_identity_role_v3", json!({"before": role("a:b:c"), "after": role("a:b:*")})),
    ];
    let expected = [
        "r0.policy_document no yes",
        "r2.policy_document unknown unknown",
        "r3.policy_document yes no",
        "r4.content yes no",
        "r5.statement yes no",
    ];
    assert_eq!(plan_results(&changes, Value::Null).1, expected);
    assert_eq!([2, 3, 4].map(|count| plan_results(&changes[..count], Value::Null).0), [0, 3, 1]);
    assert_eq!(folder().run("compare read.json").status, 2);
}

#[test]
fn a_plan_keeps_its_secrets_and_its_unset_attributes_quiet() {
    let secret = json!({"after": {"policy_document": one("Allow", "a:b:secret")}, "after_sensitive": {"policy_document": true}});
    let (status, _, output) = plan_results(&[("huaweicloud_identity_policy", secret)], Value::Null);
    assert!(status == 1 && !output.contains("secret"), "{output}");

    let bucket =
        [("huaweicloud_obs_bucket", json!({"before": null, "after": {}, "after_unknown": {"policy": true}}))];
    let setting = |name: &str| json!({"root_module": {"resources": [{"address": "huaweicloud_obs_bucket.r0", "type": bucket[0].0, "expressions": {name: {}}}]}});
    assert_eq!(["bucket", "policy"].map(|name| plan_results(&bucket, setting(name)).0), [0, 3]);
}
