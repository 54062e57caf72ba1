//! Finds the edits that reach another root's access through an output.
//!
//! Remote state is never evaluated, so every such edit counts as not compared.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::accounting::Uncompared;
use super::accounts::RootChange;
use super::{ChangeLoader, is_left_out};
use crate::hosts::configuration::{
    Loader, Selection, Targets, is_huawei_provider, is_unit, is_variable_file,
};
use crate::hosts::project::Input;
use crate::hosts::providers;
use crate::model::{Both, Resource, ResourceClass};
use crate::sources::{folder_of, normal, with_slashes};
use crate::symbolic::Identity;
use crate::terraform::Value;
use crate::terraform::dependencies::{self, Dependencies, dependency_outputs};

impl ChangeLoader<'_, '_> {
    /// The names of the outputs of other roots that this root's access depends on.
    pub(super) fn remote_outputs_of(&mut self, root: &RootChange) -> BTreeSet<String> {
        let mut outputs = BTreeSet::new();
        for (side, dependencies) in root.dependencies.by_side() {
            outputs.extend(dependencies.remote_outputs.iter().cloned());
            let Some(version) = &root.versions[side] else { continue };
            let Some(unit_file) = &version.plain.unit else { continue };
            let may_affect_access = !dependencies.definitions.is_empty() || version.module_folder.is_none();
            if may_affect_access {
                let evaluator = &mut self.loaders[side].evaluator;
                evaluator.start_deployment();
                let files = evaluator.unit(unit_file).map(|unit| unit.files).unwrap_or_default();
                outputs.extend(files.iter().flat_map(|file| dependency_outputs(file)));
            }
        }
        outputs
    }

    /// Adds every edit that reaches an output with one of these `names`, in any module.
    pub(super) fn add_remote_outputs(
        &mut self,
        mut names: BTreeSet<String>,
        sides: &mut Both<Vec<Resource>>,
    ) {
        if names.is_empty() {
            return;
        }
        let folders = self.all_module_folders();
        let changed: BTreeSet<PathBuf> = self.changed_data() | &self.changed_code;
        // An output may itself read remote state, so the search repeats until it finds no new name.
        let mut searched = BTreeSet::new();
        while searched != names {
            searched.clone_from(&names);
            for folder in &folders {
                let found =
                    self.loaders.as_mut().map(|loader| dependencies_of_outputs(loader, folder, &searched));
                names.extend(found.iter().flat_map(|side| side.remote_outputs.iter().cloned()));
                let label = if folder == Path::new("") {
                    String::new()
                } else {
                    format!("{}:", with_slashes(folder))
                };
                let mut uncompared = Uncompared { label: &label, sides };
                uncompared.add_definitions(found.as_ref(), None);
                uncompared.add_files(found.as_ref(), &Default::default(), &changed, &mut self.loaders);

                let variables = &found.old.variables | &found.new.variables;
                if found.iter().any(|side| !side.definitions.is_empty()) {
                    self.add_edited_units(folder, &variables, sides);
                }
                let mut uncompared = Uncompared { label: &label, sides };
                for path in &changed {
                    let belongs_to_other_code =
                        folder_of(path) != folder && folders.contains(folder_of(path));
                    if !belongs_to_other_code && self.edits_a_value_of(path, &variables) {
                        uncompared.add_file(path, "output", &mut self.loaders);
                    }
                }
            }
        }
    }

    /// Adds each unit of the module in `folder` whose settings differ, or whose inputs differ for one of `variables`.
    fn add_edited_units(
        &mut self,
        folder: &Path,
        variables: &BTreeSet<String>,
        sides: &mut Both<Vec<Resource>>,
    ) {
        let paths = self.projects.iter().flat_map(|project| &project.inputs).filter_map(Input::stored_path);
        for path in paths.filter(|path| is_unit(path)).collect::<BTreeSet<_>>() {
            let versions = self.loaders.as_mut().map(|loader| {
                loader.evaluator.start_deployment();
                let unit =
                    loader.evaluator.unit(path).filter(|unit| unit.folder.as_deref() == Some(folder))?;
                let is_read = |name: &Value| name.string().map_or(true, |name| variables.contains(&name));
                let inputs =
                    unit.inputs.entries().unwrap_or_default().into_iter().filter(|(name, _)| is_read(name));
                let values =
                    inputs.map(|(_, value)| value).chain(unit.settings.into_iter().map(|(_, value)| value));
                Some((Identity::of(values.map(|value| value.identity()).collect::<Vec<_>>()), unit.place))
            });
            if versions.map(|version| Some(version?.0)).differ() {
                for (side, (identity, place)) in
                    versions.by_side().filter_map(|(side, version)| Some((side, (*version)?)))
                {
                    let label = format!("{}:", with_slashes(folder_of(path)));
                    Uncompared { label: &label, sides }.add(
                        side,
                        "inputs",
                        ResourceClass::Uncompared { target: "output".into() },
                        place,
                        identity,
                    );
                }
            }
        }
    }

    fn all_module_folders(&self) -> BTreeSet<PathBuf> {
        let paths = self.projects.iter().flat_map(|project| &project.inputs).filter_map(Input::stored_path);
        paths
            .filter(|path| Selection::belongs_to_a_module(path) && !is_left_out(self.projects, path))
            .map(|path| normal(folder_of(path)))
            .collect()
    }

    /// Whether `path` is a variable file whose edit may change one of `variables`.
    fn edits_a_value_of(&mut self, path: &Path, variables: &BTreeSet<String>) -> bool {
        if variables.is_empty() || !is_variable_file(path) {
            return false;
        }
        let Both { old, new } = self.loaders.as_mut().map(|loader| {
            let (body, _) = loader.evaluator.modules.values_file(path);
            variables.iter().map(|name| body.fingerprint_of(name)).collect::<Vec<_>>()
        });
        old != new
    }
}

/// What the outputs called `names` of the module in `folder` depend on. An empty name stands for every output.
fn dependencies_of_outputs(loader: &mut Loader<'_>, folder: &Path, names: &BTreeSet<String>) -> Dependencies {
    let Some(module) = loader.module(folder) else { return Dependencies::default() };
    let mut find = |has_providers: bool| {
        dependencies::find(&mut loader.evaluator.modules, module.clone(), &|own, block, _| {
            let is_read = block.keyword == "output" && (names.contains("") || names.contains(block.label(0)));
            if has_providers && is_huawei_provider(own, block) {
                return Targets::default().of(own, block, false);
            }
            (is_read && own.folder == module.folder).then(|| vec!["value"])
        })
    };
    // What a provider creates or looks up depends on its account.
    let found = find(false);
    let is_from_a_provider = |name: &String| name.split('.').any(|word| providers::split(word).is_some());
    if found.definitions.keys().any(is_from_a_provider) { find(true) } else { found }
}
