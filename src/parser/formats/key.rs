use super::{bad_characters, first_run, with_repair};
use crate::ast::Text;
use crate::diagnostic::{Code, Finding};
use crate::parser::Parser;
use crate::parser::keys::Key;
use crate::text::characters::as_meant;
use crate::text::quoted;
use crate::vocabulary::{Element, Operator, known_key};

const FORM: &str = "write `g:Name` for a global key or `service:Name` for a service's, as in `g:UserName`";

/// `condition_key_string ::= ('"' KEY '"') - condition_type_string`
#[inline]
pub(in crate::parser) fn condition_key_string(p: &mut Parser, key: Key) -> bool {
    let valid = is_key(p.str(key.literal));
    if !valid && !key.repeated {
        p.reject(Code::InvalidConditionKey, |p| fault(p.text(key.literal)));
    }
    valid
}

/// Whether `name` belongs on a level above the keys, so that its value is no condition value.
pub(in crate::parser) fn is_misplaced_operator(name: &str) -> bool {
    Operator::from_name(name).is_some() || Element::from_name(name).is_some()
}

#[inline]
fn is_key(key: &str) -> bool {
    let name = untagged(key);
    let has_both_parts =
        name.bytes().position(|byte| byte == b':').is_some_and(|colon| colon > 0 && colon + 1 < name.len());
    let has_space = !name.bytes().all(|byte| byte.is_ascii_graphic()) && name.contains(char::is_whitespace);
    has_both_parts && !has_space && Operator::from_name(key).is_none()
}

#[inline]
fn untagged(key: &str) -> &str {
    &key[..key.bytes().position(|byte| byte == b'/').unwrap_or(key.len())]
}

fn fault(text: Text<'_>) -> Finding {
    let key = text.as_str();
    let name = untagged(key);
    let with_name = |name: String| Some(name + &key[untagged(key).len()..]).filter(|key| is_key(key));
    if is_misplaced_operator(key) {
        let message = format!("{} stands under an operator, where a condition key belongs", quoted(key));
        return Finding::new(text.span(), message, "close the operator above with `}` before it");
    }
    let has_colon = name.contains(':');
    if let Some(run) = first_run(name, |c| c.is_whitespace() || (c == '：' && !has_colon)) {
        return bad_characters(text, run, "a condition key", with_name(as_meant(name)), FORM);
    }
    match name.find(':') {
        None => {
            let message = if key.is_empty() {
                "this condition key is empty".into()
            } else {
                format!("the condition key {} has no prefix", quoted(key))
            };
            let global = known_key(&format!("g:{name}")).and_then(|known| with_name(known.name.into()));
            with_repair(Finding::new(text.span(), message, FORM), text, global)
        }
        Some(0) => {
            Finding::new(text.part(0..1).span(), "this condition key has no prefix before its colon", FORM)
        }
        Some(colon) => Finding::new(
            text.part(colon..colon + 1).span(),
            "this condition key has no name after its colon",
            FORM,
        ),
    }
}
