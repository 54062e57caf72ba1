//! Finds policies by their shape, where no known argument holds them: in the arguments of remote modules, and in
//! locals, outputs and variable files.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::walk::{BlockSite, ModuleWalk};
use crate::hosts::providers::text_of;
use crate::hosts::recognize::{self, Owner};
use crate::model::{Policy, Standing};
use crate::terraform::{Attribute, Block, Body, Data, Evaluator, Expression, Form, Value, address_of};
use crate::text::Span;

/// An attribute that may hold policies.
struct PossiblePolicy {
    site: BlockSite,
    path: String,
    attribute: Rc<Attribute>,
    is_sensitive: bool,
    /// Whether this is a definition, which may be only part of a policy that is built elsewhere.
    is_definition: bool,
}

#[derive(Default)]
pub(super) struct UnattachedSearch {
    candidates: Vec<PossiblePolicy>,
}

impl UnattachedSearch {
    pub(super) fn in_module(&mut self, walk: &mut ModuleWalk<'_, '_>, site: &BlockSite) {
        let module = site.scope.module().clone();
        self.in_values(walk, site, &module.body, "");
        for block in
            module.body.blocks.iter().filter(|block| !matches!(&*block.keyword, "terraform" | "moved"))
        {
            let is_remote = block.keyword == "module" && module.callee(block).is_none();
            if !is_remote && !has_candidate(walk, &block.body) {
                continue;
            }
            for (instance, inner) in walk.instances(block, site) {
                let path = format!("{}{}{}.", site.scope.prefix(), address_of(block), instance.key);
                self.in_body(walk, &inner, block, &block.body, &path);
            }
        }
    }

    /// Searches the attributes of a variable file. `path` is the prefix for their names.
    pub(super) fn in_values(&mut self, walk: &ModuleWalk<'_, '_>, site: &BlockSite, body: &Body, path: &str) {
        for attribute in body.attributes.iter().filter(|attribute| is_candidate(walk, attribute)) {
            let declaration = site.scope.module().block(&format!("var.{}", attribute.name));
            let is_sensitive = declaration.is_some_and(|block| block.body.is_set("sensitive"));
            let path = format!("{path}{}", attribute.name);
            let attribute = attribute.clone();
            self.candidates.push(PossiblePolicy {
                site: site.clone(),
                path,
                attribute,
                is_sensitive,
                is_definition: true,
            });
        }
    }

    fn in_body(
        &mut self,
        walk: &ModuleWalk<'_, '_>,
        site: &BlockSite,
        block: &Block,
        body: &Body,
        path: &str,
    ) {
        let is_remote = block.keyword == "module" && site.scope.module().callee(block).is_none();
        let is_wanted = |attribute: &&Rc<Attribute>| {
            is_candidate(walk, attribute) || (is_remote && !is_prose(&attribute.name))
        };
        self.candidates.extend(body.attributes.iter().filter(is_wanted).map(|attribute| PossiblePolicy {
            site: site.clone(),
            path: format!("{path}{}", attribute.name),
            attribute: attribute.clone(),
            is_sensitive: matches!(&*block.keyword, "variable" | "output") && block.body.is_set("sensitive"),
            is_definition: matches!(&*block.keyword, "locals" | "variable" | "output"),
        }));
        for inner in body.blocks.iter().filter(|block| block.keyword != "validation") {
            self.in_body(walk, site, block, &inner.body, &format!("{path}{}.", address_of(inner)));
        }
    }

    /// Adds each policy that is not part of another.
    pub(super) fn finish(self, walk: &mut ModuleWalk<'_, '_>) {
        // What only a branch that is not taken names is checked, but is not in force.
        let switched_off = walk.evaluator.used_otherwise.clone();
        let unused = self
            .candidates
            .into_iter()
            .filter(|candidate| !walk.evaluator.used.contains(&candidate.attribute.name_span));
        let mut found = Vec::new();
        for candidate in unused.collect::<Vec<_>>() {
            let own = candidate.attribute.span();
            for mut policy in policies(walk, &candidate) {
                if switched_off.contains(&candidate.attribute.name_span) {
                    policy.standing = Standing::SwitchedOff;
                }
                let borrowed = policy.origins().filter(|&span| !own.contains(span)).count();
                found.push((candidate.is_definition, borrowed, own, policy));
            }
        }
        found.sort_by_key(|&(is_definition, borrowed, ..)| (is_definition, std::cmp::Reverse(borrowed)));
        let mut taken: BTreeSet<Span> =
            walk.found.policies.iter().flat_map(|policy| policy.origins()).collect();
        for (is_definition, _, own, policy) in found {
            let is_passed_on = policy.origins().all(|span| taken.contains(&span));
            let is_part = policy.origins().any(|span| own.contains(span) && taken.contains(&span));
            if !(is_definition && (is_part || is_passed_on)) {
                taken.extend(policy.origins());
                walk.found.add_by_shape(policy);
            }
        }
    }
}

fn is_prose(name: &str) -> bool {
    matches!(name, "description" | "error_message" | "type" | "//")
}

fn is_candidate(walk: &ModuleWalk<'_, '_>, attribute: &Attribute) -> bool {
    let written = walk.evaluator.modules.sources.text.get(attribute.value.span.range()).unwrap_or_default();
    !is_prose(&attribute.name)
        && !walk.evaluator.used.contains(&attribute.name_span)
        && ["tatement", "jsonencode", "templatefile"].iter().any(|word| written.contains(word))
}

fn has_candidate(walk: &ModuleWalk<'_, '_>, body: &Body) -> bool {
    body.attributes.iter().any(|attribute| is_candidate(walk, attribute))
        || body.blocks.iter().any(|block| has_candidate(walk, &block.body))
}

fn policies(walk: &mut ModuleWalk<'_, '_>, candidate: &PossiblePolicy) -> Vec<Policy> {
    let whole = &candidate.attribute.value;
    let mut policies = in_expression(walk, candidate, whole);
    if policies.is_empty() {
        // The policy may be encoded, and then passed to a function that is not evaluated.
        let mut calls = Vec::new();
        whole.walk(&mut |inner| {
            let is_call = matches!(&inner.form, Form::Call { name, .. } if name == "jsonencode");
            calls.extend(Some(inner).filter(|call| is_call && call.span != whole.span));
            !is_call
        });
        policies = calls.into_iter().flat_map(|call| in_expression(walk, candidate, call)).collect();
    }
    policies
}

fn in_expression(
    walk: &mut ModuleWalk<'_, '_>,
    candidate: &PossiblePolicy,
    expression: &Expression,
) -> Vec<Policy> {
    let site = &candidate.site;
    let each = |evaluator: &mut Evaluator<'_>| {
        let mut found = Vec::new();
        in_value(
            &evaluator.value(expression, &site.scope),
            candidate.path.clone(),
            expression.span,
            &mut found,
        );
        found
    };
    let ways = walk.evaluator.each_way(&site.assumed, each);
    let is_certain = ways.answers.len() == 1;
    let mut paths = BTreeSet::new();
    let mut policies = Vec::new();
    for (path, mut policy) in ways.answers.into_iter().flat_map(|(_, found)| found) {
        policy.variants[0].assumed.clone_from(&site.assumed);
        let pick = |evaluator: &mut Evaluator<'_>| {
            each(evaluator).into_iter().find(|(own_path, _)| *own_path == path).map(|(_, policy)| policy)
        };
        let policy = match paths.insert(path.clone()) {
            true if is_certain => Some(policy),
            true => walk.in_every_variant(site, pick),
            false => None,
        };
        let is_sensitive =
            candidate.is_sensitive || policy.as_ref().is_some_and(|policy| policy.is_sensitive);
        policies.extend(policy.map(|policy| site.name(Policy { is_sensitive, ..policy }, &path, &path)));
    }
    policies
}

fn in_value(value: &Value, path: String, within: Span, found: &mut Vec<(String, Policy)>) {
    let has_statements = match &value.data {
        Data::Text(text) => text.as_str().contains("tatement"),
        Data::Map(map) => map.members.keys().any(|key| key.contains("Statement")),
        _ => false,
    };
    let span = Some(value.place).filter(|&place| within.contains(place)).unwrap_or(within);
    let policy = has_statements.then(|| Policy::of_text(span, text_of(value)));
    if let Some(policy) = policy.filter(|policy| recognize::owner(policy.text()) != Owner::NoPolicy) {
        return found.push((path, Policy { is_sensitive: value.has_secret(), ..policy }));
    }
    let entries = value.entries().ok().filter(|_| !matches!(value.data, Data::Hole(_))).unwrap_or_default();
    let count = entries.len();
    for (index, (key, inner)) in entries.into_iter().enumerate() {
        let step = match (&value.data, key.string()) {
            (Data::Map(_), Ok(name)) if is_prose(&name) => continue,
            (Data::Map(_), Ok(name)) if !key.is_sensitive => format!(".{name}"),
            _ if count == 1 => String::new(),
            _ => format!("[{index}]"),
        };
        in_value(&inner, path.clone() + &step, within, found);
    }
}
