//! Tells a policy from other JSON that has some of its keys.

use crate::hosts::likeness::{has_policy_words, has_word};
use crate::json::Json;
use crate::lexer::Symbol;
use crate::vocabulary::members::{POLICY, STATEMENT};
use crate::vocabulary::{Element, nearest_element};

/// The keys of a larger object prove nothing more, and guessing at each is slow.
const MOST_KEYS: usize = 32;

pub(in crate::hosts) fn is_policy(object: Json<'_>) -> bool {
    let (mut has_version, mut has_statement_key, mut has_strangers) = (false, false, false);
    for (index, (key, value)) in object.members().enumerate() {
        let element = Element::from_name(&key)
            .or_else(|| (index < MOST_KEYS).then(|| nearest_element(&key, POLICY.known)).flatten());
        match element {
            Some(Element::Statement) if holds_statements(value) => return true,
            Some(Element::Statement) if key == "Statement" => {
                has_statement_key |= !value.token.symbol.is_scalar() || has_version
            }
            Some(Element::Version) if key == "Version" => {
                has_version |= matches!(value.written().trim_matches('"'), "5.0" | "1.1")
            }
            // A misnamed list still shows by what it holds.
            _ if has_version && holds_statements(value) => return true,
            _ => has_strangers = true,
        }
    }
    (has_version && has_statement_key)
        || ((has_version || has_statement_key) && !has_strangers && !holds_other_objects(object))
}

fn is_statement(object: Json<'_>) -> bool {
    let is_telling = |element: Element| matches!(element.positive(), Element::Effect | Element::Action);
    object
        .members()
        .take(MOST_KEYS)
        .any(|(key, _)| nearest_element(&key, STATEMENT.known).is_some_and(is_telling))
}

fn holds_statements(value: Json<'_>) -> bool {
    [value].into_iter().chain(value.items().take(4)).any(is_statement)
}

/// As a bank's statement does.
fn holds_other_objects(policy: Json<'_>) -> bool {
    let first = policy
        .get("Statement")
        .and_then(|list| if list.is(Symbol::OpenBrace) { Some(list) } else { list.items().next() });
    let mut keys = first.into_iter().flat_map(Json::members).take(MOST_KEYS).peekable();
    keys.peek().is_some() && keys.all(|(key, _)| nearest_element(&key, STATEMENT.known).is_none())
}

/// Text that is not JSON is something else only if it has keys, and no word of a policy.
pub(super) fn is_broken_policy(source: &str) -> bool {
    let has_only_a_version =
        has_word(source, "Version") && has_word(source, "5.0") && source.matches(':').count() <= 2;
    !source.contains(':') || has_policy_words(source) || has_only_a_version
}
