//! What each statement applies to, in a form that is quick to compare.

use crate::access::budget::Budget;
use crate::access::matching::Pattern;

use crate::ast::{BaseOperator, Clause, Effect, KeyTest, Policy, Principal, Resource, Scope, Statement};
use crate::text::has_hole;

#[derive(Clone, Copy)]
pub(crate) struct Coverage<'c, 'p> {
    pub(crate) statement: Statement<'p>,
    pub(crate) actions: Scope<&'c [Pattern<'p>]>,
    /// A statement without resources is stored as "all except none".
    pub(crate) resources: Scope<&'c [Pattern<'p>]>,
    pub(crate) is_conditional: bool,
    /// `None` if a hole could change the statement's effect.
    pub(crate) effect: Option<Effect>,
    pub(crate) known: Known,
    /// One bit for each service and verb that the statement may apply to. The bits rule out most pairs of statements
    /// quickly.
    pub(crate) services: u64,
    pub(crate) verbs: u64,
}

/// Says which parts of a statement are complete. The tree omits an item if a hole hides the item's form.
#[derive(Clone, Copy)]
pub(crate) struct Known {
    pub(crate) everything: bool,
    pub(crate) actions: bool,
    /// Whether every resource is in the tree. A resource's name may still have a hole.
    pub(crate) resources: bool,
    /// Whether every operator and key is in the tree. Their values may still have holes.
    pub(crate) tests: bool,
}

impl Known {
    const ALL: Self = Self { everything: true, actions: true, resources: true, tests: true };

    fn of(statement: Statement<'_>) -> Self {
        let holes = |span| statement.holes_in(span);
        let in_names = |resource: Resource<'_>| match resource.urn() {
            Some(urn) => {
                [urn.region(), urn.account(), urn.path()].map(|part| holes(part.span())).iter().sum::<usize>()
            }
            None => resource.object_key().or(resource.agency()).map_or(0, |name| holes(name.span())),
        };
        let in_values =
            |clause: Clause<'_>| clause.tests().iter().map(|test| holes(test.values().span())).sum::<usize>();
        let resources = statement.resources().map(Scope::listed);
        Self {
            everything: holes(statement.span()) == 0,
            actions: holes(statement.actions().listed().span()) == 0,
            resources: resources
                .is_none_or(|list| holes(list.span()) == list.iter().map(in_names).sum::<usize>()),
            tests: statement
                .condition()
                .is_none_or(|list| holes(list.span()) == list.iter().map(in_values).sum::<usize>()),
        }
    }
}

fn complete<'p>(policy: &'p Policy<'p>) -> impl Iterator<Item = Statement<'p>> {
    policy.statements().filter(|statement| statement.is_complete())
}

/// The actions and then the resources of each complete statement.
pub(crate) fn patterns<'p>(policy: &'p Policy<'p>) -> Vec<Pattern<'p>> {
    let mut patterns = Vec::with_capacity(policy.nodes.strings.len());
    for statement in complete(policy) {
        patterns.extend(statement.actions().listed().iter().map(|action| Pattern::action(action.text())));
        if let Some(resources) = statement.resources() {
            patterns.extend(resources.listed().iter().map(Pattern::resource));
        }
    }
    patterns
}

pub(crate) fn of_statements<'c, 'p>(
    policy: &'p Policy<'p>,
    mut patterns: &'c [Pattern<'p>],
) -> Vec<Coverage<'c, 'p>> {
    let mut take = |count| {
        let taken;
        (taken, patterns) = patterns.split_at(count);
        taken
    };
    let mut coverages = Vec::with_capacity(policy.statements().len());
    for statement in complete(policy) {
        let actions = statement.actions().map(|actions| take(actions.len()));
        let known = if policy.has_holes { Known::of(statement) } else { Known::ALL };
        let bits = |of: fn(&Pattern<'p>) -> u64| match actions {
            Scope::Only(listed) => listed.iter().fold(0, |bits, action| bits | of(action)),
            Scope::AllExcept(_) => u64::MAX,
        };
        coverages.push(Coverage {
            statement,
            actions,
            resources: statement
                .resources()
                .map_or(Scope::AllExcept(&[]), |scope| scope.map(|resources| take(resources.len()))),
            is_conditional: !known.tests
                || statement
                    .condition()
                    .is_some_and(|condition| condition.iter().any(|clause| !clause.tests().is_empty())),
            effect: statement.known_effect(),
            known,
            services: bits(Pattern::services),
            verbs: bits(Pattern::verbs),
        });
    }
    coverages
}

/// The first of `patterns` that covers `narrow`.
#[inline]
pub(crate) fn cover_of<'c, 'p>(
    patterns: &'c [Pattern<'p>],
    narrow: &Pattern<'p>,
    budget: &Budget,
) -> Option<&'c Pattern<'p>> {
    budget.spend(patterns.len()).then(|| patterns.iter().find(|wide| wide.covers(narrow, budget))).flatten()
}

/// Whether `wide` certainly applies to all that `narrow` does.
#[inline]
pub(crate) fn includes(wide: Scope<&[Pattern<'_>]>, narrow: Scope<&[Pattern<'_>]>, budget: &Budget) -> bool {
    let all_covered = |wide: &[Pattern<'_>], narrow: &[Pattern<'_>]| {
        narrow.iter().all(|narrow| cover_of(wide, narrow, budget).is_some())
    };
    match (wide, narrow) {
        // Huawei does not document what an empty list means.
        (_, Scope::Only([])) => false,
        (Scope::Only(wide), Scope::Only(narrow)) => all_covered(wide, narrow),
        (Scope::AllExcept(wide), Scope::AllExcept(narrow)) => all_covered(narrow, wide),
        (Scope::Only(wide), Scope::AllExcept(_)) => {
            budget.spend(wide.len())
                && wide.iter().any(|pattern| pattern.is_everything && pattern.parts().is_none())
        }
        (Scope::AllExcept(excepted), Scope::Only(_)) => excepted.is_empty(),
    }
}

/// Whether some value of the key fails the test.
pub(crate) fn narrows(clause: Clause<'_>, test: KeyTest<'_>) -> bool {
    let base = clause.operator().base();
    let mut values = test.values().iter().map(|value| value.text().as_str());
    match base {
        _ if values.clone().any(has_hole) => true,
        _ if base.is_negated() => values.len() > 0,
        BaseOperator::IpAddress => !values.any(|value| value.ends_with("/0")),
        BaseOperator::StringMatch => !values.any(|value| value.bytes().all(|byte| byte == b'*')),
        _ => true,
    }
}

impl Coverage<'_, '_> {
    /// Whether the condition keeps any caller out.
    pub(crate) fn is_narrowed(&self) -> bool {
        // Every caller can choose the value of these keys.
        const FREE_KEYS: [&str; 5] =
            ["SecureTransport", "TlsVersion", "UserAgent", "Referer", "RequestedRegion"];
        let is_free =
            |test: KeyTest<'_>| FREE_KEYS.iter().any(|key| test.key().name().eq_ignore_ascii_case(key));
        !self.known.tests
            || self.statement.tests().any(|(clause, test)| narrows(clause, test) && !is_free(test))
    }

    /// Whether the statement applies to every resource, or to all but some.
    pub(crate) fn has_unbounded_resources(&self) -> bool {
        match self.resources {
            Scope::Only(listed) => listed.iter().any(|resource| resource.is_everything),
            Scope::AllExcept(excepted) => {
                self.known.resources && !excepted.iter().any(|resource| resource.is_everything)
            }
        }
    }

    /// Whether this statement applies to every request that `other` applies to, for the actions that both have.
    #[inline]
    pub(crate) fn reaches_as_far_as(&self, other: &Self, budget: &Budget) -> bool {
        let size = |coverage: &Self| coverage.statement.span().range().len();
        let compare_in_full = || budget.spend(size(self).min(size(other)));
        let principal = self.statement.principal();
        let condition = self.statement.condition();
        let is_everyone = |scope: Scope<Principal<'_>>| matches!(scope, Scope::Only(principal) if principal.everyone().is_some());
        (!self.is_conditional
            || (other.is_conditional && compare_in_full() && condition == other.statement.condition()))
            && (principal.is_none_or(is_everyone)
                || (compare_in_full() && principal == other.statement.principal()))
            && includes(self.resources, other.resources, budget)
    }
}
