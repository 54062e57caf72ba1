//! What authors of policies and of their own lints rely on.

use std::collections::HashSet;
use std::time::{Duration, SystemTime};

use hwpolicy::access::{Decision, Permissions, Request};
use hwpolicy::ast::{Policy, Scope};
use hwpolicy::{Code, Diagnostic, Kind, LineIndex, Options, Severity, Span, check, escape_wildcards};
use serde_json::{Value, json};

fn policy(version: &str, statement: Value) -> String {
    json!({"Version": version, "Statement": [statement]}).to_string()
}

fn codes(text: &str, options: &Options) -> Vec<Code> {
    check(text, options).diagnostics().iter().map(Diagnostic::code).collect()
}

#[test]
fn mistakes_from_public_reports_are_found() {
    let allow = |action: &str| json!({"Effect": "Allow", "Action": [action]});
    let with = |effect: &str, condition: Value| json!({"Effect": effect, "Action": ["iam:users:attachPolicyV5"], "Condition": condition});
    for (version, statement, expected) in [
        ("1.1", allow("iam:users:*"), Some(Code::PrivilegeEscalation)),
        ("5.0", allow("iam:groups:addUser"), Some(Code::PrivilegeEscalation)),
        ("5.0", allow("kms:cmk:decryptDataKye"), Some(Code::UnknownAction)),
        ("5.0", allow("kms:cmk:somethingNew"), None),
        (
            "5.0",
            with("Allow", json!({"Bool": {"g:SecureTransport": "true"}})),
            Some(Code::PrivilegeEscalation),
        ),
        ("5.0", with("Allow", json!({"Bool": {"g:MFAPresent": "true"}})), None),
        (
            "5.0",
            with("Deny", json!({"StringNotEquals": {"huaweicloud:RequestedRegion": "a"}})),
            Some(Code::UnknownConditionKey),
        ),
        ("5.0", with("Deny", json!({"StringNotEquals": {"kms:ViaService": "a"}})), None),
    ] {
        let text = policy(version, statement);
        assert_eq!(codes(&text, &Options::new().any_language(true)), Vec::from_iter(expected), "{text}");
    }
    let scp = |action: &str| {
        codes(&policy("5.0", json!({"Effect": "Deny", "Action": [action]})), &Options::new().kind(Kind::Scp))
    };
    assert_eq!([scp("*:*:delete*"), scp("*:*:*")], [vec![Code::UndocumentedElement], vec![]]);
    let classic = policy("1.1", allow("csms:secretVersion:create"));
    assert!(
        hwpolicy::parse(&classic).diagnostics()[0]
            .help()
            .contains("`csms:secretVersion:create` → `csms:secret:createVersion`")
    );
}

#[test]
fn a_padded_session_policy_fails_only_past_the_real_limit() {
    let strict = Options::new().kind(Kind::Session).strict(true);
    let padded = |spaces: usize| {
        policy("5.0", json!({"Effect": "Allow", "Action": ["ecs:*:get*"]})) + &" ".repeat(spaces)
    };
    assert_eq!([3000, 4096].map(|spaces| check(&padded(spaces), &strict).has_errors()), [false, true]);
    let parsed: Policy = padded(3000).parse().unwrap();
    assert_eq!((parsed.size(), Kind::Session.size_limit()), (padded(0).len(), Some(4096)));
}

#[test]
fn an_escaped_name_matches_only_itself() {
    for name in ["*", "a?", "${g:UserName}", "$${x}"] {
        let resource = format!("obs:*:*:object:home/{}/*", escape_wildcards(name));
        let text = policy(
            "5.0",
            json!({"Effect": "Allow", "Action": ["obs:object:getObject"], "Resource": [resource]}),
        );
        assert_eq!(codes(&text, &Options::new()), [], "{text}");
        let permissions = Permissions::new([&text.parse().unwrap()]).unwrap();
        let decide = |folder: &str| {
            permissions
                .evaluate(
                    &Request::new("obs:object:getObject")
                        .on(format!("obs:r:a:object:home/{folder}/x"))
                        .with("g:UserName", ["ab"]),
                )
                .unwrap()
        };
        assert_eq!([decide(name), decide("ab")], [Decision::Allow, Decision::ImplicitDeny], "{name}");
    }
}

#[test]
fn resources_ignore_the_case_of_service_and_type_alone() {
    let parsed: Policy = policy("5.0", json!({"Effect": "Deny", "Action": ["*"], "Resource": ["obs:*:*:bucket:a", "OBS:*:*:Bucket:a", "obs:*:*:bucket:A"]})).parse().unwrap();
    let Some(Scope::Only(resources)) = parsed.statements().next().unwrap().resources() else {
        unreachable!()
    };
    assert_eq!(resources.get(0), resources.get(1));
    assert_eq!(resources.iter().collect::<HashSet<_>>().len(), 2);
}

#[test]
fn condition_values_are_typed() {
    let values = ["TRUE", "1.50e1", "1970-01-02T08:00:00+08:00", "192.0.2.7/24"];
    let parsed: Policy = policy(
        "5.0",
        json!({"Effect": "Deny", "Action": ["*"], "Condition": {"StringEquals": {"a:b": values}}}),
    )
    .parse()
    .unwrap();
    let list = parsed
        .statements()
        .next()
        .unwrap()
        .condition()
        .unwrap()
        .get(0)
        .unwrap()
        .tests()
        .get(0)
        .unwrap()
        .values();
    let [boolean, number, time, network] = [0, 1, 2, 3].map(|index| list.get(index).unwrap());
    assert_eq!((boolean.as_boolean(), number.as_boolean()), (Some(true), None));
    assert_eq!(number.as_number().unwrap().to_string(), "15");
    assert_eq!(time.as_time(), Some(SystemTime::UNIX_EPOCH + Duration::from_secs(86_400)));
    assert_eq!(network.as_network(), Some("192.0.2.0".parse().unwrap()..="192.0.2.255".parse().unwrap()));
}

#[test]
fn a_custom_diagnostic_with_any_span_is_sorted_and_rendered() {
    let text = policy("5.0", json!({"Sid": "读😀", "Effect": "Allow", "Action": ["*"]}));
    let inside_a_character = text.find('读').unwrap() + 1;
    for span in [Span::new(0, 1), Span::new(inside_a_character, 9999), Span::new(9, 2)] {
        let lint =
            Diagnostic::custom("team/sid", Severity::Error, span, "bad\u{1b}").with_related(span, "here");
        let parsed = check(&text, &Options::new()).with_diagnostics([lint]);
        assert!(
            parsed.diagnostics().is_sorted_by_key(|diagnostic| diagnostic.span().start())
                && parsed.has_errors()
        );
        assert!(
            parsed.render("p.json").contains("error[team/sid]: bad")
                && !parsed.render("p.json").contains('\u{1b}')
        );
    }
    let after = text.find('😀').unwrap() + 4;
    let lines = LineIndex::new(&text);
    assert_eq!(lines.utf16_column(after), lines.position(after).column + 1);
}
