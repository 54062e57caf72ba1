use super::condition::condition_block;
use super::principal::principal_block;
use crate::ast::nodes::{ListNode, Literal};
use crate::diagnostic::Expected;
use crate::parser::combinators::{statement, string_list};
use crate::parser::cursor::{Key, Parser, Step};
use crate::parser::formats::{action, effect, resource};
use crate::text::Span;
use crate::vocabulary::{Effect, Element};

pub(super) const ACTIONS: [Expected; 2] = [Expected::Actions, Expected::Action];
pub(super) const RESOURCES: [Expected; 2] = [Expected::Resources, Expected::Resource];

/// `policy_statement ::= '{' (sid_block ',')? effect_block ',' (principal_block ',')? action_block
/// (',' resource_block)? (',' condition_block)? '}'`
pub(super) fn policy_statement(p: &mut Parser) -> Step<Option<Span>> {
    statement(p, &p.kind().rules().statement, |p, blocks, element, key| {
        match element.positive() {
            Element::Sid => blocks.sid = sid_block(p)?,
            Element::Effect => blocks.effect = effect_block(p)?,
            Element::Principal => blocks.principal = principal_block(p, key)?.under(element),
            Element::Action => blocks.actions = action_block(p, key)?.under(element),
            Element::Resource => blocks.resources = resource_block(p, key)?.under(element),
            _ => blocks.condition = Some(condition_block(p, key)?),
        }
        Ok(())
    })
}

/// `sid_block ::= '"Sid"' ':' STRING`
pub(super) fn sid_block(p: &mut Parser) -> Step<Option<Literal>> {
    p.string_or(Expected::Sid)
}

/// `effect_block ::= '"Effect"' ':' ('"Allow"' | '"Deny"')`
#[inline(always)]
pub(super) fn effect_block(p: &mut Parser) -> Step<Option<(Effect, Span)>> {
    let Some(word) = p.string_or(Expected::Effect)? else { return Ok(None) };
    Ok(p.read_or(word, effect::read, effect::fault).map(|effect| (effect, word.span)))
}

/// `action_block ::= ('"Action"' | '"NotAction"') ':' '[' (action_string (',' action_string)*)? ']'`
fn action_block(p: &mut Parser, key: Key) -> Step<ListNode> {
    string_list(p, key, ACTIONS, action_string)
}

/// `action_string ::= '"' ('*' | ACTION_CHAR+ ':' ACTION_CHAR* ':' ACTION_CHAR+) '"'`
fn action_string(p: &mut Parser, string: Literal) -> bool {
    p.read_or(string, action::read, action::fault).is_some()
}

/// `resource_block ::= ('"Resource"' | '"NotResource"') ':' '[' (resource_string (',' resource_string)*)? ']'`
fn resource_block(p: &mut Parser, key: Key) -> Step<ListNode> {
    string_list(p, key, RESOURCES, resource_string)
}

/// `resource_string ::= '"' ('*' | urn) '"'`
fn resource_string(p: &mut Parser, string: Literal) -> bool {
    p.read_or(string, resource::read, resource::fault).is_some()
}
