//! The open files, and the settings that apply to each.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use gen_lsp_types::{
    Diagnostic, PublishDiagnosticsNotification, PublishDiagnosticsParams, TextDocumentItem, Uri,
    VersionedTextDocumentIdentifier,
};
use hwpolicy::Source;

use super::modules::{Buffers, InModules};
use super::open::{OpenFile, TextChange};
use super::positions::PositionEncoding;
use super::projects::Projects;
use super::transport::notify;
use super::view::View;
use crate::files::config::nearest;
use crate::files::rules::RuleArgs;
use crate::output::lang;

/// A text this large is checked once for all pending keystrokes.
const LARGE_BYTES: usize = 1 << 16;

/// A text this large would keep the other files waiting.
const HUGE_BYTES: usize = 1 << 18;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lane {
    Usual,
    Huge,
}

pub(super) struct Workspace<'a> {
    lane: Lane,
    /// The files of the huge lane. A file never leaves it, or a late answer from that lane could overwrite a newer
    /// one.
    huge: HashSet<Uri>,
    files: HashMap<Uri, OpenFile>,
    projects: Projects<'a>,
    unit: PositionEncoding,
    /// The editor's locale.
    locale: Option<String>,
}

impl<'a> Workspace<'a> {
    pub(super) fn new(args: &'a RuleArgs, lane: Lane, unit: PositionEncoding, locale: Option<&str>) -> Self {
        let (huge, files) = Default::default();
        Self { lane, huge, files, projects: Projects::new(args), unit, locale: locale.map(Into::into) }
    }

    pub(super) fn lane_of(&self, uri: &Uri) -> Lane {
        if self.huge.contains(uri) { Lane::Huge } else { Lane::Usual }
    }

    pub(super) fn open(&mut self, item: TextDocumentItem) {
        if item.text.len() > HUGE_BYTES {
            self.huge.insert(item.uri.clone());
        }
        self.files.insert(item.uri.clone(), OpenFile::new(item));
        self.doubt_modules();
    }

    /// `changes` is `None` if they could not be read.
    pub(super) fn change(
        &mut self,
        document: VersionedTextDocumentIdentifier,
        changes: Option<Vec<TextChange>>,
    ) {
        if let Some(file) = self.files.get_mut(&document.text_document_identifier.uri) {
            file.version = document.version;
            file.is_out_of_step |= changes.is_none();
            for change in changes.into_iter().flatten() {
                file.change(change, self.unit);
            }
            if file.text.len() > HUGE_BYTES {
                self.huge.insert(document.text_document_identifier.uri);
            }
        }
        self.doubt_modules();
    }

    pub(super) fn close(&mut self, uri: Uri) {
        self.files.remove(&uri);
        if self.lane_of(&uri) == self.lane {
            publish(uri, None, Vec::new());
        }
        self.doubt_modules();
    }

    /// Any file may be a part of a module, or be read by one.
    pub(super) fn doubt_modules(&mut self) {
        for file in self.files.values_mut() {
            file.is_stale |= file.is_in_modules.get();
        }
    }

    pub(super) fn is_slow_to_check(&self) -> bool {
        self.files.iter().any(|(uri, file)| {
            file.is_stale && file.text.len() > LARGE_BYTES && self.lane_of(uri) == self.lane
        })
    }

    /// Looks for changed settings, and publishes the diagnostics that are out of date.
    pub(super) fn catch_up(&mut self) {
        let mut has_changed = HashMap::new();
        for (uri, file) in &mut self.files {
            if self.huge.contains(uri) != (self.lane == Lane::Huge) {
                file.is_stale = false;
                continue;
            }
            let config = file.folder().and_then(nearest);
            let refresh = || self.projects.refresh(&config, self.locale.as_deref());
            file.is_stale |=
                *has_changed.entry(config.clone()).or_insert_with(refresh) || config != file.config;
            file.config = config;
        }
        for (uri, file) in self.files.iter().filter(|(_, file)| file.is_stale) {
            publish(
                uri.clone(),
                Some(file.version),
                self.view(uri, |view| view.diagnostics()).unwrap_or_default(),
            );
        }
        for file in self.files.values_mut() {
            file.is_stale = false;
        }
    }

    /// `None` for a file that is not open, or that the settings exclude.
    pub(super) fn view<T>(&self, uri: &Uri, ask: impl FnOnce(&mut View<'_>) -> T) -> Option<T> {
        let file = self.files.get(uri)?;
        let settings = self.projects.settings(&file.config)?;
        let path = file.path.as_deref();
        if path.is_some_and(|path| settings.config.excludes(path, false)) {
            return None;
        }
        lang::choose(settings.config.lang, self.locale.as_deref());
        let source = Source::from_bytes(file.text.as_bytes());
        let document = file.input.document(&source, &settings.options(path));
        let buffers = Buffers::around(file, &self.files);
        let options = |path: &Path| settings.options(Some(path));
        let modules =
            buffers.as_ref().and_then(|buffers| InModules::read(file, buffers, &settings.config, &options));
        file.is_in_modules.set(modules.is_some());
        Some(ask(&mut View::new(uri, file, document, modules, self.unit)))
    }
}

fn publish(uri: Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
    notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams { uri, version, diagnostics });
}
