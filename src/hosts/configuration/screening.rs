//! Quick tests on a file's text, which rule out most files without parsing them.

use crate::hosts::providers::{self, PROVIDERS, gives_an_agency};

pub(super) fn may_declare_a_policy(text: &str) -> bool {
    let declares =
        |name: &str| providers::arguments(name).iter().any(|argument| text.contains(argument.name()));
    let fills_a_template = || text.contains("templatefile") && text.contains("policy");
    let has_an_argument = || ["policy", "custom_role", "content"].iter().any(|word| text.contains(word));
    text.contains("tatement")
        || (has_an_argument() && (fills_a_template() || resource_types(text).any(declares)))
}

/// Whether a file may declare a policy, another resource that affects access, or a module call.
pub(in crate::hosts) fn may_affect_access(text: &str) -> bool {
    let calls_a_module = text.contains("module") && text.contains("source");
    calls_a_module || may_declare_a_policy(text) || may_declare_other_access(text)
}

fn may_declare_other_access(text: &str) -> bool {
    let mut types = resource_types(text).peekable();
    (types.peek().is_some() && (gives_an_agency(text) || text.contains("xrole")))
        || types.any(|name| providers::row(name).is_some())
}

/// Whether nothing in a file can declare, read or affect a policy.
pub(super) fn is_idle(text: &str) -> bool {
    !["olicy", "tatement", "json", "file"].iter().any(|word| text.contains(word))
        && !may_declare_other_access(text)
}

/// Each word that starts with a provider's name.
pub(super) fn resource_types(text: &str) -> impl Iterator<Item = &str> {
    let word = |(start, _)| text[start..].split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next();
    PROVIDERS
        .iter()
        .filter(|provider| text.contains(*provider))
        .flat_map(|provider| text.match_indices(provider))
        .filter_map(word)
}
