//! The evaluator, which defines the decision for a request. Every comparison is tested against it.

mod bounds;
mod condition;
mod holes;
mod names;
mod open_policy;
mod open_rules;
mod open_statement;
mod permissions;
pub(super) mod reality;
mod request;
mod rule;
pub(super) mod states;
mod verdict;

pub(super) use bounds::Bound;
pub(super) use condition::{Operand, Test};
pub(crate) use holes::{Holes, PlacedHole, Repeat};
pub(super) use names::{ANONYMOUS, Family, Names, Part};
#[cfg(test)]
pub(super) use open_rules::Interpretation;
pub(super) use open_rules::{Judge, Outcomes};
pub(super) use permissions::PolicyLevel;
pub(crate) use permissions::Prepared;
pub use permissions::{Citation, Decision, Permissions};
pub use request::Request;
pub(super) use rule::Rule;
pub use verdict::Verdict;
