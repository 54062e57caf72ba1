//! Turns drafts back into text, by editing the statements that they started from.

use std::collections::BTreeSet;

use super::drafts::{Draft, Original, Parts, Sids};
use crate::diagnostic::{Edit, apply_edits};
use crate::json::WrittenList;

/// The policy with only the statements `drafts`, each of which must have a different origin.
pub(super) fn text_of(parts: &Parts<'_>, drafts: &[Draft]) -> String {
    let mut removed: BTreeSet<usize> = (0..parts.originals.len()).collect();
    let mut edits = Vec::new();
    for draft in drafts {
        removed.remove(&draft.origin);
        let original = &parts.originals[draft.origin];
        edits.extend(list_edits(parts, original, draft));
        edits.extend(member_edits(parts, original));
    }
    edits.extend(parts.policy.written_statements().edits(&removed, &[]));
    edits.sort_by_key(Edit::span);
    apply_edits(parts.policy.source(), &edits)
}

fn list_edits(parts: &Parts<'_>, original: &Original<'_>, draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (slot, span, written) in &original.lists {
        let mut missing = draft.lists[slot].clone();
        // A repeated item is removed too, because its first occurrence has left `missing`.
        let removed: BTreeSet<usize> =
            (0..written.len()).filter(|&index| !missing.remove(&written[index])).collect();
        let added: Vec<String> = missing.into_iter().map(|item| parts.item(item).written.into()).collect();
        if !removed.is_empty() || !added.is_empty() {
            edits.extend(WrittenList::strings_of(parts.policy.source(), *span).edits(&removed, &added));
        }
    }
    edits
}

/// Removes a `Sid` that may be dropped, and a `Condition` that tests nothing.
fn member_edits(parts: &Parts<'_>, original: &Original<'_>) -> Vec<Edit> {
    let statement = original.statement;
    let sid = statement.sid().filter(|_| parts.sids == Sids::Drop).map(|sid| sid.span());
    let condition =
        statement.condition().filter(|_| statement.tests().next().is_none()).map(|list| list.span());
    if sid.is_none() && condition.is_none() {
        return Vec::new();
    }
    let members = WrittenList::members_of(parts.policy.source(), statement.span());
    let member_with = |value| members.items.iter().position(|member| member.contains(value));
    members.edits(&sid.into_iter().chain(condition).filter_map(member_with).collect(), &[])
}
