//! `hwpolicy review`.

use hwpolicy::review::{Outcome, Plan, Review, review};

use super::Status;
use super::args::ReviewArgs;
use super::loading::{plan, require_stdin_once};
use crate::files::change::{Change, Stock};
use crate::files::config::Config;
use crate::files::rules::RuleArgs;
use crate::output::review::{FileName, ReviewFormat, print};
use crate::output::{Terminal, Trouble, lang, repository};

pub(super) fn run(args: &ReviewArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    require_stdin_once(args.old.iter().chain(&args.new))?;
    let (config, rules) =
        (Config::load(&args.search.config)?, RuleArgs { kind: args.kind, ..RuleArgs::default() });
    let change = match (&args.old, &args.new) {
        (Some(old), Some(new)) => Change::between([old, new], &args.search)?,
        (Some(path), None) => return Ok(of_plan(plan(path, args.kind, config)?, args.format, terminal)),
        (None, _) => Change::in_git(args.since.as_deref(), &args.search)?,
    };
    let stock = Stock::read(&change, &rules, &args.search, &config, &args.variables.var_files)?;
    let (sources, mut all) = (stock.sources(), Review::default());
    all.notes.clone_from(&change.notes);
    let inventories = stock.inventories(&sources, &mut all.notes);
    for (values, [old, new]) in &inventories {
        let mut one = review(old, new, lang::current());
        if let Some(values) = values {
            one.results.retain(|it| !all.results.iter().any(|known| says_the_same(known, it)));
            one.results
                .iter_mut()
                .for_each(|it| it.name = format!("{} (-var-file={})", it.name, values.display()));
        }
        all.add(one);
    }
    print(&all, &|side, file| change.file_name(side, file), args.format, terminal);
    Ok(all.grants_more().into())
}

fn says_the_same(one: &Outcome<'_>, other: &Outcome<'_>) -> bool {
    let gains = |it: &Outcome<'_>| it.gains.iter().map(|gain| gain.actions.clone()).collect::<Vec<_>>();
    (&one.name, one.grants_more, gains(one)) == (&other.name, other.grants_more, gains(other))
}

fn of_plan(plan: &Plan<'_>, format: ReviewFormat, terminal: &mut Terminal) -> Status {
    let review = plan.review(lang::current());
    print(
        &review,
        &|_, file| FileName::new(file.as_ref(), &repository::path_from_root(file.as_ref())),
        format,
        terminal,
    );
    review.grants_more().into()
}
