//! A record of what an evaluation read, and of the default values that may have left code unused. A review uses it
//! to find edits that no deployment has compared.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;

use super::Evaluator;
use crate::terraform::file_patterns::NamedPath;
use crate::text::{Address, Span};

/// Names of root variables that keep their default value.
pub(crate) type Defaults = BTreeSet<Rc<str>>;

/// The defaults that went into a value.
#[derive(Clone, Default)]
pub(super) struct DefaultsUsed {
    read: Defaults,
    /// The subset that was used for more than copying, such as in a condition, a key or a function that filters.
    selectors: Defaults,
}

#[derive(Default)]
pub(crate) struct Trace {
    /// The name of each argument and the keyword of each block that was evaluated.
    pub(crate) evaluated: HashSet<Span>,
    /// For each call of a file function, how well its path was known.
    pub(crate) file_calls: HashMap<Span, PathCertainty>,
    /// Each file that a function read.
    pub(crate) read_files: HashSet<Span>,
    /// For each block that affects access, the defaults that may leave a part of it unused. The addresses have no keys.
    pub(crate) selectors: HashMap<Address, Defaults>,
    /// Each path that a function was asked about, whether or not it exists.
    pub(crate) asked_paths: BTreeSet<PathBuf>,
    /// The paths that are given to something that is not read, each with the name of that thing.
    pub(crate) named_paths: Vec<(NamedPath, Rc<str>)>,
    /// The type, provider configuration and place of each data source that was read.
    pub(crate) lookups: BTreeSet<(String, String, Span)>,
    /// The defaults that the path of some file was computed from.
    pub(crate) path_defaults: Defaults,
}

/// Ordered from best to worst.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum PathCertainty {
    Known,
    FromDefaults,
    Unknown,
}

impl DefaultsUsed {
    pub(super) fn add(&mut self, other: &Self) {
        self.add_read(&other.read);
        self.selectors.extend(other.selectors.iter().cloned());
    }

    pub(super) fn add_read(&mut self, defaults: &Defaults) {
        self.read.extend(defaults.iter().cloned());
    }
}

impl Trace {
    pub(super) fn note_file_call(&mut self, call: Span, certainty: PathCertainty) {
        let worst = self.file_calls.entry(call).or_insert(PathCertainty::Known);
        *worst = certainty.max(worst.clone());
    }
}

impl Evaluator<'_> {
    pub(super) fn tracking_use<T>(&mut self, evaluate: impl FnOnce(&mut Self) -> T) -> (T, DefaultsUsed) {
        let outer = std::mem::take(&mut self.defaults);
        let result = evaluate(self);
        let inner = std::mem::replace(&mut self.defaults, outer);
        self.defaults.add(&inner);
        (result, inner)
    }

    /// Runs `evaluate`, and also returns the defaults that it read.
    pub(crate) fn tracking_defaults<T>(&mut self, evaluate: impl FnOnce(&mut Self) -> T) -> (T, Defaults) {
        let (result, used) = self.tracking_use(evaluate);
        (result, used.read)
    }

    /// Runs `evaluate`, whose result decides what other code is used. Every default that it reads becomes a selector.
    pub(super) fn selecting<T>(&mut self, evaluate: impl FnOnce(&mut Self) -> T) -> T {
        let (result, defaults) = self.tracking_defaults(evaluate);
        self.note_selectors(&defaults);
        result
    }

    /// Evaluates code that is not used, so that the trace covers what the code refers to.
    pub(super) fn trace_unused<T>(&mut self, evaluate: impl FnOnce(&mut Self) -> T) {
        let outer = std::mem::replace(&mut self.is_in_unused_code, true);
        self.ignoring_errors(|evaluator| evaluator.without_choosing(evaluate));
        self.is_in_unused_code = outer;
    }

    pub(crate) fn note_selectors(&mut self, defaults: &Defaults) {
        self.defaults.selectors.extend(defaults.iter().cloned());
    }

    /// Returns the selectors of all that was evaluated since the last call.
    pub(crate) fn take_selectors(&mut self) -> Defaults {
        std::mem::take(&mut self.defaults).selectors
    }
}
