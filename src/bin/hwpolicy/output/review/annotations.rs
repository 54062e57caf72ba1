//! Annotations on the lines of a pull request or merge request.

use hwpolicy::Severity;
use hwpolicy::review::{Grants, Judgment, Side, Site};

use super::outline::{consequence, gained};
use super::view::{View, full_name};
use crate::output::github::{data, property};
use crate::output::request::flags;
use crate::output::{gitlab, json, words};

struct Annotation<'a> {
    result: &'a Judgment,
    is_gain: bool,
    file: String,
    line: usize,
    text: String,
}

fn annotations<'a>(view: &View<'a>) -> Vec<Annotation<'a>> {
    let mut all = Vec::new();
    for result in &view.assessment.results {
        let mut add = |is_gain: bool, site: Site, text: String| {
            // Only lines of the new side can be annotated.
            let site = if site.side == Side::New { site } else { result.site };
            let line = if site.side == Side::New { view.line(site) } else { 1 };
            let text = result
                .approved
                .iter()
                .fold(text, |text, reason| words::with_remarks(text, words::approved(reason)));
            all.push(Annotation {
                result,
                is_gain,
                file: view.file(site).in_repository,
                line,
                text: crate::output::readable::described(&words::headline(full_name(result), text)),
            });
        };
        for gain in &result.consequences {
            add(true, result.site, consequence(gain, str::to_owned, str::to_owned));
        }
        for gain in result.gains.iter().filter(|_| result.consequences.is_empty()) {
            add(
                true,
                gain.site,
                format!(
                    "{}\n{}",
                    gained(gain, str::to_owned),
                    words::for_example(flags(&gain.example.request))
                ),
            );
        }
        if result.is_sensitive && result.grants_more == Grants::Yes {
            add(true, result.site, words::concealed());
        }
        for reason in &result.why {
            add(
                false,
                reason.site.unwrap_or(result.site),
                format!("{}\n{}", reason.text, words::help(&reason.next_step)),
            );
        }
    }
    all
}

pub(super) fn github(view: &View<'_>) -> String {
    let mut text = String::new();
    for Annotation { result, is_gain, file, line, text: message } in annotations(view) {
        let (command, title) =
            if is_gain { ("error", words::section_more()) } else { ("warning", words::section_unknown()) };
        let command = if result.approved.is_some() { "notice" } else { command };
        text += &format!(
            "::{command} file={},line={line},title={}::{}\n",
            property(&file),
            property(&format!("hwpolicy: {title}")),
            data(&message)
        );
    }
    for note in &view.assessment.notes {
        text += &format!("::notice title=hwpolicy::{}\n", data(note));
    }
    text
}

pub(super) fn gitlab(view: &View<'_>) -> Vec<u8> {
    let mut issues = gitlab::Issues::default();
    let mut items = Vec::new();
    for Annotation { result, is_gain, file, line, text } in annotations(view) {
        let (check, severity) =
            if is_gain { ("grants-more", Severity::Error) } else { ("unknown", Severity::SecurityWarning) };
        let severity = if result.approved.is_some() { Severity::Suggestion } else { severity };
        json::push_item(&mut items, &issues.issue(check, severity, text, (&file, line), &result.digest()));
    }
    [gitlab::START, items.get(1..).unwrap_or_default(), gitlab::END].concat()
}
