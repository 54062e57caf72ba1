use std::fmt;
use std::ops::Range;

use super::template::{pieces, variable_length};
use super::{Piece, Text};

/// A resource: `*`, or a [`Urn`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Resource<'p>(pub(super) Text<'p>);

impl<'p> Resource<'p> {
    /// The whole string.
    #[inline]
    pub fn text(self) -> Text<'p> {
        self.0
    }

    /// Its five parts; `None` for a lone `*`.
    pub fn urn(self) -> Option<Urn<'p>> {
        Some(Urn(split_urn(self.0.as_str()).ok()?.map(|part| self.0.part(part))))
    }

    /// The string as literal text and variables.
    pub fn pieces(self) -> impl Iterator<Item = Piece<'p>> {
        pieces(self.0)
    }
}

impl fmt::Debug for Resource<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.urn() {
            Some(urn) => write!(f, "Urn{:?}", urn.0),
            None => write!(f, "Resource({:?})", self.0),
        }
    }
}

/// `service:region:account:type:path`. A colon inside a `${...}` separates nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Urn<'p>([Text<'p>; 5]);

impl<'p> Urn<'p> {
    /// The service, such as `obs`.
    pub fn service(self) -> Text<'p> {
        self.0[0]
    }

    /// The region; empty or `*` for a global service.
    pub fn region(self) -> Text<'p> {
        self.0[1]
    }

    /// The account ID, which may be empty.
    pub fn account(self) -> Text<'p> {
        self.0[2]
    }

    /// The resource type, such as `bucket`.
    pub fn resource_type(self) -> Text<'p> {
        self.0[3]
    }

    /// The name, ID or path, which may hold colons.
    pub fn path(self) -> Text<'p> {
        self.0[4]
    }
}

/// The five parts of a URN, or how many there are instead.
#[inline]
pub(crate) fn split_urn(urn: &str) -> Result<[Range<usize>; 5], usize> {
    let bytes = urn.as_bytes();
    let mut parts = [const { 0..0 }; 5];
    let (mut start, mut at) = (0, 0);
    let mut variables_can_close = true;
    for (index, part) in parts[..4].iter_mut().enumerate() {
        loop {
            match bytes.get(at) {
                None => return Err(index + 1),
                Some(b':') => break,
                Some(b'$') if variables_can_close && bytes.get(at + 1) == Some(&b'{') => {
                    let length = variable_length(&urn[at..]);
                    variables_can_close = length.is_some();
                    at += length.unwrap_or(1);
                }
                Some(_) => at += 1,
            }
        }
        *part = start..at;
        at += 1;
        start = at;
    }
    parts[4] = start..urn.len();
    Ok(parts)
}
