//! The resource types that affect access, and which of their arguments matter.
//!
//! Types are named without their provider and without a version suffix such as `_v3`.

use super::arguments::{OTC, arguments, split};
use super::rows::{Modelled, NarrowingRule, Row, WORKLOAD, all, listed, membership, modelled, out_of_scope};
use crate::model::{Existence, PrincipalKind};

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
        _ if SERVICE_ACCOUNTS.contains(&name) => out_of_scope(),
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
