//! Writes what Terraform would make of an expression: the JSON of `jsonencode`, or the text of a string.

use tree_sitter::Node;

use super::locals::Locals;
use super::syntax::{self, Call, Expression, span};
use crate::hosts::finds::Finds;
use crate::hosts::layer::{Layer, Notation};
use crate::hosts::parts::{Draft, Part};
use crate::pipeline::syntax_findings;
use crate::text::{Relation, Span, VALUE_HOLE, escape, has_hole};

/// Far deeper than a policy, and well short of the parser's limit.
const DEEPEST: usize = 32;

pub(super) struct Writer<'l, 's, 't> {
    source: &'s str,
    locals: &'l Locals<'s, 't>,
    pub(super) draft: Draft,
    /// The objects, lists and strings that are being written. One that is met again is a circle.
    open: Vec<Node<'t>>,
    /// Those that were written, and so are no policy by themselves.
    pub(super) used: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Text,
    /// Inside the quotes of a JSON string.
    String,
}

impl<'l, 's, 't> Writer<'l, 's, 't> {
    pub(super) fn new(source: &'s str, locals: &'l Locals<'s, 't>) -> Self {
        Self { source, locals, draft: Draft::default(), open: Vec::new(), used: Vec::new() }
    }

    /// Text that is not written at `place`.
    pub(super) fn make(&mut self, text: &str, place: Span) {
        self.draft.inner.push(text, place, Relation::Made);
    }

    pub(super) fn stand_for(&mut self, text: &str, written: Span) {
        self.draft.inner.push(text, written, Relation::StandsFor);
    }

    /// Calls `write` with what `node` is, following locals.
    fn resolved(&mut self, node: Node<'t>, write: impl FnOnce(&mut Self, Expression<'s, 't>)) {
        let (mut expression, is_followed) = self.locals.resolve(node);
        let (was_borrowing, depth) = (self.draft.inner.is_borrowing, self.open.len());
        let container = match expression {
            Expression::Template(it)
            | Expression::Tuple(it)
            | Expression::Object(it)
            | Expression::Call(Call { node: it, .. }) => it,
            _ => node,
        };
        if depth >= DEEPEST || self.open.contains(&container) {
            expression = Expression::Other;
        }
        self.open.push(container);
        self.used.push(container.id());
        self.draft.inner.is_borrowing |= is_followed;
        write(self, expression);
        self.draft.inner.is_borrowing = was_borrowing;
        self.open.truncate(depth);
    }

    pub(super) fn value(&mut self, node: Node<'t>) {
        self.resolved(node, |writer, expression| match expression {
            Expression::Scalar(scalar) => writer.scalar(scalar),
            Expression::Template(template) => writer.string(template),
            Expression::Object(object) => writer.object(object),
            Expression::Tuple(tuple) => {
                writer.bracketed(["[", "]"], tuple, |writer| writer.items(tuple, &mut 0))
            }
            Expression::Call(Call { name: "concat", arguments: lists, .. }) => {
                writer.make("[", span(node));
                writer.joined(&lists, &mut 0);
                writer.make("]", span(node));
            }
            _ => writer.make(VALUE_HOLE, span(node)),
        });
    }

    /// The text of a string.
    pub(super) fn text(&mut self, node: Node<'t>) {
        self.characters(node, span(node), Mode::Text);
    }

    /// The text of a string that is JSON by itself. If it is broken, its repair must not reach the text round it.
    pub(super) fn json_text(&mut self, node: Node<'t>) {
        let mut alone = Self::new(self.source, self.locals);
        alone.text(node);
        let inner = alone.draft.inner;
        let findings = if has_hole(&inner.text) { Vec::new() } else { syntax_findings(&inner.text) };
        if findings.is_empty() {
            return self.text(node);
        }
        let is_heredoc = syntax::text(self.source, node).starts_with("<<");
        let notation = if is_heredoc { Notation::TerraformText } else { Notation::TerraformString };
        let mut finds = Finds::default();
        finds.search(self.source, Layer { inner, notation }, |_| Finds { findings, ..Finds::default() });
        self.draft.findings.extend(finds.findings);
        self.make(VALUE_HOLE, span(node));
    }

    fn scalar(&mut self, scalar: Node<'t>) {
        let written = syntax::text(self.source, scalar);
        match written.parse::<f64>() {
            // Terraform prints `1.10` as `1.1`.
            Ok(number) if number.is_finite() && (written.contains('.') || written.starts_with('0')) => {
                self.stand_for(&number.to_string(), span(scalar))
            }
            _ if written.contains(['x', 'E']) || written.contains('.') => self.make(VALUE_HOLE, span(scalar)),
            _ => self.draft.inner.copy(self.source, scalar.byte_range()),
        }
    }

    fn bracketed(&mut self, [open, close]: [&str; 2], node: Node<'t>, inside: impl FnOnce(&mut Self)) {
        let end = node.end_byte().min(self.source.len());
        let start = end - syntax::text(self.source, node).trim_start().len();
        self.stand_for(open, Span::new(start, start + 1));
        inside(self);
        self.stand_for(close, Span::new(end - 1, end));
    }

    pub(super) fn separate(&mut self, count: &mut usize, next: Node<'t>) {
        if *count > 0 {
            self.make(",", Span::at(next.start_byte()));
        }
        *count += 1;
    }

    fn items(&mut self, tuple: Node<'t>, count: &mut usize) {
        for item in syntax::children(tuple).into_iter().filter(|child| child.kind() == "expression") {
            self.separate(count, item);
            self.value(item);
        }
    }

    fn joined(&mut self, lists: &[Node<'t>], count: &mut usize) {
        for &list in lists {
            self.resolved(list, |writer, expression| match expression {
                Expression::Tuple(tuple) => writer.items(tuple, count),
                Expression::Call(Call { name: "concat", arguments: lists, .. }) => {
                    writer.joined(&lists, count)
                }
                _ => {
                    writer.separate(count, list);
                    writer.make(VALUE_HOLE, span(list));
                }
            });
        }
    }

    /// In the order written, and with repeated keys: Terraform would silently keep the last.
    fn object(&mut self, object: Node<'t>) {
        self.bracketed(["{", "}"], object, |writer| {
            let mut count = 0;
            for member in syntax::children(object) {
                let Some((key, value)) =
                    member.child_by_field_name("key").zip(member.child_by_field_name("val"))
                else {
                    continue;
                };
                writer.separate(&mut count, key);
                writer.key(key);
                writer.make(":", Span::at(value.start_byte()));
                writer.value(value);
            }
        });
    }

    fn key(&mut self, key: Node<'t>) {
        let written = syntax::text(self.source, key);
        match self.locals.resolve(key).0 {
            Expression::Name | Expression::Scalar(_) if !written.contains(['(', '.']) => {
                self.stand_for(&format!("\"{}\"", escape(written)), span(key))
            }
            Expression::Template(template) if !self.is_one_expression(template) => self.value(key),
            _ => self.make(VALUE_HOLE, span(key)),
        }
    }

    /// `"${x}"` is `x`, whatever its type.
    fn is_one_expression(&self, template: Node<'t>) -> bool {
        !syntax::is_heredoc(template)
            && matches!(syntax::parts(self.source, template)[..], [Part::Interpolation(_)])
    }

    fn string(&mut self, template: Node<'t>) {
        let inside = |writer: &mut Self| writer.template(template, Mode::String);
        match syntax::interpolations(template)[..] {
            [(_, only)] if self.is_one_expression(template) => self.value(only),
            // What a directive makes of a string is unknown as a whole.
            _ if syntax::child(template, "template_directive").is_some() => {
                self.make(VALUE_HOLE, span(template))
            }
            _ if syntax::is_heredoc(template) => {
                self.make("\"", span(template));
                inside(self);
                self.make("\"", span(template));
            }
            _ => self.bracketed(["\""; 2], template, inside),
        }
    }

    fn template(&mut self, template: Node<'t>, mode: Mode) {
        let expressions = syntax::interpolations(template);
        for part in syntax::parts(self.source, template) {
            let expression = expressions
                .binary_search_by_key(&part.span().end(), |(end, _)| *end)
                .map(|index| expressions[index].1);
            match (part, expression) {
                (Part::Interpolation(place), Ok(expression)) => {
                    // Its text is written in another notation than the text round it.
                    let was_borrowing = std::mem::replace(&mut self.draft.inner.is_borrowing, true);
                    self.characters(expression, place, mode);
                    self.draft.inner.is_borrowing = was_borrowing;
                }
                (Part::Literal(place), _) if mode == Mode::String => self.encoded(place),
                (Part::Variable(place), _) if mode == Mode::String => {
                    self.draft.note_variable(self.source, place);
                    self.encoded(place);
                }
                (Part::Escape(c, place), _) if mode == Mode::String => {
                    self.stand_for(&encoding(c).unwrap_or(c.into()), place)
                }
                _ => self.draft.push(self.source, part),
            }
        }
    }

    /// What `node` adds to a text, or a hole at `place`.
    fn characters(&mut self, node: Node<'t>, place: Span, mode: Mode) {
        self.resolved(node, |writer, expression| match expression {
            Expression::Template(template) => writer.template(template, mode),
            Expression::Scalar(scalar)
                if syntax::text(writer.source, scalar).bytes().all(|byte| byte.is_ascii_alphanumeric()) =>
            {
                writer.scalar(scalar)
            }
            Expression::Call(Call { name: "jsonencode", arguments, .. })
                if mode == Mode::Text && arguments.len() == 1 =>
            {
                writer.value(arguments[0])
            }
            _ => writer.draft.push_hole(place),
        });
    }

    fn encoded(&mut self, literal: Span) {
        for (offset, c) in self.source[literal.range()].char_indices() {
            let place = Span::new(literal.start() + offset, literal.start() + offset + c.len_utf8());
            match encoding(c) {
                Some(escaped) => self.stand_for(&escaped, place),
                None => self.draft.inner.copy(self.source, place.range()),
            }
        }
    }
}

/// How `jsonencode` escapes `c`, which counts toward the size.
fn encoding(c: char) -> Option<String> {
    match c {
        '<' | '>' | '&' | '\u{2028}' | '\u{2029}' => Some(format!("\\u{:04x}", c as u32)),
        '"' | '\\' | ..'\u{20}' => Some(escape(c.encode_utf8(&mut [0; 4]))),
        _ => None,
    }
}
