use std::fmt;
use std::ops::Range;

/// A byte range of the text that was passed in. Both ends lie on character boundaries.
///
/// ```
/// let source = r#"{"Version": "5.1", "Statement": [{"Effect": "Deny", "Action": ["*"]}]}"#;
/// let span = hwpolicy::parse(source).diagnostics()[0].span();
/// assert_eq!(&source[span.range()], r#""5.1""#);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
// Two 32-bit offsets, with the start in the high half. Longer input is refused before any span is made. One word is
// stored and loaded whole, while two fields would stall the parser. It is packed to keep tokens small.
#[repr(Rust, packed(4))]
pub struct Span(u64);

impl Span {
    /// Makes the span from byte `start` up to byte `end`. Offsets must fit in 32 bits, as those of any input do.
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        Self((start as u64) << 32 | end as u64)
    }

    #[inline]
    pub(crate) fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    /// Returns the offset of the first byte.
    #[inline]
    pub fn start(self) -> usize {
        (self.0 >> 32) as usize
    }

    /// Returns the offset just past the last byte.
    #[inline]
    pub fn end(self) -> usize {
        self.0 as u32 as usize
    }

    /// Returns the span as a range, for slicing the source.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// Returns whether `other` lies entirely inside this span.
    pub fn contains(self, other: Span) -> bool {
        self.start() <= other.start() && other.end() <= self.end()
    }

    /// From the start of this span to the end of `last`.
    #[inline]
    pub(crate) fn to(self, last: Span) -> Span {
        Span::new(self.start(), last.end())
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start(), self.end())
    }
}
