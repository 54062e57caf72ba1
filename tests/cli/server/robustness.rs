use serde_json::{Value, json};

use super::client::{Client, framed};
use super::{MISSPELLED, URI, codes, range};

#[test]
fn a_malformed_message_gets_an_error_and_the_next_is_served() {
    let mut client = Client::new();
    for (bytes, code) in [
        (&b"Content-Length: 5\r\n\r\n{oops"[..], -32700),
        (b"Content-Length: 2\r\n\r\n\xFF\xFE", -32700),
        (b"Content-Length: 3\r\n\r\n{\"longer\": 1}", -32700),
        (b"Content-Length: 99999999999999\r\n\r\n{}", -32700),
        (b"noise\r\n\r\nContent-Length: 2\r\n\r\n[]", -32600),
        (b"Content-Length: 23\r\n\r\n{\"id\":1.5,\"method\":\"a\"}", -32600),
    ] {
        client.write(bytes);
        assert_eq!(client.wait_for(|_| true)["error"]["code"], code, "{}", String::from_utf8_lossy(bytes));
        assert_eq!(codes(&client.open(URI, MISSPELLED)), ["unknown-element"]);
    }
    client.notify("no/such", json!({}));
    client.notify("textDocument/didOpen", json!(1));
    assert_eq!(client.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(client.request("textDocument/hover", json!([]))["error"]["code"], -32602);
    assert_eq!(
        client.ask("hover", "untitled:not-open", json!({"position": {"line": 0, "character": 0}})),
        Value::Null
    );
    assert_eq!(client.ask("hover", URI, json!({"position": {"line": 9, "character": 9}})), Value::Null);
    assert_eq!(client.end(), 1);
}

#[test]
fn requests_out_of_turn_are_refused() {
    let mut client = Client::uninitialized();
    assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32002);
    client.request("initialize", json!({}));
    assert_eq!(client.request("initialize", json!({}))["error"]["code"], -32600);
    client.request("shutdown", Value::Null);
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32600);
}

#[test]
fn no_edit_is_offered_after_a_change_that_could_not_be_read() {
    let mut client = Client::new();
    client.open(URI, MISSPELLED);
    let changes = json!([{"range": {"start": -1}, "text": "x"}]);
    client.notify(
        "textDocument/didChange",
        json!({"textDocument": {"uri": URI, "version": 2}, "contentChanges": changes}),
    );
    let everywhere = json!({"range": range(0, 0, 99), "context": {"diagnostics": []}});
    assert_eq!(client.ask("codeAction", URI, everywhere.clone()), json!([]));
    assert_eq!(client.ask("formatting", URI, json!({})), Value::Null);
    client.change(URI, json!([{"text": MISSPELLED}]));
    assert_eq!(client.ask("codeAction", URI, everywhere)[0]["kind"], "quickfix");
}

#[test]
fn a_huge_document_and_a_cancelled_request_are_answered() {
    let mut client = Client::new();
    let text =
        MISSPELLED.replace("\"Action\"", &format!("\"Sid\": \"{}\", \"Action\"", "a".repeat(10 << 20)));
    let item = json!({"uri": URI, "languageId": "json", "version": 1, "text": text});
    let place = json!({"textDocument": {"uri": URI}, "position": {"line": 0, "character": 3}});
    let messages = [
        json!({"method": "textDocument/didOpen", "params": {"textDocument": item}}),
        json!({"id": 7, "method": "textDocument/hover", "params": place}),
        json!({"method": "$/cancelRequest", "params": {"id": 7}}),
        json!({"method": "$/cancelRequest", "params": {"id": 8}}),
    ];
    client.write(messages.map(framed).concat());
    assert!(codes(&client.diagnostics(URI)).contains(&"policy-too-large"));
    // The protocol allows either, and which it is depends on the threads.
    let answer = client.wait_for(|message| message["id"] == 7);
    assert!(answer["error"]["code"] == -32800 || answer["result"].is_object(), "{answer}");
    assert!(client.request("textDocument/hover", place)["result"].is_object());
    assert_eq!(
        client.ask("codeAction", URI, json!({"range": range(0, 0, 99), "context": {"diagnostics": []}})),
        json!([])
    );
}

#[test]
fn a_flood_of_diagnostics_is_cut_and_says_so() {
    let found = Client::new().open("untitled:a.md", &format!("```json\n{MISSPELLED}\n```\n").repeat(1100));
    assert_eq!(found.len(), 1001);
    assert!(found[1000]["message"].as_str().unwrap().starts_with("there are more mistakes"));
}

#[test]
fn any_uri_comes_back_as_it_was_sent() {
    let mut client = Client::new();
    for uri in [
        "file:///c%3A/Users/%E5%BC%A0%20a/p.json",
        "file:///C:/策略 a.json",
        "file:///%FF%.json",
        "git:/a.json?%7B%7D",
        "",
    ] {
        assert_eq!(codes(&client.open(uri, MISSPELLED)), ["unknown-element"], "{uri}");
    }
}
