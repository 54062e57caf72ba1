//! Approval files. Each one lists results of a review that someone has accepted.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use hwpolicy::review::{Assessment, Grant, Judgment};
use hwpolicy::{Source, printable};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};
use toml::Spanned;

use super::account_config::Mistake;
use super::config::located;
use super::read::{cannot_read, read_file};
use super::rewrite;
use crate::output::{Trouble, words};

const DIGEST_LENGTH: usize = 32;

/// An approval file, before it is parsed.
pub(crate) struct ApprovalFile {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

#[derive(Deserialize)]
struct Header {
    version: Spanned<u32>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Approval<Item> {
    #[serde(rename = "version")]
    _version: u32,
    reason: Spanned<String>,
    approved: Vec<Item>,
}

/// An item of version 1. Only `name` and `digest` are matched.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DigestItem {
    name: String,
    digest: Spanned<String>,
    #[serde(default, rename = "deployments")]
    _deployments: Vec<String>,
    #[serde(default, rename = "holders")]
    _holders: Vec<String>,
    #[serde(default, rename = "grants")]
    _grants: Vec<String>,
    #[serde(default, rename = "unknown")]
    _unknown: Vec<String>,
}

/// An item of version 2. Every key is matched.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct GrantItem {
    name: String,
    account: Option<String>,
    deployments: BTreeSet<String>,
    holders: BTreeSet<String>,
    joins: Option<String>,
    policy: Option<String>,
    scope: Option<String>,
    no_longer_denied: bool,
    actions: BTreeSet<String>,
    resources: BTreeSet<String>,
    principals: BTreeSet<String>,
    conditions: BTreeSet<String>,
    still_denied: BTreeSet<String>,
    unknown: BTreeSet<String>,
    digest: Option<Spanned<String>>,
}

impl From<GrantItem> for Grant {
    fn from(item: GrantItem) -> Self {
        let mut grant = Self::default();
        grant.name = item.name;
        grant.account = item.account;
        grant.deployments = item.deployments;
        grant.holders = item.holders;
        grant.joins = item.joins;
        grant.policy = item.policy;
        grant.scope = item.scope;
        grant.is_lifted = item.no_longer_denied;
        grant.terms.actions = item.actions;
        grant.terms.resources = item.resources;
        grant.terms.principals = item.principals;
        grant.terms.conditions = item.conditions;
        grant.still_denied = item.still_denied;
        grant.unknown = item.unknown;
        grant.digest = item.digest.map(Spanned::into_inner);
        grant
    }
}

pub(crate) fn is_approval(folder: &Path, path: &Path) -> bool {
    path.parent() == Some(folder) && path.extension().is_some_and(|extension| extension == "toml")
}

/// Every approval file in a folder of the disk. A missing folder has none.
pub(crate) fn read_folder(folder: &Path) -> Result<Vec<ApprovalFile>, Trouble> {
    if !folder.exists() {
        return Ok(Vec::new());
    }
    let entries = std::fs::read_dir(folder).map_err(|error| cannot_read(folder, error))?;
    let mut paths: Vec<PathBuf> =
        entries.flatten().map(|entry| entry.path()).filter(|path| is_approval(folder, path)).collect();
    paths.sort();
    paths
        .iter()
        .map(|path| Ok(ApprovalFile { name: path.display().to_string(), bytes: read_file(path)? }))
        .collect()
}

impl ApprovalFile {
    /// Marks the results that the file approves. Returns a note for each item that matches no result.
    pub(crate) fn apply(&self, assessment: &mut Assessment) -> Result<Vec<String>, Trouble> {
        let source = Source::from_bytes(&self.bytes);
        let text = source.text().ok_or_else(|| located(&self.name, "", (0..0, words::not_utf8())))?;
        let unmatched = apply(text, assessment).map_err(|mistake| located(&self.name, text, mistake))?;
        Ok(unmatched.iter().map(|name| words::approval_matches_nothing(&self.name, name)).collect())
    }
}

/// Returns the names that match no result.
fn apply(text: &str, assessment: &mut Assessment) -> Result<Vec<String>, Mistake> {
    // A later version may have other keys, so the version is read first.
    let Header { version } = toml::from_str(text).map_err(malformed)?;
    match version.get_ref() {
        1 => {
            let Approval { reason, mut approved, .. } = parse(text, |item: &DigestItem| Some(&item.digest))?;
            approved.retain(|item| !assessment.approve(&item.name, item.digest.get_ref(), reason.get_ref()));
            Ok(approved.into_iter().map(|item| item.name).collect())
        }
        2 => {
            let Approval { reason, approved, .. } = parse(text, |item: &GrantItem| item.digest.as_ref())?;
            let grants: Vec<Grant> = approved.into_iter().map(Into::into).collect();
            Ok(assessment.approve_grants(&grants, reason.get_ref()))
        }
        other => Err((version.span(), words::unknown_approval_version(other))),
    }
}

fn malformed(error: toml::de::Error) -> Mistake {
    (error.span().unwrap_or(0..0), error.message().to_owned())
}

fn parse<Item: DeserializeOwned>(
    text: &str,
    digest_of: fn(&Item) -> Option<&Spanned<String>>,
) -> Result<Approval<Item>, Mistake> {
    let approval: Approval<Item> = toml::from_str(text).map_err(malformed)?;
    if approval.reason.get_ref().trim().is_empty() {
        return Err((approval.reason.span(), words::empty_reason()));
    }
    let is_digest =
        |text: &str| text.len() == DIGEST_LENGTH && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    match approval.approved.iter().filter_map(digest_of).find(|digest| !is_digest(digest.get_ref())) {
        Some(digest) => Err((digest.span(), words::not_a_digest())),
        None => Ok(approval),
    }
}

/// Writes a new file into `folder` that approves `results`, and returns its path.
pub(crate) fn write(folder: &Path, reason: &str, results: &[&Judgment]) -> Result<PathBuf, Trouble> {
    let text = text_of(reason, results);
    let hash: String = Sha256::digest(&text).iter().take(6).map(|byte| format!("{byte:02x}")).collect();
    // An earlier change may have had the very same approval, and only a new file counts.
    let candidates = (1..).map(|number| {
        folder.join(if number == 1 { format!("{hash}.toml") } else { format!("{hash}-{number}.toml") })
    });
    let path = candidates.into_iter().find(|path| path.symlink_metadata().is_err()).unwrap_or_default();
    rewrite::create(&path, text.as_bytes())?;
    Ok(path)
}

fn text_of(reason: &str, results: &[&Judgment]) -> String {
    let mut text = format!(
        "# Written by `hwpolicy approve`. It counts only in the change that adds it.\nversion = 2\nreason = {}\n",
        quoted(reason)
    );
    for grant in results.iter().flat_map(|result| result.grants()) {
        let one = |key: &str, value: &Option<String>| {
            value.as_ref().map(|value| format!("{key} = {}\n", quoted(value))).unwrap_or_default()
        };
        text.extend([
            format!("\n[[approved]]\nname = {}\n", quoted(&grant.name)),
            one("account", &grant.account),
            list("deployments", &grant.deployments),
            list("holders", &grant.holders),
            one("joins", &grant.joins),
            one("policy", &grant.policy),
            one("scope", &grant.scope),
            if grant.is_lifted { "no-longer-denied = true\n".into() } else { String::new() },
            list("actions", &grant.terms.actions),
            list("resources", &grant.terms.resources),
            list("principals", &grant.terms.principals),
            list("conditions", &grant.terms.conditions),
            list("still-denied", &grant.still_denied),
            list("unknown", &grant.unknown),
            one("digest", &grant.digest),
        ]);
    }
    text
}

fn list(key: &str, values: &BTreeSet<String>) -> String {
    let values: Vec<String> = values.iter().map(|value| quoted(value)).collect();
    match values.join(", ") {
        line if line.is_empty() => line,
        line if line.len() <= 100 => format!("{key} = [{line}]\n"),
        _ => format!("{key} = [\n  {},\n]\n", values.join(",\n  ")),
    }
}

/// A TOML string on one line, in which no character can hide text from a reader.
fn quoted(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_control() || *printable(&character.to_string()) != character.to_string() => {
            format!("\\U{:08X}", u32::from(character))
        }
        _ => character.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
