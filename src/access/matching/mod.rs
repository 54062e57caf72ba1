//! Whether a pattern matches a text, or all that another pattern does; and the values that are no text.

pub(super) mod classes;
mod context;
mod glob;
mod network;
mod pattern;
pub(crate) mod value;
mod wildcard;

pub(super) use context::{Context, Variables};
pub(super) use glob::{Glob, Style, Unit};
pub(crate) use network::Network;
pub(crate) use pattern::Pattern;
pub(super) use value::{Decimal, boolean, instant};
pub(crate) use wildcard::covers_ignoring_case;
