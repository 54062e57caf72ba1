use super::{bad_characters, first_run, with_repair};
use crate::ast::Text;
use crate::ast::nodes::Literal;
use crate::diagnostic::{Code, Finding};
use crate::parser::Parser;
use crate::text::characters::as_meant;
use crate::text::{Bytes, Scan, quoted};

const FORM: &str = "write `service:type:operation`, as in `ecs:servers:list`, or `*`";

/// `action_string ::= '"' ('*' | ACTION_CHAR+ ':' ACTION_CHAR* ':' ACTION_CHAR+) '"'`
#[inline(always)]
pub(in crate::parser) fn action_string(p: &mut Parser, literal: Literal) -> bool {
    let valid = is_action(p.scan(literal));
    if !valid {
        p.reject(Code::InvalidAction, |p| fault(p.text(literal)));
    }
    valid
}

#[inline(always)]
fn is_action_char(bytes: Bytes) -> Bytes {
    let alphanumeric = bytes.within(b'a'..=b'z') | bytes.within(b'A'..=b'Z') | bytes.within(b'0'..=b'9');
    alphanumeric | bytes.within(b'-'..=b'.') | bytes.is(b'_') | bytes.is(b'*') | bytes.is(b'?')
}

#[inline(always)]
fn is_action(text: Scan<'_>) -> bool {
    let (mut others, bytes) = (text.find_all(|bytes| !is_action_char(bytes)), text.bytes());
    match (others.next(), others.next(), others.next()) {
        (Some(first), Some(second), None) => {
            [bytes[first], bytes[second]] == *b"::" && first > 0 && second + 1 < bytes.len()
        }
        _ => bytes == b"*",
    }
}

fn fault(text: Text<'_>) -> Finding {
    let action = text.as_str();
    let valid = |repaired: String| is_action(Scan::of(&repaired)).then_some(repaired);
    if let Some(run) = first_run(action, |c| {
        c != ':' && Scan::of(c.encode_utf8(&mut [0; 4])).any(|bytes| !is_action_char(bytes))
    }) {
        let is_list = action.contains(',') && action.split(',').all(|one| is_action(Scan::of(one.trim())));
        let rule = if is_list {
            "give each action its own quotes"
        } else {
            "an action has letters, digits, `_ - . * ?` and two colons"
        };
        return bad_characters(text, run, "an action", valid(as_meant(action)), rule);
    }
    let colons: Vec<usize> = action.match_indices(':').map(|(at, _)| at).take(3).collect();
    let whole = |message: String| Finding::new(text.span(), message, FORM);
    let at_colon = |at: usize, message: &str| Finding::new(text.part(at..at + 1).span(), message, FORM);
    match colons[..] {
        _ if action.is_empty() => whole("this action is empty".into()),
        [] => with_repair(
            whole(format!("{} has no colons, but an action has three parts", quoted(action))),
            text,
            valid(action.replace('.', ":")),
        ),
        [colon] => {
            let finding = whole(format!("{} has two parts, but an action has three", quoted(action)));
            let (service, last) = (&action[..colon], &action[colon + 1..]);
            match valid(format!("{service}:*:{last}")) {
                Some(every_action) if last == "*" => with_repair(finding, text, Some(every_action)),
                // No fix: a wildcard for the missing part would grant more than was asked for.
                Some(_) => finding.help(format!(
                    "add the missing part, as in {}",
                    quoted(&format!("{service}:<type>:{last}"))
                )),
                None => finding,
            }
        }
        [0, _] => at_colon(0, "this action has no service before its first colon"),
        [_, last] => at_colon(last, "this action has no operation after its last colon"),
        [_, _, extra, ..] => {
            Finding::new(text.part(extra..action.len()).span(), "this action has more than three parts", FORM)
        }
    }
}
