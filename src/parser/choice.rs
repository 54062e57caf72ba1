//! Chooses the grammar that a text is read with.

use crate::recovery::Outline;
use crate::text::Span;
use crate::vocabulary::{Dialect, Kind, Language};

/// The kinds and languages that the caller accepts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wanted {
    pub(crate) kind: Option<Kind>,
    /// Whether to accept a policy in another language than that of `kind`.
    pub(crate) any_language: bool,
    /// Whether the text comes from a host and has holes.
    pub(crate) has_holes: bool,
}

impl Wanted {
    pub(crate) const fn only(kind: Option<Kind>) -> Self {
        Self { kind, any_language: false, has_holes: false }
    }

    #[inline]
    pub(super) fn first_try(self) -> (Kind, Language) {
        let kind = self.kind.unwrap_or(Kind::Identity);
        (kind, kind.language())
    }

    /// Chooses another kind and language for a text that could not be read completely as `tried`, or reports what
    /// else the text is.
    #[cold]
    pub(super) fn reading_of(
        self,
        outline: &Outline<'_>,
        tried: Language,
    ) -> Result<(Kind, Language), (Dialect, Span)> {
        let wanted = self.first_try().1;
        let language = match outline.dialect() {
            // A bucket policy may have any `Version`, and its S3 format looks like AWS's own.
            _ if tried == Language::Bucket && outline.is_for_a_bucket() => tried,
            Some((Dialect::Own(own), _)) if self.any_language || own.kind() == wanted.kind() => own,
            Some(other) => return Err(other),
            None if self.any_language && outline.is_nearly_classic() => Language::Classic,
            None => wanted,
        };
        let kind = self.kind.filter(|kind| kind.language() == language);
        Ok((
            kind.unwrap_or_else(|| if language == Language::V5 { outline.kind() } else { language.kind() }),
            language,
        ))
    }
}
