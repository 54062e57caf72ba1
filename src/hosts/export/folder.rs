//! The manifest and the responses of an export, with a record of each part that is missing.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use super::layout::{MANIFEST, MARK, OF_MANIFEST, Outcome, Part, RESPONSES, SCHEMAS, VERSION};
use crate::json::{Json, first_misfit};
use crate::lexer::{Lexer, Symbol};
use crate::sources::{Files, SourceMap, folder_of, normal};
use crate::text::{Source, Span};

/// The files of an export, once they are in a source map.
pub(super) struct Listing {
    pub(super) manifest: Span,
    is_sound: bool,
    /// For each part and subject, its outcome and its file.
    requests: HashMap<(String, String), (Outcome, Option<Span>)>,
}

pub(super) struct Responses<'t> {
    pub(super) text: &'t str,
    pub(super) listing: &'t Listing,
    /// For each missing part, what it was asked about.
    pub(super) gaps: RefCell<BTreeMap<&'static str, BTreeSet<String>>>,
}

pub(super) fn string(row: Json<'_>, key: &str) -> String {
    row.get(key).and_then(Json::string).unwrap_or_default().into_owned()
}

/// The folder that `path` would belong to if it were a file of an export.
pub(in crate::hosts) fn folder_for(path: &Path) -> Option<PathBuf> {
    let parent = folder_of(path);
    let is_response =
        [RESPONSES, SCHEMAS].iter().any(|name| parent.ends_with(name)) && path.extension()? == "json";
    if is_response {
        Some(normal(folder_of(parent)))
    } else {
        path.ends_with(MANIFEST).then(|| normal(parent))
    }
}

/// Whether the file starts as those that `export` writes.
pub(in crate::hosts) fn is_marked(files: &dyn Files, path: &Path) -> bool {
    let start = |bytes: Vec<u8>| Source::from_bytes(&bytes).lossy.chars().take(40).collect::<String>();
    files.read(path).is_some_and(|bytes| start(bytes).contains(MARK))
}

/// The folders of the exports that have a file among `paths`. A damaged export is still recognized.
pub(in crate::hosts) fn find<'p>(
    files: &dyn Files,
    paths: impl Iterator<Item = &'p Path>,
) -> BTreeSet<PathBuf> {
    let mut folders = BTreeSet::new();
    for path in paths {
        let folder = folder_for(path).filter(|folder| !folders.contains(folder));
        folders.extend(
            folder.filter(|folder| is_marked(files, path) || is_marked(files, &folder.join(MANIFEST))),
        );
    }
    folders
}

impl Listing {
    pub(super) fn read(files: &dyn Files, folder: &Path, sources: &mut SourceMap) -> Self {
        let file = sources.load_existing(&folder.join(MANIFEST), files);
        let (manifest, id) = (file.span, file.id);
        let text = sources.text_of(sources.file(id)).to_owned();
        let root = Json::root(&text);
        let is_sound = first_misfit(Lexer::new(&text)).is_none()
            && string(root, MARK) == OF_MANIFEST
            && root.get("version").is_some_and(|version| version.written() == VERSION.to_string());
        let mut requests = HashMap::new();
        for request in root.get("requests").filter(|_| is_sound).into_iter().flat_map(Json::items) {
            let status = string(request, "status");
            let known = [Outcome::Read, Outcome::None, Outcome::Unavailable, Outcome::Refused];
            let outcome =
                known.into_iter().find(|outcome| outcome.name() == status).unwrap_or(Outcome::Failed);
            // The manifest may name only a file of its own folder.
            let path = string(request, "file");
            let name = path.strip_prefix(RESPONSES).and_then(|rest| rest.strip_prefix('/'));
            let name = name.filter(|name| !name.contains(['/', '\\', ':']));
            let id = name
                .and_then(|name| sources.load(&folder.join(RESPONSES).join(name), files))
                .map(|file| file.id);
            let valid = id
                .map(|id| sources.file(id))
                .filter(|file| first_misfit(Lexer::new(sources.text_of(file))).is_none());
            requests.insert(
                (string(request, "part"), string(request, "of")),
                (outcome, valid.map(|file| file.span)),
            );
        }
        Self { manifest, is_sound, requests }
    }
}

impl<'t> Responses<'t> {
    pub(super) fn manifest(&self) -> Option<Json<'t>> {
        self.listing.is_sound.then(|| Json::at(self.text, self.listing.manifest.start()))
    }

    /// The response, or `Err` with the outcome if there is none that has the keys of its part.
    pub(super) fn optional(&self, part: Part, of: &str) -> Result<Json<'t>, Outcome> {
        let (name, keys) = part.name_and_keys();
        match self.listing.requests.get(&(name.into(), of.into())) {
            Some((Outcome::Read, Some(file))) if !file.range().is_empty() => {
                let body = Json::at(self.text, file.start());
                let has = |key: &&str| {
                    body.get(key)
                        .is_some_and(|value| value.token.symbol.is_opener() || value.string().is_some())
                };
                if keys.iter().all(has) { Ok(body) } else { Err(Outcome::Failed) }
            }
            Some((Outcome::Read, _)) | None => Err(Outcome::Failed),
            Some((outcome, _)) => Err(*outcome),
        }
    }

    /// The response. Unless the service has said that there is none, its absence is recorded.
    pub(super) fn body(&self, part: Part, of: &str) -> Option<Json<'t>> {
        let body = self.optional(part, of);
        if body.is_err_and(|outcome| outcome != Outcome::None) {
            self.add_gap(part, of);
        }
        body.ok()
    }

    pub(super) fn add_gap(&self, part: Part, of: &str) {
        self.gaps.borrow_mut().entry(part.name_and_keys().0).or_default().insert(of.into());
    }

    pub(super) fn rows(&self, part: Part, of: &str) -> Vec<Json<'t>> {
        self.body(part, of).map(|body| rows_in(body, part)).unwrap_or_default()
    }
}

/// The items of the part's list, or its one object.
pub(super) fn rows_in(body: Json<'_>, part: Part) -> Vec<Json<'_>> {
    let values = part.name_and_keys().1.iter().filter_map(|key| body.get(key));
    values
        .flat_map(|value| if value.is(Symbol::OpenBracket) { value.items().collect() } else { vec![value] })
        .collect()
}
