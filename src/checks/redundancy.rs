//! Reports redundant items and statements, and Allows that a Deny overrides.

use super::CheckContext;
use super::repeats::for_each_repeat;
use crate::access::{Budget, Coverage, Pattern, cover_of, includes};
use crate::ast::{Effect, Scope, Text};
use crate::diagnostic::{Check, Covered, Label};
use crate::text::{Span, quoted};

pub(super) fn within_statement(cx: &mut CheckContext, coverage: &Coverage) {
    covered_items(cx, Check::RedundantAction, coverage.actions.listed());
    covered_items(cx, Check::RedundantResource, coverage.resources.listed());
}

fn covered_items(cx: &mut CheckContext, problem: fn(Covered) -> Check, patterns: &[Pattern<'_>]) {
    if patterns.len() < 2 {
        return;
    }
    let CheckContext { sink, budget, .. } = cx;
    let mut covered = Vec::new();
    let same = |first: usize, later: usize| patterns[first].is_same(&patterns[later]);
    for_each_repeat(
        patterns.len(),
        |index| patterns[index].text,
        same,
        budget,
        |later, first| covered.push((later, first)),
    );
    for (w, wide) in patterns.iter().enumerate().filter(|(_, wide)| wide.has_wildcard) {
        if covered.len() > 4 * patterns.len() || !budget.spend(patterns.len()) {
            break;
        }
        // If two items cover each other, the later one is redundant.
        let is_redundant = |&(n, narrow): &(usize, &Pattern<'_>)| {
            n != w && wide.covers(narrow, budget) && (w < n || !narrow.covers(wide, budget))
        };
        covered.extend(patterns.iter().enumerate().filter(is_redundant).map(|(n, _)| (n, w)));
    }
    covered.sort_unstable();
    covered.dedup_by_key(|(narrow, _)| *narrow);
    for (narrow, wide) in covered {
        let narrow = &patterns[narrow];
        let wide = &patterns[wide];
        let by = (!wide.is_same(narrow)).then(|| quoted(wide.text));
        let label = if by.is_some() { Label::Covers } else { Label::First };
        sink.raise(
            problem(Covered { item: quoted(narrow.text), by }).at(narrow.span).related(wide.span, label),
        );
    }
}

pub(super) fn across_statements(cx: &mut CheckContext, statements: &[Coverage]) {
    if statements.len() < 2 {
        return;
    }
    duplicate_sids(cx, statements);
    let whole: Vec<Coverage>;
    let statements = if statements.iter().all(|coverage| coverage.known.everything) {
        statements
    } else {
        whole = statements.iter().filter(|coverage| coverage.known.everything).copied().collect();
        &whole
    };
    let denies: Vec<&Coverage> =
        statements.iter().filter(|coverage| coverage.statement.effect() == Effect::Deny).collect();
    let denied_services = denies.iter().fold(0, |services, deny| services | deny.services);
    for (index, coverage) in statements.iter().enumerate() {
        if !cx.budget.spend(statements.len()) {
            return;
        }
        if coverage.statement.effect() == Effect::Allow && coverage.services & denied_services != 0 {
            overridden_actions(cx, coverage, &denies);
        }
        redundant_statement(cx, statements, index);
    }
}

fn duplicate_sids(cx: &mut CheckContext, statements: &[Coverage]) {
    let CheckContext { sink, budget, .. } = cx;
    let sids: Vec<Text<'_>> = statements
        .iter()
        .filter_map(|coverage| coverage.statement.sid())
        .filter(|sid| !sid.is_empty())
        .collect();
    for_each_repeat(
        sids.len(),
        |index| sids[index].as_str(),
        |first, later| sids[first] == sids[later],
        budget,
        |later, first| {
            let problem = Check::DuplicateSid(quoted(sids[later].as_str()));
            sink.raise(problem.at(sids[later].span()).related(sids[first].span(), Label::First));
        },
    );
}

fn overridden_actions(cx: &mut CheckContext, allow: &Coverage, denies: &[&Coverage]) {
    let Scope::Only(actions) = allow.actions else { return };
    let budget = &cx.budget;
    for action in actions.iter().take_while(|_| budget.spend(denies.len())) {
        let denial = |deny: &&Coverage| {
            let may_cover = deny.services & action.services() != 0 && deny.verbs & action.verbs() != 0;
            may_cover
                .then(|| denial_of(deny, action, budget))?
                .filter(|_| deny.reaches_as_far_as(allow, budget))
        };
        if let Some(denial) = denies.iter().find_map(denial) {
            cx.sink.raise(
                Check::AlwaysDenied(quoted(action.text)).at(action.span).related(denial, Label::Denies),
            );
        }
    }
}

/// The place in `deny` that certainly includes all of `action`.
#[inline]
fn denial_of(deny: &Coverage, action: &Pattern<'_>, budget: &Budget) -> Option<Span> {
    match deny.actions {
        Scope::Only(denied) => cover_of(denied, action, budget).map(|cover| cover.span),
        Scope::AllExcept(spared) => {
            let service = |pattern: &Pattern<'_>| {
                pattern.text.find([':', '*', '?']).filter(|&end| pattern.text.as_bytes()[end] == b':')
            };
            let is_apart = |spared: &Pattern<'_>| match service(spared).zip(service(action)) {
                Some((a, b)) if !spared.text[..a].eq_ignore_ascii_case(&action.text[..b]) => true,
                _ => !action.has_wildcard && !spared.covers(action, budget),
            };
            let is_denied = !spared.is_empty()
                && budget.spend(spared.len() * action.text.len())
                && spared.iter().all(is_apart)
                && budget.spend(0);
            is_denied.then(|| deny.statement.actions().listed().key_span())
        }
    }
}

fn redundant_statement(cx: &mut CheckContext, statements: &[Coverage], index: usize) {
    let budget = &cx.budget;
    let narrow = &statements[index];
    let covers = |wide: &Coverage, narrow: &Coverage| {
        (narrow.services & !wide.services) | (narrow.verbs & !wide.verbs) == 0
            && wide.statement.effect() == narrow.statement.effect()
            && includes(wide.actions, narrow.actions, budget)
            && wide.reaches_as_far_as(narrow, budget)
    };
    let is_cover = |&(at, wide): &(usize, &Coverage)| {
        at != index && covers(wide, narrow) && (at < index || (!covers(narrow, wide) && budget.spend(0)))
    };
    let has_its_services = |(_, wide): &(usize, &Coverage)| narrow.services & !wide.services == 0;
    if let Some((_, wide)) = statements.iter().enumerate().filter(has_its_services).find(is_cover) {
        let cover = wide.statement.actions().listed().key_span();
        cx.sink.raise(
            Check::RedundantStatement.at(narrow.statement.span()).related(cover, Label::CoveringStatement),
        );
    }
}
