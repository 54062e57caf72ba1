//! The keys of the policy object and of a statement: unknown, conflicting and missing ones.

use super::Parser;
use super::keys::Key;
use crate::diagnostic::{Applicability, Code, Finding};
use crate::lexer::Symbol;
use crate::text::characters::as_meant;
use crate::text::{Span, quoted};
use crate::vocabulary::{Element, Operator, nearest};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Policy,
    Statement,
}

/// The elements that one object has had so far.
pub(super) struct Elements {
    owner: Owner,
    open: Span,
    gaps: usize,
    /// One bit for each element.
    seen: u16,
    /// The first key of each element, which its `Not` form shares.
    keys: [Span; Element::Condition as usize + 1],
}

impl Elements {
    /// Starts on the object at the cursor.
    #[inline]
    pub(super) fn new(p: &Parser, owner: Owner) -> Self {
        debug_assert!(p.at(Symbol::OpenBrace));
        Self { owner, open: p.token.span, gaps: p.gaps, seen: 0, keys: Default::default() }
    }

    #[inline]
    fn has(&self, element: Element) -> bool {
        self.seen & 1 << element as u16 != 0
    }

    #[inline]
    fn has_either_form(&self, positive: Element) -> bool {
        self.keys[positive as usize] != Span::default()
    }

    /// The element that `key` names or nearly names.
    #[inline]
    pub(super) fn read(&mut self, p: &mut Parser, key: Key) -> Option<Element> {
        let exact = Element::from_name(p.str(key.literal))
            .filter(|it| it.is_of_policy() == (self.owner == Owner::Policy));
        let element = match exact {
            Some(element) => element,
            None => self.unknown(p, key)?,
        };
        if self.has_either_form(element.positive()) {
            self.again(p, key, element, exact.is_some());
        } else {
            self.keys[element.positive() as usize] = key.span();
        }
        self.seen |= 1 << element as u16;
        Some(element)
    }

    /// The same element twice has had its diagnostic, as a repeated key or as a misspelling.
    #[cold]
    fn again(&self, p: &mut Parser, key: Key, element: Element, spelt_right: bool) {
        p.damage += 1;
        if spelt_right && !self.has(element) {
            let positive = element.positive();
            p.reject(Code::ConflictingElements, |_| {
                let message = format!("a statement cannot have both `{positive}` and `Not{positive}`");
                Finding::new(key.span(), message, "keep one of them, or make two statements")
                    .related(self.keys[positive as usize], "the other is here")
            });
        }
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
    #[inline]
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
