//! Answers questions about what a project allows: whether a request is allowed, who can do something, and whether
//! a team's rules hold. A policy with unknown values gets an answer whenever no value could change that answer.
//!
//! ```
//! use std::collections::BTreeMap;
//!
//! use hwpolicy::Lang;
//! use hwpolicy::access::Request;
//! use hwpolicy::hosts::{Config, Coverage, Project};
//! use hwpolicy::questions::{Expectation, Inquiry, Topic};
//!
//! let policy = r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["ecs:*:*"]}]}"#;
//! let files = BTreeMap::from([("p.json".into(), policy.to_owned())]);
//! let snapshot = Project::new(&files, Config::default()).load(Coverage::EveryDeployment);
//! let inquiry = Inquiry::new(&Topic::new(&snapshot), Lang::English).expect("the policy has no errors");
//! let ruling = inquiry.answer(Request::new("iam:*:*"), Some(Expectation::Never))?;
//! assert_eq!(ruling.answered.is_met(), Some(true));
//! # Ok::<(), hwpolicy::access::Refusal>(())
//! ```

mod answered;
mod audit;
mod by_principal;
mod combination;
mod escalation;
mod inquiry;
mod methods;
pub mod report;
pub(crate) mod requests_file;
mod roster;
mod rules;
mod ruling;
mod search;
mod topic;
mod translation;
mod who;

pub use answered::{Answered, Expectation, Reply};
pub use audit::audit;
pub(crate) use combination::{Combination, Failure};
pub use inquiry::Inquiry;
pub use roster::{HeldPolicy, Holder, Roster, Step};
pub use rules::{Rule, RuleFinding, RulePart, check_rules};
pub use ruling::{CitedPolicy, Ruling};
pub use topic::{Blocker, Topic};
pub use who::{Who, who};

#[doc(hidden)]
#[allow(deprecated)]
pub use crate::compat::{InForce, Obstacle};
