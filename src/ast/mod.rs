//! The typed tree, with a span on every node.
//!
//! A [`Policy`] owns a few flat vectors; every other type here is a small `Copy` view into it. The
//! parts of an action, a URN or a key are found when they are asked for.
//!
//! ```
//! use hwpolicy::ast::{Effect, Scope};
//!
//! let source = r#"{"Version": "5.0", "Statement": [{
//!     "Effect": "Allow",
//!     "Action": ["obs:object:getObject"],
//!     "Resource": ["obs:*:*:object:logs/*"],
//!     "Condition": {"BoolIfExists": {"g:MFAPresent": "true"}}
//! }]}"#;
//! let policy = hwpolicy::parse(source).into_result()?;
//! let statement = policy.statements().next().unwrap();
//! assert_eq!(statement.effect(), Effect::Allow);
//!
//! let Scope::Only(actions) = statement.actions() else { panic!("`Action`, not `NotAction`") };
//! assert_eq!(actions.get(0).unwrap().operation().unwrap(), "getObject");
//!
//! let Some(Scope::Only(resources)) = statement.resources() else { panic!("has `Resource`") };
//! let path = resources.get(0).unwrap().urn().unwrap().path();
//! assert_eq!(&source[path.span().range()], "logs/*");
//!
//! let clause = statement.condition().unwrap().get(0).unwrap();
//! assert!(clause.operator().if_exists());
//! assert_eq!(clause.tests().get(0).unwrap().key().name(), "MFAPresent");
//! # Ok::<(), hwpolicy::Error>(())
//! ```

mod action;
mod blanks;
mod condition;
mod dependency;
mod list;
pub(crate) mod nodes;
mod policy;
mod principal;
mod resource;
mod template;
mod text;
mod unknown;

pub use action::Action;
pub(crate) use blanks::{is_blank_id, may_have_telling_word, placeholders};
pub use condition::{Clause, ConditionKey, ConditionValue, KeyTest};
pub use dependency::Dependency;
pub use list::{List, ListIter, Scope};
pub(crate) use policy::compact_size;
pub use policy::{Policy, Statement};
pub use principal::{Principal, PrincipalGroup};
pub(crate) use resource::split_urn;
pub use resource::{Resource, Urn};
pub use template::{Piece, Variable, escape_wildcards};
pub(crate) use template::{pieces, stretches, variable};
pub use text::Text;
pub(crate) use unknown::UnknownNode;

pub use crate::vocabulary::{BaseOperator, Effect, Operator, PrincipalType, SetQualifier};
