//! Loads the files that `list`, `eval`, `who` and `compare` are about, and reports what keeps them from an answer.

use std::path::{Path, PathBuf};

use hwpolicy::hosts::{Coverage, Disk, Place, Snapshot};
use hwpolicy::questions::{Blocker, Inquiry, Topic};
use hwpolicy::review::{Assessment, assess_plan};
use hwpolicy::{Diagnostic, Lang, Renderer, Source};

use crate::files::choice::KindChoice;
use crate::files::config::Config;

use crate::files::inputs::{Input, Remarks, SearchArgs};
use crate::files::project::{VariableArgs, Workspace, add_accounts};
use crate::files::rules::RuleArgs;
use crate::files::settings::Settings;
use crate::output::{Stream, Terminal, Trouble, lang, words};

pub(super) struct Loader<'a> {
    search: &'a SearchArgs,
    variables: &'a VariableArgs,
    pub(super) config: Config,
}

pub(super) fn require_stdin_once<'p>(paths: impl Iterator<Item = &'p PathBuf>) -> Result<(), Trouble> {
    if paths.filter(|path| *path == Path::new("-")).count() > 1 {
        Err(Trouble::new(words::stdin_twice()))
    } else {
        Ok(())
    }
}

impl<'a> Loader<'a> {
    pub(super) fn new(search: &'a SearchArgs, variables: &'a VariableArgs) -> Result<Self, Trouble> {
        Ok(Self { search, variables, config: Config::load(&search.config)? })
    }

    /// Loads the files at `paths` once for each of `coverages`.
    pub(super) fn load(
        &self,
        paths: &[PathBuf],
        kind: Option<KindChoice>,
        coverages: &[Coverage],
        terminal: &mut Terminal,
    ) -> Result<Vec<Snapshot>, Trouble> {
        let rules = RuleArgs { kind, ..RuleArgs::default() };
        let settings = Settings::new(&rules, self.config.clone())?;
        let (workspace, Remarks { troubles, notes, omissions, .. }) =
            Workspace::open(paths, self.search, self.variables, &settings)?;
        // What was left out may hold a Deny.
        for note in notes.iter().chain(&omissions) {
            terminal.note(note);
        }
        if let Some(trouble) = troubles.into_iter().next() {
            return Err(trouble);
        }
        let project = workspace.project()?;
        Ok(coverages.iter().map(|&coverage| project.load(coverage)).collect())
    }

    /// The policies at `path` with the default variables. There must be at least one, and all must be Huawei's.
    pub(super) fn policies(
        &self,
        path: &PathBuf,
        kind: Option<KindChoice>,
        terminal: &mut Terminal,
    ) -> Result<Snapshot, Trouble> {
        let paths = std::slice::from_ref(path);
        let snapshot = self.load(paths, kind, &[Coverage::Defaults], terminal)?.remove(0);
        require_policies(&snapshot, paths, snapshot.policies().next().is_none())?;
        Ok(snapshot)
    }
}

pub(super) fn require_policies(
    snapshot: &Snapshot,
    paths: &[PathBuf],
    is_empty: bool,
) -> Result<(), Trouble> {
    let shown = words::joined(paths.iter().map(|path| Some(path.display().to_string())));
    if snapshot.foreign_policies() > 0 {
        Err(Trouble::new(words::has_unread(shown)))
    } else if is_empty {
        Err(Trouble::new(words::holds_no_policy(shown)))
    } else {
        Ok(())
    }
}

pub(super) fn plan(
    path: &Path,
    kind: Option<KindChoice>,
    config: Config,
    accounts: &[PathBuf],
    lang: Lang,
) -> Result<Assessment, Trouble> {
    let not_a_plan = || Trouble::new(words::not_a_plan(path.display()));
    if path.is_dir() {
        return Err(not_a_plan());
    }
    let input = Input::named(path);
    let bytes = input.read()?;
    let source = Source::from_bytes(&bytes);
    let mut disk = Disk::default();
    for file in config.account.system_policies.iter().chain(&config.account.accounts) {
        disk.permit(&config.path_from_working_folder(file));
    }
    let mut library_config =
        config.account.for_library(&disk, &|path| config.path_from_working_folder(path))?;
    add_accounts(&mut library_config, accounts)?;
    let options =
        Settings::without_schemas(&RuleArgs { kind, ..RuleArgs::default() }, config).options(input.file());
    assess_plan(&input.name(), &input.document(&source, &options), &library_config, lang)
        .ok_or_else(not_a_plan)
}

pub(super) fn inquiry<'s>(topic: &Topic<'s>, terminal: &mut Terminal) -> Result<Inquiry<'s>, Trouble> {
    for note in topic.deployments.notes(lang::current()) {
        terminal.note(&note);
    }
    Inquiry::new(topic, lang::current()).map_err(|blocker| match blocker {
        Blocker::Errors(snapshot, policy, mistakes) => {
            let mistakes: Vec<_> = mistakes
                .iter()
                .map(|mistake| (snapshot.place(mistake.location()), snapshot.diagnostic(mistake)))
                .collect();
            refused(policy.origin(), &snapshot.place(policy.location()), &mistakes, terminal)
        }
        Blocker::NoSuchName(name, known) if topic.holder.as_ref() == Some(&name) => {
            no_such_holder(&name, &known)
        }
        Blocker::NoSuchName(name, known) => Trouble::new(words::no_such_policy(
            &name,
            nearest(&name, &known).unwrap_or_else(words::no_policy),
        )),
        _ => Trouble::new(words::no_decision()),
    })
}

pub(super) fn no_such_holder(name: &str, known: &[String]) -> Trouble {
    Trouble::new(words::no_such_holder(name, nearest(name, known).unwrap_or_else(words::no_principals)))
}

fn nearest(name: &str, known: &[String]) -> Option<String> {
    let likeness =
        |other: &&String| (other.contains(name), (strsim::sorensen_dice(name, other) * 1000.0) as u32);
    known.iter().max_by_key(likeness).map(words::did_you_mean)
}

pub(super) fn title(origin: Option<&str>, place: &Place<'_>) -> String {
    origin.map_or(place.file.clone(), |origin| words::within(origin, &place.file))
}

/// Shows the mistakes of a policy, and returns the error that ends the command.
pub(super) fn refused(
    origin: Option<&str>,
    place: &Place<'_>,
    mistakes: &[(Place<'_>, Diagnostic)],
    terminal: &mut Terminal,
) -> Trouble {
    for same_file in mistakes.chunk_by(|one, other| one.0.file == other.0.file) {
        let Place { file, text, .. } = &same_file[0].0;
        let diagnostics: Vec<Diagnostic> =
            same_file.iter().map(|(_, diagnostic)| diagnostic.clone()).collect();
        let rendered =
            Renderer::new(file, text).color(terminal.has_color(Stream::Err)).render(&diagnostics, false);
        terminal.write(Stream::Err, rendered.as_bytes());
    }
    Trouble::new(words::has_errors(title(origin, place)))
}
