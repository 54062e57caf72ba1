//! Tests 32 bytes at once. Most strings of a policy are no longer than that, so testing one needs no loop, and no
//! branch that could be mispredicted.

use std::ops::{BitOr, Not, Range, RangeInclusive};

use wide::u8x16;

const STEP: usize = 32;

/// Sixteen bytes, or the outcome of a test on each.
#[derive(Clone, Copy)]
pub(crate) struct Bytes(u8x16);

impl Bytes {
    #[inline(always)]
    pub(crate) fn is(self, byte: u8) -> Self {
        Self(self.0.cmp_eq(u8x16::splat(byte)))
    }

    #[inline(always)]
    pub(crate) fn is_letter(self) -> Self {
        Self(self.0 | u8x16::splat(0x20)).within(b'a'..=b'z')
    }

    #[inline(always)]
    pub(crate) fn is_quote_or_control(self) -> Self {
        // Flipping one bit puts the quote directly after the control characters.
        Self(self.0 ^ u8x16::splat(0x02)).within(0..=0x20)
    }

    #[inline(always)]
    pub(crate) fn within(self, range: RangeInclusive<u8>) -> Self {
        let shifted = self.0 - u8x16::splat(*range.start());
        Self(shifted.min(u8x16::splat(range.end() - range.start())).cmp_eq(shifted))
    }
}

impl BitOr for Bytes {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Bytes {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(self.0 ^ u8x16::splat(u8::MAX))
    }
}

/// A part of a larger text. The bytes around it are loaded too, and then ignored.
#[derive(Clone, Copy)]
pub(crate) struct Scan<'a> {
    whole: &'a str,
    start: usize,
    length: usize,
}

impl<'a> Scan<'a> {
    #[inline(always)]
    pub(crate) fn new(whole: &'a str, part: Range<usize>) -> Self {
        Self { whole, start: part.start, length: part.end - part.start }
    }

    #[inline(always)]
    pub(crate) fn of(text: &'a str) -> Self {
        Self::new(text, 0..text.len())
    }

    #[inline(always)]
    pub(crate) fn bytes(self) -> &'a [u8] {
        &self.whole.as_bytes()[self.start..self.start + self.length]
    }

    #[inline(always)]
    pub(crate) fn text(self) -> &'a str {
        &self.whole[self.start..self.start + self.length]
    }

    /// The eight bytes from `at`, the first one lowest. Those past the end of the part may be anything.
    #[inline(always)]
    pub(crate) fn word(self, at: usize) -> u64 {
        let rest = &self.whole.as_bytes()[self.start + at..];
        let short = || rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        rest.first_chunk().map_or_else(short, |chunk| u64::from_le_bytes(*chunk))
    }

    /// The first byte from `at` on that passes `test`.
    #[inline(always)]
    pub(crate) fn find(self, mut at: usize, test: impl Fn(Bytes) -> Bytes) -> Option<usize> {
        while at < self.length {
            let bits = self.bits(at, &test);
            if bits != 0 {
                return Some(at + bits.trailing_zeros() as usize).filter(|&found| found < self.length);
            }
            at += STEP;
        }
        None
    }

    #[inline(always)]
    pub(crate) fn any(self, test: impl Fn(Bytes) -> Bytes) -> bool {
        self.find(0, test).is_some()
    }

    /// The offset of every byte that passes `test`.
    #[inline(always)]
    pub(crate) fn find_all(self, test: impl Fn(Bytes) -> Bytes) -> impl Iterator<Item = usize> {
        let bits_inside =
            move |at: usize| self.bits(at, &test) & ((1_u64 << (self.length - at).min(STEP)) - 1) as u32;
        let mut start = 0;
        let mut bits = bits_inside(0);
        std::iter::from_fn(move || {
            while bits == 0 {
                start += STEP;
                bits = (start < self.length).then(|| bits_inside(start))?;
            }
            let found = start + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(found)
        })
    }

    /// The second byte that passes `test`.
    #[inline(always)]
    pub(crate) fn second(self, test: impl Fn(Bytes) -> Bytes) -> Option<usize> {
        let bits = self.bits(0, &test);
        match bits & bits.wrapping_sub(1) {
            0 => self.find_all(test).nth(1),
            later => Some(later.trailing_zeros() as usize).filter(|&found| found < self.length),
        }
    }

    /// A bit for each byte that passes `test`, if they all fit one window.
    #[inline(always)]
    pub(crate) fn mask(self, test: impl Fn(Bytes) -> Bytes) -> Option<u32> {
        let window =
            self.whole.as_bytes().get(self.start..)?.first_chunk().filter(|_| self.length <= STEP)?;
        Some(window_bits(window, test) & ((1_u64 << self.length) - 1) as u32)
    }

    /// One bit for each of the 32 bytes from `at`.
    #[inline(always)]
    fn bits(self, at: usize, test: impl Fn(Bytes) -> Bytes) -> u32 {
        let whole = self.whole.as_bytes();
        let from = self.start + at;
        let copy;
        // Near the end of the whole text, the window is moved back to stay inside it.
        let (window, skipped) = match (whole[from..].first_chunk::<STEP>(), whole.last_chunk()) {
            (Some(window), _) => (window, 0),
            (None, Some(last)) => (last, from + STEP - whole.len()),
            (None, None) => {
                copy = zero_padded(whole);
                (&copy, from)
            }
        };
        window_bits(window, test).wrapping_shr(skipped as u32)
    }
}

/// One bit for each byte of `window` that passes `test`, the first byte's lowest.
#[inline(always)]
pub(crate) fn window_bits(window: &[u8; STEP], test: impl Fn(Bytes) -> Bytes) -> u32 {
    let half =
        |half: Option<&[u8; 16]>| half.map_or(0, |half| test(Bytes(u8x16::new(*half))).0.move_mask() as u32);
    half(window.first_chunk()) | half(window.last_chunk()) << 16
}

#[cold]
#[inline(never)]
fn zero_padded(whole: &[u8]) -> [u8; STEP] {
    let mut window = [0; STEP];
    window[..whole.len()].copy_from_slice(whole);
    window
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn find_agrees_with_a_plain_loop_and_ignores_the_neighbours() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let whole: String = (0..random.usize(..70)).map(|_| random.char('\0'..='\u{a0}')).collect();
            let end = random.usize(..=whole.len());
            let scan = Scan::new(&whole, random.usize(..=end)..end);
            let from = random.usize(..=scan.bytes().len());
            let expected = (from..scan.bytes().len()).find(|&at| matches!(scan.bytes()[at], 0 | 126..=129));
            let test = |bytes: Bytes| bytes.is(0) | bytes.within(126..=129);
            assert_eq!(scan.find(from, test), expected);
            assert_eq!(scan.find_all(test).find(|&at| at >= from), expected);
            assert_eq!(scan.second(test), scan.find_all(test).nth(1));
        }
    }
}
