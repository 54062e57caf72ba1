//! Looks condition keys up, in the built-in table and the catalog, and reports unknown ones.

use super::Context;
use crate::ast::ConditionKey;
use crate::diagnostic::{Applicability, Check, Code, Finding, Fix};
use crate::text::characters::is_invisible;
use crate::text::{escape, quoted};
use crate::vocabulary::{KNOWN_KEYS, KeyFacts, known_key, nearest};

/// What is known about `key`. Reports it if it should be known and is not.
pub(super) fn facts(cx: &mut Context, key: ConditionKey<'_>) -> Option<KeyFacts> {
    let name = key.untagged().as_str();
    let is_global = matches!(name.as_bytes(), [b'g' | b'G', b':', ..]);
    let built_in = || known_key(name).map(|known| known.facts);
    let facts = if is_global {
        built_in().or_else(|| cx.catalog?.key(name))
    } else {
        cx.catalog.and_then(|it| it.key(name)).or_else(built_in)
    };
    let has_tag = name.len() + 1 < key.text().as_str().len();
    let fits =
        facts.filter(|facts| facts.tagged == has_tag && (has_tag || name.len() == key.text().as_str().len()));
    // An invisible character is the cause then, and has its own finding.
    if fits.is_none()
        && (is_global || cx.catalog.is_some_and(|it| it.has_service(key.prefix().as_str())))
        && !name.contains(is_invisible)
        && cx.sink.wants(Code::UnknownConditionKey)
    {
        let names = KNOWN_KEYS
            .iter()
            .map(|known| known.name)
            .chain(cx.catalog.into_iter().flat_map(|it| it.key_names()));
        cx.sink.raise(unknown_key(key, is_global, facts, names));
    }
    fits
}

fn unknown_key<'n>(
    key: ConditionKey<'_>,
    is_global: bool,
    facts: Option<KeyFacts>,
    names: impl Iterator<Item = &'n str>,
) -> Finding {
    let (span, name) = (key.text().span(), key.untagged());
    let shown = quoted(name.as_str());
    match facts {
        Some(facts) if facts.tagged => {
            return Check::NeedsTag { key: shown, example: quoted(&format!("{name}/env")) }.at(span);
        }
        Some(_) => return Check::TakesNoTag(shown).at(span),
        None => {}
    }
    let with_same_prefix = names.filter_map(|known| {
        let (prefix, rest) = known.split_once(':')?;
        prefix.eq_ignore_ascii_case(key.prefix().as_str()).then_some((known, rest))
    });
    let known = nearest(key.name().as_str(), with_same_prefix);
    let meant = known.map(quoted);
    let problem = if is_global {
        Check::UnknownGlobalKey { key: shown, meant }
    } else {
        Check::KeyNotInSchema { key: shown, meant }
    };
    problem
        .at(span)
        .fix(known.map(|known| Fix::new(Applicability::Unsafe).edit(name.content(), escape(known))))
}
