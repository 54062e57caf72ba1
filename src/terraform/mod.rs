//! What a Terraform configuration's expressions are worth, and where each character came from. It knows
//! nothing of policies.

mod evaluate;
mod functions;
mod module;
mod syntax;
mod value;

pub(crate) use evaluate::{Evaluator, Instance, Scope};
pub use module::{Entry, Files};
pub(crate) use module::{File, Module, Sources, Syntax, address_of, automatic_rank, normal, with_slashes};
pub(crate) use syntax::{Attribute, Block, Body, Expression, Fault, Form, foreign_variable, parse_template};
pub(crate) use value::{Assumption, Data, Hole, Identity, List, Map, Note, Sequence, Text, Value};
