//! A policy is known by its shape, wherever it stands.

use super::finds::Finds;
use super::json::shape::is_policy;
use super::likeness;
use super::policy::HostedPolicy;
use crate::json::{Json, first_misfit};
use crate::lexer::Lexer;
use crate::recovery::{Outline, identify_text};

enum Likeness {
    Huawei,
    /// Another cloud's, or too little is known of it to tell.
    OtherPolicy,
    NoPolicy,
}

fn of(text: &str) -> Likeness {
    let root = Json::root(text);
    if !text.trim_start().starts_with('{') || !text.contains("tatement") {
        Likeness::NoPolicy
    } else if first_misfit(Lexer::new(text)).is_some() {
        let has_statements = likeness::has_word(text, "Statement");
        match has_statements && likeness::may_hold_a_policy(text) && identify_text(text).is_none() {
            true => Likeness::Huawei,
            false if has_statements => Likeness::OtherPolicy,
            false => Likeness::NoPolicy,
        }
    } else if !is_policy(root) {
        Likeness::NoPolicy
    } else if Outline::of(text, Lexer::new(text)).is_huawei() {
        Likeness::Huawei
    } else {
        Likeness::OtherPolicy
    }
}

impl<'a> Finds<'a> {
    /// Adds `candidate` if it is Huawei's. Returns whether it is a policy of any cloud.
    pub(super) fn add_by_shape(&mut self, candidate: HostedPolicy<'a>) -> bool {
        match of(candidate.text()) {
            Likeness::Huawei => self.policies.push(candidate),
            Likeness::OtherPolicy => self.skipped += 1,
            Likeness::NoPolicy => return false,
        }
        true
    }
}
