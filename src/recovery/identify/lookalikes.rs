//! Identifies JSON that resembles a policy but is not one, or is only a part of one.

use super::Identified;
use crate::diagnostic::{Applicability, Fix, NotAPolicy};
use crate::json::{Json, first_misfit};
use crate::lexer::{Lexer, Symbol, Token, string_value};
use crate::recovery::relex::relex;
use crate::text::Span;
use crate::vocabulary::{Element, nearest};

/// Two keys that only this kind of JSON has.
const KEYS: [([&str; 2], NotAPolicy); 7] = [
    (["@level", "@message"], NotAPolicy::PlanLog),
    (["encrypted_data", "encryption_version"], NotAPolicy::EncryptedState),
    (["error_code", "error_msg"], NotAPolicy::ApiError),
    (["error_code", "error_message"], NotAPolicy::ApiError),
    (["errorCode", "errorMessage"], NotAPolicy::ApiError),
    (["errorCode", "errorMsg"], NotAPolicy::ApiError),
    (["code", "message"], NotAPolicy::ApiError),
];

pub(super) fn other_json(source: &str) -> Option<Identified> {
    let root = Json::root(source);
    if root.items().next().is_some_and(|first| first.get("Statement").is_some()) {
        return Some(Identified::at(NotAPolicy::PolicyList, root.token.span.start(), 1));
    }
    let [statement, error] = root.fields(["Statement", "error"]);
    let object = error.filter(|error| error.is(Symbol::OpenBrace)).unwrap_or(root);
    let entries: Vec<_> = object.entries().take(32).collect();
    let key = |name: &str| {
        entries.iter().map(|(key, _)| key).find(|key| key.string().is_some_and(|key| key == name))
    };
    KEYS.iter().filter(|_| statement.is_none()).find_map(|&([first, second], what)| {
        Some(Identified { what, span: key(second).and(key(first))?.token.span, fix: None })
    })
}

pub(super) fn statements(source: &str) -> Option<Identified> {
    let tokens = Lexer::new(source);
    let is_lexed = tokens.clone().all(|token| token.symbol != Symbol::Stray);
    is_lexed.then(|| statements_in(source, tokens)).flatten()
}

/// Recognizes bare statements that also have syntax errors.
pub(super) fn broken_statements(source: &str) -> Option<Identified> {
    statements_in(source, relex(source).lexemes.iter().map(|lexeme| lexeme.token))
}

fn statements_in(source: &str, tokens: impl Iterator<Item = Token> + Clone) -> Option<Identified> {
    let first = tokens.clone().next()?;
    let is_list = first.symbol == Symbol::OpenBracket;
    let mut object = tokens.clone().skip(usize::from(is_list));
    object.next().filter(|token| token.symbol == Symbol::OpenBrace)?;
    let mut keys = Vec::new();
    let mut depth = 1;
    let mut previous = first;
    for token in object {
        if depth == 1 && token.symbol == Symbol::Colon && previous.symbol.is_string() {
            keys.push(string_value(source, previous));
        }
        depth = depth + usize::from(token.symbol.is_opener()) - usize::from(token.symbol.is_closer());
        previous = token;
        if depth == 0 || keys.len() > 2 * Element::ALL.len() {
            break;
        }
    }
    let has = |element: Element| keys.iter().any(|key| nearest(key, [((), element.name())]).is_some());
    // A policy that has lost the line with `Statement` still has its `Version`, and one `]` too many.
    let has_lost_a_line = has(Element::Version) && first_misfit(tokens.clone()).is_some();
    if !has(Element::Effect)
        || !(has(Element::Action) || has(Element::NotAction))
        || has(Element::Statement)
        || has_lost_a_line
    {
        return None;
    }
    let fix = (!has(Element::Version)).then(|| wrap(source, tokens, is_list)).flatten();
    Some(Identified { what: NotAPolicy::Statements, span: first.span, fix })
}

/// A fix that wraps the statements in a policy. Their language is a guess.
fn wrap(source: &str, tokens: impl Iterator<Item = Token> + Clone, is_list: bool) -> Option<Fix> {
    let first = tokens.clone().next()?;
    let last = tokens.clone().filter(|token| token.symbol != Symbol::Comma).last()?;
    let is_bucket = tokens.clone().any(|token| &source[token.span.range()] == "\"ID\"");
    let version = if is_bucket { "" } else { "\"Version\": \"5.0\", " };
    let (open, close) = if is_list { ("", "") } else { ("[", "]") };
    let end = Span::new(last.span.end(), tokens.last()?.span.end());
    let fix = Fix::new(Applicability::Unsafe)
        .edit(Span::at(first.span.start()), format!("{{{version}\"Statement\": {open}"));
    last.symbol.is_closer().then(|| fix.edit(end, format!("{close}}}")))
}
