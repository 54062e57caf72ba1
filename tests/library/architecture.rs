//! Imports run downward, and no two files import each other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Lowest first.
const LIBRARY: &[&str] = &[
    "text",
    "vocabulary",
    "diagnostic",
    "messages",
    "lexer",
    "json",
    "symbolic",
    "sources",
    "terraform",
    "recovery",
    "ast",
    "parser",
    "access",
    "catalog",
    "checks",
    "shrinking",
    "render",
    "pipeline",
    "rewrite",
    "serialize",
    "model",
    "hosts",
    "review",
    "questions",
    "compat",
    "assist",
];
const BINARY: &[&str] = &["output", "files", "export", "server", "commands"];

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// The hidden wrappers are only re-exported at their released paths, which is not a dependency on them.
fn is_import(line: &str) -> bool {
    !line.trim_start().starts_with("//") && !line.starts_with("pub use crate::compat::")
}

/// The names that follow `prefix` in the code of `file`, one level deep into braces.
fn named_after(prefix: &str, file: &Path) -> BTreeSet<String> {
    let text = std::fs::read_to_string(file).unwrap();
    let code: String = text.lines().filter(|line| is_import(line)).collect();
    let word =
        |text: &str| text.trim().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap().to_owned();
    let names = |rest: &str| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').map(word).collect(),
        None => vec![word(rest)],
    };
    code.split(prefix).skip(1).flat_map(names).collect()
}

fn modules() -> impl Iterator<Item = (PathBuf, &'static [&'static str])> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    [(source.clone(), LIBRARY), (source.join("bin/hwpolicy"), BINARY)].into_iter().flat_map(
        |(root, order)| (0..order.len()).map(move |index| (root.join(order[index]), &order[..=index])),
    )
}

#[test]
fn a_module_imports_only_lower_modules() {
    for (module, allowed) in modules() {
        for file in files(&module) {
            let upward: Vec<_> = named_after("crate::", &file)
                .into_iter()
                .filter(|name| !allowed.contains(&&**name))
                .collect();
            assert!(upward.is_empty(), "{} imports {upward:?}", file.display());
        }
    }
}

#[test]
fn sibling_files_form_no_cycle() {
    let all = modules().flat_map(|(module, _)| files(&module)).filter(|file| !file.ends_with("mod.rs"));
    let siblings = |file: &Path| {
        named_after("super::", file).iter().map(|name| file.with_file_name(format!("{name}.rs"))).collect()
    };
    let mut imports: BTreeMap<PathBuf, Vec<PathBuf>> =
        all.map(|file| (file.clone(), siblings(&file))).collect();
    while let Some(leaf) = imports.iter().find(|(_, its)| !its.iter().any(|it| imports.contains_key(it))) {
        imports.remove(&leaf.0.clone());
    }
    assert!(imports.is_empty(), "{:?}", imports.keys());
}
