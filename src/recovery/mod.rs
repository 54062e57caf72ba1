//! From broken text to well-formed tokens, with one diagnostic for each mistake. Only a text that the
//! strict lexer or the parser refused gets here.

mod mend;
mod repair;

pub(crate) use mend::{Lexeme, MAX_MISTAKES, Reading};
pub(crate) use repair::repair;
