//! A function for each production of `grammar.ebnf`, and nothing else. Version 5.0 has four files, and each
//! other language one.

mod bucket;
mod classic;
mod condition;
mod policy;
mod principal;
mod statement;

pub(super) use bucket::bucket_policy;
pub(super) use classic::{classic_policy, role};
pub(super) use policy::policy;
