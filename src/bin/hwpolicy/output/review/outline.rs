//! What a reviewer reads, in order: the verdict, what grants more, what is unknown, what was taken away.

use hwpolicy::hosts::Place;
use hwpolicy::review::{Change, Gain, Grants, Outcome, Review, Side};

use super::scene::{FileName, Scene};
use crate::output::request::flags;
use crate::output::words;

const MOST_LOSSES: usize = 5;

pub(super) enum Line {
    Heading(String),
    Name(String),
    /// With the sign that marks it in a terminal.
    Point(char, String),
    Detail(String),
}

/// How a format shows what is not our own wording.
pub(super) struct Dress {
    pub(super) code: fn(&str) -> String,
    /// For a sentence that may quote a policy.
    pub(super) prose: fn(&str) -> String,
    pub(super) file: fn(FileName) -> String,
    pub(super) most_gains: usize,
}

pub(super) fn verdict(review: &Review<'_>) -> String {
    let count = |answer| review.results.iter().filter(|it| it.grants_more == answer).count();
    let unknown = words::changes(count(Grants::Unknown)).map(words::not_judged);
    match review.grants_more() {
        Grants::Yes => words::with_remarks(
            words::review_yes(),
            words::joined([words::policies(count(Grants::Yes)), unknown]),
        ),
        Grants::Unknown => words::with_remarks(words::review_unknown(), words::joined([unknown])),
        Grants::No => words::with_remarks(
            words::review_no(),
            words::changes(count(Grants::No)).map_or_else(words::no_policy_changed, words::judged),
        ),
    }
}

pub(super) fn patterns(gain: &Gain<'_>, code: fn(&str) -> String) -> String {
    let list = words::joined(gain.actions.iter().map(|it| Some(code(it))));
    if gain.is_negated { words::all_but(list) } else { list }
}

pub(super) fn gained(gain: &Gain<'_>, code: fn(&str) -> String) -> String {
    let patterns = patterns(gain, code);
    match (gain.is_lifted, gain.example.denied_by.is_empty()) {
        (false, _) => patterns,
        (true, false) => words::deny_lifted(patterns),
        (true, true) => words::ceiling_lifted(),
    }
}

pub(super) fn lines(scene: &Scene<'_, '_>, dress: &Dress) -> Vec<Line> {
    let mut lines = Vec::new();
    let section = |it: &Outcome<'_>| match (it.grants_more, it.grants_less) {
        (Grants::Yes, _) => words::section_more(),
        (Grants::Unknown, _) => words::section_unknown(),
        (Grants::No, Grants::No) => words::section_same(),
        (Grants::No, _) => words::section_less(),
    };
    for results in scene.review.results.chunk_by(|one, next| section(one) == section(next)) {
        lines.push(Line::Heading(section(&results[0])));
        results.iter().for_each(|result| add(result, scene, dress, &mut lines));
    }
    lines
}

fn add<'a>(result: &Outcome<'a>, scene: &Scene<'_, 'a>, dress: &Dress, lines: &mut Vec<Line>) {
    let at = |what: String, side: Side, place: &Place<'a>| {
        let line = scene.places.lines(place).position(place.span.start()).line;
        let place = (dress.code)(&format!("{}:{line}", (dress.file)((scene.file_name)(side, &place.file))));
        if side == Side::Old { words::was_at(what, place) } else { words::at(what, place) }
    };
    let change = match result.change {
        Change::Added => words::added(),
        Change::Removed => words::removed(),
        Change::Changed => words::changed(),
    };
    let name = words::with_remarks((dress.code)(&result.name), change);
    let says_where = result.name == result.place.file || !result.gains.is_empty();
    lines.push(Line::Name(if says_where { name } else { at(name, result.side(), &result.place) }));
    for gain in result.gains.iter().take(dress.most_gains) {
        lines.push(Line::Point('+', at(gained(gain, dress.code), gain.side, &gain.place)));
        let request = &gain.example.request;
        // An example that only repeats the action says nothing.
        if flags(request) != format!("--action {}", gain.actions[..].join(" ")) {
            lines.push(Line::Detail(words::for_example((dress.code)(&flags(request)))));
        }
    }
    lines.extend(
        result
            .gains
            .len()
            .checked_sub(dress.most_gains)
            .filter(|&it| it > 0)
            .map(|it| Line::Point('+', words::more_statements(it))),
    );
    lines.extend(
        (result.is_sensitive && result.grants_more == Grants::Yes)
            .then(|| Line::Point('+', words::concealed())),
    );
    for reason in &result.why {
        let text = (dress.prose)(&reason.text);
        lines.push(Line::Point(
            '?',
            reason.mistake.as_ref().map_or(text.clone(), |(side, place, _)| at(text, *side, place)),
        ));
        lines.extend(
            reason.mistake.iter().map(|(.., it)| Line::Detail(words::help((dress.prose)(it.help())))),
        );
    }
    let lost = |loss: &Gain<'_>| {
        Some(if loss.is_lifted && loss.example.denied_by.is_empty() {
            words::ceiling_set()
        } else {
            patterns(loss, dress.code)
        })
    };
    let mut losses: Vec<Option<String>> = result.losses.iter().map(lost).collect();
    losses.dedup();
    let more = losses.len().checked_sub(MOST_LOSSES).filter(|&it| it > 0).map(words::and_more);
    let losses = words::joined(losses.into_iter().take(MOST_LOSSES).chain([more]));
    lines.extend((!losses.is_empty()).then(|| Line::Point('-', words::taken_away(losses))));
}
