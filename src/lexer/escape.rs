use std::ops::Range;

use crate::text::Unescaped;

/// An invalid escape, with the number of bytes that belong to it.
#[derive(Clone, Copy)]
pub(crate) enum BadEscape {
    UnknownLetter(usize),
    ShortHex(usize),
    LoneSurrogate,
}

const HEX_ESCAPE_LENGTH: usize = r"\u0000".len();

impl BadEscape {
    pub(crate) fn length(self) -> usize {
        match self {
            Self::UnknownLetter(length) | Self::ShortHex(length) => length,
            Self::LoneSurrogate => HEX_ESCAPE_LENGTH,
        }
    }
}

/// Reads the escape that `bytes` start with: its character and its length.
pub(crate) fn read_escape(bytes: &[u8]) -> Result<(char, usize), BadEscape> {
    let character = match bytes.get(1) {
        Some(&letter @ (b'"' | b'\\' | b'/')) => char::from(letter),
        Some(b'b') => '\u{8}',
        Some(b'f') => '\u{c}',
        Some(b'n') => '\n',
        Some(b'r') => '\r',
        Some(b't') => '\t',
        Some(b'u') => return read_unicode_escape(bytes),
        None | Some(b'\n' | b'\r') => return Err(BadEscape::UnknownLetter(1)),
        Some(first) => return Err(BadEscape::UnknownLetter(1 + (first.leading_ones() as usize).max(1))),
    };
    Ok((character, 2))
}

fn read_unicode_escape(bytes: &[u8]) -> Result<(char, usize), BadEscape> {
    let first = code_unit(bytes).map_err(BadEscape::ShortHex)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Ok((character, HEX_ESCAPE_LENGTH));
    }
    let second = code_unit(&bytes[HEX_ESCAPE_LENGTH..]).map_err(|_| BadEscape::LoneSurrogate)?;
    match char::decode_utf16([first, second]).next() {
        Some(Ok(character)) => Ok((character, 2 * HEX_ESCAPE_LENGTH)),
        _ => Err(BadEscape::LoneSurrogate),
    }
}

/// The value of a leading `\uXXXX`. The error has the length of an incomplete one.
fn code_unit(bytes: &[u8]) -> Result<u16, usize> {
    let digits = bytes.strip_prefix(br"\u").ok_or(0_usize)?;
    (0..4).try_fold(0, |unit, index| {
        let digit = digits.get(index).and_then(|&digit| char::from(digit).to_digit(16)).ok_or(2 + index)?;
        Ok(unit << 4 | digit as u16)
    })
}

/// Decodes the content of a string. A bad escape, which has its own diagnostic, stays as it is.
pub(crate) fn unescape(source: &str, content: Range<usize>) -> Unescaped {
    let mut decoded = Unescaped::starting_at(content.start);
    let mut rest = &source[content.clone()];
    while let Some(backslash) = rest.find('\\') {
        decoded.text.push_str(&rest[..backslash]);
        let (character, length) = match read_escape(&rest.as_bytes()[backslash..]) {
            Ok(escape) => escape,
            // This escape is valid inside single quotes, and is fixed together with them.
            Err(_) if rest[backslash..].starts_with(r"\'") => ('\'', 2),
            Err(_) => ('\\', 1),
        };
        rest = &rest[backslash + length..];
        decoded.push_escape(character, content.end - rest.len());
    }
    decoded.text.push_str(rest);
    decoded
}
