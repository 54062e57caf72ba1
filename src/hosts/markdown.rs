//! The code blocks of a Markdown document, in lists and quotes too.

use std::borrow::Cow;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

use super::found::Found;
use super::{comments, configuration, json, verbatim};
use crate::diagnostic::Code;
use crate::json::{Json, first_misfit};
use crate::lexer::Lexer;
use crate::model::Policy;
use crate::symbolic::Text;
use crate::terraform::Syntax;
use crate::text::{Notation, Origin, Span, content_start};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fence {
    Json,
    /// JSON in which comments are allowed.
    Jsonc,
    Hcl,
    Unnamed,
    Other,
}

impl Fence {
    fn of(kind: &CodeBlockKind<'_>) -> Self {
        let CodeBlockKind::Fenced(info) = kind else { return Self::Other };
        let language = info
            .trim_start_matches(['{', '.'])
            .split(|c: char| !c.is_alphanumeric())
            .next()
            .unwrap_or_default();
        match &*language.to_ascii_lowercase() {
            "json" => Self::Json,
            "jsonc" => Self::Jsonc,
            "hcl" | "terraform" | "tf" | "tofu" => Self::Hcl,
            "" | "text" | "txt" => Self::Unnamed,
            _ => Self::Other,
        }
    }
}

pub(super) fn find(source: &str) -> Found {
    let mut found = Found::default();
    if !source.contains("tatement") {
        return found;
    }
    let start = content_start(source);
    let mut block = None;
    let mut heading = String::new();
    // pulldown-cmark does not treat a lone CR as a line end inside a fence. LF has the same length, so offsets stay
    // correct.
    let is_lone = |(at, _): &(usize, &str)| !source[at + 1..].starts_with('\n');
    let mut lines = Cow::Borrowed(source);
    for (at, _) in source.match_indices('\r').filter(is_lone) {
        lines.to_mut().replace_range(at..=at, "\n");
    }
    for (event, range) in Parser::new(&lines[start..]).into_offset_iter() {
        let span = Span::new(start + range.start, start + range.end);
        match (event, &mut block) {
            (Event::Start(Tag::CodeBlock(kind)), _) => block = Some((Fence::of(&kind), Text::default())),
            (Event::Text(text), Some((_, inner))) => {
                let origin = if *text == lines[span.range()] { Origin::copied } else { Origin::standing_for };
                inner.push(&text, origin(span, Notation::Verbatim));
            }
            (Event::End(TagEnd::CodeBlock), _) => {
                let Some((fence, inner)) =
                    block.take().filter(|(_, inner)| inner.as_str().contains("tatement"))
                else {
                    continue;
                };
                let inner = if fence == Fence::Jsonc { without_comments(&inner) } else { inner };
                let before = found.policies.len();
                found.search(&inner, |text| in_block(text, fence));
                for policy in found.policies[before..].iter_mut().filter(|_| !heading.is_empty()) {
                    policy.title = Some(heading.as_str().into());
                }
                found.suppressions.extend(comments::above(&lines, span));
            }
            (Event::Start(Tag::Heading { .. }), _) => {
                heading =
                    source[span.range()].lines().next().unwrap_or_default().trim_matches(['#', ' ']).into();
            }
            _ => {}
        }
    }
    // An example need not parse.
    found.foreign_policies += std::mem::take(&mut found.unparsed).len();
    found
}

/// Removes each comment, except one that marks omitted text, such as `// ...`.
fn without_comments(block: &Text) -> Text {
    let text = block.as_str();
    let mut kept = Text::default();
    let mut copied = 0;
    let mut is_in_string = false;
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        let rest = &text[at..];
        let length = match character {
            _ if at < copied => continue,
            '\\' if is_in_string => characters.next().and(None),
            '"' => {
                is_in_string = !is_in_string;
                None
            }
            '/' if !is_in_string && rest.starts_with("//") => Some(rest.find('\n').unwrap_or(rest.len())),
            '/' if !is_in_string && rest.starts_with("/*") => rest[2..].find("*/").map(|end| end + 4),
            _ => None,
        };
        if let Some(length) = length.filter(|&length| !is_abridged(&rest[..length])) {
            kept.append(block, copied..at);
            copied = at + length;
        }
    }
    kept.append(block, copied..text.len());
    kept
}

fn in_block(text: &str, fence: Fence) -> Found {
    let is_hcl = fence == Fence::Hcl
        || (fence == Fence::Unnamed && ["jsonencode(", "resource \""].iter().any(|sign| text.contains(sign)));
    if is_hcl {
        let mut found = configuration::find(text, Syntax::Native);
        let before = found.findings.len();
        found.findings.retain(|finding| finding.problem.code() != Code::NotChecked);
        found.foreign_policies += before - found.findings.len();
        let others = verbatim::find(text);
        return if found.policies.is_empty() && found.findings.len() < before && !others.policies.is_empty() {
            others
        } else {
            found
        };
    }
    if fence == Fence::Other || !text.trim_start().starts_with('{') {
        return verbatim::find(text);
    }
    let is_json = first_misfit(Lexer::new(text)).is_none();
    if let Some(found) = is_json
        .then(|| json::container(text, Json::root(text)))
        .flatten()
        .filter(|found| !found.policies.is_empty())
    {
        return json::without_foreign_policies(found);
    }
    let parts = verbatim::find(text);
    let mut found = Found::default();
    if is_abridged(text) {
        found.foreign_policies += 1;
    } else if (!is_json && is_more_than_one_policy(text, &parts))
        || !found.add_by_shape(Policy::of_file(text))
    {
        return parts;
    }
    found
}

/// Whether something was left out on purpose.
fn is_abridged(text: &str) -> bool {
    let stands_alone = |(at, dots): (usize, &str)| {
        let before = text[..at].trim_end_matches([' ', '\t']);
        let is_item = |before: &str| {
            before.trim_end().ends_with([',', '[', '{', ':', ']', '}', '/', '#']) || before.ends_with('\n')
        };
        is_item(before)
            || (before.strip_suffix('"').is_some_and(is_item)
                && text[at + dots.len()..].trim_start_matches(['.', '…']).starts_with('"'))
    };
    text.match_indices("...").chain(text.match_indices("…")).any(stands_alone)
}

/// Whether the block has well-formed policies among other text, and is not one policy with a mistake.
fn is_more_than_one_policy(text: &str, parts: &Found) -> bool {
    match &parts.policies[..] {
        [] => false,
        [only] => [&text[..only.span.start()], &text[only.span.end()..]]
            .iter()
            .any(|rest| rest.contains(char::is_alphanumeric)),
        _ => true,
    }
}
