//! The one definition of when a statement applies to a request. Everything else in this room calls it.

mod condition;
mod context;
mod glob;
mod names;
mod reading;
mod rule;

pub(super) use condition::{Operand, Point, Test};
pub(super) use context::{Context, Variables};
pub(super) use glob::{Glob, Reach, Style, Unit};
pub(super) use names::{ANONYMOUS, Family, Names, Part};
#[cfg(test)]
pub(super) use reading::Reading;
pub(super) use reading::{Judge, Outcomes};
pub(super) use rule::{Facts, Rule};
