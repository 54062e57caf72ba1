//! The language server, through the protocol.

mod client;
mod features;
mod protocol;
mod robustness;
mod settings;

use serde_json::{Value, json};

const URI: &str = "untitled:policy.json";
const MISSPELLED: &str = r#"{"Version": "5.0", "Statement": [{"Efect": "Deny", "Action": ["a:b:c"]}]}"#;

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|it| it["code"].as_str().unwrap()).collect()
}

fn range(line: usize, start: usize, end: usize) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}
