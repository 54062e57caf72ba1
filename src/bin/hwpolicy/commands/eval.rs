//! `hwpolicy eval`.

use std::path::Path;

use hwpolicy::access::{Decision, Refusal, Request};
use hwpolicy::hosts::{Coverage, Snapshot};
use hwpolicy::questions::{Answered, Expectation, Inquiry, Reply, Ruling, Topic};
use hwpolicy::{Renderer, Source};

use super::Status;
use super::args::EvalArgs;
use super::loading::{Loader, inquiry, require_policies, require_stdin_once};
use crate::files::inputs::Input;
use crate::output::access::print_rulings;
use crate::output::{Stream, Terminal, Trouble, lang, words};

pub(super) fn run(args: &EvalArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    require_stdin_once(args.paths.iter().chain(&args.limit).chain(&args.requests))?;
    let loader = Loader::new(&args.access.search, &args.access.variables)?;
    let needs_deployments =
        args.expect == Some(Expectation::Never) || args.requests.is_some() || args.holder.is_some();
    let coverages: &[Coverage] = if needs_deployments {
        &[Coverage::Defaults, Coverage::EveryDeployment]
    } else {
        &[Coverage::Defaults]
    };
    let snapshots = loader.load(&args.paths, args.access.kind, coverages, terminal)?;
    if args.policy.is_empty() {
        require_policies(&snapshots[0], &args.paths, snapshots.iter().all(Snapshot::is_empty))?;
    }
    let limits =
        args.limit.iter().map(|path| loader.policies(path, None, terminal)).collect::<Result<Vec<_>, _>>()?;
    let mut topic = Topic::new(&snapshots[0]);
    topic.deployments = &snapshots[snapshots.len() - 1];
    topic.policies.clone_from(&args.policy);
    topic.holder.clone_from(&args.holder);
    topic.limits = limits.iter().collect();
    let inquiry = inquiry(&topic, terminal)?;

    let rulings = match &args.requests {
        Some(path) => answer_all(&inquiry, path, terminal)?,
        None => {
            let is_about_many =
                |refusal: &Refusal| refusal.aspect().is_none() && snapshots[0].policies().nth(1).is_some();
            let ruling = inquiry.answer(request_of(args)?, args.expect);
            vec![ruling.map_err(|refusal| {
                if is_about_many(&refusal) { refusal_of_many(&refusal) } else { refusal.into() }
            })?]
        }
    };
    add_notes(args, &inquiry, &rulings, terminal);
    print_rulings(&rulings, args.requests.is_some(), args.access.format, terminal);
    let results: Vec<&Answered> = rulings.iter().map(|ruling| &ruling.answered).collect();
    Ok(if args.requests.is_some() { sum_up(&results, terminal) } else { status(results[0]) })
}

/// The error for several policies that cannot add up.
pub(super) fn refusal_of_many(refusal: &Refusal) -> Trouble {
    Trouble::new(words::clauses(refusal.in_lang(lang::current()), words::pick_one()))
}

/// Says what the answers assume.
fn add_notes(args: &EvalArgs, inquiry: &Inquiry<'_>, rulings: &[Ruling<'_>], terminal: &mut Terminal) {
    let open_limits: Vec<_> =
        args.limit.iter().enumerate().filter(|(index, _)| inquiry.limit_only_denies(*index)).collect();
    for (_, path) in &open_limits {
        terminal.note(&words::limit_beside_full_access(path.display()));
    }
    if open_limits.is_empty() && rulings.iter().any(|ruling| ruling.assumes_full_access) {
        terminal.note(&words::only_limits());
    }
    for warning in rulings.iter().flat_map(|ruling| &ruling.warnings) {
        terminal.note(warning);
    }
    let ignores_principal = |ruling: &Ruling<'_>| {
        !ruling.names_principals
            && ruling.answered.request.principal().is_some()
            && !ruling.answered.is_unknown()
    };
    if rulings.iter().any(ignores_principal) {
        terminal.note(&words::principal_has_no_effect());
    }
    if rulings.iter().any(|ruling| ruling.adds_up) {
        terminal.note(&words::policies_were_added_up());
    }
}

fn status(result: &Answered) -> Status {
    let is_allowed = matches!(&result.reply, Reply::Decided(verdict) if verdict.decision == Decision::Allow);
    match result.is_met().unwrap_or(is_allowed) {
        true => Status::Clean,
        false if result.is_unknown() => Status::Unknown,
        false => Status::Findings,
    }
}

fn answer_all<'s>(
    inquiry: &Inquiry<'s>,
    path: &Path,
    terminal: &mut Terminal,
) -> Result<Vec<Ruling<'s>>, Trouble> {
    let input = Input::named(path);
    let name = input.name();
    let bytes = input.read()?;
    let source = Source::from_bytes(&bytes);
    let lossy = String::from_utf8_lossy(&bytes);
    inquiry.answer_all(&source).map_err(|mistakes| {
        let renderer =
            Renderer::new(&name, source.text().unwrap_or(&lossy)).color(terminal.has_color(Stream::Err));
        terminal.write(Stream::Err, renderer.render(&mistakes, false).as_bytes());
        Trouble::new(words::broken_requests(&name))
    })
}

fn sum_up(results: &[&Answered], terminal: &mut Terminal) -> Status {
    let count = words::requests(results.len()).unwrap_or_default();
    let unmet: Vec<&Answered> =
        results.iter().copied().filter(|result| result.is_met() == Some(false)).collect();
    terminal.say(&match unmet.len() {
        0 if results.iter().all(|result| result.expectation.is_none()) => words::none_expected(count),
        0 => words::all_met(count),
        unmet => words::some_unmet(count, unmet),
    });
    // An unknown decision fails the expectation. Only a proof can end with the status for unknown.
    let status = |result: &&Answered| {
        if matches!(result.reply, Reply::Searched(_)) { status(result) } else { Status::Findings }
    };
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
