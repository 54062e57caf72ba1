use std::fmt;

use super::ValueType;

pub(crate) const IF_EXISTS: &str = "IfExists";

macro_rules! operators {
    ($($compares:expr => { $($variant:ident $(| $legacy:literal)*,)* })*) => {
        /// The comparison that an [`Operator`] makes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum BaseOperator { $($(#[doc = concat!("`", stringify!($variant), "`")] $variant,)*)* }

        impl BaseOperator {
            pub(crate) const ALL: &[Self] = &[$($(Self::$variant,)*)*];

            /// Its Version 5.0 name.
            pub fn name(self) -> &'static str {
                match self { $($(Self::$variant => stringify!($variant),)*)* }
            }

            /// The type of key that it compares; `None` for `Null`, which suits any.
            pub(crate) fn compares(self) -> Option<ValueType> {
                match self { $($(Self::$variant)|* => $compares,)* }
            }

            /// The operator, and the name if it is a legacy one.
            #[inline]
            fn from_name(name: &str) -> Option<(Self, bool)> {
                match name {
                    $($(stringify!($variant) => Some((Self::$variant, false)),)*)*
                    $($($($legacy => Some((Self::$variant, true)),)*)*)*
                    _ => None,
                }
            }
        }
    };
}

// After a bar: the name in bucket policies or Version 1.1, which 5.0 is not known to refuse.
operators! {
    Some(ValueType::String) => {
        StringEquals | "StringEqualsAnyOf",
        StringNotEquals | "StringNotEqualsAnyOf",
        StringEqualsIgnoreCase | "StringEqualsIgnoreCaseAnyOf",
        StringNotEqualsIgnoreCase | "StringNotEqualsIgnoreCaseAnyOf",
        StringMatch,
        StringNotMatch,
        StringLike | "StringLikeAnyOf",
        StringNotLike | "StringNotLikeAnyOf",
        StringStartWith | "StringStartWithAnyOf",
        StringNotStartWith,
        StringEndWith | "StringEndWithAnyOf",
        StringNotEndWith,
    }
    Some(ValueType::Number) => {
        NumberEquals | "NumericEquals",
        NumberNotEquals | "NumericNotEquals",
        NumberLessThan | "NumericLessThan",
        NumberLessThanEquals | "NumericLessThanEquals",
        NumberGreaterThan | "NumericGreaterThan",
        NumberGreaterThanEquals | "NumericGreaterThanEquals",
    }
    Some(ValueType::Date) => {
        DateEquals,
        DateNotEquals,
        DateLessThan,
        DateLessThanEquals,
        DateGreaterThan,
        DateGreaterThanEquals,
    }
    Some(ValueType::Boolean) => { Bool, }
    Some(ValueType::IpAddress) => { IpAddress, NotIpAddress, }
    None => { Null | "IsNullOrEmpty", }
}

impl BaseOperator {
    /// The operator with wildcards that is negated when this one is.
    pub(crate) fn matcher(self) -> Self {
        if self.is_negated() { Self::StringNotMatch } else { Self::StringMatch }
    }

    /// Whether it holds when the request matches none of the values.
    pub fn is_negated(self) -> bool {
        use BaseOperator::*;
        matches!(
            self,
            StringNotEquals
                | StringNotEqualsIgnoreCase
                | StringNotMatch
                | StringNotLike
                | StringNotStartWith
                | StringNotEndWith
                | NumberNotEquals
                | DateNotEquals
                | NotIpAddress
        )
    }
}

/// Each base operator with its name, as candidates for a misspelling.
pub(crate) fn operator_names() -> impl Iterator<Item = (BaseOperator, &'static str)> {
    BaseOperator::ALL.iter().map(|&base| (base, base.name()))
}

/// How an operator treats a key that has several values in the request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SetQualifier {
    /// `ForAllValues:` every value of the request must match.
    ForAllValues,
    /// `ForAnyValue:` at least one must.
    ForAnyValue,
}

impl SetQualifier {
    pub(crate) const ALL: [Self; 2] = [Self::ForAllValues, Self::ForAnyValue];

    /// Its name, without the colon.
    pub fn name(self) -> &'static str {
        match self {
            Self::ForAllValues => "ForAllValues",
            Self::ForAnyValue => "ForAnyValue",
        }
    }
}

/// A condition operator, such as `ForAnyValue:StringEqualsIfExists`. It displays under its 5.0 name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operator {
    pub(crate) qualifier: Option<SetQualifier>,
    pub(crate) base: BaseOperator,
    pub(crate) if_exists: bool,
    pub(crate) legacy: bool,
}

impl Operator {
    #[inline]
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        let qualified = SetQualifier::ALL.into_iter().find_map(|qualifier| {
            Some((Some(qualifier), name.strip_prefix(qualifier.name())?.strip_prefix(':')?))
        });
        let (qualifier, rest) = qualified.unwrap_or((None, name));
        let stem = rest.strip_suffix(IF_EXISTS);
        let (base, legacy) = BaseOperator::from_name(stem.unwrap_or(rest))?;
        Some(Self { qualifier, base, if_exists: stem.is_some(), legacy })
    }

    /// The `ForAllValues:` or `ForAnyValue:` in front.
    pub fn qualifier(self) -> Option<SetQualifier> {
        self.qualifier
    }

    /// The comparison.
    pub fn base(self) -> BaseOperator {
        self.base
    }

    /// Whether it ends in `IfExists`, and so holds when the request lacks the key.
    pub fn if_exists(self) -> bool {
        self.if_exists
    }

    /// Whether it was written under a bucket-policy or Version 1.1 name, such as `NumericEquals`.
    /// [`base`](Self::base) is then the closest 5.0 operator.
    pub fn is_legacy(self) -> bool {
        self.legacy
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(qualifier) = self.qualifier {
            write!(f, "{}:", qualifier.name())?;
        }
        write!(f, "{}{}", self.base.name(), if self.if_exists { IF_EXISTS } else { "" })
    }
}
