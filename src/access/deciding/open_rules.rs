//! An *open rule* is a point on which Huawei's sources disagree or are silent. An answer is certain if it is the same
//! under every interpretation of the open rules.

use std::cell::Cell;

use crate::diagnostic::Doubt;

/// Each rule with its number of interpretations. Holes count as a rule too: they are filled to grant either the least
/// or the most.
const OPEN_RULES: [(Doubt, u8); 8] = [
    (Doubt::ForAllValuesOnMissingKey, 2),
    (Doubt::QualifierWithIfExists, 2),
    (Doubt::SeveralValues, 3),
    (Doubt::FailedVariableUnderNegation, 2),
    (Doubt::S3StringLikeCase, 2),
    (Doubt::NullTestValue, 2),
    (Doubt::MappedAddress, 2),
    (Doubt::Holes, 2),
];

/// One choice for each open rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::access) struct Interpretation([u8; OPEN_RULES.len()]);

impl Interpretation {
    /// Every interpretation that differs from the default only in `rules`, which is a bit set.
    pub(in crate::access) fn varying(rules: u8) -> Vec<Self> {
        let mut readings = vec![Self::default()];
        for (index, (_, ways)) in
            OPEN_RULES.into_iter().enumerate().filter(|(index, _)| rules >> index & 1 == 1)
        {
            readings = readings
                .iter()
                .flat_map(|reading| (0..ways).map(move |way| reading.with(index, way)))
                .collect();
        }
        readings
    }

    fn with(mut self, index: usize, way: u8) -> Self {
        self.0[index] = way;
        self
    }
}

/// Decides open rules by one interpretation, and records which rules were asked about.
#[derive(Default)]
pub(in crate::access) struct Judge {
    reading: Interpretation,
    consulted: Cell<u8>,
}

impl Judge {
    pub(in crate::access) fn of(reading: Interpretation) -> Self {
        Self { reading, consulted: Cell::new(0) }
    }

    pub(super) fn way(&self, rule: Doubt) -> u8 {
        let index = OPEN_RULES.iter().position(|(open, _)| *open == rule).unwrap_or(0);
        self.consulted.set(self.consulted.get() | 1 << index);
        self.reading.0[index]
    }

    pub(super) fn says_yes(&self, rule: Doubt) -> bool {
        self.way(rule) == 1
    }
}

/// The answers to one question under every interpretation that could affect it.
pub(in crate::access) struct Outcomes<T> {
    first: T,
    others: Vec<(Interpretation, T)>,
}

impl<T> Outcomes<T> {
    #[inline]
    pub(in crate::access) fn of(mut question: impl FnMut(&Judge) -> T) -> Self {
        let judge = Judge::default();
        let mut outcomes = Self { first: question(&judge), others: Vec::new() };
        let mut varied = 0;
        let mut consulted = judge.consulted.get();
        // A different interpretation may consult further rules.
        while varied != consulted {
            varied = consulted;
            for reading in Interpretation::varying(varied) {
                if outcomes.all().all(|(done, _)| done != reading) {
                    let judge = Judge::of(reading);
                    outcomes.others.push((reading, question(&judge)));
                    consulted |= judge.consulted.get();
                }
            }
        }
        outcomes
    }

    fn all(&self) -> impl Iterator<Item = (Interpretation, &T)> {
        let others = self.others.iter().map(|(reading, answer)| (*reading, answer));
        [(Interpretation::default(), &self.first)].into_iter().chain(others)
    }

    pub(in crate::access) fn iter(&self) -> impl Iterator<Item = &T> {
        self.all().map(|(_, answer)| answer)
    }
}

impl<T: Copy + PartialEq> Outcomes<T> {
    pub(in crate::access) fn certain(&self) -> Option<T> {
        self.others.iter().all(|(_, answer)| *answer == self.first).then_some(self.first)
    }

    /// The rules that change the answer.
    pub(in crate::access) fn deciding_rules(&self) -> Vec<Doubt> {
        let decides = |index: usize| {
            self.all().any(|(one, answer)| {
                self.all().any(|(other, its_answer)| one.with(index, 0) == other && answer != its_answer)
            })
        };
        (0..OPEN_RULES.len()).filter(|&index| decides(index)).map(|index| OPEN_RULES[index].0).collect()
    }
}
