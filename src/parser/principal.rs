//! `Principal` and `NotPrincipal`, and which kinds of policy have them.

use super::elements::Elements;
use super::keys::Key;
use super::value::{Expected, StringList, string_list, value, wrong_type};
use super::{Parser, Step};
use crate::ast::nodes::{ListNode, Literal, PrincipalNode, ScopeNode};
use crate::ast::placeholders;
use crate::diagnostic::{Applicability, Code, Finding};
use crate::lexer::Symbol;
use crate::text::characters::{as_meant, describe};
use crate::text::{Span, quoted};
use crate::vocabulary::{Element, Kind, PrincipalType, Principals, nearest};

const NAMED: Expected =
    Expected { subject: "a principal", shape: "an object", example: r#"{"Service": ["service.OBS"]}"# };
const EVERYONE: Expected = Expected {
    subject: "the principal of a control or endpoint policy",
    shape: "a string",
    example: r#""*""#,
};
const NAMES: StringList = StringList {
    list: Expected {
        subject: "the principals of a type",
        shape: "a list of strings",
        example: r#"["service.OBS"]"#,
    },
    item: Expected { subject: "a principal", shape: "a string", example: r#""service.OBS""# },
};
const SERVICE_PREFIX: &str = "service.";

pub(super) fn is_supported(kind: Kind, element: Element) -> bool {
    match kind.rules().principals {
        Principals::Forbidden => element.positive() != Element::Principal,
        Principals::Everyone => element != Element::NotPrincipal,
        Principals::Named => true,
    }
}

#[inline]
pub(super) fn require_principal(p: &mut Parser, elements: &Elements) {
    match p.kind.rules().principals {
        Principals::Forbidden => {}
        Principals::Named => elements.require(p, Element::Principal, NAMED.example),
        Principals::Everyone => elements.require(p, Element::Principal, EVERYONE.example),
    }
}

/// `principal_block ::= ('"Principal"' | '"NotPrincipal"') ':' ('"*"' | principal_map)`
///
/// Also returns whether it is `"*"`.
pub(super) fn principal_block(p: &mut Parser, key: Key, element: Element) -> Step<(ScopeNode, bool)> {
    let first = p.nodes.principals.len();
    let (span, everyone) = if is_supported(p.kind, element) {
        principal_value(p)?
    } else {
        p.reject(Code::UnsupportedElement, |p| {
            let help = match p.kind.rules().principals {
                Principals::Everyone => "write `\"Principal\": \"*\"`, and narrow it with a `Condition`",
                _ => "delete it, or check the policy as the kind that it is: `trust` or `resource`",
            };
            Finding::new(key.span(), format!("{} cannot have `{element}`", p.kind.rules().noun), help)
        });
        p.muted(principal_value)?
    };
    let list = ListNode::new(key.span(), span, first..p.nodes.principals.len());
    Ok((ScopeNode { list, negated: element.is_negated() }, everyone))
}

fn principal_value(p: &mut Parser) -> Step<(Span, bool)> {
    let only_everyone = p.kind.rules().principals == Principals::Everyone;
    let expected = if only_everyone { &EVERYONE } else { &NAMED };
    let span = match p.string() {
        Some(literal) if p.str(literal) == "*" => {
            p.clues.has_bucket_principal = true;
            return Ok((literal.span, true));
        }
        Some(literal) => literal.span,
        None if !p.at(Symbol::OpenBrace) => return Ok((wrong_type(p, expected)?, false)),
        None if only_everyone => p.muted(principal_map)?,
        None => return Ok((principal_map(p)?, false)),
    };
    p.reject(Code::InvalidPrincipal, |_| {
        let message = if only_everyone {
            "the only principal of a control or endpoint policy is `\"*\"`"
        } else {
            "a principal must stand under its type: `IAM`, `Service` or `Federated`"
        };
        Finding::new(span, message, format!("write it like `{}`", expected.example))
    });
    Ok((span, false))
}

/// `principal_map ::= '{' principal_entry (',' principal_entry)* '}'`
fn principal_map(p: &mut Parser) -> Step<Span> {
    let (mut empty, gaps) = (true, p.gaps);
    let span = p.object(|p, key| {
        empty = false;
        principal_entry(p, key)
    })?;
    if empty && p.gaps == gaps {
        p.reject(Code::InvalidPrincipal, |_| {
            Finding::new(span, "this principal names nobody", format!("write it like `{}`", NAMED.example))
        });
    }
    Ok(span)
}

/// `principal_entry ::= '"Service"' ':' '[' service_principal… ']' | ('"IAM"' | …) ':' '[' principal_string… ']'`
fn principal_entry(p: &mut Parser, key: Key) -> Step {
    let name = p.str(key.literal);
    let Some(principal_type) = PrincipalType::from_name(name) else {
        p.clues.has_bucket_principal |= matches!(name, "ID" | "AWS");
        p.reject(Code::InvalidPrincipal, |p| unknown_type(p.str(key.literal), key.span()));
        return value(p).map(drop);
    };
    let format = if principal_type == PrincipalType::Service { service_principal } else { principal_string };
    let names =
        string_list(p, key, &NAMES, |p, name| placeholders(p.str(name)).next().is_some() || format(p, name))?;
    p.nodes.principals.push(PrincipalNode { principal_type, names });
    Ok(())
}

fn unknown_type(name: &str, span: Span) -> Finding {
    let message = format!("{} is not a type of principal", quoted(name));
    match nearest(&as_meant(name), PrincipalType::ALL.map(|it| (it.name(), it.name()))) {
        Some(meant) => Finding::new(span, message, format!("write `{meant}`"))
            .replace(Applicability::Unsafe, format!("\"{meant}\"")),
        None => Finding::new(
            span,
            message,
            "write `IAM` for accounts, `Service` for cloud services or `Federated` for identity providers",
        ),
    }
}

/// `service_principal ::= '"service.' ([A-Za-z0-9] | '-')+ '"'`
fn service_principal(p: &mut Parser, name: Literal) -> bool {
    let is_code = |code: &str| {
        (1..=56).contains(&code.len()) && code.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-')
    };
    let valid = p.str(name).strip_prefix(SERVICE_PREFIX).is_some_and(is_code);
    if !valid {
        p.reject(Code::InvalidPrincipal, |p| {
            let message = format!("{} is not a service principal", quoted(p.str(name)));
            Finding::new(
                name.span,
                message,
                "write `service.` and then 1 to 56 letters, digits or hyphens, as in `service.OBS`",
            )
        });
    }
    valid
}

/// `principal_string ::= '"' (CHAR - SPACE)+ '"'`
fn principal_string(p: &mut Parser, name: Literal) -> bool {
    let space = p.str(name).chars().find(|c| c.is_whitespace());
    let valid = space.is_none() && !p.str(name).is_empty();
    if !valid {
        p.reject(Code::InvalidPrincipal, |_| {
            let message = space.map_or("this principal is empty".into(), |space| {
                format!("{} is not allowed in a principal", describe(space))
            });
            Finding::new(
                name.span,
                message,
                "write an account ID under `IAM`, or an identity provider's URN under `Federated`",
            )
        });
    }
    valid
}
