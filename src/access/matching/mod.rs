//! Matches patterns against texts and against other patterns, and parses the values that are not text.

pub(super) mod classes;
mod context;
mod glob;
mod network;
mod pattern;
mod unit;
pub(crate) mod value;
mod written;

pub(super) use context::{Context, Variables};
pub(super) use glob::{Glob, Style};
pub(crate) use network::Network;
pub(crate) use pattern::Pattern;
pub(super) use unit::Unit;
pub(super) use value::{Decimal, boolean, instant};
pub(crate) use written::covers_ignoring_case;
