use std::fmt;

use super::Element::{NotAction, NotPrincipal, NotResource, Principal, Resource, Sid};
use super::members::{BUCKET_POLICY, CLASSIC_POLICY, Members, POLICY, STATEMENT};

/// What a policy is for. The kind decides which elements it may have and how large it may be.
///
/// ```
/// assert_eq!(hwpolicy::Kind::from_name("scp"), Some(hwpolicy::Kind::Scp));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// An identity policy, which is attached to a user, group or agency.
    Identity,
    /// A trust policy, which says who may assume a trust agency.
    Trust,
    /// A resource control, network control or VPC endpoint policy, whose principal is `"*"`.
    Resource,
    /// A service control policy of Organizations.
    Scp,
    /// A session policy, which narrows the permissions of an assumed agency.
    Session,
    /// A Version 1.1 policy or a Version 1.0 role.
    Classic,
    /// An OBS bucket policy, in the OBS or the S3 format.
    Bucket,
}

/// A grammar that is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    V5,
    /// Version 1.1
    Classic,
    /// Version 1.0
    Role,
    Bucket,
}

impl Language {
    /// The kind of a policy in this language, unless its content shows another kind.
    pub(crate) fn kind(self) -> Kind {
        match self {
            Self::V5 => Kind::Identity,
            Self::Classic | Self::Role => Kind::Classic,
            Self::Bucket => Kind::Bucket,
        }
    }

    pub(crate) fn version(self) -> &'static str {
        match self {
            Self::V5 => "5.0",
            Self::Classic => "1.1",
            Self::Role => "1.0",
            Self::Bucket => "2008-10-17",
        }
    }

    pub(crate) fn policy_members(self) -> &'static Members {
        match self {
            Self::V5 => &POLICY,
            Self::Classic | Self::Role => &CLASSIC_POLICY,
            Self::Bucket => &BUCKET_POLICY,
        }
    }
}

pub(crate) struct Rules {
    name: &'static str,
    pub(crate) principals: Principals,
    pub(crate) statement: Members,
    /// Whether an Allow gives access, rather than only bounding what other policies give.
    pub(crate) grants: bool,
    /// `None` where Huawei documents no limit.
    pub(crate) size_limit: Option<SizeLimit>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Principals {
    Forbidden,
    /// `Principal` or `NotPrincipal` is required.
    Named,
    /// `"Principal": "*"` is required.
    Everyone,
}

#[derive(Clone, Copy)]
pub(crate) struct SizeLimit {
    pub(crate) unit: SizeUnit,
    /// The size that every source allows. The next field is what the most generous source allows.
    pub(crate) certain: usize,
    pub(crate) most: usize,
}

const fn up_to(most: usize, unit: SizeUnit) -> Option<SizeLimit> {
    Some(SizeLimit { unit, certain: most, most })
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum SizeUnit {
    Bytes,
    Characters,
}

impl Kind {
    /// Returns the largest size that Huawei accepts, without white space, or `None` if no limit is documented.
    ///
    /// An SCP, a session policy and a Version 1.1 policy are measured in characters, and all others in bytes.
    pub fn size_limit(self) -> Option<usize> {
        self.rules().size_limit.map(|limit| limit.most)
    }
    /// Every kind.
    pub const ALL: &'static [Kind] =
        &[Kind::Identity, Kind::Trust, Kind::Resource, Kind::Scp, Kind::Session, Kind::Classic, Kind::Bucket];

    #[inline]
    pub(crate) fn language(self) -> Language {
        match self {
            Kind::Classic => Language::Classic,
            Kind::Bucket => Language::Bucket,
            _ => Language::V5,
        }
    }

    #[inline]
    pub(crate) fn rules(self) -> &'static Rules {
        match self {
            Kind::Identity => &Rules {
                name: "identity",
                principals: Principals::Forbidden,
                statement: const { STATEMENT.refusing(&[Principal, NotPrincipal]).doubting(&[NotResource]) },
                grants: true,
                size_limit: const { up_to(6144, SizeUnit::Bytes) },
            },
            Kind::Trust => &Rules {
                name: "trust",
                principals: Principals::Named,
                statement: const { STATEMENT.requiring(Principal).doubting(&[NotResource]) },
                grants: true,
                size_limit: const { up_to(6144, SizeUnit::Bytes) },
            },
            Kind::Resource => &Rules {
                name: "resource",
                principals: Principals::Everyone,
                statement: const { STATEMENT.requiring(Principal).refusing(&[NotPrincipal]) },
                grants: false,
                size_limit: None,
            },
            Kind::Scp => &Rules {
                name: "scp",
                principals: Principals::Forbidden,
                statement: const { STATEMENT.refusing(&[Principal, NotPrincipal]) },
                grants: false,
                size_limit: const { up_to(5120, SizeUnit::Characters) },
            },
            Kind::Session => &Rules {
                name: "session",
                principals: Principals::Forbidden,
                statement: const { STATEMENT.refusing(&[Principal, NotPrincipal]).doubting(&[NotResource]) },
                grants: false,
                size_limit: Some(SizeLimit { unit: SizeUnit::Characters, certain: 2048, most: 4096 }),
            },
            Kind::Classic => &Rules {
                name: "classic",
                principals: Principals::Forbidden,
                statement: const {
                    STATEMENT.refusing(&[Principal, NotPrincipal]).doubting(&[Sid, NotAction, NotResource])
                },
                grants: true,
                size_limit: const { up_to(6144, SizeUnit::Characters) },
            },
            Kind::Bucket => &Rules {
                name: "bucket",
                principals: Principals::Named,
                statement: const { STATEMENT.requiring(Principal).requiring(Resource) },
                grants: true,
                size_limit: const { up_to(20 * 1024, SizeUnit::Bytes) },
            },
        }
    }

    /// Returns the name that `--kind` uses.
    pub fn name(self) -> &'static str {
        self.rules().name
    }

    /// Returns the kind with this [name](Kind::name).
    pub fn from_name(name: &str) -> Option<Kind> {
        Kind::ALL.iter().copied().find(|kind| kind.name() == name)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl std::str::FromStr for Kind {
    type Err = super::UnknownName;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::ALL
            .iter()
            .copied()
            .find(|kind| kind.name() == name)
            .ok_or_else(|| super::UnknownName(name.into()))
    }
}
