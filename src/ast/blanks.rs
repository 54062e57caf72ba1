//! Recognizes the placeholders that examples and templates leave for the user to fill in.

use std::ops::Range;

use crate::text::Scan;

/// The limit keeps the time linear.
const LONGEST_NAME: usize = 128;

const BRACKETS: [(&str, &str); 8] =
    [("<", ">"), ("{{", "}}"), ("{", "}"), ("#{", "}"), ("$(", ")"), ("%(", ")s"), ("%{", "}"), ("【", "】")];

/// The places where `text` has a placeholder, such as `<bucket-name>`, `{{ name }}` or `$NAME`. A `${…}` is
/// left to the rules of variables.
pub(crate) fn placeholders(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        while let Some(c) = text[at..].chars().next() {
            let start = at;
            let rest = &text[at..];
            let starts_word = !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_');
            let length = bracketed(rest)
                .or_else(|| sigil(rest))
                .or_else(|| starts_word.then(|| telling_word(rest)).flatten());
            at += length.unwrap_or(if rest.starts_with("${") { 2 } else { c.len_utf8() });
            if length.is_some() {
                return Some(start..at);
            }
        }
        None
    })
}

fn bracketed(text: &str) -> Option<usize> {
    BRACKETS.iter().find_map(|(open, close)| {
        let inside = text.strip_prefix(open)?;
        let is_part = |c: char| {
            c.is_alphanumeric()
                || matches!(c, '-' | '_' | ' ' | '.')
                || (*open == "{{" && "|[]()'".contains(c))
        };
        let name = &inside[..inside.char_indices().take(LONGEST_NAME).find(|&(_, c)| !is_part(c))?.0];
        let word = if *open == "<" { name } else { name.trim_matches(' ').trim_start_matches('.') };
        let is_guid = word.len() == 36 && word.chars().all(|c| c.is_ascii_hexdigit() || c == '-');
        // Chinese names of real things come in these brackets too.
        let is_title = *open == "【" && !["ID", "名"].iter().any(|end| word.ends_with(end));
        let is_name = word.starts_with(char::is_alphabetic)
            && !word.ends_with(' ')
            && !is_guid
            && !is_title
            && (*open == "<" || word.len() > 1);
        (is_name && inside[name.len()..].starts_with(close)).then(|| open.len() + name.len() + close.len())
    })
}

fn word(text: &str) -> &str {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next().unwrap_or_default()
}

fn is_upper_case(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_uppercase()) && !word.contains(|c: char| c.is_ascii_lowercase())
}

/// `$NAME`, `%NAME%`, `%s` and `%[1]s`.
fn sigil(text: &str) -> Option<usize> {
    if let Some(name) = text.strip_prefix('$').map(word) {
        let is_name = (is_upper_case(name) && name.len() > 1)
            || (name.starts_with(char::is_lowercase) && name.contains('_'));
        // These are real names: the newest version of a function, and a Windows folder.
        return (is_name && !matches!(name, "LATEST" | "RECYCLE")).then_some(1 + name.len());
    }
    let rest = text.strip_prefix('%')?;
    match (word(rest), rest.as_bytes()) {
        ("s" | "v", _) => Some(2),
        (_, [b'[', b'1'..=b'9', b']', b's' | b'v', ..]) => Some(5),
        (name, _) if name.len() > 3 && is_upper_case(name) && !name.contains(char::is_numeric) => {
            rest[name.len()..].starts_with('%').then_some(name.len() + 2)
        }
        _ => None,
    }
}

/// Rules out nearly every text without such a word, by the two letters that it would start with.
#[inline(always)]
pub(crate) fn may_have_telling_word(text: Scan<'_>) -> bool {
    let starts = text.find_all(|bytes| {
        bytes.within(b'x'..=b'y')
            | bytes.within(b'X'..=b'Y')
            | bytes.is(b'_')
            | bytes.is(b'R')
            | bytes.is(b'C')
    });
    let mut pairs = starts.filter_map(|at| text.bytes()[at..].first_chunk());
    pairs.any(|pair| matches!(pair, b"yo" | b"Yo" | b"YO" | b"xx" | b"XX" | b"__" | b"RE" | b"CH"))
}

/// `your-bucket`, `YOUR_ACCOUNT_ID`, `REPLACE_ME`, `__NAME__` and `xxxx`.
fn telling_word(text: &str) -> Option<usize> {
    if !text.get(..2).is_some_and(|start| may_have_telling_word(Scan::of(start))) {
        return None;
    }
    let length = text
        .bytes()
        .take(LONGEST_NAME)
        .take_while(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(byte))
        .count();
    let phrase = &text[..length];
    let plain = plain(&text[..length]);
    let is_yours =
        plain.strip_prefix("your").is_some_and(|thing| THINGS.iter().any(|known| thing.starts_with(known)));
    let is_marked = phrase
        .strip_prefix("__")
        .and_then(|inside| inside.strip_suffix("__"))
        .is_some_and(|inside| is_upper_case(inside) && inside != "MACOSX");
    let is_crossed_out = plain.len() > 3 && plain.bytes().all(|byte| byte == b'x');
    (is_yours
        || is_marked
        || is_crossed_out
        || plain == "changeme"
        || ["replaceme", "replacewith"].iter().any(|start| plain.starts_with(start)))
    .then_some(phrase.len())
}

const THINGS: [&str; 10] =
    ["account", "domain", "user", "project", "bucket", "agency", "org", "region", "vpc", "iam"];

fn plain(phrase: &str) -> String {
    phrase.chars().filter(|c| !matches!(c, '-' | '_' | ' ')).collect::<String>().to_ascii_lowercase()
}

/// Whether `part`, which is in the place of an ID, is only a description such as `ACCOUNT_ID` or `domainId`.
pub(crate) fn is_blank_id(part: &str) -> bool {
    if part.len() > 24 || !part.ends_with(['d', 'D', 'e', 'E', 'T', 'x']) {
        return false;
    }
    let plain = plain(part);
    let thing = ["id", "name"].into_iter().find_map(|end| plain.strip_suffix(end));
    thing.is_some_and(|thing| THINGS.contains(&thing.strip_prefix("iam").unwrap_or(thing)))
        || matches!(part, "ACCOUNT" | "xxx" | "账号ID" | "帐号ID" | "用户ID")
}
