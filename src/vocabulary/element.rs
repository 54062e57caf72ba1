use super::Language;

macro_rules! elements {
    ($($variant:ident $name:literal,)*) => {
        /// A key of the policy, of a statement, or of another object whose keys are fixed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Element { $($variant,)* }

        impl Element {
            pub(crate) const ALL: [Self; [$($name),*].len()] = [$(Self::$variant),*];

            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            // Comparing whole names takes a load or two; a `match` on bytes would go byte by byte.
            #[inline(always)]
            pub(crate) fn from_bytes(name: &[u8]) -> Option<Self> {
                $(if name == $name.as_bytes() { return Some(Self::$variant); })*
                None
            }
        }
    };
}

elements! {
    Version "Version",
    Statement "Statement",
    Sid "Sid",
    Effect "Effect",
    Action "Action",
    NotAction "NotAction",
    Resource "Resource",
    NotResource "NotResource",
    Principal "Principal",
    NotPrincipal "NotPrincipal",
    Condition "Condition",
    Id "Id",
    Depends "Depends",
    Catalog "catalog",
    DisplayName "display_name",
    Uri "uri",
}

impl Element {
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::from_bytes(name.as_bytes())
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

    /// The `Not` form of an element, or the reverse. An element without such a form is returned unchanged.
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
        f.pad(self.name())
    }
}

/// Whether a statement allows or denies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// `"Allow"`, which grants the request unless a Deny applies.
    Allow,
    /// `"Deny"`, which overrides every Allow.
    Deny,
}

impl Effect {
    #[inline]
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Allow => "Allow",
            Self::Deny => "Deny",
        }
    }

    #[inline]
    pub(crate) fn named(name: &[u8]) -> Option<Self> {
        [Self::Allow, Self::Deny].into_iter().find(|effect| effect.name().as_bytes() == name)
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
    /// `ID`: accounts, users and agencies, in a bucket policy.
    Id,
    /// `AWS`: accounts, users and agencies, in the S3 format.
    Aws,
    /// `CanonicalUser`: accounts, in the S3 format.
    CanonicalUser,
}

impl PrincipalType {
    pub(crate) fn all_of(language: Language) -> &'static [Self] {
        match language {
            Language::Bucket => &[Self::Id, Self::Federated, Self::Service, Self::Aws, Self::CanonicalUser],
            _ => &[Self::Iam, Self::Service, Self::Federated, Self::IdentityProvider],
        }
    }

    /// Returns the key as a policy writes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Iam => "IAM",
            Self::Service => "Service",
            Self::Federated => "Federated",
            Self::IdentityProvider => "Identity_provider",
            Self::Id => "ID",
            Self::Aws => "AWS",
            Self::CanonicalUser => "CanonicalUser",
        }
    }

    pub(crate) fn named(name: &str, language: Language) -> Option<Self> {
        Self::all_of(language).iter().copied().find(|candidate| candidate.name() == name)
    }
}
