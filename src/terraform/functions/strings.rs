//! The functions on strings. Every character of a result keeps its origin.

use super::sequences::index_of;
use crate::symbolic::{Text, clusters};
use crate::terraform::value::{Computed, Data, HEAVIEST, List, Sequence, Stop, Value};
use crate::text::{Notation, Span};

/// Only the verbs `%s`, `%d`, `%v`, `%t` and `%q`, with an index but without flags or widths.
pub(super) fn format(format: &Value, values: &[Value]) -> Computed<Text> {
    let format = format.text()?;
    let mut text = Text::default();
    let written = format.as_str();
    let mut done = 0;
    let mut next = 0;
    let mut highest = 0;
    // A hole may hold verbs, which would take the arguments.
    if !format.is_known() && !values.is_empty() && written.matches('%').count() < values.len() {
        return Err(Stop::Unknown);
    }
    while let Some(at) = written[done..].find('%').map(|length| done + length) {
        text.append(&format, done..at);
        let mut rest = &written[at + 1..];
        if let Some((index, after)) = rest.strip_prefix('[').and_then(|inside| inside.split_once(']')) {
            next = index
                .parse::<usize>()
                .ok()
                .and_then(|position| position.checked_sub(1))
                .ok_or(Stop::Refused)?;
            rest = after;
        }
        let verb = rest.chars().next().ok_or(Stop::Refused)?;
        done = written.len() - rest.len() + verb.len_utf8();
        if verb == '%' {
            text.append(&format, at..at + 1);
            continue;
        }
        formatted(verb, values.get(next).ok_or(Stop::Refused)?)?.write_to(&mut text)?;
        next += 1;
        highest = highest.max(next);
    }
    text.append(&format, done..written.len());
    if highest < values.len() { Err(Stop::Refused) } else { Ok(text) }
}

fn formatted(verb: char, value: &Value) -> Computed {
    let data = match (verb, &value.data) {
        ('s' | 'd' | 't', Data::Hole(_)) | ('s', _) | ('v', Data::Text(_) | Data::Bool(_)) => {
            return Ok(value.clone());
        }
        ('v', Data::Hole(hole)) if !hole.is_collection => return Ok(value.clone()),
        // Go writes larger and smaller numbers with an exponent.
        ('v', Data::Number(number)) if number.as_integer().is_some_and(|whole| whole.abs() < 1_000_000) => {
            return Ok(value.clone());
        }
        ('v', Data::List(_) | Data::Map(_) | Data::Hole(_)) => value.to_json().into(),
        ('d', _) => {
            Some(value.number()?).filter(|number| number.as_integer().is_some()).ok_or(Stop::Refused)?.into()
        }
        ('t', _) => Data::Bool(value.boolean()?),
        ('q', _) => Data::from(value.text()?.into_owned()).at(value.place).to_json().into(),
        _ => return Err(Stop::Unsupported),
    };
    Ok(data.at(value.place))
}

pub(super) fn formatlist(pattern: &Value, values: &[Value], place: Span) -> Computed<Data> {
    // If no other argument is a list, a hole that is not known to be a string is taken to be the list.
    let has_list = values.iter().any(|argument| matches!(argument.data, Data::List(_)));
    let is_list = |argument: &Value| {
        matches!(&argument.data, Data::Hole(hole) if hole.is_collection || !has_list)
            || matches!(argument.data, Data::List(_))
    };
    let lists: Vec<_> =
        values.iter().map(|argument| argument.items().ok().filter(|_| is_list(argument))).collect();
    let lengths: Vec<_> = lists.iter().flatten().map(Vec::len).collect();
    if lengths.len() > 1 && lists.iter().flatten().flatten().any(|item| item.repeats.is_some()) {
        return Err(Stop::Unknown);
    }
    if lengths.windows(2).any(|pair| pair[0] != pair[1]) {
        return Err(Stop::Refused);
    }
    let mut weight = 0;
    let item = |index: usize| {
        let pick = |(value, list): (&Value, &Option<Vec<Value>>)| {
            list.as_ref().map_or(value, |items| &items[index]).clone()
        };
        let row: Vec<_> = values.iter().zip(&lists).map(pick).collect();
        let item = Value {
            repeats: row.iter().find_map(|item| item.repeats),
            ..Data::from(format(pattern, &row)?).at(place)
        };
        weight += item.weight();
        if weight > HEAVIEST { Err(Stop::TooLarge) } else { Ok(item) }
    };
    let items = (0..lengths.first().copied().unwrap_or(1)).map(item).collect::<Computed<_>>()?;
    Ok(List::of(Sequence::List, items, values.iter().find_map(Value::hole)))
}

pub(super) fn join(separator: &Value, lists: &[Value]) -> Computed<Text> {
    let mut text = Text::default();
    for (index, item) in
        lists.iter().map(Value::items).collect::<Computed<Vec<_>>>()?.concat().iter().enumerate()
    {
        if item.repeats.is_some() {
            return Err(Stop::Unknown);
        }
        [separator, item][usize::from(index == 0)..].iter().try_for_each(|item| item.write_to(&mut text))?;
    }
    Ok(text)
}

pub(super) fn split(separator: &Value, whole: &Value) -> Computed<Data> {
    let separator = separator.string()?;
    let text = whole.known()?.text()?;
    if text.len() > HEAVIEST && text.as_str().matches(&separator).count() > HEAVIEST {
        return Err(Stop::TooLarge);
    }
    let mut start = 0;
    let parts = text.as_str().split(&separator).filter(|part| !separator.is_empty() || !part.is_empty()).map(
        |part| {
            let range = start..start + part.len();
            start = range.end + separator.len();
            Data::from(text.slice(range.clone())).at(text.outward(Span::new(range.start, range.end)))
        },
    );
    Ok(List::of(Sequence::List, parts.collect(), None))
}

/// A hole in `whole` may contain the text to replace, so it becomes a different hole.
pub(super) fn replace(whole: &Value, old: &Value, new: &Value) -> Computed<Text> {
    let source = whole.text()?;
    let old = old.string()?;
    if old.len() > 1 && old.starts_with('/') && old.ends_with('/') {
        return Err(Stop::Unsupported);
    }
    let source = source.with_other_holes(("replace", &old, new.identity()));
    let replacement = new.text()?;
    if source.as_str().matches(&old).count().saturating_mul(new.weight()) > HEAVIEST {
        return Err(Stop::TooLarge);
    }
    let edit = |(at, _)| (at..at + old.len(), replacement.clone().into_owned());
    Ok(source.replaced(&source.as_str().match_indices(&old).map(edit).collect::<Vec<_>>()))
}

/// Go changes the case of each character by itself, into one character.
pub(super) fn with_case(whole: &Value, is_upper: bool) -> Computed<Text> {
    let source = whole.text()?.with_other_holes(("case", is_upper));
    let mut text = Text::default();
    if source.len() > HEAVIEST {
        return Err(Stop::TooLarge);
    }
    for (at, c) in source.as_str().char_indices() {
        let changed: String = if is_upper { c.to_uppercase().collect() } else { c.to_lowercase().collect() };
        let range = at..at + c.len_utf8();
        match changed.parse::<char>() {
            Ok(other) if other != c => text.push(&changed, source.origin_of(range, Notation::Verbatim)),
            Err(_) if c != 'ß' => return Err(Stop::Unsupported),
            _ => text.append(&source, range),
        }
    }
    Ok(text)
}

pub(super) fn trimmed(whole: &Value, start: fn(&str) -> &str, end: fn(&str) -> &str) -> Computed<Text> {
    let text = whole.text()?;
    let kept = end(text.as_str());
    Ok(text.slice(kept.len() - start(kept).len()..kept.len()))
}

/// Counts characters as a reader would. A negative offset starts from the end, and a negative length has no limit.
pub(super) fn substr(whole: &Value, offset: &Value, length: &Value) -> Computed<Text> {
    let text = whole.known()?.text()?;
    let starts = clusters(text.as_str()).ok_or(Stop::Unsupported)?;
    let count = starts.len() as i128;
    let offset = index_of(offset)?;
    let length = index_of(length)?;
    if offset < 0 && length == 0 {
        return Err(Stop::Unsupported);
    }
    let first = if offset < 0 { offset.saturating_add(count).max(0) } else { offset.min(count) };
    let end = if length < 0 { count } else { first.saturating_add(length).min(count) };
    let byte = |index: i128| starts.get(index as usize).copied().unwrap_or(text.len());
    Ok(text.slice(byte(first)..byte(end)))
}

pub(super) fn without_prefix(whole: &Value, prefix: &str) -> Computed<Text> {
    let text = whole.known()?.text()?;
    let start = if text.as_str().starts_with(prefix) { prefix.len() } else { 0 };
    Ok(text.slice(start..text.len()))
}

pub(super) fn without_suffix(whole: &Value, suffix: &str) -> Computed<Text> {
    let text = whole.known()?.text()?;
    let end = text.as_str().strip_suffix(suffix).map_or(text.len(), str::len);
    Ok(text.slice(0..end))
}
