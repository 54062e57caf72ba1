//! The fields of Huawei's API bodies that hold a policy.

use std::collections::HashMap;

use super::fields::{policy_in, values_at};
use crate::diagnostic::Input;
use crate::hosts::export::layout::{MARK, OF_ACCOUNT, OF_SYSTEM, Outcome};
use crate::hosts::found::Found;
use crate::hosts::providers::{bucket_format, kind_of_type, organizations_kind};
use crate::hosts::recognize;
use crate::json::Json;
use crate::lexer::Symbol;
use crate::model::{Implied, Policy};
use crate::symbolic::Identity;
use crate::text::Span;
use crate::vocabulary::Kind;

/// Text that identifies an API body even if it is not valid JSON.
pub(super) const MARKS: &[&str] = &[
    "\"policy_document\"",
    "\"trust_policy\"",
    "\"policy_version\"",
    "\"custom_policy\"",
    r#"\"Statement\""#,
];

enum Field {
    Holds(Kind),
    /// A field whose name is common in other JSON, so it counts only if its text mentions a statement.
    MayHold(Kind),
    /// An IAM or Access Analyzer request, which may have a `policy_type`.
    Request,
    /// An Organizations policy, with the path of its type.
    Organizations(&'static str),
    /// A session policy, or a bucket policy if there is a `policy_format`. Many other tools also have a field of this
    /// name.
    Policy,
    OtherLanguage,
}

const FIELDS: &[(&str, Field)] = &[
    ("policy_version.document", Field::Holds(Kind::Identity)),
    ("versions[].document", Field::MayHold(Kind::Identity)),
    ("custom_policy", Field::Holds(Kind::Identity)),
    ("trust_policy", Field::Holds(Kind::Trust)),
    ("agency.trust_policy", Field::Holds(Kind::Trust)),
    ("agencies[].trust_policy", Field::Holds(Kind::Trust)),
    ("configurations.iam_agency.trust_policy", Field::Holds(Kind::Trust)),
    ("access_preview.configurations.iam_agency.trust_policy", Field::Holds(Kind::Trust)),
    ("configurations.obs_bucket.bucket_policy", Field::Holds(Kind::Bucket)),
    ("policy", Field::Policy),
    ("role.policy", Field::MayHold(Kind::Classic)),
    ("roles[].policy", Field::MayHold(Kind::Classic)),
    ("auth.identity.policy", Field::MayHold(Kind::Classic)),
    ("policy_document", Field::Request),
    ("existing_policy_document", Field::Request),
    ("new_policy_document", Field::Request),
    ("content", Field::Organizations("type")),
    ("policy.content", Field::Organizations("policy.policy_summary.type")),
    ("policy_content", Field::OtherLanguage),
    ("custom_role", Field::Holds(Kind::Classic)),
];

/// Responses that may validly hold no policy, each identified by two keys that it always has.
const EMPTY_LISTS: [[&str; 2]; 3] =
    [["roles", "links"], ["agencies", "page_info"], ["versions", "page_info"]];

/// `None` if `body` has no such field.
pub(super) fn collect<'a>(source: &'a str, body: Json<'a>) -> Option<Found> {
    if let Some(found) = of_export(body) {
        return Some(found);
    }
    // One pass over the keys rules out nearly all other JSON, however large.
    let is_known = |key: &str| {
        matches!(key, "page_info" | "links") || FIELDS.iter().any(|(path, _)| first_key(path) == key)
    };
    let present: Vec<_> = body.members().map(|(key, _)| key).filter(|key| is_known(key)).collect();
    let has = |key: &str| present.iter().any(|name| name == key);
    let is_only_agencies = has("agencies") && body.members().count() == 1;
    let mut is_body = is_only_agencies
        || body.members().next().is_some_and(|(key, _)| key == MARK)
        || EMPTY_LISTS.iter().any(|keys| keys.iter().all(|key| has(key)))
        || !values_at(body, "agency.agency_id").is_empty();
    let mut found = Found::default();
    for (path, field) in FIELDS.iter().filter(|(path, _)| has(first_key(path))) {
        let owners = values_at(body, path.rsplit_once('.').map_or("", |(owner, _)| owner));
        let owners: HashMap<&str, Json<'_>> = owners.iter().map(|(name, owner)| (&**name, *owner)).collect();
        for (origin, value) in values_at(body, path) {
            let Some(mut policy) = policy_in(source, value, &origin) else {
                // A classic agency has no trust policy.
                is_body |= matches!(field, Field::Holds(_)) && value.token.symbol.is_string();
                continue;
            };
            let has_statements = if value.is(Symbol::OpenBrace) {
                recognize::is_policy(value)
            } else {
                mentions_statements(policy.text())
            };
            let is_named_type = matches!(field, Field::Organizations(path) if string_at(body, path).is_some_and(|text| text.ends_with("_policy")));
            let is_common_name = matches!(field, Field::MayHold(_) | Field::Policy | Field::Organizations(_))
                || value.is(Symbol::OpenBrace);
            if has_statements || is_named_type || !is_common_name {
                is_body = true;
                if let Some(&owner) = origin.rsplit_once('.').and_then(|(name, _)| owners.get(name)) {
                    identify(&mut policy, owner, path.starts_with("versions"));
                }
                let implied = field.implied(body, policy.text());
                found.add(policy, implied);
            }
        }
    }
    found.unread_code.extend(next_page(body).map(|marker| Input::PartialList.at(marker)));
    is_body.then_some(found)
}

/// An export's system policies are not the user's to correct, and its manifest says what is missing.
fn of_export(body: Json<'_>) -> Option<Found> {
    let (_, mark) = body.members().next().filter(|(key, _)| key == MARK)?;
    let mut found = Found::default();
    match &*mark.string()? {
        OF_ACCOUNT => return None,
        OF_SYSTEM => {}
        _ => {
            let statuses = values_at(body, "requests[].status").into_iter().map(|(_, status)| status);
            let is_missing = |status: &Json<'_>| {
                status.string().is_some_and(|status| {
                    [Outcome::Refused.name(), Outcome::Failed.name()].contains(&&*status)
                })
            };
            found
                .findings
                .extend(statuses.filter(is_missing).map(|status| Input::NotExported.at(status.token.span)));
        }
    }
    Some(found)
}

/// Records what the cloud knows the policy of `owner` by, so that a list's order does not matter.
fn identify(policy: &mut Policy, owner: Json<'_>, is_one_of_the_versions: bool) {
    let text = |key: &str| owner.get(key)?.string();
    if is_one_of_the_versions {
        let is_default = owner.get("is_default");
        policy.is_superseded = is_default.is_some_and(|flag| !flag.is_true());
        policy.saved_id = is_default.map(|_| Identity::of("default version"));
    } else {
        let name = ["display_name", "agency_name", "name"].into_iter().find_map(text);
        policy.saved_id =
            text("id").or_else(|| text("agency_id")).or(name.clone()).map(|id| Identity::of(&*id));
        policy.display_name = name.map(Into::into);
    }
}

/// The place that says that the list goes on.
fn next_page(body: Json<'_>) -> Option<Span> {
    let markers = ["page_info.next_marker", "links.next"].into_iter().flat_map(|path| values_at(body, path));
    let marker =
        markers.map(|(_, value)| value).find(|value| value.string().is_some_and(|text| !text.is_empty()));
    let is_larger = |total: &Json<'_>| {
        let listed = body.get("roles").map(|roles| roles.items().count());
        total.written().parse::<usize>().ok().zip(listed).is_some_and(|(total, listed)| total > listed)
    };
    marker.or_else(|| body.get("total_number").filter(is_larger)).map(|value| value.token.span)
}

fn mentions_statements(text: &str) -> bool {
    ["Statement", "\"Effect\"", "\"Version\""].iter().any(|word| text.contains(word))
        && text.trim_start().starts_with('{')
}

fn string_at(body: Json<'_>, path: &str) -> Option<String> {
    Some(values_at(body, path).first()?.1.string()?.into_owned())
}

impl Field {
    /// `None` for a language that is not read.
    fn implied(&self, body: Json<'_>, policy: &str) -> Option<Implied> {
        let kind = match *self {
            Self::Holds(kind) | Self::MayHold(kind) => kind,
            Self::Request => match (
                string_at(body, "validate_policy_resource_type").as_deref(),
                string_at(body, "policy_type").as_deref(),
            ) {
                (Some("iam:agency"), _) | (None, Some("agency_trust_policy")) => Kind::Trust,
                (Some("obs:bucket"), _) => Kind::Bucket,
                (Some(_), _) => return None,
                (None, Some("resource_policy")) if policy.contains("\"sts:") => Kind::Trust,
                (None, policy_type) => policy_type.map_or(Some(Kind::Identity), kind_of_type)?,
            },
            Self::Organizations(path) => organizations_kind(string_at(body, path).as_deref(), policy)?,
            Self::Policy => {
                let format = string_at(body, "policy_format").as_deref().and_then(bucket_format);
                let session = Implied { is_guess: true, ..Implied::kind(Kind::Session) };
                return Some(format.map_or(session, |format| Implied::bucket(Some(format))));
            }
            Self::OtherLanguage => return None,
        };
        Some(Implied::kind(kind))
    }
}

fn first_key(path: &str) -> &str {
    path.split(['.', '[']).next().unwrap_or(path)
}
