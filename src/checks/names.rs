//! Names that are well formed, and probably name nothing.

use super::CheckContext;
use crate::access::Coverage;
use crate::catalog::Catalog;
use crate::diagnostic::Check;
use crate::text::quoted;
use crate::vocabulary::actions::{typo_among, typo_of, version_5_typo_of};

/// Checks the actions of Version 1.1. The actions of OBS have a separate check.
pub(super) fn misspelt_actions(cx: &mut CheckContext, coverage: &Coverage, catalog: Option<&Catalog>) {
    let written = coverage.statement.actions().listed().iter().map(|listed| listed.text().scan());
    for (action, scan) in coverage.actions.listed().iter().zip(written).filter(|pair| !pair.0.has_wildcard) {
        let service = || action.text.split(':').next().unwrap_or_default();
        let meant = match catalog.filter(|catalog| catalog.has_service(service())) {
            Some(schema) => {
                let names = Vec::from_iter(schema.actions_of(service()).map(|listed| &*listed.name));
                typo_among(action.text, names.into_iter())
            }
            None => typo_of(scan),
        };
        if let Some(meant) = meant.filter(|_| !service().eq_ignore_ascii_case("obs")) {
            let problem = Check::LikelyTypo { action: quoted(action.text), meant: quoted(meant) };
            cx.sink.raise(problem.at(action.span).rename(Some(meant)));
        }
    }
}

/// A service that has a schema, and OBS, have checks of their own.
pub(super) fn misspelt_version_5_actions(cx: &mut CheckContext, coverage: &Coverage) {
    let written = coverage.statement.actions().listed().iter().map(|action| action.text().scan());
    for (action, scan) in
        coverage.actions.listed().iter().zip(written).filter(|(action, _)| !action.has_wildcard)
    {
        let Some(meant) = version_5_typo_of(scan) else { continue };
        let service = action.text.split(':').next().unwrap_or_default();
        if !service.eq_ignore_ascii_case("obs")
            && !cx.catalog.is_some_and(|catalog| catalog.has_service(service))
        {
            let problem = Check::LikelyTypo { action: quoted(action.text), meant: quoted(meant) };
            cx.sink.raise(problem.at(action.span).rename(Some(meant)));
        }
    }
}

pub(super) fn pasted_urns(cx: &mut CheckContext, coverage: &Coverage) {
    for resource in coverage.resources.listed() {
        if let [b'u' | b'U', b'r' | b'R', b'n' | b'N', b':', ..] = resource.text.as_bytes() {
            cx.sink.raise(Check::UrnAsService(quoted(resource.text)).at(resource.span));
        }
    }
}
