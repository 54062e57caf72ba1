//! The entry points: bytes to text, text to tree, tree to findings.

mod lints;
mod options;
mod parsed;

use std::borrow::Cow;

pub use options::Options;
pub use parsed::{Error, Parsed};

use crate::ast::Policy;
use crate::diagnostic::{
    Diagnostic, Finding, Input, Levels, MAX_DIAGNOSTICS, NotAPolicy, Oversized, Severity, Sink, Syntax,
};
use crate::parser::{self, ParseResult, Tokens, Wanted};
use crate::shrinking::{self, Effort, Sids};
use crate::text::{Lang, MAX_INPUT_BYTES, Source, Span, Unreadable};
use crate::vocabulary::{Kind, Language};
use crate::{checks, messages};

/// The kind and language for the messages of a finding that is not about a policy.
const NO_POLICY: (Kind, Language) = (Kind::Identity, Language::V5);

/// Reads an identity policy for its syntax and grammar. [`check`] also runs the checks.
///
/// ```
/// let source = r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["ecs:servers:list"]}]}"#;
/// let policy = hwpolicy::parse(source).into_result()?;
/// assert_eq!(policy.statements().len(), 1);
/// # Ok::<(), hwpolicy::Error>(())
/// ```
#[inline]
pub fn parse(source: &str) -> Parsed<'_> {
    parse_as(source, Kind::Identity)
}

/// Like [`parse`], for a policy of any kind, in the language of that kind.
///
/// ```
/// let source = r#"{"Statement": [{"Effect": "Deny", "Principal": "*", "Action": "DeleteObject", "Resource": "logs/*"}]}"#;
/// assert!(hwpolicy::parse_as(source, hwpolicy::Kind::Bucket).policy().is_some());
/// ```
pub fn parse_as(source: &str, kind: Kind) -> Parsed<'_> {
    let mut sink = Sink::new(&Levels::DEFAULT, MAX_DIAGNOSTICS);
    let reading = parser::read_policy(source, Wanted::only(Some(kind)), &mut sink);
    finish(source, reading, sink, Lang::English)
}

/// Parses a policy of any kind and language.
impl std::str::FromStr for Policy<'static> {
    type Err = Error;

    fn from_str(source: &str) -> Result<Self, Error> {
        check(source, &Options::new().any_language(true)).into_result().map(|policy| policy.into_owned())
    }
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
    let reading = parser::read_policy(source, options.wanted, &mut sink);
    if let Some(policy) = &reading.policy {
        checks::run(policy, options.catalog.as_deref(), options.bucket_format, &mut sink);
        if let Some(size) = sink.excess_size() {
            size.shrunk = size_after_shrinking(policy);
        }
    }
    let mut parsed = finish(source, reading, sink, options.lang);
    if options.lints.is_some() {
        run_lints(&mut parsed, options, limit);
    }
    parsed
}

/// `None` if nothing can be saved, or if finding out would take too long.
#[cold]
fn size_after_shrinking(policy: &Policy<'_>) -> Option<usize> {
    const LARGEST_TO_TRY: usize = 128 << 10;
    if !policy.is_whole || policy.has_holes || policy.size() > LARGEST_TO_TRY {
        return None;
    }
    Some(shrinking::shrink(policy, Sids::Keep, Effort::Quick).size()).filter(|&size| size < policy.size())
}

#[cold]
fn run_lints(parsed: &mut Parsed<'_>, options: &Options, limit: usize) {
    parsed.lints.clone_from(&options.lints);
    let policy = parsed.tree.as_ref().filter(|tree| tree.is_whole && !tree.has_holes);
    let Some((lints, policy)) = options.lints.as_ref().zip(policy) else { return };
    let mut diagnostics = lints.run(policy);
    for diagnostic in &mut diagnostics {
        diagnostic.lang = options.lang;
    }
    parsed.add(diagnostics, limit);
}

/// Like [`check`], for the bytes of a file in UTF-8 or UTF-16. Any other encoding gives one `invalid-encoding`.
///
/// ```
/// let gbk = b"{\"Sid\": \"\xC3\xFB\xD7\xD6\"}";
/// let parsed = hwpolicy::check_bytes(gbk, &hwpolicy::Options::new());
/// assert!(parsed.diagnostics()[0].message().contains("GBK"));
/// ```
pub fn check_bytes<'a>(bytes: &'a [u8], options: &Options) -> Parsed<'a> {
    let source = Source::from_bytes(bytes);
    match (source.fault, source.lossy) {
        (Some(fault), text) => refuse(text, unreadable(fault), options.lang),
        (None, Cow::Borrowed(text)) => check(text, options),
        (None, Cow::Owned(text)) => check(&text, options).into_owned(),
    }
}

/// The kind and language that [`check`] would detect, without running the checks.
pub(crate) fn kind_and_language(source: &str, options: &Options) -> Option<(Kind, Language)> {
    let mut sink = Sink::new(&options.levels, MAX_DIAGNOSTICS);
    parser::read_policy(source, options.wanted, &mut sink).policy.map(|tree| (tree.kind, tree.language))
}

pub(crate) fn unreadable(fault: Unreadable) -> Finding {
    match fault {
        Unreadable::TooLarge => parser::too_large(Oversized::Input, MAX_INPUT_BYTES),
        Unreadable::Encoding(span, reason) => Syntax::Encoding(reason).at(span),
        Unreadable::BinaryPlan => Input::Is(NotAPolicy::BinaryPlan).at(Span::at(0)),
        Unreadable::Binary => Input::Is(NotAPolicy::Binary).at(Span::at(0)),
    }
}

/// Findings about a file rather than a policy, at the levels of `options`.
pub(crate) fn diagnostics_of(findings: &[Finding], options: &Options) -> Vec<Diagnostic> {
    let mut sink = Sink::new(&options.levels, MAX_DIAGNOSTICS);
    for finding in findings {
        sink.raise(finding.clone());
    }
    let (findings, _) = sink.finish();
    findings
        .into_iter()
        .map(|(severity, finding)| messages::diagnostic(severity, finding, NO_POLICY, options.lang))
        .collect()
}

/// The syntax errors and repeated keys of any JSON, if it has some.
pub(crate) fn json_errors(source: &str, lang: Lang) -> Option<Error> {
    let mut sink = Sink::new(&Levels::DEFAULT, MAX_DIAGNOSTICS);
    let tokens = parser::read_json(source, &mut sink);
    let parsed = finish(source, ParseResult { policy: None, tokens, read_as: NO_POLICY }, sink, lang);
    parsed.has_errors().then(|| parsed.into_error())
}

/// The syntax errors of a text that a host puts into a policy.
pub(crate) fn syntax_findings(source: &str) -> Vec<Finding> {
    let mut sink = Sink::new(&Levels::DEFAULT, MAX_DIAGNOSTICS);
    parser::read_json(source, &mut sink);
    sink.retain(crate::diagnostic::Code::is_syntax);
    sink.finish().0.into_iter().map(|(_, finding)| finding).collect()
}

#[inline(always)]
fn finish<'a>(source: &'a str, reading: ParseResult<'a>, sink: Sink<'_>, lang: Lang) -> Parsed<'a> {
    let (diagnostics, truncated) = if sink.is_clean() {
        Default::default()
    } else {
        worded(&reading.tokens, sink, reading.read_as, lang)
    };
    Parsed { source: Cow::Borrowed(source), tree: reading.policy, diagnostics, truncated, lints: None }
}

#[cold]
fn worded(
    tokens: &Tokens<'_>,
    sink: Sink<'_>,
    read_as: (Kind, Language),
    lang: Lang,
) -> (Vec<Diagnostic>, bool) {
    let (mut findings, truncated) = sink.finish();
    for (_, finding) in &mut findings {
        tokens.complete_fix(finding);
    }
    let mut diagnostics: Vec<_> = findings
        .into_iter()
        .map(|(severity, finding)| messages::diagnostic(severity, finding, read_as, lang))
        .collect();
    tokens.assign_pointers(&mut diagnostics);
    (diagnostics, truncated)
}

/// The outcome for a text that is not read at all.
pub(crate) fn refuse(source: Cow<'_, str>, finding: Finding, lang: Lang) -> Parsed<'_> {
    let diagnostics = vec![messages::diagnostic(Severity::Error, finding, NO_POLICY, lang)];
    Parsed::of(source, diagnostics)
}
