use std::fmt;

use super::Severity;

/// What decides a code's severity.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    /// The text is not JSON.
    Syntax,
    /// An error after which the tree is incomplete or ambiguous.
    Lossy,
    /// A warning that strict mode makes an error.
    Lenient,
    /// Any level may be chosen.
    Free(Severity),
}

macro_rules! codes {
    ($($class:expr => { $($variant:ident $name:literal $(= $number:literal)?,)* })*) => {
        /// The kind of a [`Diagnostic`](super::Diagnostic). Its [name](Code::name) never changes.
        ///
        /// ```
        /// use hwpolicy::{Code, Severity};
        ///
        /// let code = Code::from_name("duplicate-key").unwrap();
        /// assert_eq!(code, Code::DuplicateKey);
        /// assert_eq!(code.default_severity(), Severity::Error);
        /// assert!(!code.is_adjustable());
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($(#[doc = concat!("`", $name, "`")] $variant $(= $number)?,)*)*
            /// The code of [a caller's own diagnostic](super::Diagnostic::custom). It is not in [`ALL`](Code::ALL).
            Custom = 84,
        }

        impl Code {
            /// Every code: syntax first, then grammar, then the checks, then those for Terraform.
            pub const ALL: &'static [Code] = &[$($(Code::$variant,)*)*];

            /// The length of a table that is indexed by code.
            pub(crate) const COUNT: usize = Self::ALL.len() + 1;

            /// Returns the name that output and flags use, such as `duplicate-key`.
            pub fn name(self) -> &'static str {
                match self { $($(Code::$variant => $name,)*)* Code::Custom => "custom" }
            }

            fn class(self) -> Class {
                match self { $($(Code::$variant)|* => $class,)* Code::Custom => Class::Free(Severity::Warning) }
            }
        }
    };
}

codes! {
    Class::Syntax => {
        InvalidEncoding "invalid-encoding",
        EmptyDocument "empty-document",
        UnexpectedCharacter "unexpected-character",
        WrongQuotes "wrong-quotes",
        Comment "comment",
        InvalidEscape "invalid-escape",
        ControlCharacter "control-character",
        UnterminatedString "unterminated-string",
        InvalidNumber "invalid-number",
        MissingComma "missing-comma",
        MissingColon "missing-colon",
        TrailingComma "trailing-comma",
        UnclosedDelimiter "unclosed-delimiter",
        UnexpectedToken "unexpected-token",
        TrailingContent "trailing-content",
        LimitExceeded "limit-exceeded",
    }
    Class::Lossy => {
        NotAPolicy "not-a-policy",
        DuplicateKey "duplicate-key",
        UnknownElement "unknown-element",
        MissingElement "missing-element",
        ConflictingElements "conflicting-elements",
        UnsupportedElement "unsupported-element",
        WrongType "wrong-type",
        InvalidVersion "invalid-version",
        OtherDialect "other-dialect",
        InvalidEffect "invalid-effect",
        InvalidAction "invalid-action",
        InvalidResource "invalid-resource",
        UnknownOperator "unknown-operator",
        InvalidConditionKey "invalid-condition-key",
        InvalidPrincipal "invalid-principal",
    }
    Class::Free(Severity::Error) => {
        ExpectedArray "expected-array",
        UnquotedValue "unquoted-value",
        NoStatements "no-statements",
        PolicyTooLarge "policy-too-large",
    }
    Class::Lenient => {
        TooLargeAsWritten "too-large-as-written",
        NotResource "not-resource",
        EmptyArray "empty-array",
    }
    Class::Free(Severity::SecurityWarning) => {
        AllowEverything "allow-everything",
        AllowWithNotAction "allow-with-not-action",
        AllowWithNotPrincipal "allow-with-not-principal",
        PublicPrincipal "public-principal",
        PrivilegeEscalation "privilege-escalation",
        OidcWithoutSubject "oidc-without-subject",
        MfaIfExists "mfa-if-exists",
        AnyAgency "any-agency",
    }
    Class::Free(Severity::Warning) => {
        NotChecked "not-checked",
        UnknownConditionKey "unknown-condition-key",
        KeysDifferByCase "keys-differ-by-case",
        OperatorTypeMismatch "operator-type-mismatch",
        InvalidConditionValue "invalid-condition-value",
        MissingSetQualifier "missing-set-qualifier",
        NullWithModifier "null-with-modifier",
        LiteralWildcard "literal-wildcard",
        LegacyOperator "legacy-operator",
        InvalidVariable "invalid-variable",
        Placeholder "placeholder",
        InvisibleCharacter "invisible-character",
        DuplicateSid "duplicate-sid",
        OverriddenByDeny "overridden-by-deny",
        ContradictoryCondition "contradictory-condition",
        UnknownAction "unknown-action",
        ResourceMismatch "resource-mismatch",
        JoinedValues "joined-values",
        SurroundingSpace "surrounding-space",
        TrustAction "trust-action",
        UndocumentedElement "undocumented-element",
        DenyIfExists "deny-if-exists",
    }
    Class::Free(Severity::Suggestion) => {
        RedundantAction "redundant-action",
        RedundantResource "redundant-resource",
        RedundantStatement "redundant-statement",
        DuplicateValue "duplicate-value",
        EmptyCondition "empty-condition",
        PartnerLimit "partner-limit",
        MixedScopes "mixed-scopes",
    }
    // This comes last, so that no released code changes its number.
    Class::Free(Severity::Error) => {
        NotEncoded "not-encoded",
        DroppedElement "dropped-element",
    }
    Class::Free(Severity::SecurityWarning) => {
        PublicAcl "public-acl",
        HighRiskAssignment "high-risk-assignment",
    }
    Class::Free(Severity::Warning) => {
        CompetingPolicies "competing-policies",
        UnusedSuppression "unused-suppression",
        RuleUnproven "rule-unproven",
    }
    Class::Free(Severity::Error) => {
        RuleViolated "rule-violated",
    }
    Class::Free(Severity::Warning) => {
        NullWithSeveralTags "null-with-several-tags",
        // A released code keeps its number, so new ones are numbered after `Custom`.
        UnknownAcl "unknown-acl" = 85,
    }
}

impl Code {
    /// Returns the code with this [name](Code::name).
    pub fn from_name(name: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.name() == name)
    }

    /// Returns the severity that the code has if no option changes it.
    pub fn default_severity(self) -> Severity {
        match self.class() {
            Class::Syntax | Class::Lossy => Severity::Error,
            Class::Lenient => Severity::Warning,
            Class::Free(severity) => severity,
        }
    }

    /// Returns whether the code means that the text could not be read as JSON.
    pub fn is_syntax(self) -> bool {
        self.class() == Class::Syntax
    }

    /// Returns whether the code's level can be changed. An error that leaves the tree incomplete or ambiguous stays
    /// an error.
    pub fn is_adjustable(self) -> bool {
        !matches!(self.class(), Class::Syntax | Class::Lossy)
    }

    pub(super) fn is_error_when_strict(self) -> bool {
        self.class() == Class::Lenient
    }

    /// Whether the code applies to any JSON, whatever its policy language.
    pub(crate) fn is_about_json(self) -> bool {
        self.is_syntax() || self == Code::DuplicateKey
    }
}

impl std::str::FromStr for Code {
    type Err = crate::vocabulary::UnknownName;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::from_name(name).ok_or_else(|| crate::vocabulary::UnknownName(name.into()))
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
