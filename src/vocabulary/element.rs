/// A key of the policy object or of a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Element {
    Version,
    Statement,
    Sid,
    Effect,
    Action,
    NotAction,
    Resource,
    NotResource,
    Principal,
    NotPrincipal,
    Condition,
}

impl Element {
    pub(crate) const ALL: [Self; 11] = [
        Self::Version,
        Self::Statement,
        Self::Sid,
        Self::Effect,
        Self::Action,
        Self::NotAction,
        Self::Resource,
        Self::NotResource,
        Self::Principal,
        Self::NotPrincipal,
        Self::Condition,
    ];

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::from_bytes(name.as_bytes())
    }

    #[inline(always)]
    pub(crate) fn from_bytes(name: &[u8]) -> Option<Self> {
        Some(match name {
            b"Version" => Self::Version,
            b"Statement" => Self::Statement,
            b"Sid" => Self::Sid,
            b"Effect" => Self::Effect,
            b"Action" => Self::Action,
            b"NotAction" => Self::NotAction,
            b"Resource" => Self::Resource,
            b"NotResource" => Self::NotResource,
            b"Principal" => Self::Principal,
            b"NotPrincipal" => Self::NotPrincipal,
            b"Condition" => Self::Condition,
            _ => return None,
        })
    }

    /// The element without its `Not`. Two elements with the same positive form exclude each other.
    #[inline]
    pub(crate) fn positive(self) -> Self {
        match self {
            Self::NotAction => Self::Action,
            Self::NotResource => Self::Resource,
            Self::NotPrincipal => Self::Principal,
            other => other,
        }
    }

    /// The `Not` form of an element and the other way round; itself if it has none.
    #[inline]
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Action => Self::NotAction,
            Self::Resource => Self::NotResource,
            Self::Principal => Self::NotPrincipal,
            other => other.positive(),
        }
    }

    #[inline]
    pub(crate) fn is_negated(self) -> bool {
        self.positive() != self
    }
}

impl std::fmt::Display for Element {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Debug::fmt(self, f)
    }
}

/// Whether a statement allows or denies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// `"Allow"`
    Allow,
    /// `"Deny"`, which beats every Allow.
    Deny,
}

impl Effect {
    #[inline]
    pub(crate) fn named(name: &[u8]) -> Option<Self> {
        match name {
            b"Allow" => Some(Self::Allow),
            b"Deny" => Some(Self::Deny),
            _ => None,
        }
    }
}

/// A key of a `Principal` object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PrincipalType {
    /// `IAM`: accounts.
    Iam,
    /// `Service`: cloud services.
    Service,
    /// `Federated`: identity providers, as real policies spell it.
    Federated,
    /// `Identity_provider`: identity providers, as Huawei's SDK spells it.
    IdentityProvider,
}

impl PrincipalType {
    pub(crate) const ALL: [Self; 4] = [Self::Iam, Self::Service, Self::Federated, Self::IdentityProvider];

    /// The key as a policy writes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Iam => "IAM",
            Self::Service => "Service",
            Self::Federated => "Federated",
            Self::IdentityProvider => "Identity_provider",
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|candidate| candidate.name() == name)
    }
}
