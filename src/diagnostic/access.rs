//! Why a question about access has no answer.

use crate::text::Quoted;
use crate::vocabulary::Kind;

/// Why an answer is unknown: an open rule, on which sources disagree or are silent, or a limit of the analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Doubt {
    /// Whether `ForAllValues:` holds when the request lacks the key.
    ForAllValuesOnMissingKey,
    /// Whether a set qualifier with `IfExists` holds when the request lacks the key.
    QualifierWithIfExists,
    /// How an operator without a set qualifier treats several values.
    SeveralValues,
    /// Whether a negation holds when one of its variables cannot be replaced.
    FailedVariableUnderNegation,
    /// Whether the S3 format's `StringLike` ignores case.
    S3StringLikeCase,
    /// Whether `false` negates `IsNull` and the related operators.
    NullTestValue,
    /// A comparison would take too long.
    WorkBudget,
    /// A statement that changed has variables.
    Variables,
    /// One key is compared as several types.
    MixedTypes,
    /// The two sides are in different languages, or only one of them is a trust policy.
    Languages,
    /// Terraform knows the new policy only after apply.
    UnknownUntilApply,
    /// The answer depends on an unknown value in the policy.
    Holes,
    /// The answer depends on the time or the transport, which every real request has and this one leaves out.
    LeftOut,
    /// The policy has errors.
    Errors,
    /// A role depends on other roles, which are not read.
    Depends,
    /// The policy is now attached to another bucket or target.
    Target,
    /// The plan defers the change.
    Deferred,
    /// A resource that is not a policy changes access, in a way that is not modelled.
    NoPolicy,
    /// A module was not read.
    RemoteModule,
    /// A policy is known only by its name or ID.
    UnknownContents,
    /// An edit can affect access, and its effect could not be computed.
    NotCompared,
    /// An edit grants more only if a variable's default is overridden.
    Overridable,
    /// The files do not show which SCPs apply.
    Organization,
    /// A plan does not say which objects a link connects.
    UnresolvedLink,
    /// Whether an IPv4-mapped address, such as `::ffff:10.0.0.1`, counts as the IPv4 address.
    MappedAddress,
    /// A group, an agency or an organization may have access that the files do not show.
    OutsideTheFiles,
    /// A program is run, and what it does is not read.
    Program,
    /// A changed file may affect access, and was not read.
    UnreadFile,
}

impl Doubt {
    /// Returns the stable name, such as `several-values-without-qualifier`.
    pub fn name(self) -> &'static str {
        match self {
            Self::ForAllValuesOnMissingKey => "for-all-values-on-missing-key",
            Self::QualifierWithIfExists => "qualifier-with-if-exists",
            Self::SeveralValues => "several-values-without-qualifier",
            Self::FailedVariableUnderNegation => "failed-variable-under-negation",
            Self::S3StringLikeCase => "s3-string-like-case",
            Self::NullTestValue => "null-test-value",
            Self::WorkBudget => "work-budget",
            Self::Variables => "variables",
            Self::MixedTypes => "mixed-types",
            Self::Languages => "languages",
            Self::UnknownUntilApply => "unknown-until-apply",
            Self::Holes => "holes",
            Self::LeftOut => "left-out",
            Self::Errors => "errors",
            Self::Depends => "depends",
            Self::Target => "target",
            Self::Deferred => "deferred",
            Self::NoPolicy => "no-policy",
            Self::RemoteModule => "remote-module",
            Self::UnknownContents => "unknown-contents",
            Self::NotCompared => "not-compared",
            Self::Overridable => "overridable",
            Self::Organization => "organization",
            Self::UnresolvedLink => "unresolved-link",
            Self::MappedAddress => "ipv4-mapped-address",
            Self::OutsideTheFiles => "outside-the-files",
            Self::Program => "program",
            Self::UnreadFile => "unread-file",
        }
    }

    /// Returns whether this is an open rule, and not a limit of the analysis.
    pub fn is_open_rule(self) -> bool {
        self < Self::WorkBudget || self == Self::MappedAddress
    }
}

/// A part of a request, or of the statement that the request is compared with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Aspect {
    /// The request's action.
    Action,
    /// The request's resource.
    Resource,
    /// The request's principal.
    Principal,
    /// A condition key and its values.
    Context,
}

impl Aspect {
    /// Returns `action`, `resource`, `principal` or `condition`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Action => "action",
            Self::Resource => "resource",
            Self::Principal => "principal",
            Self::Context => "condition",
        }
    }
}

/// The error for policies or a request that cannot be evaluated. It displays the reason, and what to do.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub(crate) reason: Refused,
    pub(crate) aspect: Option<Aspect>,
}

impl Refusal {
    /// Returns the part of the request that is malformed, or `None` if the cause is in the policies.
    pub fn aspect(&self) -> Option<Aspect> {
        self.aspect
    }

    pub(crate) fn is_bare_bucket(&self) -> bool {
        matches!(self.reason, Refused::BareBucket { .. })
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Refused {
    HasErrors,
    StandsAlone(Kind),
    TooLong(usize),
    ActionPattern(Quoted),
    NotAnAction(Quoted),
    NotABucketAction(Quoted),
    NotAUrn(Quoted),
    NotABucket(Quoted),
    NotACaller(Quoted),
    NotABucketCaller(Quoted),
    NotAKey(Quoted),
    NotAnAddress(Quoted),
    NotATime(Quoted),
    NotABoolean(Quoted),
    NotANumber(Quoted),
    BareBucket { action: Quoted, bucket: Quoted },
}
