//! Reads JSON of any content.

mod syntax;
mod view;

pub(crate) use syntax::{first_misfit, value_end};
pub(crate) use view::Json;
