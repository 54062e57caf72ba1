//! Values to and from JSON, with every character traced.

use super::collection::{List, Map, Sequence};
use super::number::Number;
use super::{Computed, Data, Stop, Value};
use crate::json::Json;
use crate::lexer::Symbol;
use crate::symbolic::{Note, Text};
use crate::text::{Notation, Origin, Span, escape};

impl Value {
    /// `json` is well-formed JSON in `source`. If `source` was itself extracted from a file, `outer` traces it.
    pub(crate) fn from_json(source: &str, json: Json<'_>, outer: Option<&Text>) -> Computed {
        let inner = |json| Self::from_json(source, json, outer);
        let data = match json.token.symbol {
            Symbol::OpenBrace => {
                let mut map = Map::default();
                json.entries().try_for_each(|(key, value)| map.insert_written(inner(key)?, inner(value)?))?;
                map.finish()
            }
            Symbol::OpenBracket => {
                List::of(Sequence::Tuple, json.items().map(inner).collect::<Computed<_>>()?, None)
            }
            Symbol::Number => Number::parse(json.written()).ok_or(Stop::Unsupported)?.into(),
            Symbol::Boolean => Data::Bool(json.is_true()),
            Symbol::Null => Data::Null,
            _ => {
                let text = Text::of_json_string(source, json.token);
                Data::Text(outer.map(|outer| text.through(outer)).unwrap_or(text).into())
            }
        };
        let place = outer.map_or(json.span(), |outer| outer.outward(json.span()));
        let notation = outer.is_none_or(|outer| outer.is_copied(json.span())).then_some(Notation::Verbatim);
        Ok(Self { notation, ..data.at(place) })
    }

    /// The result of `jsonencode`. A hole that may be any value is written without quotes.
    pub(crate) fn to_json(&self) -> Text {
        let mut text = Text::default();
        self.encode(&mut text, false);
        text
    }

    fn encode(&self, text: &mut Text, is_frozen: bool) {
        let start = text.len();
        let is_frozen = is_frozen || self.is_frozen;
        let notation = self.notation.unwrap_or(Notation::Expression);
        let origin = |span| match self.notation {
            Some(Notation::Blocks) | None => Origin::made(self.place, notation),
            Some(_) => Origin::standing_for(span, notation).frozen_if(is_frozen),
        };
        let first = self.place.start();
        let end = self.place.end();
        let [open, close] =
            [Span::new(first, end.min(first + 1)), Span::new(end.max(1) - 1, end)].map(origin);
        let separate = |text: &mut Text, mark: &str, next: &Self| {
            text.push(mark, Origin::made(Span::at(next.place.start()), notation));
        };
        match &self.data {
            Data::Null => text.push("null", origin(self.place)),
            Data::Bool(value) => text.push(&value.to_string(), origin(self.place)),
            Data::Number(number) => text.push(&number.to_string(), origin(self.place)),
            Data::Hole(hole) => text.push_hole(hole.clone(), Origin::made(self.place, notation)),
            // A key without quotes.
            Data::Text(own)
                if self.notation.is_some()
                    && own
                        .origins()
                        .map(|origin| (origin.span, origin.is_made()))
                        .eq([(self.place, false)]) =>
            {
                text.push(&format!("\"{}\"", own.as_str()), origin(self.place));
            }
            Data::Text(own) => {
                text.push("\"", open);
                write_escaped(text, own, |origin| {
                    let is_literal = self.notation.is_some() && origin.notation != Notation::Expression;
                    let is_inside = self.place.contains(origin.span) && origin.notation != Notation::Template;
                    Origin { notation, ..origin }.frozen_if(is_frozen || !is_literal || !is_inside)
                });
                text.push("\"", close);
            }
            Data::List(list) => {
                text.push("[", open);
                for (index, item) in list.items.iter().enumerate() {
                    separate(text, if index > 0 { "," } else { "" }, item);
                    item.encode(text, is_frozen);
                }
                text.push("]", close);
            }
            Data::Map(map) => {
                text.push("{", open);
                for (index, (key, value)) in map.in_order().into_iter().enumerate() {
                    separate(text, if index > 0 { "," } else { "" }, key);
                    match key.data {
                        Data::Text(_) | Data::Hole(_) => key.encode(text, is_frozen),
                        _ => Self::made(&key.string().unwrap_or_default(), key.place).encode(text, true),
                    }
                    separate(text, ":", value);
                    value.encode(text, is_frozen);
                }
                text.push("}", close);
                for note in &map.repeated_keys {
                    text.note(start, note.clone());
                }
            }
        }
        if let Some(identity) = self.repeats {
            text.note(start, Note::Repeated(identity));
        }
    }
}

fn write_escaped(text: &mut Text, own: &Text, change: impl Fn(Origin) -> Origin) {
    let mut done = 0;
    for (at, c) in own.as_str().char_indices() {
        let escaped = match c {
            '\u{8}' => "\\b".into(),
            '\u{c}' => "\\f".into(),
            '"' | '\\' | '\n' | '\r' | '\t' => escape(c.encode_utf8(&mut [0; 4])),
            '<' | '>' | '&' | '\u{2028}' | '\u{2029}' | ..'\u{20}' => format!("\\u{:04x}", c as u32),
            _ => continue,
        };
        text.append_as(own, done..at, &change);
        done = at + c.len_utf8();
        text.push(&escaped, change(own.origin_of(at..done, Notation::Verbatim)));
        for (_, note) in own.notes_in(at..done) {
            text.note(text.len() - escaped.len(), note.clone());
        }
    }
    text.append_as(own, done..own.len(), &change);
}
