//! One policy against what it was.

use std::collections::HashSet;

use super::gravity;
use super::outcome::{Change, Gain, Grants, Outcome, Reason, Side};
use crate::access::{self, Doubt, Permissions};
use crate::diagnostic::Diagnostic;
use crate::hosts::{Meaning, NamedPolicy, Place, Reading, Way};
use crate::symbolic::{Assumption, Identity};
use crate::text::Lang;
use crate::vocabulary::Kind;

/// How many ways of one side are set against ways of the other.
const MOST_PAIRS: usize = 1024;

/// One way that a side may be.
struct Case<'a> {
    assumed: Vec<Assumption>,
    held: Option<Held<'a>>,
}

struct Held<'a> {
    side: Side,
    reading: Reading<'a>,
    fingerprint: Identity,
    meaning: Result<Meaning, Vec<(Place<'a>, Diagnostic)>>,
}

/// What one side allows and the other does not.
#[derive(Default)]
struct Excess<'a> {
    gains: Vec<Gain<'a>>,
    doubts: Vec<Doubt>,
}

/// `None` if neither is there.
pub(super) fn judge<'a>(
    old: Option<&'a NamedPolicy<'a>>,
    new: Option<&'a NamedPolicy<'a>>,
    lang: Lang,
) -> Option<Outcome<'a>> {
    let (policy, both) = (new.or(old)?, || old.into_iter().chain(new));
    let (olds, news) = (cases(old, Side::Old, lang), cases(new, Side::New, lang));
    let (more, less) = (excess(&olds, &news), excess(&news, &olds));
    let mut outcome = Outcome {
        origin: policy.origin().map(Into::into),
        grants_more: more.answer(),
        grants_less: less.answer(),
        is_sensitive: both().any(NamedPolicy::is_sensitive),
        ..Outcome::new(policy.name(), policy.place(), Change::of(old, new))
    };
    for &doubt in &more.doubts {
        let mut reasons = match doubt {
            Doubt::Errors => {
                news.iter().chain(&olds).flat_map(|it| &it.held).flat_map(Held::mistakes).collect()
            }
            Doubt::Holes => both().flat_map(|it| it.why(lang)).map(|why| Reason::new(doubt, why)).collect(),
            _ => Vec::new(),
        };
        reasons.extend(reasons.is_empty().then(|| Reason::new(doubt, doubt.in_lang(lang))));
        outcome.why.append(&mut reasons);
    }
    let mut seen = HashSet::new();
    outcome.why.retain(|it| seen.insert(it.text.clone()));
    if !outcome.is_sensitive {
        (outcome.gains, outcome.losses) = (more.gains, less.gains);
    }
    Some(outcome)
}

fn cases<'a>(policy: Option<&'a NamedPolicy<'a>>, side: Side, lang: Lang) -> Vec<Case<'a>> {
    let held = |reading: Reading<'a>| Held {
        side,
        reading,
        fingerprint: reading.fingerprint(),
        meaning: reading.meaning(side as usize, lang),
    };
    let ways = policy.map_or(vec![Way { assumed: Vec::new(), reading: None }], NamedPolicy::ways);
    ways.into_iter().map(|way| Case { assumed: way.assumed, held: way.reading.map(held) }).collect()
}

fn excess<'a>(olds: &[Case<'a>], news: &[Case<'a>]) -> Excess<'a> {
    let subjects =
        |cases: &[Case<'_>]| cases.iter().flat_map(|it| &it.assumed).map(|it| it.subject).collect();
    let (old_subjects, new_subjects): (HashSet<Identity>, HashSet<Identity>) =
        (subjects(olds), subjects(news));
    // A condition that was rewritten may still be the same condition.
    let is_rewritten = !old_subjects.is_subset(&new_subjects) && !new_subjects.is_subset(&old_subjects);
    let (mut all, mut pairs) = (Excess::default(), 0);
    for new in news {
        let olds = olds.iter().filter(|old| Assumption::can_both_hold(&old.assumed, &new.assumed));
        pairs += olds.clone().count();
        if pairs > MOST_PAIRS {
            all.doubts.push(Doubt::WorkBudget);
            break;
        }
        let each: Vec<Excess<'a>> = olds.map(|old| step(old.held.as_ref(), new.held.as_ref())).collect();
        let may_not_occur = is_rewritten && each.iter().any(|it| it.answer() != Grants::Yes);
        for one in each {
            if may_not_occur && one.answer() == Grants::Yes {
                all.doubts.push(Doubt::Holes);
            } else {
                all.gains.extend(one.gains);
            }
            all.doubts.extend(one.doubts);
        }
    }
    let mut seen = HashSet::new();
    all.gains
        .retain(|it| seen.insert((it.actions.clone(), it.is_lifted, it.place.file.clone(), it.place.span)));
    all.gains.sort_by_cached_key(gravity::of);
    all.doubts.sort();
    all.doubts.dedup();
    all
}

fn step<'a>(old: Option<&Held<'a>>, new: Option<&Held<'a>>) -> Excess<'a> {
    let (mut excess, Some(either)) = (Excess::default(), new.or(old)) else { return Excess::default() };
    let is_ceiling = either.reading.is_ceiling();
    if let Some((old, new)) = old.zip(new) {
        let [old_target, new_target] = [old, new].map(|it| it.reading.policy().hosted.target);
        excess.doubts.extend((old_target != new_target).then_some(Doubt::Target));
        if old.fingerprint == new.fingerprint {
            return excess;
        }
    }
    let meanings = [old, new].map(|held| held.map(|it| it.meaning.as_ref()).transpose());
    let [Ok(before), Ok(after)] = meanings else {
        let only_takes_away = new.is_none() && !is_ceiling && !either.reading.may_deny();
        return excess.with((!only_takes_away).then_some(Doubt::Errors));
    };
    if old.into_iter().chain(new).any(|it| !it.reading.is_read()) {
        return excess.with(Some(Doubt::Holes));
    }
    let sort = |held: &Held<'_>, it: &Meaning| {
        (it.prepared.kind.language(), it.prepared.kind == Kind::Trust, held.reading.is_ceiling())
    };
    match (old.zip(before), new.zip(after)) {
        (Some((old, before)), Some((new, after))) if sort(old, before) != sort(new, after) => {
            return excess.with(Some(Doubt::Languages));
        }
        // Nothing limited what a new ceiling limits.
        (None, _) if is_ceiling => return excess,
        _ => {}
    }
    let is_new = |role: &String| before.is_none_or(|it| !it.depends.contains(role));
    excess.doubts.extend(after.is_some_and(|it| it.depends.iter().any(is_new)).then_some(Doubt::Depends));
    // An endpoint without a policy lets everything through.
    let is_ceiling =
        is_ceiling || (after.is_none() && before.is_some_and(|it| it.prepared.kind == Kind::Resource));
    let [before, after] = [before, after].map(|it| Permissions::only(it.map(|it| it.prepared.clone())));
    let (gains, doubts) = access::gains(&before, &after, is_ceiling);
    let mut readings = [either.reading; 2];
    old.into_iter().chain(new).for_each(|held| readings[held.side as usize] = held.reading);
    let placed = |access::Gain { actions, is_negated, span, statement, is_lifted, example }| Gain {
        actions,
        is_negated,
        is_lifted,
        side: Side::BOTH[statement.policy],
        place: readings[statement.policy].locate(span),
        example,
        readings,
    };
    excess.gains.extend(gains.into_iter().map(placed));
    excess.with(doubts)
}

impl Excess<'_> {
    fn with(mut self, doubts: impl IntoIterator<Item = Doubt>) -> Self {
        self.doubts.extend(doubts);
        self
    }

    fn answer(&self) -> Grants {
        match (&self.gains[..], &self.doubts[..]) {
            ([], []) => Grants::No,
            ([], _) => Grants::Unknown,
            _ => Grants::Yes,
        }
    }
}

impl<'a> Held<'a> {
    fn mistakes(&self) -> impl Iterator<Item = Reason<'a>> {
        self.meaning.as_ref().err().into_iter().flatten().map(|(place, diagnostic)| Reason {
            doubt: Doubt::Errors,
            text: format!("{}: {}", diagnostic.code(), diagnostic.message()),
            mistake: Some((self.side, place.clone(), diagnostic.clone())),
        })
    }
}
