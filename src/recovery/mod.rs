//! Turns broken text into well-formed tokens, or identifies what else the text is. A valid Version 5.0 identity
//! policy never reaches this module.

mod identify;
mod outline;
mod relex;
mod repair;

pub(crate) use identify::{Identified, first_yaml_key, identify_json, identify_text};
pub(crate) use outline::Outline;
pub(crate) use relex::{Certainty, Lexeme, MAX_MISTAKES};
pub(crate) use repair::{beyond_repair, repair};
