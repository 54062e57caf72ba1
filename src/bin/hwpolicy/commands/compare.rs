//! `hwpolicy compare`.

use std::path::PathBuf;
use std::slice;

use hwpolicy::access::{Answer, Comparison, Doubt, Permissions, compare};
use hwpolicy::hosts::Change;

use super::Status;
use super::args::CompareArgs;
use super::loading::{File, Loaded, Loader, require_stdin_once};
use crate::output::access::{Compared, print_compared};
use crate::output::{Terminal, Trouble, words};

pub(super) fn run(args: &CompareArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    require_stdin_once([&args.old].into_iter().chain(&args.new))?;
    let (loader, kind) = (Loader::new(&args.access)?, args.access.kind);
    let (results, worst) = match &args.new {
        Some(new) => {
            let mut load = |path: &PathBuf| loader.load(slice::from_ref(path), kind, terminal);
            (vec![compared(None, load(&args.old)?, load(new)?)?], Status::Clean)
        }
        None => {
            let not_a_plan = || Trouble::new(words::not_a_plan(args.old.display()));
            let [plan] = &loader.files(slice::from_ref(&args.old), kind, terminal)?[..] else {
                return Err(not_a_plan());
            };
            of_plan(plan, plan.document.changes().ok_or_else(not_a_plan)?, terminal)
        }
    };
    print_compared(&results, args.access.format, terminal);
    let status = |result: &Compared| match result.more {
        Answer::No => Status::Clean,
        Answer::Yes(_) => Status::Findings,
        Answer::Unknown(_) => Status::Unknown,
    };
    Ok(results.iter().map(status).fold(worst, Status::max))
}

fn compared(origin: Option<String>, old: Loaded, new: Loaded) -> Result<Compared<'static>, Trouble> {
    let Comparison { more, less, assumes_full_access, .. } =
        compare(&Permissions::new(&old.policies)?, &Permissions::new(&new.policies)?);
    Ok(Compared { origin, more, less, assumes_full_access, old: old.homes, new: new.homes })
}

/// A policy that is refused does not keep the others from being compared.
fn of_plan(
    plan: &File,
    changes: Vec<Change<'static>>,
    terminal: &mut Terminal,
) -> (Vec<Compared<'static>>, Status) {
    if changes.is_empty() {
        terminal.say(&words::nothing_changes());
    }
    let (mut results, mut status) = (Vec::new(), Status::Clean);
    for change in changes {
        match of_change(plan, change, terminal) {
            Ok(result) => results.push(result),
            Err(trouble) => {
                terminal.trouble(&trouble);
                status = Status::Trouble;
            }
        }
    }
    (results, status)
}

fn of_change(
    plan: &File,
    change: Change<'static>,
    terminal: &mut Terminal,
) -> Result<Compared<'static>, Trouble> {
    let (origin, mut old, mut new) = (Some(change.origin), Loaded::default(), Loaded::default());
    if change.is_unknown {
        let [more, less] = [(); 2].map(|()| Answer::Unknown(vec![Doubt::UnknownUntilApply]));
        return Ok(Compared {
            origin,
            more,
            less,
            assumes_full_access: false,
            old: old.homes,
            new: new.homes,
        });
    }
    change.before.iter().try_for_each(|policy| old.add(plan, policy, terminal))?;
    change.after.iter().try_for_each(|policy| new.add(plan, policy, terminal))?;
    compared(origin, old, new)
}
