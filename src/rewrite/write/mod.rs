//! Builds new policies, and changes existing ones, without splicing strings.
//!
//! ```
//! use hwpolicy::write::{PolicyBuilder, StatementBuilder, literal, pattern};
//!
//! let user_name = "*";
//! let folder = pattern("obs:*:*:object:home/").then_segment(user_name).then_pattern("/*");
//! let statement = StatementBuilder::allow([literal("obs:object:getObject")]).on([folder]);
//! let policy = PolicyBuilder::identity().statement(statement).build()?.into_result()?;
//! assert!(policy.source().contains("home/${*}/*"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod editor;
mod error;
mod policy;
mod statement;
mod style;
mod template;

pub use editor::Editor;
pub use error::WriteError;
pub use policy::PolicyBuilder;
pub use statement::{Bucket, Classic, FullSyntax, StatementBuilder, Version5};
pub use template::{Template, literal, pattern};
