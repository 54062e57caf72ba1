//! Names of Version 1.1 actions. No complete list is public, so a name that is missing here may still be valid.

mod thirds;
mod typos;
pub(crate) mod version_5;

use std::sync::LazyLock;

pub(crate) use typos::{typo_among, typo_of, version_5_typo_of};

/// Sorted without regard to case. README.md, beside this file, has their source.
static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| include_str!("names.txt").lines().collect());

pub(crate) fn all() -> &'static [&'static str] {
    &NAMES
}

pub(crate) fn of_service(service: &str) -> &'static [&'static str] {
    let order = |name: &str| {
        let start = name.bytes().take(service.len() + 1).map(|byte| byte.to_ascii_lowercase());
        start.cmp(service.bytes().chain([b':']).map(|byte| byte.to_ascii_lowercase()))
    };
    &NAMES
        [NAMES.partition_point(|name| order(name).is_lt())..NAMES.partition_point(|name| order(name).is_le())]
}

pub(crate) fn is_listed(action: &str) -> bool {
    of_service(action.split(':').next().unwrap_or_default())
        .iter()
        .any(|name| name.eq_ignore_ascii_case(action))
}

/// `action` with the known service of which its own service is probably a typo.
pub(crate) fn with_meant_service(action: &str) -> Option<String> {
    let (service, rest) = action.split_once(':')?;
    if service.contains(['*', '?']) || !of_service(&service.to_ascii_lowercase()).is_empty() {
        return None;
    }
    let mut services: Vec<&str> = all().iter().filter_map(|known| known.split(':').next()).collect();
    services.dedup();
    let sorted = |name: &str| name.to_ascii_lowercase().bytes().collect::<std::collections::BTreeSet<u8>>();
    // Service names are short and close together, so only swapped or doubled letters count as a typo.
    let meant = services.into_iter().find(|known| sorted(known) == sorted(service))?;
    Some(format!("{meant}:{rest}"))
}
