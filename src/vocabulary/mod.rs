//! The words of the language, as tables: elements, kinds of policy, operators and condition keys.

pub(crate) mod actions;
pub(crate) mod bucket;
pub(crate) mod classic;
mod dialect;
mod element;
mod keys;
mod kind;
pub(crate) mod members;
pub(crate) mod obs;
mod operator;
mod spelling;

pub(crate) use dialect::{
    Dialect, FOREIGN_MARKS, counterpart_of_foreign_service, is_foreign_action, is_huawei_action,
};
pub(crate) use element::Element;
pub use element::{Effect, PrincipalType};
pub(crate) use keys::{KNOWN_KEYS, KeyFacts, ValueType, known_key};
pub use kind::Kind;
pub(crate) use kind::{Language, Principals, SizeLimit, SizeUnit};
pub(crate) use members::{ElementSet, Members, Owner};
pub(crate) use operator::IF_EXISTS;
pub use operator::{BaseOperator, Operator, SetQualifier};
pub(crate) use spelling::{nearest, nearest_element};

/// The error for a name that no [`Kind`] or [`Code`](crate::Code) has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownName(pub(crate) String);

impl std::fmt::Display for UnknownName {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "unknown name {:?}", self.0)
    }
}

impl std::error::Error for UnknownName {}
