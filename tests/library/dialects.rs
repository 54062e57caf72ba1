//! Which language and kind a policy is taken for.

use hwpolicy::{Code, Kind, Options, Severity};

use crate::{check, codes, statement};

#[test]
fn another_cloud_s_policy_gets_one_diagnostic_that_names_it() {
    let cases = [
        (
            r#"{"Version":"1","Statement":[{"Effect":"Allow","Action":"ecs:Describe*","Resource":"*"}]}"#,
            "Alibaba",
        ),
        (
            r#"{"version":"2.0","statement":[{"effect":"allow","action":["name/cos:*"],"resource":"*"}]}"#,
            "Tencent",
        ),
        (r#"{"Statement":[{"Effect":"Allow","Action":["tos:*"],"Resource":["trn:tos:::b"]}]}"#, "Volcengine"),
        (r#"{"Version":"2016-09-07","Statement":[{"Effect":"Allow","Action":["SMN:Publish"]}]}"#, "SMN"),
        (r#"{"Statement":[{"Effect":"Allow","Action":["ec2:Describe*"],"Resource":"*"}]}"#, "another cloud"),
    ];
    for (text, name) in cases {
        let parsed = check(text);
        assert_eq!(codes(&parsed), [Code::OtherDialect], "{text}");
        assert!(parsed.diagnostics()[0].message().contains(name), "{text}");
    }
    let typo = r#"{"Version":"1","Statement":[{"Effect":"Allow","Action":["ecs:servers:list"]}]}"#;
    assert_eq!(codes(&check(typo)), [Code::InvalidVersion]);
}

#[test]
fn the_kind_is_detected_from_principals_and_actions() {
    let cases = [
        (
            r#""Effect":"Allow","Principal":{"IAM":["1"]},"Action":["sts:agencies:assume","obs:*:*"]"#,
            Kind::Trust,
        ),
        (r#""Effect":"Deny","Principal":"*","Action":["sts:agencies:assume","obs:*:*"]"#, Kind::Resource),
        (r#""Effect":"Allow","Principal":"*","Action":["obs:*:*"]"#, Kind::Identity),
    ];
    for (members, kind) in cases {
        assert_eq!(check(&statement(members)).best_effort_policy().unwrap().kind(), kind, "{members}");
    }
}

#[test]
fn a_session_policy_has_two_limits() {
    let severity = |size: usize| {
        let frame = statement(r#""Sid":"@","Effect":"Deny","Action":["*"]"#);
        let text = frame.replace('@', &"x".repeat(size + 1 - frame.len()));
        hwpolicy::check(&text, &Options::new().kind(Kind::Session))
            .diagnostics()
            .first()
            .map(|it| it.severity())
    };
    let (warning, error) = (Some(Severity::Warning), Some(Severity::Error));
    assert_eq!([2048, 2049, 4096, 4097].map(severity), [None, warning, warning, error]);
}

#[test]
fn the_example_of_a_condition_value_suits_its_operator() {
    let text = statement(r#""Effect":"Deny","Action":["*"],"Condition":{"Bool":{"g:MFAPresent":null}}"#);
    assert_eq!(check(&text).diagnostics()[0].help(), r#"write it like `"true"` or `"false"`"#);
}
