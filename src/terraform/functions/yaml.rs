//! `yamldecode`. Each string keeps its place, so that findings point into the YAML file.

use std::collections::{HashMap, HashSet};

use saphyr_parser::{Event, Parser, ScalarStyle};

use crate::symbolic::Text;
use crate::terraform::value::{Computed, DEEPEST, Data, HEAVIEST, List, Map, Number, Sequence, Stop, Value};
use crate::text::{Notation, Origin, Span, content_start};

pub(super) fn decode(text: &Text) -> Computed {
    let start = content_start(text.as_str());
    let source = &text.as_str()[start..];
    // The parser counts characters.
    let offsets: Vec<usize> = source.char_indices().map(|(offset, _)| start + offset).collect();
    let offset = |index: usize| offsets.get(index).copied().unwrap_or(text.len());
    let mut events = Vec::new();
    for item in Parser::new_from_str(source) {
        // Terraform's parser accepts some text that this one refuses.
        let (event, span) = item.map_err(|_| Stop::Unsupported)?;
        let first = offset(span.start.index());
        events.push((event, Span::new(first, offset(span.end.index()).max(first))));
    }
    match events.iter().filter(|(event, _)| matches!(event, Event::DocumentStart(..))).count() {
        1 => {}
        _ => return Err(Stop::Refused),
    }
    let mut decoder = Decoder { text, events: events.into_iter(), anchors: HashMap::new() };
    decoder.next_value(0)?.ok_or(Stop::Refused)
}

struct Decoder<'t> {
    text: &'t Text,
    events: std::vec::IntoIter<(Event<'t>, Span)>,
    anchors: HashMap<usize, Value>,
}

impl Decoder<'_> {
    /// `None` at the end of a sequence or mapping.
    fn next_value(&mut self, depth: usize) -> Computed<Option<Value>> {
        let (event, span) = self.events.next().ok_or(Stop::Refused)?;
        let (data, anchor) = match event {
            _ if depth > DEEPEST => return Err(Stop::TooLarge),
            Event::StreamStart | Event::DocumentStart(..) => return self.next_value(depth),
            Event::SequenceEnd | Event::MappingEnd => return Ok(None),
            Event::Alias(anchor) => return self.anchors.get(&anchor).cloned().map(Some).ok_or(Stop::Refused),
            Event::Scalar(value, style, anchor, None) => (self.scalar(&value, style, span)?, anchor),
            Event::SequenceStart(anchor, None) => (self.sequence(depth)?, anchor),
            Event::MappingStart(anchor, None) => (self.mapping(depth)?, anchor),
            _ => return Err(Stop::Unsupported),
        };
        let value = data.at(self.text.outward(span)).frozen();
        if value.weight() > HEAVIEST || value.depth() > DEEPEST {
            return Err(Stop::TooLarge);
        }
        if anchor > 0 {
            self.anchors.insert(anchor, value.clone());
        }
        Ok(Some(value))
    }

    fn sequence(&mut self, depth: usize) -> Computed<Data> {
        let mut items = Vec::new();
        while let Some(item) = self.next_value(depth + 1)? {
            items.push(item);
        }
        Ok(List::of(Sequence::Tuple, items, None))
    }

    /// As in Terraform, the last value of a key wins, even if it comes from a `<<` merge.
    fn mapping(&mut self, depth: usize) -> Computed<Data> {
        let mut map = Map::default();
        let mut own_keys = HashSet::new();
        while let Some(key) = self.next_value(depth + 1)? {
            let value = self.next_value(depth + 1)?.ok_or(Stop::Refused)?;
            match &value.data {
                // A key that overrides a merged one is no duplicate.
                _ if key.string()? != "<<" && own_keys.insert(key.string()?) => _ = map.insert(key, value)?,
                _ if key.string()? != "<<" => map.insert_written(key, value)?,
                Data::Map(merged) => {
                    for (key, value) in merged.in_order() {
                        map.insert(key.clone(), value.clone())?;
                    }
                }
                _ => return Err(Stop::Unsupported),
            }
        }
        Ok(map.finish())
    }

    fn scalar(&self, value: &str, style: ScalarStyle, span: Span) -> Computed<Data> {
        if style == ScalarStyle::Plain {
            if let Some(data) = plain_value(value)? {
                return Ok(data);
            }
        }
        Ok(match self.text.as_str()[span.range()].find(value) {
            Some(offset) => {
                self.text.slice(span.start() + offset..span.start() + offset + value.len()).into()
            }
            None => Text::of(value, Origin::made(self.text.outward(span), Notation::Verbatim)).into(),
        })
    }
}

/// The value of a scalar without quotes, or `None` if it is a string.
fn plain_value(text: &str) -> Computed<Option<Data>> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let starts_with_date = matches!(text.as_bytes(), [a, b, c, d, b'-', b'0'..=b'9', ..] if [a, b, c, d].iter().all(|digit| digit.is_ascii_digit()));
    let is_special = ["0x", "0o", ".inf", ".Inf", ".INF", ".nan", ".NaN", ".NAN"]
        .iter()
        .any(|start| unsigned.starts_with(start));
    let is_decimal =
        unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') && unsigned.parse::<f64>().is_ok();
    Ok(Some(match text {
        "" | "~" | "null" | "Null" | "NULL" => Data::Null,
        "y" | "Y" | "yes" | "Yes" | "YES" | "true" | "True" | "TRUE" | "on" | "On" | "ON" => Data::Bool(true),
        "n" | "N" | "no" | "No" | "NO" | "false" | "False" | "FALSE" | "off" | "Off" | "OFF" => {
            Data::Bool(false)
        }
        _ if starts_with_date || is_special => return Err(Stop::Unsupported),
        _ if is_decimal => Number::parse(text).ok_or(Stop::Unsupported)?.into(),
        _ => return Ok(None),
    }))
}
