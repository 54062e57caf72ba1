use std::ops::Range;

use super::offering;
use crate::ast::Text;
use crate::diagnostic::{Finding, Grammar};
use crate::text::characters::as_meant;
use crate::text::quoted;
use crate::vocabulary::{
    BaseOperator, Element, IF_EXISTS, Language, Operator, SetQualifier, bucket, nearest,
};

/// Names from other policy languages, and typos that are too far from their operator for a spelling match.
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

/// Whether `name` is a condition key, rather than an operator with a faulty qualifier.
pub(in crate::parser) fn is_misplaced_key(name: &str, language: Language) -> bool {
    let has_a_prefix = name.split_once(':').is_some_and(|(prefix, rest)| {
        !prefix.to_lowercase().starts_with("for") && !Operator::exists(rest) && !Operator::exists(prefix)
    });
    has_a_prefix || (language == Language::Bucket && bucket::find_key(name).is_some())
}

pub(in crate::parser) fn fault(text: Text<'_>, language: Language) -> Finding {
    let name = text.as_str();
    if is_misplaced_key(name, language) {
        let example = quoted(&format!("\"StringEquals\": {{\"{name}\": ...}}"));
        return Grammar::KeyForOperator { key: quoted(name), example }.at(text.span());
    }
    if let Some(element) = Element::from_name(name) {
        return Grammar::ElementForOperator(element).at(text.span());
    }
    let meant = nearest_operator(&as_meant(name), language);
    let faulty = meant
        .map(|meant| faulty_part(name, meant, language))
        .filter(|part| !part.is_empty() && part.len() < name.len());
    let span = faulty.map_or(text.span(), |part| text.part(part).span());
    offering(meant.map(|meant| meant.name_in(language)), text, span, |meant| Grammar::UnknownOperator {
        written: quoted(name),
        meant,
    })
}

fn nearest_operator(name: &str, language: Language) -> Option<Operator> {
    let qualifiers = SetQualifier::ALL.map(|qualifier| (qualifier, qualifier.name()));
    let colonless =
        qualifiers.iter().find_map(|(qualifier, prefix)| Some((*qualifier, name.strip_prefix(prefix)?)));
    let (qualifier, rest) = match name.split_once(':') {
        Some((prefix, rest)) => (Some(nearest(prefix, qualifiers)?), rest),
        None => colonless.map_or((None, name), |(qualifier, rest)| (Some(qualifier), rest)),
    };
    let names = BaseOperator::all_of(language)
        .chain(BaseOperator::all_of(Language::V5))
        .chain(OTHER_NAMES.iter().copied())
        .flat_map(|(base, name)| {
            [((base, false), name.to_owned()), ((base, true), format!("{name}{IF_EXISTS}"))]
        });
    // A suggestion must not turn a test into its opposite.
    let negated = rest.to_lowercase().contains("not");
    let (base, if_exists) = nearest(
        &rest.replace("Numeric", "Number").replace("AnyOf", ""),
        names.filter(|((base, _), _)| !negated || base.is_negated()),
    )?;
    // The operator with the nearest spelling would compare differently.
    base.name_in(language)?;
    Some(Operator { qualifier, base, if_exists, legacy: false })
}

/// What is left of `name` without the qualifier, base and suffix that it shares with `meant`.
fn faulty_part(name: &str, meant: Operator, language: Language) -> Range<usize> {
    let qualifier = meant.qualifier.map_or("", SetQualifier::name);
    let parts = [
        qualifier,
        if qualifier.is_empty() { "" } else { ":" },
        meant.base.name_in(language).unwrap_or_default(),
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
