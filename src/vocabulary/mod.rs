//! The words of the language, as tables: elements, kinds of policy, operators and condition keys.

mod element;
mod keys;
mod kind;
mod operator;
mod spelling;

pub(crate) use element::Element;
pub use element::{Effect, PrincipalType};
pub(crate) use keys::{KNOWN_KEYS, KeyFacts, ValueType, known_key};
pub use kind::Kind;
pub(crate) use kind::{Principals, SizeLimit, Unit};
pub use operator::{BaseOperator, Operator, SetQualifier};
pub(crate) use operator::{IF_EXISTS, operator_names};
pub(crate) use spelling::nearest;
