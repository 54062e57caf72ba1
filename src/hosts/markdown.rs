//! The code blocks of a Markdown document, in lists and quotes too.

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

use super::finds::Finds;
use super::layer::{Layer, Notation};
use super::policy::HostedPolicy;
use super::{comments, hcl, json, verbatim};
use crate::diagnostic::Code;
use crate::json::{Json, first_misfit};
use crate::lexer::Lexer;
use crate::text::{InnerText, Relation, Span, content_start};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fence {
    Json,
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
            "hcl" | "terraform" | "tf" | "tofu" => Self::Hcl,
            "" | "text" | "txt" => Self::Unnamed,
            _ => Self::Other,
        }
    }
}

pub(super) fn find(source: &str) -> Finds<'_> {
    let mut finds = Finds::default();
    if !source.contains("tatement") {
        return finds;
    }
    let (start, mut block) = (content_start(source), None);
    for (event, range) in Parser::new(&source[start..]).into_offset_iter() {
        let span = Span::new(start + range.start, start + range.end);
        match (event, &mut block) {
            (Event::Start(Tag::CodeBlock(kind)), _) => block = Some((Fence::of(&kind), InnerText::default())),
            (Event::Text(text), Some((_, inner))) => inner.push(
                &text,
                span,
                if *text == source[span.range()] { Relation::Copied } else { Relation::StandsFor },
            ),
            (Event::End(TagEnd::CodeBlock), _) => {
                let Some((fence, inner)) = block.take().filter(|(_, inner)| inner.text.contains("tatement"))
                else {
                    continue;
                };
                finds.search(source, Layer { inner, notation: Notation::Verbatim }, |text| {
                    in_block(text, fence)
                });
                finds.requests.extend(comments::above(source, span));
            }
            _ => {}
        }
    }
    finds
}

fn in_block(text: &str, fence: Fence) -> Finds<'_> {
    let is_hcl = fence == Fence::Hcl
        || (fence == Fence::Unnamed && ["jsonencode(", "resource \""].iter().any(|it| text.contains(it)));
    if is_hcl {
        let mut finds = hcl::find(text);
        // An example need not parse.
        let before = finds.findings.len();
        finds.findings.retain(|finding| finding.problem.code() != Code::NotChecked);
        finds.skipped += before - finds.findings.len();
        let others = verbatim::find(text);
        return if finds.policies.is_empty() && finds.findings.len() < before && !others.policies.is_empty() {
            others
        } else {
            finds
        };
    }
    if fence == Fence::Other || !text.trim_start().starts_with('{') {
        return verbatim::find(text);
    }
    let is_json = first_misfit(Lexer::new(text)).is_none();
    if let Some(finds) = is_json
        .then(|| json::container(text, Json::root(text)))
        .flatten()
        .filter(|finds| !finds.policies.is_empty())
    {
        return json::without_strangers(finds);
    }
    let parts = verbatim::find(text);
    let mut finds = Finds::default();
    if is_abridged(text) {
        finds.skipped += 1;
    } else if (!is_json && is_more_than_one_policy(text, &parts))
        || !finds.add_by_shape(HostedPolicy::whole(text))
    {
        return parts;
    }
    finds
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

/// Whether the block has well-formed policies and words besides, as against one policy with a slip.
fn is_more_than_one_policy(text: &str, parts: &Finds<'_>) -> bool {
    match &parts.policies[..] {
        [] => false,
        [only] => [&text[..only.span.start()], &text[only.span.end()..]]
            .iter()
            .any(|rest| rest.contains(char::is_alphanumeric)),
        _ => true,
    }
}
