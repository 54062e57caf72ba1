//! The condition keys of a request, and their values.

use std::collections::BTreeMap;

use crate::symbolic::Identity;
use crate::text::TEXT_HOLE;
use crate::vocabulary::known_key;

/// The values of each key, indexed by the key's [normal form](Context::key).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::access) struct Context(pub(in crate::access) BTreeMap<String, Vec<String>>);

/// Where the variables of a policy get their values.
pub(in crate::access) type Variables = Context;

impl Context {
    /// The normal form of a key. Only a tag key is case-sensitive.
    pub(in crate::access) fn key(written: &str) -> String {
        let (name, tag) = written.split_at(written.find('/').unwrap_or(written.len()));
        name.to_ascii_lowercase() + tag
    }

    /// The key for a hole, which no request has.
    pub(in crate::access) fn hole_key(identity: Identity) -> String {
        format!("{TEXT_HOLE}{identity}")
    }

    pub(in crate::access) fn is_hole(key: &str) -> bool {
        key.starts_with(TEXT_HOLE)
    }

    pub(in crate::access) fn get(&self, key: &str) -> Option<&[String]> {
        self.0.get(key).map(Vec::as_slice)
    }

    /// The value that replaces a variable. A key that can have several values never replaces a variable.
    pub(in crate::access) fn single(&self, key: &str) -> Option<&str> {
        match self.get(key)? {
            [only] if !Self::is_multi_valued(key) => Some(only),
            _ => None,
        }
    }

    pub(in crate::access) fn is_multi_valued(key: &str) -> bool {
        known_key(key).is_some_and(|known| known.facts.multi_valued)
    }
}
