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
mod comparing;
mod deciding;
mod matching;
mod typed_values;

pub(crate) use budget::Budget;
pub use comparing::{Answer, Comparison, Example, compare};
pub(crate) use comparing::{
    Coverage, Gain, conflict, cover_of, gains, includes, narrows, of_statements, patterns,
};
pub use deciding::{Citation, Decision, Permissions, Request, Verdict};
pub(crate) use deciding::{Holes, PlacedHole, Prepared, Repeat};
pub use matching::value::Decimal;
pub(crate) use matching::{Network, Pattern, covers_ignoring_case, value};

pub use crate::diagnostic::{Aspect, Doubt, Refusal};
