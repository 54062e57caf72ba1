//! Finds the deployments of a set of files. A deployment is a root module with values for its variables.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::deployment::{DeclaredDeployment, Deployment};
use super::loader::Loader;
use crate::sources::{folder_of, normal, with_slashes};
use crate::terraform::{Module, automatic_rank};

#[derive(Clone, Debug)]
pub(in crate::hosts) struct Root {
    /// The deployment that uses only the files that Terraform loads by default.
    pub(in crate::hosts) plain: Deployment,
    /// The folder of the code. For a Terragrunt unit that is its source, and `None` if the source is remote.
    pub(in crate::hosts) module_folder: Option<PathBuf>,
}

struct VariableFile {
    path: PathBuf,
    names: BTreeSet<String>,
    /// The variables that the code beside the file does not declare, or all of them if there is no such code.
    for_other_roots: BTreeSet<String>,
    is_beside_code: bool,
}

/// The root modules and variable files of a project.
#[derive(Default)]
pub(in crate::hosts) struct RootLayout {
    /// Keyed by the root's folder.
    pub(in crate::hosts) roots: BTreeMap<PathBuf, Root>,
    variable_files: Vec<VariableFile>,
    base: PathBuf,
}

pub(in crate::hosts) fn is_variable_file(path: &Path) -> bool {
    path.to_str().is_some_and(|path| path.ends_with(".tfvars") || path.ends_with(".tfvars.json"))
}

pub(in crate::hosts) fn is_unit(path: &Path) -> bool {
    path.ends_with("terragrunt.hcl")
}

/// The variables that a file sets.
pub(in crate::hosts) fn names_in(loader: &mut Loader<'_>, path: &Path) -> BTreeSet<String> {
    loader
        .evaluator
        .modules
        .values_file(path)
        .0
        .attributes
        .iter()
        .map(|attribute| attribute.name.clone())
        .collect()
}

fn is_example(folder: &Path) -> bool {
    folder
        .iter()
        .any(|name| ["example", "examples", "test", "tests", "fixtures"].iter().any(|word| name == *word))
}

pub(super) fn has_own_state(module: &Module) -> bool {
    let mut settings = module.body.blocks.iter().filter(|block| block.keyword == "terraform");
    settings.any(|block| ["backend", "cloud"].iter().any(|name| block.body.names().contains_key(name)))
}

impl RootLayout {
    /// Makes a root of each of `folders` that has its own state or variables, or that only examples call, if any.
    ///
    /// The Terragrunt units and variable files are those among `paths`. `base` is the folder that was asked about.
    pub(in crate::hosts) fn discover(
        loader: &mut Loader<'_>,
        folders: &BTreeSet<PathBuf>,
        paths: &[&Path],
        base: &Path,
    ) -> Self {
        let mut layout = Self { base: normal(base), ..Self::default() };
        let mut called = BTreeSet::new();
        for path in paths.iter().filter(|path| is_unit(path)).map(|path| normal(path)) {
            loader.evaluator.start_deployment();
            let Some(unit) = loader.evaluator.unit(&path) else { continue };
            // A file without a source or code of its own is only included by units.
            if unit.source.is_some()
                || folders.contains(folder_of(&path))
                || !loader.evaluator.faults.is_empty()
            {
                called.extend(unit.folder.clone());
                let plain =
                    Deployment { unit: Some(path.clone()), ..layout.plain_deployment(folder_of(&path)) };
                layout.roots.insert(plain.folder.clone(), Root { plain, module_folder: unit.folder });
            }
        }
        let variable_files: Vec<PathBuf> =
            paths.iter().filter(|path| is_variable_file(path)).map(|path| normal(path)).collect();
        let with_variables: BTreeSet<&Path> = variable_files.iter().map(|path| folder_of(path)).collect();
        for folder in folders.iter().filter(|folder| !called.contains(*folder)) {
            if with_variables.contains(&**folder)
                || loader.module(folder).is_some_and(|module| has_own_state(&module))
            {
                layout.add_root(folder);
            }
        }
        let base = layout.base.clone();
        let is_in_example = |folder: &Path| is_example(folder.strip_prefix(&base).unwrap_or(folder));
        layout.add_uncalled(loader, folders, called, |caller, callee| {
            !is_in_example(caller) || is_in_example(callee)
        });

        for path in variable_files {
            let code = loader.module(folder_of(&path));
            let names = names_in(loader, &path);
            let is_undeclared = |name: &&String| {
                code.as_ref().is_none_or(|code| code.block(&format!("var.{name}")).is_none())
            };
            let for_other_roots = names.iter().filter(is_undeclared).cloned().collect();
            layout.variable_files.push(VariableFile {
                path,
                names,
                for_other_roots,
                is_beside_code: code.is_some(),
            });
        }
        layout
    }

    fn add_uncalled(
        &mut self,
        loader: &mut Loader<'_>,
        folders: &BTreeSet<PathBuf>,
        mut called: BTreeSet<PathBuf>,
        counts: impl Fn(&Path, &Path) -> bool,
    ) {
        let mut calls: BTreeMap<&Path, Vec<PathBuf>> = BTreeMap::new();
        for folder in folders {
            let Some(module) = loader.module(folder) else { continue };
            let callees = module.body.blocks.iter().filter_map(|block| module.callee(block));
            calls.insert(folder, callees.filter(|callee| counts(folder, callee)).collect());
        }
        let mut reached = called.clone();
        called.extend(calls.values().flatten().cloned());
        // Modules that only call each other come last, and the first of them becomes their root.
        let (inner, outer): (Vec<&Path>, Vec<&Path>) =
            calls.keys().partition(|folder| called.contains(**folder));
        let mut pending: Vec<PathBuf> = reached.iter().cloned().collect();
        for folder in outer.into_iter().chain(inner) {
            while let Some(caller) = pending.pop() {
                pending.extend(
                    calls
                        .get(&*caller)
                        .into_iter()
                        .flatten()
                        .filter(|callee| reached.insert((*callee).clone()))
                        .cloned(),
                );
            }
            if reached.insert(folder.into()) {
                self.add_root(folder);
                pending.push(folder.into());
            }
        }
    }

    pub(in crate::hosts) fn add_root(&mut self, folder: &Path) {
        let root = Root { plain: self.plain_deployment(folder), module_folder: Some(folder.into()) };
        self.roots.entry(folder.into()).or_insert(root);
    }

    fn plain_deployment(&self, folder: &Path) -> Deployment {
        let name = with_slashes(folder.strip_prefix(&self.base).unwrap_or(folder));
        let label = if name == "." { String::new() } else { format!("{name}:") };
        Deployment { name, label, folder: folder.into(), is_certain: true, ..Deployment::default() }
    }

    /// The plain deployment with the variable files that the user gave. A file inside a root's folder is for that
    /// root alone.
    pub(in crate::hosts) fn with_given(&self, root: &Root, given: &[PathBuf]) -> Deployment {
        let is_for_root = |file: &&PathBuf| {
            normal(file)
                .ancestors()
                .find(|folder| self.roots.contains_key(*folder))
                .is_none_or(|owner| owner == root.plain.folder)
        };
        Deployment { var_files: given.iter().filter(is_for_root).cloned().collect(), ..root.plain.clone() }
    }

    fn is_loaded_by_a_unit(&self, path: &Path) -> bool {
        self.roots.get(folder_of(path)).is_some_and(|root| root.plain.unit.is_some())
    }

    /// If too many variable files could each belong to too many roots, replaces those outside the root's folder with
    /// one deployment in which their variables are unknown. Its answers are valid for each of the files.
    pub(super) fn limit_combinations(&self, root: &Root, deployments: &mut Vec<Deployment>) {
        const MOST_COMBINATIONS: usize = 2048;
        const FEW: usize = 16;
        let is_shared = |deployment: &Deployment| {
            deployment.found_by.as_ref().is_some_and(|path| !path.starts_with(&root.plain.folder))
        };
        let shared = deployments.iter().filter(|deployment| is_shared(deployment)).count();
        if shared > FEW && self.roots.len() > FEW && shared * self.roots.len() > MOST_COMBINATIONS {
            deployments.retain(|deployment| !is_shared(deployment) && deployment.found_by.is_some());
            let layered = self.variable_files.iter().flat_map(|file| &file.names).cloned().collect();
            deployments.push(Deployment { layered, ..root.plain.clone() });
        }
    }

    /// The deployments that the variable files suggest. `relevant` are the root's variables that reach access.
    pub(in crate::hosts) fn inferred(
        &self,
        loader: &mut Loader<'_>,
        root: &Root,
        relevant: &BTreeSet<String>,
    ) -> Vec<Deployment> {
        let Some(module) = root.module_folder.as_ref().and_then(|folder| loader.module(folder)) else {
            return vec![root.plain.clone()];
        };
        let variables: BTreeMap<&str, bool> =
            (module.body.blocks.iter().filter(|block| block.keyword == "variable"))
                .map(|block| (block.label(0), block.body.attribute("default").is_some()))
                .collect();
        let mut files = Vec::new();
        for VariableFile { path, names, for_other_roots, is_beside_code } in &self.variable_files {
            let is_declared = |name: &String| variables.contains_key(&**name);
            if folder_of(path) == root.plain.folder {
                // Terraform loads some files by default, and others only configure the backend.
                let is_automatic =
                    automatic_rank(&path.file_name().unwrap_or_default().to_string_lossy()).is_some();
                files.extend(
                    (!is_automatic && (names.is_empty() || names.iter().any(is_declared)))
                        .then_some((path, names, true)),
                );
            } else if !is_beside_code
                && !self.roots.contains_key(folder_of(path))
                && !names.is_empty()
                && names.iter().all(is_declared)
            {
                files.push((path, names, true));
            } else if !for_other_roots.is_disjoint(relevant) && !self.is_loaded_by_a_unit(path) {
                files.push((path, names, false));
            }
        }
        let all_names: BTreeSet<String> = files
            .iter()
            .flat_map(|(_, names, _)| names.iter())
            .filter(|name| variables.contains_key(name.as_str()))
            .cloned()
            .collect();
        let is_set: BTreeSet<String> =
            module.automatic.iter().flat_map(|name| names_in(loader, &module.folder.join(name))).collect();
        // A root that cannot be applied without one of the files is not deployed without one.
        let is_required = |name: &String| variables.get(&**name) == Some(&false) && !is_set.contains(name);
        let needs_a_file = root.plain.unit.is_none()
            && files.iter().any(|(_, names, is_certain)| *is_certain && names.iter().any(is_required));
        let mut deployments = if needs_a_file { Vec::new() } else { vec![root.plain.clone()] };
        for (path, names, is_certain) in files {
            let name = with_slashes(path.strip_prefix(&self.base).unwrap_or(path));
            deployments.push(Deployment {
                name,
                var_files: vec![path.clone()],
                found_by: Some(path.clone()),
                is_certain,
                layered: &all_names - names,
                ..root.plain.clone()
            });
        }
        deployments
    }
}

impl Root {
    /// The entries of `declared` that are for this root.
    pub(in crate::hosts) fn declared(&self, declared: &[DeclaredDeployment]) -> Vec<Deployment> {
        let own = declared.iter().filter(|entry| normal(&entry.root) == self.plain.folder);
        let deployment = |entry: &DeclaredDeployment| Deployment {
            name: entry.name.clone(),
            var_files: entry.var_files.iter().map(|path| normal(path)).collect(),
            account: entry.account.clone(),
            ..self.plain.clone()
        };
        own.map(deployment).collect()
    }
}
