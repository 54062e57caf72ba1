//! `hwpolicy eval`.

use std::path::Path;
use std::slice;

use hwpolicy::access::{Decision, Request};
use hwpolicy::questions::{Answered, InForce, Reply};
use hwpolicy::{Renderer, Source};

use super::Status;
use super::args::EvalArgs;
use super::loading::{Loader, in_force, require_stdin_once};
use crate::files::inputs::Input;
use crate::output::access::print_answered;
use crate::output::{Stream, Terminal, Trouble, words};

pub(super) fn run(args: &EvalArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    require_stdin_once(args.paths.iter().chain(&args.limit).chain(&args.requests))?;
    let loader = Loader::new(&args.access)?;
    let mut levels = vec![loader.policies(&args.paths, args.access.kind, &args.policy, terminal)?];
    for path in &args.limit {
        levels.push(loader.policies(slice::from_ref(path), None, &[], terminal)?);
    }
    let in_force = in_force(&levels, terminal)?;
    let open_limits =
        Vec::from_iter(args.limit.iter().zip(1..).filter(|(_, level)| in_force.only_denies(*level)));
    open_limits.iter().for_each(|(path, _)| terminal.note(&words::limit_beside_full_access(path.display())));
    if open_limits.is_empty() && in_force.assumes_full_access() {
        terminal.note(&words::only_limits());
    }
    let results = match &args.requests {
        Some(path) => answer_all(&in_force, path, terminal)?,
        None => vec![in_force.answer(request_of(args)?, args.expect)?],
    };
    if !in_force.names_principals()
        && results.iter().any(|it| it.request.principal().is_some() && !it.is_unknown())
    {
        terminal.note(&words::principal_has_no_effect());
    }
    print_answered(&results, args.requests.is_some(), &in_force, args.access.format, terminal);
    Ok(if args.requests.is_some() { sum_up(&results, terminal) } else { status(&results[0]) })
}

fn status(result: &Answered) -> Status {
    let is_allowed = matches!(&result.reply, Reply::Decided(verdict) if verdict.decision == Decision::Allow);
    match result.is_met().unwrap_or(is_allowed) {
        true => Status::Clean,
        false if result.is_unknown() => Status::Unknown,
        false => Status::Findings,
    }
}

fn answer_all(
    in_force: &InForce<'_>,
    path: &Path,
    terminal: &mut Terminal,
) -> Result<Vec<Answered>, Trouble> {
    let input = Input::named(path);
    let (name, bytes) = (input.name(), input.read()?);
    let (source, lossy) = (Source::from_bytes(&bytes), String::from_utf8_lossy(&bytes));
    in_force.answer_all(&source).map_err(|mistakes| {
        let renderer =
            Renderer::new(&name, source.text().unwrap_or(&lossy)).color(terminal.has_color(Stream::Err));
        terminal.write(Stream::Err, renderer.render(&mistakes, false).as_bytes());
        Trouble::new(words::broken_requests(&name))
    })
}

fn sum_up(results: &[Answered], terminal: &mut Terminal) -> Status {
    let count = words::requests(results.len()).unwrap_or_default();
    let unmet: Vec<&Answered> = results.iter().filter(|it| it.is_met() == Some(false)).collect();
    terminal.say(&match unmet.len() {
        0 if results.iter().all(|it| it.expectation.is_none()) => words::none_expected(count),
        0 => words::all_met(count),
        unmet => words::some_unmet(count, unmet),
    });
    // An unknown decision is not the one that was expected; only a proof can be left open.
    let status =
        |it: &&Answered| if matches!(it.reply, Reply::Searched(_)) { status(it) } else { Status::Findings };
    unmet.iter().map(status).max().unwrap_or(Status::Clean)
}

fn request_of(args: &EvalArgs) -> Result<Request, Trouble> {
    let request = Request::new(args.action.clone().unwrap_or_default());
    let request = args.principal.iter().fold(args.resource.iter().fold(request, Request::on), Request::by);
    args.context.iter().try_fold(request, |request, pair| {
        let (key, value) = pair.split_once('=').ok_or_else(|| Trouble::new(words::not_a_pair(pair)))?;
        Ok(request.with(key, [value]))
    })
}
