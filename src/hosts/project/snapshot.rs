//! Loads one state of a project.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use super::{Contents, Input, Project};
use crate::diagnostic::{Cause, Diagnostic};
use crate::hosts::configuration::{CHECKED, Coverage, Modules, Selection};
use crate::hosts::document::Document;
use crate::hosts::export;
use crate::hosts::found::Found;
use crate::model::{Location, Mistake, Model, Policy, Resource, ResourceClass};
use crate::sources::{Place, SourceMap, folder_of, normal, with_slashes};

use crate::text::{Lang, Source, Span};

/// The policies and principals of a [`Project`], with the text of every file that was read.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    pub(crate) sources: SourceMap,
    /// One for each account.
    pub(crate) accounts: Vec<Model>,
    /// The policies of files that are not Terraform's.
    pub(crate) loose: Model,
}

impl Snapshot {
    /// Returns the policies that are written in the files and exist once the files are applied.
    pub fn policies(&self) -> impl Iterator<Item = &Policy> {
        self.models().flat_map(Model::written_policies)
    }

    /// Returns how many policies of another cloud or language were left out.
    pub fn foreign_policies(&self) -> usize {
        self.models().map(|model| model.foreign_policies).sum()
    }

    /// Returns the name and location of each module call that was not read, with the reason.
    pub fn unread_modules(&self, lang: Lang) -> Vec<(String, Location, String)> {
        let worded = |(module, cause): (&Resource, &Cause)| {
            (module.declaration.to_string(), module.location, cause.in_lang(lang))
        };
        self.unread_calls().into_iter().map(worded).collect()
    }

    pub(crate) fn unread_calls(&self) -> Vec<(&Resource, &Cause)> {
        let mut seen = HashSet::new();
        let mut unread = Vec::new();
        for module in self.models().flat_map(|model| &model.resources) {
            if let ResourceClass::UnreadModule { cause, .. } = &module.class {
                if seen.insert(module.declaration.to_string()) {
                    unread.push((module, cause));
                }
            }
        }
        unread
    }

    /// Returns what the answers rest on besides the files, such as the date of an export.
    pub fn notes(&self, lang: Lang) -> Vec<String> {
        let mut seen = HashSet::new();
        let notes = self.models().flat_map(|model| &model.export).flat_map(|export| export.notes(lang));
        notes.filter(|note| seen.insert(note.clone())).collect()
    }

    /// Returns the file and range that a location of this snapshot refers to.
    pub fn place(&self, location: Location) -> Place<'_> {
        self.sources.place(location)
    }

    pub(crate) fn is_one_file(&self, one: Location, other: Location) -> bool {
        self.sources.file_at(one.0.start()).id == self.sources.file_at(other.0.start()).id
    }

    /// Returns the diagnostic for a mistake, with spans in the file that [`place`](Self::place) gives for it.
    pub fn diagnostic(&self, mistake: &Mistake) -> Diagnostic {
        mistake.in_file(&self.sources)
    }

    /// Returns the name of each principal, such as `user:alice`.
    pub fn principal_names(&self) -> Vec<String> {
        let names = self.models().flat_map(|model| &model.principals).map(ToString::to_string);
        let callers = self
            .models()
            .flat_map(|model| &model.policies)
            .filter(|policy| !policy.is_sensitive)
            .flat_map(Policy::callers);
        let callers = callers.filter(|caller| !caller.is_anyone());
        let names =
            names.chain(callers.map(|caller| format!("{}:{}", caller.kind.prefix(), caller.name.shown())));
        names.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Returns whether the files have no policy, principal or unread module.
    pub fn is_empty(&self) -> bool {
        let has_policies = |model: &Model| {
            model
                .policies
                .iter()
                .any(|policy| policy.is_selected && policy.standing != crate::model::Standing::SwitchedOff)
        };
        !self.models().any(|model| {
            has_policies(model) || !model.principals.is_empty() || model.unread_modules().next().is_some()
        })
    }

    pub(crate) fn models(&self) -> impl Iterator<Item = &Model> {
        self.accounts.iter().chain([&self.loose])
    }
}

impl Project<'_> {
    /// Finds the deployments and reads every policy, principal and link.
    pub fn load(&self, coverage: Coverage) -> Snapshot {
        let modules = self.load_modules(&[coverage]);
        let exports = export::find(self.files, self.inputs.iter().filter_map(Input::stored_path));
        let is_taken = |path: &Path| {
            Selection::belongs_to_a_module(path)
                || export::folder_for(path).is_some_and(|folder| exports.contains(&folder))
                || modules.takes(path)
                || self.config.system_policy_files.contains(&normal(path))
        };
        let loose: Vec<&Input> =
            self.inputs.iter().filter(|input| !input.stored_path().is_some_and(is_taken)).collect();
        let Modules { sources, mut models, .. } = modules;
        for policy in
            models.iter_mut().flat_map(|model| &mut model.policies).filter(|policy| policy.is_written())
        {
            self.config.prepare(policy, &sources);
        }
        let mut snapshot = Snapshot { sources, accounts: models, loose: Model::default() };
        for folder in &exports {
            let prepare = |policy: &mut Policy, sources: &SourceMap| self.config.prepare(policy, sources);
            snapshot.accounts.push(export::load(self.files, folder, &mut snapshot.sources, &prepare).0);
        }
        for input in loose {
            self.load_by_itself(input, &mut snapshot);
        }
        snapshot
    }

    /// Reads the Terraform modules among the inputs in every deployment, so that they can be checked and fixed.
    pub fn modules(&self) -> Modules {
        self.load_modules(CHECKED)
    }

    fn load_modules(&self, coverages: &[Coverage]) -> Modules {
        let folders = self.module_folders(|_| true, &Default::default());
        let stored = || self.inputs.iter().filter_map(Input::stored_path);
        let is_selected =
            |path: &&Path| Selection::belongs_to_a_module(path) && folders.contains(&normal(folder_of(path)));
        let selection = Selection {
            files: stored().filter(is_selected).map(Into::into).collect(),
            value_files: stored()
                .filter(|path| Selection::gives_values(path) && !is_selected(path))
                .map(Into::into)
                .collect(),
            base: self.config.base.clone(),
            var_files: self.config.var_files.clone(),
            deployments: self.config.deployments.clone(),
            harmless_modules: self.config.harmless_modules.clone(),
            ..Selection::default()
        };
        Modules::load(self.files, &selection, &self.config.system, coverages)
    }

    fn load_by_itself(&self, input: &Input, snapshot: &mut Snapshot) {
        let path = input.path.as_deref();
        let bytes = match (&input.contents, path) {
            (Some(bytes), _) => bytes.clone(),
            (None, Some(path)) => match self.contents(path) {
                Contents::Bytes(bytes) => bytes,
                Contents::Unreadable => {
                    return add_unreadable(path, &mut snapshot.loose, &mut snapshot.sources);
                }
                Contents::Missing => return,
            },
            (None, None) => return,
        };
        let source = Source::from_bytes(&bytes);
        let document = Document::of_file(&source, path, input.naming, &(self.config.options)(path));
        if document.is_skipped() {
            return;
        }
        let name = path.map_or("<stdin>".into(), with_slashes);
        let id = snapshot.sources.add(name.as_ref(), document.source());
        let base = snapshot.sources.file(id).span.start();
        let model = document.model(&name, &self.config.system);
        if document.describes_an_account() {
            let mut account = Model { deployments: vec![name], ..Model::default() };
            account.append(model, base);
            snapshot.accounts.push(account);
        } else {
            snapshot.loose.append(model, base);
        }
    }
}

/// Adds a policy of which nothing is known, in place of whatever the file at `path` holds.
pub(super) fn add_unreadable(path: &Path, model: &mut Model, sources: &mut SourceMap) {
    let id = sources.add(path, "");
    let found = Found {
        findings: vec![crate::diagnostic::Input::UnreadableFile.at(Span::at(0))],
        ..Found::default()
    };
    let policies = found.named_policies(true, |_| (with_slashes(path), ""));
    model.append(Model { policies, ..Model::default() }, sources.file(id).span.start());
}
