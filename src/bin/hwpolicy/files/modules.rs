//! Which inputs are Terraform's source, and so are read as modules and not one by one.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use hwpolicy::hosts::{Modules, Naming, Selection};
use rayon::prelude::*;

use super::disk::Disk;
use super::inputs::Input;
use super::read::read_file;
use crate::output::Trouble;

#[derive(clap::Args, Default)]
pub(crate) struct VariableArgs {
    /// Values for Terraform's variables, as in `terraform -var-file`
    #[arg(long = "var-file", value_name = "FILE", help_heading = "Files")]
    pub(crate) var_files: Vec<PathBuf>,
}

pub(crate) struct Terraform {
    pub(crate) modules: Modules,
    pub(crate) disk: Disk,
    pub(crate) selection: Selection,
    /// For each input: it is of a module that holds no policy, or may not be read.
    is_idle: Vec<bool>,
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

impl Terraform {
    /// `paths` are those that `inputs` were collected from.
    pub(crate) fn read(paths: &[PathBuf], inputs: &[Input], args: &VariableArgs) -> Result<Self, Trouble> {
        let (mut disk, mut selection) = (Disk::default(), Selection::default());
        for file in &args.var_files {
            read_file(file)?;
            disk.open(file);
        }
        let source_of = |input: &'_ Input| input.file().is_some_and(Selection::belongs_to_a_module);
        let is_worth = |input: &Input| {
            input.naming == Naming::Named
                || input.fence.is_none()
                || input.read().map_or(true, |bytes| selection.is_worth_reading(&bytes))
        };
        let sources: Vec<&Input> = inputs.iter().filter(|it| source_of(it)).collect();
        let worth: Vec<&Input> = match sources.len() {
            // Starting threads would take longer than the work.
            ..16 => sources.iter().copied().filter(|it| is_worth(it)).collect(),
            _ => sources.par_iter().copied().filter(|it| is_worth(it)).collect(),
        };
        let folders: HashSet<&Path> = worth.iter().filter_map(|it| it.file()).map(folder_of).collect();
        let mut checked: Vec<&Path> =
            paths.iter().map(|it| if it.is_dir() { it } else { folder_of(it) }).collect();
        checked.dedup();
        if !folders.is_empty() {
            checked
                .iter()
                .copied()
                .chain(paths.is_empty().then_some(Path::new("")))
                .for_each(|it| disk.open_round(it));
        }
        for input in sources.iter().filter(|it| it.fence.is_none()) {
            input.file().into_iter().for_each(|file| disk.open(file));
        }
        let is_selected = |file: &&Path| folders.contains(folder_of(file));
        selection.files =
            sources.iter().filter_map(|it| it.file()).filter(is_selected).map(Into::into).collect();
        selection.base = if let [only] = checked[..] { only.into() } else { PathBuf::new() };
        selection.var_files.clone_from(&args.var_files);
        let is_idle = |input: &Input| {
            let is_outside =
                |file: &Path| file.is_symlink() && file.exists() && disk.permitted(file).is_none();
            source_of(input) && input.file().is_some_and(|file| !is_selected(&file) || is_outside(file))
        };
        let is_idle = inputs.iter().map(is_idle).collect();
        Ok(Self { modules: Modules::read(&disk, &selection), disk, selection, is_idle })
    }

    /// Whether the input at `index` is to be read by itself.
    pub(crate) fn leaves(&self, index: usize, input: &Input) -> bool {
        !self.is_idle[index] && !input.file().is_some_and(|file| self.modules.takes(file))
    }
}
