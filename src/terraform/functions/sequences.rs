//! Functions that build, cut, order or combine lists and sets.

use std::cmp::Ordering;
use std::collections::HashSet;

use crate::terraform::value::{Computed, Data, HEAVIEST, List, Map, Number, Sequence, Stop, Type, Value};
use crate::text::Span;

/// Terraform refuses a longer `range`.
const LONGEST_RANGE: usize = 1024;

/// The items of a collection whose length and order are known.
fn ordered_items(value: &Value) -> Computed<(Sequence, Vec<Value>)> {
    let Data::List(list) = &value.data else { return Err(value.misfit()) };
    list.len()?;
    Ok((list.sequence, value.items()?))
}

pub(super) fn index_of(value: &Value) -> Computed<i128> {
    value.number()?.as_integer().ok_or(Stop::Refused)
}

pub(super) fn range(arguments: &[Value], place: Span) -> Computed<Data> {
    let whole = |value: &Value| value.number()?.as_integer().ok_or(Stop::Unsupported);
    let numbers = arguments.iter().map(whole).collect::<Computed<Vec<i128>>>()?;
    let toward = |start: i128, end: i128| if end < start { -1 } else { 1 };
    let (start, end, step) = match numbers[..] {
        [end] => (0, end, toward(0, end)),
        [start, end] => (start, end, toward(start, end)),
        [start, end, step] if step != 0 && (start == end || step.signum() == toward(start, end)) => {
            (start, end, step)
        }
        _ => return Err(Stop::Refused),
    };
    let all = std::iter::successors(Some(start), |number| number.checked_add(step));
    let mut items = Vec::new();
    for number in all.take_while(|&number| if step > 0 { number < end } else { number > end }) {
        if items.len() == LONGEST_RANGE {
            return Err(Stop::Refused);
        }
        items.push(Data::from(Number::parse(&number.to_string()).ok_or(Stop::Unsupported)?).at(place));
    }
    Ok(List::of(Sequence::List, items, None))
}

pub(super) fn slice(list: &Value, start: &Value, end: &Value) -> Computed<Data> {
    let (sequence, items) = ordered_items(list)?;
    let bound = |value| usize::try_from(index_of(value)?).map_err(|_| Stop::Refused);
    match items.get(bound(start)?..bound(end)?) {
        Some(kept) if sequence != Sequence::Set => Ok(List::of(sequence, kept.into(), None)),
        _ => Err(Stop::Refused),
    }
}

/// `min` or `max`: the number that compares as `wanted` with all the others.
pub(super) fn extreme(values: &[Value], wanted: Ordering) -> Computed<Data> {
    let mut best = values.first().ok_or(Stop::Refused)?.number()?;
    for value in values {
        if value.number()?.compare(best).ok_or(Stop::Unsupported)? == wanted {
            best = value.number()?;
        }
    }
    Ok(best.into())
}

pub(super) fn sort(list: &Value) -> Computed<Data> {
    let mut items = Type::List(Type::String.into()).convert(list)?.items()?;
    if items.iter().any(Value::is_null) {
        return Err(Stop::Refused);
    }
    items.sort_by_cached_key(|item| item.string().ok());
    Ok(List::unsorted(Sequence::List, items, list.hole()))
}

pub(super) fn reverse(list: &Value) -> Computed<Data> {
    let (sequence, mut items) = ordered_items(list)?;
    items.reverse();
    Ok(List::of(if sequence == Sequence::Tuple { sequence } else { Sequence::List }, items, None))
}

pub(super) fn zipmap(keys: &Value, values: &Value) -> Computed<Data> {
    let (_, keys) = ordered_items(keys)?;
    let (sequence, values) = ordered_items(values)?;
    if keys.len() != values.len() || sequence == Sequence::Set {
        return Err(Stop::Refused);
    }
    let mut map = Map::new(sequence == Sequence::List);
    for (key, value) in keys.into_iter().zip(values) {
        map.insert(Type::String.convert(&key)?, value)?;
    }
    Ok(map.finish())
}

pub(super) fn setproduct(collections: &[Value], place: Span) -> Computed<Data> {
    let mut rows: Vec<Vec<Value>> = vec![Vec::new()];
    let mut has_set = false;
    for collection in collections {
        let (sequence, items) = ordered_items(collection)?;
        has_set |= sequence == Sequence::Set;
        if rows.len() * items.len() * collections.len() > HEAVIEST {
            return Err(Stop::TooLarge);
        }
        let items = Type::Any.convert_alike(&items)?;
        let extended = |row: &Vec<Value>, item: &Value| [&row[..], std::slice::from_ref(item)].concat();
        rows = rows.iter().flat_map(|row| items.iter().map(|item| extended(row, item))).collect();
    }
    let tuples = rows.into_iter().map(|row| List::of(Sequence::Tuple, row, None).at(place)).collect();
    Ok(if has_set { List::set_of(tuples, None) } else { List::of(Sequence::List, tuples, None) })
}

pub(super) fn setunion(sets: &[Value]) -> Computed<Data> {
    let items = sets.iter().map(Value::items).collect::<Computed<Vec<_>>>()?.concat();
    Ok(List::set_of(Type::Any.convert_alike(&items)?, sets.iter().find_map(Value::hole)))
}

/// `setintersection` if `keeps_shared`, and `setsubtract` otherwise.
pub(super) fn filtered_set(first: &Value, second: &Value, keeps_shared: bool) -> Computed<Data> {
    let first = first.known()?.items()?;
    let mut kept = Type::Any.convert_alike(&[&first[..], &second.known()?.items()?].concat())?;
    let others: HashSet<_> = kept.split_off(first.len()).iter().map(Value::identity).collect();
    kept.retain(|item| others.contains(&item.identity()) == keeps_shared);
    Ok(List::set_of(kept, None))
}

pub(super) fn one(list: &Value) -> Computed {
    match &ordered_items(list)?.1[..] {
        [] => Ok(Data::Null.at(list.place)),
        [only] => Ok(only.clone()),
        _ => Err(Stop::Refused),
    }
}

pub(super) fn coalescelist(lists: &[Value]) -> Computed {
    let is_list = |value: &Value| match &value.data {
        Data::List(list) => list.sequence != Sequence::Set,
        data => matches!(data, Data::Hole(_)),
    };
    if !lists.iter().all(is_list) {
        return Err(if lists.iter().any(Value::is_null) { Stop::Unsupported } else { Stop::Refused });
    }
    for list in lists {
        if !ordered_items(list)?.1.is_empty() {
            return Ok(list.clone());
        }
    }
    Err(Stop::Refused)
}

/// Whether some item is `wanted`. A null counts as false.
pub(super) fn has_boolean(list: &Value, wanted: bool) -> Computed<bool> {
    let items = Type::List(Type::Bool.into()).convert(list)?.items()?;
    let is_wanted = |item: &Value| {
        item.repeats.is_none() && if item.is_null() { !wanted } else { item.boolean() == Ok(wanted) }
    };
    Ok(items.iter().any(is_wanted) || list.known().map(|_| false)?)
}
