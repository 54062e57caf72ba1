//! Recursive descent from tokens straight to the typed tree, one function for each production of
//! `grammar.ebnf`.
//!
//! The productions only ever succeed on well-formed JSON. At the first syntax error they stop, `repair`
//! turns the text into well-formed tokens and names each mistake, and the same productions run on those.

mod choice;
mod combinators;
mod cursor;
mod formats;
mod grammar;
mod identical_members;
mod pointer;
mod size;
mod tokens;

use std::borrow::Cow;

pub(crate) use choice::Wanted;
use cursor::{Parser, Step, Stop};
pub(crate) use tokens::Tokens;

use crate::ast::Policy;
use crate::diagnostic::{Code, Finding, Grammar, Oversized, Sink, Syntax};
use crate::recovery::{Outline, beyond_repair, identify_json, repair};
use crate::text::{Quoted, Span, quoted};
use crate::vocabulary::actions::version_5;
use crate::vocabulary::{Dialect, Kind, Language};

/// The largest single policy that is read, in bytes.
pub(crate) const MAX_POLICY_BYTES: usize = 16 << 20;

/// The result of reading a text, apart from the diagnostics.
pub(crate) struct ParseResult<'a> {
    pub(crate) policy: Option<Policy<'a>>,
    pub(crate) tokens: Tokens<'a>,
    /// The kind and language that the text was read as, even if there is no tree.
    pub(crate) read_as: (Kind, Language),
}

#[inline(always)]
pub(crate) fn read_policy<'a>(source: &'a str, wanted: Wanted, sink: &mut Sink<'_>) -> ParseResult<'a> {
    let mut tokens = Tokens::of(source);
    if source.len() > MAX_POLICY_BYTES {
        sink.raise(too_large(Oversized::Policy, MAX_POLICY_BYTES));
        return ParseResult { policy: None, tokens, read_as: wanted.first_try() };
    }
    let policy = with_recovery(
        &mut tokens,
        sink,
        #[inline(always)]
        |tokens, sink| typed_tree(tokens, wanted, sink),
    )
    .flatten();
    let read_as = policy.as_ref().map_or(wanted.first_try(), |policy| (policy.kind, policy.language));
    ParseResult { policy, tokens, read_as }
}

/// Reads `source` as any JSON, for its syntax errors and repeated keys.
pub(crate) fn read_json<'a>(source: &'a str, sink: &mut Sink<'_>) -> Tokens<'a> {
    let mut tokens = Tokens::of(source);
    if let Some(finding) = (source.len() > MAX_POLICY_BYTES).then(|| beyond_repair(source)).flatten() {
        // Even identifying such a text would take seconds.
        sink.raise(finding);
        return tokens;
    }
    with_recovery(&mut tokens, sink, |tokens, sink| {
        let mut parser =
            Parser::new(source, tokens.repaired.as_deref(), (Kind::Identity, Language::V5), false, sink);
        parser.skip()?;
        parser.end()
    });
    tokens
}

#[inline(always)]
fn with_recovery<'a, T>(
    tokens: &mut Tokens<'a>,
    sink: &mut Sink<'_>,
    parse: impl Fn(&Tokens<'a>, &mut Sink<'_>) -> Step<T>,
) -> Option<T> {
    loop {
        match parse(tokens, sink) {
            Ok(result) => return Some(result),
            Err(_) if tokens.repaired.is_some() => return None,
            Err(Stop) => {
                sink.retain(|_| false);
                tokens.repaired = Some(repair(tokens.source, sink));
                if sink.cut_short {
                    return None;
                }
            }
        }
    }
}

#[inline(always)]
fn typed_tree<'a>(tokens: &Tokens<'a>, wanted: Wanted, sink: &mut Sink<'_>) -> Step<Option<Policy<'a>>> {
    let mut read_as = wanted.first_try();
    loop {
        let (kind, language) = read_as;
        let mut parser =
            Parser::new(tokens.source, tokens.repaired.as_deref(), read_as, wanted.has_holes, sink);
        let span = match language {
            Language::V5 => grammar::policy(&mut parser)?,
            Language::Classic => grammar::classic_policy(&mut parser)?,
            Language::Role => grammar::role(&mut parser)?,
            Language::Bucket => grammar::bucket_policy(&mut parser)?,
        };
        parser.end()?;
        let (nodes, is_intact) = parser.finish();
        if let Some(identified) = (!is_intact).then(|| identify_json(tokens.source)).flatten() {
            sink.retain(|_| false);
            sink.raise(identified.finding());
            return Ok(None);
        }
        let Some(span) = span else { return Ok(None) };
        // A policy of another language or kind always loses something when it is read as this one.
        if !is_intact {
            match wanted.reading_of(&Outline::of(tokens.source, tokens.iter()), language) {
                Err((dialect, span)) => {
                    sink.retain(Code::is_about_json);
                    let is_outdated = dialect == Dialect::Own(Language::Classic) && language == Language::V5;
                    let renamed = if is_outdated { renamed_actions(tokens) } else { Vec::new() };
                    sink.raise(Grammar::OtherDialect(dialect, renamed).at(span));
                    return Ok(None);
                }
                Ok(other) if other != read_as => {
                    sink.retain(Code::is_syntax);
                    read_as = other;
                    continue;
                }
                Ok(_) => {}
            }
        }
        size::check(tokens, kind, sink);
        return Ok(Some(Policy {
            source: Cow::Borrowed(tokens.source),
            span,
            kind,
            language,
            has_holes: wanted.has_holes,
            is_whole: is_intact && tokens.repaired.is_none(),
            nodes,
        }));
    }
}

pub(crate) fn too_large(what: Oversized, limit: usize) -> Finding {
    Syntax::TooLarge(what, limit >> 20).at(Span::at(0))
}

/// The first few Version 1.1 actions among `tokens` that have another name in Version 5.0, each with that name.
#[cold]
fn renamed_actions(tokens: &Tokens<'_>) -> Vec<[Quoted; 2]> {
    const MOST_NAMES: usize = 10;
    const MOST_STRINGS: usize = 1000;
    let strings = tokens
        .iter()
        .map(|token| tokens.source[token.span.range()].trim_matches('"'))
        .filter(|text| text.len() > 4 && text.contains(':'));
    let renamed = strings.take(MOST_STRINGS).filter_map(|old| Some([old, version_5::name_of_alias(old)?]));
    renamed.take(MOST_NAMES).map(|names| names.map(quoted)).collect()
}
