//! What a review finds.

use crate::access::{Doubt, Example};
use crate::diagnostic::Diagnostic;
use crate::hosts::{Place, Reading};

/// What [`review`](super::review()) found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Review<'a> {
    /// Those that grant more, gravest first; then those that are unknown; then the rest. A policy that is
    /// unchanged, or has only moved, has none.
    pub results: Vec<Outcome<'a>>,
    /// What changed and was not judged, since it does not look like access.
    pub notes: Vec<String>,
}

/// Whether something is granted, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grants {
    /// Whatever any hole holds.
    No,
    /// Something that could change the answer is not known.
    Unknown,
    /// There is an example.
    Yes,
}

/// What became of a policy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// Only the new side has it.
    Added,
    /// Only the old side has it.
    Removed,
    /// Both have it.
    Changed,
}

/// Before the change or after it. As a number, it is what a citation calls that side's policy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Before.
    Old,
    /// After.
    New,
}

/// One policy that changed, or one other thing that gives access.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome<'a> {
    /// As the inventory has it.
    pub name: String,
    /// The field or attribute that holds it, if it is not a file by itself.
    pub origin: Option<String>,
    /// Where it is declared: on the new side, unless it is removed.
    pub place: Place<'a>,
    /// What became of it.
    pub change: Change,
    /// Whether it allows a new request, alone or beside full access.
    pub grants_more: Grants,
    /// The reverse.
    pub grants_less: Grants,
    /// Why it is unknown whether it grants more, or whether `gains` are all.
    pub why: Vec<Reason<'a>>,
    /// Gravest first.
    pub gains: Vec<Gain<'a>>,
    /// The gains of the reverse change.
    pub losses: Vec<Gain<'a>>,
    /// Terraform marks it as sensitive, so its gains and losses are left out.
    pub is_sensitive: bool,
    /// It says who holds a policy or role, and not what one allows.
    pub is_attachment: bool,
}

/// One thing that is not known.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reason<'a> {
    /// Its sort.
    pub doubt: Doubt,
    /// In words.
    pub text: String,
    /// If it is a mistake in the policy: that, and where it is.
    pub mistake: Option<(Side, Place<'a>, Diagnostic)>,
}

/// One action pattern by which more is allowed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gain<'a> {
    /// As its author wrote it. There are several only if they are a `NotAction`.
    pub actions: Vec<String>,
    /// They are a `NotAction`.
    pub is_negated: bool,
    /// They are those of a Deny that is lifted, or of a ceiling that no longer limits.
    pub is_lifted: bool,
    /// The side that `place` is on.
    pub side: Side,
    /// Where they are written.
    pub place: Place<'a>,
    /// A request that shows it, and has been replayed on both sides.
    pub example: Example,
    /// What the citations of `example` refer to.
    pub readings: [Reading<'a>; 2],
}

impl Review<'_> {
    /// The worst answer of any result.
    pub fn grants_more(&self) -> Grants {
        self.results.iter().map(|it| it.grants_more).max().unwrap_or(Grants::No)
    }
}

impl<'a> Outcome<'a> {
    /// One of which nothing is known yet.
    pub(super) fn new(name: &str, place: Place<'a>, change: Change) -> Self {
        Self {
            name: name.into(),
            origin: None,
            place,
            change,
            grants_more: Grants::Unknown,
            grants_less: Grants::Unknown,
            why: Vec::new(),
            gains: Vec::new(),
            losses: Vec::new(),
            is_sensitive: false,
            is_attachment: false,
        }
    }

    /// The side that its `place` is on.
    pub fn side(&self) -> Side {
        if self.change == Change::Removed { Side::Old } else { Side::New }
    }

    pub(super) fn changes_nothing(&self) -> bool {
        (self.grants_more, self.grants_less) == (Grants::No, Grants::No)
    }
}

impl Reason<'_> {
    pub(super) fn new(doubt: Doubt, text: impl Into<String>) -> Self {
        Self { doubt, text: text.into(), mistake: None }
    }
}

impl Grants {
    /// `no`, `unknown` or `yes`.
    pub fn name(self) -> &'static str {
        match self {
            Self::No => "no",
            Self::Unknown => "unknown",
            Self::Yes => "yes",
        }
    }
}

impl Change {
    pub(super) fn of<T>(old: Option<T>, new: Option<T>) -> Self {
        match (old, new) {
            (None, _) => Self::Added,
            (_, None) => Self::Removed,
            _ => Self::Changed,
        }
    }

    /// `added`, `removed` or `changed`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Changed => "changed",
        }
    }
}

impl Side {
    /// Both, in the order in which citations count them.
    pub const BOTH: [Self; 2] = [Self::Old, Self::New];
}
