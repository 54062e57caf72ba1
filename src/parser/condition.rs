//! `Condition`: operators, then keys, then values.

use super::formats::{condition_key_string, condition_type_string, is_misplaced_key, is_misplaced_operator};
use super::keys::Key;
use super::value::{Expected, non_empty_array, value, wrong_type};
use super::{Parser, Step};
use crate::ast::nodes::{ClauseNode, ListNode, TestNode};
use crate::diagnostic::{Applicability, Code, Finding, Fix};
use crate::lexer::Symbol;
use crate::text::{Span, quoted};

const CONDITION: Expected = Expected {
    subject: "`Condition`",
    shape: "an object of operators",
    example: r#"{"Bool": {"g:MFAPresent": "true"}}"#,
};
const OPERATOR: Expected = Expected {
    subject: "an operator's value",
    shape: "an object of condition keys",
    example: r#"{"g:UserName": ["alice"]}"#,
};
const VALUE: Expected =
    Expected { subject: "a condition value", shape: "a string", example: r#""alice"` or `["alice", "bob"]"# };

/// `condition_block ::= '"Condition"' ':' condition_map`
pub(super) fn condition_block(p: &mut Parser, key: Key) -> Step<ListNode> {
    let first = p.nodes.clauses.len();
    let span = condition_map(p)?;
    Ok(ListNode::new(key.span(), span, first..p.nodes.clauses.len()))
}

/// `condition_map ::= '{' (condition_entry (',' condition_entry)*)? '}'`
#[inline(always)]
fn condition_map(p: &mut Parser) -> Step<Span> {
    if p.at(Symbol::OpenBrace) { p.object(condition_entry) } else { wrong_type(p, &CONDITION) }
}

/// `condition_entry ::= condition_type_string ':' '{' (condition_test (',' condition_test)*)? '}'`
#[inline(always)]
fn condition_entry(p: &mut Parser, key: Key) -> Step {
    let operator = condition_type_string(p, key);
    if operator.is_none() && (!p.at(Symbol::OpenBrace) || is_misplaced_key(p.str(key.literal))) {
        return value(p).map(drop);
    }
    let first = p.nodes.tests.len();
    let span = if p.at(Symbol::OpenBrace) { p.object(condition_test)? } else { wrong_type(p, &OPERATOR)? };
    if let Some(operator) = operator {
        let tests = ListNode::new(key.span(), span, first..p.nodes.tests.len());
        p.nodes.clauses.push(ClauseNode { name: key.literal, operator, tests });
    }
    Ok(())
}

/// `condition_test ::= condition_key_string ':' condition_value_list`
#[inline(always)]
fn condition_test(p: &mut Parser, key: Key) -> Step {
    let valid = condition_key_string(p, key);
    if !valid && is_misplaced_operator(p.str(key.literal)) {
        return value(p).map(drop);
    }
    let first = p.nodes.strings.len();
    let span = condition_value_list(p, key)?;
    if valid {
        let values = ListNode::new(key.span(), span, first..p.nodes.strings.len());
        p.nodes.tests.push(TestNode { key: key.literal, values });
    }
    Ok(())
}

/// `condition_value_list ::= condition_value | '[' (condition_value (',' condition_value)*)? ']'`
#[inline(always)]
fn condition_value_list(p: &mut Parser, key: Key) -> Step<Span> {
    if p.at(Symbol::OpenBracket) {
        non_empty_array(p, key, |p| condition_value(p).map(drop))
    } else {
        condition_value(p)
    }
}

/// `condition_value ::= STRING`
#[inline(always)]
fn condition_value(p: &mut Parser) -> Step<Span> {
    let literal = match p.string() {
        Some(literal) => literal,
        None if p.at(Symbol::Number) || p.at(Symbol::Boolean) => {
            let literal = p.decode();
            p.remark(Code::UnquotedValue, |p| unquoted(p.str(literal), literal.span));
            literal
        }
        None => return wrong_type(p, &VALUE),
    };
    p.nodes.strings.push(literal);
    Ok(literal.span)
}

fn unquoted(written: &str, span: Span) -> Finding {
    let message = format!("condition values are strings, so {} needs quotes", quoted(written));
    Finding::new(span, message, format!("write {}", quoted(&format!("\"{written}\""))))
        .fix(Fix::new(Applicability::Safe).wrap(span, "\"", "\""))
}
