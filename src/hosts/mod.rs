//! Finds the policies in files, and reports mistakes at their position in those files.
//!
//! A *host* is a kind of file that can hold policies, such as Terraform source or a plan. A [`Document`] reads one
//! file, and a [`Project`] reads many.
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

mod account;
mod comments;
mod configuration;
mod document;
mod export;
mod found;
mod host;
mod hosted;
pub(crate) mod json;
#[cfg(feature = "hcl-and-markdown")]
mod markdown;
mod project;
mod providers;
mod recognize;
mod report;
mod template;
mod verbatim;

pub use configuration::{Coverage, DeclaredDeployment, FileReport, Modules, Selection};
pub use document::{Document, Naming};
pub use host::Host;
pub use hosted::HostedPolicy;
pub use project::{Config, FileReason, Input, Project, Snapshot};
pub(crate) use project::{Pair, Supposition, load_change};
pub use report::Report;

#[doc(hidden)]
#[allow(deprecated)]
pub use crate::compat::{Change, Inventory, NamedPolicy, Reading};
pub use crate::model::Extent;
#[cfg(feature = "fs")]
pub use crate::sources::Disk;
pub use crate::sources::{Entry, Files, Place};
