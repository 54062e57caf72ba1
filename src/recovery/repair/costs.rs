//! A state machine that accepts any JSON, and charges a cost for whatever a policy would not contain. `CostRule::key`
//! is the recovery set of each rule: the keys that show which object a token belongs to.

use super::input::{RepairInput, TokenLayout, Word};
use crate::lexer::{MAX_DEPTH, Symbol};
use crate::vocabulary::members::{AGENCIES, DEPENDENCY, STATEMENT};
use crate::vocabulary::{Element, ElementSet, Kind, Language};

pub(super) type Cost = u32;

/// A value of the wrong type, or a missing element.
const MISFIT: Cost = 25;
/// A known key in the wrong object, or twice in one: the surest sign of a lost bracket.
const MISPLACED_KEY: Cost = 45;
const UNKNOWN_KEY: Cost = 10;
/// After its first mismatch an object may be something else altogether, so further mismatches cost less.
const FURTHER_MISFIT_DIVISOR: Cost = 3;
const ODD_LAYOUT: Cost = 2;

/// What an open bracket holds.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum CostRule {
    Policy,
    Statements,
    Statement,
    Strings,
    Condition,
    Operator,
    Principal,
    Agencies,
    Dependencies,
    Dependency,
    AnyObject,
    #[default]
    AnyArray,
}

/// What a value should be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Want {
    Brackets(CostRule),
    Scalar,
    ScalarOr(CostRule),
    /// A list of strings, or the object that names agencies.
    Resources,
    Anything,
}

impl CostRule {
    fn opener(self) -> Symbol {
        if matches!(self, Self::Statements | Self::Strings | Self::Dependencies | Self::AnyArray) {
            Symbol::OpenBracket
        } else {
            Symbol::OpenBrace
        }
    }

    /// The value that `word` takes as a key here; `None` if it does not belong.
    fn key(self, word: Word, language: Language) -> Option<Want> {
        let is_classic = language.kind() == Kind::Classic;
        let strings = if language == Language::Bucket {
            Want::ScalarOr(Self::Strings)
        } else {
            Want::Brackets(Self::Strings)
        };
        Some(match (self, word) {
            (Self::Policy, Word::Element(Element::Id)) if language == Language::Bucket => Want::Scalar,
            (Self::Policy, Word::Element(Element::Depends)) if is_classic => {
                Want::Brackets(Self::Dependencies)
            }
            (Self::Dependency, Word::Element(Element::Catalog | Element::DisplayName)) => Want::Scalar,
            (Self::Agencies, Word::Element(Element::Uri)) => strings,
            (Self::Policy, Word::Element(Element::Version)) => Want::Scalar,
            (Self::Policy, Word::Element(Element::Statement)) => Want::Brackets(Self::Statements),
            (Self::Statement, Word::Element(element)) => match element.positive() {
                Element::Sid | Element::Effect => Want::Scalar,
                Element::Resource if is_classic => Want::Resources,
                Element::Action | Element::Resource => strings,
                Element::Principal => Want::ScalarOr(Self::Principal),
                Element::Condition => Want::Brackets(Self::Condition),
                _ => return None,
            },
            (Self::Condition, Word::Operator) => Want::Brackets(Self::Operator),
            (Self::Operator, Word::ConditionKey) if is_classic => strings,
            (Self::Operator, Word::ConditionKey) => Want::ScalarOr(Self::Strings),
            (Self::Principal, Word::PrincipalType) => strings,
            (Self::AnyObject, _) => Want::Anything,
            _ => return None,
        })
    }

    fn has_place_for(element: Word, language: Language) -> bool {
        let objects: &[Self] = if language.kind() == Kind::Classic {
            &[Self::Policy, Self::Statement, Self::Dependency, Self::Agencies]
        } else {
            &[Self::Policy, Self::Statement]
        };
        objects.iter().any(|object| object.key(element, language).is_some())
    }

    fn item(self) -> Want {
        match self {
            Self::Statements => Want::Brackets(Self::Statement),
            Self::Dependencies => Want::Brackets(Self::Dependency),
            Self::Strings => Want::Scalar,
            _ => Want::Anything,
        }
    }

    fn required(self, language: Language) -> ElementSet {
        match self {
            Self::Policy => language.policy_members().required,
            Self::Statement => language.kind().rules().statement.required,
            Self::Dependency => DEPENDENCY.required,
            _ => ElementSet::NONE,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Frame {
    rule: CostRule,
    layout: TokenLayout,
    has_misfit: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// Right after an opening bracket.
    First,
    Key,
    Colon(Want),
    Value(Want),
    AfterValue,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Shape {
    language: Language,
    phase: Phase,
    depth: u8,
    /// The elements of the open policy and statement, without their `Not`.
    seen: ElementSet,
    /// Enough frames for every level of a policy. Each deeper level is one bit, which is set for an object.
    frames: [Frame; 7],
    deep_objects: u128,
}

impl Shape {
    pub(super) fn start(language: Language) -> Self {
        let phase = Phase::Value(Want::Brackets(CostRule::Policy));
        Self {
            language,
            phase,
            depth: 0,
            seen: ElementSet::NONE,
            frames: Default::default(),
            deep_objects: 0,
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.depth.into()
    }

    pub(super) fn is_done(&self) -> bool {
        self.depth == 0 && self.phase == Phase::AfterValue
    }

    pub(super) fn wants_key(&self) -> bool {
        matches!(self.phase, Phase::First | Phase::Key) && self.top().rule.opener() == Symbol::OpenBrace
    }

    pub(super) fn is_in_strings(&self) -> bool {
        self.top().rule == CostRule::Strings
    }

    /// Whether the document had every element of a policy.
    pub(super) fn is_whole_policy(&self) -> bool {
        CostRule::Policy.required(self.language).without(self.seen) == ElementSet::NONE
    }

    /// The layout of the innermost open bracket.
    pub(super) fn opener_layout(&self) -> TokenLayout {
        self.top().layout
    }

    /// The token that leads to the end of the document soonest.
    pub(super) fn way_out(&self) -> Symbol {
        match self.phase {
            Phase::Key | Phase::Value(_) => Symbol::EncodedString,
            Phase::Colon(_) => Symbol::Colon,
            Phase::First | Phase::AfterValue => self.top().rule.opener().closer().unwrap_or(Symbol::End),
        }
    }

    fn top(&self) -> Frame {
        let Some(index) = self.depth().checked_sub(1) else { return Frame::default() };
        let deep = Frame {
            rule: if self.deep_objects >> index & 1 == 1 { CostRule::AnyObject } else { CostRule::AnyArray },
            ..Frame::default()
        };
        self.frames.get(index).copied().unwrap_or(deep)
    }

    /// Takes `input` and returns its cost, or `None` if JSON has no place for it here.
    pub(super) fn take(&mut self, input: RepairInput) -> Option<Cost> {
        let rule = self.top().rule;
        let in_object = rule.opener() == Symbol::OpenBrace;
        match (self.phase, input.symbol) {
            _ if self.is_done() => None,
            (Phase::First | Phase::AfterValue, closer) if Some(closer) == rule.opener().closer() => {
                Some(self.close(input))
            }
            (Phase::First | Phase::Key, symbol) if in_object => {
                symbol.is_string().then(|| self.key(rule, input.word))
            }
            (Phase::First, _) => self.value(rule.item(), input),
            (Phase::Value(want), _) => self.value(want, input),
            (Phase::Colon(want), Symbol::Colon) => self.enter(Phase::Value(want)),
            (Phase::AfterValue, Symbol::Comma) => {
                self.enter(if in_object { Phase::Key } else { Phase::Value(rule.item()) })
            }
            _ => None,
        }
    }

    fn enter(&mut self, phase: Phase) -> Option<Cost> {
        self.phase = phase;
        Some(0)
    }

    fn misfit(&mut self, cost: Cost) -> Cost {
        let top = self.depth().checked_sub(1).and_then(|index| self.frames.get_mut(index));
        let had_misfit = top.is_some_and(|frame| std::mem::replace(&mut frame.has_misfit, true));
        if had_misfit { cost / FURTHER_MISFIT_DIVISOR } else { cost }
    }

    fn key(&mut self, rule: CostRule, word: Word) -> Cost {
        let want = rule.key(word, self.language);
        self.phase = Phase::Colon(want.unwrap_or(Want::Anything));
        match (want, word) {
            (None, Word::Other) => self.misfit(UNKNOWN_KEY),
            // An element of another language has no right object, so it says nothing about brackets.
            (None, Word::Element(_)) if !CostRule::has_place_for(word, self.language) => {
                self.misfit(UNKNOWN_KEY)
            }
            (None, _) => self.misfit(MISPLACED_KEY),
            (Some(_), Word::Element(element)) if rule != CostRule::AnyObject => {
                let is_repeat = self.seen.has(element.positive());
                self.seen = self.seen.with(element.positive());
                if is_repeat { MISPLACED_KEY } else { 0 }
            }
            _ => 0,
        }
    }

    fn value(&mut self, want: Want, input: RepairInput) -> Option<Cost> {
        if input.symbol.is_scalar() {
            let is_key_in_list = self.top().rule == CostRule::Strings
                && matches!(input.word, Word::Element(_) | Word::Operator);
            self.phase = Phase::AfterValue;
            return Some(if is_key_in_list || matches!(want, Want::Brackets(_) | Want::Resources) {
                self.misfit(MISFIT)
            } else {
                0
            });
        }
        if !input.symbol.is_opener() || self.depth() == MAX_DEPTH {
            return None;
        }
        let is_object = input.symbol == Symbol::OpenBrace;
        let any = if is_object { CostRule::AnyObject } else { CostRule::AnyArray };
        let (rule, cost) = match want {
            Want::Brackets(rule) | Want::ScalarOr(rule) if rule.opener() == input.symbol => (rule, 0),
            Want::Brackets(CostRule::Statements) => (CostRule::Statement, self.misfit(MISFIT)),
            Want::Resources => (if is_object { CostRule::Agencies } else { CostRule::Strings }, 0),
            Want::Anything => (any, 0),
            _ => (any, self.misfit(MISFIT)),
        };
        match self.frames.get_mut(usize::from(self.depth)) {
            Some(frame) => *frame = Frame { rule, layout: input.layout, has_misfit: false },
            None => self.deep_objects |= u128::from(is_object) << self.depth,
        }
        self.depth += 1;
        self.phase = Phase::First;
        Some(cost)
    }

    fn close(&mut self, closer: RepairInput) -> Cost {
        let Frame { rule, layout, .. } = self.top();
        let missing = rule.required(self.language).without(self.seen).len();
        self.seen = self.seen.without(match rule {
            CostRule::Statement => STATEMENT.known,
            CostRule::Dependency => DEPENDENCY.known,
            CostRule::Agencies => AGENCIES.known,
            _ => ElementSet::NONE,
        });
        // A closed frame is cleared, so that equal shapes compare equal.
        self.depth -= 1;
        self.deep_objects &= !(1 << self.depth);
        if let Some(frame) = self.frames.get_mut(usize::from(self.depth)) {
            *frame = Frame::default();
        }
        self.phase = Phase::AfterValue;
        let is_written = |layout| matches!(layout, TokenLayout::Inline | TokenLayout::Block(_));
        let is_odd = is_written(layout) && is_written(closer.layout) && layout != closer.layout;
        missing as Cost * MISFIT + if is_odd { ODD_LAYOUT } else { 0 }
    }
}
