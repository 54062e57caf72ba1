use super::{identical_members, pointer};
use crate::diagnostic::{Diagnostic, Finding};
use crate::lexer::{Lexer, Token};
use crate::recovery::Lexeme;

/// The tokens that were parsed: the source's own, or repaired ones.
pub(crate) struct Tokens<'a> {
    pub(super) source: &'a str,
    pub(super) repaired: Option<Vec<Lexeme>>,
}

impl<'a> Tokens<'a> {
    pub(crate) fn of(source: &'a str) -> Self {
        Self { source, repaired: None }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Token> + Clone {
        let own = self.repaired.is_none().then(|| Lexer::new(self.source));
        own.into_iter().flatten().chain(self.repaired.iter().flatten().map(|lexeme| lexeme.token))
    }

    /// Adds the fix that needs the text around `finding`, which is known only if the tokens were not repaired.
    pub(crate) fn complete_fix(&self, finding: &mut Finding) {
        if self.repaired.is_none() {
            identical_members::add_fix(self.source, finding);
        }
    }

    /// Gives each diagnostic its JSON Pointer. They must be in source order.
    pub(crate) fn assign_pointers(&self, diagnostics: &mut [Diagnostic]) {
        pointer::assign(self.source, self.iter(), diagnostics);
    }
}
