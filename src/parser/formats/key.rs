use super::{bad_characters, first_run, with_repair};
use crate::ast::Text;
use crate::diagnostic::{Code, Finding};
use crate::parser::Parser;
use crate::parser::keys::Key;
use crate::text::characters::as_meant;
use crate::text::{Scan, quoted};
use crate::vocabulary::{Element, Operator, known_key};

const FORM: &str = "write `g:Name` for a global key or `service:Name` for a service's, as in `g:UserName`";

/// `condition_key_string ::= ('"' KEY '"') - condition_type_string`
#[inline]
pub(in crate::parser) fn condition_key_string(p: &mut Parser, key: Key) -> bool {
    let valid = is_key(p.scan(key.literal));
    if !valid && !key.repeated {
        p.reject(Code::InvalidConditionKey, |p| fault(p.text(key.literal)));
    }
    valid
}

/// Whether `name` belongs on a level above the keys, so that its value is no condition value.
pub(in crate::parser) fn is_misplaced_operator(name: &str) -> bool {
    Operator::from_name(name).is_some() || Element::from_name(name).is_some()
}

#[inline(always)]
fn is_key(key: Scan<'_>) -> bool {
    let name_end = key.find(0, |bytes| bytes.is(b'/')).unwrap_or(key.bytes().len());
    let Some(colon) = key.find(0, |bytes| bytes.is(b':')).filter(|&colon| colon > 0 && colon + 1 < name_end)
    else {
        return false;
    };
    let name = || String::from_utf8_lossy(&key.bytes()[..name_end]);
    let is_odd = key.find(0, |bytes| !bytes.within(b'!'..=b'~')).is_some_and(|at| at < name_end);
    let may_be_operator = key.bytes()[..colon].starts_with(b"For") && name_end == key.bytes().len();
    !((is_odd && name().contains(char::is_whitespace))
        || (may_be_operator && Operator::from_name(&name()).is_some()))
}

fn fault(text: Text<'_>) -> Finding {
    let key = text.as_str();
    let (name, tag) = key.split_at(key.find('/').unwrap_or(key.len()));
    let with_name = |name: String| Some(name + tag).filter(|key| is_key(Scan::of(key)));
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
