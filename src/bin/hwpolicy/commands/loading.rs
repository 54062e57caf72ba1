//! Reads the policies that `list`, `eval` and `compare` are about, and refuses those whose meaning is not certain.

use std::path::{Path, PathBuf};

use hwpolicy::hosts::{Inventory, NamedPolicy, Place};
use hwpolicy::questions::{InForce, Obstacle};
use hwpolicy::review::Plan;
use hwpolicy::{Diagnostic, Renderer, Source};

use super::args::AccessArgs;
use crate::files::choice::KindChoice;
use crate::files::config::Config;
use crate::files::inputs::{self, Collected, Input};
use crate::files::modules::Terraform;
use crate::files::rules::RuleArgs;
use crate::files::settings::Settings;
use crate::output::{Stream, Terminal, Trouble, lang, words};

/// What is read stays in memory until the command ends, since any answer may quote it.
pub(super) type Policy = &'static NamedPolicy<'static>;

pub(super) struct Loader<'a> {
    args: &'a AccessArgs,
    pub(super) config: Config,
}

fn kept<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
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

    pub(super) fn inventory(
        &self,
        paths: &[PathBuf],
        kind: Option<KindChoice>,
        terminal: &mut Terminal,
    ) -> Result<&'static Inventory<'static>, Trouble> {
        let rules = RuleArgs { kind, ..RuleArgs::default() };
        let settings = Settings::new(&rules, self.config.clone())?;
        let Collected { inputs, troubles, notes, omissions, .. } =
            inputs::collect(paths, &self.args.search, &self.config)?;
        // What was left out may hold a Deny.
        notes.iter().chain(&omissions).for_each(|note| terminal.note(note));
        troubles.into_iter().next().map_or(Ok(()), Err)?;
        let (terraform, mut inventory) =
            (kept(Terraform::read(paths, &inputs, &self.args.variables)?), Inventory::new());
        inventory.add_modules(&terraform.modules, &|path| settings.options(Some(path)));
        for (_, input) in inputs.iter().enumerate().filter(|(index, input)| terraform.leaves(*index, input)) {
            let source = kept(Source::from_bytes(input.read()?.leak()));
            inventory.add_document(
                &input.name(),
                &input.document(source, &settings.options(input.path.as_deref())),
            );
        }
        Ok(kept(inventory))
    }

    /// The policies at `paths` that one of `names` calls, or with no names all of them. There must be one.
    pub(super) fn policies(
        &self,
        paths: &[PathBuf],
        kind: Option<KindChoice>,
        names: &[String],
        terminal: &mut Terminal,
    ) -> Result<Vec<Policy>, Trouble> {
        let (inventory, shown) = (
            self.inventory(paths, kind, terminal)?,
            words::joined(paths.iter().map(|path| Some(path.display().to_string()))),
        );
        if let Some(name) = names.iter().find(|name| !inventory.policies().any(|it| it.is_called(name))) {
            let likeness = |it: &Policy| {
                (it.name().contains(&**name), (strsim::sorensen_dice(name, it.name()) * 1000.0) as u32)
            };
            let hint = inventory.policies().max_by_key(likeness).map(|it| words::did_you_mean(it.name()));
            return Err(Trouble::new(words::no_such_policy(
                name,
                hint.unwrap_or(words::holds_no_policy(shown)),
            )));
        }
        if names.is_empty() && inventory.strangers() > 0 {
            return Err(Trouble::new(words::has_unread(shown)));
        }
        let policies: Vec<Policy> = inventory
            .policies()
            .filter(|it| names.is_empty() || names.iter().any(|name| it.is_called(name)))
            .collect();
        if policies.is_empty() { Err(Trouble::new(words::holds_no_policy(shown))) } else { Ok(policies) }
    }
}

pub(super) fn plan(
    path: &Path,
    kind: Option<KindChoice>,
    config: Config,
) -> Result<&'static Plan<'static>, Trouble> {
    let (input, not_a_plan) = (Input::named(path), || Trouble::new(words::not_a_plan(path.display())));
    let source =
        kept(Source::from_bytes(if path.is_dir() { Err(not_a_plan()) } else { input.read() }?.leak()));
    let options =
        Settings::without_schemas(&RuleArgs { kind, ..RuleArgs::default() }, config).options(input.file());
    Plan::of(&input.name(), &input.document(source, &options)).map(kept).ok_or_else(not_a_plan)
}

pub(super) fn in_force(levels: &[Vec<Policy>], terminal: &mut Terminal) -> Result<InForce<'static>, Trouble> {
    InForce::new(levels, lang::current()).map_err(|obstacle| match obstacle {
        Obstacle::Errors(policy, mistakes) => refused(policy.origin(), &policy.place(), &mistakes, terminal),
        Obstacle::Refused(refusal) if levels[0].len() > 1 => {
            Trouble::new(words::clauses(refusal.in_lang(lang::current()), words::pick_one()))
        }
        Obstacle::Refused(refusal) => refusal.into(),
    })
}

pub(super) fn title(origin: Option<&str>, place: &Place<'_>) -> String {
    origin.map_or(place.file.clone(), |origin| words::within(origin, &place.file))
}

/// Shows the mistakes of a policy.
pub(super) fn refused(
    origin: Option<&str>,
    place: &Place<'_>,
    mistakes: &[(Place<'_>, Diagnostic)],
    terminal: &mut Terminal,
) -> Trouble {
    for same_file in mistakes.chunk_by(|one, other| one.0.file == other.0.file) {
        let (Place { file, text, .. }, diagnostics) =
            (&same_file[0].0, Vec::from_iter(same_file.iter().map(|it| it.1.clone())));
        let rendered =
            Renderer::new(file, text).color(terminal.has_color(Stream::Err)).render(&diagnostics, false);
        terminal.write(Stream::Err, rendered.as_bytes());
    }
    Trouble::new(words::has_errors(title(origin, place)))
}
