//! The tables of `hwpolicy.toml` that describe an account: deployments, modules, system policies and rules.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use hwpolicy::Source;
use hwpolicy::access::{Aspect, Request};
use hwpolicy::hosts::{self, DeclaredDeployment, Files};
use hwpolicy::questions::{Rule, RulePart};
use serde::Deserialize;
use toml::Spanned;

use crate::output::{Trouble, lang, words};

/// Where a TOML file is wrong, and how.
pub(super) type Mistake = (Range<usize>, String);

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct DeploymentTable {
    name: Spanned<String>,
    root: Spanned<PathBuf>,
    #[serde(default)]
    var_files: Vec<Spanned<PathBuf>>,
    account: Option<String>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ModuleTable {
    source: String,
    access: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct RuleTable {
    name: Spanned<String>,
    never: Spanned<NeverTable>,
    #[serde(default)]
    except: Vec<Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct NeverTable {
    actions: Vec<Spanned<String>>,
    resource: Option<Spanned<String>>,
    principal: Option<Spanned<String>>,
    #[serde(default)]
    context: BTreeMap<String, Values>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a string or a list of strings")]
enum Values {
    One(String),
    Many(Vec<String>),
}

/// Paths are as the file writes them, relative to its folder.
#[derive(Clone, Default)]
pub(crate) struct AccountConfig {
    deployments: Vec<DeploymentTable>,
    modules: Vec<ModuleTable>,
    pub(crate) system_policies: Vec<PathBuf>,
    /// The folders of exports.
    pub(crate) accounts: Vec<PathBuf>,
    pub(crate) approvals: Option<PathBuf>,
    pub(crate) rules: Vec<Rule>,
    /// One for each of `rules`.
    rule_places: Vec<RulePlaces>,
}

#[derive(Clone)]
struct RulePlaces {
    name: Range<usize>,
    actions: Vec<Range<usize>>,
    exceptions: Vec<Range<usize>>,
}

impl AccountConfig {
    pub(super) fn new(
        deployments: Vec<DeploymentTable>,
        modules: Vec<ModuleTable>,
        system_policies: &[Spanned<PathBuf>],
        accounts: Vec<PathBuf>,
        approvals: Option<PathBuf>,
        rules: &[RuleTable],
    ) -> Result<Self, Mistake> {
        require_distinct(deployments.iter().map(|table| &table.name))?;
        require_distinct(rules.iter().map(|table| &table.name))?;
        let spans = |all: &[Spanned<String>]| all.iter().map(Spanned::span).collect();
        Ok(Self {
            deployments,
            modules,
            system_policies: system_policies.iter().map(|path| path.get_ref().clone()).collect(),
            accounts,
            approvals,
            rules: rules.iter().map(RuleTable::rule).collect::<Result<_, _>>()?,
            rule_places: rules
                .iter()
                .map(|table| RulePlaces {
                    name: table.name.span(),
                    actions: spans(&table.never.get_ref().actions),
                    exceptions: spans(&table.except),
                })
                .collect(),
        })
    }

    /// A note for each rule that `new` deletes or makes weaker.
    pub(crate) fn rules_weakened_in(&self, new: &Self) -> Vec<String> {
        let note = |rule: &Rule| match new.rules.iter().find(|other| other.name() == rule.name()) {
            None => Some(words::rule_deleted(rule.name())),
            Some(other) => (!other.is_as_strict_as(rule)).then(|| words::rule_weakened(rule.name())),
        };
        self.rules.iter().filter_map(note).collect()
    }

    /// A misspelled path would silently leave a deployment out.
    pub(super) fn require_deployments_in(&self, folder: &Path) -> Result<(), Mistake> {
        let mut paths =
            self.deployments.iter().flat_map(|table| [&table.root].into_iter().chain(&table.var_files));
        match paths.find(|path| !folder.join(path.get_ref()).exists()) {
            Some(path) => Err((path.span(), words::does_not_exist(path.get_ref().display()))),
            None => Ok(()),
        }
    }

    /// The range of the config file that a finding about the rule at `index` points at.
    pub(crate) fn place_of(&self, index: usize, part: RulePart) -> Range<usize> {
        let places = &self.rule_places[index];
        match part {
            RulePart::Request(position) => places.actions[position].clone(),
            RulePart::Exception(position) => places.exceptions[position].clone(),
            _ => places.name.clone(),
        }
    }

    /// `locate` turns a path of the config into a path of the project.
    fn deployments(&self, locate: &dyn Fn(&Path) -> PathBuf) -> Vec<DeclaredDeployment> {
        let declared = |table: &DeploymentTable| {
            let mut deployment = DeclaredDeployment::default();
            deployment.name.clone_from(table.name.get_ref());
            deployment.root = locate(table.root.get_ref());
            deployment.var_files = table.var_files.iter().map(|path| locate(path.get_ref())).collect();
            deployment.account.clone_from(&table.account);
            deployment
        };
        self.deployments.iter().map(declared).collect()
    }

    /// The files that the config names, which may lie outside the checked folder.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        let var_files = self.deployments.iter().flat_map(|table| &table.var_files).map(Spanned::get_ref);
        var_files.chain(&self.system_policies).chain(&self.accounts).map(PathBuf::as_path)
    }

    pub(crate) fn has_paths(&self) -> bool {
        !self.deployments.is_empty() || self.paths().next().is_some()
    }

    fn harmless_modules(&self) -> Vec<String> {
        self.modules.iter().filter(|module| !module.access).map(|module| module.source.clone()).collect()
    }

    /// The library's config, with default options. The files of system policies are read from `files`.
    pub(crate) fn for_library<'c>(
        &self,
        files: &dyn Files,
        locate: &dyn Fn(&Path) -> PathBuf,
    ) -> Result<hosts::Config<'c>, Trouble> {
        let mut config = hosts::Config::default();
        config.deployments = self.deployments(locate);
        config.harmless_modules = self.harmless_modules();
        for written in &self.system_policies {
            let path = locate(written);
            let bytes = files
                .read(&path)
                .ok_or_else(|| Trouble::new(words::no_system_policies(written.display())))?;
            if !Source::from_bytes(&bytes).text().is_some_and(|text| config.add_system_policies(&path, text))
            {
                return Err(Trouble::new(words::not_system_policies(written.display())));
            }
        }
        match self.accounts.iter().find(|written| !config.add_account(files, &locate(written))) {
            Some(written) => Err(Trouble::new(words::not_an_export(written.display()))),
            None => Ok(config),
        }
    }
}

fn require_distinct<'n>(mut names: impl Iterator<Item = &'n Spanned<String>>) -> Result<(), Mistake> {
    let mut seen = HashSet::new();
    names
        .find(|name| !seen.insert(name.get_ref()))
        .map_or(Ok(()), |name| Err((name.span(), words::name_used_twice(name.get_ref()))))
}

impl RuleTable {
    fn rule(&self) -> Result<Rule, Mistake> {
        let never = self.never.get_ref();
        if never.actions.is_empty() {
            return Err((self.never.span(), words::rule_without_actions()));
        }
        let requests = never.actions.iter().map(|action| never.request(action.get_ref())).collect();
        let except = self.except.iter().map(|glob| glob.get_ref().clone()).collect();
        Rule::new(self.name.get_ref(), requests, except).map_err(|(index, refusal)| {
            let part = match refusal.aspect() {
                Some(Aspect::Action) => Some(&never.actions[index]),
                Some(Aspect::Resource) => never.resource.as_ref(),
                Some(Aspect::Principal) => never.principal.as_ref(),
                _ => None,
            };
            (part.map_or(self.never.span(), Spanned::span), refusal.in_lang(lang::current()))
        })
    }
}

impl NeverTable {
    fn request(&self, action: &str) -> Request {
        let mut request = Request::new(action);
        if let Some(resource) = &self.resource {
            request = request.on(resource.get_ref());
        }
        if let Some(principal) = &self.principal {
            request = request.by(principal.get_ref());
        }
        for (key, values) in &self.context {
            request = match values {
                Values::One(value) => request.with(key, [value]),
                Values::Many(values) => request.with(key, values),
            };
        }
        request
    }
}
