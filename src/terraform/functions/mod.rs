//! Terraform's functions. Each handles only known values. A hole in place of a string or a number stops the function,
//! and the evaluator then makes its result a hole.

mod collections;
#[cfg(feature = "hcl-and-markdown")]
mod csv;
mod paths;
mod sequences;
mod strings;
#[cfg(feature = "hcl-and-markdown")]
mod yaml;

use std::cmp::Ordering;

pub(crate) use paths::PathPattern;

use super::value::{Computed, Data, Stop, Type, Value};
use crate::json::{Json, first_misfit};
use crate::lexer::Lexer;
use crate::text::Span;

/// Whether the function's work is independent of the size of its arguments.
pub(crate) fn takes_one_item(name: &str) -> bool {
    matches!(name, "lookup" | "element" | "length")
}

/// Whether the function uses all of each argument, whatever the other arguments are.
///
/// A review overrides the defaults that reach any other function, so leaving a function out is safe.
pub(crate) fn only_copies(name: &str) -> bool {
    const ENCODINGS: [&str; 4] = ["jsonencode", "jsondecode", "yamldecode", "csvdecode"];
    const CONVERSIONS: [&str; 5] = ["tolist", "toset", "tomap", "tostring", "sensitive"];
    const COLLECTIONS: [&str; 5] = ["concat", "flatten", "distinct", "sort", "reverse"];
    const STRINGS: [&str; 7] = ["format", "lower", "upper", "trimspace", "chomp", "file", "templatefile"];
    [&ENCODINGS[..], &CONVERSIONS, &COLLECTIONS, &STRINGS].iter().any(|names| names.contains(&name))
}

pub(crate) fn call(name: &str, arguments: &[Value], place: Span) -> Computed {
    let is_counted = arguments.iter().all(|argument| argument.repeats.is_none());
    let any = || Box::new(Type::Any);
    // These functions pass their arguments on with their marks. The first few do not change how the arguments are
    // written.
    let passed = match (name, arguments) {
        ("merge", _) => return Ok(collections::merge(arguments)?.at(place)),
        ("concat", [_, ..]) => return Ok(collections::concat(arguments)?.at(place)),
        _ if !is_counted => return Err(Stop::Unknown),
        ("sensitive", [value]) => return Ok(Value { is_sensitive: true, ..value.clone() }),
        ("one", [list]) => sequences::one(list)?,
        ("coalescelist", [_, ..]) => sequences::coalescelist(arguments)?,
        ("lookup", [map, key, default @ ..]) if default.len() < 2 => {
            collections::lookup(map, key, default.first())?
        }
        ("element", [list, index]) => collections::element(list, index)?,
        ("coalesce", [_, ..]) => collections::coalesce(arguments)?,
        ("tolist", [value]) => Type::List(any()).convert(value)?,
        ("toset", [value]) => Type::Set(any()).convert(value)?,
        ("tomap", [value]) => Type::Map(any()).convert(value)?,
        ("tostring", [value]) => Type::String.convert(value)?,
        ("flatten", [list]) => collections::flatten(list)?.at(place),
        ("values", [map]) => collections::values(map)?.at(place),
        _ => {
            let value = computed(name, arguments, place)?.at(place);
            let is_frozen = !matches!(name, "jsonencode" | "trimspace" | "chomp") || arguments[0].is_frozen;
            return Ok(Value { is_sensitive: arguments.iter().any(Value::has_secret), is_frozen, ..value });
        }
    };
    Ok(Value {
        is_sensitive: passed.is_sensitive || arguments.iter().any(|argument| argument.is_sensitive),
        ..passed.frozen()
    })
}

fn computed(name: &str, arguments: &[Value], place: Span) -> Computed<Data> {
    Ok(match (name, arguments) {
        ("jsonencode", [value]) => value.to_json().into(),
        ("jsondecode", [text]) => {
            let text = text.known()?.text()?;
            first_misfit(Lexer::new(text.as_str())).map_or(Ok(()), |_| Err(Stop::Refused))?;
            Value::from_json(text.as_str(), Json::root(text.as_str()), Some(&text))?.data
        }
        #[cfg(feature = "hcl-and-markdown")]
        ("yamldecode", [text]) => yaml::decode(&*text.known()?.text()?)?.data,
        #[cfg(feature = "hcl-and-markdown")]
        ("csvdecode", [text]) => csv::decode(&*text.known()?.text()?, place)?,
        ("range", _) => sequences::range(arguments, place)?,
        ("slice", [list, start, end]) => sequences::slice(list, start, end)?,
        ("min", _) => sequences::extreme(arguments, Ordering::Less)?,
        ("max", _) => sequences::extreme(arguments, Ordering::Greater)?,
        ("sort", [list]) => sequences::sort(list)?,
        ("reverse", [list]) => sequences::reverse(list)?,
        ("zipmap", [keys, values]) => sequences::zipmap(keys, values)?,
        ("setproduct", [_, _, ..]) => sequences::setproduct(arguments, place)?,
        ("setunion", [_, ..]) => sequences::setunion(arguments)?,
        ("setsubtract", [first, second]) => sequences::filtered_set(first, second, false)?,
        ("setintersection", [first, second]) => sequences::filtered_set(first, second, true)?,
        ("anytrue", [list]) => Data::Bool(sequences::has_boolean(list, true)?),
        ("alltrue", [list]) => Data::Bool(!sequences::has_boolean(list, false)?),
        ("startswith", [text, start]) => Data::Bool(text.string()?.starts_with(&start.string()?)),
        ("endswith", [text, end]) => Data::Bool(text.string()?.ends_with(&end.string()?)),
        ("strcontains", [text, part]) => Data::Bool(text.string()?.contains(&part.string()?)),
        ("substr", [text, offset, length]) => strings::substr(text, offset, length)?.into(),
        ("trimprefix", [text, start]) => strings::without_prefix(text, &start.string()?)?.into(),
        ("trimsuffix", [text, end]) => strings::without_suffix(text, &end.string()?)?.into(),
        ("basename", [path]) => paths::basename(path)?.into(),
        ("dirname", [path]) => paths::dirname(path)?.into(),
        ("distinct", [list]) => collections::distinct(list)?,
        ("compact", [list]) => collections::compact(list)?,
        ("keys", [map]) => collections::keys(map)?,
        ("contains", [list, wanted]) => Data::Bool(collections::contains(list, wanted)?),
        ("length", [value]) => collections::length(value)?,
        ("format", [format, values @ ..]) => strings::format(format, values)?.into(),
        ("formatlist", [format, values @ ..]) => strings::formatlist(format, values, place)?,
        ("join", [separator, lists @ ..]) if !lists.is_empty() => strings::join(separator, lists)?.into(),
        ("split", [separator, text]) => strings::split(separator, text)?,
        ("replace", [text, old, new]) => strings::replace(text, old, new)?.into(),
        ("lower", [text]) => strings::with_case(text, false)?.into(),
        ("upper", [text]) => strings::with_case(text, true)?.into(),
        ("trimspace", [text]) => strings::trimmed(text, str::trim_start, str::trim_end)?.into(),
        ("chomp", [text]) => {
            strings::trimmed(text, |text| text, |text| text.trim_end_matches(['\r', '\n']))?.into()
        }
        _ => return Err(Stop::Unlisted(name.into())),
    })
}
