//! The resources, principals and conditions of a gain, in words.

use hwpolicy::review::{NewAccess, Terms};

use crate::output::words;

const MOST_ITEMS: usize = 5;

pub(super) fn is_alike(one: &NewAccess, other: &NewAccess) -> bool {
    let (own, others) = (&one.terms, &other.terms);
    (&own.resources, &own.principals, &own.conditions)
        == (&others.resources, &others.principals, &others.conditions)
        && one.is_lifted == other.is_lifted
        && !(one.is_negated || other.is_negated)
}

/// The gains that can share a line, in the order of their first members.
pub(super) fn grouped(gains: &[NewAccess]) -> Vec<Vec<&NewAccess>> {
    let mut groups: Vec<Vec<&NewAccess>> = Vec::new();
    for gain in gains {
        match groups.iter_mut().find(|group| is_alike(group[0], gain)) {
            Some(group) => group.push(gain),
            None => groups.push(vec![gain]),
        }
    }
    groups
}

pub(super) fn is_unlimited(terms: &Terms) -> bool {
    terms.resources.contains("*") && terms.principals.is_empty() && terms.conditions.is_empty()
}

/// `actions`, followed by whatever limits them.
pub(super) fn qualified(actions: String, terms: &Terms, code: fn(&str) -> String) -> String {
    let listed = |items: Vec<String>| {
        let more = (items.len() > MOST_ITEMS).then(|| words::and_more(items.len() - MOST_ITEMS));
        words::joined(items.iter().take(MOST_ITEMS).map(|item| Some(code(item))).chain([more]))
    };
    let mut text = actions;
    if !terms.resources.contains("*") {
        text = words::on_resources(
            text,
            listed(terms.resources.iter().map(|name| Terms::unmarked(name)).collect()),
        );
    }
    if !terms.principals.is_empty() {
        text = words::for_principals(
            text,
            listed(terms.principals.iter().map(|name| principal(name)).collect()),
        );
    }
    if !terms.conditions.is_empty() {
        text = words::if_conditions(
            text,
            listed(terms.conditions.iter().map(|test| Terms::unmarked(test)).collect()),
        );
    }
    text
}

/// A principal as `who` names it, where the name has one of the usual forms.
pub(super) fn principal(term: &str) -> String {
    let term = Terms::unmarked(term);
    let (of_type, name) = term.split_once(' ').unwrap_or(("", &term));
    match (of_type, name.strip_prefix("domain/").and_then(|rest| rest.strip_suffix(":user/*"))) {
        ("" | "ID" | "AWS", _) if name == "*" => "anyone".into(),
        (_, Some(account)) => format!("account:{account}"),
        ("Service", _) => format!("service:{name}"),
        ("ID" | "AWS" | "IAM", _) => name.into(),
        _ => term.clone(),
    }
}
