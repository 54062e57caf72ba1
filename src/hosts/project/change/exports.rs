//! The exports among the changed files, each of which is one whole account.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::pair::Pair;
use crate::hosts::export;
use crate::hosts::project::Project;
use crate::model::{Both, Model, Policy, ResourceClass};
use crate::sources::SourceMap;

/// One pair for each export. Its files are taken out of `suspects`.
pub(super) fn load(
    projects: Both<&Project<'_>>,
    suspects: &mut BTreeSet<PathBuf>,
    sources: Both<&mut SourceMap>,
) -> Vec<Pair> {
    let folders = projects.map(|project| export::find(project.files, suspects.iter().map(PathBuf::as_path)));
    let prepare = |policy: &mut Policy, sources: &SourceMap| projects.old.config.prepare(policy, sources);
    let mut pairs = Vec::new();
    let mut sources = sources;
    for folder in &folders.old | &folders.new {
        let mut models = Both::from_fn(|side| match folders[side].contains(&folder) {
            true => export::load(projects[side].files, &folder, sources[side], &prepare).0,
            false => Model::default(),
        });
        // A part that both sides lack may still have changed.
        for resource in &mut models.old.resources {
            if let ResourceClass::UnreadModule { source, .. } = &mut resource.class {
                source.push(' ');
            }
        }
        // Any other file in the folder is reviewed by itself.
        let is_foreign = |path: &PathBuf| {
            projects
                .iter()
                .any(|project| project.files.read(path).is_some() && !export::is_marked(project.files, path))
        };
        let is_its_file =
            |path: &&PathBuf| export::folder_for(path).as_ref() == Some(&folder) && !is_foreign(path);
        let edited_files: BTreeSet<PathBuf> = suspects.iter().filter(is_its_file).cloned().collect();
        *suspects = &*suspects - &edited_files;
        pairs.push(Pair { models, edited_files, ..Pair::default() });
    }
    pairs
}
