//! A hash that tells whether two things were made in the same way from the same inputs.

use std::fmt;

use super::encoding::Encode;

/// A 128-bit hash of a value's structure.
///
/// Approval files store identities, so an identity is the same in every process and on every platform. It is a
/// truncated SHA-256, so that nobody can write two different policies that are taken to be the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Identity(u128);

impl Identity {
    pub(crate) fn of(parts: impl Encode) -> Self {
        let mut bytes = Vec::with_capacity(128);
        parts.encode(&mut bytes);
        Self(digest(&bytes))
    }
}

impl Encode for Identity {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.0.encode(bytes);
    }
}

impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

#[cfg(feature = "hcl-and-markdown")]
fn digest(bytes: &[u8]) -> u128 {
    use sha2::{Digest, Sha256};
    Sha256::digest(bytes).iter().take(16).fold(0, |number, &byte| number << 8 | u128::from(byte))
}

/// Without default features the library has no SHA-256, and it stores no identity.
#[cfg(not(feature = "hcl-and-markdown"))]
fn digest(bytes: &[u8]) -> u128 {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    let half = |seed: u8| u128::from(BuildHasherDefault::<DefaultHasher>::default().hash_one((seed, bytes)));
    half(0) << 64 | half(1)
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
