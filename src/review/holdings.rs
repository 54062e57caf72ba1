//! Compares all that one principal holds on the two sides.
//!
//! Only the holdings that one side lacks are examined. An edit of a policy's text is judged with that policy.

use super::account::Account;
use super::assessment::{Grants, NewAccess};
use super::facts::{Benefit, Reason, ScopedPolicy};
use super::grant::Grant;
use super::policies::{Excess, Sum};
use super::severity::Impact;
use crate::access::{Doubt, Prepared};
use crate::ast::Effect;

use crate::model::{
    GrantScope, Holding, Policy, PrincipalId, Provenance, has_summary, marked, unknown_condition,
};
use crate::symbolic::Identity;

/// A holding, with what identifies it on both sides.
pub(super) struct KeyedHolding<'a> {
    pub(super) account: &'a Account<'a>,
    pub(super) holding: Holding<'a>,
    /// Leaves out the route, so that a second route to the same policy is not a change.
    pub(super) key: Identity,
    /// The assumed agency or permission set.
    session: Option<Identity>,
    /// The account in which the session is opened.
    session_scope: &'a GrantScope,
}

/// What follows from one holding that is new, or from one that is gone.
#[derive(Clone)]
pub(super) struct HoldingChange {
    /// The key of the holding.
    pub(super) holding: Identity,
    /// Whether the holding is gone, which lifts its Denies.
    pub(super) is_lifted: bool,
    /// `None` if there are only doubts.
    pub(super) gain: Option<Benefit>,
    pub(super) access: Vec<NewAccess>,
    /// What an approval lists for the gain, without its holders.
    pub(super) grants: std::sync::Arc<[Grant]>,
    /// Whether `gain` already says all that `access` would.
    pub(super) is_self_explanatory: bool,
    pub(super) impact: Impact,
    pub(super) why: Vec<Reason>,
    /// Covers the contents of the policies that were compared.
    pub(super) meaning: Identity,
}

impl<'a> KeyedHolding<'a> {
    pub(super) fn all(account: &'a Account<'a>, principal: PrincipalId) -> Vec<Self> {
        let held = |holding: Holding<'a>| {
            let session = holding.session.map(|(role, _)| account.principal_keys[role.0]);
            let session_scope = holding.session.map_or(&GrantScope::Everywhere, |(_, scope)| scope);
            let key = Identity::of((
                account.policy_keys[holding.policy.0],
                holding.scope.identity(),
                &holding.conditions,
                session,
                session_scope.identity(),
            ));
            Self { account, holding, key, session, session_scope }
        };
        account.graph.holdings(principal).into_iter().map(held).collect()
    }

    fn policy(&self) -> &'a Policy {
        self.account.model.policy(self.holding.policy)
    }

    fn is_known(&self) -> bool {
        !self.policy().provenance.has_unknown_contents()
    }

    fn is_same_policy(&self, other: &Self) -> bool {
        self.account.policy_keys[self.holding.policy.0] == other.account.policy_keys[other.holding.policy.0]
    }

    fn shares_session(&self, other: &Self) -> bool {
        self.session == other.session && self.session_scope.contains(other.session_scope)
    }

    /// Whether this holding is in force wherever and whenever `other` is.
    fn accompanies(&self, other: &Self) -> bool {
        self.shares_session(other) && self.holding.applies_throughout(&other.holding)
    }

    /// Whether a looked-up principal has this holding by itself, on every side.
    pub(super) fn is_implied(&self) -> bool {
        self.account.model.link(self.holding.route[0]).declaration.is_none()
    }

    /// The Deny of such a holding excuses nothing, because this very change may remove it.
    fn is_from_an_export(&self) -> bool {
        self.holding.route.last().is_some_and(|&link| self.account.model.link(link).declaration.is_none())
    }

    /// Adds the scope and the conditions of this holding to `grant`.
    fn placed(&self, mut grant: Grant) -> Grant {
        let scopes: Vec<String> =
            self.session_scope.label().into_iter().chain(self.holding.scope.label()).collect();
        grant.scope = (!scopes.is_empty()).then(|| scopes.join(", "));
        grant.terms.conditions.extend(self.holding.conditions.iter().map(unknown_condition));
        grant
    }

    /// The grant of the whole policy, for one whose statements are Huawei's, unknown or secret.
    fn by_name(&self, is_lifted: bool) -> Grant {
        let policy = self.policy();
        let name = policy.shown_name();
        let name = if policy.provenance.is_system() && !name.contains("${") {
            name.into()
        } else {
            marked(name, Identity::of((policy.cloud_key, policy.fingerprint())))
        };
        self.placed(Grant { policy: Some(name), is_lifted, ..Grant::default() })
    }

    fn scoped_policy(&self) -> ScopedPolicy {
        ScopedPolicy {
            name: self.policy().shown_name().into(),
            provenance: self.policy().provenance,
            scope: self.holding.scope.clone(),
            session_scope: self.session_scope.clone(),
        }
    }
}

/// What a principal that holds `to` may do, and could not when it held `from`.
pub(super) fn compare(from: &[KeyedHolding<'_>], to: &[KeyedHolding<'_>]) -> Vec<HoldingChange> {
    let mut findings: Vec<HoldingChange> = Vec::new();
    for (own, others, is_lifted) in [(to, from, false), (from, to, true)] {
        let mut seen: std::collections::HashSet<Identity> = others.iter().map(|held| held.key).collect();
        for held in own.iter().filter(|held| !held.is_implied() && seen.insert(held.key)) {
            let finding = if is_lifted { removed(held, to) } else { added(held, from, to) };
            findings.extend(finding.map(|finding| doubted_if_rewritten(finding, held, others)));
        }
    }
    findings
}

fn added<'a>(
    held: &KeyedHolding<'a>,
    from: &[KeyedHolding<'a>],
    to: &[KeyedHolding<'a>],
) -> Option<HoldingChange> {
    // The built-in group `admin` holds everything, even on a side that does not mention it.
    let before = from.iter().chain(to.iter().filter(|other| other.is_implied()));
    let before: Vec<&KeyedHolding<'a>> = before.filter(|other| other.accompanies(held)).collect();
    if before.iter().any(|other| other.is_same_policy(held)) {
        return None;
    }
    if !held.is_known() {
        let had_everything = before.iter().any(|other| other.policy().is_full_access());
        let has_other_route = other_sessions(held, from).any(|session| {
            session
                .iter()
                .any(|other| other.is_same_policy(held) && other.holding.applies_throughout(&held.holding))
                && !session.iter().any(|other| other.policy().may_have(Effect::Deny))
        });
        let finding = HoldingChange {
            gain: Some(Benefit::Policy(held.scoped_policy())),
            grants: [held.by_name(false)].into(),
            impact: Impact::of_name(held.policy().shown_name()),
            ..HoldingChange::new(held, false)
        };
        return Some(finding).filter(|_| !had_everything && !has_other_route);
    }

    let mut sum = Sum::default();
    let mut after = sum.meanings(held.account.side, held.policy(), &held.holding.conditions);
    let depends_on_roles = after.iter().any(|meaning| !meaning.depends.is_empty());
    after.extend(statements(
        &mut sum,
        to.iter()
            .filter(|other| other.accompanies(held) && other.key != held.key && !other.is_from_an_export()),
        Effect::Deny,
        held,
    ));
    let allowed_before = statements(&mut sum, before, Effect::Allow, held);
    let mut excess = sum.excess(allowed_before, after.clone());
    if depends_on_roles {
        excess.doubts.push(Doubt::Depends);
    }
    for session in other_sessions(held, from).filter(|_| excess.answer() != Grants::No && !depends_on_roles) {
        let mut reachable = statements(
            &mut sum,
            session.iter().copied().filter(|other| other.holding.applies_throughout(&held.holding)),
            Effect::Allow,
            held,
        );
        reachable.extend(statements(&mut sum, session.iter().copied(), Effect::Deny, held));
        let may_deny_more =
            session.iter().any(|other| !other.is_known() && other.policy().may_have(Effect::Deny));
        if !may_deny_more && sum.excess(reachable, after.clone()).answer() == Grants::No {
            return None;
        }
    }
    HoldingChange::of_excess(held, false, excess, &sum)
}

/// The holdings of each other session that the principal could open in the same account.
fn other_sessions<'h, 'a>(
    held: &KeyedHolding<'a>,
    all: &'h [KeyedHolding<'a>],
) -> impl Iterator<Item = Vec<&'h KeyedHolding<'a>>> {
    let mut sessions: std::collections::BTreeMap<Option<Identity>, Vec<&KeyedHolding<'a>>> =
        Default::default();
    for other in all.iter().filter(|other| {
        let is_unconditional =
            other.holding.route.iter().all(|&link| other.account.model.link(link).proviso.is_none());
        is_unconditional
            && other.session != held.session
            && other.session_scope.identity() == held.session_scope.identity()
    }) {
        sessions.entry(other.session).or_default().push(other);
    }
    sessions.into_values()
}

fn removed<'a>(held: &KeyedHolding<'a>, to: &[KeyedHolding<'a>]) -> Option<HoldingChange> {
    let is_session_gone = held.session.is_some() && !to.iter().any(|other| other.shares_session(held));
    let remaining: Vec<&KeyedHolding<'a>> =
        to.iter().filter(|other| other.accompanies(held) && !other.is_from_an_export()).collect();
    if is_session_gone
        || !held.policy().may_have(Effect::Deny)
        || remaining.iter().any(|other| other.is_same_policy(held))
    {
        return None;
    }
    if !held.is_known() {
        return Some(HoldingChange {
            why: vec![Reason::MayHaveDenied(held.policy().shown_name().into())],
            ..HoldingChange::new(held, true)
        });
    }
    let mut sum = Sum::default();
    let denied_before = statements(&mut sum, [held], Effect::Deny, held);
    let denied_after = statements(&mut sum, remaining, Effect::Deny, held);
    HoldingChange::of_excess(held, true, sum.excess(denied_before, denied_after), &sum)
}

/// The statements with `effect` of the known policies in `holdings`, under the conditions of `context`.
fn statements<'h, 'a: 'h>(
    sum: &mut Sum<'a>,
    holdings: impl IntoIterator<Item = &'h KeyedHolding<'a>>,
    effect: Effect,
    context: &KeyedHolding<'a>,
) -> Vec<Prepared> {
    let relevant = holdings.into_iter().filter(|held| held.is_known() && held.policy().may_have(effect));
    let meanings =
        relevant.flat_map(|held| sum.meanings(held.account.side, held.policy(), &context.holding.conditions));
    meanings.map(|meaning| meaning.only(effect)).collect()
}

/// If the other side has the same holding under other unknown conditions, those may be the same conditions.
fn doubted_if_rewritten(
    finding: HoldingChange,
    held: &KeyedHolding<'_>,
    others: &[KeyedHolding<'_>],
) -> HoldingChange {
    let lacks_a_subject = |one: &KeyedHolding<'_>, other: &KeyedHolding<'_>| {
        one.holding
            .conditions
            .iter()
            .any(|own| other.holding.conditions.iter().all(|condition| condition.subject != own.subject))
    };
    let is_rewritten = |other: &KeyedHolding<'_>| {
        other.is_same_policy(held)
            && other.shares_session(held)
            && other.holding.scope.contains(held.holding.scope)
            && lacks_a_subject(held, other)
            && lacks_a_subject(other, held)
    };
    if !others.iter().any(is_rewritten) {
        return finding;
    }
    HoldingChange {
        why: vec![Reason::ConditionChanged(held.scoped_policy())],
        ..HoldingChange::new(held, finding.is_lifted)
    }
}

impl HoldingChange {
    fn new(held: &KeyedHolding<'_>, is_lifted: bool) -> Self {
        Self::empty(held.key, is_lifted, Identity::of((held.key, is_lifted, held.policy().fingerprint())))
    }

    /// A finding that has no gain and no doubt yet.
    pub(super) fn empty(holding: Identity, is_lifted: bool, meaning: Identity) -> Self {
        Self {
            holding,
            is_lifted,
            gain: None,
            access: Vec::new(),
            grants: [].into(),
            is_self_explanatory: false,
            impact: Impact::Nothing,
            why: Vec::new(),
            meaning,
        }
    }

    fn of_excess(held: &KeyedHolding<'_>, is_lifted: bool, excess: Excess, sum: &Sum<'_>) -> Option<Self> {
        let mut finding = Self::new(held, is_lifted);
        let policy = held.policy();
        let name = policy.shown_name();
        for reason in Reason::behind(&excess.doubts, &[(held.account.side, policy)]) {
            finding.why.push(Reason::InPolicy(name.into(), reason.into()));
        }
        if let Some(first) = excess.gains.first() {
            let benefit = if is_lifted { Benefit::Lifted } else { Benefit::Policy };
            finding.impact = first.impact;
            finding.gain = Some(benefit(held.scoped_policy()));
            finding.is_self_explanatory = policy.provenance == Provenance::KnownSystem && has_summary(name);
        }
        let has_effect = excess.answer() != Grants::No;
        finding.grants = if sum.is_sensitive() || policy.provenance.is_system() {
            [held.by_name(is_lifted)].into()
        } else {
            excess.grants.into_iter().map(|grant| held.placed(grant)).collect()
        };
        if !sum.is_sensitive() {
            finding.access = excess.gains;
        }
        has_effect.then_some(finding)
    }
}
