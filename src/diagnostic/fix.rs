use crate::text::Span;

/// How far a [`Fix`] can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Applicability {
    /// The fix changes nothing that is granted, and the safe fixes alone leave well-formed JSON, comments aside.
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

    /// Whether the fix is safe or a guess.
    pub fn applicability(&self) -> Applicability {
        self.applicability
    }

    /// The edits, in source order and without overlap.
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
    /// What to take out; empty for an insertion.
    pub fn span(&self) -> Span {
        self.span
    }

    /// What to put in; empty for a deletion.
    pub fn text(&self) -> &str {
        &self.text
    }
}
