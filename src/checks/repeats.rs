//! Finds the items of a list that repeat an earlier one.

use crate::access::Budget;

/// Calls `found(later, first)` for each of `count` items that is `same` as an earlier one. Items that
/// are the same must have a `text` that differs at most in ASCII case.
#[inline]
pub(super) fn for_each_repeat<'t>(
    count: usize,
    text: impl Fn(usize) -> &'t str,
    same: impl Fn(usize, usize) -> bool,
    budget: &Budget,
    mut found: impl FnMut(usize, usize),
) {
    const FEW: usize = 12;
    if count <= FEW {
        for later in 1..count {
            if let Some(first) = (0..later).find(|&first| same(first, later)) {
                found(later, first);
            }
        }
        return;
    }
    // Open addressing on a quick hash. Crafted collisions only use up the budget.
    let mut slots: Vec<Option<(u32, u32)>> = vec![None; (count * 2).next_power_of_two()];
    for later in 0..count {
        let hash = hash_ignoring_case(text(later));
        let mut slot = hash as usize;
        while budget.spend(1) {
            slot &= slots.len() - 1;
            match slots[slot] {
                None => slots[slot] = Some((hash, later as u32)),
                Some((its_hash, first))
                    if its_hash == hash && budget.spend(text(later).len()) && same(first as usize, later) =>
                {
                    found(later, first as usize)
                }
                Some(_) => {
                    slot += 1;
                    continue;
                }
            }
            break;
        }
    }
}

#[inline]
fn hash_ignoring_case(text: &str) -> u32 {
    let mix = |hash: u64, word: u64| {
        (hash.rotate_left(29) ^ (word | 0x2020_2020_2020_2020)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    };
    let mut hash = text.len() as u64;
    let mut rest = text.as_bytes();
    while let Some((chunk, after)) = rest.split_first_chunk() {
        hash = mix(hash, u64::from_le_bytes(*chunk));
        rest = after;
    }
    let last = text.as_bytes().last_chunk().map(|chunk| u64::from_le_bytes(*chunk));
    let hash =
        mix(hash, last.unwrap_or_else(|| rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte))));
    (mix(hash, hash >> 32) >> 32) as u32
}
