use crate::ast::{Text, placeholders};
use crate::diagnostic::{Finding, Grammar};
use crate::text::characters::as_meant;
use crate::text::{Scan, quoted};
use crate::vocabulary::{Language, PrincipalType, nearest};

pub(in crate::parser) fn type_fault(key: Text<'_>, language: Language) -> Finding {
    let meant = nearest(
        &as_meant(key.as_str()),
        PrincipalType::all_of(language).iter().map(|&known| (known, known.name())),
    );
    let problem = Grammar::UnknownPrincipalType { written: quoted(key.as_str()), meant };
    problem.at(key.span()).rename(meant.map(PrincipalType::name))
}

/// A name with a placeholder passes here, so that it gets the more helpful placeholder warning.
pub(super) fn has_placeholder(name: &str) -> bool {
    placeholders(name).next().is_some() || name.contains("${")
}

pub(in crate::parser) fn read_service(name: Scan<'_>) -> Option<()> {
    let is_code = |code: &str| {
        (1..=56).contains(&code.len()) && code.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-')
    };
    (name.text().strip_prefix("service.").is_some_and(is_code) || has_placeholder(name.text())).then_some(())
}

pub(in crate::parser) fn service_fault(name: Text<'_>) -> Finding {
    Grammar::NotAService(quoted(name.as_str())).at(name.span())
}

pub(in crate::parser) fn read_name(name: Scan<'_>) -> Option<()> {
    let name = name.text();
    ((!name.is_empty() && !name.contains(char::is_whitespace)) || has_placeholder(name)).then_some(())
}

pub(in crate::parser) fn name_fault(name: Text<'_>) -> Finding {
    let space = name.as_str().chars().find(|c| c.is_whitespace());
    space.map_or(Grammar::EmptyPrincipal, Grammar::SpaceInPrincipal).at(name.span())
}
