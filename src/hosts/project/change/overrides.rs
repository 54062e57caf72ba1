//! Loads a change again with default values unknown, because a pipeline can override them.

use std::collections::BTreeSet;

use super::ChangeLoader;
use super::accounts::{AccountChange, RootChange};
use super::pair::Pair;
use crate::terraform::Defaults;

impl ChangeLoader<'_, '_> {
    /// `selectors` are the variables whose defaults chose between values in the account's deployments.
    pub(super) fn compare_with_overrides(
        &mut self,
        account: &AccountChange,
        selectors: &Defaults,
        roots: &mut [RootChange],
        visit: &mut dyn FnMut(Pair),
    ) {
        let responsible: BTreeSet<String> =
            account.root_indices().flat_map(|root| roots[root].variables_that_hide_an_edit()).collect();
        if responsible.is_empty() {
            return;
        }
        // Overriding a variable would hide an edit to its own default, so each such default is also kept once.
        let edited = selectors
            .iter()
            .filter(|name| account.root_indices().any(|root| roots[root].edits_default_of(name)));
        for kept in edited.map(Some).chain([None]).collect::<Vec<_>>() {
            let overridden: BTreeSet<String> =
                selectors.iter().filter(|name| Some(*name) != kept).map(ToString::to_string).collect();
            if overridden.is_empty() {
                continue;
            }
            // A path that depends on an overridden variable is unknown here, so its file is not compared.
            let pair = self.load_pair(account, &overridden, &mut |root, side, trace| {
                roots[root].ledgers[side].record_file_calls(trace);
            });
            let mut blamed: Vec<String> = responsible.intersection(&overridden).cloned().collect();
            if blamed.is_empty() {
                blamed.extend(overridden);
            }
            visit(Pair { overridden: blamed, ..pair });
        }
    }
}

impl RootChange {
    fn edits_default_of(&self, variable: &str) -> bool {
        let name = format!("var.{variable}.default");
        let [old, new] = self
            .dependencies
            .each_ref()
            .map(|side| side.definitions.get(&name).map(|default| default.fingerprint));
        old != new
    }

    /// The variables whose defaults leave edited code unused.
    fn variables_that_hide_an_edit(&self) -> BTreeSet<String> {
        let [old, new] = &self.unused;
        let edited = old
            .iter()
            .filter(|(value, _)| !new.contains_key(value))
            .chain(new.iter().filter(|(value, _)| !old.contains_key(value)));
        edited.flat_map(|(_, variables)| variables).map(ToString::to_string).collect()
    }
}
