use super::statement::policy_statement;
use crate::diagnostic::Expected;
use crate::parser::combinators::{statement_list, version};
use crate::parser::cursor::{Key, Parser, Step};
use crate::text::Span;
use crate::vocabulary::Element;
use crate::vocabulary::members::POLICY;

/// `policy ::= '{' version_block ',' statement_block '}'`
pub(in crate::parser) fn policy(p: &mut Parser) -> Step<Option<Span>> {
    p.elements_or(Expected::Policy, &POLICY, |p, element, key| match element {
        Element::Version => version_block(p),
        _ => statement_block(p, key),
    })
}

/// `version_block ::= '"Version"' ':' '"5.0"'`
fn version_block(p: &mut Parser) -> Step {
    version(p, "5.0")
}

/// `statement_block ::= '"Statement"' ':' '[' policy_statement (',' policy_statement)* ']'`
fn statement_block(p: &mut Parser, key: Key) -> Step {
    statement_list(p, key, policy_statement)
}
