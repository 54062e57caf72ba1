//! New text for a policy: its fixes applied, or its layout made canonical.

mod fixer;
mod formatter;

pub(crate) use fixer::fix_host;
pub use fixer::{Fixed, fix};
pub use formatter::{Layout, format, format_in};
