//! The policies of Terraform's source: of one file by itself, or of folders read as modules.

mod modules;
mod unattached;
mod walk;

use std::collections::HashSet;
use std::path::Path;

pub(super) use modules::own;
pub use modules::{FileReport, Modules, Selection};
use unattached::Search;
use walk::Walk;

use super::found::Found;
use super::policy::HostedPolicy;
use super::providers::{self, Bearing, Grant, PROVIDERS};
use super::{comments, recognize};
use crate::diagnostic::{Impostor, Input};
use crate::sources::{Entry, Files, SourceMap};
use crate::terraform::{Body, Evaluator, Fault, Form, Module, Syntax, parse_template};
use crate::text::{Span, content_start};

struct NoFiles;

impl Files for NoFiles {
    fn read(&self, _: &Path) -> Option<Vec<u8>> {
        None
    }

    fn list(&self, _: &Path) -> Option<Vec<Entry>> {
        None
    }
}

/// Whether a file may declare a policy. Nearly every file is ruled out here, without being parsed.
fn may_declare_a_policy(text: &str) -> bool {
    let declares = |name: &str| providers::arguments(name).iter().any(|it| text.contains(it.name()));
    let fills_one_in = || text.contains("templatefile") && text.contains("policy");
    let has_an_argument = || ["policy", "custom_role", "content"].iter().any(|word| text.contains(word));
    text.contains("tatement") || (has_an_argument() && (fills_one_in() || resource_types(text).any(declares)))
}

fn may_declare_a_grant(text: &str) -> bool {
    resource_types(text).any(|name| providers::grant(name).is_some())
}

/// Whether nothing in a file can be, read or give a policy.
fn is_idle(text: &str) -> bool {
    let matters = |name: &str| providers::grant(name).is_some() || !providers::arguments(name).is_empty();
    !["olicy", "tatement", "json", "file"].iter().any(|word| text.contains(word))
        && !resource_types(text).any(matters)
}

/// Each word that starts with a provider's name.
fn resource_types(text: &str) -> impl Iterator<Item = &str> {
    let word = |(at, _)| text[at..].split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next();
    PROVIDERS.iter().filter(|it| text.contains(*it)).flat_map(|it| text.match_indices(it)).filter_map(word)
}

/// One file, whose neighbours are not known.
pub(super) fn find(source: &str, syntax: Syntax) -> Found<'_> {
    if !may_declare_a_policy(source) && !source.contains("inputs") {
        return Found::default();
    }
    let mut walk =
        Walk::new(Evaluator::new(crate::terraform::ModuleCache::new(&NoFiles, SourceMap::of(source))), false);
    let module = Module::of_file(&walk.evaluator.modules.sources.traced(Span::new(0, source.len())), syntax);
    let scope = walk.evaluator.root(module.into(), Default::default());
    walk.root(scope.clone(), "");
    // Terragrunt's are the arguments of a module that is not read.
    if let Some(inputs) = scope.module().body.attribute("inputs") {
        let mut given = |_: &str| Some(walk.evaluator.any_way(&[], |it| it.value(&inputs.value, &scope)));
        let grant =
            Grant::of(("inputs", "module", inputs.name_span), (&[], Bearing::Call), &["inputs"], &mut given);
        walk.found.grants.extend(grant);
    }
    finish(walk, Search::default()).0.in_source(source)
}

/// A template file, filled in with holes. `Err` with the place where it does not parse.
pub(super) fn template(source: &str) -> Result<HostedPolicy<'_>, Span> {
    let (mut walk, whole) = (
        Walk::new(Evaluator::new(crate::terraform::ModuleCache::new(&NoFiles, SourceMap::of(source))), false),
        Span::new(content_start(source), source.len()),
    );
    let template = parse_template(&walk.evaluator.modules.sources.traced(whole))
        .map_err(|fault| Span::at(fault.offset))?;
    let scope = walk.evaluator.root(Module::default().into(), Default::default());
    walk.root(scope.sealed(), "");
    let site = walk.sites.pop().ok_or(whole)?;
    let policy = walk.in_every_form(&site, |it| {
        Some(HostedPolicy::inside("", whole, providers::text_of(&it.value(&template, &site.scope))))
    });
    Ok(policy.ok_or(whole)?.in_source(source))
}

/// Adds what is known only by its shape, the places that do not parse, and what comments ask for.
fn finish<'f>(mut walk: Walk<'f>, mut search: Search) -> (Found<'static>, Evaluator<'f>) {
    let sites = std::mem::take(&mut walk.sites);
    sites.iter().for_each(|site| search.in_module(&mut walk, site));
    search.finish(&mut walk);
    let Walk { mut found, evaluator, wants_grants, .. } = walk;
    let (sources, mut seen) = (&evaluator.modules.sources, HashSet::new());
    let modules: Vec<_> =
        sites.iter().map(|it| it.scope.module()).filter(|it| seen.insert(&it.folder)).collect();
    let may_matter = |fault: &&Fault| {
        let text = &sources.text[sources.files[sources.index_at(fault.offset)].span.range()];
        recognize::may_hold_a_policy(text)
            || (may_declare_a_policy(text) && resource_types(text).next().is_some())
            || (wants_grants && may_declare_a_grant(text))
    };
    // A file of variables or a template may supply any part of a policy.
    let has_policies = !found.policies.is_empty() || !found.set_aside.is_empty();
    let supplying = evaluator.faults.iter().filter(|it| has_policies || may_matter(it));
    let mut faults: Vec<_> =
        modules.iter().flat_map(|it| &it.faults).filter(may_matter).chain(supplying).collect();
    faults.sort_by_key(|fault| fault.offset);
    faults.dedup_by_key(|fault| sources.index_at(fault.offset));
    found.findings.extend(faults.into_iter().map(|fault| unreadable(*fault).at(Span::at(fault.offset))));
    if sources.text.contains("hwpolicy:") {
        modules.iter().for_each(|module| requests(&module.body, &sources.text, &mut found));
    }
    (found, evaluator)
}

fn unreadable(fault: Fault) -> Input {
    if fault.is_too_deep { Input::NotChecked(Impostor::TooDeep) } else { Input::BrokenSource }
}

fn requests(body: &Body, source: &str, found: &mut Found<'_>) {
    let mut spans: Vec<Span> = body.blocks.iter().map(|block| block.span).collect();
    for attribute in &body.attributes {
        spans.push(attribute.span());
        attribute.value.walk(&mut |it| {
            if let Form::Object(members) = &it.form {
                spans.extend(members.iter().map(|(key, value)| key.span.to(value.span)).chain([it.span]));
            }
            true
        });
    }
    found.requests.extend(spans.into_iter().flat_map(|span| comments::above(source, span)));
    body.blocks.iter().for_each(|block| requests(&block.body, source, found));
}
