//! Tokens of RFC 7159, string decoding, and a lenient reading for text that is not JSON.

mod escape;
pub(crate) mod mend;
mod token;

use std::borrow::Cow;

pub(crate) use escape::{escape, unescape};
pub(crate) use token::{Lexer, Symbol, Token};

/// The deepest nesting of objects and arrays that is read.
pub(crate) const MAX_DEPTH: usize = 128;

/// The value of a string token.
pub(crate) fn string_value(source: &str, token: Token) -> Cow<'_, str> {
    match token.symbol {
        Symbol::String => Cow::Borrowed(&source[token.content()]),
        _ => Cow::Owned(unescape(source, token.content()).text),
    }
}

/// Whether `tokens` are exactly one JSON value that is nested no deeper than [`MAX_DEPTH`].
pub(crate) fn is_json(tokens: impl Iterator<Item = Token>) -> bool {
    let mut symbols = tokens.map(|token| token.symbol);
    symbols.next().is_some_and(|first| is_value(first, &mut symbols, 0)) && symbols.next().is_none()
}

fn is_value(first: Symbol, rest: &mut impl Iterator<Item = Symbol>, depth: usize) -> bool {
    let Some(closer) = first.closer() else { return first.is_scalar() };
    let mut next = rest.next();
    if depth == MAX_DEPTH || next == Some(closer) {
        return depth < MAX_DEPTH;
    }
    loop {
        if first == Symbol::OpenBrace {
            if !next.is_some_and(Symbol::is_string) || rest.next() != Some(Symbol::Colon) {
                return false;
            }
            next = rest.next();
        }
        if !next.is_some_and(|value| is_value(value, rest, depth + 1)) {
            return false;
        }
        match rest.next() {
            Some(Symbol::Comma) => next = rest.next(),
            last => return last == Some(closer),
        }
    }
}
