//! A statement and its simple elements.

use super::condition::condition_block;
use super::elements::{Elements, Owner};
use super::formats::{action_string, resource_string};
use super::keys::Key;
use super::principal::{principal_block, require_principal};
use super::value::{Expected, StringList, string_list, value, wrong_type};
use super::{Parser, Step};
use crate::ast::nodes::{Literal, ScopeNode, StatementNode};
use crate::diagnostic::{Applicability, Code, Finding};
use crate::lexer::Symbol;
use crate::text::characters::as_meant;
use crate::text::{Span, quoted};
use crate::vocabulary::{Effect, Element, nearest};

const STATEMENT: Expected = Expected {
    subject: "a statement",
    shape: "an object",
    example: r#"{"Effect": "Allow", "Action": [...]}"#,
};
const SID: Expected = Expected { subject: "`Sid`", shape: "a string", example: r#""ReadLogs""# };
const EFFECT: Expected =
    Expected { subject: "`Effect`", shape: "a string", example: r#""Allow"` or `"Deny""# };
const ACTIONS: StringList = StringList {
    list: Expected { subject: "the actions", shape: "a list of strings", example: r#"["ecs:servers:list"]"# },
    item: Expected { subject: "an action", shape: "a string", example: r#""ecs:servers:list""# },
};
const RESOURCES: StringList = StringList {
    list: Expected {
        subject: "the resources",
        shape: "a list of strings",
        example: r#"["obs:*:*:bucket:logs"]"#,
    },
    item: Expected { subject: "a resource", shape: "a string", example: r#""obs:*:*:bucket:logs""# },
};

/// `policy_statement ::= '{' (sid_block ',')? effect_block ',' (principal_block ',')? action_block
/// (',' resource_block)? (',' condition_block)? '}'`
pub(super) fn policy_statement(p: &mut Parser) -> Step<Span> {
    if !p.at(Symbol::OpenBrace) {
        return wrong_type(p, &STATEMENT);
    }
    let damage = p.damage;
    let mut elements = Elements::new(p, Owner::Statement);
    let (mut sid, mut effect, mut principal) = (None, None, None);
    let (mut actions, mut resources, mut condition) = (None, None, None);
    let span = p.members(
        |p, key| elements.read(p, key),
        |p, (key, element)| {
            match element {
                Some(Element::Sid) => sid = sid_block(p)?,
                Some(Element::Effect) => effect = effect_block(p)?,
                Some(it @ (Element::Principal | Element::NotPrincipal)) => {
                    principal = Some(principal_block(p, key, it)?)
                }
                Some(it @ (Element::Action | Element::NotAction)) => {
                    actions = Some(action_block(p, key, it)?)
                }
                Some(it @ (Element::Resource | Element::NotResource)) => {
                    resources = Some(resource_block(p, key, it)?)
                }
                Some(Element::Condition) => condition = Some(condition_block(p, key)?),
                Some(Element::Version | Element::Statement) | None => _ = value(p)?,
            }
            Ok(())
        },
    )?;
    elements.require(p, Element::Effect, r#""Allow"` or `"Effect": "Deny""#);
    elements.require(p, Element::Action, ACTIONS.list.example);
    require_principal(p, &elements);

    p.clues.statements += 1;
    p.clues.trust_statements += usize::from(principal.is_some() && has_only_sts_actions(p, actions));
    if let (Some(effect), Some(actions)) = (effect, actions) {
        let (principal, principal_is_everyone) =
            principal.map_or((None, false), |(node, all)| (Some(node), all));
        let complete = p.damage == damage;
        let node = StatementNode {
            span,
            sid,
            effect,
            actions,
            resources,
            principal,
            principal_is_everyone,
            condition,
            complete,
        };
        p.nodes.statements.push(node);
    }
    Ok(span)
}

fn has_only_sts_actions(p: &Parser, actions: Option<ScopeNode>) -> bool {
    let is_sts =
        |&action: &Literal| p.str(action).get(..4).is_some_and(|start| start.eq_ignore_ascii_case("sts:"));
    actions.is_none_or(|actions| !actions.negated && p.nodes.strings[actions.list.items()].iter().all(is_sts))
}

/// `sid_block ::= '"Sid"' ':' STRING`
#[inline(always)]
fn sid_block(p: &mut Parser) -> Step<Option<Literal>> {
    let sid = p.string();
    if sid.is_none() {
        wrong_type(p, &SID)?;
    }
    Ok(sid)
}

/// `effect_block ::= '"Effect"' ':' ('"Allow"' | '"Deny"')`
#[inline(always)]
fn effect_block(p: &mut Parser) -> Step<Option<(Effect, Span)>> {
    let Some(literal) = p.string() else { return wrong_type(p, &EFFECT).map(|_| None) };
    match p.scan(literal).bytes() {
        b"Allow" => Ok(Some((Effect::Allow, literal.span))),
        b"Deny" => Ok(Some((Effect::Deny, literal.span))),
        _ => {
            p.reject(Code::InvalidEffect, |p| invalid_effect(p.str(literal), literal.span));
            Ok(None)
        }
    }
}

fn invalid_effect(written: &str, span: Span) -> Finding {
    let message = format!("`Effect` must be `Allow` or `Deny`, not {}", quoted(written));
    let meanings = [
        ("Allow", "Allow"),
        ("Allow", "Allowed"),
        ("Allow", "允许"),
        ("Deny", "Deny"),
        ("Deny", "Denied"),
        ("Deny", "拒绝"),
    ];
    let meant = as_meant(written);
    // `Disallow` and `不允许` are near in spelling and opposite in meaning.
    let keeps_its_start =
        |name: &str| name.to_lowercase().chars().next() == meant.to_lowercase().chars().next();
    match nearest(&meant, meanings.into_iter().filter(|(_, name)| keeps_its_start(name))) {
        Some(effect) => Finding::new(span, message, format!("write `\"{effect}\"`"))
            .replace(Applicability::Unsafe, format!("\"{effect}\"")),
        None => Finding::new(span, message, "write `\"Allow\"` or `\"Deny\"`"),
    }
}

/// `action_block ::= ('"Action"' | '"NotAction"') ':' '[' (action_string (',' action_string)*)? ']'`
#[inline(always)]
fn action_block(p: &mut Parser, key: Key, element: Element) -> Step<ScopeNode> {
    Ok(ScopeNode { list: string_list(p, key, &ACTIONS, action_string)?, negated: element.is_negated() })
}

/// `resource_block ::= ('"Resource"' | '"NotResource"') ':' '[' (resource_string (',' resource_string)*)? ']'`
#[inline(always)]
fn resource_block(p: &mut Parser, key: Key, element: Element) -> Step<ScopeNode> {
    if element.is_negated() && !p.kind.rules().has_not_resource && p.str(key.literal) == "NotResource" {
        p.remark(Code::NotResource, |_| {
            let message =
                "`NotResource` may be refused: Huawei's API reference has it, but its grammar page does not";
            Finding::new(
                key.span(),
                message,
                "list the resources under `Resource` if you can, or try the policy on the service",
            )
        });
    }
    Ok(ScopeNode { list: string_list(p, key, &RESOURCES, resource_string)?, negated: element.is_negated() })
}
