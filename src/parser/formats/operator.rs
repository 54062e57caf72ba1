use std::ops::Range;

use super::with_repair;
use crate::ast::Text;
use crate::diagnostic::{Code, Finding};
use crate::parser::Parser;
use crate::parser::keys::Key;
use crate::text::characters::as_meant;
use crate::text::quoted;
use crate::vocabulary::{BaseOperator, Element, IF_EXISTS, Operator, SetQualifier, nearest, operator_names};

/// Names from other policy languages, and slips too far from their operator for spelling to find.
const OTHER_NAMES: &[(BaseOperator, &str)] = &[
    (BaseOperator::StringEquals, "ArnEquals"),
    (BaseOperator::StringNotEquals, "ArnNotEquals"),
    (BaseOperator::StringMatch, "ArnLike"),
    (BaseOperator::StringNotMatch, "ArnNotLike"),
    (BaseOperator::StringLike, "StringContains"),
    (BaseOperator::Bool, "Boolean"),
    (BaseOperator::Bool, "BoolEquals"),
    (BaseOperator::Null, "IsNull"),
];

/// `condition_type_string ::= '"' ('ForAllValues:' | 'ForAnyValue:')? (OPERATOR | LEGACY_OPERATOR) 'IfExists'? '"'`
#[inline]
pub(in crate::parser) fn condition_type_string(p: &mut Parser, key: Key) -> Option<Operator> {
    let operator = Operator::from_name(p.str(key.literal));
    if operator.is_none() && !key.repeated {
        p.reject(Code::UnknownOperator, |p| fault(p.text(key.literal)));
    }
    operator
}

/// Whether `name` is a condition key, rather than an operator with a faulty qualifier.
pub(in crate::parser) fn is_misplaced_key(name: &str) -> bool {
    name.split_once(':').is_some_and(|(prefix, rest)| {
        !prefix.to_lowercase().starts_with("for")
            && Operator::from_name(rest).is_none()
            && Operator::from_name(prefix).is_none()
    })
}

fn fault(text: Text<'_>) -> Finding {
    let name = text.as_str();
    let message = format!("{} is not a condition operator", quoted(name));
    if is_misplaced_key(name) {
        let help = format!(
            "put it under an operator, as in {}",
            quoted(&format!("\"StringEquals\": {{\"{name}\": ...}}"))
        );
        return Finding::new(
            text.span(),
            format!("{} is a condition key, but an operator belongs here", quoted(name)),
            help,
        );
    }
    if Element::from_name(name).is_some() {
        return Finding::new(text.span(), message, "move it out of `Condition`, into the statement");
    }
    let meant = nearest_operator(&as_meant(name));
    let faulty = meant
        .map(|meant| faulty_part(name, meant))
        .filter(|part| !part.is_empty() && part.len() < name.len());
    let span = faulty.map_or(text.span(), |part| text.part(part).span());
    let help =
        "write an operator such as `StringEquals`, `StringMatch`, `NumberLessThan`, `Bool` or `IpAddress`";
    with_repair(Finding::new(span, message, help), text, meant.map(|meant| meant.to_string()))
}

fn nearest_operator(name: &str) -> Option<Operator> {
    let qualifiers = SetQualifier::ALL.map(|qualifier| (qualifier, qualifier.name()));
    let colonless =
        qualifiers.iter().find_map(|(qualifier, prefix)| Some((*qualifier, name.strip_prefix(prefix)?)));
    let (qualifier, rest) = match name.split_once(':') {
        Some((prefix, rest)) => (Some(nearest(prefix, qualifiers)?), rest),
        None => colonless.map_or((None, name), |(qualifier, rest)| (Some(qualifier), rest)),
    };
    let names = operator_names().chain(OTHER_NAMES.iter().copied()).flat_map(|(base, name)| {
        [((base, false), name.to_owned()), ((base, true), format!("{name}{IF_EXISTS}"))]
    });
    // A suggestion must not turn a test into its opposite.
    let negated = rest.to_lowercase().contains("not");
    let (base, if_exists) = nearest(
        &rest.replace("Numeric", "Number"),
        names.filter(|((base, _), _)| !negated || base.is_negated()),
    )?;
    Some(Operator { qualifier, base, if_exists, legacy: false })
}

/// What is left of `name` without the qualifier, base and suffix that it shares with `meant`.
fn faulty_part(name: &str, meant: Operator) -> Range<usize> {
    let qualifier = meant.qualifier.map_or("", SetQualifier::name);
    let parts = [
        qualifier,
        if qualifier.is_empty() { "" } else { ":" },
        meant.base.name(),
        if meant.if_exists { IF_EXISTS } else { "" },
    ];
    let mut faulty = 0..name.len();
    for part in parts {
        // `StringEqualss` has a faulty base, not a good base and a stray letter.
        match name[faulty.clone()].strip_prefix(part) {
            Some(rest) if !rest.starts_with(|c: char| c.is_ascii_lowercase()) || matches!(part, "" | ":") => {
                faulty.start += part.len()
            }
            _ => break,
        }
    }
    for part in parts.iter().rev() {
        let Some(rest) = name[faulty.clone()].strip_suffix(part) else { break };
        faulty.end = faulty.start + rest.len();
    }
    faulty
}
