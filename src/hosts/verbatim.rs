//! JSON objects that stand verbatim in any text: a manual, a manifest, a script or source code.

use super::finds::Finds;
use super::layer::{Layer, Notation};
use super::parts::{Draft, Part, policy_variable};
use super::policy::HostedPolicy;
use super::{comments, holes, likeness};
use crate::ast::placeholders;
use crate::diagnostic::Code;
use crate::json::{Json, value_end};
use crate::text::Span;
use crate::vocabulary::Element;

pub(super) fn find(source: &str) -> Finds<'_> {
    let (mut finds, mut done) = (Finds::default(), 0);
    if !source.contains("Statement") {
        return finds;
    }
    for (at, _) in source.match_indices('{') {
        let inside = source[at + 1..].trim_start();
        let end = match inside.strip_prefix('"') {
            _ if at < done => None,
            Some(key) if starts_a_policy(key) => object(source, at, &mut finds),
            None if inside
                .trim_start_matches("\\n")
                .trim_start()
                .strip_prefix("\\\"")
                .is_some_and(starts_a_policy) =>
            {
                string(source, at, &mut finds)
            }
            _ => None,
        };
        done = end.unwrap_or(done);
    }
    finds
}

fn starts_a_policy(key: &str) -> bool {
    let name = key.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    matches!(
        Element::from_name(name),
        Some(Element::Version | Element::Statement | Element::Id | Element::Depends)
    )
}

/// Returns where it ends, if it is a policy.
fn object<'a>(source: &'a str, start: usize, finds: &mut Finds<'a>) -> Option<usize> {
    let Some(end) = value_end(source, start) else {
        // It may be code that builds a policy.
        let head = source[start..].char_indices().nth(200).map_or(source.len(), |(length, _)| start + length);
        finds.skipped += usize::from(likeness::has_word(&source[start..head], "Statement"));
        return None;
    };
    let span = Span::new(start, end);
    add(source, holes::policy(source, span, with_blanks_as_holes(source, span)), finds).then_some(end)
}

/// A policy as a string with `\"` in it, such as a field of a request.
fn string<'a>(source: &'a str, brace: usize, finds: &mut Finds<'a>) -> Option<usize> {
    let string = Json::at(source, source[..brace].strip_suffix('"')?.len()).token;
    string.symbol.is_string().then_some(())?;
    let mut inner = Finds::default();
    inner.search(source, Layer::json_string(source, string), |text| {
        let mut finds = Finds::default();
        object(text, 0, &mut finds);
        finds
    });
    finds.skipped += inner.skipped;
    inner.policies.into_iter().for_each(|policy| _ = add(source, policy, finds));
    Some(string.span.end())
}

fn add<'a>(source: &'a str, policy: HostedPolicy<'a>, finds: &mut Finds<'a>) -> bool {
    let span = policy.span;
    // The comment stands above the policy, or above the line that names it, such as YAML's `policy: |`.
    let line_before = source[..span.start()]
        .trim_end_matches([' ', '\t'])
        .strip_suffix('\n')
        .map(|before| Span::new(before.trim_end().len(), span.end()));
    let places = [Some(span), line_before].into_iter().flatten();
    finds.requests.extend(places.flat_map(|place| comments::above(source, place)));
    // Nobody knows what white space the code round it will send.
    finds.add_by_shape(HostedPolicy { allowed: vec![Code::TooLargeAsWritten], ..policy })
}

/// The code round a policy fills in its `%s`, `$NAME`, `${name}` and `{name}`. A reader fills in `<name>`.
fn with_blanks_as_holes(source: &str, span: Span) -> Layer {
    let text = &source[span.range()];
    let in_text =
        |range: std::ops::Range<usize>| Span::new(span.start() + range.start, span.start() + range.end);
    let is_for_code = |blank: &std::ops::Range<usize>| text[blank.clone()].starts_with(['%', '$', '{', '#']);
    let mut marks: Vec<Part> =
        placeholders(text).filter(is_for_code).map(|blank| Part::Interpolation(in_text(blank))).collect();
    for (at, _) in text.match_indices("${") {
        let length = text[at..]
            .bytes()
            .take(256)
            .take_while(|byte| !b"\"\n".contains(byte))
            .position(|byte| byte == b'}');
        match length {
            // Terraform's source, inside a test or a manual.
            _ if text[..at].ends_with('$') => marks.push(Part::Escape('$', in_text(at - 1..at + 1))),
            Some(length) if policy_variable(&text[at..]).is_none() => {
                marks.push(Part::Interpolation(in_text(at..at + length + 1)))
            }
            _ => {}
        }
    }
    marks.sort_by_key(|mark| mark.span());
    let (mut draft, mut done) = (Draft::default(), span.start());
    for mark in marks {
        if mark.span().start() >= done {
            draft.inner.copy(source, done..mark.span().start());
            draft.push(source, mark);
            done = mark.span().end();
        }
    }
    draft.inner.copy(source, done..span.end());
    Layer { inner: draft.inner, notation: Notation::Verbatim }
}
