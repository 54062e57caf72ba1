//! Evaluates one deployment.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::deployment::Deployment;
use super::screening::{self, may_declare_a_policy, resource_types};
use super::targets::{Targets, of_program};
use super::unattached::UnattachedSearch;
use super::units;
use super::walk::ModuleWalk;
use crate::diagnostic::{Input, NotAPolicy};
use crate::hosts::account::{self, Declared, Role};
use crate::hosts::found::Found;
use crate::hosts::{comments, providers, recognize};
use crate::model::{Declaration, Policy, SystemPolicies};
use crate::sources::{Files, SourceMap};
use crate::terraform::dependencies::{self, Dependencies};
use crate::terraform::{
    Body, Evaluator, Form, Module, ModuleCache, RootInputs, Syntax, SyntaxError, Tool, Trace, address_of,
    parse_template,
};
use crate::text::{Span, content_start};

pub(in crate::hosts) struct Loader<'f> {
    pub(in crate::hosts) evaluator: Evaluator<'f>,
    targets: Targets,
}

/// Everything that one deployment declares.
#[derive(Default)]
pub(in crate::hosts) struct Loaded {
    pub(in crate::hosts) found: Found,
    pub(in crate::hosts) declared: Vec<Declared>,
    pub(in crate::hosts) moves: Vec<(Declaration, Declaration)>,
    pub(in crate::hosts) abandoned: Vec<Declaration>,
    pub(in crate::hosts) trace: Trace,
}

impl<'f> Loader<'f> {
    pub(in crate::hosts) fn new(files: &'f dyn Files, targets: Targets) -> Self {
        let mut modules = ModuleCache::new(files, SourceMap::default());
        if !targets.watched.is_on() {
            modules.is_idle = screening::is_idle;
        }
        Self { evaluator: Evaluator::new(modules), targets }
    }

    /// A loader of one file whose neighbours are not known. The default [`Deployment`] has it as its root module.
    pub(super) fn of_file(source: &str, syntax: Syntax) -> Self {
        static NO_FILES: BTreeMap<PathBuf, String> = BTreeMap::new();
        let mut modules = ModuleCache::new(&NO_FILES, SourceMap::of(source));
        let text = modules.sources.traced(Span::new(0, source.len()));
        modules.insert(Module::of_file(&text, syntax));
        Self { evaluator: Evaluator::new(modules), targets: Targets::default() }
    }

    /// Reads a template file with a hole for each of its variables. `Err` has the place where it does not parse.
    pub(in crate::hosts) fn template(source: &str) -> Result<Policy, Span> {
        let Self { mut evaluator, targets } = Self::of_file("", Syntax::Native);
        evaluator.modules.sources = SourceMap::of(source);
        let whole = Span::new(content_start(source), source.len());
        let template = parse_template(&evaluator.modules.sources.traced(whole))
            .map_err(|fault| Span::at(fault.offset))?;
        let scope = evaluator.root(Module::default().into(), RootInputs::default()).sealed();
        let mut walk = ModuleWalk::new(&mut evaluator, Declaration::default(), &targets);
        let site = walk.site_of(&scope);
        let policy = walk.in_every_variant(&site, |evaluator| {
            Some(Policy::of_text(whole, providers::text_of(&evaluator.value(&template, &scope))))
        });
        policy.ok_or(whole)
    }

    pub(in crate::hosts) fn sources(&self) -> &SourceMap {
        &self.evaluator.modules.sources
    }

    pub(in crate::hosts) fn module(&mut self, folder: &Path) -> Option<Rc<Module>> {
        self.evaluator.modules.module(folder)
    }

    /// What the access of the module in `folder` depends on.
    pub(in crate::hosts) fn dependencies(&mut self, folder: Option<&Path>) -> Dependencies {
        let Some(module) = folder.and_then(|folder| self.module(folder)) else {
            return Dependencies::default();
        };
        let runs_unread_code = Cell::new(false);
        let found = dependencies::find(&mut self.evaluator.modules, module, &|module, block, is_unread| {
            let names = self.targets.of(module, block, is_unread)?;
            if is_unread || of_program(block).is_some() || providers::is_stack(block.label(0)) {
                runs_unread_code.set(true);
            }
            Some(names)
        });
        Dependencies { runs_unread_code: runs_unread_code.get(), ..found }
    }

    /// `index` tells the deployment from others in the same account.
    pub(super) fn load(&mut self, deployment: &Deployment, index: usize) -> Loaded {
        self.evaluator.start_deployment();
        self.evaluator.modules.tool = deployment.tool;
        self.evaluator.renames.clone_from(&deployment.renames);
        let unit = deployment.unit.as_ref().and_then(|path| self.evaluator.unit(path));
        let folder = unit.as_ref().map_or(Some(&deployment.folder), |unit| unit.folder.as_ref());
        let module = folder.and_then(|folder| self.evaluator.modules.module(folder));

        let mut inputs = RootInputs::default();
        inputs.var_files.clone_from(&deployment.var_files);
        inputs.layered.clone_from(&deployment.layered);
        inputs.overridden.clone_from(&deployment.overridden);
        if let Some((unit, module)) = unit.as_ref().zip(module.as_ref()) {
            units::add_inputs(&mut inputs, &self.evaluator, unit, module);
        }
        let var_files = inputs.var_files.clone();
        let own_code = unit.as_ref().and_then(|unit| units::own_code(&mut self.evaluator, unit));
        let own_scope = own_code.clone().map(|code| self.evaluator.root(code, inputs.clone()));
        let scope = module.clone().map(|module| self.evaluator.root(module, inputs));

        let common = Declaration {
            deployment: index,
            root: deployment.label.as_str().into(),
            ..Declaration::default()
        };
        let mut walk = ModuleWalk::new(&mut self.evaluator, common, &self.targets);
        let mut search = UnattachedSearch::default();
        let mut values_files = Vec::new();
        if let (Some(scope), Some(module)) = (&scope, &module) {
            walk.root(scope);
            let automatic = module.automatic.iter().map(|name| module.folder.join(name));
            for path in automatic.chain(var_files) {
                let (body, _) = walk.evaluator.modules.values_file(&path);
                search.in_values(&walk, &walk.site_of(scope), &body, "var.");
                values_files.push(body);
            }
        }
        if let Some(unit) = &unit {
            own_scope.iter().for_each(|scope| walk.root(scope));
            units::declare(&mut walk, unit, module.as_deref(), own_code.as_deref());
        }
        let mut loaded = finish(walk, search);
        for body in values_files {
            add_suppressions(&body, "", &self.sources().text, &mut loaded.found);
        }
        self.evaluator.modules.tool = Tool::Either;
        loaded
    }
}

/// Adds the policies that are known only by their shape, the places that do not parse, and the suppressions.
fn finish(mut walk: ModuleWalk<'_, '_>, mut search: UnattachedSearch) -> Loaded {
    // What follows evaluates more than access, and so does not belong in the trace.
    let trace = std::mem::take(&mut walk.evaluator.trace);
    let sites = std::mem::take(&mut walk.sites);
    for site in &sites {
        search.in_module(&mut walk, site);
    }
    search.finish(&mut walk);
    declare_default_providers(&mut walk, &trace);

    let ModuleWalk { mut found, evaluator, declared, moves, abandoned, .. } = walk;
    let sources = &evaluator.modules.sources;
    let mut seen = HashSet::new();
    let modules: Vec<_> = sites
        .iter()
        .map(|site| site.scope.module())
        .filter(|module| seen.insert(Rc::as_ptr(module)))
        .collect();
    let has_policies = !found.policies.is_empty() || !found.set_aside.is_empty();
    let may_hide_a_policy = |fault: &SyntaxError| {
        let file = sources.file_at(fault.offset);
        let text = sources.text_of(file);
        file.is_unreadable
            || recognize::may_hold_a_policy(text)
            || (may_declare_a_policy(text) && !resource_types(text).is_empty())
            // A variable file or a template may supply any part of a policy.
            || (has_policies && evaluator.faults.iter().any(|supplying| supplying.offset == fault.offset))
    };
    let mut faults: Vec<_> =
        modules.iter().flat_map(|module| &module.faults).chain(&evaluator.faults).collect();
    faults.sort_by_key(|fault| fault.offset);
    faults.dedup_by_key(|fault| sources.file_at(fault.offset).id);
    for fault in faults {
        let file = sources.file_at(fault.offset);
        let problem = match fault.is_too_deep {
            _ if file.is_unreadable => Input::UnreadableFile,
            true => Input::NotChecked(NotAPolicy::TooDeep),
            false => Input::BrokenSource,
        };
        if may_hide_a_policy(fault) {
            found.findings.push(problem.at(Span::at(fault.offset)));
        } else if has_policies || !declared.is_empty() || screening::may_affect_access(sources.text_of(file))
        {
            found.unread_code.push(problem.at(Span::at(fault.offset)));
        }
    }

    let has_comments =
        |module: &Module| module.files.iter().any(|file| sources.text[file.range()].contains("hwpolicy:"));
    let commented: HashSet<_> =
        modules.iter().filter(|module| has_comments(module)).map(|module| Rc::as_ptr(module)).collect();
    for site in sites.iter().filter(|site| commented.contains(&Rc::as_ptr(site.scope.module()))) {
        let prefix = format!("{}{}", site.root, site.scope.prefix());
        add_suppressions(&site.scope.module().body, &prefix, &sources.text, &mut found);
    }
    Loaded { found, declared, moves, abandoned, trace }
}

/// Keeps one entry for each provider configuration that is used, even if it has no block.
fn declare_default_providers(walk: &mut ModuleWalk<'_, '_>, trace: &Trace) {
    let managed = walk.declared.iter().filter(|declared| declared.role == Role::Managed);
    let lookups = trace.lookups.iter().filter(|(of_type, ..)| providers::split(of_type).is_some());
    let used: BTreeSet<(std::sync::Arc<str>, Span)> = managed
        .map(|declared| (declared.declaration.provider.clone(), declared.span))
        .chain(lookups.map(|(_, provider, place)| (provider.as_str().into(), *place)))
        .collect();
    let has_unread_calls = !walk.found.unread_modules.is_empty();
    walk.declared.retain(|declared| {
        let provider = &declared.declaration.provider;
        declared.role != Role::Provider
            || has_unread_calls
            || provider.is_empty()
            || used.iter().any(|(name, _)| name == provider)
    });
    for (name, span) in used {
        if !walk
            .declared
            .iter()
            .rev()
            .chain(&walk.declared)
            .any(|declared| declared.role == Role::Provider && declared.declaration.provider == name)
        {
            walk.declared.push(Declared::new(walk.provider_declaration(&name), "", Role::Provider, span));
        }
    }
}

fn add_suppressions(body: &Body, prefix: &str, source: &str, found: &mut Found) {
    let mut spans = Vec::new();
    for attribute in &body.attributes {
        spans.push(attribute.span());
        attribute.value.walk(&mut |expression| {
            match &expression.form {
                Form::Object(members) => spans.extend(
                    members.iter().map(|(key, value)| key.span.to(value.span)).chain([expression.span]),
                ),
                Form::Tuple(items) => found.suppressions.extend(
                    items
                        .iter()
                        .filter_map(|item| comments::at_end_of_line(source, item.span.end(), item.span)),
                ),
                _ => {}
            }
            true
        });
    }
    for span in spans {
        found.suppressions.extend(comments::above(source, span));
        found.suppressions.extend(comments::at_end_of_line(source, span.end(), span));
    }
    for block in &body.blocks {
        let opening = source[block.span.range()].find('{').map(|brace| block.span.start() + brace);
        let ends = opening
            .into_iter()
            .chain([block.span.end()])
            .filter_map(|offset| comments::at_end_of_line(source, offset, block.span));
        for mut suppression in comments::above(source, block.span).into_iter().chain(ends) {
            suppression.module =
                (block.keyword == "module").then(|| format!("{prefix}{}", address_of(block)));
            found.suppressions.push(suppression);
        }
        add_suppressions(&block.body, prefix, source, found);
    }
}

impl Loaded {
    /// The findings of `check`, including those about who holds what.
    pub(in crate::hosts) fn with_account_findings(mut self, system: &SystemPolicies) -> Found {
        if !self.declared.is_empty() {
            let policies = self.found.named_policies(false, |_| (String::new(), ""));
            self.found.account_findings =
                account::findings(&account::build(policies, &self.declared, system));
        }
        self.found
    }
}
