//! Parses expressions and templates, which can contain each other. There is one function for each production of HCL's
//! grammar.

use super::cursor::{Parsed, Parser, SyntaxError, Token};
use super::literal::{FlatPart, Lines, LiteralEnd, without_indentation};
use super::tree::{Expression, For, Form, Loop, Operator, Part, Traversal};
use crate::symbolic::Text;
use crate::terraform::value::{Data, Number};
use crate::text::Span;

/// `expression ::= operation ('?' expression ':' expression)?`
pub(super) fn expression(p: &mut Parser) -> Parsed<Expression> {
    p.nested(|p| {
        let start = p.peek().1.start;
        let condition = operation(p, 0)?;
        if !p.eat(Token::Question) {
            return Ok(condition);
        }
        let yes = expression(p)?;
        p.expect(Token::Colon)?;
        let form = Form::Conditional([condition, yes, expression(p)?].into());
        Ok(p.finish(start, form))
    })
}

/// `operation ::= term (OPERATOR term)*`, of the operators that bind at least as tightly as `least`.
fn operation(p: &mut Parser, least: u8) -> Parsed<Expression> {
    let start = p.peek().1.start;
    let mut left = term(p)?;
    while let (token @ Token::Operator(operator), _) = p.peek() {
        let binding = match operator {
            Operator::Or => 0,
            Operator::And => 1,
            Operator::Equal | Operator::NotEqual => 2,
            Operator::Less | Operator::LessOrEqual | Operator::Greater | Operator::GreaterOrEqual => 3,
            Operator::Plus | Operator::Minus => 4,
            Operator::Times | Operator::Over | Operator::Remainder => 5,
        };
        if binding < least {
            break;
        }
        p.expect(token)?;
        p.descend()?;
        let form = Form::Binary(operator, [left, p.nested(|p| operation(p, binding + 1))?].into());
        left = p.finish(start, form);
    }
    Ok(left)
}

/// `term ::= ('!' | '-') term | primary step*`
fn term(p: &mut Parser) -> Parsed<Expression> {
    let start = p.peek().1.start;
    let form = if p.eat(Token::Not) {
        Form::Not(p.nested(term)?.into())
    } else if p.eat(Token::Operator(Operator::Minus)) {
        Form::Negative(p.nested(term)?.into())
    } else {
        let first = primary(p)?;
        let mut steps = Vec::new();
        while p.at(Token::Dot) || p.at(Token::OpenBracket) {
            let taken = step(p)?;
            steps.extend(taken.into_iter().map(|step| (step, p.span_from(start))));
        }
        if steps.is_empty() {
            return Ok(first);
        }
        Form::Steps(first.into(), steps)
    };
    Ok(p.finish(start, form))
}

/// `step ::= '.' (NAME | NUMBER | '*') | '[' ('*' | expression) ']'`
fn step(p: &mut Parser) -> Parsed<Vec<Traversal>> {
    const STAR: Token = Token::Operator(Operator::Times);
    p.descend()?;
    if p.eat(Token::OpenBracket) {
        return enclosed(p, Token::CloseBracket, |p| {
            Ok(vec![if p.eat(STAR) {
                Traversal::Splat { takes_all: true }
            } else {
                Traversal::Index(expression(p)?)
            }])
        });
    }
    p.expect(Token::Dot)?;
    if p.eat(STAR) {
        return Ok(vec![Traversal::Splat { takes_all: false }]);
    }
    // `a.0.1` is two steps, though it looks like one number.
    let names = p.expect(Token::Number).or_else(|_| p.expect(Token::Name))?;
    Ok(names.split('.').map(|name| Traversal::Attribute(name.into())).collect())
}

/// `primary ::= NUMBER | NAME | call | template | tuple | object | '(' expression ')'`
fn primary(p: &mut Parser) -> Parsed<Expression> {
    let (token, range) = p.peek();
    let start = range.start;
    let fault = p.fault();
    let written = p.expect(token)?;
    let literal = |p: &Parser, data: Data| Form::Literal(data.at(p.span_from(start)));
    let form = match token {
        Token::Number => Number::parse(written)
            .map_or_else(|| Form::Unsupported(written.into()), |number| literal(p, number.into())),
        Token::Name if p.at(Token::OpenParen) || p.at(Token::DoubleColon) => call(p, written)?,
        Token::Name if written == "null" => literal(p, Data::Null),
        Token::Name => {
            written.parse().map_or(Form::Name(written.into()), |boolean| literal(p, Data::Bool(boolean)))
        }
        Token::Quote => template(p, start, LiteralEnd::Quote)?,
        Token::Heredoc => {
            let form = heredoc(p, start)?;
            return Ok(Expression { notation: None, ..p.finish(start, form) });
        }
        Token::OpenBracket => enclosed(p, Token::CloseBracket, tuple)?,
        Token::OpenBrace => object(p)?,
        // As a key, a name in parentheses is a reference.
        Token::OpenParen => match enclosed(p, Token::CloseParen, expression)? {
            name @ Expression { form: Form::Name(_), .. } => Form::Steps(name.into(), Vec::new()),
            inner => return Ok(inner),
        },
        _ => return Err(fault),
    };
    Ok(p.finish(start, form))
}

fn enclosed<T>(p: &mut Parser, closer: Token, inside: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
    p.skipping_line_ends(true, |p| {
        let inner = inside(p)?;
        p.expect(closer).map(|_| inner)
    })
}

/// `list ::= (expression (',' expression)* ','?)?`
fn list(p: &mut Parser, closer: Token) -> Parsed<Vec<Expression>> {
    let mut items = Vec::new();
    while !p.at(closer) {
        items.push(expression(p)?);
        if !p.eat(Token::Comma) {
            break;
        }
    }
    Ok(items)
}

/// `call ::= NAME ('::' NAME)* '(' list '...'? ')'`
fn call(p: &mut Parser, first: &str) -> Parsed<Form> {
    let mut name = first.to_owned();
    while p.eat(Token::DoubleColon) {
        name.extend(["::", p.expect(Token::Name)?]);
    }
    p.expect(Token::OpenParen)?;
    enclosed(p, Token::CloseParen, |p| {
        Ok(Form::Call { name, arguments: list(p, Token::CloseParen)?, spreads: p.eat(Token::Ellipsis) })
    })
}

/// `tuple ::= '[' (for | list) ']'`
fn tuple(p: &mut Parser) -> Parsed<Form> {
    if p.eat_word("for") { for_body(p, false) } else { list(p, Token::CloseBracket).map(Form::Tuple) }
}

/// `object ::= '{' (for | (expression ('=' | ':') expression (',' | LINE_END))*) '}'`
fn object(p: &mut Parser) -> Parsed<Form> {
    if p.skipping_line_ends(true, |p| p.eat_word("for")) {
        return enclosed(p, Token::CloseBrace, |p| for_body(p, true));
    }
    let mut members = Vec::new();
    while !p.skipping_line_ends(true, |p| p.eat(Token::CloseBrace)) {
        p.skipping_line_ends(false, |p| {
            while p.eat(Token::LineEnd) {}
            let range = p.peek().1;
            let mut key = expression(p)?;
            if matches!(&key.form, Form::Name(_))
                || matches!(&key.form, Form::Literal(literal) if literal.is_null())
            {
                key.form = Form::Literal(Data::from(p.text.slice(range)).at(key.span));
            }
            p.expect(Token::Assign).or_else(|_| p.expect(Token::Colon))?;
            members.push((key, expression(p)?));
            let is_ended = p.eat(Token::Comma) || p.eat(Token::LineEnd) || p.at(Token::CloseBrace);
            if is_ended { Ok(()) } else { Err(p.fault()) }
        })?;
    }
    Ok(Form::Object(members))
}

/// `loop ::= 'for' NAME (',' NAME)? 'in' expression`
fn for_head(p: &mut Parser) -> Parsed<Loop> {
    let mut key = None;
    let mut value = p.expect(Token::Name)?.to_owned();
    if p.eat(Token::Comma) {
        key = Some(std::mem::replace(&mut value, p.expect(Token::Name)?.into()));
    }
    if p.eat_word("in") { Ok(Loop { key, value, collection: expression(p)? }) } else { Err(p.fault()) }
}

/// `for ::= loop ':' (expression '=>')? expression '...'? ('if' expression)?`
fn for_body(p: &mut Parser, has_key: bool) -> Parsed<Form> {
    let over = for_head(p)?;
    p.expect(Token::Colon)?;
    let key =
        has_key.then(|| expression(p).and_then(|key| p.expect(Token::Arrow).map(|_| key))).transpose()?;
    let value = expression(p)?;
    let groups = has_key && p.eat(Token::Ellipsis);
    let filter = p.eat_word("if").then(|| expression(p)).transpose()?;
    Ok(Form::For(For { over, key, value, groups, filter }.into()))
}

/// `heredoc ::= '<<' '-'? NAME LINE_END template NAME`
fn heredoc(p: &mut Parser, start: usize) -> Parsed<Form> {
    let is_indented = p.rest().starts_with('-');
    p.offset += usize::from(is_indented);
    let rest = p.rest().trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '-'));
    let marker = &p.rest()[..p.rest().len() - rest.len()];
    p.offset += marker.len();
    let line_end = ["\n", "\r\n"].into_iter().find(|end| rest.starts_with(end) && !marker.is_empty());
    p.offset += line_end.ok_or(SyntaxError { offset: p.offset, is_too_deep: false })?.len();
    template(p, start, LiteralEnd::Marker { marker, is_indented })
}

/// `template ::= (LITERAL | '${' expression '}' | '%{' directive '}')*`
pub(super) fn template(p: &mut Parser, start: usize, ending: LiteralEnd) -> Parsed<Form> {
    let mut lines = Lines::new(ending);
    while let Some(opener) =
        lines.read_literals(p).ok_or(SyntaxError { offset: start, is_too_deep: false })?
    {
        let piece = p.skipping_line_ends(true, |p| sequence(p, opener))?;
        lines.push(piece, p.text.as_str()[..p.offset].ends_with("~}"));
    }
    let mut pieces = lines.finish();
    if matches!(ending, LiteralEnd::Marker { is_indented: true, .. }) {
        without_indentation(&mut pieces);
    }
    let (mut parts, None) = nested_parts(p, &mut pieces.into_iter())? else {
        return Err(SyntaxError { offset: start, is_too_deep: false });
    };
    let span = p.span_from(start);
    Ok(match &mut parts[..] {
        [] => Form::Literal(Data::from(Text::default()).at(span)),
        [Part::Literal(text)] => Form::Literal(Data::from(std::mem::take(text)).at(span)),
        _ => Form::Template(parts),
    })
}

/// `directive ::= 'if' expression | 'else' | 'endif' | loop | 'endfor'`, or an expression after `${`.
fn sequence(p: &mut Parser, opener: usize) -> Parsed<FlatPart> {
    let close =
        |p: &mut Parser| p.expect(Token::CloseBrace).or_else(|_| p.expect(Token::TrimAndClose)).map(drop);
    if p.text.as_str()[opener..].starts_with('$') {
        let inner = expression(p)?;
        return close(p)
            .map(|()| FlatPart::Interpolation(inner, p.text.outward(Span::new(opener, p.offset))));
    }
    let fault = p.fault();
    let piece = match p.expect(Token::Name)? {
        "if" => FlatPart::If(expression(p)?),
        "else" => FlatPart::Else,
        "endif" => FlatPart::EndIf,
        "for" => FlatPart::For(for_head(p)?),
        "endfor" => FlatPart::EndFor,
        _ => return Err(fault),
    };
    close(p).map(|()| piece)
}

/// The parts up to the end, or up to the piece that closes their directive.
fn nested_parts(
    p: &mut Parser,
    pieces: &mut impl Iterator<Item = FlatPart>,
) -> Parsed<(Vec<Part>, Option<FlatPart>)> {
    let mut parts = Vec::new();
    let unbalanced = SyntaxError { offset: p.offset, is_too_deep: false };
    while let Some(piece) = pieces.next() {
        let part = match (piece, parts.last_mut()) {
            (FlatPart::Literal(text), Some(Part::Literal(before))) => {
                before.append(&text, 0..text.len());
                continue;
            }
            (FlatPart::Literal(text), _) => Part::Literal(text),
            (FlatPart::Interpolation(inner, span), _) => Part::Interpolation(inner, span),
            (FlatPart::If(condition), _) => {
                let (yes, end) = p.nested(|p| nested_parts(p, pieces))?;
                let has_else = matches!(end, Some(FlatPart::Else));
                let rest = if has_else { p.nested(|p| nested_parts(p, pieces))? } else { (Vec::new(), end) };
                let (no, Some(FlatPart::EndIf)) = rest else { return Err(unbalanced) };
                Part::If(condition, [yes, no])
            }
            (FlatPart::For(over), _) => {
                let (body, Some(FlatPart::EndFor)) = p.nested(|p| nested_parts(p, pieces))? else {
                    return Err(unbalanced);
                };
                Part::For(over, body)
            }
            (end, _) => return Ok((parts, Some(end))),
        };
        parts.push(part);
    }
    Ok((parts, None))
}
