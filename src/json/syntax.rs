//! Whether tokens form JSON.

use crate::lexer::{Lexer, MAX_DEPTH, Symbol, Token};
use crate::text::Span;

/// The token at which `tokens` stop being one JSON value, nested no deeper than [`MAX_DEPTH`]. If they
/// end too early, it is the last one.
pub(crate) fn first_misfit(tokens: impl Iterator<Item = Token>) -> Option<Token> {
    let mut last = Token::new(Symbol::End, Span::at(0));
    let mut symbols = tokens.inspect(|token| last = *token).map(|token| token.symbol);
    let is_json =
        symbols.next().is_some_and(|first| is_value(first, &mut symbols, 0)) && symbols.next().is_none();
    (!is_json).then_some(last)
}

/// Where the well-formed value that starts at `start` ends, whatever follows it.
pub(crate) fn value_end(source: &str, start: usize) -> Option<usize> {
    let mut end = start;
    let mut symbols =
        Lexer::starting_at(source, start).inspect(|token| end = token.span.end()).map(|token| token.symbol);
    let is_whole = symbols.next().is_some_and(|first| is_value(first, &mut symbols, 0));
    is_whole.then_some(end)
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
