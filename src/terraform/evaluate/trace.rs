//! A record of what an evaluation read and what it left unused. A review uses it to find edits that no
//! deployment has compared.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use super::Evaluator;
use crate::symbolic::Identity;
use crate::text::Span;

/// Names of root variables whose defaults a value was computed from.
pub(crate) type Defaults = BTreeSet<Rc<str>>;

#[derive(Default)]
pub(crate) struct Trace {
    /// The name of each argument and the keyword of each block that was evaluated.
    pub(crate) evaluated: HashSet<Span>,
    /// For each call of a file function, how well its path was known.
    pub(crate) file_calls: HashMap<Span, PathCertainty>,
    /// Each file that a function read.
    pub(crate) read_files: HashSet<Span>,
    /// The values that a default chose among, each with the variables that made the choice.
    offered: BTreeMap<Identity, Defaults>,
    chosen: HashSet<Identity>,
}

/// Ordered from best to worst.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum PathCertainty {
    Known,
    FromDefaults,
    Unknown,
}

impl Trace {
    /// Notes that the defaults of `selectors` picked `chosen` out of `offered`.
    pub(crate) fn note_choice(
        &mut self,
        selectors: &Defaults,
        offered: impl IntoIterator<Item = Identity>,
        chosen: impl IntoIterator<Item = Identity>,
    ) {
        if selectors.is_empty() {
            return;
        }
        for identity in offered {
            self.offered.entry(identity).or_default().extend(selectors.iter().cloned());
        }
        self.chosen.extend(chosen);
    }

    pub(super) fn note_file_call(&mut self, call: Span, certainty: PathCertainty) {
        let worst = self.file_calls.entry(call).or_insert(PathCertainty::Known);
        *worst = certainty.max(worst.clone());
    }

    /// The values that went unused only because of defaults, each with the variables responsible.
    pub(crate) fn unused(&self) -> BTreeMap<Identity, &Defaults> {
        let unused = self.offered.iter().filter(|(identity, _)| !self.chosen.contains(identity));
        unused.map(|(identity, selectors)| (*identity, selectors)).collect()
    }

    /// Every variable whose default chose between values.
    pub(crate) fn selectors(&self) -> Defaults {
        self.offered.values().flatten().cloned().collect()
    }
}

impl Evaluator<'_> {
    /// Runs `evaluate`, and also returns the defaults that it read.
    pub(crate) fn tracking_defaults<T>(&mut self, evaluate: impl FnOnce(&mut Self) -> T) -> (T, Defaults) {
        let outer = std::mem::take(&mut self.defaults);
        let result = evaluate(self);
        let inner = std::mem::replace(&mut self.defaults, outer);
        self.defaults.extend(inner.iter().cloned());
        (result, inner)
    }
}
