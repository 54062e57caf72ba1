//! The most and the least that a statement with holes can apply to.

use super::condition::{Operand, Test};
use super::names::Names;
use crate::access::matching::{Glob, Style};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::access) enum Bound {
    /// The requests that the statement applies to for all values of its holes.
    Least,
    /// The requests that the statement applies to for some values of its holes.
    Most,
}

impl Bound {
    /// The bound to use for the list. Negating a list swaps the two bounds.
    fn of_list(self, is_negated: bool) -> Self {
        if (self == Self::Most) != is_negated { Self::Most } else { Self::Least }
    }
}

impl Names {
    pub(in crate::access) fn has_holes(&self) -> bool {
        self.globs.iter().any(Glob::has_holes)
    }

    pub(in crate::access) fn bound(&self, bound: Bound) -> Self {
        let is_most = bound.of_list(self.is_negated) == Bound::Most;
        let kept = self.globs.iter().filter(|glob| is_most || !glob.has_holes());
        Self {
            is_negated: self.is_negated,
            has_all: self.has_all || (is_most && self.globs.iter().any(Glob::may_be_a_lone_star)),
            globs: kept.map(|glob| if glob.has_holes() { glob.widened() } else { glob.clone() }).collect(),
        }
    }
}

impl Test {
    pub(super) fn with_bounds(self, may_be_null: bool) -> Self {
        let bound = |bound: Bound| {
            let is_most = bound.of_list(self.is_negated) == Bound::Most;
            let of = |operand: &Operand| match operand {
                Operand::Text(glob) | Operand::PointWithVariables(glob) if glob.has_holes() && !is_most => {
                    Vec::new()
                }
                // The hole may be a bucket policy's `${null}`.
                Operand::Text(glob) if may_be_null && glob.may_be_a_lone_star() => {
                    vec![Operand::Text(glob.widened()), Operand::MissingOrBlank]
                }
                Operand::Text(glob) if glob.has_holes() => vec![Operand::Text(glob.widened())],
                Operand::PointWithVariables(glob) if glob.has_holes() => {
                    vec![Operand::Text(Glob::of("*", Style::WHOLE))]
                }
                known => vec![known.clone()],
            };
            Self { operands: self.operands.iter().flat_map(of).collect(), ..self.clone() }
        };
        Self { bounds: Some([Bound::Least, Bound::Most].map(bound).into()), ..self }
    }

    pub(in crate::access) fn bound(&self, bound: Bound) -> &Self {
        self.bounds.as_ref().map_or(self, |bounds| &bounds[bound as usize])
    }

    /// A quick test of whether every request that passes this test also passes `other`. It may wrongly say no.
    pub(in crate::access) fn implies(&self, other: &Self) -> bool {
        let shape = |test: &Self| {
            (test.qualifier, test.if_exists, test.is_negated, test.value_type, test.orderings, test.presence)
        };
        let (few, all) = if self.is_negated { (other, self) } else { (self, other) };
        self.key == other.key
            && shape(self) == shape(other)
            && if self.bounds.is_some() && other.bounds.is_some() {
                few.operands.iter().all(|operand| all.operands.contains(operand))
            } else {
                self.operands == other.operands
            }
    }
}
