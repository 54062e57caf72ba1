//! The actions of OBS. Huawei's current list is known to be longer.

/// What an action acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    /// Only an IAM policy can grant these.
    Service,
    Bucket,
    Object,
}

const ON_THE_SERVICE: &[&str] = &["CreateBucket", "ListAllMyBuckets"];

#[rustfmt::skip]
const ON_A_BUCKET: &[&str] = &[
    "ListBucket", "ListBucketVersions", "ListBucketMultipartUploads", "HeadBucket", "DeleteBucket",
    "GetBucketLocation", "GetBucketStorage", "GetBucketPublicStatus", "GetBucketPolicyPublicStatus",
    "GetBucketAcl", "PutBucketAcl", "GetBucketCORS", "PutBucketCORS", "GetBucketLogging",
    "PutBucketLogging", "GetBucketNotification", "PutBucketNotification",
    "GetBucketObjectLockConfiguration", "PutBucketObjectLockConfiguration", "GetBucketQuota",
    "PutBucketQuota", "GetBucketRequestPayment", "PutBucketRequestPayment", "GetBucketStoragePolicy",
    "PutBucketStoragePolicy", "GetBucketVersioning", "PutBucketVersioning", "GetEncryptionConfiguration",
    "PutEncryptionConfiguration", "GetLifecycleConfiguration", "PutLifecycleConfiguration",
    "GetBucketPolicy", "PutBucketPolicy", "DeleteBucketPolicy", "GetBucketTagging", "PutBucketTagging",
    "DeleteBucketTagging", "GetBucketWebsite", "PutBucketWebsite", "DeleteBucketWebsite",
    "GetBucketCustomDomainConfiguration", "PutBucketCustomDomainConfiguration",
    "DeleteBucketCustomDomainConfiguration", "GetBucketInventoryConfiguration",
    "PutBucketInventoryConfiguration", "DeleteBucketInventoryConfiguration", "GetBucketPublicAccessBlock",
    "PutBucketPublicAccessBlock", "DeleteBucketPublicAccessBlock", "GetDirectColdAccessConfiguration",
    "PutDirectColdAccessConfiguration", "DeleteDirectColdAccessConfiguration",
    "GetReplicationConfiguration", "PutReplicationConfiguration", "DeleteReplicationConfiguration",
];

#[rustfmt::skip]
const ON_AN_OBJECT: &[&str] = &[
    "GetObject", "GetObjectVersion", "PutObject", "DeleteObject", "DeleteObjectVersion", "RestoreObject",
    "AbortMultipartUpload", "ListMultipartUploadParts", "ModifyObjectMetaData", "GetObjectAcl",
    "PutObjectAcl", "GetObjectVersionAcl", "PutObjectVersionAcl", "GetObjectRetention",
    "PutObjectRetention", "GetObjectTagging", "PutObjectTagging", "DeleteObjectTagging",
];

impl Target {
    /// The middle part of its actions in an IAM policy, and the type in its URNs.
    pub(crate) fn type_name(self) -> &'static str {
        if self == Self::Object { "object" } else { "bucket" }
    }
}

pub(crate) fn actions() -> impl Iterator<Item = (&'static str, Target)> + Clone {
    let lists =
        [(ON_AN_OBJECT, Target::Object), (ON_A_BUCKET, Target::Bucket), (ON_THE_SERVICE, Target::Service)];
    lists.into_iter().flat_map(|(names, target)| names.iter().map(move |&name| (name, target)))
}

/// Letter case is free.
pub(crate) fn action(name: &str) -> Option<(&'static str, Target)> {
    actions().find(|(known, _)| known.eq_ignore_ascii_case(name))
}

/// The action that `name` is a slip for. With another verb it is more likely an action that is not listed.
pub(crate) fn near_miss(name: &str) -> Option<(&'static str, Target)> {
    let name = Some(name).filter(|name| (6..64).contains(&name.len()))?.to_ascii_lowercase();
    let verb =
        ["get", "put", "set", "list", "delete"].into_iter().find(|verb| name.starts_with(verb)).unwrap_or("");
    let distances =
        actions().filter(|(known, _)| known.len().abs_diff(name.len()) <= 2).filter_map(|action| {
            let known = action.0.to_ascii_lowercase();
            known.starts_with(verb).then(|| (strsim::osa_distance(&name, &known), action))
        });
    distances
        .filter(|&(distance, _)| distance <= 2)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, action)| action)
}
