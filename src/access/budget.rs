use std::cell::Cell;

/// The number of steps left for comparisons, which can otherwise take very long. Once the steps run out, no pattern
/// covers another and nothing is proved, so a finding can be missed but is never false.
pub(crate) struct Budget(Cell<usize>);

impl Default for Budget {
    fn default() -> Self {
        Self::of(40_000_000)
    }
}

impl Budget {
    pub(crate) fn of(steps: usize) -> Self {
        Self(Cell::new(steps))
    }

    /// Sets aside up to `most` steps for one task.
    pub(super) fn share(&self, most: usize) -> Self {
        let share = Self::of(most.min(self.0.get()));
        self.spend(most);
        share
    }

    /// Takes back what is left of a share.
    pub(super) fn take_back(&self, share: Self) {
        self.0.set(self.0.get() + share.0.get());
    }

    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(steps));
        self.0.get() > 0
    }
}
