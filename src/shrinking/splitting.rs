//! Spreads the statements of a policy over several policies that each fit the size limit.

use std::collections::HashMap;

use super::drafts::{Draft, Parts, Sids};
use super::writing::text_of;
use crate::ast::{Effect, Policy};
use crate::diagnostic::SplitError;
use crate::vocabulary::Kind;

/// One of the resulting policies.
#[derive(Clone, Default)]
struct Bin {
    drafts: Vec<Draft>,
    size: usize,
}

/// The text of each part. A statement that one of `previous` has stays in the part with that index if it fits there.
pub(super) fn split(policy: &Policy<'_>, previous: &[Policy<'_>]) -> Result<Vec<String>, SplitError> {
    let kind = policy.kind();
    let Some(limit) = kind.size_limit().filter(|&limit| policy.size() > limit) else {
        return Ok(vec![policy.source().into()]);
    };
    if matches!(kind, Kind::Trust | Kind::Bucket | Kind::Session) {
        return Err(SplitError::OnlyOneAllowed(kind));
    }
    let parts = Parts::of(policy, Sids::Keep);
    let statements: usize = policy.statements().map(|statement| policy.size_of(statement.span()) + 1).sum();
    let capacity = (limit + statements).saturating_sub(policy.size());
    let mut pieces = Vec::new();
    for draft in parts.drafts() {
        cut(&parts, draft, capacity, &mut pieces)?;
    }

    let homes = previous_homes(previous);
    let home_of = |draft: &Draft| homes.get(&content_hash(&parts, draft)).copied();
    let total: usize = pieces.iter().map(|piece| parts.size_of(piece)).sum();
    let mut bins = vec![Bin::default(); total.div_ceil(capacity).max(previous.len())];
    pieces.sort_by_cached_key(|piece| (piece.effect == Effect::Allow, home_of(piece).is_none()));
    for piece in pieces {
        let size = parts.size_of(&piece);
        let has_room = |&index: &usize| {
            bins[index].size + size <= capacity
                && bins[index].drafts.iter().all(|draft| draft.origin != piece.origin)
        };
        let index = match piece.effect {
            Effect::Deny => Some(0).filter(has_room).ok_or(SplitError::DeniesTooLarge)?,
            // The choice depends on the statement and not on its position, so a new statement seldom moves others.
            Effect::Allow => {
                let hash = content_hash(&parts, &piece);
                let preferred =
                    || (0..bins.len()).filter(has_room).max_by_key(|&index| mix(hash ^ mix(index as u64)));
                home_of(&piece).filter(has_room).or_else(preferred).unwrap_or(bins.len())
            }
        };
        bins.resize(bins.len().max(index + 1), Bin::default());
        bins[index].size += size;
        bins[index].drafts.push(piece);
    }
    Ok(bins.iter().filter(|bin| !bin.drafts.is_empty()).map(|bin| text_of(&parts, &bin.drafts)).collect())
}

/// Cuts the longest list of `draft` until each piece fits `capacity`.
fn cut(
    parts: &Parts<'_>,
    mut draft: Draft,
    capacity: usize,
    pieces: &mut Vec<Draft>,
) -> Result<(), SplitError> {
    while parts.size_of(&draft) > capacity {
        let divisible =
            draft.lists.iter().filter(|(slot, list)| parts.slot(**slot).is_additive && list.len() > 1);
        let (&slot, list) = divisible
            .max_by_key(|(_, list)| parts.size_of_items(*list))
            .ok_or(SplitError::StatementTooLarge)?;
        let rest = parts.size_of(&draft) - parts.size_of_items(list);
        // If the other lists leave little room, they are cut too.
        let mut room = capacity.saturating_sub(rest).max(capacity / 4).min(parts.size_of_items(list) - 1);
        let fits = |item: &&_| room.checked_sub(parts.item(**item).size).map(|left| room = left).is_some();
        let count = list.iter().take_while(fits).count().max(1);
        let mut piece = draft.clone();
        piece.lists.insert(slot, list.iter().copied().take(count).collect());
        draft.lists.insert(slot, list.iter().copied().skip(count).collect());
        cut(parts, piece, capacity, pieces)?;
    }
    pieces.push(draft);
    Ok(())
}

fn previous_homes(previous: &[Policy<'_>]) -> HashMap<u64, usize> {
    let mut homes = HashMap::new();
    for (index, policy) in previous.iter().enumerate() {
        let parts = Parts::of(policy, Sids::Keep);
        homes.extend(parts.drafts().iter().map(|draft| (content_hash(&parts, draft), index)));
    }
    homes
}

/// A hash of the statement's strings in any order, which is the same in every build.
fn content_hash(parts: &Parts<'_>, draft: &Draft) -> u64 {
    let of_text =
        |text: &str| text.bytes().fold(0, |hash, byte| mix(hash ^ u64::from(byte.to_ascii_lowercase())));
    draft.lists.values().flatten().map(|&item| of_text(parts.item(item).written)).fold(0, u64::wrapping_add)
}

/// One step of SplitMix64.
fn mix(number: u64) -> u64 {
    let number = number.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let number = (number ^ number >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let number = (number ^ number >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    number ^ number >> 31
}
