//! Version 1.1 policies and Version 1.0 roles.

use super::condition::{condition_key_string, condition_value};
use super::statement::{ACTIONS, RESOURCES, effect_block, sid_block};
use crate::ast::nodes::{ClauseNode, DependencyNode, ListNode, Literal};
use crate::diagnostic::{Expected, Grammar};
use crate::lexer::Symbol;
use crate::parser::combinators::{
    clause, list_or, operator, statement, statement_list, string_list, test, value_list, version,
};
use crate::parser::cursor::{Key, Parser, Step};
use crate::parser::formats::{action, classic};
use crate::text::Span;
use crate::vocabulary::members::{AGENCIES, CLASSIC_POLICY, DEPENDENCY};
use crate::vocabulary::{Element, Kind, Language};

/// `classic_policy ::= '{' '"Version"' ':' '"1.1"' ',' '"Statement"' ':' '[' classic_statement… ']' (',' no_depends_block)? '}'`
pub(in crate::parser) fn classic_policy(p: &mut Parser) -> Step<Option<Span>> {
    p.elements_or(Expected::Policy, &CLASSIC_POLICY, |p, element, key| match element {
        Element::Version => version(p, "1.1"),
        Element::Statement => statement_list(p, key, classic_statement),
        _ => no_depends_block(p, key),
    })
}

/// `role ::= '{' '"Version"' ':' '"1.0"' ',' '"Statement"' ':' '[' role_statement… ']' (',' depends_block)? '}'`
pub(in crate::parser) fn role(p: &mut Parser) -> Step<Option<Span>> {
    p.elements_or(Expected::Policy, &CLASSIC_POLICY, |p, element, key| match element {
        Element::Version => version(p, "1.0"),
        Element::Statement => statement_list(p, key, role_statement),
        _ => depends_block(p, key),
    })
}

/// `no_depends_block ::= '"Depends"' ':' '[' ']'`
fn no_depends_block(p: &mut Parser, key: Key) -> Step {
    if !p.empty_list()? {
        p.reject(|_| Grammar::Unsupported(Element::Depends).at(key.span()));
    }
    Ok(())
}

/// `depends_block ::= '"Depends"' ':' '[' (dependency (',' dependency)*)? ']'`
fn depends_block(p: &mut Parser, key: Key) -> Step {
    p.extras().depends =
        Some(p.list_of::<DependencyNode>(key, |p| list_or(p, Expected::Depends, dependency))?);
    Ok(())
}

/// `dependency ::= '{' '"catalog"' ':' STRING ',' '"display_name"' ':' STRING '}'`
fn dependency(p: &mut Parser) -> Step {
    let mut catalog = None;
    let mut display_name = None;
    let span = p.elements_or(Expected::Dependency, &DEPENDENCY, |p, element, _| {
        *if element == Element::Catalog { &mut catalog } else { &mut display_name } =
            p.string_or(Expected::Name)?;
        Ok(())
    })?;
    if let (Some(span), Some(catalog), Some(display_name)) = (span, catalog, display_name) {
        p.keep(DependencyNode { span, catalog, display_name });
    }
    Ok(())
}

/// `classic_statement ::= '{' (sid_block ',')? effect_block ',' classic_action_block (',' classic_resource_block)?
/// (',' classic_condition_block)? '}'`
fn classic_statement(p: &mut Parser) -> Step<Option<Span>> {
    statement_with(p, classic_action_block)
}

/// `role_statement` is the same, with `role_action_block`.
fn role_statement(p: &mut Parser) -> Step<Option<Span>> {
    statement_with(p, role_action_block)
}

fn statement_with(
    p: &mut Parser,
    action_block: impl Fn(&mut Parser, Key) -> Step<ListNode>,
) -> Step<Option<Span>> {
    statement(p, &Kind::Classic.rules().statement, |p, blocks, element, key| {
        match element.positive() {
            Element::Sid => blocks.sid = sid_block(p)?,
            Element::Effect => blocks.effect = effect_block(p)?,
            Element::Action => blocks.actions = action_block(p, key)?.under(element),
            Element::Resource => blocks.resources = classic_resource_block(p, key)?.under(element),
            Element::Condition => blocks.condition = Some(classic_condition_block(p, key)?),
            _ => p.skip()?,
        }
        Ok(())
    })
}

/// `classic_action_block ::= ('"Action"' | '"NotAction"') ':' '[' (action_string (',' action_string)*)? ']'`
fn classic_action_block(p: &mut Parser, key: Key) -> Step<ListNode> {
    string_list(p, key, ACTIONS, |p, string| {
        p.read_or(string, classic::read_action, classic::action_fault).is_some()
    })
}

/// `role_action_block ::= ('"Action"' | '"NotAction"') ':' '[' (role_action_string (',' role_action_string)*)? ']'`
fn role_action_block(p: &mut Parser, key: Key) -> Step<ListNode> {
    string_list(p, key, ACTIONS, role_action_string)
}

/// `role_action_string ::= '"' NAME_CHAR ((NAME_CHAR | ' ')* NAME_CHAR)? '"'`
fn role_action_string(p: &mut Parser, string: Literal) -> bool {
    p.read_or(string, classic::read_role_action, action::fault).is_some()
}

/// `classic_resource_block ::= ('"Resource"' | '"NotResource"') ':' (agencies | '[' classic_resource_string… ']')`
fn classic_resource_block(p: &mut Parser, key: Key) -> Step<ListNode> {
    if p.at(Symbol::OpenBrace) {
        p.list_of::<Literal>(key, agencies)
    } else {
        string_list(p, key, RESOURCES, classic_resource_string)
    }
}

/// `classic_resource_string ::= resource_string - (NO_REGION | WITH_SPACE)`
fn classic_resource_string(p: &mut Parser, string: Literal) -> bool {
    p.read_or(string, classic::read_resource, classic::resource_fault).is_some()
}

/// `agencies ::= '{' '"uri"' ':' '[' (agency_string (',' agency_string)*)? ']' '}'`
fn agencies(p: &mut Parser) -> Step<Span> {
    let uri = |p: &mut Parser, _, key| {
        string_list(p, key, [Expected::Agencies, Expected::Agency], agency_string).map(drop)
    };
    Ok(p.elements_or(Expected::Resources, &AGENCIES, uri)?.unwrap_or_default())
}

/// `agency_string ::= '"/iam/agencies/' (CHAR - ' ')+ '"'`
fn agency_string(p: &mut Parser, string: Literal) -> bool {
    p.read_or(string, classic::read_agency, classic::agency_fault).is_some()
}

/// `classic_condition_block ::= '"Condition"' ':' '{' (classic_entry (',' classic_entry)*)? '}'`
fn classic_condition_block(p: &mut Parser, key: Key) -> Step<ListNode> {
    p.list_of::<ClauseNode>(key, |p| p.object_or(Expected::Condition, classic_entry))
}

/// `classic_entry ::= CLASSIC_OPERATOR ':' '{' (classic_test (',' classic_test)*)? '}'`
fn classic_entry(p: &mut Parser, key: Key) -> Step {
    let operator = operator(p, key, Language::Classic);
    clause(p, key, operator, classic_test)
}

/// `classic_test ::= condition_key_string ':' '[' (condition_value (',' condition_value)*)? ']'`
fn classic_test(p: &mut Parser, key: Key) -> Step {
    let is_valid = condition_key_string(p, key);
    test(p, key, is_valid, |p, key| value_list(p, key, condition_value))
}
