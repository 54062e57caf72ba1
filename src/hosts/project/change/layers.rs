//! Variable files are often layered. A variable that one file stops setting then gets another file's value.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::hosts::configuration::{Deployment, Loader, names_in};
use crate::model::Both;
use crate::terraform::Module;

/// For each file that starts or stops setting a `relevant` variable, a pair of deployments with each other file that
/// sets the variable under it. Each side's `inferred` deployments say which files there are.
pub(super) fn supposed_pairs(
    inferred: &Both<Vec<Deployment>>,
    module: &Module,
    relevant: &BTreeSet<String>,
    loaders: &mut Both<Loader<'_>>,
) -> Vec<Both<Option<Deployment>>> {
    let files: Both<BTreeMap<&Path, (&Deployment, BTreeSet<String>)>> = Both::from_fn(|side| {
        let with_file = inferred[side]
            .iter()
            .filter_map(|deployment| Some((deployment.found_by.as_deref()?, deployment)));
        with_file.map(|(path, deployment)| (path, (deployment, names_in(&mut loaders[side], path)))).collect()
    });
    let has_no_default = |name: &&String| {
        module.block(&format!("var.{name}")).is_some_and(|block| block.body.attribute("default").is_none())
    };
    let required: BTreeSet<String> =
        files.old.values().flat_map(|(_, names)| names).filter(has_no_default).cloned().collect();
    // Two files that could each be applied alone are taken to be two environments.
    let stands_alone = |names: &BTreeSet<String>| !required.is_empty() && required.is_subset(names);

    let nothing = BTreeSet::new();
    let mut pairs = Vec::new();
    for (&path, (_, old_names)) in &files.old {
        let new_names = files.new.get(path).map_or(&nothing, |(_, names)| names);
        let moved = &(old_names ^ new_names) & relevant;
        let is_renamed = || {
            files.new.iter().any(|(other, (_, names))| !files.old.contains_key(other) && names == old_names)
        };
        if moved.is_empty() || (new_names.is_empty() && is_renamed()) {
            continue;
        }
        let is_complete =
            stands_alone(old_names) && (stands_alone(new_names) || !files.new.contains_key(path));
        for (&under, (_, names)) in
            files.old.iter().filter(|(other, _)| **other != path && files.new.contains_key(*other))
        {
            if !(names.is_disjoint(&moved) || (is_complete && stands_alone(names))) {
                pairs.push(
                    files.as_ref().map(|side| Some(layered(side[under].0, path, side.contains_key(path)))),
                );
            }
        }
    }
    pairs
}

/// The deployment `under`, with the file at `top` over it if that file exists.
fn layered(under: &Deployment, top: &Path, exists: bool) -> Deployment {
    let mut deployment = under.clone();
    deployment.var_files.extend(exists.then(|| PathBuf::from(top)));
    deployment.supposed_layer = deployment.found_by.replace(top.into());
    deployment.name = crate::sources::with_slashes(top);
    deployment.layered.clear();
    deployment
}
