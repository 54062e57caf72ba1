//! Hover and completion. A `|` marks the cursor.

use hwpolicy::hosts::{Document, Host, Naming};
use hwpolicy::{Catalog, Lang, Options, Source, assist};

const V5: &str = r#"{"Version": "5.0", "Statement": [{"#;
const CLASSIC: &str = r#"{"Version": "1.1", "Statement": [{"#;
const BUCKET: &str =
    r#"{"Statement": [{"Effect": "Allow", "Principal": {"ID": ["*"]}, "Resource": ["logs/*"], "#;

fn at<T>(name: &str, marked: &str, lang: Lang, ask: fn(&Document, usize) -> T) -> T {
    let mut catalog = Catalog::new();
    catalog.add_schema(include_str!("../fixtures/schemas/demo.json")).unwrap();
    let options = Options::new().any_language(true).catalog(catalog).lang(lang);
    let text = marked.replace('|', "");
    let source = Source::from_bytes(text.as_bytes());
    ask(
        &Document::new(&source, Host::of_path(name.as_ref()).unwrap(), Naming::Walked, &options),
        marked.find('|').unwrap(),
    )
}

fn words(start: &str, rest: &str) -> Vec<String> {
    at("a.json", &[start, rest].concat(), Lang::English, assist::complete)
        .into_iter()
        .map(|it| it.word)
        .collect()
}

fn meaning(start: &str, rest: &str) -> String {
    at("a.json", &[start, rest].concat(), Lang::English, assist::hover)
        .map(|it| it.meaning)
        .unwrap_or_default()
}

#[test]
fn only_the_elements_that_may_still_come_are_offered() {
    assert_eq!(words("{", r#""Version": "5.0", "|"#), ["Statement"]);
    assert_eq!(
        words(V5, r#""Effect": "Deny", "|", "NotAction": ["a:b:c"], "Sid": "a"}]}"#),
        ["Resource", "Condition"]
    );
    assert_eq!(words(CLASSIC, r#""Effect": "Deny", |"#), ["Action", "Resource", "Condition"]);
    assert!(words(CLASSIC, r#""Effect": "Deny" |"#).is_empty(), "a comma must come first");
    assert_eq!(words(V5, r#""Effect": |, "Action": []}, {"Effect": "Deny"}]}"#), ["Allow", "Deny"]);
    assert!(words(V5, r#""Sid": "|"#).is_empty());
    assert!(words(r#"{"name": "a", "#, r#""|"}"#).is_empty());
}

#[test]
fn operators_keys_principals_and_actions_suit_their_place() {
    for (start, rest, offered, not_offered) in [
        (V5, r#""Condition": {"|"#, "ForAnyValue:StringEquals", "NumericEquals"),
        (BUCKET, r#""Condition": {"|"#, "NumericEquals", "StringMatch"),
        (V5, r#""Condition": {"IpAddress": {"|"#, "g:SourceIp", "g:UserName"),
        (V5, r#""Condition": {"StringEquals": {"g:|": "a"}}}]}"#, "demo:Colour", "g:SourceIp"),
        (CLASSIC, r#""Condition": {"Bool": {|"#, "g:MFAPresent", "g:UserName"),
        (BUCKET, r#""Condition": {"IpAddress": {"|"#, "SourceIp", "g:UserName"),
        (V5, r#""Effect": "Allow", "Principal": {"|"#, "Service", "ID"),
        (V5, r#""Action": ["a:b:c", "demo:|"#, "demo:widgets:get", "GetObject"),
        (CLASSIC, r#""Action": ["|"#, "obs:object:GetObject", "demo:widgets:get"),
        (BUCKET, r#""Action": ["Get|"]}]}"#, "GetObject", "obs:object:GetObject"),
    ] {
        let words = words(start, rest);
        assert!(
            words.contains(&offered.into()) && !words.contains(&not_offered.into()),
            "{start}{rest}: {words:?}"
        );
    }
}

#[test]
fn a_word_means_what_it_means_in_that_language() {
    let like = r#""Action": ["a:b:c"], "Condition": {"String|Like": {"g:UserName": ["a"]}}}]}"#;
    assert!(meaning(CLASSIC, like).contains("contains"));
    assert!(meaning(BUCKET, &like.replace("a:b:c", "GetObject")).contains("pattern"));
    assert_eq!(
        meaning(V5, r#""Action": ["demo:widgets:l|*"]}]}"#),
        "It covers 1 known action:\ndemo:widgets:list"
    );
    assert_eq!(meaning(V5, r#""Action": ["dli:*:l|*"]}]}"#), "");
    assert_eq!(
        meaning(V5, r#""Action": ["csms:secret:create|Version"]}]}"#),
        "An action of Version 5.0. Access level: write. In Version 1.1: `csms:secretVersion:create`."
    );
    assert_eq!(meaning(V5, r#""Sid": "Eff|ect"}]}"#), "");
}

#[test]
fn every_word_that_is_offered_has_a_meaning_in_both_languages() {
    let places = [
        "\"|",
        r#""Effect": "|"#,
        r#""Action": ["|"#,
        r#""Condition": {"|"#,
        r#""Condition": {"Null": {"|"#,
        r#""Principal": {"|"#,
    ];
    for marked in [V5, CLASSIC, BUCKET].iter().flat_map(|start| places.map(|rest| [start, rest].concat())) {
        let [english, chinese] =
            [Lang::English, Lang::Chinese].map(|lang| at("a.json", &marked, lang, assist::complete));
        for (english, chinese) in english.iter().zip(chinese) {
            let is_described = |meaning: &str| {
                meaning.lines().count()
                    > usize::from(marked.contains("Null") && !english.word.starts_with("demo:"))
            };
            assert!(is_described(&english.meaning) && english.meaning.is_ascii(), "{english:?}");
            assert!(is_described(&chinese.meaning) && !chinese.meaning.is_ascii(), "{chinese:?}");
        }
    }
}

#[test]
#[cfg(feature = "hcl-and-markdown")]
fn hosts_are_completed_in_their_own_syntax_though_broken() {
    let encoded = "resource \"huaweicloud_identity_policy\" \"a\" {\n  policy_document = jsonencode({\n    Version = \"5.0\"\n    Statement = [{\n      ";
    for (name, marked, first) in [
        ("a.tf", format!("{encoded}Eff|\n    }}]\n  }})\n}}\n"), "Effect = "),
        ("a.tf", format!("{encoded}Effect = \"|"), "Allow\""),
        ("a.tf", format!("locals {{\n  a = <<EOT\n{V5}|}}]}}\nEOT\n}}\n"), "\"Effect\": "),
        ("a.md", format!("> 示例\n\n```json\n{V5}\"Effect\": |\n```\n"), "\"Allow\""),
    ] {
        assert_eq!(
            at(name, &marked, Lang::English, assist::complete).first().map(|it| &*it.text),
            Some(first),
            "{marked}"
        );
    }
    assert!(at("a.tf", "resource \"a\" \"b\" {\n  |\n}\n", Lang::English, assist::complete).is_empty());
}

#[test]
fn version_1_1_has_the_listed_actions_and_says_that_there_may_be_more() {
    let with = |version: &str, ask: &dyn Fn(&Document<'_>, usize) -> String| {
        let text = format!(
            r#"{{"Version": "{version}", "Statement": [{{"Effect": "Allow", "Action": ["nat:snatRules:*"]}}]}}"#
        );
        let source = Source::from_bytes(text.as_bytes());
        ask(
            &Document::new(&source, Host::Json, Naming::Named, &Options::new().any_language(true)),
            text.find("snat").unwrap(),
        )
    };
    let hover = with("1.1", &|document, at| assist::hover(document, at).unwrap().meaning);
    assert!(
        hover.contains("nat:snatRules:create")
            && !hover.contains("dnat")
            && hover.ends_with("there may be more."),
        "{hover}"
    );
    let words = |document: &Document<'_>, at| {
        assist::complete(document, at).into_iter().map(|it| it.word).collect::<String>()
    };
    assert_eq!(["1.1", "5.0"].map(|version| with(version, &words).contains("aom:alarm:list")), [true, false]);
}

#[test]
fn words_are_offered_only_where_one_can_start_and_only_in_huawei_policies() {
    let count = |text: &str| {
        let source = Source::from_bytes(text.as_bytes());
        assist::complete(
            &Document::new(&source, Host::Json, Naming::Walked, &Options::new().any_language(true)),
            text.len(),
        )
        .len()
    };
    let start = r#"{"Version": "1.1", "Statement": [{"Effect": "Allow", "Action": ["ecs:cloudServers:list""#;
    assert!(count(&format!("{start}, \"")) > 0);
    for text in [
        start,
        &format!("{start}\n"),
        &format!("{start} \""),
        "{\"",
        &format!("{}, \"", start.replace("1.1", "2012-10-17")),
    ] {
        assert_eq!(count(text), 0, "{text}");
    }
}
