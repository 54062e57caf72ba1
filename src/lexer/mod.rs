//! Tokens and escapes of RFC 7159: strict JSON, nothing else.

mod escape;
mod token;

use std::borrow::Cow;

pub(crate) use escape::{BadEscape, read_escape, unescape};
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
