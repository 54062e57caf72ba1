//! A request, in the two forms that `eval` takes.

use hwpolicy::access::Request;
use serde::Serialize;
use serde_json::{Map, Value};

use super::words;

/// Quotes `value` if a shell needs that.
pub(crate) fn shell_word(value: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || ":/._-=@+".contains(c);
    if value.chars().all(is_plain) { value.into() } else { format!("'{}'", value.replace('\'', r"'\''")) }
}

/// The request as the flags of `eval`, so that it can be pasted into a shell.
pub(super) fn flags(request: &Request) -> String {
    let flag = |name: &str, value: &str| format!("--{name} {}", shell_word(value));
    let names = [
        ("action", Some(request.action())),
        ("resource", request.resource()),
        ("principal", request.principal()),
    ];
    let keys = request.context().flat_map(|(key, values)| {
        let empty = values.is_empty().then(|| words::empty_list(key));
        values.iter().map(move |value| flag("context", &format!("{key}={value}"))).chain(empty)
    });
    names
        .into_iter()
        .filter_map(|(name, value)| Some(flag(name, value?)))
        .chain(keys)
        .collect::<Vec<_>>()
        .join(" ")
}

/// A request in the format of a requests file.
#[derive(Serialize)]
pub(super) struct Asked<'a> {
    action: &'a str,
    resource: Option<&'a str>,
    principal: Option<&'a str>,
    context: Map<String, Value>,
}

pub(super) fn asked(request: &Request) -> Asked<'_> {
    let values_of = |key: &str| {
        let values: Vec<&str> = request
            .context()
            .filter(|(own, _)| *own == key)
            .flat_map(|(_, values)| values)
            .map(String::as_str)
            .collect();
        if let [only] = values[..] { only.into() } else { values.into() }
    };
    let context = request.context().map(|(key, _)| (key.into(), values_of(key))).collect();
    Asked { action: request.action(), resource: request.resource(), principal: request.principal(), context }
}
