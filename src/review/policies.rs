//! Judges each policy by itself, against its old version.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::account::Account;
use super::assessment::{Change, Consequence, Grants, Judgment, NewAccess};
use super::facts::{AclRight, Benefit, Event, Reason};
use super::grant::Grant;
use super::pairing::Pairing;
use super::severity::Impact;
use crate::access::{self, Answer, Doubt, Gain, Permissions, Prepared, Request};

use crate::ast::Effect;
use crate::model::{Both, Policy, PolicyId, Provenance, Scenario, Side, Terms, Variant, marked};
use crate::symbolic::{Assumption, Identity};
use crate::vocabulary::Kind;

/// A variant of a policy on one side.
#[derive(Clone, Copy)]
pub(super) struct Version<'m> {
    pub(super) side: Side,
    pub(super) policy: &'m Policy,
    pub(super) variant: &'m Variant,
}

/// What one side allows and the other does not.
#[derive(Clone, Default)]
pub(super) struct Excess {
    pub(super) gains: Vec<NewAccess>,
    pub(super) doubts: Vec<Doubt>,
    /// One for each gain, including those that read alike and were dropped from `gains`.
    pub(super) grants: Vec<Grant>,
}

pub(super) fn review(accounts: &Both<Account<'_>>, pairing: &Pairing<'_>) -> Vec<Judgment> {
    let Both { old, new } = accounts.as_ref().map(|account| account.model);
    let old_ids = pairing.policies.iter().filter_map(|ids| ids.old);
    let old_by_cloud_key: HashMap<Identity, PolicyId> =
        old_ids.filter_map(|id| Some((old.policy(id).cloud_key?, id))).collect();
    // What a file held is not known to be gone if the file can no longer be read.
    let added = pairing.policies.iter().filter(|ids| ids.old.is_none()).filter_map(|ids| ids.new);
    let unread_files: HashSet<&str> =
        added.map(|id| new.policy(id)).filter(|policy| !policy.is_read()).filter_map(file_of).collect();
    let mut results = Vec::new();
    for &Both { old: old_id, new: new_id } in &pairing.policies {
        let stays = |policy: &Policy| {
            policy.outlives_its_argument
                || pairing.is_abandoned(policy.declaration.as_ref())
                || file_of(policy).is_some_and(|file| unread_files.contains(file))
        };
        if new_id.is_none() && old_id.is_some_and(|id| stays(old.policy(id))) {
            continue;
        }
        let mut result = judge(accounts, Both { old: old_id, new: new_id });
        // Agencies refer to policies by name, so a policy that takes another's name also takes its place.
        let cloud_key = new_id
            .and_then(|id| new.policy(id).cloud_key)
            .filter(|&key| old_id.is_none_or(|id| old.policy(id).cloud_key != Some(key)));
        let namesake = cloud_key.and_then(|key| old_by_cloud_key.get(&key));
        if let Some(mut other) = namesake.and_then(|&id| judge(accounts, Both { old: Some(id), new: new_id }))
        {
            match &mut result {
                Some(own) if own.grants_more >= other.grants_more => {
                    own.meaning = Identity::of((own.meaning, other.meaning));
                    own.described.append(&mut other.described);
                    other.reasons.into_iter().for_each(|reason| own.add_doubt(reason));
                }
                _ => {
                    other.meaning = Identity::of((result.map(|own| own.meaning), other.meaning));
                    result = Some(other).filter(|other| other.grants_more != Grants::No);
                }
            }
        }
        results.extend(result);
    }
    results
}

/// The file of a policy that is named after its file.
fn file_of(policy: &Policy) -> Option<&str> {
    policy.name.split(':').next().filter(|_| policy.declaration.is_none())
}

pub(super) fn have_one_meaning(old: &Policy, new: &Policy) -> bool {
    let old = (Side::Old, Some(old));
    let new = (Side::New, Some(new));
    excess(old, new).answer() == Grants::No && excess(new, old).answer() == Grants::No
}

/// `None` if the policy is unchanged.
fn judge(accounts: &Both<Account<'_>>, ids: Both<Option<PolicyId>>) -> Option<Judgment> {
    let Both { old, new } = Both::from_fn(|side| ids[side].map(|id| accounts[side].model.policy(id)));
    let fingerprints = Both { old, new }.map(|policy| policy.map(Policy::fingerprint));
    let policy = new.or(old).filter(|_| fingerprints.differ())?;
    let change = Change::of(old, new);
    let more = excess((Side::Old, old), (Side::New, new));
    let less = excess((Side::New, new), (Side::Old, old));

    let account = &accounts[change.side()];
    let holders = account.graph.holders(ids[change.side()]?);
    let mut holder_keys: Vec<Identity> = holders.iter().map(|id| account.principal_keys[id.0]).collect();
    holder_keys.sort();
    let mut result = Judgment {
        origin: policy.origin().map(Into::into),
        grants_more: more.answer(),
        grants_less: less.answer(),
        holders: holders.iter().map(|&id| account.name_of(id)).collect(),
        is_sensitive: old.into_iter().chain(new).any(Policy::is_sensitive),
        declaration: policy.declaration.clone(),
        policies: ids,
        meaning: Identity::of((fingerprints, holder_keys)),
        impact: more.gains.first().map_or(Impact::Nothing, |gain| gain.impact),
        ..Judgment::new(policy.name.clone(), change.side().at(policy.location()), change)
    };
    let sides =
        [(Side::New, new), (Side::Old, old)].into_iter().filter_map(|(side, policy)| Some((side, policy?)));
    for reason in Reason::behind(&more.doubts, &sides.collect::<Vec<_>>()) {
        result.add_doubt(reason);
    }
    if !result.is_sensitive {
        let holders: BTreeSet<String> = holders.iter().map(|&id| account.label_of(id)).collect();
        let scope =
            policy.target.map(|target| marked(policy.display_name.as_deref().unwrap_or("target"), target));
        let placed = |grant| Grant { holders: holders.clone(), scope: scope.clone(), ..grant };
        result.described = more.grants.into_iter().map(placed).collect();
        result.gains = more.gains;
        result.losses = less.gains;
        describe_public_access(&mut result, policy);
    }
    Some(result)
}

fn describe_public_access(result: &mut Judgment, policy: &Policy) {
    let public: Vec<&NewAccess> = result.gains.iter().filter(|gain| gain.impact == Impact::Public).collect();
    let Some(first) = public.first() else { return };
    let in_example = first.example.request.resource().and_then(|resource| resource.split('/').next());
    let bucket = policy.display_name.as_deref().or(in_example).unwrap_or(&policy.name);
    let is_conditional = public.iter().all(|gain| gain.example.request.context().next().is_some());
    result.event = Some(Event::BecomesPublic { bucket: bucket.into(), is_conditional });
    result.holders.insert(0, "anyone".into());
    if policy.provenance == Provenance::Acl && public.len() == result.gains.len() {
        let rights = [
            ("ListBucket", AclRight::List),
            ("GetObject", AclRight::Read),
            ("PutObject", AclRight::Write),
            ("GetBucketAcl", AclRight::ReadAcl),
            ("GetObjectAcl", AclRight::ReadAcl),
            ("PutBucketAcl", AclRight::WriteAcl),
            ("PutObjectAcl", AclRight::WriteAcl),
        ];
        let gained = rights.iter().filter(|(action, _)| public.iter().any(|gain| gain.actions == [*action]));
        let benefit = Benefit::Rights(gained.map(|&(_, right)| right).collect());
        let consequence = Consequence::new(benefit, Vec::new(), Impact::Public);
        result.consequences.push(Consequence { holders: vec!["anyone".into()], ..consequence });
    }
}

/// What the policy `to` allows and the policy `from` does not, under any outcome of their unknown conditions.
fn excess((from_side, from): (Side, Option<&Policy>), (to_side, to): (Side, Option<&Policy>)) -> Excess {
    let subjects = |policy: Option<&Policy>| -> HashSet<Identity> {
        policy
            .iter()
            .flat_map(|policy| policy.distinct_variants())
            .flat_map(|variant| &variant.assumed)
            .map(|assumed| assumed.subject)
            .collect()
    };
    let from_subjects = subjects(from);
    let to_subjects = subjects(to);
    // A condition that was rewritten may still be the same condition.
    let is_rewritten = !from_subjects.is_subset(&to_subjects) && !to_subjects.is_subset(&from_subjects);
    let out_of_budget = || Excess::default().with([Doubt::WorkBudget]);
    let Some(cases) = Scenario::combine(&[Scenario::default()], to) else { return out_of_budget() };
    let mut all = Excess::default();
    for case in cases {
        let Some(scenarios) = Scenario::combine(&[case], from) else { return out_of_budget() };
        let compare = |scenario: &Scenario<'_>| {
            let version = |side, policy, index: usize| {
                Option::zip(policy, scenario.variants[index]).map(|(policy, variant)| Version {
                    side,
                    policy,
                    variant,
                })
            };
            compare_versions(version(from_side, from, 1), version(to_side, to, 0))
        };
        let outcomes: Vec<Excess> = scenarios.iter().map(compare).collect();
        let may_not_occur = is_rewritten && outcomes.iter().any(|outcome| outcome.answer() != Grants::Yes);
        for outcome in outcomes {
            if may_not_occur && outcome.answer() == Grants::Yes {
                all.doubts.push(Doubt::Holes);
            } else {
                all.gains.extend(outcome.gains);
            }
            all.doubts.extend(outcome.doubts);
        }
    }
    all.tidied()
}

fn compare_versions(from: Option<Version<'_>>, to: Option<Version<'_>>) -> Excess {
    let Some(either) = to.or(from) else { return Excess::default() };
    let mut excess = Excess::default();
    if let (Some(from), Some(to)) = (from, to) {
        if from.policy.target != to.policy.target {
            excess.doubts.push(Doubt::Target);
        }
        if from.policy.fingerprint_of(from.variant) == to.policy.fingerprint_of(to.variant) {
            return excess;
        }
    }
    let is_ceiling = either.policy.is_ceiling();
    let [before, after] = [from, to].map(|version| version.and_then(Version::meaning));
    if before.is_some() != from.is_some() || after.is_some() != to.is_some() {
        let only_takes_away =
            to.is_none() && !is_ceiling && !either.policy.may_deny_once_fixed(either.variant);
        return if only_takes_away { excess } else { excess.with([Doubt::Errors]) };
    }
    if from.into_iter().chain(to).any(|version| !version.variant.is_read) {
        // An ACL has no Deny, so removing one grants nothing.
        return if to.is_none() && either.policy.provenance == Provenance::Acl {
            excess
        } else {
            excess.with([Doubt::Holes])
        };
    }
    let sort = |version: Version<'_>, meaning: &Prepared| {
        (meaning.kind.language(), meaning.kind == Kind::Trust, version.policy.is_ceiling())
    };
    match (from.zip(before), to.zip(after)) {
        (Some((from, before)), Some((to, after))) if sort(from, before) != sort(to, after) => {
            return excess.with([Doubt::Languages]);
        }
        // A new limit only takes away.
        (None, _) if is_ceiling => return excess,
        _ => {}
    }
    let is_new_role = |role: &String| before.is_none_or(|before| !before.depends.contains(role));
    if after.is_some_and(|after| after.depends.iter().any(is_new_role)) {
        excess.doubts.push(Doubt::Depends);
    }
    // An endpoint without a policy lets every request through.
    let is_ceiling =
        is_ceiling || (after.is_none() && before.is_some_and(|before| before.kind == Kind::Resource));

    let mut versions = Both::from_fn(|_| either);
    for version in from.into_iter().chain(to) {
        versions[version.side] = version;
    }
    let permissions = |version: Option<Version<'_>>| {
        Permissions::union(
            version.and_then(|version| Some(version.meaning()?.clone().numbered(version.side as usize))),
        )
    };
    let (gains, doubts) = access::gains(&permissions(from), &permissions(to), is_ceiling);
    let variants = versions.map(|version| {
        version.policy.distinct_variants().position(|other| std::ptr::eq(other, version.variant)).unwrap_or(0)
    });
    let remaining = from.filter(|from| from.side == Side::New).map(|_| permissions(from));
    let meanings = |version: Option<Version<'_>>| -> Vec<Prepared> {
        let numbered =
            |version: Version<'_>| Some(version.meaning()?.clone().numbered(version.side as usize));
        version.filter(|_| !gains.is_empty()).and_then(numbered).into_iter().collect()
    };
    let versions = [versions.old, versions.new];
    let context = Context::new(&meanings(from), &meanings(to), &versions);
    for gain in gains {
        let is_still_allowed = |remaining: &Permissions| {
            matches!(remaining.ever_allows(&Request::new(&gain.actions[0])), Ok(Answer::Yes(_)))
        };
        let is_partial =
            !gain.is_negated && !gain.is_lifted && remaining.as_ref().is_some_and(is_still_allowed);
        excess.gains.push(NewAccess { variants, is_partial, ..new_access(gain, &versions, &context) });
    }
    excess.with(doubts)
}

/// The statements that decide how far a gain reaches, besides its own.
struct Context {
    old_allows: Vec<Terms>,
    new_denies: std::sync::Arc<[Terms]>,
}

impl Context {
    fn new(from: &[Prepared], to: &[Prepared], versions: &[Version<'_>]) -> Self {
        let terms = |meanings: &[Prepared], effect| -> Vec<Terms> {
            let statements =
                meanings.iter().flat_map(Prepared::citations).filter(|cited| cited.effect == effect);
            statements.map(|cited| versions[cited.policy].variant.terms(cited.span)).collect()
        };
        let old_denies = terms(from, Effect::Deny);
        let mut new_denies = terms(to, Effect::Deny);
        new_denies.retain(|deny| !old_denies.contains(deny));
        Self { old_allows: terms(from, Effect::Allow), new_denies: new_denies.into() }
    }
}

/// `versions` are the policies that the citations of `gain` refer to by index.
fn new_access(gain: Gain, versions: &[Version<'_>], context: &Context) -> NewAccess {
    let Version { side, policy, variant } = versions[gain.statement.policy];
    let terms = variant.terms(gain.statement.span);
    let terms = match (gain.is_lifted, gain.statement.effect) {
        // A limit that is gone has held back everything but what it allowed.
        (true, Effect::Allow) => {
            Terms { actions: ["*".into()].into(), resources: ["*".into()].into(), ..Terms::default() }
        }
        (true, Effect::Deny) => terms.with_actions(&gain.actions, gain.is_negated),
        (false, _) => terms.with_actions(&gain.actions, gain.is_negated).beyond(&context.old_allows),
    };
    let citations = gain.example.allowed_by.iter().chain(&gain.example.denied_by);
    let statements = citations.map(|citation| {
        let cited = versions[citation.policy];
        (cited.side, cited.policy.cite(cited.variant, citation))
    });
    NewAccess {
        site: side.at(policy.locate(variant, gain.span)),
        statements: statements.collect(),
        new_denies: context.new_denies.clone(),
        terms,
        impact: Impact::of_gain(&gain, policy),
        variants: Both::default(),
        is_partial: false,
        actions: gain.actions,
        is_negated: gain.is_negated,
        is_lifted: gain.is_lifted,
        example: gain.example,
    }
}

/// Compares several policies that add up on each side.
#[derive(Default)]
pub(super) struct Sum<'m> {
    versions: Vec<Version<'m>>,
}

impl<'m> Sum<'m> {
    /// The meanings that `policy` may have where `conditions` hold.
    pub(super) fn meanings(
        &mut self,
        side: Side,
        policy: &'m Policy,
        conditions: &[Assumption],
    ) -> Vec<Prepared> {
        policy.meanings_under(conditions, |variant| {
            self.versions.push(Version { side, policy, variant });
            self.versions.len() - 1
        })
    }

    /// What `to` allows and `from` does not. Both come from [`meanings`](Self::meanings).
    pub(super) fn excess(&self, from: Vec<Prepared>, to: Vec<Prepared>) -> Excess {
        let (gains, doubts) =
            access::gains(&Permissions::union(from.clone()), &Permissions::union(to.clone()), false);
        if gains.is_empty() {
            return Excess::default().with(doubts).tidied();
        }
        let context = Context::new(&from, &to, &self.versions);
        let gains = gains.into_iter().map(|gain| new_access(gain, &self.versions, &context)).collect();
        Excess { gains, doubts, grants: Vec::new() }.tidied()
    }

    pub(super) fn is_sensitive(&self) -> bool {
        self.versions.iter().any(|version| version.policy.is_sensitive)
    }
}

impl<'m> Version<'m> {
    fn meaning(self) -> Option<&'m Prepared> {
        self.policy.meaning(self.variant)
    }
}

impl Excess {
    fn with(mut self, doubts: impl IntoIterator<Item = Doubt>) -> Self {
        self.doubts.extend(doubts);
        self
    }

    /// Without repeats, and with the most severe gain first.
    fn tidied(mut self) -> Self {
        self.grants = self.gains.iter().map(NewAccess::grant).collect();
        let mut seen = HashSet::new();
        self.gains.retain(|gain| seen.insert((gain.actions.clone(), gain.is_lifted, gain.site.location)));
        self.gains.sort_by_key(|gain| gain.impact);
        self.doubts.sort();
        self.doubts.dedup();
        self
    }

    pub(super) fn answer(&self) -> Grants {
        if !self.gains.is_empty() {
            Grants::Yes
        } else if !self.doubts.is_empty() {
            Grants::Unknown
        } else {
            Grants::No
        }
    }
}
