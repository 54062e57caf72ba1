//! What policies mean: whether they allow a request.

mod budget;
mod classes;
mod conflict;
mod coverage;
mod meaning;
mod network;
mod pattern;
mod permissions;
mod request;
mod states;
pub(crate) mod value;
mod verdict;
mod wildcard;

pub(crate) use budget::Budget;
pub(crate) use conflict::conflict;
pub(crate) use coverage::{Coverage, cover_of, includes, narrows, of_statements, patterns};
pub(crate) use network::Network;
pub(crate) use pattern::Pattern;
pub use permissions::{Citation, Decision, Permissions};
pub use request::Request;
pub use verdict::Verdict;
pub(crate) use wildcard::covers_ignoring_case;

pub use crate::diagnostic::{Aspect, Doubt, Refusal};
