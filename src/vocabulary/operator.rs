use std::fmt;

use super::{Language, ValueType};

pub(crate) const IF_EXISTS: &str = "IfExists";

macro_rules! operators {
    ($($compares:expr => { $($variant:ident $(| $legacy:literal)*,)* })*) => {
        /// The comparison that an [`Operator`] makes. A bucket policy's `StringLike` has wildcards, and so
        /// is `StringMatch` here.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum BaseOperator { $($(#[doc = concat!("`", stringify!($variant), "`")] $variant,)*)* }

        impl BaseOperator {
            pub(crate) const ALL: &[Self] = &[$($(Self::$variant,)*)*];

            /// Returns the operator's name in Version 5.0, or in Version 1.1 if it exists only there.
            pub fn name(self) -> &'static str {
                match self { $($(Self::$variant => stringify!($variant),)*)* }
            }

            /// The type of key that the operator compares. `None` for `Null` and the related operators, which accept
            /// any type.
            pub(crate) fn compares(self) -> Option<ValueType> {
                match self { $($(Self::$variant)|* => $compares,)* }
            }

            #[inline]
            fn from_name(name: &str) -> Option<Self> {
                match name {
                    $($(stringify!($variant) => Some(Self::$variant),)*)*
                    _ => None,
                }
            }

            #[cold]
            fn from_legacy_name(name: &str) -> Option<Self> {
                match name {
                    $($($($legacy => Some(Self::$variant),)*)*)*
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
    None => { Null | "IsNullOrEmpty", IsNull, IsNotNull, IsNullOrEmpty, }
}

/// The operators of bucket policies, with their long and short names.
const OF_BUCKETS: [(BaseOperator, &str, &str); 22] = {
    use BaseOperator::*;
    [
        (StringEquals, "StringEquals", "streq"),
        (StringNotEquals, "StringNotEquals", "strneq"),
        (StringEqualsIgnoreCase, "StringEqualsIgnoreCase", "streqi"),
        (StringNotEqualsIgnoreCase, "StringNotEqualsIgnoreCase", "strneqi"),
        (StringMatch, "StringLike", "strl"),
        (StringNotMatch, "StringNotLike", "strnl"),
        (NumberEquals, "NumericEquals", "numeq"),
        (NumberNotEquals, "NumericNotEquals", "numneq"),
        (NumberLessThan, "NumericLessThan", "numlt"),
        (NumberLessThanEquals, "NumericLessThanEquals", "numlteq"),
        (NumberGreaterThan, "NumericGreaterThan", "numgt"),
        (NumberGreaterThanEquals, "NumericGreaterThanEquals", "numgteq"),
        (DateEquals, "DateEquals", "dateeq"),
        (DateNotEquals, "DateNotEquals", "dateneq"),
        (DateLessThan, "DateLessThan", "datelt"),
        (DateLessThanEquals, "DateLessThanEquals", "datelteq"),
        (DateGreaterThan, "DateGreaterThan", "dategt"),
        (DateGreaterThanEquals, "DateGreaterThanEquals", "dategteq"),
        (Bool, "Bool", "Bool"),
        (IpAddress, "IpAddress", "IpAddress"),
        (NotIpAddress, "NotIpAddress", "NotIpAddress"),
        (Null, "Null", "Null"),
    ]
};

impl BaseOperator {
    /// `None` if `language` does not have the operator.
    pub(crate) fn name_in(self, language: Language) -> Option<&'static str> {
        use BaseOperator::*;
        match (language, self) {
            (Language::Bucket, _) => {
                OF_BUCKETS.iter().find(|(base, ..)| *base == self).map(|(_, name, _)| *name)
            }
            (Language::V5, IsNull | IsNotNull | IsNullOrEmpty)
            | (Language::Classic | Language::Role, DateEquals | DateNotEquals) => None,
            _ => Some(self.name()),
        }
    }

    /// Each operator of `language`, with its name there.
    pub(crate) fn all_of(language: Language) -> impl Iterator<Item = (Self, &'static str)> {
        Self::ALL.iter().filter_map(move |&base| Some((base, base.name_in(language)?)))
    }

    /// The operator called `name`, and whether that differs from its Version 5.0 name.
    #[inline]
    fn named(name: &str, language: Language) -> Option<(Self, bool)> {
        use BaseOperator::*;
        let plain = |name| Self::from_name(name).filter(|base| base.name_in(language).is_some());
        let other = match language {
            Language::V5 => {
                return plain(name)
                    .map(|base| (base, false))
                    .or_else(|| Some((Self::from_legacy_name(name)?, true)));
            }
            Language::Bucket => OF_BUCKETS.iter().find(|(_, long, short)| name == *long || name == *short)?.0,
            Language::Classic | Language::Role => match name.strip_suffix("AnyOf") {
                None => plain(name)?,
                Some(stem) => plain(stem).filter(|&base| {
                    matches!(base, NumberEquals | NumberNotEquals)
                        || (base.compares() == Some(ValueType::String) && base != base.matcher())
                })?,
            },
        };
        Some((other, other.name() != name))
    }

    /// The operator with wildcards that is negated when this one is.
    pub(crate) fn matcher(self) -> Self {
        if self.is_negated() { Self::StringNotMatch } else { Self::StringMatch }
    }

    /// Returns whether the condition is true when the request matches none of the values.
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

/// How an operator treats a key that has several values in the request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SetQualifier {
    /// `ForAllValues:`, with which every value of the request must match.
    ForAllValues,
    /// `ForAnyValue:`, with which at least one value of the request must match.
    ForAnyValue,
}

impl SetQualifier {
    pub(crate) const ALL: [Self; 2] = [Self::ForAllValues, Self::ForAnyValue];

    /// Returns the qualifier's name, without the colon.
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
    /// Whether any language has an operator of this name.
    pub(crate) fn exists(name: &str) -> bool {
        [Language::V5, Language::Classic, Language::Bucket]
            .into_iter()
            .any(|language| Self::named(name, language).is_some())
    }

    /// The operator's name in `language`.
    pub(crate) fn name_in(self, language: Language) -> String {
        let qualifier = self.qualifier.map_or(String::new(), |qualifier| format!("{}:", qualifier.name()));
        let base = self.base.name_in(language).unwrap_or(self.base.name());
        format!("{qualifier}{base}{}", if self.if_exists { IF_EXISTS } else { "" })
    }

    #[inline]
    pub(crate) fn named(name: &str, language: Language) -> Option<Self> {
        let qualified = SetQualifier::ALL.into_iter().find_map(|qualifier| {
            Some((Some(qualifier), name.strip_prefix(qualifier.name())?.strip_prefix(':')?))
        });
        let (qualifier, rest) = qualified.unwrap_or((None, name));
        let stem = rest.strip_suffix(IF_EXISTS);
        let (base, legacy) = BaseOperator::named(stem.unwrap_or(rest), language)?;
        Some(Self { qualifier, base, if_exists: stem.is_some(), legacy })
    }

    /// Returns the same operator with a `ForAllValues:` or `ForAnyValue:` prefix.
    #[must_use]
    pub fn with_qualifier(self, qualifier: SetQualifier) -> Self {
        Self { qualifier: Some(qualifier), ..self }
    }

    /// Returns the same operator with the suffix `IfExists`.
    #[must_use]
    pub fn with_if_exists(self) -> Self {
        Self { if_exists: true, ..self }
    }

    /// Returns the `ForAllValues:` or `ForAnyValue:` prefix.
    pub fn qualifier(self) -> Option<SetQualifier> {
        self.qualifier
    }

    /// Returns the comparison that the operator makes.
    pub fn base(self) -> BaseOperator {
        self.base
    }

    /// Returns whether the operator ends in `IfExists`, and is therefore true when the request lacks the key.
    pub fn if_exists(self) -> bool {
        self.if_exists
    }

    /// Returns whether the operator is written with a name from bucket policies or Version 1.1, such as
    /// `NumericEquals`. [`base`](Self::base) is then the closest Version 5.0 operator.
    pub fn is_legacy(self) -> bool {
        self.legacy
    }
}

impl From<BaseOperator> for Operator {
    fn from(base: BaseOperator) -> Self {
        Self { qualifier: None, base, if_exists: false, legacy: false }
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name_in(Language::V5))
    }
}
