//! A root module with values for its variables.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use crate::terraform::{Renames, Tool};

/// A deployment that the configuration lists.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeclaredDeployment {
    /// The name that results show.
    pub name: String,
    /// The folder of the root module.
    pub root: PathBuf,
    /// The variable files. Later files override earlier ones.
    pub var_files: Vec<PathBuf>,
    /// Deployments with the same account share their principals, by name.
    pub account: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::hosts) struct Deployment {
    pub(in crate::hosts) name: String,
    /// What the names of its policies start with: the root's folder and a colon, or nothing.
    pub(in crate::hosts) label: String,
    pub(in crate::hosts) folder: PathBuf,
    /// The Terragrunt file, if the deployment is a unit.
    pub(in crate::hosts) unit: Option<PathBuf>,
    pub(in crate::hosts) var_files: Vec<PathBuf>,
    /// The variable file that the deployment was inferred from.
    pub(in crate::hosts) found_by: Option<PathBuf>,
    /// False if that file also has variables that the root does not declare.
    pub(in crate::hosts) is_certain: bool,
    /// Another variable file that is only supposed to lie under that one.
    pub(in crate::hosts) supposed_layer: Option<PathBuf>,
    /// The variables that only the root's other files set. They are unknown, because files are often layered.
    pub(in crate::hosts) layered: BTreeSet<String>,
    /// The variables whose defaults are taken to be overridden by a pipeline, each with its name before the change.
    pub(in crate::hosts) overridden: BTreeMap<String, String>,
    /// Whether this is a module that nobody calls, and that cannot be applied as it is.
    pub(in crate::hosts) is_uncalled_module: bool,
    pub(in crate::hosts) account: Option<String>,
    pub(in crate::hosts) tool: Tool,
    pub(in crate::hosts) renames: Renames,
}

impl Deployment {
    pub(in crate::hosts) fn read_by(&self, tool: Tool) -> Self {
        let name =
            if tool == Tool::OpenTofu { format!("{} (OpenTofu)", self.name) } else { self.name.clone() };
        Self { name, tool, ..self.clone() }
    }
}
