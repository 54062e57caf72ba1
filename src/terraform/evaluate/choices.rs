//! Handles conditions that are holes. An expression is evaluated again for each outcome of such conditions, so no
//! operator or function needs to handle alternatives.

use std::collections::{HashMap, VecDeque};

use super::trace::DefaultsUsed;
use super::{Definition, Evaluator};
use crate::symbolic::Assumption;
use crate::terraform::value::{Computed, Data, Stop, Value};

/// The most outcomes that are tried for one expression.
const MOST_WAYS: usize = 64;
/// The largest collection whose entries are tried one by one.
const MOST_ENTRIES: usize = 16;

#[derive(Default)]
pub(super) struct Choices {
    assumed: Vec<Assumption>,
    /// Whether a new condition is assumed to hold. If not, its result is a hole.
    is_choosing: bool,
    /// Incremented whenever a result depends on an unknown condition.
    pub(super) consulted: usize,
    /// The cached values of such results. They are valid until the assumptions change.
    values: HashMap<(Definition, bool), (Value, DefaultsUsed)>,
}

/// The results of one expression under each outcome of its unknown conditions.
pub(crate) struct Ways<T> {
    /// Each result, with its assumptions.
    pub(crate) answers: Vec<(Vec<Assumption>, T)>,
    /// False if there were too many outcomes to try. Those that negate one condition are tried first.
    pub(crate) are_all: bool,
}

impl Choices {
    pub(super) fn recall(&mut self, definition: Definition) -> Option<(Value, DefaultsUsed)> {
        let value = self.values.get(&(definition, self.is_choosing))?.clone();
        self.consulted += 1;
        Some(value)
    }

    pub(super) fn remember(&mut self, definition: Definition, value: (Value, DefaultsUsed)) {
        self.values.insert((definition, self.is_choosing), value);
    }
}

impl Evaluator<'_> {
    /// Runs `ask` once for each outcome of the unknown conditions that it meets, in addition to the `given`
    /// assumptions.
    pub(crate) fn each_way<T>(
        &mut self,
        given: &[Assumption],
        mut ask: impl FnMut(&mut Self) -> T,
    ) -> Ways<T> {
        let mut waiting = VecDeque::from([given.to_vec()]);
        let mut answers = Vec::new();
        self.start_question();
        while let Some(assumed) = (answers.len() < MOST_WAYS).then(|| waiting.pop_front()).flatten() {
            let known = assumed.len();
            self.choices = Choices { assumed, is_choosing: true, ..Choices::default() };
            let answer = ask(self);
            let assumed = std::mem::take(&mut self.choices).assumed;
            let turned = |index: usize| [&assumed[..index], &[assumed[index].negated()]].concat();
            waiting.extend((known..assumed.len()).take(MOST_WAYS).map(turned));
            answers.push((assumed, answer));
        }
        Ways { answers, are_all: waiting.is_empty() }
    }

    /// Runs `ask` once. Wherever a condition is neither known nor `given`, the result is a hole.
    pub(crate) fn any_way<T>(&mut self, given: &[Assumption], ask: impl FnOnce(&mut Self) -> T) -> T {
        self.start_question();
        self.choices = Choices { assumed: given.into(), ..Choices::default() };
        ask(self)
    }

    /// Runs `ask` without trying outcomes. This is for a value whose type or identity is all that matters.
    pub(super) fn without_choosing<T>(&mut self, ask: impl FnOnce(&mut Self) -> T) -> T {
        let was_choosing = std::mem::replace(&mut self.choices.is_choosing, false);
        let answer = ask(self);
        self.choices.is_choosing = was_choosing;
        answer
    }

    pub(super) fn choose(&mut self, condition: &Value) -> Computed<bool> {
        let assumption = match (&condition.data, condition.boolean()) {
            _ if condition.is_refused() => return Err(Stop::Unknown),
            (Data::Hole(hole), _) => hole.as_condition(),
            (_, Err(Stop::Unknown)) => {
                Assumption { subject: condition.identity(), equals: None, holds: true }
            }
            (_, known) => return known,
        };
        self.assume(assumption)
    }

    /// Picks the entry of a known collection that an unknown key selects, or `None` if the key selects none.
    pub(super) fn choose_entry(&mut self, collection: &Value, key: &Value) -> Computed<Option<Value>> {
        let is_complete = match &collection.data {
            Data::Map(map) => map.unknown.is_empty() && map.members.len() <= MOST_ENTRIES,
            Data::List(list) => list.len().is_ok_and(|length| length <= MOST_ENTRIES),
            _ => false,
        };
        if !is_complete || key.hole().is_none() || key.is_refused() {
            return Err(Stop::Unknown);
        }
        for (name, value) in collection.entries()? {
            if self.assume(Assumption {
                subject: key.identity(),
                equals: Some(name.identity()),
                holds: true,
            })? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    /// Decides whether a known list contains an unknown value, by comparing the value with each item.
    pub(super) fn choose_membership(&mut self, list: &Value, wanted: &Value) -> Computed<bool> {
        let items = list.items()?;
        if items.len() > MOST_ENTRIES || wanted.is_refused() {
            return Err(Stop::Unknown);
        }
        for item in items {
            if self.assume(Assumption {
                subject: wanted.identity(),
                equals: Some(item.identity()),
                holds: true,
            })? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn assume(&mut self, assumption: Assumption) -> Computed<bool> {
        let choices = &mut self.choices;
        choices.consulted += 1;
        let is_impossible = |tried: Assumption| choices.assumed.iter().any(|known| known.rules_out(tried));
        match (is_impossible(assumption), is_impossible(assumption.negated())) {
            (true, _) => Ok(false),
            (_, true) => Ok(true),
            _ if !choices.is_choosing || choices.assumed.len() > 4 * MOST_WAYS => Err(Stop::Unknown),
            _ => {
                choices.assumed.push(assumption);
                Ok(true)
            }
        }
    }
}
