use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use super::template::{pieces, variable_length};
use super::{Piece, Text};
use crate::text::{Scan, Span};
use crate::vocabulary::bucket::bare_resource;
use crate::vocabulary::classic::AGENCY_PREFIX;
use crate::vocabulary::{Kind, Language};

/// A resource: `*` or a [`Urn`]. In Version 1.1 it can also be an agency, and in a bucket policy it is a bucket or
/// its objects.
///
/// Resources compare and hash without regard to the case of a URN's service and type.
#[derive(Clone, Copy)]
pub struct Resource<'p>(pub(super) Text<'p>, pub(super) Language);

impl<'p> Resource<'p> {
    /// Returns the whole resource.
    #[inline]
    pub fn text(self) -> Text<'p> {
        self.0
    }

    /// Returns the five parts of the URN, or `None` for a lone `*`, an agency or a bucket policy's resource.
    pub fn urn(self) -> Option<Urn<'p>> {
        Some(Urn(self.urn_parts()?.map(|part| self.0.part(part))))
    }

    #[inline(always)]
    pub(crate) fn urn_parts(self) -> Option<[Range<usize>; 5]> {
        split_urn(self.0.scan()).ok().filter(|_| self.1 != Language::Bucket && self.agency().is_none())
    }

    /// Returns the ID in Version 1.1's `/iam/agencies/ID`.
    #[inline]
    pub fn agency(self) -> Option<Text<'p>> {
        let is_agency = self.1.kind() == Kind::Classic && self.0.as_str().starts_with(AGENCY_PREFIX);
        is_agency.then(|| self.0.part(AGENCY_PREFIX.len()..self.0.as_str().len()))
    }

    /// In a bucket policy, returns the bucket's name without the S3 format's prefix. A lone `*` counts as a name.
    pub fn bucket(self) -> Option<Text<'p>> {
        let path = self.bucket_path()?;
        Some(path.split_once(b'/').map_or(path, |(bucket, _)| bucket))
    }

    /// In a bucket policy, returns the object key, which follows the bucket's name and a `/`.
    pub fn object_key(self) -> Option<Text<'p>> {
        Some(self.bucket_path()?.split_once(b'/')?.1)
    }

    fn bucket_path(self) -> Option<Text<'p>> {
        let text = self.0.as_str();
        (self.1 == Language::Bucket).then(|| self.0.part(text.len() - bare_resource(text).len()..text.len()))
    }

    /// Splits the resource into literal text and variables.
    pub fn pieces(self) -> impl Iterator<Item = Piece<'p>> {
        pieces(self.0)
    }
}

super::text::string_node!(Resource);

impl PartialEq for Resource<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.1 == other.1 && (self.0 == other.0 || self.urn().is_some_and(|urn| Some(urn) == other.urn()))
    }
}

impl Eq for Resource<'_> {}

impl Hash for Resource<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_ascii_lowercase().hash(state);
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

/// The parts of a resource's URN: `service:region:account:type:path`. A colon inside a `${...}` is not a separator.
#[derive(Clone, Copy, Debug)]
pub struct Urn<'p>([Text<'p>; 5]);

impl PartialEq for Urn<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.service().eq_ignore_ascii_case(&other.service())
            && self.resource_type().eq_ignore_ascii_case(&other.resource_type())
            && (self.region(), self.account(), self.path()) == (other.region(), other.account(), other.path())
    }
}

impl Eq for Urn<'_> {}

impl<'p> Urn<'p> {
    /// Returns where the URN is written, without its quotes.
    pub fn span(self) -> Span {
        self.service().span().to(self.path().span())
    }
    /// Returns the service, such as `obs`.
    pub fn service(self) -> Text<'p> {
        self.0[0]
    }

    /// Returns the region, which is empty or `*` for a global service.
    pub fn region(self) -> Text<'p> {
        self.0[1]
    }

    /// Returns the account ID, which may be empty.
    pub fn account(self) -> Text<'p> {
        self.0[2]
    }

    /// Returns the resource type, such as `bucket`.
    pub fn resource_type(self) -> Text<'p> {
        self.0[3]
    }

    /// Returns the name, ID or path, which may contain colons.
    pub fn path(self) -> Text<'p> {
        self.0[4]
    }
}

/// Splits a URN into its five parts. The error has the number of parts that were found.
#[inline(always)]
pub(crate) fn split_urn(urn: Scan<'_>) -> Result<[Range<usize>; 5], usize> {
    let mut parts = [const { 0..0 }; 5];
    let mut marks = urn.find_all(|bytes| bytes.is(b':') | bytes.is(b'$'));
    let mut start = 0;
    let mut variable_end = 0;
    let mut variables_can_close = true;
    for (index, part) in parts[..4].iter_mut().enumerate() {
        let colon = loop {
            let at = marks.next().ok_or(index + 1)?;
            match &urn.bytes()[at..] {
                _ if at < variable_end => {}
                [b':', ..] => break at,
                variable @ [_, b'{', ..] if variables_can_close => {
                    let length = variable_length(variable);
                    variables_can_close = length.is_some();
                    variable_end = at + length.unwrap_or(0);
                }
                _ => {}
            }
        };
        *part = start..colon;
        start = colon + 1;
    }
    parts[4] = start..urn.bytes().len();
    Ok(parts)
}
