//! Names that are well formed, and probably name nothing.

use super::CheckContext;
use crate::access::Coverage;
use crate::catalog::Catalog;
use crate::diagnostic::Check;
use crate::text::quoted;
use crate::vocabulary::actions::{typo_among, typo_of, version_5_typo_of};
use crate::vocabulary::counterpart_of_foreign_service;

/// Checks the actions of Version 1.1. The actions of OBS have a separate check.
pub(super) fn classic_typos(cx: &mut CheckContext, coverage: &Coverage, catalog: Option<&Catalog>) {
    report_typos(cx, coverage, |action| {
        let service = || service_of(action);
        match catalog.filter(|catalog| catalog.has_service(service())) {
            Some(schema) => {
                let names = Vec::from_iter(schema.actions_of(service()).map(|listed| &*listed.name));
                typo_among(action, names.into_iter())
            }
            None => typo_of(action),
        }
    });
}

/// Checks the actions of Version 5.0. A service that has a schema has a separate check, and so does OBS.
pub(super) fn version_5_typos(cx: &mut CheckContext, coverage: &Coverage, catalog: Option<&Catalog>) {
    report_typos(cx, coverage, |action| {
        let meant = version_5_typo_of(action)?;
        let has_schema = catalog.is_some_and(|catalog| catalog.has_service(service_of(action)));
        (!has_schema).then_some(meant)
    });
}

fn report_typos<'n>(
    cx: &mut CheckContext,
    coverage: &Coverage,
    intended_name: impl Fn(&str) -> Option<&'n str>,
) {
    for action in coverage.actions.listed().iter().filter(|action| !action.has_wildcard) {
        let Some(meant) = intended_name(action.text) else { continue };
        let service = service_of(action.text);
        if !service.eq_ignore_ascii_case("obs") && counterpart_of_foreign_service(service).is_none() {
            let problem = Check::LikelyTypo { action: quoted(action.text), meant: quoted(meant) };
            cx.sink.raise(problem.at(action.span).rename(Some(meant)));
        }
    }
}

fn service_of(action: &str) -> &str {
    &action[..action.bytes().position(|byte| byte == b':').unwrap_or(action.len())]
}

pub(super) fn foreign_services(cx: &mut CheckContext, coverage: &Coverage) {
    // The names of a statement mostly share one service, which is then looked up once.
    let mut own_start = 0;
    for names in [coverage.actions.listed(), coverage.resources.listed()] {
        for name in names {
            if name.start() == own_start {
                continue;
            }
            let service = service_of(name.text);
            match counterpart_of_foreign_service(service) {
                None if service.len() < size_of::<u32>() => own_start = name.start(),
                Some(counterpart) if !cx.catalog.is_some_and(|catalog| catalog.has_service(service)) => {
                    let problem = Check::ForeignService {
                        name: quoted(name.text),
                        service: quoted(service),
                        counterpart,
                    };
                    cx.sink.raise(problem.at(name.span));
                }
                _ => {}
            }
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
