//! Reads objects and arbitrary JSON values, and reports values of the wrong type.

use super::elements::Elements;
use super::keys::{Key, Keys};
use super::{Brackets, Parser, Step, Stop};
use crate::ast::nodes::Literal;
use crate::ast::{Text, UnknownNode};
use crate::diagnostic::{Expected, Finding, Found, Grammar};
use crate::lexer::Symbol;
use crate::text::{Scan, Span};
use crate::vocabulary::{Element, Members};

impl Parser<'_, '_, '_> {
    /// `value ::= STRING | NUMBER | 'true' | 'false' | 'null' | '[' … ']' | '{' … '}'`
    pub(in crate::parser) fn value(&mut self) -> Step<Span> {
        match self.token.symbol {
            Symbol::OpenBrace => Ok(self.object(|p, _| p.skip())?.span),
            Symbol::OpenBracket => Ok(self.array(Self::skip)?.span),
            symbol if symbol.is_scalar() => Ok(self.bump()),
            _ => Err(Stop),
        }
    }

    /// Skips a value, and checks only its syntax and its duplicate keys.
    pub(in crate::parser) fn skip(&mut self) -> Step {
        self.value().map(drop)
    }

    /// Skips a value, and returns whether it is or could be `[]`.
    pub(in crate::parser) fn empty_list(&mut self) -> Step<bool> {
        if self.at(Symbol::OpenBracket) {
            let list = self.array(Self::skip)?;
            Ok(list.is_empty || self.has_hole(list.span))
        } else {
            let span = self.value()?;
            Ok(self.has_hole(span))
        }
    }

    /// Reports and skips a value that is not what was `expected`.
    #[cold]
    pub(in crate::parser) fn wrong_type(&mut self, expected: Expected) -> Step<Span> {
        if self.at_value_hole() {
            let span = self.bump();
            self.keep_unknown(match expected {
                Expected::Statement | Expected::Statements => UnknownNode::Statements(span),
                _ => UnknownNode::Value(Literal::plain(span)),
            });
            return Ok(span);
        }
        let found = match self.token.symbol {
            Symbol::OpenBrace => Found::Object,
            Symbol::OpenBracket => Found::List,
            Symbol::Number => Found::Number,
            Symbol::Boolean => Found::Boolean,
            Symbol::Null => Found::Null,
            Symbol::EncodedString if self.written(self.token.span).starts_with("\"{") => Found::JsonInString,
            _ => Found::String,
        };
        let span = self.value()?;
        self.reject(|_| Grammar::WrongType { expected, found }.at(span));
        Ok(span)
    }

    #[inline(always)]
    pub(in crate::parser) fn string_or(&mut self, expected: Expected) -> Step<Option<Literal>> {
        match self.string() {
            None => self.wrong_type(expected).map(|_| None),
            string => Ok(string),
        }
    }

    /// Parses a string with `read`. If that fails, `fault` says why.
    #[inline(always)]
    pub(in crate::parser) fn read_or<T>(
        &mut self,
        string: Literal,
        read: impl Fn(Scan<'_>) -> Option<T>,
        fault: impl FnOnce(Text<'_>) -> Finding,
    ) -> Option<T> {
        let meaning = read(self.scan(string));
        if meaning.is_none() {
            self.reject_string(string, fault);
        }
        meaning
    }

    /// Reads a key in the same way as the previous method. A repeated key has already been reported.
    #[inline(always)]
    pub(in crate::parser) fn read_key_or<T>(
        &mut self,
        key: Key,
        read: impl Fn(Scan<'_>) -> Option<T>,
        fault: impl FnOnce(Text<'_>) -> Finding,
    ) -> Option<T> {
        if key.repeated { read(self.scan(key.literal)) } else { self.read_or(key.literal, read, fault) }
    }

    /// Reads the object at the cursor and reports its repeated keys. `member` reads each value.
    #[inline(always)]
    pub(in crate::parser) fn object(&mut self, member: impl FnMut(&mut Self, Key) -> Step) -> Step<Brackets> {
        let mut keys = Keys::default();
        self.members(|p, literal| keys.insert(p, literal), member)
    }

    #[inline(always)]
    pub(in crate::parser) fn object_or(
        &mut self,
        expected: Expected,
        member: impl FnMut(&mut Self, Key) -> Step,
    ) -> Step<Span> {
        if self.at(Symbol::OpenBrace) { Ok(self.object(member)?.span) } else { self.wrong_type(expected) }
    }

    /// Reads an object whose keys are elements, in any order, and checks it against `members`.
    #[inline(always)]
    pub(in crate::parser) fn elements_or(
        &mut self,
        expected: Expected,
        members: &Members,
        mut block: impl FnMut(&mut Self, Element, Key) -> Step,
    ) -> Step<Option<Span>> {
        if !self.at(Symbol::OpenBrace) {
            return self.wrong_type(expected).map(|_| None);
        }
        let open = self.token.span;
        let start = self.mark();
        let was_muted = self.damage_log.muted;
        let mut elements = Elements::new(members);
        let object = self.members(
            |p, literal| elements.read(p, literal),
            #[inline(always)]
            |p, (key, element)| {
                let Some(element) = element else { return p.skip_member(key) };
                p.damage_log.muted |= members.refused.has(element);
                block(p, element, key)?;
                p.damage_log.muted = was_muted;
                Ok(())
            },
        )?;
        if self.has_all_text_since(start) {
            elements.report_missing(self, open);
        }
        Ok(Some(object.span))
    }

    #[inline(always)]
    fn members<K>(
        &mut self,
        mut read_key: impl FnMut(&mut Self, Literal) -> K,
        mut member: impl FnMut(&mut Self, K) -> Step,
    ) -> Step<Brackets> {
        self.list(
            Symbol::CloseBrace,
            #[inline(always)]
            |p| {
                let literal = p.string_before(Symbol::Colon).ok_or(Stop)?;
                let key = read_key(p, literal);
                p.expect(Symbol::Colon)?;
                member(p, key)
            },
        )
    }
}
