//! Values of the wrong type, and the lists of strings that several productions share.

use super::keys::Key;
use super::{Parser, Step, Stop};
use crate::ast::nodes::{ListNode, Literal};
use crate::diagnostic::{Applicability, Code, Finding, Fix};
use crate::lexer::Symbol;
use crate::text::{Span, quoted};

/// `value ::= STRING | NUMBER | 'true' | 'false' | 'null' | '[' … ']' | '{' … '}'`
pub(super) fn value(p: &mut Parser) -> Step<Span> {
    match p.token.symbol {
        Symbol::OpenBrace => p.object(|p, _| value(p).map(drop)),
        Symbol::OpenBracket => Ok(p.array(|p| value(p).map(drop))?.0),
        symbol if symbol.is_scalar() => Ok(p.bump()),
        _ => Err(Stop),
    }
}

/// What a place in the grammar takes, in the words of a message.
pub(super) struct Expected {
    pub(super) subject: &'static str,
    pub(super) shape: &'static str,
    pub(super) example: &'static str,
}

/// Passes over a value that is not what `expected` describes.
#[cold]
pub(super) fn wrong_type(p: &mut Parser, expected: &Expected) -> Step<Span> {
    let symbol = p.token.symbol;
    let span = value(p)?;
    p.reject(Code::WrongType, |p| {
        let Expected { subject, shape, example } = expected;
        let found = match symbol {
            Symbol::OpenBrace => "an object",
            Symbol::OpenBracket => "a list",
            Symbol::Number => "a number",
            Symbol::Boolean => "a boolean",
            Symbol::Null => "null",
            _ => "a string",
        };
        let written = &p.source[span.range()];
        let help = match symbol {
            Symbol::EncodedString if written.starts_with("\"{") => {
                "this is JSON inside a string: take off the outer quotes and the backslashes".into()
            }
            _ => format!("write it like `{example}`"),
        };
        Finding::new(span, format!("{subject} must be {shape}, not {found}"), help)
    });
    Ok(span)
}

/// A list of strings, and the words for its mistakes.
pub(super) struct StringList {
    pub(super) list: Expected,
    pub(super) item: Expected,
}

/// `'[' (item (',' item)*)? ']'`, where `is_valid` checks the format of each string.
#[inline(always)]
pub(super) fn string_list(
    p: &mut Parser,
    key: Key,
    words: &StringList,
    is_valid: impl Fn(&mut Parser, Literal) -> bool,
) -> Step<ListNode> {
    let item = |p: &mut Parser| {
        match p.string() {
            Some(literal) if is_valid(p, literal) => p.nodes.strings.push(literal),
            Some(_) => {}
            None => _ = wrong_type(p, &words.item)?,
        }
        Ok(())
    };
    let first = p.nodes.strings.len();
    let span = match p.token.symbol {
        Symbol::OpenBracket => non_empty_array(p, key, item)?,
        Symbol::String | Symbol::EncodedString => {
            let span = p.token.span;
            item(p)?;
            expected_array(p, key, span, true);
            span
        }
        _ => wrong_type(p, &words.list)?,
    };
    Ok(ListNode::new(key.span(), span, first..p.nodes.strings.len()))
}

#[inline(always)]
pub(super) fn non_empty_array(p: &mut Parser, key: Key, item: impl FnMut(&mut Parser) -> Step) -> Step<Span> {
    let gaps = p.gaps;
    let (span, empty) = p.array(item)?;
    if empty && p.gaps == gaps {
        p.remark(Code::EmptyArray, |p| {
            let message = format!("the list for {} is empty", quoted(p.str(key.literal)));
            Finding::new(span, message, "add at least one item, as Huawei's grammar asks")
        });
    }
    Ok(span)
}

/// `bounds_are_certain` is false when the repair had to guess where the lone value ends.
#[cold]
pub(super) fn expected_array(p: &mut Parser, key: Key, span: Span, bounds_are_certain: bool) {
    p.remark(Code::ExpectedArray, |p| {
        let written = &p.source[span.range()];
        let help = if written.starts_with('{') {
            "put `[` and `]` round the statement".into()
        } else {
            format!("write {}", quoted(&format!("[{written}]")))
        };
        Finding::new(span, format!("{} takes a list, even of one item", quoted(p.str(key.literal))), help)
            .fix(Fix::new(Applicability::safe_if(bounds_are_certain)).wrap(span, "[", "]"))
    });
}
