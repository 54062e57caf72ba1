//! Open Telekom Cloud's `statement` blocks as a plan or a state lists them.

use crate::hosts::attributes::BLOCK_ELEMENTS;
use crate::hosts::layer::{Layer, Notation};
use crate::hosts::policy::HostedPolicy;
use crate::json::Json;
use crate::text::{InnerText, Relation, Span};
use crate::vocabulary::Element;
use crate::vocabulary::classic::AGENCY_PREFIX;

/// The Version 1.1 policy that the provider makes of them.
pub(super) fn policy<'a>(source: &'a str, blocks: Json<'a>, origin: &str) -> Option<HostedPolicy<'a>> {
    let (mut inner, whole) = (InnerText::default(), blocks.span());
    blocks.items().next()?;
    inner.push(r#"{"Version":"1.1","Statement":["#, blocks.token.span, Relation::Made);
    for (index, block) in blocks.items().enumerate() {
        inner.push(if index == 0 { "{" } else { ",{" }, block.token.span, Relation::Made);
        let value_of = |element: Element| Some((element, block.get(&element.name().to_lowercase())?));
        // The provider leaves out what is not set.
        let is_set = |(_, value): &(Element, Json<'_>)| {
            value.string().map_or(value.items().next().is_some(), |it| !it.is_empty())
        };
        let members: Vec<_> = BLOCK_ELEMENTS.into_iter().filter_map(value_of).filter(is_set).collect();
        // A plan leaves out what is unknown until apply.
        if ![Element::Effect, Element::Action].iter().all(|&needed| value_of(needed).is_some()) {
            return None;
        }
        for (index, (element, value)) in members.into_iter().enumerate() {
            let (comma, written) = (if index == 0 { "" } else { "," }, &source[value.span().range()]);
            let [open, close] = match element {
                Element::Resource if written.contains(AGENCY_PREFIX) => [r#"{"uri":"#, "}"],
                _ => ["", ""],
            };
            inner.push(&format!("{comma}\"{element}\":{open}"), value.token.span, Relation::Made);
            match value.string().filter(|_| element == Element::Condition) {
                Some(condition) => inner.push(&condition, value.span(), Relation::Made),
                None if value.items().any(|item| item.written() == "null") => return None,
                None => inner.copy(source, value.span().range()),
            }
            inner.push(close, value.span(), Relation::Made);
        }
        inner.push("}", Span::at(block.span().end()), Relation::Made);
    }
    inner.push("]}", Span::at(whole.end()), Relation::Made);
    let policy = HostedPolicy::inside(source, whole, Layer { inner, notation: Notation::Verbatim });
    Some(HostedPolicy { origin: Some(origin.into()), ..policy })
}
