//! Evaluates Terraform configurations, and traces where each character of a result came from. This module knows
//! nothing of policies.

pub(crate) mod dependencies;
mod evaluate;
mod file_patterns;
mod functions;
mod module;
mod syntax;
mod value;

pub(crate) use evaluate::{
    Defaults, Evaluator, Instance, PathCertainty, Renames, RootInputs, Scope, TerragruntUnit, Trace,
};
pub(crate) use file_patterns::{FilePattern, NamedPath, is_top_folder};
pub(crate) use functions::call as call_function;
pub(crate) use module::{META_ARGUMENTS, Module, ModuleCache, Syntax, Tool, address_of, automatic_rank};
pub(crate) use syntax::{
    Attribute, Block, Body, Expression, Form, SyntaxError, foreign_variable, parse_template,
};
pub(crate) use value::{Data, List, Map, Sequence, Value};
