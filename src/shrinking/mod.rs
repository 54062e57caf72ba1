//! Finds a smaller text with the same meaning. The steps only propose a text, and `compare` decides whether it is
//! taken.

mod drafts;
mod merging;
mod redundancy;
mod regrouping;
mod splitting;
mod writing;

use std::ops::Range;

pub use drafts::Sids;
use drafts::{Draft, Parts};

use crate::access::{Answer, Budget, Holes, Permissions, Prepared, compare};
use crate::ast::{Effect, Policy};
use crate::diagnostic::{Levels, Sink, SplitError};
use crate::parser::{self, Wanted};
use crate::vocabulary::Kind;

/// How hard to look for the steps that have a proof, once a proof has failed.
#[derive(Clone, Copy)]
pub(crate) enum Effort {
    /// Give up at once. A diagnostic must not take long.
    Quick,
    Thorough,
}

/// `policy` must be whole, and have no holes.
pub(crate) fn shrink(policy: &Policy<'_>, sids: Sids, effort: Effort) -> Policy<'static> {
    let mut smallest = policy.clone().into_owned();
    while let Some(smaller) = one_round(policy, &smallest, sids, effort) {
        smallest = smaller;
    }
    smallest
}

/// Policies that each fit the size limit, and together are proven equal to `policy`.
pub(crate) fn split(
    policy: &Policy<'_>,
    previous: &[Policy<'_>],
) -> Result<Vec<Policy<'static>>, SplitError> {
    let parts: Option<Vec<_>> =
        splitting::split(policy, previous)?.iter().map(|text| read(text, policy.kind())).collect();
    let parts = parts.filter(|parts| {
        parts.as_slice() == std::slice::from_ref(policy) || is_proven_equal(&[policy], &Vec::from_iter(parts))
    });
    parts.ok_or(SplitError::Unproven)
}

/// A policy that is smaller than `current` and proven equal to `input`.
fn one_round(
    input: &Policy<'_>,
    current: &Policy<'_>,
    sids: Sids,
    effort: Effort,
) -> Option<Policy<'static>> {
    let parts = Parts::of(current, sids);
    let mut drafts = parts.drafts();
    let mut best: Option<Policy<'static>> = None;
    let mut failures_left: usize = match effort {
        Effort::Quick => 0,
        Effort::Thorough => 16,
    };
    // If the steps for a range of statements have no proof, each half of the range is tried on its own.
    let mut ranges = Vec::from_iter(Some(0..drafts.len()));
    while let Some(range) = ranges.pop() {
        let proposed = simplified(&parts, &drafts, &range);
        let candidate = read(&writing::text_of(&parts, &proposed), input.kind());
        match candidate {
            Some(candidate) if candidate.size() >= best.as_ref().map_or(current.size(), Policy::size) => {}
            Some(candidate) if is_proven_equal(&[input], &[&candidate]) => {
                (drafts, best) = (proposed, Some(candidate))
            }
            _ if failures_left == 0 => break,
            _ => {
                failures_left -= 1;
                if range.len() > 1 {
                    let middle = range.start + range.len() / 2;
                    ranges.extend([middle..range.end, range.start..middle]);
                }
            }
        }
    }
    best
}

/// Applies every step to the drafts whose origin is in `range`, until they get no smaller.
fn simplified(parts: &Parts<'_>, drafts: &[Draft], range: &Range<usize>) -> Vec<Draft> {
    let (budget, search_budget) = (Budget::default(), Budget::default());
    let (mut free, mut fixed, mut unclear) = (Vec::new(), Vec::new(), Vec::new());
    for mut draft in drafts.iter().cloned() {
        let original = &parts.originals[draft.origin];
        if original.has_empty_list {
            unclear.push(draft);
        } else if !range.contains(&draft.origin) {
            fixed.push(draft);
        } else {
            redundancy::trim_lists(parts, &mut draft);
            if original.is_labelled { &mut fixed } else { &mut free }.push(draft);
        }
    }
    let size = |drafts: &[Draft]| drafts.iter().map(|draft| parts.size_of(draft)).sum::<usize>();
    loop {
        let size_before = size(&free);
        free = regrouping::regroup(parts, merging::merge(parts, free), &search_budget);
        for draft in &mut free {
            redundancy::trim_lists(parts, draft);
        }
        redundancy::remove_covered(parts, &mut free, &fixed, &budget);
        if size(&free) >= size_before {
            break;
        }
    }
    let mut all = [free, fixed, unclear].concat();
    all.sort_by_key(|draft| draft.origin);
    all
}

fn read(text: &str, kind: Kind) -> Option<Policy<'static>> {
    let policy =
        parser::read_policy(text, Wanted::only(Some(kind)), &mut Sink::new(&Levels::DEFAULT, 0)).policy?;
    policy.is_whole.then(|| policy.into_owned())
}

/// Whether both sets of policies allow the same requests, alone and beside full access.
fn is_proven_equal(old: &[&Policy<'_>], new: &[&Policy<'_>]) -> bool {
    let prepare = |policies: &[&Policy<'_>]| -> Option<Vec<Prepared>> {
        policies.iter().map(|policy| Prepared::new(policy, &Holes::default(), 0).ok()).collect()
    };
    let is_equal = |old: Vec<Prepared>, new: Vec<Prepared>| {
        let comparison = compare(&Permissions::union(old), &Permissions::union(new));
        comparison.more == Answer::No && comparison.less == Answer::No
    };
    // Policies without an Allow are compared as if full access were also granted.
    let denies =
        |policies: &[Prepared]| policies.iter().map(|policy| policy.clone().only(Effect::Deny)).collect();
    prepare(old)
        .zip(prepare(new))
        .is_some_and(|(old, new)| is_equal(denies(&old), denies(&new)) && is_equal(old, new))
}
