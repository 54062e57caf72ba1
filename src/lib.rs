//! Reads Huawei Cloud IAM and bucket policies into a typed tree, and reports every mistake once, at its
//! place, with what to write instead. It is unofficial, and was not tried against the live service.
//!
//! ```
//! let source = r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["ecs:*"]}]}"#;
//! let parsed = hwpolicy::check(source, &hwpolicy::Options::new());
//! assert_eq!(parsed.diagnostics()[0].help(), "write `ecs:*:*`");
//! assert!(parsed.policy().is_none());
//! ```
//!
//! - [`parse`], [`check`] and [`check_bytes`] give a [`Parsed`]: the [`Diagnostic`]s and the [`ast`].
//! - [`Renderer`] prints diagnostics, and [`LineIndex`] turns a [`Span`] into lines and columns.
//! - [`fix()`] and [`format()`] rewrite a policy.
//! - [`access`] says whether policies allow a request, and whether a change grants more.
//! - [`questions`] asks that of policies in any host, holes and all, and reads a file of such questions.
//! - [`review`] says of each policy that a change touches whether it grants more.
//! - [`assist`] gives an editor its hovers and completions.
//! - [`hosts`] finds policies in other files. [`embedded`] does so for API bodies and plans alone.
//!
//! The library does no I/O of its own and never panics on input.
#![forbid(unsafe_code)]

pub mod access;
pub mod assist;
pub mod ast;
mod catalog;
mod checks;
mod diagnostic;
pub mod hosts;
mod json;
mod lexer;
mod messages;
mod parser;
mod pipeline;
pub mod questions;
mod recovery;
mod render;
pub mod review;
mod rewrite;
mod sources;
mod symbolic;
mod terraform;
mod text;
mod vocabulary;

pub use catalog::{Catalog, SchemaError};
pub use diagnostic::{Applicability, Code, Diagnostic, Edit, Fix, Level, MAX_DIAGNOSTICS, Related, Severity};
pub use messages::Explanation;
pub use pipeline::{Error, Options, Parsed, check, check_bytes, parse, parse_as};
pub use render::Renderer;
pub use rewrite::{Fixed, Layout, fix, format, format_in};
pub use text::{Lang, LineIndex, MAX_INPUT_BYTES, Position, Source, Span, printable};
pub use vocabulary::Kind;

/// Version 5.0 policies inside other JSON: Huawei's API requests and responses, and Terraform plans and state.
///
/// ```
/// use hwpolicy::embedded::{Contents, classify};
///
/// let body = r#"{"policy_name": "demo", "policy_document": "{\"Version\": \"5.0\", \"Statement\": []}"}"#;
/// let Contents::Container(container) = classify(body) else { panic!("it holds a policy") };
/// let parsed = container.policies()[0].check(&hwpolicy::Options::new());
/// assert_eq!(parsed.diagnostics()[0].origin(), Some("policy_document"));
/// ```
pub mod embedded {
    pub use crate::hosts::embedded::{Container, Contents, EmbeddedPolicy, classify};
}

// The Rust examples of the README and the manual run as doc tests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/library.md"))]
struct Manual;
