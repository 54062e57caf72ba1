//! The functions on lists and maps.

use std::collections::HashSet;
use std::mem::discriminant;

use crate::symbolic::{Identity, clusters};
use crate::terraform::value::{Computed, Data, List, Map, Number, Sequence, Stop, Type, Value};

/// The items of a list. An unknown list gives one item that stands for all of it, and is shown as that list.
fn spliced(list: &Value) -> Computed<Vec<Value>> {
    let items = match &list.data {
        Data::Hole(hole) => vec![Value { repeats: Some(hole.identity), ..list.clone() }],
        _ => list.items()?,
    };
    Ok(items.into_iter().map(|item| repeating(item, list)).collect())
}

/// A value that is taken out of a repeated item is repeated too.
fn repeating(item: Value, outer: &Value) -> Value {
    let repeats = outer.repeats.map(|outer| Identity::of((outer, item.repeats))).or(item.repeats);
    Value { repeats, ..item }
}

fn map_of(value: &Value) -> Computed<&Map> {
    if let Data::Map(map) = &value.data { Ok(map) } else { Err(value.misfit()) }
}

fn is_list(value: &Value) -> bool {
    matches!(&value.data, Data::List(list) if list.sequence == Sequence::List)
}

pub(super) fn merge(arguments: &[Value]) -> Computed<Data> {
    let are_maps = arguments.iter().all(|argument| map_of(argument).is_ok_and(|map| map.is_map));
    let mut merged = Map::new(are_maps && !arguments.is_empty());
    for argument in arguments.iter().filter(|argument| !argument.is_null()) {
        if matches!(argument.data, Data::Hole(_)) {
            merged.insert(argument.derived("key", ""), repeating(argument.derived("value", ""), argument))?;
            continue;
        }
        let map = map_of(argument)?;
        merged.repeated_keys.extend(map.repeated_keys.iter().cloned());
        for (key, value) in map.in_order() {
            merged.insert(
                key.clone().marked_as(argument),
                repeating(value.clone().marked_as(argument), argument),
            )?;
        }
    }
    let values: Vec<_> = merged.members.values().map(|member| &member.value).collect();
    merged.is_map &= values.windows(2).all(|pair| discriminant(&pair[0].data) == discriminant(&pair[1].data));
    Ok(merged.finish_with(arguments.iter().find_map(Value::hole)))
}

pub(super) fn concat(lists: &[Value]) -> Computed<Data> {
    if lists
        .iter()
        .any(|argument| matches!(&argument.data, Data::List(list) if list.sequence == Sequence::Set))
    {
        return Err(Stop::Refused);
    }
    let items = lists.iter().map(spliced).collect::<Computed<Vec<_>>>()?.concat();
    let doubt = lists.iter().find_map(Value::hole);
    Ok(match lists.iter().all(is_list).then(|| Type::Any.convert_alike(&items)) {
        Some(Ok(alike)) => List::of(Sequence::List, alike, doubt),
        _ => List::of(Sequence::Tuple, items, doubt),
    })
}

pub(super) fn flatten(list: &Value) -> Computed<Data> {
    fn add(value: Value, flat: &mut Vec<Value>) {
        match (&value.data, spliced(&value)) {
            (Data::List(_), Ok(items)) => {
                for item in items {
                    add(item, flat);
                }
            }
            (Data::Hole(_), Ok(any)) if !value.is_id() => flat.extend(any),
            _ => flat.push(value),
        }
    }
    let mut flat = Vec::new();
    for item in spliced(list)? {
        add(item, &mut flat);
    }
    Ok(List::of(Sequence::Tuple, flat, list.hole()))
}

pub(super) fn distinct(list: &Value) -> Computed<Data> {
    let mut seen = HashSet::new();
    let mut items = Type::Any.convert_alike(&spliced(list)?)?;
    items.retain(|item| seen.insert((item.identity(), item.repeats)));
    Ok(List::unsorted(Sequence::List, items, list.hole()))
}

pub(super) fn compact(list: &Value) -> Computed<Data> {
    let kept = spliced(list)?.into_iter().filter(|item| !item.is_empty()).map(|item| {
        if item.is_only_a_hole() && !item.is_id() {
            Ok(Value { repeats: item.repeats.or(Some(item.identity())), ..item })
        } else {
            Type::String.convert(&item)
        }
    });
    Ok(List::of(Sequence::List, kept.collect::<Computed<_>>()?, list.hole()))
}

pub(super) fn keys(map: &Value) -> Computed<Data> {
    let key = |(key, value): (Value, Value)| Value { repeats: value.repeats, ..key };
    of_entries(map, key)
}

pub(super) fn values(map: &Value) -> Computed<Data> {
    of_entries(map, |(_, value)| value)
}

fn of_entries(map: &Value, item: impl Fn((Value, Value)) -> Value) -> Computed<Data> {
    let sequence = if map_of(map)?.is_map { Sequence::List } else { Sequence::Tuple };
    let of = if map_of(map)?.unknown.is_empty() { List::of } else { List::unsorted };
    Ok(of(sequence, map.entries()?.into_iter().map(item).collect(), map.hole()))
}

pub(super) fn lookup(map: &Value, key: &Value, default: Option<&Value>) -> Computed {
    let members = map_of(map)?;
    match (members.get(&key.string()?)?, default) {
        (Some(found), _) => Ok(found.clone()),
        (None, Some(default)) if members.is_map => {
            Type::common(&members.members.values().map(|member| &member.value).collect::<Vec<_>>())?
                .convert(default)
        }
        (None, default) => default.cloned().ok_or(Stop::Refused),
    }
}

pub(super) fn element(list: &Value, index: &Value) -> Computed {
    let Data::List(items) = &list.data else { return Err(list.misfit()) };
    let index =
        index.number()?.as_integer().filter(|_| items.sequence != Sequence::Set).ok_or(Stop::Refused)?;
    items.get(index.checked_rem_euclid(items.len()? as i128).ok_or(Stop::Refused)? as usize).cloned()
}

pub(super) fn coalesce(values: &[Value]) -> Computed {
    let is_set =
        |value: &Value| !(value.is_null() || (value.is_empty() && matches!(value.data, Data::Text(_))));
    let first = Type::Any.convert_alike(values)?.into_iter().find(is_set).ok_or(Stop::Refused)?;
    if first.is_only_a_hole() && !first.is_id() { Err(Stop::Unknown) } else { Ok(first) }
}

pub(super) fn contains(list: &Value, wanted: &Value) -> Computed<bool> {
    let items = list.items()?;
    let is_there = items.iter().any(|item| item.repeats.is_none() && item.equals(wanted) == Ok(true));
    Ok(is_there || list.known().and(wanted.known()).map(|_| false)?)
}

pub(super) fn length(value: &Value) -> Computed<Data> {
    let length = match &value.data {
        Data::List(list) => list.len()?,
        Data::Map(map) if map.unknown.is_empty() => map.members.len(),
        Data::Map(_) | Data::Hole(_) => return Err(Stop::Unknown),
        Data::Text(_) => clusters(&value.string()?).ok_or(Stop::Unsupported)?.len(),
        _ => return Err(Stop::Refused),
    };
    Ok(Number::whole(length).into())
}
