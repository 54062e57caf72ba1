use super::pointer;
use crate::diagnostic::Diagnostic;
use crate::lexer::{Lexer, Token};
use crate::recovery::Lexeme;

/// The tokens that were parsed: the source's own, or repaired ones.
pub(crate) struct Tokens<'a> {
    pub(super) source: &'a str,
    pub(super) repaired: Option<Vec<Lexeme>>,
}

impl Tokens<'_> {
    pub(crate) fn iter(&self) -> impl Iterator<Item = Token> + Clone {
        let own = self.repaired.is_none().then(|| Lexer::new(self.source));
        own.into_iter().flatten().chain(self.repaired.iter().flatten().map(|lexeme| lexeme.token))
    }

    /// Gives each diagnostic its JSON Pointer. They must be in source order.
    pub(crate) fn assign_pointers(&self, diagnostics: &mut [Diagnostic]) {
        pointer::assign(self.source, self.iter(), diagnostics);
    }
}
