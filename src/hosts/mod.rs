//! Finding policies in other files.

pub mod embedded;
