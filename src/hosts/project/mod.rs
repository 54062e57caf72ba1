//! The entry point for everything that reads more than one file.

mod change;
mod snapshot;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub use change::FileReason;
pub(crate) use change::{Pair, Supposition, load_change};
pub use snapshot::Snapshot;

use super::configuration::{DeclaredDeployment, Selection, may_affect_access};
use super::document::Naming;
use super::export;
use super::providers::Watched;
use crate::model::{Policy, SystemPolicies};
use crate::pipeline::Options;
use crate::sources::{Files, SourceMap, all_files, folder_of, normal};
use crate::text::Source;

/// A set of files with the configuration for reading them.
///
/// ```
/// use std::collections::BTreeMap;
///
/// use hwpolicy::hosts::{Config, Coverage, Project};
///
/// let policy = r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["ecs:*:list*"]}]}"#;
/// let files = BTreeMap::from([("iam/reader.json".into(), policy.to_owned())]);
/// let snapshot = Project::new(&files, Config::default()).load(Coverage::EveryDeployment);
/// assert_eq!(snapshot.policies().next().unwrap().name(), "iam/reader.json");
/// ```
pub struct Project<'f> {
    files: &'f dyn Files,
    config: Config<'f>,
    inputs: Vec<Input>,
    /// If set, every other file is the same on the other side of a change.
    may_differ: Option<BTreeSet<PathBuf>>,
    /// The files that are known to exist, because a listing names them.
    listed: BTreeSet<PathBuf>,
}

/// What a project has at a path.
#[derive(PartialEq, Eq)]
enum Contents {
    Missing,
    Unreadable,
    Bytes(Vec<u8>),
}

type OptionsOfFile<'c> = Box<dyn Fn(Option<&Path>) -> Options + 'c>;

/// The settings of a [`Project`]. All paths are relative to the project's [`Files`].
#[non_exhaustive]
pub struct Config<'c> {
    /// Gives the options for the policies in a file, or in an input that has no path.
    pub options: OptionsOfFile<'c>,
    /// Says whether a review leaves a file out.
    pub is_excluded: Box<dyn Fn(&Path) -> bool + 'c>,
    /// Says whether a review reads a document or program that it would not read by default.
    pub is_included: Box<dyn Fn(&Path) -> bool + 'c>,
    /// The folder that was asked about. The names of policies in other roots start with their root's folder.
    pub base: PathBuf,
    /// Variable files that apply to every root, or to the root whose folder they are in.
    pub var_files: Vec<PathBuf>,
    /// The complete list of deployments for each root that it names.
    pub deployments: Vec<DeclaredDeployment>,
    /// Patterns for the sources of modules that are not read and are known not to affect access.
    pub harmless_modules: Vec<String>,
    /// The paths of the files that system policies were read from. These are not policies of the project.
    system_policy_files: Vec<PathBuf>,
    system: SystemPolicies,
}

/// One file of a [`Project`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The file's path, which also tells its [`Host`](super::Host).
    pub path: Option<PathBuf>,
    /// Whether the user named this file.
    pub naming: Naming,
    /// The file's bytes. If they are given, the file is read by itself and not as part of a module.
    pub contents: Option<Vec<u8>>,
}

impl Default for Config<'_> {
    fn default() -> Self {
        Self {
            options: Box::new(|_| Options::new().any_language(true)),
            is_excluded: Box::new(|_| false),
            is_included: Box::new(|_| false),
            base: PathBuf::new(),
            var_files: Vec::new(),
            deployments: Vec::new(),
            harmless_modules: Vec::new(),
            system_policy_files: Vec::new(),
            system: SystemPolicies::default(),
        }
    }
}

impl Config<'_> {
    /// Adds the contents of system policies from the file at `path`, whose text is `json`.
    ///
    /// The file is a saved response of `GET /v3/roles`, or an object from each name to its policy. Returns false if
    /// it is neither.
    #[must_use]
    pub fn add_system_policies(&mut self, path: &Path, json: &str) -> bool {
        self.system_policy_files.push(normal(path));
        self.system.add(json).is_some()
    }

    /// Reads Terraform with the help of the export in `folder` of `files`. Returns false if the folder has none.
    ///
    /// The export gives the contents of system policies, the objects behind bare IDs, and what a looked-up principal holds.
    #[must_use]
    pub fn add_account(&mut self, files: &dyn Files, folder: &Path) -> bool {
        let (account, system) = export::load(files, folder, &mut SourceMap::default(), &|policy, _| {
            policy.set_options(Options::new().any_language(true));
        });
        let is_export = account.export.is_some();
        self.system.add_export(account, system);
        is_export
    }

    pub(crate) fn system_policies(&self) -> &SystemPolicies {
        &self.system
    }

    /// Gives `policy` the options of the file that its text starts in.
    fn prepare(&self, policy: &mut Policy, sources: &SourceMap) {
        policy.set_options((self.options)(Some(policy.path_of_text(sources))));
    }
}

impl Input {
    /// Makes an input that is read through the project's [`Files`].
    pub fn new(path: impl Into<PathBuf>, naming: Naming) -> Self {
        Self { path: Some(path.into()), naming, contents: None }
    }

    /// The path, if the file may be read as a part of modules.
    fn stored_path(&self) -> Option<&Path> {
        self.path.as_deref().filter(|_| self.contents.is_none())
    }
}

impl<'f> Project<'f> {
    /// Makes a project of every file in `files`.
    pub fn new(files: &'f dyn Files, config: Config<'f>) -> Self {
        let listed = all_files(files);
        let inputs = listed.iter().map(|path| Input::new(path, Naming::Walked)).collect();
        Self { listed: listed.into_iter().collect(), ..Self::of_inputs(files, config, inputs) }
    }

    /// Makes a project of the listed files. Their modules may read other files too.
    pub fn of_inputs(files: &'f dyn Files, config: Config<'f>, inputs: Vec<Input>) -> Self {
        Self { files, config, inputs, may_differ: None, listed: BTreeSet::new() }
    }

    /// Promises that every file except `paths` is the same on the old side, which makes a review quicker.
    #[must_use]
    pub fn differing_only_in(self, paths: BTreeSet<PathBuf>) -> Self {
        Self { may_differ: Some(paths), ..self }
    }

    fn contents(&self, path: &Path) -> Contents {
        match self.files.try_read(path) {
            Ok(Some(bytes)) => Contents::Bytes(bytes),
            Ok(None) if !self.listed.contains(path) => Contents::Missing,
            _ => Contents::Unreadable,
        }
    }

    /// The folders of the `wanted` module files that may affect access, or may set a `watched` argument.
    fn module_folders(&self, wanted: impl Fn(&Path) -> bool, watched: &Watched) -> BTreeSet<PathBuf> {
        let mut folders = BTreeSet::new();
        for input in &self.inputs {
            let Some(path) = input.stored_path().filter(|path| Selection::belongs_to_a_module(path)) else {
                continue;
            };
            let folder = normal(folder_of(path));
            let may_matter = || match self.contents(path) {
                Contents::Bytes(bytes) => {
                    let source = Source::from_bytes(&bytes);
                    may_affect_access(&source.lossy) || watched.may_be_in(&source.lossy)
                }
                other => other == Contents::Unreadable,
            };
            if !folders.contains(&folder) && wanted(path) && (input.naming == Naming::Named || may_matter()) {
                folders.insert(folder);
            }
        }
        folders
    }
}
