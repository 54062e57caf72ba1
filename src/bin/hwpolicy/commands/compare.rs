//! `hwpolicy compare`.

use hwpolicy::access::{Answer, Citation, Comparison, Doubt};
use hwpolicy::ast::Effect;
use hwpolicy::hosts::{Extent, Snapshot};
use hwpolicy::questions::{CitedPolicy, Topic};
use hwpolicy::review::{Assessment, Grants, Judgment, NewAccess, Site};

use super::Status;
use super::args::CompareArgs;
use super::loading::{Loader, inquiry, plan, refused, require_stdin_once, title};
use crate::output::access::{CitedExample, Compared, Direction, Statement, print_compared};
use crate::output::{Terminal, Trouble, lang, words};

pub(super) fn run(args: &CompareArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    require_stdin_once([&args.old].into_iter().chain(&args.new))?;
    let loader = Loader::new(&args.access.search, &args.access.variables)?;
    let kind = args.access.kind;
    let finish = |results: &[Compared<'_>], worst: Status, terminal: &mut Terminal| {
        print_compared(results, args.access.format, terminal);
        Ok(results.iter().map(|result| result.more.answer.into()).fold(worst, Status::max))
    };
    if let Some(new) = &args.new {
        let sides = [loader.policies(&args.old, kind, terminal)?, loader.policies(new, kind, terminal)?];
        return finish(&[of_sides(&sides, terminal)?], Status::Clean, terminal);
    }
    let assessment = plan(&args.old, kind, loader.config, &[], lang::current())?;
    let (results, worst) = of_plan(&assessment, terminal);
    finish(&results, worst, terminal)
}

fn of_sides<'s>(sides: &'s [Snapshot; 2], terminal: &mut Terminal) -> Result<Compared<'s>, Trouble> {
    let mut inquiries = Vec::new();
    for side in sides {
        let inquiry = inquiry(&Topic::new(side), terminal)?;
        inquiry.policies().map_err(|refusal| super::eval::refusal_of_many(&refusal))?;
        inquiries.push(inquiry);
        if let Some(partial) = side.policies().find(|policy| policy.extent() != Extent::Whole) {
            return Err(Trouble::new(words::has_holes(title(
                partial.origin(),
                &side.place(partial.location()),
            ))));
        }
        if let Some((name, location, _)) = side.unread_modules(lang::current()).first() {
            return Err(Trouble::new(words::has_holes(title(Some(name), &side.place(*location)))));
        }
    }
    let [old, new] = [inquiries[0].policies()?, inquiries[1].policies()?];
    if old.len().max(new.len()) > 1 {
        terminal.note(&words::adds_up());
    }
    let Comparison { more, less, assumes_full_access, .. } = inquiries[0].compare(&inquiries[1])?;
    let is_sensitive = sides.iter().flat_map(Snapshot::policies).any(|policy| policy.is_sensitive());
    let cite = |citations: &[Citation], policies: &[CitedPolicy<'s>]| {
        citations.iter().map(|citation| Statement::cited(citation, policies)).collect()
    };
    let direction = |answer, [allowing, denying]: [&[CitedPolicy<'s>]; 2]| match answer {
        Answer::Yes(found) => {
            let example = CitedExample {
                allowed_by: cite(&found.allowed_by, allowing),
                denied_by: cite(&found.denied_by, denying),
                request: found.request,
            };
            Direction {
                answer: Grants::Yes,
                example: Some(example).filter(|_| !is_sensitive),
                doubts: Vec::new(),
            }
        }
        Answer::No => Direction { answer: Grants::No, example: None, doubts: Vec::new() },
        Answer::Unknown(doubts) => Direction { answer: Grants::Unknown, example: None, doubts },
    };
    Ok(Compared {
        origin: None,
        more: direction(more, [new, old]),
        less: direction(less, [old, new]),
        assumes_full_access,
    })
}

/// A policy that is refused does not keep the others from being compared.
fn of_plan<'a>(assessment: &'a Assessment, terminal: &mut Terminal) -> (Vec<Compared<'a>>, Status) {
    let mut judgments: Vec<&Judgment> = assessment.results.iter().collect();
    judgments.sort_by_key(|judgment| judgment.site.location);
    let mut results = Vec::new();
    let mut status = Status::Clean;
    for judgment in judgments {
        let mistakes: Vec<_> = judgment
            .why
            .iter()
            .filter_map(|reason| Some((assessment.place(reason.site?), assessment.diagnostic(reason)?)))
            .collect();
        if !mistakes.is_empty() {
            let trouble =
                refused(judgment.origin.as_deref(), &assessment.place(judgment.site), &mistakes, terminal);
            terminal.trouble(&trouble);
            status = Status::Trouble;
        } else if judgment.is_attachment {
            terminal.note(&words::no_policy_but_access(&judgment.name));
        } else {
            results.push(of_judgment(judgment, assessment));
        }
    }
    if results.is_empty() && status == Status::Clean {
        terminal.say(&words::nothing_changes());
    }
    (results, status)
}

fn of_judgment<'a>(judgment: &Judgment, assessment: &'a Assessment) -> Compared<'a> {
    let until_apply = |doubt| if doubt == Doubt::Holes { Doubt::UnknownUntilApply } else { doubt };
    let mut doubts: Vec<Doubt> = judgment.why.iter().map(|reason| until_apply(reason.doubt)).collect();
    doubts.dedup();
    let example = |gain: &NewAccess| {
        let with_effect = |effect: Effect| {
            let statements = gain.statements.iter().filter(|(_, statement)| statement.effect == effect);
            statements
                .map(|(side, cited)| Statement {
                    place: assessment.place(Site::new(*side, cited.location)),
                    cited: cited.clone(),
                })
                .collect()
        };
        CitedExample {
            request: gain.example.request.clone(),
            allowed_by: with_effect(Effect::Allow),
            denied_by: with_effect(Effect::Deny),
        }
    };
    let direction = |answer, gains: &[NewAccess]| {
        let doubts = if answer == Grants::Unknown { doubts.clone() } else { Vec::new() };
        Direction { answer, example: gains.first().map(example), doubts }
    };
    let mut shown = judgment.gains.first().into_iter().chain(judgment.losses.first());
    Compared {
        more: direction(judgment.grants_more, &judgment.gains),
        less: direction(judgment.grants_less, &judgment.losses),
        assumes_full_access: shown.any(|gain| gain.example.allowed_by.is_empty()),
        origin: Some(judgment.origin.clone().unwrap_or_else(|| judgment.name.clone())),
    }
}
