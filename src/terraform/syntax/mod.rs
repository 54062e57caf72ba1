//! HCL, its templates and its JSON form, as one tree.

mod cursor;
mod difference;
mod expression;
mod fingerprint;
mod json;
mod literal;
mod tree;

pub(crate) use cursor::SyntaxError;
use cursor::{Parsed, Parser, Token};
pub(crate) use json::{parse_json, parse_json_values};
use literal::LiteralEnd;
pub(crate) use literal::foreign_variable;
pub(crate) use tree::{Attribute, Block, Body, Expression, For, Form, Loop, Operator, Part, Traversal};

use crate::symbolic::Text;
use crate::text::{Span, content_start};

/// Parses as much of a file as possible, and also returns its first syntax error.
pub(crate) fn parse(text: &Text) -> (Body, Option<SyntaxError>) {
    let mut p = Parser::new(text, content_start(text.as_str()));
    let mut body = Body::default();
    let mut first = None;
    while let Err(fault) = items(&mut p, &mut body, Token::End) {
        first.get_or_insert(in_source(text, fault));
        // To recover, the next line that starts with a word is taken to start a top-level item.
        let from = fault.offset.max(p.offset);
        let mut starts = text.as_str()[from..].match_indices('\n').map(|(at, _)| from + at + 1);
        let Some(start) = starts.find(|&at| text.as_str()[at..].starts_with(char::is_alphabetic)) else {
            break;
        };
        p.offset = start;
    }
    (body, first)
}

/// Parses a text that is entirely a template.
pub(crate) fn parse_template(text: &Text) -> Result<Expression, SyntaxError> {
    let mut p = Parser::new(text, 0);
    let form = expression::template(&mut p, 0, LiteralEnd::End).map_err(|fault| in_source(text, fault))?;
    Ok(Expression { notation: None, ..p.finish(0, form) })
}

/// Parses a text that is one expression, such as a type in the JSON form.
pub(crate) fn parse_expression(text: &Text) -> Option<Expression> {
    Parser::new(text, 0).skipping_line_ends(true, expression::expression).ok()
}

fn in_source(text: &Text, fault: SyntaxError) -> SyntaxError {
    SyntaxError { offset: text.outward(Span::at(fault.offset)).start(), ..fault }
}

/// `body ::= ((attribute | block) LINE_END)*`. What was read before a fault is kept.
fn items(p: &mut Parser, body: &mut Body, closer: Token) -> Parsed<()> {
    loop {
        while p.eat(Token::LineEnd) {}
        if p.eat(closer) {
            return Ok(());
        }
        let start = p.peek().1.start;
        let name = p.expect(Token::Name)?.to_owned();
        let name_span = p.span_from(start);
        if p.eat(Token::Assign) {
            attribute(p, body, name, name_span)?;
        } else {
            block(p, body, name, start)?;
        }
        if !p.at(Token::LineEnd) && !p.at(closer) {
            return Err(p.fault());
        }
    }
}

/// `attribute ::= NAME '=' expression`
fn attribute(p: &mut Parser, body: &mut Body, name: String, name_span: Span) -> Parsed<()> {
    let start = p.peek().1.start;
    let (value, outcome) = match expression::expression(p) {
        Ok(value) => (value, Ok(())),
        Err(fault) => (p.finish(start, Form::Broken), Err(fault)),
    };
    body.attributes.push(Attribute { name, name_span, value }.into());
    outcome
}

/// `block ::= NAME (NAME | STRING)* '{' body '}'`
fn block(p: &mut Parser, outer: &mut Body, keyword: String, start: usize) -> Parsed<()> {
    let keyword_span = p.span_from(start);
    let mut labels = Vec::new();
    let mut body = Body::default();
    while !p.eat(Token::OpenBrace) {
        let fault = p.fault();
        labels.push(match p.expect(Token::Name) {
            Ok(name) => name.to_owned(),
            Err(_) => {
                match p
                    .expect(Token::Quote)
                    .and_then(|_| expression::template(p, start, LiteralEnd::Quote))?
                {
                    Form::Literal(label) => label.string().map_err(|_| fault)?,
                    _ => return Err(fault),
                }
            }
        });
    }
    let outcome = p.nested(|p| items(p, &mut body, Token::CloseBrace));
    outer.blocks.push(Block { keyword, labels, body, keyword_span, span: p.span_from(start) }.into());
    outcome
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(source: &str) -> (Body, Option<usize>) {
        let (body, fault) = parse(&Text::verbatim(source, Span::new(0, source.len())));
        (body, fault.map(|error| error.offset))
    }

    #[test]
    fn the_valid_forms_that_other_parsers_refuse_are_read() {
        for source in [
            "\u{feff}a = { b = 1, b = 2 }",
            "a = {\n  b = 1\n  (local.key) = 1e3\n}",
            "a = x[ * ].b.0.1 # why\r\n/* c\n */ b \"c\" d { e = provider::f::g([1]...) }",
            "a = \"${ b /* } */ # a 5\" key\n}\"",
            "a = <<-名\n  %{ for b in c ~}${b}%{ endfor }\n  名\n",
        ] {
            assert_eq!(read(source).1, None, "{source}");
        }
    }

    #[test]
    fn a_fault_is_at_its_place_and_costs_only_its_block() {
        let (body, fault) = read("a {\n  b = 1\n  c = <<-E \n  E\n}\nd {}\n");
        assert_eq!(fault, Some(22));
        assert_eq!(body.blocks.iter().map(|block| block.body.attributes.len()).collect::<Vec<_>>(), [2, 0]);
    }
}
