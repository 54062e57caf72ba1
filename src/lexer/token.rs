use std::ops::Range;

use logos::Logos;

use super::escape::read_escape;
use crate::text::{Bytes, Scan, Span, content_start, window_bits};

/// The kind of a token.
// Strings are read by a callback and there is a single skip rule: a string regex, or two skip rules,
// make logos recurse for each character in debug builds.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n]+")]
pub(crate) enum Symbol {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    /// A string whose value is the text between its quotes.
    #[token("\"", string)]
    String,
    /// A string that must be decoded: it has escapes, or was fixed.
    EncodedString,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[token("true")]
    #[token("false")]
    Boolean,
    #[token("null")]
    Null,
    /// Not JSON.
    Stray,
    End,
}

impl Symbol {
    #[inline]
    pub(crate) fn is_string(self) -> bool {
        matches!(self, Self::String | Self::EncodedString)
    }

    pub(crate) fn is_scalar(self) -> bool {
        self.is_string() || matches!(self, Self::Number | Self::Boolean | Self::Null)
    }

    pub(crate) fn is_opener(self) -> bool {
        self.closer().is_some()
    }

    pub(crate) fn is_closer(self) -> bool {
        matches!(self, Self::CloseBrace | Self::CloseBracket)
    }

    pub(crate) fn is_bracket(self) -> bool {
        self.is_opener() || self.is_closer()
    }

    pub(crate) fn closer(self) -> Option<Self> {
        match self {
            Self::OpenBrace => Some(Self::CloseBrace),
            Self::OpenBracket => Some(Self::CloseBracket),
            _ => None,
        }
    }

    pub(crate) fn from_punctuation(c: char) -> Option<Self> {
        use Symbol::*;
        [OpenBrace, CloseBrace, OpenBracket, CloseBracket, Colon, Comma]
            .into_iter()
            .find(|symbol| symbol.punctuation().starts_with(c))
    }

    /// The text of a punctuation token. Empty for other tokens.
    #[inline(always)]
    pub(crate) fn punctuation(self) -> &'static str {
        match self {
            Self::OpenBrace => "{",
            Self::CloseBrace => "}",
            Self::OpenBracket => "[",
            Self::CloseBracket => "]",
            Self::Colon => ":",
            Self::Comma => ",",
            _ => "",
        }
    }
}

/// Reads to the closing quote. An invalid string becomes `Stray`, and the lenient lexer then says what is wrong.
#[inline(always)]
fn string(lexer: &mut logos::Lexer<'_, Symbol>) -> Symbol {
    let Some(window) = lexer.remainder().as_bytes().first_chunk() else { return any_string(lexer) };
    let at = window_bits(window, ends_plain_text).trailing_zeros() as usize;
    if window.get(at) != Some(&b'"') {
        return any_string(lexer);
    }
    lexer.bump(at + 1);
    Symbol::String
}

/// A string that is long, has escapes, or is near the end of the text.
#[inline(never)]
fn any_string(lexer: &mut logos::Lexer<'_, Symbol>) -> Symbol {
    let rest = Scan::new(lexer.source(), lexer.span().end..lexer.source().len());
    let mut symbol = Symbol::String;
    let mut from = 0;
    while let Some(at) = rest.find(from, ends_plain_text) {
        match &rest.bytes()[at..] {
            [b'"', ..] => {
                lexer.bump(at + 1);
                return symbol;
            }
            escape @ [b'\\', ..] => match read_escape(escape) {
                Ok((_, length)) => (symbol, from) = (Symbol::EncodedString, at + length),
                Err(_) => break,
            },
            _ => break,
        }
    }
    Symbol::Stray
}

#[inline(always)]
fn ends_plain_text(bytes: Bytes) -> Bytes {
    bytes.is_quote_or_control() | bytes.is(b'\\')
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) span: Span,
    pub(crate) symbol: Symbol,
    /// The lengths of a string's opening and closing quote. They differ from 1 only in a repaired string.
    pub(crate) quotes: [u8; 2],
}

impl Token {
    #[inline]
    pub(crate) fn new(symbol: Symbol, span: Span) -> Self {
        Self { span, symbol, quotes: [1, 1] }
    }

    /// The range between a string's quotes.
    #[inline]
    pub(crate) fn content(self) -> Range<usize> {
        self.span.start() + usize::from(self.quotes[0])..self.span.end() - usize::from(self.quotes[1])
    }
}

/// The strict lexer. As an iterator it ends after the first `Stray`, so no text is scanned twice.
#[derive(Clone)]
pub(crate) struct Lexer<'a>(logos::Lexer<'a, Symbol>);

impl<'a> Lexer<'a> {
    #[inline]
    pub(crate) fn new(source: &'a str) -> Self {
        Self::starting_at(source, content_start(source))
    }

    #[inline]
    pub(crate) fn starting_at(source: &'a str, offset: usize) -> Self {
        let mut lexer = Symbol::lexer(source);
        lexer.bump(offset);
        Self(lexer)
    }

    /// Returns the next token, which is likely to be `separator`. Two in five tokens are a comma or colon directly
    /// after another token, so testing for that byte first often avoids the automaton.
    #[inline(always)]
    pub(crate) fn token_likely(&mut self, separator: Symbol) -> Token {
        let length = match *self.0.remainder().as_bytes() {
            [first, second, ..] if [first] == separator.punctuation().as_bytes() => {
                1 + usize::from(second == b' ')
            }
            _ => return self.token(),
        };
        let start = self.0.span().end;
        self.0.bump(length);
        Token::new(separator, Span::new(start, start + 1))
    }

    #[inline(always)]
    pub(crate) fn token(&mut self) -> Token {
        let symbol = match self.0.next() {
            Some(Ok(symbol)) => symbol,
            Some(Err(())) => Symbol::Stray,
            None => Symbol::End,
        };
        let Range { start, end } = self.0.span();
        Token::new(symbol, Span::new(start, end))
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        let token = self.token();
        if token.symbol == Symbol::Stray {
            self.0.bump(self.0.remainder().len());
        }
        (token.symbol != Symbol::End).then_some(token)
    }
}
