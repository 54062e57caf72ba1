//! Access to the caller's files, and the source map that owns the text of each file that was read.

#[cfg(feature = "fs")]
mod disk;
mod files;
mod map;

#[cfg(feature = "fs")]
pub use disk::Disk;
pub use files::{Entry, Files};
pub(crate) use files::{all_files, folder_of, normal, with_slashes};
pub(crate) use map::{FileId, SourceFile, SourceMap};
pub use map::{Location, Place};
