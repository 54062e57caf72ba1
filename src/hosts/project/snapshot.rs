//! Loads one state of a project.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use super::{Contents, Input, Project};
use crate::diagnostic::Diagnostic;
use crate::hosts::configuration::{
    Deployment, Loaded, Loader, Modules, RootLayout, Selection, is_unit, is_variable_file,
};
use crate::hosts::document::Document;
use crate::hosts::found::Found;
use crate::model::{Location, Mistake, Model, Policy, ResourceClass};
use crate::sources::{Place, SourceMap, normal, with_slashes};
use crate::terraform::Tool;
use crate::text::{Lang, Source, Span};

/// Which deployments [`Project::load`] reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    /// Each root with the variables that Terraform loads by default, or with its declared deployments.
    Defaults,
    /// Also each variable file and Terragrunt unit. A proof needs this.
    EveryDeployment,
}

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
        let mut seen = HashSet::new();
        let mut unread = Vec::new();
        for module in self.models().flat_map(|model| &model.resources) {
            if let ResourceClass::UnreadModule { cause, .. } = &module.class {
                if seen.insert(module.declaration.to_string()) {
                    unread.push((module.declaration.to_string(), module.location, cause.in_lang(lang)));
                }
            }
        }
        unread
    }

    /// Returns the file and range that a location of this snapshot refers to.
    pub fn place(&self, location: Location) -> Place<'_> {
        self.sources.place(location)
    }

    /// Returns the diagnostic for a mistake, with spans in the file that [`place`](Self::place) gives for it.
    pub fn diagnostic(&self, mistake: &Mistake) -> Diagnostic {
        mistake.in_file(&self.sources)
    }

    /// Returns the name of each principal, such as `user:alice`.
    pub fn principal_names(&self) -> Vec<String> {
        let names = self.models().flat_map(|model| &model.principals).map(ToString::to_string);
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
        let (mut snapshot, taken) = match coverage {
            Coverage::Defaults => self.load_defaults(),
            Coverage::EveryDeployment => self.load_every_deployment(),
        };
        for input in &self.inputs {
            let is_taken = |path: &Path| {
                Selection::belongs_to_a_module(path)
                    || taken.contains(&normal(path))
                    || self.config.system_policy_files.contains(&normal(path))
            };
            if !input.stored_path().is_some_and(is_taken) {
                self.load_by_itself(input, &mut snapshot);
            }
        }
        snapshot
    }

    /// Reads the Terraform modules among the inputs, so that they can be checked and fixed.
    ///
    /// The modules have the same deployments as under [`Coverage::Defaults`].
    pub fn modules(&self) -> Modules {
        let folders = self.module_folders(|_| true);
        let is_selected = |path: &&Path| {
            Selection::belongs_to_a_module(path)
                && path.parent().is_some_and(|folder| folders.contains(&normal(folder)))
        };
        let selection = Selection {
            files: self
                .inputs
                .iter()
                .filter_map(Input::stored_path)
                .filter(is_selected)
                .map(Into::into)
                .collect(),
            base: self.config.base.clone(),
            var_files: self.config.var_files.clone(),
            for_review: false,
            deployments: self.config.deployments.clone(),
            harmless_modules: self.config.harmless_modules.clone(),
        };
        Modules::read_with(self.files, &selection, &self.config.system)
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

    /// Also returns the files that the modules have read.
    fn load_defaults(&self) -> (Snapshot, HashSet<PathBuf>) {
        let modules = self.modules();
        let stored = self.inputs.iter().filter_map(Input::stored_path);
        let taken = stored.filter(|path| modules.takes(path)).map(normal).collect();
        let Modules { sources, mut models, .. } = modules;
        for policy in
            models.iter_mut().flat_map(|model| &mut model.policies).filter(|policy| policy.is_written())
        {
            self.config.prepare(policy, &sources);
        }
        (Snapshot { sources, accounts: models, loose: Model::default() }, taken)
    }

    fn load_every_deployment(&self) -> (Snapshot, HashSet<PathBuf>) {
        let mut loader = Loader::new(self.files, &self.config.harmless_modules);

        let paths: Vec<&Path> = self.inputs.iter().filter_map(Input::stored_path).collect();
        let mut layout =
            RootLayout::discover(&mut loader, &self.module_folders(|_| true), &paths, &self.config.base);
        let folders: BTreeSet<PathBuf> =
            paths.iter().filter_map(|path| Some(normal(path.parent()?))).collect();
        for declared in self
            .config
            .deployments
            .iter()
            .map(|declared| normal(&declared.root))
            .filter(|root| folders.contains(root))
        {
            layout.add_root(&declared);
        }

        let mut accounts: BTreeMap<(Option<String>, usize), Vec<Deployment>> = BTreeMap::new();
        let mut taken: HashSet<PathBuf> = HashSet::new();
        for root in layout.roots.values() {
            loader.evaluator.modules.tool = Tool::Either;
            let dependencies =
                root.module_folder.as_ref().map(|folder| loader.dependencies(folder)).unwrap_or_default();
            let mut deployments = root.declared(&self.config.deployments);
            if !self.config.var_files.is_empty() {
                deployments = vec![layout.with_given(root, &self.config.var_files)];
            } else if deployments.is_empty() {
                deployments = layout.inferred(&mut loader, root, &dependencies.variables);
            }
            for &tool in tools_for([(&dependencies.modules[..], loader.sources())]) {
                for deployment in &deployments {
                    taken
                        .extend(deployment.var_files.iter().chain(&deployment.unit).map(|path| normal(path)));
                    let position = if deployment.account.is_some() { tool as usize } else { accounts.len() };
                    accounts
                        .entry((deployment.account.clone(), position))
                        .or_default()
                        .push(deployment.read_by(tool));
                }
            }
        }

        let mut snapshot = Snapshot::default();
        for deployments in accounts.into_values() {
            let loaded = deployments
                .iter()
                .enumerate()
                .map(|(index, deployment)| loader.load(deployment, index))
                .collect();
            let sources = loader.sources();
            let mut model = Loaded::into_model(loaded, sources, &self.config.system, &|policy| {
                self.config.prepare(policy, sources)
            });
            model.deployments = deployments.into_iter().map(|deployment| deployment.name).collect();
            taken.extend(model.files_of_policies(sources));
            snapshot.accounts.push(model);
        }
        taken.retain(|path| !snapshot.accounts.is_empty() || !(is_variable_file(path) || is_unit(path)));
        snapshot.sources = loader.evaluator.modules.sources;
        (snapshot, taken)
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

/// Both tools if the modules mix `.tf` and `.tofu` files, because each tool then reads something else.
pub(super) fn tools_for<'m>(
    sides: impl IntoIterator<Item = (&'m [std::rc::Rc<crate::terraform::Module>], &'m SourceMap)>,
) -> &'static [Tool] {
    for (modules, sources) in sides {
        for module in modules {
            let is_tofu = |file: &crate::text::Span| {
                sources
                    .file_at(file.start())
                    .path
                    .to_string_lossy()
                    .trim_end_matches(".json")
                    .ends_with(".tofu")
            };
            if module.files.iter().any(is_tofu) && !module.files.iter().all(is_tofu) {
                return &[Tool::Terraform, Tool::OpenTofu];
            }
        }
    }
    &[Tool::Either]
}
