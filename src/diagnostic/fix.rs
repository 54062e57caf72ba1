use crate::text::Span;

/// How far a [`Fix`] can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Applicability {
    /// The fix does not change what is granted. Applying only the safe fixes gives well-formed JSON, apart from
    /// comments.
    Safe,
    /// A guess, or a change that drops text. A person should review it.
    Unsafe,
}

impl Applicability {
    pub(crate) fn safe_if(certain: bool) -> Self {
        if certain { Self::Safe } else { Self::Unsafe }
    }
}

/// Edits that fix one diagnostic, to be applied together. [`fix`](crate::fix()) applies them.
///
/// ```
/// let parsed = hwpolicy::parse(r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": "*"}]}"#);
/// let fix = parsed.diagnostics()[0].fix().unwrap();
/// assert_eq!(fix.applicability(), hwpolicy::Applicability::Safe);
/// assert_eq!(fix.edits().iter().map(|edit| edit.text()).collect::<Vec<_>>(), ["[", "]"]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub(crate) applicability: Applicability,
    pub(crate) edits: Vec<Edit>,
}

impl Fix {
    pub(crate) fn new(applicability: Applicability) -> Self {
        Self { applicability, edits: Vec::new() }
    }

    pub(crate) fn edit(mut self, span: Span, text: impl Into<String>) -> Self {
        self.edits.push(Edit { span, text: text.into() });
        self
    }

    /// Puts `open` before `span` and `close` after it.
    pub(crate) fn wrap(self, span: Span, open: &str, close: &str) -> Self {
        self.edit(Span::at(span.start()), open).edit(Span::at(span.end()), close)
    }

    /// Returns whether the fix is safe or a guess.
    pub fn applicability(&self) -> Applicability {
        self.applicability
    }

    /// Returns the edits, in source order. They do not overlap.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }
}

/// One replacement in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub(crate) span: Span,
    pub(crate) text: String,
}

impl Edit {
    /// Returns the range to replace, which is empty for an insertion.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Returns the new text, which is empty for a deletion.
    pub fn text(&self) -> &str {
        &self.text
    }
}
