//! Replaces a file's content all at once, or shows the change as a diff.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use hwpolicy::printable;
use similar::TextDiff;
use tempfile::NamedTempFile;

use crate::output::{Trouble, words};

/// Writes a new file beside the old one and moves it into place, so a failure leaves the old one whole.
/// Nothing outside `fence` is written.
pub(crate) fn replace(path: &Path, fence: Option<&Path>, bytes: &[u8]) -> Result<(), Trouble> {
    write_atomically(path, fence, bytes)
        .map_err(|error| Trouble::new(words::cannot_write(path.display(), error)))
}

/// Writes a file that does not exist yet, and its folder. The file appears whole or not at all.
pub(crate) fn create(path: &Path, bytes: &[u8]) -> Result<(), Trouble> {
    let write = || -> io::Result<()> {
        let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder.prefix(".hwpolicy-").tempfile_in(folder)?;
        file.write_all(bytes)?;
        file.as_file().sync_all()?;
        file.persist_noclobber(path).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| Trouble::new(words::cannot_write(path.display(), error)))
}

fn write_atomically(path: &Path, fence: Option<&Path>, bytes: &[u8]) -> io::Result<()> {
    // If the path is a link, its target is replaced and the link stays.
    let target = fs::canonicalize(path)?;
    if fence.is_some_and(|folder| !target.starts_with(folder)) {
        return Err(io::Error::other(words::links_outside()));
    }
    if !target.is_file() {
        return Err(io::Error::other(words::not_regular()));
    }
    // A rename would bypass a read-only file's protection.
    drop(OpenOptions::new().write(true).open(&target)?);
    let mut file =
        tempfile::Builder::new().prefix(".hwpolicy-").tempfile_in(target.parent().unwrap_or(&target))?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    take_the_place(file, &target)
}

/// Gives `file` the owner, access list and mode of `target`, and then renames it to `target`.
#[cfg(unix)]
fn take_the_place(file: NamedTempFile, target: &Path) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    const ACCESS_LISTS: [&str; 2] = ["system.posix_acl_access", "system.nfs4_acl"];
    let old = fs::metadata(target)?;
    // Only root may keep another user's ownership; the content matters more.
    let owned = fchown(file.as_file(), Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file.as_file(), None, Some(old.gid())));
    let group_has_more = (old.mode() >> 3) & !old.mode() & 0o7 != 0;
    if owned.is_err() && group_has_more {
        return Err(io::Error::other(words::group_not_kept()));
    }
    // The new file may have inherited an access list from its folder. Most files have none, so an error is ignored.
    let _ = xattr::remove(file.path(), ACCESS_LISTS[0]);
    for name in xattr::list(target).into_iter().flatten() {
        let copied = xattr::get(target, &name)
            .and_then(|value| xattr::set(file.path(), &name, &value.unwrap_or_default()));
        if ACCESS_LISTS.iter().any(|list| name == *list) {
            copied?;
        }
    }
    file.as_file().set_permissions(old.permissions())?;
    file.persist(target).map(drop).map_err(|error| error.error)
}

/// Unlike a rename, `ReplaceFile` keeps the access list of `target`.
#[cfg(windows)]
fn take_the_place(file: NamedTempFile, target: &Path) -> io::Result<()> {
    let new = file.into_temp_path();
    let old = new.with_extension("old");
    let [target_name, new_name, old_name] = [target, &new, &old].map(|path| path.to_string_lossy());
    // The old file is kept under a backup name, so that no failure can lose it.
    let replaced =
        winsafe::ReplaceFile(&target_name, &new_name, Some(&old_name), winsafe::co::REPLACEFILE::default());
    match replaced {
        Ok(()) => _ = fs::remove_file(&old),
        Err(_) if !target.exists() => fs::rename(&old, target)?,
        Err(_) => {}
    }
    replaced.map_err(|error| io::Error::from_raw_os_error(error.raw() as i32))
}

/// A unified diff. Characters that could control a terminal are escaped, and everything else is kept for `patch`.
pub(crate) fn diff(name: &str, old: &str, new: &str) -> String {
    let name = printable(name);
    let diff = TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(old, new);
    let raw = diff.unified_diff().header(&name, &name).to_string();
    let mut shown = String::with_capacity(raw.len());
    for (at, c) in raw.char_indices() {
        match c {
            '\r' if !raw[at..].starts_with("\r\n") => shown.push('\n'),
            '\t' | '\r' | '\n' | '\u{feff}' | '\u{200b}'..='\u{200d}' => shown.push(c),
            _ => shown.push_str(&printable(c.encode_utf8(&mut [0; 4]))),
        }
    }
    shown
}
