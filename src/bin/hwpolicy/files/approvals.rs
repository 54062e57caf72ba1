//! Approval files. Each one lists results of a review that someone has accepted.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};

use hwpolicy::review::{Assessment, Grants, Judgment};
use hwpolicy::{Source, printable};
use serde::Deserialize;
use sha2::{Digest, Sha256};
use toml::Spanned;

use super::config::located;
use super::read::{cannot_read, read_file};
use super::rewrite;
use crate::output::{Trouble, words};

const VERSION: u32 = 1;
const DIGEST_LENGTH: usize = 32;
const MOST_HOLDERS: usize = 10;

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
struct Approval {
    #[serde(rename = "version")]
    _version: u32,
    reason: Spanned<String>,
    approved: Vec<ApprovedItem>,
}

/// Only `name` and `digest` are matched. The rest is for people.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ApprovedItem {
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
        let approval = self.parse()?;
        let mut notes = Vec::new();
        for item in approval.approved {
            if !assessment.approve(&item.name, item.digest.get_ref(), approval.reason.get_ref()) {
                notes.push(words::approval_matches_nothing(&self.name, &item.name));
            }
        }
        Ok(notes)
    }

    fn parse(&self) -> Result<Approval, Trouble> {
        let source = Source::from_bytes(&self.bytes);
        let text = source.text().ok_or_else(|| located(&self.name, "", (0..0, words::not_utf8())))?;
        let mistake = |span, message| located(&self.name, text, (span, message));
        let malformed =
            |error: toml::de::Error| mistake(error.span().unwrap_or(0..0), error.message().to_owned());
        // A later version may have other keys, so the version is read first.
        let Header { version } = toml::from_str(text).map_err(malformed)?;
        if *version.get_ref() != VERSION {
            return Err(mistake(version.span(), words::unknown_approval_version(version.get_ref())));
        }
        let approval: Approval = toml::from_str(text).map_err(malformed)?;
        if approval.reason.get_ref().trim().is_empty() {
            return Err(mistake(approval.reason.span(), words::empty_reason()));
        }
        let is_digest =
            |text: &str| text.len() == DIGEST_LENGTH && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        match approval.approved.iter().find(|item| !is_digest(item.digest.get_ref())) {
            Some(item) => Err(mistake(item.digest.span(), words::not_a_digest())),
            None => Ok(approval),
        }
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
        "# Written by `hwpolicy approve`. It counts only in the change that adds it.\nversion = {VERSION}\nreason = {}\n",
        quoted(reason)
    );
    for result in results {
        let _ = write!(text, "\n[[approved]]\nname = {}\n", quoted(&result.name));
        let mut grants: Vec<String> = result
            .consequences
            .iter()
            .map(|consequence| format!("{}: {}", some_of(&consequence.holders).join(", "), consequence.gain))
            .collect();
        let mut holders = Vec::new();
        if grants.is_empty() {
            holders = some_of(&result.holders);
            grants.extend(result.summary.clone().filter(|_| result.grants_more == Grants::Yes));
            for gain in &result.gains {
                let prefix =
                    [(gain.is_lifted, "no longer denied: "), (gain.is_negated, "everything except ")]
                        .map(|(applies, words)| if applies { words } else { "" });
                grants.push(format!("{}{}", prefix.concat(), gain.actions.join(", ")));
            }
        }
        if grants.is_empty() && result.grants_more == Grants::Yes {
            grants.push("(sensitive)".into());
        }
        grants.dedup();
        let deployments = if result.deployments.len() > 1 || result.var_file.is_some() {
            result.deployments.clone()
        } else {
            Vec::new()
        };
        let unknown = result.why.iter().map(|reason| reason.text.clone()).collect();
        for (key, values) in
            [("deployments", deployments), ("holders", holders), ("grants", grants), ("unknown", unknown)]
        {
            text += &list(key, &values);
        }
        let _ = writeln!(text, "digest = \"{}\"", result.digest());
    }
    text
}

fn some_of(holders: &[String]) -> Vec<String> {
    let more = holders.len().saturating_sub(MOST_HOLDERS);
    holders.iter().take(MOST_HOLDERS).cloned().chain((more > 0).then(|| format!("and {more} more"))).collect()
}

fn list(key: &str, values: &[String]) -> String {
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
