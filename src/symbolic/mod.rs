//! Text that may be partly unknown, and the means to tell whether two unknown values are the same.
//!
//! A *hole* is a value that is not known until later, such as a Terraform variable that has no value.

mod encoding;
mod hole;
mod identity;
mod text;

pub(crate) use encoding::Encode;
pub(crate) use hole::{Assumption, Hole, Reference};
pub(crate) use identity::Identity;
pub(crate) use text::{Note, Text, clusters};
