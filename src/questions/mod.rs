//! Questions about the policies of an [`Inventory`](crate::hosts::Inventory). One with holes gets an answer
//! whenever no filling would change it.
//!
//! ```
//! use hwpolicy::access::Request;
//! use hwpolicy::hosts::{Document, Host, Inventory, Naming};
//! use hwpolicy::questions::{Expectation, InForce};
//! use hwpolicy::{Lang, Options, Source};
//!
//! let source = Source::from_bytes(br#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["ecs:*:*"]}]}"#);
//! let mut inventory = Inventory::new();
//! inventory.add_document("p.json", &Document::new(&source, Host::Json, Naming::Named, &Options::new()));
//! let in_force = InForce::new(&[inventory.policies().collect()], Lang::English).expect("it has no errors");
//! let answered = in_force.answer(Request::new("iam:*:*"), Some(Expectation::Never))?;
//! assert_eq!(answered.is_met(), Some(true));
//! # Ok::<(), hwpolicy::access::Refusal>(())
//! ```

mod answered;
mod in_force;
mod requests_file;

pub use answered::{Answered, Expectation, Reply};
pub use in_force::{InForce, Obstacle};
