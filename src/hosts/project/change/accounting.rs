//! Finds the edits that can reach access but that no evaluation has read. These could not be compared.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::hosts::configuration::{Loader, Selection, is_unit, is_variable_file};
use crate::model::{
    Argument, Both, Declaration, Existence, Location, Narrowing, Resource, ResourceClass, Side,
};
use crate::sources::with_slashes;
use crate::symbolic::Identity;
use crate::terraform::dependencies::{Definition, Dependencies, FileDependency};
use crate::terraform::{FilePattern, NamedPath, PathCertainty, Trace};
use crate::text::{Address, InstanceKey, Span};

/// What the evaluations of one root have read, on one side.
#[derive(Default)]
pub(super) struct Record {
    evaluated: HashSet<Span>,
    file_calls: HashMap<Span, PathCertainty>,
    pub(super) read_files: HashSet<Span>,
    named_paths: Vec<(NamedPath, Rc<str>)>,
}

impl Record {
    pub(super) fn record(&mut self, trace: &Trace) {
        self.evaluated.extend(&trace.evaluated);
        self.read_files.extend(&trace.read_files);
        self.named_paths.extend(trace.named_paths.iter().cloned());

        for (&call, certainty) in &trace.file_calls {
            let worst = self.file_calls.entry(call).or_insert(PathCertainty::Known);
            *worst = certainty.clone().max(worst.clone());
        }
    }
}

/// An edit that was not compared, as a resource of each side that has the edited thing.
pub(super) struct Uncompared<'u> {
    pub(super) label: &'u str,
    pub(super) sides: &'u mut Both<Vec<Resource>>,
}

impl Uncompared<'_> {
    pub(super) fn add(
        &mut self,
        side: Side,
        name: &str,
        class: ResourceClass,
        place: Span,
        contents: Identity,
    ) {
        let address = Address::default().child(name, InstanceKey::None);
        let declaration = Declaration { root: self.label.into(), address, ..Declaration::default() };
        if self.sides[side].iter().any(|known| known.declaration == declaration) {
            return;
        }
        let argument = Argument {
            items: [contents].into(),
            shown: None,
            location: Location(place),
            narrowing: Narrowing::None,
        };
        self.sides[side].push(Resource {
            declaration,
            class,
            location: Location(place),
            existence: Existence::Either,
            arguments: [(String::new(), argument)].into(),
            placement: Default::default(),
            conditions: Vec::new(),
        });
    }

    /// Adds each edited definition that an evaluation has skipped. Without records, adds every edited definition.
    pub(super) fn add_definitions(
        &mut self,
        dependencies: Both<&Dependencies>,
        records: Option<&Both<Record>>,
    ) {
        let names: BTreeSet<&String> = dependencies.iter().flat_map(|side| side.definitions.keys()).collect();
        for name in names {
            let versions: Both<Option<&Definition>> = dependencies.map(|side| side.definitions.get(name));
            let is_edited =
                versions.old.map(|old| old.fingerprint) != versions.new.map(|new| new.fingerprint);
            let is_skipped = |side: Side| {
                versions[side].is_some_and(|version| {
                    records.is_none_or(|records| !records[side].evaluated.contains(&version.place))
                })
            };
            if is_edited && (is_skipped(Side::Old) || is_skipped(Side::New)) {
                self.add_definition(name, dependencies);
            }
        }
    }

    pub(super) fn add_definition(&mut self, name: &str, dependencies: Both<&Dependencies>) {
        for side in Side::BOTH {
            if let Some(version) = dependencies[side].definitions.get(name) {
                self.add(
                    side,
                    name,
                    ResourceClass::Uncompared { target: version.target.to_string() },
                    version.place,
                    version.fingerprint,
                );
            }
        }
    }

    /// Adds each changed file that a call could name, unless the evaluations knew which files that call reads.
    pub(super) fn add_files(
        &mut self,
        dependencies: Both<&Dependencies>,
        records: &Both<Record>,
        changed: &BTreeSet<PathBuf>,
        loaders: &mut Both<Loader<'_>>,
    ) {
        for (side, record) in records.by_side() {
            let sources = loaders[side].sources();
            // The dependency analysis does not look inside templates and Terragrunt files.
            let is_hidden =
                |call: &Span| !Selection::belongs_to_a_module(&sources.file_at(call.start()).path);
            let hidden: Vec<_> = (record.file_calls.keys().filter(|call| is_hidden(call)))
                .map(|&place| FileDependency {
                    pattern: FilePattern::default(),
                    place,
                    target: with_slashes(&sources.file_at(place.start()).path).into(),
                })
                .collect();
            let mut reached = Vec::new();
            for call in dependencies[side].files.iter().chain(&hidden) {
                let certainty = record.file_calls.get(&call.place).unwrap_or(&PathCertainty::Unknown);
                let may_be_missed = |path: &&PathBuf| match certainty {
                    PathCertainty::Known => false,
                    PathCertainty::FromDefaults => {
                        call.pattern.has_known_ending()
                            && !sources.find(path).is_some_and(|file| record.read_files.contains(&file.span))
                    }
                    PathCertainty::Unknown => call.pattern.has_known_ending() || may_be_data(path),
                };
                if *certainty != PathCertainty::Known {
                    reached.extend(
                        changed
                            .iter()
                            .filter(|path| call.pattern.matches(path))
                            .filter(may_be_missed)
                            .map(|path| (path, call.target.clone())),
                    );
                }
            }
            for (path, target) in reached {
                self.add_file(path, &target, loaders);
            }
        }
    }

    /// Adds each changed file that lies at or under a path which something unread is given, or that a script at such a
    /// path mentions.
    pub(super) fn add_named_files(
        &mut self,
        records: &Both<Record>,
        changed: &BTreeSet<PathBuf>,
        loaders: &mut Both<Loader<'_>>,
    ) {
        for (side, record) in records.by_side() {
            for (named, target) in &record.named_paths {
                let script =
                    named.as_whole().and_then(|path| loaders[side].evaluator.modules.files.read(path));
                let script = String::from_utf8_lossy(script.as_deref().unwrap_or_default());
                let is_mentioned = |path: &Path| {
                    path.file_name().is_some_and(|name| script.contains(&*name.to_string_lossy()))
                };
                for path in changed {
                    let is_inside = (may_be_data(path) || is_variable_file(path))
                        && (named.contains(path) || is_mentioned(path));
                    if is_inside || named.as_whole() == Some(path) {
                        self.add_file(path, target, loaders);
                    }
                }
            }
        }
    }

    pub(super) fn add_file(&mut self, path: &Path, target: &str, loaders: &mut Both<Loader<'_>>) {
        self.add_file_as(path, &ResourceClass::Uncompared { target: target.into() }, loaders);
    }

    pub(super) fn add_file_as(&mut self, path: &Path, class: &ResourceClass, loaders: &mut Both<Loader<'_>>) {
        let root = Path::new(self.label.trim_end_matches(':'));
        let name = with_slashes(path.strip_prefix(root).unwrap_or(path));
        for side in Side::BOTH {
            let modules = &mut loaders[side].evaluator.modules;
            let Some(bytes) = modules.files.read(path) else { continue };
            let loaded = modules.file(path).map(|file| file.id);
            let id = loaded.unwrap_or_else(|| modules.sources.add(path, ""));
            let contents: Vec<u8> = bytes.into_iter().filter(|&byte| byte != b'\r').collect();
            self.add(
                side,
                &name,
                class.clone(),
                Span::at(modules.sources.file(id).span.start()),
                Identity::of(contents),
            );
        }
    }
}

/// A path that is wholly unknown is taken not to name documentation, Terraform code or a tool's settings.
fn may_be_data(path: &Path) -> bool {
    const TOOLS: [&str; 12] = [
        ".git",
        ".terraform",
        ".tflint",
        ".tfsec",
        ".pre-commit",
        ".editorconfig",
        ".vscode",
        ".idea",
        ".circleci",
        ".releaserc",
        ".tool-versions",
        ".markdownlint",
    ];
    let is_for_a_tool =
        path.iter().any(|name| TOOLS.iter().any(|tool| name.to_string_lossy().starts_with(tool)));
    let is_documentation = path.extension().is_some_and(|extension| extension == "md");
    !(is_for_a_tool
        || is_unit(path)
        || is_documentation
        || Selection::belongs_to_a_module(path)
        || is_variable_file(path)
        || path.ends_with("hwpolicy.toml"))
}
