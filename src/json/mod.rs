//! JSON as such, whatever it holds.

mod syntax;
mod view;

pub(crate) use syntax::first_misfit;
pub(crate) use view::Json;
