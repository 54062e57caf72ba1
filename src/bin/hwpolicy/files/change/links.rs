//! A changed file has also changed under each name that a symbolic link gives it.

use std::collections::BTreeSet;
use std::path::PathBuf;

use hwpolicy::review::Both;

use super::tree::Tree;

/// How many links in a row are followed.
const MOST_ROUNDS: usize = 4;

/// Adds the other names of the `suspects`, and everything that a changed one of `links` leads to.
pub(super) fn add_other_names(
    suspects: &mut BTreeSet<PathBuf>,
    links: &BTreeSet<PathBuf>,
    trees: &Both<Tree>,
) {
    let mut names = BTreeSet::new();
    let mut targets = Vec::new();
    for link in links {
        let ends = trees.as_ref().map(|tree| tree.resolved(link));
        for (tree, target) in trees.iter().zip(ends.iter()) {
            // A link to a folder around it would give each file endless names.
            let Some(target) = target.clone().filter(|target| !link.starts_with(target)) else { continue };
            if ends.old != ends.new {
                names.extend(renamed(&tree.files, &target, link));
            }
            targets.push((target, link));
        }
    }
    suspects.append(&mut names);
    for _ in 0..MOST_ROUNDS {
        names.extend(targets.iter().flat_map(|(target, link)| renamed(suspects, target, link)));
        suspects.append(&mut names);
    }
}

/// The names under `link` of the `paths` at or under `target`.
fn renamed(paths: &BTreeSet<PathBuf>, target: &PathBuf, link: &std::path::Path) -> Vec<PathBuf> {
    let inside = paths.range::<PathBuf, _>(target..).map_while(|path| path.strip_prefix(target).ok());
    inside.map(|rest| link.iter().chain(rest).collect()).collect()
}
