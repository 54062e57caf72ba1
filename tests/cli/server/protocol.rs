//! What editors may send, and what one file may do to another.

use serde_json::json;

use super::client::{Client, uri_of};
use crate::{BROKEN, Folder};

const WRONG: &str = r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["ecs:*"]}]}"#;

#[test]
fn a_change_with_a_lone_surrogate_is_applied() {
    let (mut client, uri) = (Client::new(), "untitled:a.json");
    let column = client.open(uri, WRONG)[0]["range"]["start"]["character"].as_u64().unwrap();
    let start = json!({"line": 0, "character": WRONG.find("\"Effect").unwrap()});
    let change = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": {"textDocument": {"uri": uri, "version": 2},
        "contentChanges": [{"range": {"start": start, "end": start}, "text": "\"Sid\":\"HALF\","}]}});
    let body = change.to_string().replace("HALF", r"\ud83d\ud83d\ude00");
    client.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    let found = client.diagnostics(uri);
    assert_eq!(found.last().unwrap()["range"]["start"]["character"], column + 12);
}

#[test]
fn code_actions_need_no_diagnostics_from_the_client() {
    let (mut client, uri) = (Client::new(), "untitled:a.json");
    let range = client.open(uri, WRONG)[0]["range"].clone();
    let actions = client.ask("codeAction", uri, json!({"range": range, "context": {}}));
    assert!(actions[0]["title"].as_str().unwrap().contains("ecs:*:*"));
}

#[test]
fn a_huge_file_is_served_beside_the_others() {
    let (mut client, huge) = (Client::new(), "untitled:huge.json");
    let text = WRONG.replace("\"ecs:*\"", &"\"a:b:c\" ".repeat(200_000));
    client.notify(
        "textDocument/didOpen",
        json!({"textDocument": {"uri": huge, "languageId": "json", "version": 1, "text": text}}),
    );
    client.notify("textDocument/didOpen", json!({"textDocument": {"uri": "untitled:a.json", "languageId": "json", "version": 1, "text": BROKEN}}));
    let first = client.wait_for(|it| it["params"]["uri"].is_string());
    assert_eq!(first["params"]["uri"], "untitled:a.json");
    assert!(!client.diagnostics(huge).is_empty());
    assert!(client.ask("hover", huge, json!({"position": {"line": 0, "character": 3}})).is_object());
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": huge}}));
    assert!(client.diagnostics(huge).is_empty());
}

#[test]
fn an_unsaved_local_changes_the_findings_of_another_file() {
    let document = WRONG.replace("\"ecs:*\"", "\"a:b:c\", local.action");
    let main = format!(
        "resource \"huaweicloud_identity_policy\" \"a\" {{\n  policy_document = jsonencode({document})\n}}\n"
    );
    let folder = Folder::with(&[("main.tf", &main), ("locals.tf", "locals {\n  action = \"a:b:d\"\n}\n")]);
    let (mut client, [policy, locals]) =
        (Client::new(), ["main.tf", "locals.tf"].map(|it| uri_of(&folder.path(it))));
    assert!(client.open(&policy, &main).is_empty());
    client.notify("textDocument/didOpen", json!({"textDocument": {"uri": locals, "languageId": "terraform", "version": 1, "text": "locals {\n  action = \"a:*:*\"\n}\n"}}));
    assert_eq!(client.diagnostics(&policy)[0]["code"], "redundant-action");
}

#[test]
fn markdown_with_lone_carriage_returns_is_read() {
    let run = Folder::with(&[("a.md", &format!("# A\r\r```json\r{WRONG}\r```\r"))])
        .run("check a.md --format short");
    assert!(run.stdout.starts_with("a.md:4:65: error[invalid-action]"), "{}", run.stdout);
}
