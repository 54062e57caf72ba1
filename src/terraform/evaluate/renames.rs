//! The names that a change gives to objects which stay the same.

use std::collections::BTreeMap;

use crate::text::Address;

/// The old side of a change is evaluated with these, so that its unknown values equal those of the new side.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Renames {
    /// From the old name of each provider configuration of the root to its new name.
    pub(crate) providers: BTreeMap<String, String>,
    /// The `moved` blocks of the new side.
    pub(crate) moves: Vec<(Address, Address)>,
}

impl Renames {
    pub(crate) fn provider(&self, name: String) -> String {
        self.providers.get(&name).cloned().unwrap_or(name)
    }

    pub(super) fn address(&self, mut address: Address) -> Address {
        // The bound ends a cycle of moves.
        for _ in &self.moves {
            match self.moves.iter().find_map(|(from, to)| address.moved(from, to)) {
                Some(moved) => address = moved,
                None => break,
            }
        }
        address
    }
}
