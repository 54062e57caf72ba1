//! What the search knows about a token: which key of the language it could be, and how it is laid out.

use crate::lexer::{Symbol, string_value};
use crate::recovery::relex::Lexeme;
use crate::vocabulary::members::STATEMENT;
use crate::vocabulary::{Element, Language, Operator, PrincipalType, bucket};

#[derive(Clone, Copy)]
pub(super) struct RepairInput {
    pub(super) symbol: Symbol,
    pub(super) word: Word,
    pub(super) layout: TokenLayout,
    pub(super) is_unquoted: bool,
    /// Whether this is the `{` of a policy, or a comma before one.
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
pub(super) enum TokenLayout {
    #[default]
    Inline,
    Block(u8),
    /// The bracket was inserted, perhaps in place of a bracket of the other kind.
    Supplied,
    Substituted,
}

impl RepairInput {
    pub(super) fn supplied(symbol: Symbol, layout: TokenLayout) -> Self {
        Self { symbol, word: Word::Other, layout, is_unquoted: false, starts_policy: false }
    }
}

/// The language that the strings suggest, since brackets cannot be trusted yet.
pub(super) fn likely_language(source: &str, lexemes: &[Lexeme]) -> Language {
    let strings = || {
        lexemes
            .iter()
            .filter(|lexeme| lexeme.token.symbol.is_string())
            .map(|lexeme| &source[lexeme.token.content()])
    };
    let by_version = strings().find_map(|text| {
        [Language::V5, Language::Classic, Language::Role]
            .into_iter()
            .find(|language| language.version() == text)
    });
    by_version.unwrap_or_else(|| {
        if strings().any(|text| text.ends_with("Principal")) { Language::Bucket } else { Language::V5 }
    })
}

pub(super) fn inputs<'a>(
    source: &'a str,
    lexemes: &'a [Lexeme],
    language: Language,
) -> impl Iterator<Item = RepairInput> {
    // The indentation of the line that `lexemes[index]` starts, if it starts one.
    let starts_line = move |index: usize| {
        let start = lexemes.get(index)?.token.span.start();
        let gap = &source[index.checked_sub(1).map_or(0, |last| lexemes[last].token.span.end())..start];
        let line = gap.rfind(['\n', '\r']).map(|at| &gap[at + 1..]).or((index == 0).then_some(gap))?;
        Some(line.chars().map(|c| if c == '\t' { 4 } else { 1 }).fold(0_u8, u8::saturating_add))
    };
    let symbol_at = move |index: usize| lexemes.get(index).map_or(Symbol::End, |lexeme| lexeme.token.symbol);
    let word_at = move |index: usize| match lexemes.get(index) {
        Some(lexeme) if lexeme.token.symbol.is_string() => {
            word(&string_value(source, lexeme.token), language)
        }
        _ => Word::Other,
    };
    let mut indentation = 0;
    lexemes.iter().enumerate().map(move |(index, lexeme)| {
        let symbol = lexeme.token.symbol;
        let own_line = starts_line(index);
        indentation = own_line.unwrap_or(indentation);
        let is_block = if symbol.is_opener() { starts_line(index + 1).is_some() } else { own_line.is_some() };
        let brace = index + usize::from(symbol == Symbol::Comma);
        RepairInput {
            symbol,
            word: word_at(index),
            layout: if is_block { TokenLayout::Block(indentation) } else { TokenLayout::Inline },
            is_unquoted: lexeme.token.quotes == [0, 0],
            starts_policy: symbol_at(brace) == Symbol::OpenBrace
                && matches!(word_at(brace + 1), Word::Element(next) if language.policy_members().known.without(STATEMENT.known).has(next)),
        }
    })
}

fn word(text: &str, language: Language) -> Word {
    match Element::from_name(text) {
        Some(element) => Word::Element(element),
        None if Operator::named(text, language).is_some() => Word::Operator,
        None if PrincipalType::named(text, language).is_some() => Word::PrincipalType,
        None if text.contains(':') || (language == Language::Bucket && bucket::find_key(text).is_some()) => {
            Word::ConditionKey
        }
        None => Word::Other,
    }
}
