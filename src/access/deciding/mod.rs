//! The one definition of what becomes of a request. Every comparison is tested against it.

mod bounds;
mod condition;
mod holes;
mod names;
mod permissions;
mod reading;
pub(super) mod reality;
mod request;
mod rule;
pub(super) mod states;
mod verdict;

pub(super) use bounds::Bound;
pub(super) use condition::{Operand, Test};
pub(crate) use holes::Holes;
pub(super) use names::{ANONYMOUS, Family, Names, Part};
pub(super) use permissions::Level;
pub(crate) use permissions::Prepared;
pub use permissions::{Citation, Decision, Permissions};
#[cfg(test)]
pub(super) use reading::Reading;
pub(super) use reading::{Judge, Outcomes};
pub use request::Request;
pub(super) use rule::Rule;
pub use verdict::Verdict;
