use serde_json::{Value, json};

use super::client::Client;
use super::{MISSPELLED, URI, codes, range};
use crate::CLEAN;

/// For ASCII text with LF.
fn edited(text: &str, edits: &Value) -> String {
    let offset = |at: &Value| {
        let lines = text.split_inclusive('\n').take(at["line"].as_u64().unwrap() as usize);
        lines.map(str::len).sum::<usize>() + at["character"].as_u64().unwrap() as usize
    };
    let mut new = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        new.replace_range(
            offset(&edit["range"]["start"])..offset(&edit["range"]["end"]),
            edit["newText"].as_str().unwrap(),
        );
    }
    new
}

#[test]
fn diagnostics_follow_a_document_from_open_to_close() {
    let mut client = Client::new();
    let text =
        r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Effect": "Allow", "Action": ["a:b:c"]}]}"#;
    let [found] = &client.open(URI, text)[..] else { panic!() };
    assert_eq!(
        (&found["code"], &found["severity"], &found["range"]),
        (&json!("duplicate-key"), &json!(1), &range(0, 52, 60))
    );
    assert!(found["message"].as_str().unwrap().contains("\nhelp: "));
    assert_eq!(found["relatedInformation"][0]["location"], json!({"uri": URI, "range": range(0, 34, 42)}));
    assert!(client.change(URI, json!([{"range": range(0, 52, 71), "text": ""}])).is_empty());
    assert_eq!(codes(&client.change(URI, json!([{"text": MISSPELLED}]))), ["unknown-element"]);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    assert!(client.diagnostics(URI).is_empty());
    client.request("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    assert_eq!(client.end(), 0);
}

#[test]
fn columns_count_in_the_negotiated_unit() {
    let text = "{\"Version\": \"5.0\",\r\n\"Statement\":\r[{\"Sid\": \"名😀\", \"Efect\": \"Deny\", \"Action\": [\"a:b:c\"]}]}";
    for (encoding, start) in [("utf-16", 16), ("utf-8", 20)] {
        let mut client =
            Client::with(json!({"capabilities": {"general": {"positionEncodings": [encoding]}}}));
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        assert_eq!(client.open(URI, text).last().unwrap()["range"], range(2, start, start + 7));
        let left = client.change(URI, json!([{"range": range(2, start + 2, start + 2), "text": "f"}]));
        assert!(!codes(&left).contains(&"unknown-element"));
        let hover = client.ask("hover", URI, json!({"position": {"line": 2, "character": start + 3}}));
        assert_eq!(hover["range"], range(2, start + 1, start + 7));
    }
}

#[test]
fn every_host_is_checked_and_other_files_are_silent() {
    let mut client = Client::new();
    for (name, text) in [
        ("a.tf", format!("locals {{\n  a = jsonencode({MISSPELLED})\n}}\n")),
        ("a.md", format!("```json\n{MISSPELLED}\n```\n")),
        ("a.tftpl", MISSPELLED.into()),
        ("a.go", format!("const a = `{MISSPELLED}`\n")),
        ("Untitled-1", MISSPELLED.into()),
    ] {
        assert_eq!(codes(&client.open(&format!("untitled:{name}"), &text)), ["unknown-element"], "{name}");
    }
    let aws =
        r#"{"Version": "2012-10-17", "Statement": [{"Effect": "Allow", "Action": "s3:*", "Resource": "*"}]}"#;
    for (name, text) in
        [("package.json", r#"{"name": "a",}"#), ("aws.json", aws), ("a.txt", "Some notes"), ("b.json", "")]
    {
        let uri = format!("untitled:{name}");
        assert!(client.open(&uri, text).is_empty(), "{name}");
        assert_eq!(client.ask("formatting", &uri, json!({})), Value::Null, "{name}");
    }
}

#[test]
fn safe_fixes_are_preferred_and_fix_all_makes_no_guess() {
    let mut client = Client::new();
    let text = r#"{"Version": "5.0", "Statement": [{"Efect": "Deny", "Action": ["a:b:c",]},]}"#;
    client.open(URI, text);
    let mut actions = |range: Value, only: Value| {
        let actions = client.ask(
            "codeAction",
            URI,
            json!({"range": range, "context": {"diagnostics": [], "only": only}}),
        );
        let outcome = |it: &Value| (it["isPreferred"].as_bool(), edited(text, &it["edit"]["changes"][URI]));
        actions.as_array().unwrap().iter().map(outcome).collect::<Vec<_>>()
    };
    assert_eq!(
        actions(range(0, 35, 70), json!(["quickfix"])),
        [(Some(true), text.replacen(",]", "]", 1)), (Some(false), text.replace("Efect", "Effect"))]
    );
    assert_eq!(actions(range(0, 0, 0), json!(["source.fixAll"])), [(None, text.replace(",]", "]"))]);
    assert_eq!(actions(range(0, 0, 99), json!(["refactor"])), []);
}

#[test]
fn only_a_sound_policy_file_is_formatted() {
    let mut client = Client::new();
    let minified = hwpolicy::format(CLEAN, hwpolicy::Layout::Minified).unwrap();
    client.open(URI, &minified);
    let pretty = hwpolicy::format(CLEAN, hwpolicy::Layout::Pretty).unwrap();
    assert_eq!(edited(&minified, &client.ask("formatting", URI, json!({}))), pretty);
    client.open(URI, &minified[..minified.len() - 1]);
    assert_eq!(client.ask("formatting", URI, json!({})), Value::Null);
    client.open("untitled:a.md", &format!("```json\n{minified}\n```\n"));
    assert_eq!(client.ask("formatting", "untitled:a.md", json!({})), Value::Null);
}

#[test]
fn a_completion_replaces_what_was_typed() {
    let mut client = Client::new();
    let text = r#"{"Version": "5.0", "Statement": [{"Effect": "De"#;
    client.open(URI, text);
    let items = client.ask("completion", URI, json!({"position": {"line": 0, "character": text.len()}}));
    assert_eq!(items[1]["label"], "Deny");
    assert_eq!(edited(text, &json!([items[1]["textEdit"]])), format!("{text}ny\""));
}
