//! The policies that were found, as a table and as JSON.

use hwpolicy::hosts::{Extent, Snapshot};
use hwpolicy::model::Policy;
use hwpolicy::{Kind, printable};
use serde::Serialize;

use super::access::AnswerFormat;
use super::github::without_commands;
use super::json::{self, Range};
use super::places::Places;
use super::{Stream, Terminal, lang, width_of, words};

#[derive(Serialize)]
struct PolicyJson<'a> {
    name: &'a str,
    file: String,
    span: Range,
    kind: Option<&'static str>,
    read: &'static str,
    why: Vec<String>,
    document: Option<String>,
    size: Option<usize>,
    size_limit: Option<usize>,
}

#[derive(Serialize)]
struct UnreadModule {
    name: String,
    file: String,
    span: Range,
    why: String,
}

pub(crate) fn print(snapshot: &Snapshot, format: AnswerFormat, terminal: &mut Terminal) {
    let places = Places::default();
    let unread = snapshot.unread_modules(lang::current());
    if format == AnswerFormat::Json {
        let policies =
            json::list("policies", snapshot.policies().map(|policy| item(policy, snapshot, &places)));
        let modules = unread.into_iter().map(|(name, location, why)| {
            let place = snapshot.place(location);
            UnreadModule { name, span: places.range(&place), file: place.file, why }
        });
        terminal.write(
            Stream::Out,
            &[b"{", &policies[..], b",", &json::list("unread", modules), b"}\n"].concat(),
        );
        return;
    }
    if snapshot.policies().next().is_none() {
        terminal.say(&words::no_policy());
    } else {
        terminal.write(Stream::Out, table(snapshot, &places).as_bytes());
    }
    for (name, location, why) in unread {
        let line = words::headline(
            words::at(words::unread_module(name), places.line(&snapshot.place(location))),
            why,
        );
        terminal.write(Stream::Out, (without_commands(&printable(&line)) + "\n").as_bytes());
    }
}

fn item<'a>(policy: &'a Policy, snapshot: &'a Snapshot, places: &Places<'a>) -> PolicyJson<'a> {
    let place = snapshot.place(policy.location());
    PolicyJson {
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
        size: policy.size(),
        size_limit: policy.kind().and_then(Kind::size_limit),
    }
}

/// Such as `1625/6144`. A `+` marks a size that unknown values may add to.
fn size_against_limit(policy: &Policy) -> String {
    let Some(size) = policy.size() else { return "?".into() };
    let more = if policy.extent() == Extent::Whole { "" } else { "+" };
    let limit = policy.kind().and_then(Kind::size_limit).map(|limit| format!("/{limit}"));
    format!("{size}{more}{}", limit.unwrap_or_default())
}

fn table<'a>(snapshot: &'a Snapshot, places: &Places<'a>) -> String {
    let row = |policy: &Policy| {
        let why = policy.why(lang::current()).join(&words::semicolon());
        let read = match policy.extent() {
            Extent::Whole => words::read_whole(),
            Extent::Partly => words::headline(words::read_partly(), why),
            Extent::Nothing => words::headline(words::read_not(), why),
        };
        let kind = policy.kind().map_or("?", |kind| kind.name());
        [
            policy.name().into(),
            kind.into(),
            places.line(&snapshot.place(policy.location())),
            size_against_limit(policy),
            read,
        ]
        .map(|column| printable(&column).into_owned())
    };
    let heading = [
        words::column_name(),
        words::column_kind(),
        words::column_place(),
        words::column_size(),
        words::column_read(),
    ];
    let rows: Vec<_> = [heading].into_iter().chain(snapshot.policies().map(row)).collect();
    let widths = [0, 1, 2, 3].map(|column| rows.iter().map(|row| width_of(&row[column])).max().unwrap_or(0));
    let line = |row: &[String; 5]| {
        let padded = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - width_of(cell)));
        without_commands(&padded.chain([row[4].clone(), "\n".into()]).collect::<String>())
    };
    rows.iter().map(line).collect()
}
