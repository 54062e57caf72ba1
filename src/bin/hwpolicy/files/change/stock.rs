//! What must be read of two sides to find each policy that differs.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use hwpolicy::hosts::{Document, Files, Host, Inventory, Modules, Naming, Selection};
use hwpolicy::{Options, Source};
use ignore::gitignore::Gitignore;
use rayon::prelude::*;

use super::{Change, Origin, is_a_tools};
use crate::files::config::{Config, FILE_NAME, matcher};
use crate::files::inputs::{Input, SearchArgs};
use crate::files::modules::folder_of;
use crate::files::rules::RuleArgs;
use crate::files::settings::Settings;
use crate::output::{Trouble, words};

/// Besides what `check` reads unasked. A policy in these is put to use, and not only shown.
const DEPLOYED: [&str; 6] = ["yaml", "yml", "hcl", "sh", "bash", "ps1"];

pub(crate) struct Stock<'c> {
    change: &'c Change,
    settings: [Settings<'c>; 2],
    include: Gitignore,
    only_policies: bool,
    /// Those of both sides: first as Terraform reads them unasked, then with each other file of variables.
    modules: Vec<(Option<PathBuf>, [Modules; 2])>,
    /// The files that differ and are read by themselves.
    loose: Vec<(PathBuf, [Option<Vec<u8>>; 2])>,
}

impl Change {
    /// The config of a side, if it has its own, or else `in_use`.
    fn config(&self, side: usize, search: &SearchArgs, in_use: &Config) -> Config {
        let (tree, is_git) = (&self.trees[side], matches!(self.origin, Origin::Git(_)));
        let start = self.inside(Path::new(""));
        let places: Vec<PathBuf> = match &search.config.config {
            Some(file) => is_git.then(|| self.inside(file)).into_iter().collect(),
            None => {
                start.ancestors().filter(|_| !search.config.no_config).map(|it| it.join(FILE_NAME)).collect()
            }
        };
        let own = places.iter().find_map(|path| Some(in_use.like(&tree.root.join(path), &tree.read(path)?)));
        let is_new = || is_git && places.iter().any(|path| self.trees[1].read(path).is_some());
        own.unwrap_or_else(|| if is_new() { Config::default() } else { in_use.clone() })
    }
}

impl<'c> Stock<'c> {
    pub(crate) fn read(
        change: &'c Change,
        rules: &'c RuleArgs,
        search: &SearchArgs,
        config: &Config,
        var_files: &[PathBuf],
    ) -> Result<Self, Trouble> {
        let settings =
            [0, 1].map(|side| Settings::without_schemas(rules, change.config(side, search, config)));
        let include =
            matcher(search.include.iter().map(String::as_str)).map_err(|(_, error)| Trouble::new(error))?;
        let mut stock = Self {
            change,
            settings,
            include,
            only_policies: search.only_policies,
            modules: Vec::new(),
            loose: Vec::new(),
        };
        let given: Vec<PathBuf> = var_files.iter().map(|it| change.inside(it)).collect();
        if let Some(file) = given.iter().find(|it| change.trees.iter().all(|tree| tree.read(it).is_none())) {
            return Err(Trouble::new(words::on_neither_side(file.display())));
        }
        if !change.suspects.is_empty() {
            stock.read_modules(&given);
            stock.read_loose();
        }
        change.trees.iter().find_map(|tree| tree.first_trouble()).map_or(Ok(stock), Err)
    }

    /// An `exclude` counts only if both sides have it.
    fn is_left_out(&self, path: &Path) -> bool {
        let excludes = |side: usize| {
            self.settings[side].config.excludes(&self.change.trees[side].root.join(path), false)
        };
        self.change.common_name().is_none() && (is_a_tools(path) || (excludes(0) && excludes(1)))
    }

    fn read_modules(&mut self, given: &[PathBuf]) {
        let (Change { trees, suspects, .. }, mut all) = (self.change, Selection::default());
        all.for_review = true;
        let is_source = |path: &&PathBuf| Selection::belongs_to_a_module(path) && !self.is_left_out(path);
        let sources: [Vec<&PathBuf>; 2] =
            trees.each_ref().map(|tree| tree.files.iter().filter(is_source).collect());
        let is_worth =
            |side: usize, path: &Path| trees[side].read(path).is_some_and(|it| all.is_worth_reading(&it));
        let olds = sources[0].par_iter().filter(|it| suspects.contains(**it) && is_worth(0, it));
        let news = sources[1].par_iter().filter(|it| is_worth(1, it));
        let folders: HashSet<&Path> = olds.chain(news).map(|it| folder_of(it)).collect();
        let is_named = |side: usize| self.change.named(side).is_some();
        let read = |values: Option<&PathBuf>, only: Option<&Path>| {
            let side = |side: usize| {
                let is_selected = |it: &&&PathBuf| {
                    only.map_or(is_named(side) || folders.contains(folder_of(it)), |only| {
                        folder_of(it) == only
                    })
                };
                let mut selection = all.clone();
                selection.files = sources[side].iter().filter(is_selected).map(|it| (*it).clone()).collect();
                selection.var_files = values.map_or(given.into(), |it| vec![it.clone()]);
                selection.var_files.retain(|it| trees[side].read(it).is_some());
                Modules::read(&trees[side], &selection)
            };
            (values.cloned(), rayon::join(|| side(0), || side(1)).into())
        };
        let mut modules = vec![read(None, None)];
        let is_values =
            |it: &&PathBuf| [".tfvars", ".tfvars.json"].iter().any(|end| it.to_string_lossy().ends_with(end));
        let others = trees[1]
            .files
            .iter()
            .filter(is_values)
            .filter(|it| !Selection::belongs_to_a_module(it) && !given.contains(it));
        for values in others.filter(|it| !folders.is_empty() && !self.is_left_out(it)) {
            let root = values.ancestors().find(|it| folders.contains(it));
            if (root.is_some() && given.is_empty())
                || (suspects.contains(values) && self.change.differs(values))
            {
                modules.push(read(Some(values), root));
            }
        }
        self.modules = modules;
    }

    fn read_loose(&mut self) {
        let change = self.change;
        let read = |side: usize, path: &Path| {
            let is_taken = Selection::belongs_to_a_module(path)
                || self.modules.iter().any(|(_, it)| it[side].takes(path));
            (!is_taken).then(|| change.trees[side].read(path)).flatten()
        };
        if let Some(name) = change.common_name() {
            return self.loose = vec![(name.into(), [0, 1].map(|side| read(side, &change.named(side)?.1)))];
        }
        let is_wanted = |path: &&PathBuf| {
            (Host::of_path(path).is_some() || self.is_read(path)) && !self.is_left_out(path)
        };
        let differing = change.suspects.par_iter().filter(|path| is_wanted(path) && change.differs(path));
        self.loose = differing.map(|path| (path.clone(), [0, 1].map(|side| read(side, path)))).collect();
    }

    fn is_read(&self, path: &Path) -> bool {
        let includes = |side: usize| {
            self.settings[side].config.includes(&self.change.trees[side].root.join(path))
                || self.change.named(side).is_some()
        };
        Host::is_walked(path)
            || path.extension().is_some_and(|its| DEPLOYED.iter().any(|one| its.eq_ignore_ascii_case(one)))
            || self.include.matched_path_or_any_parents(path, false).is_ignore()
            || includes(0)
            || includes(1)
    }

    /// By the config of one side.
    fn options(&self, side: usize, path: &Path) -> Options {
        self.settings[side].options(Some(&self.change.trees[side].root.join(path)))
    }

    /// For [`inventories`](Self::inventories) to borrow from.
    pub(crate) fn sources(&self) -> Vec<[Option<Source<'_>>; 2]> {
        self.loose
            .iter()
            .map(|(_, sides)| sides.each_ref().map(|it| it.as_deref().map(Source::from_bytes)))
            .collect()
    }

    /// The pairs of sides, each with the file of variables that it was read with.
    pub(crate) fn inventories<'s>(
        &'s self,
        sources: &'s [[Option<Source<'_>>; 2]],
        notes: &mut Vec<String>,
    ) -> Vec<(Option<&'s Path>, [Inventory<'s>; 2])> {
        // Both are read by the old config, so that a new `kind` cannot turn a grant into a limit.
        let of_modules = |modules: &'s Modules| {
            let mut inventory = Inventory::new();
            inventory.add_modules(modules, &|path| self.options(0, path));
            inventory
        };
        let mut all: Vec<_> = self
            .modules
            .iter()
            .map(|(values, sides)| (values.as_deref(), sides.each_ref().map(of_modules)))
            .collect();
        let mut unread = BTreeSet::new();
        for ((path, _), sources) in self.loose.iter().zip(sources) {
            let mut was_policy = false;
            for (side, source) in
                sources.iter().enumerate().filter_map(|(side, it)| Some((side, it.as_ref()?)))
            {
                let document = self.document(side, path, source, was_policy);
                was_policy = document.is_policy();
                if self.is_read(path) {
                    all[0].1[side].add_document(&path.to_string_lossy().replace('\\', "/"), &document);
                } else if !document.policies().is_empty() {
                    unread.insert(path);
                }
            }
        }
        notes.extend(unread.iter().map(|path| words::changed_document(path.display())));
        all
    }

    fn document<'s>(
        &self,
        side: usize,
        path: &Path,
        source: &'s Source<'_>,
        was_policy: bool,
    ) -> Document<'s> {
        let read = |naming, options: Options| {
            let own = self.change.named(side).map_or(path, |(_, name)| name);
            Input { path: Some(own.into()), is_stdin: false, naming, fence: None }.document(source, &options)
        };
        // A policy that can no longer be told for one has not been removed.
        if (self.change.named(side).is_some() && !self.only_policies) || was_policy {
            return read(Naming::Named, self.options(0, path));
        }
        Some(read(Naming::Walked, self.options(0, path)))
            .filter(|it| !it.is_skipped())
            .unwrap_or_else(|| read(Naming::Walked, self.options(1, path)))
    }
}
