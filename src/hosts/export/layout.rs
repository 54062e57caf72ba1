//! The layout of an export. The command compiles this file too, so it is not public API.

pub(crate) const MANIFEST: &str = "manifest.json";
pub(crate) const RESPONSES: &str = "responses";
pub(crate) const SCHEMAS: &str = "schemas";
/// The first key of the manifest and of each response. Its value is one of the next three.
pub(crate) const MARK: &str = "hwpolicy-export";
pub(crate) const OF_MANIFEST: &str = "manifest";
pub(crate) const OF_ACCOUNT: &str = "account";
pub(crate) const OF_SYSTEM: &str = "system";
pub(crate) const VERSION: u32 = 1;

/// The filters under which users and role assignments are listed.
pub(crate) const USER_STATES: [&str; 2] = ["enabled", "disabled"];
pub(crate) const GRANT_SCOPES: [&str; 4] = ["domain", "inherited", "project", "enterprise_project"];

/// A kind of request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Part {
    Projects,
    EnterpriseProjects,
    Users,
    Groups,
    Members,
    SystemRoles,
    CustomRoles,
    Grants,
    Agencies,
    IdentityProviders,
    Protocols,
    Mappings,
    UsersV5,
    GroupsV5,
    AgenciesV5,
    Policies,
    PolicyText,
    PolicyHolders,
    Buckets,
    BucketPolicy,
    BucketAcl,
    BucketBlock,
    Organization,
    Roots,
    Entities,
    Scps,
    ScpText,
    ScpTargets,
    Services,
    Schema,
}

/// What became of a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Read,
    /// The service has said that there is no such thing.
    None,
    /// Only the organization's management account may ask.
    Unavailable,
    Refused,
    Failed,
}

impl Part {
    /// The name in the manifest, and the keys of the response that are kept.
    pub(crate) fn name_and_keys(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Projects => ("projects", &["projects"]),
            Self::EnterpriseProjects => ("enterprise-projects", &["enterprise_projects"]),
            Self::Users => ("users", &["users"]),
            Self::Groups => ("groups", &["groups"]),
            Self::Members => ("members", &["users"]),
            Self::SystemRoles => ("system-roles", &["roles"]),
            Self::CustomRoles => ("custom-roles", &["roles"]),
            Self::Grants => ("role-assignments", &["role_assignments"]),
            Self::Agencies => ("agencies", &["agencies"]),
            Self::IdentityProviders => ("identity-providers", &["identity_providers"]),
            Self::Protocols => ("protocols", &["protocols"]),
            Self::Mappings => ("mappings", &["mappings"]),
            Self::UsersV5 => ("users-v5", &["users"]),
            Self::GroupsV5 => ("groups-v5", &["groups"]),
            Self::AgenciesV5 => ("agencies-v5", &["agencies"]),
            Self::Policies => ("policies", &["policies"]),
            Self::PolicyText => ("policy-version", &["policy_version"]),
            Self::PolicyHolders => ("policy-holders", &["policy_users", "policy_groups", "policy_agencies"]),
            Self::Buckets => ("buckets", &["buckets"]),
            Self::BucketPolicy => ("bucket-policy", &["policy"]),
            Self::BucketAcl => ("bucket-acl", &["grants"]),
            Self::BucketBlock => ("public-access-block", &["block"]),
            Self::Organization => ("organization", &["organization"]),
            Self::Roots => ("organization-roots", &["roots"]),
            Self::Entities => ("organization-entities", &["entities"]),
            Self::Scps => ("organization-policies", &["policies"]),
            Self::ScpText => ("organization-policy", &["policy"]),
            Self::ScpTargets => ("organization-policy-targets", &["attached_entities"]),
            Self::Services => ("services", &["service_codes"]),
            Self::Schema => ("schema", &[]),
        }
    }
}

impl Outcome {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Read => "read",
            Self::None => "none",
            Self::Unavailable => "unavailable",
            Self::Refused => "refused",
            Self::Failed => "failed",
        }
    }
}
