//! Names of Version 1.1 actions. No complete list is public, so one that is not here is not thereby wrong.

mod slips;

use std::sync::LazyLock;

pub(crate) use slips::{slip_among, slip_for};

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
    &NAMES[NAMES.partition_point(|it| order(it).is_lt())..NAMES.partition_point(|it| order(it).is_le())]
}

pub(crate) fn is_listed(action: &str) -> bool {
    of_service(action.split(':').next().unwrap_or_default()).iter().any(|it| it.eq_ignore_ascii_case(action))
}
