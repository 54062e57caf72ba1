//! The actions of a bucket policy, and whether its resources and keys go with them.

use crate::access::{Budget, Coverage, Pattern, covers_ignoring_case};
use crate::ast::{Resource, Scope, Text, placeholders};
use crate::checks::CheckContext;
use crate::diagnostic::{Check, Code, Label};
use crate::text::quoted;
use crate::vocabulary::bucket::{bare_action, find_key};
use crate::vocabulary::obs::{self, ActionTarget};

/// Whether `pattern` includes known actions on a bucket, and on an object.
fn targets(pattern: &Pattern<'_>, budget: &Budget) -> [bool; 2] {
    let name = bare_action(pattern.text);
    let exact = obs::action(name).map(|(_, target)| target);
    let takes_in = |target| {
        obs::actions().any(|(known, own)| own == target && covers_ignoring_case(name, known, budget))
    };
    [ActionTarget::Bucket, ActionTarget::Object]
        .map(|target| exact == Some(target) || (pattern.has_wildcard && takes_in(target)))
}

pub(super) fn applies_to(coverage: &Coverage, action: &str, budget: &Budget) -> bool {
    let is_listed = coverage
        .actions
        .listed()
        .iter()
        .any(|listed| covers_ignoring_case(bare_action(listed.text), action, budget));
    is_listed == matches!(coverage.actions, Scope::Only(_))
}

pub(super) fn check(cx: &mut CheckContext, coverage: &Coverage) {
    let resources = match (coverage.actions, coverage.statement.resources()) {
        (Scope::Only(_), Some(Scope::Only(resources)))
            if !resources.is_empty() && coverage.known.resources =>
        {
            Some(resources)
        }
        _ => None,
    };
    let has = [ActionTarget::Bucket, ActionTarget::Object]
        .map(|target| resources.is_none_or(|all| all.iter().any(|resource| can_be(resource, target))));
    let mut is_reported = false;
    for action in coverage.actions.listed() {
        match (targets(action, &cx.budget), resources) {
            ([false, false], _) => unknown(cx, action),
            // If several actions lack the same resource, that is one mistake.
            ([on_bucket, on_object], Some(resources))
                if !(is_reported || (on_bucket && has[0]) || (on_object && has[1])) && cx.budget.spend(0) =>
            {
                let written = resources.at(0).text().as_str();
                let fitting = format!(
                    "{}{}",
                    written.split('/').next().unwrap_or(written),
                    if on_object { "/*" } else { "" }
                );
                let problem =
                    Check::NoFittingResource { action: quoted(action.text), fitting: Some(quoted(&fitting)) };
                cx.sink.raise(problem.at(action.span).related(resources.span(), Label::Resources));
                is_reported = true;
            }
            _ => {}
        }
    }
}

/// A placeholder could be anything, and so could the rest of a name that contains `*`.
fn can_be(resource: Resource<'_>, target: ActionTarget) -> bool {
    let name = resource.bucket().map_or("", Text::as_str);
    let is_open = || {
        name.contains('*')
            || name.contains("${")
            || placeholders(name).next().is_some_and(|blank| blank.len() == resource.text().as_str().len())
    };
    if resource.object_key().is_some() {
        target == ActionTarget::Object
    } else {
        target == ActionTarget::Bucket || is_open()
    }
}

fn unknown(cx: &mut CheckContext, action: &Pattern<'_>) {
    let name = bare_action(action.text);
    let prefix = &action.text[..action.text.len() - name.len()];
    // A placeholder, or a name in IAM's notation, has already been reported.
    if name.contains("${")
        || placeholders(name).next().is_some()
        || prefix.len() > "s3:".len()
        || !cx.sink.wants(Code::UnknownAction)
        || !cx.budget.spend(0)
    {
        return;
    }
    if obs::action(name).is_some() {
        return cx.sink.raise(Check::OnlyIamGrants(quoted(action.text)).at(action.span));
    }
    let meant =
        obs::nearest_action(name).filter(|_| !action.has_wildcard).map(|known| format!("{prefix}{known}"));
    let problem = Check::NotAnObsAction { action: quoted(action.text), meant: meant.as_deref().map(quoted) };
    cx.sink.raise(problem.at(action.span).rename(meant));
}

pub(super) fn supply_the_key(cx: &mut CheckContext, coverage: &Coverage, key: Text<'_>) {
    let Some(actions) =
        find_key(key.as_str()).map(|known| known.actions).filter(|actions| !actions.is_empty())
    else {
        return;
    };
    // An unknown action has already been reported, and may support any key.
    let all_are_known =
        || coverage.actions.listed().iter().all(|action| targets(action, &cx.budget) != [false; 2]);
    if !actions.iter().any(|action| applies_to(coverage, action, &cx.budget))
        && coverage.known.actions
        && all_are_known()
        && cx.budget.spend(0)
    {
        cx.sink.raise(Check::KeyOfOtherActions { key: quoted(key.as_str()), actions }.at(key.span()));
    }
}

/// The console's own template for reading and writing is a `NotAction` that excludes the policy and the ACL.
pub(super) fn not_action(cx: &mut CheckContext, allow: &Coverage) {
    let Some(Scope::Only(resources)) = allow.statement.resources() else { return };
    let is_on_the_bucket = resources.iter().any(|resource| can_be(resource, ActionTarget::Bucket));
    if matches!(allow.actions, Scope::AllExcept(_))
        && allow.known.actions
        && is_on_the_bucket
        && applies_to(allow, "PutBucketPolicy", &cx.budget)
        && cx.budget.spend(0)
    {
        cx.sink.raise(Check::NotActionLeavesPolicyOpen.at(allow.statement.actions().listed().key_span()));
    }
}
