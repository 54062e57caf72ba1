//! Messages from standard input. lsp-server's own reader ends at the first malformed one, and trusts any length.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{Receiver, channel};

use lsp_server::{ErrorCode, Message};
use serde::Deserialize;
use serde_json::{Value, json};

const MAX_MESSAGE_BYTES: u64 = 256 << 20;
const MAX_HEADER_BYTES: u64 = 1 << 20;
const LENGTH: &str = "content-length:";

pub(super) struct Malformed {
    id: Value,
    code: ErrorCode,
    reason: String,
}

pub(super) type Incoming = Result<Message, Malformed>;

/// A separate thread reads, so that a client that writes before it reads is never blocked.
pub(super) fn listen() -> Receiver<Incoming> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while next_body(&mut input).is_some_and(|body| sender.send(decode(&body)).is_ok()) {}
    });
    receiver
}

/// Returns `None` at the end of the input. Anything before a length header is dropped, such as the rest of a message
/// whose length was wrong.
fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (line.rsplit_once(LENGTH), length) {
            (Some((_, number)), _) => {
                length = Some(
                    number.trim().parse().ok().filter(|&length| length <= MAX_MESSAGE_BYTES).unwrap_or(0),
                )
            }
            (None, Some(length)) if line.trim().is_empty() => {
                let mut body = Vec::new();
                return input.take(length).read_to_end(&mut body).ok().map(|_| body);
            }
            _ => {}
        }
    }
}

fn decode(body: &[u8]) -> Incoming {
    let repaired = |_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(body)));
    let value: Value = serde_json::from_slice(body).or_else(repaired).map_err(|error| Malformed {
        id: Value::Null,
        code: ErrorCode::ParseError,
        reason: error.to_string(),
    })?;
    let id = value.get("id").filter(|id| id.is_number() || id.is_string()).cloned();
    match Message::deserialize(value) {
        // A request with an invalid ID would be taken for a notification, and would never be answered.
        Ok(message) if id.is_none() || !matches!(message, Message::Notification(_)) => Ok(message),
        _ => Err(Malformed {
            id: id.unwrap_or_default(),
            code: ErrorCode::InvalidRequest,
            reason: "not a JSON-RPC message".into(),
        }),
    }
}

/// An editor's strings may contain a lone surrogate. The replacement character has the same width, so positions stay
/// correct.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut repaired = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(at) = rest.find('\\') {
        repaired += &rest[..at];
        rest = &rest[at..];
        let (length, instead) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, None),
            (Some(0xd800..0xe000), _) => (6, Some("\u{fffd}")),
            _ => (if rest.starts_with(r"\\") { 2 } else { 1 }, None),
        };
        repaired += instead.unwrap_or(&rest[..length]);
        rest = &rest[length..];
    }
    repaired + rest
}

/// A client that has left closes the input too, which ends the server.
pub(super) fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

pub(super) fn notify<N: gen_lsp_types::Notification>(params: N::Params) {
    send(lsp_server::Notification::new(N::METHOD.to_string(), params));
}

impl Malformed {
    /// The JSON is written by hand, because lsp-server has no response whose ID is null.
    pub(super) fn answer(self) {
        let error = json!({"code": self.code as i32, "message": self.reason});
        let body = json!({"jsonrpc": "2.0", "id": self.id, "error": error}).to_string();
        let mut out = io::stdout().lock();
        let _ = write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush());
    }
}
