//! Turns the paths of a command line into the library's project, in one pass.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use hwpolicy::hosts::{self, Disk, Files, Modules, Naming, Project, Selection};
use rayon::prelude::*;

use super::inputs::{self, Input, Remarks, SearchArgs};
use super::read::{permit_repository_of, read_file};
use super::settings::Settings;
use crate::output::{Trouble, words};

#[derive(clap::Args, Default)]
pub(crate) struct VariableArgs {
    /// Values for Terraform's variables, as in `terraform -var-file`
    #[arg(long = "var-file", value_name = "FILE", help_heading = "Files")]
    pub(crate) var_files: Vec<PathBuf>,
    /// An export of the account, which explains what Terraform only refers to
    #[arg(long = "account", value_name = "DIR", help_heading = "Files")]
    pub(crate) accounts: Vec<PathBuf>,
}

/// Adds the exports in `folders` of the disk.
pub(crate) fn add_accounts(config: &mut hosts::Config<'_>, folders: &[PathBuf]) -> Result<(), Trouble> {
    match folders.iter().find(|folder| !config.add_account(&Disk::new(folder), Path::new(""))) {
        Some(folder) => Err(Trouble::new(words::not_an_export(folder.display()))),
        None => Ok(()),
    }
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// The files that a command is about, and the part of the disk that it may read for them.
pub(crate) struct Workspace<'s> {
    pub(crate) inputs: Vec<Input>,
    pub(crate) disk: Disk,
    pub(crate) settings: &'s Settings<'s>,
    /// The folder that was asked about, if there is only one.
    base: PathBuf,
    var_files: Vec<PathBuf>,
    accounts: Vec<PathBuf>,
    /// From the real path of each input's folder to the path that the user gave it. Empty unless the config has paths.
    folders: HashMap<PathBuf, PathBuf>,
}

impl<'s> Workspace<'s> {
    /// Finds the files at `paths`. No path means the working folder.
    pub(crate) fn open(
        paths: &[PathBuf],
        search: &SearchArgs,
        variables: &VariableArgs,
        settings: &'s Settings<'s>,
    ) -> Result<(Self, Remarks), Trouble> {
        let config = &settings.config;
        let (inputs, remarks) = inputs::collect(paths, search, config)?;
        let mut checked: Vec<&Path> =
            paths.iter().map(|path| if path.is_dir() { path } else { folder_of(path) }).collect();
        checked.dedup();
        let configured: Vec<PathBuf> =
            config.account.paths().map(|path| config.path_from_working_folder(path)).collect();
        let named = inputs.iter().filter(|input| input.fence.is_none()).filter_map(Input::file);

        let mut disk = Disk::default();
        for folder in checked.iter().copied().chain(paths.is_empty().then_some(Path::new(""))) {
            permit_repository_of(folder, &mut disk);
        }
        for file in &variables.var_files {
            read_file(file)?;
        }
        for file in variables.var_files.iter().chain(&configured).map(PathBuf::as_path).chain(named) {
            disk.permit(file);
        }

        let mut folders = HashMap::new();
        if config.account.has_paths() {
            let mut given: Vec<&Path> = inputs.iter().filter_map(Input::file).map(folder_of).collect();
            given.dedup();
            folders.extend(
                given.into_iter().filter_map(|folder| Some((disk.real_path(folder)?, folder.to_owned()))),
            );
        }
        let base = if let [only] = checked[..] { only.into() } else { PathBuf::new() };
        Ok((
            Self {
                inputs,
                disk,
                settings,
                base,
                var_files: variables.var_files.clone(),
                accounts: variables.accounts.clone(),
                folders,
            },
            remarks,
        ))
    }

    /// Spells a path of the config in the same way as the inputs, so that the two can be compared.
    fn locate(&self, path: &Path) -> PathBuf {
        let path = self.settings.config.path_from_working_folder(path);
        let as_input = |path: &Path| self.folders.get(&self.disk.real_path(path)?).cloned();
        as_input(&path).or_else(|| Some(as_input(path.parent()?)?.join(path.file_name()?))).unwrap_or(path)
    }

    /// The project of `inputs`, as they are in `files`.
    pub(crate) fn project_in<'f>(
        &'f self,
        files: &'f dyn Files,
        inputs: Vec<hosts::Input>,
    ) -> Result<Project<'f>, Trouble> {
        let mut config = self.settings.config.account.for_library(&self.disk, &|path| self.locate(path))?;
        config.options = Box::new(|path| self.settings.options(path));
        add_accounts(&mut config, &self.accounts)?;
        config.base.clone_from(&self.base);
        config.var_files.clone_from(&self.var_files);
        Ok(Project::of_inputs(files, config, inputs))
    }

    /// The project of every input. A file that cannot be read is an error, because it may hold a policy.
    pub(crate) fn project(&self) -> Result<Project<'_>, Trouble> {
        let inputs = self.inputs.iter().map(|input| self.library_input(input));
        self.project_in(&self.disk, inputs.collect::<Result<_, _>>()?)
    }

    /// Standard input, a pipe or a device is read here, once.
    pub(crate) fn library_input(&self, input: &Input) -> Result<hosts::Input, Trouble> {
        let mut converted = hosts::Input::new("", input.naming);
        converted.path.clone_from(&input.path);
        let real = input.file().and_then(|file| self.disk.real_path(file)).filter(|real| real.is_file());
        if real.is_none_or(|real| std::fs::File::open(real).is_err()) {
            converted.contents = Some(input.read()?);
        }
        Ok(converted)
    }

    /// The module files in folders that may have findings, and the files that may give those modules their values.
    pub(crate) fn terraform_files(&self) -> Vec<&Path> {
        let screening = Selection::default();
        let worthy_folder = |input: &&'_ Input| {
            input.fence.is_none() || input.read().map_or(true, |bytes| screening.is_worth_checking(&bytes))
        };
        let sources: Vec<&Input> = self
            .inputs
            .iter()
            .filter(|input| input.file().is_some_and(Selection::belongs_to_a_module))
            .collect();
        let worthy: Vec<&Input> = match sources.len() {
            // Starting threads would take longer than the work.
            ..16 => sources.into_iter().filter(worthy_folder).collect(),
            _ => sources.into_par_iter().filter(worthy_folder).collect(),
        };
        let folders: HashSet<&Path> = worthy.into_iter().filter_map(Input::file).map(folder_of).collect();
        let is_wanted = |file: &&Path| match Selection::belongs_to_a_module(file) {
            true if folders.contains(folder_of(file)) => true,
            _ => Selection::gives_values(file),
        };
        self.inputs.iter().filter_map(Input::file).filter(is_wanted).collect()
    }

    /// Reads the modules of `paths`, as they are in `files`.
    pub(crate) fn modules(&self, files: &dyn Files, paths: &[&Path]) -> Result<Modules, Trouble> {
        // A variable file does not make the module beside it worth reading.
        let naming = |path: &Path| if Selection::gives_values(path) { Naming::Walked } else { Naming::Named };
        let inputs = paths.iter().map(|&path| hosts::Input::new(path, naming(path))).collect();
        Ok(self.project_in(files, inputs)?.modules())
    }
}
