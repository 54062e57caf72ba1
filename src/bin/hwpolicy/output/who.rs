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
        for unread in &roster.unread {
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
        b"}\n",
    ]
    .concat()
}

fn picture(roster: &Roster) -> String {
    let mut chart = Flowchart::default();
    for holder in &roster.principals {
        let start = chart.node(&holder.deployment, &holder.name);
        for held in &holder.holds {
            let mut from = start;
            for name in &held.via {
                let to = chart.node(&holder.deployment, name);
                chart.edge([from, to], "", false);
                from = to;
            }
            let policy = chart.node(&holder.deployment, &held.policy);
            chart.edge([from, policy], &held.scope, holder.can == Grants::Unknown);
        }
    }
    chart.finish()
}

fn human(roster: &Roster, question: &Who, snapshot: &Snapshot) -> String {
    let places = Places::default();
    let heading = |holder: &Holder| match (question, holder.can) {
        (_, Grants::Unknown) => words::who_may(),
        (Who::Can(request), _) => words::who_can(request.action()),
        (Who::Administers, _) if holder.steps.is_empty() => words::who_controls(),
        (Who::Administers, _) => words::who_can_come_to_control(),
        _ => words::who_holds(),
    };
    let has_many_accounts =
        roster.principals.iter().any(|holder| holder.deployment != roster.principals[0].deployment);
    let mut lines = Vec::new();
    for section in roster.principals.chunk_by(|one, next| heading(one) == heading(next)) {
        lines.push(heading(&section[0]));
        for holder in section {
            let is_labelled = has_many_accounts && !holder.deployment.is_empty();
            lines.push(format!(
                "  {}",
                if is_labelled {
                    words::with_remarks(&holder.name, &holder.deployment)
                } else {
                    holder.name.clone()
                }
            ));
            if holder.holds.is_empty() {
                lines.push(format!("    {}", words::holds_nothing()));
            }
            for held in &holder.holds {
                lines.push(format!(
                    "    {}",
                    words::at(in_words(held), places.line(&snapshot.place(held.location)))
                ));
                lines.extend(
                    held.example
                        .iter()
                        .map(|request| format!("      {}", words::for_example(flags(request)))),
                );
            }
            for (number, step) in (1..).zip(&holder.steps) {
                let remarks = words::joined([step.action.clone(), step.is_inferred.then(words::inferred)]);
                lines.push(format!(
                    "    {number}. {}",
                    if remarks.is_empty() {
                        step.text.clone()
                    } else {
                        words::with_remarks(&step.text, remarks)
                    }
                ));
            }
        }
        lines.push(String::new());
    }
    if lines.is_empty() {
        lines.push(if let Who::Everyone = question { words::no_principals() } else { words::nobody_found() });
    }
    if !roster.unread.is_empty() {
        lines.push(words::section_unread());
        lines.extend(roster.unread.iter().map(|unread| format!("  * {unread}")));
    }
    let text: String = lines.iter().map(|line| without_commands(&printable(line)) + "\n").collect();
    format!("{}\n", text.trim_end())
}

fn in_words(held: &HeldPolicy) -> String {
    let remarks = words::joined(held.remarks.iter().cloned().map(Some));
    let policy =
        if remarks.is_empty() { held.policy.clone() } else { words::with_remarks(&held.policy, remarks) };
    if held.via.is_empty() { policy } else { words::through(policy, held.via.join(" > ")) }
}
