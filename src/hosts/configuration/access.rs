//! Evaluates the blocks that affect access, apart from their policies.

use std::path::Path;
use std::rc::Rc;

use super::targets::{address_in, of_program};
use super::walk::{BlockSite, ModuleWalk};
use crate::diagnostic::Cause;
use crate::hosts::account::{Arguments, Declared, Role};
use crate::hosts::providers::{self, IGNORED_CHANGES, WORKLOAD};
use crate::model::{Declaration, Standing};
use crate::symbolic::Identity;
use crate::terraform::{Block, Body, Evaluator, Expression, Form, NamedPath, Scope, Value, address_of};
use crate::text::{Address, InstanceKey};

fn values(evaluator: &mut Evaluator<'_>, body: &Body, names: &[&str], scope: &Scope) -> Arguments {
    names.iter().filter_map(|&name| Some((name.to_owned(), evaluator.peek(body, name, scope)?))).collect()
}

impl ModuleWalk<'_, '_> {
    fn evaluated(
        &mut self,
        block: &Block,
        names: &[&str],
        declaration: Declaration,
        role: Role,
        site: &BlockSite,
    ) -> Declared {
        let mut declared = Declared::new(declaration, block.label(0), role, block.keyword_span);
        declared.arguments = self
            .evaluator
            .any_way(&site.assumed, |evaluator| values(evaluator, &block.body, names, &site.scope));
        declared.conditions.clone_from(&site.assumed);
        if matches!(declared.role, Role::Managed | Role::Provider) {
            declared.watch(&self.targets.watched);
        }
        for (name, place) in block.body.names().into_iter().filter(|(name, _)| names.contains(name)) {
            declared.places.insert(
                name.into(),
                block.body.attribute(name).map_or(place, |attribute| attribute.value.span),
            );
        }
        declared
    }

    /// Records the paths in the arguments of something that is not read.
    pub(super) fn note_paths(&mut self, declared: &Declared, folder: &Path) {
        let name: Rc<str> = declared.declaration.address.to_string().into();
        for (_, value) in
            declared.arguments.iter().filter(|(name, _)| !providers::is_incidental(name) && *name != "source")
        {
            let paths = NamedPath::all_in(value, folder);
            self.evaluator.trace.named_paths.extend(paths.into_iter().map(|path| (path, name.clone())));
        }
    }

    fn keep(&mut self, declared: Declared, site: &BlockSite) {
        let selectors = &self.evaluator.take_selectors() | &site.selectors;
        let block = declared.declaration.address.without_keys();
        self.evaluator.trace.selectors.entry(block).or_default().extend(selectors);
        if declared.runs_unread_code() {
            self.note_paths(&declared, site.scope.working_folder());
        }
        if site.standing == Standing::InForce {
            self.declared.push(declared);
        }
    }

    pub(super) fn access_resource(
        &mut self,
        block: &Block,
        relevant: &[&str],
        declaration: Declaration,
        site: &BlockSite,
    ) {
        let names: Vec<&str> = relevant
            .iter()
            .copied()
            .filter(|name| !providers::holds_a_policy(block.label(0), name))
            .collect();
        let mut declared = self.evaluated(block, &names, declaration, Role::Managed, site);
        let row = providers::row(block.label(0)).unwrap_or(WORKLOAD);
        if declared
            .arguments
            .iter()
            .any(|(name, value)| row.models(name) && value.hole().is_some() && !value.is_id())
        {
            let ways = self
                .evaluator
                .each_way(&site.assumed, |evaluator| values(evaluator, &block.body, &names, &site.scope));
            if ways.are_all {
                declared.alternatives = ways.answers;
            }
        }
        for lifecycle in block.body.blocks.iter().filter(|inner| inner.keyword == "lifecycle") {
            let Some(attribute) = lifecycle.body.attribute(IGNORED_CHANGES) else { continue };
            let listed = match &attribute.value.form {
                Form::Tuple(items) => items.iter().map(Expression::as_traversal).collect(),
                _ => vec![attribute.value.as_traversal()],
            };
            let matters = |path: &String| {
                path == "all" || relevant.contains(&path.split(['.', '[']).next().unwrap_or_default())
            };
            let ignored: Vec<String> = listed.into_iter().filter(matters).collect();
            declared
                .arguments
                .insert(IGNORED_CHANGES.into(), Value::made(&ignored.join(", "), attribute.value.span));
            declared.places.insert(IGNORED_CHANGES.into(), attribute.name_span);
        }
        self.keep(declared, site);
    }

    pub(super) fn program(&mut self, block: &Block, site: &BlockSite) {
        let Some(names) = of_program(block) else { return };
        for (instance, inner) in self.instances(block, site) {
            let address = site.scope.address().child(&address_of(block), instance.key);
            let declared =
                self.evaluated(block, &names, self.declaration(address, ""), Role::Program, &inner);
            self.keep(declared, &inner);
        }
    }

    pub(super) fn downloaded_call(&mut self, block: &Block, address: Address, site: &BlockSite) {
        let declared =
            self.evaluated(block, &["version"], self.declaration(address, ""), Role::Download, site);
        self.keep(declared, site);
    }

    pub(super) fn unread_call(&mut self, block: &Block, address: Address, cause: Cause, site: &BlockSite) {
        let Some(names) = self.targets.of(site.scope.module(), block, true) else { return };
        let source = block.body.constant("source").unwrap_or_default();
        // A local module that was not read to its end may differ in any way.
        let code = matches!(cause, Cause::TooLarge | Cause::TooDeep)
            .then(|| Identity::of(&self.evaluator.modules.sources.text));
        let mut declared = self.evaluated(
            block,
            &names,
            self.declaration(address, ""),
            Role::UnreadCall { source, cause },
            site,
        );
        let providers = block.body.attribute("providers").map(|providers| providers.value.fingerprint());
        for (name, identity) in [("providers", providers), ("code", code)] {
            if let Some(identity) = identity {
                declared.arguments.insert(
                    name.into(),
                    Value { is_sensitive: true, ..Value::made(&identity.to_string(), block.keyword_span) },
                );
            }
        }
        if site.standing == Standing::InForce {
            self.found.unread_modules.push(block.keyword_span);
        }
        self.keep(declared, site);
    }

    pub(super) fn provider(&mut self, block: &Block, site: &BlockSite) {
        let Some(names) = self.targets.of(site.scope.module(), block, false) else { return };
        let name = format!("{}{}", site.scope.prefix(), address_of(block).trim_start_matches("provider."));
        let name = self.evaluator.renames.provider(name);
        for (_, inner) in self.instances(block, site) {
            let declared =
                self.evaluated(block, &names, self.provider_declaration(&name), Role::Provider, &inner);
            self.keep(declared, &inner);
        }
    }

    pub(super) fn provider_declaration(&self, name: &str) -> Declaration {
        self.declaration(Address::default().child(&format!("provider.{name}"), InstanceKey::None), name)
    }

    pub(super) fn import(&mut self, block: &Block, site: &BlockSite) {
        let (Some(names), Some(to)) =
            (self.targets.of(site.scope.module(), block, false), block.body.attribute("to"))
        else {
            return;
        };
        for (instance, inner) in self.instances(block, site) {
            let address = Address::default().child("import", instance.key).join(&address_in(&to.value));
            let declared = self.evaluated(block, &names, self.declaration(address, ""), Role::Import, &inner);
            self.keep(declared, &inner);
        }
    }

    /// Records a `moved` block, or a `removed` block that leaves its object in place.
    pub(super) fn refactoring(&mut self, block: &Block, site: &BlockSite) {
        let [from, to] = ["from", "to"].map(|name| {
            let address = site.scope.address().join(&address_in(&block.body.attribute(name)?.value));
            Some(self.declaration(address, ""))
        });
        let keeps_the_object = block
            .body
            .blocks
            .iter()
            .any(|lifecycle| lifecycle.body.constant("destroy").as_deref() == Some("false"));
        match (from, to) {
            (Some(from), Some(to)) => self.moves.push((from, to)),
            (Some(from), None) if keeps_the_object => self.abandoned.push(from),
            _ => {}
        }
    }
}
