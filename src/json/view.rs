//! A lazy view of JSON that is not a policy: schemas, API bodies and Terraform plans. It keeps no tree,
//! so a plan of any size costs no memory; a value is lexed again each time it is walked.

use std::borrow::Cow;

use super::syntax::value_end;
use crate::lexer::{Lexer, Symbol, Token, string_value};
use crate::text::Span;

#[derive(Clone, Copy)]
pub(crate) struct Json<'a> {
    source: &'a str,
    pub(crate) token: Token,
}

impl<'a> Json<'a> {
    /// The top-level value. On text that is not JSON, walks end early or give nonsense, but do end.
    pub(crate) fn root(source: &'a str) -> Self {
        Self { source, token: Lexer::new(source).token() }
    }

    pub(crate) fn at(source: &'a str, offset: usize) -> Self {
        Self { source, token: Lexer::starting_at(source, offset).token() }
    }

    /// The range from the value's first token to its last.
    pub(crate) fn span(self) -> Span {
        let start = self.token.span.start();
        Span::new(start, value_end(self.source, start).unwrap_or(self.token.span.end()))
    }

    pub(crate) fn is(self, symbol: Symbol) -> bool {
        self.token.symbol == symbol
    }

    pub(crate) fn is_true(self) -> bool {
        self.written() == "true"
    }

    /// The text of the whole value.
    pub(crate) fn source(self) -> &'a str {
        &self.source[self.span().range()]
    }

    /// The text of a scalar.
    pub(crate) fn written(self) -> &'a str {
        &self.source[self.token.span.range()]
    }

    pub(crate) fn string(self) -> Option<Cow<'a, str>> {
        self.token.symbol.is_string().then(|| string_value(self.source, self.token))
    }

    /// The items of an array; none for anything else.
    pub(crate) fn items(self) -> impl Iterator<Item = Json<'a>> {
        self.children(Symbol::OpenBracket)
    }

    /// The members of an object; none for anything else.
    pub(crate) fn members(self) -> impl Iterator<Item = (Cow<'a, str>, Json<'a>)> {
        self.entries().map_while(|(key, value)| Some((key.string()?, value)))
    }

    /// Like `members`, but with each key as a token.
    pub(crate) fn entries(self) -> impl Iterator<Item = (Json<'a>, Json<'a>)> {
        let mut children = self.children(Symbol::OpenBrace);
        std::iter::from_fn(move || Some((children.next()?, children.next()?)))
    }

    pub(crate) fn get(self, key: &str) -> Option<Json<'a>> {
        self.members().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    /// The values of several keys, in one walk.
    pub(crate) fn fields<const N: usize>(self, keys: [&str; N]) -> [Option<Json<'a>>; N] {
        let mut found = [None; N];
        for (name, value) in self.members() {
            if let Some(index) = keys.iter().position(|key| *key == name) {
                found[index].get_or_insert(value);
            }
        }
        found
    }

    /// The first token of each key and value directly inside.
    fn children(self, opener: Symbol) -> impl Iterator<Item = Json<'a>> {
        let mut tokens = Lexer::starting_at(self.source, self.token.span.end());
        let mut depth = usize::from(self.is(opener));
        std::iter::from_fn(move || {
            while depth > 0 {
                let token = tokens.next()?;
                let is_child = depth == 1 && (token.symbol.is_scalar() || token.symbol.is_opener());
                depth = depth + usize::from(token.symbol.is_opener()) - usize::from(token.symbol.is_closer());
                if is_child {
                    return Some(Json { token, ..self });
                }
            }
            None
        })
    }
}
