//! Finds one text from each class that some patterns can tell apart, by running all the patterns as one automaton.

use std::collections::{HashSet, VecDeque};
use std::ops::ControlFlow;
use std::rc::Rc;

use super::glob::Glob;
use super::unit::{Reach, Unit};
use crate::access::budget::Budget;

/// A position in a glob. `unit` is `None` at the glob's end.
#[derive(Clone, Copy)]
struct GlobPosition {
    unit: Option<Unit>,
    group: u32,
}

/// The positions that a text has reached, in ascending order.
type ReachedPositions = Rc<[u32]>;

struct Machine {
    places: Vec<GlobPosition>,
    /// For each group, the position of an extra `*`. It stands for every state in which the group matches whatever
    /// follows.
    settled: Vec<u32>,
}

/// Calls `visit` with a shortest text for each set of groups that can match together and includes the first
/// `required` groups. A group matches if any of its globs does. Stops early if `budget` runs out.
pub(in crate::access) fn for_each<B>(
    groups: &[Vec<&Glob>],
    required: usize,
    budget: &Budget,
    mut visit: impl FnMut(&str) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let (machine, start) = Machine::new(groups);
    let mut seen = HashSet::from([start.clone()]);
    let mut classes = HashSet::new();
    // For each state, the one before it and the character between them.
    let mut trail = vec![(0, ' ')];
    let mut queue = VecDeque::from([(start, 0)]);
    budget.spend(machine.places.len());
    while let Some((state, index)) = queue.pop_front() {
        let ends = machine.at(&state).filter(|place| place.unit.is_none());
        let mut matched: Vec<u32> = ends.map(|place| place.group).collect();
        matched.dedup();
        if has_first(required, matched.iter().copied()) && classes.insert(matched) {
            let path = std::iter::successors(Some(index), |&index: &usize| Some(trail[index].0));
            let backwards: Vec<char> =
                path.take_while(|&index| index > 0).map(|index| trail[index].1).collect();
            visit(&backwards.into_iter().rev().collect::<String>())?;
        }
        for c in machine.telling_characters(&state, required) {
            if !budget.spend(state.len() + 12) {
                return ControlFlow::Continue(());
            }
            let next = machine.state(state.iter().filter_map(|&at| {
                let unit = machine.places[at as usize].unit.filter(|unit| unit.takes(c))?;
                Some(if matches!(unit, Unit::Any(_)) { at } else { at + 1 })
            }));
            if has_first(required, machine.at(&next).map(|place| place.group)) && seen.insert(next.clone()) {
                queue.push_back((next, trail.len()));
                trail.push((index, c));
            }
        }
    }
    ControlFlow::Continue(())
}

/// Whether the ascending `groups` include every number below `count`.
fn has_first(count: usize, mut groups: impl Iterator<Item = u32>) -> bool {
    (0..count as u32).all(|wanted| groups.find(|&group| group >= wanted) == Some(wanted))
}

impl Machine {
    fn new(groups: &[Vec<&Glob>]) -> (Self, ReachedPositions) {
        let mut machine = Self { places: Vec::new(), settled: Vec::new() };
        let mut starts = Vec::new();
        for (group, globs) in (0..).zip(groups) {
            let mut add = |units: &[Unit]| {
                let start = machine.places.len() as u32;
                machine.places.extend(
                    units.iter().copied().map(Some).chain([None]).map(|unit| GlobPosition { unit, group }),
                );
                start
            };
            let settled = add(&[Unit::Any(Reach::Whole)]);
            starts.extend(globs.iter().map(|glob| add(&glob.units)));
            machine.settled.push(settled);
        }
        let start = machine.state(starts.into_iter());
        (machine, start)
    }

    fn at(&self, state: &[u32]) -> impl Iterator<Item = GlobPosition> + Clone {
        state.iter().map(|&at| self.places[at as usize])
    }

    /// The ascending positions `reached`, plus the positions after any `*` that matches nothing.
    fn state(&self, reached: impl Iterator<Item = u32>) -> ReachedPositions {
        let mut state = Vec::new();
        let mut first_free = 0;
        for mut at in reached {
            while at >= first_free {
                let GlobPosition { unit, group } = self.places[at as usize];
                if unit == Some(Unit::Any(Reach::Whole)) && self.places[at as usize + 1].unit.is_none() {
                    let settled = self.settled[group as usize];
                    state.truncate(state.partition_point(|&at| at < settled));
                    state.extend([settled, settled + 1]);
                    first_free = self.settled.get(group as usize + 1).copied().unwrap_or(u32::MAX);
                    break;
                }
                state.push(at);
                first_free = at + 1;
                at += u32::from(matches!(unit, Some(Unit::Any(_))));
            }
        }
        state.into()
    }

    /// The characters that are worth trying. Any other character leads to the same state as one of these, or to none.
    fn telling_characters(&self, state: &[u32], required: usize) -> Vec<char> {
        let first = self.at(state).take_while(|place| place.group == 0).filter_map(|place| place.unit);
        let is_forced = required > 0 && first.clone().all(|unit| unit.characters().is_some());
        let places = self.at(state).take_while(|place| !is_forced || place.group == 0);
        let mut characters: Vec<char> =
            places.filter_map(|place| place.unit?.characters()).flatten().collect();
        if !is_forced {
            characters.push(':');
        }
        // Lowercase letters come first, because they look more natural.
        characters.sort_by_key(|&c| (!c.is_lowercase(), c));
        characters.dedup();
        let mut others = ('a'..='z').rev().skip(2).chain('0'..='9').chain(['y', 'z', '_', '-']).chain('一'..);
        others
            .find(|c| !characters.contains(c))
            .filter(|_| !is_forced)
            .into_iter()
            .chain(characters.iter().copied())
            .collect()
    }
}
