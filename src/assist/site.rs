//! Decides what kind of word is valid at the cursor, and in which policy language.

use super::cursor::{Cursor, Object};
use crate::catalog::Catalog;
use crate::hosts::Document;
use crate::text::Lang;
use crate::vocabulary::bucket::{Format, S3_ACTION, S3_RESOURCE};
use crate::vocabulary::members::{AGENCIES, BUCKET_POLICY, DEPENDENCY};
use crate::vocabulary::{BaseOperator, Element, Kind, Language, Members, Operator};

#[derive(Clone, Copy)]
pub(super) enum SlotRole {
    Element(&'static Members),
    Version,
    Effect,
    Action,
    PrincipalType,
    Operator,
    /// A condition key, with its operator if that is valid.
    Key(Option<Operator>),
    Boolean,
}

pub(super) struct CursorSite<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) role: SlotRole,
    pub(super) language: Language,
    /// Used only for a bucket policy.
    pub(super) format: Format,
    /// Schemas describe Version 5.0 alone.
    pub(super) catalog: Option<&'a Catalog>,
    pub(super) lang: Lang,
}

impl<'a> CursorSite<'a> {
    pub(super) fn at(document: &'a Document<'_>, offset: usize) -> Option<Self> {
        let source = document.source();
        let options = document.options();
        let policy = document
            .policies()
            .iter()
            .find(|policy| (policy.span().start()..=policy.span().end()).contains(&offset));
        // A heredoc or a call starts before its policy, and a local may be far from the code that uses it.
        let mut cursor = Cursor::at(source, policy.map_or(0, |policy| policy.span().start()), offset)
            .filter(|_| !document.is_foreign())?;
        let holds_statements = |object: &Object<'_>| object.open_key == Some(Element::Statement.name());
        let root = cursor
            .objects
            .iter()
            .rposition(holds_statements)
            .or(cursor.objects.iter().rposition(|object| object.get("Statement").is_some()));
        let is_begun = |object: &Object<'_>| {
            object.members.iter().all(|(key, _)| {
                Element::from_name(key).is_some_and(|element| BUCKET_POLICY.known.has(element))
            })
        };
        let is_new_file = source.trim_start_matches('\u{feff}').trim_start().starts_with('{')
            && matches!(&cursor.objects[..], [only] if is_begun(only));
        cursor.objects.drain(..root.or((policy.is_some() || is_new_file).then_some(0))?);

        if !document.is_named() && !shows_a_huawei_policy(cursor.objects.first()?, source) {
            return None;
        }

        let parsed = policy.map(|policy| policy.policy.kind_and_language(options));
        let (kind, language) = reading(&cursor.objects, parsed.flatten(), is_new_file || policy.is_some())?;
        let text = policy.map_or(source, |policy| &source[policy.span().range()]);
        let format = if text.contains(S3_RESOURCE) || text.contains(&format!("\"{S3_ACTION}")) {
            Format::S3
        } else {
            Format::Obs
        };
        let catalog = options.catalog.as_deref().filter(|_| language == Language::V5);
        Some(Self {
            role: role(&cursor.objects, kind, language)?,
            cursor,
            language,
            format,
            catalog,
            lang: options.lang,
        })
    }
}

/// An editor opens any JSON file, so the outermost object must show that it is a policy, and not another cloud's.
fn shows_a_huawei_policy(root: &Object<'_>, source: &str) -> bool {
    match root.get(Element::Version.name()).filter(|version| !version.is_empty()) {
        Some(version) => [Language::V5, Language::Classic, Language::Role, Language::Bucket]
            .iter()
            .any(|language| language.version().starts_with(version)),
        None => {
            (root.get("Statement").is_some() || root.get("Version").is_some())
                && !source.contains("arn:aws:iam")
        }
    }
}

/// The kind and language that the parser detects, unless the text is still too short to tell.
fn reading(
    objects: &[Object<'_>],
    parsed: Option<(Kind, Language)>,
    is_ours: bool,
) -> Option<(Kind, Language)> {
    let version = objects.first()?.get(Element::Version.name()).filter(|version| !version.is_empty());
    let statement = objects.get(1);
    let assumes = statement
        .and_then(|statement| statement.get("Action"))
        .is_some_and(|action| action.starts_with("sts:agencies:assume"));
    let has = |element: Element| statement.is_some_and(|statement| statement.get(element.name()).is_some());
    let has_principal = has(Element::Principal) || has(Element::NotPrincipal);
    let by_version = [Language::V5, Language::Classic, Language::Role]
        .into_iter()
        .find(|language| Some(language.version()) == version);
    match parsed.or(by_version.map(|language| (language.kind(), language))) {
        Some((Kind::Identity, _)) | None if version.is_none() && has_principal && is_ours => {
            Some((Kind::Bucket, Language::Bucket))
        }
        Some((Kind::Identity, language)) if (assumes && !has(Element::Resource)) || has_principal => {
            Some((Kind::Trust, language))
        }
        None if is_ours && version.is_none() => Some((Kind::Identity, Language::V5)),
        other => other,
    }
}

fn role(objects: &[Object<'_>], kind: Kind, language: Language) -> Option<SlotRole> {
    use Element::*;
    let path: Vec<Option<Element>> = objects
        .iter()
        .map(|object| object.open_key.and_then(Element::from_name).map(Element::positive))
        .collect();
    let operator = || Operator::named(objects.get(2)?.open_key?, language);
    let is_key = objects.last()?.open_key.is_none();
    Some(match (&path[..], is_key) {
        ([_], true) => SlotRole::Element(language.policy_members()),
        ([Some(Version)], _) => SlotRole::Version,
        ([Some(Depends), _], true) => SlotRole::Element(&DEPENDENCY),
        ([Some(Statement), _], true) => SlotRole::Element(&kind.rules().statement),
        ([Some(Statement), Some(Effect)], _) => SlotRole::Effect,
        ([Some(Statement), Some(Action)], _) => SlotRole::Action,
        ([Some(Statement), Some(Resource), _], true) if kind == Kind::Classic => SlotRole::Element(&AGENCIES),
        ([Some(Statement), Some(Principal), _], true) => SlotRole::PrincipalType,
        ([Some(Statement), Some(Condition), _], true) => SlotRole::Operator,
        ([Some(Statement), Some(Condition), _, _], true) => SlotRole::Key(operator()),
        ([Some(Statement), Some(Condition), _, _], false)
            if matches!(operator()?.base(), BaseOperator::Bool | BaseOperator::Null) =>
        {
            SlotRole::Boolean
        }
        _ => return None,
    })
}
