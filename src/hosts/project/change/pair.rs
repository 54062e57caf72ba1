//! What is loaded from the two sides of a change.

use std::path::{Path, PathBuf};

use crate::hosts::project::Project;
use crate::model::Model;

/// One account before and after a change.
#[derive(Default)]
pub(crate) struct Pair {
    pub(crate) models: [Model; 2],
    /// The variable file that the deployment was inferred from.
    pub(crate) var_file: Option<String>,
    /// If not empty, no deployment is like this. It is what a pipeline gets by overriding these variables.
    pub(crate) overridden: Vec<String>,
}

/// Something that has changed and is not reviewed.
pub(crate) enum ChangeNote {
    /// A document or program that holds a policy.
    UnreadDocument(PathBuf),
}

/// Line endings do not count, since git may convert them.
pub(super) fn differs(projects: [&Project<'_>; 2], path: &Path) -> bool {
    let [old, new] = projects.map(|project| project.files.read(path));
    let text = |bytes: Option<Vec<u8>>| {
        bytes.map(|bytes| String::from_utf8(bytes).map(|text| text.replace("\r\n", "\n")))
    };
    old != new && text(old) != text(new)
}
