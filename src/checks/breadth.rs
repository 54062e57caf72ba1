//! Allows that give more than their author is likely to mean.

use std::sync::LazyLock;

use super::{CheckContext, if_exists};
use crate::access::{Budget, Coverage, Pattern, covers_ignoring_case};
use crate::ast::{Effect, Scope, Text};
use crate::diagnostic::{Check, Code};
use crate::text::{has_hole, quoted};
use crate::vocabulary::Language;

/// Actions that change what someone may do, or who can sign in as that person.
///
/// Each entry has a pattern for a family of actions, and the family's known members; those that end in `V5` do not
/// exist in Version 1.1. An action is flagged if it is in a family or covers a member.
const ESCALATIONS: &[(&str, &[&str])] = &[
    (
        "iam:*:attach*Polic*",
        &["iam:users:attachPolicyV5", "iam:groups:attachPolicyV5", "iam:agencies:attachPolicyV5"],
    ),
    (
        "iam:*:detach*Polic*",
        &["iam:users:detachPolicyV5", "iam:groups:detachPolicyV5", "iam:agencies:detachPolicyV5"],
    ),
    ("iam:policies:create*", &["iam:policies:createVersionV5", "iam:policies:createV5"]),
    ("iam:policies:update*", &[]),
    ("iam:policies:setDefault*", &["iam:policies:setDefaultVersionV5"]),
    ("iam:*:updateTrustPolicy*", &["iam:agencies:updateTrustPolicyV5"]),
    ("iam:*:addUserToGroup*", &["iam:permissions:addUserToGroupV5", "iam:permissions:addUserToGroup"]),
    (
        "iam:*:grantRole*",
        &[
            "iam:groups:grantRole",
            "iam:agencies:grantRole",
            "iam:permissions:grantRoleToGroup",
            "iam:agencies:grantRoleOnDomain",
        ],
    ),
    ("iam:roles:update*", &["iam:roles:updateRole"]),
    ("iam:credentials:create*", &["iam:credentials:createCredentialV5", "iam:credentials:createCredential"]),
    ("iam:credentials:update*", &["iam:credentials:updateCredentialV5", "iam:credentials:updateCredential"]),
    ("iam:*:createAccessKey*", &[]),
    ("iam:groups:addUser", &["iam:groups:addUser"]),
    ("iam:users:updateUser", &["iam:users:updateUser"]),
    ("iam:users:resetUserPassword", &["iam:users:resetUserPassword"]),
    ("iam:users:update", &["iam:users:update"]),
    ("iam:users:setUserLoginProtect", &["iam:users:setUserLoginProtect"]),
    ("iam:users:updateLoginProtect*", &["iam:users:updateLoginProtectSetting"]),
    ("iam:*:removeUser*", &["iam:permissions:removeUserFromGroup", "iam:groups:removeUser"]),
    ("iam:*:revokeRole*", &["iam:permissions:revokeRoleFromGroup", "iam:groups:revokeRole"]),
    ("iam:agencies:updateAgency", &["iam:agencies:updateAgency"]),
    ("iam:agencies:update", &["iam:agencies:update"]),
    ("iam:identityProviders:createMapping", &["iam:identityProviders:createMapping"]),
    ("iam:identityProviders:updateMapping", &["iam:identityProviders:updateMapping"]),
    ("iam:identityProviders:createIDPMetadata", &["iam:identityProviders:createIDPMetadata"]),
    ("iam:identityProviders:createOpenID*", &["iam:identityProviders:createOpenIDConnectConfig"]),
    ("iam:identityProviders:updateOpenID*", &["iam:identityProviders:updateOpenIDConnectConfig"]),
    ("iam:*:createLoginProfile*", &["iam:users:createLoginProfileV5"]),
    ("iam:*:updateLoginProfile*", &["iam:users:updateLoginProfileV5"]),
];

fn agency_actions(language: Language) -> [&'static str; 2] {
    match language {
        Language::V5 => ["sts:agencies:assume", "iam:agencies:pass"],
        _ => ["iam:agencies:assume", "iam:tokens:assume"],
    }
}

pub(super) fn check(cx: &mut CheckContext, allow: &Coverage, statements: &[Coverage]) {
    match allow.actions {
        Scope::AllExcept(_) => {
            cx.sink.raise(Check::AllowWithNotAction.at(allow.statement.actions().listed().key_span()))
        }
        Scope::Only(actions) => match actions
            .iter()
            .find(|action| action.is_everything)
            .filter(|_| allow.has_unbounded_resources())
        {
            Some(action) => cx.sink.raise(Check::AllowEverything(quoted(action.text)).at(action.span)),
            None if allow.statement.principal().is_none()
                && !cx.may_deny_more
                && actions.iter().any(may_be_identity)
                && !allow.is_narrowed() =>
            {
                let escalates = privilege_escalation(cx, allow, statements);
                if !escalates {
                    any_agency(cx, allow, statements);
                }
            }
            None => {}
        },
    }
    if allow.is_conditional && allow.known.tests {
        if_exists::mfa_in_allow(cx, allow.statement);
    }
}

/// Whether the action may belong to IAM or STS.
fn may_be_identity(action: &Pattern<'_>) -> bool {
    matches!(
        action.text.as_bytes(),
        [b'i' | b'I' | b's' | b'S', b'a' | b'A' | b't' | b'T' | b'*' | b'?', ..] | [b'*' | b'?', ..]
    )
}

fn any_agency(cx: &mut CheckContext, allow: &Coverage, statements: &[Coverage]) {
    let budget = &cx.budget;
    let is_every_agency = |[service, _, _, type_name, path]: [&str; 5]| {
        covers_ignoring_case(service, "iam", budget)
            && covers_ignoring_case(type_name, "agency", budget)
            && path == "*"
    };
    let reaches_them = |action: &&Pattern<'_>| {
        agency_actions(cx.language).iter().any(|name| {
            covers_ignoring_case(action.text, name, budget) && !is_denied(name, statements, budget)
        })
    };
    let Some(action) =
        allow.actions.listed().iter().filter(|action| may_be_identity(action)).find(reaches_them)
    else {
        return;
    };
    let listed = if let Scope::Only(listed) = allow.resources { listed } else { &[] };
    if allow.has_unbounded_resources()
        || listed.iter().any(|resource| {
            resource.text == "/iam/agencies/*" || resource.parts().is_some_and(is_every_agency)
        })
    {
        cx.sink.raise(Check::AnyAgency(quoted(action.text)).at(action.span));
    }
}

/// Returns whether anything was reported.
fn privilege_escalation(cx: &mut CheckContext, allow: &Coverage, statements: &[Coverage]) -> bool {
    let Some(only_own_user) = iam_reach(allow) else { return false };
    let mut found = false;
    for action in allow.actions.listed().iter().filter(|action| may_be_identity(action)) {
        if found && !cx.sink.wants(Code::PrivilegeEscalation) {
            break;
        }
        // Managing one's own keys and password is ordinary.
        let is_self_service = |name: &str| {
            only_own_user
                && ["credential", "accesskey", "loginprofile", "loginprotect", "users:update", "userpassword"]
                    .iter()
                    .any(|word| name.to_lowercase().contains(word))
        };
        let Some(name) = escalations(action)
            .filter(|name| cx.language == Language::V5 || !name.ends_with("V5"))
            .find(|name| !is_self_service(name) && !is_denied(name, statements, &cx.budget))
        else {
            continue;
        };
        let through = (!name.eq_ignore_ascii_case(action.text)).then(|| quoted(name));
        cx.sink.raise(Check::Escalation { action: quoted(action.text), through }.at(action.span));
        found = true;
    }
    found
}

/// One side of each comparison is a short constant, so these need no share of the policy's budget.
fn escalations<'p>(action: &Pattern<'p>) -> impl Iterator<Item = &'p str> {
    static PATTERNS: LazyLock<Vec<(Pattern, Vec<Pattern>)>> = LazyLock::new(|| {
        let pattern = |text: &&'static str| Pattern::action(Text::constant(text));
        ESCALATIONS
            .iter()
            .map(|(family, members)| (pattern(family), members.iter().map(pattern).collect()))
            .collect()
    });
    let budget = Budget::default();
    let mut names = Vec::new();
    for (family, members) in PATTERNS.iter() {
        if action.has_wildcard {
            names.extend(
                members.iter().filter(|member| action.covers(member, &budget)).map(|member| member.text),
            );
        }
        if family.covers(action, &budget) {
            names.push(action.text);
        }
    }
    names.into_iter()
}

/// `None` if no resource of the statement can belong to IAM. Otherwise, whether each such resource is the caller's
/// own user.
fn iam_reach(allow: &Coverage) -> Option<bool> {
    if allow.has_unbounded_resources() {
        return Some(false);
    }
    let Scope::Only(resources) = allow.resources else { return None };
    let of_iam = resources
        .iter()
        .filter_map(Pattern::parts)
        .filter(|[service, ..]| covers_ignoring_case(service, "iam", &Budget::default()));
    of_iam
        .map(|[.., path]| has_hole(path) || (path.starts_with("${") && path.ends_with('}')))
        .reduce(|all, own| all && own)
}

fn is_denied(action: &str, statements: &[Coverage], budget: &Budget) -> bool {
    let denies_it = |coverage: &Coverage| {
        let Scope::Only(denied) = coverage.actions else { return false };
        let is_total = coverage.statement.effect() == Effect::Deny
            && !coverage.is_conditional
            && coverage.has_unbounded_resources();
        let excepts_some = matches!(coverage.resources, Scope::AllExcept([_, ..]));
        is_total
            && !excepts_some
            && budget.spend(denied.len())
            && denied.iter().any(|wide| wide.is_everything || covers_ignoring_case(wide.text, action, budget))
    };
    statements
        .iter()
        .take_while(|coverage| budget.spend(1 + coverage.resources.listed().len()))
        .any(denies_it)
}
