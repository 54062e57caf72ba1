//! Writes the ACL of a bucket or object as the bucket policy that is equal to it.

use super::declared::{Arguments, Declared, items, members, name_of, set};
use crate::diagnostic::{Account, Cause, Finding};
use crate::hosts::providers::Modelled;
use crate::model::{Implied, Policy, Provenance};
use crate::symbolic::{Hole, Identity, Note, Text};
use crate::terraform::{Data, Value};
use crate::text::{Notation, Origin, Span, quoted};
use crate::vocabulary::bucket::Format;
use crate::vocabulary::nearest;

const CANNED_ACLS: &[&str] = &[
    "private",
    "public-read",
    "public-read-write",
    "public-read-delivered",
    "public-read-write-delivered",
    "log-delivery-write",
    "bucket-owner-full-control",
    "bucket-owner-read",
    "authenticated-read",
];
const PERMISSIONS: &[&str] = &["READ", "WRITE", "READ_ACP", "WRITE_ACP"];
const GRANT_BLOCKS: [&str; 3] = ["public_permission", "log_delivery_user_permission", "account_permission"];

#[derive(Clone, Copy)]
enum Permission {
    List,
    Write,
    ReadObjects,
    ReadAcl,
    WriteAcl,
}

#[derive(Clone)]
enum Grantee {
    Everyone,
    LogDelivery,
    Account(Value),
}

/// `None` if the ACL grants nothing to anyone but the owner.
pub(super) fn policy(resource: &Declared, how: Modelled) -> Option<Policy> {
    let is_object = how == Modelled::ObjectAcl;
    let argument = ["acl", "public_permission", "account_permission"]
        .into_iter()
        .find(|name| resource.places.contains_key(*name));
    let span = resource.location_of(argument.unwrap_or_default()).0;
    let mut variants = Vec::new();
    for (conditions, arguments) in resource.cases() {
        let text = match grants(arguments, is_object) {
            Some(grants) if grants.is_empty() => continue,
            Some(grants) => {
                AclPolicyWriter { text: Text::default(), arguments, is_object, span }.policy(&grants)
            }
            None => unknown(arguments, how, span),
        };
        let mut variant = Policy::of_text(span, text).variants.remove(0);
        variant.findings.extend(unknown_words(arguments));
        variant.assumed = conditions.into();
        variant.implied = Implied::bucket(Some(Format::Obs));
        variants.push(variant);
    }
    let mut policy = Policy::of_text(span, Text::clone(&variants.first()?.text));
    let target =
        Identity::of(["bucket", "key"].map(|name| resource.arguments.get(name).map(Value::identity)));
    let shown = ["bucket", "key"].iter().filter_map(|name| Some(name_of(resource.first_of(&[name])?).shown));
    policy.name = resource.declaration.to_string();
    policy.origin = Some(format!("{}.{}", policy.name, argument.unwrap_or("acl")).into());
    policy.display_name = Some(shown.collect::<Vec<_>>().join("/"));
    policy.declaration = Some(resource.declaration.clone());
    policy.argument = "acl";
    policy.acl_of = Some(Identity::of(vec![resource.arguments.get("bucket").map(Value::identity)]));
    policy.cloud_key = Some(Identity::of(("acl", &resource.declaration.provider, target)));
    policy.provenance = Provenance::Acl;
    policy.is_sensitive =
        how.arguments().iter().any(|name| resource.arguments.get(*name).is_some_and(Value::has_secret));
    policy.variants = variants;
    Some(policy)
}

/// The findings for a canned ACL or a permission that does not exist.
fn unknown_words(arguments: &Arguments) -> Vec<Finding> {
    let mut words: Vec<_> = set(arguments, "acl").map(|acl| (acl.clone(), CANNED_ACLS)).into_iter().collect();
    for block in GRANT_BLOCKS.iter().filter_map(|name| set(arguments, name)).flat_map(items) {
        words.extend(permission_words(&members(&block).unwrap_or_default()).map(|word| (word, PERMISSIONS)));
    }
    let finding = |(word, known): (Value, &'static [&'static str])| {
        let written =
            word.string().ok().filter(|written| !known.contains(&&**written) && !word.has_secret())?;
        let meant = nearest(&written, known.iter().map(|name| (quoted(name), name)));
        Some(Account::UnknownAcl { written: quoted(&written), meant, known }.at(word.place))
    };
    words.into_iter().filter_map(finding).collect()
}

fn permission_words(block: &Arguments) -> impl Iterator<Item = Value> {
    ["access_to_bucket", "access_to_object", "access_to_acl"]
        .iter()
        .filter_map(|name| set(block, name))
        .flat_map(items)
}

fn unknown(arguments: &Arguments, how: Modelled, span: Span) -> Text {
    let values: Vec<&Value> =
        how.arguments().iter().skip(1).filter_map(|name| arguments.get(*name)).collect();
    let identities: Vec<_> =
        values.iter().copied().chain(arguments.get("bucket")).map(Value::identity).collect();
    let cause = values
        .iter()
        .find_map(|value| value.hole())
        .map_or(Cause::Unsupported("acl".into()), |hole| hole.cause.clone());
    Text::of_hole(Hole::new(Identity::of(identities), "acl", cause, span).into(), span)
}

/// `None` if some part of the ACL is unknown.
fn grants(arguments: &Arguments, is_object: bool) -> Option<Vec<(Grantee, Permission)>> {
    use Permission::*;
    let read = if is_object { ReadObjects } else { List };
    let canned = set(arguments, "acl").map_or(Some("private".into()), |acl| acl.string().ok())?;
    let (grantee, permissions): (_, &[Permission]) = match &*canned {
        "private" | "bucket-owner-full-control" => (Grantee::Everyone, &[]),
        "public-read" | "public-read-write" if is_object => (Grantee::Everyone, &[ReadObjects]),
        "public-read" => (Grantee::Everyone, &[List]),
        "public-read-write" => (Grantee::Everyone, &[List, Write]),
        "public-read-delivered" => (Grantee::Everyone, &[List, ReadObjects]),
        "public-read-write-delivered" => (Grantee::Everyone, &[List, Write, ReadObjects]),
        "log-delivery-write" => (Grantee::LogDelivery, &[Write, ReadAcl]),
        _ => return None,
    };
    let mut grants: Vec<_> = permissions.iter().map(|&permission| (grantee.clone(), permission)).collect();

    for name in GRANT_BLOCKS {
        for block in set(arguments, name).map(items).unwrap_or_default() {
            let parts = members(&block).filter(|_| block.repeats.is_none())?;
            let grantee = match name {
                "public_permission" => Grantee::Everyone,
                "log_delivery_user_permission" => Grantee::LogDelivery,
                _ => Grantee::Account(set(&parts, "account_id")?.clone()),
            };
            for word in permission_words(&parts) {
                let permission = match &*word.string().ok().filter(|_| word.repeats.is_none())? {
                    "READ" => read,
                    "WRITE" => Write,
                    "READ_ACP" => ReadAcl,
                    "WRITE_ACP" => WriteAcl,
                    _ => return None,
                };
                grants.push((grantee.clone(), permission));
                // A delivered grant passes on to the objects.
                if matches!(permission, List)
                    && set(&parts, "delivered").is_some_and(|flag| flag.boolean() == Ok(true))
                {
                    grants.push((grantee.clone(), ReadObjects));
                }
            }
        }
    }
    Some(grants)
}

struct AclPolicyWriter<'w> {
    text: Text,
    arguments: &'w Arguments,
    is_object: bool,
    span: Span,
}

impl AclPolicyWriter<'_> {
    fn policy(mut self, grants: &[(Grantee, Permission)]) -> Text {
        self.push(r#"{"Statement":["#);
        for (index, (grantee, permission)) in grants.iter().enumerate() {
            self.push(if index > 0 { "," } else { "" });
            self.statement(grantee, *permission);
        }
        self.push("]}");
        self.text
    }

    fn statement(&mut self, grantee: &Grantee, permission: Permission) {
        let (actions, is_on_objects): (&[&str], bool) = match permission {
            Permission::List => {
                (&["ListBucket", "ListBucketVersions", "ListBucketMultipartUploads", "HeadBucket"], false)
            }
            Permission::Write => {
                (&["PutObject", "DeleteObject", "DeleteObjectVersion", "AbortMultipartUpload"], true)
            }
            Permission::ReadObjects => (&["GetObject", "GetObjectVersion"], true),
            Permission::ReadAcl if self.is_object => (&["GetObjectAcl"], true),
            Permission::WriteAcl if self.is_object => (&["PutObjectAcl"], true),
            Permission::ReadAcl => (&["GetBucketAcl"], false),
            Permission::WriteAcl => (&["PutBucketAcl"], false),
        };
        self.push(&format!(r#"{{"Effect":"Allow","Action":{actions:?},"Principal":"#));
        match grantee {
            Grantee::Everyone => self.push(r#"{"ID":["*"]}"#),
            Grantee::LogDelivery => self.push(r#"{"Service":["obs"]}"#),
            Grantee::Account(id) => {
                self.push(r#"{"ID":["domain/"#);
                self.push_value(Some(id));
                self.push(r#":user/*"]}"#);
            }
        }
        self.push(r#","Resource":[""#);
        self.push_value(set(self.arguments, "bucket"));
        if self.is_object {
            self.push("/");
            self.push_value(set(self.arguments, "key"));
        } else if is_on_objects {
            self.push("/*");
        }
        self.push(r#""]}"#);
    }

    fn push(&mut self, text: &str) {
        self.text.push(text, Origin::made(self.span, Notation::Expression));
    }

    /// Writes a value inside a JSON string. A name that is missing may be any name.
    fn push_value(&mut self, value: Option<&Value>) {
        let Some(text) = value.and_then(|value| value.text().ok()) else { return self.push("*") };
        let quoted = Data::from(text.into_owned()).at(self.span).to_json();
        let inside = quoted.slice(1..quoted.len() - 1);
        let has_only_holes = inside.notes().iter().all(|(_, note)| matches!(note, Note::Hole(_)));
        if has_only_holes { self.text.append(&inside, 0..inside.len()) } else { self.push(inside.as_str()) }
    }
}
