//! Questions over all requests: whether one set of policies grants what another does not, whether anything of
//! some sort is allowed, and whether one statement covers or contradicts another.

mod bindings;
mod conflict;
mod coverage;
mod direction;
mod examples;
mod gains;
mod never;
mod overlap;
#[cfg(test)]
mod proof;
mod query;
mod search;
mod space;

pub(crate) use conflict::conflict;
pub(crate) use coverage::{Coverage, cover_of, includes, narrows, of_statements, patterns};
pub use direction::{Answer, Example};
use direction::{Direction, Side};
pub(crate) use gains::{Gain, gains};

use super::deciding::Permissions;
use crate::diagnostic::Doubt;
use crate::vocabulary::Kind;

/// The result of [`compare`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether the new policies allow a request that the old ones do not.
    pub more: Answer,
    /// Whether the old side allows a request that the new side does not.
    pub less: Answer,
    /// Whether policies with no Allow were evaluated as if full access were also granted, as they only remove access.
    pub assumes_full_access: bool,
}

/// Compares what `old` and `new` allow. A key is taken to have one value at most, unless it is known to have
/// several or a policy tests it with a set qualifier.
pub fn compare(old: &Permissions, new: &Permissions) -> Comparison {
    let is_related = |ours: &Kind| {
        new.kinds.iter().any(|theirs| {
            ours.language() == theirs.language() && (*ours == Kind::Trust) == (*theirs == Kind::Trust)
        })
    };
    if !(old.kinds.is_empty() || new.kinds.is_empty() || old.kinds.iter().any(is_related)) {
        let unknown = Answer::Unknown(vec![Doubt::Languages]);
        return Comparison { more: unknown.clone(), less: unknown, assumes_full_access: false };
    }
    let mut kinds = old.kinds.iter().chain(&new.kinds);
    let only_takes_away =
        !(old.levels[0].has_allow() || new.levels[0].has_allow()) || kinds.all(|kind| *kind == Kind::Scp);
    let [old, new] = [old, new].map(|policies| Side {
        permissions: policies,
        has_full_access: only_takes_away && !policies.levels[0].has_allow(),
    });
    Comparison {
        more: Direction::new(new, old).answer(),
        less: Direction::new(old, new).answer(),
        assumes_full_access: [old, new]
            .iter()
            .any(|side| side.has_full_access && !side.permissions.has_allow()),
    }
}
