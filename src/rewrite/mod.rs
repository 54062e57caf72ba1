//! New text for a policy: fixed, formatted, made smaller, edited or built from parts.

mod fixer;
mod formatter;
mod shrinker;
pub mod write;

pub use fixer::{Fixed, fix};
pub(crate) use fixer::{MOST_PASSES, fix_host, one_pass};
pub use formatter::{Layout, format, format_in};
pub use shrinker::{Shrunk, shrink};
