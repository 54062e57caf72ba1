//! The resource types that affect access, and which of their arguments matter.
//!
//! Types are named without their provider and without a version suffix such as `_v3`.

use super::arguments::{OTC, arguments, split};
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

const fn all(existence: Existence, directions: &'static [(&'static str, NarrowingRule)]) -> Row {
    Row { existence, matters: Matters::All, directions, modelled: None }
}

const fn listed(existence: Existence, directions: &'static [(&'static str, NarrowingRule)]) -> Row {
    Row { existence, matters: Matters::Listed, directions, modelled: None }
}

/// The model judges what adding or removing such a resource does.
const fn modelled(how: Modelled) -> Row {
    all(Existence::Harmless, &[]).reading(how)
}

const fn membership(group: &'static str, users: &'static str, is_in_center: bool) -> Row {
    modelled(Modelled::Membership { group, users, is_in_center })
}

impl Row {
    const fn reading(self, how: Modelled) -> Self {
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

const USER: Row =
    all(Existence::Harmless, &[("enabled", NarrowingRule::Flag { narrow: false, default: true })]);
const BLOCKS: NarrowingRule = NarrowingRule::Flag { narrow: true, default: false };
const OPENS: NarrowingRule = NarrowingRule::Flag { narrow: false, default: false };

/// `None` for a type that cannot affect access except as a [`WORKLOAD`].
pub(in crate::hosts) fn row(resource_type: &str) -> Option<Row> {
    use Existence::{Carries, Either, Grants, Harmless, Restricts};
    use Modelled::*;
    use NarrowingRule::{FewerItems, Identifies, Irrelevant, Unknown};
    use PrincipalKind as Kind;
    let (provider, name) = split(resource_type)?;
    Some(match name {
        // Policies. Their text is compared as a policy.
        "identity_role" | "vdc_role" | "identity_policy" | "identityv5_policy" | "organizations_policy" => {
            modelled(NamedPolicy)
        }
        "organizations_dry_run_policy" | "organizations_dry_run_policy_entity_attach" => {
            listed(Harmless, &[])
        }
        "identitycenter_custom_policy_attachment" => modelled(PermissionSetPolicies { is_classic: false }),
        "identitycenter_custom_role_attachment" => modelled(PermissionSetPolicies { is_classic: true }),
        "obs_bucket_policy" | "s3_bucket_policy" => WORKLOAD,
        "vpcep_endpoint" => listed(Carries, &[("policy_statement", Unknown)]),
        "smn_topic" => listed(
            Carries,
            &[
                ("name", Identifies),
                ("access_policy", Unknown),
                ("users_publish_allowed", FewerItems),
                ("services_publish_allowed", FewerItems),
            ],
        ),
        "smn_topic_attributes" | "smn_topic_attribute" | "iotda_device_policy" => all(Either, &[]),
        "identity_temporary_access_key" => all(Grants, &[]),

        // Principals.
        "identity_user" | "identityv5_user" | "vdc_user" => USER.reading(Principal(Kind::User)),
        "identity_group" | "identityv5_group" | "vdc_group" => modelled(Principal(Kind::Group)),
        "identitycenter_user" => USER.reading(Principal(Kind::CenterUser)),
        "identitycenter_group" => modelled(Principal(Kind::CenterGroup)),
        "identitycenter_permission_set" => modelled(Principal(Kind::PermissionSet)),
        "identity_agency" | "iam_agency" | "vdc_agency" => modelled(Agency),
        "identity_trust_agency" | "identity_service_agency" => modelled(TrustAgency),
        // A grant for all projects covers a new project too, as its author intended.
        "identity_project" | "vdc_project" => listed(Harmless, &[]),

        // Links.
        "identity_group_membership" | "vdc_group_membership" => membership("group", "users", false),
        "identityv5_group_membership" => membership("group_id", "user_id_list", false),
        "identity_user_group_membership" => membership("groups", "user", false),
        "identitycenter_group_membership" => membership("group_id", "member_id", true),
        "identity_group_role_assignment" | "identity_role_assignment" | "vdc_group_role_assignment" => {
            modelled(Assignment("group_id", Kind::Group))
        }
        "identity_user_role_assignment" => modelled(Assignment("user_id", Kind::User)),
        "identityv5_policy_user_attach" => modelled(Attachment("user_id", Kind::User)),
        "identityv5_policy_group_attach" => modelled(Attachment("group_id", Kind::Group)),
        "identityv5_policy_agency_attach" | "identity_policy_agency_attach" => {
            modelled(Attachment("agency_id", Kind::Agency))
        }
        "identitycenter_system_policy_attachment" => modelled(PermissionSetPolicies { is_classic: true }),
        "identitycenter_system_identity_policy_attachment" => {
            modelled(PermissionSetPolicies { is_classic: false })
        }
        "identitycenter_account_assignment" => modelled(AccountAssignment),
        "identity_provider_conversion" | "identity_provider_mapping" | "identity_mapping" => {
            modelled(Federation)
        }
        // Only Open Telekom Cloud's resource has rules of its own.
        "identity_provider" if provider == OTC => all(Either, &[]).reading(Federation),
        "cce_access_policy"
        | "cce_cluster_pod_identity_association"
        | "ucs_policy"
        | "modelarts_authorization" => all(Grants, &[]),

        // The organization.
        "organizations_organization" => listed(Either, &[]).reading(Organization),
        "organizations_organizational_unit" => modelled(OrganizationNode(Kind::Unit)),
        "organizations_account" => all(Either, &[]).reading(OrganizationNode(Kind::Member)),
        "organizations_account_associate" => modelled(AccountParent),
        "organizations_policy_attach" => modelled(ScpAttachment),
        "organizations_delegated_administrator" | "organizations_trusted_service" => all(Grants, &[]),
        "rgc_control" => all(Restricts, &[("identifier", Identifies), ("target_identifier", Identifies)]),

        // Grants on a resource.
        "obs_bucket" | "s3_bucket" | "obs_bucket_acl" => WORKLOAD.reading(BucketAcl),
        "obs_bucket_object" | "s3_bucket_object" | "obs_bucket_object_acl" => WORKLOAD.reading(ObjectAcl),
        "obs_bucket_bpa" => listed(
            Restricts,
            &[
                ("bucket", Identifies),
                ("block_public_acls", BLOCKS),
                ("ignore_public_acls", BLOCKS),
                ("block_public_policy", BLOCKS),
                ("restrict_public_buckets", BLOCKS),
            ],
        ),
        "kms_grant" => all(Grants, &[("operations", FewerItems), ("name", Irrelevant)]),
        "ram_resource_share" => all(
            Grants,
            &[
                ("name", Irrelevant),
                ("principals", FewerItems),
                ("resource_urns", FewerItems),
                ("allow_external_principals", NarrowingRule::Flag { narrow: false, default: true }),
            ],
        ),
        "swr_repository" => {
            listed(Carries, &[("name", Identifies), ("organization", Identifies), ("is_public", OPENS)])
        }
        "swr_enterprise_namespace" => listed(Carries, &[("name", Identifies), ("metadata", Unknown)]),
        "swr_organization_permissions" | "swr_image_permissions" | "swr_organization_users" => {
            all(Grants, &[("users", FewerItems)])
        }
        "vpcep_service" => listed(
            Carries,
            &[
                ("permissions", FewerItems),
                ("organization_permissions", FewerItems),
                ("whitelist", FewerItems),
                ("approval", BLOCKS),
                ("approval_enabled", BLOCKS),
            ],
        ),

        // Credentials.
        "identity_access_key"
        | "identityv5_access_key"
        | "identity_credential"
        | "identitycenter_bearer_token" => {
            all(Grants, &[("secret_file", Irrelevant), ("pgp_key", Irrelevant)])
        }

        _ if OTHER_GRANTS.contains(&name) => all(Grants, &[]),
        _ if SERVICE_ACCOUNTS.contains(&name) => Row { matters: Matters::OutOfScope, ..all(Either, &[]) },
        _ if FAMILIES.iter().any(|family| name.starts_with(family)) => all(Either, &[]),
        _ if !arguments(resource_type).is_empty() => WORKLOAD,
        _ => return None,
    })
}

/// Every type in these families affects access, whether or not it is listed.
const FAMILIES: [&str; 6] = ["identity", "iam_", "organizations_", "rgc_", "ram_", "vdc_"];

/// Types that make or widen a service's agency, or share a resource.
#[rustfmt::skip]
const OTHER_GRANTS: &[&str] = &[
    "aom_cloud_service_access", "cbh_asset_agency_authorization", "cbr_backup_share", "cc_authorization",
    "cci_agency", "csms_agency", "css_agency", "css_agency_permission", "dli_agency",
    "dns_zone_authorization", "dsc_asset_authorization", "gaussdb_agency_permission_policy",
    "images_image_access", "images_image_share", "kms_retire_grant", "live_bucket_authorization",
    "lts_cross_account_access", "rms_resource_aggregation_authorization", "swr_agency", "swr_domain",
    "swr_repository_sharing", "vbs_backup_share", "vpcep_approval", "waf_dedicated_agency",
    "workspace_app_bucket_authorize", "workspace_app_warehouse_bucket_authorize",
    "workspace_bucket_authorize",
];

/// A service's own accounts and permissions.
#[rustfmt::skip]
const SERVICE_ACCOUNTS: &[&str] = &[
    "apig_acl_policy", "apig_acl_policy_associate", "apig_application_acl",
    "apig_application_authorization", "apigw_acl_policy", "apigw_acl_policy_associate",
    "apigw_application_authorization", "codearts_deploy_application_permission",
    "codearts_deploy_environment_permission", "codearts_deploy_group_permission",
    "codearts_pipeline_permission", "dataarts_dataservice_api_auth",
    "dataarts_security_permission_set_member", "dataarts_security_permission_set_privilege",
    "dataarts_security_resource_permission_policy", "dataarts_studio_workspace_user", "dcs_account",
    "ddm_account", "dds_database_role", "dds_database_user", "dli_database_privilege",
    "dli_datasource_connection_privilege", "dli_permission", "dms_kafka_permissions", "dms_rabbitmq_user",
    "dms_rocketmq_user", "dms_user_permission", "gaussdb_instance_account_permission",
    "gaussdb_instance_role_permission", "gaussdb_mysql_account_privilege", "geminidb_account",
    "meeting_admin_assignment", "rds_database_privilege", "rds_mysql_database_privilege",
    "rds_pg_account_privileges", "rds_pg_account_roles", "rds_pg_database_privilege",
    "rds_sqlserver_database_privilege", "sfs_access_rule", "sfs_share_access_rules", "sfs_turbo_perm_rule",
    "taurusdb_account_privilege", "workspace_app_group_authorization",
    "workspace_application_batch_authorize",
];
