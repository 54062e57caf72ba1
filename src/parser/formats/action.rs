use std::ops::Range;

use super::{bad_characters, first_run, offering};
use crate::ast::Text;
use crate::diagnostic::{Culprit, Finding, Grammar};
use crate::text::characters::as_meant;
use crate::text::{Bytes, Scan, TEXT_HOLE, quoted};

#[inline(always)]
pub(in crate::parser) fn read(text: Scan<'_>) -> Option<()> {
    is_action(text).then_some(())
}

#[inline(always)]
pub(super) fn is_action_char(bytes: Bytes) -> Bytes {
    let alphanumeric = bytes.is_letter() | bytes.within(b'0'..=b'9');
    alphanumeric | bytes.within(b'-'..=b'.') | bytes.is(b'_') | bytes.is(b'*') | bytes.is(b'?')
}

#[inline(always)]
fn is_action(text: Scan<'_>) -> bool {
    let masks = text.mask(|bytes| !is_action_char(bytes)).zip(text.mask(|bytes| bytes.is(b':')));
    let Some((others, colons)) = masks.filter(|masks| masks.0 != 0) else { return is_any_action(text) };
    let after_first = colons & colons.wrapping_sub(1);
    others == colons
        && colons & 1 == 0
        && after_first.is_power_of_two()
        && after_first >> (text.bytes().len() - 1) == 0
}

/// The slow path, for an action that is long or near the end of the text.
#[inline(never)]
fn is_any_action(text: Scan<'_>) -> bool {
    let mut others = text.find_all(|bytes| !is_action_char(bytes));
    let bytes = text.bytes();
    match (others.next(), others.next(), others.next()) {
        (Some(first), Some(second), None) => {
            [bytes[first], bytes[second]] == *b"::" && first > 0 && second + 1 < bytes.len()
        }
        _ => bytes == b"*",
    }
}

/// The first run of characters that are not valid in an action, and are not `also` allowed.
pub(super) fn first_odd_run(action: &str, also: &[char]) -> Option<Range<usize>> {
    first_run(action, |c| {
        c != ':'
            && !also.contains(&c)
            && Scan::of(c.encode_utf8(&mut [0; 4])).any(|bytes| !is_action_char(bytes))
    })
}

pub(in crate::parser) fn fault(text: Text<'_>) -> Finding {
    let action = text.as_str();
    let valid = |repaired: String| is_action(Scan::of(&repaired)).then_some(repaired);
    if let Some(run) = first_odd_run(action, &[TEXT_HOLE]) {
        let is_list = action.contains(',') && action.split(',').all(|one| is_action(Scan::of(one.trim())));
        let problem = |culprit, meant| Grammar::ActionCharacter { culprit, is_list, meant };
        return bad_characters(text, run, valid(as_meant(action)), problem);
    }
    let colons: Vec<usize> = action.match_indices(':').map(|(at, _)| at).take(3).collect();
    let written = quoted(action);
    match colons[..] {
        _ if action.is_empty() => Grammar::EmptyAction.at(text.span()),
        [] => offering(valid(action.replace('.', ":")), text, text.span(), |meant| {
            Grammar::ActionWithoutColons { written, meant }
        }),
        [colon] => {
            let service = &action[..colon];
            let last = &action[colon + 1..];
            let widened = valid(format!("{service}:*:{last}"));
            let form = widened.is_some().then(|| quoted(&format!("{service}:<type>:{last}")));
            // Otherwise a wildcard for the missing part would grant more than was asked for.
            let repaired = widened.filter(|_| last == "*");
            offering(repaired, text, text.span(), |meant| Grammar::TwoPartAction { written, meant, form })
        }
        [0, _] => Grammar::NoService.at(text.part(0..1).span()),
        [_, last] if last + 1 < action.len() => {
            Grammar::ActionCharacter { culprit: Culprit::Character(TEXT_HOLE), is_list: false, meant: None }
                .at(text.span())
        }
        [_, last] => Grammar::NoOperation.at(text.part(last..last + 1).span()),
        [_, _, extra, ..] => Grammar::ExtraActionPart.at(text.part(extra..action.len()).span()),
    }
}
