//! Decides whether a text is a policy, and for which cloud. JSON is judged by its structure, and other text by its
//! words.

use crate::json::{Json, first_misfit};
use crate::lexer::{Lexer, Symbol};
use crate::recovery::{Outline, identify_text};
use crate::vocabulary::members::{POLICY, STATEMENT};
use crate::vocabulary::{Element, FOREIGN_MARKS, is_foreign_action, is_huawei_action, nearest_element};

/// More keys than this add no evidence, and guessing at each key is slow.
const MOST_KEYS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Huawei,
    /// Another cloud's policy, or one of which too little is known.
    Other,
    NoPolicy,
}

pub(super) fn owner(text: &str) -> Owner {
    let root = Json::root(text);
    if !text.trim_start().starts_with('{') || !text.contains("tatement") {
        Owner::NoPolicy
    } else if first_misfit(Lexer::new(text)).is_some() {
        let has_statements = has_word(text, "Statement");
        match has_statements && may_hold_a_policy(text) && identify_text(text).is_none() {
            true => Owner::Huawei,
            false if has_statements => Owner::Other,
            false => Owner::NoPolicy,
        }
    } else if !is_policy(root) {
        Owner::NoPolicy
    } else if Outline::of(text, Lexer::new(text)).is_huawei() {
        Owner::Huawei
    } else {
        Owner::Other
    }
}

pub(super) fn is_policy(object: Json<'_>) -> bool {
    let mut has_version = false;
    let mut has_statement_key = false;
    let mut has_strangers = false;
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
            // A list with a misspelled key can still be recognized by its items.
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

/// Whether `Statement` holds objects that are not policy statements, as in a bank statement.
fn holds_other_objects(policy: Json<'_>) -> bool {
    let first = policy
        .get("Statement")
        .and_then(|list| if list.is(Symbol::OpenBrace) { Some(list) } else { list.items().next() });
    let mut keys = first.into_iter().flat_map(Json::members).take(MOST_KEYS).peekable();
    keys.peek().is_some() && keys.all(|(key, _)| nearest_element(&key, STATEMENT.known).is_none())
}

/// Text that is not JSON counts as a broken policy, unless it has keys and none of a policy's words.
pub(super) fn is_broken_policy(source: &str) -> bool {
    let has_only_a_version =
        has_word(source, "Version") && has_word(source, "5.0") && source.matches(':').count() <= 2;
    !source.contains(':') || has_policy_words(source) || has_only_a_version
}

pub(super) fn has_word(text: &str, word: &str) -> bool {
    let is_letter = |c: char| c.is_ascii_alphanumeric();
    text.match_indices(word)
        .any(|(at, _)| !text[..at].ends_with(is_letter) && !text[at + word.len()..].starts_with(is_letter))
}

/// Whether the text has the words of a policy of any cloud.
pub(super) fn has_policy_words(text: &str) -> bool {
    let has_all = |words: [&str; 2]| words.into_iter().all(|word| has_word(text, word));
    has_word(text, "Statement")
        || text.contains("%22Statement")
        || [["Effect", "Action"], ["effect", "statement"]].into_iter().any(has_all)
}

/// The pieces of text between quotes or other punctuation.
fn values(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || "\"'“”\\,[]{}".contains(c)).filter(|value| !value.is_empty())
}

/// Whether the text has something that only a Huawei policy has.
pub(super) fn has_huawei_words(text: &str) -> bool {
    // A time of day has three parts too.
    values(text).any(|value| {
        (is_huawei_action(value) && value.starts_with(|c: char| c.is_alphabetic() || c == '*'))
            || value.starts_with("domain/")
    })
}

/// Whether a file that cannot be read may well hold a Huawei policy.
pub(super) fn may_hold_a_policy(text: &str) -> bool {
    let is_huawei = || {
        has_huawei_words(text)
            || ["\"5.0\"", "\"1.1\"", "huaweicloud_"].iter().any(|word| text.contains(word))
    };
    has_policy_words(text) && !is_foreign(text) && is_huawei()
}

/// Whether the text has signs of another cloud, and none of Huawei.
pub(super) fn is_foreign(text: &str) -> bool {
    let is_mark = |value: &str| {
        is_foreign_action(value) || FOREIGN_MARKS.iter().any(|(mark, _)| value.starts_with(mark))
    };
    let has_own_version = ["\"5.0\"", "\"1.1\""].iter().any(|version| text.contains(version));
    values(text).any(is_mark) && !has_huawei_words(text) && !has_own_version
}
