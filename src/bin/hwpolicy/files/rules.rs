//! The flags that say how policies are read and judged.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, FromArgMatches};
use hwpolicy::{Code, Level};

use super::choice::{Choice, KindChoice, Named};

#[derive(Args, Default)]
#[command(next_help_heading = "Rules")]
pub(crate) struct RuleArgs {
    /// The kind of policy; auto, the default, detects it from the content
    #[arg(long, value_parser = Named::<KindChoice>::new())]
    pub(crate) kind: Option<KindChoice>,
    /// Make not-resource, empty-array and too-large-as-written errors, and read policy files as Version 5.0
    #[arg(long, overrides_with = "no_strict")]
    pub(crate) strict: bool,
    /// Undo --strict, or strict = true in hwpolicy.toml
    #[arg(long)]
    pub(crate) no_strict: bool,
    /// Check names against a GetAuthorizationSchemaV5 response, or a folder of them
    #[arg(long, value_name = "FILE|DIR")]
    pub(crate) schema: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) levels: LevelArgs,
}

/// `--allow`, `--warn` and `--deny` in the order given, so that the last flag for a code wins.
#[derive(Default)]
pub(crate) struct LevelArgs(pub(crate) Vec<(Code, Level)>);

impl Args for LevelArgs {
    fn augment_args(command: clap::Command) -> clap::Command {
        let helps =
            ["Do not report this code", "Report this code as a warning", "Report this code as an error"];
        command.args(Level::choices().into_iter().zip(helps).map(|((name, _), help)| {
            let arg = Arg::new(name).long(name).value_name("CODE").help(help).action(ArgAction::Append);
            arg.value_delimiter(',').value_parser(Named::<Code>::new()).hide_possible_values(true)
        }))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for LevelArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut placed = Vec::new();
        for (name, level) in Level::choices() {
            let codes = matches.get_many::<Code>(name).into_iter().flatten().map(|&code| (code, level));
            placed.extend(matches.indices_of(name).into_iter().flatten().zip(codes));
        }
        placed.sort_by_key(|(index, _)| *index);
        Ok(Self(placed.into_iter().map(|(_, choice)| choice).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}
