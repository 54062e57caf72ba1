//! Turns a text with holes into JSON. Each hole outside a string gets the shape that JSON requires there.

use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{Applicability, Cause, Finding, Fix, Grammar, Input, Label, Repeated};
use crate::json::{Json, first_misfit};
use crate::lexer::Lexer;
use crate::symbolic::{Hole, Identity, Note, Text};
use crate::text::{Notation, Origin, Span, TEXT_HOLE, VALUE_HOLE, has_hole, is_hole, quoted};
use crate::vocabulary::Element;

/// Returns the text for the parser, and the mistakes in how the host wrote it. Those mistakes are corrected in the
/// text.
pub(super) fn as_json(text: &Text) -> (Text, Vec<Finding>) {
    let mut findings = Vec::new();
    let mut quotes = Vec::new();
    for (span, note) in text.notes() {
        let is_quoted =
            || text.as_str()[..span.start()].ends_with('"') && text.as_str()[span.end()..].starts_with('"');
        findings.push(match note {
            Note::Encoded(place)
                if is_quoted() && quotes.last().is_none_or(|last: &Range<usize>| last.end < span.start()) =>
            {
                quotes.extend([span.start() - 1..span.start(), span.end()..span.end() + 1]);
                let delete = |fix: Fix, quote: &Range<usize>| {
                    Some(fix.edit(text.editable(Span::new(quote.start, quote.end))?, ""))
                };
                let fix = quotes[quotes.len() - 2..].iter().try_fold(Fix::new(Applicability::Unsafe), delete);
                Input::EncodedInQuotes.at(*place).fix(fix)
            }
            Note::RepeatedKey { key, first, last } => {
                Grammar::Duplicate { key: quoted(key), holds: Repeated::of(key) }
                    .at(*last)
                    .related(*first, Label::First)
            }
            Note::Unescaped(place) => {
                let written = &text.as_str()[span.range()];
                let problem = Input::UnescapedVariable {
                    written: quoted(written),
                    meant: quoted(&format!("${written}")),
                };
                problem.at(*place).fix(Fix::new(Applicability::Safe).edit(Span::at(place.start()), "$"))
            }
            Note::Hole(hole) => match &hole.cause {
                Cause::NotText(expression) => {
                    Input::CollectionInText(quoted(&format!("${{jsonencode({expression})}}"))).at(hole.place)
                }
                _ => continue,
            },
            _ => continue,
        });
    }
    let unquoted =
        text.replaced(&quotes.into_iter().map(|range| (range, Text::default())).collect::<Vec<_>>());
    (if unquoted.is_known() { unquoted } else { shaped(&unquoted) }, findings)
}

fn shaped(traced: &Text) -> Text {
    let text = traced.as_str();
    let mut edits = Vec::new();
    let mut open = Vec::new();
    let mut in_string = false;
    let mut is_escaped = false;
    let mut previous = ' ';
    let mut done = 0;
    let is_word = |c: char| c.is_alphanumeric() || matches!(c, '.' | '-' | TEXT_HOLE);
    for (at, c) in text.char_indices() {
        match c {
            _ if at < done => continue,
            '"' if !is_escaped => in_string = !in_string,
            '\n' => in_string = false,
            _ if in_string => {}
            '{' | '[' => open.push(c),
            '}' | ']' => _ = open.pop(),
            TEXT_HOLE => {
                let after = text[at..].trim_start_matches(is_word);
                let next = after.trim_start().chars().next().unwrap_or(' ');
                done = text.len() - after.len();
                let filling = filling(open.last().copied(), previous, next);
                edits.extend(filled(&filling, &traced.slice(at..done)).map(|filled| (at..done, filled)));
                previous = if starts_a_value(next) { ',' } else { '"' };
                continue;
            }
            _ => {}
        }
        is_escaped = in_string && c == '\\' && !is_escaped;
        if !c.is_whitespace() {
            previous = c;
        }
    }
    traced.replaced(&edits)
}

fn starts_a_value(c: char) -> bool {
    matches!(c, '"' | '{' | '[')
}

/// A hole may hold the commas beside it too.
fn filling(container: Option<char>, previous: char, next: char) -> String {
    let before = if matches!(previous, '{' | '[' | ',' | ':') { "" } else { "," };
    let after = if starts_a_value(next) { "," } else { "" };
    match container {
        // White space of the same length as a hole.
        None => "   ".into(),
        Some('{') if previous != ':' && next != ':' => format!("{before}{VALUE_HOLE}:{VALUE_HOLE}{after}"),
        Some(_) => format!("{before}{VALUE_HOLE}{after}"),
    }
}

/// Replaces `word` with `filling`, which has one hole for all the unknown parts of the word.
fn filled(filling: &str, word: &Text) -> Option<Text> {
    let whole = Span::new(0, word.len());
    let (_, first) = word.holes().next()?;
    let identity =
        if word.len() == TEXT_HOLE.len_utf8() { first.identity } else { Identity::of(word.identity()) };
    let hole = Arc::new(Hole { identity, ..Hole::clone(first) });
    let mut text = Text::default();
    let origin = Origin::made(word.outward(whole), Notation::Expression);
    for stretch in filling.split_inclusive(is_hole) {
        text.push(stretch, origin);
        if stretch.ends_with(is_hole) || stretch.trim().is_empty() {
            text.note(text.len() - TEXT_HOLE.len_utf8(), Note::Hole(hole.clone()));
        }
    }
    Some(text)
}

/// Whether a hole of `policy` could be a whole document, statement or action.
pub(super) fn may_hide_a_statement(policy: &str) -> bool {
    let is_hole =
        |json: Json<'_>| has_hole(json.written()) && json.written().trim_matches('"').chars().all(is_hole);
    let has_unknown_key = |object: Json<'_>| object.members().any(|(key, _)| has_hole(&key));
    let is_open = |statement: Json<'_>| {
        let actions =
            statement.fields([Element::Action.name(), Element::NotAction.name()]).into_iter().flatten();
        is_hole(statement)
            || has_unknown_key(statement)
            || actions.flat_map(|value| value.items().chain([value])).any(is_hole)
    };
    let root = Json::root(policy);
    if first_misfit(Lexer::new(policy)).is_some() {
        return !policy.contains('{') || policy.contains(VALUE_HOLE);
    }
    let statements =
        root.get(Element::Statement.name()).into_iter().flat_map(|value| value.items().chain([value]));
    has_unknown_key(root) || statements.into_iter().any(is_open)
}
