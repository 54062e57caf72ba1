//! The bytes that an [`Identity`](super::Identity) is computed from.
//!
//! Approval files store identities, so these bytes must never change. That is why `std::hash::Hash`, whose output may
//! change with a release of Rust, is not used. The manual's page on gates describes the encoding.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use crate::text::{Address, InstanceKey, Span};

/// A value with a fixed encoding, in which no value is the start of another value of the same type.
pub(crate) trait Encode {
    fn encode(&self, bytes: &mut Vec<u8>);
}

impl Encode for str {
    fn encode(&self, bytes: &mut Vec<u8>) {
        // UTF-8 never contains this byte.
        const END: u8 = 0xff;
        bytes.extend_from_slice(self.as_bytes());
        bytes.push(END);
    }
}

macro_rules! as_little_endian {
    ($($integer:ty),*) => {$(
        impl Encode for $integer {
            fn encode(&self, bytes: &mut Vec<u8>) {
                bytes.extend_from_slice(&self.to_le_bytes());
            }
        }
    )*};
}

as_little_endian!(u8, i32, u64, i128, u128);

impl Encode for usize {
    fn encode(&self, bytes: &mut Vec<u8>) {
        (*self as u64).encode(bytes);
    }
}

impl Encode for bool {
    fn encode(&self, bytes: &mut Vec<u8>) {
        u8::from(*self).encode(bytes);
    }
}

fn encode_list<T: Encode>(items: impl ExactSizeIterator<Item = T>, bytes: &mut Vec<u8>) {
    items.len().encode(bytes);
    for item in items {
        item.encode(bytes);
    }
}

impl<T: Encode> Encode for [T] {
    fn encode(&self, bytes: &mut Vec<u8>) {
        encode_list(self.iter(), bytes);
    }
}

impl<T: Encode, const N: usize> Encode for [T; N] {
    fn encode(&self, bytes: &mut Vec<u8>) {
        encode_list(self.iter(), bytes);
    }
}

impl<T: Encode> Encode for Option<T> {
    fn encode(&self, bytes: &mut Vec<u8>) {
        encode_list(self.iter(), bytes);
    }
}

impl<T: Encode> Encode for BTreeSet<T> {
    fn encode(&self, bytes: &mut Vec<u8>) {
        encode_list(self.iter(), bytes);
    }
}

impl<K: Encode, V: Encode> Encode for BTreeMap<K, V> {
    fn encode(&self, bytes: &mut Vec<u8>) {
        encode_list(self.iter(), bytes);
    }
}

macro_rules! as_target {
    ($(<$($parameter:ident $(: ?$relaxed:ident)?)?> $pointer:ty),*) => {$(
        impl<$($parameter: Encode $(+ ?$relaxed)?)?> Encode for $pointer {
            fn encode(&self, bytes: &mut Vec<u8>) {
                (**self).encode(bytes);
            }
        }
    )*};
}

as_target!(<T: ?Sized> &T, <T: ?Sized> Rc<T>, <T: ?Sized> Arc<T>, <T> Vec<T>, <> String, <> PathBuf);

impl Encode for () {
    fn encode(&self, _: &mut Vec<u8>) {}
}

macro_rules! as_fields {
    ($(($($index:tt $field:ident),*)),*) => {$(
        impl<$($field: Encode),*> Encode for ($($field,)*) {
            fn encode(&self, bytes: &mut Vec<u8>) {
                $(self.$index.encode(bytes);)*
            }
        }
    )*};
}

as_fields!((0 A, 1 B), (0 A, 1 B, 2 C), (0 A, 1 B, 2 C, 3 D), (0 A, 1 B, 2 C, 3 D, 4 E));

impl Encode for Path {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.iter().map(|name| name.as_encoded_bytes()).collect::<Vec<_>>().encode(bytes);
    }
}

impl Encode for Span {
    fn encode(&self, bytes: &mut Vec<u8>) {
        (self.start(), self.end()).encode(bytes);
    }
}

impl Encode for Address {
    fn encode(&self, bytes: &mut Vec<u8>) {
        encode_list(self.segments(), bytes);
    }
}

impl Encode for InstanceKey {
    fn encode(&self, bytes: &mut Vec<u8>) {
        match self {
            Self::None => 0_u64.encode(bytes),
            Self::Index(index) => (1_u64, index).encode(bytes),
            Self::Name(name) => (2_u64, name).encode(bytes),
            Self::Hidden => 3_u64.encode(bytes),
        }
    }
}
