//! An open file as a part of its Terraform module. Open buffers come before the disk.

use std::collections::HashMap;
use std::path::Path;

use gen_lsp_types::Uri;
use hwpolicy::hosts::{Entry, Files, Modules, Report, Selection};
use hwpolicy::{Applicability, Options};

use super::open::OpenFile;
use crate::files::disk::Disk;

/// How far above a policy's own file its module is looked for.
const MOST_FOLDERS: usize = 3;

pub(super) struct Buffers<'a> {
    texts: HashMap<&'a Path, &'a str>,
    disk: Disk,
    selection: Selection,
}

impl<'a> Buffers<'a> {
    /// `None` if no module could read `file`.
    pub(super) fn around(file: &OpenFile, open: &'a HashMap<Uri, OpenFile>) -> Option<Self> {
        let (path, mut selection) = (file.path.as_deref()?, Selection::default());
        if Selection::belongs_to_a_module(path) {
            (selection.base, selection.files) = (file.folder()?.into(), vec![path.into()]);
        } else if file.text.contains("tatement") {
            let sources = |folder: &Path| {
                let paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
                let paths: Vec<_> = paths.filter(|it| Selection::belongs_to_a_module(it)).collect();
                (!paths.is_empty()).then(|| (folder.into(), paths))
            };
            (selection.base, selection.files) =
                file.folder()?.ancestors().take(MOST_FOLDERS).find_map(sources)?;
        } else {
            return None;
        }
        let mut disk = Disk::default();
        disk.open_repository_of(&selection.base);
        let texts = open.values().filter_map(|it| Some((it.path.as_deref()?, &*it.text))).collect();
        Some(Self { texts, disk, selection })
    }
}

impl Files for Buffers<'_> {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        let is_inside = || path.starts_with(&self.selection.base) || self.disk.permitted(path).is_some();
        self.texts
            .get(path)
            .filter(|_| is_inside())
            .map(|text| text.as_bytes().into())
            .or_else(|| self.disk.read(path))
    }

    fn list(&self, folder: &Path) -> Option<Vec<Entry>> {
        let mut entries = self.disk.list(folder).or((folder == self.selection.base).then(Vec::new))?;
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
    /// `None` if they do not read `file`.
    pub(super) fn read(
        file: &'a OpenFile,
        buffers: &'a Buffers<'a>,
        options: &'a dyn Fn(&Path) -> Options,
    ) -> Option<Self> {
        let (modules, path) = (Modules::read(buffers, &buffers.selection), file.path.as_deref()?);
        modules.takes(path).then_some(Self { modules, path, buffers, options })
    }

    fn is_own(&self, path: &Path) -> bool {
        self.modules.path_of(self.path) == Some(path)
    }

    pub(super) fn check(&self) -> Report {
        let own = self.modules.check(self.options).into_iter().find(|it| self.is_own(it.path));
        own.map(|it| it.report).unwrap_or_default()
    }

    /// The text with its safe fixes, and how many those are.
    pub(super) fn fix(&self) -> Option<(String, usize)> {
        let mut changes =
            self.modules.fix(self.buffers, self.options, Applicability::Safe, &|path| self.is_own(path));
        changes.pop().map(|(_, text, count)| (text, count))
    }
}
