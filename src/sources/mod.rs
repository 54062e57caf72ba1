//! Access to the caller's files, and the source map that owns the text of each file that was read.

mod map;

pub use map::{Entry, Files};
pub(crate) use map::{File, Sources, normal, with_slashes};
