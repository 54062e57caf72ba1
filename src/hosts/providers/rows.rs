//! What the table of resource types can say about a type.

use crate::model::{Existence, PrincipalKind};

/// What a review must know about a resource type.
#[derive(Clone, Copy)]
pub(in crate::hosts) struct Row {
    pub(in crate::hosts) existence: Existence,
    matters: Matters,
    pub(in crate::hosts) directions: &'static [(&'static str, NarrowingRule)],
    /// How the model reads the resource. The arguments that it reads are compared by their meaning.
    pub(in crate::hosts) modelled: Option<Modelled>,
}

#[derive(Clone, Copy)]
enum Matters {
    /// Every argument that is not incidental, including any that a later provider adds.
    All,
    /// Only the arguments that have a direction.
    Listed,
    /// Only a note is given.
    OutOfScope,
}

/// Which change of an argument narrows access.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::hosts) enum NarrowingRule {
    Unknown,
    FewerItems,
    Flag { narrow: bool, default: bool },
    Identifies,
    Irrelevant,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::hosts) enum Modelled {
    Principal(PrincipalKind),
    /// A policy that others may refer to by name.
    NamedPolicy,
    Membership {
        group: &'static str,
        users: &'static str,
        is_in_center: bool,
    },
    /// A classic grant to the holder in this argument.
    Assignment(&'static str, PrincipalKind),
    /// A Version 5.0 policy for the holder in this argument.
    Attachment(&'static str, PrincipalKind),
    Agency,
    TrustAgency,
    PermissionSetPolicies {
        is_classic: bool,
    },
    AccountAssignment,
    Federation,
    Organization,
    OrganizationNode(PrincipalKind),
    AccountParent,
    ScpAttachment,
    BucketAcl,
    ObjectAcl,
}

/// The arguments that name an identity provider, and those that hold its rules.
pub(in crate::hosts) const FEDERATION_NAMES: [&str; 3] = ["provider_id", "mapping_id", "name"];
pub(in crate::hosts) const FEDERATION_RULES: [&str; 3] = ["mapping_rules", "rules", "conversion_rules"];

impl Modelled {
    pub(in crate::hosts) fn arguments(self) -> Vec<&'static str> {
        const SCOPE: [&str; 4] = ["domain_id", "project_id", "enterprise_project_id", "all_projects"];
        const ACL_BLOCKS: [&str; 4] =
            ["owner_permission", "public_permission", "account_permission", "log_delivery_user_permission"];
        const DELEGATION: [&str; 3] = ["name", "delegated_domain_name", "delegated_service_name"];
        match self {
            Self::Principal(_) => vec!["name", "group_name", "user_name"],
            Self::NamedPolicy => vec!["name", "display_name"],
            Self::Membership { group, users, .. } => vec![group, users],
            Self::Assignment(holder, _) => [&[holder, "role_id", "role_assignment"][..], &SCOPE].concat(),
            Self::Attachment(holder, _) => vec![holder, "policy_id"],
            Self::Agency => [
                &DELEGATION[..],
                &["domain_roles", "all_resources_roles", "project_role", "enterprise_project_roles"],
            ]
            .concat(),
            Self::TrustAgency => [&DELEGATION[..], &["policy_names"]].concat(),
            Self::PermissionSetPolicies { .. } => vec!["permission_set_id", "policy_ids"],
            Self::AccountAssignment => {
                vec!["principal_id", "principal_type", "permission_set_id", "target_id", "target_type"]
            }
            Self::Federation => [FEDERATION_NAMES, FEDERATION_RULES].concat(),
            Self::Organization => vec!["enabled_policy_types"],
            Self::OrganizationNode(_) => vec!["name", "parent_id"],
            Self::AccountParent => vec!["account_id", "parent_id"],
            Self::ScpAttachment => vec!["policy_id", "entity_id"],
            Self::BucketAcl => [&["bucket", "acl"][..], &ACL_BLOCKS].concat(),
            Self::ObjectAcl => [&["bucket", "key", "acl"][..], &ACL_BLOCKS].concat(),
        }
    }
}

pub(super) const fn all(existence: Existence, directions: &'static [(&'static str, NarrowingRule)]) -> Row {
    Row { existence, matters: Matters::All, directions, modelled: None }
}

pub(super) const fn listed(
    existence: Existence,
    directions: &'static [(&'static str, NarrowingRule)],
) -> Row {
    Row { existence, matters: Matters::Listed, directions, modelled: None }
}

/// The model judges what adding or removing such a resource does.
pub(super) const fn modelled(how: Modelled) -> Row {
    all(Existence::Harmless, &[]).reading(how)
}

pub(super) const fn membership(group: &'static str, users: &'static str, is_in_center: bool) -> Row {
    modelled(Modelled::Membership { group, users, is_in_center })
}

pub(super) const fn out_of_scope() -> Row {
    Row { matters: Matters::OutOfScope, ..all(Existence::Either, &[]) }
}

impl Row {
    pub(super) const fn reading(self, how: Modelled) -> Self {
        Self { modelled: Some(how), ..self }
    }

    pub(in crate::hosts) fn is_out_of_scope(self) -> bool {
        matches!(self.matters, Matters::OutOfScope)
    }

    pub(in crate::hosts) fn models(self, argument: &str) -> bool {
        self.modelled.is_some_and(|how| how.arguments().contains(&argument))
    }

    /// How an argument affects access, or `None` if it does not.
    pub(in crate::hosts) fn direction(self, argument: &str) -> Option<NarrowingRule> {
        let own = self.directions.iter().find(|(name, _)| *name == argument).map(|&(_, direction)| direction);
        let direction = match self.matters {
            _ if own.is_some() => own,
            Matters::Listed if !self.models(argument) && gives_an_agency(argument) => {
                Some(NarrowingRule::FewerItems)
            }
            Matters::Listed => None,
            Matters::All | Matters::OutOfScope => {
                (!is_incidental(argument)).then_some(NarrowingRule::Unknown)
            }
        };
        direction.filter(|&direction| direction != NarrowingRule::Irrelevant)
    }
}

/// Whether an argument of a server, function or other workload names the agency that the workload runs as.
pub(in crate::hosts) fn gives_an_agency(argument: &str) -> bool {
    argument.contains("agency") || argument.ends_with("xrole")
}

/// Descriptions and the like, and the attributes that a plan shows but that nobody sets.
fn is_incidental(argument: &str) -> bool {
    const NAMES: [&str; 17] = [
        "description",
        "tags",
        "timeouts",
        "region",
        "id",
        "urn",
        "instance_id",
        "identity_store_id",
        "display_name",
        "given_name",
        "family_name",
        "last_login",
        "attachment_count",
        "references",
        "default_version_id",
        "version_ids",
        "enable_force_new",
    ];
    NAMES.contains(&argument)
        || ["_at", "create_time", "update_time", "created_date", "modified_date"]
            .iter()
            .any(|end| argument.ends_with(end))
}

/// A workload affects access only through its agency.
pub(in crate::hosts) const WORKLOAD: Row = listed(Existence::Carries, &[]);
