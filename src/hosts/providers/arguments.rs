//! The arguments that hold a policy, and what the provider does to each. Types are named without their provider.

use crate::model::Implied;
use crate::vocabulary::Kind;
use crate::vocabulary::bucket::Format;

const HUAWEI: &str = "huaweicloud";
pub(super) const OTC: &str = "opentelekomcloud";
/// Huawei's own provider, and those of partner clouds, which reuse its resources.
pub(in crate::hosts) const PROVIDERS: [&str; 7] =
    [HUAWEI, "sbercloud", "g42cloud", "hcs", "hcso", "flexibleengine", OTC];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    Is(Implied),
    /// The kind depends on the resource's `type`.
    ByType,
    /// A bucket policy in the format that `policy_format` names, or else in this one.
    Bucket(Format),
    OtherLanguage,
}

/// What happens between the argument and the service.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sending {
    AsItIs,
    /// The provider reads the policy into a Go struct and serializes it again.
    Rewritten,
    /// The provider builds the policy from blocks.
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
    /// The arguments that say what the policy is attached to.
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

    /// Whether the argument `name` is needed to read this one.
    pub(in crate::hosts) fn needs(&self, name: &str) -> bool {
        let setting = match self.holds {
            Holds::ByType => "type",
            Holds::Bucket(_) => "policy_format",
            Holds::Is(_) | Holds::OtherLanguage => "",
        };
        name == self.name() || name == setting || self.target.contains(&name)
    }

    /// Whether the provider computes the argument if it is left out, so that removing it leaves the policy in place.
    pub(in crate::hosts) fn is_computed(&self) -> bool {
        matches!((self.resource, self.path), ("vpcep_endpoint", "policy_document") | ("obs_bucket", "policy"))
    }

    pub(super) fn is_dry_run(&self) -> bool {
        self.resource == "organizations_dry_run_policy"
    }

    pub(in crate::hosts) fn name(&self) -> &'static str {
        self.path.split('[').next().unwrap_or(self.path)
    }
}

const SESSION: Holds = Holds::Is(Implied { is_ceiling: true, ..Implied::kind(Kind::Classic) });
const EITHER_FORMAT: Holds = Holds::Is(Implied::bucket(None));
const REWRITING: &[&str] = &[HUAWEI, "sbercloud", "g42cloud", "hcso", "flexibleengine"];

/// If two rows have the same argument, the first row that lists the provider applies.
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

/// The type's name without its provider and version.
pub(in crate::hosts) fn short_type(resource_type: &str) -> &str {
    split(resource_type).map_or(resource_type, |(_, name)| name)
}

/// Whether the argument holds a policy in a language that is read.
pub(in crate::hosts) fn holds_a_policy(resource_type: &str, name: &str) -> bool {
    arguments(resource_type)
        .iter()
        .any(|argument| argument.name() == name && argument.holds != Holds::OtherLanguage)
}

/// The provider and the short name of a type, or `None` if the type is another cloud's.
pub(in crate::hosts) fn split(resource_type: &str) -> Option<(&str, &str)> {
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
        .filter(|row| row.resource == name && row.providers.contains(&provider))
        .copied()
        .collect();
    rows.dedup_by_key(|row| row.path);
    rows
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

/// If the type does not give the kind, the shape does: a tag policy has no statements.
pub(in crate::hosts) fn organizations_kind(policy_type: Option<&str>, policy: &str) -> Option<Kind> {
    let by_shape = if policy.contains("Principal\"") { Kind::Resource } else { Kind::Scp };
    let may_have_statements =
        ["Statement", "\"Effect\""].iter().any(|word| policy.contains(word)) || !policy.contains('{');
    policy_type
        .and_then(kind_of_type)
        .or((policy_type != Some("tag_policy") && may_have_statements).then_some(by_shape))
}
