//! A beam search for the cheapest repair. It moves through the tokens once and keeps a few candidates, so that later
//! keys can reveal a bracket that is missing earlier.
//!
//! Edits that touch each other are one mistake, so only the first of a run has the full price.

use std::cmp::Reverse;

use super::costs::{Cost, Shape};
use super::input::{RepairInput, TokenLayout, inputs, likely_language};
use crate::lexer::Symbol;
use crate::recovery::relex::{Lexeme, MAX_MISTAKES};

/// The price of an edit when it starts a run, and when it continues one.
struct Price(Cost, Cost);

const SEPARATOR: Price = Price(100, 30);
/// People get commas wrong more often than brackets.
const BRACKET: Price = Price(110, 30);
const MISSING_VALUE: Price = Price(115, 40);
/// With its colon, a key costs more than two brackets, because an invented key can hide a whole statement.
const MISSING_KEY: Price = Price(185, 110);
/// Dropping strings always costs more than putting commas between them.
const DROPPED_VALUE: Price = Price(140, 130);
const DROPPED_WORD: Price = Price(130, 60);
const CUT_OFF: Price = Price(110, 2);
/// The cost of an edit that belongs to the same mistake: punctuation in place of a stray character or of the other
/// opening bracket, or the partner of a supplied bracket.
const SAME_MISTAKE: Cost = 10;
/// A word that is kept has a diagnostic of its own.
const KEPT_WORD: Cost = 40;
/// This is just below the cost of a dropped token, so that an extra `}` at the end is reported as trailing content.
const TRAILING: Cost = BRACKET.0 - 1;
/// A bracket on a line of its own was probably meant.
const OWN_LINE: Cost = 2;

/// How much more than the best candidate another may cost. This allows one edit whose benefit has not shown yet.
const MARGIN: Cost = 175;
const BEAM_WIDTH: usize = 16;
/// This is far more than any policy has. Beyond it, edits are tried only where a token does not fit.
const THOROUGH_TOKENS: usize = 50_000;
const HASTY_BEAM_WIDTH: usize = 3;
const MOST_SUPPLIED: usize = 4;

/// An edit of the lexeme at `at`, or an insertion just before it.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub(super) at: usize,
    pub(super) change: TokenEdit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TokenEdit {
    Drop,
    /// `EncodedString` stands for a missing key or value.
    Supply(Symbol),
}

pub(super) struct Plan {
    pub(super) edits: Vec<Edit>,
    /// The first lexeme after the document.
    pub(super) trailing: Option<usize>,
    pub(super) cut_short: bool,
}

#[derive(Clone, Copy)]
struct PartialRepair {
    shape: Shape,
    /// The last edit of the current run.
    run: Option<(TokenEdit, Symbol)>,
    /// A bracket was guessed, or the document is a lone scalar.
    end_is_doubtful: bool,
    trailing: Option<(usize, Cost)>,
    cost: Cost,
    edit_count: usize,
    last_edit_at: usize,
    /// The latest entry in the log, and the edits that are not there yet.
    history: Option<usize>,
    pending: [Option<TokenEdit>; MOST_SUPPLIED],
}

impl PartialRepair {
    fn has_same_future(&self, other: &Self) -> bool {
        let key = |state: &Self| (state.run, state.end_is_doubtful, state.trailing.map(|(_, cost)| cost));
        self.shape == other.shape && key(self) == key(other)
    }

    fn edited(mut self, at: usize, change: TokenEdit, symbol: Symbol, cost: Cost) -> Option<Self> {
        *self.pending.iter_mut().find(|slot| slot.is_none())? = Some(change);
        self.run = Some((change, symbol));
        self.end_is_doubtful |= symbol.is_bracket();
        self.cost += cost;
        self.edit_count += 1;
        self.last_edit_at = at;
        Some(self)
    }

    fn keeping(mut self, at: usize, input: RepairInput) -> Option<Self> {
        self.cost += match self.trailing {
            Some((_, cost)) => cost,
            None if self.shape.is_done() => {
                self.trailing = Some((at, self.trailing_token(input)));
                TRAILING
            }
            None => {
                let misfit = self.shape.take(input)?;
                self.end_is_doubtful |= self.shape.is_done() && input.symbol.is_scalar();
                let follows_supplied_opener =
                    matches!(self.run, Some((TokenEdit::Supply(_), last)) if last.is_opener());
                let misfit = if follows_supplied_opener && input.symbol.is_opener() {
                    useless_bracket(misfit)
                } else {
                    misfit
                };
                misfit + if input.is_unquoted { KEPT_WORD } else { 0 }
            }
        };
        self.run = None;
        Some(self)
    }

    /// The cost of each token after the document, given the first such token. It is high unless the document clearly
    /// ended here. Otherwise, ending early would be the cheapest way past many mistakes.
    fn trailing_token(&self, first: RepairInput) -> Cost {
        match (self.shape.is_whole_policy(), self.end_is_doubtful) {
            (true, true) if !first.starts_policy => SEPARATOR.1,
            (true, _) => 0,
            (false, false) if first.symbol.is_opener() => 0,
            (false, _) => SEPARATOR.0,
        }
    }

    fn dropping(self, at: usize, input: RepairInput) -> Option<Self> {
        let symbol = input.symbol;
        let price = match symbol {
            _ if input.is_unquoted => DROPPED_WORD,
            _ if symbol.is_scalar() => DROPPED_VALUE,
            _ => punctuation(symbol),
        };
        // `,,` and `]}` are one mistake each, and so is a run of other text, but `,],` is not. Neither is `"b",` in
        // `["a" "b",]`, where the item is valid and both commas are wrong.
        let loses_an_item =
            |last: Symbol| last.is_scalar() && symbol == Symbol::Comma && self.shape.is_in_strings();
        let is_like = |last: Symbol| {
            last == symbol
                || (last.is_closer() && symbol.is_closer())
                || ((last == Symbol::Stray || last.is_scalar()) && !symbol.is_bracket())
        };
        let cost = match self.run {
            None if symbol.is_closer() && self.shape.opener_layout() == TokenLayout::Substituted => 1,
            Some((_, last)) if is_like(last) && !loses_an_item(last) => price.1,
            _ => price.0,
        };
        let is_on_own_line = symbol.is_bracket() && input.layout != TokenLayout::Inline;
        self.edited(at, TokenEdit::Drop, symbol, cost + if is_on_own_line { OWN_LINE } else { 0 })
    }

    fn supplying(mut self, at: usize, symbol: Symbol) -> Option<Self> {
        let price = match symbol {
            Symbol::EncodedString if self.shape.wants_key() => MISSING_KEY,
            Symbol::EncodedString => MISSING_VALUE,
            _ => punctuation(symbol),
        };
        let closes_supplied = symbol.is_closer()
            && matches!(self.shape.opener_layout(), TokenLayout::Supplied | TokenLayout::Substituted);
        let cost = match self.run {
            // An empty pair of brackets is no better a guess than a missing value.
            Some((TokenEdit::Supply(last), _)) if last.is_opener() && symbol.is_closer() => return None,
            // The document ends where its text says so.
            _ if symbol.is_closer() && self.shape.depth() == 1 => return None,
            _ if closes_supplied => SAME_MISTAKE,
            Some((TokenEdit::Drop, Symbol::Stray)) => SAME_MISTAKE,
            Some((TokenEdit::Drop, last)) if last == symbol => return None,
            Some((TokenEdit::Drop, last)) if last.is_opener() && symbol.is_opener() => SAME_MISTAKE,
            Some((TokenEdit::Drop, last)) if !last.is_scalar() && last.is_opener() == symbol.is_opener() => {
                price.1
            }
            Some((TokenEdit::Supply(_), last)) if go_missing_together(last, symbol) => price.1,
            _ => price.0,
        };
        let substitutes = matches!(self.run, Some((TokenEdit::Drop, dropped)) if dropped.is_opener());
        let layout = if substitutes { TokenLayout::Substituted } else { TokenLayout::Supplied };
        let misfit = self.shape.take(RepairInput::supplied(symbol, layout))?;
        let misfit = if symbol.is_opener() { useless_bracket(misfit) } else { misfit };
        let mut next = self.edited(at, TokenEdit::Supply(symbol), symbol, cost + misfit)?;
        if closes_supplied {
            next.run = None;
        }
        Some(next)
    }

    /// Every way to supply some tokens and then keep `input`, for no more than `limit`.
    fn supply_before(self, at: usize, input: RepairInput, limit: Cost, found: &mut Vec<Self>) {
        use Symbol::*;
        for symbol in [Comma, Colon, CloseBracket, CloseBrace, OpenBracket, OpenBrace, EncodedString] {
            if let Some(next) =
                self.supplying(at, symbol).filter(|next| next.cost <= limit && !next.shape.is_done())
            {
                found.extend(next.keeping(at, input));
                next.supply_before(at, input, limit, found);
            }
        }
    }

    /// The tokens that end the document from here, and the total cost with them.
    fn ending(mut self) -> (Cost, Vec<Symbol>) {
        let mut symbols = Vec::new();
        let mut price = CUT_OFF.0;
        while !self.shape.is_done() {
            let symbol = self.shape.way_out();
            let is_own_closer = symbol.is_closer() && self.shape.opener_layout() == TokenLayout::Supplied;
            // There is no charge for the elements that a truncated text lacks.
            if self.shape.take(RepairInput::supplied(symbol, TokenLayout::Supplied)).is_none() {
                break;
            }
            self.cost += if is_own_closer { SAME_MISTAKE } else { std::mem::replace(&mut price, CUT_OFF.1) };
            symbols.push(symbol);
        }
        (self.cost, symbols)
    }
}

/// A supplied bracket that leads to a misfit would only serve to hide other mistakes.
fn useless_bracket(misfit: Cost) -> Cost {
    if misfit > 0 { BRACKET.0 } else { 0 }
}

/// Whether two tokens are often lost together, as on a lost line such as `}],` or `[{`, or in a member without its
/// key or value.
fn go_missing_together(first: Symbol, second: Symbol) -> bool {
    (first.is_closer() && (second.is_closer() || second == Symbol::Comma))
        || (first.is_opener() && second.is_opener())
        || first.is_string()
        || second.is_string()
}

fn punctuation(symbol: Symbol) -> Price {
    if symbol.is_bracket() { BRACKET } else { SEPARATOR }
}

pub(super) fn cheapest_plan(source: &str, lexemes: &[Lexeme]) -> Plan {
    let language = likely_language(source, lexemes);
    let thorough = lexemes.len() <= THOROUGH_TOKENS;
    let width = if thorough { BEAM_WIDTH } else { HASTY_BEAM_WIDTH };
    let mut log: Vec<(Option<usize>, Edit)> = Vec::new();
    let mut beam = vec![PartialRepair {
        shape: Shape::start(language),
        run: None,
        end_is_doubtful: false,
        trailing: None,
        cost: 0,
        edit_count: 0,
        last_edit_at: 0,
        history: None,
        pending: [None; MOST_SUPPLIED],
    }];
    let mut found = Vec::new();
    let mut cut_short = false;
    for (at, input) in inputs(source, lexemes, language).enumerate() {
        extend(&beam, at, input, thorough, &mut found);
        // Among repairs of equal cost, the later one is better: of two commas, the second is the extra one.
        found.sort_by_key(|candidate| (candidate.cost, Reverse(candidate.last_edit_at)));
        let limit = found[0].cost + MARGIN;
        beam.clear();
        for mut candidate in found.drain(..) {
            if beam.len() < width
                && candidate.cost <= limit
                && !beam.iter().any(|kept| kept.has_same_future(&candidate))
            {
                for change in std::mem::take(&mut candidate.pending).into_iter().flatten() {
                    log.push((candidate.history.replace(log.len()), Edit { at, change }));
                }
                beam.push(candidate);
            }
        }
        cut_short = beam[0].edit_count >= MAX_MISTAKES;
        if cut_short {
            break;
        }
    }
    let endings = beam.iter().map(|candidate| {
        if cut_short { (candidate, (0, Vec::new())) } else { (candidate, candidate.ending()) }
    });
    let (best, (_, ending)) =
        endings.min_by_key(|(_, (cost, _))| *cost).unwrap_or((&beam[0], Default::default()));
    let history = std::iter::successors(best.history, |&entry| log[entry].0);
    let mut edits: Vec<Edit> = history.map(|entry| log[entry].1).collect();
    edits.reverse();
    edits.extend(
        ending.into_iter().map(|symbol| Edit { at: lexemes.len(), change: TokenEdit::Supply(symbol) }),
    );
    Plan { edits, trailing: best.trailing.map(|(first, _)| first), cut_short }
}

/// Extends every candidate of `beam` by `input`. The result is never empty, because a token can always be dropped or
/// be trailing content.
fn extend(
    beam: &[PartialRepair],
    at: usize,
    input: RepairInput,
    thorough: bool,
    found: &mut Vec<PartialRepair>,
) {
    found.extend(beam.iter().filter_map(|candidate| candidate.keeping(at, input)));
    let limit = found.iter().map(|kept| kept.cost).fold(beam[0].cost + SEPARATOR.0, Cost::min) + MARGIN;
    for candidate in beam.iter().filter(|candidate| !candidate.shape.is_done()) {
        if thorough || candidate.keeping(at, input).is_none() {
            found.extend(candidate.dropping(at, input));
            candidate.supply_before(at, input, limit, found);
        }
    }
}
