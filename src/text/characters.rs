//! The unusual characters that input methods, word processors and web pages leave in a text, and how to show them.

use std::borrow::Cow;
use std::fmt::{self, Write};

use super::holes::is_hole;

/// Whether a character has no width, or controls the terminal or the direction of the text.
pub(crate) fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c,
            '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{115f}' | '\u{1160}' | '\u{180e}'
            | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}'
            | '\u{3164}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{ffa0}' | '\u{fff9}'..='\u{fffb}'
            | '\u{e0000}'..='\u{e007f}')
}

/// White space of any script, or an invisible character.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

/// The ASCII character that `c` is typed in place of.
pub(crate) fn ascii_twin(c: char) -> Option<char> {
    const FULL_WIDTH_SHIFT: u32 = '！' as u32 - '!' as u32;
    match c {
        '！'..='～' => char::from_u32(c as u32 - FULL_WIDTH_SHIFT),
        '、' | '﹐' | '､' => Some(','),
        '﹕' | '∶' | '︰' | '꞉' => Some(':'),
        '【' | '〔' | '〖' => Some('['),
        '】' | '〕' | '〗' => Some(']'),
        '﹛' => Some('{'),
        '﹜' => Some('}'),
        '。' => Some('.'),
        '‐'..='―' | '−' => Some('-'),
        '∗' | '﹡' => Some('*'),
        _ => None,
    }
}

/// `text` with look-alikes made ASCII and blanks left out: what its author probably meant to type.
pub(crate) fn as_meant(text: &str) -> String {
    text.chars().filter(|&c| !is_blank(c)).map(|c| ascii_twin(c).unwrap_or(c)).collect()
}

/// The characters that a message refers to by name.
#[derive(Clone, Copy)]
pub(crate) enum Named {
    Space,
    Tab,
    LineBreak,
    NoBreakSpace,
    IdeographicSpace,
    SoftHyphen,
    ZeroWidthSpace,
    ZeroWidthNonJoiner,
    ZeroWidthJoiner,
    WordJoiner,
    LineSeparator,
    ParagraphSeparator,
    ByteOrderMark,
    TextDirectionControl,
    FullWidthComma,
    FullWidthColon,
    FullWidthSemicolon,
    IdeographicComma,
    IdeographicFullStop,
    FullWidthBrace,
    FullWidthBracket,
    FullWidthCharacter,
    CurlyQuote,
    TypographicDash,
    ControlCharacter,
    TypographicSpace,
    InvisibleCharacter,
    Other,
}

impl Named {
    pub(crate) fn of(c: char) -> Self {
        match c {
            ' ' => Self::Space,
            '\t' => Self::Tab,
            '\n' | '\r' => Self::LineBreak,
            '\u{a0}' | '\u{202f}' | '\u{2007}' => Self::NoBreakSpace,
            '\u{3000}' => Self::IdeographicSpace,
            '\u{ad}' => Self::SoftHyphen,
            '\u{200b}' => Self::ZeroWidthSpace,
            '\u{200c}' => Self::ZeroWidthNonJoiner,
            '\u{200d}' => Self::ZeroWidthJoiner,
            '\u{2060}' => Self::WordJoiner,
            '\u{2028}' => Self::LineSeparator,
            '\u{2029}' => Self::ParagraphSeparator,
            '\u{feff}' => Self::ByteOrderMark,
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                Self::TextDirectionControl
            }
            '，' => Self::FullWidthComma,
            '：' => Self::FullWidthColon,
            '；' => Self::FullWidthSemicolon,
            '、' => Self::IdeographicComma,
            '。' => Self::IdeographicFullStop,
            '｛' | '｝' => Self::FullWidthBrace,
            '［' | '］' | '【' | '】' | '（' | '）' => Self::FullWidthBracket,
            '！'..='～' => Self::FullWidthCharacter,
            '“' | '”' | '‘' | '’' => Self::CurlyQuote,
            '‐'..='―' => Self::TypographicDash,
            _ if c.is_control() => Self::ControlCharacter,
            _ if c.is_whitespace() => Self::TypographicSpace,
            _ if is_invisible(c) => Self::InvisibleCharacter,
            _ => Self::Other,
        }
    }
}

/// Makes `text` safe for a terminal, by writing control, invisible and text-direction characters as `<U+XXXX>`.
///
/// Messages and rendered diagnostics are already safe. Use this function for other text, such as file names.
///
/// ```
/// assert_eq!(hwpolicy::printable("a\u{1b}[2J.json"), "a<U+001B>[2J.json");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_invisible) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::new();
    for c in text.chars() {
        push_printable(&mut shown, c);
    }
    Cow::Owned(shown)
}

pub(crate) fn push_printable(shown: &mut String, c: char) {
    if is_invisible(c) {
        // Writing to a string cannot fail.
        let _ = write!(shown, "<U+{:04X}>", c as u32);
    } else {
        shown.push(c);
    }
}

/// A user's text for a message: in backticks, printable, and cut short if it is long.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Quoted(String);

impl fmt::Display for Quoted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.0)
    }
}

pub(crate) fn quoted(text: &str) -> Quoted {
    const MOST_CHARACTERS: usize = 72;
    let shown = |text| printable(text).replace(is_hole, "…");
    Quoted(match text.char_indices().nth(MOST_CHARACTERS) {
        Some((cut, _)) => format!("{}...", shown(&text[..cut])),
        None if text.is_empty() => "\"\"".into(),
        None => shown(text),
    })
}

/// `text` as the content of a JSON string.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '"' | '\\' => escaped.extend(['\\', c]),
            '\n' => escaped.push_str(r"\n"),
            '\r' => escaped.push_str(r"\r"),
            '\t' => escaped.push_str(r"\t"),
            ..'\u{20}' => {
                // Writing to a string cannot fail.
                let _ = write!(escaped, r"\u{:04x}", c as u32);
            }
            _ => escaped.push(c),
        }
    }
    escaped
}
