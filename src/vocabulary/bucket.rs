//! The condition keys of bucket policies, and the two formats that they are written in.

use super::KeyFacts;
use super::ValueType::{self, Boolean, Date, IpAddress, Number, String};
use crate::text::Scan;

pub(crate) const S3_ACTION: &str = "s3:";
pub(crate) const S3_RESOURCE: &str = "arn:aws:s3:::";
pub(crate) const S3_PRINCIPAL: &str = "arn:aws:iam::";
pub(crate) const OBS_PRINCIPAL: &str = "domain/";

/// The value that stands for an absent or blank key.
pub(crate) const NULL: &str = "${null}";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Obs,
    S3,
}

pub(crate) struct Key {
    pub(crate) name: &'static str,
    /// `None` if no source says how the S3 format writes it, or whether `g:` goes in front.
    s3_name: Option<&'static str>,
    pub(crate) value_type: Option<ValueType>,
    /// The actions that support the key. The list is empty if all do.
    pub(crate) actions: &'static [&'static str],
}

const fn key(
    name: &'static str,
    s3_name: &'static str,
    value_type: ValueType,
    actions: &'static [&'static str],
) -> Key {
    Key { name, s3_name: Some(s3_name), value_type: Some(value_type), actions }
}

const fn only_named(name: &'static str, value_type: Option<ValueType>) -> Key {
    Key { name, s3_name: None, value_type, actions: &[] }
}

const LISTING: &[&str] = &["ListBucket", "ListBucketVersions"];
const UPLOAD: &[&str] = &["PutObject"];
const WITH_ACL: &[&str] = &["PutObject", "PutObjectAcl", "PutObjectVersionAcl", "PutBucketAcl"];
const ON_A_VERSION: &[&str] =
    &["GetObjectVersion", "DeleteObjectVersion", "GetObjectVersionAcl", "PutObjectVersionAcl"];

/// Huawei's current page is known to have more keys than these.
pub(crate) const KEYS: &[Key] = &[
    key("CurrentTime", "aws:CurrentTime", Date, &[]),
    key("EpochTime", "aws:EpochTime", Number, &[]),
    key("SecureTransport", "aws:SecureTransport", Boolean, &[]),
    key("SourceIp", "aws:SourceIp", IpAddress, &[]),
    key("UserAgent", "aws:UserAgent", String, &[]),
    key("Referer", "aws:Referer", String, &[]),
    key("prefix", "s3:prefix", String, LISTING),
    key("delimiter", "s3:delimiter", String, LISTING),
    key("max-keys", "s3:max-keys", Number, LISTING),
    key("acl", "s3:x-amz-acl", String, WITH_ACL),
    key("copy-source", "s3:x-amz-copy-source", String, UPLOAD),
    key("metadata-directive", "s3:x-amz-metadata-directive", String, UPLOAD),
    key("server-side-encryption", "s3:x-amz-server-side-encryption", String, UPLOAD),
    key("versionId", "s3:VersionId", String, ON_A_VERSION),
    only_named("SourceVpc", Some(String)),
    only_named("SourceVpce", Some(String)),
    only_named("DomainId", Some(String)),
    only_named("PrincipalID", Some(String)),
    only_named("PrincipalAccount", Some(String)),
    only_named("PrincipalUrn", Some(String)),
    only_named("PrincipalOrgID", Some(String)),
    only_named("PrincipalOrgPath", Some(String)),
    only_named("PrincipalOrgManagementAccountID", Some(String)),
    only_named("TlsVersion", None),
    only_named("CustomDomain", None),
];

impl Key {
    pub(crate) fn facts(&self) -> KeyFacts {
        KeyFacts { value_type: self.value_type, type_is_inferred: false, multi_valued: false, tagged: false }
    }

    pub(crate) fn name_in(&self, format: Format) -> &'static str {
        self.s3_name.filter(|_| format == Format::S3).unwrap_or(self.name)
    }

    /// Whether `written`, for which [`find_key`] returned this key, is the correct spelling in `format`.
    pub(crate) fn is_spelt(&self, written: &str, format: Format) -> bool {
        // Huawei's examples put `x-obs-` in front of a header's name, and its table does not.
        let bare = strip(written, "x-obs-").filter(|_| format == Format::Obs).unwrap_or(written);
        self.s3_name.is_none() || bare.eq_ignore_ascii_case(self.name_in(format))
    }
}

fn strip<'t>(text: &'t str, prefix: &str) -> Option<&'t str> {
    text.get(prefix.len()..).filter(|_| text[..prefix.len()].eq_ignore_ascii_case(prefix))
}

/// `key` without the prefix of either format or of an IAM policy.
pub(crate) fn bare_key(key: &str) -> &str {
    let name = ["aws:", "s3:", "obs:", "g:"].iter().find_map(|prefix| strip(key, prefix)).unwrap_or(key);
    ["x-obs-", "x-amz-"].iter().find_map(|prefix| strip(name, prefix)).unwrap_or(name)
}

pub(crate) fn find_key(written: &str) -> Option<&'static Key> {
    let name = bare_key(written);
    KEYS.iter().find(|key| key.name.eq_ignore_ascii_case(name))
}

/// `action` without the prefix of the S3 format or of an IAM policy.
pub(crate) fn bare_action(action: &str) -> &str {
    if !matches!(action.as_bytes(), [_, _, b':', ..] | [_, _, _, b':', ..]) {
        return action;
    }
    [S3_ACTION, "obs:bucket:", "obs:object:", "obs:*:", "obs:"]
        .iter()
        .find_map(|prefix| strip(action, prefix))
        .unwrap_or(action)
}

pub(crate) fn bare_resource(resource: &str) -> &str {
    resource.strip_prefix(S3_RESOURCE).unwrap_or(resource)
}

/// Splits a principal of either format into its account and its member: none, `root` or `user/NAME`.
pub(crate) fn split_principal(principal: &str) -> Option<(&str, Option<&str>)> {
    let rest = principal.strip_prefix(OBS_PRINCIPAL).or_else(|| principal.strip_prefix(S3_PRINCIPAL))?;
    let colon = Scan::of(rest).find(0, |bytes| bytes.is(b':'));
    Some(colon.map_or((rest, None), |colon| (&rest[..colon], Some(&rest[colon + 1..]))))
}
