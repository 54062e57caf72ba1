//! Decides which inputs are Terraform source, which is read as modules and not file by file.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use hwpolicy::hosts::{Modules, Naming, Selection};
use rayon::prelude::*;

use super::inputs::Input;
use super::project::{VariableArgs, Workspace, folder_of};
use super::settings::Settings;
use crate::output::Trouble;

pub(crate) struct Terraform {
    pub(crate) modules: Modules,
    pub(crate) workspace: Workspace,
    /// The module files in folders that may affect access.
    pub(crate) selected: Vec<PathBuf>,
    /// For each input, whether it is a module file that cannot affect access or that must not be read.
    is_idle: Vec<bool>,
}

impl Terraform {
    /// `paths` are those that `inputs` were collected from.
    pub(crate) fn read(
        paths: &[PathBuf],
        inputs: &[Input],
        args: &VariableArgs,
        settings: &Settings<'_>,
    ) -> Result<Self, Trouble> {
        let workspace = Workspace::open(paths, inputs, args, &settings.config)?;
        let disk = &workspace.disk;
        let screening = Selection::default();
        let source_of = |input: &'_ Input| input.file().is_some_and(Selection::belongs_to_a_module);
        let is_worth = |input: &Input| {
            input.naming == Naming::Named
                || input.fence.is_none()
                || input.read().map_or(true, |bytes| screening.is_worth_reading(&bytes))
        };
        let sources: Vec<&Input> = inputs.iter().filter(|input| source_of(input)).collect();
        let worth: Vec<&Input> = match sources.len() {
            // Starting threads would take longer than the work.
            ..16 => sources.iter().copied().filter(|input| is_worth(input)).collect(),
            _ => sources.par_iter().copied().filter(|input| is_worth(input)).collect(),
        };
        let folders: HashSet<&Path> = worth.iter().filter_map(|input| input.file()).map(folder_of).collect();
        let is_selected = |file: &&Path| folders.contains(folder_of(file));
        let selected: Vec<PathBuf> =
            sources.iter().filter_map(|input| input.file()).filter(is_selected).map(Into::into).collect();
        let is_idle = |input: &Input| {
            let is_outside =
                |file: &Path| file.is_symlink() && file.exists() && disk.real_path(file).is_none();
            source_of(input) && input.file().is_some_and(|file| !is_selected(&file) || is_outside(file))
        };
        let is_idle = inputs.iter().map(is_idle).collect();
        let modules = workspace.modules(disk, &selected, settings)?;
        Ok(Self { modules, workspace, selected, is_idle })
    }

    /// Whether the input at `index` is to be read by itself.
    pub(crate) fn leaves(&self, index: usize, input: &Input) -> bool {
        !self.is_idle[index] && !input.file().is_some_and(|file| self.modules.takes(file))
    }
}
