//! Gives each side of a change its config, and hands both to the library.

use std::path::{Path, PathBuf};

use hwpolicy::Lang;
use hwpolicy::hosts::{Files, Input, Naming, Project};
use hwpolicy::review::{Assessment, assess};

use super::{Origin, Sides, is_in_tool_folder};
use crate::files::config::{Config, FILE_NAME, matcher};
use crate::files::inputs::SearchArgs;
use crate::files::layout::MANIFEST;
use crate::files::project::add_accounts;
use crate::files::rules::RuleArgs;
use crate::files::settings::Settings;
use crate::output::{Trouble, words};
use hwpolicy::review::{Both, Side};

/// What a review is run with, apart from the two sides.
pub(crate) struct ReviewSettings<'a> {
    pub(crate) configs: Both<Config>,
    pub(crate) rules: &'a RuleArgs,
    pub(crate) search: &'a SearchArgs,
    pub(crate) var_files: &'a [PathBuf],
    /// The exports that flags name.
    pub(crate) accounts: &'a [PathBuf],
    /// The folder of approval files, within each side.
    pub(crate) approvals: Option<&'a Path>,
    pub(crate) lang: Lang,
}

impl Sides {
    /// The config of each side. A side without a config uses `in_use`, unless the change adds that file.
    pub(crate) fn configs(&self, search: &SearchArgs, in_use: &Config) -> Both<Config> {
        let is_git = matches!(self.origin, Origin::Git(_));
        let places: Vec<PathBuf> = match &search.config.config {
            Some(file) if is_git => vec![self.inside(file)],
            None if !search.config.no_config => {
                self.inside(Path::new("")).ancestors().map(|folder| folder.join(FILE_NAME)).collect()
            }
            _ => Vec::new(),
        };
        let new = &self.trees.new;
        let is_added = || {
            places
                .iter()
                .any(|path| new.read(path).is_some() && (is_git || in_use.is_from(&new.root.join(path))))
        };
        self.trees.as_ref().map(|tree| {
            let own = places
                .iter()
                .find_map(|path| Some(in_use.of_bytes(&tree.root.join(path), &tree.read(path)?)));
            own.unwrap_or_else(|| if is_added() { Config::default() } else { in_use.clone() })
        })
    }

    /// Converts a path in a side's `config` to a path within that side.
    pub(crate) fn locate(&self, side: Side, config: &Config, path: &Path) -> PathBuf {
        config.path_from(&self.trees[side].root, path).unwrap_or_else(|| path.into())
    }

    /// Whether `path` is a downloaded file that git tracks and the change edits.
    fn changes_download(&self, path: &Path) -> bool {
        matches!(self.origin, Origin::Git(_))
            && path.iter().any(|part| part == ".terraform")
            && self.suspects.contains(path)
    }

    pub(crate) fn review(&self, review: &ReviewSettings<'_>) -> Result<Assessment, Trouble> {
        let settings = review.configs.clone().map(|config| Settings::without_schemas(review.rules, config));
        let include = matcher(review.search.include.iter().map(String::as_str))
            .map_err(|(_, error)| Trouble::new(error))?;
        let var_files: Vec<PathBuf> = review.var_files.iter().map(|path| self.inside(path)).collect();
        if let Some(file) =
            var_files.iter().find(|path| self.trees.iter().all(|tree| tree.read(path).is_none()))
        {
            return Err(Trouble::new(words::on_neither_side(file.display())));
        }

        let project = |side: Side| -> Result<Project<'_>, Trouble> {
            let tree = &self.trees[side];
            let settings = &settings[side];
            let include = &include;
            let mut account = settings.config.account.clone();
            // A file that a side lacks supplies nothing, and only the old side's files are used.
            account.system_policies.retain(|path| {
                side == Side::Old && (tree.read(&self.locate(Side::Old, &settings.config, path)).is_some())
            });
            let is_there = |folder: &Path| tree.read(&folder.join(MANIFEST)).is_some();
            account.accounts.retain(|path| {
                side == Side::Old && is_there(&self.locate(Side::Old, &settings.config, path))
            });
            let mut config = account.for_library(tree, &|path| self.locate(side, &settings.config, path))?;
            for folder in review.accounts.iter().filter(|_| side == Side::Old) {
                // A change must not supply its own export, so one in the repository is read from the old side.
                let inside = self.inside(folder);
                if !matches!(self.origin, Origin::Git(_))
                    || !self.suspects.iter().any(|path| path.starts_with(&inside))
                {
                    add_accounts(&mut config, std::slice::from_ref(folder))?;
                } else if !config.add_account(tree, &inside) {
                    return Err(Trouble::new(words::export_is_new(folder.display())));
                }
            }
            let is_named = self.named(side).is_some();
            config.options = Box::new(move |path| {
                settings.options(path.map(|path| tree.root.join(path)).as_deref()).lang(review.lang)
            });
            config.is_excluded = Box::new(move |path| {
                let is_approval =
                    review.approvals.is_some_and(|folder| crate::files::approvals::is_approval(folder, path));
                !is_named
                    && (is_approval
                        || (is_in_tool_folder(path) && !self.changes_download(path))
                        || settings.config.excludes(&tree.root.join(path), false))
            });
            config.is_included = Box::new(move |path| {
                is_named
                    || include.matched_path_or_any_parents(path, false).is_ignore()
                    || settings.config.includes(&tree.root.join(path))
            });
            config.var_files.clone_from(&var_files);
            let naming =
                if is_named && !review.search.only_policies { Naming::Named } else { Naming::Walked };
            Ok(Project::of_inputs(
                tree,
                config,
                tree.files.iter().map(|path| Input::new(path, naming)).collect(),
            ))
        };
        let mut assessment = assess(
            &project(Side::Old)?,
            &project(Side::New)?.differing_only_in(self.suspects.clone()),
            review.lang,
        );
        assessment.notes.splice(0..0, self.notes.iter().cloned());
        self.trees.iter().find_map(|tree| tree.first_trouble()).map_or(Ok(assessment), Err)
    }
}
