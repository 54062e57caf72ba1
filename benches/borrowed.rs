//! The fastest fair target for serde: borrowed strings, vectors in place of maps, and no untagged enum,
//! which would buffer. It checks no string format, keeps no span and misses repeated operators and keys.
#![allow(dead_code, reason = "the fields are only ever filled")]

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, de};

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
pub struct Policy<'a> {
    version: Option<&'a str>,
    #[serde(borrow)]
    statement: Vec<Statement<'a>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Statement<'a> {
    sid: Option<&'a str>,
    effect: Effect,
    #[serde(borrow)]
    principal: Option<Pairs<'a, Values<'a>>>,
    action: Option<Vec<&'a str>>,
    not_action: Option<Vec<&'a str>>,
    resource: Option<Vec<&'a str>>,
    #[serde(borrow)]
    condition: Option<Pairs<'a, Pairs<'a, Values<'a>>>>,
}

#[derive(Deserialize)]
enum Effect {
    Allow,
    Deny,
}

struct Pairs<'a, T>(Vec<(&'a str, T)>);

enum Values<'a> {
    One(&'a str),
    Many(Vec<&'a str>),
}

struct Reader<T>(PhantomData<T>);

impl<'de: 'a, 'a, T: Deserialize<'de>> Deserialize<'de> for Pairs<'a, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Reader::<Self>(PhantomData))
    }
}

impl<'de: 'a, 'a, T: Deserialize<'de>> Visitor<'de> for Reader<Pairs<'a, T>> {
    type Value = Pairs<'a, T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Pairs)
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Values<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Reader::<Self>(PhantomData))
    }
}

impl<'de: 'a, 'a> Visitor<'de> for Reader<Values<'a>> {
    type Value = Values<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string or a list")
    }

    fn visit_borrowed_str<E: de::Error>(self, value: &'de str) -> Result<Self::Value, E> {
        Ok(Values::One(value))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect::<Result<_, _>>().map(Values::Many)
    }
}
