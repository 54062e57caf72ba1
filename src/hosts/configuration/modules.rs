//! Folders of Terraform source, read together.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::unattached::Search;
use super::walk::Walk;
use crate::diagnostic::{Applicability, Diagnostic, Excerpt};
use crate::hosts::found::Found;
use crate::hosts::policy::HostedPolicy;
use crate::hosts::report::Report;
use crate::pipeline::Options;
use crate::sources::{Files, SourceFile, SourceMap, normal, with_slashes};
use crate::terraform::{Evaluator, Syntax, automatic_rank};
use crate::text::Span;

/// What [`Modules::read`] is to read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// The files to report on. Each brings in the module of its folder.
    pub files: Vec<PathBuf>,
    /// The folder that was asked about. The names of policies under other roots start with their folder.
    pub base: PathBuf,
    /// Files of variables, later ones over earlier ones. One that lies in a root's folder is that root's alone.
    pub var_files: Vec<PathBuf>,
    /// Whether to note attachments, memberships, ACLs and calls of remote modules, as a review needs.
    pub for_review: bool,
}

/// Terraform modules, evaluated as far as their policies need.
#[derive(Clone, Debug, Default)]
pub struct Modules {
    pub(crate) sources: SourceMap,
    pub(crate) found: Found<'static>,
    selection: Selection,
    /// Into the files of `sources`: those that were read in some role.
    taken: HashSet<usize>,
}

/// The findings in one file of some [`Modules`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileReport<'a> {
    /// The file.
    pub path: &'a Path,
    /// The text that spans refer to.
    pub text: &'a str,
    /// Its counts are of the policies that the file declares.
    pub report: Report,
}

impl Selection {
    /// Whether the file at `path` is a part of its folder's module, or gives that its variables unasked.
    pub fn belongs_to_a_module(path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Syntax::of_module_file(&name).is_some() || automatic_rank(&name).is_some()
    }

    /// False if a module whose files are all like this one need not be read. It is much quicker than reading.
    pub fn is_worth_reading(&self, bytes: &[u8]) -> bool {
        let source = crate::text::Source::from_bytes(bytes);
        let text = &*source.lossy;
        let calls = || {
            text.contains("module")
                && (self.for_review || ["\"./", "\"..", "\".\\", "\".\""].iter().any(|it| text.contains(it)))
        };
        super::may_declare_a_policy(text) || calls() || (self.for_review && super::may_declare_a_grant(text))
    }
}

impl Modules {
    /// Reads the modules of the selected files. One that another of them calls is read through its callers.
    pub fn read(files: &dyn Files, selection: &Selection) -> Self {
        let mut walk = Walk::new(
            Evaluator::new(crate::terraform::ModuleCache::new(files, SourceMap::default())),
            selection.for_review,
        );
        walk.evaluator.modules.is_idle = super::is_idle;
        let folders: BTreeSet<PathBuf> =
            selection.files.iter().filter_map(|it| Some(normal(it.parent()?))).collect();
        let mut modules: Vec<_> =
            folders.iter().filter_map(|folder| walk.evaluator.modules.module(folder)).collect();
        let calls =
            modules.iter().flat_map(|module| module.body.blocks.iter().filter_map(|it| module.callee(it)));
        let called: HashSet<PathBuf> = calls.collect();
        modules.sort_by_key(|module| called.contains(&module.folder));
        let roots: HashSet<&Path> =
            modules.iter().map(|it| &*it.folder).filter(|it| !called.contains(*it)).collect();
        let (base, mut search) = (normal(&selection.base), Search::default());
        for module in &modules {
            // Modules that only call each other have no root but themselves.
            if walk.entered.contains(&module.folder) && called.contains(&module.folder) {
                continue;
            }
            let is_its = |file: &&PathBuf| {
                normal(file).ancestors().find(|it| roots.contains(it)).is_none_or(|it| it == module.folder)
            };
            let var_files: Vec<PathBuf> = selection.var_files.iter().filter(is_its).cloned().collect();
            let folder = module.folder.strip_prefix(&base).unwrap_or(&module.folder);
            let mut inputs = crate::terraform::RootInputs::default();
            inputs.var_files.clone_from(&var_files);
            let scope = walk.evaluator.root(module.clone(), inputs);
            walk.root(
                scope,
                &if folder == Path::new("") { String::new() } else { with_slashes(folder) + ":" },
            );
            for path in module.automatic.iter().map(|name| module.folder.join(name)).chain(var_files) {
                let (body, site) =
                    (walk.evaluator.modules.values_file(&path).0, &walk.sites[walk.sites.len() - 1]);
                search.in_values(&walk, site, &body, "var.");
            }
        }
        let (mut found, evaluator) = super::finish(walk, search);
        found.grant_requests();
        let shared = shared_files(&evaluator);
        let mut modules = Self {
            sources: evaluator.modules.sources,
            found,
            selection: selection.clone(),
            taken: HashSet::new(),
        };
        modules.select(&shared);
        modules
    }

    /// Keeps the policies that a selected file declares or supplies text to, and marks what must not be edited.
    fn select(&mut self, shared: &[Span]) {
        let Self { sources, found, selection, taken } = self;
        let index_of = |path: &PathBuf| sources.find(path).map(|file| sources.index_at(file.span.start()));
        let selected: HashSet<usize> = selection.files.iter().filter_map(index_of).collect();
        let is_selected = |span: Span| selected.contains(&sources.index_at(span.start()));
        let is_whole_folder = |span: Span| {
            sources.files[sources.index_at(span.start())].path.parent().is_some_and(|folder| {
                !selected.iter().any(|&it| sources.files[it].path.parent() == Some(folder))
            })
        };
        for policies in [&mut found.policies, &mut found.set_aside] {
            // A called module that lies outside the selection is reported on through its callers.
            policies.retain(|it| {
                is_selected(it.span) || it.origins().any(is_selected) || is_whole_folder(it.span)
            });
            taken.extend(
                policies.iter().flat_map(|it| it.origins()).map(|span| sources.index_at(span.start())),
            );
        }
        found.findings.retain(|it| {
            is_selected(it.span)
                || is_whole_folder(it.span)
                || !is_source(&sources.files[sources.index_at(it.span.start())])
        });
        taken.extend(found.findings.iter().map(|it| sources.index_at(it.span.start())));
        let is_read = |file: &SourceFile| {
            Selection::belongs_to_a_module(&file.path)
                || selection.var_files.iter().any(|it| normal(it) == file.path)
        };
        taken.extend((0..sources.files.len()).filter(|&index| is_read(&sources.files[index])));
        found.frozen = shared.into();
    }

    /// Whether the file at `path` was read in some role, and so is not to be checked again by itself.
    pub fn takes(&self, path: &Path) -> bool {
        self.sources
            .find(path)
            .is_some_and(|file| self.taken.contains(&self.sources.index_at(file.span.start())))
    }

    /// What the file at `path` is called in reports, if it was read.
    pub fn path_of(&self, path: &Path) -> Option<&Path> {
        self.sources.find(path).map(|file| &*file.path)
    }

    pub(crate) fn file_at(&self, span: Span) -> &SourceFile {
        &self.sources.files[self.sources.index_at(span.start())]
    }

    /// Those of the file in which its text starts.
    pub(crate) fn options_for(
        &self,
        policy: &HostedPolicy<'_>,
        options: &dyn Fn(&Path) -> Options,
    ) -> Options {
        options(&self.file_at(policy.origins().next().unwrap_or(policy.span)).path)
    }

    /// Checks every policy with the `options` of its file. The files come in the order of their paths.
    pub fn check(&self, options: &dyn Fn(&Path) -> Options) -> Vec<FileReport<'_>> {
        let mut reports: BTreeMap<&Path, (&SourceFile, Report)> = BTreeMap::new();
        let found = self.found.clone().in_source(&self.sources.text);
        let report = found.check(&|span, policy| match policy {
            Some(policy) => self.options_for(policy, options),
            None => options(&self.file_at(span).path),
        });
        for (span, counts) in report.counts {
            let file = self.file_at(span);
            reports.entry(&file.path).or_insert((file, Report::default())).1.count(counts);
        }
        for diagnostic in report.diagnostics {
            let file = self.file_at(diagnostic.span());
            reports
                .entry(&file.path)
                .or_insert((file, Report::default()))
                .1
                .diagnostics
                .push(own(diagnostic, file));
        }
        let text = |file: &SourceFile| &self.sources.text[file.span.range()];
        reports
            .into_iter()
            .map(|(path, (file, report))| FileReport { path, text: text(file), report })
            .collect()
    }

    /// The new text of each file that the fixes up to `most_risk` change, and how many were applied to it.
    /// Only a file that `may_change` accepts is changed, and only if the modules can then be read as before.
    pub fn fix(
        &self,
        files: &dyn Files,
        options: &dyn Fn(&Path) -> Options,
        most_risk: Applicability,
        may_change: &dyn Fn(&Path) -> bool,
    ) -> Vec<(PathBuf, String, usize)> {
        let mut overlay = Overlay { files, texts: HashMap::new() };
        let mut counts: HashMap<PathBuf, usize> = HashMap::new();
        let mut latest: Option<Self> = None;
        for _ in 0..crate::rewrite::MOST_PASSES {
            let (before, mut texts) = (latest.as_ref().unwrap_or(self), overlay.texts.clone());
            let mut applied = Vec::new();
            for FileReport { path, text, report } in
                before.check(options).into_iter().filter(|it| may_change(it.path))
            {
                let is_sound =
                    !report.diagnostics.iter().any(|it| it.code() == crate::diagnostic::Code::NotChecked);
                let (new, count) = crate::rewrite::one_pass(text, &report.diagnostics, most_risk);
                if is_sound && new != text {
                    texts.insert(path.into(), new);
                    applied.push((path.to_owned(), count));
                }
            }
            let next = Overlay { files, texts };
            let after = (!applied.is_empty()).then(|| Self::read(&next, &self.selection));
            let Some(after) = after.filter(|it| it.found.outline() == self.found.outline()) else { break };
            applied.into_iter().for_each(|(path, count)| *counts.entry(path).or_default() += count);
            (overlay, latest) = (next, Some(after));
        }
        let mut changed: Vec<_> = overlay
            .texts
            .into_iter()
            .map(|(path, text)| (counts[&path], path, text))
            .map(|(count, path, text)| (path, text, count))
            .collect();
        changed.sort();
        changed
    }
}

fn is_source(file: &SourceFile) -> bool {
    Selection::belongs_to_a_module(&file.path)
}

/// The files that something besides a policy may read: their names stand in the source more often than
/// policies were seen to read them.
fn shared_files(evaluator: &Evaluator<'_>) -> Vec<Span> {
    let sources = &evaluator.modules.sources;
    let mut mentions: HashMap<&str, usize> = HashMap::new();
    if sources.files.iter().any(|file| evaluator.readers_of(file.span) > 0) {
        let texts =
            sources.files.iter().filter(|file| is_source(file)).map(|file| &sources.text[file.span.range()]);
        let names = texts.flat_map(|text| text.split('"')).filter_map(|string| string.rsplit('/').next());
        names.for_each(|name| *mentions.entry(name.trim_end_matches('\\')).or_default() += 1);
    }
    let mut readers: HashMap<String, usize> = HashMap::new();
    let name_of =
        |file: &SourceFile| file.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    sources
        .files
        .iter()
        .for_each(|file| *readers.entry(name_of(file)).or_default() += evaluator.readers_of(file.span));
    let is_shared = |file: &&SourceFile| {
        !is_source(file)
            && mentions.get(&*name_of(file)).is_some_and(|&count| count > readers[&name_of(file)])
    };
    sources.files.iter().filter(is_shared).map(|file| file.span).collect()
}

/// `diagnostic` with the offsets of `file`, and without what it says of other files.
pub(in crate::hosts) fn own(mut diagnostic: Diagnostic, file: &SourceFile) -> Diagnostic {
    let worded = &mut diagnostic.worded;
    worded.related.retain(|it| file.span.contains(it.span));
    worded.fix.take_if(|fix| !fix.edits.iter().all(|edit| file.span.contains(edit.span)));
    let related = worded.related.iter_mut().map(|it| &mut it.span);
    let edits = worded.fix.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.span);
    related.chain(edits).chain([&mut worded.span]).for_each(|span| *span = file.own(*span));
    if matches!(diagnostic.excerpt, Excerpt::Unescaped(..)) {
        diagnostic.excerpt = Excerpt::Source;
    }
    diagnostic
}

/// Files, some of which have a new text.
struct Overlay<'f> {
    files: &'f dyn Files,
    texts: HashMap<PathBuf, String>,
}

impl Files for Overlay<'_> {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        self.texts.get(path).map(|text| text.clone().into_bytes()).or_else(|| self.files.read(path))
    }

    fn list(&self, folder: &Path) -> Option<Vec<crate::sources::Entry>> {
        self.files.list(folder)
    }
}
