//! A file as the editor has it.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use gen_lsp_types::{LanguageKind, Range, TextDocumentItem};
use hwpolicy::hosts::{Host, Naming};
use percent_encoding::percent_decode_str;
use serde::Deserialize;

use super::positions::PositionEncoding;
use crate::files::inputs::Input;

/// The protocol crate's own type reads a change with a faulty range as the whole new text.
#[derive(Deserialize)]
pub(super) struct TextChange {
    range: Option<Range>,
    text: String,
}

pub(super) struct OpenFile {
    pub(super) text: String,
    pub(super) version: i32,
    /// `None` if the file is not on a disk.
    pub(super) path: Option<PathBuf>,
    /// The `hwpolicy.toml` that applied to the file at the last check.
    pub(super) config: Option<PathBuf>,
    /// The file's name determines its host.
    pub(super) input: Input,
    /// Whether the published diagnostics may be out of date.
    pub(super) is_stale: bool,
    /// Whether a change could not be read. If so, this text may differ from the editor's, and an edit could damage
    /// the file.
    pub(super) is_out_of_step: bool,
    /// Whether the file's findings depend on other files.
    pub(super) is_in_modules: Cell<bool>,
}

impl OpenFile {
    pub(super) fn new(item: TextDocumentItem) -> Self {
        let path = path_of(&item.uri.0);
        let name =
            path.clone().unwrap_or_else(|| item.uri.0.split(['?', '#']).next().unwrap_or_default().into());
        let name = Host::of_path(&name).map(|_| name).or_else(|| name_for(&item.language_id).map(Into::into));
        // Opening a file is not a request to check it, so the file is skipped unless it holds a Huawei policy.
        let input = Input { path: name, is_stdin: false, naming: Naming::Walked, fence: None };
        Self {
            text: item.text,
            version: item.version,
            path,
            config: None,
            input,
            is_stale: true,
            is_out_of_step: false,
            is_in_modules: Cell::new(false),
        }
    }

    pub(super) fn folder(&self) -> Option<&Path> {
        self.path.as_deref()?.parent().filter(|folder| folder.is_absolute())
    }

    pub(super) fn change(&mut self, change: TextChange, unit: PositionEncoding) {
        match change.range {
            None => (self.text, self.is_out_of_step) = (change.text, false),
            Some(range) => {
                let [start, end] = [range.start, range.end].map(|position| unit.offset(&self.text, position));
                self.text.replace_range(start.min(end)..end.max(start), &change.text);
            }
        }
        self.is_stale = true;
    }
}

/// A file name for a document whose own name has no known extension.
fn name_for(language: &LanguageKind) -> Option<&'static str> {
    match language {
        LanguageKind::JSON => Some("a.json"),
        LanguageKind::Markdown => Some("a.md"),
        LanguageKind::Custom(name)
            if matches!(&**name, "terraform" | "terraform-vars" | "opentofu" | "hcl") =>
        {
            Some("a.tf")
        }
        _ => None,
    }
}

fn path_of(uri: &str) -> Option<PathBuf> {
    let rest = percent_decode_str(uri.strip_prefix("file:")?).decode_utf8_lossy();
    let local = rest.strip_prefix("//localhost/").or(rest.strip_prefix("///")).map(|path| format!("/{path}"));
    // A path that still starts with two slashes is a Windows share.
    let path = local.unwrap_or_else(|| rest.into());
    let has_drive = matches!(path.as_bytes(), [b'/', letter, b':', ..] if letter.is_ascii_alphabetic());
    Some(path[usize::from(has_drive)..].into())
}

#[cfg(test)]
mod tests {
    use super::path_of;

    #[test]
    fn a_uri_becomes_the_path_that_it_names() {
        for (uri, path) in [
            ("file:///a%20b/%E7%AD%96%E7%95%A5.json", "/a b/策略.json"),
            ("file:///c%3A/iam/a.json", "c:/iam/a.json"),
            ("file:/C:/iam/a.json", "C:/iam/a.json"),
            ("file://localhost/a.json", "/a.json"),
            ("file://server/share/a.json", "//server/share/a.json"),
        ] {
            assert_eq!(path_of(uri), Some(path.into()));
        }
        assert_eq!(path_of("untitled:Untitled-1"), None);
    }
}
