//! Loads a change again with default values unknown, because a pipeline can override them.
//!
//! A default that is only copied into a policy leaves no code unused, so it keeps its value. Every other default is a
//! *selector*, and is overridden.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::Path;
use std::rc::Rc;

use super::ChangeLoader;
use super::accounting::Uncompared;
use super::accounts::{AccountChange, RootChange};
use super::pair::{Overrides, Pair, Supposition};
use crate::hosts::configuration::is_variable_file;
use crate::model::{Both, Resource, Side};
use crate::sources::{folder_of, normal};
use crate::symbolic::Identity;
use crate::terraform::dependencies::Definition;
use crate::terraform::{Defaults, Trace};
use crate::text::Address;

/// Each group of edited defaults takes one more evaluation of the whole account.
const MOST_GROUPS: usize = 8;

/// How the deployments of one account use default values.
#[derive(Default)]
pub(super) struct DefaultsOfAccount {
    /// The selectors of each block, on each side.
    selectors: Both<HashMap<Address, Defaults>>,
    in_paths: Defaults,
}

impl DefaultsOfAccount {
    pub(super) fn record(&mut self, side: Side, trace: &Trace) {
        for (block, selectors) in &trace.selectors {
            self.selectors[side].entry(block.clone()).or_default().extend(selectors.iter().cloned());
        }
        self.in_paths.extend(trace.path_defaults.iter().cloned());
    }

    fn all_selectors(&self) -> Defaults {
        self.selectors.iter().flat_map(HashMap::values).flatten().cloned().collect()
    }

    /// Divides `variables` into groups in which no two are selectors of one block.
    fn independent_groups<'v>(&self, variables: impl Iterator<Item = &'v Rc<str>>) -> Vec<Defaults> {
        let mut blocks: HashMap<&str, HashSet<&Address>> = HashMap::new();
        for (block, selectors) in self.selectors.iter().flatten() {
            for variable in selectors {
                blocks.entry(variable).or_default().insert(block);
            }
        }
        let mut groups: Vec<(Defaults, HashSet<&Address>)> = Vec::new();
        for variable in variables {
            let own = blocks.remove(&**variable).unwrap_or_default();
            match groups.iter_mut().find(|(_, taken)| taken.is_disjoint(&own)) {
                Some((group, taken)) => {
                    group.insert(variable.clone());
                    taken.extend(own);
                }
                None => groups.push(([variable.clone()].into(), own)),
            }
        }
        groups.into_iter().map(|(group, _)| group).collect()
    }

    /// Says which of the `overridden` variables each block depends on.
    fn overrides(&self, overridden: &Defaults, is_one_edit: bool) -> Overrides {
        let names = |variables: &Defaults| variables.iter().map(ToString::to_string).collect();
        let mut by_block = HashMap::new();
        for block in self.selectors.iter().flat_map(HashMap::keys) {
            let versions: Vec<&Defaults> = self.selectors.iter().filter_map(|side| side.get(block)).collect();
            let own: Defaults = versions.iter().flat_map(|selectors| *selectors & overridden).collect();
            // A block that only one side has may be a renamed block, whose other version has selectors.
            if versions.len() == 2 || !own.is_empty() {
                by_block.insert(block.clone(), names(&own));
            }
        }
        Overrides { variables: names(overridden), by_block, is_one_edit }
    }
}

impl ChangeLoader<'_, '_> {
    pub(super) fn compare_with_overrides(
        &mut self,
        account: &AccountChange,
        defaults: &DefaultsOfAccount,
        roots: &[RootChange],
        visit: &mut dyn FnMut(Pair),
    ) {
        let selectors = defaults.all_selectors();
        let edits_values = self.may_edit_values(account, roots);
        let roots: Vec<&RootChange> = account.root_indices().map(|index| &roots[index]).collect();
        let edited: Vec<_> = roots.iter().flat_map(|root| root.edited_definitions()).collect();
        if selectors.is_empty() || (edited.is_empty() && !edits_values) {
            return;
        }
        let is_one_edit = !edits_values
            && matches!(edited[..], [Both { old: Some(old), new: Some(new) }] if differ_by_one_constant(old, new));
        let former_names: BTreeMap<String, String> =
            roots.iter().flat_map(|root| root.renamed_variables()).collect();

        // Overriding a variable hides an edit to its own default, and to a file whose path it decides. So each such
        // variable also keeps its default once. Variables that have no block in common do so together.
        let is_edited = |variable: &&Rc<str>| roots.iter().any(|root| root.edits_default_of(variable));
        let mut groups = defaults.independent_groups(selectors.iter().filter(is_edited));
        let left_out: Defaults =
            groups.split_off(groups.len().min(MOST_GROUPS)).into_iter().flatten().collect();
        visit(uncompared_defaults(&left_out, &roots));
        let mut combinations = BTreeSet::from([selectors.clone()]);
        combinations.extend(groups.iter().map(|group| &selectors - group));
        for combination in combinations.clone() {
            combinations.insert(&combination - &defaults.in_paths);
        }

        for combination in combinations.iter().filter(|combination| !combination.is_empty()) {
            let mut overridden = BTreeMap::new();
            for name in combination.iter().map(ToString::to_string) {
                overridden.insert(name.clone(), former_names.get(&name).cloned().unwrap_or(name));
            }
            let pair = self.load_pair(account, &overridden, &mut |_, _, _| {});
            visit(Pair {
                supposition: Some(Supposition::Overrides(defaults.overrides(combination, is_one_edit))),
                ..pair
            });
        }
    }

    /// Whether the change may affect the account's access other than through the definitions that were found.
    fn may_edit_values(&self, account: &AccountChange, roots: &[RootChange]) -> bool {
        account.deployments.iter().any(|change| {
            let root = &roots[change.root];
            let mut automatic_files = self.changed_code.iter().filter(|path| is_variable_file(path));
            root.dependencies.iter().any(|side| side.is_incomplete)
                || self.may_read_changed_data(root)
                || self.has_other_variables(&change.versions)
                || automatic_files.any(|path| root.has_module_in(&normal(folder_of(path))))
        })
    }
}

/// The edits of the defaults of `variables`, as edits that were not compared.
fn uncompared_defaults(variables: &Defaults, roots: &[&RootChange]) -> Pair {
    let mut sides: Both<Vec<Resource>> = Both::default();
    for root in roots {
        let mut uncompared = Uncompared { label: root.label(), sides: &mut sides };
        for variable in variables.iter().filter(|variable| root.edits_default_of(variable)) {
            uncompared.add_definition(&format!("var.{variable}.default"), root.dependencies.as_ref());
        }
    }
    Pair::of_resources(sides)
}

fn differ_by_one_constant(old: &Definition, new: &Definition) -> bool {
    match (&old.attribute, &new.attribute) {
        (Some(old), Some(new)) => old.value.differs_by_one_constant(&new.value),
        _ => false,
    }
}

impl RootChange {
    pub(super) fn edited_definitions(&self) -> Vec<Both<Option<&Definition>>> {
        let Both { old, new } = &self.dependencies;
        let names: BTreeSet<&String> = old.definitions.keys().chain(new.definitions.keys()).collect();
        let versions = names
            .into_iter()
            .map(|name| Both { old: old.definitions.get(name), new: new.definitions.get(name) });
        versions
            .filter(|Both { old, new }| old.map(|old| old.fingerprint) != new.map(|new| new.fingerprint))
            .collect()
    }

    pub(super) fn has_module_in(&self, folder: &Path) -> bool {
        self.dependencies.iter().flat_map(|side| &side.modules).any(|module| module.folder == folder)
    }

    fn default_of(&self, side: Side, variable: &str) -> Option<Identity> {
        Some(self.dependencies[side].definitions.get(&format!("var.{variable}.default"))?.fingerprint)
    }

    fn edits_default_of(&self, variable: &str) -> bool {
        self.default_of(Side::Old, variable)
            .zip(self.default_of(Side::New, variable))
            .is_some_and(|(old, new)| old != new)
    }

    /// From the new name to the old one, where one variable replaces another that has the same default.
    fn renamed_variables(&self) -> BTreeMap<String, String> {
        let Both { old: removed, new: added } = Both::from_fn(|side| {
            let other_root = self.dependencies[side.other()].modules.first();
            let mut by_default: BTreeMap<Option<Identity>, Vec<&String>> = BTreeMap::new();
            for name in &self.dependencies[side].variables {
                if other_root.is_some_and(|module| module.block(&format!("var.{name}")).is_none()) {
                    by_default.entry(self.default_of(side, name)).or_default().push(name);
                }
            }
            by_default
        });
        let mut renamed = BTreeMap::new();
        for (default, new_names) in &added {
            if let ([new], Some([old])) = (&new_names[..], removed.get(default).map(Vec::as_slice)) {
                renamed.insert(new.to_string(), old.to_string());
            }
        }
        renamed
    }
}
