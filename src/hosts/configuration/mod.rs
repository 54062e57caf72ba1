//! The policies of Terraform source: of one file by itself, or of folders that are read as modules.

mod access;
mod deployment;
mod layout;
mod loader;
mod modules;
mod screening;
mod targets;
mod unattached;
mod walk;

use std::collections::BTreeMap;
use std::path::PathBuf;

pub use deployment::DeclaredDeployment;
pub(super) use deployment::Deployment;
pub(super) use layout::{Root, RootLayout, is_unit, is_variable_file};
pub(super) use loader::{Loaded, Loader};
pub use modules::{FileReport, Modules, Selection};
pub(super) use screening::may_affect_access;
use walk::ModuleWalk;

use super::found::Found;
use super::providers;
use crate::model::{Declaration, Policy, SystemPolicies};
use crate::sources::SourceMap;
use crate::terraform::{Evaluator, Module, ModuleCache, RootInputs, Syntax, parse_template};
use crate::text::{Span, content_start};

static NO_FILES: BTreeMap<PathBuf, String> = BTreeMap::new();

/// Reads one file, whose neighbours are not known.
pub(super) fn load_file(source: &str, syntax: Syntax) -> Loaded {
    if !may_affect_access(source) && !source.contains("inputs") {
        return Loaded::default();
    }
    let mut evaluator = Evaluator::new(ModuleCache::new(&NO_FILES, SourceMap::of(source)));
    let module = Module::of_file(&evaluator.modules.sources.traced(Span::new(0, source.len())), syntax);
    let scope = evaluator.root(module.into(), RootInputs::default());
    let mut walk = ModuleWalk::new(&mut evaluator, Declaration::default(), &[]);
    walk.root(&scope);
    loader::finish(walk, Default::default())
}

pub(super) fn find(source: &str, syntax: Syntax) -> Found {
    load_file(source, syntax).with_account_findings(&SystemPolicies::default())
}

/// Reads a template file with a hole for each of its variables. `Err` has the place where it does not parse.
pub(super) fn template(source: &str) -> Result<Policy, Span> {
    let mut evaluator = Evaluator::new(ModuleCache::new(&NO_FILES, SourceMap::of(source)));
    let whole = Span::new(content_start(source), source.len());
    let template =
        parse_template(&evaluator.modules.sources.traced(whole)).map_err(|fault| Span::at(fault.offset))?;
    let scope = evaluator.root(Module::default().into(), RootInputs::default()).sealed();
    let mut walk = ModuleWalk::new(&mut evaluator, Declaration::default(), &[]);
    let site = walk.site_of(&scope);
    let policy = walk.in_every_variant(&site, |evaluator| {
        Some(Policy::of_text(whole, providers::text_of(&evaluator.value(&template, &scope))))
    });
    policy.ok_or(whole)
}
