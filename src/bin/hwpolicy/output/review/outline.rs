//! What a reviewer reads, in order: the verdict, what grants more, what is unknown, and what was taken away.

use std::collections::HashMap;

use hwpolicy::hosts::FileReason;
use hwpolicy::review::{Assessment, Consequence, Grants, Judgment, NewAccess, Side, Site};

use super::view::{FileName, View, full_name};
use super::{headline, reach};
use crate::output::readable::described;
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
    /// The file and line of the name above.
    Place(String),
    /// A bullet point, with the sign that marks it in a terminal.
    Point(char, String),
    Detail(String),
}

impl Line {
    /// About how many lines this takes once it is wrapped.
    fn height(&self) -> usize {
        let (Self::Heading(text)
        | Self::Name(text)
        | Self::Place(text)
        | Self::Point(_, text)
        | Self::Detail(text)) = self;
        1 + text.chars().count() / 150
    }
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

fn who_gains(holders: &[String], gain: String, code: fn(&str) -> String) -> String {
    let names = some_of(holders.iter().map(|holder| code(holder)).collect());
    if holders.len() == 1 { words::one_gains(names, gain) } else { words::many_gain(names, gain) }
}

pub(super) fn consequence(
    consequence: &Consequence,
    code: fn(&str) -> String,
    prose: fn(&str) -> String,
) -> String {
    let sentence = who_gains(&consequence.holders, prose(&consequence.gain), code);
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
    if sections.iter().flat_map(|(_, entries)| entries).flatten().map(Line::height).sum::<usize>()
        > MOST_LINES
    {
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
        groups.into_iter().map(|(alike, points)| self.entry(&alike, points)).collect()
    }

    fn entry(&self, alike: &[&Judgment], mut points: Vec<Line>) -> Vec<Line> {
        let headline = headline::of(alike[0]);
        let title = (self.markup.prose)(&headline);
        points.retain(
            |line| !matches!(line, Line::Point(_, text) if headline.ends_with(&text.replace('`', ""))),
        );
        [Line::Name(title), Line::Place(self.whereabouts(alike, &headline))]
            .into_iter()
            .chain(points)
            .collect()
    }

    fn place(&self, site: Site) -> String {
        (self.markup.code)(&format!("{}:{}", (self.markup.file)(self.view.file(site)), self.view.line(site)))
    }

    fn at(&self, what: String, site: Site) -> String {
        if site.side == Side::Old {
            words::was_at(what, self.place(site))
        } else {
            words::at(what, self.place(site))
        }
    }

    /// Like `at`, unless the line under the headline already gives this place.
    fn at_if_elsewhere(&self, what: String, site: Site, result: &Judgment) -> String {
        if self.place(site) == self.place(main_site(result)) { what } else { self.at(what, site) }
    }

    /// The file and line, and then the address and the deployments if nothing else has named them.
    fn whereabouts(&self, alike: &[&Judgment], headline: &str) -> String {
        let code = self.markup.code;
        let result = alike[0];
        let site = main_site(result);
        let mut text =
            if site.side == Side::Old { words::formerly(self.place(site)) } else { self.place(site) };
        let file = self.view.assessment.place(site).file;
        let is_named =
            |name: &String| *name == file || (alike.len() == 1 && headline.contains(&described(name)));
        let names: Vec<String> =
            alike.iter().map(|result| address(result)).filter(|name| !is_named(name)).collect();
        if !names.is_empty() {
            text = words::with_remarks(text, some_of(names.iter().map(|name| code(name)).collect()));
        }
        let deployments: Vec<&String> = alike.iter().flat_map(|result| &result.deployments).collect();
        let is_in_name =
            |only: &String| result.name.starts_with(&format!("{only}:")) || result.var_file.is_some();
        if self.names_deployments
            && !deployments.is_empty()
            && !matches!(deployments[..], [only] if is_in_name(only))
        {
            text = words::in_deployments(
                text,
                some_of(deployments.into_iter().map(|name| code(name)).collect()),
            );
        }
        text
    }

    fn points(&self, result: &Judgment) -> Vec<Line> {
        let Markup { code, prose, .. } = *self.markup;
        let mut lines = self.gains(result);
        if result.is_sensitive && result.grants_more == Grants::Yes {
            lines.push(Line::Point('+', words::concealed()));
        }
        lines.extend(result.summary.iter().map(|summary| Line::Point('>', prose(summary))));
        let most = if self.is_condensed { MOST_POINTS } else { usize::MAX };
        for (index, reason) in result.why.iter().enumerate().take(most) {
            let text = prose(&reason.text);
            lines.push(Line::Point(
                '?',
                reason.site.map_or(text.clone(), |site| self.at_if_elsewhere(text, site, result)),
            ));
            if result.why.get(index + 1).is_none_or(|next| next.next_step != reason.next_step) {
                lines.push(Line::Detail(words::help(prose(&reason.next_step))));
            }
        }
        let headline = headline::of(result);
        let has_other_holders = result.holders.iter().any(|holder| !headline.contains(&described(holder)));
        if has_other_holders
            && result.consequences.is_empty()
            && !(result.is_attachment && result.grants_more == Grants::No)
        {
            let holders = some_of(result.holders.iter().map(|holder| code(holder)).collect());
            lines.push(Line::Point(
                '>',
                if result.is_attachment { words::affects(holders) } else { words::held_by(holders) },
            ));
        }
        if !result.losses.is_empty() && (!self.is_condensed || result.grants_more == Grants::No) {
            lines.extend(self.losses(result));
        }
        if let Some(reason) = &result.approved {
            lines.push(Line::Point('=', words::approved(code(reason))));
        }
        lines
    }

    /// A new Deny is not called a loss, because nothing says that anybody had what it denies.
    fn losses(&self, result: &Judgment) -> Vec<Line> {
        let code = self.markup.code;
        let is_deny = |loss: &&NewAccess| loss.is_lifted && !loss.example.denied_by.is_empty();
        let (denied, lost): (Vec<&NewAccess>, Vec<&NewAccess>) = result.losses.iter().partition(is_deny);
        let lost = lost
            .into_iter()
            .map(|loss| if loss.is_lifted { words::ceiling_set() } else { patterns(loss, code) });
        let lost = Some(some_of(lost.collect())).filter(|text| !text.is_empty()).map(words::taken_away);
        let denied = denied.chunk_by(|one, next| reach::is_alike(one, next)).take(MOST_NAMES).map(|alike| {
            let actions = some_of(alike.iter().map(|loss| patterns(loss, code)).collect());
            words::now_denied(reach::qualified(actions, &alike[0].terms, code))
        });
        lost.into_iter().chain(denied).map(|text| Line::Point('-', text)).collect()
    }

    fn gains(&self, result: &Judgment) -> Vec<Line> {
        let Markup { code, prose, .. } = *self.markup;
        let most = if self.is_condensed { MOST_POINTS } else { usize::MAX };
        let mut lines = Vec::new();
        if result.consequences.is_empty() {
            let groups = reach::grouped(&result.gains);
            for alike in groups.iter().take(most) {
                lines.push(Line::Point(
                    '+',
                    self.at_if_elsewhere(gain_line(alike, self.is_condensed, code), alike[0].site, result),
                ));
                lines.extend(self.example(alike[0]));
            }
            lines.extend(
                (groups.len() > most).then(|| Line::Point('+', words::and_more(groups.len() - most))),
            );
        }
        for gain in result.consequences.iter().take(most) {
            let groups = reach::grouped(&gain.access);
            if groups.iter().all(|alike| reach::is_unlimited(&alike[0].terms)) {
                lines.push(Line::Point('+', consequence(gain, code, prose)));
                continue;
            }
            lines.push(Line::Point('+', who_gains(&gain.holders, prose(&gain.gain), code)));
            lines.extend(
                groups.iter().take(most).map(|alike| Line::Detail(gain_line(alike, self.is_condensed, code))),
            );
        }
        let count = result.consequences.len();
        lines.extend((count > most).then(|| Line::Point('+', words::and_more(count - most))));
        lines
    }

    /// An example, where the terms of the statement do not show what is new.
    fn example(&self, gain: &NewAccess) -> Option<Line> {
        let says_more = gain.is_lifted || gain.is_negated;
        let request = (self.markup.code)(&flags(&gain.example.request));
        (says_more && !self.is_condensed).then(|| Line::Detail(words::for_example(request)))
    }
}

/// An ACL is one of several arguments of its bucket.
fn address(result: &Judgment) -> String {
    let is_acl = !result.is_attachment && !result.consequences.is_empty();
    result.origin.clone().filter(|_| is_acl).unwrap_or_else(|| full_name(result))
}

/// Where a reviewer should look first.
fn main_site(result: &Judgment) -> Site {
    let first_gain = result.gains.first().filter(|_| result.consequences.is_empty()).map(|gain| gain.site);
    first_gain.filter(|site| site.side == result.site.side).unwrap_or(result.site)
}

/// Gains that have the same resources, principals and conditions.
fn gain_line(alike: &[&NewAccess], is_condensed: bool, code: fn(&str) -> String) -> String {
    let actions = alike.iter().map(|gain| patterns(gain, code));
    let actions = if is_condensed { some_of(actions.collect()) } else { words::joined(actions.map(Some)) };
    match (alike[0].is_lifted, alike[0].example.denied_by.is_empty()) {
        (false, _) => reach::qualified(actions, &alike[0].terms, code),
        (true, false) => words::deny_lifted(reach::qualified(actions, &alike[0].terms, code)),
        (true, true) => words::ceiling_lifted(),
    }
}
