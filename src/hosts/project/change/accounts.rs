//! Chooses the deployments that a change may affect, and groups them by account.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::accounting::Record;
use super::layers;
use super::pair::differs;
use super::pairing;
use super::{ChangeLoader, is_left_out};
use crate::hosts::configuration::{Deployment, Root, RootLayout, Selection, is_variable_file, tools_for};
use crate::hosts::project::Input;

use crate::sources::{folder_of, normal};

use crate::model::Both;
use crate::terraform::dependencies::Dependencies;

/// A root module on both sides, with what its access depends on.
pub(super) struct RootChange {
    pub(super) versions: Both<Option<Root>>,
    pub(super) dependencies: Both<Dependencies>,
    pub(super) records: Both<Record>,
}

/// The deployments that share one account, and therefore their principals.
#[derive(Default)]
pub(super) struct AccountChange {
    pub(super) deployments: Vec<DeploymentChange>,
}

pub(super) struct DeploymentChange {
    /// The index of the deployment's root.
    pub(super) root: usize,
    pub(super) versions: Both<Option<Deployment>>,
    may_differ: bool,
}

impl RootChange {
    /// What the names of the root's results start with.
    pub(super) fn label(&self) -> &str {
        self.versions.latest().map_or("", |root| &root.plain.label)
    }
}

impl AccountChange {
    pub(super) fn root_indices(&self) -> impl Iterator<Item = usize> {
        self.deployments.iter().map(|change| change.root)
    }

    /// Each deployment as it is on the new side, or on the old side if the change removes it.
    pub(super) fn latest_versions(&self) -> impl Iterator<Item = &Deployment> {
        self.deployments.iter().filter_map(|change| change.versions.latest())
    }
}

impl ChangeLoader<'_, '_> {
    /// Returns every root, and the accounts in which some deployment may differ.
    pub(super) fn changed_accounts(&mut self) -> (Vec<RootChange>, Vec<AccountChange>) {
        let mut layouts = self.layouts();
        let changed_folders: HashSet<PathBuf> =
            self.changed_code.iter().map(|path| normal(folder_of(path))).collect();
        let mut roots = Vec::new();
        let mut accounts: Vec<AccountChange> = Vec::new();
        let mut index_of_account = BTreeMap::new();
        for versions in pairing::roots(&mut layouts, &mut self.loaders) {
            let root = self.root_change(versions);
            let root_may_differ = self.root_may_differ(&root, &changed_folders);
            let tools = tools_for(Both::from_fn(|side| {
                (&root.dependencies[side].modules[..], self.loaders[side].sources())
            }));
            for versions in self.deployments(&root, &layouts) {
                let may_differ = root_may_differ || self.has_other_variables(&versions);
                for &tool in tools {
                    // Only the old side's config can join deployments into one account.
                    let index = match versions.old.as_ref().and_then(|old| old.account.clone()) {
                        Some(name) => *index_of_account.entry((name, tool as u8)).or_insert(accounts.len()),
                        None => accounts.len(),
                    };
                    if index == accounts.len() {
                        accounts.push(AccountChange::default());
                    }
                    let versions = versions.as_ref().map(|version| Some(version.as_ref()?.read_by(tool)));
                    accounts[index].deployments.push(DeploymentChange {
                        root: roots.len(),
                        versions,
                        may_differ,
                    });
                }
            }
            roots.push(root);
        }
        accounts.retain(|account| account.deployments.iter().any(|change| change.may_differ));
        (roots, accounts)
    }

    fn layouts(&mut self) -> Both<RootLayout> {
        let Both { old, new } = self.projects;
        let mut folders = new.module_folders(|path| !is_left_out(self.projects, path), &self.watched);
        folders.extend(old.module_folders(|path| self.suspects.contains(path), &self.watched));
        Both::from_fn(|side| {
            let stored = self.projects[side].inputs.iter().filter_map(Input::stored_path);
            let paths: Vec<&Path> = stored
                .filter(|path| !Selection::belongs_to_a_module(path) || is_variable_file(path))
                .filter(|path| !is_left_out(self.projects, path))
                .collect();
            let mut layout = RootLayout::discover(&mut self.loaders[side], &folders, &paths, Path::new(""));
            for declared in old.config.deployments.iter().chain(&new.config.deployments) {
                let root = normal(&declared.root);
                if self.loaders[side].module(&root).is_some() {
                    layout.add_root(&root);
                }
            }
            layout
        })
    }

    fn root_change(&mut self, versions: Both<Option<Root>>) -> RootChange {
        let dependencies = Both::from_fn(|side| {
            let folder = versions[side].as_ref().and_then(|root| root.module_folder.as_deref());
            self.loaders[side].dependencies(folder)
        });
        RootChange { versions, dependencies, records: Default::default() }
    }

    /// Whether the root's code may differ, or a file that the code reads. Variable files are not considered.
    fn root_may_differ(&self, root: &RootChange, changed_folders: &HashSet<PathBuf>) -> bool {
        let Both { old: old_folders, new: new_folders } = root
            .dependencies
            .as_ref()
            .map(|side| side.modules.iter().map(|module| &module.folder).collect::<Vec<_>>());
        old_folders != new_folders
            || old_folders.iter().any(|folder| changed_folders.contains(*folder))
            || root.versions.iter().flatten().any(|root| changed_folders.contains(&root.plain.folder))
            || self.may_read_changed_data(root)
    }

    pub(super) fn may_read_changed_data(&self, root: &RootChange) -> bool {
        let is_unit = root.versions.iter().flatten().any(|root| root.plain.unit.is_some());
        let reads_files =
            is_unit || root.dependencies.iter().any(|side| !side.files.is_empty() || side.runs_unread_code);
        reads_files && !self.changed_data().is_empty()
    }

    pub(super) fn has_other_variables(&self, Both { old, new }: &Both<Option<Deployment>>) -> bool {
        let (Some(old), Some(new)) = (old, new) else { return true };
        old.var_files != new.var_files
            || new.var_files.iter().any(|path| self.suspects.contains(path) && differs(self.projects, path))
    }

    fn deployments(
        &mut self,
        root: &RootChange,
        layouts: &Both<RootLayout>,
    ) -> Vec<Both<Option<Deployment>>> {
        let new = self.projects.new;
        let roots = root.versions.as_ref().map(Option::as_ref);
        let declared = Both::from_fn(|side| {
            roots[side].map(|root| root.declared(&self.projects[side].config.deployments)).unwrap_or_default()
        });
        let mut pairs = if declared.old.is_empty() {
            self.inferred_deployments(root, layouts, &declared.new)
        } else {
            pairing::declared(declared, roots.new, |path| new.files.read(path).is_some())
        };
        let given_files = &new.config.var_files;
        if !given_files.is_empty() {
            let given = Both::from_fn(|side| Some(layouts[side].with_given(roots[side]?, given_files)));
            let is_replaced =
                |deployment: &Deployment| deployment.var_files.iter().all(|path| given_files.contains(path));
            pairs.retain(|pair| !pair.iter().flatten().all(is_replaced) && self.has_other_variables(pair));
            pairs.insert(0, given);
        }
        // Both sides use the new folder in their names, so that a renamed root pairs up.
        let providers =
            pairing::renamed_providers(root.dependencies.as_ref().map(|side| side.modules.first()));
        for pair in &mut pairs {
            if let Both { old: Some(old), new: Some(new) } = pair {
                old.label.clone_from(&new.label);
                old.renames.providers.clone_from(&providers);
            }
        }
        pairs
    }

    /// A list of deployments that only the new side declares is added to the inferred ones, and does not replace them.
    fn inferred_deployments(
        &mut self,
        root: &RootChange,
        layouts: &Both<RootLayout>,
        newly_declared: &[Deployment],
    ) -> Vec<Both<Option<Deployment>>> {
        let roots = root.versions.as_ref().map(Option::as_ref);
        let relevant = &root.dependencies.old.variables | &root.dependencies.new.variables;
        let inferred = Both::from_fn(|side| {
            roots[side]
                .map(|root| layouts[side].inferred(&mut self.loaders[side], root, &relevant))
                .unwrap_or_default()
        });
        let module = root.dependencies.new.modules.first();
        let supposed =
            module.map(|module| layers::supposed_pairs(&inferred, module, &relevant, &mut self.loaders));
        let mut pairs = pairing::inferred(inferred, roots.map(|root| Some(&root?.plain)), &mut self.loaders);
        pairs.extend(supposed.unwrap_or_default());
        for declared in newly_declared {
            if declared.var_files.iter().all(|path| self.projects.old.files.read(path).is_some()) {
                let before = roots
                    .old
                    .map(|root| Deployment { var_files: declared.var_files.clone(), ..root.plain.clone() });
                pairs.push(Both { old: before, new: Some(Deployment { account: None, ..declared.clone() }) });
            }
        }
        pairs
    }
}
