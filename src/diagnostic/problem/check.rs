use crate::text::Quoted;
use crate::vocabulary::bucket::Format;
use crate::vocabulary::classic::{Counted, Reach};
use crate::vocabulary::{BaseOperator, Language, Operator, ValueType};

problems! {
    /// The policy is valid, and still may not do what its author meant.
    Check {
        OtherDialect => { WrongFormat(Format), }
        AllowEverything => { AllowEverything(Quoted), }
        AllowWithNotAction => {
            AllowWithNotAction,
            NotActionLeavesPolicyOpen,
        }
        AllowWithNotPrincipal => { AllowWithNotPrincipal, }
        PublicPrincipal => {
            TrustsEveryone,
            PublicBucket(Openness),
        }
        PrivilegeEscalation => { Escalation { action: Quoted, through: Option<Quoted> }, }
        OidcWithoutSubject => { OidcWithoutSubject, }
        MfaIfExists => { MfaIfExists { key: Quoted, base: BaseOperator }, }
        AnyAgency => { AnyAgency(Quoted), }
        UnknownConditionKey => {
            NeedsTag { key: Quoted, example: Quoted },
            TakesNoTag(Quoted),
            UnknownGlobalKey { key: Quoted, meant: Option<Quoted> },
            NotAClassicKey(Quoted),
            UnknownBucketKey { key: Quoted, meant: Option<Quoted> },
            KeyOfOtherActions { key: Quoted, actions: &'static [&'static str] },
            KeySpeltOtherwise(Respelt),
            KeyNotInSchema { key: Quoted, meant: Option<Quoted> },
        }
        KeysDifferByCase => { SameKey { first: Quoted, later: Quoted }, }
        OperatorTypeMismatch => { TypeMismatch { key: Quoted, holds: ValueType, is_inferred: bool, operator: Quoted }, }
        InvalidConditionValue => { UnreadableValue { value: Quoted, wanted: ValueType }, }
        MissingSetQualifier => { NoQualifier { key: Quoted, written: Quoted, operator: Operator }, }
        NullWithModifier => { NullWithModifier, }
        LiteralWildcard => { LiteralWildcard(BaseOperator), }
        LegacyOperator => { LegacyOperator { written: Quoted, origin: Language, meant: Operator }, }
        InvalidVariable => {
            MalformedVariable { written: Quoted, fault: VariableFault },
            MultiValuedVariable(Quoted),
            VariableEscapedTwice { meant: Quoted },
            ForeignVariable { written: Quoted, meant: Option<Quoted> },
            VariableBeforePath(Quoted),
            VariableNotSubstituted(Quoted),
        }
        Placeholder => { Placeholder(Quoted), }
        InvisibleCharacter => {
            Invisible { found: char, is_space: bool },
            /// A backslash and `letter`, which JSON reads as the control character `found`.
            AccidentalEscape { found: char, letter: char },
        }
        DuplicateSid => { DuplicateSid(Quoted), }
        OverriddenByDeny => { AlwaysDenied(Quoted), }
        ContradictoryCondition => { Contradiction { key: Quoted, operators: Vec<Quoted> }, }
        UnknownAction => {
            ActionNotInSchema { action: Quoted, service: Quoted, is_pattern: bool, meant: Option<Quoted> },
            NotAnObsAction { action: Quoted, meant: Option<Quoted> },
            LikelyTypo { action: Quoted, meant: Quoted },
            /// An action or resource of another cloud's service.
            ForeignService { name: Quoted, service: Quoted, counterpart: &'static str },
            OnlyIamGrants(Quoted),
            ActionSpeltOtherwise(Respelt),
        }
        ResourceMismatch => {
            /// `fitting` is `None` if the action has no resource type.
            NoFittingResource { action: Quoted, fitting: Option<Quoted> },
            UrnAsService(Quoted),
        }
        JoinedValues => {
            SeveralInOne(Quoted),
            PrintedList(Quoted),
        }
        SurroundingSpace => { SurroundingSpace { meant: Quoted }, }
        NullWithSeveralTags => { SeveralTagsUnderNull, }
        TrustAction => { TrustAction(Quoted), }
        DenyIfExists => { DenyIfExists { key: Quoted, plain: Quoted }, }
        UndocumentedElement => {
            UndocumentedVersion(Quoted),
            UndocumentedOperator(Quoted),
            ConditionOnAgencies,
            WildcardServiceInScp(Quoted),
            NameSpeltOtherwise(Respelt),
        }
        PartnerLimit => { PartnerLimit(Counted), }
        MixedScopes => { MixedScopes { action: Quoted, reach: Reach }, }
        RedundantAction => { RedundantAction(Covered), }
        RedundantResource => { RedundantResource(Covered), }
        RedundantStatement => { RedundantStatement, }
        DuplicateValue => { DuplicateValue(Quoted), }
        EmptyCondition => {
            EmptyCondition,
            NoKeys { operator: Quoted },
        }
    }
}

/// A name as IAM or the other format writes it, in a bucket policy of `format`.
#[derive(Clone, Debug)]
pub(crate) struct Respelt {
    pub(crate) written: Quoted,
    pub(crate) meant: Quoted,
    pub(crate) format: Format,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Openness {
    Reading,
    Writing,
    Both,
}

/// An item of a list, and the wider item that covers it. The wider item is `None` for a duplicate.
#[derive(Clone, Debug)]
pub(crate) struct Covered {
    pub(crate) item: Quoted,
    pub(crate) by: Option<Quoted>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VariableFault {
    Unclosed,
    EmptyName,
    SpaceInName,
    NotAKey,
    UnquotedDefault,
    UnbalancedQuotes,
}
