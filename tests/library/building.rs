//! The builder writes what it is asked for, and a literal never becomes a pattern.

use hwpolicy::access::{Decision, Permissions, Request};
use hwpolicy::ast::{BaseOperator, Effect, Operator, PrincipalType, SetQualifier};
use hwpolicy::write::{PolicyBuilder, StatementBuilder, WriteError, literal, pattern};
use hwpolicy::{Code, Parsed};
use serde_json::{Value, json};

use crate::codes;

fn first_statement(parsed: Result<Parsed<'_>, WriteError>) -> Value {
    let policy = parsed.unwrap().into_result().unwrap();
    serde_json::from_str::<Value>(policy.source()).unwrap()["Statement"][0].take()
}

#[test]
fn each_language_is_written_in_its_own_spelling() {
    let any_tag = Operator::from(BaseOperator::StringEquals).with_qualifier(SetQualifier::ForAnyValue);
    let statement = StatementBuilder::all_except(Effect::Deny, [pattern("iam:*:get*")])
        .sid("Guard")
        .on_all_except([literal("iam::0a1b:user:admin")])
        .when(any_tag, "g:TagKeys", [literal("a\"b")])
        .when(any_tag, "g:CalledVia", [literal("service.RFS")]);
    assert_eq!(
        first_statement(PolicyBuilder::scp().statement(statement).build()),
        json!({"Sid": "Guard", "Effect": "Deny", "NotAction": ["iam:*:get*"], "NotResource": ["iam::0a1b:user:admin"],
            "Condition": {"ForAnyValue:StringEquals": {"g:TagKeys": ["a\"b"], "g:CalledVia": ["service.RFS"]}}})
    );

    let statement = StatementBuilder::allow([literal("iam:agencies:assume")]).on_agencies(["07805aca"]);
    assert_eq!(
        first_statement(PolicyBuilder::classic().statement(statement).build()),
        json!({"Effect": "Allow", "Action": ["iam:agencies:assume"], "Resource": {"uri": ["/iam/agencies/07805aca"]}})
    );

    let statement = StatementBuilder::deny([pattern("*")])
        .by_all_except(PrincipalType::Id, [literal("domain/a:root")])
        .by_all_except(PrincipalType::Id, [literal("domain/b:root")])
        .on([literal("logs")])
        .when(BaseOperator::StringMatch, "Referer", [pattern("*.example.com")]);
    assert_eq!(
        first_statement(PolicyBuilder::bucket().statement(statement).build()),
        json!({"Effect": "Deny", "NotPrincipal": {"ID": ["domain/a:root", "domain/b:root"]}, "Action": ["*"],
            "Resource": ["logs"], "Condition": {"StringLike": {"Referer": ["*.example.com"]}}})
    );
}

#[test]
fn building_returns_the_diagnostics_of_the_parser() {
    let built =
        PolicyBuilder::identity().statement(StatementBuilder::allow([pattern("ecs:*")])).build().unwrap();
    assert_eq!(codes(&built), [Code::InvalidAction]);
    assert!(built.policy().is_none());
}

#[test]
fn a_name_gets_its_own_folder_and_no_other() {
    let mut random = fastrand::Rng::with_seed(1);
    let pieces = ["*", "?", "$", "{", "}", "${g:UserName}", "a", "\"", "\\", ":", "名"];
    let mut name =
        || (0..random.usize(1..4)).map(|_| pieces[random.usize(..pieces.len())]).collect::<String>();
    for _ in 0..300 {
        let (owner, other) = (name(), name());
        let folder = pattern("obs:*:*:object:home/").then_segment(&*owner).then_pattern("/*");
        let statement = StatementBuilder::allow([literal("obs:object:getObject")]).on([folder]);
        let policy = PolicyBuilder::identity().statement(statement).build().unwrap().into_result().unwrap();
        for name in [&owner, &other] {
            let request = Request::new("obs:object:getObject").on(format!("obs:r:a:object:home/{name}/file"));
            let decision = Permissions::new([&policy]).unwrap().evaluate(&request.with("g:UserName", ["a"]));
            assert_eq!(decision.unwrap() == Decision::Allow, *name == owner, "{owner} reads {name}");
        }
    }
}

#[test]
fn what_cannot_be_written_safely_is_refused() {
    let unescapable = |text: &str| Some(WriteError::Unescapable(text.into()));
    let identity = |statement| PolicyBuilder::identity().statement(statement).build().err();
    let reading = || StatementBuilder::allow([literal("obs:object:getObject")]);
    assert_eq!(
        identity(StatementBuilder::allow([pattern("ecs:servers:").then_literal("*")])),
        unescapable("*")
    );
    assert_eq!(
        identity(reading().on([pattern("obs:").then_literal("a:b").then_pattern(":*:bucket:c")])),
        unescapable("a:b")
    );
    assert_eq!(
        identity(reading().on([pattern("obs:*:*:object:$").then_literal("{g:UserName}")])),
        unescapable("{g:UserName}")
    );
    assert_eq!(identity(reading().on([])), Some(WriteError::EmptyList));
    for name in ["a/b", "", ".."] {
        let folder = pattern("obs:*:*:object:home/").then_segment(name);
        assert_eq!(identity(reading().on([folder])), Some(WriteError::NotASegment(name.into())));
    }

    let classic = StatementBuilder::allow([literal("obs:object:GetObject")])
        .on([pattern("obs:*:*:object:").then_literal("a*")]);
    assert_eq!(PolicyBuilder::classic().statement(classic).build().err(), unescapable("a*"));

    let bucket = |statement| PolicyBuilder::bucket().statement(statement).build().err();
    let reading = || StatementBuilder::allow([literal("GetObject")]).by_anyone().on([pattern("logs/*")]);
    assert_eq!(bucket(reading().by(PrincipalType::Id, [literal("*")])), unescapable("*"));
    assert_eq!(
        bucket(reading().when(BaseOperator::StringEquals, "Referer", [literal("${null}")])),
        unescapable("${null}")
    );
    assert_eq!(
        bucket(reading().when(BaseOperator::StringLike, "Referer", [literal("*")])),
        Some(WriteError::UnsupportedOperator(BaseOperator::StringLike))
    );
}
