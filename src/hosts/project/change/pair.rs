//! What is loaded from the two sides of a change.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use crate::hosts::project::{Contents, Project};
use crate::model::{Both, Declaration, Model, Resource};
use crate::text::Address;

/// One account before and after a change.
#[derive(Default)]
pub(crate) struct Pair {
    pub(crate) models: Both<Model>,
    /// The variable file that the deployment was inferred from.
    pub(crate) var_file: Option<String>,
    /// The changed files with an edit that can reach the account's access.
    pub(crate) edited_files: BTreeSet<PathBuf>,
    /// If set, no known deployment is like this pair.
    pub(crate) supposition: Option<Supposition>,
}

/// What a pipeline may do that the files do not show.
pub(crate) enum Supposition {
    Overrides(Overrides),
    /// The variable file of this name lies under the deployment's own.
    Layered(String),
}

/// The variables whose defaults are taken to be unknown.
pub(crate) struct Overrides {
    pub(super) variables: Vec<String>,
    /// The subset that can leave a part of each block unused. The addresses have no keys.
    pub(super) by_block: HashMap<Address, Vec<String>>,
    /// Whether the whole change is an edit of one constant. If that has any effect, no edit is unused.
    pub(crate) is_one_edit: bool,
}

impl Pair {
    pub(super) fn of_resources(sides: Both<Vec<Resource>>) -> Self {
        Self { models: sides.map(|resources| Model { resources, ..Model::default() }), ..Self::default() }
    }
}

impl Overrides {
    /// The variables whose defaults may have hidden an edit of this object. If in doubt, all of them.
    pub(crate) fn that_affect(&self, object: Option<&Declaration>) -> &[String] {
        object.and_then(|object| self.by_block.get(&object.address.without_keys())).unwrap_or(&self.variables)
    }
}

/// Why a changed file passes a review, or why it does not. The reasons that pass come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum FileReason {
    /// The old side's configuration leaves the file out.
    Configured,
    /// No infrastructure code could name the file, and it neither holds a policy nor declares access.
    Unrelated,
    /// The file parses to the same thing.
    Layout,
    /// The file is Terraform or Terragrunt, and none of its edits can reach access.
    NoAccess,
    /// Each edit was evaluated in every deployment that uses it and grants nothing, or cannot reach access.
    Compared,
    /// The file grants more or is unknown, and an approval covers that.
    Approved,
    /// It is unknown whether the file grants more.
    Unknown,
    /// The file grants more.
    GrantsMore,
}

impl FileReason {
    /// Returns the stable name, such as `no-access`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Configured => "configured",
            Self::Unrelated => "unrelated",
            Self::Layout => "layout",
            Self::NoAccess => "no-access",
            Self::Compared => "compared",
            Self::Approved => "approved",
            Self::Unknown => "unknown",
            Self::GrantsMore => "grants-more",
        }
    }
}

/// Line endings do not count, since git may convert them. An unreadable file may differ.
pub(super) fn differs(projects: Both<&Project<'_>>, path: &Path) -> bool {
    match projects.map(|project| project.contents(path)) {
        Both { old: Contents::Missing, new: Contents::Missing } => false,
        Both { old: Contents::Bytes(old), new: Contents::Bytes(new) } => {
            let text = |bytes: Vec<u8>| String::from_utf8(bytes).map(|text| text.replace("\r\n", "\n"));
            old != new && text(old) != text(new)
        }
        _ => true,
    }
}
