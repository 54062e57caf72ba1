//! Actions and their resources against the catalog, for the services that it has and no others.

use super::CheckContext;
use crate::access::{Budget, Coverage, Pattern, covers_ignoring_case};
use crate::ast::Scope;
use crate::catalog::{ActionEntry, Catalog, ResourceType};
use crate::diagnostic::{Check, Code, Finding, Label};
use crate::text::quoted;
use crate::vocabulary::nearest;

pub(super) fn check(cx: &mut CheckContext, coverage: &Coverage) {
    let Some(catalog) = cx.catalog else { return };
    let CheckContext { sink, budget, .. } = cx;
    let resources = match (coverage.actions, coverage.resources) {
        (Scope::Only(_), Scope::Only(resources))
            if coverage.known.resources && !coverage.has_unbounded_resources() =>
        {
            resources
        }
        _ => &[],
    };
    for action in coverage.actions.listed() {
        let Some((service, _)) =
            action.text.split_once(':').filter(|(service, _)| catalog.has_service(service))
        else {
            continue;
        };
        let matched: Vec<&ActionEntry> = if action.has_wildcard {
            let entries = catalog.actions_of(service).take_while(|_| budget.spend(1));
            entries.filter(|entry| covers_ignoring_case(action.text, &entry.name, budget)).collect()
        } else {
            catalog.action(action.text).into_iter().collect()
        };
        let types = || matched.iter().flat_map(|entry| &entry.resource_types);
        let fits = |wanted: &ResourceType| {
            !budget.spend(resources.len())
                || resources.iter().any(|resource| can_be(resource, wanted, budget))
        };
        let is_mismatch = !matched.is_empty() && !resources.is_empty() && !types().any(fits);
        // After the budget has run out, a failed match proves nothing.
        if matched.is_empty() && (!action.has_wildcard || budget.spend(0)) {
            if sink.wants(Code::UnknownAction) {
                sink.raise(unknown_action(catalog, service, action));
            }
        } else if is_mismatch && budget.spend(0) {
            let fitting = types().next().map(|resource_type| {
                quoted(&format!("{}:*:*:{}:*", resource_type.service, resource_type.name))
            });
            let all = resources[0].span.to(resources[resources.len() - 1].span);
            let problem = Check::NoFittingResource { action: quoted(action.text), fitting };
            sink.raise(problem.at(action.span).related(all, Label::Resources));
        }
    }
}

fn can_be(resource: &Pattern<'_>, wanted: &ResourceType, budget: &Budget) -> bool {
    // A variable or a placeholder on either side could be anything.
    let fits = |written: &str, wanted: &str| {
        [written, wanted].iter().any(|text| text.contains(['{', '<']))
            || wanted == "*"
            || covers_ignoring_case(written, wanted, budget)
    };
    resource
        .parts()
        .is_none_or(|[service, _, _, name, _]| fits(service, &wanted.service) && fits(name, &wanted.name))
}

fn unknown_action(catalog: &Catalog, service: &str, action: &Pattern<'_>) -> Finding {
    // The service is left out, or its letters would make any two of its actions look alike.
    let candidates = catalog
        .actions_of(service)
        .filter(|_| !action.has_wildcard)
        .map(|entry| (&entry.name, &entry.name[service.len() + 1..]));
    let meant = nearest(&action.text[service.len() + 1..], candidates);
    let problem = Check::ActionNotInSchema {
        action: quoted(action.text),
        service: quoted(service),
        is_pattern: action.has_wildcard,
        meant: meant.map(|name| quoted(name)),
    };
    problem.at(action.span).rename(meant)
}
