//! An editor's text, whose offsets count UTF-16 units.

use std::cell::Cell;

use std::collections::BTreeMap;
use std::path::PathBuf;

use hwpolicy::hosts::{Config, Document, Input, Naming, Project};
use hwpolicy::{Kind, Lang, LineIndex, Options, Source, Span};
use serde_json::{Value, json};

pub(crate) struct IndexedText<'a> {
    pub(crate) text: &'a str,
    pub(crate) lang: Lang,
    source: Source<'a>,
    options: Options,
    /// The text as the only file of a project.
    files: BTreeMap<PathBuf, String>,
    /// The last offset that was converted, in bytes and in UTF-16 units. The next conversion continues from there.
    last: Cell<(usize, usize)>,
}

impl<'a> IndexedText<'a> {
    pub(crate) fn new(text: &'a str, lang: Lang, kind: Option<Kind>) -> Self {
        let options = Options::new().kind(kind).any_language(kind.is_none()).lang(lang);
        let files = BTreeMap::from([(file_name_for(text).into(), text.into())]);
        Self {
            text,
            lang,
            source: Source::from_bytes(text.as_bytes()),
            options,
            files,
            last: Cell::default(),
        }
    }

    pub(crate) fn document(&self) -> Document<'_> {
        Document::of_file(
            &self.source,
            self.files.keys().next().map(PathBuf::as_path),
            Naming::Named,
            &self.options,
        )
    }

    pub(crate) fn project(&self) -> Project<'_> {
        let mut config = Config::default();
        config.options = Box::new(|_| self.options.clone());
        let inputs = self
            .files
            .keys()
            .filter(|_| !self.text.trim().is_empty())
            .map(|path| Input::new(path, Naming::Named));
        Project::of_inputs(&self.files, config, inputs.collect())
    }

    pub(crate) fn line(&self, span: Span) -> usize {
        LineIndex::new(self.text).position(span.start()).line
    }

    pub(crate) fn bytes_before(&self, mut units: usize) -> usize {
        let is_past =
            |(_, c): &(usize, char)| units.checked_sub(c.len_utf16()).map(|left| units = left).is_none();
        self.text.char_indices().find(is_past).map_or(self.text.len(), |(at, _)| at)
    }

    fn units_before(&self, offset: usize) -> usize {
        let (last, units) = self.last.get();
        let Some(between) = self.text.get(last.min(offset)..last.max(offset)) else { return units };
        let width = if between.is_ascii() { between.len() } else { between.encode_utf16().count() };
        self.last.set((offset, if offset < last { units - width } else { units + width }));
        self.last.get().1
    }

    pub(crate) fn range(&self, span: Span) -> Value {
        json!({"from": self.units_before(span.start()), "to": self.units_before(span.end())})
    }
}

/// Guesses from a pasted text what its file was called.
fn file_name_for(text: &str) -> &'static str {
    const BLOCKS: [&str; 9] =
        ["resource", "data", "locals", "module", "variable", "output", "provider", "terraform", "moved"];
    let mut lines = text
        .trim_start_matches('\u{feff}')
        .lines()
        .map(str::trim_start)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '/']));
    let is_block = |line: &str| {
        line.contains('{') && line.split([' ', '"', '{']).next().is_some_and(|word| BLOCKS.contains(&word))
    };
    let is_assignment = |line: &str| {
        line.split_once('=')
            .is_some_and(|(name, _)| name.trim().chars().all(|c| c.is_alphanumeric() || "_-".contains(c)))
    };
    let has_only_comments = text.trim_start().starts_with('#') && lines.clone().next().is_none();
    if has_only_comments || lines.clone().any(is_block) {
        "main.tf"
    } else if lines.next().is_some_and(is_assignment) {
        "terraform.tfvars"
    } else {
        "policy.json"
    }
}
