//! Folders of Terraform source, read together so that they can be checked and fixed.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::accounts::Coverage;
use super::deployment::{DeclaredDeployment, Deployment};
use super::layout::{RootLayout, is_unit, is_variable_file};
use super::loader::Loader;
use super::repeats::KnownPolicies;
use super::screening::{may_affect_access, may_have_findings};
use super::targets::Targets;
use crate::diagnostic::{Applicability, Code, Excerpt};
use crate::hosts::account;
use crate::hosts::found::Found;
use crate::hosts::report::Report;
use crate::model::{Model, Policy, SystemPolicies};
use crate::pipeline::Options;
use crate::sources::{Entry, FileId, Files, SourceFile, SourceMap, folder_of, normal};
use crate::terraform::{Evaluator, Syntax, automatic_rank};
use crate::text::{Source, Span};

/// Says which files [`Modules::read`] reads.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// The files to report on. Each file brings in the module of its folder.
    pub files: Vec<PathBuf>,
    /// The folder that was asked about. The names of policies in other roots start with their root's folder.
    pub base: PathBuf,
    /// Variable files. Later files override earlier ones, and a file inside a root's folder is for that root alone.
    pub var_files: Vec<PathBuf>,
    /// Has no effect, because attachments, memberships and ACLs are always read.
    #[doc(hidden)]
    pub for_review: bool,
    /// Variable files and Terragrunt files that may make up deployments, and that bring in no module.
    pub(crate) value_files: Vec<PathBuf>,
    /// The deployments to use for the roots that they name.
    pub(crate) deployments: Vec<DeclaredDeployment>,
    /// Patterns for the sources of modules that are not read and are known not to affect access.
    pub(crate) harmless_modules: Vec<String>,
}

/// Terraform modules, evaluated as far as their policies require.
#[derive(Clone, Debug, Default)]
pub struct Modules {
    pub(crate) sources: SourceMap,
    pub(in crate::hosts) found: Found,
    /// One for each account of the first coverage, without the options of its policies.
    pub(crate) models: Vec<Model>,
    pub(in crate::hosts) selection: Selection,
    /// The files that were read as part of a module or a policy.
    pub(in crate::hosts) taken: HashSet<FileId>,
}

/// The findings in one file of some [`Modules`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileReport<'a> {
    /// The file's path.
    pub path: &'a Path,
    /// The text that the spans refer to.
    pub text: &'a str,
    /// The findings, with counts of the policies that the file declares.
    pub report: Report,
}

impl Selection {
    /// Returns whether the file at `path` is part of its folder's module, or a variable file that Terraform loads by default.
    pub fn belongs_to_a_module(path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Syntax::of_module_file(&name).is_some() || automatic_rank(&name).is_some()
    }

    /// Returns whether the file at `path` is a variable file or a Terragrunt unit, which gives a module its values.
    pub fn gives_values(path: &Path) -> bool {
        is_variable_file(path) || is_unit(path)
    }

    /// Returns false if a module whose files are all like this one has nothing that [`Modules::check`] reports.
    pub fn is_worth_checking(&self, bytes: &[u8]) -> bool {
        may_have_findings(&Source::from_bytes(bytes).lossy)
    }

    /// Returns false if a module whose files are all like this one cannot affect access. This is much quicker than reading.
    pub fn is_worth_reading(&self, bytes: &[u8]) -> bool {
        may_affect_access(&Source::from_bytes(bytes).lossy)
    }
}

impl Selection {
    fn layout(&self, loader: &mut Loader<'_>) -> RootLayout {
        let folders: BTreeSet<PathBuf> = self.files.iter().map(|path| normal(folder_of(path))).collect();
        let paths: Vec<&Path> = self.files.iter().chain(&self.value_files).map(PathBuf::as_path).collect();
        let mut layout = RootLayout::discover(loader, &folders, &paths, &self.base);
        for root in self.deployments.iter().map(|declared| normal(&declared.root)) {
            if folders.contains(&root) {
                layout.add_root(&root);
            }
        }
        layout
    }
}

/// A default value is checked even if every deployment overrides it.
pub(in crate::hosts) const CHECKED: &[Coverage] = &[Coverage::Defaults, Coverage::EveryDeployment];

/// Decides which policies and findings belong to the files that the user selected.
struct Selected<'s> {
    sources: &'s SourceMap,
    files: HashSet<FileId>,
    folders: HashSet<&'s Path>,
}

impl<'s> Selected<'s> {
    fn new(sources: &'s SourceMap, selection: &Selection) -> Self {
        let files: Vec<&SourceFile> = selection.files.iter().filter_map(|path| sources.find(path)).collect();
        let value_files = selection.value_files.iter().filter_map(|path| sources.find(path));
        Self {
            sources,
            files: files.iter().copied().chain(value_files).map(|file| file.id).collect(),
            folders: files.iter().filter_map(|file| file.path.parent()).collect(),
        }
    }

    /// A called module that lies outside the selection is reported on through its callers.
    fn has(&self, span: Span) -> bool {
        let file = self.sources.file_at(span.start());
        self.files.contains(&file.id)
            || file.path.parent().is_some_and(|folder| !self.folders.contains(folder))
    }

    fn has_policy(&self, policy: &Policy) -> bool {
        self.has(policy.span)
            || policy.origins().any(|span| self.files.contains(&self.sources.file_at(span.start()).id))
    }
}

impl Modules {
    /// Reads the modules of the selected files in every deployment. A module that another one calls is read through
    /// its callers.
    pub fn read(files: &dyn Files, selection: &Selection) -> Self {
        Self::load(files, selection, &SystemPolicies::default(), CHECKED)
    }

    /// Loads the deployments of the first of `coverages`, and adds the policies that only the others have.
    pub(in crate::hosts) fn load(
        files: &dyn Files,
        selection: &Selection,
        system: &SystemPolicies,
        coverages: &[Coverage],
    ) -> Self {
        let mut loader = Loader::new(
            files,
            Targets { harmless_modules: selection.harmless_modules.clone(), ..Targets::default() },
        );
        let layout = selection.layout(&mut loader);
        let mut modules = Self { selection: selection.clone(), ..Self::default() };
        let mut covered: Vec<Vec<Deployment>> = Vec::new();
        let mut known = KnownPolicies::default();
        let mut read_files = BTreeSet::new();
        for &coverage in coverages {
            let is_first = coverage == coverages[0];
            let accounts = loader.accounts(&layout, &selection.deployments, &selection.var_files, coverage);
            for deployments in accounts.iter().filter(|account| !covered.contains(account)) {
                let mut account = loader.load_account(deployments.iter().enumerate(), system, &|_, _| {});
                read_files.append(&mut account.files);
                if coverages == CHECKED {
                    account.found.account_findings = account::findings(&account.model);
                    modules.found.append(known.without_repeats(account.found, is_first));
                }
                modules.models.extend(is_first.then_some(account.model));
            }
            covered = accounts;
        }
        modules.found.apply_comments();
        modules.found.frozen = shared_files(&loader.evaluator);
        modules.sources = loader.evaluator.modules.sources;
        modules.taken.extend(read_files.iter().filter_map(|path| Some(modules.sources.find(path)?.id)));
        // A proof is about whole modules, whichever of their files were named.
        if coverages != [Coverage::EveryDeployment] {
            modules.select();
        }
        modules
    }

    /// Keeps the policies that a selected file declares or supplies text to, and notes which files were read.
    fn select(&mut self) {
        let Self { sources, found, selection, taken, models } = self;
        let selected = Selected::new(sources, selection);
        found.policies.retain(|policy| selected.has_policy(policy));
        found.set_aside.retain(|policy| selected.has_policy(policy));
        found.findings.retain(|finding| {
            selected.has(finding.span) || !is_source(sources.file_at(finding.span.start()))
        });
        found.findings.sort_by_key(|finding| finding.span);
        found.account_findings.retain(|(finding, _)| selected.has(finding.span));
        for suppression in &mut found.suppressions {
            suppression.is_selected = selected.files.contains(&sources.file_at(suppression.span.start()).id);
        }
        found.unread_modules.retain(|&call| selected.has(call));
        for policy in models.iter_mut().flat_map(|model| &mut model.policies) {
            policy.is_selected = selected.has_policy(policy);
        }

        taken.extend(found.findings.iter().map(|finding| sources.file_at(finding.span.start()).id));
        taken.extend(sources.files.iter().filter(|file| is_source(file)).map(|file| file.id));
    }

    /// Returns whether the file at `path` was read as part of a module or a policy, and so needs no check of its own.
    pub fn takes(&self, path: &Path) -> bool {
        self.sources.find(path).is_some_and(|file| self.taken.contains(&file.id))
    }

    /// Returns the path under which reports show the file at `path`, if that file was read.
    pub fn path_of(&self, path: &Path) -> Option<&Path> {
        self.sources.find(path).map(|file| &*file.path)
    }

    /// Checks every policy with the `options` of its file. The reports are sorted by path.
    pub fn check(&self, options: &dyn Fn(&Path) -> Options) -> Vec<FileReport<'_>> {
        let sources = &self.sources;
        let checked = self.found.check(&sources.text, &|span, policy| match policy {
            Some(policy) => options(policy.path_of_text(sources)),
            None => options(&sources.file_at(span.start()).path),
        });
        let mut reports: BTreeMap<&Path, FileReport<'_>> = BTreeMap::new();
        let new_report = |file: &SourceFile| FileReport {
            path: &sources.file(file.id).path,
            text: sources.text_of(file),
            report: Report::default(),
        };
        for (span, counts) in checked.counts {
            let file = sources.file_at(span.start());
            reports.entry(&file.path).or_insert_with(|| new_report(file)).report.count(counts);
        }
        for mut diagnostic in checked.diagnostics {
            let file = sources.file_at(diagnostic.span().start());
            if matches!(diagnostic.excerpt, Excerpt::Unescaped(..)) {
                diagnostic.excerpt = Excerpt::Source;
            }
            reports
                .entry(&file.path)
                .or_insert_with(|| new_report(file))
                .report
                .diagnostics
                .push(file.localize(diagnostic));
        }
        reports.into_values().collect()
    }

    /// Applies the fixes up to `most_risk`, and returns each changed file with its new text and its number of fixes.
    ///
    /// A file is changed only if `may_change` accepts it, and only if the modules can then be read as before.
    pub fn fix(
        &self,
        files: &dyn Files,
        options: &dyn Fn(&Path) -> Options,
        most_risk: Applicability,
        may_change: &dyn Fn(&Path) -> bool,
    ) -> Vec<(PathBuf, String, usize)> {
        let mut changed: BTreeMap<PathBuf, (String, usize)> = BTreeMap::new();
        let mut latest: Option<Self> = None;
        for _ in 0..crate::rewrite::MOST_PASSES {
            let mut next = changed.clone();
            for FileReport { path, text, report } in latest.as_ref().unwrap_or(self).check(options) {
                let is_sound =
                    !report.diagnostics.iter().any(|diagnostic| diagnostic.code() == Code::NotChecked);
                let (new_text, count) = crate::rewrite::one_pass(text, &report.diagnostics, most_risk);
                if is_sound && new_text != text && may_change(path) {
                    let earlier = changed.get(path).map_or(0, |(_, count)| *count);
                    next.insert(path.into(), (new_text, earlier + count));
                }
            }
            if next == changed {
                break;
            }
            let after = Self::read(&Overlay { files, changed: &next }, &self.selection);
            if after.found.outline() != self.found.outline() {
                break;
            }
            changed = next;
            latest = Some(after);
        }
        changed.into_iter().map(|(path, (text, count))| (path, text, count)).collect()
    }
}

fn is_source(file: &SourceFile) -> bool {
    Selection::belongs_to_a_module(&file.path)
}

/// The files that no fix may change: downloaded modules, and files that something other than a policy may read. A
/// file is taken to have other readers if the source names it more often than policies read it.
fn shared_files(evaluator: &Evaluator<'_>) -> Vec<Span> {
    let sources = &evaluator.modules.sources;
    let mut mentions: HashMap<&str, usize> = HashMap::new();
    if sources.files.iter().any(|file| evaluator.readers_of(file.span) > 0) {
        let texts = sources.files.iter().filter(|file| is_source(file)).map(|file| sources.text_of(file));
        for name in texts.flat_map(|text| text.split('"')).filter_map(|string| string.rsplit('/').next()) {
            *mentions.entry(name.trim_end_matches('\\')).or_default() += 1;
        }
    }
    let name_of =
        |file: &SourceFile| file.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let mut readers: HashMap<String, usize> = HashMap::new();
    for file in &sources.files {
        *readers.entry(name_of(file)).or_default() += evaluator.readers_of(file.span);
    }
    let is_shared = |file: &SourceFile| {
        !is_source(file)
            && mentions.get(&*name_of(file)).is_some_and(|&count| count > readers[&name_of(file)])
    };
    let is_downloaded = |file: &SourceFile| file.path.iter().any(|name| name == ".terraform");
    sources.files.iter().filter(|file| is_shared(file) || is_downloaded(file)).map(|file| file.span).collect()
}

/// Files, some of which have a new text.
struct Overlay<'f> {
    files: &'f dyn Files,
    changed: &'f BTreeMap<PathBuf, (String, usize)>,
}

impl Files for Overlay<'_> {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        self.changed.get(path).map(|(text, _)| text.clone().into_bytes()).or_else(|| self.files.read(path))
    }

    fn list(&self, folder: &Path) -> Option<Vec<Entry>> {
        self.files.list(folder)
    }
}
