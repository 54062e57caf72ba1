//! Finds JSON objects that appear verbatim in any text: a manual, a manifest, a script or source code.

use std::ops::Range;

use super::found::Found;
use super::{comments, recognize};
use crate::ast::placeholders;
use crate::diagnostic::{Cause, Code};
use crate::json::{Json, value_end};
use crate::model::Policy;
use crate::symbolic::{Hole, Identity, Text};
use crate::terraform::foreign_variable;
use crate::text::{Notation, Origin, Span};
use crate::vocabulary::Element;

pub(super) fn find(source: &str) -> Found {
    let mut found = Found::default();
    let mut done = 0;
    if !source.contains("Statement") {
        return found;
    }
    for (at, _) in source.match_indices('{') {
        let inside = source[at + 1..].trim_start();
        let end = match inside.strip_prefix('"') {
            _ if at < done => None,
            Some(key) if starts_a_policy(key) => object(source, at, &mut found),
            None if inside
                .trim_start_matches("\\n")
                .trim_start()
                .strip_prefix("\\\"")
                .is_some_and(starts_a_policy) =>
            {
                string(source, at, &mut found)
            }
            _ => None,
        };
        done = end.unwrap_or(done);
    }
    found
}

fn starts_a_policy(key: &str) -> bool {
    let name = key.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    matches!(
        Element::from_name(name),
        Some(Element::Version | Element::Statement | Element::Id | Element::Depends)
    )
}

/// If the object is a policy, returns where it ends.
fn object(source: &str, start: usize, found: &mut Found) -> Option<usize> {
    let Some(end) = value_end(source, start) else {
        // It may be code that builds a policy.
        let head = source[start..].char_indices().nth(200).map_or(source.len(), |(length, _)| start + length);
        if recognize::has_word(&source[start..head], "Statement") {
            found.unparsed.push(Span::new(start, start + 1));
        }
        return None;
    };
    let span = Span::new(start, end);
    add(source, Policy::of_text(span, with_blanks_as_holes(source, span)), found).then_some(end)
}

/// A policy as a string with `\"` in it, such as a field of a request.
fn string(source: &str, brace: usize, found: &mut Found) -> Option<usize> {
    let string = Json::at(source, source[..brace].strip_suffix('"')?.len()).token;
    string.symbol.is_string().then_some(())?;
    let mut inner = Found::default();
    inner.search(&Text::of_json_string(source, string), |text| {
        let mut found = Found::default();
        object(text, 0, &mut found);
        found
    });
    found.foreign_policies += inner.foreign_policies;
    found.unparsed.extend(inner.unparsed);
    for policy in inner.policies {
        _ = add(source, policy, found);
    }
    Some(string.span.end())
}

fn add(source: &str, policy: Policy, found: &mut Found) -> bool {
    let span = policy.span;
    // The comment is above the policy, or above the line that names it, such as YAML's `policy: |`.
    let line_before = source[..span.start()]
        .trim_end_matches([' ', '\t'])
        .strip_suffix('\n')
        .map(|before| Span::new(before.trim_end().len(), span.end()));
    let places = [Some(span), line_before].into_iter().flatten();
    found.suppressions.extend(places.flat_map(|place| comments::above(source, place)));
    // It is unknown what white space the surrounding code will send.
    found.add_by_shape(Policy { allowed: vec![Code::TooLargeAsWritten], ..policy })
}

/// The code around a policy fills in its `%s`, `$NAME`, `${name}` and `{name}`. A reader fills in `<name>`.
fn with_blanks_as_holes(source: &str, span: Span) -> Text {
    let text = &source[span.range()];
    let place = |range: &Range<usize>| Span::new(span.start() + range.start, span.start() + range.end);
    let whole = Identity::of(text);
    let hole = |range: Range<usize>| {
        let blank = &text[range.clone()];
        let place = place(&range);
        let name = blank.trim_start_matches(['$', '{']).trim_end_matches('}');
        // Each `%s` is a different value, so two placeholders are the same only within the same text.
        let hole = Hole::new(Identity::of((whole, range.start)), name, Cause::Blank(blank.into()), place);
        (range, Text::of_hole(hole.into(), place))
    };
    let is_for_code = |blank: &Range<usize>| text[blank.clone()].starts_with(['%', '$', '{', '#']);
    let mut edits: Vec<_> = placeholders(text).filter(is_for_code).map(hole).collect();
    for (at, _) in text.match_indices("${") {
        let length = text[at..]
            .bytes()
            .take(256)
            .take_while(|byte| !b"\"\n".contains(byte))
            .position(|byte| byte == b'}');
        match length {
            // Terraform's source, inside a test or a manual.
            _ if text[..at].ends_with('$') => edits.push((
                at - 1..at + 1,
                Text::of("$", Origin::standing_for(place(&(at - 1..at + 1)), Notation::Verbatim)),
            )),
            Some(length) if foreign_variable(&text[at..]).is_none() => edits.push(hole(at..at + length + 1)),
            _ => {}
        }
    }
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    edits.dedup_by(|(later, _), (earlier, _)| later.start < earlier.end);
    Text::verbatim(source, span).replaced(&edits)
}
