//! New text for a policy: fixed, formatted, edited or built from parts.

mod fixer;
mod formatter;
pub mod write;

pub use fixer::{Fixed, fix};
pub(crate) use fixer::{MOST_PASSES, fix_host, one_pass};
pub use formatter::{Layout, format, format_in};
