//! The files of the merge base, under the paths that they have from the working folder.

use std::path::{Path, PathBuf};

use hwpolicy::hosts::{Entry, Files};

use super::Sides;
use hwpolicy::review::Both;

pub(crate) struct OldFiles<'s> {
    sides: &'s Sides,
    top: PathBuf,
}

impl<'s> OldFiles<'s> {
    pub(crate) fn new(sides: &'s Sides) -> Self {
        Self {
            sides,
            top: std::path::absolute(Path::new(".").join(&sides.trees.old.root))
                .map(|top| crate::files::config::without_dots(&top))
                .unwrap_or_default(),
        }
    }

    fn inside(&self, path: &Path) -> PathBuf {
        path.strip_prefix(&self.top).map_or_else(|_| self.sides.inside(path), Into::into)
    }

    pub(crate) fn has(&self, path: &Path) -> bool {
        self.sides.trees.old.files.contains(&self.inside(path))
    }

    /// The files below the working folder that the work tree no longer has.
    pub(crate) fn deleted(&self) -> Vec<PathBuf> {
        let Both { old, new } = &self.sides.trees;
        let prefix = self.sides.inside(Path::new(""));
        let gone =
            self.sides.suspects.iter().filter(|path| old.files.contains(*path) && new.read(path).is_none());
        gone.filter_map(|path| path.strip_prefix(&prefix).ok()).map(Into::into).collect()
    }
}

impl Files for OldFiles<'_> {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        self.sides.trees.old.read(&self.inside(path))
    }

    fn list(&self, folder: &Path) -> Option<Vec<Entry>> {
        self.sides.trees.old.list(&self.inside(folder))
    }
}
