//! The files below a folder, as git would see them, and what was left out.

use std::fs::{self, DirEntry};
use std::path::{Path, PathBuf};

use hwpolicy::hosts::Host;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::config::{self, Config};
use super::read::cannot_read;
use crate::output::{Progress, Trouble, repository, words};

/// Folders of tools, which are skipped even where no .gitignore names them.
pub(super) const TOOL_FOLDERS: [&str; 3] = [".git", ".terraform", ".terragrunt-cache"];

/// How many paths were left out for one reason, and the first of them.
#[derive(Default)]
pub(super) struct LeftOut(usize, Option<PathBuf>);

impl LeftOut {
    pub(super) fn add(&mut self, path: &Path) {
        self.0 += 1;
        if self.1.as_deref().is_none_or(|first| path < first) {
            self.1 = Some(path.into());
        }
    }

    fn in_words(&self, phrase: fn(String, String) -> String) -> Option<String> {
        Some(phrase(words::paths(self.0)?, self.1.as_ref()?.display().to_string()))
    }
}

pub(super) struct FolderWalk<'c> {
    config: &'c Config,
    follows_git: bool,
    /// The globs of `--include`.
    include: Gitignore,
    root: PathBuf,
    pub(super) troubles: Vec<Trouble>,
    /// Each hwpolicy.toml that was found.
    pub(super) configs: Vec<PathBuf>,
    /// Each symbolic link that was found. A link to a folder is not followed.
    pub(super) links: Vec<PathBuf>,
    ignored: LeftOut,
    documents: LeftOut,
    pub(super) excluded: LeftOut,
}

/// A folder that is being read. It has its name as the user would write it, and its real path, to which git's rules
/// apply.
struct OpenFolder {
    shown: PathBuf,
    real: PathBuf,
}

impl<'c> FolderWalk<'c> {
    pub(super) fn new(config: &'c Config, follows_git: bool, include: Gitignore) -> Self {
        let (root, ignored, documents, excluded) = Default::default();
        Self {
            config,
            follows_git,
            include,
            root,
            documents,
            troubles: Vec::new(),
            configs: Vec::new(),
            links: Vec::new(),
            ignored,
            excluded,
        }
    }

    /// Returns the files below `folder`, sorted by path. `real` is `folder` with links resolved.
    pub(super) fn files(&mut self, folder: &Path, real: &Path) -> Vec<PathBuf> {
        // Git's rules start at the root of the repository. Outside a repository, only the rules inside the folder
        // apply.
        let depth = real.ancestors().position(repository::is_root).filter(|_| self.follows_git).unwrap_or(0);
        let mut rules: Vec<_> = real.ancestors().skip(1).take(depth).map(ignore_rules).collect();
        rules.reverse();
        let mut files = Vec::new();
        let progress = Progress::new(words::progress_found());
        let place =
            OpenFolder { shown: folder.strip_prefix(".").unwrap_or(folder).into(), real: real.into() };
        self.root.clone_from(&place.shown);
        self.read(&place, &mut rules, &mut |file| {
            progress.tick();
            files.push(file);
        });
        progress.clear();
        files.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        files
    }

    fn read(&mut self, folder: &OpenFolder, rules: &mut Vec<Gitignore>, found: &mut dyn FnMut(PathBuf)) {
        let entries = match fs::read_dir(&folder.real).and_then(Iterator::collect::<Result<Vec<_>, _>>) {
            Ok(entries) => entries,
            Err(error) => return self.troubles.push(cannot_read(&folder.shown, error)),
        };
        let has = |name: &str| self.follows_git && entries.iter().any(|entry| entry.file_name() == name);
        let mut own_rules = Vec::new();
        let rules = if has(".git") { &mut own_rules } else { rules };
        let outer_rules = rules.len();
        if has(".git") || has(".gitignore") {
            rules.push(ignore_rules(&folder.real));
        }
        for entry in entries {
            let name = entry.file_name();
            let is_folder = entry.file_type().is_ok_and(|file_type| file_type.is_dir());
            let shown = folder.shown.join(&name);
            if entry.file_type().is_ok_and(|file_type| file_type.is_symlink()) {
                self.links.push(shown.clone());
            }
            if name == config::FILE_NAME {
                self.configs.push(shown);
                continue;
            }
            let is_candidate = if is_folder {
                !TOOL_FOLDERS.iter().any(|tool| name == *tool)
            } else {
                self.wants(&shown) && is_file(&entry)
            };
            let rule = || {
                rules
                    .iter()
                    .rev()
                    .map(|rules| rules.matched(entry.path(), is_folder))
                    .find(|rule| !rule.is_none())
            };
            if !is_candidate {
                continue;
            }
            if rule().is_some_and(|rule| rule.is_ignore()) {
                self.ignored.add(&shown);
            } else if self.config.excludes(&shown, is_folder) {
                self.excluded.add(&shown);
            } else if is_folder {
                self.read(&OpenFolder { shown, real: entry.path() }, rules, found);
            } else {
                found(shown);
            }
        }
        rules.truncate(outer_rules);
    }

    fn wants(&mut self, file: &Path) -> bool {
        if Host::is_walked(file) || self.config.includes(file) {
            return true;
        }
        // A glob may be relative to the working folder, or to the folder that is walked.
        let names = [Some(file).filter(|file| !file.has_root()), file.strip_prefix(&self.root).ok()];
        let is_included = !self.include.is_empty()
            && names
                .into_iter()
                .flatten()
                .any(|name| self.include.matched_path_or_any_parents(name, false).is_ignore());
        if !is_included
            && file
                .extension()
                .is_some_and(|extension| ["md", "rst", "yaml", "yml"].iter().any(|one| extension == *one))
        {
            self.documents.add(file);
        }
        is_included
    }

    /// What was left out, and how to include it.
    pub(super) fn omissions(&self) -> Vec<String> {
        [self.ignored.in_words(words::ignored), self.excluded.in_words(words::excluded)]
            .into_iter()
            .flatten()
            .collect()
    }

    pub(super) fn unread_documents(&self) -> Option<String> {
        self.documents.in_words(words::documents)
    }
}

/// A user's global ignore file is not read: it would make two machines disagree.
fn ignore_rules(folder: &Path) -> Gitignore {
    let mut builder = GitignoreBuilder::new(folder);
    for file in
        [".git/info/exclude", ".gitignore"].map(|name| folder.join(name)).iter().filter(|file| file.is_file())
    {
        // As in git, an invalid line is ignored.
        builder.add(file);
    }
    builder.build().unwrap_or_else(|_| Gitignore::empty())
}

/// A file or a link to one. A pipe would block; a dead link is reported when it is read.
fn is_file(entry: &DirEntry) -> bool {
    entry.file_type().is_ok_and(|file_type| {
        file_type.is_file() || (file_type.is_symlink() && (entry.path().is_file() || !entry.path().exists()))
    })
}
