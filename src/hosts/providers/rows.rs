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
    /// Every argument that is neither incidental nor one of these words, including any that a later provider adds.
    AllBut(&'static str),
    /// Only the arguments that name an agency.
    Agencies,
    /// Only a note is given.
    OutOfScope,
}

/// Which change of an argument narrows access.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::hosts) enum NarrowingRule {
    Unknown,
    FewerItems,
    Flag {
        narrow: bool,
        default: bool,
    },
    /// The value is compared on a scale. The text is what the provider uses if the argument is left out.
    Ranked(Scale, &'static str),
    Identifies,
    Irrelevant,
}

/// Which values of a setting allow more.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::hosts) enum Scale {
    Larger,
    Smaller,
    /// Zero means that there is no limit.
    LargerOrZero,
    /// A number of seconds or days, a word for those, or hours and minutes as in `PT1H30M`.
    Longer,
    /// Any value restricts.
    Absent,
}

impl Scale {
    /// A higher rank allows more. `None` if the value is not on the scale.
    pub(in crate::hosts) fn rank(self, value: &str) -> Option<i64> {
        let number = |text: &str| text.parse::<u32>().ok().map(i64::from);
        match (self, value) {
            (Self::Absent, _) => Some(i64::from(value.is_empty())),
            (Self::LargerOrZero, "0") | (Self::Longer, "FOREVER") => Some(i64::MAX),
            (Self::Longer, "ONEDAY") => Some(1),
            (Self::Longer, _) if value.starts_with("PT") => {
                let (hours, rest) = value[2..].split_once('H').unwrap_or(("0", &value[2..]));
                Some(60 * number(hours)? + if rest.is_empty() { 0 } else { number(rest.strip_suffix('M')?)? })
            }
            (Self::Smaller, _) => number(value).map(|number| -number),
            _ => number(value),
        }
    }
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
    Row { existence, matters: Matters::AllBut(""), directions, modelled: None }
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

    /// `arguments` are separated by spaces, and include the attributes that only a plan shows.
    pub(super) const fn harmless(self, arguments: &'static str) -> Self {
        Self { matters: Matters::AllBut(arguments), ..self }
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
            Matters::Agencies => gives_an_agency(argument).then_some(NarrowingRule::FewerItems),
            Matters::AllBut(harmless) if harmless.split_whitespace().any(|name| name == argument) => None,
            Matters::AllBut(_) | Matters::OutOfScope => {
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
pub(in crate::hosts) fn is_incidental(argument: &str) -> bool {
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
pub(in crate::hosts) const WORKLOAD: Row = Row { matters: Matters::Agencies, ..all(Existence::Carries, &[]) };

/// Whether an argument is a map in which a key may name an agency.
pub(in crate::hosts) fn may_hold_an_agency(argument: &str) -> bool {
    matches!(argument, "extend_param" | "extend_params" | "metadata")
}
