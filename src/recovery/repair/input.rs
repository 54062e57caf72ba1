//! What the search knows about a token: which key of the language it could be, and how it is laid out.

use crate::lexer::{Symbol, string_value};
use crate::recovery::mend::Lexeme;
use crate::vocabulary::members::POLICY;
use crate::vocabulary::{Element, Operator, PrincipalType};

#[derive(Clone, Copy)]
pub(super) struct Input {
    pub(super) symbol: Symbol,
    pub(super) word: Word,
    pub(super) layout: Layout,
    pub(super) is_unquoted: bool,
    /// It is the `{` of a policy, or a comma before one.
    pub(super) starts_policy: bool,
}

/// Where a string would belong as a key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Word {
    Element(Element),
    Operator,
    PrincipalType,
    ConditionKey,
    Other,
}

/// A bracket that ends its line is usually closed by one that starts a line at the same indentation.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Layout {
    #[default]
    Inline,
    Block(u8),
    /// It was supplied, perhaps in place of a bracket of the other kind.
    Supplied,
    Substituted,
}

impl Input {
    pub(super) fn supplied(symbol: Symbol, layout: Layout) -> Self {
        Self { symbol, word: Word::Other, layout, is_unquoted: false, starts_policy: false }
    }
}

pub(super) fn inputs<'a>(source: &'a str, lexemes: &'a [Lexeme]) -> impl Iterator<Item = Input> {
    // The indentation of the line that `lexemes[index]` starts, if it starts one.
    let starts_line = move |index: usize| {
        let start = lexemes.get(index)?.token.span.start();
        let gap = &source[index.checked_sub(1).map_or(0, |last| lexemes[last].token.span.end())..start];
        let line = gap.rfind(['\n', '\r']).map(|at| &gap[at + 1..]).or((index == 0).then_some(gap))?;
        Some(line.chars().map(|c| if c == '\t' { 4 } else { 1 }).fold(0_u8, u8::saturating_add))
    };
    let symbol_at = move |index: usize| lexemes.get(index).map_or(Symbol::End, |lexeme| lexeme.token.symbol);
    let word_at = move |index: usize| match lexemes.get(index) {
        Some(lexeme) if lexeme.token.symbol.is_string() => word(&string_value(source, lexeme.token)),
        _ => Word::Other,
    };
    let mut indentation = 0;
    lexemes.iter().enumerate().map(move |(index, lexeme)| {
        let symbol = lexeme.token.symbol;
        let own_line = starts_line(index);
        indentation = own_line.unwrap_or(indentation);
        let is_block = if symbol.is_opener() { starts_line(index + 1).is_some() } else { own_line.is_some() };
        let brace = index + usize::from(symbol == Symbol::Comma);
        Input {
            symbol,
            word: word_at(index),
            layout: if is_block { Layout::Block(indentation) } else { Layout::Inline },
            is_unquoted: lexeme.token.quotes == [0, 0],
            starts_policy: symbol_at(brace) == Symbol::OpenBrace
                && matches!(word_at(brace + 1), Word::Element(it) if POLICY.known.has(it)),
        }
    })
}

fn word(text: &str) -> Word {
    match Element::from_name(text) {
        Some(element) => Word::Element(element),
        None if Operator::from_name(text).is_some() => Word::Operator,
        None if PrincipalType::from_name(text).is_some() => Word::PrincipalType,
        None if text.contains(':') => Word::ConditionKey,
        None => Word::Other,
    }
}
