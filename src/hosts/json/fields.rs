//! Finds a field, and makes a policy of its value.

use crate::json::Json;
use crate::lexer::Symbol;
use crate::model::Policy;
use crate::symbolic::Text;

/// The values at `path` below `object`, each with its name. A step that ends in `[]` goes through a list.
pub(super) fn values_at<'a>(object: Json<'a>, path: &str) -> Vec<(String, Json<'a>)> {
    let (step, rest) = path.split_once('.').map_or((path, None), |(step, rest)| (step, Some(rest)));
    let key = step.trim_end_matches("[]");
    let Some(value) = object.get(key) else { return Vec::new() };
    let found = if key == step {
        vec![(key.to_owned(), value)]
    } else {
        value.items().enumerate().map(|(index, item)| (format!("{key}[{index}]"), item)).collect()
    };
    let Some(rest) = rest else { return found };
    let below = |(name, value): (String, Json<'a>)| {
        values_at(value, rest).into_iter().map(move |(inner, value)| (format!("{name}.{inner}"), value))
    };
    found.into_iter().flat_map(below).collect()
}

/// The policy in a string, or in an object that is written in place of the string. `None` if the attribute is not
/// set, for which the provider writes `""` or `"null"`.
pub(super) fn policy_in<'a>(source: &'a str, value: Json<'a>, origin: &str) -> Option<Policy> {
    let text = match value.token.symbol {
        Symbol::OpenBrace => Text::verbatim(source, value.span()),
        symbol if symbol.is_string() => Text::of_json_string(source, value.token),
        _ => return None,
    };
    let is_set = !matches!(text.as_str(), "" | "null");
    is_set.then(|| Policy { origin: Some(origin.into()), ..Policy::of_text(value.span(), text) })
}
