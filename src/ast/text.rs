use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, Range};

use crate::text::{Scan, Span, Unescaped};

/// A string of the policy, or a part of a string, with its escapes resolved. Two texts are equal if their values are.
///
/// ```
/// let source = r#"{"Version": "5.0", "Statement": [{"Sid": "\u0041b", "Effect": "Deny", "Action": ["*"]}]}"#;
/// let policy = hwpolicy::parse(source).into_result()?;
/// let sid = policy.statements().next().unwrap().sid().unwrap();
/// assert_eq!(sid.as_str(), "Ab");
/// assert_eq!(&source[sid.get(0..1).unwrap().span().range()], r"\u0041");
/// # Ok::<(), hwpolicy::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Text<'p> {
    value: &'p str,
    /// The source, or the decoded string.
    whole: &'p str,
    span: Span,
    /// Where `value` starts in `whole`.
    start: usize,
    escapes: Option<&'p Unescaped>,
}

impl<'p> Text<'p> {
    #[inline]
    pub(super) fn plain(source: &'p str, span: Span) -> Self {
        let start = span.start() + 1;
        Self { value: &source[start..span.end() - 1], whole: source, span, start, escapes: None }
    }

    /// A text that is not part of a policy.
    pub(crate) fn constant(value: &'p str) -> Self {
        Self { value, whole: value, span: Span::default(), start: 0, escapes: None }
    }

    pub(super) fn decoded(escapes: &'p Unescaped, span: Span) -> Self {
        Self { value: &escapes.text, whole: &escapes.text, span, start: 0, escapes: Some(escapes) }
    }

    /// Returns the value, which is a slice of the source if the string has no escapes.
    #[inline]
    pub fn as_str(self) -> &'p str {
        self.value
    }

    /// Returns where the text is written. A whole string includes its quotes, and a part does not.
    #[inline]
    pub fn span(self) -> Span {
        self.span
    }

    /// Returns the part at these byte offsets of the value, or `None` if they are out of range or split a character.
    pub fn get(self, range: Range<usize>) -> Option<Text<'p>> {
        self.value.get(range.clone()).map(|_| self.part(range))
    }

    #[inline]
    pub(crate) fn part(self, range: Range<usize>) -> Text<'p> {
        let start = self.start + range.start;
        let end = self.start + range.end;
        let span = self.escapes.map_or(Span::new(start, end), |escapes| escapes.source_span(start, end));
        Text { value: &self.value[range], span, start, ..self }
    }

    /// Where the text is written, without its quotes.
    pub(crate) fn content(self) -> Span {
        self.part(0..self.value.len()).span()
    }

    #[inline]
    pub(crate) fn scan(self) -> Scan<'p> {
        Scan::new(self.whole, self.start..self.start + self.value.len())
    }

    /// The parts between the ASCII characters that are separators.
    pub(crate) fn split(self, is_separator: impl Fn(u8) -> bool) -> impl Iterator<Item = Text<'p>> {
        self.value.as_bytes().split(move |&byte| is_separator(byte)).scan(0, move |start, part| {
            let range = *start..*start + part.len();
            *start = range.end + 1;
            Some(self.part(range))
        })
    }

    /// The parts before and after the first `separator`.
    #[inline(always)]
    pub(crate) fn split_once(self, separator: u8) -> Option<(Text<'p>, Text<'p>)> {
        let at = self.scan().find(0, |bytes| bytes.is(separator))?;
        Some((self.part(0..at), self.part(at + 1..self.value.len())))
    }
}

impl PartialEq for Text<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for Text<'_> {}

impl Hash for Text<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        self.value
    }
}

impl AsRef<str> for Text<'_> {
    fn as_ref(&self) -> &str {
        self.value
    }
}

/// Gives a node that is one string its `span` and its `Display`.
macro_rules! string_node {
    ($node:ident) => {
        impl $node<'_> {
            /// Returns where the string is written, with its quotes.
            pub fn span(self) -> $crate::text::Span {
                self.text().span()
            }
        }

        impl std::fmt::Display for $node<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.text().as_str())
            }
        }
    };
}
pub(super) use string_node;

impl PartialEq<&str> for Text<'_> {
    fn eq(&self, other: &&str) -> bool {
        self.value == *other
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.value)
    }
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} @ {:?}", self.value, self.span)
    }
}
