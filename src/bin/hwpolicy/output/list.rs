//! The policies that were found, as a table and as JSON.

use hwpolicy::hosts::{Extent, Inventory, NamedPolicy};
use hwpolicy::printable;
use serde::Serialize;

use super::access::AnswerFormat;
use super::github::without_commands;
use super::json::{self, Range};
use super::places::Places;
use super::{Stream, Terminal, lang, width_of, words};

#[derive(Serialize)]
struct Item<'a> {
    name: &'a str,
    file: String,
    span: Range,
    kind: Option<&'static str>,
    read: &'static str,
    why: Vec<String>,
    document: Option<String>,
}

pub(crate) fn print(inventory: &Inventory<'_>, format: AnswerFormat, terminal: &mut Terminal) {
    let places = Places::default();
    match format {
        AnswerFormat::Json => {
            let items = inventory.policies().map(|policy| item(policy, &places));
            terminal.write(Stream::Out, &[b"{", &json::list("policies", items)[..], b"}\n"].concat());
        }
        AnswerFormat::Human if inventory.policies().next().is_none() => terminal.say(&words::no_policy()),
        AnswerFormat::Human => terminal.write(Stream::Out, table(inventory, &places).as_bytes()),
    }
}

fn item<'p, 'a>(policy: &'p NamedPolicy<'a>, places: &Places<'a>) -> Item<'p> {
    let place = policy.place();
    Item {
        name: policy.name(),
        span: places.range(&place),
        file: place.file,
        kind: policy.kind().map(|kind| kind.name()),
        read: match policy.extent() {
            Extent::Whole => "whole",
            Extent::Partly => "partly",
            Extent::Nothing => "no",
        },
        why: policy.why(lang::current()),
        document: policy.document(),
    }
}

fn table<'a>(inventory: &Inventory<'a>, places: &Places<'a>) -> String {
    let row = |policy: &NamedPolicy<'a>| {
        let why = policy.why(lang::current()).join(&words::semicolon());
        let read = match policy.extent() {
            Extent::Whole => words::read_whole(),
            Extent::Partly => words::headline(words::read_partly(), why),
            Extent::Nothing => words::headline(words::read_not(), why),
        };
        let kind = policy.kind().map_or("?", |kind| kind.name());
        [policy.name().into(), kind.into(), places.line(&policy.place()), read]
            .map(|it| printable(&it).into_owned())
    };
    let heading = [words::column_name(), words::column_kind(), words::column_place(), words::column_read()];
    let rows: Vec<_> = [heading].into_iter().chain(inventory.policies().map(row)).collect();
    let widths = [0, 1, 2].map(|column| rows.iter().map(|row| width_of(&row[column])).max().unwrap_or(0));
    let line = |row: &[String; 4]| {
        let padded = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - width_of(cell)));
        without_commands(&padded.chain([row[3].clone(), "\n".into()]).collect::<String>())
    };
    rows.iter().map(line).collect()
}
