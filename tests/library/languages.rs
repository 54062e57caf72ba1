//! Version 1.1, roles and bucket policies.

use hwpolicy::ast::{BaseOperator, Scope};
use hwpolicy::{Code, Kind, Options, Severity};

use crate::{check, codes};

const CLASSIC: &str = include_str!("../fixtures/ok/logs.classic.json");
const ROLE: &str = include_str!("../fixtures/ok/role.classic.json");
const BUCKET: &str = include_str!("../fixtures/ok/site.bucket.json");
const S3: &str = include_str!("../fixtures/ok/s3.bucket.json");

fn any_language() -> Options {
    Options::new().any_language(true)
}

#[test]
fn another_language_s_tree_is_handed_out_only_on_request() {
    for (text, kind) in [(CLASSIC, Kind::Classic), (ROLE, Kind::Classic), (BUCKET, Kind::Bucket)] {
        for refused in
            [hwpolicy::parse(text), check(text), hwpolicy::check(text, &Options::new().kind(Kind::Trust))]
        {
            assert_eq!((codes(&refused), refused.best_effort_policy()), (vec![Code::OtherDialect], None));
        }
        assert_eq!(hwpolicy::check(text, &any_language()).policy().unwrap().kind(), kind);
    }
    assert_eq!(codes(&hwpolicy::check(S3, &any_language())), [Code::OtherDialect]);
}

#[test]
fn the_wrong_language_for_a_kind_is_one_error() {
    let current = include_str!("../fixtures/ok/agency.trust.json");
    for (text, kind) in
        [(current, Kind::Classic), (current, Kind::Bucket), (BUCKET, Kind::Classic), (CLASSIC, Kind::Bucket)]
    {
        assert_eq!(codes(&hwpolicy::parse_as(text, kind)), [Code::OtherDialect], "{kind}");
    }
}

#[test]
fn one_typo_does_not_hide_the_language() {
    let cases = [
        (CLASSIC.replace("\"1.1\"", "1.1"), Code::InvalidVersion),
        (CLASSIC.replace("1.1", "v1.1"), Code::InvalidVersion),
        (BUCKET.replace("\"Principal\": \"*\",", ""), Code::MissingElement),
        (BUCKET.replace("\"ID\"", "\"Id\""), Code::InvalidPrincipal),
    ];
    cases.iter().for_each(|(text, code)| {
        assert_eq!(codes(&hwpolicy::check(text, &any_language())), [*code], "{text}")
    });
}

#[test]
fn the_new_parts_of_the_tree_have_spans() {
    let resource = |text, kind, index| {
        let policy = hwpolicy::parse_as(text, kind).into_result().unwrap();
        let Some(Scope::Only(resources)) = policy.statements().nth(index).unwrap().resources() else {
            panic!()
        };
        let it = resources.get(0).unwrap();
        [it.agency(), it.bucket(), it.object_key()].map(|part| part.map(|part| &text[part.span().range()]))
    };
    assert_eq!(resource(CLASSIC, Kind::Classic, 1), [Some("0123456789abcdef0123456789abcdef"), None, None]);
    assert_eq!(resource(S3, Kind::Bucket, 0), [None, Some("inbox"), Some("*")]);

    let role = hwpolicy::parse_as(ROLE, Kind::Classic).into_result().unwrap();
    assert_eq!(
        &ROLE[role.depends().unwrap().get(0).unwrap().display_name().span().range()],
        "\"Tenant Guest\""
    );
    let bucket = hwpolicy::parse_as(BUCKET, Kind::Bucket).into_result().unwrap();
    let not_like = bucket.statements().nth(1).unwrap().condition().unwrap().get(0).unwrap();
    assert_eq!(not_like.operator().base(), BaseOperator::StringNotMatch);
}

#[test]
fn a_bucket_is_public_by_huawei_s_rule() {
    let is_public = |condition: &str| {
        let text = format!(
            r#"{{"Statement":[{{"Effect":"Allow","Principal":"*","Action":"GetObject","Resource":"site/*","Condition":{{{condition}}}}}]}}"#
        );
        codes(&hwpolicy::check(&text, &any_language())).contains(&Code::PublicPrincipal)
    };
    let public = [
        r#""StringLike":{"SourceVpc":"vpc-*"}"#,
        r#""StringLike":{"PrincipalUrn":"iam::*:user:a"}"#,
        r#""StringNotEquals":{"SourceVpc":"a"}"#,
        r#""StringEquals":{"Referer":"a"}"#,
        r#""IpAddress":{"SourceIp":["10.0.0.0/8","192.0.2.1"]}"#,
        r#""IpAddress":{"SourceIp":"2001::/31"}"#,
        r#""NotIpAddress":{"SourceIp":"10.0.0.0/8"}"#,
    ];
    let confined = [
        r#""StringEquals":{"SourceVpce":"a"}"#,
        r#""StringLike":{"PrincipalUrn":"iam::1:user:*"}"#,
        r#""StringLike":{"PrincipalOrgPath":"o-1/*"}"#,
        r#""IpAddress":{"SourceIp":["10.0.0.0/8","10.1.0.0/16","2001:db8::/32"]}"#,
    ];
    assert_eq!((public.map(is_public), confined.map(is_public)), ([true; 7], [false; 4]));
}

#[test]
fn what_no_source_refuses_in_a_bucket_policy_is_only_a_warning() {
    let text = r#"{"Statement":{"Effect":"Deny","Principal":"*","Action":"*","Resource":"*","Condition":{"Bool":{"SecureTransport":false}}}}"#;
    let parsed = hwpolicy::parse_as(text, Kind::Bucket);
    assert_eq!(codes(&parsed), [Code::ExpectedArray, Code::UnquotedValue]);
    assert!(parsed.diagnostics().iter().all(|it| it.severity() == Severity::Warning));
}
