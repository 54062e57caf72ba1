//! Lists who holds what, and who can do something.

use std::collections::BTreeSet;

use super::escalation;
use super::roster::{HeldPolicy, HolderList, Roster};
use super::search::{AccountSearch, distinct, unread_modules};
use super::translation::{Question, doubt_about};
use crate::access::{Answer, Doubt, Refusal, Request};
use crate::ast::Effect;
use crate::hosts::Snapshot;
use crate::messages::say;
use crate::model::Model;
use crate::review::Grants;
use crate::text::Lang;
use crate::vocabulary::Kind;

/// What [`who`] is asked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Who {
    /// Every principal, with all that it holds.
    Everyone,
    /// Those who can make a request like this one. Its action and resource may have wildcards.
    Can(Request),
    /// Those who control IAM, and those who can gain control of it.
    Administers,
}

/// Lists the principals of `snapshot` that `question` asks for. `limits` are levels of SCPs that must allow too.
///
/// For a principal that the files declare, the links in the files are taken to be all of its links.
pub fn who(snapshot: &Snapshot, question: &Who, limits: &[&Snapshot], lang: Lang) -> Result<Roster, Refusal> {
    let searches = accounts(snapshot, limits);
    let mut roster = answer(&searches, question, lang)?;
    roster.unread = distinct([unread_parts(snapshot, lang), roster.unread].concat());
    roster.notes = snapshot.notes(lang);
    if let Who::Can(request) = question {
        let allows = snapshot
            .policies()
            .filter(|policy| !policy.is_sensitive())
            .flat_map(|policy| policy.all_terms(Effect::Allow));
        let written: BTreeSet<String> = allows.flat_map(|terms| terms.actions).collect();
        roster.warnings.extend(doubt_about(
            request.action(),
            &written.iter().map(String::as_str).collect::<Vec<_>>(),
            lang,
        ));
    }
    Ok(roster)
}

/// A search of each account. A module that nobody calls is none.
pub(super) fn accounts<'s>(snapshot: &'s Snapshot, limits: &[&'s Snapshot]) -> Vec<AccountSearch<'s>> {
    let models = snapshot.models().filter(|model| !model.is_uncalled_module);
    models.map(|model| AccountSearch::new(snapshot, model, limits)).collect()
}

/// What could change any answer: unread modules, broken files, and policies whose principals are not known.
pub(super) fn unread_parts(snapshot: &Snapshot, lang: Lang) -> Vec<String> {
    let mut unread = unread_modules(snapshot, lang);
    let (uncalled, accounts): (Vec<&Model>, Vec<&Model>) =
        snapshot.models().partition(|model| model.is_uncalled_module);
    for policy in
        accounts.iter().flat_map(|model| model.written_policies()).filter(|policy| policy.names_callers())
    {
        let has_errors = policy.distinct_variants().any(|variant| policy.meaning(variant).is_none());
        let reasons = match policy.why(lang) {
            _ if policy.is_sensitive() && policy.kind() == Some(Kind::Trust) => {
                vec![say!(lang, "it is sensitive", "它是敏感的")]
            }
            reasons if !policy.is_read() || policy.is_read_in_part() => reasons,
            _ if has_errors => vec![Doubt::Errors.in_lang(lang).into()],
            _ => continue,
        };
        let (name, reasons) = (policy.name(), reasons.join(lang.pick("; ", "；")));
        unread.push(say!(lang, "{name}: {reasons}", "{name}：{reasons}"));
    }
    let has_access = |model: &&&Model| !model.policies.is_empty() || !model.principals.is_empty();
    let folders: Vec<String> =
        uncalled.iter().filter(has_access).flat_map(|model| model.deployments.clone()).collect();
    if !folders.is_empty() {
        let folders = folders.join(", ");
        unread.push(say!(
            lang,
            "nobody calls these modules, so they are not taken as accounts; name one as the path to see what it declares: {folders}",
            "没有人调用这些模块，因此不把它们当作账号；把其中一个作为路径即可查看它声明的内容：{folders}"
        ));
    }
    distinct(unread)
}

pub(super) fn answer(searches: &[AccountSearch<'_>], question: &Who, lang: Lang) -> Result<Roster, Refusal> {
    let mut roster = Roster::default();
    let request = if let Who::Can(request) = question { request.clone() } else { Request::new("*") };
    let translated = Question::new(&request)?;
    let mut accounts = BTreeSet::new();
    for search in searches {
        let mut list = HolderList::new(search, lang);
        let hits = match question {
            Who::Administers => {
                escalation::add_administrators(&mut list)?;
                Vec::new()
            }
            Who::Everyone => {
                list.add_everyone();
                search.run_on(&translated, |policy| policy.kind() == Some(Kind::Bucket))
            }
            Who::Can(_) => search.run(&translated),
        };
        for hit in hits {
            if search.holder_of(&hit).is_some() {
                list.add_hit(&hit, &request);
            } else if matches!(*hit.answer, Answer::Unknown(_))
                && search.policy_of(&hit).kind() == Some(Kind::Bucket)
            {
                roster.unread.push(search.why_unknown(&hit, lang));
            }
        }
        let providers: BTreeSet<&str> =
            search.model.principals.iter().map(|principal| &*principal.account).collect();
        accounts.extend(providers.into_iter().map(|provider| search.model.name_of_account(provider)));
        accounts.extend(list.holders.iter().map(|holder| holder.account.clone()));
        roster.principals.append(&mut list.holders);
    }
    roster.has_many_accounts = accounts.len() > 1;
    let service = request.action().split(':').next().unwrap_or_default().to_ascii_lowercase();
    roster.principals.sort_by_cached_key(|holder| match holder.can {
        Grants::Yes => (0, holder.steps.len()),
        _ => (1, holder.holds.iter().map(|held| unlikelihood(held, &service)).min().unwrap_or(0)),
    });

    Ok(roster)
}

/// Guesses from a policy's name how unlikely it is to concern `service`. This affects only the order of a list.
fn unlikelihood(held: &HeldPolicy, service: &str) -> usize {
    let name = held.policy.to_ascii_lowercase();
    let signs = [name.starts_with(service), !held.is_system, name.contains("admin") || name.contains("full")];
    signs.iter().position(|&applies| applies).unwrap_or(signs.len())
}
