//! A hash that tells whether two things were made in the same way from the same inputs.

use std::fmt;
use std::hash::{Hash, Hasher};

/// A 128-bit hash of a value's structure.
///
/// Approval files store identities, so an identity is the same in every process and on every platform. It is a
/// truncated SHA-256, so that nobody can write two different policies that are taken to be the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Identity(u128);

impl Identity {
    pub(crate) fn of(parts: impl Hash) -> Self {
        let mut hasher = PortableHasher::default();
        parts.hash(&mut hasher);
        Self(hasher.digest())
    }
}

impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

/// Writes each integer as little-endian bytes of a fixed width, which `Hasher` does not do by default.
#[derive(Default)]
struct PortableHasher(Vec<u8>);

impl PortableHasher {
    #[cfg(feature = "hcl-and-markdown")]
    fn digest(&self) -> u128 {
        use sha2::{Digest, Sha256};
        Sha256::digest(&self.0).iter().take(16).fold(0, |number, &byte| number << 8 | u128::from(byte))
    }

    /// Without default features the library has no SHA-256, and it stores no identity.
    #[cfg(not(feature = "hcl-and-markdown"))]
    fn digest(&self) -> u128 {
        use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
        let half =
            |seed: u8| u128::from(BuildHasherDefault::<DefaultHasher>::default().hash_one((seed, &self.0)));
        half(0) << 64 | half(1)
    }
}

impl Hasher for PortableHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn write_u32(&mut self, number: u32) {
        self.write(&number.to_le_bytes());
    }

    fn write_u64(&mut self, number: u64) {
        self.write(&number.to_le_bytes());
    }

    fn write_u128(&mut self, number: u128) {
        self.write(&number.to_le_bytes());
    }

    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    fn finish(&self) -> u64 {
        self.digest() as u64
    }
}

#[cfg(all(test, feature = "hcl-and-markdown"))]
mod tests {
    use super::Identity;

    #[test]
    fn an_identity_is_the_sha256_of_a_fixed_encoding() {
        // printf 'a\377\001\0\0\0\0\0\0\0\007\0\0\0\0\0\0\0' | sha256sum
        assert_eq!(Identity::of(("a", Some(7_usize))).to_string(), "344244a6f35c2a35406a90be7087cd6e");
    }
}
