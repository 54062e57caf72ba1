//! A review, with the names of its files.

use std::path::Path;

use hwpolicy::hosts::FileReason;
use hwpolicy::review::{Assessment, Judgment, Side, Site};

use crate::output::json::Range;
use crate::output::places::Places;
use crate::output::with_slashes;

pub(crate) struct FileName {
    /// The path from the working folder.
    pub(super) shown: String,
    pub(super) in_repository: String,
}

impl FileName {
    pub(crate) fn new(shown: &Path, in_repository: &Path) -> Self {
        let [shown, in_repository] = [shown, in_repository].map(|path| with_slashes(&path.to_string_lossy()));
        Self { shown, in_repository }
    }

    pub(crate) fn into_path(self) -> std::path::PathBuf {
        self.shown.into()
    }
}

pub(crate) struct View<'a> {
    pub(super) assessment: &'a Assessment,
    /// How to get a failing review to pass.
    pub(super) advice: Option<String>,
    /// Whether people are shown the ledger.
    pub(super) explains: bool,
    file_name: &'a dyn Fn(Side, &str) -> FileName,
    places: Places<'a>,
}

impl<'a> View<'a> {
    pub(crate) fn new(
        assessment: &'a Assessment,
        file_name: &'a dyn Fn(Side, &str) -> FileName,
        advice: Option<String>,
        explains: bool,
    ) -> Self {
        Self { assessment, advice, explains, file_name, places: Places::default() }
    }

    pub(super) fn file(&self, site: Site) -> FileName {
        (self.file_name)(site.side, &self.assessment.place(site).file)
    }

    pub(super) fn ledger(&self) -> Vec<(FileName, FileReason)> {
        let named = |(file, reason): (String, _)| ((self.file_name)(Side::New, &file), reason);
        self.assessment.ledger().into_iter().map(named).collect()
    }

    pub(super) fn line(&self, site: Site) -> usize {
        let place = self.assessment.place(site);
        self.places.lines(&place).position(place.span.start()).line
    }

    pub(super) fn range(&self, site: Site) -> Range {
        self.places.range(&self.assessment.place(site))
    }
}

/// The result's name, with the variable file that it needs.
pub(super) fn full_name(result: &Judgment) -> String {
    match &result.var_file {
        Some(file) => format!("{} (-var-file={file})", result.name),
        None => result.name.clone(),
    }
}
