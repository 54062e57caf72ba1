use std::fmt;

use crate::text::quoted;
use crate::vocabulary::BaseOperator;

/// The error for something that cannot be written as it was asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WriteError {
    /// This literal would act as a wildcard, a variable or a separator, and the language has no escape for it there.
    Unescapable(String),
    /// This name is not exactly one segment of a path.
    NotASegment(String),
    /// A list would be empty. Huawei does not document what an empty list means.
    EmptyList,
    /// The policy's language does not have this operator.
    UnsupportedOperator(BaseOperator),
    /// The policy to edit has errors, so its tree does not have all of its text.
    Incomplete,
    /// The policy that is being edited has no such statement, list of strings or item.
    NotInPolicy,
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unescapable(text) => {
                write!(f, "{} has a character that is special here and cannot be escaped", quoted(text))
            }
            Self::NotASegment(name) => write!(f, "{} is not one segment of a path", quoted(name)),
            Self::Incomplete => f.write_str("the policy has errors"),
            Self::NotInPolicy => f.write_str("the policy has no such statement, list of strings or item"),
            Self::EmptyList => f.write_str("a list would be empty"),
            Self::UnsupportedOperator(operator) => {
                write!(f, "this policy language has no operator with the meaning of `{}`", operator.name())
            }
        }
    }
}

impl std::error::Error for WriteError {}
