//! New text for a policy: its fixes applied, or its layout made canonical.

mod fixer;
mod formatter;

pub use fixer::{Fixed, fix};
pub use formatter::{Layout, format};
