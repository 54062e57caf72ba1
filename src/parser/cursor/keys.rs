//! Finds the keys that an object repeats, compared after decoding.

use std::collections::HashMap;

use super::Parser;
use crate::ast::nodes::Literal;
use crate::diagnostic::{Grammar, Label, Repeated};
use crate::text::{Span, quoted};

#[derive(Clone, Copy)]
pub(in crate::parser) struct Key {
    pub(in crate::parser) literal: Literal,
    pub(in crate::parser) repeated: bool,
}

impl Key {
    #[inline]
    pub(in crate::parser) fn span(self) -> Span {
        self.literal.span
    }
}

/// The keys of one object. Nearly every object has a handful, which need no allocation.
#[derive(Default)]
pub(super) struct Keys {
    /// One bit for each key, chosen by a cheap hash. A clear bit proves that a key is new.
    filter: u64,
    count: usize,
    few: [Literal; 4],
    many: Option<HashMap<Box<str>, Span>>,
}

impl Keys {
    #[inline]
    pub(super) fn insert(&mut self, p: &mut Parser, literal: Literal) -> Key {
        let name = p.scan(literal).bytes();
        let bit = 1 << ((name.len() + name.last().map_or(0, |&last| usize::from(last))) % 64);
        let certainly_new = self.filter & bit == 0;
        self.filter |= bit;
        match self.few.get_mut(self.count) {
            Some(slot) if certainly_new => {
                *slot = literal;
                self.count += 1;
                Key { literal, repeated: false }
            }
            _ => Key { literal, repeated: self.search(p, literal) },
        }
    }

    #[cold]
    fn search(&mut self, p: &mut Parser, literal: Literal) -> bool {
        if p.has_hole(literal.span) {
            return false;
        }
        let name = p.str(literal);
        let among_few = self.few[..self.count].iter().find(|&&key| p.str(key) == name).map(|key| key.span);
        let first = among_few.or_else(|| self.many.as_ref()?.get(name).copied());
        match (first, self.few.get_mut(self.count)) {
            (Some(first), _) => report_duplicate(p, literal, first),
            (None, Some(slot)) => {
                *slot = literal;
                self.count += 1;
            }
            (None, None) => _ = self.many.get_or_insert_default().insert(name.into(), literal.span),
        }
        first.is_some()
    }
}

pub(super) fn report_duplicate(p: &mut Parser, repeat: Literal, first: Span) {
    p.reject(|p| {
        let name = p.str(repeat);
        Grammar::Duplicate { key: quoted(name), holds: Repeated::of(name) }
            .at(repeat.span)
            .related(first, Label::First)
    });
}
