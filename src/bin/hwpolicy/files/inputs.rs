//! Which files to read, in a stable order, and reading them.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use hwpolicy::embedded::{Contents, classify};
use hwpolicy::{MAX_INPUT_BYTES, Source};
use ignore::{DirEntry, WalkBuilder, WalkState};

use super::config::{Config, ConfigArgs};
use super::read::{cannot_read, read_all, read_file};
use crate::output::{Progress, Trouble, name_of};

#[derive(clap::Args)]
pub(crate) struct InputArgs {
    /// Files, folders, or - for standard input [default: the working folder]
    #[arg(value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// Skip named files that are excluded or are no policy, as in a folder
    #[arg(long)]
    pub(crate) only_policies: bool,
    #[command(flatten)]
    pub(crate) config: ConfigArgs,
}

/// Folders of tools, which are skipped even where no .gitignore names them.
const TOOL_FOLDERS: [&str; 2] = [".git", ".terraform"];

pub(crate) struct Input {
    /// `None` for standard input.
    pub(crate) path: Option<PathBuf>,
    /// The user asked for this very file, so it is never skipped.
    pub(crate) is_named: bool,
}

impl Input {
    pub(crate) fn name(&self) -> String {
        name_of(self.path.as_deref())
    }

    pub(crate) fn read(&self) -> Result<Vec<u8>, Trouble> {
        match &self.path {
            Some(path) => read_file(path),
            None => {
                read_all(io::stdin().lock()).map_err(|error| cannot_read(Path::new("standard input"), error))
            }
        }
    }
}

/// What a file is. Its ASCII tells that even if its encoding is not read.
pub(crate) fn contents<'a>(source: &'a Source<'_>, bytes: &[u8]) -> Contents<'a> {
    let ascii = || {
        bytes
            .iter()
            .filter(|&&byte| byte != 0 && byte.is_ascii())
            .map(|&byte| char::from(byte))
            .collect::<String>()
    };
    match source.text() {
        Some(text) => classify(text),
        None if bytes.len() <= MAX_INPUT_BYTES && matches!(classify(&ascii()), Contents::Other) => {
            Contents::Other
        }
        None => Contents::Policy,
    }
}

pub(crate) fn is_json(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
}

pub(crate) fn has_stdin(args: &InputArgs) -> bool {
    args.paths.iter().any(|path| path == Path::new("-"))
}

/// Standard output can carry the new text of one input only.
pub(crate) fn require_stdin_alone(args: &InputArgs) -> Result<(), Trouble> {
    if args.paths.len() > 1 && has_stdin(args) {
        Err(Trouble::new("`-` cannot be rewritten together with other paths"))
    } else {
        Ok(())
    }
}

/// The inputs in the order of the arguments, each once, and the folders that could not be read.
pub(crate) fn collect(args: &InputArgs, config: &Config) -> (Vec<Input>, Vec<Trouble>) {
    let (mut inputs, mut troubles) = (Vec::new(), Vec::new());
    let working_folder = args.paths.is_empty().then(|| Path::new("."));
    for path in args.paths.iter().map(PathBuf::as_path).chain(working_folder) {
        if path == Path::new("-") {
            inputs.push(Input { path: None, is_named: true });
        } else if path.is_dir() {
            inputs.extend(
                walk(path, config, &mut troubles)
                    .into_iter()
                    .map(|path| Input { path: Some(path), is_named: false }),
            );
        } else if !(args.only_policies && config.excludes(path, false)) {
            inputs.push(Input { path: Some(path.into()), is_named: !args.only_policies });
        }
    }
    (if args.paths.len() > 1 { without_repeats(inputs) } else { inputs }, troubles)
}

fn without_repeats(inputs: Vec<Input>) -> Vec<Input> {
    let mut places = HashMap::new();
    let mut unique: Vec<Input> = Vec::new();
    for input in inputs {
        let place = *places
            .entry(input.path.as_deref().map(|path| without_dot(path).to_owned()))
            .or_insert(unique.len());
        match unique.get_mut(place) {
            Some(first) => first.is_named |= input.is_named,
            None => unique.push(input),
        }
    }
    unique
}

fn without_dot(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}

fn walk(folder: &Path, config: &Config, troubles: &mut Vec<Trouble>) -> Vec<PathBuf> {
    let progress = Progress::new("files found".into());
    let (sender, receiver) = mpsc::channel();
    // A user's global ignore file would make two machines disagree.
    WalkBuilder::new(folder)
        .hidden(false)
        .ignore(false)
        .git_global(false)
        .require_git(false)
        .build_parallel()
        .run(|| {
            let (sender, progress) = (sender.clone(), &progress);
            Box::new(move |entry| {
                let found = match entry {
                    Ok(entry) if entry.file_type().is_some_and(|it| it.is_dir()) => {
                        let is_left_out = TOOL_FOLDERS.iter().any(|name| entry.file_name() == *name)
                            || config.excludes(entry.path(), true);
                        return if is_left_out && entry.depth() > 0 {
                            WalkState::Skip
                        } else {
                            WalkState::Continue
                        };
                    }
                    Ok(entry) if !is_candidate(&entry) || config.excludes(entry.path(), false) => {
                        return WalkState::Continue;
                    }
                    Ok(entry) => Ok(without_dot(entry.path()).to_owned()),
                    Err(error) => Err(Trouble::new(format!("cannot read {error}"))),
                };
                progress.tick();
                if sender.send(found).is_ok() { WalkState::Continue } else { WalkState::Quit }
            })
        });
    progress.clear();
    let mut files: Vec<PathBuf> = receiver
        .try_iter()
        .filter_map(|found| found.map_err(|trouble| troubles.push(trouble)).ok())
        .collect();
    files.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    troubles.sort_by(|a, b| a.0.cmp(&b.0));
    files
}

/// A JSON file or a link to one. A pipe would block; a dead link is reported when it is read.
fn is_candidate(entry: &DirEntry) -> bool {
    let is_file = |file_type: std::fs::FileType| {
        file_type.is_file() || (file_type.is_symlink() && (entry.path().is_file() || !entry.path().exists()))
    };
    is_json(entry.path()) && entry.file_type().is_some_and(is_file)
}
