//! Whether a text that cannot be parsed yet looks like a Huawei policy.

use crate::vocabulary::{FOREIGN_MARKS, is_foreign_action, is_huawei_action};

pub(super) fn has_word(text: &str, word: &str) -> bool {
    let is_letter = |c: char| c.is_ascii_alphanumeric();
    text.match_indices(word)
        .any(|(at, _)| !text[..at].ends_with(is_letter) && !text[at + word.len()..].starts_with(is_letter))
}

/// Whether it has the words of a policy, of any cloud.
pub(super) fn has_policy_words(text: &str) -> bool {
    let has_all = |words: [&str; 2]| words.into_iter().all(|word| has_word(text, word));
    has_word(text, "Statement")
        || text.contains("%22Statement")
        || [["Effect", "Action"], ["effect", "statement"]].into_iter().any(has_all)
}

/// Whatever stands between quotes or other punctuation.
fn values(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || "\"'“”\\,[]{}".contains(c)).filter(|value| !value.is_empty())
}

/// Whether it has something that only a Huawei policy has.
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

/// Whether it has another cloud's marks, and none of Huawei's.
pub(super) fn is_foreign(text: &str) -> bool {
    let is_mark = |value: &str| {
        is_foreign_action(value) || FOREIGN_MARKS.iter().any(|(mark, _)| value.starts_with(mark))
    };
    let has_own_version = ["\"5.0\"", "\"1.1\""].iter().any(|version| text.contains(version));
    values(text).any(is_mark) && !has_huawei_words(text) && !has_own_version
}
