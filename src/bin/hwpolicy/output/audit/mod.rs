//! The report of `audit`, for a reader, a browser, a spreadsheet and a program.

mod contents;
mod html;
mod page;

use std::collections::HashMap;

use hwpolicy::questions::report::{Access, Audit};
use page::{Block, Text};

use super::markdown::{code, item, prose};
use super::{json, words};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum AuditFormat {
    Markdown,
    Html,
    Csv,
    Json,
}

pub(crate) fn document(audit: &Audit, format: AuditFormat) -> Vec<u8> {
    match format {
        AuditFormat::Markdown => markdown(&contents::blocks(audit)).into_bytes(),
        AuditFormat::Html => html::page(&contents::blocks(audit)).into_bytes(),
        AuditFormat::Csv => table(audit).into_bytes(),
        AuditFormat::Json => [json::to_bytes(audit), b"\n".into()].concat(),
    }
}

fn markdown(blocks: &[Block]) -> String {
    let inline = |text: &Text| match text {
        Text::Own(words) => words.clone(),
        Text::Sentence(words) => prose(words),
        Text::Answer(heading, names, more) => words::headline(
            heading,
            words::joined(names.iter().map(|name| Some(code(name))).chain([more.clone()])),
        ),
        Text::Names(names) => {
            names.iter().filter(|name| !name.is_empty()).map(|name| code(name)).collect::<Vec<_>>().join(", ")
        }
    };
    let row = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let cell = |text: &Text| inline(text).replace("\\|", "\\ |").replace('|', "\\|");
    let block = |block: &Block| match block {
        Block::Heading(level, words) => format!("{} {words}\n\n", "#".repeat(*level)),
        Block::Paragraph(text) => format!("{}\n\n", inline(text)),
        Block::List(items) => items.iter().map(|text| item("- ", &inline(text))).collect::<String>() + "\n",
        Block::Table(header, rows) => {
            let head = row(header.clone()) + &row(vec!["---".into(); header.len()]);
            head + &rows.iter().map(|cells| row(cells.iter().map(cell).collect())).collect::<String>() + "\n"
        }
        // The table of administrators has the same steps.
        Block::Drawing(_) => String::new(),
    };
    blocks.iter().map(block).collect::<String>().trim_end().to_owned() + "\n"
}

/// One row for each principal, policy and scope. The byte order mark tells Excel that the text is UTF-8.
fn table(audit: &Audit) -> String {
    let mut text = format!("\u{feff}{}\r\n", words::audit_columns());
    for entry in &audit.principals {
        let mut groups: Vec<Vec<&Access>> = Vec::new();
        let mut positions = HashMap::new();
        for access in &entry.holds {
            let position = *positions.entry((&access.policy, &access.scope)).or_insert(groups.len());
            groups.resize(groups.len().max(position + 1), Vec::new());
            groups[position].push(access);
        }
        for alike in groups {
            let joined = |part: fn(&Access) -> String| {
                let mut parts: Vec<String> =
                    alike.iter().map(|access| part(access)).filter(|part| !part.is_empty()).collect();
                parts.dedup();
                parts.join("; ")
            };
            let cells = [
                entry.name.clone(),
                alike[0].policy.clone(),
                alike[0].scope.clone(),
                entry.account.clone(),
                joined(|access| access.via.join(" > ")),
                joined(|access| access.resources.join(", ")),
                joined(|access| access.conditions.join(", ")),
                joined(|access| access.remarks.join(", ")),
                entry.disabled.then(words::disabled).unwrap_or_default(),
                joined(|access| format!("{}:{}", access.file, access.line)),
            ];
            text += &(cells.map(|text| cell(&text)).join(",") + "\r\n");
        }
    }
    text
}

/// An apostrophe keeps a spreadsheet from reading the text as a formula.
fn cell(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let text = hwpolicy::printable(text).replace('"', "\"\"");
    format!("\"{}{text}\"", if is_formula { "'" } else { "" })
}
