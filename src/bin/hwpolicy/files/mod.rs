//! Finding, reading and replacing files, and the configuration that applies to them.

mod account_config;
pub(crate) mod approvals;
pub(crate) mod change;
pub(crate) mod choice;
pub(crate) mod config;

pub(crate) mod inputs;

pub(crate) mod project;
pub(crate) mod read;
pub(crate) mod rewrite;
pub(crate) mod rules;
pub(crate) mod settings;
mod walk;
