//! Loads the two sides of a change, one pair of accounts at a time.
//!
//! A change cannot hide itself: every setting that weakens the review is taken from the old side.

mod accounting;
mod loose;
mod pair;
mod pairing;

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use accounting::{Ledger, Uncompared};
use pair::differs;
pub(crate) use pair::{ChangeNote, Pair};
use pairing::Both;

use super::snapshot::tools_for;
use super::{Input, Project};
use crate::hosts::configuration::{Deployment, Layout, Loaded, Loader, Root, Selection, is_variable_file};
use crate::hosts::document::Naming;
use crate::model::{Model, Resource};
use crate::sources::{SourceMap, folder_of, normal, with_slashes};
use crate::symbolic::Identity;
use crate::terraform::dependencies::{self, Dependencies, dependency_outputs};
use crate::terraform::{Defaults, Tool};

/// A root on both sides, with what its access depends on.
struct RootChange {
    roots: Both<Root>,
    dependencies: [Dependencies; 2],
    ledgers: [Ledger; 2],
    /// For each value that defaults leave unused in some deployment, the variables responsible.
    unused: [BTreeMap<Identity, Defaults>; 2],
}

struct ChangeLoader<'c, 'f> {
    projects: [&'c Project<'f>; 2],
    loaders: [Loader<'f>; 2],
    /// The files that may differ, without those that both sides exclude.
    suspects: BTreeSet<PathBuf>,
    /// The module files that differ.
    changed_code: BTreeSet<PathBuf>,
    /// All other files that differ.
    changed_data: OnceCell<BTreeSet<PathBuf>>,
    /// The files that supply text to policies of modules.
    taken: [HashSet<PathBuf>; 2],
}

/// Calls `visit` for each account that the change may affect. Returns the source maps that the models refer to.
pub(crate) fn load_change<'f>(
    old: &Project<'f>,
    new: &Project<'f>,
    visit: &mut dyn FnMut(Pair),
) -> ([SourceMap; 2], Vec<ChangeNote>) {
    let projects = [old, new];
    let inputs = || old.inputs.iter().chain(&new.inputs);
    let mut suspects =
        new.may_differ.clone().unwrap_or_else(|| inputs().filter_map(|input| input.path.clone()).collect());
    suspects.retain(|path| !is_left_out(projects, path));
    let named: HashSet<&Path> =
        inputs().filter(|input| input.naming == Naming::Named).filter_map(Input::stored_path).collect();
    let code = suspects.iter().filter(|path| Selection::belongs_to_a_module(path));
    let changed_code =
        code.filter(|path| named.contains(&***path) || differs(projects, path)).cloned().collect();
    let mut loaders = projects.map(|project| Loader::new(project.files, &old.config.harmless_modules));
    for loader in &mut loaders {
        loader.evaluator.is_tracing = true;
    }
    let mut change = ChangeLoader {
        projects,
        loaders,
        suspects,
        changed_code,
        changed_data: OnceCell::new(),
        taken: Default::default(),
    };
    if !change.suspects.is_empty() {
        change.compare_modules(visit);
    }
    let mut sources = change.loaders.map(|loader| loader.evaluator.modules.sources);
    let (pair, notes) = loose::load(projects, &change.suspects, &change.taken, &mut sources);
    visit(pair);
    (sources, notes)
}

fn is_left_out(projects: [&Project<'_>; 2], path: &Path) -> bool {
    projects.iter().all(|project| (project.config.is_excluded)(path))
}

impl ChangeLoader<'_, '_> {
    fn changed_data(&self) -> &BTreeSet<PathBuf> {
        self.changed_data.get_or_init(|| {
            let others = self.suspects.iter().filter(|path| !Selection::belongs_to_a_module(path));
            others.filter(|path| differs(self.projects, path)).cloned().collect()
        })
    }

    fn layouts(&mut self) -> [Layout; 2] {
        let [old, new] = self.projects;
        let mut folders = new.module_folders(|path| !is_left_out(self.projects, path));
        folders.extend(old.module_folders(|path| self.suspects.contains(path)));
        [0, 1].map(|side| {
            let stored = self.projects[side].inputs.iter().filter_map(Input::stored_path);
            let paths: Vec<&Path> = stored
                .filter(|path| !Selection::belongs_to_a_module(path) || is_variable_file(path))
                .filter(|path| !is_left_out(self.projects, path))
                .collect();
            let mut layout = Layout::discover(&mut self.loaders[side], &folders, &paths, Path::new(""));
            for root in [old, new]
                .iter()
                .flat_map(|project| &project.config.deployments)
                .map(|declared| normal(&declared.root))
            {
                if self.loaders[side].module(&root).is_some() {
                    layout.add_root(&root);
                }
            }
            layout
        })
    }

    fn compare_modules(&mut self, visit: &mut dyn FnMut(Pair)) {
        let mut layouts = self.layouts();
        let changed_folders: HashSet<PathBuf> =
            self.changed_code.iter().map(|path| normal(folder_of(path))).collect();
        let mut roots = Vec::new();
        // Each job is one account: its deployments, each with the index of its root, and whether it may have changed.
        let mut jobs: Vec<Vec<(usize, Both<Deployment>, bool)>> = Vec::new();
        let mut job_of_account = BTreeMap::new();
        let mut remote_outputs = BTreeSet::new();
        for pair in pairing::roots(&mut layouts, &mut self.loaders) {
            let dependencies = [0, 1].map(|side| {
                let folder = pair[side].as_ref().and_then(|root| root.module_folder.as_ref());
                folder.map(|folder| self.loaders[side].dependencies(folder)).unwrap_or_default()
            });
            let root = RootChange {
                roots: pair,
                dependencies,
                ledgers: Default::default(),
                unused: Default::default(),
            };
            remote_outputs.extend(self.remote_outputs_of(&root));
            let has_changed = self.has_changed(&root, &changed_folders);
            let tools = tools_for(
                [0, 1].map(|side| (&root.dependencies[side].modules[..], self.loaders[side].sources())),
            );
            for pair in self.deployments(&root, &layouts) {
                let has_changed = has_changed || self.has_other_variables(&pair);
                for &tool in tools {
                    let account = pair[0].as_ref().and_then(|old| old.account.clone());
                    let index = account.map_or(jobs.len(), |account| {
                        *job_of_account.entry((account, tool as u8)).or_insert(jobs.len())
                    });
                    jobs.resize_with(jobs.len().max(index + 1), Vec::new);
                    jobs[index].push((
                        roots.len(),
                        pair.each_ref().map(|side| Some(side.as_ref()?.read_by(tool))),
                        has_changed,
                    ));
                }
            }
            roots.push(root);
        }

        jobs.retain(|job| job.iter().any(|(.., has_changed)| *has_changed));
        let mut selectors = Vec::new();
        for job in &jobs {
            let (pair, used) = self.load_pair(job, &mut roots, &Defaults::new());
            selectors.push(used);
            visit(pair);
        }
        for (job, selectors) in jobs.iter().zip(selectors) {
            let responsible: BTreeSet<String> =
                job.iter().flat_map(|(root, ..)| roots[*root].variables_that_hide_an_edit()).collect();
            if responsible.is_empty() {
                continue;
            }
            // Overriding a variable would hide an edit to its own default, so each such default is also kept once.
            let edited = selectors
                .iter()
                .filter(|name| job.iter().any(|(root, ..)| roots[*root].edits_default_of(name)));
            for kept in edited.map(Some).chain([None]).collect::<Vec<_>>() {
                let overridden: Defaults =
                    selectors.iter().filter(|name| Some(*name) != kept).cloned().collect();
                if overridden.is_empty() {
                    continue;
                }
                let (pair, _) = self.load_pair(job, &mut roots, &overridden);
                let blamed = responsible.iter().filter(|name| overridden.contains(name.as_str()));
                let mut blamed: Vec<String> = blamed.cloned().collect();
                if blamed.is_empty() {
                    blamed.extend(overridden.iter().map(ToString::to_string));
                }
                visit(Pair { overridden: blamed, ..pair });
            }
        }

        let evaluated: BTreeSet<usize> = jobs.iter().flatten().map(|(root, ..)| *root).collect();
        let mut sides: [Vec<Resource>; 2] = Default::default();
        for root in evaluated.into_iter().map(|index| &roots[index]) {
            self.add_uncompared(root, &mut sides);
        }
        self.add_remote_outputs(remote_outputs, &mut sides);
        visit(Pair {
            models: sides.map(|resources| Model { resources, ..Model::default() }),
            ..Pair::default()
        });
    }

    /// Whether any deployment of the root may differ, apart from its own variable files.
    fn has_changed(&self, root: &RootChange, changed_folders: &HashSet<PathBuf>) -> bool {
        let is_unit = root.roots.iter().flatten().any(|root| root.plain.unit.is_some());
        let reads_files = is_unit || root.dependencies.iter().any(|side| !side.files.is_empty());
        let [old, new] = root
            .dependencies
            .each_ref()
            .map(|side| side.modules.iter().map(|module| &module.folder).collect::<Vec<_>>());
        old != new
            || old.iter().any(|folder| changed_folders.contains(*folder))
            || (reads_files && !self.changed_data().is_empty())
    }

    fn has_other_variables(&self, [old, new]: &Both<Deployment>) -> bool {
        let (Some(old), Some(new)) = (old, new) else { return true };
        old.var_files != new.var_files
            || new.var_files.iter().any(|path| self.suspects.contains(path) && differs(self.projects, path))
    }

    fn deployments(&mut self, root: &RootChange, layouts: &[Layout; 2]) -> Vec<Both<Deployment>> {
        let [old, new] = self.projects;
        let roots = root.roots.each_ref().map(Option::as_ref);
        let declared = [0, 1].map(|side| {
            roots[side].map(|root| root.declared(&self.projects[side].config.deployments)).unwrap_or_default()
        });
        let mut pairs = if declared[0].is_empty() {
            let relevant = &root.dependencies[0].variables | &root.dependencies[1].variables;
            let inferred = [0, 1].map(|side| {
                roots[side]
                    .map(|root| layouts[side].inferred(&mut self.loaders[side], root, &relevant))
                    .unwrap_or_default()
            });
            let mut pairs =
                pairing::inferred(inferred, roots.map(|root| Some(&root?.plain)), &mut self.loaders);
            // A new list adds to what is inferred, and replaces it only once it is on the old side.
            for listed in declared[1]
                .iter()
                .filter(|listed| listed.var_files.iter().all(|path| old.files.read(path).is_some()))
            {
                let before = roots[0]
                    .map(|root| Deployment { var_files: listed.var_files.clone(), ..root.plain.clone() });
                pairs.push([before, Some(Deployment { account: None, ..listed.clone() })]);
            }
            pairs
        } else {
            pairing::declared(declared, roots[1], |path| new.files.read(path).is_some())
        };
        if !new.config.var_files.is_empty() {
            let given =
                [0, 1].map(|side| Some(layouts[side].with_given(roots[side]?, &new.config.var_files)));
            let is_replaced = |deployment: &Deployment| {
                deployment.var_files.iter().all(|path| new.config.var_files.contains(path))
            };
            pairs.retain(|pair| !pair.iter().flatten().all(is_replaced) && self.has_other_variables(pair));
            pairs.insert(0, given);
        }
        // Both sides use the new folder in their names, so that a renamed root pairs up.
        for [old, new] in &mut pairs {
            if let (Some(old), Some(new)) = (old, new) {
                old.label.clone_from(&new.label);
            }
        }
        pairs
    }

    /// Also returns the variables whose defaults chose between values.
    fn load_pair(
        &mut self,
        job: &[(usize, Both<Deployment>, bool)],
        roots: &mut [RootChange],
        overridden: &Defaults,
    ) -> (Pair, Defaults) {
        let config = &self.projects[0].config;
        let mut selectors = Defaults::new();
        let mut pair = Pair::default();
        for (side, loader) in self.loaders.iter_mut().enumerate() {
            let mut all = Vec::new();
            for (index, (root, deployments, _)) in job.iter().enumerate() {
                let Some(deployment) = &deployments[side] else { continue };
                let overridden_names = overridden.iter().map(ToString::to_string).collect();
                let loaded =
                    loader.load(&Deployment { overridden: overridden_names, ..deployment.clone() }, index);
                if overridden.is_empty() {
                    roots[*root].ledgers[side].record(&loaded.trace);
                    roots[*root].unused[side].extend(
                        loaded
                            .trace
                            .unused()
                            .into_iter()
                            .map(|(value, variables)| (value, variables.clone())),
                    );
                    selectors.extend(loaded.trace.selectors());
                } else {
                    // A path that depends on an overridden variable is unknown here, so its file is not compared.
                    roots[*root].ledgers[side].record_file_calls(&loaded.trace);
                }
                all.push(loaded);
            }
            loader.evaluator.modules.tool = Tool::Either;
            let sources = loader.sources();
            pair.models[side] =
                Loaded::into_model(all, sources, &config.system, &|policy| config.prepare(policy, sources));
            self.taken[side].extend(pair.models[side].files_of_policies(sources));
            self.taken[side].extend(
                job.iter()
                    .filter_map(|(_, deployments, _)| deployments[side].as_ref())
                    .flat_map(|deployment| deployment.var_files.iter().chain(&deployment.unit).cloned()),
            );
        }
        let deployments = || job.iter().filter_map(|(_, [old, new], _)| new.as_ref().or(old.as_ref()));
        pair.models[1].deployments = deployments().map(|deployment| deployment.name.clone()).collect();
        pair.var_file = deployments().find_map(|deployment| deployment.found_by.as_deref()).map(with_slashes);
        (pair, selectors)
    }

    fn add_uncompared(&mut self, root: &RootChange, sides: &mut [Vec<Resource>; 2]) {
        let label = root.roots.iter().flatten().last().map_or("", |root| &root.plain.label);
        let dependencies = root.dependencies.each_ref();
        let mut uncompared = Uncompared { label, sides };
        let has_access = dependencies.iter().any(|side| !side.definitions.is_empty());
        uncompared.add_definitions(dependencies, Some(&root.ledgers));
        if has_access {
            let changed = self.changed_data().clone();
            uncompared.add_files(dependencies, &root.ledgers, &changed, &mut self.loaders);
        }
        if dependencies.iter().any(|side| side.is_incomplete) {
            for path in &self.changed_code {
                uncompared.add_file(path, "module", &mut self.loaders);
            }
        }
    }

    /// The names of the outputs of other roots that the root's access depends on.
    fn remote_outputs_of(&mut self, root: &RootChange) -> BTreeSet<String> {
        let mut outputs = BTreeSet::new();
        for (side, dependencies) in root.dependencies.iter().enumerate() {
            outputs.extend(dependencies.remote_outputs.iter().cloned());
            let Some(own) = &root.roots[side] else { continue };
            if let Some(path) = own
                .plain
                .unit
                .as_ref()
                .filter(|_| !dependencies.definitions.is_empty() || own.module_folder.is_none())
            {
                self.loaders[side].evaluator.start_deployment();
                let files =
                    self.loaders[side].evaluator.unit(path).map(|unit| unit.files).unwrap_or_default();
                outputs.extend(files.iter().flat_map(|file| dependency_outputs(file)));
            }
        }
        outputs
    }

    /// Remote state is never evaluated, so every edit that reaches an output of one of these names is uncompared.
    fn add_remote_outputs(&mut self, mut names: BTreeSet<String>, sides: &mut [Vec<Resource>; 2]) {
        if names.is_empty() {
            return;
        }
        let code = self
            .projects
            .iter()
            .flat_map(|project| &project.inputs)
            .filter_map(Input::stored_path)
            .filter(|path| Selection::belongs_to_a_module(path));
        let folders: BTreeSet<PathBuf> = code
            .filter(|path| !is_left_out(self.projects, path))
            .map(|path| normal(folder_of(path)))
            .collect();
        let changed: BTreeSet<PathBuf> = self.changed_data() | &self.changed_code;
        let mut searched = BTreeSet::new();
        while searched != names {
            searched.clone_from(&names);
            let is_read = |name: &str| searched.contains("") || searched.contains(name);
            for folder in &folders {
                let found = self.loaders.each_mut().map(|loader| {
                    let Some(module) = loader.module(folder) else { return Dependencies::default() };
                    let own = module.clone();
                    dependencies::find(&mut loader.evaluator.modules, module, &|block, _| {
                        let is_own = own.body.blocks.iter().any(|other| other.span == block.span);
                        (block.keyword == "output" && is_own && is_read(block.label(0)))
                            .then(|| vec!["value"])
                    })
                });
                names.extend(found.iter().flat_map(|side| side.remote_outputs.iter().cloned()));
                let label = if folder == Path::new("") {
                    String::new()
                } else {
                    format!("{}:", with_slashes(folder))
                };
                let mut uncompared = Uncompared { label: &label, sides };
                uncompared.add_definitions(found.each_ref(), None);
                uncompared.add_files(found.each_ref(), &Default::default(), &changed, &mut self.loaders);
                let variables = &found[0].variables | &found[1].variables;
                for path in changed.iter().filter(|path| {
                    !variables.is_empty()
                        && (is_variable_file(path) || path.extension().is_some_and(|it| it == "hcl"))
                }) {
                    let [old, new] = self.loaders.each_mut().map(|loader| {
                        let body = loader.evaluator.modules.values_file(path).0;
                        variables
                            .iter()
                            .map(String::as_str)
                            .chain(["inputs", "locals"])
                            .map(|name| body.fingerprint_of(name))
                            .collect::<Vec<_>>()
                    });
                    if old != new && (folder_of(path) == folder || !folders.contains(folder_of(path))) {
                        uncompared.add_file(path, "output", &mut self.loaders);
                    }
                }
            }
        }
    }
}

impl RootChange {
    fn edits_default_of(&self, variable: &str) -> bool {
        let name = format!("var.{variable}.default");
        let [old, new] = self
            .dependencies
            .each_ref()
            .map(|side| side.definitions.get(&name).map(|default| default.fingerprint));
        old != new
    }
    /// The variables whose defaults leave edited code unused.
    fn variables_that_hide_an_edit(&self) -> BTreeSet<String> {
        let [old, new] = &self.unused;
        let edited = old
            .iter()
            .filter(|(value, _)| !new.contains_key(value))
            .chain(new.iter().filter(|(value, _)| !old.contains_key(value)));
        edited.flat_map(|(_, variables)| variables).map(ToString::to_string).collect()
    }
}
