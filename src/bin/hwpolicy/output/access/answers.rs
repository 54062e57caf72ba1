//! What `eval` and `compare` have found, and where its policies stand.

use hwpolicy::access::{Doubt, Example};
use hwpolicy::hosts::Reading;
use hwpolicy::review::Grants;

/// A policy with its level, which is 0 unless it is a limit. A [citation](hwpolicy::access::Citation) counts these.
pub(super) type Home<'a> = (Reading<'a>, usize);

/// A key or an example could then give a text away.
pub(super) fn has_secrets(homes: &[Home<'_>]) -> bool {
    homes.iter().any(|(reading, _)| reading.policy().is_sensitive())
}

pub(crate) struct Compared<'a> {
    pub(crate) origin: Option<String>,
    pub(crate) more: Direction<'a>,
    pub(crate) less: Direction<'a>,
    pub(crate) assumes_full_access: bool,
}

pub(crate) struct Direction<'a> {
    pub(crate) answer: Grants,
    /// With the side that allows it and the one that does not. A sensitive policy has none.
    pub(crate) example: Option<(Example, [Vec<Home<'a>>; 2])>,
    pub(crate) doubts: Vec<Doubt>,
}
