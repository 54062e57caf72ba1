//! The one definition of what becomes of a request. Every comparison is tested against it.

mod condition;
mod names;
mod permissions;
mod reading;
mod request;
mod rule;
pub(super) mod states;
mod verdict;

pub(super) use condition::{Operand, Test};
pub(super) use names::{ANONYMOUS, Family, Names, Part};
pub(super) use permissions::Level;
pub use permissions::{Citation, Decision, Permissions};
#[cfg(test)]
pub(super) use reading::Reading;
pub(super) use reading::{Judge, Outcomes};
pub use request::Request;
pub(super) use rule::Rule;
pub use verdict::Verdict;
