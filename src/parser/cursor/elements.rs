//! Checks the keys of a policy or statement against its table, for unknown, duplicate, conflicting, refused and
//! missing elements.

use super::Parser;
use super::keys::{Key, Keys, report_duplicate};
use crate::ast::nodes::Literal;
use crate::diagnostic::{Code, Finding, Grammar, Label, Remedy};
use crate::text::characters::as_meant;
use crate::text::{Span, quoted};
use crate::vocabulary::members::{POLICY, STATEMENT};
use crate::vocabulary::{Element, ElementSet, Language, Members, Operator, Owner, nearest_element};

/// The elements that one object has had so far. A set finds repeats faster than `Keys` would.
pub(super) struct Elements<'m> {
    members: &'m Members,
    /// The elements seen, each without its `Not`.
    present: ElementSet,
    /// The elements seen, including misspelled ones.
    seen: ElementSet,
    spelt_right: ElementSet,
    keys: [Span; Element::ALL.len()],
    unknown_keys: Option<Box<Keys>>,
}

impl<'m> Elements<'m> {
    #[inline(always)]
    pub(super) fn new(members: &'m Members) -> Self {
        let none = ElementSet::NONE;
        Self {
            members,
            present: none,
            seen: none,
            spelt_right: none,
            keys: Default::default(),
            unknown_keys: None,
        }
    }

    /// Returns the key, and the element that it names or is a typo of.
    #[inline(always)]
    pub(super) fn read(&mut self, p: &mut Parser, literal: Literal) -> (Key, Option<Element>) {
        let named = Element::from_bytes(p.scan(literal).bytes());
        let Some(element) = named.filter(|&element| self.members.known.has(element)) else {
            return self.read_unknown(p, literal);
        };
        let repeated = self.present.has(element.positive()) && self.again(p, literal, element);
        self.note(element, (!repeated).then_some(literal.span));
        self.spelt_right = self.spelt_right.with(element);
        if self.members.refused.has(element) {
            p.reject(|_| Grammar::Unsupported(element).at(literal.span));
        } else if self.members.doubtful.has(element) {
            p.remark(|p| match p.language {
                Language::V5 => Grammar::NotResource.at(literal.span),
                _ => Grammar::UndocumentedElement(element).at(literal.span),
            });
        }
        (Key { literal, repeated }, Some(element))
    }

    #[inline(always)]
    fn note(&mut self, element: Element, key: Option<Span>) {
        if let Some(key) = key {
            self.keys[element as usize] = key;
        }
        self.seen = self.seen.with(element);
        self.present = self.present.with(element.positive());
    }

    /// Returns whether the key is a duplicate. If the earlier key was misspelled, nothing more is reported.
    #[cold]
    fn again(&self, p: &mut Parser, key: Literal, element: Element) -> bool {
        let repeated = self.spelt_right.has(element);
        p.damage_log.lose();
        if repeated {
            report_duplicate(p, key, self.keys[element as usize]);
        } else if !self.seen.has(element) {
            let other = self.keys[element.opposite() as usize];
            p.reject(|_| {
                Grammar::BothForms(element.positive()).at(key.span).related(other, Label::OtherForm)
            });
        }
        repeated
    }

    #[cold]
    fn read_unknown(&mut self, p: &mut Parser, literal: Literal) -> (Key, Option<Element>) {
        if p.has_hole(literal.span) {
            p.damage_log.pass_unknown_member();
            return (Key { literal, repeated: false }, None);
        }
        let key = self.unknown_keys.get_or_insert_default().insert(p, literal);
        let guess = p
            .wants(Code::UnknownElement)
            .then(|| nearest_element(p.str(literal), self.members.known))
            .flatten();
        match guess {
            Some(element) if self.members.refused.has(element) => {
                p.reject(|_| Grammar::Unsupported(element).at(literal.span))
            }
            _ if key.repeated => {}
            _ => p.remark(|p| self.unknown(p.str(literal), literal.span, guess)),
        }
        match guess {
            Some(element) if self.present.has(element.positive()) => p.damage_log.lose(),
            Some(_) => {}
            None => {
                p.damage_log.lose_member(literal.span);
                if Element::from_name(p.str(literal)) == Some(Element::Version) {
                    p.damage_log.misplaced = p.damage_log.misplaced.with(Element::Version);
                }
            }
        }
        if let Some(element) = guess {
            self.note(element, (!self.seen.has(element)).then_some(literal.span));
        }
        (key, guess)
    }

    fn unknown(&self, key: &str, span: Span, guess: Option<Element>) -> Finding {
        let owner = self.members.owner;
        let meant = as_meant(key);
        let remedy = match (guess, Element::from_name(&meant), owner) {
            (Some(guess), ..) if self.seen.has(guess) => Remedy::MergeWith(guess),
            (Some(guess), ..) => Remedy::Rename(guess),
            (None, Some(element), Owner::Policy) if STATEMENT.known.has(element) => Remedy::MoveToStatement,
            (None, Some(element), Owner::Statement) if POLICY.known.has(element) => Remedy::MoveToPolicy,
            _ if Operator::exists(&meant) => Remedy::MoveToCondition,
            _ => Remedy::Delete,
        };
        let name = guess.filter(|&guess| !self.seen.has(guess)).map(|guess| guess.to_string());
        Grammar::UnknownElement { key: quoted(key), owner, remedy }.at(span).rename(name)
    }

    #[inline(always)]
    pub(super) fn report_missing(&self, p: &mut Parser, open: Span) {
        let owner = self.members.owner;
        let missing = self.members.required.without(self.present);
        if missing != ElementSet::NONE {
            for element in missing.without(p.damage_log.misplaced).iter() {
                p.reject(|_| Grammar::Missing { owner, element }.at(open));
            }
        }
    }
}
