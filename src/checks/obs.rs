//! The actions of OBS in an IAM policy, which are known without a schema.

use super::CheckContext;
use crate::access::{Budget, Coverage, Pattern, covers_ignoring_case};
use crate::ast::Scope;
use crate::diagnostic::{Check, Code, Label};
use crate::text::quoted;
use crate::vocabulary::nearest;
use crate::vocabulary::obs::{self, ActionTarget};

const TARGETS: [ActionTarget; 2] = [ActionTarget::Bucket, ActionTarget::Object];

pub(super) fn check(cx: &mut CheckContext, coverage: &Coverage) {
    let mut is_reported = false;
    for action in coverage.actions.listed() {
        let [b'o' | b'O', b'b' | b'B', b's' | b'S', b':', rest @ ..] = action.text.as_bytes() else {
            continue;
        };
        let Some(colon) = rest.iter().position(|&byte| byte == b':') else { continue };
        let type_name = &action.text[4..4 + colon];
        let operation = &action.text[5 + colon..];
        if cx.catalog.is_some_and(|catalog| catalog.has_service("obs")) {
            return;
        }
        let target = TARGETS.into_iter().find(|target| target.type_name().eq_ignore_ascii_case(type_name));
        if let Some(meant) = misspelled(cx, type_name, operation) {
            let problem = Check::NotAnObsAction { action: quoted(action.text), meant: Some(quoted(&meant)) };
            cx.sink.raise(problem.at(action.span).rename(Some(meant)));
        } else if let (Some(target), Scope::Only(_), Scope::Only(resources)) =
            (target, coverage.actions, coverage.resources)
        {
            let is_on_the_service =
                || obs::action(operation).is_some_and(|(_, target)| target == ActionTarget::Service);
            // If several actions lack the same resource, that is one mistake.
            if !is_reported
                && coverage.known.resources
                && cx.budget.spend(resources.len())
                && has_only_the_other(resources, target)
                && !is_on_the_service()
            {
                is_reported = true;
                mismatch(cx, action, target, resources);
            }
        }
    }
}

/// The action that was meant, in the letter case of the one written.
fn misspelled(cx: &CheckContext, type_name: &str, operation: &str) -> Option<String> {
    let is_exact = |part: &str| !part.contains(['*', '?']);
    // A type that resembles neither `bucket` nor `object` may be a real type that is not listed.
    let is_near = |target: ActionTarget| {
        let name = target.type_name();
        // A near miss keeps the first or the last letter, which is much quicker to test.
        let shares_an_end = |end: fn(&[u8]) -> Option<&u8>| {
            end(type_name.as_bytes()).map(u8::to_ascii_lowercase) == end(name.as_bytes()).copied()
        };
        type_name.eq_ignore_ascii_case(name)
            || ((shares_an_end(<[u8]>::first) || shares_an_end(<[u8]>::last))
                && nearest(type_name, [((), name)]).is_some())
    };
    let resembles_a_known_type = TARGETS.into_iter().any(is_near);
    if type_name != "*" && !resembles_a_known_type {
        return None;
    }
    let known = obs::action(operation);
    let guess = || {
        (is_exact(operation) && cx.sink.wants(Code::UnknownAction))
            .then(|| obs::near_miss(operation))
            .flatten()
    };
    let (name, target) = known.or_else(guess)?;
    let is_right_type = type_name.eq_ignore_ascii_case(target.type_name());
    let is_wrong_type = !is_right_type && is_exact(type_name) && resembles_a_known_type;
    let first = || {
        if operation.starts_with(char::is_lowercase) { name[..1].to_lowercase() } else { name[..1].into() }
    };
    (is_wrong_type || (known.is_none() && (is_right_type || type_name == "*")))
        .then(|| format!("obs:{}:{}{}", target.type_name(), first(), &name[1..]))
}

fn has_only_the_other(resources: &[Pattern<'_>], target: ActionTarget) -> bool {
    let can_be = |resource: &Pattern<'_>, target: ActionTarget| {
        let fits = |written: &str, name| {
            written == name
                || (!written.bytes().all(|byte| byte.is_ascii_lowercase())
                    && (written.contains(['{', '<'])
                        || covers_ignoring_case(written, name, &Budget::default())))
        };
        resource.parts().is_none_or(|[service, _, _, type_name, _]| {
            fits(type_name, target.type_name()) && fits(service, "obs")
        })
    };
    let has = |target| resources.iter().any(|resource| can_be(resource, target));
    !has(target) && TARGETS.into_iter().any(has)
}

fn mismatch(cx: &mut CheckContext, action: &Pattern<'_>, target: ActionTarget, resources: &[Pattern<'_>]) {
    let path = resources.iter().find_map(Pattern::parts).map_or("*", |[.., path]| path);
    let bucket = path.split('/').next().unwrap_or(path);
    let fitting = format!(
        "obs:*:*:{}:{bucket}{}",
        target.type_name(),
        if target == ActionTarget::Object { "/*" } else { "" }
    );
    let all = resources[0].span.to(resources[resources.len() - 1].span);
    let problem = Check::NoFittingResource { action: quoted(action.text), fitting: Some(quoted(&fitting)) };
    cx.sink.raise(problem.at(action.span).related(all, Label::Resources));
}
