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

mod comments;
mod configuration;
mod document;
pub(crate) mod embedded;
mod found;
mod holes;
mod host;
mod inventory;
mod json;
#[cfg(feature = "hcl-and-markdown")]
mod markdown;
mod outward;
mod policy;
mod providers;
mod reading;
mod recognize;
mod report;
mod template;
mod verbatim;

pub use configuration::{FileReport, Modules, Selection};
pub use document::{Document, Naming};
pub use host::Host;
pub use inventory::{Extent, Inventory, NamedPolicy, Place};
pub use json::changes::Change;
pub use policy::HostedPolicy;
pub use reading::Reading;
pub use report::Report;

pub(crate) use inventory::Home;
pub(crate) use providers::{Bearing, Grant};
pub(crate) use reading::{Meaning, Way};

pub use crate::sources::{Entry, Files};
