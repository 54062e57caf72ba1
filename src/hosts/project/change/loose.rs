//! The changed files that are read by themselves and not as a part of modules.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use super::pair::{Pair, differs};
use crate::hosts::configuration::Selection;
use crate::hosts::document::{Document, Naming};
use crate::hosts::host::Host;
use crate::hosts::project::snapshot::add_unreadable;
use crate::hosts::project::{Contents, Project};
use crate::model::{Both, Side};
use crate::sources::{SourceMap, with_slashes};
use crate::symbolic::Text;
use crate::terraform::Syntax;
use crate::text::{Source, Span};

/// A policy in such a file is put to use and not only shown, so a review reads it although `check` does not.
const DEPLOYED_EXTENSIONS: [&str; 6] = ["yaml", "yml", "hcl", "sh", "bash", "ps1"];

pub(super) fn load(
    projects: Both<&Project<'_>>,
    suspects: &BTreeSet<PathBuf>,
    taken: &Both<HashSet<PathBuf>>,
    mut sources: Both<&mut SourceMap>,
) -> Pair {
    let Both { old, new } = projects.map(|project| &project.config);
    let named = projects.map(|project| {
        project
            .inputs
            .iter()
            .filter(|input| input.naming == Naming::Named)
            .filter_map(|input| input.path.as_deref())
            .collect::<HashSet<_>>()
    });
    let mut pair = Pair::default();

    // A file that is gone grants nothing only if it is known what it held.
    for path in suspects {
        if projects.iter().any(|project| project.contents(path) == Contents::Unreadable) {
            add_unreadable(path, &mut pair.models.new, sources.new);
        }
    }
    for path in suspects
        .iter()
        .filter(|path| !Selection::belongs_to_a_module(path) && !old.system_policy_files.contains(path))
    {
        let is_reviewed = is_read_by_default(path)
            || (old.is_included)(path)
            || (new.is_included)(path)
            || named.iter().any(|side| side.contains(&**path));
        if !is_reviewed || !differs(projects, path) {
            continue;
        }
        let mut was_policy = false;

        for side in Side::BOTH.into_iter().filter(|&side| !taken[side].contains(path)) {
            let Some(bytes) = projects[side].files.read(path) else { continue };
            let source = Source::from_bytes(&bytes);
            // A policy that is too broken to be recognized has not been removed.
            let naming =
                if was_policy || named[side].contains(&**path) { Naming::Named } else { Naming::Walked };
            // The old options come first, so that a new `kind` cannot turn a grant into a limit.
            let mut document = Document::of_file(&source, Some(path), naming, &(old.options)(Some(path)));
            if document.is_skipped() {
                document = Document::of_file(&source, Some(path), naming, &(new.options)(Some(path)));
            }
            was_policy =
                document.is_policy() || (document.found.is_generated && !document.policies().is_empty());
            if !document.is_skipped() && !only_plans(path, document.source()) {
                let model = document.model(&with_slashes(path), &old.system);
                if !(model.policies.is_empty() && model.links.is_empty() && model.resources.is_empty()) {
                    pair.edited_files.insert(path.clone());
                }
                let id = sources[side].add(path, document.source());
                pair.models[side].append(model, sources[side].file(id).span.start());
            }
        }
    }
    pair
}

/// Whether the file is a Terraform test in which no run applies anything.
fn only_plans(path: &Path, text: &str) -> bool {
    path.to_string_lossy().ends_with(".tftest.hcl") && {
        let (body, fault) = Syntax::Native.parse(&Text::verbatim(text, Span::new(0, text.len())));
        let mut runs = body.blocks.iter().filter(|block| block.keyword == "run");
        fault.is_none()
            && runs.all(|run| {
                run.body.attribute("command").is_some_and(|command| command.value.as_traversal() == "plan")
            })
    }
}

pub(super) fn is_read_by_default(path: &Path) -> bool {
    Host::is_walked(path)
        || path.extension().is_some_and(|own| {
            DEPLOYED_EXTENSIONS.iter().any(|extension| own.eq_ignore_ascii_case(extension))
        })
}
