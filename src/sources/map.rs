//! The text of every file that was read, laid end to end, so that one span can name a place in any of them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::files::{Files, normal, with_slashes};
use crate::diagnostic::Diagnostic;
use crate::symbolic::Text;
use crate::text::{MAX_INPUT_BYTES, Notation, Origin, Source, Span, Unreadable};

/// Names a file of a [`SourceMap`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FileId(u32);

/// A range of text in one of the files that were loaded. The loaded project turns it into a [`Place`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location(pub(crate) Span);

/// A range of text in a named file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place<'a> {
    /// The file's name.
    pub file: String,
    /// The file's whole text.
    pub text: &'a str,
    /// The range within that text.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct SourceFile {
    pub(crate) id: FileId,
    pub(crate) path: PathBuf,
    /// Where the file lies in the source map.
    pub(crate) span: Span,
    /// The offset of the first byte that is not valid text.
    pub(crate) fault: Option<usize>,
    /// The file exists, but none of it was read.
    pub(crate) is_unreadable: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SourceMap {
    pub(crate) text: String,
    pub(crate) files: Vec<SourceFile>,
    by_path: HashMap<PathBuf, Option<FileId>>,
}

impl SourceMap {
    /// A map of one nameless file, whose own offsets are therefore valid in the map.
    pub(crate) fn of(text: &str) -> Self {
        let mut sources = Self::default();
        sources.add(Path::new(""), text);
        sources
    }

    /// Reads the file at `path`, unless that was tried before.
    pub(crate) fn load(&mut self, path: &Path, files: &dyn Files) -> Option<&SourceFile> {
        let path = normal(path);
        if !self.by_path.contains_key(&path) {
            let id = files.read(&path).and_then(|bytes| self.add_decoded(&path, &Source::from_bytes(&bytes)));
            self.by_path.insert(path.clone(), id);
        }
        self.by_path[&path].map(|id| self.file(id))
    }

    /// Like [`load`](Self::load), for a file that is known to exist. An unreadable file has a fault and no text.
    pub(crate) fn load_existing(&mut self, path: &Path, files: &dyn Files) -> &SourceFile {
        let id = self.load(path, files).map(|file| file.id).unwrap_or_else(|| {
            let id = self.add(&normal(path), "");
            let file = &mut self.files[id.0 as usize];
            file.fault = Some(file.span.start());
            file.is_unreadable = true;
            self.by_path.insert(normal(path), Some(id));
            id
        });
        self.file(id)
    }

    fn add_decoded(&mut self, path: &Path, source: &Source<'_>) -> Option<FileId> {
        let fault = match source.fault {
            Some(Unreadable::Encoding(span, _)) => Some(self.text.len() + span.start()),
            None if self.text.len() + source.lossy.len() <= 4 * MAX_INPUT_BYTES => None,
            _ => return None,
        };
        let id = self.add(path, &source.lossy);
        self.files[id.0 as usize].fault = fault;
        Some(id)
    }

    pub(crate) fn add(&mut self, path: &Path, text: &str) -> FileId {
        // Keeps a search for comments above a file's first line out of the previous file.
        const SEPARATOR: &str = "\n.\n";
        let id = FileId(self.files.len() as u32);
        let span = Span::new(self.text.len(), self.text.len() + text.len());
        self.text.extend([text, SEPARATOR]);
        self.files.push(SourceFile { id, path: path.into(), span, fault: None, is_unreadable: false });
        id
    }

    pub(crate) fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }

    pub(crate) fn find(&self, path: &Path) -> Option<&SourceFile> {
        self.by_path.get(&normal(path))?.map(|id| self.file(id))
    }

    pub(crate) fn file_at(&self, offset: usize) -> &SourceFile {
        &self.files[self.files.partition_point(|file| file.span.start() <= offset).saturating_sub(1)]
    }

    pub(crate) fn text_of(&self, file: &SourceFile) -> &str {
        &self.text[file.span.range()]
    }

    pub(crate) fn place(&self, Location(span): Location) -> Place<'_> {
        let file = self.file_at(span.start());
        Place { file: with_slashes(&file.path), text: self.text_of(file), span: file.own(span) }
    }

    pub(crate) fn traced(&self, span: Span) -> Text {
        Text::of(&self.text[span.range()], Origin::copied(span, Notation::Verbatim))
    }
}

impl Location {
    pub(crate) fn shifted(self, distance: usize) -> Self {
        Self(Span::new(self.0.start() + distance, self.0.end() + distance))
    }
}

impl SourceFile {
    /// Converts `span` to this file's own offsets, and cuts it off at the end of the file.
    pub(crate) fn own(&self, span: Span) -> Span {
        let inside = |offset: usize| offset.clamp(self.span.start(), self.span.end()) - self.span.start();
        Span::new(inside(span.start()), inside(span.end()))
    }

    /// Converts `diagnostic` to this file's own offsets, and drops what it says about other files.
    pub(crate) fn localize(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let worded = &mut diagnostic.worded;
        worded.related.retain(|related| self.span.contains(related.span));
        worded.fix.take_if(|fix| !fix.edits.iter().all(|edit| self.span.contains(edit.span)));
        worded.map_spans(|span| self.own(span));
        diagnostic
    }
}
