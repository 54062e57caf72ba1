//! The findings that the merge base already has, which `check --since` leaves out.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use hwpolicy::hosts::{self, Files, Naming, Report, Selection};
use hwpolicy::questions::RuleFinding;
use hwpolicy::{Diagnostic, Source};
use rayon::prelude::*;

use super::check_rules;
use crate::files::change::{OldFiles, Sides};
use crate::files::config::without_dots;
use crate::files::inputs::{Input, SearchArgs};
use crate::files::project::{Workspace, folder_of};
use crate::output::{Trouble, finding_key};

/// The file that a finding is counted in, or for Terraform source its folder. `None` for a file that is gone.
type Bucket = Option<PathBuf>;

pub(super) struct Baseline {
    counts: Mutex<HashMap<(Bucket, String), usize>>,
    /// The inputs that the merge base lacks. Such a file may be a renamed one.
    added: HashSet<PathBuf>,
    rule_findings: Vec<RuleFinding>,
}

fn bucket_of(path: &Path) -> PathBuf {
    without_dots(if Selection::belongs_to_a_module(path) { folder_of(path) } else { path })
}

/// One key for each policy that has the finding.
fn keys_of(diagnostic: &Diagnostic, text: &str) -> Vec<String> {
    let key = finding_key(diagnostic, text);
    match diagnostic.occurrences() {
        [] => vec![key],
        all => all.iter().map(|statement| format!("{key} {statement}")).collect(),
    }
}

impl Baseline {
    pub(super) fn new(
        revision: &str,
        search: &SearchArgs,
        workspace: &Workspace<'_>,
        terraform_files: &[&Path],
    ) -> Result<Self, Trouble> {
        let Workspace { inputs, settings, .. } = workspace;
        let sides = Sides::in_git(Some(revision), search)?;
        let files = OldFiles::new(&sides);
        let (mut old, added): (Vec<Input>, Vec<Input>) = inputs
            .iter()
            .filter(|input| input.file().is_some())
            .cloned()
            .partition(|input| input.file().is_some_and(|path| files.has(path)));
        let deleted = files.deleted().into_iter().filter(|path| hosts::Host::is_walked(path));
        old.extend(deleted.map(|path| Input {
            path: Some(path),
            is_stdin: false,
            naming: Naming::Walked,
            fence: None,
        }));

        let is_module_file = |path: &&Path| Selection::belongs_to_a_module(path);
        let folders: HashSet<PathBuf> = terraform_files.iter().map(|path| bucket_of(path)).collect();
        let is_selected = |path: &&Path| {
            Selection::gives_values(path)
                || (is_module_file(path) && (folders.contains(&bucket_of(path)) || !path.exists()))
        };
        let selected: Vec<&Path> = old.iter().filter_map(Input::file).filter(is_selected).collect();
        let modules = workspace.modules(&files, &selected)?;

        let keys = |path: &Path, text: &str, report: &Report| -> Vec<(Bucket, String)> {
            let bucket = Some(bucket_of(path)).filter(|bucket| Path::new(".").join(bucket).exists());
            report
                .diagnostics
                .iter()
                .flat_map(|diagnostic| keys_of(diagnostic, text))
                .map(|key| (bucket.clone(), key))
                .collect()
        };
        let mut all: Vec<_> = modules
            .check(&|path| settings.options(Some(path)))
            .iter()
            .flat_map(|file| keys(file.path, file.text, &file.report))
            .collect();
        let by_itself = |input: &Input| {
            let path = input.file().filter(|path| !is_module_file(path) && !modules.takes(path))?;
            let bytes = files.read(path)?;
            let source = Source::from_bytes(&bytes);
            let document = input.document(&source, &settings.options(Some(path)));
            Some(keys(path, document.source(), &document.check()))
        };
        all.par_extend(old.par_iter().filter_map(by_itself).flatten());
        let mut counts = HashMap::new();
        for key in all {
            *counts.entry(key).or_default() += 1;
        }

        let mut rule_findings = Vec::new();
        if !settings.config.account.rules.is_empty() {
            let old_inputs =
                old.iter().filter_map(|input| Some(hosts::Input::new(input.file()?, input.naming))).collect();
            let project = workspace.project_in(&files, old_inputs)?;
            rule_findings = check_rules::findings(&project, settings);
        }
        Ok(Self {
            counts: Mutex::new(counts),
            added: added.iter().filter_map(Input::file).map(without_dots).collect(),
            rule_findings,
        })
    }

    /// Returns `report` without the findings of the merge base. Each old finding hides one new finding.
    pub(super) fn only_new(&self, path: &Path, text: &str, report: &Report) -> Report {
        let mut counts = self.counts.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let buckets = [Some(bucket_of(path))]
            .into_iter()
            .chain(self.added.contains(&without_dots(path)).then_some(None));
        let mut is_old = |key: String| {
            let left = buckets
                .clone()
                .find(|bucket| counts.get(&(bucket.clone(), key.clone())).is_some_and(|&count| count > 0));
            left.map(|bucket| counts.entry((bucket, key)).and_modify(|count| *count -= 1)).is_some()
        };
        let mut report = report.clone();
        report.diagnostics.retain(|diagnostic| {
            keys_of(diagnostic, text).into_iter().map(&mut is_old).filter(|is_old| !is_old).count() > 0
        });
        report
    }

    pub(super) fn is_new(&self, finding: &RuleFinding) -> bool {
        !finding.is_covered_by(&self.rule_findings)
    }
}
