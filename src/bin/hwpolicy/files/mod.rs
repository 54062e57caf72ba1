//! Finding, reading and replacing files, and the configuration that applies to them.

mod account_config;
pub(crate) mod approvals;
pub(crate) mod change;
pub(crate) mod choice;
pub(crate) mod config;

pub(crate) mod inputs;
#[cfg_attr(not(feature = "export"), allow(dead_code))]
#[path = "../../../hosts/export/layout.rs"]
pub(crate) mod layout;

pub(crate) mod project;
pub(crate) mod read;
pub(crate) mod rewrite;
pub(crate) mod rules;
pub(crate) mod settings;
mod walk;
