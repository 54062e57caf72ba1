//! The released API that newer items have replaced, as thin wrappers around those items.
//!
//! Everything here is deprecated, and hidden from the documentation. Nothing else in the crate uses it.
#![allow(deprecated)]

mod changes;
mod embedded;
mod in_force;
mod inventory;
mod review;

pub use changes::Change;
pub use embedded::{Container, Contents, EmbeddedPolicy, classify};
pub use in_force::{InForce, Obstacle};
pub use inventory::{Inventory, NamedPolicy, Reading};
pub use review::{Gain, Outcome, Plan, Reason, Review, review};
