//! Files on the disk, of which only the permitted ones are read.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::files::{Entry, Files};
use crate::text::MAX_INPUT_BYTES;

/// The [`Files`] of a folder on the disk. This requires the feature `fs`.
///
/// Nothing outside the permitted folders is read, even through `..` or a symbolic link. The default value has paths
/// that start from the working folder, and permits nothing.
///
/// ```
/// use hwpolicy::hosts::{Config, Coverage, Disk, Project};
///
/// let disk = Disk::new("tests/fixtures/account/old");
/// let snapshot = Project::new(&disk, Config::default()).load(Coverage::EveryDeployment);
/// assert_eq!(snapshot.policies().next().unwrap().name(), "huaweicloud_identity_role.support");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Disk {
    /// The folder that paths are relative to.
    root: PathBuf,
    /// Real paths, at or below which anything may be read.
    fences: Vec<PathBuf>,
    /// A cache, because resolving each file's path would take longer than reading the file.
    real_folders: Arc<Mutex<HashMap<PathBuf, Option<PathBuf>>>>,
}

impl Disk {
    /// Permits reading everything in `folder` except `.git`. Paths start from that folder.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        let mut disk = Self { root: folder.into(), ..Self::default() };
        disk.permit(Path::new(""));
        disk
    }

    /// Also permits reading the file or folder at `path`.
    pub fn permit(&mut self, path: &Path) {
        let real = self.resolved(path).filter(|real| !self.is_permitted(real));
        self.fences.extend(real);
    }

    /// Returns the absolute form of `path` with its links resolved, if it exists and may be read.
    pub fn real_path(&self, path: &Path) -> Option<PathBuf> {
        self.plain_file(path).or_else(|| self.resolved(path)).filter(|real| self.is_permitted(real))
    }

    fn is_permitted(&self, real: &Path) -> bool {
        // The `.git` folder may contain credentials.
        let is_inside =
            |fence: &PathBuf| real.strip_prefix(fence).is_ok_and(|inside| !inside.starts_with(".git"));
        self.fences.iter().any(is_inside)
    }

    fn resolved(&self, path: &Path) -> Option<PathBuf> {
        Path::new(".").join(&self.root).join(path).canonicalize().ok()
    }

    fn in_real_folder(&self, path: &Path) -> Option<PathBuf> {
        let folder = path.parent()?;
        let mut known = self.real_folders.lock().ok()?;
        let real = known.entry(folder.into()).or_insert_with(|| self.resolved(folder));
        Some(real.as_ref()?.join(path.file_name()?))
    }

    /// The real path of a regular file that is not itself a link.
    fn plain_file(&self, path: &Path) -> Option<PathBuf> {
        self.in_real_folder(path).filter(|real| real.symlink_metadata().is_ok_and(|own| own.is_file()))
    }

    /// The real path of a regular file. Reading a pipe would block.
    fn regular_file(&self, path: &Path) -> io::Result<Option<PathBuf>> {
        if let Some(real) = self.plain_file(path).filter(|real| self.is_permitted(real)) {
            return Ok(Some(real));
        }
        match self.real_path(path) {
            Some(real) if real.is_file() => Ok(Some(real)),
            Some(real) if real.is_dir() => Ok(None),
            Some(_) => Err(io::Error::other("not a regular file")),
            None => match self.in_real_folder(path).filter(|real| self.is_permitted(real)) {
                Some(real) if real.is_symlink() => {
                    Err(io::Error::other("the link leads to no permitted file"))
                }
                Some(real) => real.try_exists().or_else(missing_is_no_error).map(|_| None),
                None => Ok(None),
            },
        }
    }

    /// Whether the link at `path` leads to a permitted folder, other than one that the path has passed through.
    fn leads_to_a_new_folder(&self, path: &Path) -> bool {
        let passed = || path.ancestors().skip(1).filter_map(|folder| self.resolved(folder));
        self.real_path(path).is_some_and(|target| !passed().any(|folder| folder.starts_with(&target)))
    }
}

fn missing_is_no_error(error: io::Error) -> io::Result<bool> {
    if error.kind() == ErrorKind::NotADirectory { Ok(false) } else { Err(error) }
}

impl Files for Disk {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        self.try_read(path).ok()?
    }

    fn try_read(&self, path: &Path) -> io::Result<Option<Vec<u8>>> {
        let Some(real) = self.regular_file(path)? else { return Ok(None) };
        // Reserving space avoids asking for the file's size. One byte past the limit shows that a file is too large.
        let mut bytes = Vec::with_capacity(16 << 10);
        File::open(real)?.take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(Some(bytes))
    }

    fn list(&self, folder: &Path) -> Option<Vec<Entry>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(self.real_path(folder)?).ok()? {
            let entry = entry.ok()?;
            let kind = entry.file_type().ok()?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if kind.is_symlink() && entry.path().is_dir() {
                entries
                    .extend(self.leads_to_a_new_folder(&folder.join(&name)).then_some(Entry::Folder(name)));
            } else if kind.is_dir() {
                entries.push(Entry::Folder(name));
            } else if kind.is_file() || kind.is_symlink() {
                entries.push(Entry::File(name));
            }
        }
        Some(entries)
    }
}
