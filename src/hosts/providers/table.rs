//! What each type of resource holds, and what its provider does to that. Types are named without their provider.

use crate::hosts::policy::Implied;
use crate::vocabulary::Kind;
use crate::vocabulary::bucket::Format;

const HUAWEI: &str = "huaweicloud";
const OTC: &str = "opentelekomcloud";
/// Huawei's own provider, and those of partner clouds, which reuse its resources.
pub(in crate::hosts) const PROVIDERS: [&str; 6] =
    [HUAWEI, "sbercloud", "g42cloud", "hcs", "flexibleengine", OTC];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    Is(Implied),
    /// The resource's `type` says.
    ByType,
    /// A bucket policy in the format that `policy_format` names, or else in this one.
    Bucket(Format),
    OtherLanguage,
}

/// What happens between the argument and the service.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sending {
    AsItIs,
    /// It is read into a Go struct, and written out again.
    Rewritten,
    /// It is built from blocks.
    FromBlocks,
}

#[derive(Clone, Copy)]
pub(in crate::hosts) struct Argument {
    providers: &'static [&'static str],
    resource: &'static str,
    /// A step that ends in `[]` goes through a list.
    pub(in crate::hosts) path: &'static str,
    pub(super) holds: Holds,
    pub(super) sending: Sending,
    /// The arguments that say what the policy stands on.
    pub(super) target: &'static [&'static str],
}

const fn argument(resource: &'static str, path: &'static str, holds: Holds) -> Argument {
    Argument { providers: &PROVIDERS, resource, path, holds, sending: Sending::AsItIs, target: &[] }
}

const fn is(kind: Kind) -> Holds {
    Holds::Is(Implied::kind(kind))
}

impl Argument {
    const fn of(self, providers: &'static [&'static str], sending: Sending) -> Self {
        Self { providers, sending, ..self }
    }

    const fn on(self, target: &'static [&'static str]) -> Self {
        Self { target, ..self }
    }

    pub(in crate::hosts) fn name(&self) -> &'static str {
        self.path.split('[').next().unwrap_or(self.path)
    }
}

const SESSION: Holds = Holds::Is(Implied { is_ceiling: true, ..Implied::kind(Kind::Classic) });
const EITHER_FORMAT: Holds = Holds::Is(Implied::bucket(None));
const REWRITING: &[&str] = &[HUAWEI, "sbercloud", "g42cloud", "flexibleengine"];

/// Of two rows for one argument, the first that has the provider counts.
const ARGUMENTS: &[Argument] = &[
    argument("identityv5_policy", "policy_document", is(Kind::Identity)),
    argument("identity_policy", "policy_document", is(Kind::Identity)),
    argument("identitycenter_custom_policy_attachment", "custom_policy", is(Kind::Identity))
        .on(&["permission_set_id"]),
    argument("identityv5_policy_versions", "versions[].document", is(Kind::Identity)),
    argument("identity_trust_agency", "trust_policy", is(Kind::Trust)).on(&["name"]),
    argument("identity_service_agency", "trust_policy", is(Kind::Trust)),
    argument("identityv5_service_linked_agency", "trust_policy", is(Kind::Trust)),
    argument("identityv5_agencies", "agencies[].trust_policy", is(Kind::Trust)),
    argument("organizations_policy", "content", Holds::ByType),
    argument("organizations_dry_run_policy", "content", Holds::ByType),
    argument("vpcep_endpoint", "policy_document", is(Kind::Resource)).on(&["service_id", "vpc_id"]),
    argument("vpcep_endpoint", "policy_statement", Holds::OtherLanguage),
    argument("identity_role", "policy", is(Kind::Classic)).of(REWRITING, Sending::Rewritten),
    argument("identity_role", "policy", is(Kind::Classic)),
    argument("identity_role", "statement", is(Kind::Classic)).of(&PROVIDERS, Sending::FromBlocks),
    argument("vdc_role", "policy", is(Kind::Classic)),
    argument("identitycenter_custom_role_attachment", "custom_role", is(Kind::Classic))
        .on(&["permission_set_id"]),
    argument("identity_temporary_access_key", "policy", SESSION),
    argument("obs_bucket_policy", "policy", EITHER_FORMAT).of(&[OTC], Sending::AsItIs).on(&["bucket"]),
    argument("obs_bucket_policy", "policy", Holds::Bucket(Format::Obs)).on(&["bucket"]),
    argument("obs_bucket", "policy", Holds::Bucket(Format::Obs)).on(&["bucket"]),
    argument("s3_bucket", "policy", Holds::Bucket(Format::S3)).on(&["bucket"]),
    argument("s3_bucket_policy", "policy", Holds::Bucket(Format::S3)).on(&["bucket"]),
    argument("identity_custom_role", "policy", is(Kind::Classic)),
    argument("smn_topic_attributes", "value", Holds::OtherLanguage),
];

/// What it does to access when a resource that holds no policy comes or goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bearing {
    /// To remove it, or an item of it, only takes away.
    Gives,
    /// To add it only takes away.
    Limits,
    Either,
    /// A call of a module that is not read.
    Call,
}

/// A `*` at either end of a type stands for any text. With no arguments named, all of them count.
const GRANTS: &[(&str, &[&str], Bearing)] = &[
    ("*role_assignment", &[], Bearing::Gives),
    ("*_group_membership", &[], Bearing::Gives),
    ("identityv5_policy_default_version", &[], Bearing::Either),
    ("identityv5_policy_user_attach", &[], Bearing::Gives),
    ("identityv5_policy_group_attach", &[], Bearing::Gives),
    ("*_policy_agency_attach", &[], Bearing::Gives),
    ("identity_agency", &[], Bearing::Gives),
    ("vdc_agency", &[], Bearing::Gives),
    ("identity_trust_agency", &["policy_names"], Bearing::Gives),
    ("identity_service_agency", &["policy_names", "delegated_service_name"], Bearing::Gives),
    ("identitycenter_account_assignment", &[], Bearing::Gives),
    ("identitycenter_system_*", &[], Bearing::Gives),
    ("organizations_policy_attach", &[], Bearing::Limits),
    ("organizations_delegated_administrator", &[], Bearing::Gives),
    ("obs_bucket", &["acl"], Bearing::Gives),
    ("s3_bucket", &["acl"], Bearing::Gives),
    ("obs_bucket_object", &["acl"], Bearing::Gives),
    ("obs_bucket_acl", &[], Bearing::Gives),
    ("obs_bucket_object_acl", &[], Bearing::Gives),
    ("obs_bucket_bpa", &[], Bearing::Limits),
    ("kms_grant", &[], Bearing::Gives),
    ("ram_resource_share*", &[], Bearing::Gives),
    ("swr_organization_permissions", &[], Bearing::Gives),
    ("swr_image_permissions", &[], Bearing::Gives),
    ("vpcep_endpoint", &["policy_statement"], Bearing::Either),
    ("smn_topic_attributes", &[], Bearing::Either),
    ("smn_topic_attribute", &[], Bearing::Either),
    ("smn_topic", &["access_policy", "users_publish_allowed", "services_publish_allowed"], Bearing::Either),
];

/// Its provider, and its name without that and without a version.
fn split(resource_type: &str) -> Option<(&str, &str)> {
    let (provider, name) =
        resource_type.split_once('_').filter(|(provider, _)| PROVIDERS.contains(provider))?;
    Some((
        provider,
        ["_v1", "_v2", "_v3"].iter().find_map(|version| name.strip_suffix(version)).unwrap_or(name),
    ))
}

pub(in crate::hosts) fn arguments(resource_type: &str) -> Vec<Argument> {
    let Some((provider, name)) = split(resource_type) else { return Vec::new() };
    let mut rows: Vec<_> = ARGUMENTS
        .iter()
        .filter(|it| it.resource == name && it.providers.contains(&provider))
        .copied()
        .collect();
    rows.dedup_by_key(|it| it.path);
    rows
}

pub(in crate::hosts) fn grant(resource_type: &str) -> Option<(&'static [&'static str], Bearing)> {
    let (_, name) = split(resource_type)?;
    let fits = |pattern: &str| match (pattern.strip_prefix('*'), pattern.strip_suffix('*')) {
        (Some(end), _) => name.ends_with(end),
        (_, Some(start)) => name.starts_with(start),
        _ => name == pattern,
    };
    GRANTS.iter().find(|(pattern, ..)| fits(pattern)).map(|&(_, arguments, bearing)| (arguments, bearing))
}

pub(in crate::hosts) fn bucket_format(name: &str) -> Option<Format> {
    match name {
        "obs" => Some(Format::Obs),
        "s3" => Some(Format::S3),
        _ => None,
    }
}

/// The kind of an Organizations or Access Analyzer policy of this type.
pub(in crate::hosts) fn kind_of_type(policy_type: &str) -> Option<Kind> {
    match policy_type {
        "identity_policy" => Some(Kind::Identity),
        "bucket_policy" => Some(Kind::Bucket),
        "service_control_policy" => Some(Kind::Scp),
        "resource_policy" | "resource_control_policy" | "network_control_policy" => Some(Kind::Resource),
        _ => None,
    }
}

/// Where the type does not tell, the shape does. A tag policy has no statements.
pub(in crate::hosts) fn organizations_kind(policy_type: Option<&str>, policy: &str) -> Option<Kind> {
    let by_shape = if policy.contains("Principal\"") { Kind::Resource } else { Kind::Scp };
    let may_have_statements =
        ["Statement", "\"Effect\""].iter().any(|word| policy.contains(word)) || !policy.contains('{');
    policy_type
        .and_then(kind_of_type)
        .or((policy_type != Some("tag_policy") && may_have_statements).then_some(by_shape))
}
