//! Names that are well formed, and probably name nothing.

use super::CheckContext;
use crate::access::Coverage;
use crate::catalog::Catalog;
use crate::diagnostic::Check;
use crate::text::{Scan, quoted};
use crate::vocabulary::actions::{typo_among, typo_of, version_5_typo_of};

/// Checks the actions of Version 1.1. The actions of OBS have a separate check.
pub(super) fn classic_typos(cx: &mut CheckContext, coverage: &Coverage, catalog: Option<&Catalog>) {
    report_typos(cx, coverage, |action| {
        let service = || service_of(action.text());
        match catalog.filter(|catalog| catalog.has_service(service())) {
            Some(schema) => {
                let names = Vec::from_iter(schema.actions_of(service()).map(|listed| &*listed.name));
                typo_among(action.text(), names.into_iter())
            }
            None => typo_of(action),
        }
    });
}

/// Checks the actions of Version 5.0. A service that has a schema has a separate check, and so does OBS.
pub(super) fn version_5_typos(cx: &mut CheckContext, coverage: &Coverage, catalog: Option<&Catalog>) {
    report_typos(cx, coverage, |action| {
        let meant = version_5_typo_of(action)?;
        let has_schema = catalog.is_some_and(|catalog| catalog.has_service(service_of(action.text())));
        (!has_schema).then_some(meant)
    });
}

fn report_typos<'n>(
    cx: &mut CheckContext,
    coverage: &Coverage,
    intended_name: impl Fn(Scan<'_>) -> Option<&'n str>,
) {
    let written = coverage.statement.actions().listed();
    for (action, written) in coverage.actions.listed().iter().zip(written) {
        if action.has_wildcard {
            continue;
        }
        let Some(meant) = intended_name(written.text().scan()) else { continue };
        if !service_of(action.text).eq_ignore_ascii_case("obs") {
            let problem = Check::LikelyTypo { action: quoted(action.text), meant: quoted(meant) };
            cx.sink.raise(problem.at(action.span).rename(Some(meant)));
        }
    }
}

fn service_of(action: &str) -> &str {
    action.split(':').next().unwrap_or_default()
}

pub(super) fn pasted_urns(cx: &mut CheckContext, coverage: &Coverage) {
    for resource in coverage.resources.listed() {
        if let [b'u' | b'U', b'r' | b'R', b'n' | b'N', b':', ..] = resource.text.as_bytes() {
            cx.sink.raise(Check::UrnAsService(quoted(resource.text)).at(resource.span));
        }
    }
}
