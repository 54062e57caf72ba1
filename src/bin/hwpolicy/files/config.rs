//! `hwpolicy.toml`.

use std::collections::BTreeMap;

use std::path::{Component, Path, PathBuf};

use hwpolicy::{Code, Level, LineIndex, Severity, Source};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::Deserialize;
use toml::Spanned;

use super::account_config::{AccountConfig, DeploymentTable, Mistake, ModuleTable, RuleTable};
use super::choice::{Choice, KindChoice};
use super::read::read_file;
use crate::output::lang::{self, LangChoice};
use crate::output::{Trouble, words};

pub(super) const FILE_NAME: &str = "hwpolicy.toml";

#[derive(clap::Args, Default)]
pub(crate) struct ConfigArgs {
    /// Use this file in place of the nearest hwpolicy.toml
    #[arg(long, value_name = "FILE")]
    pub(crate) config: Option<PathBuf>,
    /// Ignore hwpolicy.toml
    #[arg(long, conflicts_with = "config")]
    pub(crate) no_config: bool,
}

type SpannedName = Spanned<String>;

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct File {
    strict: bool,
    kind: Option<SpannedName>,
    fail_on: Option<SpannedName>,
    lang: Option<SpannedName>,
    schema: Vec<SpannedName>,
    exclude: Vec<SpannedName>,
    include: Vec<SpannedName>,
    levels: BTreeMap<SpannedName, SpannedName>,
    overrides: Vec<OverrideTable>,
    deployments: Vec<DeploymentTable>,
    modules: Vec<ModuleTable>,
    system_policies: Vec<Spanned<PathBuf>>,
    accounts: Vec<PathBuf>,
    approvals: Option<PathBuf>,
    rules: Vec<RuleTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct OverrideTable {
    files: Vec<SpannedName>,
    kind: Option<SpannedName>,
    #[serde(default)]
    levels: BTreeMap<SpannedName, SpannedName>,
}

#[derive(Clone, Default)]
pub(crate) struct Config {
    pub(crate) strict: bool,
    pub(crate) fail_on: Option<Severity>,
    pub(crate) lang: Option<LangChoice>,
    pub(crate) schema: Vec<PathBuf>,
    pub(crate) account: AccountConfig,
    /// The file's name for messages. The next field has its text.
    pub(crate) name: String,
    pub(crate) text: String,
    /// The top level first, then each override.
    overrides: Vec<Override>,
    exclude: Option<Gitignore>,
    include: Option<Gitignore>,
    /// Globs and paths in the file are relative to its folder.
    folder: PathBuf,
    /// The same folder with links resolved. The next field has the file itself, resolved too.
    real_folder: PathBuf,
    file: Option<PathBuf>,
    working_folder: PathBuf,
}

#[derive(Clone)]
pub(crate) struct Override {
    /// `None` matches every file.
    files: Option<Gitignore>,
    pub(crate) kind: Option<KindChoice>,
    pub(crate) levels: Vec<(Code, Level)>,
}

impl Config {
    /// Loads the config for a command, and switches the output to the config's language.
    pub(crate) fn load(args: &ConfigArgs) -> Result<Self, Trouble> {
        let working_folder = std::env::current_dir().unwrap_or_default();
        match args.config.clone().or_else(|| nearest(&working_folder).filter(|_| !args.no_config)) {
            Some(path) => {
                Self::read(&path, working_folder).inspect(|config| lang::choose_for_command(config.lang))
            }
            None => Ok(Self { working_folder, ..Self::default() }),
        }
    }

    pub(crate) fn read(path: &Path, working_folder: PathBuf) -> Result<Self, Trouble> {
        let name = path.strip_prefix(&working_folder).unwrap_or(path).display().to_string();
        let bytes = read_file(path)?;
        let source = Source::from_bytes(&bytes);
        let Some(text) = source.text() else {
            let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            return Err(located(&name, valid, (valid.len()..valid.len(), words::not_utf8())));
        };
        let folder = absolute(&working_folder, path.parent().unwrap_or(Path::new("")));
        let config =
            Self::parse(text, folder, working_folder).map_err(|mistake| located(&name, text, mistake))?;
        config
            .account
            .require_deployments_in(&config.folder)
            .map_err(|mistake| located(&name, text, mistake))?;
        Ok(Self { file: path.canonicalize().ok(), name, text: text.into(), ..config })
    }

    /// The config of a file at `path` that holds `bytes`. A file with a mistake gives the defaults.
    pub(super) fn of_bytes(&self, path: &Path, bytes: &[u8]) -> Self {
        let source = Source::from_bytes(bytes);
        let working_folder = self.working_folder.clone();
        let folder = absolute(&working_folder, path.parent().unwrap_or(path));
        source.text().and_then(|text| Self::parse(text, folder, working_folder).ok()).unwrap_or_default()
    }

    fn parse(text: &str, folder: PathBuf, working_folder: PathBuf) -> Result<Self, Mistake> {
        let file: File = toml::from_str(text)
            .map_err(|error| (error.span().unwrap_or(0..0), error.message().to_owned()))?;
        let mut overrides = vec![Override::new(None, file.kind.as_ref(), &file.levels)?];
        for table in &file.overrides {
            overrides.push(Override::new(Some(globs(&table.files)?), table.kind.as_ref(), &table.levels)?);
        }
        let existing = |name: &SpannedName| {
            let path = folder.join(name.get_ref());
            if path.exists() { Ok(path) } else { Err((name.span(), words::no_schema_at(path.display()))) }
        };
        Ok(Self {
            strict: file.strict,
            fail_on: file.fail_on.as_ref().map(choice).transpose()?,
            lang: file.lang.as_ref().map(choice).transpose()?,
            schema: file.schema.iter().map(existing).collect::<Result<_, _>>()?,
            overrides,
            account: AccountConfig::new(
                file.deployments,
                file.modules,
                &file.system_policies,
                file.accounts,
                file.approvals,
                &file.rules,
            )?,
            name: String::new(),
            text: String::new(),
            exclude: Some(globs(&file.exclude)?).filter(|globs| !globs.is_empty()),
            include: Some(globs(&file.include)?).filter(|globs| !globs.is_empty()),
            file: None,
            real_folder: folder.canonicalize().unwrap_or_default(),
            folder,
            working_folder,
        })
    }

    /// Where a path of this config lies below `root`, if it does.
    pub(super) fn path_from(&self, root: &Path, path: &Path) -> Option<PathBuf> {
        absolute(&self.folder, path).strip_prefix(absolute(&self.working_folder, root)).ok().map(Into::into)
    }

    pub(crate) fn path_from_working_folder(&self, path: &Path) -> PathBuf {
        let path = absolute(&self.folder, path);
        let up = self
            .working_folder
            .ancestors()
            .enumerate()
            .find_map(|(steps, folder)| Some((steps, path.strip_prefix(folder).ok()?)));
        up.map_or(path.clone(), |(steps, rest)| {
            std::iter::repeat_n(Path::new(".."), steps).chain([rest]).collect()
        })
    }

    /// Whether one of `paths` contains this config's folder. No path at all means the working folder.
    pub(crate) fn is_within_any(&self, paths: &[PathBuf]) -> bool {
        let contains = |path: &Path| self.folder.starts_with(absolute(&self.working_folder, path));
        if paths.is_empty() { contains(Path::new("")) } else { paths.iter().any(|path| contains(path)) }
    }

    pub(super) fn supplies_system_policies(&self, file: &Path) -> bool {
        self.account
            .system_policies
            .iter()
            .any(|path| absolute(&self.folder, path) == absolute(&self.working_folder, file))
    }

    /// Whether `file` is the one that this config was read from.
    pub(super) fn is_from(&self, file: &Path) -> bool {
        self.file.is_some() && self.file == file.canonicalize().ok()
    }

    /// The file that would be used from `folder`.
    pub(super) fn nearest_to(&self, folder: &Path) -> Option<PathBuf> {
        let file = nearest(&absolute(&self.working_folder, folder))?;
        Some(file.strip_prefix(&self.working_folder).unwrap_or(&file).into())
    }

    pub(crate) fn excludes(&self, path: &Path, is_folder: bool) -> bool {
        self.exclude.as_ref().is_some_and(|globs| self.matches(globs, path, is_folder))
    }

    pub(super) fn includes(&self, path: &Path) -> bool {
        self.include.as_ref().is_some_and(|globs| self.matches(globs, path, false))
    }

    /// The settings for the file at `path`, or for standard input. Later settings override earlier ones.
    pub(crate) fn overrides(&self, path: Option<&Path>) -> impl Iterator<Item = &Override> {
        self.overrides.iter().filter(move |rule| {
            rule.files.as_ref().is_none_or(|globs| path.is_some_and(|path| self.matches(globs, path, false)))
        })
    }

    fn matches(&self, globs: &Gitignore, path: &Path, is_folder: bool) -> bool {
        let path = absolute(&self.working_folder, path);
        let matches_below = |path: &Path, folder| {
            path.strip_prefix(folder)
                .is_ok_and(|inside| globs.matched_path_or_any_parents(inside, is_folder).is_ignore())
        };
        // A glob may have been written for the path as given or for the real path, so both are tried.
        let real = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
        matches_below(&path, &self.folder)
            || real().is_some_and(|real| matches_below(&real, &self.real_folder))
    }
}

impl Override {
    fn new(
        files: Option<Gitignore>,
        kind: Option<&SpannedName>,
        levels: &BTreeMap<SpannedName, SpannedName>,
    ) -> Result<Self, Mistake> {
        let level =
            |(name, level): (&SpannedName, &SpannedName)| match (choice::<Code>(name)?, choice(level)?) {
                (code, Level::Allow | Level::Warn) if !code.is_adjustable() => {
                    Err((name.span(), words::stays_an_error(code)))
                }
                chosen => Ok(chosen),
            };
        Ok(Self {
            files,
            kind: kind.map(choice).transpose()?,
            levels: levels.iter().map(level).collect::<Result<_, _>>()?,
        })
    }
}

pub(crate) fn nearest(folder: &Path) -> Option<PathBuf> {
    folder.ancestors().map(|folder| folder.join(FILE_NAME)).find(|path| path.is_file())
}

fn choice<T: Choice>(name: &SpannedName) -> Result<T, Mistake> {
    T::named(name.get_ref()).map_err(|message| (name.span(), message))
}

fn globs(patterns: &[SpannedName]) -> Result<Gitignore, Mistake> {
    let span_of = |index: usize| patterns.get(index).map_or(0..0, Spanned::span);
    matcher(patterns.iter().map(|pattern| pattern.get_ref().as_str()))
        .map_err(|(index, error)| (span_of(index), error))
}

/// Compiles globs as `.gitignore` does. The error says which glob is invalid, and why.
pub(super) fn matcher<'p>(patterns: impl Iterator<Item = &'p str>) -> Result<Gitignore, (usize, String)> {
    let mut builder = GitignoreBuilder::new("");
    builder.allow_unclosed_class(false);
    for (index, pattern) in patterns.enumerate() {
        let line = pattern.strip_prefix('.').filter(|rest| rest.starts_with('/')).unwrap_or(pattern);
        builder.add_line(None, line).map_err(|error| (index, error.to_string()))?;
    }
    builder.build().map_err(|error| (0, error.to_string()))
}

/// The absolute form of `path`, without `.` and `..`. Links are not resolved.
fn absolute(working_folder: &Path, path: &Path) -> PathBuf {
    without_dots(&working_folder.join(path))
}

/// Removes each `.`, and each `..` that is not at the start.
pub(crate) fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() || plain.has_root() => _ = plain.pop(),
            other => plain.push(other),
        }
    }
    plain
}

pub(super) fn located(name: &str, text: &str, (span, message): Mistake) -> Trouble {
    Trouble::new(format!(
        "{name}:{}: {}",
        LineIndex::new(text).position(span.start),
        message.trim().replace('\n', "; ")
    ))
}
