use super::{bad_characters, first_run, offering};
use crate::ast::Text;
use crate::diagnostic::{Finding, Grammar};
use crate::text::characters::as_meant;
use crate::text::{Scan, quoted};
use crate::vocabulary::members::{POLICY, STATEMENT};
use crate::vocabulary::{Element, Operator, known_key};

#[inline]
pub(in crate::parser) fn read(key: Scan<'_>) -> Option<()> {
    is_key(key).then_some(())
}

/// Whether `name` belongs on a level above the keys, so that its value is not a condition value.
pub(in crate::parser) fn is_misplaced_operator(name: &str) -> bool {
    Operator::exists(name)
        || Element::from_name(name)
            .is_some_and(|element| POLICY.known.has(element) || STATEMENT.known.has(element))
}

#[inline]
fn is_key(key: Scan<'_>) -> bool {
    let name_end = key.find(0, |bytes| bytes.is(b'/')).unwrap_or(key.bytes().len());
    let Some(colon) = key.find(0, |bytes| bytes.is(b':')).filter(|&colon| colon > 0 && colon + 1 < name_end)
    else {
        return false;
    };
    let name = || &key.text()[..name_end];
    let is_odd = key.find(0, |bytes| !bytes.within(b'!'..=b'~')).is_some_and(|at| at < name_end);
    let may_be_operator = key.bytes()[..colon].starts_with(b"For") && name_end == key.bytes().len();
    !((is_odd && name().contains(char::is_whitespace)) || (may_be_operator && Operator::exists(name())))
}

pub(in crate::parser) fn fault(text: Text<'_>) -> Finding {
    let key = text.as_str();
    let (name, tag) = key.split_at(key.find('/').unwrap_or(key.len()));
    let with_name = |name: String| Some(name + tag).filter(|key| is_key(Scan::of(key)));
    if is_misplaced_operator(key) {
        return Grammar::OperatorForKey(quoted(key)).at(text.span());
    }
    let has_colon = name.contains(':');
    if let Some(run) = first_run(name, |c| c.is_whitespace() || (c == '：' && !has_colon)) {
        return bad_characters(text, run, with_name(as_meant(name)), |culprit, meant| {
            Grammar::KeyCharacter { culprit, meant }
        });
    }
    match name.find(':') {
        None if key.is_empty() => Grammar::EmptyKey.at(text.span()),
        None => {
            let global = known_key(&format!("g:{name}")).and_then(|known| with_name(known.name.into()));
            offering(global, text, text.span(), |meant| Grammar::KeyWithoutPrefix {
                written: quoted(key),
                meant,
            })
        }
        Some(0) => Grammar::EmptyKeyPrefix.at(text.part(0..1).span()),
        Some(colon) => Grammar::EmptyKeyName.at(text.part(colon..colon + 1).span()),
    }
}
