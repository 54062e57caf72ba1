//! Decides which blocks can affect access, and through which arguments.

use crate::hosts::providers::{self, PROVIDERS, WORKLOAD, gives_an_agency};
use crate::terraform::{Block, Body, Expression, Form, META_ARGUMENTS};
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
const CONNECTION_SETTINGS: [&str; 13] = [
    "alias",
    "version",
    "region",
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

/// The arguments of `block` that can affect access, or `None` if the block cannot. The walk evaluates exactly
/// these, and the dependency analysis starts from them.
pub(in crate::hosts) fn targets<'b>(
    block: &'b Block,
    is_unread: bool,
    harmless_modules: &[String],
) -> Option<Vec<&'b str>> {
    let names = block.body.names().into_keys().filter(|name| !META_ARGUMENTS.contains(name));
    match &*block.keyword {
        "resource" => relevant_arguments(block),
        "module"
            if is_unread
                && !is_harmless(&block.body.constant("source").unwrap_or_default(), harmless_modules) =>
        {
            Some(names.collect())
        }
        "provider" if PROVIDERS.contains(&block.label(0)) => {
            Some(names.filter(|name| !CONNECTION_SETTINGS.contains(name)).collect())
        }
        "import" if block.body.attribute("to").is_some_and(|to| names_an_access_resource(&to.value)) => {
            Some(vec!["id"])
        }
        _ => None,
    }
}

pub(super) fn relevant_arguments(resource: &Block) -> Option<Vec<&str>> {
    let resource_type = resource.label(0);
    providers::split(resource_type)?;
    let known = providers::row(resource_type);
    let row = known.unwrap_or(WORKLOAD);
    let policies = providers::arguments(resource_type);
    let is_relevant = |name: &&str| {
        row.models(name)
            || row.direction(name).is_some()
            || policies.iter().any(|argument| argument.needs(name))
            || names_an_agency(&resource.body, name)
    };
    let names: Vec<_> = resource
        .body
        .names()
        .into_keys()
        .filter(|name| !META_ARGUMENTS.contains(name))
        .filter(is_relevant)
        .collect();
    (known.is_some() || !names.is_empty()).then_some(names)
}

/// Whether the nested block or object `name` has an argument that names an agency.
fn names_an_agency(body: &Body, name: &str) -> bool {
    let mut has_key = false;
    if let Some(attribute) = body.attribute(name).filter(|_| name != "tags") {
        attribute.value.walk(&mut |expression| {
if let Form::Object(members) = &expression.form {
has_key |= members.iter().any(|(key, _)| matches!(&key.form, Form::Literal(key) if key.string().is_ok_and(|key| gives_an_agency(&key))));
}
true
});
    }
    let mut nested = body.blocks.iter().filter(|block| block.made_name() == name);
    has_key
        || nested.any(|block| {
            block
                .body
                .names()
                .into_keys()
                .any(|inner| gives_an_agency(inner) || names_an_agency(&block.body, inner))
        })
}

pub(super) fn is_harmless(source: &str, harmless_modules: &[String]) -> bool {
    let parts: Vec<&str> = source.split("//").next().unwrap_or_default().split('/').collect();
    let is_in_a_registry = !source.contains(':')
        && !source.starts_with('.')
        && (parts.len() == 4 || (parts.len() == 3 && !parts[0].contains('.')));
    (is_in_a_registry && OTHER_CLOUDS.contains(&parts[parts.len() - 1]))
        || harmless_modules.iter().any(|pattern| matches_wildcards(pattern, source))
}

fn names_an_access_resource(address: &Expression) -> bool {
    let resource = address_in(address);
    providers::row(resource.block().split('.').next().unwrap_or_default()).is_some()
}

/// The address that an argument of `moved`, `removed` or `import` names. A computed key is left out.
pub(super) fn address_in(expression: &Expression) -> Address {
    Address::parse(&expression.as_traversal())
}
