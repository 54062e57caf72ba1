//! `hwpolicy eval`.

use std::path::Path;
use std::slice;

use hwpolicy::Source;
use hwpolicy::access::{Decision, Permissions, Refusal, Request};
use hwpolicy::ast::Effect;

use super::Status;
use super::args::EvalArgs;
use super::loading::{Loaded, Loader, require_stdin_once};
use crate::files::read::{read_file, read_stdin};
use crate::files::requests::RequestsFile;
use crate::output::access::{Evaluated, Home, print_evaluated};
use crate::output::{Terminal, Trouble, name_of, words};

pub(super) fn run(args: &EvalArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    require_stdin_once(args.paths.iter().chain(&args.limit).chain(&args.requests))?;
    let loader = Loader::new(&args.access)?;
    let Loaded { policies, mut homes } = loader.load(&args.paths, args.access.kind, terminal)?;
    let (mut permissions, mut assumes_full_access) = (Permissions::new(&policies)?, false);
    for path in &args.limit {
        let limit = loader.load(slice::from_ref(path), None, terminal)?;
        permissions = permissions.limited_by(&limit.policies)?;
        if limit.policies.iter().flat_map(|policy| policy.statements()).all(|it| it.effect() == Effect::Deny)
        {
            terminal.note(&words::limit_beside_full_access(path.display()));
            assumes_full_access = true;
        }
        homes.extend(limit.homes.into_iter().map(|home| Home { is_limit: true, ..home }));
    }
    let judge = |request: Request, expectation| -> Result<Evaluated, Refusal> {
        Ok(Evaluated { verdict: permissions.explain(&request)?, request, expectation })
    };
    let print = |results: &[Evaluated], terminal: &mut Terminal| {
        print_evaluated(
            results,
            args.requests.is_some(),
            &homes,
            assumes_full_access,
            args.access.format,
            terminal,
        )
    };
    let Some(path) = &args.requests else {
        let result = judge(request_of(args)?, None)?;
        print(slice::from_ref(&result), terminal);
        return Ok(match result.verdict.decision {
            Decision::Allow => Status::Clean,
            Decision::ExplicitDeny | Decision::ImplicitDeny => Status::Findings,
            Decision::Unknown => Status::Unknown,
        });
    };
    let path = Some(&**path).filter(|path| *path != Path::new("-"));
    let (name, bytes) = (name_of(path), path.map_or_else(read_stdin, read_file)?);
    let source = Source::from_bytes(&bytes);
    let text = source.text().ok_or_else(|| Trouble::new(format!("{name}: {}", words::not_utf8())))?;
    let results = match (RequestsFile { name, text }).read(judge) {
        Ok(results) => results,
        Err(troubles) => {
            troubles.iter().for_each(|trouble| terminal.trouble(trouble));
            return Ok(Status::Trouble);
        }
    };
    print(&results, terminal);
    let (count, unmet) = (
        words::requests(results.len()).unwrap_or_default(),
        results.iter().filter(|it| it.is_as_expected() == Some(false)).count(),
    );
    terminal.say(&match unmet {
        0 if results.iter().all(|it| it.expectation.is_none()) => words::none_expected(count),
        0 => words::all_met(count),
        _ => words::some_unmet(count, unmet),
    });
    Ok(if unmet == 0 { Status::Clean } else { Status::Findings })
}

fn request_of(args: &EvalArgs) -> Result<Request, Trouble> {
    let request = Request::new(args.action.clone().unwrap_or_default());
    let request = args.principal.iter().fold(args.resource.iter().fold(request, Request::on), Request::by);
    args.context.iter().try_fold(request, |request, pair| {
        let (key, value) = pair.split_once('=').ok_or_else(|| Trouble::new(words::not_a_pair(pair)))?;
        Ok(request.with(key, [value]))
    })
}
