//! Loads the two sides of a change, one pair of accounts at a time.
//!
//! A change cannot hide itself: every setting that weakens the review is taken from the old side.

mod accounting;
mod accounts;
mod changed_files;
mod exports;
mod layers;
mod loose;
mod overrides;
mod pair;
mod pairing;
mod remote_state;

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use accounting::{Record, Uncompared};
use accounts::{AccountChange, RootChange};
use overrides::DefaultsOfAccount;
pub use pair::FileReason;
use pair::differs;
pub(crate) use pair::{Pair, Supposition};

use super::{Input, Project};
use crate::hosts::configuration::{Loader, Selection, Targets};
use crate::hosts::document::Naming;
use crate::hosts::providers::Watched;
use crate::model::{Both, Resource, Side};
use crate::sources::{SourceMap, folder_of, with_slashes};
use crate::terraform::Trace;
use crate::text::Source;

struct ChangeLoader<'c, 'f> {
    projects: Both<&'c Project<'f>>,
    loaders: Both<Loader<'f>>,
    watched: Watched,
    /// The files that may differ, without those that both sides exclude.
    suspects: BTreeSet<PathBuf>,
    /// The module files that differ.
    changed_code: BTreeSet<PathBuf>,
    /// All other files that differ.
    changed_data: OnceCell<BTreeSet<PathBuf>>,
    /// The files that supply text to policies of modules.
    taken: Both<HashSet<PathBuf>>,
    /// The changed files with an edit that was found to reach access, or to be in a policy.
    compared: BTreeSet<PathBuf>,
}

/// Calls `visit` for each account that the change may affect. Returns the source maps that the models refer to, and
/// each changed file with the reason for which it passes unless a result says otherwise.
pub(crate) fn load_change<'f>(
    old: &Project<'f>,
    new: &Project<'f>,
    visit: &mut dyn FnMut(Pair),
) -> (Both<SourceMap>, Vec<(PathBuf, FileReason)>) {
    let projects = Both { old, new };
    let inputs = || old.inputs.iter().chain(&new.inputs);
    let all_suspects =
        new.may_differ.clone().unwrap_or_else(|| inputs().filter_map(|input| input.path.clone()).collect());
    let suspects: BTreeSet<PathBuf> =
        all_suspects.iter().filter(|path| !is_left_out(projects, path)).cloned().collect();
    let named: HashSet<&Path> =
        inputs().filter(|input| input.naming == Naming::Named).filter_map(Input::stored_path).collect();
    let code = suspects.iter().filter(|path| Selection::belongs_to_a_module(path));
    let changed_code =
        code.filter(|path| named.contains(&***path) || differs(projects, path)).cloned().collect();
    let watched = watched(projects, &suspects);
    let targets = Targets { harmless_modules: old.config.harmless_modules.clone(), watched: watched.clone() };
    let loaders = projects.map(|project| Loader::new(project.files, targets.clone()));
    let mut change = ChangeLoader {
        projects,
        loaders,
        watched,
        suspects,
        changed_code,
        changed_data: OnceCell::new(),
        taken: Default::default(),
        compared: BTreeSet::new(),
    };
    let sources = change.loaders.as_mut().map(|loader| &mut loader.evaluator.modules.sources);
    let mut others = change.suspects.clone();
    for pair in exports::load(projects, &mut others, sources) {
        change.compared.extend(pair.edited_files.iter().cloned());
        visit(pair);
    }
    if !change.suspects.is_empty() {
        change.compare_modules(visit);
    }
    let sources = change.loaders.as_mut().map(|loader| &mut loader.evaluator.modules.sources);
    let pair = loose::load(projects, &others, &change.taken, sources);
    change.compared.extend(pair.edited_files.iter().cloned());
    visit(pair);
    let mut unread = Both::default();
    let reasons = change.reasons(&all_suspects, &mut unread);
    visit(Pair::of_resources(unread));
    (change.loaders.map(|loader| loader.evaluator.modules.sources), reasons)
}

/// Enterprise projects, and the tags that the policies of either side test.
fn watched(projects: Both<&Project<'_>>, suspects: &BTreeSet<PathBuf>) -> Watched {
    let mut watched = Watched::enterprise_projects();
    let stored = projects.new.inputs.iter().filter_map(Input::stored_path).filter(|_| !suspects.is_empty());
    let old_files = suspects.iter().map(|path| (projects.old, &**path));
    for (project, path) in stored.map(|path| (projects.new, path)).chain(old_files) {
        if let Some(bytes) = loose::is_read_by_default(path).then(|| project.files.read(path)).flatten() {
            watched.add_tags_tested_in(&Source::from_bytes(&bytes).lossy);
        }
    }
    watched
}

fn is_left_out(projects: Both<&Project<'_>>, path: &Path) -> bool {
    projects.iter().all(|project| (project.config.is_excluded)(path))
}

impl ChangeLoader<'_, '_> {
    fn changed_data(&self) -> &BTreeSet<PathBuf> {
        self.changed_data.get_or_init(|| {
            let others = self.suspects.iter().filter(|path| !Selection::belongs_to_a_module(path));
            others.filter(|path| differs(self.projects, path)).cloned().collect()
        })
    }

    fn compare_modules(&mut self, visit: &mut dyn FnMut(Pair)) {
        let (mut roots, accounts) = self.changed_accounts();
        let remote_outputs = roots.iter().flat_map(|root| self.remote_outputs_of(root)).collect();

        let mut defaults_of_accounts = Vec::new();
        for account in &accounts {
            let mut defaults = DefaultsOfAccount::default();
            let mut pair = self.load_pair(account, &BTreeMap::new(), &mut |root, side, trace| {
                roots[root].records[side].record(trace);
                defaults.record(side, trace);
            });
            pair.edited_files
                .extend(account.root_indices().flat_map(|index| self.edited_code(&roots[index])));
            self.compared.extend(pair.edited_files.iter().cloned());
            visit(pair);
            defaults_of_accounts.push(defaults);
        }
        for (account, defaults) in accounts.iter().zip(&defaults_of_accounts) {
            self.compare_with_overrides(account, defaults, &roots, visit);
        }

        let evaluated: BTreeSet<usize> = accounts.iter().flat_map(AccountChange::root_indices).collect();
        let mut uncompared: Both<Vec<Resource>> = Default::default();
        for index in evaluated {
            self.add_uncompared(&roots[index], &mut uncompared);
        }
        self.add_remote_outputs(remote_outputs, &mut uncompared);
        visit(Pair::of_resources(uncompared));
    }

    /// Loads both sides of an account, with the defaults of the `overridden` variables unknown.
    ///
    /// `record` is given the index of the root, the side and the trace of each evaluation.
    fn load_pair(
        &mut self,
        account: &AccountChange,
        overridden: &BTreeMap<String, String>,
        record: &mut dyn FnMut(usize, Side, &Trace),
    ) -> Pair {
        let config = &self.projects.old.config;
        let mut pair = Pair::default();
        // The old side needs the new side's `moved` blocks.
        for side in [Side::New, Side::Old] {
            let mut deployments = Vec::new();
            for (index, change) in account.deployments.iter().enumerate() {
                let Some(mut deployment) = change.versions[side].clone() else { continue };
                let moves = pair.models.new.moves.iter().filter(|(from, _)| from.deployment == index);
                deployment.renames.moves =
                    moves.map(|(from, to)| (from.address.clone(), to.address.clone())).collect();
                deployment.overridden.clone_from(overridden);
                deployments.push((index, deployment));
            }
            let loaded = self.loaders[side].load_account(
                deployments.iter().map(|(index, deployment)| (*index, deployment)),
                &config.system,
                &|policy, sources| config.prepare(policy, sources),
            );
            for ((index, _), trace) in deployments.iter().zip(&loaded.traces) {
                record(account.deployments[*index].root, side, trace);
            }
            let sources = self.loaders[side].sources();
            let read = loaded
                .traces
                .iter()
                .flat_map(|trace| &trace.read_files)
                .map(|file| &sources.file_at(file.start()).path);
            let values = loaded.files.iter().filter(|path| Selection::gives_values(path));
            pair.edited_files
                .extend(read.chain(values).filter(|path| self.suspects.contains(*path)).cloned());
            self.taken[side].extend(loaded.files);
            pair.models[side] = loaded.model;
        }
        pair.models.new.deployments =
            account.latest_versions().map(|deployment| deployment.name.clone()).collect();
        pair.models.old.deployments.clone_from(&pair.models.new.deployments);
        let layer = account.latest_versions().find_map(|deployment| deployment.supposed_layer.as_deref());
        pair.supposition = layer.map(|file| Supposition::Layered(with_slashes(file)));
        pair.var_file =
            account.latest_versions().find_map(|deployment| deployment.found_by.as_deref()).map(with_slashes);
        pair
    }

    /// The files with an edited definition that the root's access depends on, and the root's edited variable files.
    fn edited_code(&self, root: &RootChange) -> Vec<PathBuf> {
        let mut files = Vec::new();
        for versions in root.edited_definitions() {
            for (side, version) in versions.by_side() {
                let sources = self.loaders[side].sources();
                files.extend(version.map(|version| sources.file_at(version.place.start()).path.clone()));
            }
        }
        let has_variables = root.dependencies.iter().any(|side| !side.variables.is_empty());
        let automatic =
            self.changed_code.iter().filter(|path| has_variables && Selection::gives_values(path));
        files.extend(automatic.filter(|path| root.has_module_in(folder_of(path))).cloned());
        files
    }

    /// Adds the edits that can reach the root's access, but that no evaluation has read.
    fn add_uncompared(&mut self, root: &RootChange, sides: &mut Both<Vec<Resource>>) {
        let label = root.label();
        let dependencies = root.dependencies.as_ref();
        let records: &Both<Record> = &root.records;
        let mut uncompared = Uncompared { label, sides };
        uncompared.add_definitions(dependencies, Some(records));
        let has_access = dependencies.iter().any(|side| !side.definitions.is_empty());
        if has_access {
            let changed = self.changed_data().clone();
            uncompared.add_files(dependencies, records, &changed, &mut self.loaders);
        }
        uncompared.add_named_files(records, &(self.changed_data() | &self.changed_code), &mut self.loaders);
        if dependencies.iter().any(|side| side.is_incomplete) {
            for path in &self.changed_code {
                uncompared.add_file(path, "module", &mut self.loaders);
            }
        }
    }
}
