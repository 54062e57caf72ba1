//! Turns the paths of a command line into the library's project.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use hwpolicy::hosts::{self, Disk, Files, Modules, Naming, Project};

use super::config::Config;

use super::inputs::Input;
use super::read::{permit_repository_of, read_file};
use super::settings::Settings;
use crate::output::Trouble;

#[derive(clap::Args, Default)]
pub(crate) struct VariableArgs {
    /// Values for Terraform's variables, as in `terraform -var-file`
    #[arg(long = "var-file", value_name = "FILE", help_heading = "Files")]
    pub(crate) var_files: Vec<PathBuf>,
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// The part of the disk that a command may read, and how the command names paths in it.
pub(crate) struct Workspace {
    pub(crate) disk: Disk,
    /// The folder that was asked about, if there is only one.
    pub(crate) base: PathBuf,
    pub(crate) var_files: Vec<PathBuf>,
    /// From the real path of each input's folder to the path that the user gave it. Empty without deployments.
    folders: HashMap<PathBuf, PathBuf>,
}

impl Workspace {
    /// `paths` are those that `inputs` were collected from.
    pub(crate) fn open(
        paths: &[PathBuf],
        inputs: &[Input],
        variables: &VariableArgs,
        config: &Config,
    ) -> Result<Self, Trouble> {
        let mut disk = Disk::default();
        for file in &variables.var_files {
            read_file(file)?;
            disk.permit(file);
        }
        let mut checked: Vec<&Path> =
            paths.iter().map(|path| if path.is_dir() { path } else { folder_of(path) }).collect();
        checked.dedup();
        for folder in checked.iter().copied().chain(paths.is_empty().then_some(Path::new(""))) {
            permit_repository_of(folder, &mut disk);
        }
        for file in inputs.iter().filter(|input| input.fence.is_none()).filter_map(Input::file) {
            disk.permit(file);
        }
        let mut folders = HashMap::new();
        let declared = config.account.deployments(&|path| config.path_from_working_folder(path));
        for file in
            declared.iter().flat_map(|deployment| &deployment.var_files).cloned().chain(
                config.account.system_policies.iter().map(|path| config.path_from_working_folder(path)),
            )
        {
            disk.permit(&file);
        }
        if !declared.is_empty() || !config.account.system_policies.is_empty() {
            let mut given: Vec<&Path> = inputs.iter().filter_map(Input::file).map(folder_of).collect();
            given.dedup();
            folders.extend(
                given.into_iter().filter_map(|folder| Some((disk.real_path(folder)?, folder.to_owned()))),
            );
        }
        let base = if let [only] = checked[..] { only.into() } else { PathBuf::new() };
        Ok(Self { disk, base, var_files: variables.var_files.clone(), folders })
    }

    /// Spells a path of the config in the same way as the inputs, so that the two can be compared.
    pub(crate) fn locate(&self, config: &Config, path: &Path) -> PathBuf {
        let path = config.path_from_working_folder(path);
        let as_input = |path: &Path| self.folders.get(&self.disk.real_path(path)?).cloned();
        as_input(&path).or_else(|| Some(as_input(path.parent()?)?.join(path.file_name()?))).unwrap_or(path)
    }

    pub(crate) fn project<'f>(
        &self,
        files: &'f dyn Files,
        inputs: Vec<hosts::Input>,
        settings: &'f Settings<'_>,
    ) -> Result<Project<'f>, Trouble> {
        let mut config =
            settings.config.account.for_library(&self.disk, &|path| self.locate(&settings.config, path))?;
        config.options = Box::new(|path| settings.options(path));
        config.base.clone_from(&self.base);
        config.var_files.clone_from(&self.var_files);
        Ok(Project::of_inputs(files, config, inputs))
    }

    /// Reads the modules that the files at `paths` belong to.
    pub(crate) fn modules(
        &self,
        files: &dyn Files,
        paths: &[PathBuf],
        settings: &Settings<'_>,
    ) -> Result<Modules, Trouble> {
        let inputs = paths.iter().map(|path| hosts::Input::new(path, Naming::Named)).collect();
        Ok(self.project(files, inputs, settings)?.modules())
    }

    /// A file that cannot be read is an error, because it may hold a policy. A pipe or device is read here, once.
    pub(crate) fn library_input(&self, input: &Input) -> Result<hosts::Input, Trouble> {
        let mut converted = hosts::Input::new("", input.naming);
        converted.path.clone_from(&input.path);
        let real = input.file().and_then(|file| self.disk.real_path(file)).filter(|real| real.is_file());
        if real.is_none_or(|real| std::fs::File::open(real).is_err()) {
            converted.contents = Some(input.read()?);
        }
        Ok(converted)
    }
}
