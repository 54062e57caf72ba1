//! Whether one wildcard pattern matches everything that another does.

use crate::access::budget::Budget;
use crate::ast::stretches;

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
pub(crate) fn covers_ignoring_case(wide: &str, narrow: &str, budget: &Budget) -> bool {
    let unit = |text: &str, at: usize| {
        text.as_bytes().get(at).map(|byte| Unit::of(byte.to_ascii_lowercase().into()))
    };
    contains(|at| unit(wide, at), |at| unit(narrow, at), budget)
}

/// Containment for a part of a URN, which may hold any text and variables.
pub(crate) fn covers_exactly(wide: &str, narrow: &str, budget: &Budget) -> bool {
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
        let budget = Budget::of(10_000);
        assert!(!covers_exactly(&("*a".repeat(40) + "b"), &"a".repeat(200), &budget));
        assert!(budget.spend(0));
    }
}
