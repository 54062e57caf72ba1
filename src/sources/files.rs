//! The interface through which the library reads files, and helpers for paths.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

/// Gives the library access to files, and decides which of them may be read.
///
/// A map from each path to its text implements this trait.
pub trait Files {
    /// Returns the bytes of a file, or `None` if the file cannot or must not be read.
    fn read(&self, path: &Path) -> Option<Vec<u8>>;

    /// Returns the bytes of a file, `None` if there is no such file, or an error if it exists and cannot be read.
    ///
    /// An answer that depends on an unreadable file is unknown. The default implementation calls [`read`](Self::read)
    /// and never fails. A file that [`list`](Self::list) names and that has no bytes then counts as unreadable.
    fn try_read(&self, path: &Path) -> std::io::Result<Option<Vec<u8>>> {
        Ok(self.read(path))
    }

    /// Returns the direct contents of a folder, in any order. All paths are relative to the empty path.
    fn list(&self, folder: &Path) -> Option<Vec<Entry>>;
}

/// A file or a folder, as returned by [`Files::list`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Entry {
    /// The name of a file.
    File(String),
    /// The name of a folder.
    Folder(String),
}

impl Files for BTreeMap<PathBuf, String> {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        self.get(path).map(|text| text.clone().into_bytes())
    }

    fn list(&self, folder: &Path) -> Option<Vec<Entry>> {
        let mut entries = BTreeSet::new();
        for inside in self.range(folder.to_owned()..).map_while(|(path, _)| path.strip_prefix(folder).ok()) {
            let name = inside.iter().next()?.to_string_lossy().into_owned();
            entries.insert(if inside.iter().count() == 1 { Entry::File(name) } else { Entry::Folder(name) });
        }
        (!entries.is_empty()).then(|| entries.into_iter().collect())
    }
}

/// Every file, sorted by path, except those in the working folders of git, Terraform and Terragrunt. A folder that
/// cannot be listed counts as a file, which then cannot be read.
pub(crate) fn all_files(files: &dyn Files) -> Vec<PathBuf> {
    let mut found = Vec::new();
    let mut folders = vec![PathBuf::new()];
    while let Some(folder) = folders.pop() {
        let entries = files.list(&folder);
        if entries.is_none() && folder != Path::new("") {
            found.push(folder.clone());
        }
        for entry in entries.unwrap_or_default() {
            match entry {
                Entry::File(name) => found.push(folder.join(name)),
                Entry::Folder(name) if matches!(&*name, ".git" | ".terraform" | ".terragrunt-cache") => {}
                Entry::Folder(name) => folders.push(folder.join(name)),
            }
        }
    }
    found.sort();
    found
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Removes each `.`, and each `..` that is not at the start. Links are not resolved.
pub(crate) fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match (component, normal.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}

/// Writes a path as Terraform does on every system.
pub(crate) fn with_slashes(path: &Path) -> String {
    match path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/") {
        empty if empty.is_empty() => ".".into(),
        path => path,
    }
}
