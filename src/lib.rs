//! Parses Huawei Cloud IAM and bucket policies into a typed tree, and reports every mistake once, at its exact place,
//! with what to write instead. The crate is unofficial, and was not tried against the live service.
//!
//! ```
//! let source = r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["ecs:*"]}]}"#;
//! let parsed = hwpolicy::parse(source);
//! assert_eq!(parsed.diagnostics()[0].help(), "write `ecs:*:*`");
//! assert!(parsed.policy().is_none());
//! ```
//!
//! With `default-features = false` the crate has 21 dependencies, and leaves out the command. The evaluator for
//! Terraform is always compiled, because plans and templates need it. These features add to the library:
//!
//! | Feature | Adds |
//! |---|---|
//! | `hcl-and-markdown` | Single `.tf` and Markdown files as hosts; `yamldecode`, `csvdecode` and Unicode rules in Terraform; digests |
//! | `serde` | `Serialize` for diagnostics, the tree and verdicts |
//! | `fs` | `hosts::Disk`, which reads a folder |
//!
//! - [`parse`], [`check`] and [`check_bytes`] give a [`Parsed`]: the [`Diagnostic`]s and the [`ast`].
//! - [`Renderer`] prints diagnostics, and [`LineIndex`] turns a [`Span`] into lines and columns.
//! - [`fix()`], [`format()`] and [`shrink()`] rewrite a policy, and [`mod@write`] builds or edits one.
//! - [`access`] says whether policies allow a request, and whether a change grants more.
//! - [`hosts`] loads the policies of Terraform source, plans and other files into a [`model`].
//! - [`review`] says whether a change to those files grants more.
//! - [`questions`] says who can do what, and proves a team's rules.
//! - [`assist`] gives an editor its hovers and completions.
//!
//! The library does no I/O except through `hosts::Disk`, and never panics on input.
#![forbid(unsafe_code)]

pub mod access;
pub mod assist;
pub mod ast;
mod catalog;
mod checks;
mod compat;
mod diagnostic;
pub mod hosts;
mod json;
mod lexer;
mod messages;
pub mod model;
mod parser;
mod pipeline;
pub mod questions;
mod recovery;
mod render;
pub mod review;
mod rewrite;
#[cfg(feature = "serde")]
mod serialize;
mod shrinking;
mod sources;
mod symbolic;
mod terraform;
mod text;
mod vocabulary;

pub use ast::escape_wildcards;
pub use catalog::{Catalog, SchemaError};
pub use diagnostic::{
    Applicability, Code, Diagnostic, Edit, Fix, Level, MAX_DIAGNOSTICS, Related, Severity, SplitError,
};
pub use messages::Explanation;
pub use pipeline::{Error, Options, Parsed, check, check_bytes, parse, parse_as};
pub use render::Renderer;
pub use rewrite::{Fixed, Layout, Shrunk, fix, format, format_in, shrink, write};
pub use shrinking::Sids;
pub use text::{Lang, LineIndex, MAX_INPUT_BYTES, Position, Source, Span, printable};
pub use vocabulary::{Kind, UnknownName};

/// Finds Version 5.0 policies inside other JSON. [`hosts::Document`] replaces this module.
#[doc(hidden)]
pub mod embedded {
    #[allow(deprecated)]
    pub use crate::compat::{Container, Contents, EmbeddedPolicy, classify};
}

// The Rust examples of the README and the manual run as doc tests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/library.md"))]
struct Manual;
