//! The files that were read, laid end to end, so that one span can name a place in any of them.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

use crate::symbolic::Text;
use crate::text::{MAX_INPUT_BYTES, Notation, Origin, Source, Span, Unreadable};

/// Gives the library the files that a Terraform configuration names. It also decides which may be read.
pub trait Files {
    /// The bytes of a file, or `None` if it cannot or must not be read.
    fn read(&self, path: &Path) -> Option<Vec<u8>>;

    /// What is directly in a folder, in any order. The empty path is the folder that all others start from.
    fn list(&self, folder: &Path) -> Option<Vec<Entry>>;
}

/// What [`Files::list`] gives.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Entry {
    /// A file, by its name.
    File(String),
    /// A folder, by its name.
    Folder(String),
}

#[derive(Clone, Debug)]
pub(crate) struct File {
    pub(crate) path: PathBuf,
    pub(crate) span: Span,
    /// Where it stops being text.
    pub(crate) fault: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    pub(crate) text: String,
    pub(crate) files: Vec<File>,
    by_path: HashMap<PathBuf, Option<usize>>,
}

impl Sources {
    /// Of one file that has no name, so that its spans are its own.
    pub(crate) fn of(text: &str) -> Self {
        let file = File { path: PathBuf::new(), span: Span::new(0, text.len()), fault: None };
        Self { text: text.into(), files: vec![file], by_path: HashMap::new() }
    }

    pub(crate) fn load(&mut self, path: &Path, files: &dyn Files) -> Option<&File> {
        let path = normal(path);
        if !self.by_path.contains_key(&path) {
            let index = files.read(&path).and_then(|bytes| self.add(&path, &Source::from_bytes(&bytes)));
            self.by_path.insert(path.clone(), index);
        }
        self.by_path[&path].map(|index| &self.files[index])
    }

    fn add(&mut self, path: &Path, source: &Source<'_>) -> Option<usize> {
        // No comment above the start of a file, and no excerpt, reaches into the file before it.
        const BETWEEN: &str = "\n.\n";
        let start = self.text.len();
        let fault = match source.fault {
            Some(Unreadable::Encoding(span, _)) => Some(start + span.start()),
            None if start + source.lossy.len() <= 4 * MAX_INPUT_BYTES => None,
            _ => return None,
        };
        self.text.extend([&source.lossy, BETWEEN]);
        self.files.push(File {
            path: path.into(),
            span: Span::new(start, start + source.lossy.len()),
            fault,
        });
        Some(self.files.len() - 1)
    }

    pub(crate) fn find(&self, path: &Path) -> Option<&File> {
        self.by_path.get(&normal(path))?.map(|index| &self.files[index])
    }

    pub(crate) fn index_at(&self, offset: usize) -> usize {
        self.files.partition_point(|file| file.span.start() <= offset).saturating_sub(1)
    }

    pub(crate) fn traced(&self, span: Span) -> Text {
        Text::of(&self.text[span.range()], Origin::copied(span, Notation::Verbatim))
    }
}

impl File {
    /// `span` in this file's own offsets, cut off at its end.
    pub(crate) fn own(&self, span: Span) -> Span {
        let inside = |offset: usize| offset.clamp(self.span.start(), self.span.end()) - self.span.start();
        Span::new(inside(span.start()), inside(span.end()))
    }
}

/// Without `.`, and with `..` only at its start. Links are not resolved.
pub(crate) fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match (component, normal.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}

/// As Terraform writes a path on any system.
pub(crate) fn with_slashes(path: &Path) -> String {
    match path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/") {
        empty if empty.is_empty() => ".".into(),
        path => path,
    }
}
