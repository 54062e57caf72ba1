//! The words that are valid at a position, with the meaning of each.

use super::site::{CursorSite, SlotRole};
use crate::access::{Budget, covers_ignoring_case};
use crate::catalog::Catalog;
use crate::messages::glossary;
use crate::text::printable;
use crate::vocabulary::actions::version_5;
use crate::vocabulary::bucket::{self, Format, S3_ACTION, bare_action, bare_key};
use crate::vocabulary::obs::{self, ActionTarget};
use crate::vocabulary::{
    BaseOperator, Effect, Element, KNOWN_KEYS, KeyFacts, Language, Operator, PrincipalType, SetQualifier,
    actions, classic, known_key,
};

/// The most actions that the hover of a wildcard lists.
const MOST_ACTIONS: usize = 30;

pub(super) fn suiting(site: &CursorSite<'_>) -> Vec<String> {
    let language = site.language;
    let present = site.cursor.objects.last();
    let is_present = |key: &str| present.is_some_and(|object| object.get(key).is_some());
    let named = |names: &[&str]| names.iter().map(|&name| name.into()).collect();
    let mut words: Vec<String> = match site.role {
        SlotRole::Element(members) => {
            let is_wanted = |element: &Element| {
                !is_present(element.opposite().name())
                    && (*element != Element::Depends || language == Language::Role)
            };
            let mut elements: Vec<_> = members
                .known
                .without(members.refused)
                .without(members.doubtful)
                .iter()
                .filter(is_wanted)
                .collect();
            elements.sort_by_key(|&element| !members.required.has(element));
            elements.into_iter().map(|element| element.name().into()).collect()
        }
        SlotRole::Version if language == Language::Bucket => return named(&[language.version()]),
        SlotRole::Version => return named(&[Language::V5.version(), Language::Classic.version()]),
        SlotRole::Effect => return named(&[Effect::Allow, Effect::Deny].map(Effect::name)),
        SlotRole::Boolean => return named(&["true", "false"]),
        SlotRole::Action => return actions(site),
        SlotRole::PrincipalType => PrincipalType::all_of(language)
            .iter()
            .map(|principal_type| principal_type.name().into())
            .collect(),
        SlotRole::Operator => operators(language),
        SlotRole::Key(operator) => keys(site, operator),
    };
    words.retain(|word| !is_present(word));
    words
}

fn operators(language: Language) -> Vec<String> {
    let forms = [
        (None, false),
        (None, true),
        (Some(SetQualifier::ForAnyValue), false),
        (Some(SetQualifier::ForAllValues), false),
    ];
    let in_form = |(qualifier, if_exists): (Option<SetQualifier>, bool)| {
        // For a bucket policy, only the plain form of each operator is documented, and `Null` is not.
        let suits = move |base: &BaseOperator| match (qualifier, if_exists, base.compares()) {
            (None, false, compared) => compared.is_some() || language != Language::Bucket,
            (.., compared) => compared.is_some() && language != Language::Bucket,
        };
        let bases = BaseOperator::all_of(language).map(|(base, _)| base).filter(suits);
        bases.map(move |base| Operator { qualifier, base, if_exists, legacy: false }.name_in(language))
    };
    forms.into_iter().flat_map(in_form).collect()
}

fn keys(site: &CursorSite<'_>, operator: Option<Operator>) -> Vec<String> {
    let names: Vec<&str> = match site.language {
        Language::Bucket => bucket::KEYS.iter().map(|key| key.name_in(site.format)).collect(),
        Language::V5 => KNOWN_KEYS
            .iter()
            .map(|key| key.name)
            .chain(site.catalog.into_iter().flat_map(Catalog::key_names))
            .collect(),
        Language::Classic | Language::Role => classic::KEYS.into(),
    };
    let compared = operator.and_then(|operator| operator.base().compares());
    let suits = |(_, facts): &(&str, KeyFacts)| {
        compared.zip(facts.value_type).is_none_or(|(wanted, actual)| wanted == actual)
    };
    let mut keys: Vec<_> =
        names.into_iter().filter_map(|name| Some((name, facts(site, name)?))).filter(suits).collect();
    keys.sort_by_key(|&(name, facts)| {
        (
            facts.multi_valued != operator.is_some_and(|operator| operator.qualifier().is_some()),
            name.to_lowercase(),
        )
    });
    keys.dedup_by(|(one, _), (other, _)| one.eq_ignore_ascii_case(other));
    keys.into_iter().map(|(name, facts)| [name, if facts.tagged { "/" } else { "" }].concat()).collect()
}

fn facts(site: &CursorSite<'_>, key: &str) -> Option<KeyFacts> {
    let is_of_obs = site.language == Language::Bucket || key.starts_with("obs:");
    let of_buckets = || bucket::find_key(key).filter(|_| is_of_obs).map(bucket::Key::facts);
    known_key(key).map(|known| known.facts).or_else(|| site.catalog?.key(key)).or_else(of_buckets)
}

/// The actions from the schemas, or from the built-in list for Version 1.1. The actions of OBS are added unless a
/// schema has them.
fn actions(site: &CursorSite<'_>) -> Vec<String> {
    let of_obs = obs::actions().filter(|_| !site.catalog.is_some_and(|catalog| catalog.has_service("obs")));
    let of_obs = of_obs.filter_map(|(name, target)| match (site.language, site.format) {
        (Language::Bucket, _) if target == ActionTarget::Service => None,
        (Language::Bucket, Format::Obs) => Some(name.into()),
        (Language::Bucket, Format::S3) => Some(format!("{S3_ACTION}{name}")),
        (Language::V5, _) => {
            Some(format!("obs:{}:{}{}", target.type_name(), name[..1].to_lowercase(), &name[1..]))
        }
        _ => Some(format!("obs:{}:{name}", target.type_name())),
    });
    let listed = match site.language {
        Language::Classic => actions::all(),
        Language::V5 => version_5::all(),
        Language::Role | Language::Bucket => &[],
    };
    let is_covered =
        |service: &str| service == "obs" || site.catalog.is_some_and(|catalog| catalog.has_service(service));
    let listed = listed.iter().filter(|name| !is_covered(name.split(':').next().unwrap_or_default()));
    // Schemas come from the user, so a name is offered only if it is safe inside a JSON string.
    let is_plain =
        |name: &String| name.bytes().all(|byte| byte.is_ascii_graphic() && !b"\"\\".contains(&byte));
    site.catalog
        .into_iter()
        .flat_map(Catalog::actions)
        .map(|entry| entry.name.clone())
        .filter(is_plain)
        .chain(of_obs)
        .chain(listed.map(|&name| name.into()))
        .collect()
}

pub(super) fn meaning(site: &CursorSite<'_>, word: &str) -> Option<String> {
    let language = site.language;
    let lang = site.lang;
    let joined = |parts: [Option<String>; 2]| {
        let parts: Vec<_> = parts.into_iter().flatten().map(|part| printable(&part).into_owned()).collect();
        (!parts.is_empty()).then(|| parts.join("\n"))
    };
    Some(match site.role {
        SlotRole::Element(members) => glossary::element(
            Element::from_name(word).filter(|&element| members.known.has(element))?,
            language,
            lang,
        )
        .into(),
        SlotRole::Effect => glossary::effect(Effect::named(word.as_bytes())?, lang).into(),
        SlotRole::PrincipalType => {
            glossary::principal_type(PrincipalType::named(word, language)?, language, lang).into()
        }
        SlotRole::Operator => glossary::operator(Operator::named(word, language)?, lang),
        SlotRole::Key(_) => {
            let key = word.split('/').next()?;
            let facts = facts(site, key)?;
            let own = || glossary::key(bare_key(key.strip_prefix("sts:").unwrap_or(key)), lang);
            let described = site.catalog.and_then(|catalog| catalog.description(key, lang)).or_else(own);
            joined([described.map(Into::into), Some(glossary::key_facts(facts, lang))])?
        }
        SlotRole::Action if word.contains(['*', '?']) => covered(site, word)?,
        SlotRole::Action => match site.catalog.and_then(|catalog| Some((catalog, catalog.action(word)?))) {
            Some((catalog, entry)) => {
                let types: Vec<&str> =
                    entry.resource_types.iter().map(|resource_type| &*resource_type.name).collect();
                joined([
                    catalog.description(word, lang).map(Into::into),
                    Some(glossary::resource_types(&types, lang)),
                ])?
            }
            None if language == Language::V5 && version_5::find(word).is_some() => {
                glossary::version_5_action(version_5::find(word)?, lang)
            }
            None if language == Language::Bucket || word.starts_with("obs:") => {
                glossary::obs_action(obs::action(bare_action(word))?.1, lang).into()
            }
            None if language == Language::Classic && actions::is_listed(word) => {
                glossary::listed_action(lang)
            }
            None => return None,
        },
        SlotRole::Version | SlotRole::Boolean => return None,
    })
}

/// `None` for a service whose actions are not known.
fn covered(site: &CursorSite<'_>, pattern: &str) -> Option<String> {
    let service = pattern.split(':').next()?;
    let budget = Budget::default();
    let is_known =
        site.catalog.is_some_and(|catalog| catalog.has_service(service) || service.contains(['*', '?']));
    let is_listed = match site.language {
        Language::Classic => service.contains(['*', '?']) || !actions::of_service(service).is_empty(),
        Language::V5 => !is_known && service != "obs" && version_5::has_service(service),
        Language::Role | Language::Bucket => false,
    };
    let all =
        (is_known || is_listed || site.language == Language::Bucket || service.eq_ignore_ascii_case("obs"))
            .then(|| actions(site))?;
    let covered: Vec<_> =
        all.into_iter().filter(|action| covers_ignoring_case(pattern, action, &budget)).collect();
    let more = (covered.len() > MOST_ACTIONS).then(|| "…".into());
    let lines = [glossary::covered_actions(covered.len(), site.lang)]
        .into_iter()
        .chain(covered.into_iter().take(MOST_ACTIONS))
        .chain(more)
        .chain(is_listed.then(|| glossary::list_is_partial(site.lang)));
    Some(lines.collect::<Vec<_>>().join("\n"))
}
