//! Replaces a file's content all at once, or shows the change as a diff.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use hwpolicy::printable;
use similar::TextDiff;

use crate::output::Trouble;

/// Writes a new file beside the old one and renames it into place, so a failure leaves the old one whole.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> Result<(), Trouble> {
    write_atomically(path, bytes).map_err(|error| {
        Trouble::new(format!("cannot write {}, so it is unchanged: {error}", path.display()))
    })
}

fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Through a link the target is replaced, and the link stays.
    let target = fs::canonicalize(path)?;
    let metadata = fs::metadata(&target)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    // A rename would get round a read-only file's protection.
    drop(OpenOptions::new().write(true).open(&target)?);
    let mut file =
        tempfile::Builder::new().prefix(".hwpolicy-").tempfile_in(target.parent().unwrap_or(&target))?;
    file.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may keep another user's ownership; the content matters more.
        let _ = fchown(file.as_file(), Some(metadata.uid()), Some(metadata.gid()))
            .or_else(|_| fchown(file.as_file(), None, Some(metadata.gid())));
    }
    file.as_file().set_permissions(metadata.permissions())?;
    file.as_file().sync_all()?;
    file.persist(&target).map(drop).map_err(|error| error.error)
}

/// A unified diff. Characters that could steer a terminal are spelt out; all else is kept for `patch`.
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
