//! Decides which blocks can affect access, and through which arguments.

use crate::hosts::providers::{self, PROVIDERS, WORKLOAD, Watched, gives_an_agency};
use crate::terraform::{Block, Body, Expression, Form, META_ARGUMENTS, Module};
use crate::text::{Address, matches_wildcards};

/// The last part of a registry address names the module's provider.
const OTHER_CLOUDS: [&str; 12] = [
    "aws",
    "azurerm",
    "azuread",
    "azure",
    "google",
    "gcp",
    "alicloud",
    "tencentcloud",
    "oci",
    "ibm",
    "digitalocean",
    "cloudflare",
];

/// The arguments of a provider that do not decide which account it works in.
const CONNECTION_SETTINGS: [&str; 12] = [
    "alias",
    "version",
    "regional",
    "insecure",
    "cacert_file",
    "endpoints",
    "max_retries",
    "max_backoff_retries",
    "backoff_retry_timeout",
    "enterprise_project_id",
    "default_tags",
    "ignore_tags",
];

/// What a loader covers, besides the types in the table.
#[derive(Clone, Default)]
pub(in crate::hosts) struct Targets {
    /// Patterns for the sources of modules that are known not to affect access.
    pub(in crate::hosts) harmless_modules: Vec<String>,
    pub(in crate::hosts) watched: Watched,
}

impl Targets {
    /// The arguments of `block` that can affect access, or `None` if the block cannot. The walk evaluates exactly
    /// these, and the dependency analysis starts from them.
    pub(in crate::hosts) fn of<'b>(
        &self,
        module: &Module,
        block: &'b Block,
        is_unread: bool,
    ) -> Option<Vec<&'b str>> {
        let names = own_arguments(block);
        match &*block.keyword {
            "resource" | "data" => [self.of_resource(block), of_program(block)]
                .into_iter()
                .flatten()
                .reduce(|one, other| [one, other].concat()),
            "module"
                if is_unread && !self.is_harmless(&block.body.constant("source").unwrap_or_default()) =>
            {
                Some(names.collect())
            }
            "provider" if is_huawei_provider(module, block) => Some(
                names
                    .filter(|name| {
                        !CONNECTION_SETTINGS.contains(name)
                            || (*name == "default_tags" && self.watched.has(name))
                    })
                    .collect(),
            ),
            "import" if block.body.attribute("to").is_some_and(|to| names_an_access_resource(&to.value)) => {
                Some(vec!["id"])
            }
            _ => None,
        }
    }

    pub(super) fn of_resource<'b>(&self, resource: &'b Block) -> Option<Vec<&'b str>> {
        let resource_type = resource.label(0);
        providers::split(resource_type).filter(|_| resource.keyword == "resource")?;
        let known = providers::row(resource_type);
        let row = known.unwrap_or(WORKLOAD);
        let policies = providers::arguments(resource_type);
        let is_regional = known.is_some() && !providers::is_global(resource_type);
        let is_relevant = |name: &&str| {
            row.models(name)
                || row.direction(name).is_some()
                || policies.iter().any(|argument| argument.needs(name))
                || (is_regional && matches!(*name, "region" | "instance_id"))
                || self.watched.has(name)
                || may_name_an_agency(&resource.body, name)
        };
        let names: Vec<_> = own_arguments(resource).filter(is_relevant).collect();
        (known.is_some() || !names.is_empty()).then_some(names)
    }

    pub(super) fn is_harmless(&self, source: &str) -> bool {
        let parts: Vec<&str> = source.split("//").next().unwrap_or_default().split('/').collect();
        let is_in_a_registry = !source.contains(':')
            && !source.starts_with('.')
            && (parts.len() == 4 || (parts.len() == 3 && !parts[0].contains('.')));
        (is_in_a_registry && OTHER_CLOUDS.contains(&parts[parts.len() - 1]))
            || self.harmless_modules.iter().any(|pattern| matches_wildcards(pattern, source))
    }
}

fn own_arguments(block: &Block) -> impl Iterator<Item = &str> {
    block.body.names().into_keys().filter(|name| !META_ARGUMENTS.contains(name))
}

/// The arguments that a program is given, if the block runs one where Terraform runs.
pub(super) fn of_program(block: &Block) -> Option<Vec<&str>> {
    let is_local =
        |inner: &std::rc::Rc<Block>| inner.keyword == "provisioner" && inner.label(0) == "local-exec";
    // In JSON, provisioners look like an argument.
    let has_provisioner = block.body.blocks.iter().any(is_local)
        || block
            .body
            .attribute("provisioner")
            .is_some_and(|written| has_key(&written.value, &|key| key == "local-exec"));
    let exists_to_run_it = matches!(block.label(0), "null_resource" | "terraform_data" | "external");
    let is_program = has_provisioner || (block.keyword == "data" && block.label(0) == "external");
    let inputs = own_arguments(block).filter(|name| exists_to_run_it && !providers::is_incidental(name));
    is_program.then(|| inputs.chain(has_provisioner.then_some("provisioner")).collect())
}

/// A module may give a provider any local name.
pub(in crate::hosts) fn is_huawei_provider(module: &Module, provider: &Block) -> bool {
    let settings = module.body.blocks.iter().filter(|block| block.keyword == "terraform");
    let mut requirements = settings
        .flat_map(|block| &block.body.blocks)
        .filter_map(|block| block.body.attribute(provider.label(0)));
    let is_source =
        |text: &str| PROVIDERS.contains(&text.to_ascii_lowercase().rsplit('/').next().unwrap_or_default());
    provider.keyword == "provider"
        && (PROVIDERS.contains(&provider.label(0))
            || requirements.any(|requirement| {
                let mut found = false;
                requirement.value.walk(&mut |inner| {
                    found |= matches!(&inner.form, Form::Literal(text) if text.string().is_ok_and(|text| is_source(&text)));
                    true
                });
                found
            }))
}

/// Whether the nested block or object `name` has, or may have, an argument that names an agency.
fn may_name_an_agency(body: &Body, name: &str) -> bool {
    let is_in_object = body.attribute(name).filter(|_| name != "tags").is_some_and(|attribute| {
        has_key(&attribute.value, &gives_an_agency)
            || (providers::may_hold_an_agency(name) && !matches!(attribute.value.form, Form::Object(_)))
    });
    let mut nested = body.blocks.iter().filter(|block| block.made_name() == name);
    is_in_object
        || nested.any(|block| {
            block
                .body
                .names()
                .into_keys()
                .any(|inner| gives_an_agency(inner) || may_name_an_agency(&block.body, inner))
        })
}

fn has_key(expression: &Expression, is_wanted: &dyn Fn(&str) -> bool) -> bool {
    let mut found = false;
    expression.walk(&mut |inner| {
        if let Form::Object(members) = &inner.form {
            found |= members.iter().any(|(key, _)| matches!(&key.form, Form::Literal(key) if key.string().is_ok_and(|key| is_wanted(&key))));
        }
        true
    });
    found
}

fn names_an_access_resource(address: &Expression) -> bool {
    let resource = address_in(address);
    providers::row(resource.block().split('.').next().unwrap_or_default()).is_some()
}

/// The address that an argument of `moved`, `removed` or `import` names. A computed key is left out.
pub(super) fn address_in(expression: &Expression) -> Address {
    Address::parse(&expression.as_traversal())
}
