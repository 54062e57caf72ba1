//! A rough sketch of a policy, made without a grammar. It tells which grammar the policy should be read by.

use std::borrow::Cow;

use crate::lexer::{Symbol, Token, string_value};
use crate::text::Span;
use crate::vocabulary::members::{POLICY, STATEMENT};
use crate::vocabulary::{Dialect, Element, ElementSet, Kind, nearest_element};

/// Guessing at a key is slow, and a text with more odd keys than this is no policy with slips.
const MOST_GUESSES: usize = 100;

#[derive(Default)]
pub(crate) struct Outline<'a> {
    opening: Span,
    /// The first `Version`.
    version: Option<(Cow<'a, str>, Span)>,
    statements: Vec<Sketch<'a>>,
    guesses: usize,
}

/// The keys and strings of one statement.
#[derive(Default)]
struct Sketch<'a> {
    elements: ElementSet,
    actions: Vec<Cow<'a, str>>,
    principal_types: Vec<Cow<'a, str>>,
    is_for_everyone: bool,
}

/// An open object, and the element whose value is being read.
#[derive(Clone, Copy)]
struct Object(Option<Element>);

impl<'a> Outline<'a> {
    /// `tokens` must be well-formed.
    pub(crate) fn of(source: &'a str, tokens: impl Iterator<Item = Token>) -> Self {
        use Element::*;
        let mut outline = Self::default();
        let mut objects: Vec<Object> = Vec::new();
        let mut tokens = tokens.peekable();
        let mut is_in_list = false;
        while let Some(token) = tokens.next() {
            if token.symbol == Symbol::OpenBracket && is_in_list {
                // A list in a list is no part of any policy.
                let mut depth = 1;
                tokens.find(|inner| {
                    depth =
                        depth + usize::from(inner.symbol.is_opener()) - usize::from(inner.symbol.is_closer());
                    depth == 0
                });
                continue;
            }
            is_in_list = token.symbol == Symbol::OpenBracket || token.symbol == Symbol::Comma;
            let text = || match token.symbol {
                symbol if symbol.is_string() => string_value(source, token),
                _ => source[token.span.range()].into(),
            };
            let is_key = tokens.peek().is_some_and(|next| next.symbol == Symbol::Colon);
            match (&mut objects[..], outline.statements.last_mut()) {
                _ if matches!(token.symbol, Symbol::Colon | Symbol::Comma) || token.symbol.is_closer() => {}
                ([], _) => outline.opening = token.span,
                ([policy], _) if is_key => {
                    *policy = Object(element(&text(), POLICY.known, &mut outline.guesses))
                }
                ([Object(Some(Version))], _) => _ = outline.version.get_or_insert((text(), token.span)),
                ([Object(Some(Statement))], _) if token.symbol == Symbol::OpenBrace => {
                    outline.statements.push(Sketch::default())
                }
                ([Object(Some(Statement)), statement], Some(sketch)) if is_key => {
                    *statement = Object(element(&text(), STATEMENT.known, &mut outline.guesses));
                    sketch.elements =
                        statement.0.map_or(sketch.elements, |element| sketch.elements.with(element));
                }
                ([Object(Some(Statement)), Object(Some(element)), inner @ ..], Some(sketch))
                    if token.symbol.is_string() =>
                {
                    match (element.positive(), inner.len()) {
                        (Action, 0) => sketch.actions.push(text()),
                        (Principal, 0) => sketch.is_for_everyone |= text() == "*",
                        (Principal, 1) if is_key => sketch.principal_types.push(text()),
                        _ => {}
                    }
                }
                _ => {}
            }
            match token.symbol {
                Symbol::OpenBrace => objects.push(Object(None)),
                Symbol::CloseBrace => _ = objects.pop(),
                _ => {}
            }
        }
        outline
    }

    /// The language, if it is not Version 5.0, and the token that shows it.
    pub(crate) fn other_dialect(&self) -> Option<(Dialect, Span)> {
        match &self.version {
            Some((version, span)) => Some((Dialect::of_version(version)?, *span)),
            None => self
                .statements
                .iter()
                .any(Sketch::has_bucket_principal)
                .then_some((Dialect::Bucket, self.opening)),
        }
    }

    /// The kind of Version 5.0 policy that it looks like.
    pub(crate) fn kind(&self) -> Kind {
        let is_trust = !self.statements.is_empty() && self.statements.iter().all(Sketch::is_trust);
        if is_trust { Kind::Trust } else { Kind::Identity }
    }
}

fn element(key: &str, known: ElementSet, guesses: &mut usize) -> Option<Element> {
    Element::from_name(key).filter(|&element| known.has(element)).or_else(|| {
        *guesses += 1;
        (*guesses <= MOST_GUESSES).then(|| nearest_element(key, known)).flatten()
    })
}

impl Sketch<'_> {
    fn has_bucket_principal(&self) -> bool {
        self.is_for_everyone || self.principal_types.iter().any(|name| name == "ID" || name == "AWS")
    }

    /// A faulty action says nothing about the kind.
    fn is_trust(&self) -> bool {
        let is_action = |text: &&Cow<'_, str>| {
            let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-.*?:".contains(c);
            let has_three_parts =
                text.matches(':').count() == 2 && !text.starts_with(':') && !text.ends_with(':');
            *text == "*" || (has_three_parts && text.chars().all(is_plain))
        };
        let is_sts =
            |action: &Cow<'_, str>| action.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("sts:"));
        (self.elements.has(Element::Principal) || self.elements.has(Element::NotPrincipal))
            && !self.elements.has(Element::NotAction)
            && self.actions.iter().filter(is_action).all(is_sts)
    }
}
