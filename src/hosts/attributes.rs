//! The Terraform attributes that hold a policy.

use super::policy::Implied;
use crate::vocabulary::bucket::Format;
use crate::vocabulary::{Element, Kind};

/// Huawei's own provider, and those of partner clouds, which reuse its resources.
const PROVIDERS: [&str; 6] =
    ["huaweicloud", "sbercloud", "g42cloud", "hcs", "flexibleengine", "opentelekomcloud"];

#[derive(Clone, Copy)]
pub(super) enum Holds {
    Is(Kind),
    /// The resource's `type` says.
    ByType,
    /// A bucket policy in the format that `policy_format` names, or else in this one.
    Bucket(Format),
    OtherLanguage,
}

/// Resource types without their provider.
const ATTRIBUTES: &[(&str, &str, Holds)] = &[
    ("identityv5_policy", "policy_document", Holds::Is(Kind::Identity)),
    ("identity_policy", "policy_document", Holds::Is(Kind::Identity)),
    ("identitycenter_custom_policy_attachment", "custom_policy", Holds::Is(Kind::Identity)),
    ("identityv5_policy_versions", "versions[].document", Holds::Is(Kind::Identity)),
    ("identity_trust_agency", "trust_policy", Holds::Is(Kind::Trust)),
    ("identity_service_agency", "trust_policy", Holds::Is(Kind::Trust)),
    ("identityv5_service_linked_agency", "trust_policy", Holds::Is(Kind::Trust)),
    ("identityv5_agencies", "agencies[].trust_policy", Holds::Is(Kind::Trust)),
    ("organizations_policy", "content", Holds::ByType),
    ("organizations_dry_run_policy", "content", Holds::ByType),
    ("vpcep_endpoint", "policy_document", Holds::Is(Kind::Resource)),
    ("vpcep_endpoint", "policy_statement", Holds::OtherLanguage),
    ("identity_role", "policy", Holds::Is(Kind::Classic)),
    ("identitycenter_custom_role_attachment", "custom_role", Holds::Is(Kind::Classic)),
    ("identity_temporary_access_key", "policy", Holds::Is(Kind::Classic)),
    ("obs_bucket", "policy", Holds::Bucket(Format::Obs)),
    ("obs_bucket_policy", "policy", Holds::Bucket(Format::Obs)),
    ("s3_bucket", "policy", Holds::Bucket(Format::S3)),
    ("s3_bucket_policy", "policy", Holds::Bucket(Format::S3)),
    ("identity_custom_role", "policy", Holds::Is(Kind::Classic)),
    ("smn_topic_attributes", "value", Holds::OtherLanguage),
];

/// The path and content of each policy attribute of `resource_type`.
pub(super) fn of(resource_type: &str) -> impl Iterator<Item = (&'static str, Holds)> {
    let name = resource_type
        .split_once('_')
        .filter(|(provider, _)| PROVIDERS.contains(provider))
        .map(|(_, name)| name.trim_end_matches("_v3"));
    ATTRIBUTES
        .iter()
        .filter(move |(its_type, ..)| Some(*its_type) == name)
        .map(|&(_, path, holds)| (path, holds))
}

/// Open Telekom Cloud's roles have blocks of this name in place of a policy, each with these in small letters.
pub(super) const BLOCKS: &str = "statement";
pub(super) const BLOCK_ELEMENTS: [Element; 4] =
    [Element::Effect, Element::Action, Element::Resource, Element::Condition];

pub(super) fn has_blocks(resource_type: &str) -> bool {
    of(resource_type).next().is_some() && resource_type.contains("_identity_role")
}

/// An attribute beside a policy, which says how to read it.
pub(super) enum Setting {
    Absent,
    Unknown,
    Is(String),
}

impl Setting {
    fn known(&self) -> Option<&str> {
        if let Self::Is(value) = self { Some(value) } else { None }
    }
}

pub(super) fn bucket_format(name: &str) -> Option<Format> {
    match name {
        "obs" => Some(Format::Obs),
        "s3" => Some(Format::S3),
        _ => None,
    }
}

impl Holds {
    /// `None` for a language that is not read. `setting` gives another attribute of the resource.
    pub(super) fn implied(self, setting: impl Fn(&str) -> Setting, policy: &str) -> Option<Implied> {
        match self {
            Self::Is(kind) => Some(Implied::Kind(kind)),
            Self::ByType => organizations_kind(setting("type").known(), policy).map(Implied::Kind),
            Self::Bucket(default) => Some(Implied::Bucket(match setting("policy_format") {
                Setting::Absent => Some(default),
                named => named.known().and_then(bucket_format),
            })),
            Self::OtherLanguage => None,
        }
    }
}

/// The kind of an Organizations or Access Analyzer policy of this type.
pub(super) fn kind_of_type(policy_type: &str) -> Option<Kind> {
    match policy_type {
        "identity_policy" => Some(Kind::Identity),
        "bucket_policy" => Some(Kind::Bucket),
        "service_control_policy" => Some(Kind::Scp),
        "resource_policy" | "resource_control_policy" | "network_control_policy" => Some(Kind::Resource),
        _ => None,
    }
}

/// Where the type does not tell, the shape does. A tag policy has no statements.
pub(super) fn organizations_kind(policy_type: Option<&str>, policy: &str) -> Option<Kind> {
    let by_shape = if policy.contains("Principal\"") { Kind::Resource } else { Kind::Scp };
    let has_statements = policy_type != Some("tag_policy")
        && ["Statement", "\"Effect\""].iter().any(|word| policy.contains(word));
    policy_type.and_then(kind_of_type).or(has_statements.then_some(by_shape))
}
