//! What a policy means: which actions and resources its patterns take in.

mod budget;
mod coverage;
mod network;
mod pattern;
mod wildcard;

pub(crate) use budget::Budget;
pub(crate) use coverage::{Coverage, cover_of, includes, narrows, of_statements, patterns};
pub(crate) use network::Network;
pub(crate) use pattern::Pattern;
pub(crate) use wildcard::covers_ignoring_case;
