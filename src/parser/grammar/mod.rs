//! A function for each production of `grammar.ebnf`, and nothing else.

mod condition;
mod policy;
mod principal;
mod statement;

pub(super) use policy::policy;
