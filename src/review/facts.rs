//! What a review has to say, as values. They are compared and merged as values, and worded last.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::access::Doubt;
use crate::diagnostic::{Cause, Code};
use crate::model::{Both, GrantScope, Location, Policy, Provenance, ResourceClass, Side};
use crate::text::Lang;

/// Something that a principal gains.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Benefit {
    /// What these action patterns allow.
    Actions(Vec<String>),
    Policy(ScopedPolicy),
    /// What the Denies of a policy denied.
    Lifted(ScopedPolicy),
    /// What the SCP of this name denied.
    LiftedScp(String),
    Rights(Vec<AclRight>),
}

/// A policy as a principal holds it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct ScopedPolicy {
    pub(super) name: String,
    pub(super) provenance: Provenance,
    pub(super) scope: GrantScope,
    /// The account in which a permission set is assigned.
    pub(super) session_scope: GrantScope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum AclRight {
    List,
    Read,
    Write,
    ReadAcl,
    WriteAcl,
}

/// What happens to an object, if its name alone does not say it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Event {
    BecomesPublic {
        bucket: String,
        is_conditional: bool,
    },
    /// `count` links of one kind exist only on `side`, and the first of them leads from `holder` to `target`.
    Links {
        kind: LinkKind,
        side: Side,
        holder: String,
        target: String,
        count: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum LinkKind {
    Membership,
    Attachment,
    Trust,
    Placement,
    Limit,
    NoLimits,
}

/// Why an answer is unknown.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reason {
    /// The doubt says it all.
    Plain(Doubt),
    Flawed(FlawedPolicy),
    /// The inner reason is about the policy of this name, which a principal holds.
    InPolicy(String, Box<Self>),
    /// The policy of this name is removed, and its contents are not known.
    MayHaveDenied(String),
    ConditionChanged(ScopedPolicy),
    Overridable {
        variables: Vec<String>,
        gains: Vec<Benefit>,
    },
    /// The edit grants more if the variable file of this name lies under the edited one.
    Layered {
        file: String,
        gains: Vec<Benefit>,
    },
    /// The old side could not read the module of this name.
    UnreadBefore(String),
    /// A new link leads to a group, an agency or a unit, and the files show no gain through it.
    NewEntry {
        kind: LinkKind,
        holder: String,
        target: String,
    },
    /// A member leaves the group, and the attachment of this name may give the group a Deny.
    DeniedElsewhere {
        group: String,
        attachment: String,
    },
    ScpMayAllow(String),
    /// The files do not say which SCPs applied to the node of this name.
    ScpsNotShown(String),
    ScpLifted(String),
    Resource {
        class: ResourceClass,
        is_removed: bool,
        changes: Vec<ArgumentChange>,
        location: Option<Location>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct ArgumentChange {
    pub(super) name: String,
    pub(super) values: Both<ShownValue>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum ShownValue {
    Unset,
    Secret,
    Text(String),
}

/// A policy that has errors or unknown values. Two are equal if they have the same flaws.
#[derive(Clone, Debug)]
pub(super) struct FlawedPolicy {
    /// `Errors` or `Holes`.
    pub(super) doubt: Doubt,
    pub(super) side: Side,
    pub(super) policy: Arc<Policy>,
    flaws: (Vec<(Code, Location)>, Vec<Cause>),
}

/// A change that is out of scope.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Note {
    /// The resource of this name manages accounts or permissions inside one service.
    ServiceOwn(String),
    Export(crate::model::Export),
}

impl Reason {
    /// The reasons behind `doubts` about `policies`.
    pub(super) fn behind(doubts: &[Doubt], policies: &[(Side, &Policy)]) -> Vec<Self> {
        let mut all = Vec::new();
        for &doubt in doubts {
            let before = all.len();
            all.extend(
                policies
                    .iter()
                    .filter_map(|&(side, policy)| FlawedPolicy::new(doubt, side, policy))
                    .map(Self::Flawed),
            );
            if all.len() == before {
                all.push(Self::Plain(doubt));
            }
        }
        all
    }

    pub(super) fn doubt(&self) -> Doubt {
        match self {
            Self::Plain(doubt) | Self::Flawed(FlawedPolicy { doubt, .. }) => *doubt,
            Self::InPolicy(_, inner) => inner.doubt(),
            Self::MayHaveDenied(_) => Doubt::UnknownContents,
            Self::ConditionChanged(_) => Doubt::Holes,
            Self::Overridable { .. } | Self::Layered { .. } => Doubt::Overridable,
            Self::UnreadBefore(_) => Doubt::RemoteModule,
            Self::NewEntry { .. } | Self::DeniedElsewhere { .. } => Doubt::OutsideTheFiles,
            Self::ScpMayAllow(_) | Self::ScpsNotShown(_) | Self::ScpLifted(_) => Doubt::Organization,
            Self::Resource { class, .. } => match class {
                ResourceClass::UnreadModule { .. } | ResourceClass::Download => Doubt::RemoteModule,
                ResourceClass::UnreadFile(_) => Doubt::UnreadFile,
                ResourceClass::Program => Doubt::Program,
                ResourceClass::Uncompared { .. } => Doubt::NotCompared,
                ResourceClass::Deferred => Doubt::Deferred,
                _ => Doubt::NoPolicy,
            },
        }
    }
}

impl FlawedPolicy {
    /// `None` if the policy has nothing that would cause `doubt`.
    fn new(doubt: Doubt, side: Side, policy: &Policy) -> Option<Self> {
        let mistakes = policy.distinct_variants().flat_map(|variant| policy.mistakes(variant, Lang::English));
        let mistakes = mistakes.map(|mistake| (mistake.diagnostic.code(), mistake.location));
        let flaws = match doubt {
            Doubt::Errors => (Some(mistakes.collect::<Vec<_>>()).filter(|all| !all.is_empty())?, Vec::new()),
            Doubt::Holes if policy.extent() != crate::model::Extent::Whole => (Vec::new(), policy.causes()),
            _ => return None,
        };
        Some(Self { doubt, side, policy: Arc::new(policy.clone()), flaws })
    }
}

impl PartialEq for FlawedPolicy {
    fn eq(&self, other: &Self) -> bool {
        (self.doubt, &self.flaws) == (other.doubt, &other.flaws)
            && (self.doubt == Doubt::Holes || self.side == other.side)
    }
}

impl Eq for FlawedPolicy {}

impl Hash for FlawedPolicy {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.flaws.hash(state);
    }
}
