//! The part of `hwpolicy check` that proves the rules of the config.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use hwpolicy::Span;
use hwpolicy::hosts::{Coverage, Project, Report};
use hwpolicy::questions::{RuleFinding, RulePart, check_rules};

use crate::files::settings::Settings;

/// The findings about rules in one file.
pub(super) struct RuleReport {
    pub(super) path: PathBuf,
    pub(super) text: String,
    pub(super) report: Report,
}

pub(super) fn findings(project: &Project<'_>, settings: &Settings<'_>) -> Vec<RuleFinding> {
    check_rules(
        &project.load(Coverage::EveryDeployment),
        &settings.config.account.rules,
        &settings.options(None),
    )
}

/// Reports the `wanted` findings. An exception that matches nothing is reported only if all files were `checked`.
pub(super) fn reports(
    project: &Project<'_>,
    settings: &Settings<'_>,
    checked: &[PathBuf],
    wanted: impl Fn(&RuleFinding) -> bool,
) -> Vec<RuleReport> {
    let config = &settings.config;
    let snapshot = project.load(Coverage::EveryDeployment);
    let is_complete = config.is_within_any(checked);
    let mut reports: BTreeMap<PathBuf, RuleReport> = BTreeMap::new();
    for finding in check_rules(&snapshot, &config.account.rules, &settings.options(None))
        .iter()
        .filter(|finding| wanted(finding))
    {
        let (path, text, span) = match finding.part {
            RulePart::Violation(location) => {
                let place = snapshot.place(location);
                (Path::new(&place.file).to_owned(), place.text, place.span)
            }
            RulePart::Exception(_) if !is_complete => continue,
            part => {
                let range = config.account.place_of(finding.rule, part);
                (config.name.clone().into(), &*config.text, Span::new(range.start, range.end))
            }
        };
        let entry = reports.entry(path.clone()).or_insert_with(|| RuleReport {
            path,
            text: text.into(),
            report: Report::default(),
        });
        entry.report.diagnostics.push(finding.diagnostic(span));
    }
    for entry in reports.values_mut() {
        entry.report.diagnostics.sort_by_key(|diagnostic| diagnostic.span());
    }
    reports.into_values().collect()
}
