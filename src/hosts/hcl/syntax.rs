//! A plain view of tree-sitter's nodes.

use tree_sitter::{Node, Parser, Tree};

use crate::hosts::parts::{self, Part, policy_variable};
use crate::text::{Span, content_start};

/// `None` if parsing takes too long, as it can on text that is nothing like HCL.
pub(super) fn parse(source: &str) -> Option<Tree> {
    // A policy's variable with one `$` has a finding of its own, and must not spoil the tree.
    let mut masked = source.as_bytes().to_vec();
    masked[..content_start(source)].fill(b' ');
    for (at, _) in source
        .match_indices("${")
        .filter(|(at, _)| !source[..*at].ends_with('$') && policy_variable(&source[*at..]).is_some())
    {
        masked[at] = b'_';
    }
    // The grammar misreads `$$${`, and need not see an escape at all.
    source.match_indices("$${").chain(source.match_indices("%%{")).for_each(|(at, _)| masked[at + 2] = b'_');
    masked.push(b'\n');
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_hcl::LANGUAGE.into()).ok()?;
    // Counted in steps and not in time, so that every machine gives the same answer.
    let mut reads_left = 10_000 + source.len() / 8;
    let mut read = |at: usize, _| {
        reads_left = reads_left.saturating_sub(1);
        let rest = masked.get(at..).filter(|_| reads_left > 0).unwrap_or_default();
        &rest[..rest.len().min(256)]
    };
    let tree = parser.parse_with_options(&mut read, None, None);
    tree.filter(|_| reads_left > 0)
}

/// Without comments.
pub(super) fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

pub(super) fn child<'t>(node: Node<'t>, kind: &str) -> Option<Node<'t>> {
    node.named_children(&mut node.walk()).find(|child| child.kind() == kind)
}

pub(super) fn span(node: Node<'_>) -> Span {
    Span::new(node.start_byte(), node.end_byte())
}

pub(super) fn text<'s>(source: &'s str, node: Node<'_>) -> &'s str {
    source.get(node.byte_range()).unwrap_or_default()
}

/// The attributes and blocks directly inside a block.
pub(super) fn items(block: Node<'_>) -> Vec<Node<'_>> {
    child(block, "body").map(children).unwrap_or_default()
}

/// The name of an attribute, or the type and labels of a block.
pub(super) fn names<'s>(source: &'s str, item: Node<'_>) -> Vec<&'s str> {
    let is_name = |node: &Node<'_>| matches!(node.kind(), "identifier" | "string_lit");
    item.named_children(&mut item.walk())
        .filter(|node| !node.is_extra())
        .take_while(is_name)
        .map(|node| text(source, node).trim_matches('"'))
        .collect()
}

/// The value of the attribute `name` among `items`.
pub(super) fn attribute<'t>(source: &str, items: &[Node<'t>], name: &str) -> Option<Node<'t>> {
    child(
        *items.iter().find(|item| item.kind() == "attribute" && names(source, **item) == [name])?,
        "expression",
    )
}

pub(super) enum Expression<'s, 't> {
    /// A number, a boolean or null.
    Scalar(Node<'t>),
    /// A quoted string or a heredoc.
    Template(Node<'t>),
    Tuple(Node<'t>),
    Object(Node<'t>),
    Call(Call<'s, 't>),
    Local(&'s str),
    Name,
    Either([Node<'t>; 2]),
    Other,
}

pub(super) struct Call<'s, 't> {
    pub(super) node: Node<'t>,
    pub(super) name: &'s str,
    pub(super) arguments: Vec<Node<'t>>,
}

pub(super) fn expression<'s, 't>(source: &'s str, mut node: Node<'t>) -> Expression<'s, 't> {
    loop {
        match node.kind() {
            "numeric_lit" | "bool_lit" | "null_lit" => return Expression::Scalar(node),
            "string_lit" | "quoted_template" | "heredoc_template" => return Expression::Template(node),
            "tuple" => return Expression::Tuple(node),
            "object" => return Expression::Object(node),
            "variable_expr" => return Expression::Name,
            _ => {}
        }
        match (node.kind(), &children(node)[..]) {
            ("expression" | "literal_value" | "collection_value" | "template_expr", &[only]) => node = only,
            ("expression", &[first, step]) if text(source, first) == "local" && step.kind() == "get_attr" => {
                return Expression::Local(text(source, step).trim_start_matches('.').trim());
            }
            ("function_call", &[name, arguments]) if child(arguments, "ellipsis").is_none() => {
                return Expression::Call(Call {
                    node,
                    name: text(source, name),
                    arguments: children(arguments),
                });
            }
            ("conditional", &[_, yes, no]) => return Expression::Either([yes, no]),
            _ => return Expression::Other,
        }
    }
}

pub(super) fn is_heredoc(template: Node<'_>) -> bool {
    template.kind() == "heredoc_template"
}

pub(super) fn parts(source: &str, template: Node<'_>) -> Vec<Part> {
    let written = text(source, template);
    let start = template.start_byte() + written.len() - written.trim_start().len();
    let (written, end) = (written.trim_start(), template.start_byte() + written.len());
    if !is_heredoc(template) {
        return if written.len() < 2 || !written.starts_with('"') || !written.ends_with('"') {
            Vec::new()
        } else {
            parts::of(source, start + 1..end - 1, true)
        };
    }
    let Some((first, last)) = written.find('\n').zip(written.trim_end().rfind('\n')) else {
        return Vec::new();
    };
    let parts = parts::of(source, start + first + 1..start + last + 1, false);
    if written.starts_with("<<-") { without_indentation(source, parts) } else { parts }
}

/// `<<-` takes away the indentation that all lines share. Blank lines neither count nor change.
fn without_indentation(source: &str, parts: Vec<Part>) -> Vec<Part> {
    let in_lines = |part| -> Vec<Part> {
        let Part::Literal(span) = part else { return vec![part] };
        let lines = source[span.range()].split_inclusive('\n').scan(span.start(), |end, line| {
            *end += line.len();
            Some(Part::Literal(Span::new(*end - line.len(), *end)))
        });
        lines.collect()
    };
    let mut parts: Vec<Part> = parts.into_iter().flat_map(in_lines).collect();
    let indentation = |part: &Part| {
        let line = &source[part.span().range()];
        let is_blank = line.ends_with('\n') && line.trim().is_empty();
        (source[..part.span().start()].ends_with('\n') && !is_blank)
            .then(|| line.chars().take_while(|c| c.is_whitespace()).count())
    };
    let shared = parts.iter().filter_map(indentation).min().unwrap_or(0);
    for part in parts.iter_mut().filter(|part| shared > 0 && indentation(part).is_some()) {
        let width: usize = source[part.span().range()].chars().take(shared).map(char::len_utf8).sum();
        *part = Part::Literal(Span::new(part.span().start() + width, part.span().end()));
    }
    parts
}

/// The expression of each `${…}` of a template, with where that ends.
pub(super) fn interpolations(template: Node<'_>) -> Vec<(usize, Node<'_>)> {
    let sequences = children(template).into_iter().filter(|node| node.kind() == "template_interpolation");
    sequences.filter_map(|node| Some((node.end_byte(), child(node, "expression")?))).collect()
}
