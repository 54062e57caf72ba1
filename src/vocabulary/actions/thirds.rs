//! A quick test of whether a name can be one edit away from a known name.
//!
//! One edit leaves two thirds of a name unchanged. A bit set of the known pairs of thirds therefore rules out nearly
//! every other name, before the larger index is even built.

const BITS: usize = 1 << 17;

/// Two thirds of a shorter name do not fill a word.
const SHORTEST: usize = 13;

pub(super) struct KnownThirds(Vec<u64>);

impl KnownThirds {
    pub(super) fn of<'n>(names: impl Iterator<Item = &'n str>) -> Self {
        let mut bits = vec![0; BITS / 64];
        for name in names {
            for edited_length in name.len().saturating_sub(1).max(SHORTEST)..=name.len() + 1 {
                for bit in bits_of(name.as_bytes(), edited_length) {
                    bits[bit / 64] |= 1 << (bit % 64);
                }
            }
        }
        Self(bits)
    }

    /// False only if `name` is more than one edit away from every known name.
    #[inline]
    pub(super) fn may_be_near(&self, name: &[u8]) -> bool {
        let is_set = |bit: usize| self.0[bit / 64] >> (bit % 64);
        name.len() < SHORTEST
            || bits_of(name, name.len()).into_iter().fold(0, |any, bit| any | is_set(bit)) & 1 == 1
    }
}

/// One bit for each pair of thirds. The thirds leave a gap, so that a swap of two letters spares one pair.
#[inline(always)]
fn bits_of(name: &[u8], edited_length: usize) -> [usize; 3] {
    const LOWER_CASE: u64 = 0x2020_2020_2020_2020;
    let word_at =
        |at: usize| name[at..].first_chunk().map_or(0, |word| u64::from_le_bytes(*word)) | LOWER_CASE;
    let third = (edited_length - 1) / 3;
    let (first, last) = (word_at(0), word_at(name.len() - 8));
    let beyond_a_third = 8 * 8_usize.saturating_sub(third);
    let pairs = [
        (first, word_at(2 * third - 8)),
        (word_at(name.len() - 2 * third), last),
        (first << beyond_a_third, last >> beyond_a_third),
    ];
    pairs.map(|(one, other)| {
        let mixed = (one ^ other.rotate_left(29)).wrapping_add(edited_length as u64);
        (mixed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - BITS.ilog2())) as usize
    })
}

#[cfg(test)]
mod tests {
    use super::KnownThirds;

    #[test]
    fn every_single_edit_passes() {
        let longest = "iam:permissions:addUserToGroupV5";
        for name in (1..=longest.len()).map(|length| &longest[..length]) {
            let thirds = KnownThirds::of([name].into_iter());
            let name = name.to_ascii_uppercase().into_bytes();
            for at in 0..name.len() {
                let mut edited = [name.clone(), name.clone(), name.clone(), name.clone()];
                edited[0].insert(at, b'q');
                edited[1].remove(at);
                edited[2][at] = b'q';
                edited[3].swap(at, at.saturating_sub(1));
                assert!(edited.iter().all(|typo| thirds.may_be_near(typo)), "{at}");
            }
            assert!(!thirds.may_be_near(b"vpc:subnets:get"));
        }
    }
}
