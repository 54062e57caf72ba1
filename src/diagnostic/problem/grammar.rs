use super::Culprit;
use crate::text::Quoted;
use crate::vocabulary::{
    Dialect, Effect, Element, Kind, Operator, Owner, PrincipalType, SizeUnit, ValueType,
};

problems! {
    /// The text is JSON, but not a sentence of the grammar.
    Grammar {
        DuplicateKey => { Duplicate { key: Quoted, holds: Repeated }, }
        UnknownElement => { UnknownElement { key: Quoted, owner: Owner, remedy: Remedy }, }
        MissingElement => { Missing { owner: Owner, element: Element }, }
        ConflictingElements => { BothForms(Element), }
        UnsupportedElement => { Unsupported(Element), }
        WrongType => { WrongType { expected: Expected, found: Found }, }
        InvalidVersion => {
            VersionIsNumber,
            UnknownVersion(Quoted),
        }
        OtherDialect => {
            /// The list has each Version 1.1 action whose Version 5.0 name is known, with that name.
            OtherDialect(Dialect, Vec<[Quoted; 2]>),
        }
        InvalidEffect => { InvalidEffect { written: Quoted, meant: Option<Effect> }, }
        InvalidAction => {
            ActionCharacter { culprit: Culprit, is_list: bool, meant: Option<Quoted> },
            EmptyAction,
            ActionWithoutColons { written: Quoted, meant: Option<Quoted> },
            /// `form` shows where the missing part goes.
            TwoPartAction { written: Quoted, meant: Option<Quoted>, form: Option<Quoted> },
            NoService,
            NoOperation,
            ExtraActionPart,
            LongAction(usize),
        }
        InvalidResource => {
            EmptyResource,
            Arn,
            ResourceCharacter { culprit: Culprit, meant: Option<Quoted> },
            EmptyUrnPart(UrnPart),
            UrnPartCount { written: Quoted, count: usize },
            SpaceInResource { meant: Option<Quoted> },
            AgencyOutsideUri,
            NotAnAgency(Quoted),
            BucketCharacter { culprit: Culprit, meant: Option<Quoted> },
            NotABucket { written: Quoted, meant: Option<Quoted> },
        }
        UnknownOperator => {
            KeyForOperator { key: Quoted, example: Quoted },
            ElementForOperator(Element),
            UnknownOperator { written: Quoted, meant: Option<Quoted> },
        }
        InvalidConditionKey => {
            OperatorForKey(Quoted),
            KeyCharacter { culprit: Culprit, meant: Option<Quoted> },
            EmptyKey,
            KeyWithoutPrefix { written: Quoted, meant: Option<Quoted> },
            EmptyKeyPrefix,
            EmptyKeyName,
        }
        InvalidPrincipal => {
            NotEveryone,
            UntypedPrincipal,
            NoPrincipals,
            UnknownPrincipalType { written: Quoted, meant: Option<PrincipalType> },
            NotAService(Quoted),
            EmptyPrincipal,
            SpaceInPrincipal(char),
            NotABucketPrincipal { written: Quoted, principal_type: PrincipalType, meant: Option<Quoted> },
        }
        ExpectedArray => {
            /// `meant` is `None` if the value is a statement.
            LoneValue { key: Quoted, meant: Option<Quoted>, is_unconfirmed: bool },
        }
        UnquotedValue => { UnquotedValue { written: Quoted, meant: Quoted, is_unconfirmed: bool }, }
        NoStatements => { NoStatements, }
        PolicyTooLarge => {
            TooLarge(Size),
            LargerThanOnceDocumented(Size),
        }
        TooLargeAsWritten => { TooLargeAsWritten(Size), }
        NotResource => { NotResource, }
        UndocumentedElement => { UndocumentedElement(Element), }
        EmptyArray => { EmptyList { key: Quoted }, }
    }
}

/// What the grammar expects at a position.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Expected {
    Policy,
    Statements,
    Statement,
    Sid,
    Effect,
    Actions,
    Action,
    Resources,
    Resource,
    Principal,
    Everyone,
    PrincipalNames,
    PrincipalName,
    Version,
    /// An `Id`, or a member of a dependency.
    Name,
    Depends,
    Dependency,
    Agencies,
    Agency,
    Condition,
    Tests,
    /// A condition value, with the type that its operator compares.
    ConditionValue(Option<ValueType>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Found {
    Object,
    List,
    Number,
    Boolean,
    Null,
    String,
    JsonInString,
}

/// What a duplicate key holds, which decides how the two members can be merged.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Repeated {
    OneValue,
    Condition,
    Operator,
    Values,
}

impl Repeated {
    pub(crate) fn of(key: &str) -> Self {
        match Element::from_name(key) {
            Some(Element::Version | Element::Effect | Element::Sid) => Self::OneValue,
            Some(Element::Condition) => Self::Condition,
            _ if Operator::exists(key) => Self::Operator,
            _ => Self::Values,
        }
    }
}

/// What to do with an unknown element.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Remedy {
    Rename(Element),
    MergeWith(Element),
    MoveToStatement,
    MoveToPolicy,
    MoveToCondition,
    Delete,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum UrnPart {
    Service,
    Region,
    Type,
    Path,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Size {
    pub(crate) kind: Kind,
    pub(crate) unit: SizeUnit,
    pub(crate) most: usize,
    pub(crate) written: usize,
    pub(crate) compact: usize,
    /// The compact size after `shrink`, if that was tried and saves anything.
    pub(crate) shrunk: Option<usize>,
}
