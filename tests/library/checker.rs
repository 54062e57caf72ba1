//! Mistakes that are easy to miss or to explain badly.

use hwpolicy::{Applicability, Code, Options};

use crate::{check, codes, statement};

#[test]
fn a_list_left_open_before_an_unknown_key_is_one_mistake() {
    for key in ["Id", "Depends", "Comment"] {
        for text in [
            format!(
                r#"{{"Version": "5.0", "Statement": [{{"Effect": "Allow", "Action": ["ecs:*:get*"]}}, "{key}": "a"}}"#
            ),
            format!(
                r#"{{"Version": "5.0", "Statement": [{{"Effect": "Allow", "Action": ["ecs:*:get*", "{key}": "a"}}]}}"#
            ),
        ] {
            assert_eq!(codes(&check(&text)), [Code::UnclosedDelimiter, Code::UnknownElement], "{text}");
        }
    }
}

#[test]
fn only_an_identical_duplicate_is_deleted() {
    let fixed =
        |members: &str, risk| hwpolicy::fix(&statement(members), &Options::new(), risk).text().to_owned();
    let once = r#""Effect":"Deny","Action":["ecs:*:get*"],"Condition":{"Bool":{"g:MFAPresent":"true"}}"#;
    for repeat in [
        r#""Effect":"\u0044eny""#,
        r#""Action": [ "ecs:*:get*" ]"#,
        r#""Condition":{"Bool":{"g:MFAPresent":"true"}}"#,
    ] {
        let twice = format!("{once},\n  {repeat}");
        assert_eq!(fixed(&twice, Applicability::Unsafe), statement(once));
        assert_eq!(fixed(&twice, Applicability::Safe), statement(&twice));
    }
    for other in
        [r#""Effect":"Allow""#, r#""Action":["ecs:*:get*","ecs:*:list*"]"#, r#""Condition":{"Bool":{}}"#]
    {
        let twice = format!("{once},{other}");
        assert_eq!(fixed(&twice, Applicability::Unsafe), statement(&twice));
    }
}

#[test]
fn a_windows_path_gets_its_backslashes_back() {
    let denying = |value: &str| {
        statement(&format!(
            r#""Effect":"Deny","Action":["*"],"Condition":{{"StringEquals":{{"g:UserName":"{value}"}}}}"#
        ))
    };
    for path in [r"C:\temp", r"a\reports", r"a\new", r"a\backup", r"a\files", r"\temp", r"a\t\r1"] {
        let text = denying(path);
        let parsed = check(&text);
        assert_eq!(codes(&parsed), [Code::InvisibleCharacter], "{path}");
        assert!(parsed.diagnostics()[0].help().contains("Windows path"), "{path}");
        let fixed = hwpolicy::fix(&text, &Options::new(), Applicability::Unsafe);
        assert_eq!(fixed.text(), denying(&path.replace('\\', r"\\")));
    }
    assert_eq!(codes(&check(&denying(r"C:\\temp"))), []);
    assert_eq!(codes(&check(&denying(r"alice\n"))), [Code::SurroundingSpace]);
}

#[test]
fn a_service_of_another_cloud_is_reported_with_its_counterpart() {
    for (members, expected) in [
        (r#""Action":["obs:*:get*","s3:object:DeleteObject"]"#, Some("`obs`")),
        (r#""NotAction":["EC2:*:*"]"#, Some("`ecs`")),
        (r#""Action":["obs:*:get*"],"Resource":["s3:*:*:bucket:logs"]"#, Some("`obs`")),
        (r#""Action":["ram:*:*","ecs:*:*","ec*:*:get*"]"#, None),
    ] {
        let text = statement(&format!(r#""Effect":"Deny",{members}"#));
        let parsed = check(&text);
        let found = parsed.diagnostics().iter().find(|diagnostic| diagnostic.code() == Code::UnknownAction);
        assert_eq!(found.is_some(), expected.is_some(), "{members}");
        assert!(
            found.zip(expected).is_none_or(|(found, service)| found.help().contains(service)),
            "{members}"
        );
    }
}
