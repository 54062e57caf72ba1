use crate::ast::nodes::{ListNode, Literal, PrincipalNode};
use crate::diagnostic::Expected;
use crate::parser::combinators::{principal_type, principals, string_list};
use crate::parser::cursor::{Key, Parser, Step};
use crate::parser::formats::principal;
use crate::text::Span;
use crate::vocabulary::PrincipalType;

pub(super) const NAMES: [Expected; 2] = [Expected::PrincipalNames, Expected::PrincipalName];

/// `principal_block ::= ('"Principal"' | '"NotPrincipal"') ':' ('"*"' | principal_map)`
pub(super) fn principal_block(p: &mut Parser, key: Key) -> Step<ListNode> {
    match p.word("*") {
        Some(star) => Ok(ListNode::everyone(key.span(), star.span)),
        None => p.list_of::<PrincipalNode>(key, principal_map),
    }
}

/// `principal_map ::= '{' principal_entry (',' principal_entry)* '}'`
fn principal_map(p: &mut Parser) -> Step<Span> {
    principals(p, principal_entry)
}

/// `principal_entry ::= '"Service"' ':' '[' service_principal… ']' | ('"IAM"' | …) ':' '[' principal_string… ']'`
fn principal_entry(p: &mut Parser, key: Key) -> Step {
    let Some(principal_type) = principal_type(p, key) else {
        return p.skip_member(key);
    };
    let names = match principal_type {
        PrincipalType::Service => string_list(p, key, NAMES, service_principal)?,
        _ => string_list(p, key, NAMES, principal_string)?,
    };
    p.keep(PrincipalNode { principal_type, names });
    Ok(())
}

/// `service_principal ::= '"service.' ([A-Za-z0-9] | '-')+ '"'`
fn service_principal(p: &mut Parser, string: Literal) -> bool {
    p.read_or(string, principal::read_service, principal::service_fault).is_some()
}

/// `principal_string ::= '"' (CHAR - SPACE)+ '"'`
pub(super) fn principal_string(p: &mut Parser, string: Literal) -> bool {
    p.read_or(string, principal::read_name, principal::name_fault).is_some()
}
