use super::action::{first_odd_run, is_action_char};
use super::principal::has_placeholder;
use super::{bad_characters, first_run, key, offering};
use crate::ast::{Text, is_blank_id, split_urn};
use crate::diagnostic::{Finding, Grammar};
use crate::text::characters::as_meant;
use crate::text::{Bytes, Scan, quoted};
use crate::vocabulary::bucket::{KEYS, OBS_PRINCIPAL, bare_resource, split_principal};
use crate::vocabulary::{PrincipalType, nearest};

#[inline(always)]
pub(in crate::parser) fn read_action(text: Scan<'_>) -> Option<()> {
    let is_name = !text.bytes().is_empty() && !text.any(|bytes| !(is_action_char(bytes) | bytes.is(b':')));
    (is_name || has_placeholder(text.text())).then_some(())
}

pub(in crate::parser) fn action_fault(text: Text<'_>) -> Finding {
    let Some(run) = first_odd_run(text.as_str(), &[]) else { return Grammar::EmptyAction.at(text.span()) };
    let is_list = text.as_str().contains(',');
    let repaired = Some(as_meant(text.as_str())).filter(|meant| read_action(Scan::of(meant)).is_some());
    bad_characters(text, run, repaired, |culprit, meant| Grammar::ActionCharacter { culprit, is_list, meant })
}

fn bucket_of(resource: &str) -> &str {
    let path = bare_resource(resource);
    &path[..path.bytes().position(|byte| byte == b'/').unwrap_or(path.len())]
}

#[inline(always)]
fn is_name_byte(bytes: Bytes) -> Bytes {
    bytes.within(b'a'..=b'z')
        | bytes.within(b'0'..=b'9')
        | bytes.within(b'-'..=b'.')
        | bytes.is(b'*')
        | bytes.is(b'?')
}

fn is_name_character(c: char) -> bool {
    !Scan::of(c.encode_utf8(&mut [0; 4])).any(|bytes| !is_name_byte(bytes))
}

#[inline(always)]
pub(in crate::parser) fn read_resource(text: Scan<'_>) -> Option<()> {
    let bytes = text.bytes();
    let start = text.bytes().len() - bare_resource(text.text()).len();
    let end = text.find(start, |bytes| !is_name_byte(bytes)).unwrap_or(bytes.len());
    let is_name = (1..=63).contains(&(end - start))
        && bytes.get(end).is_none_or(|&next| next == b'/')
        && [bytes[start], bytes[end - 1]].iter().all(|edge| !b"-.".contains(edge));
    (is_name
        || Some(bucket_of(text.text())).is_some_and(|bucket| has_placeholder(bucket) || is_blank_id(bucket)))
    .then_some(())
}

pub(in crate::parser) fn resource_fault(text: Text<'_>) -> Finding {
    let resource = text.as_str();
    let valid = |repaired: &str| read_resource(Scan::of(repaired)).map(|()| repaired.to_owned());
    let path = split_urn(text.scan())
        .ok()
        .filter(|_| !resource.starts_with("arn:"))
        .map(|[.., path]| &resource[path]);
    let without_scheme = ["obs://", "s3://", "/"].iter().find_map(|start| resource.strip_prefix(start));
    let start = resource.len() - bare_resource(resource).len();
    let bucket = bucket_of(resource);
    match (path.or(without_scheme), first_run(bucket, |c| !is_name_character(c))) {
        _ if resource.is_empty() => Grammar::EmptyResource.at(text.span()),
        (None, Some(run)) if !bucket.contains(':') => bad_characters(
            text,
            start + run.start..start + run.end,
            valid(resource.trim()),
            |culprit, meant| Grammar::BucketCharacter { culprit, meant },
        ),
        (inner, _) => offering(inner.and_then(valid), text, text.span(), |meant| Grammar::NotABucket {
            written: quoted(resource),
            meant,
        }),
    }
}

/// The kinds of member that may follow the account, for each type of principal.
fn members_of(principal_type: PrincipalType) -> [&'static str; 2] {
    if principal_type == PrincipalType::Federated {
        ["identity-provider", "group"]
    } else {
        ["user", "agency"]
    }
}

pub(in crate::parser) fn read_principal(text: Scan<'_>, principal_type: PrincipalType) -> Option<()> {
    let name = text.text();
    let is_plain = !text.any(|bytes| !bytes.within(b'!'..=b'~'));
    let is_word = |part: &str| {
        !part.is_empty()
            && !Scan::of(part).any(|bytes| bytes.is(b':') | bytes.is(b'/'))
            && (is_plain || !part.contains(char::is_whitespace))
    };
    let is_valid = match split_principal(name) {
        Some((account, None | Some("root"))) => {
            is_word(account) && principal_type != PrincipalType::Federated
        }
        Some((account, Some(who))) => {
            let is_name = |name: &str| !name.is_empty() && (is_plain || name.trim() == name);
            is_word(account)
                && members_of(principal_type).iter().any(|sort| {
                    who.strip_prefix(sort).and_then(|rest| rest.strip_prefix('/')).is_some_and(is_name)
                })
        }
        None => name == "*" || (principal_type == PrincipalType::Aws && is_word(name)),
    };
    (is_valid || has_placeholder(name) || name.split([':', '/']).any(is_blank_id)).then_some(())
}

pub(in crate::parser) fn principal_fault(text: Text<'_>, principal_type: PrincipalType) -> Finding {
    let name = text.as_str();
    let who = split_principal(name).and_then(|(_, who)| who);
    let sort = who.and_then(|who| Some((name.len() - who.len(), who.split_once('/')?.0)));
    let respelt = sort.and_then(|(start, sort)| {
        let meant = nearest(sort, members_of(principal_type).map(|member| (member, member)))
            .filter(|meant| *meant != sort)?;
        Some((
            format!("{}{meant}{}", &name[..start], &name[start + sort.len()..]),
            text.part(start..start + sort.len()).span(),
        ))
    });
    let tidied = || {
        [as_meant(name), format!("{OBS_PRINCIPAL}{name}")]
            .into_iter()
            .find(|meant| read_principal(Scan::of(meant), principal_type).is_some())
    };
    let (repaired, span) =
        respelt.map_or_else(|| (tidied(), text.span()), |(repaired, span)| (Some(repaired), span));
    offering(repaired, text, span, |meant| Grammar::NotABucketPrincipal {
        written: quoted(name),
        principal_type,
        meant,
    })
}

#[inline]
pub(in crate::parser) fn read_key(text: Scan<'_>) -> Option<()> {
    if KEYS.iter().any(|known| known.name.as_bytes() == text.bytes()) {
        return Some(());
    }
    let name = text.text().split('/').next().unwrap_or_default();
    (!name.is_empty() && !name.contains(char::is_whitespace) && !key::is_misplaced_operator(text.text()))
        .then_some(())
}

pub(in crate::parser) fn key_fault(text: Text<'_>) -> Finding {
    match first_run(text.as_str(), char::is_whitespace) {
        Some(run) => bad_characters(
            text,
            run,
            Some(as_meant(text.as_str())).filter(|meant| !meant.is_empty()),
            |culprit, meant| Grammar::KeyCharacter { culprit, meant },
        ),
        None if key::is_misplaced_operator(text.as_str()) => {
            Grammar::OperatorForKey(quoted(text.as_str())).at(text.span())
        }
        None => Grammar::EmptyKey.at(text.span()),
    }
}
