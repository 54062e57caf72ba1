//! Every request that an export sends: its address, its paging, the fields that are kept, and the action that it needs.

use super::hosts::Service;
use super::signing::encoded;
use crate::files::layout::Part;

#[derive(Clone, Copy)]
pub(super) enum Paging {
    None,
    /// Each has the largest page.
    Numbered(usize),
    Marker(usize),
    Offset(usize),
}

pub(super) struct Shape {
    pub(super) service: Service,
    /// `{}` stands for what the request is about.
    path: &'static str,
    pub(super) paging: Paging,
    /// Separated by spaces. Any other field may be personal.
    pub(super) fields: &'static str,
    pub(super) action: &'static str,
}

/// The parts that need a permission, in the order of the printed policy.
#[rustfmt::skip]
pub(super) const PROTECTED: [Part; 28] = {
    use Part::*;
    [
        Projects, EnterpriseProjects, Users, Groups, Members, SystemRoles, CustomRoles, Grants, Agencies, IdentityProviders, Protocols,
        Mappings, Buckets, BucketPolicy, BucketAcl, BucketBlock, UsersV5, GroupsV5, AgenciesV5, Policies, PolicyText, PolicyHolders,
        Organization, Roots, Entities, Scps, ScpText, ScpTargets,
    ]
};

#[rustfmt::skip]
pub(super) fn shape(part: Part) -> Shape {
    use Paging::*;
    use Service::*;
    const ROLE: &str = "id name display_name type policy";
    let (service, path, paging, fields, action) = match part {
        Part::Projects => (Iam, "/v3/projects", Numbered(5000), "id name parent_id enabled", "iam:projects:listProjects"),
        Part::EnterpriseProjects => (Eps, "/v1.0/enterprise-projects", Offset(1000), "id name status", "eps:enterpriseProjects:list"),
        Part::Users => (Iam, "/v3/users", None, "id name enabled access_mode", "iam:users:listUsers"),
        Part::Groups => (Iam, "/v3/groups", None, "id name", "iam:groups:listGroups"),
        Part::Members => (Iam, "/v3/groups/{}/users", None, "id", "iam:users:listUsersForGroup"),
        Part::SystemRoles => (Iam, "/v3/roles", Numbered(300), ROLE, "iam:roles:listRoles"),
        Part::CustomRoles => (Iam, "/v3.0/OS-ROLE/roles", Numbered(300), ROLE, "iam:roles:listRoles"),
        Part::Grants => (Iam, "/v3.0/OS-PERMISSION/role-assignments", Numbered(50), "user group agency role scope is_inherited", "iam:permissions:listRoleAssignments"),
        Part::Agencies => (Iam, "/v3.0/OS-AGENCY/agencies", Numbered(500), "id name trust_domain_id trust_domain_name expire_time", "iam:agencies:listAgencies"),
        Part::IdentityProviders => (Iam, "/v3/OS-FEDERATION/identity_providers", None, "id enabled sso_type", "iam:identityProviders:listIdentityProviders"),
        Part::Protocols => (Iam, "/v3/OS-FEDERATION/identity_providers/{}/protocols", None, "id mapping_id", "iam:identityProviders:listProtocols"),
        Part::Mappings => (Iam, "/v3/OS-FEDERATION/mappings", None, "id rules", "iam:identityProviders:listMappings"),
        Part::UsersV5 => (Iam, "/v5/users", Marker(200), "user_id user_name enabled is_root_user", "iam:users:listUsersV5"),
        Part::GroupsV5 => (Iam, "/v5/groups", Marker(200), "group_id group_name", "iam:groups:listGroupsV5"),
        Part::AgenciesV5 => (Iam, "/v5/agencies", Marker(200), "agency_id agency_name path trust_policy", "iam:agencies:listV5"),
        Part::Policies => (Iam, "/v5/policies", Marker(200), "policy_id policy_name policy_type default_version_id attachment_count", "iam:policies:listV5"),
        Part::PolicyText => (Iam, "/v5/policies/{}/versions/", None, "version_id document", "iam:policies:getVersionV5"),
        Part::PolicyHolders => (Iam, "/v5/policies/{}/attached-entities", Marker(200), "user_id group_id agency_id", "iam:policies:listEntitiesV5"),
        Part::Buckets => (Obs, "/", None, "Name Location", "obs:bucket:ListAllMyBuckets"),
        Part::BucketPolicy => (Obs, "policy", None, "", "obs:bucket:GetBucketPolicy"),
        Part::BucketAcl => (Obs, "acl", None, "ID Canned Permission Delivered", "obs:bucket:GetBucketAcl"),
        Part::BucketBlock => (Obs, "publicAccessBlock", None, "BlockPublicAcls IgnorePublicAcls BlockPublicPolicy RestrictPublicBuckets", "obs:bucket:GetBucketPublicAccessBlock"),
        Part::Organization => (Organizations, "/v1/organizations", None, "id management_account_id", "organizations:organizations:get"),
        Part::Roots => (Organizations, "/v1/organizations/roots", Marker(2000), "id policy_types", "organizations:roots:list"),
        Part::Entities => (Organizations, "/v1/organizations/entities", Marker(2000), "id name type", "organizations:entities:list"),
        Part::Scps => (Organizations, "/v1/organizations/policies", Marker(2000), "id name type is_builtin", "organizations:policies:list"),
        Part::ScpText => (Organizations, "/v1/organizations/policies/{}", None, "content", "organizations:policies:get"),
        Part::ScpTargets => (Organizations, "/v1/organizations/policies/{}/attached-entities", Marker(2000), "id type", "organizations:attachedEntities:list"),
        Part::Services => (Iam, "/v5/authorization-schemas/registered-services", Marker(200), "", ""),
        Part::Schema => (Iam, "/v5/authorization-schemas/services/{}", None, "", ""),
    };
    Shape { service, path, paging, fields, action }
}

/// One listing or object to read.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Task {
    pub(super) part: Part,
    /// The ID, name or filter that the request is about.
    pub(super) of: String,
    /// A policy's version, a bucket's location, or the number of a policy's holders.
    pub(super) detail: String,
    /// Whether the response is about one of Huawei's own policies.
    pub(super) is_system: bool,
}

impl Task {
    pub(super) fn new(part: Part, of: &str) -> Self {
        Self { part, of: of.into(), detail: String::new(), is_system: part == Part::SystemRoles }
    }

    /// For a bucket, the name of its setting.
    pub(super) fn path(&self) -> String {
        // A segment of dots would lead to another path.
        let segment = |text: &str| if text.trim_matches('.').is_empty() { "-".into() } else { encoded(text) };
        let path = shape(self.part).path.replace("{}", &segment(&self.of));
        if self.part == Part::PolicyText { path + &segment(&self.detail) } else { path }
    }

    pub(super) fn query(&self, account_id: &str) -> Vec<(&'static str, String)> {
        let account = ("domain_id", account_id.to_owned());
        match (self.part, &*self.of) {
            (Part::Projects | Part::Groups | Part::Agencies, _) => vec![account],
            (Part::Users, state) => vec![account, ("enabled", (state == "enabled").to_string())],
            (Part::Grants, scope @ ("domain" | "inherited")) => {
                vec![
                    account,
                    ("scope", "domain".into()),
                    ("is_inherited", (scope == "inherited").to_string()),
                ]
            }
            (Part::Grants, scope) => vec![account, ("scope", scope.into())],
            (Part::Entities, parent) => vec![("parent_id", parent.into())],
            _ => Vec::new(),
        }
    }
}
