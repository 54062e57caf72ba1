//! The settings of each `hwpolicy.toml` that an open file falls under, read again when they change.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use gen_lsp_types::{MessageType, ShowMessageNotification, ShowMessageParams};

use super::transport::notify;
use crate::files::config::Config;
use crate::files::rules::RuleArgs;
use crate::files::settings::{Settings, schema_files, schemas};
use crate::output::{lang, words};

/// Tells whether a file has changed.
type Stamp = (PathBuf, Option<(SystemTime, u64)>);

struct ConfiguredFolder<'a> {
    settings: Settings<'a>,
    /// The files and folders that the settings were read from.
    sources: Vec<PathBuf>,
    stamps: Vec<Stamp>,
    /// A config that failed to load may name a schema that does not exist yet, so it is retried even if unchanged.
    has_unread_config: bool,
    mistake: Option<String>,
}

pub(super) struct Projects<'a> {
    args: &'a RuleArgs,
    by_config: HashMap<Option<PathBuf>, ConfiguredFolder<'a>>,
}

impl<'a> Projects<'a> {
    pub(super) fn new(args: &'a RuleArgs) -> Self {
        Self { args, by_config: HashMap::new() }
    }

    /// Returns `None` unless [`refresh`](Self::refresh) has been called with the same `config`.
    pub(super) fn settings(&self, config: &Option<PathBuf>) -> Option<&Settings<'a>> {
        self.by_config.get(config).map(|project| &project.settings)
    }

    /// Returns whether the settings may have changed. A new mistake in them is shown.
    pub(super) fn refresh(&mut self, config: &Option<PathBuf>, locale: Option<&str>) -> bool {
        let old = self.by_config.get(config);
        let is_unchanged = old.is_some_and(|old| old.stamps == stamps(&old.sources));
        if is_unchanged && old.is_some_and(|old| !old.has_unread_config) {
            return false;
        }
        let new = ConfiguredFolder::read(self.args, config.as_deref(), locale);
        let is_same_mistake = old.is_some_and(|old| old.mistake == new.mistake);
        if let Some(mistake) = new.mistake.as_ref().filter(|_| !is_same_mistake) {
            notify::<ShowMessageNotification>(ShowMessageParams {
                kind: MessageType::Error,
                message: words::not_applied(mistake),
            });
        }
        self.by_config.insert(config.clone(), new);
        !(is_unchanged && is_same_mistake)
    }
}

impl<'a> ConfiguredFolder<'a> {
    fn read(args: &'a RuleArgs, path: Option<&Path>, locale: Option<&str>) -> Self {
        let mut sources: Vec<PathBuf> = path.iter().map(Into::into).collect();
        lang::choose(None, locale);
        // Each file's time is recorded before the file is read, so that no change is missed.
        let mut taken = stamps(&sources);
        let (config, config_mistake) = match path.map(|path| Config::read(path, PathBuf::new())).transpose() {
            Ok(config) => (config.unwrap_or_default(), None),
            Err(trouble) => (Config::default(), Some(trouble.0)),
        };
        lang::choose(config.lang, locale);
        sources.extend_from_slice(schemas(args, &config));
        taken.extend(stamps(schemas(args, &config)));
        let mut settings = Settings::without_schemas(args, config);
        let schema_mistake = settings.read_schemas().err().map(|trouble| trouble.0);
        Self {
            settings,
            sources,
            stamps: taken,
            has_unread_config: config_mistake.is_some(),
            mistake: config_mistake.or(schema_mistake),
        }
    }
}

fn stamps(sources: &[PathBuf]) -> Vec<Stamp> {
    let stamp = |file: PathBuf| {
        let facts =
            file.metadata().ok().and_then(|metadata| Some((metadata.modified().ok()?, metadata.len())));
        (file, facts)
    };
    sources.iter().flat_map(|source| schema_files(source).unwrap_or_default()).map(stamp).collect()
}
