//! Follows links from a principal to every policy that the principal holds or can reach.

use std::collections::{BTreeSet, HashSet, VecDeque};

use super::principal::{GrantScope, Link, LinkId, PrincipalId, Target};
use super::{Model, PolicyId};
use crate::symbolic::Assumption;

/// The links of a model, indexed in both directions.
pub(crate) struct Graph<'m> {
    pub(crate) model: &'m Model,
    outgoing: Vec<Vec<LinkId>>,
    /// For each principal, the links to it.
    incoming: Vec<Vec<LinkId>>,
    /// For each policy, the links to it.
    attachments: Vec<Vec<LinkId>>,
}

/// One route from a principal to a policy.
#[derive(Clone, Debug)]
pub(crate) struct Holding<'m> {
    pub(crate) policy: PolicyId,
    pub(crate) scope: &'m GrantScope,
    /// The conditions of every link on the route.
    pub(crate) conditions: Vec<Assumption>,
    pub(crate) route: Vec<LinkId>,
    /// The agency or permission set that is assumed, if any. Only the policies of one session add up.
    pub(crate) session: Option<(PrincipalId, &'m GrantScope)>,
}

impl Holding<'_> {
    /// Whether this holding is in force wherever and whenever `other` is, if they share a session.
    pub(crate) fn applies_throughout(&self, other: &Holding<'_>) -> bool {
        self.scope.contains(other.scope)
            && self.conditions.iter().all(|condition| other.conditions.contains(condition))
    }
}

impl<'m> Graph<'m> {
    pub(crate) fn new(model: &'m Model) -> Self {
        Self::of_links(model, |_| true)
    }

    /// The graph of the `wanted` links.
    pub(crate) fn of_links(model: &'m Model, wanted: impl Fn(&Link) -> bool) -> Self {
        let per_principal = vec![Vec::new(); model.principals.len()];
        let mut graph = Self {
            model,
            outgoing: per_principal.clone(),
            incoming: per_principal,
            attachments: vec![Vec::new(); model.policies.len()],
        };
        for (index, link) in model.links.iter().enumerate().filter(|(_, link)| wanted(link)) {
            graph.outgoing[link.holder.0].push(LinkId(index));
            match link.target {
                Target::Policy(policy, _) | Target::Limit(policy) => {
                    graph.attachments[policy.0].push(LinkId(index))
                }
                Target::Group(other) | Target::Role(other, _) | Target::Parent(other) => {
                    graph.incoming[other.0].push(LinkId(index))
                }
                Target::NoLimits => {}
            }
        }
        graph
    }

    pub(crate) fn links_from(&self, holder: PrincipalId) -> impl Iterator<Item = (LinkId, &'m Link)> {
        let model = self.model;
        self.outgoing[holder.0].iter().map(move |&id| (id, model.link(id)))
    }

    /// Shorter routes come first. Each principal is entered once for each session and set of conditions, so a
    /// cycle of agencies ends.
    pub(crate) fn holdings(&self, principal: PrincipalId) -> Vec<Holding<'m>> {
        let mut holdings = Vec::new();
        let mut entered = HashSet::new();
        let mut pending = VecDeque::from([(
            principal,
            Vec::<LinkId>::new(),
            Vec::new(),
            None::<(PrincipalId, &GrantScope)>,
        )]);
        while let Some((holder, route, conditions, session)) = pending.pop_front() {
            for (id, link) in self.links_from(holder) {
                let is_inherited = holder != principal && session.is_none_or(|(role, _)| role != holder);
                if (is_inherited && link.is_derived())
                    || route.contains(&id)
                    || !Assumption::can_both_hold(&conditions, &link.conditions)
                {
                    continue;
                }
                let route = [&route[..], &[id]].concat();
                let mut conditions = [&conditions[..], &link.conditions].concat();
                conditions.sort();
                conditions.dedup();
                let (next, session) = match &link.target {
                    Target::Policy(policy, scope) => {
                        holdings.push(Holding { policy: *policy, scope, conditions, route, session });
                        continue;
                    }
                    Target::Group(group) => (*group, session),
                    Target::Role(role, scope) => (*role, Some((*role, scope))),
                    Target::Parent(_) | Target::Limit(_) | Target::NoLimits => continue,
                };
                if next != principal
                    && entered.insert((next, session, conditions.clone(), self.is_doubtful(&route)))
                {
                    pending.push_back((next, route, conditions, session));
                }
            }
        }
        holdings
    }

    /// The principals that the policy is attached to, followed by their members and by whoever may assume them.
    pub(crate) fn holders(&self, policy: PolicyId) -> Vec<PrincipalId> {
        self.with_members(self.attachments[policy.0].iter().map(|&link| self.model.link(link).holder))
    }

    /// `principals`, followed by everyone who is linked to them, directly or not.
    pub(crate) fn with_members(&self, principals: impl IntoIterator<Item = PrincipalId>) -> Vec<PrincipalId> {
        let mut seen = BTreeSet::new();
        let mut all: Vec<PrincipalId> =
            principals.into_iter().filter(|&principal| seen.insert(principal)).collect();
        let mut index = 0;
        while let Some(&principal) = all.get(index) {
            let members = self.incoming[principal.0].iter().map(|&link| self.model.link(link).holder);
            all.extend(members.filter(|&member| seen.insert(member)));
            index += 1;
        }
        all
    }

    pub(crate) fn is_unattached(&self, policy: PolicyId) -> bool {
        self.attachments[policy.0].is_empty()
    }

    pub(crate) fn is_doubtful(&self, route: &[LinkId]) -> bool {
        route.iter().any(|&link| self.model.link(link).is_doubtful())
    }

    /// The groups and agencies that a holding is reached through.
    pub(crate) fn via(&self, holding: &Holding<'_>) -> Vec<String> {
        holding.route[1..]
            .iter()
            .map(|&link| self.model.principal(self.model.link(link).holder).to_string())
            .collect()
    }
}
