//! Decides which root and deployment of the old side corresponds to which of the new side.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::rc::Rc;

use crate::hosts::configuration::{Deployment, Loader, Root, RootLayout};
use crate::model::{Both, Side};
use crate::symbolic::Identity;
use crate::terraform::{Block, Module, address_of};

pub(super) fn roots(
    layouts: &mut Both<RootLayout>,
    loaders: &mut Both<Loader<'_>>,
) -> Vec<Both<Option<Root>>> {
    // A module that gains its first caller or loses its last one is compared as a root on both sides.
    for side in Side::BOTH {
        let folders: Vec<PathBuf> = layouts[side.other()]
            .roots
            .iter()
            .filter(|(_, root)| root.plain.unit.is_none())
            .map(|(folder, _)| folder.clone())
            .collect();
        for folder in folders.iter().filter(|folder| loaders[side].module(folder).is_some()) {
            layouts[side].add_root(folder);
        }
    }
    let Both { old, new } = layouts.as_ref().map(|layout| &layout.roots);
    let mut vanished: Vec<_> = old
        .iter()
        .filter(|(folder, _)| !new.contains_key(*folder))
        .map(|(_, root)| (root, outline(root, &mut loaders.old), destination(root, &mut loaders.old)))
        .collect();
    let mut pairs = Vec::new();
    for (folder, root) in new {
        let before = old.get(folder).or_else(|| {
            let blocks = outline(root, &mut loaders.new);
            let own_destination = destination(root, &mut loaders.new);
            let likeness = |index: &usize| {
                let (candidate, its_blocks, _) = &vanished[*index];
                (
                    its_blocks.intersection(&blocks).count(),
                    candidate.plain.folder.file_name() == folder.file_name(),
                )
            };
            let best = (0..vanished.len())
                .filter(|&index| vanished[index].2 == own_destination)
                .max_by_key(likeness)
                .filter(|best| likeness(best).0 > 0)?;
            Some(vanished.remove(best).0)
        });
        pairs.push(Both { old: before.cloned(), new: Some(root.clone()) });
    }
    pairs.extend(vanished.into_iter().map(|(root, ..)| Both { old: Some(root.clone()), new: None }));
    pairs
}

/// Covers where a root keeps its state. A root that moves and gets another state creates everything anew.
fn destination(root: &Root, loader: &mut Loader<'_>) -> Identity {
    loader.evaluator.start_deployment();
    let unit = root.plain.unit.as_ref().and_then(|path| loader.evaluator.unit(path));
    let module = root.module_folder.as_ref().and_then(|folder| loader.module(folder));
    let settings =
        module.iter().flat_map(|module| &module.body.blocks).filter(|block| block.keyword == "terraform");
    let backends = settings
        .flat_map(|block| &block.body.blocks)
        .filter(|block| matches!(&*block.keyword, "backend" | "cloud"));
    let backends: Vec<_> = backends.map(|block| (&block.labels, block.body.fingerprint())).collect();
    Identity::of((unit.map(|unit| unit.destination), backends))
}

/// The addresses of a root's resources and calls, by which it is recognized after its folder is renamed.
fn outline(root: &Root, loader: &mut Loader<'_>) -> BTreeSet<String> {
    let Some(module) = root.module_folder.as_ref().and_then(|folder| loader.module(folder)) else {
        return ["remote".into()].into();
    };
    module
        .body
        .blocks
        .iter()
        .filter(|block| matches!(&*block.keyword, "resource" | "module"))
        .map(|block| address_of(block))
        .collect()
}

/// From the old name to the new name of each provider configuration of which only the alias changes.
pub(super) fn renamed_providers(roots: Both<Option<&Rc<Module>>>) -> BTreeMap<String, String> {
    let settings = roots.map(|root| {
        let blocks =
            root.into_iter().flat_map(|root| &root.body.blocks).filter(|block| block.keyword == "provider");
        let entry = |block: &Rc<Block>| {
            let names = block.body.names().into_keys().filter(|name| *name != "alias");
            let arguments: Vec<_> = names.map(|name| (name, block.body.fingerprint_of(name))).collect();
            (
                address_of(block).trim_start_matches("provider.").to_owned(),
                Identity::of((block.label(0), arguments)),
            )
        };
        blocks.map(entry).collect::<BTreeMap<_, _>>()
    });
    let only_on = |side: Side| {
        let other = &settings[side.other()];
        settings[side].iter().filter(move |(name, _)| !other.contains_key(*name))
    };
    let mut renamed = BTreeMap::new();
    for (old, identity) in only_on(Side::Old) {
        let alike = |side| {
            only_on(side).filter(|(_, other)| *other == identity).map(|(name, _)| name).collect::<Vec<_>>()
        };
        if let ([_], [new]) = (&alike(Side::Old)[..], &alike(Side::New)[..]) {
            renamed.insert(old.clone(), (*new).clone());
        }
    }
    renamed
}

/// Pairs inferred deployments. `plain` has each side's deployment without a variable file.
pub(super) fn inferred(
    Both { old: mut olds, new: mut news }: Both<Vec<Deployment>>,
    plain: Both<Option<&Deployment>>,
    loaders: &mut Both<Loader<'_>>,
) -> Vec<Both<Option<Deployment>>> {
    let had_files = Both { old: &olds, new: &news }
        .map(|all| all.iter().any(|deployment| deployment.found_by.is_some() && deployment.is_certain));
    let mut pairs = Vec::new();
    let mut pair_by = |olds: &mut Vec<Deployment>,
                       news: &mut Vec<Deployment>,
                       key: &mut dyn FnMut(Side, &Deployment) -> Identity| {
        let mut keys: Vec<Identity> = news.iter().map(|new| key(Side::New, new)).collect();
        for old in std::mem::take(olds) {
            let own = key(Side::Old, &old);
            match keys.iter().position(|&other| other == own) {
                Some(index) => {
                    keys.remove(index);
                    pairs.push(Both { old: Some(old), new: Some(news.remove(index)) });
                }
                None => olds.push(old),
            }
        }
    };
    let relative = |deployment: &Deployment| {
        deployment
            .found_by
            .as_ref()
            .map(|path| path.strip_prefix(&deployment.folder).unwrap_or(path).to_owned())
    };
    pair_by(&mut olds, &mut news, &mut |_, deployment| Identity::of(relative(deployment)));
    // A renamed file is recognized by its contents, or by being the only one left.
    pair_by(&mut olds, &mut news, &mut |side, deployment| {
        Identity::of(
            deployment
                .found_by
                .as_ref()
                .map(|path| loaders[side].evaluator.modules.values_file(path).0.fingerprint()),
        )
    });
    if olds.len() == 1 && news.len() == 1 {
        pair_by(&mut olds, &mut news, &mut |_, _| Identity::default());
    }

    // An additional variable file is another deployment. A root's first variable file describes the deployment that
    // the root already had.
    let counterpart = |side: Side, deployment: &Deployment| {
        plain[side].filter(|_| !had_files[side] || !deployment.is_certain).cloned()
    };
    pairs.extend(
        olds.into_iter()
            .filter(|old| old.found_by.is_some() || plain.new.is_none())
            .map(|old| Both { new: counterpart(Side::New, &old), old: Some(old) }),
    );
    pairs.extend(news.into_iter().map(|new| {
        let old = if new.found_by.is_some() { counterpart(Side::Old, &new) } else { plain.old.cloned() };
        Both { old, new: Some(new) }
    }));
    for pair in &mut pairs {
        share_unknown_variables(pair, loaders);
    }
    pairs
}

/// Makes the same variables unknown on both sides, so that an edit of one file is not a change of the others.
fn share_unknown_variables(pair: &mut Both<Option<Deployment>>, loaders: &mut Both<Loader<'_>>) {
    let mut layered: BTreeSet<String> =
        pair.iter().flatten().flat_map(|deployment| deployment.layered.clone()).collect();
    for (deployment, loader) in pair.iter().zip(loaders.as_mut()) {
        for path in deployment.iter().flat_map(|deployment| &deployment.var_files) {
            for attribute in &loader.evaluator.modules.values_file(path).0.attributes {
                layered.remove(&attribute.name);
            }
        }
    }
    for deployment in pair.as_mut().into_iter().flatten() {
        deployment.layered.clone_from(&layered);
    }
}

/// Pairs declared deployments. The old list is also applied to the new files, so that editing the list hides nothing.
pub(super) fn declared(
    Both { old: olds, new: news }: Both<Vec<Deployment>>,
    new_root: Option<&Root>,
    exists_now: impl Fn(&PathBuf) -> bool,
) -> Vec<Both<Option<Deployment>>> {
    let mut pairs = Vec::new();
    let mut unpaired: Vec<&Deployment> = news.iter().collect();
    for old in &olds {
        let position = unpaired.iter().position(|new| new.name == old.name);
        let position = position.or_else(|| {
            unpaired.iter().position(|new| {
                new.var_files == old.var_files && !olds.iter().any(|other| other.name == new.name)
            })
        });
        let new = position
            .map(|position| Deployment { account: old.account.clone(), ..unpaired.remove(position).clone() });
        let as_before = new_root.filter(|_| old.var_files.iter().all(&exists_now)).map(|root| Deployment {
            folder: root.plain.folder.clone(),
            label: root.plain.label.clone(),
            unit: root.plain.unit.clone(),
            ..old.clone()
        });
        if as_before.is_some() && new.as_ref().is_some_and(|new| new.var_files != old.var_files) {
            pairs.push(
                Both { old: Some(old.clone()), new: as_before.clone() }
                    .map(|side| side.map(|deployment| Deployment { account: None, ..deployment })),
            );
        }
        pairs.push(Both { old: Some(old.clone()), new: new.or(as_before) });
    }
    pairs.extend(
        unpaired
            .into_iter()
            .map(|new| Both { old: None, new: Some(Deployment { account: None, ..new.clone() }) }),
    );
    pairs
}
