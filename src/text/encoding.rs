use std::borrow::Cow;

use super::{MAX_INPUT_BYTES, Span};

/// The bytes of a file as text, with the information to encode new text in the same way.
///
/// Reads UTF-8, and UTF-16 in either byte order. A UTF-8 byte-order mark stays in the text, so
/// that offsets are those of the file; offsets for UTF-16 refer to its UTF-8 form, without a mark.
///
/// ```
/// let source = hwpolicy::Source::from_bytes(b"\xFF\xFE{\0}\0");
/// assert_eq!(source.text(), Some("{}"));
/// assert_eq!(source.encode("[]"), b"\xFF\xFE[\0]\0");
/// assert_eq!(hwpolicy::Source::from_bytes(b"\xC3\xFB").text(), None);
/// ```
#[derive(Clone, Debug)]
pub struct Source<'a> {
    /// The text with one `?` for each invalid byte, which keeps offsets correct.
    pub(crate) lossy: Cow<'a, str>,
    pub(crate) fault: Option<Unreadable>,
    encoding: Encoding,
    bytes: &'a [u8],
}

#[derive(Clone, Copy, Debug)]
enum Encoding {
    Utf8,
    Utf16 { big_endian: bool, marked: bool },
}

/// The likely reason why bytes are not text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BadEncoding {
    Gbk,
    Windows1252,
    /// The bytes do not show which encoding this is.
    Unidentified,
    Utf32,
    BrokenUtf8,
    BrokenUtf16,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Unreadable {
    Encoding(Span, BadEncoding),
    TooLarge,
    /// What `terraform plan -out` writes.
    BinaryPlan,
    Binary,
}

impl<'a> Source<'a> {
    /// Decodes `bytes`. UTF-8 is borrowed, not copied.
    pub fn from_bytes(bytes: &'a [u8]) -> Self {
        let refused =
            |fault| Self { lossy: Cow::Borrowed(""), fault: Some(fault), encoding: Encoding::Utf8, bytes };
        let utf32 = Unreadable::Encoding(Span::at(0), BadEncoding::Utf32);
        match bytes {
            _ if bytes.len() > MAX_INPUT_BYTES => refused(Unreadable::TooLarge),
            [b'P', b'K', 3, 4, ..] if bytes.windows(6).any(|name| name == b"tfplan") => {
                refused(Unreadable::BinaryPlan)
            }
            [b'P', b'K', 3, 4, ..]
            | [0x1F, 0x8B, ..]
            | [b'%', b'P', b'D', b'F', ..]
            | [0x89, b'P', b'N', b'G', ..] => refused(Unreadable::Binary),
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => refused(utf32),
            [1..0x80, 0, 0, 0, _, _, _, 0, ..] | [0, 0, 0, 1..0x80, 0, ..] => refused(utf32),
            [0xFF, 0xFE, rest @ ..] => Self::utf16(rest, false, true),
            [0xFE, 0xFF, rest @ ..] => Self::utf16(rest, true, true),
            // JSON starts with ASCII, so zero bytes reveal UTF-16 that has no byte-order mark.
            [1..0x80, 0, 1..=0xFF, 0, ..] => Self::utf16(bytes, false, false),
            [0, 1..0x80, 0, 1..=0xFF, ..] => Self::utf16(bytes, true, false),
            _ => Self::utf8(bytes),
        }
    }

    /// Returns the text, or `None` if the encoding is unsupported or the input is too large.
    /// [`check_bytes`](crate::check_bytes) then reports the reason.
    pub fn text(&self) -> Option<&str> {
        self.fault.is_none().then_some(&self.lossy)
    }

    /// The ASCII characters, which identify a file even if its encoding is unsupported.
    pub(crate) fn ascii(&self) -> String {
        self.bytes
            .iter()
            .filter(|&&byte| byte != 0 && byte.is_ascii())
            .map(|&byte| char::from(byte))
            .collect()
    }

    /// Encodes `text` in the encoding of this source.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        match self.encoding {
            Encoding::Utf8 => text.as_bytes().to_vec(),
            Encoding::Utf16 { big_endian, marked } => (marked.then_some(0xFEFF).into_iter())
                .chain(text.encode_utf16())
                .flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
                .collect(),
        }
    }

    fn utf8(bytes: &'a [u8]) -> Self {
        let first_bad = match std::str::from_utf8(bytes) {
            Ok(text) => {
                return Self { lossy: Cow::Borrowed(text), fault: None, encoding: Encoding::Utf8, bytes };
            }
            Err(error) => error.valid_up_to(),
        };
        let mut lossy = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            lossy.push_str(chunk.valid());
            lossy.extend(chunk.invalid().iter().map(|_| '?'));
        }
        let fault =
            Some(Unreadable::Encoding(Span::new(first_bad, first_bad + 1), likely_encoding(bytes, &lossy)));
        Self { lossy: Cow::Owned(lossy), fault, encoding: Encoding::Utf8, bytes }
    }

    fn utf16(bytes: &'a [u8], big_endian: bool, marked: bool) -> Self {
        let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let pairs = bytes.chunks_exact(2);
        let odd_byte = pairs.remainder();
        let characters = char::decode_utf16(pairs.map(|pair| unit([pair[0], pair[1]]))).map(Result::ok);
        let mut lossy = String::with_capacity(bytes.len() / 2);
        let mut fault = None;
        for character in characters.chain(odd_byte.iter().map(|_| None)) {
            if character.is_none() {
                fault.get_or_insert(Unreadable::Encoding(
                    Span::new(lossy.len(), lossy.len() + 1),
                    BadEncoding::BrokenUtf16,
                ));
            }
            lossy.push(character.unwrap_or('?'));
        }
        Self { lossy: Cow::Owned(lossy), fault, encoding: Encoding::Utf16 { big_endian, marked }, bytes }
    }
}

fn likely_encoding(bytes: &[u8], lossy: &str) -> BadEncoding {
    // Legacy text forms a long UTF-8 sequence only by chance, so many of them mean damaged UTF-8.
    let long_sequences = lossy.chars().filter(|c| c.len_utf8() > 2).count();
    let bad_bytes = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum::<usize>();
    if long_sequences >= bad_bytes {
        return BadEncoding::BrokenUtf8;
    }
    if looks_like_gbk(bytes) {
        BadEncoding::Gbk
    } else if looks_like_windows_1252(bytes) {
        BadEncoding::Windows1252
    } else {
        BadEncoding::Unidentified
    }
}

/// Whether the bytes are valid GBK, and most of its characters are common ones.
fn looks_like_gbk(bytes: &[u8]) -> bool {
    let mut characters = Vec::new();
    let mut rest = bytes.iter().copied();
    while let Some(lead) = rest.find(|byte| !byte.is_ascii()) {
        match (lead, rest.next()) {
            (0x81..=0xFE, Some(trail @ (0x40..=0x7E | 0x80..=0xFE))) => characters.push([lead, trail]),
            _ => return false,
        }
    }
    // Punctuation, and the 3,755 most used characters.
    let common =
        characters.iter().filter(|pair| matches!(pair, [0xA1..=0xA3 | 0xB0..=0xD7, 0xA1..=0xFE])).count();
    // Cyrillic and Greek capitals, and Korean syllables, also look like common characters.
    let may_be_capitals = characters.as_flattened().iter().all(|byte| (0xC0..=0xDF).contains(byte));
    let may_be_korean = characters.len() >= 8 && characters.iter().all(|[lead, _]| *lead <= 0xC8);
    // A Cyrillic word of two letters looks like one character.
    let may_be_a_short_word = matches!(characters[..], [[0xC0..=0xDF, 0xE0..=0xFF]]);
    common * 4 >= characters.len() * 3 && !may_be_capitals && !may_be_korean && !may_be_a_short_word
}

/// Whether every byte above ASCII is typographic punctuation, or a usual accented letter in a Latin word.
fn looks_like_windows_1252(bytes: &[u8]) -> bool {
    const LETTERS: &str = "àáâãäåçèéêëíîïñóôõöøùúûüßÀÄÅÇÉÖØÜ";
    let mut start = 0_usize;
    for run in bytes.split(u8::is_ascii) {
        let neighbours = [start.checked_sub(1), Some(start + run.len())];
        let is_in_word =
            neighbours.into_iter().flatten().any(|at| bytes.get(at).is_some_and(u8::is_ascii_alphabetic));
        let fits = |&byte: &u8| {
            matches!(byte, 0x80 | 0x85 | 0x91..=0x97 | 0xA0)
                || (is_in_word && LETTERS.contains(char::from(byte)))
        };
        if run.len() > 2 || !run.iter().all(fits) {
            return false;
        }
        start += run.len() + 1;
    }
    true
}
