//! The answer of `who`, for people, as JSON and as a picture.

use hwpolicy::hosts::Snapshot;
use hwpolicy::printable;
use hwpolicy::questions::{HeldPolicy, Holder, Roster, Who};
use hwpolicy::review::Grants;
use serde::Serialize;

use super::github::without_commands;
use super::json::{self, Range};
use super::mermaid::Flowchart;
use super::places::Places;
use super::readable::{described, first_few};
use super::request::{Asked, asked, flags};
use super::{Stream, Terminal, words};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum WhoFormat {
    Human,
    Json,
    Mermaid,
}

#[derive(Serialize)]
struct PrincipalJson<'r> {
    name: &'r str,
    deployment: &'r str,
    account: &'r str,
    disabled: bool,
    can: &'static str,
    holds: Vec<HeldPolicyJson<'r>>,
    steps: Vec<StepJson<'r>>,
}

#[derive(Serialize)]
struct HeldPolicyJson<'r> {
    policy: &'r str,
    system: bool,
    scope: &'r str,
    via: &'r [String],
    resources: &'r [String],
    conditions: &'r [String],
    file: String,
    span: Range,
    example: Option<Asked<'r>>,
}

#[derive(Serialize)]
struct StepJson<'r> {
    action: Option<&'r str>,
    text: &'r str,
    inferred: bool,
}

pub(crate) fn print(
    roster: &Roster,
    question: &Who,
    snapshot: &Snapshot,
    format: WhoFormat,
    terminal: &mut Terminal,
) {
    let bytes = match format {
        WhoFormat::Human => human(roster, question, snapshot).into_bytes(),
        WhoFormat::Json => document(roster, snapshot),
        WhoFormat::Mermaid => picture(roster).into_bytes(),
    };
    terminal.write(Stream::Out, &bytes);
    if format == WhoFormat::Mermaid {
        for unread in roster.warnings.iter().chain(&roster.unread).chain(&roster.notes) {
            terminal.note(unread);
        }
    }
}

fn document(roster: &Roster, snapshot: &Snapshot) -> Vec<u8> {
    let places = Places::default();
    let principals = roster.principals.iter().map(|holder| {
        let holds = holder.holds.iter().map(|held| {
            let place = snapshot.place(held.location);
            HeldPolicyJson {
                policy: &held.policy,
                system: held.is_system,
                scope: &held.scope,
                via: &held.via,
                resources: &held.resources,
                conditions: &held.conditions,
                span: places.range(&place),
                file: place.file,
                example: held.example.as_ref().map(asked),
            }
        });
        let steps = holder.steps.iter().map(|step| StepJson {
            action: step.action.as_deref(),
            text: &step.text,
            inferred: step.is_inferred,
        });
        PrincipalJson {
            name: &holder.name,
            deployment: &holder.deployment,
            account: &holder.account,
            disabled: holder.is_disabled,
            can: holder.can.name(),
            holds: holds.collect(),
            steps: steps.collect(),
        }
    });
    [
        b"{",
        &json::list("principals", principals)[..],
        b",\"unread\":",
        &json::to_bytes(&roster.unread),
        b",\"warnings\":",
        &json::to_bytes(&roster.warnings),
        b",\"notes\":",
        &json::to_bytes(&roster.notes),
        b"}\n",
    ]
    .concat()
}

fn picture(roster: &Roster) -> String {
    let mut chart = Flowchart::default();
    for holder in &roster.principals {
        let start = chart.node(&holder.account, &holder.name);
        for held in &holder.holds {
            let mut from = start;
            for name in &held.via {
                let to = chart.node(&holder.account, name);
                chart.edge([from, to], "", false);
                from = to;
            }
            let policy = chart.node(&holder.account, &held.policy);
            chart.edge([from, policy], &held.scope, holder.can == Grants::Unknown);
        }
    }
    chart.finish()
}

/// More principals than this that only may have access are folded into a few lines.
const MOST_POSSIBLE: usize = 3;
const MOST_FOLDED_LINES: usize = 8;

struct Lister<'a> {
    roster: &'a Roster,
    snapshot: &'a Snapshot,
    places: Places<'a>,
}

impl Lister<'_> {
    fn name(&self, holder: &Holder) -> String {
        let account = Some(holder.account.clone()).filter(|_| self.roster.has_many_accounts);
        with_any_remarks(&holder.name, words::joined([account, holder.is_disabled.then(words::disabled)]))
    }

    fn in_full(&self, holder: &Holder) -> Vec<String> {
        let mut lines = vec![format!("  {}", self.name(holder))];
        lines.extend(holder.holds.is_empty().then(|| format!("    {}", words::holds_nothing())));
        for held in &holder.holds {
            lines.push(format!(
                "    {}",
                words::at(in_words(held), self.places.line(&self.snapshot.place(held.location)))
            ));
            lines.extend(
                terms(&held.actions, &held.resources, &held.conditions).map(|terms| format!("      {terms}")),
            );
            lines.extend(
                held.example.iter().map(|request| format!("      {}", words::for_example(flags(request)))),
            );
        }
        for (number, step) in (1..).zip(&holder.steps) {
            let remarks = words::joined([step.action.clone(), step.is_inferred.then(words::inferred)]);
            lines.push(format!("    {number}. {}", with_any_remarks(&step.text, remarks)));
        }
        lines
    }

    /// One line for each policy, with those who hold it.
    fn folded(&self, holders: &[Holder]) -> Vec<String> {
        let mut groups: Vec<(&HeldPolicy, Vec<String>)> = Vec::new();
        for (holder, held) in holders.iter().filter_map(|holder| Some((holder, holder.holds.first()?))) {
            match groups
                .iter_mut()
                .find(|(first, _)| (&first.policy, &first.remarks) == (&held.policy, &held.remarks))
            {
                Some((_, names)) => names.push(self.name(holder)),
                None => groups.push((held, vec![self.name(holder)])),
            }
        }
        let line = |(held, names): &(&HeldPolicy, Vec<String>)| {
            let policy =
                with_any_remarks(&held.policy, words::joined(held.remarks.iter().cloned().map(Some)));
            format!("  {}", words::headline(first_few(names, 5), policy))
        };
        let more = (groups.len() > MOST_FOLDED_LINES)
            .then(|| format!("  {}", words::results_left_out(groups.len() - MOST_FOLDED_LINES)));
        groups.iter().take(MOST_FOLDED_LINES).map(line).chain(more).collect()
    }
}

pub(super) fn with_any_remarks(text: &str, remarks: String) -> String {
    if remarks.is_empty() { text.into() } else { words::with_remarks(text, remarks) }
}

/// What a grant is limited to, or `None` if it has no limits.
pub(super) fn terms(actions: &[String], resources: &[String], conditions: &[String]) -> Option<String> {
    let mut text = actions.join(", ");
    if !resources.is_empty() {
        text = words::on_resources(text, resources.join(", "));
    }
    if !conditions.is_empty() {
        text = words::if_conditions(text, conditions.join("; "));
    }
    Some(text.trim_start_matches([' ', '，']).to_owned()).filter(|text| !text.is_empty())
}

fn human(roster: &Roster, question: &Who, snapshot: &Snapshot) -> String {
    let lister = Lister { roster, snapshot, places: Places::default() };
    let heading = |holder: &Holder| match (question, holder.can) {
        (_, Grants::Unknown) => words::who_may(),
        (Who::Can(request), _) => words::who_can(request.action()),
        (Who::Administers, _) if holder.steps.is_empty() => words::who_controls(),
        (Who::Administers, _) => words::who_can_come_to_control(),
        _ => words::who_holds(),
    };
    let mut lines: Vec<String> = roster.warnings.iter().map(words::note).collect();
    for section in roster.principals.chunk_by(|one, next| heading(one) == heading(next)) {
        lines.push(heading(&section[0]));
        if section[0].can == Grants::Unknown && section.len() > MOST_POSSIBLE {
            lines.extend(lister.folded(section));
        } else {
            lines.extend(section.iter().flat_map(|holder| lister.in_full(holder)));
        }
        lines.push(String::new());
    }
    if lines.is_empty() {
        let has_none = matches!(question, Who::Everyone) && snapshot.principal_names().is_empty();
        lines.push(if has_none { words::no_principals() } else { words::nobody_found() });
    }
    lines.extend(roster.notes.iter().map(words::note));
    if !roster.unread.is_empty() {
        lines.push(words::section_unread());
        lines.extend(roster.unread.iter().map(|unread| format!("  * {unread}")));
    }
    let text: String =
        lines.iter().map(|line| without_commands(&printable(&described(line))) + "\n").collect();
    format!("{}\n", text.trim_end())
}

fn in_words(held: &HeldPolicy) -> String {
    let remarks = words::joined(held.remarks.iter().cloned().map(Some));
    let policy =
        if remarks.is_empty() { held.policy.clone() } else { words::with_remarks(&held.policy, remarks) };
    if held.via.is_empty() { policy } else { words::through(policy, held.via.join(" > ")) }
}
