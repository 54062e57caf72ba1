//! Each mistake as typed data: what a rule found, with the facts that its words need.

/// An enum of problems, grouped under their codes.
macro_rules! problems {
    ($(#[$doc:meta])* $name:ident {
        $($code:ident => { $($(#[$about:meta])* $variant:ident $(($($item:ty),*))? $({ $($fields:tt)* })?,)* })*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub(crate) enum $name { $($($(#[$about])* $variant $(($($item),*))? $({ $($fields)* })?,)*)* }

        impl $name {
            pub(super) fn code(&self) -> $crate::diagnostic::Code {
                match self { $($(Self::$variant { .. })|* => $crate::diagnostic::Code::$code,)* }
            }

            /// The problem at its place.
            pub(crate) fn at(self, span: $crate::text::Span) -> $crate::diagnostic::Finding {
                $crate::diagnostic::Finding::of($crate::diagnostic::Problem::$name(self), span)
            }
        }
    };
}

mod account;
mod check;
mod grammar;
mod input;
mod syntax;

pub(crate) use account::Account;
pub(crate) use check::{Check, Covered, Openness, Respelt, VariableFault};
pub(crate) use grammar::{Expected, Found, Grammar, Remedy, Repeated, Size, UrnPart};
pub(crate) use input::{Input, NotAPolicy, SchemaFault};
pub(crate) use syntax::{Culprit, Oversized, Quotes, Syntax};

use super::Code;
use crate::vocabulary::ValueType;

#[derive(Clone, Debug)]
pub(crate) enum Problem {
    Input(Input),
    Syntax(Syntax),
    Grammar(Grammar),
    Check(Check),
    Account(Account),
}

impl Problem {
    /// Whether this is a mistake at any position in its string.
    pub(crate) fn is_wrong_in_any_part(&self) -> bool {
        use Grammar::*;
        matches!(self, Self::Grammar(ActionCharacter { .. } | ExtraActionPart | NoOperation))
    }

    /// Whether Huawei's sources disagree or are silent on the problem. If so, it is only a warning, even if its code
    /// is an error.
    pub(crate) fn is_unconfirmed(&self) -> bool {
        if let Self::Grammar(Grammar::TooLargeAsWritten(size)) = self {
            // Huawei documents two limits for a session policy, and this is within the higher one.
            return size.kind.size_limit().is_some_and(|limit| size.written <= limit);
        }
        matches!(
            self,
            Self::Grammar(
                Grammar::LargerThanOnceDocumented(_)
                    | Grammar::LoneValue { is_unconfirmed: true, .. }
                    | Grammar::UnquotedValue { is_unconfirmed: true, .. }
            )
        )
    }

    pub(crate) fn code(&self) -> Code {
        match self {
            Self::Input(problem) => problem.code(),
            Self::Syntax(problem) => problem.code(),
            Self::Grammar(problem) => problem.code(),
            Self::Check(problem) => problem.code(),
            Self::Account(problem) => problem.code(),
        }
    }
}

/// The label of a related place.
#[derive(Clone, Debug)]
pub(crate) enum Label {
    FenceEnd,
    QuotesEnd,
    StringEnd,
    TextStops,
    BelongsHere(String),
    LeftOpenToo,
    ClosedBy(&'static str),
    OpenedHere,
    ItsCloser,
    First,
    OtherForm,
    Compares(ValueType),
    Operator,
    Covers,
    CoveringStatement,
    Denies,
    Contradicts,
    Resources,
    MoreText,
    OtherScope,
}
