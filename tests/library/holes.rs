//! Valid policies, written in every host: holes add no finding, and a mistake is found at its place.
#![cfg(feature = "hcl-and-markdown")]

use fastrand::Rng;
use hwpolicy::hosts::{Document, Host, Naming, Report};
use hwpolicy::{Code, Options, Source};
use serde_json::{Value, json};

use crate::Fixture;

/// Stands for `${var.x}` in a string.
const HOLE: &str = "¿";
/// Stands for an expression in place of a value.
const EXPRESSION: &str = "¡";

fn escaped(text: &str) -> String {
    text.replace("${", "$${").replace("%{", "%%{")
}

fn template(policy: &Value) -> String {
    let text = escaped(&serde_json::to_string_pretty(policy).unwrap());
    text.replace(&format!("\"{EXPRESSION}\""), "${jsonencode(var.x)}").replace(HOLE, "${var.x}")
}

fn hcl(value: &Value) -> String {
    match value {
        Value::String(text) if text == EXPRESSION => "var.x".into(),
        Value::String(_) => escaped(&value.to_string().replace("\\f", "\\u000c")).replace(HOLE, "${var.x}"),
        Value::Array(items) => format!("[{}]", items.iter().map(hcl).collect::<Vec<_>>().join(", ")),
        Value::Object(members) => {
            let member = |(key, value): (&String, &Value)| match key.chars().all(|c| c.is_ascii_alphabetic())
            {
                true => format!("{key} = {}\n", hcl(value)),
                false => format!(
                    "{} = {}\n",
                    escaped(&json!(key).to_string()).replace(HOLE, "${var.x}"),
                    hcl(value)
                ),
            };
            format!("{{\n{}}}", members.iter().map(member).collect::<String>())
        }
        _ => value.to_string(),
    }
}

fn with_prefix(prefix: &str, text: &str) -> String {
    text.lines().map(|line| format!("{prefix}{line}\n")).collect()
}

fn in_every_host(policy: &Value) -> Vec<(Host, String)> {
    let module = |value: String| format!("module \"a\" {{\n  policy = {value}\n}}\n");
    let encoded = module(format!("jsonencode({})", hcl(policy)));
    let indented = module(format!("<<-EOT\n{}    EOT", with_prefix("    ", &template(policy))));
    let parts = template(policy);
    vec![
        (Host::Hcl, module(format!("<<EOT\n{parts}\nEOT"))),
        (Host::Hcl, indented.replace('\n', "\r\n")),
        (Host::Hcl, module(json!(parts).to_string())),
        (
            Host::Hcl,
            format!("locals {{\n  p = {}\n}}\n{}", hcl(policy), module("jsonencode(local.p)".into())),
        ),
        (Host::Markdown, format!("1. 示例\n\n{}", with_prefix("   > ", &format!("```hcl\n{encoded}```")))),
        (Host::Hcl, encoded),
        (Host::TerraformJson, json!({"module": {"a": {"policy": parts}}}).to_string()),
        (Host::Template, parts),
    ]
}

fn check(host: Host, text: &str) -> Report {
    Document::new(&Source::from_bytes(text.as_bytes()), host, Naming::Named, &Options::new()).check()
}

fn with_a_hole(text: &str, random: &mut Rng) -> String {
    let ends: Vec<usize> = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
    let (one, other) = (*random.choice(&ends).unwrap(), *random.choice(&ends).unwrap());
    let (before, after) = (&text[..one.min(other)], &text[one.max(other)..]);
    // `$` before `${` would escape it, and nobody fills in half of a variable.
    if before.ends_with('$') || text[before.len()..text.len() - after.len()].contains('$') {
        text.into()
    } else {
        format!("{before}{HOLE}{after}")
    }
}

fn punch(value: &mut Value, random: &mut Rng, depth: usize) {
    if depth > 0 && random.u8(..14) == 0 {
        return *value = EXPRESSION.into();
    }
    match value {
        Value::String(text) if random.u8(..5) == 0 => *text = with_a_hole(text, random),
        Value::Array(items) => items.iter_mut().for_each(|item| punch(item, random, depth + 1)),
        Value::Object(members) => {
            for (key, mut member) in std::mem::take(members) {
                punch(&mut member, random, depth + 1);
                let holed = Some(with_a_hole(&key, random));
                members.insert(holed.filter(|_| depth > 0 && random.u8(..16) == 0).unwrap_or(key), member);
            }
        }
        _ => {}
    }
}

/// Each with the findings that it has as a file.
fn valid_policies() -> Vec<(Value, Vec<Code>)> {
    let fixtures =
        ["ok", "quiet", "err"].into_iter().flat_map(Fixture::all_in).filter(|it| it.bytes.len() < 1500);
    // These excuse a text that is wrong without the excuse, and a hole may hide it.
    let excuses = [Code::Placeholder, Code::OperatorTypeMismatch];
    let valid = |fixture: Fixture| {
        let policy: Value = serde_json::from_slice(&fixture.bytes).ok()?;
        let text = policy.to_string();
        let parsed = hwpolicy::check(&text, &Options::new().any_language(true));
        let codes = crate::codes(&parsed);
        (parsed.policy().is_some() && !excuses.iter().any(|it| codes.contains(it))).then_some((policy, codes))
    };
    fixtures.filter_map(valid).collect()
}

#[test]
fn holes_add_no_finding() {
    let (mut random, mut checked, mut written) = (Rng::with_seed(12), 0, 0);
    for (policy, codes) in valid_policies() {
        for _ in 0..4 {
            let mut holed = policy.clone();
            punch(&mut holed, &mut random, 0);
            for (host, text) in in_every_host(&holed) {
                let report = check(host, &text);
                let added: Vec<_> =
                    report.diagnostics.iter().filter(|it| !codes.contains(&it.code())).collect();
                assert!(added.is_empty(), "{added:?} in {text}");
                (checked, written) = (checked + report.policies, written + 1);
            }
        }
    }
    assert!(checked * 10 > written * 8, "only {checked} of {written} were taken for policies");
}

#[test]
fn a_mistake_among_holes_is_found_at_its_place() {
    let mistakes = [
        (json!({"Effect": "Alow", "Action": ["ecs:servers:get"]}), "Alow", Code::InvalidEffect),
        (
            json!({"Effect": "Deny", "Action": ["ecs:servers:get"], "Resorce": ["ecs:*:*:instance:a"]}),
            "Resorce",
            Code::UnknownElement,
        ),
        (
            json!({"Effect": "Deny", "Action": ["ecs:servers:get"], "Condition": {"StringEqal": {"g:UserName": ["名"]}}}),
            "StringEqal",
            Code::UnknownOperator,
        ),
    ];
    let mut random = Rng::with_seed(13);
    for (mut policy, codes) in valid_policies().into_iter().filter(|(it, _)| it["Version"] == "5.0") {
        if !policy["Statement"].is_array() || policy.to_string().contains("Principal") {
            continue;
        }
        let (statement, word, code) = random.choice(&mistakes).unwrap();
        punch(&mut policy["Statement"], &mut random, 0);
        policy["Statement"].as_array_mut().unwrap().push(statement.clone());
        for (host, text) in in_every_host(&policy) {
            let report = check(host, &text);
            let added = report.diagnostics.iter().filter(|it| !codes.contains(&it.code()));
            let found: Vec<_> =
                added.map(|it| (it.code(), text[it.span().range()].trim_matches(['"', '\\']))).collect();
            assert_eq!(found, [(*code, *word)], "{text}");
        }
    }
}
