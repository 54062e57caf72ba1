//! Checks that apply to any string: placeholders, invisible characters, stray spaces, joined values and duplicates.

use super::repeats::for_each_repeat;
use super::{CheckContext, variables};
use crate::ast::{List, PrincipalGroup, Statement, Text, is_blank_id, may_have_telling_word, placeholders};
use crate::diagnostic::{Applicability, Check, Finding, Fix, Label};
use crate::text::characters::is_blank;
use crate::text::quoted;
use crate::vocabulary::Language;

/// The element that a string belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StringRole {
    Resource,
    Principal,
    Key,
    Value,
}

/// What programs print for a list or object.
const PRINTED: [&str; 7] =
    ["System.Object[", "System.String[", "System.Collections.", "@{", "[object Object]", "[Ljava.", "map["];

/// Checks every string of the statement outside its condition.
pub(super) fn check(cx: &mut CheckContext, statement: Statement<'_>) {
    if let Some(sid) = statement.sid().filter(|&sid| !is_plain(sid)) {
        invisible_characters(cx, sid);
    }
    for resource in statement.resources().into_iter().flat_map(|scope| scope.listed()) {
        // A real account ID has 32 characters.
        let account = || {
            resource
                .urn()
                .map(|urn| urn.account())
                .filter(|account| (3..32).contains(&account.as_str().len()))
        };
        inspect(cx, resource.text(), StringRole::Resource);
        if may_be_blank(resource.text()) {
            // A name that is valid for a bucket is taken to be a real bucket.
            let bucket = || {
                resource
                    .bucket()
                    .filter(|name| name.as_str().contains(|c: char| c == '_' || c.is_uppercase()))
            };
            account().or_else(bucket).or(resource.agency()).inspect(|&part| blank_id(cx, part));
        }
    }
    if cx.language == Language::Bucket {
        for action in statement.actions().listed() {
            _ = inspect(cx, action.text(), StringRole::Key);
        }
    }
    if let Some(groups) = statement.principal().and_then(|scope| scope.listed().groups()) {
        for names in groups.iter().map(PrincipalGroup::names) {
            for name in names {
                inspect(cx, name, StringRole::Principal);
                for part in name.split(|byte| matches!(byte, b':' | b'/')) {
                    blank_id(cx, part);
                }
            }
            duplicates(cx, names, |name| name);
        }
    }
}

/// Rules out the usual URN, whose account is `*` or empty.
#[inline]
fn may_be_blank(text: Text<'_>) -> bool {
    let head = text.scan().second(|bytes| bytes.is(b':'));
    head.is_none_or(|colon| !matches!(text.as_str().as_bytes()[colon + 1..], [b'*' | b':', ..]))
}

fn blank_id(cx: &mut CheckContext, part: Text<'_>) {
    if is_blank_id(part.as_str()) {
        cx.sink.raise(Check::Placeholder(quoted(part.as_str())).at(part.span()));
    }
}

/// Whether none of the rules here can apply, which is quick to tell.
#[inline(always)]
fn is_plain(text: Text<'_>) -> bool {
    let is_odd = text.scan().any(|bytes| {
        !bytes.within(b'!'..=b'z')
            | bytes.within(b'#'..=b'%')
            | bytes.is(b',')
            | bytes.within(b';'..=b'<')
            | bytes.is(b'[')
    });
    !is_odd && !may_have_telling_word(text.scan()) && !text.as_str().starts_with("System.")
}

/// Returns whether the string has none of these problems.
#[inline(always)]
pub(super) fn inspect(cx: &mut CheckContext, text: Text<'_>, place: StringRole) -> bool {
    is_plain(text) || inspect_closely(cx, text, place)
}

fn inspect_closely(cx: &mut CheckContext, text: Text<'_>, place: StringRole) -> bool {
    let mut is_literal = !invisible_characters(cx, text);
    let is_joined = place != StringRole::Key && joined_values(cx, text, place);
    // A line break between two joined values is part of that mistake.
    is_literal &= !is_joined && !accidental_escapes(cx, text);
    if place != StringRole::Key {
        is_literal &= !surrounding_space(cx, text);
    }
    for placeholder in placeholders(text.as_str()).map(|range| text.part(range)) {
        is_literal = false;
        cx.sink.raise(Check::Placeholder(quoted(placeholder.as_str())).at(placeholder.span()));
    }
    let has_variables = variables::check(cx, text, matches!(place, StringRole::Resource | StringRole::Value));
    is_literal && !has_variables
}

/// Returns whether anything was reported.
fn joined_values(cx: &mut CheckContext, text: Text<'_>, place: StringRole) -> bool {
    let value = text.as_str();
    let is_list =
        ["['", "[\"", "('"].iter().any(|start| value.starts_with(start)) && value.ends_with([']', ')']);
    let is_urn = |item: &str| {
        let service = item.split(':').next().unwrap_or_default();
        item.matches(':').count() >= 4
            && service.len() > 1
            && service.chars().all(|c| c.is_ascii_alphabetic())
            && !service.chars().all(|c| c.is_ascii_hexdigit())
    };
    let mut later_items = value.split([',', ';', ' ', '|', '\n', '，', '；', '、']).skip(1);
    let problem = if is_list || PRINTED.iter().any(|start| value.starts_with(start)) {
        Check::PrintedList
    } else if later_items.any(is_urn) || (place == StringRole::Principal && value.contains([',', ';', '，']))
    {
        Check::SeveralInOne
    } else {
        return false;
    };
    cx.sink.raise(problem(quoted(value)).at(text.span()));
    true
}

/// Returns whether anything was reported.
fn surrounding_space(cx: &mut CheckContext, text: Text<'_>) -> bool {
    const SPACE: [char; 4] = [' ', '\t', '\n', '\r'];
    let value = text.as_str();
    let end = value.trim_end_matches(SPACE).len();
    let mut start = end - value[..end].trim_start_matches(SPACE).len();
    if start > 0 && accidental_escape_at(text, start - 1).is_some() {
        start -= 1;
    }
    let margins = [0..start, end..value.len()].into_iter().filter(|margin| !margin.is_empty());
    let margins: Vec<_> = margins.map(|margin| text.part(margin).span()).collect();
    let Some(&first) = margins.first() else { return false };
    let fix = margins.iter().fold(Fix::new(Applicability::Unsafe), |fix, &margin| fix.edit(margin, ""));
    cx.sink.raise(Check::SurroundingSpace { meant: quoted(&value[start..end]) }.at(first).fix(fix));
    true
}

/// The letter of the short escape at `offset`, if more of the name follows it, as in `C:\temp`.
fn accidental_escape_at(text: Text<'_>, offset: usize) -> Option<char> {
    let letter = match text.as_bytes()[offset] {
        b'\t' => 't',
        b'\n' => 'n',
        b'\r' => 'r',
        0x08 => 'b',
        0x0C => 'f',
        _ => return None,
    };
    let is_short = text.part(offset..offset + 1).span().range().len() == 2;
    let goes_on = text[offset + 1..].starts_with(|next| !is_blank(next));
    (is_short && goes_on).then_some(letter)
}

/// Returns whether anything was reported.
fn accidental_escapes(cx: &mut CheckContext, text: Text<'_>) -> bool {
    let mut is_reported = false;
    for (offset, found) in text.char_indices() {
        if let Some(letter) = accidental_escape_at(text, offset) {
            let finding = Check::AccidentalEscape { found, letter }.at(text.part(offset..offset + 1).span());
            cx.sink.raise(finding.replace(Applicability::Unsafe, format!(r"\\{letter}")));
            is_reported = true;
        }
    }
    is_reported
}

/// Returns whether anything was reported.
fn invisible_characters(cx: &mut CheckContext, text: Text<'_>) -> bool {
    let value = text.as_str();
    // This spares the search for the usual Chinese name.
    if value.chars().all(|c| matches!(c, ' '..='~' | '\u{4e00}'..='\u{9fff}')) {
        return false;
    }
    let is_hidden = |c: char| is_blank(c) && !matches!(c, ' ' | '\t' | '\n' | '\r');
    let mut at = 0;
    let mut found = false;
    while let Some(start) = value[at..].find(is_hidden).map(|index| at + index) {
        at = value[start..].find(|c| !is_hidden(c)).map_or(value.len(), |length| start + length);
        let follows_script = value[..start].ends_with(|c: char| !c.is_ascii());
        let precedes_script = value[at..].starts_with(|c: char| !c.is_ascii());
        // Emoji, Persian and spaced-out Chinese are written with these.
        let is_spelling = value[start..at].chars().all(|c| match c {
            '\u{fe00}'..='\u{fe0f}' => follows_script,
            '\u{200c}' | '\u{200d}' | '\u{3000}' => follows_script && precedes_script,
            _ => false,
        });
        if !is_spelling && accidental_escape_at(text, start).is_none() {
            found = true;
            cx.sink.raise(invisible(text.part(start..at)));
        }
    }
    found
}

fn invisible(run: Text<'_>) -> Finding {
    let first = run.as_str().chars().next().unwrap_or(' ');
    let is_space = first.is_whitespace() && !matches!(first, '\u{2028}' | '\u{2029}');
    let finding = Check::Invisible { found: first, is_space }.at(run.span());
    if is_space { finding } else { finding.replace(Applicability::Unsafe, "") }
}

#[inline]
pub(super) fn duplicates<'p, T>(cx: &mut CheckContext, list: List<'p, T>, text_of: impl Fn(T) -> Text<'p>) {
    if list.len() < 2 {
        return;
    }
    let CheckContext { sink, budget, .. } = cx;
    let text = |index| text_of(list.at(index));
    for_each_repeat(
        list.len(),
        |index| text(index).as_str(),
        |first, later| text(first) == text(later),
        budget,
        |later, first| {
            let problem = Check::DuplicateValue(quoted(text(later).as_str()));
            sink.raise(problem.at(text(later).span()).related(text(first).span(), Label::First));
        },
    );
}
