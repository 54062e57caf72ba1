//! The command line, and a file for each command.

mod args;
mod audit;
mod baseline;
mod batch;
mod check;
mod check_rules;
mod compare;
mod eval;
mod explain;
mod fmt;
mod help;
mod list;
mod loading;
mod parse;
mod review;
mod shrink;
mod who;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use hwpolicy::review::Grants;

use crate::files::choice::Choice;
use crate::output::lang::{self, LangChoice};
use crate::output::{Stream, Terminal};
use crate::server::{self, ServerExit};

/// How a command ends, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean,
    Unknown,
    Findings,
    Trouble,
}

impl From<Grants> for Status {
    fn from(more: Grants) -> Self {
        match more {
            Grants::No => Self::Clean,
            Grants::Unknown => Self::Unknown,
            Grants::Yes => Self::Findings,
        }
    }
}

/// pre-commit passes a file named `-a.json` as it is, with no `--` before it. No flag has a dot in its name.
fn as_path_if_file(argument: OsString) -> OsString {
    let path = Path::new(&argument);
    let is_file = argument.as_encoded_bytes().starts_with(b"-")
        && argument.as_encoded_bytes().contains(&b'.')
        && path.is_file();
    if is_file { Path::new(".").join(path).into() } else { argument }
}

/// The flag is read before clap runs, because help and errors about the other arguments use that language too.
fn lang_flag(arguments: &[OsString]) -> Option<LangChoice> {
    let words = || {
        arguments
            .iter()
            .map(|argument| argument.to_str().unwrap_or_default())
            .take_while(|&word| word != "--")
    };
    let value = |(word, next)| if word == "--lang" { Some(next) } else { str::strip_prefix(word, "--lang=") };
    LangChoice::named(words().zip(words().skip(1).chain([""])).filter_map(value).last()?).ok()
}

pub(crate) fn run() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().map(as_path_if_file).collect();
    lang_flag(&arguments).into_iter().for_each(lang::note_flag);
    lang::choose_for_command(None);
    let cli = Cli::try_parse_from(&arguments).unwrap_or_else(|error| help::exit(&arguments, error));
    let mut terminal = Terminal::new(cli.color);
    let outcome = match cli.command {
        Command::Check(args) => check::run(&args, &mut terminal),
        Command::Review(args) => review::run(&args, &mut terminal),
        Command::Approve(args) => review::approve(&args, &mut terminal),
        Command::Who(args) => who::run(&args, &mut terminal),
        Command::Audit(args) => audit::run(&args, &mut terminal),
        #[cfg(feature = "export")]
        Command::Export(args) => crate::export::run(&args, &mut terminal)
            .map(|is_whole| if is_whole { Status::Clean } else { Status::Unknown }),
        Command::List(args) => list::run(&args, &mut terminal),
        Command::Parse(args) => parse::run(&args, &mut terminal),
        Command::Fmt(args) => fmt::run(&args, &mut terminal),
        Command::Shrink(args) => shrink::run(&args, &mut terminal),
        Command::Eval(args) => eval::run(&args, &mut terminal),
        Command::Compare(args) => compare::run(&args, &mut terminal),
        Command::Server(args) => Ok(match server::run(&args.rules) {
            ServerExit::Asked => Status::Clean,
            // The protocol requires exit status 1 here.
            ServerExit::Abrupt => Status::Findings,
        }),
        Command::Explain(args) => explain::run(&args, &mut terminal),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "hwpolicy", &mut script);
            terminal.write(Stream::Out, &script);
            Ok(Status::Clean)
        }
    };
    let status = outcome.and_then(|status| terminal.finish().map(|()| status)).unwrap_or_else(|trouble| {
        terminal.trouble(&trouble);
        Status::Trouble
    });
    ExitCode::from(match status {
        Status::Clean => 0,
        Status::Findings => 1,
        Status::Trouble => 2,
        Status::Unknown => 3,
    })
}
