//! Recursive descent from tokens straight to the typed tree, one function for each production of
//! `grammar.ebnf`.
//!
//! The productions only ever succeed on well-formed JSON. At the first syntax error they stop, `repair`
//! turns the text into well-formed tokens and names each mistake, and the same productions run on those.

mod cursor;
mod formats;
mod grammar;
mod pointer;
mod shapes;
mod size;
mod tokens;

use std::borrow::Cow;

use cursor::{Parser, Step, Stop};
pub(crate) use tokens::Tokens;

use crate::ast::Policy;
use crate::diagnostic::{Code, Finding, Grammar, Oversized, Sink, Syntax};
use crate::json::first_misfit;
use crate::lexer::Lexer;
use crate::recovery::{Outline, identify_json, repair};
use crate::text::Span;
use crate::vocabulary::Kind;

/// The largest single policy that is read, in bytes.
pub(crate) const MAX_POLICY_BYTES: usize = 16 << 20;

/// What reading a text gave, besides the diagnostics.
pub(crate) struct Reading<'a> {
    pub(crate) policy: Option<Policy<'a>>,
    pub(crate) tokens: Tokens<'a>,
    /// What it was read as, even if no tree came of it.
    pub(crate) kind: Kind,
}

/// Reads `source` as a policy of `kind`, or of the kind that it looks like.
#[inline(always)]
pub(crate) fn read_policy<'a>(source: &'a str, kind: Option<Kind>, sink: &mut Sink<'_>) -> Reading<'a> {
    let mut tokens = Tokens { source, repaired: None };
    if source.len() > MAX_POLICY_BYTES {
        sink.raise(too_large(Oversized::Policy, MAX_POLICY_BYTES));
        return Reading { policy: None, tokens, kind: kind.unwrap_or(Kind::Identity) };
    }
    let policy = with_recovery(&mut tokens, sink, |tokens, sink| typed_tree(tokens, kind, sink)).flatten();
    let kind = policy.as_ref().map(Policy::kind).or(kind).unwrap_or(Kind::Identity);
    Reading { policy, tokens, kind }
}

/// Reads `source` as any JSON, for its syntax errors and repeated keys.
pub(crate) fn read_json<'a>(source: &'a str, sink: &mut Sink<'_>) -> Tokens<'a> {
    let mut tokens = Tokens { source, repaired: None };
    if let Some(misfit) =
        (source.len() > MAX_POLICY_BYTES).then(|| first_misfit(Lexer::new(source))).flatten()
    {
        // A repair holds every token in memory, which is too much here.
        sink.raise(Syntax::BrokenBeyondRepair.at(Span::at(misfit.span.start())));
        return tokens;
    }
    with_recovery(&mut tokens, sink, |tokens, sink| {
        let mut parser = Parser::new(source, tokens.repaired.as_deref(), Kind::Identity, sink);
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
fn typed_tree<'a>(
    tokens: &Tokens<'a>,
    wanted: Option<Kind>,
    sink: &mut Sink<'_>,
) -> Step<Option<Policy<'a>>> {
    let mut kind = wanted.unwrap_or(Kind::Identity);
    loop {
        let mut parser = Parser::new(tokens.source, tokens.repaired.as_deref(), kind, sink);
        let span = grammar::policy(&mut parser)?;
        parser.end()?;
        let (nodes, is_intact) = parser.finish();
        if let Some(identified) = (!is_intact).then(|| identify_json(tokens.source)).flatten() {
            sink.retain(|_| false);
            sink.raise(identified.finding());
            return Ok(None);
        }
        let Some(span) = span else { return Ok(None) };
        // Another language or kind never reads as this one without a loss.
        if !is_intact {
            let outline = Outline::of(tokens.source, tokens.iter());
            if let Some((dialect, span)) = outline.other_dialect() {
                sink.retain(Code::is_about_json);
                sink.raise(Grammar::OtherDialect(dialect).at(span));
                return Ok(None);
            }
            if wanted.is_none() && kind != outline.kind() {
                sink.retain(Code::is_syntax);
                kind = outline.kind();
                continue;
            }
        }
        size::check(tokens, kind, sink);
        return Ok(Some(Policy { source: Cow::Borrowed(tokens.source), span, kind, nodes }));
    }
}

pub(crate) fn too_large(what: Oversized, limit: usize) -> Finding {
    Syntax::TooLarge(what, limit >> 20).at(Span::at(0))
}
