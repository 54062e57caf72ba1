//! Reads JSON of any content, and edits its lists.

mod lists;
mod syntax;
mod view;

pub(crate) use lists::WrittenList;
pub(crate) use syntax::{first_misfit, value_end};
pub(crate) use view::Json;
