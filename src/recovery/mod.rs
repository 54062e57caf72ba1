//! From broken text to well-formed tokens, or to the name of what the text really is. A valid Version 5.0
//! identity policy never gets here.

mod identify;
mod mend;
mod outline;
mod repair;

pub(crate) use identify::{Identified, first_yaml_key, identify_json, identify_text};
pub(crate) use mend::{Lexeme, MAX_MISTAKES, Reading};
pub(crate) use outline::Outline;
pub(crate) use repair::{beyond_repair, repair};
