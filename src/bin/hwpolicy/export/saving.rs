//! Writes an export beside its folder, and then puts it in that folder's place.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::client::{Fault, now};
use super::collecting::{Account, Response};
use super::reading::Rows;
use super::requests::Task;
use super::signing::hex;
use crate::files::layout::{
    MANIFEST, MARK, OF_ACCOUNT, OF_MANIFEST, OF_SYSTEM, Part, RESPONSES, SCHEMAS, VERSION,
};

/// Whether `folder` is missing or empty, or holds an export and nothing else.
pub(super) fn may_replace(folder: &Path) -> io::Result<bool> {
    if folder.symlink_metadata().is_err() {
        return Ok(true);
    }
    let manifest: Value = fs::read(folder.join(MANIFEST))
        .ok()
        .and_then(|bytes| serde_json::from_slice(&bytes).ok())
        .unwrap_or_default();
    let is_export = manifest[MARK] == OF_MANIFEST && manifest["version"] == VERSION;
    let files =
        manifest["requests"].as_array().into_iter().flatten().filter_map(|request| request["file"].as_str());
    let own: HashSet<PathBuf> = files
        .chain([MANIFEST, RESPONSES, SCHEMAS])
        .filter(|_| is_export)
        .map(|name| folder.join(name))
        .collect();
    let mut pending = vec![folder.to_owned()];
    while let Some(next) = pending.pop() {
        for entry in fs::read_dir(next)? {
            let entry = entry?;
            if !own.contains(&entry.path()) {
                return Ok(false);
            }
            pending.extend(entry.file_type()?.is_dir().then(|| entry.path()));
        }
    }
    Ok(true)
}

/// An ID from the service is used only if it is plain, also for a file system that ignores case.
fn file_of(task: &Task) -> String {
    let is_plain = task.of.len() <= 64
        && task.of.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_'));
    let subject =
        if is_plain { task.of.clone() } else { format!("~{}", hex(&Sha256::digest(&task.of)[..16])) };
    let folder = if task.part == Part::Schema { SCHEMAS } else { RESPONSES };
    let name = task.part.name_and_keys().0;
    if subject.is_empty() {
        format!("{folder}/{name}.json")
    } else {
        format!("{folder}/{name}.{subject}.json")
    }
}

/// One row on each line, so that two exports can be compared line by line.
fn list(rows: &[String]) -> String {
    if rows.is_empty() { "[]".into() } else { format!("[\n    {}\n  ]", rows.join(",\n    ")) }
}

fn text_of(task: &Task, rows: &Rows) -> String {
    let is_one = matches!(
        task.part,
        Part::PolicyText | Part::BucketPolicy | Part::BucketBlock | Part::Organization | Part::ScpText
    );
    let mut members =
        vec![format!("\"{MARK}\": \"{}\"", if task.is_system { OF_SYSTEM } else { OF_ACCOUNT })];
    members.extend((task.part == Part::BucketPolicy).then(|| "\"policy_format\": \"obs\"".into()));
    for (key, rows) in rows {
        match &rows[..] {
            [schema] if task.part == Part::Schema => return schema.clone(),
            [only] if is_one => members.push(format!("\"{key}\": {only}")),
            _ => members.push(format!("\"{key}\": {}", list(rows))),
        }
    }
    format!("{{\n  {}\n}}\n", members.join(",\n  "))
}

fn manifest(account: &Account, responses: &[Response]) -> String {
    let request = |response: &Response| {
        let Response { task, result } = response;
        let mut entry = json!({"part": task.part.name_and_keys().0, "of": task.of, "request": task.path(), "status": response.outcome().name()});
        match result {
            Ok(_) => entry["file"] = file_of(task).into(),
            Err(Fault::Passing(cause) | Fault::Other(cause)) => entry["cause"] = cause.as_str().into(),
            Err(_) => {}
        }
        entry.to_string()
    };
    let requests = list(&responses.iter().map(request).collect::<Vec<_>>());
    let (account, time) = (json!({"id": account.id, "name": account.name}), now());
    format!(
        "{{\n  \"{MARK}\": \"{OF_MANIFEST}\",\n  \"version\": {VERSION},\n  \"account\": {account},\n  \"time\": \"{time}\",\n  \
         \"requests\": {requests}\n}}\n"
    )
}

fn create_private(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(false).create(folder)
}

fn write_private(path: &Path, text: &str) -> io::Result<()> {
    let mut options = fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    io::Write::write_all(&mut options.write(true).create_new(true).open(path)?, text.as_bytes())
}

pub(super) fn save(folder: &Path, account: &Account, responses: &[Response]) -> io::Result<()> {
    let folder = folder.canonicalize().or_else(|_| std::path::absolute(folder))?;
    let parent = folder.parent().ok_or(io::ErrorKind::InvalidInput)?;
    fs::create_dir_all(parent)?;
    let work = tempfile::Builder::new().prefix(".hwpolicy-export-").tempdir_in(parent)?;
    let (new, old) = (work.path().join("new"), work.path().join("old"));
    for folder in [new.clone(), new.join(RESPONSES), new.join(SCHEMAS)] {
        create_private(&folder)?;
    }
    for Response { task, result } in responses {
        if let Ok(rows) = result {
            write_private(&new.join(file_of(task)), &text_of(task, rows))?;
        }
    }
    write_private(&new.join(MANIFEST), &manifest(account, responses))?;

    // Something may have been put into the folder while the account was read.
    if !may_replace(&folder)? {
        return Err(io::ErrorKind::DirectoryNotEmpty.into());
    }
    if folder.exists() {
        fs::rename(&folder, &old)?;
    }
    fs::rename(&new, &folder).inspect_err(|_| {
        if old.exists() && fs::rename(&old, &folder).is_err() {
            _ = work.keep();
        }
    })
}
