//! The parser's state: the position in the tokens, the tree so far, and a record of what was lost. The fields are
//! private, so productions use only the methods here.

mod damage;
mod elements;
mod keys;
mod objects;
mod tree;

use damage::DamageLog;
pub(super) use keys::Key;

use crate::ast::Text;
use crate::ast::nodes::{Literal, Nodes};
use crate::diagnostic::Sink;
use crate::lexer::{Lexer, MAX_DEPTH, Symbol, Token, unescape};
use crate::recovery::Lexeme;
use crate::text::{Scan, Span, VALUE_HOLE, has_hole};
use crate::vocabulary::{Kind, Language, Operator, ValueType};

/// The tokens are not JSON, or are nested too deep. The repair says what is wrong.
pub(super) struct Stop;

pub(super) type Step<T = ()> = Result<T, Stop>;

/// An array or object that was read.
#[derive(Clone, Copy)]
pub(super) struct Brackets {
    pub(super) span: Span,
    /// Whether it is empty in the source, and was not emptied by error recovery.
    pub(super) is_empty: bool,
}

pub(super) struct Parser<'a, 's, 'l> {
    source: &'a str,
    token: Token,
    lexer: Lexer<'a>,
    /// The repaired tokens from the current one on, read in place of the lexer's.
    repaired: Option<&'s [Lexeme]>,
    depth: usize,
    kind: Kind,
    language: Language,
    has_holes: bool,
    /// The operator of the latest clause.
    operator: Option<Operator>,
    nodes: Box<Nodes>,
    sink: &'s mut Sink<'l>,
    damage_log: DamageLog,
}

impl<'a, 's, 'l> Parser<'a, 's, 'l> {
    #[inline(always)]
    pub(super) fn new(
        source: &'a str,
        repaired: Option<&'s [Lexeme]>,
        (kind, language): (Kind, Language),
        has_holes: bool,
        sink: &'s mut Sink<'l>,
    ) -> Self {
        let mut lexer = Lexer::new(source);
        Self {
            source,
            token: repaired.map_or_else(|| lexer.token(), first_token),
            lexer,
            repaired,
            depth: 0,
            kind,
            language,
            has_holes,
            operator: None,
            nodes: Nodes::for_source_of(source.len()),
            sink,
            damage_log: DamageLog::default(),
        }
    }

    #[inline]
    pub(super) fn kind(&self) -> Kind {
        self.kind
    }

    #[inline]
    pub(super) fn language(&self) -> Language {
        self.language
    }

    #[inline]
    pub(super) fn enter_clause(&mut self, operator: Option<Operator>) {
        self.operator = operator;
    }

    /// The type of value that the clause being read compares.
    pub(super) fn compared(&self) -> Option<ValueType> {
        self.operator.map_or(Some(ValueType::String), |operator| operator.base().compares())
    }

    #[inline(always)]
    pub(super) fn at(&self, symbol: Symbol) -> bool {
        self.token.symbol == symbol
    }

    #[inline]
    pub(super) fn at_string(&self) -> bool {
        self.token.symbol.is_string()
    }

    /// Whether the current token stands for a value that is unknown.
    #[inline]
    pub(super) fn at_value_hole(&self) -> bool {
        self.has_holes && self.written(self.token.span) == VALUE_HOLE
    }

    #[inline]
    pub(super) fn has_hole(&self, span: Span) -> bool {
        self.has_holes && has_hole(self.written(span))
    }

    /// Moves past the current token and returns its span.
    #[inline(always)]
    fn bump(&mut self) -> Span {
        self.bump_before(None)
    }

    /// Like `bump`, with a hint of the separator that is likely to follow.
    #[inline(always)]
    fn bump_before(&mut self, likely: Option<Symbol>) -> Span {
        let span = self.token.span;
        match (self.repaired, likely) {
            (None, None) => self.token = self.lexer.token(),
            (None, Some(separator)) => self.token = self.lexer.token_likely(separator),
            (Some(lexemes), _) => self.bump_repaired(lexemes),
        }
        span
    }

    #[cold]
    fn bump_repaired(&mut self, lexemes: &'s [Lexeme]) {
        let Some((lexeme, rest)) = lexemes.split_first() else { return };
        self.damage_log.pass(lexeme);
        self.repaired = Some(rest);
        self.token = first_token(rest);
    }

    #[inline(always)]
    fn eat(&mut self, symbol: Symbol) -> bool {
        let found = self.at(symbol);
        if found {
            self.bump();
        }
        found
    }

    #[inline(always)]
    fn expect(&mut self, symbol: Symbol) -> Step<Span> {
        if self.at(symbol) { Ok(self.bump()) } else { Err(Stop) }
    }

    pub(super) fn end(&self) -> Step {
        if self.at(Symbol::End) { Ok(()) } else { Err(Stop) }
    }

    /// Takes the current token if it is the string `word`.
    #[inline(always)]
    pub(super) fn word(&mut self, word: &str) -> Option<Literal> {
        let is_word = match self.token.symbol {
            Symbol::String => &self.source.as_bytes()[self.token.content()] == word.as_bytes(),
            Symbol::EncodedString => unescape(self.source, self.token.content()).text == word,
            _ => false,
        };
        if is_word { self.string() } else { None }
    }

    /// Takes the current token if it is a string.
    #[inline(always)]
    pub(super) fn string(&mut self) -> Option<Literal> {
        self.string_before(Symbol::Comma)
    }

    #[inline(always)]
    fn string_before(&mut self, separator: Symbol) -> Option<Literal> {
        match self.token.symbol {
            Symbol::String => Some(Literal::plain(self.bump_before(Some(separator)))),
            Symbol::EncodedString => Some(self.decode()),
            _ => None,
        }
    }

    /// Takes the current token as a string, whatever it is.
    #[cold]
    pub(super) fn decode(&mut self) -> Literal {
        let content =
            if self.token.symbol.is_string() { self.token.content() } else { self.token.span.range() };
        let span = self.bump();
        self.nodes.decoded_literal(span, unescape(self.source, content))
    }

    #[inline(always)]
    pub(super) fn text(&self, literal: Literal) -> Text<'_> {
        self.nodes.text(self.source, literal)
    }

    #[inline(always)]
    pub(super) fn scan(&self, literal: Literal) -> Scan<'_> {
        self.nodes.scan(self.source, literal)
    }

    #[inline(always)]
    pub(super) fn str(&self, literal: Literal) -> &str {
        self.text(literal).as_str()
    }

    pub(super) fn written(&self, span: Span) -> &str {
        &self.source[span.range()]
    }

    /// The one loop for comma-separated lists, from the opening bracket to `close`. Each item takes at
    /// least one token or stops the parse.
    #[inline(always)]
    fn list(&mut self, close: Symbol, mut item: impl FnMut(&mut Self) -> Step) -> Step<Brackets> {
        if self.depth == MAX_DEPTH {
            return Err(Stop);
        }
        self.depth += 1;
        let start = self.mark();
        let open = self.bump();
        let has_items = !self.at(close);
        if has_items {
            loop {
                item(self)?;
                if !self.eat(Symbol::Comma) {
                    break;
                }
            }
        }
        self.depth -= 1;
        if !self.at(close) {
            return Err(Stop);
        }
        let span = open.to(self.bump_before(Some(Symbol::Comma)));
        Ok(Brackets { span, is_empty: !has_items && self.has_all_text_since(start) })
    }

    /// Reads the array at the cursor.
    #[inline(always)]
    pub(super) fn array(&mut self, item: impl FnMut(&mut Self) -> Step) -> Step<Brackets> {
        self.list(Symbol::CloseBracket, item)
    }
}

fn first_token(lexemes: &[Lexeme]) -> Token {
    lexemes.first().map_or(Token::new(Symbol::End, Span::default()), |lexeme| lexeme.token)
}
