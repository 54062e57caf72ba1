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
    ($($class:expr => { $($variant:ident $name:literal $summary:literal,)* })*) => {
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
        pub enum Code { $($(#[doc = $summary] $variant,)*)* }

        impl Code {
            /// Every code: syntax first, then grammar, then the checks.
            pub const ALL: &'static [Code] = &[$($(Code::$variant,)*)*];

            /// The name that output and flags use, such as `duplicate-key`.
            pub fn name(self) -> &'static str {
                match self { $($(Code::$variant => $name,)*)* }
            }

            /// One sentence on what the code reports.
            pub fn summary(self) -> &'static str {
                match self { $($(Code::$variant => $summary,)*)* }
            }

            fn class(self) -> Class {
                match self { $($(Code::$variant)|* => $class,)* }
            }
        }
    };
}

codes! {
    Class::Syntax => {
        InvalidEncoding "invalid-encoding" "The file is neither UTF-8 nor UTF-16.",
        EmptyDocument "empty-document" "The text holds no JSON at all.",
        UnexpectedCharacter "unexpected-character" "A character that JSON does not have stands outside a string.",
        WrongQuotes "wrong-quotes" "A key or value is not in straight double quotes.",
        Comment "comment" "The text has a comment.",
        InvalidEscape "invalid-escape" "A backslash in a string starts no valid escape.",
        ControlCharacter "control-character" "A string holds a raw control character, such as a tab.",
        UnterminatedString "unterminated-string" "A string has no closing quote.",
        InvalidNumber "invalid-number" "A number is not written as JSON writes numbers.",
        MissingComma "missing-comma" "Two items have no comma between them.",
        MissingColon "missing-colon" "A key has no colon after it.",
        TrailingComma "trailing-comma" "A comma follows the last item of a list or object.",
        UnclosedDelimiter "unclosed-delimiter" "A `{` or `[` is never closed.",
        UnexpectedToken "unexpected-token" "Something stands where it cannot, or what should come before it is missing.",
        TrailingContent "trailing-content" "Text follows the end of the policy.",
        LimitExceeded "limit-exceeded" "The input is over 256 MiB, a policy is over 16 MiB, or nesting is over 128 deep.",
    }
    Class::Lossy => {
        DuplicateKey "duplicate-key" "An object has the same key twice.",
        UnknownElement "unknown-element" "A policy or statement has a key that the language does not have.",
        MissingElement "missing-element" "A required element is absent.",
        ConflictingElements "conflicting-elements" "A statement has both an element and its `Not` form.",
        UnsupportedElement "unsupported-element" "This kind of policy may not have the element.",
        WrongType "wrong-type" "A value has the wrong JSON type.",
        InvalidVersion "invalid-version" "`Version` is not the string `\"5.0\"`.",
        OtherDialect "other-dialect" "The text is a Version 1.0 or 1.1 policy, an OBS bucket policy or an AWS policy.",
        InvalidEffect "invalid-effect" "`Effect` is neither `\"Allow\"` nor `\"Deny\"`.",
        InvalidAction "invalid-action" "An action is neither `*` nor `service:type:operation`.",
        InvalidResource "invalid-resource" "A resource is neither `*` nor `service:region:account:type:path`.",
        UnknownOperator "unknown-operator" "A key of `Condition` is not a condition operator.",
        InvalidConditionKey "invalid-condition-key" "A condition key is not `prefix:name`.",
        InvalidPrincipal "invalid-principal" "A principal is empty, of an unknown type or of the wrong form.",
    }
    Class::Free(Severity::Error) => {
        ExpectedArray "expected-array" "A lone value stands where the grammar has a list.",
        UnquotedValue "unquoted-value" "A condition value is a boolean or number, not a string.",
        NoStatements "no-statements" "`Statement` is an empty list.",
        PolicyTooLarge "policy-too-large" "The policy is over its size limit even without white space.",
    }
    Class::Lenient => {
        TooLargeAsWritten "too-large-as-written" "The policy fits its size limit only without its white space.",
        NotResource "not-resource" "`NotResource` is in Huawei's API reference but not on its grammar page.",
        EmptyArray "empty-array" "A list has no items.",
    }
    Class::Free(Severity::SecurityWarning) => {
        AllowEverything "allow-everything" "A statement allows every action on every resource.",
        AllowWithNotAction "allow-with-not-action" "A statement allows every action but those it lists.",
        AllowWithNotPrincipal "allow-with-not-principal" "A statement trusts everyone but those it lists.",
        PublicPrincipal "public-principal" "A trust policy trusts every account.",
        PrivilegeEscalation "privilege-escalation" "An unconditional Allow covers changing IAM policies, attachments or credentials.",
        OidcWithoutSubject "oidc-without-subject" "An OIDC provider is trusted without a condition on `oidc:sub`.",
        MfaIfExists "mfa-if-exists" "An Allow asks for MFA but also passes when the MFA key is absent.",
    }
    Class::Free(Severity::Warning) => {
        UnknownConditionKey "unknown-condition-key" "A global key, or a key of a service whose schema is loaded, is not known.",
        KeysDifferByCase "keys-differ-by-case" "Two keys under one operator differ only in letter case.",
        OperatorTypeMismatch "operator-type-mismatch" "An operator does not suit the type of its key.",
        InvalidConditionValue "invalid-condition-value" "A value is not the number, date, address or boolean that its operator compares.",
        MissingSetQualifier "missing-set-qualifier" "A key with several values is tested without `ForAllValues:` or `ForAnyValue:`.",
        NullWithModifier "null-with-modifier" "`Null` has a set qualifier or `IfExists`.",
        LiteralWildcard "literal-wildcard" "A `*` stands under an operator that takes it literally.",
        LegacyOperator "legacy-operator" "An operator has its bucket-policy or Version 1.1 name.",
        InvalidVariable "invalid-variable" "A `${...}` variable is malformed or can never be substituted.",
        Placeholder "placeholder" "A placeholder such as `<bucket-name>` was not filled in.",
        InvisibleCharacter "invisible-character" "A value holds a character that cannot be seen.",
        DuplicateSid "duplicate-sid" "Two statements have the same `Sid`.",
        OverriddenByDeny "overridden-by-deny" "An allowed action is always denied by another statement.",
        ContradictoryCondition "contradictory-condition" "Two tests of one key can never both hold.",
        UnknownAction "unknown-action" "An action matches nothing in the loaded schema of its service.",
        ResourceMismatch "resource-mismatch" "By the loaded schema, an action applies to none of the statement's resources.",
    }
    Class::Free(Severity::Suggestion) => {
        RedundantAction "redundant-action" "Another action in the list already covers this one.",
        RedundantResource "redundant-resource" "Another resource in the list already covers this one.",
        RedundantStatement "redundant-statement" "Another statement already does all that this one does.",
        DuplicateValue "duplicate-value" "A list of condition values or principals has the same item twice.",
        EmptyCondition "empty-condition" "`Condition`, or an operator in it, tests nothing.",
    }
}

impl Code {
    /// The code with this [name](Code::name).
    pub fn from_name(name: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.name() == name)
    }

    /// The severity when no option changes it.
    pub fn default_severity(self) -> Severity {
        match self.class() {
            Class::Syntax | Class::Lossy => Severity::Error,
            Class::Lenient => Severity::Warning,
            Class::Free(severity) => severity,
        }
    }

    /// Whether the code means that the text could not be read as JSON.
    pub fn is_syntax(self) -> bool {
        self.class() == Class::Syntax
    }

    /// Whether its level can be changed. An error that leaves the tree incomplete or ambiguous stays an error.
    pub fn is_adjustable(self) -> bool {
        !matches!(self.class(), Class::Syntax | Class::Lossy)
    }

    pub(super) fn is_error_when_strict(self) -> bool {
        self.class() == Class::Lenient
    }

    /// Whether the code holds for any JSON, whatever language it is in.
    pub(crate) fn is_about_json(self) -> bool {
        self.is_syntax() || self == Code::DuplicateKey
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
