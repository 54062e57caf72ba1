//! What a Terraform configuration's expressions are worth, and where each character came from. It knows
//! nothing of policies.

mod evaluate;
mod functions;
mod module;
mod syntax;
mod value;

pub(crate) use evaluate::{Evaluator, Instance, Scope};
pub(crate) use module::{Module, Syntax, address_of, automatic_rank};
pub(crate) use syntax::{Attribute, Block, Body, Expression, Fault, Form, foreign_variable, parse_template};
pub(crate) use value::{Data, List, Map, Sequence, Value};
