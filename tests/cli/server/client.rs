//! As much of an editor as the tests need.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

/// Only so that a hang fails the test.
const PATIENCE: Duration = Duration::from_secs(120);

pub(super) struct Client {
    child: Child,
    incoming: Receiver<Value>,
    /// What `window/showMessage` has said.
    pub(super) shown: Vec<String>,
    pub(super) capabilities: Value,
}

pub(super) fn uri_of(path: &Path) -> String {
    let path = path.to_str().unwrap().replace('\\', "/");
    let encoded = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"/.".contains(&byte) {
            char::from(byte).into()
        } else {
            format!("%{byte:02X}")
        }
    };
    format!("file:///{}", path.trim_start_matches('/').bytes().map(encoded).collect::<String>())
}

pub(super) fn framed(message: Value) -> String {
    let body = message.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

impl Client {
    pub(super) fn uninitialized() -> Self {
        let mut child = crate::command(&std::env::temp_dir(), "server").spawn().unwrap();
        let (mut output, (sender, incoming)) = (BufReader::new(child.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                let length: usize =
                    std::mem::take(&mut header)["Content-Length:".len()..].trim().parse().unwrap();
                let mut body = vec![0; length + 2];
                output.read_exact(&mut body).unwrap();
                let _ = sender.send(serde_json::from_slice(&body).unwrap());
            }
        });
        Self { child, incoming, shown: Vec::new(), capabilities: Value::Null }
    }

    pub(super) fn with(params: Value) -> Self {
        let mut client = Self::uninitialized();
        client.capabilities = client.request("initialize", params)["result"]["capabilities"].clone();
        client.notify("initialized", json!({}));
        client
    }

    pub(super) fn new() -> Self {
        Self::with(json!({"capabilities": {}}))
    }

    pub(super) fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.child.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub(super) fn notify(&mut self, method: &str, params: Value) {
        self.write(framed(json!({"jsonrpc": "2.0", "method": method, "params": params})));
    }

    pub(super) fn wait_for(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.incoming.recv_timeout(PATIENCE).unwrap();
            if message["method"] == "window/showMessage" {
                self.shown.push(message["params"]["message"].as_str().unwrap().into());
            }
            if is_it(&message) {
                return message;
            }
        }
    }

    pub(super) fn request(&mut self, method: &str, params: Value) -> Value {
        self.write(framed(json!({"jsonrpc": "2.0", "id": method, "method": method, "params": params})));
        self.wait_for(|message| message["id"] == method)
    }

    /// The result of a request about a document.
    pub(super) fn ask(&mut self, method: &str, uri: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": uri});
        self.request(&format!("textDocument/{method}"), params).get("result").unwrap().clone()
    }

    pub(super) fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        self.wait_for(|message| message["params"]["uri"] == uri)["params"]["diagnostics"]
            .as_array()
            .unwrap()
            .clone()
    }

    pub(super) fn open(&mut self, uri: &str, text: &str) -> Vec<Value> {
        self.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": uri, "languageId": "json", "version": 1, "text": text}}),
        );
        self.diagnostics(uri)
    }

    pub(super) fn change(&mut self, uri: &str, changes: Value) -> Vec<Value> {
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": {"uri": uri, "version": 2}, "contentChanges": changes}),
        );
        self.diagnostics(uri)
    }

    /// Closes its input, and gives the exit status.
    pub(super) fn end(mut self) -> i32 {
        self.child.wait().unwrap().code().unwrap()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.child.wait();
    }
}
