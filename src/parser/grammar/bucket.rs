//! OBS bucket policies. The OBS and the S3 format differ in their strings alone.

use super::condition::condition_value_list;
use super::principal::{NAMES, principal_string};
use super::statement::{ACTIONS, RESOURCES, effect_block, sid_block};
use crate::ast::nodes::{ClauseNode, ListNode, Literal, PrincipalNode};
use crate::diagnostic::Expected;
use crate::parser::combinators::{
    clause, operator, principal_type, principals, statement, statement_list, strings, test,
};
use crate::parser::cursor::{Key, Parser, Step};
use crate::parser::formats::bucket;
use crate::text::Span;
use crate::vocabulary::members::BUCKET_POLICY;
use crate::vocabulary::{Element, Kind, Language, PrincipalType};

/// `bucket_policy ::= '{' ('"Version"' ':' STRING ',')? ('"Id"' ':' STRING ',')? (sid_block ',')?
/// '"Statement"' ':' '[' bucket_statement (',' bucket_statement)* ']' '}'`
pub(in crate::parser) fn bucket_policy(p: &mut Parser) -> Step<Option<Span>> {
    p.elements_or(Expected::Policy, &BUCKET_POLICY, |p, element, key| {
        match element {
            Element::Version => p.string_or(Expected::Version).map(|version| p.keep_version(version))?,
            Element::Id => p.extras().id = p.string_or(Expected::Name)?,
            Element::Sid => _ = sid_block(p)?,
            _ => statement_list(p, key, bucket_statement)?,
        }
        Ok(())
    })
}

/// `bucket_statement ::= '{' (sid_block ',')? effect_block ',' bucket_principal_block ',' bucket_action_block ','
/// bucket_resource_block (',' bucket_condition_block)? '}'`
fn bucket_statement(p: &mut Parser) -> Step<Option<Span>> {
    statement(p, &Kind::Bucket.rules().statement, |p, blocks, element, key| {
        match element.positive() {
            Element::Sid => blocks.sid = sid_block(p)?,
            Element::Effect => blocks.effect = effect_block(p)?,
            Element::Principal => blocks.principal = bucket_principal_block(p, key)?.under(element),
            Element::Action => blocks.actions = bucket_action_block(p, key)?.under(element),
            Element::Resource => blocks.resources = bucket_resource_block(p, key)?.under(element),
            _ => blocks.condition = Some(bucket_condition_block(p, key)?),
        }
        Ok(())
    })
}

/// `bucket_principal_block ::= ('"Principal"' | '"NotPrincipal"') ':' ('"*"' | '{' bucket_principal_entry… '}')`
fn bucket_principal_block(p: &mut Parser, key: Key) -> Step<ListNode> {
    match p.word("*") {
        Some(star) => Ok(ListNode::everyone(key.span(), star.span)),
        None => p.list_of::<PrincipalNode>(key, |p| principals(p, bucket_principal_entry)),
    }
}

/// `bucket_principal_entry ::= '"ID"' ':' (ID | '[' ID… ']') | '"AWS"' ':' … | '"Federated"' ':' …
/// | ('"Service"' | '"CanonicalUser"') ':' (principal_string | '[' principal_string… ']')`
fn bucket_principal_entry(p: &mut Parser, key: Key) -> Step {
    let Some(principal_type) = principal_type(p, key) else { return p.skip_member(key) };
    let names = strings(p, key, NAMES, |p, string| match principal_type {
        PrincipalType::Service | PrincipalType::CanonicalUser => principal_string(p, string),
        of => p
            .read_or(
                string,
                |name| bucket::read_principal(name, of),
                |name| bucket::principal_fault(name, of),
            )
            .is_some(),
    })?;
    p.keep(PrincipalNode { principal_type, names });
    Ok(())
}

/// `bucket_action_block ::= ('"Action"' | '"NotAction"') ':' (bucket_action_string | '[' bucket_action_string… ']')`
fn bucket_action_block(p: &mut Parser, key: Key) -> Step<ListNode> {
    strings(p, key, ACTIONS, bucket_action_string)
}

/// `bucket_action_string ::= '"' NAME_CHAR+ '"'`
fn bucket_action_string(p: &mut Parser, string: Literal) -> bool {
    p.read_or(string, bucket::read_action, bucket::action_fault).is_some()
}

/// `bucket_resource_block ::= ('"Resource"' | '"NotResource"') ':' (bucket_resource_string | '[' bucket_resource_string… ']')`
fn bucket_resource_block(p: &mut Parser, key: Key) -> Step<ListNode> {
    strings(p, key, RESOURCES, bucket_resource_string)
}

/// `bucket_resource_string ::= '"' 'arn:aws:s3:::'? BUCKET ('/' CHAR*)? '"'`
fn bucket_resource_string(p: &mut Parser, string: Literal) -> bool {
    p.read_or(string, bucket::read_resource, bucket::resource_fault).is_some()
}

/// `bucket_condition_block ::= '"Condition"' ':' '{' (bucket_entry (',' bucket_entry)*)? '}'`
fn bucket_condition_block(p: &mut Parser, key: Key) -> Step<ListNode> {
    p.list_of::<ClauseNode>(key, |p| p.object_or(Expected::Condition, bucket_entry))
}

/// `bucket_entry ::= BUCKET_OPERATOR ':' '{' (bucket_test (',' bucket_test)*)? '}'`
fn bucket_entry(p: &mut Parser, key: Key) -> Step {
    let operator = operator(p, key, Language::Bucket);
    clause(p, key, operator, bucket_test)
}

/// `bucket_test ::= BUCKET_KEY ':' condition_value_list`
fn bucket_test(p: &mut Parser, key: Key) -> Step {
    let is_valid = p.read_key_or(key, bucket::read_key, bucket::key_fault).is_some();
    test(p, key, is_valid, condition_value_list)
}
