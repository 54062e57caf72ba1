//! Lists and maps, any part of which may be unknown.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::number::Number;
use super::{Computed, Data, Stop, Value};
use crate::symbolic::{Encode, Hole, Identity, Note};

/// Stored digests depend on the order of the variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sequence {
    Tuple,
    List,
    Set,
}

/// Cached facts about a whole collection, so that a large one is not traversed each time.
#[derive(Debug, Default)]
pub(super) struct Summary {
    pub(super) weight: usize,
    pub(super) depth: usize,
    pub(super) hole: Option<Arc<Hole>>,
    pub(super) has_secret: bool,
    identity: OnceCell<Identity>,
}

#[derive(Debug)]
pub(crate) struct List {
    pub(crate) sequence: Sequence,
    pub(crate) items: Vec<Value>,
    /// How many items are at a known index.
    certain: usize,
    pub(super) summary: Summary,
}

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub(crate) key: Value,
    pub(crate) value: Value,
    /// How many unknown members came before this one. A later unknown member may replace it.
    unknown_before: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Map {
    /// Whether this is a map. Otherwise it is an object, whose members each have their own type.
    pub(crate) is_map: bool,
    pub(crate) members: BTreeMap<String, Member>,
    /// Members whose keys are not known.
    pub(crate) unknown: Vec<(Value, Value)>,
    pub(crate) repeated_keys: Vec<Note>,
    pub(super) summary: Summary,
}

impl Summary {
    fn of<'v>(parts: impl Iterator<Item = &'v Value>) -> Self {
        let mut summary = Self { weight: 1, depth: 1, ..Self::default() };
        for part in parts {
            summary.weight = summary.weight.saturating_add(part.weight());
            summary.depth = summary.depth.max(part.depth() + 1);
            summary.has_secret |= part.has_secret();
            if summary.hole.is_none() || part.is_refused() {
                summary.hole = part.hole().cloned();
            }
        }
        summary
    }
}

impl List {
    /// `doubt` is the hole that makes some items repeat, if there is one.
    pub(crate) fn of(sequence: Sequence, items: Vec<Value>, doubt: Option<&Arc<Hole>>) -> Data {
        let certain = items.iter().take_while(|item| item.repeats.is_none()).count();
        Self::with(sequence, items, certain, doubt)
    }

    /// A list in which any hole may change the order and number of the items.
    pub(crate) fn unsorted(sequence: Sequence, items: Vec<Value>, doubt: Option<&Arc<Hole>>) -> Data {
        let is_known =
            items.iter().all(|item| item.repeats.is_none() && (items.len() == 1 || item.hole().is_none()));
        let certain = if is_known { items.len() } else { 0 };
        Self::with(sequence, items, certain, doubt)
    }

    fn with(sequence: Sequence, items: Vec<Value>, certain: usize, doubt: Option<&Arc<Hole>>) -> Data {
        let mut summary = Summary::of(items.iter());
        summary.hole = summary.hole.or_else(|| doubt.filter(|_| certain < items.len()).cloned());
        Data::List(Self { sequence, items, certain, summary }.into())
    }

    /// A set, without duplicates and in Terraform's order. If it contains a hole, the order is unknown.
    pub(crate) fn set_of(mut items: Vec<Value>, doubt: Option<&Arc<Hole>>) -> Data {
        let mut seen = HashSet::new();
        items.retain(|item| seen.insert((item.identity(), item.repeats)));
        items.sort_by(set_order);
        Self::unsorted(Sequence::Set, items, doubt)
    }

    pub(crate) fn len(&self) -> Computed<usize> {
        if self.certain < self.items.len() { Err(Stop::Unknown) } else { Ok(self.items.len()) }
    }

    pub(crate) fn get(&self, index: usize) -> Computed<&Value> {
        self.items[..self.certain].get(index).ok_or(self.len().err().unwrap_or(Stop::Refused))
    }

    pub(super) fn identity(&self) -> Identity {
        let parts = || self.items.iter().map(|item| (item.identity(), item.repeats)).collect::<Vec<_>>();
        *self.summary.identity.get_or_init(|| Identity::of((self.sequence as usize, parts())))
    }
}

fn set_order(one: &Value, other: &Value) -> Ordering {
    let rank = |value: &Value| match value.data {
        _ if value.hole().is_some() => 4,
        Data::Text(_) => 0,
        Data::Number(_) => 1,
        Data::Null => 3,
        _ => 2,
    };
    rank(one).cmp(&rank(other)).then_with(|| match (&one.data, &other.data) {
        _ if rank(one) == 4 => Ordering::Equal,
        (Data::Text(one), Data::Text(other)) => one.as_str().cmp(other.as_str()),
        (Data::Number(one), Data::Number(other)) => {
            let float = |number: &Number| number.to_string().parse::<f64>().unwrap_or_default();
            float(one).total_cmp(&float(other)).then(one.compare(**other).unwrap_or(Ordering::Equal))
        }
        _ => set_key(one).cmp(&set_key(other)),
    })
}

/// Terraform sorts other values by the text that it hashes them from.
fn set_key(value: &Value) -> String {
    match &value.data {
        Data::Null | Data::Hole(_) => "~".into(),
        Data::Bool(value) => if *value { "T" } else { "F" }.into(),
        Data::Number(number) => number.to_string(),
        Data::Text(text) => go_quoted(text.as_str()),
        Data::List(list) => {
            let items: String = list.items.iter().map(|item| set_key(item) + ";").collect();
            if list.sequence == Sequence::Tuple { format!("<{items}>") } else { format!("[{items}]") }
        }
        Data::Map(map) => {
            let key = |key: &String| if map.is_map { go_quoted(key) + ":" } else { String::new() };
            let members: String =
                map.members.iter().map(|(name, member)| key(name) + &set_key(&member.value) + ";").collect();
            if map.is_map { format!("{{{members}}}") } else { format!("<{members}>") }
        }
    }
}

fn go_quoted(text: &str) -> String {
    let escaped = |c: char| match "\u{7}\u{8}\u{c}\n\r\t\u{b}\"\\".find(c) {
        Some(index) => format!("\\{}", &"abfnrtv\"\\"[index..=index]),
        None if c.is_ascii_control() => format!("\\x{:02x}", c as u32),
        None if c != ' ' && (c.is_control() || c.is_whitespace()) => format!("\\u{:04x}", c as u32),
        None => c.into(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

impl Map {
    pub(crate) fn new(is_map: bool) -> Self {
        Self { is_map, ..Self::default() }
    }

    /// Returns the member that is replaced.
    pub(crate) fn insert(&mut self, key: Value, value: Value) -> Computed<Option<Member>> {
        match key.string() {
            Ok(name) if value.repeats.is_none() => {
                Ok(self.members.insert(name, Member { key, value, unknown_before: self.unknown.len() }))
            }
            Err(Stop::Refused) => Err(Stop::Refused),
            _ => {
                self.unknown.push((key, value));
                Ok(None)
            }
        }
    }

    /// Like `insert`, but adds a note if the key is a duplicate.
    pub(crate) fn insert_written(&mut self, key: Value, value: Value) -> Computed<()> {
        let last = key.place;
        if let Some(Member { key, .. }) = self.insert(key, value)? {
            self.repeated_keys.push(Note::RepeatedKey { key: key.string()?.into(), first: key.place, last });
        }
        Ok(())
    }

    /// A map in which every member that is not inserted is `hole`.
    pub(crate) fn open(hole: Value) -> Self {
        Self { unknown: vec![(hole.clone(), hole)], ..Self::default() }
    }

    /// `None` if the map certainly has no such member.
    pub(crate) fn get(&self, key: &str) -> Computed<Option<&Value>> {
        let member = self.members.get(key);
        if member.map_or(0, |member| member.unknown_before) < self.unknown.len() {
            return Err(Stop::Unknown);
        }
        Ok(member.map(|member| &member.value))
    }

    /// Every member. Each unknown member comes after the members that it may replace.
    pub(crate) fn in_order(&self) -> Vec<(&Value, &Value)> {
        let known =
            self.members.values().map(|member| (2 * member.unknown_before, &member.key, &member.value));
        let unknown =
            self.unknown.iter().enumerate().map(|(index, (key, value))| (2 * index + 1, key, value));
        let mut all: Vec<_> = known.chain(unknown).collect();
        all.sort_by_key(|(rank, ..)| *rank);
        all.into_iter().map(|(_, key, value)| (key, value)).collect()
    }

    /// A map of only the members whose keys are unknown, with the marks of `whole`.
    pub(crate) fn unknown_part(&self, whole: &Value) -> Value {
        let part = Self { unknown: self.unknown.clone(), ..Self::default() };
        part.finish_with(whole.hole()).at(whole.place).marked_as(whole)
    }

    pub(crate) fn finish(self) -> Data {
        self.finish_with(None)
    }

    /// `doubt` is the hole that makes some members repeat, if there is one.
    pub(crate) fn finish_with(mut self, doubt: Option<&Arc<Hole>>) -> Data {
        let unknown = self.unknown.iter().flat_map(|(key, value)| [key, value]);
        self.summary =
            Summary::of(unknown.chain(self.members.values().flat_map(|member| [&member.key, &member.value])));
        self.summary.hole =
            self.summary.hole.take().or_else(|| doubt.filter(|_| !self.unknown.is_empty()).cloned());
        Data::Map(self.into())
    }

    pub(super) fn identity(&self) -> Identity {
        let of_member = |(key, value): (&Value, &Value)| {
            (key.text().map(|text| text.identity()).ok(), value.identity(), value.repeats)
        };
        let parts = || self.in_order().into_iter().map(of_member).collect::<Vec<_>>();
        *self.summary.identity.get_or_init(|| Identity::of((self.is_map, parts())))
    }
}

impl Value {
    pub(super) fn summary(&self) -> Option<&Summary> {
        match &self.data {
            Data::List(list) => Some(&list.summary),
            Data::Map(map) => Some(&map.summary),
            _ => None,
        }
    }

    /// An unknown that depends on this value, which must have a hole, and on `how`.
    pub(crate) fn derived(&self, how: impl Encode, suffix: &str) -> Self {
        let Some(hole) = self.hole() else { return self.clone() };
        let expression = format!("{}{suffix}", hole.expression);
        let hole =
            Hole::new(Identity::of((self.identity(), how)), &expression, hole.cause.clone(), hole.place);
        Data::from(hole).at(self.place).marked_as(self)
    }

    /// The items of a list. A hole gives one item that is repeated.
    pub(crate) fn items(&self) -> Computed<Vec<Self>> {
        match &self.data {
            Data::List(list) => Ok(list.items.iter().map(|item| item.clone().marked_as(self)).collect()),
            Data::Hole(hole) => {
                Ok(vec![Self { repeats: Some(hole.identity), ..self.derived("item", "[*]") }])
            }
            _ => Err(Stop::Refused),
        }
    }

    /// Each key and value that a `for` iterates over. A repeated value stands for any number of them.
    pub(crate) fn entries(&self) -> Computed<Vec<(Self, Self)>> {
        let Data::Map(map) = &self.data else {
            let is_set = matches!(&self.data, Data::List(list) if list.sequence == Sequence::Set);
            let entry = |(index, item): (usize, Self)| {
                let key = match matches!(&self.data, Data::List(list) if index < list.certain) {
                    _ if is_set => Self { repeats: None, ..item.clone() },
                    true => Data::from(Number::whole(index)).at(item.place),
                    false => self.derived(("key", index), "[key]"),
                };
                (key, item)
            };
            return Ok(self.items()?.into_iter().enumerate().map(entry).collect());
        };
        let known = map.members.iter().map(|(name, member)| {
            let key = Data::from(member.key.text().map(|text| text.into_owned()).unwrap_or_default());
            let value = map.get(name).map_or_else(|_| self.derived(name, ""), |_| member.value.clone());
            (Self { data: key, ..member.key.clone() }, value)
        });
        let unknown = map.unknown.iter().map(|(key, value)| {
            (key.clone(), Self { repeats: value.repeats.or(Some(key.identity())), ..value.clone() })
        });
        Ok(known.chain(unknown).map(|(key, value)| (key.marked_as(self), value.marked_as(self))).collect())
    }
}
