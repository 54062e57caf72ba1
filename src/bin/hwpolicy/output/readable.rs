//! Makes text easier to read: describes unknown values, and keeps lines short.

use super::words;

const LONGEST_LINE: usize = 160;

/// `text` with each `${expression}` described. A policy variable, such as `${g:UserName}`, stays as it is.
pub(crate) fn described(text: &str) -> String {
    let mut result = String::new();
    let mut rest = text;
    while let Some((before, inside)) = rest.split_once("${") {
        let mut depth = 1;
        let end = inside.find(|character| {
            depth += i32::from(character == '{') - i32::from(character == '}');
            depth == 0
        });
        let (expression, after) = end.map_or((inside, ""), |end| (&inside[..end], &inside[end + 1..]));
        let is_word =
            |word: &str| !word.is_empty() && word.chars().all(|character| character.is_ascii_alphanumeric());
        let is_policy_variable = matches!(expression, "*" | "?" | "$")
            || expression.split_once(':').is_some_and(|(prefix, _)| is_word(prefix));
        result += before;
        result += &if is_policy_variable {
            format!("${{{expression}}}")
        } else {
            format!("<{}>", description(expression))
        };
        rest = after;
    }
    result + rest
}

fn description(expression: &str) -> String {
    let Some((collection, path)) = expression.split_once("[*]") else { return described(expression) };
    let words_of = |text: &'_ str| -> Vec<String> {
        let parts = text.split(|character: char| !character.is_alphanumeric() && character != '_');
        parts.filter(|word| !word.is_empty()).map(Into::into).collect()
    };
    let plural = words_of(collection).pop().unwrap_or_default();
    let plural = plural.rsplit('_').next().unwrap_or_default();
    let singular = plural
        .strip_suffix("ies")
        .map(|stem| format!("{stem}y"))
        .or(plural.strip_suffix('s').map(Into::into));
    let item = words::each_in(singular.unwrap_or("item".into()), described(collection));
    match words_of(path).into_iter().next().filter(|field| field != "name") {
        Some(field) => words::field_of(field, item),
        None => item,
    }
}

pub(crate) fn first_few(items: &[String], most: usize) -> String {
    let first = words::joined(items.iter().take(most).cloned().map(Some));
    if items.len() > most { words::with_more(first, items.len() - most) } else { first }
}

pub(crate) fn shortened(text: &str, longest: usize) -> String {
    match text.chars().count() {
        length if length <= longest => text.into(),
        _ => text.chars().take(longest - 1).chain(['…']).collect(),
    }
}

/// Joins `pieces` into lines that start with `first` or `later`. A line is broken only between pieces.
pub(crate) fn wrapped<'p>(first: &str, later: &str, pieces: impl IntoIterator<Item = &'p str>) -> String {
    let mut text = first.to_owned();
    let mut width = first.chars().count();
    for piece in pieces {
        if width + piece.trim_end().chars().count() > LONGEST_LINE && width > later.len() {
            text = format!("{}\n{later}", text.trim_end());
            width = later.len();
        }
        text += piece;
        width += piece.chars().count();
    }
    text + "\n"
}

/// Cuts `text` after spaces and Chinese punctuation, and wherever a piece would be longer than `longest`.
pub(crate) fn pieces(text: &str, longest: usize) -> Vec<&str> {
    let mut all = Vec::new();
    for mut word in text.split_inclusive([' ', '，', '；', '、']) {
        while let Some((end, _)) = word.char_indices().nth(longest) {
            all.push(&word[..end]);
            word = &word[end..];
        }
        all.push(word);
    }
    all
}

#[cfg(test)]
mod tests {
    use super::{described, pieces, wrapped};

    #[test]
    fn an_unknown_value_is_described_and_a_policy_variable_is_kept() {
        assert_eq!(described("agency:${var.agencies[*][\"name\"]}"), "agency:<each agency in var.agencies>");
        assert_eq!(
            described("${var.all[*].role}/${g:UserName}"),
            "<role of each item in var.all>/${g:UserName}"
        );
        assert_eq!(described("${f(\"${a}\")} ${cut"), "<f(\"<a>\")> <cut>");
    }

    #[test]
    fn a_long_line_is_wrapped_and_nothing_is_lost() {
        let text = format!("{} {}", "word ".repeat(50), "长".repeat(400));
        let lines = wrapped("* ", "  ", pieces(&text, 140));
        assert!(lines.lines().all(|line| line.chars().count() <= 160));
        assert_eq!(lines.replace(['*', ' ', '\n'], ""), text.replace(' ', ""));
    }
}
