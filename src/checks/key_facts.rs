//! Looks condition keys up, in the built-in table and the catalog, and reports unknown ones.

use super::CheckContext;
use crate::ast::ConditionKey;
use crate::diagnostic::{Applicability, Check, Code, Finding, Fix, Respelt};
use crate::text::characters::is_invisible;
use crate::text::{escape, has_hole, quoted};
use crate::vocabulary::bucket::Format;
use crate::vocabulary::{KNOWN_KEYS, KeyFacts, Language, bucket, classic, known_key, nearest};

/// What is known about `key`. Reports it if it should be known and is not.
pub(super) fn facts(cx: &mut CheckContext, key: ConditionKey<'_>) -> Option<KeyFacts> {
    match cx.language {
        _ if !key.text().is_ascii() && has_hole(key.untagged().as_str()) => None,
        Language::Bucket => of_obs(cx, key),
        Language::Classic | Language::Role if key.prefix().as_str().eq_ignore_ascii_case("obs") => {
            of_obs(cx, key)
        }
        _ => of_iam(cx, key),
    }
}

fn of_obs(cx: &mut CheckContext, key: ConditionKey<'_>) -> Option<KeyFacts> {
    let written = key.text().as_str();
    let span = key.text().span();
    let known = bucket::find_key(written);
    let is_bucket = cx.language == Language::Bucket;
    let formats = cx.format.map_or([Format::Obs, Format::S3], |format| [format; 2]);
    match known {
        Some(known) if is_bucket && formats.iter().all(|&format| !known.is_spelt(written, format)) => {
            let meant = known.name_in(formats[0]);
            let respelt = Respelt { written: quoted(written), meant: quoted(meant), format: formats[0] };
            cx.sink.raise(Check::KeySpeltOtherwise(respelt).at(span).rename(Some(meant)));
        }
        None if cx.sink.wants(Code::UnknownConditionKey) && !written.contains(is_invisible) => {
            let near =
                nearest(bucket::bare_key(written), bucket::KEYS.iter().map(|known| (known, known.name)));
            let meant = near.map(|near| {
                if is_bucket { near.name_in(formats[0]).into() } else { format!("obs:{}", near.name) }
            });
            // No list of the keys that IAM policies have for OBS was found.
            if is_bucket || meant.is_some() {
                cx.sink.raise(
                    Check::UnknownBucketKey { key: quoted(written), meant: meant.as_deref().map(quoted) }
                        .at(span)
                        .rename(meant),
                );
            }
        }
        _ => {}
    }
    known.map(bucket::Key::facts)
}

fn of_iam(cx: &mut CheckContext, key: ConditionKey<'_>) -> Option<KeyFacts> {
    let name = key.untagged().as_str();
    let language = cx.language;
    let is_of_this_language = |name: &str| {
        language == Language::V5 || classic::KEYS.iter().any(|key| key.eq_ignore_ascii_case(name))
    };
    let is_global = matches!(name.as_bytes(), [b'g' | b'G', b':', ..]);
    let built_in = || known_key(name).map(|known| known.facts);
    let facts = if is_global {
        built_in().or_else(|| cx.catalog?.key(name))
    } else {
        cx.catalog.and_then(|catalog| catalog.key(name)).or_else(built_in)
    };
    let has_tag = name.len() + 1 < key.text().as_str().len();
    let fits =
        facts.filter(|facts| facts.tagged == has_tag && (has_tag || name.len() == key.text().as_str().len()));
    // In that case the cause is an invisible character, which has its own finding.
    if fits.is_none()
        && (is_global || cx.catalog.is_some_and(|catalog| catalog.has_service(key.prefix().as_str())))
        && !name.contains(is_invisible)
        && cx.sink.wants(Code::UnknownConditionKey)
    {
        let names = KNOWN_KEYS
            .iter()
            .map(|known| known.name)
            .filter(|name| is_of_this_language(name))
            .chain(cx.catalog.into_iter().flat_map(|catalog| catalog.key_names()));
        cx.sink.raise(unknown_key(key, is_global, facts, names));
    } else if fits.is_some() && is_global && !is_of_this_language(name) {
        cx.sink.raise(Check::NotAClassicKey(quoted(name)).at(key.text().span()));
    } else if facts.is_none() && !is_global {
        global_key_under_another_prefix(cx, key);
    }
    fits
}

/// A service may have a key with the name of a global one, so only a prefix that is not a service counts.
fn global_key_under_another_prefix(cx: &mut CheckContext, key: ConditionKey<'_>) {
    const VENDOR_PREFIXES: [&str; 13] = [
        "huaweicloud",
        "huawei",
        "hwcloud",
        "hwc",
        "hws",
        "hw",
        "hc",
        "otc",
        "global",
        "aws",
        "acs",
        "qcs",
        "volc",
    ];
    if !VENDOR_PREFIXES.iter().any(|prefix| key.prefix().eq_ignore_ascii_case(prefix)) {
        return;
    }
    if let Some(known) = known_key(&format!("g:{}", key.name())) {
        let problem =
            Check::UnknownGlobalKey { key: quoted(&key.untagged()), meant: Some(quoted(known.name)) };
        cx.sink.raise(
            problem
                .at(key.span())
                .fix(Fix::new(Applicability::Unsafe).edit(key.untagged().content(), known.name)),
        );
    }
}

fn unknown_key<'n>(
    key: ConditionKey<'_>,
    is_global: bool,
    facts: Option<KeyFacts>,
    names: impl Iterator<Item = &'n str>,
) -> Finding {
    let span = key.text().span();
    let name = key.untagged();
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
