//! Quick tests on a file's text, which rule out most files without parsing them.

use std::collections::BTreeSet;

use crate::hosts::providers::{self, Modelled, PROVIDERS, gives_an_agency};

/// Longer than any resource type. Without a limit, one huge word would be scanned once for each provider's name in it.
const LONGEST_TYPE: usize = 128;

pub(super) fn may_declare_a_policy(text: &str) -> bool {
    let declares =
        |name: &str| providers::arguments(name).iter().any(|argument| text.contains(argument.name()));
    let fills_a_template = || text.contains("templatefile") && text.contains("policy");
    let has_an_argument = || ["policy", "custom_role", "content"].iter().any(|word| text.contains(word));
    text.contains("tatement")
        || (has_an_argument() && (fills_a_template() || resource_types(text).into_iter().any(declares)))
}

/// Whether a file may declare a policy, another resource that affects access, or a module call.
pub(in crate::hosts) fn may_affect_access(text: &str) -> bool {
    may_call_a_module(text) || may_declare_a_policy(text) || may_declare_other_access(text)
}

/// Whether a file may declare a policy, a grant, an ACL that is not private, or a module call.
pub(super) fn may_have_findings(text: &str) -> bool {
    let is_open = |line: &str| line.contains("acl") && !line.trim_end().ends_with("= \"private\"");
    let has_findings = |name: &&str| match providers::row(name).and_then(|row| row.modelled) {
        Some(Modelled::BucketAcl | Modelled::ObjectAcl) => text.lines().any(is_open),
        modelled => modelled.is_some(),
    };
    may_call_a_module(text) || may_declare_a_policy(text) || resource_types(text).iter().any(has_findings)
}

fn may_call_a_module(text: &str) -> bool {
    // `path.module` and `module.name` are references.
    let is_keyword = |(at, word): (usize, &str)| {
        !text[..at].ends_with("path.") && !text[at + word.len()..].starts_with('.')
    };
    text.contains("module") && text.contains("source") && text.match_indices("module").any(is_keyword)
}

fn may_declare_other_access(text: &str) -> bool {
    let types = resource_types(text);
    let may_name_an_agency = || {
        gives_an_agency(text) || ["xrole", "extend_param", "metadata"].iter().any(|word| text.contains(word))
    };
    text.contains("local-exec")
        || text.contains("\"external\"")
        || (!types.is_empty() && may_name_an_agency())
        || types.iter().any(|name| providers::row(name).is_some())
}

/// Whether nothing in a file can declare, read or affect a policy.
pub(super) fn is_idle(text: &str) -> bool {
    !["olicy", "tatement", "json", "file"].iter().any(|word| text.contains(word))
        && !may_declare_other_access(text)
}

/// The distinct words that start with a provider's name.
pub(super) fn resource_types(text: &str) -> BTreeSet<&str> {
    let word_at = |start: usize| {
        let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        let length = text[start..].bytes().take(LONGEST_TYPE).take_while(is_in_word).count();
        &text[start..start + length]
    };
    PROVIDERS
        .iter()
        .filter(|provider| text.contains(*provider))
        .flat_map(|provider| text.match_indices(provider))
        .map(|(start, _)| word_at(start))
        .collect()
}
