//! Reads Huawei Cloud IAM 5.0 policies into a typed tree, and reports every mistake once, at its place.
#![forbid(unsafe_code)]

pub mod ast;
mod catalog;
mod checks;
mod diagnostic;
pub mod embedded;
mod fixer;
mod formatter;
mod json;
mod lexer;
mod options;
mod parsed;
mod parser;
mod pipeline;
mod render;
mod text;
mod vocabulary;

pub use catalog::{Catalog, SchemaError};
pub use diagnostic::{Applicability, Code, Diagnostic, Edit, Fix, Level, MAX_DIAGNOSTICS, Related, Severity};
pub use fixer::{Fixed, fix};
pub use formatter::{Layout, format};
pub use options::Options;
pub use parsed::{Error, Parsed};
pub use pipeline::{check, check_bytes, parse};
pub use render::Renderer;
pub use text::{LineIndex, MAX_INPUT_BYTES, Position, Source, Span, printable};
pub use vocabulary::Kind;
