//! The resource types that affect access, and which of their arguments matter.
//!
//! Types are named without their provider and without a version suffix such as `_v3`.

use super::arguments::{OTC, arguments, split};
use super::rows::{Modelled, NarrowingRule, Row, Scale, WORKLOAD, all, membership, modelled, out_of_scope};
use crate::model::{Existence, PrincipalKind};

const USER: Row = all(
    Existence::Harmless,
    &[
        ("enabled", NarrowingRule::Flag { narrow: false, default: true }),
        ("login_protect_verification_method", NarrowingRule::Ranked(Scale::Absent, "")),
    ],
);

const PASSWORD_POLICY: &[(&str, NarrowingRule)] = &[
    ("maximum_consecutive_identical_chars", NarrowingRule::Ranked(Scale::LargerOrZero, "0")),
    ("minimum_password_age", NarrowingRule::Ranked(Scale::Smaller, "0")),
    ("minimum_password_length", NarrowingRule::Ranked(Scale::Smaller, "8")),
    ("number_of_recent_passwords_disallowed", NarrowingRule::Ranked(Scale::Smaller, "1")),
    ("password_char_combination", NarrowingRule::Ranked(Scale::Smaller, "2")),
    ("password_validity_period", NarrowingRule::Ranked(Scale::LargerOrZero, "0")),
];

const LOGIN_POLICY: &[(&str, NarrowingRule)] = &[
    ("account_validity_period", NarrowingRule::Ranked(Scale::LargerOrZero, "0")),
    ("user_validity_period", NarrowingRule::Ranked(Scale::LargerOrZero, "0")),
    ("lockout_duration", NarrowingRule::Ranked(Scale::Smaller, "15")),
    ("login_failed_times", NarrowingRule::Ranked(Scale::Larger, "5")),
    ("period_with_login_failures", NarrowingRule::Ranked(Scale::Smaller, "15")),
    ("session_timeout", NarrowingRule::Ranked(Scale::Larger, "60")),
];

const BUCKET: &str = "arn bucket_domain_name bucket_key_enabled bucket_prefix bucket_version cors_rule edge_location \
    encryption enterprise_project_id event_notifications force_destroy hosted_zone_id ies_location kms_data_encryption \
    kms_key_id kms_key_project_id lifecycle_rule logging multi_az parallel_fs policy_format quota \
    server_side_encryption sse_algorithm storage_class storage_info user_domain_names versioning website \
    website_domain website_endpoint worm_policy";

const OBJECT: &str = "cache_control content content_disposition content_encoding content_language content_type \
    encryption etag kms_key_id metadata server_side_encryption size source sse_kms_key_id storage_class version_id \
    website_redirect";

/// An endpoint's `whitelist` filters addresses. Network rules are out of scope.
const ENDPOINT: &str = "dns_names enable_dns enable_whitelist ip_address ip_version ipv6_address marker_id network_id \
    packet_id port_ip private_domain_name project_id route_tables routetables service_id service_name service_type \
    status subnet_id vpc_id whitelist";

const ENDPOINT_SERVICE: &str = "connections enable_policy ip_address ip_version name pool_id port port_id port_mapping \
    server_type service_name service_type snat_network_id status tcp_proxy vip_port_id vpc_id";

const BLOCKS: NarrowingRule = NarrowingRule::Flag { narrow: true, default: false };
const OPENS: NarrowingRule = NarrowingRule::Flag { narrow: false, default: false };

/// `None` for a type that cannot affect access except as a [`WORKLOAD`].
pub(in crate::hosts) fn row(resource_type: &str) -> Option<Row> {
    use Existence::{Carries, Either, Grants, Harmless, Restricts};
    use Modelled::*;
    use NarrowingRule::{FewerItems, Identifies, Irrelevant, Ranked};
    use PrincipalKind as Kind;
    let (provider, name) = split(resource_type)?;
    Some(match name {
        // Policies. Their text is compared as a policy.
        "identity_role" | "vdc_role" | "identity_policy" | "identityv5_policy" | "organizations_policy" => {
            modelled(NamedPolicy)
        }
        "organizations_dry_run_policy" | "organizations_dry_run_policy_entity_attach" => {
            all(Harmless, &[]).harmless("name type policy_id entity_id entity_name entity_type")
        }
        "identitycenter_custom_policy_attachment" => modelled(PermissionSetPolicies { is_classic: false }),
        "identitycenter_custom_role_attachment" => modelled(PermissionSetPolicies { is_classic: true }),
        "obs_bucket_policy" | "s3_bucket_policy" => all(Carries, &[]).harmless("bucket policy_format"),
        "vpcep_endpoint" => all(Carries, &[]).harmless(ENDPOINT),
        "smn_topic" => all(
            Carries,
            &[
                ("name", Identifies),
                ("users_publish_allowed", FewerItems),
                ("services_publish_allowed", FewerItems),
            ],
        )
        .harmless("enterprise_project_id introduction project_name push_policy topic_urn"),
        "smn_topic_attributes" | "smn_topic_attribute" | "iotda_device_policy" => all(Either, &[]),
        "identity_temporary_access_key" => all(Grants, &[]),

        // Principals.
        "identity_user" | "identityv5_user" | "vdc_user" => USER.reading(Principal(Kind::User)),
        "identity_group" | "identityv5_group" | "vdc_group" => modelled(Principal(Kind::Group)),
        "identitycenter_user" => USER.reading(Principal(Kind::CenterUser)),
        "identitycenter_group" => modelled(Principal(Kind::CenterGroup)),
        "identitycenter_permission_set" => {
            all(Harmless, &[("session_duration", Ranked(Scale::Longer, "PT1H"))])
                .reading(Principal(Kind::PermissionSet))
        }
        "identity_agency" | "iam_agency" | "vdc_agency" => {
            all(Harmless, &[("duration", Ranked(Scale::Longer, "FOREVER"))]).reading(Agency)
        }
        "identity_trust_agency" | "identity_service_agency" => {
            all(Harmless, &[("duration", Ranked(Scale::Longer, "3600"))]).reading(TrustAgency)
        }
        // A grant for all projects covers a new project too, as its author intended.
        "identity_project" | "vdc_project" => {
            all(Harmless, &[]).harmless("domain_id enabled is_domain name parent_id status vdc_id")
        }
        "identity_password_policy" | "identityv5_password_policy" => all(Either, PASSWORD_POLICY),
        "identity_login_policy" | "identityv5_login_policy" => {
            all(Either, LOGIN_POLICY).harmless("custom_info_for_login show_recent_login_info")
        }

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
        "organizations_organization" => all(Either, &[])
            .harmless("master_account_id master_account_name root_id root_name root_tags root_urn")
            .reading(Organization),
        "organizations_organizational_unit" => modelled(OrganizationNode(Kind::Unit)),
        "organizations_account" => all(Either, &[]).reading(OrganizationNode(Kind::Member)),
        "organizations_account_associate" => modelled(AccountParent),
        "organizations_policy_attach" => modelled(ScpAttachment),
        "organizations_delegated_administrator" | "organizations_trusted_service" => all(Grants, &[]),
        "rgc_control" => all(Restricts, &[("identifier", Identifies), ("target_identifier", Identifies)]),

        // Grants on a resource.
        "obs_bucket" | "s3_bucket" | "obs_bucket_acl" => {
            all(Carries, &[]).harmless(BUCKET).reading(BucketAcl)
        }
        "obs_bucket_object" | "s3_bucket_object" | "obs_bucket_object_acl" => {
            all(Carries, &[]).harmless(OBJECT).reading(ObjectAcl)
        }
        "obs_bucket_bpa" => all(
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
            all(Carries, &[("name", Identifies), ("organization", Identifies), ("is_public", OPENS)])
                .harmless("category internal_path num_images path repository_id size")
        }
        "swr_enterprise_namespace" => {
            all(Carries, &[("name", Identifies)]).harmless("namespace_id repo_count")
        }
        "swr_organization_permissions" | "swr_image_permissions" | "swr_organization_users" => {
            all(Grants, &[("users", FewerItems)])
        }
        "vpcep_service" => all(
            Carries,
            &[
                ("permissions", FewerItems),
                ("organization_permissions", FewerItems),
                ("whitelist", FewerItems),
                ("approval", BLOCKS),
                ("approval_enabled", NarrowingRule::Flag { narrow: true, default: true }),
            ],
        )
        .harmless(ENDPOINT_SERVICE),

        // Credentials.
        "identity_access_key"
        | "identityv5_access_key"
        | "identity_credential"
        | "identitycenter_bearer_token" => {
            all(Grants, &[("secret_file", Irrelevant), ("pgp_key", Irrelevant)])
        }

        _ if is_stack(resource_type) => all(Grants, &[]).harmless("status"),
        _ if OTHER_GRANTS.contains(&name) => all(Grants, &[]),
        _ if SERVICE_ACCOUNTS.contains(&name) => out_of_scope(),
        _ if FAMILIES.iter().any(|family| name.starts_with(family)) => all(Either, &[]),
        _ if !arguments(resource_type).is_empty() => WORKLOAD,
        _ => return None,
    })
}

/// Whether the type deploys a template, which may declare anything.
pub(in crate::hosts) fn is_stack(resource_type: &str) -> bool {
    split(resource_type).is_some_and(|(_, name)| name.starts_with("rfs_") || name == "rts_stack")
}

/// Whether two objects of this type with the same name are the same in every region.
pub(in crate::hosts) fn is_global(resource_type: &str) -> bool {
    let name = split(resource_type).map_or("", |(_, name)| name);
    FAMILIES.iter().chain(&["obs_", "s3_"]).any(|family| name.starts_with(family))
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
