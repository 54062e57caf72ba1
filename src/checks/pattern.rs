//! Whether one wildcard pattern matches everything that another does.

use std::cell::Cell;

use crate::ast::{Text, split_urn, stretches};
use crate::text::Span;

/// The steps left for comparing things with each other, which is quadratic. No policy within its size
/// limit uses them up. Without any, nothing covers anything, so findings are missed but never false.
pub(super) struct Budget(Cell<usize>);

impl Default for Budget {
    fn default() -> Self {
        Self(Cell::new(40_000_000))
    }
}

impl Budget {
    #[inline]
    pub(super) fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(steps));
        self.0.get() > 0
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit<'p> {
    Character(char),
    /// `?`
    One,
    /// `*`
    Any,
    /// It may become any text, but the same text wherever it stands.
    Variable(&'p str),
}

impl Unit<'_> {
    #[inline]
    fn of(c: char) -> Self {
        match c {
            '?' => Self::One,
            '*' => Self::Any,
            _ => Self::Character(c),
        }
    }

    #[inline]
    fn is_one_character(self) -> bool {
        matches!(self, Self::Character(_) | Self::One)
    }
}

/// Containment of the patterns whose units `wide` and `narrow` give, in at most the product of their lengths.
///
/// A run of wildcards with a `*` in it means "at least as many characters as it has `?`", in whatever
/// order they stand. Between such runs the leftmost match is always the best, so only the latest run is retried.
#[inline]
fn contains<'p>(
    wide: impl Fn(usize) -> Option<Unit<'p>>,
    narrow: impl Fn(usize) -> Option<Unit<'p>>,
    budget: &Budget,
) -> bool {
    let (mut w, mut n) = (0, 0);
    let mut retry = None;
    let mut plain_until = 0;
    while budget.spend(1) {
        if w >= plain_until && matches!(wide(w), Some(Unit::One | Unit::Any)) {
            let run = (w..).take_while(|&at| matches!(wide(at), Some(Unit::One | Unit::Any))).count();
            let at_least = (w..w + run).filter(|&at| wide(at) == Some(Unit::One)).count();
            if at_least == run {
                plain_until = w + run;
                continue;
            }
            let mut characters =
                (n..).map_while(|at| Some((at, narrow(at)?))).filter(|(_, unit)| unit.is_one_character());
            n = match at_least.checked_sub(1).map(|last| characters.nth(last)) {
                None => n,
                Some(Some((at, _))) => at + 1,
                Some(None) => return false,
            };
            w += run;
            if wide(w).is_none() {
                return true;
            }
            retry = Some((w, n));
        }
        match (wide(w), narrow(n)) {
            (None, None) => return true,
            (_, None) => return false,
            (Some(Unit::One), Some(unit)) if unit.is_one_character() => (w, n) = (w + 1, n + 1),
            (Some(wanted), Some(unit)) if wanted == unit => (w, n) = (w + 1, n + 1),
            _ => {
                let Some((after_run, start)) = retry else { return false };
                (w, n, plain_until) = (after_run, start + 1, 0);
                retry = Some((w, n));
            }
        }
    }
    false
}

/// Containment without regard to case, for ASCII patterns such as actions.
pub(super) fn covers_ignoring_case(wide: &str, narrow: &str, budget: &Budget) -> bool {
    let unit = |text: &str, at: usize| {
        text.as_bytes().get(at).map(|byte| Unit::of(byte.to_ascii_lowercase().into()))
    };
    contains(|at| unit(wide, at), |at| unit(narrow, at), budget)
}

/// Containment for a part of a URN, which may hold any text and variables.
fn covers_exactly(wide: &str, narrow: &str, budget: &Budget) -> bool {
    if wide == "*" || wide == narrow {
        return budget.spend(wide.len());
    }
    if [wide, narrow].iter().all(|text| text.bytes().all(|byte| byte.is_ascii() && byte != b'$')) {
        let unit = |text: &str, at: usize| text.as_bytes().get(at).map(|&byte| Unit::of(byte.into()));
        return budget.spend((wide.len() + narrow.len()) / 8)
            && contains(|at| unit(wide, at), |at| unit(narrow, at), budget);
    }
    budget.spend(wide.len() + narrow.len()) && {
        let (wide, narrow) = (units(wide), units(narrow));
        contains(|at| wide.get(at).copied(), |at| narrow.get(at).copied(), budget)
    }
}

fn units(text: &str) -> Vec<Unit<'_>> {
    let mut units = Vec::with_capacity(text.len());
    for stretch in stretches(text).map(|stretch| &text[stretch]) {
        match stretch {
            "${*}" | "${?}" | "${$}" => units.push(Unit::Character(stretch.as_bytes()[2].into())),
            _ if stretch.starts_with("${") => units.push(Unit::Variable(stretch)),
            _ => units.extend(stretch.chars().map(Unit::of)),
        }
    }
    units
}

/// An action or a resource, ready to be compared with many others.
pub(super) struct Pattern<'p> {
    pub(super) text: &'p str,
    pub(super) span: Span,
    /// Where each part of a URN after the first starts.
    urn: Option<[u32; 4]>,
    /// The first bytes of the whole and of its last part, and which of them come before any wildcard.
    /// Comparing these rules out nearly every pair.
    heads: [u64; 2],
    literal_heads: [u64; 2],
    /// Or a variable.
    pub(super) has_wildcard: bool,
    pub(super) is_everything: bool,
}

impl<'p> Pattern<'p> {
    #[inline(always)]
    pub(super) fn action(text: Text<'p>) -> Self {
        let second_colon = text.scan().find_all(|bytes| bytes.is(b':')).nth(1);
        let mut pattern = Self::new(text, second_colon.map_or(0, |colon| colon + 1), None);
        // The service and the operation are never empty.
        let covers_all =
            |action| action == "*" || covers_ignoring_case(action, "?*:*:?*", &Budget::default());
        pattern.is_everything = pattern.literal_heads == [0, 0] && covers_all(pattern.text);
        pattern
    }

    #[inline(always)]
    pub(super) fn resource(text: Text<'p>) -> Self {
        let Ok([_, rest @ ..]) = split_urn(text.scan()) else {
            return Self { is_everything: true, ..Self::new(text, 0, None) };
        };
        let mut pattern = Self::new(text, rest[3].start, Some(rest.map(|part| part.start as u32)));
        let is_stars = |part: &&str| !part.is_empty() && part.bytes().all(|byte| byte == b'*');
        pattern.is_everything = pattern.literal_heads == [0, 0]
            && pattern.parts().is_some_and(|parts| parts.iter().all(is_stars));
        pattern
    }

    #[inline(always)]
    fn new(text: Text<'p>, last_part: usize, urn: Option<[u32; 4]>) -> Self {
        let (scan, length) = (text.scan(), text.as_str().len());
        let special_from = |start| {
            scan.find(start, |bytes| bytes.is(b'*') | bytes.is(b'?') | bytes.is(b'$')).unwrap_or(length)
        };
        let first_bytes = |count: usize| u64::MAX.checked_shr(64 - 8 * count.min(8) as u32).unwrap_or(0);
        let head = |start| scan.word(start) | u64::from_le_bytes([0x20; 8]);
        let first_special = special_from(0);
        Self {
            text: text.as_str(),
            span: text.span(),
            urn,
            heads: [head(0), head(last_part)],
            literal_heads: [first_bytes(first_special), first_bytes(special_from(last_part) - last_part)],
            has_wildcard: first_special < length,
            is_everything: false,
        }
    }

    /// One bit for the service that an action starts with, or all bits if it could be several.
    #[inline(always)]
    pub(super) fn services(&self) -> u64 {
        const THREE_BYTES: u64 = 0xFF_FFFF;
        let bit = (self.heads[0] & THREE_BYTES).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 58;
        if self.literal_heads[0] >= THREE_BYTES { 1 << bit } else { u64::MAX }
    }

    /// The parts of a URN.
    pub(super) fn parts(&self) -> Option<[&'p str; 5]> {
        let [region, account, resource_type, path] = self.urn?.map(|start| start as usize);
        let text = self.text;
        Some([
            &text[..region - 1],
            &text[region..account - 1],
            &text[account..resource_type - 1],
            &text[resource_type..path - 1],
            &text[path..],
        ])
    }

    /// Whether both are the same string, as far as case is known not to matter.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        self.text.eq_ignore_ascii_case(other.text)
            && self
                .urn
                .is_none_or(|[region, ..]| self.text[region as usize..] == other.text[region as usize..])
    }

    /// Whether everything that `other` matches is matched by this.
    #[inline(always)]
    pub(super) fn covers(&self, other: &Self, budget: &Budget) -> bool {
        let difference = |index: usize| (self.heads[index] ^ other.heads[index]) & self.literal_heads[index];
        difference(0) | difference(1) == 0 && self.covers_in_full(other, budget)
    }

    fn covers_in_full(&self, other: &Self, budget: &Budget) -> bool {
        if self.is_everything || other.is_everything {
            return self.is_everything;
        }
        if !self.has_wildcard {
            return self.text.len() == other.text.len()
                && budget.spend(self.text.len())
                && self.is_same(other);
        }
        // Both actions have exactly two colons, so no wildcard can match one. A URN goes part by part,
        // which holds whether or not a `*` can span a colon.
        match self.parts().zip(other.parts()) {
            None => covers_ignoring_case(self.text, other.text, budget),
            Some(([wide_service, wide @ ..], [service, narrow @ ..])) => {
                wide.iter().zip(narrow).rev().all(|(wide, narrow)| covers_exactly(wide, narrow, budget))
                    && (wide_service.eq_ignore_ascii_case(service)
                        || covers_exactly(wide_service, service, budget))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(alphabet: &str, longest: usize) -> Vec<String> {
        let mut words = vec![String::new()];
        for index in 0.. {
            if words[index].len() == longest {
                break;
            }
            words.extend(alphabet.chars().map(|c| format!("{}{c}", words[index])).collect::<Vec<_>>());
        }
        words
    }

    fn matches(pattern: &[u8], text: &[u8]) -> bool {
        match (pattern, text) {
            ([], _) => text.is_empty(),
            ([b'*', rest @ ..], _) => (0..=text.len()).any(|skipped| matches(rest, &text[skipped..])),
            ([first, rest @ ..], [byte, text @ ..]) => {
                (*first == b'?' || first == byte) && matches(rest, text)
            }
            _ => false,
        }
    }

    #[test]
    fn containment_agrees_with_brute_force() {
        let texts = words("abx", 7);
        let mut random = fastrand::Rng::with_seed(1);
        let mut patterns = words("ab?*", 4);
        patterns.extend((0..150).map(|_| {
            (0..5).map(|_| random.choice("aab?**".chars().collect::<Vec<_>>()).unwrap()).collect::<String>()
        }));
        let languages: Vec<Vec<u128>> = patterns
            .iter()
            .map(|pattern| {
                let bits = |chunk: &[String]| {
                    chunk.iter().fold(0, |bits, text| {
                        bits << 1 | u128::from(matches(pattern.as_bytes(), text.as_bytes()))
                    })
                };
                texts.chunks(128).map(bits).collect()
            })
            .collect();
        for (wide, wide_language) in patterns.iter().zip(&languages) {
            for (narrow, narrow_language) in patterns.iter().zip(&languages) {
                let expected =
                    wide_language.iter().zip(narrow_language).all(|(wide, narrow)| narrow & !wide == 0);
                assert_eq!(
                    covers_exactly(wide, narrow, &Budget::default()),
                    expected,
                    "{wide} covers {narrow}"
                );
            }
        }
    }

    #[test]
    fn a_variable_is_covered_by_a_star_or_by_itself() {
        let covers = |wide, narrow| covers_exactly(wide, narrow, &Budget::default());
        assert!(covers("home/*", "home/${g:UserName}/a"));
        assert!(covers("${g:UserName}/*", "${g:UserName}/a"));
        assert!(covers("?/x", "名/x"));
        assert!(!covers("?", "${g:UserName}"));
        assert!(!covers("${g:UserName}", "alice"));
        assert!(!covers("a${*}", "ab"));
    }

    #[test]
    fn many_stars_take_few_steps() {
        let budget = Budget(Cell::new(10_000));
        assert!(!covers_exactly(&("*a".repeat(40) + "b"), &"a".repeat(200), &budget));
        assert!(budget.spend(0));
    }
}
