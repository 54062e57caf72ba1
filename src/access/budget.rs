use std::cell::Cell;

/// The steps left for comparing things with each other, which is quadratic. No policy within its size
/// limit uses them up. Without any, nothing covers anything, so findings are missed but never false.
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

    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(steps));
        self.0.get() > 0
    }
}
