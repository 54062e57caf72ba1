//! Runs the pattern engine on patterns as they are written, without compiling them first.

use super::unit::{Unit, fits};
use crate::access::budget::Budget;
use crate::ast::stretches;

#[inline]
fn contains(wide: &str, narrow: &str, unit: impl Fn(&u8) -> Unit + Copy, budget: &Budget) -> bool {
    fits(|at| wide.as_bytes().get(at).map(unit), narrow.as_bytes().iter().map(unit), || budget.spend(1))
}

/// Containment without regard to case, for ASCII patterns such as actions.
pub(crate) fn covers_ignoring_case(wide: &str, narrow: &str, budget: &Budget) -> bool {
    contains(wide, narrow, |byte| Unit::written(byte.to_ascii_lowercase().into()), budget)
}

/// Containment for a part of a URN, which may hold any text and variables.
pub(crate) fn covers_exactly(wide: &str, narrow: &str, budget: &Budget) -> bool {
    if wide == "*" || wide == narrow {
        return budget.spend(wide.len());
    }
    if [wide, narrow].iter().all(|text| text.bytes().all(|byte| byte.is_ascii() && byte != b'$')) {
        return budget.spend((wide.len() + narrow.len()) / 8)
            && contains(wide, narrow, |&byte| Unit::written(byte.into()), budget);
    }
    budget.spend(wide.len() + narrow.len()) && {
        let wide = units(wide);
        let narrow = units(narrow);
        fits(|at| wide.get(at).copied(), narrow.iter().copied(), || budget.spend(1))
    }
}

fn units(text: &str) -> Vec<Unit> {
    let mut units = Vec::with_capacity(text.len());
    for stretch in stretches(text).map(|stretch| &text[stretch]) {
        match stretch {
            "${*}" | "${?}" | "${$}" => units.push(Unit::Exact(stretch.as_bytes()[2].into())),
            _ if stretch.starts_with("${") => units.push(Unit::opaque(stretch)),
            _ => units.extend(stretch.chars().map(Unit::written)),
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
