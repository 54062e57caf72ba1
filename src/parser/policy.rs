//! The policy object.

use super::dialect::Dialect;
use super::elements::{Elements, Owner};
use super::keys::Key;
use super::statement::policy_statement;
use super::value::{Expected, expected_array, value, wrong_type};
use super::{Parser, Step};
use crate::diagnostic::{Applicability, Code, Finding};
use crate::lexer::Symbol;
use crate::text::{Span, quoted};
use crate::vocabulary::Element;

const POLICY: Expected = Expected {
    subject: "a policy",
    shape: "an object",
    example: r#"{"Version": "5.0", "Statement": [...]}"#,
};
const STATEMENTS: Expected = Expected {
    subject: "`Statement`",
    shape: "a list of statements",
    example: r#"[{"Effect": "Allow", "Action": [...]}]"#,
};

/// `policy ::= '{' version_block ',' statement_block '}'`
#[inline(always)]
pub(super) fn policy(p: &mut Parser) -> Step<Option<Span>> {
    if !p.at(Symbol::OpenBrace) {
        return wrong_type(p, &POLICY).map(|_| None);
    }
    p.clues.opening_brace = p.token.span;
    let mut elements = Elements::new(p, Owner::Policy);
    let span = p.members(
        |p, key| elements.read(p, key),
        |p, (key, element)| match element {
            Some(Element::Version) => version_block(p),
            Some(_) => statement_block(p, key),
            None => value(p).map(drop),
        },
    )?;
    elements.require(p, Element::Version, r#""5.0""#);
    elements.require(p, Element::Statement, STATEMENTS.example);
    if p.clues.has_two_statement_lists {
        // Nobody knows which of the lists counts.
        p.nodes.statements.iter_mut().for_each(|statement| statement.complete = false);
    }
    Ok(Some(span))
}

/// `version_block ::= '"Version"' ':' '"5.0"'`
fn version_block(p: &mut Parser) -> Step {
    let is_first = !std::mem::replace(&mut p.clues.has_version, true);
    let symbol = p.token.symbol;
    let literal = p.string();
    if literal.is_some_and(|literal| matches!(p.scan(literal).bytes(), b"5.0")) {
        return Ok(());
    }
    let span = literal.map_or_else(|| value(p), |literal| Ok(literal.span))?;
    let written = literal.map_or(&p.source[span.range()], |literal| p.str(literal));
    let lacks_only_quotes = symbol == Symbol::Number && written == "5.0";
    let shown = quoted(&p.source[span.range()]);
    match Dialect::of_version(written).filter(|_| is_first) {
        Some(dialect) => p.clues.other_version = Some((dialect, span)),
        None => p.reject(Code::InvalidVersion, |_| {
            let message = if lacks_only_quotes {
                "`Version` must be a string, not a number".into()
            } else {
                format!("`Version` must be `\"5.0\"`, not {shown}")
            };
            Finding::new(span, message, "write `\"5.0\"`")
                .replace(Applicability::safe_if(lacks_only_quotes), "\"5.0\"")
        }),
    }
    Ok(())
}

/// `statement_block ::= '"Statement"' ':' '[' policy_statement (',' policy_statement)* ']'`
fn statement_block(p: &mut Parser, key: Key) -> Step {
    let (damage, gaps) = (p.damage, p.gaps);
    match p.token.symbol {
        Symbol::OpenBracket => {
            let (span, empty) = p.array(|p| policy_statement(p).map(drop))?;
            if empty && p.gaps == gaps {
                p.remark(Code::NoStatements, |_| {
                    Finding::new(
                        span,
                        "the policy has no statements",
                        format!("add one, as in `{}`", STATEMENTS.example),
                    )
                });
            }
        }
        Symbol::OpenBrace => {
            let span = policy_statement(p)?;
            let bounds_are_certain = p.damage == damage || !p.is_repaired();
            expected_array(p, key, span, bounds_are_certain);
        }
        _ => _ = wrong_type(p, &STATEMENTS)?,
    }
    p.clues.has_two_statement_lists |= key.repeated;
    Ok(())
}
