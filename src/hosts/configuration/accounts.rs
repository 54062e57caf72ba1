//! Chooses the deployments to cover, and loads those of each account into one model.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::deployment::{DeclaredDeployment, Deployment};
use super::layout::{RootLayout, has_own_state, is_variable_file};
use super::loader::{Loaded, Loader};
use crate::hosts::account;
use crate::hosts::found::Found;
use crate::model::{Model, Policy, SystemPolicies};
use crate::sources::{Entry, SourceMap, with_slashes};
use crate::terraform::{Module, Tool, Trace};
use crate::text::Span;

/// Which deployments [`Project::load`](crate::hosts::Project::load) reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    /// Each root and Terragrunt unit with the variables that Terraform loads by default, or with its declared
    /// deployments.
    Defaults,
    /// Also each variable file. A proof needs this.
    EveryDeployment,
}

/// The deployments that share their principals, once they are evaluated.
pub(in crate::hosts) struct LoadedAccount {
    pub(in crate::hosts) model: Model,
    pub(in crate::hosts) found: Found,
    /// One for each deployment.
    pub(in crate::hosts) traces: Vec<Trace>,
    /// The variable files and Terragrunt files, and the files that the policies have text in.
    pub(in crate::hosts) files: BTreeSet<PathBuf>,
}

impl Loader<'_> {
    /// The deployments of each account. `var_files` take the place of any others.
    pub(in crate::hosts) fn accounts(
        &mut self,
        layout: &RootLayout,
        declared: &[DeclaredDeployment],
        var_files: &[PathBuf],
        coverage: Coverage,
    ) -> Vec<Vec<Deployment>> {
        let mut accounts: BTreeMap<(Option<String>, usize), Vec<Deployment>> = BTreeMap::new();
        for root in layout.roots.values() {
            let mut deployments = root.declared(declared);
            if !var_files.is_empty() || (deployments.is_empty() && coverage == Coverage::Defaults) {
                deployments = vec![layout.with_given(root, var_files)];
            }
            let mut tools = &[Tool::Either][..];
            if coverage == Coverage::EveryDeployment {
                let dependencies = self.dependencies(root.module_folder.as_deref());
                tools = tools_for([(&dependencies.modules[..], self.sources())]);
                if deployments.is_empty() {
                    deployments = layout.inferred(self, root, &dependencies.variables);
                    layout.limit_combinations(root, &mut deployments);
                }
            }
            if let [only] = &mut deployments[..] {
                only.is_uncalled_module = only.var_files.is_empty() && self.needs_a_caller(only);
            }
            for &tool in tools {
                for deployment in &deployments {
                    let position = if deployment.account.is_some() { tool as usize } else { accounts.len() };
                    accounts
                        .entry((deployment.account.clone(), position))
                        .or_default()
                        .push(deployment.read_by(tool));
                }
            }
        }
        accounts.into_values().collect()
    }

    /// Whether the folder lies below the one that was asked about, needs values, and has nothing that marks a root.
    fn needs_a_caller(&mut self, deployment: &Deployment) -> bool {
        let is_plain = deployment.unit.is_none() && !deployment.label.is_empty();
        self.module(&deployment.folder).filter(|_| is_plain).is_some_and(|module| {
            let blocks = &module.body.blocks;
            let has_values = self
                .evaluator
                .modules
                .files
                .list(&deployment.folder)
                .iter()
                .flatten()
                .any(|entry| matches!(entry, Entry::File(path) if is_variable_file(path.as_ref())));
            !has_values
                && !has_own_state(&module)
                && blocks.iter().all(|block| block.keyword != "provider")
                && blocks
                    .iter()
                    .any(|block| block.keyword == "variable" && block.body.attribute("default").is_none())
        })
    }

    /// Evaluates each deployment, which comes with the number that tells it from the others. `prepare` sets the
    /// options of a policy.
    pub(in crate::hosts) fn load_account<'d>(
        &mut self,
        deployments: impl IntoIterator<Item = (usize, &'d Deployment)>,
        system: &SystemPolicies,
        prepare: &dyn Fn(&mut Policy, &SourceMap),
    ) -> LoadedAccount {
        let mut all = Loaded::default();
        let mut names = Vec::new();
        let mut traces = Vec::new();
        let mut is_uncalled_module = true;
        let mut files = BTreeSet::new();
        for (number, deployment) in deployments {
            let mut loaded = self.load(deployment, number);
            loaded.found.apply_comments();
            all.found.append(loaded.found);
            all.declared.extend(loaded.declared);
            all.moves.extend(loaded.moves);
            all.abandoned.extend(loaded.abandoned);
            traces.push(loaded.trace);
            is_uncalled_module &= deployment.is_uncalled_module;
            names.push(deployment.name.clone());
            files.extend(deployment.var_files.iter().chain(&deployment.unit).cloned());
        }
        let sources = self.sources();
        let mut policies = all.found.named_policies(false, |span| {
            let file = sources.file_at(span.start());
            (with_slashes(&file.path), sources.text_of(file))
        });
        for policy in &mut policies {
            prepare(policy, sources);
        }
        let model = Model {
            deployments: names,
            is_uncalled_module,
            moves: all.moves,
            abandoned: all.abandoned,
            foreign_policies: all.found.foreign_policies,
            ..account::build(policies, &all.declared, system)
        };
        files.extend(model.files_of_policies(sources));
        LoadedAccount { model, found: all.found, traces, files }
    }
}

/// Both tools if the modules mix `.tf` and `.tofu` files, because each tool then reads something else.
pub(in crate::hosts) fn tools_for<'m>(
    sides: impl IntoIterator<Item = (&'m [Rc<Module>], &'m SourceMap)>,
) -> &'static [Tool] {
    for (modules, sources) in sides {
        let is_tofu = |file: &Span| is_for_opentofu(&sources.file_at(file.start()).path);
        let is_mixed =
            |module: &Rc<Module>| module.files.iter().any(is_tofu) && !module.files.iter().all(is_tofu);
        if modules.iter().any(is_mixed) {
            return &[Tool::Terraform, Tool::OpenTofu];
        }
    }
    &[Tool::Either]
}

fn is_for_opentofu(path: &Path) -> bool {
    path.to_string_lossy().trim_end_matches(".json").ends_with(".tofu")
}
