use crate::ast::nodes::{ClauseNode, ListNode};
use crate::diagnostic::Expected;
use crate::lexer::Symbol;
use crate::parser::combinators::{clause, items, operator, test, unquoted_value};
use crate::parser::cursor::{Key, Parser, Step};
use crate::parser::formats::key;
use crate::text::Span;
use crate::vocabulary::{Language, Operator};

/// `condition_block ::= '"Condition"' ':' condition_map`
pub(super) fn condition_block(p: &mut Parser, key: Key) -> Step<ListNode> {
    p.list_of::<ClauseNode>(key, condition_map)
}

/// `condition_map ::= '{' (condition_entry (',' condition_entry)*)? '}'`
fn condition_map(p: &mut Parser) -> Step<Span> {
    p.object_or(Expected::Condition, condition_entry)
}

/// `condition_entry ::= condition_type_string ':' '{' (condition_test (',' condition_test)*)? '}'`
fn condition_entry(p: &mut Parser, key: Key) -> Step {
    let operator = condition_type_string(p, key);
    clause(p, key, operator, condition_test)
}

/// `condition_type_string ::= '"' ('ForAllValues:' | 'ForAnyValue:')? (OPERATOR | LEGACY_OPERATOR) 'IfExists'? '"'`
fn condition_type_string(p: &mut Parser, key: Key) -> Option<Operator> {
    operator(p, key, Language::V5)
}

/// `condition_test ::= condition_key_string ':' condition_value_list`
fn condition_test(p: &mut Parser, key: Key) -> Step {
    let is_valid = condition_key_string(p, key);
    test(p, key, is_valid, condition_value_list)
}

/// `condition_key_string ::= ('"' KEY '"') - ANY_OPERATOR`
pub(super) fn condition_key_string(p: &mut Parser, key: Key) -> bool {
    p.read_key_or(key, key::read, key::fault).is_some()
}

/// `condition_value_list ::= condition_value | '[' (condition_value (',' condition_value)*)? ']'`
pub(super) fn condition_value_list(p: &mut Parser, key: Key) -> Step<Span> {
    if p.at(Symbol::OpenBracket) {
        items(p, key, |p| condition_value(p).map(drop))
    } else {
        condition_value(p)
    }
}

/// `condition_value ::= STRING`
pub(super) fn condition_value(p: &mut Parser) -> Step<Span> {
    let Some(value) = p.string() else { return unquoted_value(p) };
    p.keep(value);
    Ok(value.span)
}
