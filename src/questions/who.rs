//! Lists who holds what, and who can do something.

use super::escalation;
use super::roster::{HeldPolicy, HolderList, Roster};
use super::search::{AccountSearch, distinct, unread_modules};
use super::translation::Question;
use crate::access::{Answer, Refusal, Request};
use crate::hosts::Snapshot;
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
    let mut roster = Roster { principals: Vec::new(), unread: unread_modules(snapshot, lang) };
    let request =
        if let Who::Can(request) = question { request.clone() } else { Request::new("*").by("anonymous") };
    let translated = Question::new(&request)?;
    for model in snapshot.models() {
        let search = AccountSearch::new(snapshot, model, limits);
        let mut list = HolderList::new(&search, lang);
        if let Who::Administers = question {
            escalation::add_administrators(&mut list)?;
        } else {
            if let Who::Everyone = question {
                list.add_everyone();
            }
            for hit in search.run(&translated) {
                if search.holder_of(&hit).is_some() {
                    list.add_hit(&hit, &request);
                } else if matches!(*hit.answer, Answer::Unknown(_))
                    && search.policy_of(&hit).kind().is_none_or(|kind| kind == Kind::Bucket)
                {
                    roster.unread.push(search.why_unknown(&hit, lang));
                }
            }
        }
        roster.principals.append(&mut list.holders);
    }
    let service = request.action().split(':').next().unwrap_or_default().to_ascii_lowercase();
    roster.principals.sort_by_cached_key(|holder| match holder.can {
        Grants::Yes => (0, holder.steps.len()),
        _ => (1, holder.holds.iter().map(|held| unlikelihood(held, &service)).min().unwrap_or(0)),
    });
    roster.unread = distinct(roster.unread);
    Ok(roster)
}

/// Guesses from a policy's name how unlikely it is to concern `service`. This affects only the order of a list.
fn unlikelihood(held: &HeldPolicy, service: &str) -> usize {
    let name = held.policy.to_ascii_lowercase();
    let signs = [name.starts_with(service), !held.is_system, name.contains("admin") || name.contains("full")];
    signs.iter().position(|&applies| applies).unwrap_or(signs.len())
}
