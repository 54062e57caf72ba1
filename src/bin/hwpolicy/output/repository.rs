//! Finds a file's path within its git repository.

use std::path::{Path, PathBuf};

/// In a work tree or submodule `.git` is a file.
pub(crate) fn is_root(folder: &Path) -> bool {
    folder.join(".git").exists()
}

/// GitHub expects paths that are relative to the repository, whatever folder a step runs in. A path outside a
/// repository is unchanged.
pub(crate) fn path_from_root(path: &Path) -> PathBuf {
    let inside = || {
        let folder = path
            .parent()
            .filter(|folder| *folder != Path::new(""))
            .unwrap_or(Path::new("."))
            .canonicalize()
            .ok()?;
        let root = folder.ancestors().find(|folder| is_root(folder))?;
        Some(folder.strip_prefix(root).ok()?.join(path.file_name()?))
    };
    inside().unwrap_or_else(|| path.strip_prefix(".").unwrap_or(path).into())
}
