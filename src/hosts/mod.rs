//! Finds the policies in a file, whatever else it holds, and reports on the file's own characters.
//!
//! ```
//! use hwpolicy::hosts::{Document, Host, Naming};
//! use hwpolicy::{Options, Source};
//!
//! let body = br#"{"policy_name": "demo", "policy_document": "{\"Version\": \"5.0\", \"Statement\": []}"}"#;
//! let source = Source::from_bytes(body);
//! let report = Document::new(&source, Host::Json, Naming::Named, &Options::new()).check();
//! let diagnostic = &report.diagnostics[0];
//! assert_eq!(diagnostic.origin(), Some("policy_document"));
//! assert_eq!(&body[diagnostic.span().range()], b"[]");
//! ```

mod attributes;
mod comments;
mod document;
pub(crate) mod embedded;
mod finds;
#[cfg(feature = "hcl-and-markdown")]
mod hcl;
mod holes;
mod host;
mod json;
mod layer;
mod likeness;
#[cfg(feature = "hcl-and-markdown")]
mod markdown;
mod parts;
mod policy;
mod shape;
mod template;
mod verbatim;

pub use document::{Document, Naming, Report};
pub use host::Host;
pub use json::changes::Change;
pub use policy::HostedPolicy;
