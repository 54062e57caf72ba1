//! What a reviewer reads, in order: the verdict, what grants more, what is unknown, and what was taken away.

use std::collections::HashMap;

use hwpolicy::hosts::FileReason;
use hwpolicy::review::{Assessment, Change, Consequence, Grants, Judgment, NewAccess, Side, Site};

use super::view::{FileName, View, full_name};
use crate::output::request::flags;
use crate::output::words;

/// A longer outline is condensed, so that it fits on a screen or two.
const MOST_LINES: usize = 100;
const MOST_NAMES: usize = 5;
/// How many points a result keeps in a condensed outline.
const MOST_POINTS: usize = 3;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Line {
    Heading(String),
    Name(String),
    /// A bullet point, with the sign that marks it in a terminal.
    Point(char, String),
    Detail(String),
}

/// How a format shows text that comes from the user's files.
pub(super) struct Markup {
    pub(super) code: fn(&str) -> String,
    /// Formats a sentence that may quote a policy.
    pub(super) prose: fn(&str) -> String,
    pub(super) file: fn(FileName) -> String,
}

struct OutlineWriter<'w, 'a> {
    view: &'w View<'a>,
    markup: &'w Markup,
    is_condensed: bool,
    /// Whether results are told apart by the names of their deployments.
    names_deployments: bool,
}

pub(super) fn verdict(assessment: &Assessment) -> String {
    let count = |answer| assessment.results.iter().filter(|result| result.grants_more == answer).count();
    let unknown = words::changes(count(Grants::Unknown)).map(words::not_judged);
    let approved =
        words::changes(assessment.results.iter().filter(|result| result.approved.is_some()).count());
    let approved = approved.map(|count| {
        if assessment.unapproved().next().is_none() {
            words::all_approved()
        } else {
            words::some_approved(count)
        }
    });
    match assessment.grants_more() {
        Grants::Yes => words::with_remarks(
            words::review_yes(),
            words::joined([words::changes(count(Grants::Yes)), unknown, approved]),
        ),
        Grants::Unknown => words::with_remarks(words::review_unknown(), words::joined([unknown, approved])),
        Grants::No => words::with_remarks(
            words::review_no(),
            words::changes(count(Grants::No)).map_or_else(words::no_policy_changed, words::judged),
        ),
    }
}

/// The first few of `items`, and how many more there are.
fn some_of(mut items: Vec<String>) -> String {
    items.dedup();
    let more = items.len().checked_sub(MOST_NAMES).filter(|&more| more > 0).map(words::and_more);
    words::joined(items.into_iter().take(MOST_NAMES).map(Some).chain([more]))
}

fn patterns(gain: &NewAccess, code: fn(&str) -> String) -> String {
    let list = words::joined(gain.actions.iter().map(|action| Some(code(action))));
    let all = if gain.is_negated { words::all_but(list) } else { list };
    if gain.is_partial { words::part_of(all) } else { all }
}

pub(super) fn gained(gain: &NewAccess, code: fn(&str) -> String) -> String {
    let patterns = patterns(gain, code);
    match (gain.is_lifted, gain.example.denied_by.is_empty()) {
        (false, _) => patterns,
        (true, false) => words::deny_lifted(patterns),
        (true, true) => words::ceiling_lifted(),
    }
}

pub(super) fn consequence(
    consequence: &Consequence,
    code: fn(&str) -> String,
    prose: fn(&str) -> String,
) -> String {
    let holders = some_of(consequence.holders.iter().map(|holder| code(holder)).collect());
    let gain = prose(&consequence.gain);
    let sentence = if consequence.holders.len() == 1 {
        words::one_gains(holders, gain)
    } else {
        words::many_gain(holders, gain)
    };
    match some_of(consequence.access.iter().map(|gain| patterns(gain, code)).collect()) {
        actions if actions.is_empty() => sentence,
        actions => words::headline(sentence, actions),
    }
}

fn section(result: &Judgment) -> (u8, String) {
    match (result.grants_more, result.grants_less) {
        _ if result.approved.is_some() => (2, words::section_approved()),
        (Grants::Yes, _) => (0, words::section_more()),
        (Grants::Unknown, _) => (1, words::section_unknown()),
        (Grants::No, Grants::No) => (4, words::section_same()),
        (Grants::No, _) => (3, words::section_less()),
    }
}

pub(super) fn lines(view: &View<'_>, markup: &Markup) -> Vec<Line> {
    let mut results: Vec<&Judgment> = view.assessment.results.iter().collect();
    results.sort_by_cached_key(|result| section(result).0);
    let names_deployments = results.iter().flat_map(|result| &result.deployments).any(|name| name != ".");
    let outline = |is_condensed| {
        let writer = OutlineWriter { view, markup, is_condensed, names_deployments };
        let sections = results.chunk_by(|one, next| section(one).0 == section(next).0);
        sections.map(|results| (section(results[0]).1, writer.entries(results))).collect::<Vec<_>>()
    };
    let mut sections = outline(false);
    if sections.iter().flat_map(|(_, entries)| entries).map(Vec::len).sum::<usize>() > MOST_LINES {
        sections = outline(true);
    }
    let mut lines = Vec::new();
    for (heading, entries) in sections {
        lines.push(Line::Heading(heading));
        // Every section shows at least a few entries, however long the earlier ones are.
        let limit = MOST_LINES.max(lines.len() + 2 * MOST_NAMES);
        for (index, entry) in entries.iter().enumerate() {
            if lines.len() > limit {
                lines.push(Line::Name((markup.prose)(&words::results_left_out(entries.len() - index))));
                break;
            }
            lines.extend(entry.iter().cloned());
        }
    }
    if view.explains {
        lines.push(Line::Heading(words::section_files()));
        let entry = |(name, reason): (FileName, FileReason)| {
            words::headline((markup.code)(&(markup.file)(name)), reason.name())
        };
        lines.extend(view.ledger().into_iter().map(entry).map(Line::Name));
    }
    lines
}

impl OutlineWriter<'_, '_> {
    /// The lines of each result. Results that differ only in their root or instance share an entry.
    fn entries(&self, results: &[&Judgment]) -> Vec<Vec<Line>> {
        let mut groups: Vec<(Vec<&Judgment>, Vec<Line>)> = Vec::new();
        let mut positions = HashMap::new();
        for &result in results {
            let points = self.points(result);
            let key = (result.site.location, result.change.name(), result.summary.clone(), points.clone());
            let position = *positions.entry(key).or_insert(groups.len());
            if position == groups.len() {
                groups.push((Vec::new(), points));
            }
            groups[position].0.push(result);
        }
        groups
            .into_iter()
            .map(|(alike, points)| [Line::Name(self.title(&alike))].into_iter().chain(points).collect())
            .collect()
    }

    fn at(&self, what: String, site: Site) -> String {
        let place = (self.markup.code)(&format!(
            "{}:{}",
            (self.markup.file)(self.view.file(site)),
            self.view.line(site)
        ));
        if site.side == Side::Old { words::was_at(what, place) } else { words::at(what, place) }
    }

    fn title(&self, alike: &[&Judgment]) -> String {
        let Markup { code, prose, .. } = self.markup;
        let result = alike[0];
        let change = match result.change {
            Change::Added => words::added(),
            Change::Removed => words::removed(),
            Change::Changed => words::changed(),
        };
        let mut title = match &result.summary {
            Some(summary) if !result.is_attachment && !result.consequences.is_empty() => {
                words::with_remarks(prose(summary), code(result.origin.as_ref().unwrap_or(&result.name)))
            }
            Some(summary) => words::with_remarks(prose(summary), code(&full_name(result))),
            None => words::with_remarks(
                some_of(alike.iter().map(|result| code(&full_name(result))).collect()),
                change,
            ),
        };
        let is_place_shown = result.name == self.view.assessment.place(result.site).file
            || (result.consequences.is_empty() && !result.gains.is_empty());
        if !is_place_shown {
            title = self.at(title, result.site);
        }
        let deployments: Vec<&String> = alike.iter().flat_map(|result| &result.deployments).collect();
        let is_in_name = result.summary.is_none()
            && matches!(deployments[..], [only] if result.name.starts_with(&format!("{only}:")) || result.var_file.is_some());
        if self.names_deployments && !deployments.is_empty() && !is_in_name {
            title = words::in_deployments(
                title,
                some_of(deployments.into_iter().map(|name| code(name)).collect()),
            );
        }
        title
    }

    fn points(&self, result: &Judgment) -> Vec<Line> {
        let Markup { code, prose, .. } = *self.markup;
        let mut lines = self.gains(result);
        if result.is_sensitive && result.grants_more == Grants::Yes {
            lines.push(Line::Point('+', words::concealed()));
        }
        for (index, reason) in
            result.why.iter().enumerate().take(if self.is_condensed { MOST_POINTS } else { usize::MAX })
        {
            let text = prose(&reason.text);
            lines.push(Line::Point('?', reason.site.map_or(text.clone(), |site| self.at(text, site))));
            if result.why.get(index + 1).is_none_or(|next| next.next_step != reason.next_step) {
                lines.push(Line::Detail(words::help(prose(&reason.next_step))));
            }
        }
        let holders = some_of(result.holders.iter().map(|holder| code(holder)).collect());
        if !holders.is_empty()
            && result.consequences.is_empty()
            && !(result.is_attachment && result.grants_more == Grants::No)
        {
            lines.push(Line::Point(
                '>',
                if result.is_attachment { words::affects(holders) } else { words::held_by(holders) },
            ));
        }
        let lost = |loss: &NewAccess| {
            if loss.is_lifted && loss.example.denied_by.is_empty() {
                words::ceiling_set()
            } else {
                patterns(loss, code)
            }
        };
        if !result.losses.is_empty() && (!self.is_condensed || result.grants_more == Grants::No) {
            lines
                .push(Line::Point('-', words::taken_away(some_of(result.losses.iter().map(lost).collect()))));
        }
        if let Some(reason) = &result.approved {
            lines.push(Line::Point('=', words::approved(code(reason))));
        }
        lines
    }

    fn gains(&self, result: &Judgment) -> Vec<Line> {
        let Markup { code, prose, .. } = *self.markup;
        // An example that only repeats the action is left out.
        let example = |gain: &NewAccess| {
            let request = &gain.example.request;
            let says_more = gain.is_lifted
                || gain.is_negated
                || request.context().next().is_some()
                || request.principal().is_some()
                || request.resource().is_some();
            (says_more && !self.is_condensed).then(|| Line::Detail(words::for_example(code(&flags(request)))))
        };
        let mut lines = Vec::new();
        if let [first, ..] = &result.gains[..] {
            if self.is_condensed && result.consequences.is_empty() {
                return vec![Line::Point(
                    '+',
                    self.at(
                        some_of(result.gains.iter().map(|gain| gained(gain, code)).collect()),
                        first.site,
                    ),
                )];
            }
        }
        for gain in result.gains.iter().filter(|_| result.consequences.is_empty()) {
            lines.push(Line::Point('+', self.at(gained(gain, code), gain.site)));
            lines.extend(example(gain));
        }
        for (index, gain) in result.consequences.iter().enumerate() {
            if self.is_condensed && index == MOST_POINTS {
                lines.push(Line::Point('+', words::and_more(result.consequences.len() - index)));
                break;
            }
            lines.push(Line::Point('+', consequence(gain, code, prose)));
            lines.extend(gain.access.iter().find_map(example));
        }
        lines
    }
}
