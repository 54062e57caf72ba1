//! The entry points: bytes to text, text to tree, tree to findings.

mod options;
mod parsed;

use std::borrow::Cow;

pub use options::Options;
pub use parsed::{Error, Parsed};

use crate::checks;
use crate::diagnostic::{Code, Finding, Levels, MAX_DIAGNOSTICS, Sink};
use crate::parser::{self, Reading};
use crate::text::{BadEncoding, MAX_INPUT_BYTES, Source, Span};
use crate::vocabulary::Kind;

/// Reads an identity policy for its syntax and grammar. [`check`] reads the other kinds and runs the checks.
///
/// ```
/// let source = r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["ecs:servers:list"]}]}"#;
/// let policy = hwpolicy::parse(source).into_result()?;
/// assert_eq!(policy.statements().len(), 1);
/// # Ok::<(), hwpolicy::Error>(())
/// ```
pub fn parse(source: &str) -> Parsed<'_> {
    let mut sink = Sink::new(&Levels::DEFAULT, MAX_DIAGNOSTICS);
    let reading = parser::read_policy(source, Some(Kind::Identity), &mut sink);
    finish(source, reading, sink)
}

/// Reads a policy and runs every check on its complete statements.
///
/// ```
/// let source = r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["*:*:*"]}]}"#;
/// let parsed = hwpolicy::check(source, &hwpolicy::Options::new());
/// assert_eq!(parsed.diagnostics()[0].code(), hwpolicy::Code::AllowEverything);
/// assert!(parsed.policy().is_some());
/// ```
pub fn check<'a>(source: &'a str, options: &Options) -> Parsed<'a> {
    check_up_to(source, options, MAX_DIAGNOSTICS)
}

#[inline]
pub(crate) fn check_up_to<'a>(source: &'a str, options: &Options, limit: usize) -> Parsed<'a> {
    let mut sink = Sink::new(&options.levels, limit);
    let reading = parser::read_policy(source, options.kind, &mut sink);
    if let Some(policy) = &reading.policy {
        checks::run(policy, options.catalog.as_deref(), &mut sink);
    }
    finish(source, reading, sink)
}

/// [`check`] for the bytes of a file: UTF-8, or UTF-16 in either order. Anything else gets one `invalid-encoding`.
///
/// ```
/// let gbk = b"{\"Sid\": \"\xC3\xFB\xD7\xD6\"}";
/// let parsed = hwpolicy::check_bytes(gbk, &hwpolicy::Options::new());
/// assert!(parsed.diagnostics()[0].message().contains("GBK"));
/// ```
pub fn check_bytes<'a>(bytes: &'a [u8], options: &Options) -> Parsed<'a> {
    let source = Source::from_bytes(bytes);
    match (source.fault, source.lossy) {
        (Some((span, reason)), text) => {
            let (code, finding) = unreadable(span, reason);
            refuse(text, code, finding)
        }
        (None, Cow::Borrowed(text)) => check(text, options),
        (None, Cow::Owned(text)) => check(&text, options).into_owned(),
    }
}

/// The syntax errors and repeated keys of any JSON, if it has some.
pub(crate) fn json_errors(source: &str) -> Option<Error> {
    let mut sink = Sink::new(&Levels::DEFAULT, MAX_DIAGNOSTICS);
    let tokens = parser::read_json(source, &mut sink);
    let parsed = finish(source, Reading { policy: None, tokens }, sink);
    parsed.has_errors().then(|| parsed.into_error())
}

#[inline(always)]
fn finish<'a>(source: &'a str, reading: Reading<'a>, sink: Sink<'_>) -> Parsed<'a> {
    let (mut diagnostics, truncated) = sink.finish();
    if !diagnostics.is_empty() {
        reading.tokens.assign_pointers(&mut diagnostics);
    }
    Parsed { source: Cow::Borrowed(source), tree: reading.policy, diagnostics, truncated }
}

pub(crate) fn refuse(source: Cow<'_, str>, code: Code, finding: Finding) -> Parsed<'_> {
    let mut sink = Sink::new(&Levels::DEFAULT, MAX_DIAGNOSTICS);
    sink.report(code, || finding);
    Parsed { source, tree: None, diagnostics: sink.finish().0, truncated: false }
}

fn unreadable(span: Span, reason: BadEncoding) -> (Code, Finding) {
    let message = match reason {
        BadEncoding::TooLarge => {
            return (Code::LimitExceeded, parser::too_large("this input", MAX_INPUT_BYTES));
        }
        BadEncoding::Gbk => "this file is not UTF-8: it looks like GBK, which Chinese Windows calls ANSI",
        BadEncoding::Windows1252 => {
            "this file is not UTF-8: it looks like Windows-1252, which Western Windows calls ANSI"
        }
        BadEncoding::Utf32 => "this file is not UTF-8: it looks like UTF-32",
        BadEncoding::BrokenUtf8 => {
            "this byte is not UTF-8: the text was cut inside a character, or part of it is GBK or Windows-1252"
        }
        BadEncoding::BrokenUtf16 => "this file starts as UTF-16, but is damaged here",
    };
    (
        Code::InvalidEncoding,
        Finding::new(span, message, "save the file as UTF-8 (in Notepad: Save as, Encoding, UTF-8)"),
    )
}
