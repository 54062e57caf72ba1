//! The lenient lexer, for text that is not JSON. It reports each lexical mistake once, and then reads the text as its
//! author meant it. It runs only after the strict lexer or the parser has refused a text.

mod blanks;
mod other_quotes;
mod strings;
mod unquoted;

use crate::diagnostic::{Applicability, Finding, Syntax};
use crate::lexer::{MAX_DEPTH, Symbol, Token};
use crate::text::characters::{ascii_twin, is_blank};
use crate::text::{Span, content_start};

/// After this many mistakes a text is not a policy with mistakes in it, and reading stops.
pub(crate) const MAX_MISTAKES: usize = 5000;

/// A repair holds every token in memory. No policy has a tenth as many.
const MAX_TOKENS: usize = 250_000;

const JSON_SPACE: [char; 4] = [' ', '\t', '\r', '\n'];

/// A token of the lenient lexer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub(crate) token: Token,
    pub(crate) certainty: Certainty,
}

/// How certain it is that a lexeme matches what the author meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Certainty {
    /// Valid, or fixed in the only way possible.
    Certain,
    /// The value is a guess, so it gets no further diagnostics.
    Flawed,
    /// A flawed string whose end is a guess too.
    Unterminated,
    /// A bracket that was supplied, or one beside a bracket that was dropped.
    Guessed,
    /// Text before it was dropped or never written, so an element may only seem to be missing.
    AfterLoss,
}

pub(crate) struct Fault {
    pub(crate) finding: Finding,
    /// The index of the affected lexeme, or `None` for a mistake between lexemes.
    pub(crate) lexeme: Option<usize>,
}

#[derive(Clone, Copy)]
pub(crate) enum Ending {
    Complete,
    /// Reading stopped after [`MAX_MISTAKES`].
    CutShort,
    /// Reading stopped after [`MAX_TOKENS`].
    TooLong,
    /// Reading stopped at this bracket.
    TooDeep(Span),
}

pub(crate) struct Relexed {
    pub(crate) lexemes: Vec<Lexeme>,
    pub(crate) faults: Vec<Fault>,
    pub(crate) ending: Ending,
}

pub(crate) fn relex(source: &str) -> Relexed {
    let mut relexer = Relexer {
        source,
        at: content_start(source),
        lexemes: Vec::new(),
        faults: Vec::new(),
        open: Vec::new(),
        open_fence: None,
        searched: Searched::default(),
    };
    relexer.outer_quotes();
    let ending = relexer.run();
    Relexed { lexemes: relexer.lexemes, faults: relexer.faults, ending }
}

struct Relexer<'a> {
    source: &'a str,
    at: usize,
    lexemes: Vec<Lexeme>,
    faults: Vec<Fault>,
    /// The brackets that seem to be open. This is approximate, but enough to tell a key from a value.
    open: Vec<Symbol>,
    /// The index of the fault for a code fence that is not closed yet.
    open_fence: Option<usize>,
    searched: Searched,
}

/// How far each kind of look-ahead has searched without success. It is not retried before that offset, which keeps
/// the time linear.
#[derive(Default)]
struct Searched {
    lone_closing_quote: usize,
    other_quote: usize,
    comment_end: usize,
}

impl<'a> Relexer<'a> {
    fn run(&mut self) -> Ending {
        while let Some(c) = self.rest().chars().next() {
            if self.faults.len() >= MAX_MISTAKES {
                return Ending::CutShort;
            } else if self.lexemes.len() >= MAX_TOKENS {
                return Ending::TooLong;
            }
            match Symbol::from_punctuation(ascii_twin(c).unwrap_or(c)) {
                Some(symbol) if symbol.is_opener() && self.open.len() == MAX_DEPTH => {
                    return Ending::TooDeep(Span::new(self.at, self.at + c.len_utf8()));
                }
                Some(_)
                    if self.rest().starts_with("::") && !self.at_key() && self.missing_opening_quote() => {}
                Some(symbol) => self.punctuation(c, symbol),
                None if JSON_SPACE.contains(&c) => self.at += 1,
                None if c == '"' => self.string(),
                None if is_blank(c) => self.odd_blanks(),
                None if self.comment() || self.code_fence() || self.other_quotes() => {}
                None => self.bare_text(),
            }
        }
        Ending::Complete
    }

    fn punctuation(&mut self, c: char, symbol: Symbol) {
        let span = Span::new(self.at, self.at + c.len_utf8());
        if !c.is_ascii() {
            let meant = symbol.punctuation();
            self.fault(
                Syntax::WidePunctuation { found: c, meant }.at(span).replace(Applicability::Safe, meant),
            );
        }
        if symbol.is_opener() {
            self.open.push(symbol);
        } else if symbol.is_closer() {
            // A closer also closes a bracket of the other kind that was left open just inside.
            let matching = self.open.iter().rev().take(2).position(|open| open.closer() == Some(symbol));
            self.open.truncate(self.open.len() - matching.map_or(0, |inside| inside + 1));
        }
        self.push(Token::new(symbol, span), Certainty::Certain);
    }

    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn push(&mut self, token: Token, certainty: Certainty) {
        self.lexemes.push(Lexeme { token, certainty });
        self.at = token.span.end();
    }

    /// Pushes the string that runs from here to `end`, with quotes of the given widths.
    fn push_string(&mut self, end: usize, quotes: [usize; 2], certainty: Certainty) {
        let span = Span::new(self.at, end);
        self.push(
            Token { span, symbol: Symbol::EncodedString, quotes: quotes.map(|width| width as u8) },
            certainty,
        );
    }

    /// Reports a mistake in the lexeme that is pushed next.
    fn fault(&mut self, finding: Finding) {
        self.faults.push(Fault { finding, lexeme: Some(self.lexemes.len()) });
    }

    /// Reports a mistake in text that is then skipped.
    fn skip(&mut self, finding: Finding) {
        self.at = finding.span.end();
        self.faults.push(Fault { finding, lexeme: None });
    }

    fn at_key(&self) -> bool {
        let after_colon = self.lexemes.last().is_some_and(|last| last.token.symbol == Symbol::Colon);
        self.open.last() != Some(&Symbol::OpenBracket) && !after_colon
    }

    fn line_end(&self, from: usize) -> usize {
        self.source[from..].find(['\n', '\r']).map_or(self.source.len(), |length| from + length)
    }

    /// Whether a key or value can end just before `offset`, going by what follows it.
    fn can_end_at(&self, offset: usize) -> bool {
        let rest = self.source[offset..].trim_start_matches(|c| is_blank(c) && !matches!(c, '\n' | '\r'));
        let next = rest.chars().next().map(|c| ascii_twin(c).unwrap_or(c));
        // A role's action may start with its two colons.
        let is_action = rest.strip_prefix("::").is_some_and(|rest| rest.starts_with(char::is_alphabetic));
        (!is_action && matches!(next, None | Some('\n' | '\r' | ',' | ':' | ']' | '}')))
            || rest.starts_with("//")
            || rest.starts_with("/*")
    }
}
