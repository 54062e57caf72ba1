use super::dialect::Clues;
use super::keys::{Key, Keys};
use crate::ast::Text;
use crate::ast::nodes::{Literal, Nodes};
use crate::diagnostic::{Code, Finding, Sink};
use crate::lexer::{Lexer, MAX_DEPTH, Symbol, Token, unescape};
use crate::recovery::{Lexeme, Reading};
use crate::text::{Scan, Span};
use crate::vocabulary::Kind;

/// The tokens are not JSON, or are nested too deep. The repair says what is wrong.
pub(super) struct Stop;

pub(super) type Step<T = ()> = Result<T, Stop>;

pub(super) struct Parser<'a, 's, 'l> {
    pub(super) source: &'a str,
    pub(super) token: Token,
    lexer: Lexer<'a>,
    /// The repaired tokens from the current one on, read in place of the lexer's.
    repaired: Option<&'s [Lexeme]>,
    depth: usize,
    pub(super) kind: Kind,
    pub(super) nodes: Box<Nodes>,
    pub(super) clues: Clues,
    sink: &'s mut Sink<'l>,
    /// Counts what was lost or guessed. A statement during which it stays the same is complete.
    pub(super) damage: usize,
    /// Counts the places where text is gone, so that an element may only seem to be missing.
    pub(super) gaps: usize,
    /// The last token whose value is a guess. It has had its diagnostic.
    flawed: Option<Span>,
    /// Inside a member that has had its diagnostic.
    muted: bool,
}

impl<'a, 's, 'l> Parser<'a, 's, 'l> {
    #[inline(always)]
    pub(super) fn new(
        source: &'a str,
        repaired: Option<&'s [Lexeme]>,
        kind: Kind,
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
            nodes: Nodes::for_source_of(source.len()),
            clues: Clues::default(),
            sink,
            damage: 0,
            gaps: 0,
            flawed: None,
            muted: false,
        }
    }

    #[inline(always)]
    pub(super) fn at(&self, symbol: Symbol) -> bool {
        self.token.symbol == symbol
    }

    /// Moves past the current token and returns its span.
    #[inline(always)]
    pub(super) fn bump(&mut self) -> Span {
        self.bump_before(None)
    }

    /// The same, with the separator that is likely to follow.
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
        self.damage += usize::from(lexeme.reading != Reading::Certain);
        self.gaps += usize::from(lexeme.reading == Reading::AfterLoss);
        if matches!(lexeme.reading, Reading::Flawed | Reading::Unterminated) {
            self.flawed = Some(lexeme.token.span);
        }
        self.repaired = Some(rest);
        self.token = first_token(rest);
    }

    #[inline(always)]
    pub(super) fn eat(&mut self, symbol: Symbol) -> bool {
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

    /// The one loop for comma-separated lists, from the opening bracket to `close`. Each item takes at
    /// least one token or stops the parse.
    #[inline(always)]
    fn list(&mut self, close: Symbol, mut item: impl FnMut(&mut Self) -> Step) -> Step<Span> {
        if self.depth == MAX_DEPTH {
            return Err(Stop);
        }
        self.depth += 1;
        let open = self.bump();
        if !self.at(close) {
            loop {
                item(self)?;
                if !self.eat(Symbol::Comma) {
                    break;
                }
            }
        }
        self.depth -= 1;
        if self.at(close) { Ok(open.to(self.bump_before(Some(Symbol::Comma)))) } else { Err(Stop) }
    }

    /// Reads the array at the cursor. Returns its span and whether it was empty.
    #[inline(always)]
    pub(super) fn array(&mut self, mut item: impl FnMut(&mut Self) -> Step) -> Step<(Span, bool)> {
        let mut empty = true;
        let span = self.list(
            Symbol::CloseBracket,
            #[inline(always)]
            |p| {
                empty = false;
                item(p)
            },
        )?;
        Ok((span, empty))
    }

    /// Reads the object at the cursor and reports its repeated keys. `member` reads each value.
    #[inline(always)]
    pub(super) fn object(&mut self, member: impl FnMut(&mut Self, Key) -> Step) -> Step<Span> {
        let mut keys = Keys::default();
        self.members(|p, literal| keys.insert(p, literal), member)
    }

    /// The same, where `read_key` looks for the repeats.
    #[inline(always)]
    pub(super) fn members<K>(
        &mut self,
        mut read_key: impl FnMut(&mut Self, Literal) -> K,
        mut member: impl FnMut(&mut Self, K) -> Step,
    ) -> Step<Span> {
        self.list(
            Symbol::CloseBrace,
            #[inline(always)]
            |p| {
                let literal = p.string_before(Symbol::Colon).ok_or(Stop)?;
                let key = read_key(p, literal);
                p.expect(Symbol::Colon)?;
                member(p, key)
            },
        )
    }

    /// Runs `read` for its syntax and repeated keys alone.
    pub(super) fn muted<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let was_muted = std::mem::replace(&mut self.muted, true);
        let result = read(self);
        self.muted = was_muted;
        result
    }

    pub(super) fn is_repaired(&self) -> bool {
        self.repaired.is_some()
    }

    pub(super) fn is_flawed(&self, span: Span) -> bool {
        self.flawed.is_some_and(|flawed| flawed.contains(span))
    }

    pub(super) fn wants(&self, code: Code) -> bool {
        self.sink.wants(code) && (!self.muted || code.is_about_json())
    }

    /// Reports a mistake that costs the tree something.
    #[cold]
    pub(super) fn reject(&mut self, code: Code, finding: impl FnOnce(&Self) -> Finding) {
        self.damage += 1;
        self.remark(code, finding);
    }

    /// Reports a mistake after which the tree still says all that the text does.
    #[cold]
    pub(super) fn remark(&mut self, code: Code, finding: impl FnOnce(&Self) -> Finding) {
        if self.wants(code) {
            let finding = finding(self);
            if !self.is_flawed(finding.span) {
                self.sink.report(code, || finding);
            }
        }
    }
}

fn first_token(lexemes: &[Lexeme]) -> Token {
    lexemes.first().map_or(Token::new(Symbol::End, Span::default()), |lexeme| lexeme.token)
}
