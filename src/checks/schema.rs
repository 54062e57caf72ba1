//! Actions and their resources against the catalog, for the services that it has and no others.

use super::Context;
use crate::access::{Budget, Coverage, Pattern, covers_ignoring_case};
use crate::ast::Scope;
use crate::catalog::{ActionEntry, Catalog, ResourceType};
use crate::diagnostic::{Applicability, Code, Finding};
use crate::text::{escape, quoted};
use crate::vocabulary::nearest;

pub(super) fn check(cx: &mut Context, coverage: &Coverage) {
    let Some(catalog) = cx.catalog else { return };
    let Context { sink, budget, .. } = cx;
    let resources = match (coverage.actions, coverage.resources) {
        (Scope::Only(_), Scope::Only(resources)) if !coverage.has_unbounded_resources() => resources,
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
        // Once the budget is gone, a failed match proves nothing.
        if matched.is_empty() && (!action.has_wildcard || budget.spend(0)) {
            sink.report(Code::UnknownAction, || unknown_action(catalog, service, action));
        } else if is_mismatch && budget.spend(0) {
            sink.report(Code::ResourceMismatch, || {
                let help = match types().next() {
                    Some(ResourceType { service, name }) => format!(
                        "add a resource like {}, or move the action to another statement",
                        quoted(&format!("{service}:*:*:{name}:*"))
                    ),
                    None => {
                        "it has no resource type: move it to a statement with `\"Resource\": [\"*\"]`".into()
                    }
                };
                let finding = Finding::new(
                    action.span,
                    format!("{} applies to none of this statement's resources", quoted(action.text)),
                    help,
                );
                finding.related(resources[0].span.to(resources[resources.len() - 1].span), "the resources")
            });
        }
    }
}

fn can_be(resource: &Pattern<'_>, wanted: &ResourceType, budget: &Budget) -> bool {
    // A variable or a placeholder on either side could be anything.
    let fits = |written: &str, wanted: &str| {
        [written, wanted].iter().any(|it| it.contains(['{', '<']))
            || wanted == "*"
            || covers_ignoring_case(written, wanted, budget)
    };
    resource
        .parts()
        .is_none_or(|[service, _, _, name, _]| fits(service, &wanted.service) && fits(name, &wanted.name))
}

fn unknown_action(catalog: &Catalog, service: &str, action: &Pattern<'_>) -> Finding {
    let verb = if action.has_wildcard { "matches no action" } else { "is not an action" };
    let message = format!("{} {verb} in the schema of {}", quoted(action.text), quoted(service));
    // The service is left out, or its letters would make any two of its actions look alike.
    let candidates = catalog
        .actions_of(service)
        .filter(|_| !action.has_wildcard)
        .map(|entry| (&entry.name, &entry.name[service.len() + 1..]));
    match nearest(&action.text[service.len() + 1..], candidates) {
        Some(meant) => Finding::new(action.span, message, format!("write {}", quoted(meant)))
            .replace(Applicability::Unsafe, format!("\"{}\"", escape(meant))),
        None => Finding::new(
            action.span,
            message,
            "check the name against the service's actions, and that its schema file is up to date",
        ),
    }
}
