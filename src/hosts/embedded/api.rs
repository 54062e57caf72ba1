//! The fields of Huawei's API bodies that hold a policy.

use super::{Container, kind_of_type, values_at};
use crate::json::Json;
use crate::vocabulary::Kind;

/// Text that gives an API body away even when it is not valid JSON.
pub(super) const MARKS: &[&str] = &[
    "\"policy_document\"",
    "\"trust_policy\"",
    "\"policy_version\"",
    "\"custom_policy\"",
    r#"\"Statement\""#,
];

enum Field {
    Holds(Kind),
    /// Its name is common in other JSON, so it counts only if its text mentions a statement.
    MayHold(Kind),
    /// An IAM or Access Analyzer request, which may say its `policy_type`.
    Request,
    /// An Organizations policy, with the path of its type.
    Organizations(&'static str),
    OtherLanguage,
}

const FIELDS: &[(&str, Field)] = &[
    ("policy_version.document", Field::Holds(Kind::Identity)),
    ("versions[].document", Field::MayHold(Kind::Identity)),
    ("custom_policy", Field::Holds(Kind::Identity)),
    ("trust_policy", Field::Holds(Kind::Trust)),
    ("agency.trust_policy", Field::Holds(Kind::Trust)),
    ("agencies[].trust_policy", Field::Holds(Kind::Trust)),
    ("policy", Field::MayHold(Kind::Session)),
    ("policy_document", Field::Request),
    ("existing_policy_document", Field::Request),
    ("new_policy_document", Field::Request),
    ("content", Field::Organizations("type")),
    ("policy.content", Field::Organizations("policy.policy_summary.type")),
    ("policy_content", Field::OtherLanguage),
    ("custom_role", Field::OtherLanguage),
];

/// Returns whether `body` has any such field.
pub(super) fn collect<'a>(body: Json<'a>, container: &mut Container<'a>) -> bool {
    let string_at = |path| values_at(body, path).first().and_then(|(_, value)| value.string());
    // One walk rules out nearly all other JSON, however large.
    let present: Vec<_> = body
        .members()
        .map(|(key, _)| key)
        .filter(|key| FIELDS.iter().any(|(path, _)| first_key(path) == key))
        .collect();
    let mut is_body = false;
    for (path, field) in FIELDS.iter().filter(|(path, _)| present.iter().any(|key| key == first_key(path))) {
        for (origin, value) in values_at(body, path) {
            let Some(text) = value.string() else { continue };
            let mentions_statements =
                ["Statement", "\"Effect\"", "\"Version\""].iter().any(|word| text.contains(word))
                    && text.contains('{');
            let kind = match field {
                // A classic agency has no trust policy.
                Field::Holds(_) if text.is_empty() => {
                    is_body = true;
                    continue;
                }
                Field::Holds(kind) => Some(*kind),
                Field::MayHold(kind) if mentions_statements => Some(*kind),
                Field::MayHold(_) => continue,
                Field::Request => match string_at("validate_policy_resource_type").as_deref() {
                    Some("iam:agency") => Some(Kind::Trust),
                    Some(_) => None,
                    None => match string_at("policy_type").as_deref() {
                        Some("resource_policy") if text.contains("\"sts:") => Some(Kind::Trust),
                        Some("agency_trust_policy") => Some(Kind::Trust),
                        policy_type => policy_type.map_or(Some(Kind::Identity), kind_of_type),
                    },
                },
                Field::Organizations(type_path) => {
                    match string_at(type_path).filter(|it| it.ends_with("_policy")) {
                        Some(policy_type) => kind_of_type(&policy_type),
                        None if mentions_statements && text.trim_start().starts_with('{') => Some(Kind::Scp),
                        None => continue,
                    }
                }
                Field::OtherLanguage => None,
            };
            is_body = true;
            container.add(origin, kind, value);
        }
    }
    is_body
}

fn first_key(path: &str) -> &str {
    path.split(['.', '[']).next().unwrap_or(path)
}
