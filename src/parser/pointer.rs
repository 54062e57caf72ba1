//! Computes JSON Pointers afterwards in one pass, so that parsing a valid policy tracks no path.

use crate::diagnostic::Diagnostic;
use crate::lexer::{Symbol, Token, string_value};

/// A pointer stops above a longer key, because every diagnostic below that key would hold a copy of it.
const LONGEST_KEY: usize = 1024;

/// An open object or array, and the member or item being read.
enum OpenContainer {
    Object(Option<Token>),
    Array { index: usize, in_item: bool },
}

pub(super) fn assign(source: &str, tokens: impl Iterator<Item = Token>, diagnostics: &mut [Diagnostic]) {
    let mut waiting = diagnostics.iter_mut().peekable();
    let mut path = Vec::new();
    for token in tokens {
        if waiting.peek().is_none() {
            return;
        }
        match (token.symbol, path.last_mut()) {
            (Symbol::CloseBrace | Symbol::CloseBracket, _) => _ = path.pop(),
            (Symbol::Comma, Some(OpenContainer::Object(key))) => *key = None,
            (Symbol::Comma, Some(OpenContainer::Array { index, in_item })) => {
                (*index, *in_item) = (*index + 1, false)
            }
            (symbol, Some(OpenContainer::Object(key @ None))) if symbol.is_string() => *key = Some(token),
            (_, Some(OpenContainer::Array { in_item, .. })) => *in_item = true,
            _ => {}
        }
        let is_reached = |diagnostic: &&mut Diagnostic| {
            let span = diagnostic.span();
            span.start() < token.span.end() || span == token.span
        };
        while let Some(diagnostic) = waiting.next_if(is_reached) {
            diagnostic.pointer = pointer(source, &path);
        }
        match token.symbol {
            Symbol::OpenBrace => path.push(OpenContainer::Object(None)),
            Symbol::OpenBracket => path.push(OpenContainer::Array { index: 0, in_item: false }),
            _ => {}
        }
    }
}

fn pointer(source: &str, path: &[OpenContainer]) -> String {
    let step = |level: &OpenContainer| match *level {
        OpenContainer::Object(Some(key)) if key.content().len() <= LONGEST_KEY => {
            Some(format!("/{}", string_value(source, key).replace('~', "~0").replace('/', "~1")))
        }
        OpenContainer::Array { index, in_item: true } => Some(format!("/{index}")),
        _ => None,
    };
    path.iter().map_while(step).collect()
}
