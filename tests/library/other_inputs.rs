//! Inputs that are no policy get one diagnostic that names them, and no safe fix.

use hwpolicy::{Applicability, Code, Options};

use crate::snapshot::assert_snapshot;
use crate::{check, codes, statement};

const POLICY: &str = include_str!("../fixtures/ok/minimal.json");

fn each_line(change: impl Fn(usize, &str) -> String) -> String {
    POLICY.lines().enumerate().map(|(index, line)| change(index + 1, line) + "\n").collect()
}

fn with_actions(actions: &str) -> String {
    statement(&format!(r#""Effect":"Allow","Action":{actions}"#))
}

#[test]
fn other_input_is_identified_at_its_first_distinctive_token() {
    let cases = [
        (with_actions(r#"["a:b:c"%{ if admin },"d:e:f"%{ endif }]"#), "%{ if admin }"),
        (with_actions("${jsonencode(actions)}"), "${jsonencode(actions)}"),
        (with_actions("{{ actions | tojson }}"), "{{ actions | tojson }}"),
        (with_actions("{{- toJson .Values.actions }}"), "{{- toJson .Values.actions }}"),
        (with_actions(r#"[{% for a in all %}"{{ a }}",{% endfor %}]"#), "{% for a in all %}"),
        (with_actions(r#"["{{ a | default("x") }}"]"#), r#"{{ a | default("x") }}"#),
        (with_actions("<%= actions.to_json %>"), "<%= actions.to_json %>"),
        (with_actions("$ACTIONS"), "$ACTIONS"),
        (POLICY.replace('{', "{{").replace('}', "}}"), "{{"),
        (with_actions("\n<<<<<<< HEAD\n[\"a:b:c\"]\n=======\n[]\n>>>>>>> topic\n"), "<<<<<<<"),
        (each_line(|number, line| format!("{number:>4}\t{line}")), "1"),
        (each_line(|number, line| format!("{}:{line}", number + 40)), "41"),
        (each_line(|number, _| number.to_string()) + POLICY, "1"),
        (each_line(|_, line| format!("> {line}")), ">"),
        (each_line(|_, line| format!("# {line}")), "#"),
        (each_line(|_, line| format!("+{line}")), "+"),
        (with_actions("[\n-  \"a:b:c\"\n+  \"a:b:*\"\n]"), "-"),
        (POLICY.replace("\"Version\"", "\u{1b}[34;1m\"Version\"\u{1b}[0m"), "\u{1b}[34;1m"),
        (POLICY.replace("\":", "\" ="), "="),
        (format!("policy = jsonencode({POLICY})"), "="),
        (format!("<!DOCTYPE html>\n<pre>{POLICY}</pre>"), "<!DOCTYPE html>"),
        (POLICY.replace('\n', "<br>"), "<br>"),
        ("%7B%22Version%22%3A%225.0%22%7D".into(), "%7B"),
        ("eyJWZXJzaW9uIjoiNS4wIn0=\n".into(), "eyJW"),
        ("PK\u{3}\u{4}\u{14}\0tfplan".into(), ""),
        ("{\"@level\":\"info\",\"@message\":\"a\"}\n{\"@level\":\"info\"}".into(), "\"@level\""),
        (r#"{"serial":1,"encrypted_data":"AA==","encryption_version":"v0"}"#.into(), "\"encrypted_data\""),
        (r#"{"error_msg":"no","error_code":"PAP5.0001"}"#.into(), "\"error_code\""),
        (r#"{"error":{"message":"no","code":401}}"#.into(), "\"code\""),
        (
            "<?xml version=\"1.0\"?><Error><Code>NoSuchBucketPolicy</Code></Error>".into(),
            "<?xml version=\"1.0\"?>",
        ),
        (format!("[{POLICY},{POLICY}]"), "["),
        (r#"{"Effect":"Deny","Action":["*"]}{"Effect":"Deny","Action":['*'],}"#.into(), "{"),
        (r#"{"Version":"5.0","Effect":"Deny","Action":["*"]}"#.into(), "{"),
    ];
    let mut shown = String::new();
    for (text, token) in cases {
        let parsed = hwpolicy::check_bytes(text.as_bytes(), &Options::new());
        assert_eq!(codes(&parsed), [Code::NotAPolicy], "{text}");
        let found = &parsed.diagnostics()[0];
        assert_eq!(&parsed.source()[found.span().range()], token, "{text}");
        assert_eq!(hwpolicy::fix(&text, &Options::new(), Applicability::Safe).text(), text);
        let line = format!("{}\n  help: {}\n", found.message(), found.help());
        shown += if shown.contains(&line) { "" } else { &line };
    }
    assert_snapshot("rendered", "other-inputs", &shown);
}

#[test]
fn an_unsafe_fix_wraps_bare_statements_in_a_policy() {
    let one = r#"{"Effect":"Deny","Action":["a:b:c"]}"#;
    let policy = format!(r#"{{"Version": "5.0", "Statement": [{one}]}}"#);
    for text in [one.to_owned(), format!("{one},"), format!("[{one}]")] {
        assert_eq!(hwpolicy::fix(&text, &Options::new(), Applicability::Unsafe).text(), policy);
    }
}

#[test]
fn a_version_in_a_statement_is_not_missing_too() {
    let text = r#"{"Statement":[{"Version":"5.0","Effect":"Deny","Action":["*"]}]}"#;
    assert_eq!(codes(&check(text)), [Code::UnknownElement]);
}
