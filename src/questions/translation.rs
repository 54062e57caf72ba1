//! Identity policies and bucket policies name the same OBS requests differently. This module translates a question.

use crate::access::{Permissions, Prepared, Refusal, Request};
use crate::messages::say;
use crate::symbolic::Identity;
use crate::text::{Lang, matches_wildcards};
use crate::vocabulary::{Kind, actions, obs};

/// A question in the notation of each kind of policy. It is `None` for a kind that it cannot concern.
pub(super) struct Question {
    identity: Option<Request>,
    bucket: Option<Request>,
    is_anonymous: bool,
}

impl Question {
    pub(super) fn new(request: &Request) -> Result<Self, Refusal> {
        let is_anonymous = request.principal() == Some("anonymous");
        let is_bare = |name: &str| !name.contains(':');
        let is_for_buckets =
            is_bare(request.action()) && (request.action() != "*" || request.resource().is_some_and(is_bare));
        let kind = if is_for_buckets { Kind::Bucket } else { Kind::Identity };
        Permissions::union([Prepared::unknown(kind, Identity::default())]).ever_allows(request)?;
        let (identity, bucket) = if is_for_buckets {
            (Some(for_identities(request)), Some(request.clone()))
        } else {
            (Some(request.clone()), for_buckets(request))
        };
        Ok(Self { identity, bucket, is_anonymous })
    }

    pub(super) fn for_kind(&self, kind: Option<Kind>) -> Option<&Request> {
        match kind {
            Some(Kind::Bucket) => self.bucket.as_ref(),
            Some(Kind::Trust | Kind::Resource) | None => self.identity.as_ref(),
            // An anonymous caller holds no identity policy.
            Some(_) => self.identity.as_ref().filter(|_| !self.is_anonymous),
        }
    }
}

/// A warning if `action` is in the notation of bucket policies and matches no action of OBS.
pub(super) fn unknown_bucket_action(action: &str, lang: Lang) -> Option<String> {
    let pattern = action.to_ascii_lowercase().replace('?', "*");
    let is_known = action.contains(':')
        || obs::actions().any(|(name, _)| matches_wildcards(&pattern, &name.to_ascii_lowercase()));
    (!is_known).then(|| {
    say!(
        lang,
        "`{action}` matches no known action of OBS, so a denial proves nothing; write an action such as `PutObject`",
        "`{action}` 不匹配任何已知的 OBS 授权项，因此“不允许”说明不了任何问题；请写成 `PutObject` 这样的授权项"
    )
})
}

/// A warning if `action` is probably not what its author meant, so that an empty answer proves nothing.
pub(super) fn doubt_about(action: &str, written: &[&str], lang: Lang) -> Option<String> {
    let is_its_short_name =
        |known: &&str| known.rsplit(':').next().is_some_and(|name| name.eq_ignore_ascii_case(action));
    let unknown_short_name = unknown_bucket_action(action, lang);
    let meant = match &unknown_short_name {
        Some(_) => {
            let full_name = written.iter().chain(actions::all()).copied().find(is_its_short_name);
            full_name.or(obs::near_miss(action).map(|(name, _)| name)).map(Into::into)
        }
        None => super::combination::meant_action(action, written, false)
            .or_else(|| actions::with_meant_service(action))
            .or_else(|| one_edit_away(action, written)),
    };
    let suggestion = meant.map(|meant| {
        say!(
            lang,
            "`{action}` is probably mistyped; write `{meant}`",
            "`{action}` 很可能写错了；请写成 `{meant}`"
        )
    });
    suggestion.or(unknown_short_name)
}

/// A known action that differs in one letter. A wrong guess costs only a note, so this is bolder than `check`.
fn one_edit_away(action: &str, written: &[&str]) -> Option<String> {
    let is_real =
        actions::is_listed(action) || written.iter().any(|other| other.eq_ignore_ascii_case(action));
    let lower = action.to_ascii_lowercase();
    let is_near = |known: &&&str| strsim::osa_distance(&lower, &known.to_ascii_lowercase()) == 1;
    let known = actions::of_service(lower.split(':').next()?).iter();
    known.filter(|_| !is_real && !action.contains(['*', '?'])).find(is_near).map(ToString::to_string)
}

/// Leaves out the keys, whose names differ, so that they may have any value.
fn for_identities(request: &Request) -> Request {
    let of_type = obs::action(request.action()).map_or("*", |(_, target)| target.type_name());
    let translated = Request::new(format!("obs:{of_type}:{}", request.action()));
    match request.resource() {
        Some(object) if object.contains('/') => translated.on(format!("obs:*:*:object:{object}")),
        Some(bucket) if bucket != "*" => translated.on(format!("obs:*:*:bucket:{bucket}")),
        _ => translated,
    }
}

fn for_buckets(request: &Request) -> Option<Request> {
    let is_obs = |name: &str| {
        matches_wildcards(&name.split(':').next().unwrap_or_default().to_ascii_lowercase(), "obs")
    };
    if !is_obs(request.action()) || !request.resource().is_none_or(is_obs) {
        return None;
    }
    let mut translated = Request::new(request.action().rsplit(':').next()?);
    if let Some(path) = request.resource().and_then(|urn| urn.splitn(5, ':').nth(4)) {
        translated = translated.on(path);
    }
    Some(if request.principal() == Some("anonymous") { translated.by("anonymous") } else { translated })
}
