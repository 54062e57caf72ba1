//! Huawei's rule for when a bucket policy is public.

use super::actions::applies_to;
use crate::access::{Coverage, Network};
use crate::ast::{BaseOperator, Clause, KeyTest, Principal, SetQualifier};
use crate::checks::CheckContext;
use crate::diagnostic::{Check, Openness};
use crate::text::has_hole;
use crate::vocabulary::bucket::{NULL, find_key, split_principal};
use crate::vocabulary::obs;

/// Returns whether the statement is public.
pub(super) fn check(cx: &mut CheckContext, allow: &Coverage, principal: Principal<'_>) -> bool {
    let any_account = || {
        principal
            .names()
            .find(|(_, name)| split_principal(name.as_str()).is_some_and(|(account, _)| account == "*"))
    };
    let Some(span) = principal.everyone().or_else(|| Some(any_account()?.1.span())) else { return false };
    if !allow.known.tests || allow.statement.tests().any(|(clause, test)| confines(clause, test)) {
        return false;
    }
    let is_reading = |name: &str| ["Get", "List", "Head"].iter().any(|verb| name.starts_with(verb));
    let opens = |reading| {
        obs::actions().any(|(name, _)| is_reading(name) == reading && applies_to(allow, name, &cx.budget))
    };
    let openness = match (opens(true), opens(false)) {
        (true, false) => Openness::Reading,
        (false, true) => Openness::Writing,
        // An action that is not known may be either.
        _ => Openness::Both,
    };
    cx.sink.raise(Check::PublicBucket(openness).at(span));
    true
}

/// Whether the test admits only known callers.
fn confines(clause: Clause<'_>, test: KeyTest<'_>) -> bool {
    let operator = clause.operator();
    let needs_the_key = !operator.if_exists() && operator.qualifier() != Some(SetQualifier::ForAllValues);
    let Some(key) = find_key(test.key().text().as_str()).filter(|_| needs_the_key) else { return false };
    let mut values = test.values().iter().map(|value| value.text().as_str());
    match operator.base() {
        BaseOperator::IpAddress if key.name == "SourceIp" => {
            let networks: Vec<_> = values.filter_map(Network::parse).collect();
            Network::count(&networks, false) <= 1 << 24 && Network::count(&networks, true) <= 1 << 96
        }
        BaseOperator::StringEquals | BaseOperator::StringEqualsIgnoreCase => {
            values.all(|value| value != NULL) && telling_part(key.name, "::::").is_some()
        }
        BaseOperator::StringMatch if values.clone().any(has_hole) => telling_part(key.name, "::::").is_some(),
        BaseOperator::StringMatch => values.all(|value| {
            value != NULL && telling_part(key.name, value).is_some_and(|part| !part.contains(['*', '?']))
        }),
        _ => false,
    }
}

/// The part of `value` that identifies the caller's account, or `None` if the key or the value has no such part.
fn telling_part<'v>(key: &str, value: &'v str) -> Option<&'v str> {
    match key {
        "PrincipalAccount"
        | "DomainId"
        | "PrincipalOrgID"
        | "PrincipalOrgManagementAccountID"
        | "SourceVpc"
        | "SourceVpce" => Some(value),
        "PrincipalID" => value.split(':').next(),
        "PrincipalUrn" => value.split(':').nth(4).and(value.split(':').nth(2)),
        "PrincipalOrgPath" => value.split('/').next(),
        _ => None,
    }
}
