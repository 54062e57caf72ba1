//! The files that a Terraform configuration may read: those of its repository, or else of the checked folder.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use hwpolicy::hosts::{Entry, Files};

use super::read::read_file;
use crate::output::repository;

#[derive(Clone, Default)]
pub(crate) struct Disk {
    /// The folder that paths are relative to.
    root: PathBuf,
    /// Real paths, at or below which anything may be read.
    fences: Vec<PathBuf>,
    /// A cache, because resolving each file's path would take longer than reading the file.
    real_folders: Arc<Mutex<HashMap<PathBuf, Option<PathBuf>>>>,
}

impl Disk {
    pub(crate) fn at(root: &Path) -> Self {
        Self { root: root.into(), ..Self::default() }
    }

    /// Permits reading the repository of `folder`, or that folder if it is not in a repository.
    pub(crate) fn open_repository_of(&mut self, folder: &Path) {
        if let Some(real) = self.real(folder) {
            self.open(real.ancestors().find(|ancestor| repository::is_root(ancestor)).unwrap_or(&real));
        }
    }

    /// Permits reading a file or folder that the user named.
    pub(crate) fn open(&mut self, path: &Path) {
        let real = self.real(path).filter(|real| !self.has(real));
        self.fences.extend(real);
    }

    fn has(&self, real: &Path) -> bool {
        // The `.git` folder may contain credentials.
        let is_inside =
            |fence: &PathBuf| real.strip_prefix(fence).is_ok_and(|inside| !inside.starts_with(".git"));
        self.fences.iter().any(is_inside)
    }

    fn real(&self, path: &Path) -> Option<PathBuf> {
        Path::new(".").join(&self.root).join(path).canonicalize().ok()
    }

    /// Returns the path with links resolved, if it may be read.
    pub(crate) fn permitted(&self, path: &Path) -> Option<PathBuf> {
        self.real(path).filter(|real| self.has(real))
    }

    /// Also requires a regular file, since reading a pipe would block.
    pub(crate) fn permitted_file(&self, path: &Path) -> Option<PathBuf> {
        let in_real_folder = || {
            let folder = path.parent()?;
            let mut known = self.real_folders.lock().ok()?;
            let real = known.entry(folder.into()).or_insert_with(|| self.real(folder));
            Some(real.as_ref()?.join(path.file_name()?))
        };
        let is_plain = |real: &PathBuf| {
            real.symlink_metadata().is_ok_and(|metadata| metadata.is_file()) && self.has(real)
        };
        in_real_folder().filter(is_plain).or_else(|| self.permitted(path).filter(|real| real.is_file()))
    }
}

impl Files for Disk {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        read_file(&self.permitted_file(path)?).ok()
    }

    fn list(&self, folder: &Path) -> Option<Vec<Entry>> {
        let entry = |entry: fs::DirEntry| {
            let name = entry.file_name().into_string().ok()?;
            let kind = entry.file_type().ok()?;
            // A link to a folder may form a cycle.
            if kind.is_dir() {
                Some(Entry::Folder(name))
            } else {
                (kind.is_file() || entry.path().is_file()).then_some(Entry::File(name))
            }
        };
        Some(fs::read_dir(self.permitted(folder)?).ok()?.flatten().filter_map(entry).collect())
    }
}
