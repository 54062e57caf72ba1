//! Decides whether an action is probably a typo of a known action.
//!
//! The two must be one edit apart, and the edited word must not occur in any known action, even as the start of a
//! longer word. Edit distance alone would take `set` for `get`, and `snat` for `dnat`.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};
use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use super::thirds::KnownThirds;
use crate::text::Scan;

/// Services of Huawei Cloud that have no action in the list. Many differ by one letter from a service that has
/// actions.
const OTHER_SERVICES: &str = "aad aos apic apm asm billing cae cbc cbh cbs cc ccm cdm cdn cfw cgs coc cph cpts cs csbs \
    cse csg csms css das dayu dbss dc dcc ddm ddos dew dgc dis dlf dlv dns dsc dss dsf ddi ecp edge ema eg ens esw ess frs \
    ga gcs ges gsl hilens iec ief ies iot iotda ivs kps live lb mas mls mpc mts nlp nosql ocr oms ores oss ram rcs \
    res rgc roma rts sa sdrs secmaster ses sfs sis sms sts swr tics ucs ugo uss vas vbs vcm vis vod vss wks";

static LISTED: LazyLock<Index> = LazyLock::new(|| Index::of(super::all()));

static VERSION_5: LazyLock<Index> =
    LazyLock::new(|| Index { more_words: super::all, ..Index::of(super::version_5::all()) });

static LISTED_THIRDS: LazyLock<KnownThirds> = LazyLock::new(|| KnownThirds::of(super::all().iter().copied()));

static VERSION_5_THIRDS: LazyLock<KnownThirds> =
    LazyLock::new(|| KnownThirds::of(super::version_5::all().iter().copied()));

/// One edit leaves two of a name's three parts unchanged, so an index by pairs of parts finds every name that it may
/// be a typo of.
struct Index {
    names: &'static [&'static str],
    parts: HashSet<u64, BuildHasherDefault<AsItIs>>,
    by_two_parts: HashMap<u64, Vec<&'static str>, BuildHasherDefault<AsItIs>>,
    /// Gives further names whose words are real words.
    more_words: fn() -> &'static [&'static str],
    /// In lower case, and sorted.
    words: OnceLock<Vec<String>>,
}

/// The listed name that `action` was probably meant to be.
#[inline]
pub(crate) fn typo_of(action: &str) -> Option<&'static str> {
    LISTED_THIRDS.may_be_near(action.as_bytes()).then(|| LISTED.typo_of(action))?
}

/// The known Version 5.0 action that `action` was probably meant to be.
#[inline]
pub(crate) fn version_5_typo_of(action: &str) -> Option<&'static str> {
    let meant = VERSION_5_THIRDS.may_be_near(action.as_bytes()).then(|| VERSION_5.typo_of(action))?;
    meant.filter(|_| !super::is_listed(action))
}

/// The one of `names` that `action` was probably meant to be.
pub(crate) fn typo_among<'n>(
    action: &str,
    mut names: impl Iterator<Item = &'n str> + Clone,
) -> Option<&'n str> {
    let is_known = names.clone().any(|name| name.eq_ignore_ascii_case(action)) || super::is_listed(action);
    names.find(|name| !is_known && LISTED.is_typo(action, name))
}

impl Index {
    fn of(names: &'static [&'static str]) -> Self {
        let mut index = Self {
            names,
            parts: HashSet::with_capacity_and_hasher(names.len(), BuildHasherDefault::default()),
            by_two_parts: HashMap::with_capacity_and_hasher(3 * names.len(), BuildHasherDefault::default()),
            more_words: || &[],
            words: OnceLock::new(),
        };
        for (name, parts) in names.iter().filter_map(|&name| Some((name, digests(Scan::of(name))?))) {
            index.parts.extend(parts);
            for part in 0..3 {
                index.by_two_parts.entry(all_but(parts, part)).or_default().push(name);
            }
        }
        index
    }

    fn typo_of(&self, action: &str) -> Option<&'static str> {
        let parts = digests(Scan::of(action))?;
        let mut odd = (0..3).filter(|&part| !self.parts.contains(&parts[part]));
        let near = self.by_two_parts.get(&all_but(parts, odd.next()?))?;
        near.iter().find(|name| name.len().abs_diff(action.len()) <= 1 && self.is_typo(action, name)).copied()
    }

    #[cold]
    fn is_typo(&self, action: &str, name: &str) -> bool {
        let Some([ours, theirs]) = one_edit(action.as_bytes(), name.as_bytes()).filter(|_| action.is_ascii())
        else {
            return false;
        };
        let changed = [&action[ours.clone()], name.get(theirs.clone()).unwrap_or_default()];
        // A version, a plural and a wildcard are not typos.
        let is_plural = changed[0].eq_ignore_ascii_case("s")
            && theirs.is_empty()
            && words(name).any(|word| word.end == theirs.start);
        if is_plural || !changed.concat().bytes().all(|byte| byte.is_ascii_alphabetic()) {
            return false;
        }
        let touches =
            |word: &Range<usize>, edit: &Range<usize>| word.start <= edit.end && edit.start <= word.end;
        // A name may be written in any case, so it is also split into words where the listed name is.
        let as_listed = |word: Range<usize>| {
            let moved = |at: usize, is_end| {
                if at > theirs.start || (is_end && at == theirs.start) {
                    (at + action.len()).saturating_sub(name.len())
                } else {
                    at
                }
            };
            action.get(moved(word.start, false)..moved(word.end, true)).unwrap_or_default()
        };
        words(action).filter(|word| touches(word, &ours)).any(|word| !self.starts_a_word(&action[word]))
            && words(name)
                .filter(|word| touches(word, &theirs))
                .any(|word| !self.starts_a_word(as_listed(word)))
    }

    fn starts_a_word(&self, start: &str) -> bool {
        let all = self.words.get_or_init(|| {
            let listed = self
                .names
                .iter()
                .chain((self.more_words)())
                .flat_map(|name| words(name).map(|word| &name[word]));
            let mut all: Vec<String> =
                listed.chain(OTHER_SERVICES.split(' ')).map(str::to_ascii_lowercase).collect();
            all.sort_unstable();
            all.dedup();
            all
        });
        let start = start.to_ascii_lowercase();
        all.get(all.partition_point(|word| *word < start)).is_some_and(|word| word.starts_with(&start))
    }
}

/// Splits a name at each character that is not a letter or digit, and before a capital that does not follow a
/// capital.
fn words(name: &str) -> impl Iterator<Item = Range<usize>> {
    let goes_on = |a: &u8, b: &u8| {
        a.is_ascii_alphanumeric()
            && b.is_ascii_alphanumeric()
            && (a.is_ascii_uppercase() || !b.is_ascii_uppercase())
    };
    let stretches = name
        .as_bytes()
        .chunk_by(goes_on)
        .scan(0, |at, word| Some(std::mem::replace(at, *at + word.len())..*at));
    stretches.filter(|word| name.as_bytes()[word.start].is_ascii_alphanumeric())
}

/// The range of each name that differs, if one letter was added, dropped or changed, or two were swapped.
fn one_edit(one: &[u8], other: &[u8]) -> Option<[Range<usize>; 2]> {
    let is_same = |(a, b): &(&u8, &u8)| a.eq_ignore_ascii_case(b);
    let start = one.iter().zip(other).take_while(is_same).count();
    let end = one[start..].iter().rev().zip(other[start..].iter().rev()).take_while(is_same).count();
    let stretches = [start..one.len() - end, start..other.len() - end];
    match (&one[stretches[0].clone()], &other[stretches[1].clone()]) {
        ([_], [] | [_]) | ([], [_]) => Some(stretches),
        ([a, b], [c, d]) if is_same(&(a, d)) && is_same(&(b, c)) => Some(stretches),
        _ => None,
    }
}

/// A case-insensitive hash of each part, computed eight bytes at a time.
#[inline(always)]
fn digests(name: Scan<'_>) -> Option<[u64; 3]> {
    let first = name.find(0, |bytes| bytes.is(b':'))?;
    let last = name.second(|bytes| bytes.is(b':'))?;
    let digest = |mut at: usize, end: usize| {
        let mut all = 0_u64;
        while at < end {
            let eight = (name.word(at) | 0x2020_2020_2020_2020) << (8 * (at + 8).saturating_sub(end));
            all = (all ^ eight).rotate_left(31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            at += 8;
        }
        all ^ all >> 32
    };
    Some([digest(0, first), digest(first + 1, last), digest(last + 1, name.bytes().len())])
}

#[inline]
fn all_but(parts: [u64; 3], left_out: usize) -> u64 {
    parts[(left_out + 1) % 3] ^ parts[(left_out + 2) % 3].rotate_left(9)
}

/// A hasher for keys that are already hashes, and that no user chooses.
#[derive(Default)]
struct AsItIs(u64);

impl Hasher for AsItIs {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |all, &byte| all.rotate_left(8) ^ u64::from(byte));
    }

    fn write_u64(&mut self, key: u64) {
        self.0 = key;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vocabulary::actions::{all, is_listed, of_service};

    #[test]
    fn the_list_is_sorted_and_each_name_is_found() {
        assert!(all().is_sorted_by(|a, b| a.to_ascii_lowercase() < b.to_ascii_lowercase()));
        assert!(all().iter().all(|name| is_listed(&name.to_ascii_uppercase()) && typo_of(name).is_none()));
        assert_eq!(of_service("EIP").len(), 1);
    }

    #[test]
    fn nine_in_ten_typos_are_caught() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut caught = 0;
        let mut tried = 0;
        for name in all().iter().cycle().take(4 * all().len()) {
            let mut bytes = name.as_bytes().to_vec();
            let letter = random.lowercase() as u8;
            let at = random.usize(..bytes.len());
            match random.u8(..4) {
                _ if bytes[at] == b':' => continue,
                0 => bytes.insert(at, letter),
                1 => _ = bytes.remove(at),
                2 => bytes[at] = letter,
                _ if bytes.get(at + 1).is_none_or(|&next| next == b':') => continue,
                _ => bytes.swap(at, at + 1),
            }
            let typo = String::from_utf8(bytes).unwrap();
            tried += usize::from(!is_listed(&typo));
            caught += usize::from(typo_of(&typo).is_some());
        }
        println!("{caught} of {tried} typos are caught");
        assert!(caught * 10 >= tried * 9);
    }

    #[test]
    fn names_that_are_held_out_raise_no_false_alarm() {
        let mut alarms = Vec::new();
        for fifth in 0..5 {
            let part = |is_held| {
                all()
                    .iter()
                    .enumerate()
                    .filter(move |(at, _)| (at % 5 == fifth) == is_held)
                    .map(|entry| *entry.1)
            };
            let index = Index::of(part(false).collect::<Vec<_>>().leak());
            let held = part(true).flat_map(|name| [name.to_owned(), name.to_ascii_lowercase()]);
            alarms.extend(held.filter_map(|name| Some((index.typo_of(&name)?, name))));
        }
        // This name is a real typo in Huawei's own documents.
        alarms.retain(|(_, name)| !name.eq_ignore_ascii_case("apig:apis:listBindedTrottles"));
        assert_eq!(alarms, []);
    }

    #[test]
    fn version_5_names_that_are_held_out_raise_no_false_alarm() {
        let names = crate::vocabulary::actions::version_5::all();
        for fifth in 0..5 {
            let (held, known): (Vec<_>, Vec<_>) =
                names.iter().copied().enumerate().partition(|(index, _)| index % 5 == fifth);
            let index = Index {
                more_words: all,
                ..Index::of(known.into_iter().map(|(_, name)| name).collect::<Vec<_>>().leak())
            };
            for (_, name) in held {
                assert_eq!(index.typo_of(name), None, "{name}");
            }
        }
    }

    #[test]
    fn another_word_version_or_service_is_not_a_typo() {
        for name in [
            "ecs:cloudServers:set",
            "ecs:cloudServer:get",
            "ecs:cloudServers:lists",
            "dss:quotas:get",
            "ecs:cloudServers:list2",
            "ecs:cloudServers:lis*",
            "ecs:云:get",
            "",
        ] {
            assert_eq!(typo_of(name), None, "{name}");
        }
        assert_eq!(typo_of("ECS:cloudservers:lsit"), Some("ecs:cloudServers:list"));
    }
}
