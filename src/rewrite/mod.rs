//! New text for a policy: its fixes applied, or its layout made canonical.

mod fixer;
mod formatter;

pub use fixer::{Fixed, fix};
pub(crate) use fixer::{MOST_PASSES, fix_host, one_pass};
pub use formatter::{Layout, format, format_in};
