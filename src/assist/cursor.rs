//! Finds the cursor's position among the brackets, in JSON or HCL that may be broken anywhere. The parser cannot do
//! this, because its repairs move the gap that the user is filling.

use crate::text::{Span, floor_boundary};

/// How far to read on either side of the cursor. No policy is this large.
const REACH: usize = 1 << 18;

/// An object that the cursor is in.
#[derive(Default)]
pub(super) struct Object<'a> {
    /// Each key but the one at the cursor, with its value or first item if that is a word.
    pub(super) members: Vec<(&'a str, &'a str)>,
    /// The key whose value the cursor is in.
    pub(super) open_key: Option<&'a str>,
    /// How many lists are open in this object.
    pub(super) lists: usize,
}

pub(super) struct TypedWord {
    /// The word's range, without its quotes.
    pub(super) span: Span,
    is_opened: bool,
    is_closed: bool,
}

pub(super) struct Cursor<'a> {
    pub(super) word: TypedWord,
    /// Outermost first.
    pub(super) objects: Vec<Object<'a>>,
    /// Whether the text is HCL, in which `=` follows a key.
    is_hcl: bool,
    /// Whether a new word may start here, as it may after a comma and may not right after a closing quote.
    pub(super) can_start_word: bool,
    /// Whether `:` or `=` follows the word.
    has_separator: bool,
}

fn is_bare(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The length of the string that `text` starts with, and whether it has its closing quote on its line.
fn string_length(text: &str) -> (usize, bool) {
    let mut is_escaped = false;
    let mut braces = 0;
    for (at, c) in text.char_indices().skip(1) {
        match c {
            '\n' | '\r' => return (at, false),
            '"' if !is_escaped && braces == 0 => return (at + 1, true),
            '{' if braces > 0 || text[..at].ends_with('$') => braces += 1,
            '}' if braces > 0 => braces -= 1,
            _ => {}
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    (text.len(), false)
}

/// Strings, bare words, comments and single characters, each with its offset.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start();
        let start = text.len() - rest.len();
        let length = match rest.chars().next()? {
            '"' => string_length(rest).0,
            _ if rest.starts_with('#') || rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            c if is_bare(c) => rest.find(|c| !is_bare(c)).unwrap_or(rest.len()),
            c => c.len_utf8(),
        };
        at = start + length;
        Some((start, &rest[..length]))
    })
}

impl<'a> Cursor<'a> {
    /// Reads the text from `start`. Returns `None` if the cursor is in a comment.
    pub(super) fn at(source: &'a str, start: usize, offset: usize) -> Option<Self> {
        let start = floor_boundary(source, start.max(offset.saturating_sub(REACH)));
        let before = source.get(start..offset)?;
        let after = &source[offset..floor_boundary(source, offset + REACH)];
        let last = tokens(before)
            .last()
            .filter(|(at, token)| at + token.len() == before.len() || token.starts_with('"'));
        let (typed, is_opened) = match last {
            Some((_, token)) if token.starts_with('#') || token.starts_with("//") => return None,
            Some((at, token))
                if token.starts_with('"') && !string_length(token).1 && at + token.len() == before.len() =>
            {
                (token.len() - 1, true)
            }
            Some((_, token)) if token.starts_with(is_bare) => (token.len(), false),
            _ => (0, false),
        };
        // The next quote may open another string, so the word ends at the first character that no name contains.
        let is_part = |c: char| is_bare(c) || (is_opened && ":*?/-.".contains(c));
        let rest = after.find(|c| !is_part(c)).unwrap_or(after.len());
        let is_closed = is_opened && after[rest..].starts_with('"');
        let word = TypedWord { span: Span::new(offset - typed, offset + rest), is_opened, is_closed };
        let earlier = &before[..before.len() - typed - usize::from(is_opened)];
        let later = &after[rest + usize::from(is_closed)..];
        let has_separator = later.trim_start_matches([' ', '\t']).starts_with([':', '=']);
        let mut cursor =
            Self { word, objects: Vec::new(), is_hcl: false, can_start_word: false, has_separator };
        cursor.read_up_to_it(earlier);
        cursor.read_on(later);

        let previous =
            tokens(earlier).filter(|(_, token)| !token.starts_with('#') && !token.starts_with("//")).last();
        let follows_punctuation =
            previous.is_some_and(|(_, token)| matches!(token, "{" | "[" | "(" | "," | ":" | "=" | "?"));
        let starts_line = earlier.trim_end_matches([' ', '\t']).ends_with('\n');
        let touches_a_string = !is_opened && later.starts_with('"');
        cursor.can_start_word =
            (follows_punctuation || (starts_line && cursor.is_key())) && !touches_a_string;
        Some(cursor)
    }

    fn read_up_to_it(&mut self, text: &'a str) {
        let mut tokens = tokens(text).peekable();
        while let Some((at, token)) = tokens.next() {
            let is_key = tokens.peek().is_some_and(|(_, next)| matches!(*next, ":" | "="));
            // In HCL the end of a line ends a value.
            let ends_line = text[at + token.len()..].trim_start_matches([' ', '\t', '\r']).starts_with('\n');
            match (token, self.objects.last_mut()) {
                ("{", _) => self.objects.push(Object::default()),
                ("}", _) => _ = self.objects.pop(),
                ("[" | "(", Some(object)) => object.lists += 1,
                ("]" | ")", Some(object)) => object.lists = object.lists.saturating_sub(1),
                (":" | "=", _) => self.is_hcl = token == "=",
                (_, Some(object)) if is_key && token.starts_with(|c| c == '"' || is_bare(c)) => {
                    object.begin(token.trim_matches('"'))
                }
                (_, Some(object)) if token.starts_with('"') => object.note_value(token.trim_matches('"')),
                _ => {}
            }
            let ends_value = matches!(token, "," | "}" | "]")
                || (!is_key && token.starts_with('"'))
                || (ends_line && token.starts_with(|c| c == ')' || is_bare(c)));
            if let Some(object) = self.objects.last_mut().filter(|object| ends_value && object.lists == 0) {
                object.open_key = None;
            }
        }
    }

    /// Adds the members after the cursor to the objects around it.
    fn read_on(&mut self, text: &'a str) {
        let mut outer = self.objects.len();
        let mut inner = 0;
        let mut tokens = tokens(text).map(|(_, token)| token).peekable();
        while let Some(token) = tokens.next().filter(|_| outer > 0) {
            let is_key = token.starts_with(|c| c == '"' || is_bare(c))
                && tokens.next_if(|next| matches!(*next, ":" | "=")).is_some();
            match token {
                "{" => inner += 1,
                "}" if inner > 0 => inner -= 1,
                "}" => outer -= 1,
                _ if is_key && inner == 0 => {
                    tokens.next_if_eq(&"[");
                    let value = tokens.next_if(|next| next.starts_with('"')).unwrap_or_default();
                    self.objects[outer - 1].members.push((token.trim_matches('"'), value.trim_matches('"')));
                }
                _ => {}
            }
        }
    }

    fn is_key(&self) -> bool {
        self.objects.last().is_some_and(|object| object.open_key.is_none())
    }

    /// The range to replace in order to write `word`, and the text for it. A key also gets its separator.
    pub(super) fn written(&self, word: &str) -> (Span, String) {
        let TypedWord { span, is_opened, is_closed } = self.word;
        let is_bare_key = !is_opened && self.is_key() && self.is_hcl && word.chars().all(is_bare);
        let [opening, closing] =
            [!is_opened, true].map(|is_needed| if is_needed && !is_bare_key { "\"" } else { "" });
        // A key that ends in `/` still needs its tag.
        if self.is_key() && !self.has_separator && !word.ends_with('/') {
            let span = Span::new(span.start(), span.end() + usize::from(is_closed));
            return (span, format!("{opening}{word}{closing}{}", if self.is_hcl { " = " } else { ": " }));
        }
        (span, format!("{opening}{word}{}", if is_closed { "" } else { closing }))
    }
}

impl<'a> Object<'a> {
    fn begin(&mut self, key: &'a str) {
        // A list has no keys, so a key means that the list's `]` is missing.
        self.open_key = Some(key);
        self.lists = 0;
        self.members.push((key, ""));
    }

    fn note_value(&mut self, value: &'a str) {
        if let Some((_, first @ "")) = self.members.last_mut() {
            *first = value;
        }
    }

    pub(super) fn get(&self, key: &str) -> Option<&'a str> {
        self.members.iter().find(|(name, _)| *name == key).map(|&(_, value)| value)
    }
}
