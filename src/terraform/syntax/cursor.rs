//! HCL's tokens, and the parser's position among them. A template is read by hand, and the lexer restarts after it.

use std::ops::Range;

use logos::Logos;

use super::tree::{Expression, Form, Operator};
use crate::symbolic::Text;
use crate::text::{Notation, Span};

/// The limit for nesting, and for the operators of one chain. It keeps the stack small.
const DEEPEST: usize = 100;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r]+")]
#[logos(skip(r"(#|//)[^\n]*", allow_greedy = true))]
pub(super) enum Token {
    #[regex(r"[A-Za-z_\u{80}-\u{10ffff}][A-Za-z0-9_\u{80}-\u{10ffff}-]*")]
    Name,
    #[regex(r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[token("/*")]
    Comment,
    #[token("\n")]
    LineEnd,
    #[token("\"")]
    Quote,
    #[token("<<")]
    Heredoc,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("~}")]
    TrimAndClose,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("...")]
    Ellipsis,
    #[token(":")]
    Colon,
    #[token("::")]
    DoubleColon,
    #[token("?")]
    Question,
    #[token("=")]
    Assign,
    #[token("=>")]
    Arrow,
    #[token("!")]
    Not,
    #[token("||", |_| Operator::Or)]
    #[token("&&", |_| Operator::And)]
    #[token("==", |_| Operator::Equal)]
    #[token("!=", |_| Operator::NotEqual)]
    #[token("<", |_| Operator::Less)]
    #[token("<=", |_| Operator::LessOrEqual)]
    #[token(">", |_| Operator::Greater)]
    #[token(">=", |_| Operator::GreaterOrEqual)]
    #[token("+", |_| Operator::Plus)]
    #[token("-", |_| Operator::Minus)]
    #[token("*", |_| Operator::Times)]
    #[token("/", |_| Operator::Over)]
    #[token("%", |_| Operator::Remainder)]
    Operator(Operator),
    Other,
    End,
}

/// Where the text stops being HCL that can be read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SyntaxError {
    pub(crate) offset: usize,
    pub(crate) is_too_deep: bool,
}

pub(super) type Parsed<T> = Result<T, SyntaxError>;

pub(super) struct Parser<'t> {
    pub(super) text: &'t Text,
    /// Where the last token that was taken ends.
    pub(super) offset: usize,
    /// In brackets and parentheses a line end is white space.
    skips_line_ends: bool,
    depth: usize,
    next: Option<(usize, bool, Token, Range<usize>)>,
}

impl<'t> Parser<'t> {
    pub(super) fn new(text: &'t Text, offset: usize) -> Self {
        Self { text, offset, skips_line_ends: false, depth: 0, next: None }
    }

    pub(super) fn rest(&self) -> &'t str {
        &self.text.as_str()[self.offset..]
    }

    pub(super) fn peek(&mut self) -> (Token, Range<usize>) {
        match &self.next {
            Some((from, skips, token, range)) if (*from, *skips) == (self.offset, self.skips_line_ends) => {
                (*token, range.clone())
            }
            _ => {
                let (token, range) = self.read();
                self.next = Some((self.offset, self.skips_line_ends, token, range.clone()));
                (token, range)
            }
        }
    }

    fn read(&self) -> (Token, Range<usize>) {
        let mut lexer = Token::lexer(self.text.as_str());
        lexer.bump(self.offset);
        loop {
            let Some(token) = lexer.next() else { return (Token::End, self.text.len()..self.text.len()) };
            match token.unwrap_or(Token::Other) {
                Token::LineEnd if self.skips_line_ends => {}
                Token::Comment => match lexer.remainder().find("*/") {
                    Some(length) => lexer.bump(length + "*/".len()),
                    None => return (Token::Other, lexer.span().start..self.text.len()),
                },
                Token::Name if !lexer.slice().is_ascii() && !is_name(lexer.slice()) => {
                    return (Token::Other, lexer.span());
                }
                token => return (token, lexer.span()),
            }
        }
    }

    pub(super) fn at(&mut self, token: Token) -> bool {
        self.peek().0 == token
    }

    pub(super) fn eat(&mut self, token: Token) -> bool {
        self.expect(token).is_ok()
    }

    pub(super) fn expect(&mut self, wanted: Token) -> Parsed<&'t str> {
        let (token, range) = self.peek();
        if token != wanted {
            return Err(self.fault());
        }
        self.offset = range.end;
        Ok(&self.text.as_str()[range])
    }

    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        let (_, range) = self.peek();
        &self.text.as_str()[range] == word && self.eat(Token::Name)
    }

    /// A syntax error at the next token.
    pub(super) fn fault(&mut self) -> SyntaxError {
        SyntaxError { offset: self.peek().1.start, is_too_deep: false }
    }

    /// Runs `read` one level deeper.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depth;
        let result = self.descend().and_then(|()| read(self));
        self.depth = depth;
        result
    }

    /// Adds one level of depth, until the enclosing [`nested`](Self::nested) returns.
    pub(super) fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > DEEPEST { Err(SyntaxError { is_too_deep: true, ..self.fault() }) } else { Ok(()) }
    }

    pub(super) fn skipping_line_ends<T>(&mut self, skips: bool, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.skips_line_ends, skips);
        let result = read(self);
        self.skips_line_ends = outer;
        result
    }

    /// The span in the source from `start` to the last token that was taken.
    pub(super) fn span_from(&self, start: usize) -> Span {
        self.text.outward(Span::new(start, self.offset.max(start)))
    }

    pub(super) fn finish(&self, start: usize, form: Form) -> Expression {
        let is_plain = self.text.notation_at(Span::new(start, self.offset.max(start))) == Notation::Verbatim;
        Expression { form, span: self.span_from(start), notation: is_plain.then_some(Notation::Expression) }
    }
}

/// Letters of any script, with their combining marks.
fn is_name(word: &str) -> bool {
    word.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-' | '\u{b7}' | '\u{300}'..='\u{36f}'))
}
