//! Open Telekom Cloud's `statement {}` blocks, of which its provider makes a Version 1.1 policy.

use tree_sitter::Node;

use super::syntax::{self, span};
use super::writer::Writer;
use crate::hosts::attributes::{BLOCK_ELEMENTS, BLOCKS};
use crate::text::{Span, VALUE_HOLE};
use crate::vocabulary::Element;
use crate::vocabulary::classic::AGENCY_PREFIX;

pub(super) fn statements<'t>(source: &str, resource: Node<'t>) -> Vec<Node<'t>> {
    let is_statement = |item: &Node<'t>| {
        item.kind() == "block" && matches!(syntax::names(source, *item)[..], [BLOCKS] | ["dynamic", BLOCKS])
    };
    syntax::items(resource).into_iter().filter(is_statement).collect()
}

pub(super) fn write<'t>(
    writer: &mut Writer<'_, '_, 't>,
    source: &str,
    resource: Node<'t>,
    statements: &[Node<'t>],
) {
    writer.make(r#"{"Version":"1.1","Statement":["#, first_word(resource));
    let mut count = 0;
    for &block in statements {
        writer.separate(&mut count, block);
        // Each round of a dynamic block has the same content.
        let content = syntax::items(block)
            .into_iter()
            .find(|item| item.kind() == "block" && syntax::names(source, *item) == ["content"]);
        match content.or(Some(block).filter(|&block| syntax::names(source, block).len() == 1)) {
            Some(block) => statement(writer, source, block),
            None => writer.make(VALUE_HOLE, span(block)),
        }
    }
    writer.make("]}", Span::at(resource.end_byte()));
}

fn first_word(item: Node<'_>) -> Span {
    span(syntax::child(item, "identifier").unwrap_or(item))
}

fn statement<'t>(writer: &mut Writer<'_, '_, 't>, source: &str, block: Node<'t>) {
    writer.make("{", first_word(block));
    let mut count = 0;
    for item in syntax::items(block) {
        let name = syntax::text(source, syntax::child(item, "identifier").unwrap_or(item));
        let element = BLOCK_ELEMENTS.into_iter().find(|element| element.name().to_lowercase() == name);
        let Some((element, value)) = element.zip(syntax::child(item, "expression")) else { continue };
        let written = syntax::text(source, value);
        // The provider leaves out what is not set.
        if matches!(written, "null" | "\"\"") || (element == Element::Resource && written == "[]") {
            continue;
        }
        writer.separate(&mut count, item);
        writer.make(&format!("\"{element}\":"), first_word(item));
        match element {
            Element::Condition => writer.json_text(value),
            Element::Resource if written.contains(AGENCY_PREFIX) => {
                writer.make(r#"{"uri":"#, span(value));
                writer.value(value);
                writer.make("}", span(value));
            }
            _ => writer.value(value),
        }
    }
    writer.make("}", Span::at(block.end_byte()));
}
