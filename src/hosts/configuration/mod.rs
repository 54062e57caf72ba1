//! The policies of Terraform source: of one file by itself, or of folders that are read as modules.
//!
//! Only the [`Loader`] drives the evaluator, and it does so in the same way for every command.

mod access;
mod accounts;
mod deployment;
mod layout;
mod loader;
mod modules;
mod repeats;
mod screening;
mod targets;
mod unattached;
mod units;
mod walk;

pub use accounts::Coverage;
pub(super) use accounts::tools_for;
pub use deployment::DeclaredDeployment;
pub(super) use deployment::Deployment;
pub(super) use layout::{Root, RootLayout, is_unit, is_variable_file, names_in};
pub(super) use loader::{Loaded, Loader};
pub(super) use modules::CHECKED;
pub use modules::{FileReport, Modules, Selection};
pub(super) use screening::may_affect_access;
pub(super) use targets::{Targets, is_huawei_provider};

use super::found::Found;
use crate::model::SystemPolicies;
use crate::terraform::Syntax;

/// Reads one file, whose neighbours are not known.
pub(super) fn load_file(source: &str, syntax: Syntax) -> Loaded {
    if !may_affect_access(source) && !source.contains("inputs") {
        return Loaded::default();
    }
    Loader::of_file(source, syntax).load(&Deployment::default(), 0)
}

pub(super) fn find(source: &str, syntax: Syntax) -> Found {
    load_file(source, syntax).with_account_findings(&SystemPolicies::default())
}
