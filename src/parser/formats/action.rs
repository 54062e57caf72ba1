use super::{bad_characters, first_run, with_repair};
use crate::ast::Text;
use crate::ast::nodes::Literal;
use crate::diagnostic::{Code, Finding};
use crate::parser::Parser;
use crate::text::characters::as_meant;
use crate::text::quoted;

const FORM: &str = "write `service:type:operation`, as in `ecs:servers:list`, or `*`";

/// `action_string ::= '"' ('*' | ACTION_CHAR+ ':' ACTION_CHAR* ':' ACTION_CHAR+) '"'`
#[inline]
pub(in crate::parser) fn action_string(p: &mut Parser, literal: Literal) -> bool {
    let valid = is_action(p.str(literal));
    if !valid {
        p.reject(Code::InvalidAction, |p| fault(p.text(literal)));
    }
    valid
}

const fn is_action_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.' | '*' | '?')
}

/// A byte weighs 0 in a part, 1 as a colon and 3 otherwise, so a sum of 2 means two colons and no fault.
static WEIGHTS: [u8; 256] = {
    let mut weights = [3; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        if is_action_char(byte as char) {
            weights[byte as usize] = 0;
        }
        byte += 1;
    }
    weights[b':' as usize] = 1;
    weights
};

#[inline]
fn is_action(text: &str) -> bool {
    let weight: u32 = text.bytes().map(|byte| u32::from(WEIGHTS[usize::from(byte)])).sum();
    (weight == 2 && !text.starts_with(':') && !text.ends_with(':')) || text == "*"
}

fn fault(text: Text<'_>) -> Finding {
    let action = text.as_str();
    let valid = |repaired: String| is_action(&repaired).then_some(repaired);
    if let Some(run) = first_run(action, |c| c != ':' && !is_action_char(c)) {
        let is_list = action.contains(',') && action.split(',').all(|one| is_action(one.trim()));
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
                Some(_) => Finding {
                    help: format!(
                        "add the missing part, as in {}",
                        quoted(&format!("{service}:<type>:{last}"))
                    ),
                    ..finding
                },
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
