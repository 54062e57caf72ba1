//! Which files to read, in a stable order.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hwpolicy::hosts::{Document, Naming};
use hwpolicy::{Options, Source};

use super::config::{Config, ConfigArgs, matcher};
use super::read::{read_file, read_stdin};
use super::walk::FolderWalk;
use crate::output::{Trouble, name_of, words};

// The flags that select files. This is not a doc comment, because clap would show it as the help of each command.
#[derive(clap::Args)]
#[command(next_help_heading = "Files")]
pub(crate) struct SearchArgs {
    /// Skip named files that are excluded or are not policies, as in a folder
    #[arg(long)]
    pub(crate) only_policies: bool,
    /// In folders, also read the files that match, such as '*.md'
    #[arg(long, value_name = "GLOB")]
    pub(crate) include: Vec<String>,
    /// In folders, also read what .gitignore leaves out
    #[arg(long)]
    pub(crate) no_ignore: bool,
    /// Treat standard input as the file at this path
    #[arg(long, value_name = "PATH")]
    pub(crate) stdin_filename: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) config: ConfigArgs,
}

#[derive(Clone)]
pub(crate) struct Input {
    /// `None` for standard input without a name.
    pub(crate) path: Option<PathBuf>,
    pub(crate) is_stdin: bool,
    pub(crate) naming: Naming,
    /// For a file that was found in a folder: the real folder outside which nothing may be written.
    pub(crate) fence: Option<Arc<Path>>,
}

impl Input {
    /// The file at `path`, or standard input for `-`.
    pub(crate) fn named(path: &Path) -> Self {
        let is_stdin = path == Path::new("-");
        Self { path: (!is_stdin).then(|| path.into()), is_stdin, naming: Naming::Named, fence: None }
    }

    pub(crate) fn name(&self) -> String {
        name_of(self.path.as_deref())
    }

    /// `None` for standard input.
    pub(crate) fn file(&self) -> Option<&Path> {
        self.path.as_deref().filter(|_| !self.is_stdin)
    }

    pub(crate) fn read(&self) -> Result<Vec<u8>, Trouble> {
        self.file().map_or_else(read_stdin, read_file)
    }

    pub(crate) fn document<'a>(&self, source: &'a Source<'_>, options: &Options) -> Document<'a> {
        Document::of_file(source, self.path.as_deref(), self.naming, options)
    }
}

pub(crate) fn has_stdin(paths: &[PathBuf]) -> bool {
    paths.iter().any(|path| path == Path::new("-"))
}

/// Standard output can carry the new text of one input only.
pub(crate) fn require_stdin_alone(paths: &[PathBuf]) -> Result<(), Trouble> {
    if paths.len() > 1 && has_stdin(paths) { Err(Trouble::new(words::stdin_not_alone())) } else { Ok(()) }
}

/// What a search for files has to say.
pub(crate) struct Remarks {
    pub(crate) troubles: Vec<Trouble>,
    /// `notes` are always shown. The next two fields are shown only if no policy is found.
    pub(crate) notes: Vec<String>,
    pub(crate) omissions: Vec<String>,
    pub(crate) unread_documents: Option<String>,
}

/// The inputs in the order of the arguments, without duplicates. No path means the working folder.
pub(crate) fn collect(
    paths: &[PathBuf],
    args: &SearchArgs,
    config: &Config,
) -> Result<(Vec<Input>, Remarks), Trouble> {
    let include =
        matcher(args.include.iter().map(String::as_str)).map_err(|(_, error)| Trouble::new(error))?;
    let mut inputs = Vec::new();
    let mut folders = BTreeSet::new();
    let mut walk = FolderWalk::new(config, !args.no_ignore, include);
    let naming = if args.only_policies { Naming::Walked } else { Naming::Named };
    let hook_fence =
        args.only_policies.then(|| Path::new(".").canonicalize().ok().map(Arc::<Path>::from)).flatten();
    let mut expanded = if paths.is_empty() { vec![".".into()] } else { Vec::new() };
    for path in paths {
        expand(path, &mut expanded, &mut walk.troubles);
    }
    for path in &expanded {
        if path == Path::new("-") {
            let naming = if args.stdin_filename.is_some() { naming } else { Naming::Named };
            inputs.push(Input { path: args.stdin_filename.clone(), is_stdin: true, naming, fence: None });
        } else if let Some(real) = path.is_dir().then(|| path.canonicalize().ok()).flatten() {
            let fence = Some(Arc::from(&*real));
            let walked = |path| Input {
                path: Some(path),
                is_stdin: false,
                naming: Naming::Walked,
                fence: fence.clone(),
            };
            inputs.extend(walk.files(path, &real).into_iter().map(walked));
            folders.insert(path.as_path());
        } else if args.only_policies && config.excludes(path, false) {
            walk.excluded.add(path);
        } else {
            let fence = hook_fence.clone().filter(|_| path.is_symlink());
            inputs.push(Input { path: Some(path.into()), is_stdin: false, naming, fence });
            folders.extend(path.parent());
        }
    }
    let near = folders
        .into_iter()
        .filter_map(|folder| config.nearest_to(folder).filter(|_| args.config.config.is_none()));
    let mut seen = BTreeSet::new();
    let unused = walk.configs.iter().cloned().chain(near).filter(|file| {
        !args.config.no_config && !config.is_from(file) && seen.insert(file.canonicalize().ok())
    });
    let notes =
        unused.collect::<BTreeSet<_>>().iter().map(|file| words::unused_config(file.display())).collect();
    walk.troubles.sort_by(|a, b| a.0.cmp(&b.0));
    inputs.retain(|input| {
        input.naming == Naming::Named
            || !input.file().is_some_and(|file| config.supplies_system_policies(file))
    });
    let inputs = if expanded.len() > 1 { without_repeats(inputs) } else { inputs };
    let remarks = Remarks {
        notes,
        omissions: walk.omissions(),
        unread_documents: walk.unread_documents(),
        troubles: walk.troubles,
    };
    Ok((inputs, remarks))
}

/// No shell on Windows expands `*` and `?`.
fn expand(path: &Path, expanded: &mut Vec<PathBuf>, troubles: &mut Vec<Trouble>) {
    let Some(pattern) = path.to_str().filter(|text| text.contains(['*', '?']) && !path.exists()) else {
        return expanded.push(path.into());
    };
    let options = glob::MatchOptions { case_sensitive: !cfg!(windows), ..glob::MatchOptions::new() };
    let before = expanded.len();
    expanded.extend(glob::glob_with(&pattern.replace('[', "[[]"), options).into_iter().flatten().flatten());
    if expanded.len() == before {
        troubles.push(Trouble::new(words::no_match(pattern)));
    }
}

fn without_repeats(inputs: Vec<Input>) -> Vec<Input> {
    let mut places = HashMap::new();
    let mut unique: Vec<Input> = Vec::new();
    for input in inputs {
        let name = input.file().map(|path| path.strip_prefix(".").unwrap_or(path).to_owned());
        let place = *places.entry(name).or_insert(unique.len());
        match unique.get_mut(place) {
            Some(first) if input.naming == Naming::Named => {
                first.naming = Naming::Named;
                first.fence = None;
            }
            Some(_) => {}
            None => unique.push(input),
        }
    }
    unique
}
