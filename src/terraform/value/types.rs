//! Types, and Terraform's automatic conversions.

use std::collections::BTreeMap;

use super::collection::{List, Map, Sequence};
use super::{Computed, Data, Stop, Value};
use crate::diagnostic::Cause;
use crate::symbolic::{Hole, Identity};

#[derive(Clone, Debug)]
pub(crate) enum Type {
    Any,
    String,
    Number,
    Bool,
    List(Box<Type>),
    Set(Box<Type>),
    Map(Box<Type>),
    Tuple(Vec<Type>),
    Object(BTreeMap<String, Field>),
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub(crate) of: Type,
    /// The default value, if the field is optional.
    pub(crate) default: Option<Value>,
}

impl Type {
    /// The one type that all `values` can be converted to.
    pub(crate) fn common(values: &[&Value]) -> Computed<Self> {
        let typed: Vec<&Data> = values
            .iter()
            .map(|value| &value.data)
            .filter(|data| !matches!(data, Data::Null | Data::Hole(_)))
            .collect();
        let lists: Vec<&List> = typed
            .iter()
            .filter_map(|data| if let Data::List(list) = data { Some(&**list) } else { None })
            .collect();
        let maps: Vec<&Map> = typed
            .iter()
            .filter_map(|data| if let Data::Map(map) = data { Some(&**map) } else { None })
            .collect();
        let all = |is: fn(&Data) -> bool| typed.iter().all(|data| is(data));
        match (lists.len(), maps.len()) {
            _ if typed.is_empty() => Ok(Self::Any),
            (0, 0) if typed.iter().any(|data| matches!(data, Data::Text(_))) => Ok(Self::String),
            (0, 0) if all(|data| matches!(data, Data::Number(_))) => Ok(Self::Number),
            (0, 0) if all(|data| matches!(data, Data::Bool(_))) => Ok(Self::Bool),
            (count, _) if count == typed.len() => Self::of_lists(&lists),
            (_, count) if count == typed.len() => Self::of_maps(&maps),
            _ => Err(Stop::Refused),
        }
    }

    fn of_lists(lists: &[&List]) -> Computed<Self> {
        let length = lists[0].items.len();
        if lists.iter().all(|list| list.sequence == Sequence::Tuple && list.items.len() == length) {
            let column =
                |index| Self::common(&lists.iter().map(|list| &list.items[index]).collect::<Vec<_>>());
            return (0..length).map(column).collect::<Computed<_>>().map(Self::Tuple);
        }
        let item = Self::common(&lists.iter().flat_map(|list| &list.items).collect::<Vec<_>>())?.into();
        let has = |sequence| lists.iter().any(|list| list.sequence == sequence);
        Ok(if has(Sequence::Set) && !has(Sequence::List) { Self::Set(item) } else { Self::List(item) })
    }

    fn of_maps(maps: &[&Map]) -> Computed<Self> {
        let keys = || maps[0].members.keys();
        if maps.iter().any(|map| !map.unknown.is_empty()) {
            return Ok(Self::Any);
        }
        if maps.iter().all(|map| !map.is_map && map.members.keys().eq(keys())) {
            let field = |key: &String| {
                let of = Self::common(&maps.iter().map(|map| &map.members[key].value).collect::<Vec<_>>())?;
                Ok((key.clone(), Field { of, default: None }))
            };
            return keys().map(field).collect::<Computed<_>>().map(Self::Object);
        }
        let values: Vec<_> =
            maps.iter().flat_map(|map| map.members.values()).map(|member| &member.value).collect();
        Ok(Self::Map(Self::common(&values)?.into()))
    }

    pub(crate) fn convert(&self, value: &Value) -> Computed {
        let data = match (self, &value.data) {
            (Self::Any, _) | (_, Data::Null) | (Self::String, Data::Text(_)) => return Ok(value.clone()),
            (Self::Number, Data::Number(_)) | (Self::Bool, Data::Bool(_)) => return Ok(value.clone()),
            (Self::String, _) => value.text()?.into_owned().into(),
            (Self::Number | Self::Bool, Data::Hole(_)) => return Ok(value.clone()),
            (_, Data::Hole(hole)) => Hole { is_collection: true, ..Hole::clone(hole) }.into(),
            (Self::Number, _) => value.number()?.into(),
            (Self::Bool, _) => Data::Bool(value.boolean()?),
            (Self::List(item), Data::List(list)) => {
                let of = if list.len().is_ok() { List::of } else { List::unsorted };
                of(Sequence::List, item.convert_alike(&list.items)?, value.hole())
            }
            (Self::Set(item), Data::List(list)) => {
                List::set_of(item.convert_alike(&list.items)?, value.hole())
            }
            (Self::Tuple(types), Data::List(list)) if types.len() == list.items.len() => {
                let items = types.iter().zip(&list.items).map(|(of, item)| of.convert(item));
                List::of(Sequence::Tuple, items.collect::<Computed<_>>()?, value.hole())
            }
            (Self::Map(item), Data::Map(map)) => {
                let (keys, values): (Vec<_>, Vec<_>) =
                    map.in_order().into_iter().map(|(key, value)| (key.clone(), value.clone())).unzip();
                let mut converted = Map::new(true);
                converted.repeated_keys.clone_from(&map.repeated_keys);
                for (key, value) in keys.into_iter().zip(item.convert_alike(&values)?) {
                    converted.insert(key, value)?;
                }
                converted.finish_with(value.hole())
            }
            (Self::Object(fields), Data::Map(map)) => object(fields, map, value)?,
            _ => return Err(Stop::Refused),
        };
        Ok(Value { data, notation: None, ..value.clone() })
    }

    /// Converts each value to this type. Where the type has `any`, the values are then converted to a common type.
    pub(crate) fn convert_alike(&self, values: &[Value]) -> Computed<Vec<Value>> {
        let converted = values.iter().map(|value| self.convert(value)).collect::<Computed<Vec<_>>>()?;
        if !self.has_any() {
            return Ok(converted);
        }
        let common = Self::common(&converted.iter().collect::<Vec<_>>())?;
        converted.iter().map(|value| common.convert(value)).collect()
    }

    /// The name and default of each optional attribute that has a default, at any depth.
    pub(crate) fn optional_defaults(&self) -> Vec<Identity> {
        match self {
            Self::Any | Self::String | Self::Number | Self::Bool => Vec::new(),
            Self::List(item) | Self::Set(item) | Self::Map(item) => item.optional_defaults(),
            Self::Tuple(items) => items.iter().flat_map(Self::optional_defaults).collect(),
            Self::Object(fields) => {
                let mut defaults = Vec::new();
                for (name, field) in fields {
                    let own = field.default.iter().filter(|default| !default.is_null()).map(Value::identity);
                    defaults.extend(
                        own.chain(field.of.optional_defaults()).map(|default| Identity::of((name, default))),
                    );
                }
                defaults
            }
        }
    }

    /// Whether the type contains `any`, other than as the item type of a collection.
    fn has_any(&self) -> bool {
        match self {
            Self::Any => true,
            Self::String | Self::Number | Self::Bool | Self::List(_) | Self::Set(_) | Self::Map(_) => false,
            Self::Tuple(items) => items.iter().any(Self::has_any),
            Self::Object(fields) => fields.values().any(|field| field.of.has_any()),
        }
    }
}

fn object(fields: &BTreeMap<String, Field>, map: &Map, whole: &Value) -> Computed<Data> {
    let mut object = Map::default();
    object.repeated_keys.clone_from(&map.repeated_keys);
    for (name, field) in fields {
        let given = match map.get(name) {
            Ok(given) => given.filter(|value| !value.is_null() || field.default.is_none()).cloned(),
            Err(_) => Some(whole.derived(name, &format!(".{name}"))),
        };
        let value = given.or_else(|| field.default.clone()).ok_or(Stop::Refused)?;
        let key =
            map.members.get(name).map_or_else(|| Value::made(name, whole.place), |member| member.key.clone());
        object.insert(key, field.of.convert(&value)?)?;
    }
    Ok(object.finish())
}

impl Value {
    fn has_part(&self, is_it: &impl Fn(&Data) -> bool) -> bool {
        is_it(&self.data)
            || match &self.data {
                Data::List(list) => list.items.iter().any(|item| item.has_part(is_it)),
                Data::Map(map) => map.members.values().any(|member| member.value.has_part(is_it)),
                _ => false,
            }
    }

    pub(crate) fn has_a_number_or_bool(&self) -> bool {
        self.has_part(&|data| matches!(data, Data::Number(_) | Data::Bool(_)))
    }

    /// Whether Terraform may know of a string type in the value that is not visible here. An empty list has an item
    /// type too.
    pub(crate) fn hides_its_type(&self) -> bool {
        self.has_part(&|data| match data {
            Data::List(list) => list.sequence != Sequence::Tuple && list.items.is_empty(),
            Data::Map(map) => (map.is_map && map.members.is_empty()) || !map.unknown.is_empty(),
            Data::Hole(hole) => !matches!(hole.cause, Cause::NoValue(_)),
            _ => false,
        })
    }
}
