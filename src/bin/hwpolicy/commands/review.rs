//! `hwpolicy review` and `hwpolicy approve`.

use std::path::{Path, PathBuf};

use hwpolicy::Lang;
use hwpolicy::review::{Assessment, Both, Grants, Judgment, Side};

use super::Status;
use super::args::{ApproveArgs, ChangeArgs, ReviewArgs};
use super::loading::{plan, require_stdin_once};
use crate::files::approvals::{self, ApprovalFile};
use crate::files::change::{ReviewSettings, Sides};
use crate::files::config::Config;
use crate::files::rules::RuleArgs;
use crate::output::review::{FileName, View, print};
use crate::output::{Terminal, Trouble, lang, repository, request, with_slashes, words};

/// A review, with its approvals applied.
struct Reviewed {
    assessment: Assessment,
    /// `None` for a plan.
    sides: Option<Sides>,
    /// The folder of approval files on the disk, if approvals are on.
    approvals: Option<PathBuf>,
}

pub(super) fn run(args: &ReviewArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    let config = Config::load(&args.change.search.config)?;
    let Reviewed { assessment, sides, approvals } = review(&args.change, config, lang::current())?;
    let file_name = |side: Side, file: &str| match &sides {
        Some(sides) => sides.file_name(side, file),
        None => FileName::new(file.as_ref(), &repository::path_from_root(file.as_ref())),
    };
    let worst = assessment.verdict();
    let advice = match approvals {
        _ if worst == Grants::No => None,
        Some(_) => Some(words::how_to_approve(approve_command(&args.change))),
        None => Some(words::how_to_switch_approvals_on()),
    };
    print(&View::new(&assessment, &file_name, advice, args.explain), args.format, terminal);
    Ok(worst.into())
}

pub(super) fn approve(args: &ApproveArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    let config = Config::load(&args.change.search.config)?;
    if args.reason.trim().is_empty() {
        return Err(Trouble::new(words::empty_reason()));
    }
    // The file is in English, so that the same change gives the same file for everyone.
    let Reviewed { assessment, approvals, .. } = review(&args.change, config, Lang::English)?;
    let folder = approvals.ok_or_else(|| Trouble::new(words::approvals_are_off()))?;
    let is_called = |result: &Judgment, name: &String| {
        result
            .name
            .strip_prefix(name)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[', ':']))
    };
    if let Some(name) =
        args.only.iter().find(|name| !assessment.results.iter().any(|result| is_called(result, name)))
    {
        let names = words::joined(assessment.unapproved().map(|result| Some(result.name.clone())));
        return Err(Trouble::new(words::no_such_result(name, names)));
    }
    let results: Vec<&Judgment> = assessment
        .unapproved()
        .filter(|result| args.only.is_empty() || args.only.iter().any(|name| is_called(result, name)))
        .collect();
    match words::changes(results.len()) {
        Some(count) => {
            let path = approvals::write(&folder, args.reason.trim(), &results)?;
            terminal.say(&words::approval_written(count, with_slashes(&path.to_string_lossy())));
        }
        None => terminal.say(&words::nothing_to_approve()),
    }
    Ok(Status::Clean)
}

fn review(args: &ChangeArgs, config: Config, lang: Lang) -> Result<Reviewed, Trouble> {
    require_stdin_once(args.old.iter().chain(&args.new))?;
    let sides = match (&args.old, &args.new) {
        (Some(old), Some(new)) => Sides::between(Both { old, new }, &args.search)?,
        (Some(path), None) => return review_plan(path, args, config, lang),
        (None, _) => Sides::in_git(args.since.as_deref(), &args.search)?,
    };
    let configs = sides.configs(&args.search, &config);
    let configured =
        || configs.old.account.approvals.as_ref().map(|folder| sides.locate(Side::Old, &configs.old, folder));
    let folder = args.approvals.as_deref().map(|folder| sides.inside(folder)).or_else(configured);
    let rule_notes = configs.old.account.rules_weakened_in(&configs.new.account);
    let rules = RuleArgs { kind: args.kind, ..RuleArgs::default() };
    let settings = ReviewSettings {
        configs,
        rules: &rules,
        search: &args.search,
        var_files: &args.variables.var_files,
        accounts: &args.variables.accounts,
        approvals: folder.as_deref(),
        lang,
    };
    let mut assessment = sides.review(&settings)?;
    assessment.notes.extend(rule_notes);
    for (path, bytes) in
        sides.added_files(|path| folder.as_ref().is_some_and(|folder| approvals::is_approval(folder, path)))
    {
        let notes = ApprovalFile { name: path.display().to_string(), bytes }.apply(&mut assessment)?;
        assessment.notes.extend(notes);
    }
    Ok(Reviewed { assessment, approvals: folder.map(|folder| sides.on_disk(&folder)), sides: Some(sides) })
}

/// A plan does not show which approval files are new, so all of them count.
fn review_plan(path: &Path, args: &ChangeArgs, config: Config, lang: Lang) -> Result<Reviewed, Trouble> {
    // The change that the plan is for must not configure its own review.
    let config = match Sides::in_git(args.since.as_deref(), &args.search) {
        Ok(sides) => sides.configs(&args.search, &config).old,
        Err(trouble) if args.since.is_some() => return Err(trouble),
        Err(_) => config,
    };
    let folder = args
        .approvals
        .clone()
        .or_else(|| Some(config.path_from_working_folder(config.account.approvals.as_ref()?)));
    let mut assessment = plan(path, args.kind, config, &args.variables.accounts, lang)?;
    let mut unmatched = 0;
    for file in folder.as_deref().map(approvals::read_folder).transpose()?.unwrap_or_default() {
        unmatched += file.apply(&mut assessment)?.len();
    }
    if unmatched > 0 {
        assessment.notes.push(words::approvals_not_in_plan(unmatched));
    }
    Ok(Reviewed { assessment, sides: None, approvals: folder })
}

/// The `approve` command that has the same arguments as this review.
fn approve_command(args: &ChangeArgs) -> String {
    let shown = |path: &PathBuf| path.display().to_string();
    let mut words = vec!["hwpolicy approve".to_owned()];
    words.extend(args.old.iter().chain(&args.new).map(|path| request::shell_word(&shown(path))));
    let mut flag = |name: &str, values: Vec<String>| {
        words.extend(values.iter().map(|value| format!("--{name} {}", request::shell_word(value))))
    };
    flag("since", args.since.iter().cloned().collect());
    flag("approvals", args.approvals.iter().map(shown).collect());
    flag("var-file", args.variables.var_files.iter().map(shown).collect());
    flag("account", args.variables.accounts.iter().map(shown).collect());
    flag("config", args.search.config.config.iter().map(shown).collect());
    flag("include", args.search.include.clone());
    flag("kind", args.kind.iter().map(|kind| kind.0.map_or("auto", |kind| kind.name()).to_owned()).collect());
    let switches = [
        ("--no-config", args.search.config.no_config),
        ("--no-ignore", args.search.no_ignore),
        ("--only-policies", args.search.only_policies),
    ];
    words.extend(switches.into_iter().filter(|(_, is_on)| *is_on).map(|(name, _)| name.to_owned()));
    words.push("--reason \"...\"".into());
    words.join(" ")
}
