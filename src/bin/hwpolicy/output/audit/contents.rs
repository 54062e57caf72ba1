//! What the report says, in the order in which an auditor needs it.

use hwpolicy::questions::report::{Access, Audit, Entry, LeftoverKind};

use super::page::{Block, Text};
use crate::output::readable::first_few;
use crate::output::who::{terms, with_any_remarks};
use crate::output::words;

const MOST_NAMES: usize = 8;
const MOST_DRAWINGS: usize = 20;

struct Writer<'a> {
    audit: &'a Audit,
    blocks: Vec<Block>,
}

pub(super) fn blocks(audit: &Audit) -> Vec<Block> {
    let mut writer = Writer { audit, blocks: vec![Block::Heading(1, words::audit_title())] };
    writer.summary();
    writer.administrators();
    writer.section(words::audit_outside(), words::audit_about_outside());
    writer.holdings(&audit.outside);
    writer.findings();
    writer.leftovers();
    writer.section(words::audit_principals(), words::audit_about_principals());
    writer.holdings(&audit.principals);
    writer.blocks
}

fn name(text: &str) -> Text {
    Text::Names(vec![text.into()])
}

fn steps_of(entry: &Entry) -> Vec<String> {
    let step = |step: &hwpolicy::questions::Step| {
        with_any_remarks(
            &step.text,
            words::joined([step.action.clone(), step.is_inferred.then(words::inferred)]),
        )
    };
    entry.steps.iter().map(step).collect()
}

fn limits_of(access: &Access) -> Text {
    let terms = terms(&access.actions, &access.resources, &access.conditions);
    Text::Sentence(words::joined(access.remarks.iter().cloned().map(Some).chain([terms])))
}

fn cells_of(access: &Access) -> [Text; 4] {
    [
        name(&access.policy),
        Text::Names(access.via.clone()),
        limits_of(access),
        name(&format!("{}:{}", access.file, access.line)),
    ]
}

impl Writer<'_> {
    fn section(&mut self, heading: String, introduction: String) {
        self.blocks.extend([Block::Heading(2, heading), Block::Paragraph(Text::Own(introduction))]);
    }

    fn table(&mut self, header: String, rows: Vec<Vec<Text>>) {
        self.blocks.push(match rows.is_empty() {
            true => Block::Paragraph(Text::Own(words::audit_none())),
            false => Block::Table(header.split('|').map(Into::into).collect(), rows),
        });
    }

    fn label(&self, entry: &Entry) -> String {
        let account = Some(entry.account.clone()).filter(|_| self.audit.summary.accounts.len() > 1);
        with_any_remarks(&entry.name, words::joined([account, entry.disabled.then(words::disabled)]))
    }

    /// The three answers that the first screen gives.
    fn summary(&mut self) {
        let Audit { summary, administrators, outside, findings, .. } = self.audit;
        let listed = |entries: &[Entry], heading: String, wanted: fn(&Entry) -> bool| {
            let names: Vec<String> =
                entries.iter().filter(|entry| wanted(entry)).map(|entry| self.label(entry)).collect();
            let more = (names.len() > MOST_NAMES).then(|| words::and_more(names.len() - MOST_NAMES));
            (!names.is_empty())
                .then(|| Text::Answer(heading, names.into_iter().take(MOST_NAMES).collect(), more))
        };
        let control = [
            listed(administrators, words::who_controls(), |entry| entry.certain && entry.steps.is_empty()),
            listed(administrators, words::who_can_come_to_control(), |entry| {
                entry.certain && !entry.steps.is_empty()
            }),
            listed(administrators, words::who_may(), |entry| !entry.certain),
        ];
        let entering = [
            listed(outside, words::audit_public(), |entry| entry.name == "anyone"),
            listed(outside, words::audit_accounts(), |entry| entry.name.starts_with("account:")),
            listed(outside, words::audit_federation(), |entry| entry.name.starts_with("federated:")),
        ];
        let answers = [
            (words::audit_who_controls(), control.into_iter().flatten().collect::<Vec<_>>()),
            (words::audit_who_enters(), entering.into_iter().flatten().collect()),
            (
                words::audit_what_is_unread(),
                summary.unread.iter().chain(&summary.notes).cloned().map(Text::Sentence).collect(),
            ),
        ];
        let accounts = first_few(&summary.accounts, MOST_NAMES);
        let extent = words::audit_extent(summary.principals, summary.policies, findings.len());
        self.blocks.push(Block::Heading(2, words::audit_summary()));
        self.blocks.push(Block::Paragraph(Text::Sentence(if matches!(&*accounts, "" | ".") {
            extent
        } else {
            words::audit_of(accounts, extent)
        })));
        for (question, items) in answers {
            self.blocks.push(Block::Heading(3, question));
            self.blocks.push(if items.is_empty() {
                Block::Paragraph(Text::Own(words::audit_none()))
            } else {
                Block::List(items)
            });
        }
    }

    fn administrators(&mut self) {
        self.section(words::audit_administrators(), words::audit_about_administrators());
        let row = |entry: &Entry| {
            let how = match steps_of(entry).join(" → ") {
                steps if !entry.certain => with_any_remarks(&words::audit_possibly(), steps),
                steps if steps.is_empty() => words::audit_directly(),
                steps => steps,
            };
            let cells = entry.holds.first().map(cells_of).into_iter().flatten();
            [name(&self.label(entry)), Text::Sentence(how)].into_iter().chain(cells).collect()
        };
        let rows = self.audit.administrators.iter().map(row).collect();
        self.table(words::audit_administrator_columns(), rows);

        let mut paths: Vec<(Vec<String>, Vec<String>)> = Vec::new();
        for entry in self.audit.administrators.iter().filter(|entry| entry.certain) {
            let start = entry.holds.first().filter(|_| entry.steps.is_empty());
            let held =
                start.into_iter().flat_map(|access| access.via.iter().chain([&access.policy]).cloned());
            let steps: Vec<String> = held.chain(steps_of(entry)).collect();
            let has_room = paths.len() < MOST_DRAWINGS;
            match paths.iter_mut().find(|(known, _)| *known == steps) {
                Some((_, names)) => names.push(self.label(entry)),
                None if has_room => paths.push((steps, vec![self.label(entry)])),
                None => {}
            }
        }
        let drawing = |(steps, names): (Vec<String>, Vec<String>)| {
            Block::Drawing([vec![first_few(&names, 2)], steps, vec![words::audit_control()]].concat())
        };
        self.blocks.extend(paths.into_iter().map(drawing));
    }

    fn holdings(&mut self, entries: &[Entry]) {
        let mut rows = Vec::new();
        for entry in entries {
            let label = self.label(entry);
            rows.extend(
                entry.holds.iter().map(|access| [name(&label)].into_iter().chain(cells_of(access)).collect()),
            );
            if entry.holds.is_empty() {
                rows.push(vec![
                    name(&label),
                    Text::Own(words::holds_nothing()),
                    name(""),
                    name(""),
                    name(""),
                ]);
            }
        }
        self.table(words::audit_holding_columns(), rows);
    }

    fn findings(&mut self) {
        self.section(words::audit_findings(), words::audit_about_findings());
        let rows = self.audit.findings.iter().map(|finding| {
            let place = finding.file.as_ref().zip(finding.line).map(|(file, line)| format!("{file}:{line}"));
            vec![
                Text::Names(vec![finding.severity.clone(), finding.code.clone()]),
                name(finding.policy.as_deref().unwrap_or_default()),
                Text::Sentence(finding.message.clone()),
                Text::Sentence(finding.help.clone()),
                name(&place.unwrap_or_default()),
            ]
        });
        self.table(words::audit_finding_columns(), rows.collect());
    }

    fn leftovers(&mut self) {
        self.section(words::audit_leftovers(), words::audit_about_leftovers());
        let rows = self.audit.leftovers.iter().map(|leftover| {
            let why = match leftover.kind {
                LeftoverKind::UnheldPolicy => words::audit_unheld(),
                LeftoverKind::EmptyGroup => words::audit_empty_group(),
                _ => words::audit_disabled(),
            };
            let account =
                if self.audit.summary.accounts.len() > 1 { leftover.account.clone() } else { String::new() };
            vec![
                name(&with_any_remarks(&leftover.name, account)),
                Text::Own(why),
                name(&format!("{}:{}", leftover.file, leftover.line)),
            ]
        });
        self.table(words::audit_leftover_columns(), rows.collect());
    }
}
