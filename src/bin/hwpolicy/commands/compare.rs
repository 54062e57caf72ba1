//! `hwpolicy compare`.

use std::path::PathBuf;
use std::slice;

use hwpolicy::access::{Answer, Comparison, Doubt};
use hwpolicy::hosts::Extent;
use hwpolicy::questions::InForce;
use hwpolicy::review::{Gain, Grants, Outcome, Plan};

use super::Status;
use super::args::CompareArgs;
use super::loading::{Loader, in_force, plan, refused, require_stdin_once, title};
use crate::output::access::{Compared, Direction, print_compared};
use crate::output::{Terminal, Trouble, lang, words};

pub(super) fn run(args: &CompareArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    require_stdin_once([&args.old].into_iter().chain(&args.new))?;
    let (loader, kind) = (Loader::new(&args.access)?, args.access.kind);
    let (results, worst) = match &args.new {
        Some(new) => {
            let mut load = |path: &PathBuf| {
                let policies = loader.policies(slice::from_ref(path), kind, &[], terminal)?;
                let (partial, side) = (
                    policies.iter().find(|it| it.extent() != Extent::Whole).copied(),
                    in_force(&[policies], terminal)?,
                );
                partial.map_or(Ok(side), |it| {
                    Err(Trouble::new(words::has_holes(title(it.origin(), &it.place()))))
                })
            };
            let (old, new) = (load(&args.old)?, load(new)?);
            if old.readings().len().max(new.readings().len()) > 1 {
                terminal.note(&words::adds_up());
            }
            (vec![of_sides(&old, &new)], Status::Clean)
        }
        None => of_plan(plan(&args.old, kind, loader.config)?, terminal),
    };
    print_compared(&results, args.access.format, terminal);
    Ok(results.iter().map(|it| it.more.answer.into()).fold(worst, Status::max))
}

fn of_sides(old: &InForce<'static>, new: &InForce<'static>) -> Compared<'static> {
    let Comparison { more, less, assumes_full_access, .. } = old.compare(new);
    let is_sensitive = old.readings().iter().chain(new.readings()).any(|it| it.0.policy().is_sensitive());
    let direction = |answer, sides: [&InForce<'static>; 2]| {
        let (answer, example, doubts) = match answer {
            Answer::Yes(example) => (Grants::Yes, Some(*example).filter(|_| !is_sensitive), Vec::new()),
            Answer::No => (Grants::No, None, Vec::new()),
            Answer::Unknown(doubts) => (Grants::Unknown, None, doubts),
        };
        Direction {
            answer,
            example: example.map(|it| (it, sides.map(|side| side.readings().to_vec()))),
            doubts,
        }
    };
    Compared {
        origin: None,
        more: direction(more, [new, old]),
        less: direction(less, [old, new]),
        assumes_full_access,
    }
}

/// A policy that is refused does not keep the others from being compared.
fn of_plan(plan: &'static Plan<'static>, terminal: &mut Terminal) -> (Vec<Compared<'static>>, Status) {
    let (mut results, mut status, mut outcomes) =
        (Vec::new(), Status::Clean, plan.review(lang::current()).results);
    outcomes.sort_by_key(|it| it.place.span);
    for outcome in outcomes {
        let mistakes: Vec<_> =
            outcome.why.iter().flat_map(|it| it.mistake.clone()).map(|(_, place, it)| (place, it)).collect();
        if !mistakes.is_empty() {
            let trouble = refused(outcome.origin.as_deref(), &outcome.place, &mistakes, terminal);
            terminal.trouble(&trouble);
            status = Status::Trouble;
        } else if outcome.is_attachment {
            terminal.note(&words::no_policy_but_access(&outcome.name));
        } else {
            results.push(of_outcome(outcome));
        }
    }
    if results.is_empty() && status == Status::Clean {
        terminal.say(&words::nothing_changes());
    }
    (results, status)
}

fn of_outcome(outcome: Outcome<'static>) -> Compared<'static> {
    let until_apply = |doubt| if doubt == Doubt::Holes { Doubt::UnknownUntilApply } else { doubt };
    let mut doubts: Vec<Doubt> = outcome.why.iter().map(|it| until_apply(it.doubt)).collect();
    doubts.dedup();
    let direction = |answer, gains: &[Gain<'static>]| {
        let homes = |gain: &Gain<'static>| [(); 2].map(|()| gain.readings.map(|it| (it, 0)).to_vec());
        let doubts = if answer == Grants::Unknown { doubts.clone() } else { Vec::new() };
        Direction { answer, example: gains.first().map(|it| (it.example.clone(), homes(it))), doubts }
    };
    let mut shown = outcome.gains.first().into_iter().chain(outcome.losses.first());
    Compared {
        more: direction(outcome.grants_more, &outcome.gains),
        less: direction(outcome.grants_less, &outcome.losses),
        assumes_full_access: shown.any(|it| it.example.allowed_by.is_empty()),
        origin: outcome.origin.or(Some(outcome.name)),
    }
}
