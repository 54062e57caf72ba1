//! Reports mistakes, and tracks what the tree has lost through them.

use super::Parser;
use crate::ast::nodes::Literal;
use crate::ast::{Text, UnknownNode};
use crate::diagnostic::{Code, Finding};
use crate::recovery::{Certainty, Lexeme, MAX_MISTAKES};
use crate::text::{Span, is_hole};
use crate::vocabulary::ElementSet;

/// This is far more than are shown, or than one pass can fix.
const MOST_SEARCHES: usize = 4 * MAX_MISTAKES;

#[derive(Default)]
pub(super) struct DamageLog {
    totals: Mark,
    /// The last token whose value is a guess. It has already been reported.
    flawed: Option<Span>,
    /// Whether the parser is inside a member that has already been reported.
    pub(super) muted: bool,
    /// How many statements were marked incomplete after they were read.
    pub(super) doubted: usize,
    searches: usize,
    /// The elements that were reported as being in the wrong object. They are not also reported as missing from the
    /// right one.
    pub(super) misplaced: ElementSet,
}

/// A snapshot of the totals, for finding out later what has happened since.
#[derive(Clone, Copy, Default)]
pub(in crate::parser) struct Mark {
    /// The number of things that were lost or guessed.
    damage: u32,
    /// The number of places where text was lost, so that an element may only seem to be missing.
    gaps: u32,
}

impl DamageLog {
    pub(super) fn pass(&mut self, lexeme: &Lexeme) {
        self.totals.damage += u32::from(lexeme.certainty != Certainty::Certain);
        self.totals.gaps += u32::from(lexeme.certainty == Certainty::AfterLoss);
        if matches!(lexeme.certainty, Certainty::Flawed | Certainty::Unterminated) {
            self.flawed = Some(lexeme.token.span);
        }
    }

    /// Records that something is left out of the tree.
    pub(super) fn lose(&mut self) {
        self.totals.damage += 1;
    }

    /// The member with this key is left out. If its key is a guess, it may have been any element.
    pub(super) fn lose_member(&mut self, key: Span) {
        self.lose();
        self.totals.gaps += u32::from(self.is_flawed(key));
    }

    /// A member whose key is a hole may be any element.
    pub(super) fn pass_unknown_member(&mut self) {
        self.totals.gaps += 1;
    }

    fn is_flawed(&self, span: Span) -> bool {
        self.flawed.is_some_and(|flawed| flawed.contains(span))
    }
}

impl Parser<'_, '_, '_> {
    #[inline]
    pub(in crate::parser) fn mark(&self) -> Mark {
        self.damage_log.totals
    }

    /// Whether nothing was lost or guessed.
    #[inline]
    pub(in crate::parser) fn is_intact_since(&self, mark: Mark) -> bool {
        self.damage_log.totals.damage == mark.damage
    }

    /// Whether the brackets are where the author put them.
    pub(in crate::parser) fn is_sure_of_bounds_since(&self, mark: Mark) -> bool {
        self.repaired.is_none() || self.is_intact_since(mark)
    }

    #[inline]
    pub(in crate::parser) fn has_all_text_since(&self, mark: Mark) -> bool {
        self.damage_log.totals.gaps == mark.gaps
    }

    /// Whether a mistake of this code would be shown, and so is worth a slow guess.
    pub(super) fn wants(&self, code: Code) -> bool {
        self.sink.wants(code) && (!self.damage_log.muted || code.is_about_json())
    }

    /// Reports a mistake that leaves the tree incomplete.
    #[cold]
    #[inline(never)]
    pub(in crate::parser) fn reject(&mut self, finding: impl FnOnce(&Self) -> Finding) {
        self.damage_log.lose();
        self.remark(finding);
    }

    /// Reports a malformed string. Finding its `fault` is slow, so after very many such strings the rest are only
    /// counted as lost.
    #[cold]
    #[inline(never)]
    pub(super) fn reject_string(&mut self, string: Literal, fault: impl FnOnce(Text<'_>) -> Finding) {
        let first_hole = self.has_holes.then(|| self.written(string.span).find(is_hole)).flatten();
        self.damage_log.searches += 1;
        if self.damage_log.searches > MOST_SEARCHES {
            return self.damage_log.lose();
        }
        let finding = fault(self.text(string));
        // A hole may hold colons, so what follows one may be any part of the string.
        let is_certain = |at| {
            !self.has_hole(finding.span)
                && (finding.span.end() <= string.span.start() + at || finding.problem.is_wrong_in_any_part())
        };
        if first_hole.is_none_or(is_certain) {
            self.reject(|_| finding);
        } else {
            self.keep_unknown(UnknownNode::Value(string));
        }
    }

    /// Reports a mistake that leaves the tree complete.
    #[cold]
    #[inline(never)]
    pub(in crate::parser) fn remark(&mut self, finding: impl FnOnce(&Self) -> Finding) {
        let finding = finding(self);
        if self.wants(finding.problem.code()) && !self.damage_log.is_flawed(finding.span) {
            self.sink.raise(finding);
        }
    }
}
