//! Applies a plan to the lexemes, and groups its edits into patches: one for each mistake.

use std::ops::Range;

use super::search::{Plan, TokenEdit};
use crate::lexer::{Symbol, Token};
use crate::recovery::relex::{Certainty, Lexeme};
use crate::text::Span;

/// A run of edits with no kept lexeme inside it.
#[derive(Default)]
pub(super) struct Patch {
    /// The lexemes that the patch drops. The patch comes before the lexeme at `dropped.end`.
    pub(super) dropped: Range<usize>,
    pub(super) supplied: Vec<Symbol>,
    /// The written brackets that the patch closes, innermost first.
    pub(super) closes: Vec<Token>,
    /// What closes the bracket that the patch opens.
    pub(super) closer: Option<Closer>,
    /// Whether this patch only closes the bracket of an earlier patch, and is reported with that.
    pub(super) completes_another: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Closer {
    Written(Token),
    Patch(usize),
}

pub(super) fn drops(patches: &[Patch], lexeme: usize) -> bool {
    let next = patches.partition_point(|patch| patch.dropped.end <= lexeme);
    patches.get(next).is_some_and(|patch| patch.dropped.contains(&lexeme))
}

pub(super) fn apply(lexemes: &[Lexeme], plan: &mut Plan) -> (Vec<Lexeme>, Vec<Patch>) {
    let repaired = Vec::with_capacity(lexemes.len() + plan.edits.len());
    let mut patcher =
        Patcher { lexemes, repaired, patches: group(plan), open: Vec::new(), extra_opener: None };
    let mut done = 0;
    for index in 0..patcher.patches.len() {
        let dropped = patcher.patches[index].dropped.clone();
        patcher.keep(done..dropped.start, index.checked_sub(1));
        patcher.supply(index);
        patcher.pair_extra_brackets(index);
        done = dropped.end;
    }
    patcher.keep(done..plan.trailing.unwrap_or(lexemes.len()), patcher.patches.len().checked_sub(1));
    // The closer of an extra brace around the whole policy is not trailing content.
    if let Some(last) = plan.trailing.filter(|first| first + 1 == lexemes.len()) {
        patcher.patches.push(Patch { dropped: last..last + 1, ..Patch::default() });
        patcher.pair_extra_brackets(patcher.patches.len() - 1);
        match patcher.patches.last() {
            Some(patch) if patch.completes_another => plan.trailing = None,
            _ => _ = patcher.patches.pop(),
        }
    }
    (patcher.repaired, patcher.patches)
}

fn group(plan: &Plan) -> Vec<Patch> {
    let mut patches: Vec<Patch> = Vec::new();
    for edit in &plan.edits {
        let continues = |patch: &Patch| {
            patch.dropped.end == edit.at && (patch.supplied.is_empty() || edit.change != TokenEdit::Drop)
        };
        let continued = patches.last().is_some_and(continues).then(|| patches.pop()).flatten();
        let mut patch = continued.unwrap_or(Patch { dropped: edit.at..edit.at, ..Patch::default() });
        match edit.change {
            TokenEdit::Drop => patch.dropped.end += 1,
            TokenEdit::Supply(symbol) => patch.supplied.push(symbol),
        }
        patches.push(patch);
    }
    patches
}

struct Patcher<'a> {
    lexemes: &'a [Lexeme],
    repaired: Vec<Lexeme>,
    patches: Vec<Patch>,
    /// Each open bracket, and the patch that supplied it.
    open: Vec<(Token, Option<usize>)>,
    /// The patch that dropped a second `{` or `[` of a pair such as `{{`, and the depth there.
    extra_opener: Option<(usize, usize)>,
}

impl Patcher<'_> {
    /// Copies lexemes. The first one is marked with what the preceding patch has lost or guessed.
    fn keep(&mut self, range: Range<usize>, patch_before: Option<usize>) {
        let mut after_patch = patch_before.map(|index| self.doubt(index));
        for &Lexeme { token, certainty } in &self.lexemes[range] {
            let certainty =
                after_patch.take().filter(|_| certainty == Certainty::Certain).unwrap_or(certainty);
            // In a run of closing brackets, the search may have dropped any of them as the partner of the extra
            // opening bracket.
            if !token.symbol.is_closer() {
                self.extra_opener = self.extra_opener.filter(|&(_, depth)| depth <= self.open.len());
            }
            self.repaired.push(Lexeme { token, certainty });
            if token.symbol.is_opener() {
                self.open.push((token, None));
            } else if let Some((_, Some(opened_by))) =
                token.symbol.is_closer().then(|| self.open.pop()).flatten()
            {
                self.patches[opened_by].closer = Some(Closer::Written(token));
            }
        }
    }

    /// `{{ ... }}` is one mistake, and one that Huawei's grammar page invites.
    fn pair_extra_brackets(&mut self, index: usize) {
        let only_dropped = |patch: &Patch| match self.lexemes[patch.dropped.clone()] {
            [only] if patch.supplied.is_empty() => Some(only.token.symbol),
            _ => None,
        };
        let Some(symbol) = only_dropped(&self.patches[index]) else { return };
        let is_its_opener = |&(first, depth): &(usize, usize)| {
            only_dropped(&self.patches[first]).and_then(Symbol::closer) == Some(symbol)
                && self.open.len() <= depth
        };
        if symbol.is_opener() {
            self.extra_opener = Some((index, self.open.len()));
        } else if let Some((first, _)) = self.extra_opener.filter(is_its_opener) {
            self.join(first, index);
            self.extra_opener = None;
        }
    }

    /// Makes one mistake of the patches for an opening bracket and for its closer.
    fn join(&mut self, opening: usize, closing: usize) {
        self.patches[opening].closer = Some(Closer::Patch(closing));
        self.patches[closing].completes_another = true;
    }

    fn doubt(&self, patch: usize) -> Certainty {
        let dropped =
            || self.lexemes[self.patches[patch].dropped.clone()].iter().map(|lexeme| lexeme.token.symbol);
        let stands_for_punctuation = !self.patches[patch].supplied.is_empty();
        if dropped().any(|symbol| symbol.is_scalar() || (symbol == Symbol::Stray && !stands_for_punctuation))
        {
            Certainty::AfterLoss
        } else if dropped().any(Symbol::is_bracket) {
            Certainty::Guessed
        } else {
            Certainty::Certain
        }
    }

    fn supply(&mut self, index: usize) {
        let next = self.lexemes.get(self.patches[index].dropped.end);
        let mut at = self.repaired.last().map_or(0, |last| last.token.span.end());
        let mut closed_supplied = None;
        for symbol in self.patches[index].supplied.clone() {
            if symbol.is_opener() {
                at = next.map_or(at, |next| next.token.span.start());
            }
            let token = Token { span: Span::at(at), symbol, quotes: [0, 0] };
            let certainty = match symbol {
                Symbol::EncodedString => Certainty::Flawed,
                _ if next.is_none() => Certainty::AfterLoss,
                Symbol::Comma | Symbol::Colon => Certainty::Certain,
                _ => Certainty::Guessed,
            };
            self.repaired.push(Lexeme { token, certainty });
            if symbol.is_opener() {
                self.open.push((token, Some(index)));
            } else if symbol.is_closer() {
                match self.open.pop() {
                    Some((_, Some(opened_by))) => closed_supplied = Some(opened_by),
                    Some((opener, None)) => self.patches[index].closes.push(opener),
                    None => {}
                }
            }
        }
        let patch = &self.patches[index];
        let only_closes = patch.closes.is_empty()
            && patch.supplied.iter().all(|symbol| symbol.is_closer())
            && self.lexemes[patch.dropped.clone()].iter().all(|lexeme| lexeme.token.symbol.is_closer());
        if let Some(opened_by) = closed_supplied.filter(|&opened_by| only_closes && opened_by != index) {
            self.join(opened_by, index);
        }
    }
}
