//! From broken text to well-formed tokens, or to the name of what the text really is. A valid Version 5.0
//! identity policy never gets here.

mod identify;
mod outline;
mod relex;
mod repair;

pub(crate) use identify::{Identified, first_yaml_key, identify_json, identify_text};
pub(crate) use outline::Outline;
pub(crate) use relex::{Certainty, Lexeme, MAX_MISTAKES};
pub(crate) use repair::{beyond_repair, repair};
