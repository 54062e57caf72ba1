//! The files of one side of a change: the files on the disk, with some replaced.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use hwpolicy::hosts::{Disk, Entry, Files};
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::git::Git;
use crate::files::config::without_dots;

use crate::files::read::{cannot_read, permit_repository_of};
use crate::output::Trouble;

/// What a side has at a path, in place of what the disk has there.
pub(super) enum Replacement {
    Nothing,
    Bytes(Vec<u8>),
    Blob(Arc<Git>, String),
    Link(PathBuf),
    /// A submodule that the change adds, moves or removes. Git has none of its files for this side.
    Submodule,
}

pub(crate) struct Tree {
    /// The folder that the side's paths are relative to.
    pub(super) root: PathBuf,
    real_root: PathBuf,
    pub(super) disk: Disk,
    pub(super) overlay: BTreeMap<PathBuf, Replacement>,
    pub(super) files: BTreeSet<PathBuf>,
    /// The symbolic links of a side that is a folder.
    pub(super) links: BTreeSet<PathBuf>,
    /// The rules of each folder's `.gitignore`.
    rules: Mutex<HashMap<PathBuf, Gitignore>>,
    /// Read errors. A file that could not be read must not be taken for an absent file.
    troubles: Mutex<Vec<Trouble>>,
}

/// The number of symbolic links that Linux follows.
const MOST_LINKS: usize = 40;

impl Tree {
    pub(super) fn at(root: &Path) -> Self {
        let mut disk = Disk::new(root);
        let (overlay, files, links, rules, troubles) = Default::default();
        permit_repository_of(root, &mut disk);
        let real_root = disk.real_path(Path::new("")).unwrap_or_default();
        Self { root: root.into(), real_root, disk, overlay, files, links, rules, troubles }
    }

    /// Resolves the symbolic links in `path` as they are on this side.
    pub(super) fn resolved(&self, path: &Path) -> Option<PathBuf> {
        let mut path = without_dots(path);
        for _ in 0..MOST_LINKS {
            let replaced = path.ancestors().find_map(|start| Some((start, self.overlay.get(start)?)));
            path = match replaced {
                Some((link, Replacement::Link(target))) => {
                    without_dots(&link.parent()?.join(target).join(path.strip_prefix(link).ok()?))
                }
                Some((start, _)) if start == path => return Some(path),
                // The disk has a file or a submodule where this side has a folder, or nothing.
                Some(_) => return self.below(&path).next().is_some().then(|| path.clone()),
                None => {
                    match self.disk.real_path(&path).as_deref().map(|real| real.strip_prefix(&self.real_root))
                    {
                        Some(Ok(real)) if real != path => real.into(),
                        _ => return Some(path),
                    }
                }
            };
        }
        None
    }

    /// The overlay's entries inside `folder`, with paths relative to that folder.
    fn below<'t>(&'t self, folder: &'t Path) -> impl Iterator<Item = (&'t Path, &'t Replacement)> {
        let from_there = self.overlay.range(folder.to_owned()..);
        from_there.map_while(move |(path, instead)| Some((path.strip_prefix(folder).ok()?, instead)))
    }

    pub(super) fn ignores(&self, file: &Path) -> bool {
        let Ok(mut rules) = self.rules.lock() else { return false };
        let mut verdict = |folder: &Path| {
            let own = rules.entry(folder.into()).or_insert_with(|| {
                let mut builder = GitignoreBuilder::new("");
                let bytes = self.read(&folder.join(".gitignore"));
                for line in String::from_utf8_lossy(&bytes.unwrap_or_default()).lines() {
                    _ = builder.add_line(None, line);
                }
                builder.build().unwrap_or_else(|_| Gitignore::empty())
            });
            let rule = own.matched_path_or_any_parents(file.strip_prefix(folder).ok()?, false);
            (!rule.is_none()).then(|| rule.is_ignore())
        };
        file.ancestors().skip(1).find_map(&mut verdict).unwrap_or(false)
    }

    pub(super) fn first_trouble(&self) -> Option<Trouble> {
        self.troubles.lock().ok()?.drain(..).next()
    }
}

impl Files for Tree {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        self.try_read(path).ok()?
    }

    fn try_read(&self, path: &Path) -> io::Result<Option<Vec<u8>>> {
        let Some(own) = self.resolved(path) else { return Ok(None) };
        let read = match self.overlay.get(&own) {
            None => self.disk.try_read(&own),
            Some(Replacement::Bytes(bytes)) => Ok(Some(bytes.clone())),
            Some(Replacement::Blob(git, object)) => git.blob(object).map(Some),
            Some(Replacement::Submodule) => return Err(io::ErrorKind::Unsupported.into()),
            Some(Replacement::Nothing | Replacement::Link(_)) => Ok(None),
        };
        // A link that leads nowhere is a result of the review, and not a reason to stop it.
        let is_fatal = |error: &&io::Error| error.raw_os_error().is_some() || self.overlay.contains_key(&own);
        if let (Some(error), Ok(mut troubles)) = (read.as_ref().err().filter(is_fatal), self.troubles.lock())
        {
            troubles.push(cannot_read(path, error));
        }
        read
    }

    fn list(&self, folder: &Path) -> Option<Vec<Entry>> {
        let folder = self.resolved(folder)?;
        let mut entries = self.disk.list(&folder).filter(|_| !self.overlay.contains_key(&folder));
        if let Some(entries) = &mut entries {
            entries.retain(|(Entry::File(name) | Entry::Folder(name))| {
                !self.overlay.contains_key(&folder.join(name))
            });
        }
        for (inside, _) in self
            .below(&folder)
            .filter(|(_, replacement)| !matches!(replacement, Replacement::Nothing | Replacement::Submodule))
        {
            let Some(name) = inside.iter().next().map(|name| name.to_string_lossy().into_owned()) else {
                continue;
            };
            let entry = if inside.iter().count() == 1 { Entry::File(name) } else { Entry::Folder(name) };
            let entries = entries.get_or_insert_default();
            if !entries.contains(&entry) {
                entries.push(entry);
            }
        }
        entries
    }
}
