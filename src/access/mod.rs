//! What policies mean: whether they allow a request, and whether a change grants more.
//!
//! ```
//! use hwpolicy::access::{Answer, Decision, Permissions, Request, compare};
//!
//! let allowing = |action: &str| -> Result<Permissions, Box<dyn std::error::Error>> {
//!     let source = format!(r#"{{"Version": "5.0", "Statement": [{{"Effect": "Allow", "Action": ["{action}"]}}]}}"#);
//!     Ok(Permissions::new([&hwpolicy::parse(&source).into_result()?])?)
//! };
//! let (old, new) = (allowing("ecs:servers:list")?, allowing("ecs:servers:*")?);
//! assert_eq!(old.evaluate(&Request::new("ecs:servers:list"))?, Decision::Allow);
//!
//! let Answer::Yes(example) = compare(&old, &new).more else { panic!("it grants more") };
//! assert_eq!(example.request.action(), "ecs:servers:delete");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod budget;
mod classes;
mod compare;
mod conflict;
mod coverage;
mod meaning;
mod network;
mod pattern;
mod permissions;
mod request;
mod states;
pub(crate) mod value;
mod verdict;
mod wildcard;

pub(crate) use budget::Budget;
pub use compare::{Answer, Comparison, Example, compare};
pub(crate) use conflict::conflict;
pub(crate) use coverage::{Coverage, cover_of, includes, narrows, of_statements, patterns};
pub(crate) use network::Network;
pub(crate) use pattern::Pattern;
pub use permissions::{Citation, Decision, Permissions};
pub use request::Request;
pub use verdict::Verdict;
pub(crate) use wildcard::covers_ignoring_case;

pub use crate::diagnostic::{Aspect, Doubt, Refusal};
