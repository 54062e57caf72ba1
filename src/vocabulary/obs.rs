//! The actions of OBS. Huawei's current list is known to be longer.

use std::sync::LazyLock;

use super::nearest;

/// What an action acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ActionTarget {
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

impl ActionTarget {
    /// The middle part of its actions in an IAM policy, and the type in its URNs.
    pub(crate) fn type_name(self) -> &'static str {
        if self == Self::Object { "object" } else { "bucket" }
    }
}

struct ObsAction {
    name: &'static str,
    target: ActionTarget,
    letters: u32,
}

/// The actions, grouped by the length of their names, because every action of a policy is looked up.
static BY_LENGTH: LazyLock<Vec<Vec<ObsAction>>> = LazyLock::new(|| {
    let of_length = |length| {
        actions().filter(move |(name, _)| name.len() == length).map(|(name, target)| ObsAction {
            name,
            target,
            letters: letters(name),
        })
    };
    (0..40).map(|length| of_length(length).collect()).collect()
});

/// A bit for each letter that is in `name`. One typo adds at most one, and takes at most one away.
fn letters(name: &str) -> u32 {
    name.bytes().fold(0, |letters, byte| letters | 1 << (byte % 32))
}

pub(crate) fn actions() -> impl Iterator<Item = (&'static str, ActionTarget)> + Clone {
    let lists = [
        (ON_AN_OBJECT, ActionTarget::Object),
        (ON_A_BUCKET, ActionTarget::Bucket),
        (ON_THE_SERVICE, ActionTarget::Service),
    ];
    lists.into_iter().flat_map(|(names, target)| names.iter().map(move |&name| (name, target)))
}

/// Looks an action up without regard to case.
pub(crate) fn action(name: &str) -> Option<(&'static str, ActionTarget)> {
    let entries = BY_LENGTH.get(name.len())?;
    let found = entries
        .iter()
        .find(|entry| entry.name == name)
        .or_else(|| entries.iter().find(|entry| entry.name.eq_ignore_ascii_case(name)));
    found.map(|entry| (entry.name, entry.target))
}

/// The action that `name` is a typo of. A name with a different verb is more likely an action that is not listed.
pub(crate) fn near_miss(name: &str) -> Option<(&'static str, ActionTarget)> {
    const MOST_SLIPS: usize = 2;
    let its_letters = letters(name);
    let similar = BY_LENGTH
        .iter()
        .take(name.len() + MOST_SLIPS + 1)
        .skip(name.len().saturating_sub(MOST_SLIPS))
        .flatten();
    let distances = similar
        .filter(|entry| {
            [entry.letters & !its_letters, its_letters & !entry.letters]
                .iter()
                .all(|only| only.count_ones() as usize <= MOST_SLIPS)
        })
        .filter_map(|entry| {
            let name = name.to_ascii_lowercase();
            let known = entry.name.to_ascii_lowercase();
            let verb =
                ["get", "put", "set", "list", "delete"].into_iter().find(|verb| name.starts_with(verb));
            known.starts_with(verb.unwrap_or("")).then(|| (strsim::osa_distance(&name, &known), entry))
        });
    let (_, nearest) =
        distances.filter(|&(distance, _)| distance <= MOST_SLIPS).min_by_key(|&(distance, _)| distance)?;
    Some((nearest.name, nearest.target))
}

/// The known action that `name` is, or is most like.
pub(crate) fn nearest_action(name: &str) -> Option<&'static str> {
    let near = action(name).or_else(|| near_miss(name)).map(|(known, _)| known);
    near.or_else(|| nearest(name, actions().map(|(known, _)| (known, known))))
}
