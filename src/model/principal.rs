//! Principals, and the links through which they hold policies.

use std::fmt;
use std::sync::Arc;

use super::PolicyId;
use crate::messages::say;
use crate::sources::Location;
use crate::symbolic::{Assumption, Encode, Identity, Text};
use crate::text::{Address, Lang, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PrincipalId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct LinkId(pub(crate) usize);

/// The place of an object in the code that declares it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Declaration {
    /// Tells apart the deployments that share an account.
    pub(crate) deployment: usize,
    /// The root module's folder and a colon, or nothing.
    pub(crate) root: Arc<str>,
    /// The provider configuration. Each one may be another account.
    pub(crate) provider: Arc<str>,
    pub(crate) address: Address,
}

/// A name that may be unknown.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Name {
    pub(crate) shown: Arc<str>,
    pub(crate) identity: Identity,
}

#[derive(Clone, Debug)]
pub(crate) struct Principal {
    pub(crate) kind: PrincipalKind,
    pub(crate) name: Name,
    /// Equal for the same principal on both sides of a change.
    pub(crate) key: Identity,
    pub(crate) presence: Presence,
    pub(crate) location: Location,
    /// The provider configuration. Each one may be another account.
    pub(crate) account: Arc<str>,
    pub(crate) details: Details,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub(crate) id: Option<String>,
    /// What comes before the name in a URN.
    pub(crate) path: String,
    pub(crate) status: Status,
    pub(crate) trust_policy: Option<PolicyId>,
}

/// Whether a principal can act now. An administrator can change this without touching its links.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Status {
    #[default]
    Active,
    Disabled,
}

/// What else must hold for a principal to assume an agency.
#[derive(Clone, Debug, Default)]
pub(crate) struct Proviso {
    /// The tests of the trust policy and of the caller's permission.
    pub(crate) conditions: std::collections::BTreeSet<String>,
    /// Whether the link may not exist, such as when the trusted account may be another one.
    pub(crate) is_doubtful: bool,
    /// Whether the link follows from the holder's own permissions, so that its members do not inherit it.
    pub(crate) is_derived: bool,
}

/// Stored digests depend on the order of the variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum PrincipalKind {
    User,
    Group,
    /// Identity Center has its own users and groups.
    CenterUser,
    CenterGroup,
    Agency,
    PermissionSet,
    /// Another account, which may assume an agency.
    Account,
    Service,
    Federated,
    /// The root, a unit or a member account of an organization. SCPs limit these.
    Root,
    Unit,
    Member,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Presence {
    /// The files declare the principal, so they are taken to have all of its links.
    Declared(Declaration),
    /// The files only refer to the principal.
    Referenced,
}

#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) holder: PrincipalId,
    pub(crate) target: Target,
    /// The link exists only if all of these hold.
    pub(crate) conditions: Vec<Assumption>,
    /// `None` for the link from a looked-up principal to whatever it holds.
    pub(crate) declaration: Option<Declaration>,
    pub(crate) location: Location,
    /// Where the name of the policy is written, which may be a module's caller or a variable file.
    pub(crate) chosen_at: Option<Location>,
    pub(crate) proviso: Option<Arc<Proviso>>,
    /// False if a plan does not say which object is at one of the ends.
    pub(crate) is_resolved: bool,
    /// The argument is left out, so the link is what the provider gives a new object. An existing object keeps its own.
    pub(crate) is_default: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Target {
    Policy(PolicyId, GrantScope),
    /// The holder is a member of this group.
    Group(PrincipalId),
    /// The holder may assume this agency or permission set.
    Role(PrincipalId, GrantScope),
    /// The holder is directly below this node of the organization.
    Parent(PrincipalId),
    /// This SCP is attached to the holder.
    Limit(PolicyId),
    /// SCPs are switched off for the organization whose root is the holder.
    NoLimits,
}

/// Where a grant applies.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum GrantScope {
    /// Contains every other scope.
    Everywhere,
    /// A Version 5.0 policy has no scope, and is never compared with a classic grant.
    Version5,
    AllResources,
    Account,
    AllProjects,
    Project(Name),
    EnterpriseProject(Name),
    /// The account in which a permission set is assigned.
    MemberAccount(Name),
}

impl Link {
    /// A link that no resource declares.
    pub(crate) fn implied(holder: PrincipalId, target: Target, location: Location) -> Self {
        Self {
            holder,
            target,
            conditions: Vec::new(),
            declaration: None,
            location,
            chosen_at: None,
            proviso: None,
            is_resolved: true,
            is_default: false,
        }
    }

    pub(crate) fn is_derived(&self) -> bool {
        self.proviso.as_ref().is_some_and(|proviso| proviso.is_derived)
    }

    pub(crate) fn is_doubtful(&self) -> bool {
        self.proviso.as_ref().is_some_and(|proviso| proviso.is_doubtful)
    }
}

impl fmt::Display for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.root, self.address)
    }
}

impl Encode for Declaration {
    fn encode(&self, bytes: &mut Vec<u8>) {
        (self.deployment, &self.root, &self.provider, &self.address).encode(bytes);
    }
}

impl Declaration {
    pub(crate) fn is_within(&self, outer: &Self) -> bool {
        (self.deployment, &self.root) == (outer.deployment, &outer.root)
            && self.address.is_within(&outer.address)
    }
}

impl Name {
    pub(crate) fn known(text: &str) -> Self {
        Self { shown: text.into(), identity: Text::made(text, Span::default()).composed().identity() }
    }

    /// `text`, which shows this name, with a mark unless the name is known.
    pub(crate) fn label(&self, text: String) -> String {
        if self.is_known() { text } else { super::marked(&text, self.identity) }
    }

    /// Whether the name is exactly the text that is shown.
    pub(crate) fn is_known(&self) -> bool {
        *self == Self::known(&self.shown)
    }
}

impl PrincipalKind {
    pub(crate) fn prefix(self) -> &'static str {
        match self {
            Self::User | Self::CenterUser => "user",
            Self::Group | Self::CenterGroup => "group",
            Self::Agency => "agency",
            Self::PermissionSet => "permission-set",
            Self::Account | Self::Member => "account",
            Self::Service => "service",
            Self::Federated => "federated",
            Self::Root => "organization",
            Self::Unit => "unit",
        }
    }

    pub(crate) fn is_in_organization(self) -> bool {
        matches!(self, Self::Root | Self::Unit | Self::Member)
    }

    /// Whether policies can be attached to such a principal.
    pub(crate) fn holds_policies(self) -> bool {
        matches!(
            self,
            Self::User
                | Self::Group
                | Self::CenterUser
                | Self::CenterGroup
                | Self::Agency
                | Self::PermissionSet
        )
    }
}

impl fmt::Display for Principal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.kind, &*self.name.shown) {
            (PrincipalKind::Account, "*") => f.write_str("anyone"),
            (kind, name) => write!(f, "{}:{name}", kind.prefix()),
        }
    }
}

impl GrantScope {
    pub(crate) fn contains(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Everywhere, _) | (Self::AllProjects, Self::Project(_)) => true,
            (Self::AllResources, other) => !matches!(other, Self::Everywhere | Self::Version5),
            _ => self.identity() == other.identity(),
        }
    }

    /// Ignores how an unknown name is written.
    pub(crate) fn identity(&self) -> (&'static str, Option<Identity>) {
        let (kind, name) = self.parts();
        (kind, name.map(|name| name.identity))
    }

    fn parts(&self) -> (&'static str, Option<&Name>) {
        match self {
            Self::Everywhere | Self::Version5 => {
                (if *self == Self::Everywhere { "everywhere" } else { "" }, None)
            }
            Self::AllResources => ("all-resources", None),
            Self::Account => ("account", None),
            Self::AllProjects => ("all-projects", None),
            Self::Project(name) => ("project", Some(name)),
            Self::EnterpriseProject(name) => ("enterprise-project", Some(name)),
            Self::MemberAccount(name) => ("account", Some(name)),
        }
    }

    /// The stable form for JSON, such as `project:cn-north-4`. It is empty for Version 5.0.
    pub(crate) fn code(&self) -> String {
        match self.parts() {
            (kind, Some(name)) => format!("{kind}:{}", name.shown),
            (kind, None) => kind.into(),
        }
    }

    /// Like the code, but different for unknown names that are shown alike. `None` if the grant has no scope.
    pub(crate) fn label(&self) -> Option<String> {
        match self.parts() {
            ("" | "everywhere", _) => None,
            (_, Some(name)) => Some(name.label(self.code())),
            (kind, None) => Some(kind.into()),
        }
    }

    pub(crate) fn in_words(&self, lang: Lang) -> Option<String> {
        let name = self.parts().1.map_or("", |name| &name.shown);
        Some(match self {
            Self::Everywhere | Self::Version5 => return None,
            Self::AllResources => say!(lang, "for all resources", "范围为所有资源"),
            Self::Account => say!(lang, "for the whole account", "范围为整个账号"),
            Self::AllProjects => say!(lang, "in all projects", "范围为所有项目"),
            Self::Project(_) => say!(lang, "in project {name}", "范围为项目 {name}"),
            Self::EnterpriseProject(_) => say!(lang, "in enterprise project {name}", "范围为企业项目 {name}"),
            Self::MemberAccount(_) => say!(lang, "in account {name}", "范围为账号 {name}"),
        })
    }
}
