//! Building blocks that several productions share, such as lists, with their error handling.

use super::cursor::{Key, Parser, Step};
use super::formats;
use crate::ast::UnknownNode;
use crate::ast::nodes::{ClauseNode, ListNode, Literal, ScopeNode, StatementNode, TestNode};
use crate::diagnostic::{Applicability, Expected, Fix, Grammar};
use crate::lexer::Symbol;
use crate::text::{Span, quoted};
use crate::vocabulary::{Effect, Element, Language, Members, Operator, PrincipalType, Principals};

/// The blocks of a statement, as they are read.
#[derive(Default)]
pub(super) struct Blocks {
    pub(super) sid: Option<Literal>,
    pub(super) effect: Option<(Effect, Span)>,
    pub(super) principal: Option<ScopeNode>,
    pub(super) actions: Option<ScopeNode>,
    pub(super) resources: Option<ScopeNode>,
    pub(super) condition: Option<ListNode>,
}

/// `'{' block (',' block)* '}'`. The statement is kept if it has an effect and actions.
#[inline(always)]
pub(super) fn statement(
    p: &mut Parser,
    members: &Members,
    mut block: impl FnMut(&mut Parser, &mut Blocks, Element, Key) -> Step,
) -> Step<Option<Span>> {
    let start = p.mark();
    let mut blocks = Blocks::default();
    let span = p.elements_or(
        Expected::Statement,
        members,
        #[inline(always)]
        |p, element, key| block(p, &mut blocks, element, key),
    )?;
    let Some(whole) = span else { return Ok(None) };
    let Blocks { sid, mut effect, principal, mut actions, resources, condition } = blocks;
    let complete = p.is_intact_since(start);
    let is_open = p.has_hole(whole) && (effect.is_none() || !p.has_all_text_since(start));
    if is_open {
        // The known parts of the statement are still checked.
        effect.get_or_insert((Effect::Deny, whole));
        actions = actions.or(ListNode::new(whole, whole, 0..0).under(Element::Action));
    }
    if let (Some(effect), Some(actions)) = (effect, actions) {
        p.keep(StatementNode {
            span: whole,
            sid,
            effect,
            actions,
            resources,
            principal,
            condition,
            complete,
            is_open,
        });
    }
    Ok(span)
}

/// `'[' statement (',' statement)* ']'`. A lone statement is reported, and read as a list of one.
#[inline(always)]
pub(super) fn statement_list(
    p: &mut Parser,
    key: Key,
    statement: fn(&mut Parser) -> Step<Option<Span>>,
) -> Step {
    let start = p.mark();
    if p.at(Symbol::OpenBracket) {
        let list = p.array(|p| statement(p).map(drop))?;
        if list.is_empty {
            p.remark(|_| Grammar::NoStatements.at(list.span));
        }
    } else if !p.at(Symbol::OpenBrace) {
        p.wrong_type(Expected::Statements)?;
    } else if let Some(span) = statement(p)? {
        lone_value(p, key, span, Applicability::safe_if(p.is_sure_of_bounds_since(start)));
    }
    if key.repeated {
        // It is unknown which of the lists the service would use.
        p.doubt_statements();
    }
    Ok(())
}

/// `'[' (string (',' string)*)? ']'`, where `format` checks each string. A lone string is reported, and
/// read as a list of one.
#[inline(always)]
pub(super) fn string_list(
    p: &mut Parser,
    key: Key,
    expected: [Expected; 2],
    format: impl Fn(&mut Parser, Literal) -> bool,
) -> Step<ListNode> {
    let is_lone = p.at_string() && !p.at_value_hole();
    let list = strings(p, key, expected, format)?;
    if is_lone {
        lone_value(p, key, list.value, Applicability::Safe);
    }
    Ok(list)
}

/// `string | '[' (string (',' string)*)? ']'`
#[inline(always)]
pub(super) fn strings(
    p: &mut Parser,
    key: Key,
    [list, item]: [Expected; 2],
    format: impl Fn(&mut Parser, Literal) -> bool,
) -> Step<ListNode> {
    p.list_of::<Literal>(key, |p| {
        if p.at(Symbol::OpenBracket) {
            return items(p, key, |p| {
                if let Some(string) = p.string_or(item)?.filter(|&string| format(p, string)) {
                    p.keep(string);
                }
                Ok(())
            });
        }
        let Some(string) = p.string() else { return p.wrong_type(list) };
        if format(p, string) {
            p.keep(string);
        }
        Ok(string.span)
    })
}

/// `'[' (value (',' value)*)? ']'`. A lone value is reported, and read as a list of one.
#[inline]
pub(super) fn value_list(p: &mut Parser, key: Key, value: fn(&mut Parser) -> Step<Span>) -> Step<Span> {
    if p.at(Symbol::OpenBracket) {
        return items(p, key, |p| value(p).map(drop));
    }
    let is_lone = (p.at_string() && !p.at_value_hole()) || p.at(Symbol::Number) || p.at(Symbol::Boolean);
    let span = value(p)?;
    if is_lone {
        lone_value(p, key, span, Applicability::Safe);
    }
    Ok(span)
}

/// `'[' (item (',' item)*)? ']'`
pub(super) fn list_or(p: &mut Parser, expected: Expected, item: fn(&mut Parser) -> Step) -> Step<Span> {
    if p.at(Symbol::OpenBracket) { Ok(p.array(item)?.span) } else { p.wrong_type(expected) }
}

/// `'[' (item (',' item)*)? ']'`, with a remark if there is none.
#[inline(always)]
pub(super) fn items(p: &mut Parser, key: Key, item: impl FnMut(&mut Parser) -> Step) -> Step<Span> {
    let list = p.array(item)?;
    if list.is_empty {
        p.remark(|p| Grammar::EmptyList { key: quoted(p.str(key.literal)) }.at(list.span));
    }
    Ok(list.span)
}

#[cold]
fn lone_value(p: &mut Parser, key: Key, span: Span, applicability: Applicability) {
    p.remark(|p| {
        let written = p.written(span);
        let meant = (!written.starts_with('{')).then(|| quoted(&format!("[{written}]")));
        let is_unconfirmed = p.language() == Language::Bucket;
        let problem = Grammar::LoneValue { key: quoted(p.str(key.literal)), meant, is_unconfirmed };
        problem.at(span).fix(Fix::new(applicability).wrap(span, "[", "]"))
    });
}

/// `'{' (test (',' test)*)? '}'` under `operator`. If the operator is invalid, the tests are still read if they look
/// like tests.
#[inline(always)]
pub(super) fn clause(
    p: &mut Parser,
    key: Key,
    operator: Option<Operator>,
    test: impl FnMut(&mut Parser, Key) -> Step,
) -> Step {
    if operator.is_none()
        && (!p.at(Symbol::OpenBrace) || formats::operator::is_misplaced_key(p.str(key.literal), p.language()))
    {
        return p.skip_member(key);
    }
    p.enter_clause(operator);
    let tests = p.list_of::<TestNode>(key, |p| p.object_or(Expected::Tests, test))?;
    match operator {
        Some(operator) => p.keep(ClauseNode { name: key.literal, operator, tests }),
        None => p.leave_out(key, tests.value),
    }
    Ok(())
}

/// The `values` of a condition key. If the key is invalid, they are still read, unless the key belongs on an outer
/// level.
#[inline(always)]
pub(super) fn test(
    p: &mut Parser,
    key: Key,
    is_valid: bool,
    values: impl FnOnce(&mut Parser, Key) -> Step<Span>,
) -> Step {
    if !is_valid && formats::key::is_misplaced_operator(p.str(key.literal)) {
        return p.skip_member(key);
    }
    let values = p.list_of::<Literal>(key, |p| values(p, key))?;
    if is_valid {
        p.keep(TestNode { key: key.literal, values });
    } else {
        p.leave_out(key, values.value);
    }
    Ok(())
}

/// Reads a condition value that is not a string. A number or boolean is reported, and read as its text.
#[cold]
pub(super) fn unquoted_value(p: &mut Parser) -> Step<Span> {
    if !p.at(Symbol::Number) && !p.at(Symbol::Boolean) {
        return p.wrong_type(Expected::ConditionValue(p.compared()));
    }
    let value = p.decode();
    p.remark(|p| {
        let written = quoted(p.str(value));
        let meant = quoted(&format!("\"{}\"", p.str(value)));
        let fix = Fix::new(Applicability::Safe).wrap(value.span, "\"", "\"");
        Grammar::UnquotedValue { written, meant, is_unconfirmed: p.language() == Language::Bucket }
            .at(value.span)
            .fix(fix)
    });
    p.keep(value);
    Ok(value.span)
}

/// The one value that `Version` has in the language being read.
#[inline(always)]
pub(super) fn version(p: &mut Parser, version: &str) -> Step {
    let word = p.word(version);
    p.keep_version(word);
    if word.is_some() { Ok(()) } else { wrong_version(p, version) }
}

#[cold]
fn wrong_version(p: &mut Parser, version: &str) -> Step {
    let is_number = p.at(Symbol::Number);
    let span = p.value()?;
    if p.has_hole(span) {
        return Ok(());
    }
    p.reject(|p| {
        let lacks_only_quotes = is_number && p.written(span) == version;
        let problem = if lacks_only_quotes {
            Grammar::VersionIsNumber
        } else {
            Grammar::UnknownVersion(quoted(p.written(span)))
        };
        problem.at(span).replace(Applicability::safe_if(lacks_only_quotes), format!("\"{version}\""))
    });
    Ok(())
}

/// `'{' entry (',' entry)* '}'`, in a kind of policy that names its principals.
pub(super) fn principals(p: &mut Parser, entry: impl FnMut(&mut Parser, Key) -> Step) -> Step<Span> {
    let only_everyone = p.kind().rules().principals == Principals::Everyone;
    let (span, problem) = if p.at(Symbol::OpenBrace) && !only_everyone {
        let map = p.object(entry)?;
        (map.span, map.is_empty.then_some(Grammar::NoPrincipals))
    } else if p.at(Symbol::OpenBrace) || p.at_string() {
        (p.value()?, Some(if only_everyone { Grammar::NotEveryone } else { Grammar::UntypedPrincipal }))
    } else {
        return p.wrong_type(if only_everyone { Expected::Everyone } else { Expected::Principal });
    };
    let is_unknown_string = p.has_hole(span) && !p.written(span).starts_with('{');
    if is_unknown_string {
        p.keep_unknown(UnknownNode::Value(Literal::plain(span)));
    } else if let Some(problem) = problem {
        p.reject(|_| problem.at(span));
    }
    Ok(span)
}

/// The name of an operator in `language`.
#[inline(always)]
pub(super) fn operator(p: &mut Parser, key: Key, language: Language) -> Option<Operator> {
    p.read_key_or(
        key,
        |name| Operator::named(name.text(), language),
        |name| formats::operator::fault(name, language),
    )
}

/// The name of a type of principal in the language being read.
pub(super) fn principal_type(p: &mut Parser, key: Key) -> Option<PrincipalType> {
    let language = p.language();
    p.read_or(
        key.literal,
        |name| PrincipalType::named(name.text(), language),
        |name| formats::principal::type_fault(name, language),
    )
}
