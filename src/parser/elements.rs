//! The keys of the policy object and of a statement: unknown, conflicting and missing ones.

use super::Parser;
use super::keys::{Key, Keys, report_duplicate};
use crate::ast::nodes::Literal;
use crate::diagnostic::{Applicability, Code, Finding};

use crate::text::characters::as_meant;
use crate::text::{Span, quoted};
use crate::vocabulary::{Element, Operator, nearest};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Policy,
    Statement,
}

/// The elements that one object has had so far. Their bits find repeats faster than `Keys` would.
pub(super) struct Elements {
    owner: Owner,
    open: Span,
    gaps: usize,
    /// One bit for each element that was there, and one for each that was spelt right.
    seen: u16,
    spelt_right: u16,
    keys: [Span; Element::Condition as usize + 1],
    unknown_keys: Option<Box<Keys>>,
}

impl Elements {
    /// Starts on the object at the cursor.
    #[inline(always)]
    pub(super) fn new(p: &Parser, owner: Owner) -> Self {
        Self {
            owner,
            open: p.token.span,
            gaps: p.gaps,
            seen: 0,
            spelt_right: 0,
            keys: Default::default(),
            unknown_keys: None,
        }
    }

    fn has(&self, element: Element) -> bool {
        self.seen & element.bit() != 0
    }

    #[inline(always)]
    fn has_either_form(&self, element: Element) -> bool {
        self.seen & (element.bit() | element.opposite().bit()) != 0
    }

    /// The key, and the element that it names or nearly names.
    #[inline(always)]
    pub(super) fn read(&mut self, p: &mut Parser, literal: Literal) -> (Key, Option<Element>) {
        let belongs = |element: &Element| element.is_of_policy() == (self.owner == Owner::Policy);
        let Some(element) = Element::from_bytes(p.scan(literal).bytes()).filter(belongs) else {
            return self.read_unknown(p, literal);
        };
        let repeated = self.has_either_form(element) && self.again(p, literal, element);
        if !repeated {
            self.keys[element as usize] = literal.span;
        }
        self.seen |= element.bit();
        self.spelt_right |= element.bit();
        (Key { literal, repeated }, Some(element))
    }

    /// Returns whether the key is a repeat. After a misspelling of it there is nothing more to report.
    #[cold]
    fn again(&self, p: &mut Parser, key: Literal, element: Element) -> bool {
        let repeated = self.spelt_right & element.bit() != 0;
        p.damage += 1;
        if repeated {
            report_duplicate(p, key, self.keys[element as usize]);
        } else if !self.has(element) {
            p.reject(Code::ConflictingElements, |_| {
                let message = format!("a statement cannot have both `{0}` and `Not{0}`", element.positive());
                Finding::new(key.span, message, "keep one of them, or make two statements")
                    .related(self.keys[element.opposite() as usize], "the other is here")
            });
        }
        repeated
    }

    #[cold]
    fn read_unknown(&mut self, p: &mut Parser, literal: Literal) -> (Key, Option<Element>) {
        let key = self.unknown_keys.get_or_insert_default().insert(p, literal);
        let guess = self.unknown(p, key);
        if let Some(element) = guess {
            p.damage += usize::from(self.has_either_form(element));
            if !self.has(element) {
                self.keys[element as usize] = literal.span;
            }
            self.seen |= element.bit();
        }
        (key, guess)
    }

    #[cold]
    fn unknown(&self, p: &mut Parser, key: Key) -> Option<Element> {
        let (allowed, place) = match self.owner {
            Owner::Policy => (Element::OF_POLICY, "a policy"),
            Owner::Statement => (Element::OF_STATEMENT, "a statement"),
        };
        // Once no more are reported there is no point in guessing, which is slow.
        let meant = if p.wants(Code::UnknownElement) { as_meant(p.str(key.literal)) } else { String::new() };
        let candidates = allowed.iter().filter(|_| !meant.is_empty()).map(|&it| (it, it.to_string()));
        let guess = nearest(&meant, candidates);
        p.damage += usize::from(guess.is_none());
        p.gaps += usize::from(guess.is_none() && p.is_flawed(key.span()));
        if key.repeated || guess.is_some_and(|guess| !super::principal::is_supported(p.kind, guess)) {
            return guess;
        }
        p.remark(Code::UnknownElement, |p| {
            let message = format!("{} is not an element of {place}", quoted(p.str(key.literal)));
            match guess {
                Some(guess) if self.has(guess) => Finding::new(
                    key.span(),
                    message,
                    format!("merge it with the `{guess}` that is already there"),
                ),
                Some(guess) => Finding::new(key.span(), message, format!("write `{guess}`"))
                    .replace(Applicability::Unsafe, format!("\"{guess}\"")),
                None => Finding::new(key.span(), message, self.where_it_belongs(&meant)),
            }
        });
        guess
    }

    fn where_it_belongs(&self, name: &str) -> &'static str {
        match (Element::from_name(name), self.owner) {
            (Some(_), Owner::Policy) => "move it into a statement: `\"Statement\": [{...}]`",
            (Some(_), Owner::Statement) => "move it out to the top level of the policy",
            (None, _) if Operator::from_name(name).is_some() => {
                "move it into a statement's `\"Condition\": {...}`"
            }
            (None, Owner::Policy) => "delete it; a policy has only `Version` and `Statement`",
            (None, Owner::Statement) => {
                "delete it; a statement has `Sid`, `Effect`, `Action`, `Resource` and `Condition`"
            }
        }
    }

    /// Reports `element` if neither it nor its `Not` form was there. `example` is what to add.
    #[inline(always)]
    pub(super) fn require(&self, p: &mut Parser, element: Element, example: &str) {
        if !self.has_either_form(element) && p.gaps == self.gaps {
            p.reject(Code::MissingElement, |_| {
                let owner = if self.owner == Owner::Policy { "the policy" } else { "this statement" };
                Finding::new(
                    self.open,
                    format!("{owner} has no `{element}`"),
                    format!("add `\"{element}\": {example}`"),
                )
            });
        }
    }
}
