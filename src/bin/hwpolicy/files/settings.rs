//! The library's options for each file, from the flags and from `hwpolicy.toml`. Flags win.

use std::path::{Path, PathBuf};

use hwpolicy::{Catalog, Options, Source};

use super::config::Config;
use super::layout::{MANIFEST, RESPONSES, SCHEMAS};
use super::read::{cannot_read, read_file};
use super::rules::RuleArgs;
use crate::output::{Trouble, lang, words};

pub(crate) struct Settings<'a> {
    args: &'a RuleArgs,
    pub(crate) config: Config,
    strict: bool,
    shared: Options,
}

impl<'a> Settings<'a> {
    pub(crate) fn new(args: &'a RuleArgs, config: Config) -> Result<Self, Trouble> {
        let mut settings = Self::without_schemas(args, config);
        settings.read_schemas().map(|()| settings)
    }

    pub(crate) fn without_schemas(args: &'a RuleArgs, config: Config) -> Self {
        let strict = args.strict || (config.strict && !args.no_strict);
        Self { args, config, strict, shared: Options::new().strict(strict).any_language(!strict) }
    }

    pub(crate) fn read_schemas(&mut self) -> Result<(), Trouble> {
        let schemas = schemas(self.args, &self.config);
        if !schemas.is_empty() {
            self.shared = self.shared.clone().catalog(load_catalog(schemas)?);
        }
        Ok(())
    }

    /// `path` is `None` for standard input.
    pub(crate) fn options(&self, path: Option<&Path>) -> Options {
        let rules = self.config.overrides(path).map(|rule| (rule.kind, &rule.levels));
        let mut options = self.shared.clone().lang(lang::current());
        for (kind, levels) in rules.chain([(self.args.kind, &self.args.levels.0)]) {
            if let Some(kind) = kind {
                options = options.kind(kind.0).any_language(kind.0.is_none() && !self.strict);
            }
            options = levels.iter().fold(options, |options, &(code, level)| options.level(code, level));
        }
        options
    }
}

pub(crate) fn schemas<'a>(args: &'a RuleArgs, config: &'a Config) -> &'a [PathBuf] {
    if args.schema.is_empty() { &config.schema } else { &args.schema }
}

fn load_catalog(paths: &[PathBuf]) -> Result<Catalog, Trouble> {
    let mut catalog = Catalog::new();
    for path in paths {
        for file in schema_files(path)? {
            let bytes = read_file(&file)?;
            let source = Source::from_bytes(&bytes);
            let text = source
                .text()
                .ok_or_else(|| Trouble::new(format!("{}: {}", file.display(), words::not_utf8())))?;
            catalog.add_schema(text).map_err(|error| {
                Trouble::new(format!("{}:{}", file.display(), error.in_lang(lang::current())))
            })?;
        }
    }
    Ok(catalog)
}

pub(crate) fn schema_files(path: &Path) -> Result<Vec<PathBuf>, Trouble> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let in_export = path.join(SCHEMAS);
    let path = if path.join(MANIFEST).is_file() && path.join(RESPONSES).is_dir() { &in_export } else { path };
    let walk = ignore::WalkBuilder::new(path).standard_filters(false).sort_by_file_path(Path::cmp).build();
    let mut files = walk
        .map(|entry| Ok(entry.map_err(|error| cannot_read(path, error))?.into_path()))
        .collect::<Result<Vec<_>, Trouble>>()?;
    files.retain(|file| {
        file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json")) && file.is_file()
    });
    if files.is_empty() { Err(Trouble::new(words::no_schema_in(path.display()))) } else { Ok(files) }
}
