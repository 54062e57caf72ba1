//! Facts that hold for every real request, whatever a question leaves out.

use super::condition::{Point, Test};
use super::names::Family;
use super::states::{self, KeyState, sort_of};
use crate::access::budget::Budget;
use crate::access::matching::{Network, Variables, boolean};
use crate::vocabulary::obs::{self, ActionTarget};
use crate::vocabulary::{ValueType, known_key};

/// The normal form of `g:ServiceName`, whose value follows from the action.
pub(in crate::access) const SERVICE_NAME: &str = "g:servicename";

/// For a key that every request has, returns its type and an example value. `key` is in its normal form.
pub(in crate::access) fn always_there(key: &str) -> Option<(ValueType, &'static str)> {
    match key.strip_prefix("g:").unwrap_or(key) {
        "currenttime" => Some((ValueType::Date, "2030-01-01T00:00:00Z")),
        "epochtime" => Some((ValueType::Number, "1893456000")),
        "securetransport" => Some((ValueType::Boolean, "true")),
        _ => None,
    }
}

/// The type that a key's value must have in a request. A type that is only inferred does not count.
pub(super) fn required_type(key: &str) -> Option<ValueType> {
    let documented =
        || known_key(key).map(|known| known.facts).filter(|facts| !facts.type_is_inferred)?.value_type;
    strict_type(key).or_else(|| Some(always_there(key)?.0)).or_else(documented)
}

/// The type of a key whose value can only be an address or a time.
fn strict_type(key: &str) -> Option<ValueType> {
    match key.strip_prefix("g:").unwrap_or(key) {
        "sourceip" => Some(ValueType::IpAddress),
        "currenttime" => Some(ValueType::Date),
        _ => known_key(key)?.facts.value_type.filter(|&value_type| value_type == ValueType::IpAddress),
    }
}

pub(super) fn is_a(value_type: ValueType, value: &str) -> bool {
    match value_type {
        ValueType::String => true,
        ValueType::Boolean => boolean(value).is_some(),
        ValueType::IpAddress => Network::parse(value).is_some_and(|network| network.first == network.last),
        _ => Point::parse(value_type, value).is_some(),
    }
}

/// Like [`states::of`], but without the states that no real request can have.
pub(in crate::access) fn real_states(
    tests: &[&Test],
    is_multi_valued: bool,
    variables: &Variables,
    budget: &Budget,
) -> Vec<KeyState> {
    let mut all = states::of(tests, is_multi_valued, variables, budget);
    let Some(key) = tests.first().map(|test| &*test.key) else { return all };
    let there = always_there(key);
    let Some(value_type) = there.map(|known| known.0).or_else(|| strict_type(key)) else { return all };
    // If the key is compared as another type, the classes contain no value of the key's own type.
    let sort = if value_type == ValueType::Boolean { ValueType::String } else { value_type };
    let is_typed = tests.iter().all(|test| sort_of(test).is_none_or(|own| own == sort));
    let plain: &[&str] = match value_type {
        ValueType::Boolean => &["true", "false"],
        ValueType::IpAddress => &["203.0.113.1"],
        _ => &[there.map_or("", |known| known.1)],
    };
    all.retain(|state| match state {
        None => there.is_none(),
        Some(values) => {
            !is_typed
                || (values.iter().all(|value| is_a(value_type, value))
                    && (there.is_none() || values.len() == 1))
        }
    });
    all.extend(plain.iter().map(|&value| Some(vec![value.into()])));
    all
}

/// Whether the action, in its normal form, is on an object and the resource is a bucket without a key.
pub(in crate::access) fn is_on_a_bare_bucket(family: Family, action: &str, resource: &str) -> bool {
    let is_bare = || match family {
        Family::Bucket => !resource.contains('/'),
        Family::Iam => resource.split(':').nth(3) == Some("bucket") && !resource.contains('/'),
    };
    match family {
        Family::Bucket => {
            is_bare()
                && !resource.contains("${")
                && obs::action(action).is_some_and(|(_, target)| target == ActionTarget::Object)
        }
        Family::Iam => {
            action.get(..11).is_some_and(|start| start.eq_ignore_ascii_case("obs:object:")) && is_bare()
        }
    }
}
