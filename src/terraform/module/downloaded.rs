//! The modules that `terraform get` has downloaded, as listed in `.terraform/modules/modules.json`.

use std::path::{Path, PathBuf};

use crate::json::Json;
use crate::sources::{Files, normal};
use crate::terraform::syntax::Block;
use crate::text::{Address, Source};

#[derive(Default)]
pub(super) struct Manifest(Vec<Download>);

struct Download {
    /// The names of the calls from the root, joined by dots.
    key: String,
    source: String,
    version: String,
    folder: PathBuf,
}

impl Manifest {
    pub(super) fn read(root: &Path, files: &dyn Files) -> Self {
        let bytes = files.read(&root.join(".terraform/modules/modules.json")).unwrap_or_default();
        let source = Source::from_bytes(&bytes);
        let download = |entry: Json<'_>| {
            let fields = entry.fields(["Key", "Source", "Version", "Dir"]);
            let [key, source, version, folder] =
                fields.map(|field| field.and_then(Json::string).unwrap_or_default().into_owned());
            Download { key, source, version, folder: normal(&root.join(folder.replace('\\', "/"))) }
        };
        Self(
            Json::root(&source.lossy)
                .get("Modules")
                .into_iter()
                .flat_map(Json::items)
                .map(download)
                .collect(),
        )
    }

    /// The folder of the download for `call`, unless its source or version differs from the call's.
    pub(super) fn folder_of(&self, caller: &Address, call: &Block) -> Option<PathBuf> {
        let names = caller.blocks().map(|block| block.trim_start_matches("module."));
        let key = names.chain([call.label(0)]).collect::<Vec<_>>().join(".");
        let download = self.0.iter().find(|download| download.key == key)?;
        let has_version = match call.body.attribute("version") {
            Some(_) => satisfies(&download.version, &call.body.constant("version")?),
            None => true,
        };
        let has_source = canonical(&download.source) == canonical(&call.body.constant("source")?);
        (has_source && has_version).then(|| download.folder.clone())
    }
}

/// Undoes the ways in which Terraform expands a source before it records it.
fn canonical(source: &str) -> String {
    let mut source = source;
    for prefix in ["registry.terraform.io/", "registry.opentofu.org/", "git::", "https://"] {
        source = source.strip_prefix(prefix).unwrap_or(source);
    }
    let source = source.strip_prefix("ssh://").map_or(source.into(), |rest| rest.replacen('/', ":", 1));
    source.replace(".git?", "?").replace(".git/", "/").trim_end_matches(".git").into()
}

/// Whether `version` meets constraints such as `>= 1.2, < 2` or `~> 1.2`.
fn satisfies(version: &str, constraints: &str) -> bool {
    let numbers = |text: &str| text.split('.').map(|part| part.parse().ok()).collect::<Option<Vec<u64>>>();
    let padded = |numbers: &[u64]| [0, 1, 2].map(|index| numbers.get(index).copied().unwrap_or(0));
    constraints.split(',').map(str::trim).all(|constraint| {
        let wanted = constraint.trim_start_matches(['=', '!', '<', '>', '~', ' ', 'v']);
        let operator = constraint[..constraint.len() - wanted.len()].trim_end_matches([' ', 'v']);
        let (Some(actual), Some(bound)) = (numbers(version), numbers(wanted)) else {
            return matches!(operator, "" | "=") && version == wanted;
        };
        let ordering = padded(&actual).cmp(&padded(&bound));
        match operator {
            "" | "=" => ordering.is_eq(),
            "!=" => ordering.is_ne(),
            ">" => ordering.is_gt(),
            ">=" => ordering.is_ge(),
            "<" => ordering.is_lt(),
            "<=" => ordering.is_le(),
            "~>" => ordering.is_ge() && actual.starts_with(&bound[..(bound.len() - 1).max(1)]),
            _ => false,
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_download_matches_only_the_versions_and_source_of_its_call() {
        let met =
            ["1.4.2", "~> 1.2", "~> 1.4.0", ">= 1, < 2"].map(|constraint| satisfies("1.4.2", constraint));
        let unmet =
            ["1.4.3", "~> 1.2.0", "~> 2.0", "!= 1.4.2"].map(|constraint| satisfies("1.4.2", constraint));
        assert_eq!((met, unmet), ([true; 4], [false; 4]));
        assert_eq!(canonical("git::https://example.com/a/b.git?ref=v1"), canonical("example.com/a/b?ref=v1"));
        assert_ne!(canonical("example.com/a/b?ref=v1"), canonical("example.com/a/b?ref=v2"));
    }
}
