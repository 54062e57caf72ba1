//! The Terraform attributes that hold a policy.

use super::policy::Implied;
use crate::vocabulary::Kind;

/// Huawei's own provider, and those of partner clouds, which reuse its resources.
const PROVIDERS: [&str; 6] =
    ["huaweicloud", "sbercloud", "g42cloud", "hcs", "flexibleengine", "opentelekomcloud"];

#[derive(Clone, Copy)]
pub(super) enum Holds {
    Is(Kind),
    /// The resource's `type` says.
    ByType,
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
    ("identity_role", "policy", Holds::OtherLanguage),
    ("identitycenter_custom_role_attachment", "custom_role", Holds::OtherLanguage),
    ("identity_temporary_access_key", "policy", Holds::OtherLanguage),
    ("obs_bucket", "policy", Holds::OtherLanguage),
    ("obs_bucket_policy", "policy", Holds::OtherLanguage),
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

impl Holds {
    /// `None` for a language that is not read. `policy_type` is the resource's `type`, if that is known.
    pub(super) fn implied(self, policy_type: Option<&str>, policy: &str) -> Option<Implied> {
        match self {
            Self::Is(kind) => Some(Implied::Kind(kind)),
            Self::ByType => organizations_kind(policy_type, policy).map(Implied::Kind),
            Self::OtherLanguage => None,
        }
    }
}

/// The kind of an Organizations or Access Analyzer policy of this type.
pub(super) fn kind_of_type(policy_type: &str) -> Option<Kind> {
    match policy_type {
        "identity_policy" => Some(Kind::Identity),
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
