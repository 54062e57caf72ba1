//! Terraform's JSON form, in which only the place of an object tells whether it is a block.

use super::cursor::{Parser, SyntaxError};
use super::expression::template;
use super::literal::LiteralEnd;
use super::tree::{Attribute, Block, Body, Expression, Form};
use crate::json::{Json, first_misfit};
use crate::lexer::{Lexer, Symbol};
use crate::symbolic::Text;
use crate::terraform::value::Value;
use crate::text::{Notation, Span};

/// A `.tf.json` file.
pub(crate) fn parse_json(text: &Text) -> (Body, Option<SyntaxError>) {
    read(text, |reader, root| {
        let mut body = Body::default();
        for (key, value) in root.entries() {
            let labels = match &*key.string().unwrap_or_default() {
                "resource" | "data" | "ephemeral" => 2,
                "variable" | "output" | "module" | "provider" => 1,
                _ => 0,
            };
            reader.blocks(key, labels, &[], value, &mut body);
        }
        body
    })
}

/// A `.tfvars.json` file, whose strings are not templates.
pub(crate) fn parse_json_values(text: &Text) -> (Body, Option<SyntaxError>) {
    read(text, |reader, root| {
        let attributes = root.entries().map(|(key, value)| reader.attribute(key, value, true).into());
        Body { attributes: attributes.collect(), blocks: Vec::new() }
    })
}

fn read(text: &Text, body: impl FnOnce(&mut JsonReader, Json) -> Body) -> (Body, Option<SyntaxError>) {
    let mut reader = JsonReader { text, fault: None };
    match first_misfit(Lexer::new(text.as_str())) {
        None => (body(&mut reader, Json::root(text.as_str())), reader.fault),
        Some(token) => (
            Body::default(),
            Some(SyntaxError { offset: text.outward(token.span).start(), is_too_deep: false }),
        ),
    }
}

struct JsonReader<'t> {
    text: &'t Text,
    fault: Option<SyntaxError>,
}

impl JsonReader<'_> {
    /// Each level of objects is one label, and a list at any level is several blocks.
    fn blocks(
        &mut self,
        keyword: Json,
        labels_left: usize,
        labels: &[String],
        value: Json,
        outer: &mut Body,
    ) {
        for item in value.items() {
            self.blocks(keyword, labels_left, labels, item, outer);
        }
        if labels_left > 0 {
            for (label, inner) in value.members().filter(|(label, _)| label != "//") {
                self.blocks(keyword, labels_left - 1, &[labels, &[label.into()]].concat(), inner, outer);
            }
        } else if value.is(Symbol::OpenBrace) {
            let keyword = keyword.string().unwrap_or_default().into_owned();
            let mut body = Body::default();
            for (key, member) in value.entries() {
                match (&*keyword, &*key.string().unwrap_or_default()) {
                    (_, "//") => {}
                    ("resource" | "data" | "content", "dynamic") => {
                        self.blocks(key, 1, &[], member, &mut body)
                    }
                    ("dynamic", "content") | ("resource" | "data" | "module", "lifecycle") => {
                        self.blocks(key, 0, &[], member, &mut body)
                    }
                    _ => body.attributes.push(self.attribute(key, member, keyword == "variable").into()),
                }
            }
            let [keyword_span, span] = [value.token.span, value.span()].map(|span| self.text.outward(span));
            outer.blocks.push(Block { keyword, labels: labels.into(), body, keyword_span, span }.into());
        }
    }

    fn attribute(&mut self, key: Json, value: Json, is_literal: bool) -> Attribute {
        let name = key.string().unwrap_or_default().into();
        let name_span = self.text.outward(key.token.span);
        Attribute { name, name_span, value: self.expression(value, is_literal) }
    }

    fn expression(&mut self, json: Json, is_literal: bool) -> Expression {
        let source = self.text.as_str();
        let span = self.text.outward(json.span());
        let form = match json.token.symbol {
            Symbol::OpenBrace if !is_literal => {
                let members = json
                    .entries()
                    .map(|member| (self.expression(member.0, false), self.expression(member.1, false)));
                Form::Object(members.collect())
            }
            Symbol::OpenBracket if !is_literal => {
                Form::Tuple(json.items().map(|item| self.expression(item, false)).collect())
            }
            symbol if symbol.is_string() && !is_literal => {
                let text = Text::of_json_string(source, json.token).through(self.text);
                match template(&mut Parser::new(&text, 0), 0, LiteralEnd::End) {
                    Ok(Form::Literal(value)) => Form::Literal(Value { place: span, ..value }),
                    Ok(form) => form,
                    Err(fault) => {
                        self.fault.get_or_insert(SyntaxError {
                            offset: text.outward(Span::at(fault.offset)).start(),
                            ..fault
                        });
                        Form::Broken
                    }
                }
            }
            _ => Value::from_json(source, json, Some(self.text))
                .map_or_else(|_| Form::Unsupported(json.written().into()), Form::Literal),
        };
        Expression {
            form,
            span,
            notation: Some(if is_literal { Notation::Verbatim } else { Notation::Template }),
        }
    }
}
