//! Policies that hold together, in each way that their unknown conditions may go.

use super::answered::{Answered, Expectation, Reply};
use super::requests_file;
use crate::access::{Answer, Comparison, Doubt, Permissions, Prepared, Refusal, Request, compare};
use crate::ast::Effect;
use crate::diagnostic::Diagnostic;
use crate::hosts::{NamedPolicy, Place, Reading};
use crate::symbolic::{Assumption, Identity};
use crate::text::{Lang, Scan, Source};
use crate::vocabulary::actions::{slip_among, slip_for};

/// Past this, each reading of a further policy is taken as one that may be there or not.
const MOST_WORLDS: usize = 64;

/// Policies and their limits, prepared to be asked many questions.
#[derive(Clone, Debug)]
pub struct InForce<'a> {
    /// Never empty.
    worlds: Vec<Permissions>,
    readings: Vec<(Reading<'a>, usize)>,
    only_denies: Vec<bool>,
    lang: Lang,
}

/// Why policies cannot be asked about.
#[derive(Clone, Debug)]
pub enum Obstacle<'a> {
    /// One has these mistakes, or was not read.
    Errors(&'a NamedPolicy<'a>, Vec<(Place<'a>, Diagnostic)>),
    /// They cannot stand together.
    Refused(Refusal),
}

/// One way for all conditions to go, with the numbers of the readings that then hold.
#[derive(Clone, Default)]
struct World {
    assumed: Vec<Assumption>,
    held: Vec<usize>,
}

impl<'a> InForce<'a> {
    /// The first of `levels` add up, as in [`Permissions::new`], and each further one is a
    /// [limit](Permissions::limited_by). Mistakes are worded in `lang`.
    pub fn new(levels: &[Vec<&'a NamedPolicy<'a>>], lang: Lang) -> Result<Self, Obstacle<'a>> {
        let (mut worlds, mut readings, mut prepared) =
            (vec![World::default()], Vec::new(), Vec::<Prepared>::new());
        for (level, policy) in
            levels.iter().enumerate().flat_map(|(level, all)| all.iter().map(move |&it| (level, it)))
        {
            let mut ways = Vec::new();
            // Whoever asks about one policy means the case in which it is there.
            for way in policy.ways().into_iter().filter(|it| it.reading.is_some() || levels[level].len() > 1)
            {
                let held = way.reading.map(|_| readings.len()).into_iter().collect();
                if let Some(reading) = way.reading {
                    let meaning =
                        reading.meaning(readings.len(), lang).map_err(|all| Obstacle::Errors(policy, all))?;
                    prepared.push(meaning.prepared);
                    readings.push((reading, level));
                }
                ways.push(World { assumed: way.assumed, held });
            }
            let product: Vec<World> =
                worlds.iter().flat_map(|world| ways.iter().map(|way| world.and(way))).flatten().collect();
            if (1..=MOST_WORLDS).contains(&product.len()) {
                worlds = product;
                continue;
            }
            for (way, &number) in ways.iter().flat_map(|way| way.held.iter().map(move |it| (way, it))) {
                prepared[number] = prepared[number].clone().perhaps(Identity::of(&way.assumed));
                worlds.iter_mut().for_each(|world| world.held.push(number));
            }
        }
        let on = |level: usize, world: &World| {
            world
                .held
                .iter()
                .filter(|&&it| readings[it].1 == level)
                .map(|&it| prepared[it].clone())
                .collect::<Vec<_>>()
        };
        let permissions = |world: &World| {
            let limits = (1..levels.len()).map(|level| on(level, world)).filter(|it| !it.is_empty());
            limits.into_iter().try_fold(Permissions::of(on(0, world))?, Permissions::with_level)
        };
        let mut worlds =
            worlds.iter().map(permissions).collect::<Result<Vec<_>, _>>().map_err(Obstacle::Refused)?;
        let only_denies = (0..levels.len())
            .map(|level| {
                readings.iter().zip(&prepared).all(|(it, its)| it.1 != level || !its.has(Effect::Allow))
            })
            .collect();
        worlds.sort_by_key(|it| !it.has_allow());
        Ok(Self { worlds, readings, only_denies, lang })
    }

    /// What citations count, each with its level.
    pub fn readings(&self) -> &[(Reading<'a>, usize)] {
        &self.readings
    }

    /// Whether a level has no Allow.
    pub fn only_denies(&self, level: usize) -> bool {
        self.only_denies.get(level) == Some(&true)
    }

    /// Whether a limit is taken to stand beside full access, since nothing grants beside it.
    pub fn assumes_full_access(&self) -> bool {
        self.worlds.iter().any(Permissions::assumes_full_access)
    }

    /// Whether any statement names a principal. If none does, a request's has no effect.
    pub fn names_principals(&self) -> bool {
        self.worlds.iter().any(Permissions::names_principals)
    }

    /// With [`Expectation::Never`], the action and resource of `request` may have wildcards.
    pub fn answer(&self, request: Request, expectation: Option<Expectation>) -> Result<Answered, Refusal> {
        let (first, others) = (&self.worlds[0], &self.worlds[1..]);
        let reply = if expectation == Some(Expectation::Never) {
            let merged = |all, world: &Permissions| Ok(either(all, world.ever_allows(&request)?));
            Reply::Searched(others.iter().try_fold(first.ever_allows(&request)?, merged)?)
        } else {
            let mut verdict = first.explain(&request)?;
            for world in others {
                verdict = verdict.or(world.explain(&request)?, Doubt::Holes);
            }
            Reply::Decided(verdict)
        };
        let (action, written) = (request.action(), Vec::from_iter(first.written_actions()));
        let is_written = written.iter().any(|it| it.eq_ignore_ascii_case(action));
        let is_secret = self.readings.iter().any(|it| it.0.policy().is_sensitive());
        let own = slip_among(action, written.iter().copied().filter(|_| !is_secret));
        let meant = own.or_else(|| slip_for(Scan::of(action)).filter(|_| !is_written)).map(Into::into);
        Ok(Answered { meant, request, expectation, reply })
    }

    /// Answers each request of a requests file, or else gives every mistake in it.
    pub fn answer_all(&self, file: &Source<'_>) -> Result<Vec<Answered>, Vec<Diagnostic>> {
        requests_file::read(file, self.lang, |request, expectation| self.answer(request, expectation))
    }

    /// As [`compare`] does. It is unknown if either depends on an unknown condition.
    pub fn compare(&self, new: &InForce<'_>) -> Comparison {
        let mut comparison = compare(&self.worlds[0], &new.worlds[0]);
        if self.worlds.len() + new.worlds.len() > 2 {
            [comparison.more, comparison.less] = [(); 2].map(|()| Answer::Unknown(vec![Doubt::Holes]));
        }
        comparison
    }
}

impl World {
    fn and(&self, other: &Self) -> Option<Self> {
        Assumption::can_both_hold(&self.assumed, &other.assumed).then(|| Self {
            assumed: [&self.assumed[..], &other.assumed].concat(),
            held: [&self.held[..], &other.held].concat(),
        })
    }
}

fn either(one: Answer, other: Answer) -> Answer {
    match (one, other) {
        (Answer::No, Answer::No) => Answer::No,
        (yes @ Answer::Yes(_), Answer::Yes(_)) => yes,
        (unknown @ Answer::Unknown(_), _) | (_, unknown @ Answer::Unknown(_)) => unknown,
        _ => Answer::Unknown(vec![Doubt::Holes]),
    }
}
