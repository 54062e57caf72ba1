//! `--format sarif`: SARIF 2.1.0.

use std::path::Path;

use hwpolicy::{Applicability, Code, Diagnostic, Explanation, LineIndex, Severity, Span};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};

use super::json::to_bytes;
use super::{Summary, Trouble, lang, words};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
/// A colon is encoded too, or `a:b.json` would read as a scheme.
const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/');

/// The start of the document, up to its first result. Results are streamed, so the JSON around them is written by
/// hand.
pub(super) fn start() -> Vec<u8> {
    let rule = |&code: &Code| {
        let Explanation { summary, reason, .. } = code.explanation(lang::current());
        let mut rule = json!({
            "id": code.name(),
            "shortDescription": message(summary),
            "fullDescription": message(&words::sentences(summary, reason)),
            "help": message(&words::see_explain(reason, code)),
            "defaultConfiguration": {"level": level(code.default_severity())},
        });
        if code.default_severity() == Severity::SecurityWarning {
            rule["properties"] = json!({"tags": ["security"], "security-severity": security_severity(code)});
        }
        rule
    };
    let rules: Vec<Value> = Code::ALL.iter().map(rule).collect();
    let tool = json!({"driver": {"name": "hwpolicy", "version": env!("CARGO_PKG_VERSION"), "rules": rules}});
    let head = format!(r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"tool":"#);
    let text_rules =
        br#","columnKind":"unicodeCodePoints","newlineSequences":["\r\n","\n","\r"],"results":["#;
    [head.as_bytes(), &to_bytes(&tool), text_rules].concat()
}

pub(super) fn end(summary: &Summary, troubles: &[Trouble]) -> Vec<u8> {
    let errors = troubles.iter().map(|trouble| json!({"level": "error", "message": message(&trouble.0)}));
    let omission =
        (summary.truncated > 0).then(|| json!({"level": "note", "message": message(&words::left_out())}));
    let notifications: Vec<Value> = errors.chain(omission).collect();
    let invocations =
        json!([{"executionSuccessful": troubles.is_empty(), "toolExecutionNotifications": notifications}]);
    [b"\n],\"invocations\":", &to_bytes(&invocations)[..], b"}]}\n"].concat()
}

pub(super) fn uri(path: Option<&Path>) -> String {
    let Some(path) = path else { return "stdin".into() };
    let mut bytes = path.as_os_str().as_encoded_bytes().to_vec();
    for byte in bytes.iter_mut().filter(|byte| std::path::is_separator(char::from(**byte))) {
        *byte = b'/';
    }
    let encoded = percent_encode(&bytes, ENCODED).to_string();
    match bytes[..] {
        _ if !path.is_absolute() => encoded,
        [_, b':', ..] if bytes[0] != b'/' => format!("file:///{}", encoded.replacen("%3A", ":", 1)),
        [b'/', b'/', ..] if cfg!(windows) => format!("file:{encoded}"),
        _ => format!("file://{encoded}"),
    }
}

pub(super) fn result(uri: &str, lines: &LineIndex<'_>, diagnostic: &Diagnostic) -> Value {
    let region = |span: Span| {
        let start = lines.position(span.start());
        let end = lines.position(span.end());
        json!({"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column})
    };
    let physical = |span| json!({"artifactLocation": {"uri": uri}, "region": region(span)});
    let related = diagnostic.related().iter().enumerate();
    let related = related.map(|(id, place)| json!({"id": id, "physicalLocation": physical(place.span()), "message": message(place.message())}));
    let fix = diagnostic.fix().map(|fix| {
        let edits = fix.edits().iter().map(
            |edit| json!({"deletedRegion": region(edit.span()), "insertedContent": {"text": edit.text()}}),
        );
        json!({
            "description": message(diagnostic.help()),
            "artifactChanges": [{"artifactLocation": {"uri": uri}, "replacements": edits.collect::<Value>()}],
            "properties": {"safe": fix.applicability() == Applicability::Safe},
        })
    });
    json!({
        "ruleId": diagnostic.code().name(),
        "ruleIndex": Code::ALL.iter().position(|&code| code == diagnostic.code()),
        "level": level(diagnostic.severity()),
        "message": message(&words::clauses(diagnostic.message(), diagnostic.help())),
        "locations": [{"physicalLocation": physical(diagnostic.span())}],
        "relatedLocations": related.collect::<Value>(),
        "fixes": fix.into_iter().collect::<Value>(),
        "properties": {"severity": diagnostic.severity().name(), "pointer": diagnostic.pointer()},
    })
}

/// GitHub calls 7.0 and up high, and 4.0 and up medium.
fn security_severity(code: Code) -> &'static str {
    match code {
        Code::MfaIfExists | Code::AnyAgency => "6.0",
        _ => "8.0",
    }
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::SecurityWarning | Severity::Warning => "warning",
        Severity::Suggestion => "note",
    }
}

/// In SARIF's plain text `{0}` is a placeholder and `[a](b)` a link; a policy's text must be neither.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}");
    let has_link = text.contains("](");
    json!({"text": if has_link { text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]") } else { text }})
}
