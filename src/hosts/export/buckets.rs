//! The policies, ACLs and public access blocks of an export's buckets.

use super::folder::string;
use super::layout::Part;
use super::objects::{Objects, field, list, record};
use crate::json::Json;
use crate::terraform::{Data, Value};

const BLOCK_FLAGS: [(&str, &str); 4] = [
    ("BlockPublicAcls", "block_public_acls"),
    ("IgnorePublicAcls", "ignore_public_acls"),
    ("BlockPublicPolicy", "block_public_policy"),
    ("RestrictPublicBuckets", "restrict_public_buckets"),
];

/// One grant of an ACL, as a block of the provider's resource.
fn permission_block(grant: Json<'_>) -> Value {
    let place = grant.token.span;
    let permission = string(grant, "Permission");
    let words = if permission == "FULL_CONTROL" {
        vec!["READ", "WRITE", "READ_ACP", "WRITE_ACP"]
    } else {
        vec![&*permission]
    };
    let words = list(words.into_iter().map(|word| Value::made(word, place)).collect(), place);
    let is_delivered = Data::Bool(string(grant, "Delivered") == "true").at(place);
    record(
        [("account_id", field(grant, "ID")), ("access_to_bucket", words), ("delivered", is_delivered)],
        place,
    )
}

impl Objects<'_> {
    pub(super) fn add_buckets(&mut self) {
        for bucket in self.responses.rows(Part::Buckets, "") {
            let name = string(bucket, "Name");
            let own = ("bucket", field(bucket, "Name"));
            let block = self.responses.rows(Part::BucketBlock, &name).pop();
            let is_set = |flag: &str| block.is_some_and(|block| string(block, flag) == "true");
            if let Some(block) = block {
                let flags = BLOCK_FLAGS
                    .map(|(flag, argument)| (argument, Data::Bool(is_set(flag)).at(block.token.span)));
                self.declare(
                    "obs_bucket_bpa",
                    ("public-access-block", &name),
                    block.token.span,
                    flags.into_iter().chain([own.clone()]),
                );
            }

            let text = self.responses.rows(Part::BucketPolicy, &name).pop();
            let others = std::slice::from_ref(&own);
            if let Some(policy) = text
                .and_then(|text| self.add_policy("obs_bucket_policy", ("bucket-policy", &name), text, others))
            {
                policy.display_name = Some(name.clone());
                policy.blocks_the_public = is_set("RestrictPublicBuckets");
            }

            let grants = self.responses.rows(Part::BucketAcl, &name);
            let Some(place) = grants.first().map(|first| first.token.span) else { continue };
            let argument_of = |grant: Json<'_>| match &*string(grant, "Canned") {
                "" => (string(grant, "ID") != self.account_id).then_some("account_permission"),
                "LogDelivery" => Some("log_delivery_user_permission"),
                _ => (!is_set("IgnorePublicAcls")).then_some("public_permission"),
            };
            let arguments =
                ["public_permission", "account_permission", "log_delivery_user_permission"].map(|argument| {
                    let blocks = grants.iter().copied().filter(|&grant| argument_of(grant) == Some(argument));
                    (argument, list(blocks.map(permission_block).collect(), place))
                });
            self.declare("obs_bucket_acl", ("bucket-acl", &name), place, arguments.into_iter().chain([own]));
        }
    }
}
