//! The file of `eval --requests`. Each value keeps its place, so that an error can point at it.

use std::fmt;

use hwpolicy::LineIndex;
use hwpolicy::access::{Aspect, Refusal, Request};
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::choice::Choice;
use crate::output::access::Expectation;
use crate::output::{Trouble, lang, words};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Action,
    Resource,
    Principal,
    Context,
    Expect,
}

impl Choice for Field {
    const NOUN: fn() -> String = words::field;

    fn choices() -> Vec<(&'static str, Self)> {
        use Field::*;
        vec![
            ("action", Action),
            ("resource", Resource),
            ("principal", Principal),
            ("context", Context),
            ("expect", Expect),
        ]
    }
}

/// In the order written, and with repeated keys.
struct Members<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

pub(crate) struct RequestsFile<'a> {
    pub(crate) name: String,
    pub(crate) text: &'a str,
}

impl<'a> RequestsFile<'a> {
    /// Passes each request to `judge`. Every request that is malformed gets its trouble.
    pub(crate) fn read<T>(
        &self,
        judge: impl Fn(Request, Option<Expectation>) -> Result<T, Refusal>,
    ) -> Result<Vec<T>, Vec<Trouble>> {
        let json = self.text.trim_start_matches('\u{feff}');
        let root: &RawValue = serde_json::from_str(json).map_err(|error| {
            let line =
                json.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum::<usize>();
            vec![self.trouble_at(
                self.text.len() - json.len() + line + error.column().saturating_sub(1),
                words::not_json(),
            )]
        })?;
        let items: Vec<&RawValue> = self.value(root, words::not_a_list).map_err(|trouble| vec![trouble])?;
        if items.is_empty() {
            return Err(vec![self.trouble(root, words::not_a_list())]);
        }
        let (mut results, mut troubles) = (Vec::new(), Vec::new());
        for item in items {
            match self.request(item, &judge) {
                Ok(result) => results.push(result),
                Err(_) if troubles.len() == hwpolicy::MAX_DIAGNOSTICS => break,
                Err(trouble) => troubles.push(trouble),
            }
        }
        if troubles.is_empty() { Ok(results) } else { Err(troubles) }
    }

    fn request<T>(
        &self,
        item: &'a RawValue,
        judge: impl Fn(Request, Option<Expectation>) -> Result<T, Refusal>,
    ) -> Result<T, Trouble> {
        let mut fields: Vec<(Field, &RawValue)> = Vec::new();
        for (key, value) in self.value::<Members>(item, words::not_a_request)?.0 {
            let field = self.choice(key)?;
            if fields.iter().any(|(seen, _)| *seen == field) {
                return Err(self.trouble(key, words::twice(key.get().trim_matches('"'))));
            }
            fields.push((field, value));
        }
        let get = |wanted| {
            fields
                .iter()
                .find(|(field, value)| *field == wanted && value.get() != "null")
                .map(|&(_, value)| value)
        };
        let mut request = Request::new(
            self.string(get(Field::Action).ok_or_else(|| self.trouble(item, words::not_a_request()))?)?,
        );
        if let Some(resource) = get(Field::Resource) {
            request = request.on(self.string(resource)?);
        }
        if let Some(principal) = get(Field::Principal) {
            request = request.by(self.string(principal)?);
        }
        for (key, value) in
            get(Field::Context).map_or(Ok(Members(Vec::new())), |it| self.value(it, words::not_a_context))?.0
        {
            let values: Vec<&RawValue> = serde_json::from_str(value.get()).unwrap_or_else(|_| vec![value]);
            request = request.with(
                &self.string(key)?,
                values.into_iter().map(|it| self.string(it)).collect::<Result<Vec<_>, _>>()?,
            );
        }
        judge(request, get(Field::Expect).map(|it| self.choice(it)).transpose()?).map_err(|refusal| {
            let field = match refusal.aspect() {
                Some(Aspect::Action) => Field::Action,
                Some(Aspect::Resource) => Field::Resource,
                Some(Aspect::Principal) => Field::Principal,
                _ => Field::Context,
            };
            self.trouble(get(field).unwrap_or(item), refusal.in_lang(lang::current()))
        })
    }

    fn value<T: Deserialize<'a>>(&self, raw: &'a RawValue, otherwise: fn() -> String) -> Result<T, Trouble> {
        serde_json::from_str(raw.get()).map_err(|_| self.trouble(raw, otherwise()))
    }

    fn string(&self, raw: &'a RawValue) -> Result<String, Trouble> {
        self.value(raw, words::not_a_string)
    }

    fn choice<T: Choice>(&self, raw: &'a RawValue) -> Result<T, Trouble> {
        T::named(&self.string(raw)?).map_err(|message| self.trouble(raw, message))
    }

    /// A raw value is a slice of the text.
    fn trouble(&self, raw: &RawValue, what: impl fmt::Display) -> Trouble {
        self.trouble_at(raw.get().as_ptr() as usize - self.text.as_ptr() as usize, what)
    }

    fn trouble_at(&self, offset: usize, what: impl fmt::Display) -> Trouble {
        Trouble::new(format!("{}:{}: {what}", self.name, LineIndex::new(self.text).position(offset)))
    }
}
