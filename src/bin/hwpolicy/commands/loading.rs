//! Reads the policies that `eval` and `compare` reason about, and refuses those whose meaning is not certain.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use hwpolicy::ast::Policy;
use hwpolicy::hosts::{Document, HostedPolicy, Inventory};
use hwpolicy::{Code, Diagnostic, LineIndex, Options, Renderer, Severity, Source};

use super::args::AccessArgs;
use crate::files::choice::KindChoice;
use crate::files::config::Config;
use crate::files::inputs::{self, Collected, Input};
use crate::files::modules::Terraform;
use crate::files::rules::RuleArgs;
use crate::files::settings::Settings;
use crate::output::access::Home;
use crate::output::{Stream, Terminal, Trouble, words};

/// Policies, and where each stands.
#[derive(Default)]
pub(super) struct Loaded {
    pub(super) policies: Vec<Policy<'static>>,
    pub(super) homes: Vec<Home<'static>>,
}

/// A file that stays in memory until the command ends, since any answer may quote it.
pub(super) struct File {
    pub(super) name: String,
    pub(super) document: Document<'static>,
    options: Options,
    lines: Rc<LineIndex<'static>>,
}

/// What some paths hold.
pub(super) struct Stock {
    pub(super) inventory: Inventory<'static>,
}

pub(super) struct Loader<'a> {
    args: &'a AccessArgs,
    config: Config,
}

pub(super) fn require_stdin_once<'p>(paths: impl Iterator<Item = &'p PathBuf>) -> Result<(), Trouble> {
    if paths.filter(|path| *path == Path::new("-")).count() > 1 {
        Err(Trouble::new(words::stdin_twice()))
    } else {
        Ok(())
    }
}

impl<'a> Loader<'a> {
    pub(super) fn new(args: &'a AccessArgs) -> Result<Self, Trouble> {
        Ok(Self { args, config: Config::load(&args.search.config)? })
    }

    pub(super) fn stock(
        &self,
        paths: &[PathBuf],
        kind: Option<KindChoice>,
        terminal: &mut Terminal,
    ) -> Result<Stock, Trouble> {
        let rules = RuleArgs { kind, ..RuleArgs::default() };
        let settings = Settings::new(&rules, self.config.clone())?;
        let Collected { inputs, troubles, notes, omissions, .. } =
            inputs::collect(paths, &self.args.search, &self.config)?;
        notes.iter().chain(&omissions).for_each(|note| terminal.note(note));
        troubles.into_iter().next().map_or(Ok(()), Err)?;
        let terraform = &*Box::leak(Box::new(Terraform::read(paths, &inputs, &self.args.variables)?));
        let mut inventory = Inventory::new();
        inventory.add_modules(&terraform.modules, &|path| settings.options(Some(path)));
        for (_, input) in inputs.iter().enumerate().filter(|(index, input)| terraform.leaves(*index, input)) {
            let source = Box::leak(Box::new(Source::from_bytes(input.read()?.leak())));
            inventory.add_document(
                &input.name(),
                &input.document(source, &settings.options(input.path.as_deref())),
            );
        }
        Ok(Stock { inventory })
    }

    pub(super) fn files(
        &self,
        paths: &[PathBuf],
        kind: Option<KindChoice>,
        terminal: &mut Terminal,
    ) -> Result<Vec<File>, Trouble> {
        let rules = RuleArgs { kind, ..RuleArgs::default() };
        let settings = Settings::new(&rules, self.config.clone())?;
        let Collected { inputs, troubles, notes, omissions, .. } =
            inputs::collect(paths, &self.args.search, &self.config)?;
        // What was left out may hold a Deny.
        notes.iter().chain(&omissions).for_each(|note| terminal.note(note));
        troubles.into_iter().next().map_or(Ok(()), Err)?;
        let file = |input: &Input| {
            let source = Box::leak(Box::new(Source::from_bytes(input.read()?.leak())));
            let options = settings.options(input.path.as_deref());
            let document = input.document(source, &options);
            Ok(File {
                name: input.name(),
                lines: LineIndex::new(document.source()).into(),
                document,
                options,
            })
        };
        inputs.iter().map(file).collect()
    }

    /// Every policy at `paths`, of which there must be one.
    pub(super) fn load(
        &self,
        paths: &[PathBuf],
        kind: Option<KindChoice>,
        terminal: &mut Terminal,
    ) -> Result<Loaded, Trouble> {
        let mut loaded = Loaded::default();
        for file in self.files(paths, kind, terminal)?.iter().filter(|file| !file.document.is_skipped()) {
            let report = file.document.check();
            file.refuse_errors(&report.diagnostics, &file.name, terminal)?;
            if report.skipped > 0 {
                return Err(Trouble::new(words::has_unread(&file.name)));
            }
            file.document.policies().iter().try_for_each(|policy| loaded.add(file, policy, terminal))?;
        }
        if loaded.policies.is_empty() {
            let paths = words::joined(paths.iter().map(|path| Some(path.display().to_string())));
            return Err(Trouble::new(words::holds_no_policy(paths)));
        }
        Ok(loaded)
    }
}

impl File {
    fn refuse_errors(
        &self,
        diagnostics: &[Diagnostic],
        place: &str,
        terminal: &mut Terminal,
    ) -> Result<(), Trouble> {
        let is_obstacle =
            |it: &&Diagnostic| it.severity() == Severity::Error || it.code() == Code::NotChecked;
        let obstacles: Vec<Diagnostic> = diagnostics.iter().filter(is_obstacle).cloned().collect();
        if obstacles.is_empty() {
            return Ok(());
        }
        let renderer =
            Renderer::new(&self.name, self.document.source()).color(terminal.has_color(Stream::Err));
        terminal.write(Stream::Err, renderer.render(&obstacles, false).as_bytes());
        Err(Trouble::new(words::has_errors(place)))
    }
}

impl Loaded {
    pub(super) fn add(
        &mut self,
        file: &File,
        policy: &HostedPolicy<'static>,
        terminal: &mut Terminal,
    ) -> Result<(), Trouble> {
        let place = policy.origin().map_or(file.name.clone(), |origin| words::within(origin, &file.name));
        if policy.has_holes() {
            return Err(Trouble::new(words::has_holes(place)));
        }
        let parsed = policy.check(&file.options);
        file.refuse_errors(parsed.diagnostics(), &place, terminal)?;
        self.policies.push(parsed.into_result().map_err(|_| Trouble::new(words::has_errors(place)))?);
        let (text, lines) = (file.document.source(), file.lines.clone());
        self.homes.push(Home {
            file: file.name.clone(),
            text,
            lines,
            policy: policy.clone(),
            is_limit: false,
        });
        Ok(())
    }
}
