//! Identifies other languages and encodings by their characteristic marks.

use super::Identified;
use crate::diagnostic::NotAPolicy;
use crate::text::content_start;

/// The offset of each character, and whether it lies in a string. A string ends with its line at the latest.
fn characters(source: &str) -> impl Iterator<Item = (usize, char, bool)> + Clone {
    source.char_indices().scan((None, false), |(quote, escaped), (at, c)| {
        let was_inside = quote.is_some();
        match (c, *quote) {
            ('\n' | '\r', _) => *quote = None,
            ('"' | '\'' | '“', None) => *quote = Some(if c == '“' { '”' } else { c }),
            (_, Some(closing)) if c == closing && !*escaped => *quote = None,
            _ => {}
        }
        *escaped = c == '\\' && !*escaped;
        Some((at, c, was_inside))
    })
}

fn outside_strings(source: &str) -> impl Iterator<Item = (usize, char)> + Clone {
    characters(source).filter(|&(_, _, is_inside)| !is_inside).map(|(at, c, _)| (at, c))
}

/// The text after `at` on its line, up to the length that a mark can have.
fn line_from(source: &str, at: usize) -> &str {
    const REACH: usize = 200;
    let rest = &source[at..];
    let end =
        rest.char_indices().enumerate().find(|&(count, (_, c))| count == REACH || matches!(c, '\n' | '\r'));
    &rest[..end.map_or(rest.len(), |(_, (end, _))| end)]
}

fn trimmed(source: &str) -> (usize, &str) {
    let text = source[content_start(source)..].trim_start();
    (source.len() - text.len(), text.trim_end())
}

pub(super) fn colour_codes(source: &str) -> Option<Identified> {
    outside_strings(source).find_map(|(at, _)| {
        let rest = source[at..].strip_prefix("\u{1b}[")?;
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        after
            .starts_with('m')
            .then(|| Identified::at(NotAPolicy::ColourCodes, at, source.len() - after.len() + 1 - at))
    })
}

pub(super) fn encoded(source: &str) -> Option<Identified> {
    let (at, text) = trimmed(source);
    let starts_with =
        |start: &str| text.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start));
    if starts_with("%7B") || starts_with("%257B") {
        return Some(Identified::at(NotAPolicy::UrlEncoded, at, 3));
    }
    if let Some(quote) = text.find("%22Statement%22") {
        return Some(Identified::at(NotAPolicy::UrlEncoded, at + quote, 3));
    }
    // `{"`, `{` and white space, or a byte-order mark.
    let starts_as_json = ["ey", "ew", "77u/"].iter().any(|start| text.starts_with(start));
    let is_base64 = text.len() >= 16
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/=-_\r\n".contains(&byte));
    (starts_as_json && is_base64).then(|| Identified::at(NotAPolicy::Base64, at, 4))
}

pub(super) fn html(source: &str) -> Option<Identified> {
    const TAGS: [&str; 12] =
        ["!doctype", "?xml", "html", "head", "body", "pre", "code", "div", "span", "p", "br", "error"];
    outside_strings(source).filter(|&(_, c)| matches!(c, '<' | '&')).find_map(|(at, _)| {
        let line = line_from(source, at);
        let name = line[1..].trim_start_matches('/').split([' ', '>', '/']).next().unwrap_or_default();
        let length = match line.strip_prefix('<') {
            Some(_) if TAGS.iter().any(|tag| name.eq_ignore_ascii_case(tag)) => line.find('>')? + 1,
            None if line.starts_with("&nbsp;") => "&nbsp;".len(),
            _ => return None,
        };
        let is_error = source.contains("<Error>") && source.contains("<Code>");
        Some(Identified::at(if is_error { NotAPolicy::ApiError } else { NotAPolicy::Html }, at, length))
    })
}

pub(super) fn hcl(source: &str) -> Option<Identified> {
    let (start, text) = trimmed(source);
    let block = ["resource \"", "data \"", "module \"", "variable \"", "locals {", "jsonencode("];
    if let Some(word) = block.into_iter().find(|word| text.starts_with(word)) {
        return Some(Identified::at(
            NotAPolicy::Hcl,
            start,
            word.trim_end_matches([' ', '"', '{', '(']).len(),
        ));
    }
    let is_assignment = |&(at, c): &(usize, char)| {
        c == '='
            && !source[at + 1..].starts_with(['=', '>'])
            && !source[..at].ends_with(['=', '!', '<', '>', '%'])
    };
    let mut assignments = outside_strings(source).filter(is_assignment);
    let (first, _) = assignments.next()?;
    let is_assigned =
        ["jsonencode(", "<<"].iter().any(|value| source[first + 1..].trim_start().starts_with(value));
    // A `=` or two among colons are typos.
    let colons = outside_strings(source).filter(|&(_, c)| c == ':').count();
    (is_assigned || assignments.count() >= colons.max(1)).then(|| Identified::at(NotAPolicy::Hcl, first, 1))
}

pub(super) fn template(source: &str) -> Option<Identified> {
    let mark = characters(source).filter(|&(_, c, _)| "$%{<#".contains(c)).take(100_000).find_map(
        |(at, _, in_string)| {
            let line = line_from(source, at);
            let (what, length) = tag(line).or_else(|| {
                bare_variable(line).filter(|_| !in_string && !source[..at].ends_with(char::is_alphanumeric))
            })?;
            // Inside a string a tag is only text, unless its own quotes break the string.
            let breaks_the_string =
                line[..length].matches('"').count() >= 2 && line[..length].contains(['(', '[', '|', '=']);
            (!in_string || breaks_the_string).then(|| Identified::at(what, at, length))
        },
    );
    mark.or_else(|| doubled_braces(source))
}

/// The tag that `line` starts with, and its length.
fn tag(line: &str) -> Option<(NotAPolicy, usize)> {
    const TAGS: [(&str, &str, NotAPolicy); 7] = [
        ("%{", "}", NotAPolicy::TerraformTemplate),
        ("${", "}", NotAPolicy::TerraformTemplate),
        ("{{", "}}", NotAPolicy::Template),
        ("{%", "%}", NotAPolicy::Template),
        ("{#", "#}", NotAPolicy::Template),
        ("<%", "%>", NotAPolicy::Template),
        ("#{", "}", NotAPolicy::Template),
    ];
    let (open, close, what) = TAGS.into_iter().find(|(open, ..)| line.starts_with(open))?;
    let inside = &line[open.len()..];
    let content = inside[..inside.find(close)?].trim_start_matches([' ', '-', '~', '=', '{']);
    let word_end = content.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    // `{{"Effect": …}}` and `{{Effect: …}}` are JSON with an extra brace. `${g:UserName}` and `${null}` are policy
    // variables without their quotes.
    let is_code = content.starts_with(|c: char| c.is_alphabetic() || (open != "${" && "._$(#/".contains(c)))
        && !word_end.starts_with([':', '"'])
        && content != "null";
    let is_shell = open == "${" && !content.contains(char::is_lowercase);
    let length = open.len() + inside.find(close)? + close.len();
    is_code.then_some((if is_shell { NotAPolicy::Template } else { what }, length))
}

/// `$ACTIONS` or `%s`.
fn bare_variable(line: &str) -> Option<(NotAPolicy, usize)> {
    let name = line[1..].split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next()?;
    let is_variable = (line.starts_with('$') && name.len() > 1 && name.starts_with(char::is_alphabetic))
        || (line.starts_with('%') && matches!(name, "s" | "v" | "q"));
    is_variable.then_some((NotAPolicy::Template, 1 + name.len()))
}

/// A format string of Python or C# doubles every brace.
fn doubled_braces(source: &str) -> Option<Identified> {
    let opening: Vec<usize> =
        outside_strings(source).filter(|&(_, c)| c == '{').map(|(at, _)| at).take(4).collect();
    matches!(opening[..], [a, b, c, d] if a + 1 == b && c + 1 == d && b + 1 < c)
        .then(|| Identified::at(NotAPolicy::Template, opening[0], 2))
}
