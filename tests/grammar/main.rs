//! Holds the parser and `grammar.ebnf` to each other. A change to either alone makes a test fail.

mod ebnf;
mod reference;

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::LazyLock;

use ebnf::Grammar;
use fastrand::Rng;
use hwpolicy::{Code, Kind, Options, Severity};
use serde_json::{Value, json};

const EBNF: &str = include_str!("../../grammar.ebnf");
static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| Grammar::read(EBNF));

fn source_of(folder: &str) -> String {
    let paths = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let read = |path: &Path| {
        if path.is_dir() { source_of(path.to_str().unwrap()) } else { std::fs::read_to_string(path).unwrap() }
    };
    paths.map(|path| read(&path)).collect()
}

/// A start symbol, the kind that reads it, a sentence with every construct, and some of its strings and keys.
struct Language {
    start: &'static str,
    kind: Kind,
    example: Value,
    strings: &'static [&'static str],
    keys: &'static [&'static str],
}

fn languages() -> [Language; 4] {
    let current = json!({"Version": "5.0", "Statement": [{
        "Sid": "a", "Effect": "Deny", "Principal": {"Service": ["service.A"], "IAM": ["1"]}, "Action": ["a:b:c", "*"],
        "Resource": ["a:b:${g:c}:d:e"], "Condition": {"ForAnyValue:BoolIfExists": {"a:b/c": ["true"], "d:e": "f"}}
    }]});
    let classic = json!({"Version": "1.1", "Depends": [], "Statement": [
        {"Effect": "Deny", "Action": ["a:b:c"], "Resource": ["a:b:c:d:e"], "Condition": {"StringLikeAnyOf": {"d:e": ["f"]}}},
        {"Effect": "Deny", "Action": ["*"], "Resource": {"uri": ["/iam/agencies/a"]}}
    ]});
    let role = json!({"Version": "1.0", "Statement": [{"Effect": "Deny", "Action": ["a:b c"]}], "Depends": [{"catalog": "A", "display_name": "B"}]});
    let bucket = json!({"Id": "a", "Statement": [{
        "Effect": "Deny", "Principal": {"ID": ["domain/a:user/b"], "AWS": "1", "Federated": "arn:aws:iam::a:group/b"},
        "Action": "s3:A", "Resource": ["a.b/c", "arn:aws:s3:::d"], "Condition": {"streq": {"k": "f"}}
    }]});
    [
        Language {
            start: "policy",
            kind: Kind::Trust,
            example: current,
            strings: &["a:b:c", "service.A", "1", "a:b:${g:c}:d:e", "d:e"],
            keys: &["Sid", "Action", "Deny", "IAM", "ForAnyValue:BoolIfExists", "d:e"],
        },
        Language {
            start: "classic_policy",
            kind: Kind::Classic,
            example: classic,
            strings: &["a:b:c:d:e", "/iam/agencies/a"],
            keys: &["Depends", "Action", "StringLikeAnyOf"],
        },
        Language {
            start: "role",
            kind: Kind::Classic,
            example: role,
            strings: &["a:b c"],
            keys: &["catalog"],
        },
        Language {
            start: "bucket_policy",
            kind: Kind::Bucket,
            example: bucket,
            strings: &["domain/a:user/b", "1", "s3:A", "arn:aws:s3:::d", "k"],
            keys: &["Id", "Action", "ID", "streq", "k"],
        },
    ]
}

/// The grammar's side rules: members in the order that it writes them, and strings without needless escapes.
fn canonical(value: &Value) -> String {
    const ORDER: [&str; 12] = [
        "Version",
        "Id",
        "Sid",
        "Statement",
        "Depends",
        "catalog",
        "display_name",
        "Effect",
        "Principal",
        "Action",
        "Resource",
        "Condition",
    ];
    match value {
        Value::Array(items) => format!("[{}]", items.iter().map(canonical).collect::<Vec<_>>().join(",")),
        Value::Object(members) => {
            let mut members: Vec<_> = members.iter().collect();
            members
                .sort_by_key(|(key, _)| ORDER.iter().position(|name| *name == key.trim_start_matches("Not")));
            let members: Vec<_> =
                members.iter().map(|(key, value)| format!("{}:{}", json!(key), canonical(value))).collect();
            format!("{{{}}}", members.join(","))
        }
        scalar => scalar.to_string(),
    }
}

/// Requires both to give the same verdict on `text`, and returns it.
fn verdict(language: &Language, text: &str) -> bool {
    let starts =
        if language.kind == Kind::Classic { &["classic_policy", "role"][..] } else { &[language.start] };
    let by_grammar = serde_json::from_str(text)
        .is_ok_and(|value| starts.iter().any(|start| GRAMMAR.accepts(start, &canonical(&value))));
    let parsed = hwpolicy::check(text, &Options::new().kind(language.kind));
    // Whether a principal is required is the kind's affair; the other codes are side rules too.
    let is_exempt = |it: &&hwpolicy::Diagnostic| {
        (language.kind == Kind::Trust && it.message().ends_with("has no `Principal`"))
            || it.code() == Code::PolicyTooLarge
    };
    let by_parser =
        parsed.diagnostics().iter().filter(|it| !is_exempt(it)).all(|it| it.severity() != Severity::Error);
    let has = |code| parsed.diagnostics().iter().any(|it| it.code() == code);
    let is_let_through = by_parser
        && (has(Code::Placeholder)
            || has(Code::ExpectedArray)
            || has(Code::UnquotedValue)
            || (parsed.has_errors() && text.contains(['$', '<'])));
    assert!(
        by_grammar == by_parser || is_let_through || has(Code::DuplicateKey),
        "grammar: {by_grammar}\n{text}\n{}",
        parsed.render("text")
    );
    by_grammar
}

#[test]
fn each_production_has_a_function_of_its_name() {
    let source = source_of("src/parser") + &source_of("src/ast");
    for name in GRAMMAR.names().filter(|name| name.starts_with(char::is_lowercase)) {
        assert!(source.contains(&format!("fn {name}(")), "{name}");
    }
}

#[test]
fn sentences_of_the_grammar_are_accepted() {
    for language in &languages() {
        let mut random = Rng::with_seed(7);
        // An escape may turn out to be a colon or a space, so a few are rightly refused by both.
        let accepted =
            (0..200).filter(|_| verdict(language, &GRAMMAR.sentence(language.start, &mut random))).count();
        assert!(accepted > 165, "{accepted}");
        for _ in 0..75 {
            let value = GRAMMAR.sentence("value", &mut random);
            assert!(hwpolicy::parse(&value).diagnostics().iter().all(|it| !it.code().is_syntax()), "{value}");
        }
    }
}

#[test]
fn members_may_come_in_any_order_with_white_space_between() {
    for language in &languages() {
        let mut random = Rng::with_seed(8);
        for _ in 0..50 {
            let text = GRAMMAR.sentence(language.start, &mut random);
            let sorted_by_name =
                serde_json::to_string_pretty(&serde_json::from_str::<Value>(&text).unwrap()).unwrap();
            assert_eq!(verdict(language, &sorted_by_name), verdict(language, &text));
        }
    }
}

#[test]
fn every_typo_of_one_character_gets_the_same_verdict() {
    for language in &languages() {
        let text = language.example.to_string();
        let mut verdicts = [0, 0];
        for at in 0..text.len() {
            let (before, after) = text.split_at(at);
            let inserted = [":", " ", "*", "/", "!", "_", "é", ","].map(|c| format!("{before}{c}{after}"));
            for near_miss in inserted.into_iter().chain([format!("{before}{}", &after[1..])]) {
                verdicts[usize::from(verdict(language, &near_miss))] += 1;
            }
        }
        assert!(verdicts[0] > 500 && verdicts[1] > 50, "{verdicts:?}");
        for c in (' '..='\u{a0}').chain(['\t', '\u{3000}', '：']) {
            for string in language.strings {
                verdict(
                    language,
                    &text.replace(&json!(string).to_string(), &json!(format!("{string}{c}")).to_string()),
                );
                verdict(
                    language,
                    &text.replace(&json!(string).to_string(), &json!(format!("{c}{string}")).to_string()),
                );
            }
        }
    }
}

#[test]
fn every_value_of_another_shape_gets_the_same_verdict() {
    fn pointers(value: &Value, here: String) -> Vec<String> {
        let members =
            value.as_object().into_iter().flatten().map(|(key, value)| (key.replace('/', "~1"), value));
        let items = value
            .as_array()
            .into_iter()
            .flatten()
            .enumerate()
            .map(|(index, value)| (index.to_string(), value));
        members
            .chain(items)
            .flat_map(|(step, value)| pointers(value, format!("{here}/{step}")))
            .chain([here.clone()])
            .collect()
    }
    for language in &languages() {
        for pointer in pointers(&language.example, String::new()) {
            let old = language.example.pointer(&pointer).unwrap().clone();
            let without_one_key = old.as_object().into_iter().flat_map(|all| {
                all.keys().map(|key| {
                    json!(
                        all.iter()
                            .filter(|it| it.0 != key)
                            .map(|(k, v)| (k.clone(), v.clone()))
                            .collect::<serde_json::Map<_, _>>()
                    )
                })
            });
            let others = [
                json!([]),
                json!({}),
                json!(null),
                json!(1),
                json!(true),
                json!(""),
                json!("*"),
                json!([old]),
                old[0].clone(),
            ];
            for other in others.into_iter().chain(without_one_key) {
                let mut policy = language.example.clone();
                *policy.pointer_mut(&pointer).unwrap() = other;
                verdict(language, &policy.to_string());
            }
        }
    }
}

/// Random typos would never hit a name that only one side has, so the names of both are tried in each place.
#[test]
fn every_name_of_either_side_gets_the_same_verdict() {
    for language in &languages() {
        let mut random = Rng::with_seed(9);
        let vocabulary = source_of("src/vocabulary") + EBNF;
        let words = vocabulary
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| word.starts_with(char::is_uppercase));
        let operators = (0..2000).map(|_| GRAMMAR.sentence("ANY_OPERATOR", &mut random).replace('"', ""));
        let text = language.example.to_string();
        for name in words.map(String::from).chain(operators).collect::<BTreeSet<_>>() {
            for place in language.keys {
                verdict(language, &text.replace(&format!("\"{place}\""), &format!("\"{name}\"")));
            }
        }
    }
}

#[test]
fn a_malformed_variable_in_a_resource_is_accepted_with_a_warning() {
    for resource in ["a:*:*:b:${", "a:*:*:b:${g:UserName/*", "a:*:*:b:${}", "a:*:${no key}:b:c", "a:${:*:b:c"]
    {
        let text = json!({"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["*"], "Resource": [resource]}]});
        assert!(GRAMMAR.accepts("policy", &canonical(&text)), "{resource}");
        let severities: Vec<_> = hwpolicy::check(&text.to_string(), &Options::new())
            .diagnostics()
            .iter()
            .map(|it| it.severity())
            .collect();
        assert_eq!(severities, [Severity::Warning], "{resource}");
    }
}
