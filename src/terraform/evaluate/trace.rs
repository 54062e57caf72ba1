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
    /// The values that a default passed over, each with the variables that made the choice. A value counts even if
    /// another choice picks it, since the result of that choice may be discarded in turn.
    passed_over: BTreeMap<Identity, Defaults>,
    /// Every variable whose default chose between values.
    selectors: Defaults,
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
        self.selectors.extend(selectors.iter().cloned());
        let chosen: HashSet<Identity> = chosen.into_iter().collect();
        for identity in offered.into_iter().filter(|identity| !chosen.contains(identity)) {
            self.passed_over.entry(identity).or_default().extend(selectors.iter().cloned());
        }
    }

    pub(super) fn note_file_call(&mut self, call: Span, certainty: PathCertainty) {
        let worst = self.file_calls.entry(call).or_insert(PathCertainty::Known);
        *worst = certainty.max(worst.clone());
    }

    /// The values that went unused only because of defaults, each with the variables responsible.
    pub(crate) fn unused(&self) -> BTreeMap<Identity, &Defaults> {
        self.passed_over.iter().map(|(identity, selectors)| (*identity, selectors)).collect()
    }

    /// Every variable whose default chose between values.
    pub(crate) fn selectors(&self) -> Defaults {
        self.selectors.clone()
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
