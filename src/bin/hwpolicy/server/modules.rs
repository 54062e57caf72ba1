//! Reads an open file as a part of its Terraform module. Open buffers take precedence over the disk.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use hwpolicy::hosts::{Disk, Entry, Files, Input, Modules, Naming, Project, Report, Selection};
use hwpolicy::{Applicability, Options};

use super::open::OpenFile;
use crate::files::config::Config;
use crate::files::read::permit_repository_of;

/// How many parent folders of a policy file are searched for its module.
const MOST_FOLDERS: usize = 3;

pub(super) struct Buffers<'a> {
    texts: HashMap<&'a Path, &'a str>,
    disk: Disk,
    /// The folder of the module.
    base: PathBuf,
    /// The files of the module to report on.
    selected: Vec<PathBuf>,
}

impl<'a> Buffers<'a> {
    /// Returns `None` if no module could read `file`.
    pub(super) fn around(file: &OpenFile, open: &'a HashMap<Uri, OpenFile>) -> Option<Self> {
        let path = file.path.as_deref()?;
        let folder = file.folder()?;
        let (base, selected) = if Selection::belongs_to_a_module(path) {
            let beside = files_in(folder).filter(|other| Selection::gives_values(other));
            (folder, [path.into()].into_iter().chain(beside).collect())
        } else if Selection::gives_values(path) {
            let is_read =
                |other: &PathBuf| Selection::belongs_to_a_module(other) && !Selection::gives_values(other);
            let root = folder
                .ancestors()
                .take(MOST_FOLDERS)
                .find(|folder| files_in(folder).any(|file| is_read(&file)));
            let root = root.unwrap_or(folder);
            (root, files_in(root).filter(is_read).chain([path.into()]).collect())
        } else if file.text.contains("tatement") {
            let candidates = folder.ancestors().take(MOST_FOLDERS);
            candidates.map(|folder| (folder, module_files(folder))).find(|(_, files)| !files.is_empty())?
        } else {
            return None;
        };
        let mut disk = Disk::default();
        permit_repository_of(base, &mut disk);
        let texts = open.values().filter_map(|file| Some((file.path.as_deref()?, &*file.text))).collect();
        Some(Self { texts, disk, base: base.into(), selected })
    }

    fn modules(&self, config: &Config) -> Modules {
        // `hwpolicy check` reports system policies that cannot be read. The editor does without them.
        let locate = |path: &Path| config.path_from_working_folder(path);
        let mut library_config = config.account.for_library(self, &locate).unwrap_or_default();
        library_config.base.clone_from(&self.base);
        let inputs = self.selected.iter().map(|path| Input::new(path, Naming::Named)).collect();
        Project::of_inputs(self, library_config, inputs).modules()
    }
}

fn module_files(folder: &Path) -> Vec<PathBuf> {
    files_in(folder).filter(|path| Selection::belongs_to_a_module(path)).collect()
}

fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path())
}

impl Files for Buffers<'_> {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        let is_inside = || path.starts_with(&self.base) || self.disk.real_path(path).is_some();
        self.texts
            .get(path)
            .filter(|_| is_inside())
            .map(|text| text.as_bytes().into())
            .or_else(|| self.disk.read(path))
    }

    fn list(&self, folder: &Path) -> Option<Vec<Entry>> {
        let mut entries = self.disk.list(folder).or((folder == self.base).then(Vec::new))?;
        let open = self.texts.keys().filter(|path| path.parent() == Some(folder));
        entries.extend(open.filter_map(|path| Some(Entry::File(path.file_name()?.to_str()?.into()))));
        entries.sort();
        entries.dedup();
        Some(entries)
    }
}

pub(super) struct InModules<'a> {
    modules: Modules,
    path: &'a Path,
    buffers: &'a Buffers<'a>,
    options: &'a dyn Fn(&Path) -> Options,
}

impl<'a> InModules<'a> {
    /// Returns `None` if the modules do not read `file`.
    pub(super) fn read(
        file: &'a OpenFile,
        buffers: &'a Buffers<'a>,
        config: &Config,
        options: &'a dyn Fn(&Path) -> Options,
    ) -> Option<Self> {
        let path = file.path.as_deref()?;
        let modules = buffers.modules(config);
        modules.takes(path).then_some(Self { modules, path, buffers, options })
    }

    fn is_own(&self, path: &Path) -> bool {
        self.modules.path_of(self.path) == Some(path)
    }

    pub(super) fn check(&self) -> Report {
        let own = self.modules.check(self.options).into_iter().find(|file| self.is_own(file.path));
        own.map(|file| file.report).unwrap_or_default()
    }

    /// The text with its safe fixes, and how many those are.
    pub(super) fn fix(&self) -> Option<(String, usize)> {
        let mut changes =
            self.modules.fix(self.buffers, self.options, Applicability::Safe, &|path| self.is_own(path));
        changes.pop().map(|(_, text, count)| (text, count))
    }
}
