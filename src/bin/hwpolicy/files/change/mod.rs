//! The two sides of a change: a commit and the work tree, or two files or folders.

mod git;
mod links;
mod old_files;
mod projects;
mod tree;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use git::{Difference, Git, Mode};
use hwpolicy::hosts::{Files, Host, Selection};
use hwpolicy::review::Side;
pub(crate) use old_files::OldFiles;
pub(crate) use projects::ReviewSettings;
use tree::{Replacement, Tree};

use super::config::{Config, matcher, without_dots};
use super::inputs::SearchArgs;
use super::read::{cannot_read, read_file, read_stdin};
use super::walk::{FolderWalk, TOOL_FOLDERS};
use crate::output::review::FileName;
use crate::output::{Trouble, name_of, repository, words};
use hwpolicy::review::Both;

pub(crate) struct Sides {
    trees: Both<Tree>,
    origin: Origin,
    /// The files that may differ. Every other file is the same on both sides.
    suspects: BTreeSet<PathBuf>,
    pub(crate) notes: Vec<String>,
}

enum Origin {
    /// A repository. The path is the working folder, relative to its top.
    Git(PathBuf),
    /// Two paths. A side that is one file has that file's path on the disk and its name within the side.
    Paths(Both<Option<(PathBuf, PathBuf)>>),
}

impl Sides {
    /// Compares the work tree with `HEAD`, or with its merge base with `since`.
    pub(crate) fn in_git(since: Option<&str>, search: &SearchArgs) -> Result<Self, Trouble> {
        let git = Arc::new(Git::open()?);
        let base = git.base(since)?;
        let (differences, (tracked, untracked)) =
            rayon::join(|| git.differences(&base), || (git.tracked(), git.untracked(!search.no_ignore)));
        let differences = differences?;
        let tracked = tracked?;
        let mut untracked = untracked?;
        let Both { mut old, mut new } = Both::from_fn(|_| Tree::at(&git.top));
        let mut notes = Vec::new();
        let mut links: BTreeSet<PathBuf> =
            tracked.iter().filter(|entry| entry.1 == Mode::Link).map(|entry| entry.0.clone()).collect();
        new.files =
            tracked.into_iter().filter(|entry| entry.1 != Mode::Submodule).map(|entry| entry.0).collect();
        for Difference { path, sides: Both { old: before, new: after } } in differences {
            if [before.0, after.0].contains(&Mode::Submodule) {
                notes.push(words::submodule(path.display()));
            }
            // A sparse checkout leaves files off the disk.
            if after.0 == Mode::File && !git.top.join(&path).exists() {
                new.overlay.insert(path.clone(), Replacement::Blob(git.clone(), after.1));
            }
            // A change must not supply its own copy of a remote module.
            if let Some(downloads) = path.ancestors().find(|folder| folder.ends_with(".terraform")) {
                new.overlay.insert(downloads.join("modules/modules.json"), Replacement::Nothing);
            }
            let instead = match before {
                _ if [before.0, after.0].contains(&Mode::Submodule) => Replacement::Submodule,
                (Mode::Absent | Mode::Submodule, _) => Replacement::Nothing,
                (Mode::File, object) => Replacement::Blob(git.clone(), object),
                (Mode::Link, object) => {
                    let target = git.blob(&object).map_err(|error| cannot_read(&path, error))?;
                    links.insert(path.clone());
                    Replacement::Link(String::from_utf8_lossy(&target).into_owned().into())
                }
            };
            if !matches!(instead, Replacement::Nothing) {
                old.files.insert(path.clone());
            }
            old.overlay.insert(path, instead);
        }
        let add = |old: &mut Tree, paths: &[PathBuf]| {
            for path in paths {
                _ = old.overlay.entry(path.clone()).or_insert(Replacement::Nothing);
            }
        };
        add(&mut old, &untracked);
        // A new ignore rule must not hide the change.
        if old.overlay.keys().any(|path| path.ends_with(".gitignore")) {
            let hidden: Vec<PathBuf> =
                git.untracked(false)?.into_iter().filter(|other| !old.ignores(other)).collect();
            add(&mut old, &hidden);
            untracked.extend(hidden);
        }
        links.extend(untracked.iter().filter(|path| git.top.join(path).is_symlink()).cloned());
        new.files.extend(untracked);
        old.files.extend(new.files.iter().filter(|path| !old.overlay.contains_key(*path)).cloned());
        let mut suspects: BTreeSet<PathBuf> = old.overlay.keys().cloned().collect();
        let trees = Both { old, new };
        links::add_other_names(&mut suspects, &links, &trees);
        Ok(Self { trees, origin: Origin::Git(git.prefix.clone()), suspects, notes })
    }

    /// Each path is a file, a folder or `-`.
    pub(crate) fn between(paths: Both<&Path>, search: &SearchArgs) -> Result<Self, Trouble> {
        let stdin_name = search.stdin_filename.as_deref();
        let is_stdin = |path: &Path| path == Path::new("-");
        let other = paths.into_iter().find(|other| !is_stdin(other) && !other.is_dir());
        let place_of =
            |path| if is_stdin(path) { stdin_name.or(other).unwrap_or(Path::new("<stdin>")) } else { path };
        let common_name =
            common_name(paths.map(place_of)).filter(|_| !paths.iter().any(|path| path.is_dir()));
        let Both { old, new } = paths.map(|path| {
            if path.is_dir() {
                return folder(path).map(|tree| (tree, None));
            }
            let place = place_of(path);
            let mut tree = Tree::at(place.parent().unwrap_or(place));
            let name = PathBuf::from(common_name.unwrap_or(place).file_name().unwrap_or_default());
            // Two versions of a file in one folder must not be read as two files of one module.
            let beside = paths
                .iter()
                .filter(|other| other.parent() == place.parent())
                .filter_map(|other| other.file_name());
            tree.overlay.extend(beside.map(|name| (name.into(), Replacement::Nothing)));
            let bytes = if is_stdin(path) { read_stdin() } else { read_file(path) }?;
            tree.overlay.insert(
                name.clone(),
                if bytes.is_empty() { Replacement::Nothing } else { Replacement::Bytes(bytes) },
            );
            tree.files.insert(name.clone());
            Ok((tree, Some((name_of(Some(path).filter(|other| !is_stdin(other))).into(), name))))
        });
        let (mut old, old_file) = old?;
        let (mut new, new_file) = new?;
        let is_ignored =
            |path: &&PathBuf| Host::of_path(path).is_some() && old.ignores(path) && new.ignores(path);
        let ignored: BTreeSet<PathBuf> = old
            .files
            .union(&new.files)
            .filter(|_| other.is_none() && !search.no_ignore)
            .filter(is_ignored)
            .cloned()
            .collect();
        for tree in [&mut old, &mut new] {
            tree.files.retain(|path| !ignored.contains(path));
        }
        let mut suspects = &old.files | &new.files;
        let links = &old.links | &new.links;
        let trees = Both { old, new };
        links::add_other_names(&mut suspects, &links, &trees);
        // A link that leads nowhere has not changed if it names the same path on both sides.
        suspects.retain(|path| {
            let targets = trees
                .as_ref()
                .map(|tree| links.contains(path).then(|| tree.root.join(path).read_link().ok()).flatten());
            targets.old.is_none()
                || targets.old != targets.new
                || trees.iter().any(|tree| tree.read(path).is_some())
        });
        Ok(Self {
            trees,
            origin: Origin::Paths(Both { old: old_file, new: new_file }),
            suspects,
            notes: Vec::new(),
        })
    }

    /// The file of a side that consists of one file.
    fn named(&self, side: Side) -> Option<&(PathBuf, PathBuf)> {
        if let Origin::Paths(files) = &self.origin { files[side].as_ref() } else { None }
    }

    /// The `wanted` files that only the new side has, with their contents.
    pub(crate) fn added_files(&self, wanted: impl Fn(&Path) -> bool) -> Vec<(&Path, Vec<u8>)> {
        let Both { old, new } = &self.trees;
        let added = self.suspects.iter().filter(|path| wanted(path) && old.read(path).is_none());
        added.filter_map(|path| Some((&**path, new.read(path)?))).collect()
    }

    /// Where a path of the new side is on the disk.
    pub(crate) fn on_disk(&self, path: &Path) -> PathBuf {
        self.file_name(Side::New, &path.to_string_lossy()).into_path()
    }

    /// Converts a path that the user gave to a path within a side.
    pub(crate) fn inside(&self, path: &Path) -> PathBuf {
        match &self.origin {
            Origin::Git(prefix) => without_dots(&prefix.join(path)),
            Origin::Paths(_) => without_dots(path),
        }
    }

    pub(crate) fn file_name(&self, side: Side, file: &str) -> FileName {
        let file = Path::new(file);
        let root = &self.trees[side].root;
        let shown = match (&self.origin, self.named(side)) {
            (Origin::Git(prefix), _) => {
                return FileName::new(&file.strip_prefix(prefix).map_or(root.join(file), Into::into), file);
            }
            (_, Some((path, name))) if name == file => path.clone(),
            _ => without_dots(&root.join(file)),
        };
        FileName::new(&shown, &repository::path_from_root(&shown))
    }
}

/// The name that two files are both given so that they pair up. Terraform files pair up by their addresses.
fn common_name(Both { old, new }: Both<&Path>) -> Option<&Path> {
    let hosts = Both { old, new }.map(Host::of_path);
    match hosts {
        _ if [old, new].into_iter().any(Selection::belongs_to_a_module) => None,
        Both { old: Some(_), new: None } => Some(old),
        Both { old: Some(old_host), new: Some(new_host) } if old_host != new_host => None,
        _ => Some(new),
    }
}

fn is_in_tool_folder(path: &Path) -> bool {
    path.iter().any(|part| TOOL_FOLDERS.iter().any(|tool| part == *tool))
}

fn folder(path: &Path) -> Result<Tree, Trouble> {
    let real = path.canonicalize().map_err(|error| cannot_read(path, error))?;
    let config = Config::default();
    let everything = matcher(["*"].into_iter()).map_err(|(_, error)| Trouble::new(error))?;
    let mut walk = FolderWalk::new(&config, false, everything);
    let mut tree = Tree::at(path);
    tree.files = walk
        .files(&real, &real)
        .iter()
        .filter_map(|other| other.strip_prefix(&real).ok())
        .map(Into::into)
        .collect();
    tree.links = walk.links.iter().filter_map(|link| link.strip_prefix(&real).ok()).map(Into::into).collect();
    walk.troubles.into_iter().next().map_or(Ok(tree), Err)
}
